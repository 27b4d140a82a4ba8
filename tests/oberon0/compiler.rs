//! Builds the compiler and runs it.

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::sync::LazyLock;

/// `cargo test --test oberon0` builds no example, so it is built here, once, and as `cargo test --workspace` does.
static COMPILER: LazyLock<PathBuf> = LazyLock::new(|| {
    let arguments = ["build", "--workspace", "--example=oberon0", "--message-format=json-render-diagnostics"];
    let build = Command::new(env!("CARGO")).args(arguments).stderr(Stdio::inherit()).output().unwrap();
    let mut messages = serde_json::Deserializer::from_slice(&build.stdout).into_iter::<serde_json::Value>().flatten();
    messages.find_map(|message| Some(message["executable"].as_str()?.into())).expect("the compiler builds")
});

/// The C for `source` with status 0, or the messages with status 1. Anything else fails the test.
#[track_caller]
pub fn run(source: impl AsRef<[u8]>) -> Result<String, String> {
    let mut command = Command::new(&*COMPILER);
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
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
