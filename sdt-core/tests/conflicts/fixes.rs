//! The fix that a report offers.

use expect_test::expect;

use super::{check, errors};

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
            help: put `#[search]` on `B`, so that it takes the first way with which the rest parses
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
            help: put `#[search]` on `S`, so that it takes the first way with which the rest parses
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
fn a_prefix_of_any_length_gets_search() {
    check(
        r#"token id = r"\w+"; pub P = "begin" Stmt* "end"; Stmt = Path "=" id | Call;
        Call = Path "(" ")"; Path = id ++ ".";"#,
        expect![[r#"
            `Stmt` cannot choose between `Path "=" id` and `Call` on `id`
            a shortest input that reaches the choice is `begin`
            both can go on with `id . id`, so a lookahead of 3 does not tell them apart
              `Path "=" id`: Stmt[• Path[id "." id] "=" id]
              `Call`:        Stmt[• Call[Path[id "." id] "(" ")"]]
            help: put `#[search]` on `Stmt`, so that it takes the first way with which the rest parses
            help: or change the rules so that the two differ sooner, or start with the same elements, which are then shared
        "#]],
    );
}

#[test]
fn search_is_offered_where_a_trial_could_not_pass_a_guard() {
    check(
        r#"pub S = A "x" | B "y"; A = (if { open() } "a")+; B = "a"+;"#,
        expect![[r#"
            `S` cannot choose between `A "x"` and `B "y"` on `"a"`
            the choice is reached at the start of the input
            both can go on with `a a a`, so a lookahead of 3 does not tell them apart
              `A "x"`: S[• A["a" "a" "a"] "x"]
              `B "y"`: S[• B["a" "a" "a"] "y"]
            help: put `#[search]` on `S`, so that it takes the first way with which the rest parses
            help: or change the rules so that the two differ sooner, or start with the same elements, which are then shared
        "#]],
    );
}

#[test]
fn search_is_offered_where_the_choice_depends_on_the_caller() {
    check(
        r#"pub S = "x" A "a" | "y" A; A = "a" | ();"#,
        expect![[r#"
            `A` cannot choose between `"a"` and `()` on `"a"`
            a shortest input that reaches the choice is `x`
            both can go on with `a` and the end of input, so no lookahead tells them apart
              `"a"`: S["y" A[• "a"]]
              `()`:  S["x" A[•] "a"]
            `A` decides by what comes after the •, whatever came before it
            help: put `#[search]` on `A`, so that it takes the first way with which the rest parses
            help: or change the rules so that the two differ sooner, or start with the same elements, which are then shared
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
            help: put `#[search]` on `S`, so that it takes the first way with which the rest parses
            help: or change the rules so that the two differ sooner, or start with the same elements, which are then shared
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
            help: put `#[search]` on `S`, so that it takes the first way with which the rest parses
            help: or change the rules so that the two differ sooner, or start with the same elements, which are then shared
        "#]],
    );
}

#[test]
fn greedy_is_not_offered_where_something_else_may_want_the_token() {
    check(
        r#"pub Block = "{" Stmt* Expr? "}"; Stmt = "x" ";" | Block; Expr = "x" | Block;"#,
        expect![[r#"
        `Block` cannot choose between going on with `Stmt*` and stopping on `"{"`
        a shortest input that reaches the choice is `{`
        the grammar is ambiguous: `{ { } }` has two parse trees
          going on: Block["{" • Stmt[Block["{" "}"]] "}"]
          stopping: Block["{" • Expr[Block["{" "}"]] "}"]
        help: put `#[search]` on `Block`, so that it takes the first way with which the rest parses
        help: or change the rules so that only one of these trees is left
    "#]],
    );
    check(
        r#"pub S = "if" S ("else" S)? | "try" S "else" "!" | "x";"#,
        expect![[r#"
        `S` cannot choose between going on with `("else" S)?` and stopping on `"else"`
        a shortest input that reaches the choice is `if x`
        the grammar is ambiguous: `if if x else x` has two parse trees
          going on: S["if" S["if" S["x"] • "else" S["x"]]]
          stopping: S["if" S["if" S["x"] •] "else" S["x"]]
        help: put `#[search]` on `S`, so that it takes the first way with which the rest parses
        help: or change the rules so that only one of these trees is left
    "#]],
    );
}

#[test]
fn a_table_is_not_offered_where_it_would_narrow_an_inner_operand() {
    check(
        r#"pub E = E "or" E | E "and" E | E "between" E "and" E | "n";"#,
        expect![[r#"
        `E` cannot choose between going on with `E "or" E` and stopping on `"or"`
        the same choice is open on `"and"` and `"between"`
        a shortest input that reaches the choice is `n`
        the grammar is ambiguous: `n and n or n` has two parse trees
          going on: E[E["n"] "and" E[E["n"] • "or" E["n"]]]
          stopping: E[E[E["n"] "and" E["n" •]] "or" E["n"]]
        help: put `#[search]` on `E`, so that it takes the first way with which the rest parses
        help: or change the rules so that only one of these trees is left
    "#]],
    );
}

#[test]
fn search_is_offered_in_place_of_backtrack() {
    let grammar = r#"pub S = A | T; #[backtrack] T = A "!" | B; A = "a"+; B = "a"+ "?";"#;
    expect!["help: put `#[search]` on `S` and in place of each `backtrack`, so that it takes the first way with which the rest parses"].assert_eq(errors(grammar)[0].lines().rev().nth(1).unwrap());
}
