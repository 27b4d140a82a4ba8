//! All the errors of a file in one run.

use crate::compiler::{errors, run};

/// Checks that there is one error on each line that ends in `(*!*)`, and no other.
#[track_caller]
fn check(source: &str) {
    let marked = (1..).zip(source.lines()).filter(|(_, line)| line.ends_with("(*!*)")).map(|(number, _)| number);
    let errors = errors(source);
    let found: Vec<usize> = errors.iter().map(|error| error.split(':').next().unwrap().parse().unwrap()).collect();
    assert_eq!(found, marked.collect::<Vec<_>>(), "{errors:#?}");
}

#[test]
fn an_error_shows_its_line() {
    let message = run("MODULE M;\nBEGIN Write(1 < 2)\nEND M.").unwrap_err();
    assert_eq!(
        message,
        "error: expected INTEGER, found BOOLEAN\n --> <stdin>:2:13\n  |\n2 | BEGIN Write(1 < 2)\n  |             ^^^^^\n"
    );
}

#[test]
fn a_syntax_error_has_names_and_shows_its_repair() {
    let message = run("MODULE M; VAR x: INTEGER;\nBEGIN x = 1 END M.").unwrap_err();
    assert!(message.ends_with("= help: replace \"=\" with \":=\" at 2:9\n"), "{message}");
    assert_eq!(errors("MODULE M; VAR x: ; END M."), [r#"1:18: expected a type, found ";""#]);
    assert_eq!(errors("MODULE M; BEGIN IF THEN END END M."), [r#"1:20: expected an expression, found "THEN""#]);
}

#[test]
fn in_declarations() {
    check(
        "MODULE M;
        CONST a = 1 + ; (*!*)
              b = 2;
              c = 3
              d = 4; (*!*)
        TYPE T = ARRAY 3 INTEGER; (*!*)
             R = RECORD f INTEGER; (*!*)
                        g: Missing (*!*)
                        h: INTEGER END; (*!*)
        VAR x: ; (*!*)
            t: T;
        PROCEDURE P(n INTEGER); (*!*)
        BEGIN x := a + c + d + t[0]
        END P
        BEGIN (*!*)
            y := 1 (*!*)
        END M.",
    );
}

#[test]
fn in_statements() {
    check(
        "MODULE M; VAR x: INTEGER;
        BEGIN
            x := (1 + ; (*!*)
            WriteLn;
            x = 1; (*!*)
            x := TRUE; (*!*)
            IF x = THEN (*!*)
                x := ? 1 + 2; (*!*)
                5 := x (*!*)
            ELSE
                Write(x * ) (*!*)
            END;
            x := 1
            x := 2; (*!*)
            CASE x OF 1 x := 1 (*!*)
            | 2: y := 1 (*!*)
            END;
            WHILE x DO END (*!*)
        END N. (*!*)",
    );
}

#[test]
fn without_a_declared_name_only_the_syntax_is_checked() {
    check("MODULE M; CONST = 1; (*!*)\nBEGIN x := 1;\nx := 2 x := 3 (*!*)\nEND M.");
}

#[test]
fn text_after_the_module_does_not_hide_other_errors() {
    check("MODULE M; BEGIN x := 1 (*!*)\nEND M. more (*!*)");
}

#[test]
fn an_unclosed_comment_is_shown_where_it_opens() {
    assert!(errors("MODULE M; (* (* *) END M.")[0].starts_with("1:11: this is never closed"));
}
