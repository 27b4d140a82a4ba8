//! What each command gives.

use expect_test::expect;
use serde_json::json;

use crate::support::{EXPRESSIONS, File, LEFT_RECURSIVE, rust, text};

const DANGLING_ELSE: &str = "S -> if b then S Else | a\nElse -> else S | ε";

fn sets(file: &File) -> serde_json::Value {
    serde_json::from_str(&file.output("sets", &["--json"])).unwrap()
}

#[test]
fn sets_of_the_known_answer() {
    expect![[r#"
        rule  nullable  FIRST  FOLLOW
        E     no        ( id   ) $
        Q     yes       + -    ) $
        T     no        ( id   ) + - $
        R     yes       * /    ) + - $
        F     no        ( id   ) * + - / $

        production  guide set
        E -> T Q    ( id
        Q -> + T Q  +
        Q -> - T Q  -
        Q -> ε      ) $
        T -> F R    ( id
        R -> * F R  *
        R -> / F R  /
        R -> ε      ) + - $
        F -> ( E )  (
        F -> id     id

        tokens: ( ) * + - / id
        The grammar as written is LL(1).
    "#]]
    .assert_eq(&text(EXPRESSIONS).output("sets", &[]));
}

#[test]
fn json_spells_and_sorts_tokens_as_errors_do() {
    let file = rust(r#"token id = r"[a-z]+"; token zero = "0"; pub L = I* "\n"?; I = id | zero | "\"" L "\\";"#);
    let (quote, backslash, newline) = (r#""\"""#, r#""\\""#, r#""\n""#);
    let rules = json!({
        "L": {"nullable": true, "first": ["\"0\"", quote, newline, "id"], "follow": [backslash, "end of input"]},
        "I": {
            "nullable": false,
            "first": ["\"0\"", quote, "id"],
            "follow": ["\"0\"", quote, backslash, newline, "end of input", "id"],
        },
    });
    assert_eq!(sets(&file), json!({"ll1": true, "rules": rules}));
}

#[test]
fn ll1_is_about_the_grammar_as_written() {
    let others = ["S -> a b | a c", "S -> S", "S -> A | B\nA -> ε\nB -> ε", "S -> A S b | c\nA -> ε"];
    for grammar in [LEFT_RECURSIVE, DANGLING_ELSE].into_iter().chain(others) {
        assert_eq!(sets(&text(grammar))["ll1"], false, "{grammar}");
    }
    assert_eq!(sets(&rust(r#"pub S = "a"* "a";"#))["ll1"], false);
    assert_eq!(sets(&text(LEFT_RECURSIVE))["rules"]["E"]["follow"], json!(["\")\"", "\"+\"", "end of input"]));
}

#[test]
fn sets_need_known_symbols_but_not_sound_attributes() {
    rust("pub S = Missing;").run("sets", &[]).says(1, "`Missing`");
    rust(r#"pub S -> u8 = "a";"#).run("sets", &[]).says(0, "`sdt check` finds 1 error");
}

#[test]
fn the_table_marks_conflicts() {
    expect![[r#"
             │ a      │ b │ else             │ if                    │ then │ $
        ─────┼────────┼───┼──────────────────┼───────────────────────┼──────┼──────────
        S    │ S -> a │   │                  │ S -> if b then S Else │      │
        Else │        │   │ ! Else -> else S │                       │      │ Else -> ε
             │        │   │ ! Else -> ε      │                       │      │

        ! conflict in Else on else
            Else -> else S
            Else -> ε
        tokens: a b else if then
        The grammar as written is not LL(1): 1 conflicting cell.
    "#]]
    .assert_eq(&text(DANGLING_ELSE).output("table", &[]));
}

#[test]
fn a_wide_table_is_a_list() {
    let tokens: Vec<_> = (0..50).map(|number| format!("t{number}")).collect();
    let table = text(&format!("S -> {} | t7 x", tokens.join(" | "))).output("table", &[]);
    assert!(table.contains("M[S, t49] = S -> t49\n") && table.contains("M[S, t7]  = ! S -> t7 x\n"), "{table}");
}

#[test]
fn trace_of_the_known_answer() {
    expect![[r#"
        stack           input               production
        E $             ( id + id ) * id $  E -> T Q
        T Q $           ( id + id ) * id $  T -> F R
        F R Q $         ( id + id ) * id $  F -> ( E )
        ( E ) R Q $     ( id + id ) * id $  match (
        E ) R Q $       id + id ) * id $    E -> T Q
        T Q ) R Q $     id + id ) * id $    T -> F R
        F R Q ) R Q $   id + id ) * id $    F -> id
        id R Q ) R Q $  id + id ) * id $    match id
        R Q ) R Q $     + id ) * id $       R -> ε
        Q ) R Q $       + id ) * id $       Q -> + T Q
        + T Q ) R Q $   + id ) * id $       match +
        T Q ) R Q $     id ) * id $         T -> F R
        F R Q ) R Q $   id ) * id $         F -> id
        id R Q ) R Q $  id ) * id $         match id
        R Q ) R Q $     ) * id $            R -> ε
        Q ) R Q $       ) * id $            Q -> ε
        ) R Q $         ) * id $            match )
        R Q $           * id $              R -> * F R
        * F R Q $       * id $              match *
        F R Q $         id $                F -> id
        id R Q $        id $                match id
        R Q $           $                   R -> ε
        Q $             $                   Q -> ε
        $               $                   accept

        leftmost derivation
           E
        => T Q
        => F R Q
        => ( E ) R Q
        => ( T Q ) R Q
        => ( F R Q ) R Q
        => ( id R Q ) R Q
        => ( id Q ) R Q
        => ( id + T Q ) R Q
        => ( id + F R Q ) R Q
        => ( id + id R Q ) R Q
        => ( id + id Q ) R Q
        => ( id + id ) R Q
        => ( id + id ) * F R Q
        => ( id + id ) * id R Q
        => ( id + id ) * id Q
        => ( id + id ) * id
    "#]]
    .assert_eq(&text(EXPRESSIONS).output("trace", &["(id+id)*id"]));
}

#[test]
fn trace_shows_the_steps_up_to_an_error() {
    let run = text(EXPRESSIONS).run("trace", &["id + )"]);
    assert!(run.says(1, r#"expected "(" or "id", found ")""#).output.ends_with("error\n"));
    text(EXPRESSIONS).run("trace", &["id ? id"]).says(1, "input:1:4");
}

#[test]
fn trace_follows_the_translator_through_left_recursion() {
    let run = text(LEFT_RECURSIVE).run("trace", &["id + id"]);
    expect![[r#"
        stack     input      production
        E $       id + id $  E -> E + T   (conflict)
        E + T $   id + id $  E -> T   (conflict)
        T + T $   id + id $  T -> id
        id + T $  id + id $  match id
        + T $     + id $     match +
        T $       id $       T -> id
        id $      id $       match id
        $         $          accept

        leftmost derivation
           E
        => E + T
        => T + T
        => id + T
        => id + id
    "#]]
    .assert_eq(&run.says(0, "takes what the macro's parser takes").output);
}

#[test]
fn trace_gives_an_else_to_the_nearest_if() {
    let run = text(DANGLING_ELSE).run("trace", &["if b then if b then a else a"]);
    assert!(
        run.says(0, "takes what starts with the coming token")
            .output
            .contains("=> if b then if b then a else S Else\n")
    );
}

#[test]
fn trace_stops_where_nothing_chooses() {
    text("E -> E + E | id").run("trace", &["id + id"]).says(1, "the table has `E -> E + E` and `E -> id`");
    text("S -> S a | S b S | ε").run("trace", &["a"]).says(1, "not LL(1)");
}

#[test]
fn the_tree_is_that_of_the_grammar_as_written() {
    let file = rust(r#"skip " "; token n = r"\d+"; pub E = E1 "-" n | Sign n; Sign = "-" | ();"#);
    expect![[r#"
        E
        ├─ E
        │  ├─ E
        │  │  ├─ Sign
        │  │  │  └─ ε
        │  │  └─ n "1"
        │  ├─ "-"
        │  └─ n "20"
        ├─ "-"
        └─ n "3"
    "#]]
    .assert_eq(&file.output("tree", &["1 - 20 - 3"]));
    assert!(file.output("tree", &["-1"]).contains("\"-\""));
}

#[test]
fn a_faulty_translator_has_no_tree() {
    rust(r#"pub E = E "+" E | "id";"#).run("tree", &["id"]).says(1, "FILE:2:");
}

#[test]
fn check_gives_the_class_and_what_decisions_needed() {
    let file = File::new("rs", include_str!("../grammars/translators.rs"));
    expect![[r#"
        Lists: S-attributed, 4 rules, 16 tokens
          FILE:14:5: Statement: 2 alternatives have a common prefix, from "let"
          FILE:14:17: Statement: needs 2 tokens of lookahead on id
          FILE:16:37: Value: needs 2 tokens of lookahead on num
        Operators: S-attributed, 2 rules, 19 tokens
          FILE:28:9: S: 2 alternatives have a common prefix, from "if"
          FILE:28:13: S: needs #[greedy] on "else"
          FILE:29:5: E: left recursion becomes a loop
          FILE:29:9: E: needs precedence on "!", "(", "*", "+", "-", "<", ">", "?" or "^"
          FILE:25:16: E: precedence E costs the sentence `n < n > n ;`
        Trials: S-attributed, 4 rules, 9 tokens
          FILE:42:12: Item: needs #[backtrack] on "("
          FILE:42:12: Item: needs 3 tokens of lookahead on "(" or id
        Cycle: S-attributed, 4 rules, 9 tokens, two passes
          FILE:52:9: A: indirect left recursion, with B, is parsed from its left corner
          FILE:53:5: B: indirect left recursion, with A, is parsed from its left corner
          FILE:54:5: C: indirect left recursion, with A, is parsed from its left corner
        Template: S-attributed, 2 rules, 7 tokens
          one token settles every decision
        Counter: L-attributed, 3 rules, 3 tokens
          one token settles every decision
        Searches: S-attributed, 4 rules, 11 tokens
          FILE:96:9: Block: left recursion becomes a loop
          FILE:96:17: Block: needs a search on "(" or id
          FILE:97:12: Item: needs a search on id
          FILE:97:24: Item: needs a search, which always goes on, on "else"
          FILE:97:59: Item: needs a search on "(" or id
          FILE:99:5: E: left recursion becomes a loop
          FILE:99:9: E: needs a look past common tokens on ">"
          FILE:99:9: E: needs precedence on "(", ">" or id
          FILE:94:16: E: precedence E costs the sentence `id > id > id ;`
        Mended: S-attributed, 3 rules, 12 tokens, two passes
          FILE:112:34: E: left recursion becomes a loop
          FILE:112:38: E: needs precedence on "*" or "+"
    "#]]
    .assert_eq(&file.output("check", &[]));
}

#[test]
fn check_gives_the_visits_of_each_rule() {
    let file = rust(
        r#"#![multi_pass]
        pub S = "l" X where { X.a = 1; X.b = X.from_a } | "r" Y X where { Y.size = X.from_a; X.a = X.from_b; X.b = 1 };
        X(a: u8, b: u8) -> (from_a: u8, from_b: u8) = "x" { X.from_a = X.a; X.from_b = X.b };
        Y(size: u8) = "y";"#,
    );
    expect![[r#"
        G: non-circular, 3 rules, 4 tokens, several passes
          one token settles every decision
          FILE:3:13: S: in turn
          FILE:4:9: X: ahead ↓a ↑from_a; then ↓b ↑from_b
          FILE:4:9: X: ahead ↓b ↑from_b; ahead ↓a ↑from_a; then in turn
          FILE:5:9: Y: in turn ↓size
    "#]]
    .assert_eq(&file.output("check", &[]));
}

#[test]
fn check_gives_the_macros_own_diagnostics() {
    let items = r#"pub S = A B where { A.width = B.val }; A(width: u8) = "a"; B -> u8 = "b" { 1 };"#;
    let diagnostics = sdt_core::check(format!("grammar G; {items}").parse().unwrap());
    let run = rust(items).run("check", &[]);
    run.says(1, &diagnostics[0].message().headline).says(1, "FILE:2:").says(1, "^^^^^");
    rust(r#"pub S = "a"; Unused = "b";"#).run("check", &[]).says(0, "warning: ");
}

#[test]
fn generate_repeats_itself_for_a_seed() {
    let sentences = |seed| text(EXPRESSIONS).output("generate", &["-n", "30", "--seed", seed]);
    assert_eq!(sentences("1"), sentences("1"));
    assert_ne!(sentences("1"), sentences("2"));
    assert!(sentences("1").lines().collect::<std::collections::BTreeSet<_>>().len() > 15);
}

#[test]
fn generate_derives_from_a_text_grammar_without_a_parser() {
    let run = text("S -> a S a | b S b | ε").run("generate", &["-n", "20"]);
    assert_eq!(run.says(0, "has no parser").output.lines().count(), 20);
    assert!(run.output.lines().all(|line| line.chars().eq(line.chars().rev())));
}

#[test]
fn generate_keeps_a_sentence_on_one_line() {
    assert_eq!(rust(r#"pub S = "a" ("\n" | ";");"#).output("generate", &["-n", "9"]), "a;\n".repeat(9));
    assert_eq!(rust(r#"pub S = "a" "\n";"#).run("generate", &["-n", "1"]).says(0, "escapes").output, "a\\n\n");
}

#[test]
fn expand_formats_the_macros_code() {
    let items = r#"pub S -> u8 = "a" { 40 + 2 };"#;
    let expected = sdt_core::expand(format!("grammar G; {items}").parse().unwrap());
    assert_eq!(rust(items).output("expand", &[]), prettyplease::unparse(&syn::parse2(expected).unwrap()));
    rust(r#"pub S = "a" { let = ; };"#).run("expand", &[]).says(1, "not valid Rust");
    rust(r#"pub S = "a" { builtin # x(y); };"#).run("expand", &[]).says(0, "not formatted");
}

#[test]
fn expand_gives_text_rules_rust_names() {
    let code =
        text("<a name> -> E' | <a-name> | 1 | self\nE' -> a\n<a-name> -> b\n1 -> c\nself -> d").output("expand", &[]);
    assert!(syn::parse_file(&code).is_ok() && code.contains("fn parse_a_name<") && code.contains("EPrime"));
}

#[test]
fn results_say_where_they_depend_on_rust() {
    let guarded = rust(r#"pub S = if { false } "a" "b" | "a" "c";"#);
    for (command, arguments) in [("tree", &["ab"][..]), ("tree", &["ac"]), ("generate", &[]), ("sets", &[])] {
        guarded.run(command, arguments).says(0, "guard");
    }
    let scanned = rust(r#"#[scan(comment)] skip "/*"; pub S = "a";"#);
    scanned.run("tree", &["a/* b */"]).says(1, "`#[scan]` at FILE:2:");
    assert_eq!(scanned.run("tree", &["a"]).errors, "");
    let foreign = rust(r#"extern Tok { "+" = Tok::Plus; num = Tok::Num; } pub S = num "+" num;"#);
    foreign.run("tree", &["num + num"]).says(0, "`extern`");
    foreign.run("trace", &["1 + 2"]).says(1, "`extern`");
    assert_eq!(foreign.run("generate", &["-n", "1"]).says(0, "`extern`").output, "num + num\n");
}

#[test]
fn every_command_reads_what_the_grammar_of_an_existing_language_needs() {
    let file = File::new("rs", include_str!("../../../.ci/consumer/lib.rs"));
    let run = |command, arguments: &[&str]| file.run(command, &[&["--grammar", "Searching"], arguments].concat());
    for command in ["check", "sets", "table", "transform", "expand", "generate", "report"] {
        run(command, &[]).says(0, "");
    }
    for command in ["tree", "trace"] {
        run(command, &["a b c !; a >> b = c;"]).says(0, "");
        run(command, &["a b c ;"]).says(1, "expected");
    }
}
