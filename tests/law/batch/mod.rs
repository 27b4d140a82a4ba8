//! Compiles many translators as one crate and runs each on its inputs.

use std::fmt::Write;
use std::fs;
use std::path::Path;
use std::process::Command;

pub struct Program {
    /// The body of the macro.
    pub grammar: String,
    /// An expression that turns `input` into a line of text, with the help of `driver.rs`.
    pub call: String,
    pub inputs: Vec<String>,
}

/// The line that each program gives for each of its inputs. The crate stays on disk, to be looked at after a failure.
pub fn run(name: &str, programs: &[Program]) -> Vec<Vec<String>> {
    let scratch = Path::new(env!("CARGO_TARGET_TMPDIR"));
    let root = scratch.join(name);
    write_crate(&root, name, programs);
    let output = Command::new(env!("CARGO"))
        .args(["run", "--offline", "--quiet", "--target-dir"])
        // The dependencies are already built there.
        .arg(scratch.parent().unwrap())
        .current_dir(&root)
        .output()
        .unwrap();
    assert!(output.status.success(), "in {}:\n{}", root.display(), String::from_utf8_lossy(&output.stderr));
    let text = String::from_utf8(output.stdout).unwrap();
    let mut lines = text.lines().map(str::to_owned);
    programs.iter().map(|program| program.inputs.iter().map(|_| lines.next().unwrap()).collect()).collect()
}

fn write_crate(root: &Path, name: &str, programs: &[Program]) {
    let project = Path::new(env!("CARGO_MANIFEST_DIR"));
    let sources = root.join("src");
    fs::create_dir_all(&sources).unwrap();
    fs::copy(project.join("Cargo.lock"), root.join("Cargo.lock")).unwrap();
    let manifest = format!(
        "[workspace]
         [package]
         name = {name:?}
         edition = '2024'
         [dependencies]
         sdt-grammar.path = {project:?}
         [profile.dev.package.{name}]
         debug = false
         incremental = false"
    );
    fs::write(root.join("Cargo.toml"), manifest).unwrap();

    let mut main = String::from("#![allow(warnings)]\nmod driver;\n");
    let mut calls = String::new();
    for (index, Program { grammar, call, inputs }) in programs.iter().enumerate() {
        let case = format!(
            "use crate::driver::*;\nsdt::translator! {{\n{grammar}}}\n\
             pub fn run() {{ answer(include_str!(\"case{index}.txt\"), |input| {call}) }}\n"
        );
        fs::write(sources.join(format!("case{index}.rs")), case).unwrap();
        fs::write(sources.join(format!("case{index}.txt")), inputs.join("\0")).unwrap();
        writeln!(main, "mod case{index};").unwrap();
        writeln!(calls, "case{index}::run();").unwrap();
    }
    fs::write(sources.join("main.rs"), format!("{main}fn main() {{\n{calls}}}\n")).unwrap();
    fs::write(sources.join("driver.rs"), include_str!("driver.rs")).unwrap();
}
