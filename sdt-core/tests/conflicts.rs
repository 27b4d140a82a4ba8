//! The reports on choices that cannot be decided.

#[path = "conflicts/random.rs"]
mod random;

use expect_test::{Expect, expect};
use sdt_core::limits::ERRORS;

fn errors(grammar: &str) -> Vec<String> {
    let diagnostics = sdt_core::check(format!("grammar G; {grammar}").parse().unwrap());
    diagnostics.into_iter().filter(sdt_core::Diagnostic::is_error).map(|it| it.message).collect()
}

/// The grammar with the declarations of one line of help, if that has any.
fn mended(grammar: &str, help: &str) -> Option<String> {
    let (mut quoted, mut mended) = (help.split('`').skip(1).step_by(2), grammar.to_owned());
    while let Some(declaration) = quoted.next() {
        if declaration.starts_with("#[") {
            let rule = quoted.next().unwrap();
            let heads = [format!("pub {rule} ="), format!("pub {rule}("), format!(" {rule} =")];
            let start = heads.iter().find_map(|head| mended.find(head)).unwrap();
            mended.insert_str(start, &format!(" {declaration} "));
        } else {
            mended = format!("{declaration} {}", mended.replace("#![lookahead = 1]", ""));
        }
    }
    (mended != grammar).then_some(mended)
}

fn mended_grammars(grammar: &str, report: &str) -> Vec<String> {
    report.lines().filter(|line| line.starts_with("help:")).filter_map(|help| mended(grammar, help)).collect()
}

/// Compares the errors, and checks that each fix for a conflict makes its report go away.
fn check(grammar: &str, expected: Expect) {
    let reports = errors(grammar);
    expected.assert_eq(&(reports.join("\n\n") + "\n"));
    reports.iter().filter(|report| report.contains("cannot choose")).for_each(|report| check_fixes(grammar, report));
}

fn check_fixes(grammar: &str, report: &str) {
    for mended in mended_grammars(grammar, report) {
        for left in errors(&mended) {
            assert!(left.contains("cannot choose") && left.lines().next() != report.lines().next(), "{mended}\n{left}");
        }
    }
}

#[test]
fn an_operator_rule_gets_one_report_and_a_table() {
    check(
        r#"pub E = E "+" E | "n";"#,
        expect![[r#"
        `E` cannot choose between going on with `E "+" E` and stopping on `"+"`
        a shortest input that reaches the choice is `n`
        the grammar is ambiguous: `n + n + n` has two parse trees
          going on: E[E["n"] "+" E[E["n"] • "+" E["n"]]]
          stopping: E[E[E["n"] "+" E["n" •]] "+" E["n"]]
        help: declare how the operators group, loosest first, as in `precedence E { left "+"; }`
    "#]],
    );
    check(
        r#"pub E = E "+" E | E "*" E | "-" E | E "!" | "(" E ")" | "n";"#,
        expect![[r#"
        `E` cannot choose between going on with `E "+" E` and stopping on `"+"`
        the same choice is open on `"!"` and `"*"`
        a shortest input that reaches the choice is `n`
        the grammar is ambiguous: `- n + n` has two parse trees
          going on: E["-" E[E["n"] • "+" E["n"]]]
          stopping: E[E["-" E["n" •]] "+" E["n"]]
        help: declare how the operators group, loosest first, as in `precedence E { left "+"; left "*"; prefix "-"; postfix "!"; }`
    "#]],
    );
}

#[test]
fn a_dangling_else_gets_greedy_however_it_is_written() {
    check(
        r#"pub S = "if" "c" S ("else" S)? | "x";"#,
        expect![[r#"
        `S` cannot choose between going on with `("else" S)?` and stopping on `"else"`
        a shortest input that reaches the choice is `if c x`
        the grammar is ambiguous: `if c if c x else x` has two parse trees
          going on: S["if" "c" S["if" "c" S["x"] • "else" S["x"]]]
          stopping: S["if" "c" S["if" "c" S["x"] •] "else" S["x"]]
        help: put `#[greedy("else")]` on `S`, so that it goes on where it could stop
    "#]],
    );
    check(
        r#"pub S = "if" "c" S | "if" "c" S "else" S | "x";"#,
        expect![[r#"
        `S` cannot choose between `"if" "c" S` and `"if" "c" S "else" S` on `"else"`
        the choice comes after their shared prefix `"if" "c" S`
        a shortest input that reaches the choice is `if c x`
        the grammar is ambiguous: `if c if c x else x` has two parse trees
          `"if" "c" S`:          S["if" "c" S["if" "c" S["x"] •] "else" S["x"]]
          `"if" "c" S "else" S`: S["if" "c" S["if" "c" S["x"] • "else" S["x"]]]
        help: put `#[greedy("else")]` on `S`, so that it goes on where it could stop
    "#]],
    );
    check(
        r#"pub S = "if" "c" S Else | "x"; Else = "else" S | ();"#,
        expect![[r#"
        `Else` cannot choose between `"else" S` and `()` on `"else"`
        a shortest input that reaches the choice is `if c x`
        the grammar is ambiguous: `if c if c x else x` has two parse trees
          `"else" S`: S["if" "c" S["if" "c" S["x"] Else[• "else" S["x"]]] Else[]]
          `()`:       S["if" "c" S["if" "c" S["x"] Else[•]] Else["else" S["x"]]]
        help: put `#[greedy("else")]` on `Else`, so that it goes on where it could stop
    "#]],
    );
}

#[test]
fn greedy_is_not_offered_where_it_would_reject_the_example() {
    check(
        r#"pub S = B C; B = "b" | B C; C = "d" | "d" C;"#,
        expect![[r#"
        `B` cannot choose between going on with `B C` and stopping on `"d"`
        a shortest input that reaches the choice is `b`
        the grammar is ambiguous: `b d d` has two parse trees
          going on: S[B[B["b"] • C["d"]] C["d"]]
          stopping: S[B["b" •] C["d" C["d"]]]
        help: put `#[backtrack]` on `B`, so that it tries both and takes the first that matches
        help: or change the rules so that only one of these trees is left
    "#]],
    );
}

#[test]
fn greedy_is_not_offered_where_it_would_overrule_lookahead() {
    check(
        r#"pub S = "a"* "a"* ";" "a"? "a" "b";"#,
        expect![[r#"
        `S` cannot choose between going on with `"a"*` and stopping on `"a"`
        the choice is reached at the start of the input
        the grammar is ambiguous: `a ; a b` has two parse trees
          going on: S[• "a" ";" "a" "b"]
          stopping: S[• "a" ";" "a" "b"]
        they differ in which part of `S` is taken at the •
        help: put `#[backtrack]` on `S`, so that it tries both and takes the first that matches
        help: or change the rules so that only one of these trees is left
    "#]],
    );
}

#[test]
fn the_least_lookahead_is_named() {
    check(
        r#"pub S = A | B; A = "a" "b" "c" "d" "e"; B = "a" "b" "c" "d" "f";"#,
        expect![[r#"
        `S` cannot choose between `A` and `B` on `"a"`
        the choice is reached at the start of the input
        both can go on with `a b c`, so a lookahead of 3 does not tell them apart
          `A`: S[• A["a" "b" "c" "d" "e"]]
          `B`: S[• B["a" "b" "c" "d" "f"]]
        help: add `#![lookahead = 5]`, the least that tells them apart
    "#]],
    );
    check(
        r#"#![lookahead = 1] pub S = "go" "a"* "a" "b";"#,
        expect![[r#"
        `S` cannot choose between going on with `"a"*` and stopping on `"a"`
        a shortest input that reaches the choice is `go`
        both can go on with `a`, so a lookahead of 1 does not tell them apart
          going on: S["go" • "a" "a" "b"]
          stopping: S["go" • "a" "b"]
        help: add `#![lookahead = 2]`, the least that tells them apart
    "#]],
    );
}

#[test]
fn a_prefix_of_any_length_gets_backtrack() {
    check(
        r#"token id = r"\w+"; pub P = "begin" Stmt* "end"; Stmt = Path "=" id | Call;
        Call = Path "(" ")"; Path = id ++ ".";"#,
        expect![[r#"
            `Stmt` cannot choose between `Path "=" id` and `Call` on `id`
            a shortest input that reaches the choice is `begin`
            both can go on with `id . id`, so a lookahead of 3 does not tell them apart
              `Path "=" id`: Stmt[• Path[id "." id] "=" id]
              `Call`:        Stmt[• Call[Path[id "." id] "(" ")"]]
            help: put `#[backtrack]` on `Stmt`, so that it tries both and takes the first that matches
        "#]],
    );
}

#[test]
fn backtrack_is_not_offered_where_a_trial_would_reach_a_guard() {
    check(
        r#"pub S = A "x" | B "y"; A = (if { open() } "a")+; B = "a"+;"#,
        expect![[r#"
        `S` cannot choose between `A "x"` and `B "y"` on `"a"`
        the choice is reached at the start of the input
        both can go on with `a a a`, so a lookahead of 3 does not tell them apart
          `A "x"`: S[• A["a" "a" "a"] "x"]
          `B "y"`: S[• B["a" "a" "a"] "y"]
        help: change the rules so that the two differ sooner, or start with the same elements, which are then shared
    "#]],
    );
}

#[test]
fn backtrack_is_not_offered_where_it_would_lose_sentences() {
    check(
        r#"pub S = "x" A "a" | "y" A; A = "a" | ();"#,
        expect![[r#"
        `A` cannot choose between `"a"` and `()` on `"a"`
        a shortest input that reaches the choice is `x`
        both can go on with `a` and the end of input, so no lookahead tells them apart
          `"a"`: S["y" A[• "a"]]
          `()`:  S["x" A[•] "a"]
        `A` decides by what comes after the •, whatever came before it
        help: change the rules so that the two differ sooner, or start with the same elements, which are then shared
    "#]],
    );
    check(
        r#"pub S = "a" S "a" | "b" S "b" | ();"#,
        expect![[r#"
        `S` cannot choose between `"a" S "a"` and `()` on `"a"`
        the same choice is open on `"b"`
        the choice is reached at the start of the input
        both can go on with `a a` and the end of input, so no lookahead tells them apart
          `"a" S "a"`: S[• "a" S[] "a"]
          `()`:        S["a" S["a" S[•] "a"] "a"]
        `S` decides by what comes after the •, whatever came before it
        help: change the rules so that the two differ sooner, or start with the same elements, which are then shared
    "#]],
    );
}

#[test]
fn different_actions_before_a_common_prefix_name_two_pass() {
    check(
        r#"pub S = { a() } L "x" | { b() } L "y"; L = "l" "l" "l";"#,
        expect![[r#"
        `S` cannot choose between `L "x"` and `L "y"` on `"l"`
        both start with `L`, but under different actions: without `#![two_pass]` those run before it is known which alternative is taken
        the choice is reached at the start of the input
        both can go on with `l l l`, so a lookahead of 3 does not tell them apart
          `L "x"`: S[• L["l" "l" "l"] "x"]
          `L "y"`: S[• L["l" "l" "l"] "y"]
        help: add `#![two_pass]`, which parses first and runs the actions afterwards
        help: or add `#![lookahead = 4]`, the least that tells them apart
    "#]],
    );
    check(
        r#"pub S = "if" B { a() } S1 | "if" B { b() } S1 "else" S2 | "x"; B = "c";"#,
        expect![[r#"
        `S` cannot choose between `"if" B S1` and `"if" B S1 "else" S2` on `"if"` or `"x"`
        both start with `"if" B S`, but under different actions: without `#![two_pass]` those run before it is known which alternative is taken
        a shortest input that reaches the choice is `if c`
        the grammar is ambiguous: `if c if c x else x` has two parse trees
          `"if" B S1`:           S["if" B["c"] • S["if" B["c"] S["x"] "else" S["x"]]]
          `"if" B S1 "else" S2`: S["if" B["c"] • S["if" B["c"] S["x"]] "else" S["x"]]
        help: add `#![two_pass]`, which parses first and runs the actions afterwards; also put `#[greedy("else")]` on `S`, so that it goes on where it could stop
    "#]],
    );
}

#[test]
fn two_pass_is_not_offered_where_a_guard_reads_an_attribute() {
    check(
        r#"pub S(on: bool) = { a() } L "x" | { b() } L "y" | if { S.on } "z"; L = "l"+;"#,
        expect![[r#"
        `S` cannot choose between `L "x"` and `L "y"` on `"l"`
        both start with `L`, but under different actions: without `#![two_pass]` those run before it is known which alternative is taken
        the choice is reached at the start of the input
        both can go on with `l l l`, so a lookahead of 3 does not tell them apart
          `L "x"`: S[• L["l" "l" "l"] "x"]
          `L "y"`: S[• L["l" "l" "l"] "y"]
        help: put `#[backtrack]` on `S`, so that it tries both and takes the first that matches
    "#]],
    );
}

#[test]
fn the_alternative_is_named_and_not_the_first_with_its_prefix() {
    check(
        r#"pub S = "a" "b" | "a" "c" X | Y; Y = "a" "c" X; X = "x";"#,
        expect![[r#"
        `S` cannot choose between `"a" "c" X` and `Y` on `"a"`
        the choice is reached at the start of the input
        the grammar is ambiguous: `a c x` has two parse trees
          `"a" "c" X`: S[• "a" "c" X["x"]]
          `Y`:         S[• Y["a" "c" X["x"]]]
        help: put `#[backtrack]` on `S`, so that it tries both and takes the first that matches
        help: or change the rules so that only one of these trees is left
    "#]],
    );
}

#[test]
fn readings_keep_to_the_precedence_table() {
    check(
        r#"precedence E { left "+"; left "*"; } pub S = E | T;
        T = "n" "+" "n" "*" "n" "+" "n"; E = E "+" E | E "*" E | "n";"#,
        expect![[r#"
            `S` cannot choose between `E` and `T` on `"n"`
            the choice is reached at the start of the input
            the grammar is ambiguous: `n + n * n + n` has two parse trees
              `E`: S[• E[E[E["n"] "+" E[E["n"] "*" E["n"]]] "+" E["n"]]]
              `T`: S[• T["n" "+" "n" "*" "n" "+" "n"]]
            help: put `#[backtrack]` on `S`, so that it tries both and takes the first that matches
            help: or change the rules so that only one of these trees is left
        "#]],
    );
    check(
        r#"precedence E { none "<"; } pub S = E | T; T = "n" "<" "n" "<" "n"; E = E "<" E | "n";"#,
        expect![[r#"
        `S` cannot choose between `E` and `T` on `"n"`
        the choice is reached at the start of the input
        both can go on with `n < n`, so a lookahead of 3 does not tell them apart
          `E`: S[• E[E["n"] "<" E["n"]]]
          `T`: S[• T["n" "<" "n" "<" "n"]]
        help: put `#[backtrack]` on `S`, so that it tries both and takes the first that matches
    "#]],
    );
    check(
        r#"precedence E { left "+"; left "*"; } pub E = E "+" E | E "*" E | Lambda | "n"; Lambda = "fn" E;"#,
        expect![[r#"
            `E` cannot choose between going on with `E "+" E` and stopping on `"+"`
            the same choice is open on `"*"`
            a shortest input that reaches the choice is `n`
            the grammar is ambiguous: `fn n + n` has two parse trees
              going on: E[Lambda["fn" E[E["n"] • "+" E["n"]]]]
              stopping: E[E[Lambda["fn" E["n" •]]] "+" E["n"]]
            help: put `#[greedy("*", "+")]` on `E`, so that it goes on where it could stop
        "#]],
    );
}

#[test]
fn indirect_left_recursion_is_read_as_written() {
    check(
        r#"#![two_pass] pub A = B "x" | "a" | A "+" A; B = A "y" | "b";"#,
        expect![[r#"
        `A` cannot choose between going on with `A "+" A` and stopping on `"+"`
        the same choice is open on `"y"`
        a shortest input that reaches the choice is `a`
        the grammar is ambiguous: `a + a + a` has two parse trees
          going on: A[A["a"] "+" A[A["a"] • "+" A["a"]]]
          stopping: A[A[A["a"] "+" A["a"] •] "+" A["a"]]
        help: declare how the operators group, loosest first, as in `precedence A { left "+"; }`
    "#]],
    );
}

#[test]
fn empty_text_and_equal_trees() {
    check(
        r#"pub S = A | B; A = (); B = ();"#,
        expect![[r#"
        `S` cannot choose between `A` and `B` on the end of input
        the choice is reached at the start of the input
        the grammar is ambiguous: the empty text has two parse trees
          `A`: S[• A[]]
          `B`: S[• B[]]
        help: put `#[backtrack]` on `S`, so that it tries both and takes the first that matches
        help: or change the rules so that only one of these trees is left
    "#]],
    );
    check(
        r#"pub S = "a"* "a"*;"#,
        expect![[r#"
        `S` cannot choose between going on with `"a"*` and stopping on `"a"`
        the choice is reached at the start of the input
        the grammar is ambiguous: `a` has two parse trees
          going on: S[• "a"]
          stopping: S[• "a"]
        they differ in which part of `S` is taken at the •
        help: put `#[greedy("a")]` on `S`, so that it goes on where it could stop
    "#]],
    );
}

#[test]
fn a_long_chain_of_rules_is_cut() {
    check(
        r#"pub S = A | "n"; A = B; B = C; C = D; D = E; E = "n";"#,
        expect![[r#"
        `S` cannot choose between `A` and `"n"` on `"n"`
        the choice is reached at the start of the input
        the grammar is ambiguous: `n` has two parse trees
          `A`:   S[• A[B[… E["n"]]]]
          `"n"`: S[• "n"]
        help: put `#[backtrack]` on `S`, so that it tries both and takes the first that matches
        help: or change the rules so that only one of these trees is left
    "#]],
    );
}

#[test]
fn separate_causes_get_separate_reports() {
    check(
        r#"pub S = "1" ("a" | A) | "2" ("b" | B); A = "a"; B = "b";"#,
        expect![[r#"
        `S` cannot choose between `"a"` and `A` on `"a"`
        a shortest input that reaches the choice is `1`
        the grammar is ambiguous: `1 a` has two parse trees
          `"a"`: S["1" • "a"]
          `A`:   S["1" • A["a"]]
        help: put `#[backtrack]` on `S`, so that it tries both and takes the first that matches
        help: or change the rules so that only one of these trees is left

        `S` cannot choose between `"b"` and `B` on `"b"`
        a shortest input that reaches the choice is `2`
        the grammar is ambiguous: `2 b` has two parse trees
          `"b"`: S["2" • "b"]
          `B`:   S["2" • B["b"]]
        help: put `#[backtrack]` on `S`, so that it tries both and takes the first that matches
        help: or change the rules so that only one of these trees is left
    "#]],
    );
}

#[test]
fn no_report_echoes_another_error() {
    check(
        r#"pub S = Missing | T; T = Missing;"#,
        expect![[r#"
        `Missing` is neither a rule nor a token
        help: add a rule `Missing = ...;` or a `token Missing = r"...";`, or write `"Missing"` to match that text
    "#]],
    );
    check(
        r#"pub S = A "x" | B; B = A "x"; A = "a" A;"#,
        expect![[r#"
        `A` can never finish: every alternative leads back to it
        help: add an alternative that ends the recursion
    "#]],
    );
    check(
        r#"precedence E { left "+"; } pub E = E "+" E | E "*" E | "n";"#,
        expect![[r#"
        the alternative `E "*" E` needs a precedence level for `"*"`
        without one, it is open how it groups with the other operators of `E`
        help: add a `left`, `right`, `none` or `postfix` level to `precedence E`, where later levels bind tighter
    "#]],
    );
}

#[test]
fn an_analysis_that_gives_up_says_so_once() {
    // `A0_` and `B0_` differ at the seventh token, but each of the first six can be any of twenty brackets.
    let level = |rule: &str, level: usize| {
        let brackets: Vec<_> = (0..20).map(|n| format!(r#""({n}" {rule}{}_ "){n}""#, level + 1)).collect();
        format!("{rule}{level}_ = {};", brackets.join(" | "))
    };
    let rules: String = (0..6).flat_map(|n| [level("A", n), level("B", n)]).collect();
    let reports = errors(&format!(r#"#![lookahead = 8] pub S = A0_ | B0_; {rules} A6_ = "a"; B6_ = "b";"#));
    expect![[r#"
        `S` cannot choose between `A0_` and `B0_` on `"(0"`, `"(1"`, `"(10"`, `"(11"`, `"(12"`, `"(13"`, `"(14"`, `"(15"` or 12 more
        the choice is reached at the start of the input
        they can go on alike in so many ways that the search for a lookahead that tells them apart gave up
          `A0_`: S[• A0_["(0" A1_["(0" A2_["(2" A3_["(12" A4_["(9" A5_["(7" A6_["a"] ")7"] ")9"] ")12"] ")2"] ")0"] ")0"]]
          `B0_`: S[• B0_["(0" B1_["(0" B2_["(2" B3_["(12" B4_["(9" B5_["(7" B6_["b"] ")7"] ")9"] ")12"] ")2"] ")0"] ")0"]]
        help: put `#[backtrack]` on `S`, so that it tries both and takes the first that matches
    "#]].assert_eq(&(reports.join("\n\n") + "\n"));
}

#[test]
fn an_example_of_exponential_length_is_left_out() {
    let doubling: String = (0..100).map(|n| format!("R{n}_ = R{0}_ R{0}_;", n + 1)).collect();
    check(
        &format!(r#"pub S = R0_ ("a" | A); A = "a"; {doubling} R100_ = "r";"#),
        expect![[r#"
        `S` cannot choose between `"a"` and `A` on `"a"`
        both can go on with `a` and the end of input, so no lookahead tells them apart
        help: change the rules so that the two differ sooner, or start with the same elements, which are then shared
    "#]],
    );
}

#[test]
fn conflicts_are_still_named_after_the_budget_is_spent() {
    let rules: String = (0..1_000).map(|n| format!(r#"pub S{n}_ = "a" | A;"#)).collect();
    let reports = errors(&format!(r#"{rules} A = "a";"#));
    assert_eq!(reports.len(), ERRORS + 1);
    assert!(reports[ERRORS].contains("more errors"));
    assert!(reports[0].contains("ambiguous") && reports[0].contains("help:"));
    expect![[r#"
        `S99_` cannot choose between `"a"` and `A` on `"a"`
        both can go on with `a` and the end of input, so no lookahead tells them apart
        the search for examples and fixes stopped at its limit
    "#]]
    .assert_eq(&format!("{}\n", reports[ERRORS - 1]));
}
