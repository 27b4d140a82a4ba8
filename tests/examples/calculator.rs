use std::io::Write;
use std::process::{Command, Stdio};

use crate::run::{LONG, command, output, refusal, run};

#[test]
fn values() {
    for (input, printed) in [
        ("1 + 2 * 3 - 4 / 8", "6.5\n"),
        ("9 - 4 - 1; 2 ^ 3 ^ 2", "4\n512\n"),
        ("-2 ^ 2; 2 ^ -1; (-2) ^ 2; -0", "-4\n0.5\n4\n0\n"),
        ("x = 3; x = x + 1\n\nsqrt(x ^ 2 + max(1, 3, 2) ^ 2);", "5\n"),
        ("cos(pi); ln(e); min(.5, 1.)", "-1\n1\n0.5\n"),
        ("1e300; 1 / 1e9", "1e300\n1e-9\n"),
        ("", ""),
    ] {
        assert_eq!(run("calculator", &[input], "").output(), printed, "{input}");
    }
}

#[test]
fn faults_are_located() {
    for (input, message) in [
        ("x = 1\n2 * y", "2:5: `y` has no value"),
        ("1 / (2 - 2)", "1:5: division by zero"),
        ("1 + sqrt(-1)", "1:5: the result is not a finite number"),
        ("1e999", "1:1: the result is not a finite number"),
        ("sin(1, 2)", "1:1: `sin` takes one argument, not 2"),
        ("max()", "1:1: `max` takes at least one argument"),
        ("1 +", r#"1:4: expected "(", "-", name or number, found end of input"#),
    ] {
        assert_eq!(refusal("calculator", input), message);
    }
    assert!(refusal("calculator", "root(2)").starts_with("1:1: `root` is none of the functions"));
}

#[test]
fn chains_of_operators_are_not_nesting() {
    assert_eq!(output("calculator", &format!("{}7", "-".repeat(LONG + 1))), "-7\n");
    assert_eq!(output("calculator", &format!("7{}", "^1".repeat(LONG))), "7\n");
    assert_eq!(output("calculator", &format!("7{}", "+1".repeat(LONG))), format!("{}\n", LONG + 7));
}

#[test]
#[ignore = "needs `script` of util-linux, for a terminal"]
fn on_a_terminal_it_asks_for_more_while_the_input_is_incomplete() {
    let mut terminal = Command::new("script");
    terminal.args(["--quiet", "--return", "--echo=never", "/dev/null", "--command", r#"exec "$CALCULATOR""#]);
    terminal.env("CALCULATOR", command("calculator").get_program());
    let mut child = terminal.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(b"x = 1\nx = x + 1; max(x,\n1) *\n10\n2 3\n(x\n\nx\n").unwrap();
    let output = child.wait_with_output().unwrap();
    let shown = String::from_utf8(output.stdout).unwrap();
    let lines: Vec<_> = shown.lines().map(|line| line.split(": expected").next().unwrap()).collect();
    assert_eq!(lines, ["> > . . 20", "> 1:3", "> . 1:4", "> 2", "> "]);
    assert!(output.status.success());
}
