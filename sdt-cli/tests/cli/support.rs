//! Runs the command on grammars in scratch files.

use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};

use anstream::adapter::strip_str;

pub const EXPRESSIONS: &str = include_str!("../grammars/expressions.txt");
pub const LEFT_RECURSIVE: &str = "E -> E + T | T\nT -> ( E ) | id";

/// A file that is removed afterwards.
pub struct File(pub PathBuf);

/// What the command did, without colours, and with `FILE` for the path of its grammar.
#[derive(Debug, PartialEq)]
pub struct Run {
    pub status: u8,
    pub output: String,
    pub errors: String,
}

pub fn text(grammar: &str) -> File {
    File::new("txt", grammar)
}

/// A Rust file with one grammar `G` of these items.
pub fn rust(items: &str) -> File {
    File::new("rs", format!("sdt::translator! {{ grammar G;\n{items}\n}}"))
}

impl File {
    pub fn new(extension: &str, contents: impl AsRef<[u8]>) -> Self {
        static COUNT: AtomicUsize = AtomicUsize::new(0);
        let name = format!("{}-{}.{extension}", std::process::id(), COUNT.fetch_add(1, Ordering::Relaxed));
        let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name);
        std::fs::write(&path, contents).unwrap();
        Self(path)
    }

    pub fn path(&self) -> &str {
        self.0.to_str().unwrap()
    }

    pub fn run(&self, command: &str, arguments: &[&str]) -> Run {
        self.feed(command, arguments, "")
    }

    pub fn feed(&self, command: &str, arguments: &[&str], input: &str) -> Run {
        let (mut output, mut errors) = (Vec::new(), Vec::new());
        let arguments = ["sdt", command, self.path()].into_iter().chain(arguments.iter().copied());
        let status = sdt_cli::run(arguments, &mut input.as_bytes(), &mut output, &mut errors);
        let plain = |bytes| strip_str(&String::from_utf8(bytes).unwrap()).to_string().replace(self.path(), "FILE");
        Run { status, output: plain(output), errors: plain(errors) }
    }

    /// The output of a command that must succeed.
    #[track_caller]
    pub fn output(&self, command: &str, arguments: &[&str]) -> String {
        let run = self.run(command, arguments);
        assert_eq!(run.status, 0, "{}", run.errors);
        run.output
    }

    /// The binary, about to run a command on this file.
    pub fn process(&self, command: &str) -> std::process::Command {
        let mut process = std::process::Command::new(env!("CARGO_BIN_EXE_sdt"));
        process.arg(command).arg(&self.0).env_remove("NO_COLOR").env_remove("CLICOLOR_FORCE");
        process
    }
}

impl Drop for File {
    fn drop(&mut self) {
        _ = std::fs::remove_file(&self.0);
    }
}

impl Run {
    /// Requires a status, and some words on standard error.
    #[track_caller]
    pub fn says(&self, status: u8, words: &str) -> &Self {
        assert!(self.status == status && self.errors.contains(words), "status {}: {}", self.status, self.errors);
        self
    }
}
