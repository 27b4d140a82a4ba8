//! Builds the examples and runs them.

#![allow(dead_code, reason = "each test crate uses a part of this module")]

use std::collections::HashMap;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::sync::LazyLock;
use std::thread;

/// Every example but the Oberon-0 compiler, with an input that it accepts and that has several lines.
pub const SAMPLES: [(&str, &str); 9] = [
    ("assembler", "jump end\nend: halt"),
    ("binary", "10\n11"),
    ("calculator", "x = 2\nx ^ 3"),
    ("declarations", "int a, b;\nreal x;"),
    ("differences", "4 #\n9; 5; 4"),
    ("expressions", "3 + 4\n* 18"),
    ("json", "{\"a\":\n[1, \"b\"]}"),
    ("template", "a\n{% if 1 %}{{ 1 +\n2 }}{% endif %}"),
    ("three_address", "while (a < b)\na = a + 1;"),
];

/// `cargo test --test NAME` builds no examples, so they are built here, once. With `--workspace`, the dependencies have
/// the features that `cargo test --workspace` gave them, and are not built again.
static EXECUTABLES: LazyLock<HashMap<String, PathBuf>> = LazyLock::new(|| {
    let build = Command::new(env!("CARGO"))
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .args(["build", "--workspace", "--examples", "--message-format=json-render-diagnostics"])
        .output()
        .unwrap();
    assert!(build.status.success(), "{}", String::from_utf8_lossy(&build.stderr));
    let messages = serde_json::Deserializer::from_slice(&build.stdout).into_iter::<serde_json::Value>().flatten();
    messages
        .filter_map(|message| {
            Some((message["target"]["name"].as_str()?.into(), message["executable"].as_str()?.into()))
        })
        .collect()
});

/// The command for an example, with all three streams piped.
pub fn command(example: &str) -> Command {
    let mut command = Command::new(&EXECUTABLES[example]);
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

pub struct Ran {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

pub fn run(example: &str, arguments: &[&str], stdin: impl AsRef<[u8]>) -> Ran {
    let mut child = command(example).args(arguments).spawn().unwrap();
    let (mut pipe, bytes) = (child.stdin.take().unwrap(), stdin.as_ref());
    let output = thread::scope(|scope| {
        // An example that has an operand does not read, so the write may fail.
        scope.spawn(move || pipe.write_all(bytes));
        child.wait_with_output().unwrap()
    });
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Ran { status: output.status.code(), stdout: text(output.stdout), stderr: text(output.stderr) }
}

impl Ran {
    /// The output of a run that must have succeeded.
    #[track_caller]
    pub fn output(self) -> String {
        assert_eq!((self.status, self.stderr.as_str()), (Some(0), ""));
        self.stdout
    }

    /// The message of a run that must have failed, and printed nothing else.
    #[track_caller]
    pub fn message(self) -> String {
        assert_eq!((self.status, self.stdout.as_str()), (Some(1), ""), "{}", self.stderr);
        self.stderr.trim_end().to_owned()
    }
}

/// What an example prints for `input` on standard input.
#[track_caller]
pub fn output(example: &str, input: &str) -> String {
    run(example, &[], input).output()
}

/// Why an example refuses `input` on standard input, without the input's name.
#[track_caller]
pub fn refusal(example: &str, input: impl AsRef<[u8]>) -> String {
    run(example, &[], input).message().replace("<stdin>:", "")
}

/// A list this long overflows the 8 MB stack of a debug build, if it is handled by recursion.
pub const LONG: usize = 200_000;
