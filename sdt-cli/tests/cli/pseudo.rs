//! `expand --pseudo`

use expect_test::expect;

use crate::support::{File, rust, text};

/// The functions, without the legend.
fn pseudo(file: &File) -> String {
    file.output("expand", &["--pseudo"]).split_once("\n\n").unwrap().1.to_owned()
}

#[test]
fn attributes_are_parameters_and_results() {
    let file = rust(
        r#"token num -> i64 = r"[0-9]+" { num.text.parse()? };
        pub E -> i64 = num R where { E.val = R.val; R.inh = num.val };
        R(inh: i64) -> i64 = "-" num { R1.inh = R.inh - num.val } R1 { R1.val } | () { R.inh };"#,
    );
    expect![[r#"
        // E -> num R   guide set { num }
        function E() returns E.val
            num.val := match(num)
            R.inh := num.val
            R.val := R(R.inh)
            E.val := R.val
            return E.val

        // R -> "-" num R1   guide set { "-" }
        // R -> ε            guide set { $ }
        function R(R.inh) returns R.val
            if next in { "-" } then
                match("-")
                num.val := match(num)
                R1.inh := R.inh - num.val
                R1.val := R(R1.inh)
                R.val := R1.val
                return R.val
            else if next in { $ } then
                R.val := R.inh
                return R.val
            else error

        on match(num)
            num.val := num.text.parse()?
            return num.val
    "#]]
    .assert_eq(&pseudo(&file));
}

#[test]
fn loops_prefixes_lookahead_guards_and_precedence() {
    let file = rust(
        r#"token id = r"[a-z]";
        precedence E { none "<"; left "+"; }
        pub S = id "=" E+ { count(E.span) } | E ";" | if { is_type(next.text) } id id | error ";";
        E -> u8 = E1 "<" E2 { 0 } | E1 "+" E2 { E1.val + E2.val } | id { 1 } | id "!" { 2 };"#,
    );
    expect![[r#"
        // S -> id "=" E+   guide set { id }
        // S -> E ";"       guide set { id }
        // S -> id id       guide set { id }
        function S()
            try
                if next in { id } and (is_type(next.text)) then
                    match(id)
                    match(id)
                else if next in { id } and next[1] in { "=" } then
                    match(id)
                    match("=")
                    E.span_list := []
                    repeat
                        E.val := E(0)
                        append E.span to E.span_list
                    while next in { id }
                    count(E.span_list)
                else if next in { id } and next[1] in { "!", "+", ";", "<" } then
                    E.val := E(0)
                    match(";")
                else error
            on error
                skip tokens past one in { ";" }

        // E -> E1 "<" E2   guide set { id }
        // E -> E1 "+" E2   guide set { id }
        // E -> id          guide set { id }
        // E -> id "!"      guide set { id }
        function E(floor) returns E.val
            match(id)
            if next in { "!" } then
                match("!")
                E.val := 2
            else if next in { "+", ";", "<", id, $ } then
                E.val := 1
            else error
            loop
                if next in { "<" } and floor <= 0 then
                    E1.val := E.val
                    match("<")
                    E2.val := E(1)
                    E.val := 0
                    if next in { "<" } then error
                else if next in { "+" } and floor <= 1 then
                    E1.val := E.val
                    match("+")
                    E2.val := E(2)
                    E.val := E1.val + E2.val
                else exit the loop
            return E.val
    "#]]
    .assert_eq(&pseudo(&file));
}

#[test]
fn a_conflict_of_a_text_grammar_is_marked() {
    let run = text("S -> if S Else | a\nElse -> else S | ε").run("expand", &["--pseudo"]);
    assert!(
        run.says(0, "has conflicts")
            .output
            .contains("    // conflict on { \"else\" }\n    if next in { \"else\" } then\n")
    );
    text("S -> S a").run("expand", &["--pseudo"]).says(1, "can never finish");
}

#[test]
fn a_second_pass_is_shown_only_where_it_is_needed() {
    let file = rust(r#"#![two_pass] pub L(n: u8) = { L1.n = L.n + 1 } L1 "x" | "y" { show(L.n) };"#);
    expect![[r#"
        // The first pass only builds the parse tree.

        // L -> L1 "x"   guide set { "y" }
        // L -> "y"      guide set { "y" }
        function L()
            match("y")
            while next in { "x" } do
                match("x")

        // The second walks that tree. A call goes to the child of that name.

        function walk_L(L.n)
            if the tree has L -> L1 "x" then
                L1.n := L.n + 1
                walk_L(L1.n)
            else if the tree has L -> "y" then
                show(L.n)
    "#]]
    .assert_eq(&pseudo(&file));
    let run = rust(r#"#![two_pass] pub S = "a" { act() };"#).run("expand", &["--pseudo"]);
    assert!(run.says(0, "could do with one pass").output.ends_with("    match(\"a\")\n    act()\n"));
}
