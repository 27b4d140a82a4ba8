//! What one pass cannot do.

use crate::{Unique, fault, logged, nested, on_a_small_stack};

#[test]
fn jumping_code_as_the_textbook_writes_it() {
    fn fresh(labels: &mut u32) -> u32 {
        *labels += 1;
        *labels
    }
    sdt::translator! {
        grammar G(labels: &mut u32);
        #![two_pass]
        skip r" +";
        token id = r"[a-z]";
        precedence B { left "||"; left "&&"; prefix "!"; }
        propagate true, false, next;

        #[greedy("else")]
        pub S(next: u32) -> (code: String)
            = id ";" where { S.code = format!("do {}; ", id.text) }
            | "if" "(" B ")" S1 where {
                B.true = fresh(labels);
                B.false = S.next;
                S.code = format!("{}L{}: {}", B.code, B.true, S1.code);
            }
            | "if" "(" B ")" S1 "else" S2 where {
                B.true = fresh(labels);
                B.false = fresh(labels);
                S.code = format!("{}L{}: {}goto L{}; L{}: {}", B.code, B.true, S1.code, S.next, B.false, S2.code);
            };
        B(true: u32, false: u32) -> (code: String)
            = B1 "||" B2 where { B1.false = fresh(labels); B.code = format!("{}L{}: {}", B1.code, B1.false, B2.code) }
            | B1 "&&" B2 where { B1.true = fresh(labels); B.code = format!("{}L{}: {}", B1.code, B1.true, B2.code) }
            | "!" B1 where { B1.true = B.false; B1.false = B.true; B.code = B1.code }
            | id where { B.code = format!("if {} L{} else L{}; ", id.text, B.true, B.false) };
    }
    assert_eq!(
        G::parse_s("if (a || b && !c) x;", &mut 0, 0).unwrap(),
        "if a L1 else L2; L2: if b L3 else L0; L3: if c L0 else L1; L1: do x; "
    );
    assert_eq!(G::parse_s("if (a) x; else y;", &mut 0, 0).unwrap(), "if a L1 else L2; L1: do x; goto L0; L2: do y; ");
    let mut labels = 0;
    assert!(G::parse_s("if (a) x; else", &mut labels, 0).is_err());
    assert_eq!(labels, 0);
}

#[test]
fn a_weight_flows_down_a_left_recursive_list() {
    sdt::translator! {
        grammar G;
        #![two_pass]
        pub N -> u64 = L where { L.scale = 0; N.val = L.val };
        L(scale: u32) -> u64
            = L1 B where { L1.scale = L.scale + 1; B.scale = L.scale; L.val = L1.val + B.val }
            | B;
        B(scale: u32) -> u64 = "0" { 0 } | "1" { 1 << B.scale };
    }
    assert_eq!(G::parse_n("1101").unwrap(), 13);
    assert_eq!(G::parse_n(&format!("{}1", "0".repeat(1_000_000))).unwrap(), 1);
}

#[test]
fn indirect_left_recursion() {
    sdt::translator! {
        grammar G;
        #![two_pass]
        pub A -> String = B "x" { format!("A({} x)", B.val) } | "a" { "A(a)".to_owned() };
        B -> String = A "y" { format!("B({} y)", A.val) } | "b" { "B(b)".to_owned() };
    }
    assert_eq!(G::parse_a("bxyx").unwrap(), "A(B(A(B(b) x) y) x)");
    assert_eq!(G::parse_a("ayx").unwrap(), "A(B(A(a) y) x)");
    assert_eq!(G::parse_a("ay").unwrap_err().expected(), ["\"x\""]);
}

#[test]
fn a_trace_shows_the_grammar_as_written() {
    sdt::translator! {
        grammar G;
        #![trace]
        token digit -> i32 = r"[0-9]" { digit.text.parse()? };
        pub Sum(bonus: i32) -> i32
            = { Sum1.bonus = Sum.bonus } Sum1 "+" digit { Sum1.val + digit.val }
            | digit { digit.val + Sum.bonus };
    }
    let (value, tree) = G::trace_sum("1+2+4", 70);
    assert_eq!(value.unwrap(), 77);
    let text = tree.to_string();
    let sums: Vec<_> = text.lines().filter(|line| line.contains("Sum")).collect();
    assert_eq!(sums.len(), 3);
    for (line, value) in sums.iter().zip(["77", "73", "71"]) {
        assert!(line.contains("bonus") && line.contains("70") && line.contains(value), "{text}");
    }
    assert!(tree.to_dot().starts_with("digraph"));
}

#[test]
fn statements_before_left_recursion_run_from_the_outside_in() {
    sdt::translator! {
        grammar G(log: &mut String);
        #![two_pass]
        skip r" +";
        token d = r"[0-9]" { log.push_str(d.text) };
        pub L(u: Unique)
            = { *log += &format!("a{}", L.text); L1.u = Unique(L.u.0 + 1) } L1 "a" d { *log += &format!("[{}]", L.text) }
            | { let mark = 'b'; log.push(mark); L1.u = L.u } L1 "b" { log.push(mark) }
            | d { *log += &format!("({})", L.u.0) };
    }
    assert_eq!(logged(|log| G::parse_l(" 7 a 8 b a 9 ", log, Unique(0))), "aba7(2)8[7 a 8]b9[7 a 8 b a 9]");
}

#[test]
fn a_common_prefix_may_have_different_actions() {
    sdt::translator! {
        grammar G;
        #![two_pass]
        token d = r"[0-9]";
        pub S -> Vec<u32> = n:({ N1.base = 2 } N1 "b" { N1.val } | { N2.base = 8 } N2 "o" { N2.val })* { n.val };
        N(base: u32) -> u32 = { N.val = 0 } (d { N.val = N.val * N.base + d.text.parse::<u32>()? })+;
    }
    assert_eq!(G::parse_s("1010b1010o").unwrap(), [10, 520]);
}

#[test]
fn no_action_runs_before_a_late_syntax_error_but_an_action_may_fail() {
    sdt::translator! {
        grammar G(log: &mut String);
        #![two_pass]
        skip r" +";
        token n -> u8 = r"[0-9]+" { log.push('n'); n.text.parse()? };
        pub S = { log.push('<') } (n { if n.val == 0 { Err("zero")? } })* ";";
    }
    let mut log = String::new();
    assert_eq!(fault(G::parse_s("1 999 0", &mut log)), r#"syntax 7..7: ";" n"#);
    assert_eq!(fault(G::parse_s("1;#", &mut log)), "lexical 2..3: end of input");
    assert_eq!(log, "");
    assert_eq!(fault(G::parse_s(" 1 0 2;", &mut log)), "action 1..4: zero");
    assert!(fault(G::parse_s("1 999;", &mut log)).starts_with("action 2..5"));
    assert_eq!(log, "<nn<nn");
}

#[test]
fn indirect_left_recursion_has_several_entries_and_carries_attributes() {
    sdt::translator! {
        grammar G;
        #![two_pass]
        token id = r"[a-z]";
        pub Prefix(depth: u8) -> String = Var | Call | "(" { Prefix1.depth = 0 } Prefix1 ")" { Prefix1.val };
        pub Var(depth: u8) -> String
            = id { format!("{}{}", id.text, Var.depth) }
            | { Prefix.depth = Var.depth + 1 } Prefix "." id { format!("<{}.{}>", Prefix.val, id.text) };
        pub Call(depth: u8) -> String
            = { Prefix.depth = Call.depth + 1 } Prefix "!" { format!("[{} {}]", Prefix.val, Prefix.text) };
    }
    assert_eq!(G::parse_prefix("a.b!.c", 0).unwrap(), "<[<a3.b> a.b].c>");
    assert_eq!(G::parse_var("(a!).c", 0).unwrap(), "<[a1 a].c>");
    assert_eq!(G::parse_call("a!!", 0).unwrap(), "[[a2 a] a!]");
    assert_eq!(fault(G::parse_var("a!", 0)), r#"syntax 2..2: "!" ".""#);
    assert_eq!(fault(G::parse_call("a.b", 0)), r#"syntax 3..3: "!" ".""#);
}

#[test]
fn guards_read_the_context_before_any_action_has_changed_it() {
    sdt::translator! {
        grammar G(log: &mut String);
        #![two_pass]
        token id = r"[a-z]";
        pub S = (if { log.is_empty() && next.text == "a" } id { log.push('A') } | id { log.push('-') })*;
    }
    assert_eq!(logged(|log| G::parse_s("aba", log)), "A-A");
}

#[test]
fn backtracking_and_lookahead_work_in_two_passes() {
    sdt::translator! {
        grammar G(log: &mut String);
        #![two_pass]
        #[backtrack]
        pub S = (A "a" | B "b" | C "c" | "y" "d")*;
        A = "x" { log.push('a') } A1?;
        B = "x" { log.push('b') } B1?;
        C = "y" { log.push('c') };
    }
    assert_eq!(logged(|log| G::parse_s("xxxxbycydxxxxa", log)), "bbbbcaaaa");
}

#[test]
fn the_walk_grows_the_stack_and_nesting_is_still_limited() {
    sdt::translator! {
        grammar G;
        #![two_pass]
        #![max_depth = 10]
        pub A -> u32 = B "x" { B.val + 1 } | "(" A1 ")" { A1.val } | "a" { 0 };
        B -> u32 = A "y" { A.val };
        pub R -> u32 = "r" R1 { R1.val + 1 } | () { 0 };
    }
    on_a_small_stack(|| {
        assert_eq!(G::parse_a(&nested("", "a", "yx", 100_000)).unwrap(), 100_000);
        assert_eq!(G::parse_r(&"r".repeat(100_000)).unwrap(), 100_000);
        assert_eq!(G::parse_a(&nested("(", "a", ")yx", 10)).unwrap(), 10);
        assert_eq!(fault(G::parse_a(&nested("(", "a", ")", 100))), "too deep");
    });
}
