//! `recover_x`, `error` alternatives and `report!`.

use std::fmt::Debug;

use crate::{describe, fault, nested};

sdt::translator! {
    grammar Statements;
    skip r"\s+";
    token id = r"[a-z]+";
    token num = r"[0-9]+";
    pub Program -> Vec<&str> = Stmt* { Stmt.val };
    Stmt -> &str
        = id "=" num ";" { if num.text == "0" { report!(num.span, "zero"); } id.text }
        | error ";" { "?" };
}

#[test]
fn recovery_gives_a_value_and_one_error_for_each_mistake() {
    for (input, value, starts) in [
        ("a = 1; b = 2;", vec!["a", "b"], vec![]),
        ("a = = ; b = 1;", vec!["?", "b"], vec![4]),
        ("a = ; b 1; c = 2;", vec!["?", "?", "c"], vec![4, 8]),
        ("= 1; b = 1;", vec!["?", "b"], vec![0]),
        ("a = € € 1; b = 1;", vec!["?", "b"], vec![4]),
        ("a = 1; b =", vec!["a", "?"], vec![10]),
        ("a = 0; b = 1;", vec!["a", "b"], vec![4]),
    ] {
        let recovered = Statements::recover_program(input);
        let found: Vec<usize> = recovered.errors.iter().map(|error| error.span().start).collect();
        assert_eq!((recovered.value, found), (Some(value), starts.clone()), "{input}");
        assert_eq!(Statements::parse_program(input).err().map(|error| error.span().start), starts.first().copied());
    }
    assert_eq!(Statements::recover_program(&"a;".repeat(5_000)).errors.len(), 100);
}

#[test]
fn a_rendered_error_shows_the_line() {
    let input = "a = 1;\r\nb = = 2;\r\n";
    let text = Statements::parse_program(input).unwrap_err().render("demo.txt", input);
    assert!(text.contains("demo.txt:2:5") && text.contains("b = = 2;") && text.contains('^'), "{text}");
}

/// The value, and where each error starts.
fn outcome<T: Debug>(recovered: sdt::Recovered<T>) -> (Option<T>, Vec<usize>) {
    (recovered.value, recovered.errors.iter().map(|error| error.span().start).collect())
}

sdt::translator! {
    grammar Blocks;
    #![max_depth = 10]
    skip r" +";
    pub Program -> String = Stmt* { Stmt.val.concat() };
    Stmt -> String
        = "f" "(" Arg ** "," ")" ";" { format!("f({})", Arg.val.concat()) }
        | "{" Stmt1* "}" { format!("{{{}}}", Stmt1.val.concat()) }
        | "g" Arg ";" { format!("g{}", Arg.val) }
        | "warn" ";" { report!(Stmt.span, "warned"); "w".into() }
        | "stop" ";" { fail!(Stmt.span, "stopped") }
        | "try" ";" { Err("tried")? }
        | error ";" { format!("<{}>", Stmt.text) };
    Arg -> String = "x" "y"? { "x".into() } | "[" "x" "]" { "X".into() } | error { format!("[{}]", Arg.text) };
}

#[track_caller]
fn check(input: &str, value: &str, starts: &[usize]) {
    assert_eq!(outcome(Blocks::recover_program(input)), (Some(value.to_owned()), starts.to_vec()));
}

#[test]
fn an_error_alternative_adds_nothing_to_what_is_expected() {
    assert_eq!(fault(Blocks::parse_program(";")), r#"syntax 0..1: "f" "g" "stop" "try" "warn" "{" end of input"#);
    assert_eq!(fault(Blocks::parse_program("f(x,)")), r#"syntax 4..5: "[" "x""#);
}

#[test]
fn the_innermost_rule_that_is_not_complete_catches() {
    check("f([y], x); f();", "f([[y]]x)f()", &[3]);
    check("{ f x; f(); }", "{<f x;>f()}", &[4]);
    check("g[x] x; f();", "<g[x] x;>f()", &[5]);
}

#[test]
fn a_rule_that_could_end_before_the_token_is_complete() {
    check("g x x; f();", "<g x x;>f()", &[4]);
}

#[test]
fn without_a_closing_token_nothing_that_may_follow_is_dropped() {
    check("f(x, , x);", "f(x[]x)", &[5]);
    check("f(x, y y );", "f(x[y y])", &[5]);
}

#[test]
fn a_repetition_enters_the_rule_on_a_token_that_fits_nowhere() {
    check("y; f();", "<y;>f()", &[0]);
    check("; f();", "<;>f()", &[0]);
    check("{ ) ; } f();", "{<) ;>}f()", &[2]);
    check("# ; f();", "<# ;>f()", &[0]);
    check("f(y); f(x x);", "f([y])f(x[x])", &[2, 10]);
}

#[test]
fn a_token_that_may_follow_only_elsewhere_fits_nowhere() {
    check("f(); } ; f();", "f()<} ;>f()", &[5]);
}

#[test]
fn a_repetition_drops_at_least_the_token_that_it_entered_on() {
    sdt::translator! {
        grammar G;
        pub S -> Vec<&str> = Item+ "." "b"? { Item.val };
        Item -> &str = "a" "b" { "ok" } | error { Item.text };
    }
    assert_eq!(outcome(G::recover_s("abbbab.")), (Some(vec!["ok", "bb", "ok"]), vec![2]));
    assert_eq!(outcome(G::recover_s("bab.")), (Some(vec!["b", "ok"]), vec![0]));
    assert_eq!(outcome(G::recover_s("aab.")), (Some(vec!["a", "ok"]), vec![1]));
    assert_eq!(outcome(G::recover_s("ab")), (None, vec![2]));
}

#[test]
fn the_end_of_input_closes_every_rule_with_one_error() {
    check("{ { f(", "<{ { f(>", &[6]);
    check("f(); {", "f()<{>", &[6]);
}

#[test]
fn an_error_right_after_another_counts_only_after_a_closing_token() {
    check("y; y; ;", "<y;><y;><;>", &[0, 3, 6]);
    check("f(x, y", "<f(x, y>", &[5]);
    check("f(x, y, y);", "f(x[y][y])", &[5, 8]);
}

#[test]
fn some_errors_leave_no_value() {
    let errors = |input: &str| {
        let recovered = Blocks::recover_program(input);
        assert_eq!(recovered.value, None);
        recovered.errors.iter().map(describe).collect::<Vec<_>>()
    };
    assert_eq!(errors("warn; stop; y;"), ["action 0..5: warned", "action 6..11: stopped"]);
    assert_eq!(errors("try; y;"), ["action 0..4: tried"]);
    assert_eq!(errors(&nested("{", "", "}", 100)), ["too deep"]);
    assert_eq!(errors(&"y;".repeat(100)).len(), 100);
    assert_eq!(errors(&"warn;".repeat(500)).len(), 100);
    assert_eq!(Blocks::recover_program(&"y;".repeat(99)).value, Some("<y;>".repeat(99)));
}

#[test]
fn caught_errors_leave_no_depth_behind() {
    let recovered = Blocks::recover_program(&"{{f([;]);f;}}".repeat(40));
    assert_eq!((recovered.value.is_some(), recovered.errors.len()), (true, 80));
}

#[test]
fn report_goes_on_only_under_recovery() {
    check("warn; y; warn;", "w<y;>w", &[0, 6, 9]);
    assert_eq!(fault(Blocks::parse_program("warn; y;")), "action 0..5: warned");
}

#[test]
fn every_grammar_can_report_from_a_token() {
    sdt::translator! {
        grammar G;
        token n -> u8 = r"[0-9]+" { n.text.parse().unwrap_or(0) };
        token old = "!" { report!(old.span, "old") };
        pub S -> Vec<u8> = n ** old { report!(sdt::Span { start: 0, end: 99 }, "all"); n.val };
    }
    assert_eq!(outcome(G::recover_s("1!2")), (Some(vec![1, 2]), vec![1, 0]));
    assert_eq!(outcome(G::recover_s("1!")), (None, vec![1, 2]));
    assert_eq!(G::recover_s("1").errors[0].span().range(), 0..1);
}

#[test]
fn dropped_tokens_change_modes_but_run_no_actions() {
    sdt::translator! {
        grammar G(log: &mut String);
        token d = r"[0-9]" { log.push_str(d.text) };
        #[push(quote)] token "<";
        #[mode(quote)] #[pop] token ">";
        #[mode(quote)] token chunk = r"[^>]+";
        pub S = Stmt*;
        Stmt = d { log.push('+') } ("<" chunk ">")? (";" | ".") | error (";" | ".") { log.push('E') };
    }
    let mut log = String::new();
    assert_eq!(outcome(G::recover_s("12<;>#3.4;", &mut log)), (Some(()), vec![1]));
    assert_eq!(log, "1+E4+");
}

#[test]
fn an_error_alternative_reads_inherited_attributes_as_they_came() {
    sdt::translator! {
        grammar G;
        propagate name, out;
        pub S(name: String, out: &mut Vec<String>) = Item*;
        Item(name: String, out: &mut Vec<String>)
            = "a" Inner ";"
            | error ";" { Item.out.push(Item.name + "?") };
        Inner(name: String, out: &mut Vec<String>) = "b" { Inner.name.push('b'); Inner.out.push(Inner.name) };
    }
    let mut out = Vec::new();
    assert_eq!(outcome(G::recover_s("abb;ab;", "n".into(), &mut out)), (Some(()), vec![2]));
    assert_eq!(out, ["nb", "n?", "nb"]);
}

#[test]
fn the_entry_rule_catches_until_it_is_complete() {
    sdt::translator! {
        grammar G;
        pub S -> &str = "a" "b" { "ok" } | error { S.text };
    }
    assert_eq!(outcome(G::recover_s("aab")), (Some("aab"), vec![1]));
    assert_eq!(outcome(G::recover_s("")), (Some(""), vec![0]));
    assert_eq!(outcome(G::recover_s("abb")), (None, vec![2]));
}

#[test]
fn a_left_recursive_rule_catches_in_its_tail() {
    sdt::translator! {
        grammar G;
        pub S -> Vec<&str> = (L ";")* { L.val };
        L -> &str = L1 "[" "x" "]" { "ok" } | "x" { "ok" } | error { L.text };
    }
    assert_eq!(outcome(G::recover_s("x[x][];x;")), (Some(vec!["x[x][]", "ok"]), vec![5]));
}

#[test]
fn recovery_from_a_failed_scan_advances() {
    fn never(_: &str, _: &str) -> Result<usize, &'static str> {
        Err("never")
    }
    sdt::translator! {
        grammar G;
        #[scan(never)] skip r"#";
        pub S -> Vec<&str> = Stmt* { Stmt.text };
        Stmt = "x" ";" | error ";";
    }
    assert_eq!(outcome(G::recover_s("x##;x;")), (Some(vec!["x##;", "x;"]), vec![1]));
}

#[test]
fn two_passes_recover_and_then_run_the_actions() {
    sdt::translator! {
        grammar G;
        #![two_pass]
        pub L(depth: u8) -> String
            = L1 Item where { L1.depth = L.depth + 1; Item.depth = L.depth; L.val = L1.val + &Item.val }
            | ">" { String::new() };
        Item(depth: u8) -> String
            = "a" "b" ";" { if Item.depth == 0 { report!(Item.span, "last") } Item.depth.to_string() }
            | error ";" { format!("<{} {}>", Item.depth, Item.text) };
    }
    assert_eq!(outcome(G::recover_l(">ab;aa;ab;", 0)), (Some("2<1 aa;>0".to_owned()), vec![5, 7]));
}

#[test]
fn an_error_in_lookahead_or_a_trial_is_caught_by_the_rule_that_decides() {
    sdt::translator! {
        grammar G;
        pub S -> Vec<&str> = Stmt* { Stmt.val };
        #[backtrack]
        Stmt -> &str = A "a" ";" { "a" } | B "b" ";" { "b" } | error ";" { Stmt.text };
        A = "x"+;
        B = "x"+;
    }
    assert_eq!(outcome(G::recover_s("x;xb;xxxx;xxxxa;")), (Some(vec!["x;", "b", "xxxx;", "a"]), vec![1, 9]));
}

#[test]
fn an_option_does_not_enter_a_rule_to_recover() {
    sdt::translator! {
        grammar G;
        pub S -> Option<&str> = Item? "." { Item.text };
        Item = "a" "b" | error;
    }
    assert_eq!(outcome(G::recover_s("aa.")), (Some(Some("aa")), vec![1]));
    assert_eq!(outcome(G::recover_s("b.")), (None, vec![0]));
}

#[test]
fn each_level_of_a_right_recursive_list_catches_for_itself() {
    sdt::translator! {
        grammar G;
        pub L(n: u8) -> (u8, &str) = "x" { L1.n = L.n + 1 } L1 { L1.val } | "." { (L.n, "ok") } | error "." { (L.n, L.text) };
    }
    assert_eq!(outcome(G::recover_l("xx#x.", 0)), (Some((2, "#x.")), vec![2]));
}
