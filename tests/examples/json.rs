use std::fs;

use crate::run::{LONG, output, refusal, run};

#[test]
fn a_document_is_printed_on_one_line() {
    for (input, printed) in [
        (
            "{ \"b\": [1, -0.50E+3, true, false, null],\n \"a\": {}, \"b\": [] }",
            r#"{"b":[1,-0.50E+3,true,false,null],"a":{},"b":[]}"#,
        ),
        (r#""caf\u00e9 \ud83d\uDE00 \/ [1, 2]""#, r#""café 😀 / [1, 2]""#),
        (r#""\"\\\b\f\n\r\t\u0000\u009b""#, r#""\"\\\u0008\u000c\n\r\t\u0000\u009b""#),
        ("123456789012345678901234567890", "123456789012345678901234567890"),
    ] {
        assert_eq!(output("json", input), format!("{printed}\n"));
    }
}

#[test]
fn errors_point_at_the_character() {
    for (input, position) in [
        ("", "1:1: "),
        ("[1,]", "1:4: "),
        ("[01]", "1:3: "),
        ("{\n  1: 2}", "2:3: "),
        ("[] []", "1:4: "),
        ("\"a\tb\"", "1:3: "),
        (r#""ab\x""#, "1:4: "),
        (r#""ab\ud800c""#, "1:4: half of a surrogate pair"),
        ("\"ab", "1:4: "),
    ] {
        let message = refusal("json", input);
        assert!(message.starts_with(position), "{input}: {message}");
    }
}

#[test]
fn a_file_is_named_in_its_errors() {
    let path = format!("{}/json-example.json", env!("CARGO_TARGET_TMPDIR"));
    fs::write(&path, "[1, 2]").unwrap();
    assert_eq!(run("json", &[&path], "").output(), "[1,2]\n");
    fs::write(&path, "[1\n 2]").unwrap();
    assert_eq!(run("json", &[&path], "").message(), format!(r#"{path}:2:2: expected "," or "]", found "2""#));
    fs::remove_file(&path).unwrap();
    assert!(run("json", &[&path], "").message().starts_with(&format!("{path}: ")));
}

#[test]
fn long_and_deep_documents_are_reproduced() {
    let nested = |depth| format!("{}0{}\n", "[".repeat(depth), "]".repeat(depth));
    for document in [nested(512), format!("[{}0]\n", "0,".repeat(LONG))] {
        assert!(output("json", &document) == document);
    }
    assert!(refusal("json", nested(5120)).ends_with("nested too deeply"));
}
