//! Lookahead, `greedy`, guards and backtracking.

use crate::{fault, logged, nested};

#[test]
fn more_lookahead_only_where_needed() {
    sdt::translator! {
        grammar G;
        token letter = r"[L-Z]";
        token digit = r"[0-9]";
        pub S -> char = A "c" { 'A' } | B "d" { 'B' };
        A = "a";
        B = "a";
        pub Variable = letter | letter Middle+ Last;
        Middle = letter | digit | "_";
        Last = letter | digit;
    }
    assert_eq!((G::parse_s("ac").unwrap(), G::parse_s("ad").unwrap()), ('A', 'B'));
    assert_eq!(G::parse_s("aa").unwrap_err().span().range(), 1..2);
    assert!(G::parse_variable("X007_Y").is_ok() && G::parse_variable("X").is_ok());
    assert!(G::parse_variable("007X").is_err() && G::parse_variable("X0_").is_err());
}

#[test]
fn else_goes_to_the_nearest_if() {
    sdt::translator! {
        grammar G;
        skip r" +";
        #[greedy("else")]
        pub S -> String
            = "if" S1 { format!("[{}]", S1.val) }
            | "if" S1 "else" S2 { format!("[{} | {}]", S1.val, S2.val) }
            | "x" { "x".to_owned() };
    }
    assert_eq!(G::parse_s("if if x else x").unwrap(), "[[x | x]]");
}

#[test]
fn a_guard_asks_the_symbol_table() {
    sdt::translator! {
        grammar G(types: &mut Vec<String>);
        skip r" +";
        token id = r"[a-z]+";
        pub Unit -> Vec<&'static str> = (Stmt ";")* { Stmt.val };
        Stmt -> &'static str
            = "typedef" id { types.push(id.text.to_owned()); "typedef" }
            | if { types.iter().any(|name| name == next.text) } id "*" id { "pointer" }
            | id "*" id { "product" };
    }
    let kinds = G::parse_unit("a * b; typedef a; a * b; b * a;", &mut Vec::new()).unwrap();
    assert_eq!(kinds, ["product", "typedef", "pointer", "product"]);
}

#[test]
fn backtracking_runs_no_action_twice() {
    sdt::translator! {
        grammar G(log: &mut String);
        #[backtrack]
        pub A = "x" B | "x" C;
        B = "x" { log.push('b') } B1 | "y";
        C = "x" { log.push('c') } C1 | "z";
    }
    let mut log = String::new();
    G::parse_a("xxxxxxz", &mut log).unwrap();
    assert_eq!(log, "ccccc");
}

#[test]
fn nested_trials_are_not_exponential() {
    sdt::translator! {
        grammar G;
        #[backtrack]
        pub S -> u32 = P "a" { P.val } | Q "b" { Q.val } | "." { 0 };
        P -> u32 = "(" S ")" { S.val };
        Q -> u32 = "(" S ")" { S.val + 1 };
    }
    let input = format!("{}.{}", "(".repeat(300), ")b".repeat(300));
    assert_eq!(G::parse_s(&input).unwrap(), 300);
}

#[test]
fn the_limit_of_lookahead_can_be_raised() {
    sdt::translator! {
        grammar G;
        #![lookahead = 5]
        pub S -> char = A "x" { 'A' } | B "y" { 'B' } | C { 'C' };
        A = "a" "a" "a" "a";
        B = "a" "a" "a" "a";
        C = "a" "a";
    }
    assert_eq!(["aaaax", "aaaay", "aa"].map(|input| G::parse_s(input).unwrap()), ['A', 'B', 'C']);
    assert_eq!(fault(G::parse_s("aaaaa")), r#"syntax 4..5: "x" "y""#);
    assert_eq!(fault(G::parse_s("aax")), r#"syntax 2..3: "a" end of input"#);
}

#[test]
fn lookahead_decides_whether_a_loop_goes_on() {
    sdt::translator! {
        grammar G;
        token id = r"[a-z]";
        pub Rules -> Vec<&str> = Rule* { Rule.text };
        Rule = id "=" id*;
        pub Arguments -> usize = id ++ "," ("," "...")? { id.text.len() };
        pub Path -> &str = Left "." "*" { Left.text };
        Left = Left "." id | id;
    }
    assert_eq!(G::parse_rules("a=bcd=e=f").unwrap(), ["a=bc", "d=", "e=f"]);
    assert_eq!(G::parse_arguments("a,b,...").unwrap(), 2);
    assert_eq!(G::parse_path("a.b.*").unwrap(), "a.b");
    assert_eq!(fault(G::parse_path("a.b.,")), r#"syntax 4..5: "*" id"#);
}

#[test]
fn common_tokens_do_not_count_as_lookahead() {
    sdt::translator! {
        grammar G(log: &mut String);
        #![lookahead = 2]
        pub S = { log.push('1') } "k" "k" "k" A "x" | { log.push('2') } "k" "k" "k" B "y";
        A = "a";
        B = "a";
    }
    assert_eq!(logged(|log| G::parse_s("kkkay", log)), "2");
}

#[test]
fn greedy_settles_options_loops_and_empty_alternatives() {
    sdt::translator! {
        grammar G;
        #[greedy("e")]
        pub If -> String = "i" If1 ("e" If2)? { format!("[{}{}]", If1.val, If2.val.unwrap_or_default()) } | "x" { "x".into() };
        pub Runs -> Vec<&str> = Run* { Run.text };
        #[greedy("a")]
        Run = "a"+ | "b";
        pub Split -> &str = Tail "a"? { Tail.text };
        #[greedy("a")]
        Tail = () | "a";
    }
    assert_eq!(G::parse_if("iiixexex").unwrap(), "[[[xx]x]]");
    assert_eq!(G::parse_runs("aaba").unwrap(), ["aa", "b", "a"]);
    assert_eq!(G::parse_split("a").unwrap(), "a");
}

#[test]
fn greedy_comes_before_more_lookahead() {
    sdt::translator! {
        #[expect(deprecated, reason = "the caller's comma can never match")]
        grammar G;
        pub S = List "," "end";
        #[greedy(",")]
        List = "x" ++ ",";
    }
    assert_eq!(fault(G::parse_s("x,end")), r#"syntax 2..5: "x""#);
}

#[test]
fn guards_that_fit_the_token_are_tried_first_and_in_order() {
    sdt::translator! {
        grammar G(limit: usize);
        skip r" +";
        token id = r"[a-z]+";
        pub S(strict: bool) -> u8
            = id { 0 }
            | if { unreachable_unless(next.text == "!") } "!" { 1 }
            | if { S.strict } id { 2 }
            | if { next.span.start > limit } id { 3 };
    }
    fn unreachable_unless(fits: bool) -> bool {
        assert!(fits, "a guard ran on a token that its alternative cannot start with");
        true
    }
    assert_eq!(G::parse_s("a", 1, false).unwrap(), 0);
    assert_eq!(G::parse_s("!", 1, false).unwrap(), 1);
    assert_eq!(G::parse_s("  a", 1, true).unwrap(), 2);
    assert_eq!(G::parse_s("  a", 1, false).unwrap(), 3);
}

#[test]
fn a_group_is_left_out_when_no_guard_holds() {
    sdt::translator! {
        grammar G;
        skip r" +";
        token id = r"[a-z]+";
        pub S -> (public: bool, short: Vec<&str>, rest: Vec<&str>)
            = (if { next.text == "pub" } id1)? (if { next.text.len() == 1 } id2)* id3*
              { S.public = id1.text.is_some(); S.short = id2.text; S.rest = id3.text };
    }
    assert_eq!(G::parse_s("pub a b cc d").unwrap(), (true, vec!["a", "b"], vec!["cc", "d"]));
    assert_eq!(G::parse_s("cc pub").unwrap(), (false, vec![], vec!["cc", "pub"]));
}

#[test]
fn guards_count_with_inherited_attributes() {
    sdt::translator! {
        grammar G;
        token d -> u32 = r"[0-9]" { d.text.parse()? };
        pub S -> Vec<&str> = (d { Take.n = d.val } Take)* { Take.text };
        Take(n: u32) = if { Take.n > 0 } d { Take1.n = Take.n - 1 } Take1 | if { Take.n == 0 } ();
        pub Loop(n: u32) -> &str = (if { Loop.n > 0 } d { Loop.n -= 1 })* rest:(d*) { rest.text };
    }
    assert_eq!(G::parse_s("2780199").unwrap_err().span().range(), 7..7);
    assert_eq!(G::parse_s("278019").unwrap(), ["78", "", "9"]);
    assert_eq!(G::parse_loop("12345", 2).unwrap(), "345");
}

#[test]
fn a_guard_reads_what_earlier_actions_left_and_moves_nothing() {
    sdt::translator! {
        grammar G(log: &mut String);
        propagate word;
        token id = r"[a-z]" { log.push_str(id.text) };
        pub S(word: String) = X*;
        X(word: String) = if { log.ends_with(&X.word) && next.text != "z" } id { *log += &X.word.to_uppercase() } | id;
    }
    assert_eq!(logged(|log| G::parse_s("abcabz", log, "ab".into())), "abcABabz");
}

#[test]
fn it_is_a_syntax_error_when_no_guard_holds() {
    sdt::translator! {
        grammar G;
        token id = r"[a-z]+";
        pub S = "(" (if { next.text == "yes" } id) ")";
    }
    G::parse_s("(yes)").unwrap();
    assert!(fault(G::parse_s("(no)")).starts_with("syntax 1..3"));
}

#[test]
fn a_trial_must_be_followed_by_a_token_that_may_follow() {
    sdt::translator! {
        grammar G;
        pub S -> u8 = T ";" { T.val };
        #[backtrack]
        T -> u8 = A { 1 } | B "=" A { 2 } | B { 3 };
        A = "(" A ")" | "x";
        B = "(" B ")" | "x" | "y";
    }
    assert_eq!(["((x));", "((x))=x;", "(((y)));"].map(|input| G::parse_s(input).unwrap()), [1, 2, 3]);
    assert_eq!(fault(G::parse_s("(((x)))=((;")), r#"syntax 10..11: "(" "x""#);
    assert_eq!(fault(G::parse_s("(((;")), r#"syntax 3..4: "(" "x" "y""#);
    assert_eq!(fault(G::parse_s("(((x)))#")), r#"lexical 7..8: ";" "=""#);
}

#[test]
fn a_trial_runs_no_equation_and_no_tokens_action() {
    sdt::translator! {
        grammar G(log: &mut String);
        token d = r"[0-9]" { log.push_str(d.text) };
        #[backtrack]
        pub S = ({ L1.c = 'a' } L1 "a" | { log.push('>'); L2.c = 'b' } L2 "b")* { log.push('.') };
        L(c: char) = { L1.c = L.c } L1 d { log.push(L.c) } | d;
    }
    assert_eq!(logged(|log| G::parse_s("1234b5678a", log)), ">12b3b4b56a7a8a.");
}

#[test]
fn backtracking_decides_whether_a_loop_goes_on() {
    sdt::translator! {
        grammar G;
        #[backtrack]
        pub Block -> (statements: Vec<&str>, last: &str) = (E1 ";")* E2 { Block.statements = E1.text; Block.last = E2.text };
        E = "(" Block ")" | "x";
    }
    assert_eq!(G::parse_block("((x));x;((x;x))").unwrap(), (vec!["((x))", "x"], "((x;x))"));
    assert_eq!(G::parse_block(&nested("(", "x", ")", 200)).unwrap().0.len(), 0);
    assert_eq!(G::parse_block(&nested("(", ";", ")", 200)).unwrap_err().span().range(), 200..201);
}

#[test]
fn a_guard_may_stand_on_the_tail_of_left_recursion_and_in_a_separated_list() {
    sdt::translator! {
        grammar G(limit: usize);
        pub S -> (left: &str, rest: &str) = L rest:("x"*) { S.left = L.text; S.rest = rest.text };
        L = if { next.span.start < limit } L "x" | "y";
        pub List -> Vec<u8> = n:(if { next.span.start < limit } "x" { 1 } | "x" { 2 }) ** ","? { n.val };
    }
    assert_eq!(G::parse_s("yxxx", 3).unwrap(), ("yxx", "x"));
    assert_eq!(G::parse_list("x,x,x,", 3).unwrap(), [1, 1, 2]);
}

#[test]
fn a_trial_obeys_precedence_and_greedy() {
    sdt::translator! {
        grammar G;
        precedence E { none "<"; }
        #[backtrack]
        pub S -> u8 = E ";" { 1 } | Chain ";" { 2 } | Takes "b" { 3 } | Leaves "b" { 4 };
        E = E "<" E | "x";
        Chain = "x" ++ "<";
        #[greedy("b")]
        Takes = "a"+ "b"?;
        Leaves = "a"+;
    }
    assert_eq!(["x<x;", "x<x<x;", "aaabb", "aaab"].map(|input| G::parse_s(input).unwrap()), [1, 2, 3, 4]);
}

#[test]
fn a_failed_guard_leaves_something_expected() {
    sdt::translator! {
        grammar G;
        token id = r"[a-z]+";
        pub Only = if { next.text == "t" } id;
        pub Other = if { next.text == "t" } id | "1";
    }
    assert_eq!(fault(G::parse_only("u")), "syntax 0..1: id");
    assert_eq!(fault(G::parse_other("u")), r#"syntax 0..1: "1""#);
}

#[test]
fn the_memo_of_a_loop_gives_what_the_loop_would() {
    sdt::translator! {
        grammar G;
        pub P -> Vec<usize> = Item* { Item.val };
        #[backtrack] Item -> usize = Pairs "b" { Pairs.text.len() } | "a" { 0 };
        Pairs = ("a" "a")+;
    }
    // A trial fails on an odd run and then succeeds one token on, over the same stretches.
    let input = format!("{}b{}", "a".repeat(301), "a".repeat(300));
    assert_eq!(G::parse_p(&input).unwrap(), [vec![0, 300], vec![0; 300]].concat());
}
