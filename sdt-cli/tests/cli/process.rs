//! The binary: exit statuses, streams and colour.

use std::io::Write;
use std::process::{Command, Stdio};

use crate::support::{EXPRESSIONS, File, text};

fn status(command: &mut Command) -> Option<i32> {
    command.output().unwrap().status.code()
}

#[test]
fn exit_statuses() {
    let (sound, faulty) = (text(EXPRESSIONS), text("E -> E + E | id"));
    assert_eq!(status(&mut sound.process("check")), Some(0));
    assert_eq!(status(&mut sound.process("--help")), Some(0));
    assert_eq!(status(&mut faulty.process("table")), Some(0));
    assert_eq!(status(&mut faulty.process("check")), Some(1));
    assert_eq!(status(sound.process("tree").arg("id id")), Some(1));
    assert_eq!(status(&mut sound.process("tree")), Some(2));
    assert_eq!(status(sound.process("tree").args(["id", "--dot", "--svg"])), Some(2));
    assert_eq!(status(&mut sound.process("unknown")), Some(2));
    assert_eq!(status(&mut File(sound.0.with_extension("missing")).process("check")), Some(2));
}

#[test]
fn a_dash_reads_standard_input() {
    let file = text("S -> a b");
    let mut child = file.process("tree").arg("-").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(b"a\nb\n").unwrap();
    assert_eq!(child.wait_with_output().unwrap().stdout, "S\n├─ a\n└─ b\n".as_bytes());
}

#[test]
fn colour_follows_the_terminal_and_no_color() {
    let file = text("E -> E + E | id");
    let colours = |variables: &[(&str, &str)]| {
        let output = file.process("table").envs(variables.iter().copied()).output().unwrap();
        [output.stdout, output.stderr].map(|stream| stream.contains(&0x1b))
    };
    assert_eq!(colours(&[]), [false; 2]);
    assert_eq!(colours(&[("CLICOLOR_FORCE", "1")]), [true; 2]);
    assert_eq!(colours(&[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")]), [false; 2]);
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    let closed = || std::io::pipe().unwrap().1;
    let (sound, faulty) = (text(EXPRESSIONS), text("E -> E + E | id"));
    let endless = u64::MAX.to_string();
    for (command, arguments) in [("generate", &["-n", &endless][..]), ("expand", &[]), ("sets", &[]), ("--help", &[])] {
        let output = sound.process(command).args(arguments).stdout(closed()).output().unwrap();
        assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()), "{command}");
    }
    assert_eq!(status(faulty.process("check").stdout(closed()).stderr(closed())), Some(1));
}
