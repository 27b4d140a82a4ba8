//! Tokens that are scanned otherwise than their author meant get a warning, and their harmless relatives get none.

use expect_test::{Expect, expect};

fn warnings(items: &str) -> Vec<String> {
    let problems = sdt_core::check(format!("grammar G; {items}").parse().unwrap());
    assert!(!problems.iter().any(sdt_core::Diagnostic::is_error), "{}", problems[0]);
    problems.iter().map(ToString::to_string).collect()
}

fn check(items: &str, expected: Expect) {
    expected.assert_eq(&warnings(items).join("\n\n"));
}

#[track_caller]
fn each_warns(count: usize, grammars: &[&str]) {
    for items in grammars {
        assert_eq!(warnings(items).len(), count, "{items}");
    }
}

#[test]
fn a_skip_swallows_a_token() {
    check(
        r#"skip r"\s+"; token word = r"[a-z]+"; pub File = (word "\n")*;"#,
        expect![[r#"
        the token `"\n"` is lost where it touches skipped text: the skip `\s+` takes all of " \n"
        the longest match wins, among skips as well as tokens
        help: keep the token's characters out of the skip, as in `[ \t]+` or `[\s--\n]+` for `\s+`"#]],
    );
    each_warns(
        1,
        &[
            r#"token end = r"\r?\n"; skip r"\s+"; pub S = end;"#,
            r#"token end = r"\n\s*"; skip r"\s+"; pub S = end;"#,
            r#"skip r"[ ,]+"; pub S = "a" ",";"#,
            r#"skip r"(\s|//.*)+"; pub S = "a" "\r\n";"#,
            r#"#[mode(main, b)] skip r"\s+"; #[mode(main, b)] #[switch(b)] token "\n"; pub S = "\n";"#,
        ],
    );
}

#[test]
fn a_skip_that_leaves_tokens_alone_is_no_surprise() {
    each_warns(
        0,
        &[
            r#"skip r"[ \t]+"; pub S = "a" "\n";"#,
            r#"skip r"[\s--\n]+"; pub S = "a" "\n";"#,
            r#"skip r"\s"; pub S = "a" "\n";"#,
            r#"skip r"\s+"; pub S = "end if";"#,
            r#"skip r" +"; skip r"\\\n"; token indent = r"\n *"; pub S = indent;"#,
            r#"token doc = r"///.*"; skip r"//.*"; pub S = doc "/";"#,
            r##"token line = r"#!.*"; skip r"#.*"; skip r"\s"; pub S = line "\t";"##,
            r#"skip r"\s+"; #[push(b)] token "<"; #[mode(b)] token "\n"; pub S = "<" "\n";"#,
        ],
    );
}

#[test]
fn exact_text_looks_like_a_pattern() {
    check(
        r#"token num = "[0-9]+"; pub S = num;"#,
        expect![[r#"
        the token `"[0-9]+"` matches only that very text, but looks like a pattern
        a plain string is exact text, and a raw string is a pattern
        help: declare it with a raw string, as in `token num = r"[0-9]+";`"#]],
    );
    each_warns(1, &[r#"skip "\\s+"; pub S = "a";"#, r#"pub S = "[a-z]";"#, r#"token id = "[_ab]*c"; pub S = id;"#]);
    each_warns(0, &[r#"pub S = "[]" "[]*" "[*]" "]+" "\\d" "0-9" "a-z" "<![CDATA[" "]]>" "[x]";"#]);
}

#[test]
fn a_comment_whose_stars_are_not_escaped() {
    check(
        r#"skip r"/*.*?*/"; pub S = "a" "/";"#,
        expect![[r#"
        in the skip `/*.*?*/`, `/*` means any number of slashes, and not the start of a comment
        help: write `\*` for a star, as in `r"(?s)/\*.*?\*/"`"#]],
    );
    each_warns(1, &[r#"skip r"(?s)/*.*?*/"; pub S = "a";"#]);
    each_warns(0, &[r#"skip r"(?s)/\*.*?\*/"; pub S = "a";"#, r#"token path = r"/*[a-z]+/"; pub S = path "/*" "*/";"#]);
}

#[test]
fn a_literal_keeps_its_case_beyond_ascii() {
    check(
        r#"#![ignore_case] token id = r"\p{L}+"; pub S = "début" | id;"#,
        expect![[r#"
        `"début"` does not match "DÉBUT", which is read as the token `id`
        `#![ignore_case]` covers only the letters of ASCII
        help: declare `token name = r"(?i)début";` before any wider pattern, and use that"#]],
    );
    each_warns(
        1,
        &[
            r#"#![ignore_case] pub S = "DÉBUT";"#,
            r#"#![ignore_case] token when = "если"; pub S = when;"#,
            r#"#![ignore_case] token id = r"\p{L}+"; pub S = "à" | id;"#,
        ],
    );
    each_warns(
        0,
        &[
            r#"pub S = "début";"#,
            r#"#![ignore_case] pub S = "début" | "DÉBUT";"#,
            r#"#![ignore_case] token debut = r"(?i)début"; pub S = debut;"#,
            r#"#![ignore_case] pub S = "Begin" | "π" | "≤" | "如果" | "straße";"#,
        ],
    );
}

#[test]
fn a_piece_loses_a_blank_under_the_verbose_flag() {
    check(
        r#"pattern blank = r"[ \t]"; token pair = r"(?x) a (?&blank) b"; pub S = pair;"#,
        expect![[r#"
        the pattern `blank` loses a space where it is used under `(?x)`
        flags reach into raw pieces, and `(?x)` drops white space and `#` comments, even inside a class
        help: start it with `(?-x)` to match that text, or with `(?x)` if it is only layout"#]],
    );
    each_warns(
        1,
        &[
            r#"pattern p = r"a#b"; token t = r"(?x:(?&p))c"; pub S = t;"#,
            r#"pattern p = r"[ -~]"; token t = r"(?x)(?&p)"; skip r"(?x)(?&p)a"; pub S = t;"#,
            r#"pattern p = r"a b"; pattern q = r"(?&p)c"; token t = r"(?x)(?&q)"; pub S = t;"#,
        ],
    );
    each_warns(
        0,
        &[
            r#"pattern p = r"a b"; token t = r"(?x: c )(?&p)"; pub S = t;"#,
            r#"pattern p = r"(?-x)a b"; token t = r"(?x)(?&p)"; pub S = t;"#,
            r#"pattern p = r"(?x) a b # c"; token t = r"(?x)(?&p)"; pub S = t;"#,
            r#"pattern p = r"a\ \#\x20{1, 2}\p{Uppercase Letter}"; token t = r"(?x)(?&p)"; pub S = t;"#,
            r#"pattern p = "a b"; token t = r"(?x)(?&p)"; pub S = t;"#,
        ],
    );
}

#[test]
fn an_operand_that_loses_operators_to_the_start_of_the_next() {
    let table = r#"precedence E { left "+" "-"; left "*"; prefix "-"; }"#;
    let with = |list| format!(r#"{table} pub E = E1 "+" E2 | E1 "-" E2 | E1 "*" E2 | "-" E1 | {list} | "n";"#);
    check(
        &with(r#""[" E1* "]""#),
        expect![[r#"
        `E1` cannot hold the operator `"+"` or `"-"` here
        the operand after it may start with `"-"`, which is an infix operator too, so `E1` takes only the operators that are tighter than that
        help: put a token between the operands, as in `E ** ","`, or make them a rule without that prefix"#]],
    );
    assert_eq!(warnings(&with(r#""pair" E1 E2 ";""#)).len(), 1);
    for meant in [r#""[" E1 ** "," "]""#, r#""[" E1 "-" "end" "]""#] {
        assert_eq!(warnings(&with(meant)), [""; 0]);
    }
}

#[test]
fn an_alternative_in_a_cycle_with_a_none_operator_among_others() {
    let grammar =
        r#"#![two_pass] precedence E { none "is"; left "as"; } pub E = Test | "n"; Test = E ("is" | "as") "t";"#;
    check(
        grammar,
        expect![[r#"
        the alternative `E ("is" | "as") "t"` has operators of different levels: `"as"` and `"is"`
        help: write one alternative for each level"#]],
    );
}
