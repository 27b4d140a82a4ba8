//! `sdt import`

mod corpus;
mod faults;
mod languages;
mod layout;
mod precedence;

use std::path::{Path, PathBuf};

use anstream::adapter::strip_str;

use crate::support::{File, Run};

/// Imports files, and names them without their folder.
fn import(files: &[PathBuf], flags: &[&str]) -> Run {
    let paths = files.iter().map(|file| file.to_str().unwrap());
    let arguments = ["sdt", "import"].into_iter().chain(paths).chain(flags.iter().copied());
    let (mut output, mut errors) = (Vec::new(), Vec::new());
    let status = sdt_cli::run(arguments, &mut std::io::empty(), &mut output, &mut errors);
    let folder = format!("{}/", files[0].parent().unwrap().display());
    let errors = strip_str(&String::from_utf8(errors).unwrap()).to_string().replace(&folder, "");
    Run { status, output: String::from_utf8(output).unwrap(), errors }
}

/// A combined grammar `G` with these items.
fn combined(items: &str) -> File {
    File::new("g4", format!("grammar G;\n{items}\n"))
}

/// The entries of a folder, in order.
fn entries(folder: &Path) -> Vec<PathBuf> {
    let mut entries: Vec<_> = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    entries.sort();
    entries
}

fn grammars_in(folder: &Path) -> Vec<PathBuf> {
    entries(folder).into_iter().filter(|file| file.extension().is_some_and(|it| it == "g4")).collect()
}

fn name_of(path: &Path) -> String {
    path.file_name().unwrap().to_string_lossy().into_owned()
}

/// The folder with a folder for each of our own grammars.
fn own_grammars() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/antlr")
}
