//! Runs the compiler.

use crate::run::command;
use std::io::Write;

/// The C for `source` with status 0, or the messages with status 1. Anything else fails the test.
#[track_caller]
pub fn run(source: impl AsRef<[u8]>) -> Result<String, String> {
    let mut child = command("oberon0").spawn().unwrap();
    child.stdin.take().unwrap().write_all(source.as_ref()).unwrap();
    let output = child.wait_with_output().unwrap();
    let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    match output.status.code() {
        Some(0) if stderr.is_empty() => Ok(stdout),
        Some(1) if stdout.is_empty() => Err(stderr),
        _ => panic!("{}: {stderr}", output.status),
    }
}

/// The C for a program that must be accepted.
#[track_caller]
pub fn compile(source: &str) -> String {
    run(source).unwrap()
}

/// The errors of a program that must be refused, each as `LINE:COLUMN: message`.
#[track_caller]
pub fn errors(source: &str) -> Vec<String> {
    let text = run(source).unwrap_err();
    let messages = text.lines().filter_map(|line| line.strip_prefix("error: "));
    let places = text.lines().filter_map(|line| line.trim_start().strip_prefix("--> <stdin>:"));
    places.zip(messages).map(|(place, message)| format!("{place}: {message}")).collect()
}
