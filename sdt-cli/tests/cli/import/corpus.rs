//! Grammars of github.com/antlr/grammars-v4, from the folder `antlr` of `SDT_CORPORA`.
//!
//! Each has its `.g4` files, its start rule in `start`, examples in `good/` and damaged ones in `bad/`.

use std::path::{Path, PathBuf};

use super::{entries, grammars_in, import, name_of};
use crate::package;

/// The largest, and some for each thing that is hard to carry over. `SDT_ALL_GRAMMARS` takes all in their place.
const SAMPLE: &str = "alloy amazon-states-language-intrinsic-functions arden asm_asm8080 asm_pdp7 basic css3 elixir \
    esolang_cool freedesktop_desktop-entry graphstream-dgs java_java20 json less objc plantUML prolog qif r rego \
    sql_cockroachdb sql_mariadb sql_sqlite squirrel toml unicode_graphemes vba_vba7_1 vhdl_vhdl2008";

#[test]
#[ignore = "needs SDT_CORPORA"]
fn existing_grammars_accept_their_examples_and_reject_damaged_ones() {
    let corpus = PathBuf::from(std::env::var_os("SDT_CORPORA").expect("SDT_CORPORA is not set")).join("antlr");
    let mut folders: Vec<_> = SAMPLE.split_whitespace().map(|name| corpus.join(name)).collect();
    if std::env::var_os("SDT_ALL_GRAMMARS").is_some() {
        folders = entries(&corpus).into_iter().filter(|entry| entry.is_dir()).collect();
    }
    let (mut failures, mut imported, mut programs) = (Vec::new(), Vec::new(), Vec::new());
    for folder in &folders {
        let start = std::fs::read_to_string(folder.join("start")).unwrap();
        let run = import(&grammars_in(folder), &["--main", "--start", start.trim()]);
        if run.status == 0 {
            imported.push(folder);
            programs.push(run.output);
        } else {
            failures.push(format!("{}: {}", name_of(folder), run.errors));
        }
    }
    let (mut accepted, mut rejected) = (0, 0);
    for (folder, built) in imported.into_iter().zip(package::build("corpus", &programs)) {
        match built {
            Ok(executable) => {
                accepted += count_with_status(0, &executable, &folder.join("good"), &mut failures);
                rejected += count_with_status(1, &executable, &folder.join("bad"), &mut failures);
            }
            Err(message) => failures.push(format!("{}: {message}", name_of(folder))),
        }
    }
    println!("{} grammars: {accepted} examples accepted, {rejected} damaged ones rejected", folders.len());
    assert!(failures.is_empty(), "{}", failures.join("\n"));
    assert!(accepted >= folders.len() && rejected >= folders.len());
}

/// How many files of a folder give a status. Each other one is a failure.
fn count_with_status(wanted: i32, executable: &Path, folder: &Path, failures: &mut Vec<String>) -> usize {
    let mut count = 0;
    for file in if folder.is_dir() { entries(folder) } else { Vec::new() } {
        match package::run(executable, &[&file]) {
            (status, _) if status == Some(wanted) => count += 1,
            (status, errors) => failures.push(format!("{}: status {status:?}\n{errors}", file.display())),
        }
    }
    count
}
