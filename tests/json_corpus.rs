//! The `json` example on JSONTestSuite and on the documents of serde's json-benchmark.
//!
//! Run `SDT_CORPORA=DIR cargo test --test json_corpus -- --ignored`, with them in `DIR/json-suite` and
//! `DIR/json-bench`.

#[path = "examples/run.rs"]
mod run;

use std::path::PathBuf;
use std::{env, fs};

use run::run;
use serde_json::Value;

/// The JSON files of a corpus whose names start with `prefix`.
fn files(corpus: &str, prefix: &str) -> Vec<String> {
    let directory = PathBuf::from(env::var_os("SDT_CORPORA").expect("SDT_CORPORA names the directory of the corpora"));
    let entries = fs::read_dir(directory.join(corpus)).unwrap().map(Result::unwrap);
    entries
        .filter(|entry| {
            entry.file_name().to_str().is_some_and(|name| name.starts_with(prefix) && name.ends_with(".json"))
        })
        .map(|entry| entry.path().display().to_string())
        .collect()
}

/// Checks that the file comes out as one line with the same meaning to an independent reader.
fn check_reproduced(path: &str) {
    let ran = run("json", &[path], "");
    assert_eq!((ran.status, ran.stdout.lines().count()), (Some(0), 1), "{path}: {}", ran.stderr);
    let original: Value = serde_json::from_slice(&fs::read(path).unwrap()).unwrap();
    assert!(serde_json::from_str::<Value>(&ran.stdout).unwrap() == original, "{path}");
}

#[test]
#[ignore = "needs SDT_CORPORA"]
fn valid_files_are_reproduced() {
    let files = files("json-suite", "y_");
    assert_eq!(files.len(), 95);
    files.iter().for_each(|path| check_reproduced(path));
}

#[test]
#[ignore = "needs SDT_CORPORA"]
fn invalid_files_get_a_located_message() {
    let files = files("json-suite", "n_");
    assert_eq!(files.len(), 186);
    for path in files {
        let ran = run("json", &[&path], "");
        assert_eq!((ran.status, ran.stdout.as_str(), ran.stderr.lines().count()), (Some(1), "", 1), "{path}");
        let mut fields = ran.stderr.strip_prefix(&format!("{path}:")).unwrap().split(':');
        assert!((0..2).all(|_| fields.next().unwrap().parse::<usize>().is_ok()), "{}", ran.stderr);
    }
}

#[test]
#[ignore = "needs SDT_CORPORA"]
fn large_documents_are_reproduced() {
    let files = files("json-bench", "");
    assert_eq!(files.len(), 3);
    files.iter().for_each(|path| check_reproduced(path));
}
