//! Declarations that settle nothing, or too much.

use expect_test::{Expect, expect};

fn check(grammar: &str, expected: Expect) {
    let diagnostics = sdt_core::check(format!("grammar G; {grammar}").parse().unwrap());
    assert!(!diagnostics.iter().any(sdt_core::Diagnostic::is_error), "{grammar}");
    expected.assert_eq(&diagnostics.iter().map(|it| format!("{it}\n")).collect::<String>());
}

#[test]
fn only_a_search_on_one_rule_must_be_needed() {
    check(
        r#"#[search] pub S = "a" | "b";"#,
        expect![[r#"
            `#[search]` settles nothing: `S` is decided without it, so it can be removed
            help: if it is meant for a choice in another rule, give it to that one
        "#]],
    );
    check(r#"#![search] pub S = "a" | "b";"#, expect![""]);
    check(r#"#[search] pub S = "if" S ("else" S)? | "x";"#, expect![""]);
}

#[test]
fn greedy_may_leave_an_element_nothing_to_match() {
    check(
        r#"#[greedy("a")] pub S = "a"* "a"? "b";"#,
        expect![[r#"
        `"a"` can never match in `S`
        `#[greedy]` on `S` always takes the tokens that it needs
        help: write `#[search]` in place of `#[greedy]`, which only goes on where the rest still parses
    "#]],
    );
    check(
        r#"pub S = A "a"; #[greedy("a")] A = "a"+;"#,
        expect![[r#"
        `"a"` can never match in `S`
        `#[greedy]` on `A` always takes the tokens that it needs
        help: write `#[search]` in place of `#[greedy]`, which only goes on where the rest still parses
    "#]],
    );
    check(
        r#"pub S = A (B | "c"); #[greedy("a")] A = "a"+; B = "a" "b";"#,
        expect![[r#"
        `B` can never match in `S`
        `#[greedy]` on `A` always takes the tokens that it needs
        help: write `#[search]` in place of `#[greedy]`, which only goes on where the rest still parses
    "#]],
    );
    check(r#"pub S = A B | B "!"; #[greedy("a")] A = "x" "a"*; B = "a" | "b";"#, expect![""]);
}

#[test]
fn so_may_a_trial_or_a_search_an_alternative() {
    check(
        r#"pub S = A "a"*; #[backtrack] A = () | "a"+;"#,
        expect![[r#"
        `"a"+` can never match in `A`
        wherever it could, another alternative is taken
        help: remove it, or make the two differ
    "#]],
    );
    check(
        r#"#[search] pub S = "a" | "a";"#,
        expect![[r#"
        `"a"` can never match in `S`
        wherever it could, another alternative is taken
        help: remove it, or make the two differ
    "#]],
    );
}

#[test]
fn a_declaration_on_a_generic_rule_must_be_needed_by_one_instance() {
    let generic = r#"#[greedy("else")] If<X> = "if" X ("else" X)?;"#;
    check(&format!(r#"pub S = If<S> | "(" If<"y"> ")"; {generic}"#), expect![""]);
    check(
        &format!(r#"pub S = If<"x"> | "(" If<"y"> ")"; {generic}"#),
        expect![[r#"
            `#[greedy("else")]` settles nothing: `If` is decided without it, so it can be removed
            help: if it is meant for a choice in another rule, give it to that one
        "#]],
    );
}

#[test]
fn an_unused_generic_rule_is_warned_of_but_no_instance_is() {
    check(
        r#"pub S = "a"; Unused<X> = X; Unreached = Used<"a"> Used<"b">; Used<X> = X;"#,
        expect![[r#"
        the generic rule `Unused` has no instance, so its actions are not checked; use it or remove it
        no `pub` rule reaches `Unreached`; use it, make it `pub` or remove it
    "#]],
    );
}
