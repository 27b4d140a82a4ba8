//! What a report shows, and how many there are.

use expect_test::expect;
use sdt_core::limits::ERRORS;

use super::{check, errors};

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
            help: put `#[search]` on `S`, so that it takes the first way with which the rest parses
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
            help: put `#[search]` on `S`, so that it takes the first way with which the rest parses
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
            help: put `#[search]` on `S`, so that it takes the first way with which the rest parses
            help: or change the rules so that the two differ sooner, or start with the same elements, which are then shared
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
            help: put `#[search]` on `S`, so that it takes the first way with which the rest parses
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
            help: put `#[search]` on `S`, so that it takes the first way with which the rest parses
            help: or change the rules so that only one of these trees is left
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
            help: put `#[search]` on `S`, so that it takes the first way with which the rest parses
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
            help: put `#[search]` on `S`, so that it takes the first way with which the rest parses
            help: or change the rules so that only one of these trees is left

            `S` cannot choose between `"b"` and `B` on `"b"`
            a shortest input that reaches the choice is `2`
            the grammar is ambiguous: `2 b` has two parse trees
              `"b"`: S["2" • "b"]
              `B`:   S["2" • B["b"]]
            help: put `#[search]` on `S`, so that it takes the first way with which the rest parses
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
          `A0_`: S[• A0_["(0" A1_["(0" A2_["(2" A3_["(7" A4_["(0" A5_["(0" "a" ")0"] ")0"] ")7"] ")2"] ")0"] ")0"]]
          `B0_`: S[• B0_["(0" B1_["(0" B2_["(2" B3_["(7" B4_["(0" B5_["(0" "b" ")0"] ")0"] ")7"] ")2"] ")0"] ")0"]]
        help: put `#[search]` on `S`, so that it takes the first way with which the rest parses
        help: or change the rules so that the two differ sooner, or start with the same elements, which are then shared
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
            help: put `#[search]` on `S`, so that it takes the first way with which the rest parses
            help: or change the rules so that the two differ sooner, or start with the same elements, which are then shared
        "#]],
    );
}

#[test]
fn conflicts_are_still_named_after_the_budget_is_spent() {
    let rules: String = (0..5_000).map(|n| format!(r#"pub S{n}_ = "a" "b" "c" "d" | A;"#)).collect();
    let reports = errors(&format!(r#"{rules} A = "a" "b" "c" "e";"#));
    assert_eq!(reports.len(), ERRORS + 1);
    assert!(reports[ERRORS].contains("more errors"));
    assert!(reports[0].contains("help: add `#![lookahead = 4]`"));
    expect![[r#"
        `S99_` cannot choose between `"a" "b" "c" "d"` and `A` on `"a"`
        both can go on with `a b c`, so a lookahead of 3 does not tell them apart
        the attempts to settle it without a search stopped at their limit
        help: put `#[search]` on `S99_`, so that it takes the first way with which the rest parses
        help: or change the rules so that the two differ sooner, or start with the same elements, which are then shared
    "#]]
    .assert_eq(&format!("{}\n", reports[ERRORS - 1]));
}

#[test]
fn an_element_is_blamed_on_its_own_rule_though_another_of_the_cycle_has_the_same_text() {
    check(
        r#"#![two_pass] pub A = B "x" | "k" "p"? "q"; B = A "y" | "m" "p"? "p"* "z";"#,
        expect![[r#"
            `B` cannot choose between going on with `"p"?` and stopping on `"p"`
            a shortest input that reaches the choice is `m`
            the grammar is ambiguous: `m p z x` has two parse trees
              going on: A[B["m" • "p" "z"] "x"]
              stopping: A[B["m" • "p" "z"] "x"]
            they differ in which part of `B` is taken at the •
            help: put `#[search]` on `B`, so that it takes the first way with which the rest parses
            help: or change the rules so that only one of these trees is left
        "#]],
    );
}

#[test]
fn two_elements_with_the_same_text_get_a_report_each() {
    check(
        r#"pub S = "a" "x"? "x"? "b" | "c" "x"? "x"* "d";"#,
        expect![[r#"
            `S` cannot choose between going on with `"x"?` and stopping on `"x"`
            a shortest input that reaches the choice is `a`
            the grammar is ambiguous: `a x b` has two parse trees
              going on: S["a" • "x" "b"]
              stopping: S["a" • "x" "b"]
            they differ in which part of `S` is taken at the •
            help: put `#[search]` on `S`, so that it takes the first way with which the rest parses
            help: or change the rules so that only one of these trees is left

            `S` cannot choose between going on with `"x"?` and stopping on `"x"`
            a shortest input that reaches the choice is `c`
            the grammar is ambiguous: `c x d` has two parse trees
              going on: S["c" • "x" "d"]
              stopping: S["c" • "x" "d"]
            they differ in which part of `S` is taken at the •
            help: put `#[search]` on `S`, so that it takes the first way with which the rest parses
            help: or change the rules so that only one of these trees is left
        "#]],
    );
}

#[test]
fn the_way_out_of_left_recursion_is_not_named_as_an_alternative() {
    check(
        r#"#![two_pass] pub E = E1 "+" E2 | "n";"#,
        expect![[r#"
        `E` cannot choose between going on with `E1 "+" E2` and stopping on `"+"`
        a shortest input that reaches the choice is `n`
        the grammar is ambiguous: `n + n + n` has two parse trees
          going on: E[E["n"] "+" E[E["n"] • "+" E["n"]]]
          stopping: E[E[E["n"] "+" E["n" •]] "+" E["n"]]
        help: declare how the operators group, loosest first, as in `precedence E { left "+"; }`
    "#]],
    );
}

#[test]
fn a_lone_conflict_gets_its_fix_however_much_the_search_for_lookahead_costs() {
    let brackets = |inner: &str| (0..12).map(|n| format!(r#""({n}" {inner} "){n}" | "#)).collect::<String>();
    let grammar =
        format!(r#"#![lookahead = 1] pub S = A | B; A = {} "a"; B = {} "b";"#, brackets("A1"), brackets("B1"));
    let [report] = &errors(&grammar)[..] else { panic!("not one report") };
    assert!(report.contains("help: put `#[search]` on `S`") && !report.contains("limit"), "{report}");
}
