//! What all the examples have in common.

use std::io::Write;

use crate::run::{SAMPLES, command, output, refusal, run};

#[test]
fn line_ends_and_a_byte_order_mark_change_nothing() {
    for (example, sample) in SAMPLES {
        let expected = output(example, sample);
        assert!(!expected.is_empty());
        let crlf = sample.replace('\n', "\r\n");
        for variant in [format!("{sample}\n"), format!("\u{feff}{sample}"), format!("\u{feff}{crlf}\r\n"), crlf] {
            assert_eq!(output(example, &variant), expected, "{example} on {variant:?}");
        }
    }
}

#[test]
fn an_argument_is_read_like_standard_input() {
    for (example, sample) in SAMPLES.into_iter().filter(|&(example, _)| !["assembler", "json"].contains(&example)) {
        assert_eq!(run(example, &[sample], "").output(), run(example, &["-"], sample).output());
    }
}

#[test]
fn bytes_that_are_not_utf8_are_located() {
    for (example, _) in SAMPLES {
        assert_eq!(refusal(example, b"\r\n\r \xc3\xa9\xff"), "3:3: the input is not UTF-8");
    }
}

#[test]
fn usage_is_printed_on_request_and_on_misuse() {
    for (example, sample) in SAMPLES {
        let usage = format!("usage: {example} ");
        assert!(run(example, &["--help"], "").output().starts_with(&usage));
        assert!(run(example, &["--unknown", sample], "").message().contains(&usage));
    }
}

#[test]
fn a_closed_pipe_is_no_failure() {
    for (example, sample) in SAMPLES {
        let mut child = command(example).spawn().unwrap();
        drop(child.stdout.take());
        child.stdin.take().unwrap().write_all(sample.as_bytes()).unwrap();
        let ended = child.wait_with_output().unwrap();
        assert!(ended.status.success() && ended.stderr.is_empty(), "{example}: {ended:?}");
    }
}

#[test]
fn absurd_nesting_is_refused() {
    for (example, start, opener) in [
        ("calculator", "", "("),
        ("calculator", "", "abs("),
        ("expressions", "", "("),
        ("json", "", "["),
        ("json", "", "{\"a\":"),
        ("template", "{{", "("),
        ("template", "", "{% if 1 %}"),
        ("three_address", "", "{"),
        ("three_address", "a = ", "("),
        ("three_address", "if ", "("),
    ] {
        let message = refusal(example, format!("{start}{}", opener.repeat(100_000)));
        assert!(message.contains("nested too deeply"), "{example} on {start}{opener}: {message}");
    }
}
