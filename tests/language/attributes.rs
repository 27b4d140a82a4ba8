//! Reading, defining and updating attributes in inline actions.

use crate::{Unique, fault};

#[test]
fn spans_leave_out_skipped_text() {
    sdt::translator! {
        grammar G;
        skip r" +";
        pub S -> (pair: sdt::Span, tail: sdt::Span, all: &str)
            = "[" P Q "]" { S.pair = P.span; S.tail = Q.span; S.all = S.text };
        P = "k" "v"?;
        Q = "q"*;
    }
    let (pair, tail, all) = G::parse_s(" [ k  ] ").unwrap();
    assert_eq!((pair.range(), tail.range(), all), (3..4, 4..4, "[ k  ]"));
}

#[test]
fn an_inherited_attribute_may_borrow_a_local() {
    struct Scope<'a> {
        name: &'a str,
        value: i32,
        outer: Option<&'a Scope<'a>>,
    }
    fn find(scope: Option<&Scope<'_>>, name: &str) -> Option<i32> {
        scope.and_then(|s| if s.name == name { Some(s.value) } else { find(s.outer, name) })
    }
    sdt::translator! {
        grammar G;
        skip r" +";
        token id = r"[a-z]+";
        token num -> i32 = r"[0-9]+" { num.text.parse()? };
        propagate env;
        pub E(env: Option<&Scope<'_>>) -> i32
            = "let" id "=" E1 "in"
              { let scope = Scope { name: id.text, value: E1.val, outer: E.env }; E2.env = Some(&scope) }
              E2 { E2.val }
            | Sum;
        Sum(env: Option<&Scope<'_>>) -> i32 = Sum1 "+" Atom { Sum1.val + Atom.val } | Atom;
        Atom(env: Option<&Scope<'_>>) -> i32
            = num
            | id { match find(Atom.env, id.text) { Some(value) => value, None => fail!(id.span, "undefined") } };
    }
    assert_eq!(G::parse_e("let a = 1 in let b = a + 1 in let a = 10 in a + b", None).unwrap(), 12);
    assert_eq!(G::parse_e("let a = 1 in b", None).unwrap_err().span().range(), 13..14);
}

#[test]
fn the_heads_text_grows_and_empty_matches_sit_after_the_last_token() {
    sdt::translator! {
        grammar G(seen: &mut Vec<std::ops::Range<usize>>);
        skip r" +";
        pub S = E1 "a" T { seen.extend([E1.span, T.span, S.span].map(sdt::Span::range)) };
        T = { seen.push(T.span.into()) } E1 { seen.push(T.span.into()) } "b" { seen.push(T.span.into()) } "c" E2;
        E = ();
    }
    let mut seen = Vec::new();
    G::parse_s(" a  b c ", &mut seen).unwrap();
    assert_eq!(seen, [2..2, 2..2, 4..5, 0..0, 4..7, 1..7]);
}

#[test]
fn a_declared_text_or_span_hides_the_built_in_one() {
    sdt::translator! {
        grammar G;
        token word -> (span: usize) = r"[a-z]+" { word.text.len() };
        pub S -> (text: String) = { W.span = '!' } W { W.text };
        W(span: char) -> (text: String) = word { format!("{}{}", word.span, W.span) };
    }
    assert_eq!(G::parse_s("abc").unwrap(), "3!");
}

#[test]
fn attributes_may_be_keywords_and_stand_in_macros_and_closures() {
    sdt::translator! {
        grammar G;
        pub S -> String = { B.true = 1; B.self = 2; B.in = 3 } B {
            let add = |n: u8| n + B.fn.0 + B.fn.1.0;
            assert!(matches!(B.crate, Some(3)));
            format!("{} {:?}", add(1), vec![B.crate; B.match])
        };
        B(true: u8, self: u8, in: u8) -> (fn: (u8, (u8,)), crate: Option<u8>, match: usize)
            = "b" { B.fn = (B.true, (B.self,)); (B.crate, B.match) = (Some(B.in), 2) };
    }
    assert_eq!(G::parse_s("b").unwrap(), "4 [Some(3), Some(3)]");
}

#[test]
fn a_let_reaches_later_actions_and_groups() {
    sdt::translator! {
        grammar G;
        pub S -> u32
            = { let mut total = 1; let step = 2; }
              ("a" { let step = step * 10; } ("b" { total += step })* | "c" { total += step })*
              { total + step };
    }
    assert_eq!(G::parse_s("abbca").unwrap(), 45);
}

#[test]
fn a_name_means_the_nearest_occurrence() {
    sdt::translator! {
        grammar G;
        token d = r"[0-9]";
        pub S -> String = d { S.val = d.text.into() } ("+" d { S.val += d.text } | "-" { S.val += d.text })* { S.val += d.text };
    }
    assert_eq!(G::parse_s("1+2-+3").unwrap(), "12131");
}

#[test]
fn a_defined_attribute_may_be_updated() {
    sdt::translator! {
        grammar G;
        pub S(base: u32) -> u32
            = { S.base += 1; S.val = S.base; X.n = S.val; X.n *= 2 } X { X.val += 1; S.val = S.val * 100 + X.val }
              ("!" { S.val = 0 })?
              { if S.val == 0 { S.val = 7 } for _ in 0..2 { S.val = S.val.pow(1) + 1 } };
        X(n: u32) -> u32 = "x" { X.n };
    }
    assert_eq!((G::parse_s("x", 1).unwrap(), G::parse_s("x!", 1).unwrap()), (207, 9));
}

#[test]
fn each_branch_of_a_group_may_define_an_attribute() {
    sdt::translator! {
        grammar G;
        pub S -> (sign: char, n: u8)
            = ("+" { S.sign = '+'; X.n = 1 } | "-" { X.n = 2; S.sign = '-' } | "?" { return Err("unsure".into()) })
              X { S.n = X.val };
        X(n: u8) -> u8 = "x" { X.n } | "y" { fail!(X.span, "why"); };
    }
    assert_eq!((G::parse_s("+x").unwrap(), G::parse_s("-x").unwrap()), (('+', 1), ('-', 2)));
    assert_eq!(fault(G::parse_s("?x")), "action 0..1: unsure");
    assert_eq!(fault(G::parse_s("+y")), "action 1..2: why");
}

#[test]
fn an_inherited_attribute_may_be_defined_long_before_its_symbol() {
    sdt::translator! {
        grammar G;
        pub S -> Option<u32> = { X.a = Unique(1); X.b = X.a.0 + 1 } "s"* ("," X)? { X.val };
        X(a: Unique, b: u32) -> u32 = "x" { X.a.0 * 10 + X.b };
    }
    assert_eq!((G::parse_s("ss,x").unwrap(), G::parse_s("").unwrap()), (Some(12), None));
}

#[test]
fn the_last_action_may_stand_before_the_last_symbol() {
    sdt::translator! {
        grammar G;
        token d -> u8 = r"[0-9]" { d.text.parse()? };
        pub S -> u8 = "(" d { d.val + 1 } ")";
    }
    assert_eq!(G::parse_s("(1)").unwrap(), 2);
}

#[test]
fn an_action_is_any_run_of_rust_statements() {
    sdt::translator! {
        grammar G;
        token d -> u8 = r"[0-9]" { d.text.parse()? };
        pub S -> (a: u8, b: u8) = d {
            use std::cmp::max;
            fn twice(n: u8) -> u8 { return_early(n) * 2 }
            struct Pair { left: u8 }
            let Some(less) = d.val.checked_sub(1) else { fail!(d.span, "zero") };
            let mut n = 0;
            loop { n += 1; if n == 3 { break } }
            match n { 3 => n += 1, 4 => n = 0, _ => {} }
            S.a = if n > less { max::<u8>(n, 1) } else { 0 };
            'search: for i in 0.. { if i < 2 { continue 'search } n = i; break }
            S.b = Pair { left: twice(n) }.left
        };
        pub T -> u8 = d { if d.val > 5 { 1 } else { 2 } } | "m" d { match d.val { 0 => 3, _ => 4 } } | "b" { { let five = 5; five * five } };
    }
    fn return_early(n: u8) -> u8 {
        n
    }
    assert_eq!(G::parse_s("2").unwrap(), (4, 4));
    assert_eq!(["9", "m0", "b"].map(|input| G::parse_t(input).unwrap()), [1, 3, 25]);
}

#[test]
fn an_update_may_follow_what_needs_no_semicolon() {
    sdt::translator! {
        grammar G;
        pub S -> u8 = "s" {
            S.val = 0;
            const fn one() -> u8 { 1 } S.val = S.val * 2 + one();
            std::assert! { S.val == 1 } S.val = S.val * 2 + one();
            if S.val == 3 { S.val = 7 } S.val = S.val * 2 + one();
            let mut double = || S.val = S.val * 2 + one();
            double();
        };
    }
    assert_eq!(G::parse_s("s").unwrap(), 31);
}

#[test]
fn an_equation_coerces_to_the_declared_type() {
    use std::fmt::Display;
    sdt::translator! {
        grammar G;
        pub S -> Box<dyn Display> = { let owned = String::from("ab"); X.name = &owned; X.list = &[1, 2] } X { Box::new(X.val) };
        X(name: &str, list: &[usize]) -> usize = "x" { X.name.len() + X.list.len() };
    }
    assert_eq!(G::parse_s("x").unwrap().to_string(), "4");
}
