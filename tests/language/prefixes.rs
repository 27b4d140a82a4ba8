//! Shared prefixes and left recursion, which must not show.

use crate::{Unique, fault, logged};

#[test]
fn no_action_runs_for_an_alternative_that_is_not_taken() {
    sdt::translator! {
        grammar G(log: &mut String);
        pub S
            = { log.push('1') } "a" "a" "a" "a" { log.push('2') } "x"
            | { log.push('3') } "a" "a" "a" "a" { log.push('4') } "y"
            | "b" A { log.push('5') } "x"
            | "b" A { log.push('6') } "y";
        A = "a" { log.push('A') } A1 | ();
    }
    for (input, expected) in [("aaaax", "12"), ("aaaay", "34"), ("baax", "AA5"), ("bay", "A6")] {
        let mut log = String::new();
        G::parse_s(input, &mut log).unwrap();
        assert_eq!(log, expected);
    }
}

#[test]
fn each_alternative_reads_a_shared_prefix_in_its_own_way() {
    sdt::translator! {
        grammar G;
        skip r" +";
        token d -> u8 = r"[0-9]" { d.text.parse()? };
        pub S -> String
            = P1 d* "a" { format!("{:?}", d.val) }
            | first:P all:d* "b" { format!("{:?} {:?}", first.text, all.text) }
            | P d* "c" { format!("{:?} {:?}", P.val, S.text) }
            | P d* { format!("{:?}", P.span.range()) };
        P -> Unique = "(" P1 ")" { Unique(P1.val.0 + 1) } | "p" { Unique(0) };
    }
    assert_eq!(G::parse_s(" ( p ) 1 2 a").unwrap(), "[1, 2]");
    assert_eq!(G::parse_s(" ( p ) 1 2 b").unwrap(), r#""( p )" ["1", "2"]"#);
    assert_eq!(G::parse_s(" ( p ) 1 2 c").unwrap(), r#"Unique(1) "( p ) 1 2 c""#);
    assert_eq!(G::parse_s(" ( p ) 1 2 ").unwrap(), "1..6");
    assert_eq!(fault(G::parse_s("p 1 p")), r#"syntax 4..5: "a" "b" "c" d end of input"#);
}

#[test]
fn a_shared_action_runs_once_and_its_lets_reach_every_alternative() {
    sdt::translator! {
        grammar G(log: &mut String);
        pub S
            = { log.push('1'); let c = 'c'; X1.n = 2 } X1 { log.push(X1.val) } Y "a" { log.push(c) }
            | { log.push('1'); let c = 'c'; x.n = 2 } x:X { log.push(x.val) } Y "b" { log.push(c.to_ascii_uppercase()) };
        X(n: u8) -> char = "(" X1 ")" where { X1.n = X.n + 1; X.val = X1.val } | "x" { char::from(b'0' + X.n) };
        Y = "y"* { log.push('y') };
    }
    assert_eq!(logged(|log| G::parse_s("(x)yya", log)), "13yc");
    assert_eq!(logged(|log| G::parse_s("xb", log)), "12yC");
}

#[test]
fn a_copy_before_a_shared_prefix_serves_the_alternative_that_reads_again() {
    sdt::translator! {
        grammar G;
        propagate s;
        pub S(s: String) -> String = X "a" { X.val } | X "b" { X.val + &S.s } | X "c" { X.val + &X.s + "c" };
        X(s: String) -> String = "x"+ { X.s + "x" };
    }
    assert_eq!(["xa", "xxb", "xc"].map(|input| G::parse_s(input, ">".into()).unwrap()), [">x", ">x>", ">x>c"]);
}

#[test]
fn actions_between_common_tokens_see_the_text_so_far() {
    sdt::translator! {
        grammar G(log: &mut String);
        #![lookahead = 1]
        skip r" +";
        token d = r"[0-9]" { log.push_str(d.text) };
        pub S
            = { log.push('<') } d1 { *log += &format!("[{}]", S.text) } d2 "a"
            | d1 d2 { log.push('|') } d3 { *log += &format!("[{}]", S.text) } "b"
            | d1 { log.push('-') } d2 d3 "c";
    }
    assert_eq!(logged(|log| G::parse_s(" 1 2 a", log)), "<1[1]2");
    assert_eq!(logged(|log| G::parse_s(" 1 2 3 b", log)), "12|3[1 2 3]");
    assert_eq!(logged(|log| G::parse_s(" 1 2 3 c", log)), "1-23");
    assert_eq!(fault(G::parse_s("1 2 b", &mut String::new())), r#"syntax 4..5: "a" d"#);
    assert_eq!(fault(G::parse_s("1 2 3 ?", &mut String::new())), r#"lexical 6..7: "b" "c""#);
}

#[test]
fn the_alternatives_of_a_group_share_prefixes_and_collect_apart() {
    sdt::translator! {
        grammar G;
        pub S -> (a: Vec<&str>, b: Vec<&str>, kinds: Vec<u8>)
            = kind:(X1 "a" { 1 } | X2 "b" { 2 } | X3 "b" "!" { 3 })* { S.a = X1.text; S.b = X2.text; S.kinds = kind.val };
        X = "x"+;
    }
    assert_eq!(G::parse_s("xaxxbxxxaxb!").unwrap(), (vec!["x", "xxx"], vec!["xx"], vec![1, 2, 1, 3]));
}

#[test]
fn each_level_of_left_recursion_has_its_own_text() {
    sdt::translator! {
        grammar G;
        skip r" +";
        pub S -> Vec<String> = "[" L "]" { L.val };
        L -> Vec<String>
            = L1 { let before = L.text; } "x" { L1.val.push(format!("{before}/{}/{}", L1.text, L.text)); L1.val }
            | () { vec![format!("{:?}", L.span.range())] };
    }
    assert_eq!(G::parse_s("[  x x ]").unwrap(), ["1..1", "//x", "x/x/x x"]);
}

#[test]
fn the_tails_of_left_recursion_share_prefixes() {
    sdt::translator! {
        grammar G;
        pub L -> String
            = L1 "." X { format!("({}.{})", L1.val, X.text) }
            | left:L "." X "(" ")" { format!("({}.{}!)", left.val, X.text) }
            | L1 ("+" | "-")+ ";" { format!("[{}]", L1.val) }
            | X { X.text.into() };
        X = "x"+;
    }
    assert_eq!(G::parse_l("x.xx().x+-;").unwrap(), "[((x.xx!).x)]");
    assert_eq!(fault(G::parse_l("x.x)")), r#"syntax 3..4: "(" "+" "-" "." "x" end of input"#);
}

#[test]
fn expected_stays_exact_where_an_alternative_ends_after_common_tokens() {
    sdt::translator! {
        grammar G(log: &mut String);
        pub S = C "x" | "(" C ")";
        C = "a" "g" | { log.push('!') } "a";
    }
    assert_eq!(fault(G::parse_s("aa", &mut String::new())), r#"syntax 1..2: "g" "x""#);
    assert_eq!(fault(G::parse_s("(ax", &mut String::new())), r#"syntax 2..3: ")" "g""#);
}

#[test]
fn a_shared_group_fills_only_the_collector_of_the_alternative_that_is_taken() {
    sdt::translator! {
        grammar G;
        token n = r"[0-9]";
        pub Many -> (Vec<&str>, Vec<&str>) = (a:n* "a" | b:n* "b")* { (a.text, b.text) };
        pub One -> (Option<&str>, Option<&str>) = (a:n? "a" | b:n? "b") { (a.text, b.text) };
    }
    assert_eq!(G::parse_many("12a3b4a").unwrap(), (vec!["1", "2", "4"], vec!["3"]));
    assert_eq!(G::parse_one("1b").unwrap(), (None, Some("1")));
}
