//! A copy moves when it can, and reborrows or clones when it must.

use crate::Unique;

#[test]
fn propagate_reborrows_and_clones() {
    sdt::translator! {
        grammar G;
        skip r" +";
        token id = r"[a-z]+";
        propagate path, out;
        pub Items(path: String, out: &mut Vec<String>) = Item*;
        Item(path: String, out: &mut Vec<String>)
            = id ";" { Item.out.push(format!("{}/{}", Item.path, id.text)) }
            | id "{" { Items.path = format!("{}/{}", Item.path, id.text) } Items "}";
    }
    let mut out = Vec::new();
    G::parse_items("a; b { c; d { e; } f; } g;", String::new(), &mut out).unwrap();
    assert_eq!(out, ["/a", "/b/c", "/b/d/e", "/b/f", "/g"]);
}

#[test]
fn left_recursion_keeps_a_copy_for_each_level() {
    sdt::translator! {
        grammar G;
        propagate s;
        pub L(s: String) -> Vec<String>
            = L1 "x" { L.s.push('x'); L1.val.push(L.s); L1.val }
            | "y" { L.s.push('y'); vec![L.s] };
    }
    assert_eq!(G::parse_l("yxx", ">".into()).unwrap(), [">y", ">x", ">x"]);
}

#[test]
fn a_last_copy_moves() {
    sdt::translator! {
        grammar G;
        propagate u;
        pub S(u: Unique) -> Unique = "a" A { A.val } | "b" { A.u = S.u } A { S.val = A.val } | "(" S1 ")" { S1.val } | B;
        A(u: Unique) -> Unique = ("x" { A.u.0 += 1 })* { A.u };
        B(u: Unique) -> Unique = "c" A where { B.val = A.val; A.u = B.u };
    }
    for input in ["ax", "bx", "cx", "((ax))"] {
        assert_eq!(G::parse_s(input, Unique(1)).unwrap(), Unique(2));
    }
}

#[test]
fn a_value_threaded_through_a_loop_moves() {
    sdt::translator! {
        grammar G;
        pub S -> Unique = { S.val = Unique(0) } ({ X.before = S.val } X { S.val = X.after })*;
        X(before: Unique) -> (after: Unique) = "x" { Unique(X.before.0 + 1) };
    }
    assert_eq!(G::parse_s("xxx").unwrap(), Unique(3));
}

#[test]
fn a_copy_in_each_branch_moves() {
    sdt::translator! {
        grammar G;
        propagate u;
        pub S(u: Unique) -> u32 = ("a" X1 { S.val = X1.val } | "b" X2 { S.val = X2.val * 10 } | { S.val = S.u.0 * 100 });
        X(u: Unique) -> u32 = "x" { X.u.0 };
    }
    assert_eq!(["ax", "bx", ""].map(|input| G::parse_s(input, Unique(1)).unwrap()), [1, 10, 100]);
}

#[test]
fn left_recursion_moves_its_results() {
    sdt::translator! {
        grammar G;
        propagate seed;
        pub L(seed: Unique) -> Unique = L1 "x" { L.val = L1.val; L.val.0 += 1 } | "y" { L.seed };
    }
    assert_eq!(G::parse_l("yxx", Unique(1)).unwrap(), Unique(3));
}

#[test]
fn a_value_that_is_read_again_is_cloned() {
    sdt::translator! {
        grammar G;
        pub Twice -> (a: String, b: String) = { X.s = String::new() } X { Twice.a = X.val; Twice.b = X.val };
        pub After -> String = { X.s = ">".into() } X { X.s + &X.val };
        pub Repeated -> Vec<String> = { X.s = ">".into() } X* { X.val };
        pub Head -> String = { Head.val = ">".into(); X.s = Head.val } X;
        pub Collected -> (a: Vec<String>, b: usize) = { X.s = String::new() } X* { Collected.a = X.val; Collected.b = X.val.len() };
        X(s: String) -> String = "x" { X.s.push('x'); X.s };
    }
    assert_eq!(G::parse_twice("x").unwrap(), ("x".into(), "x".into()));
    assert_eq!(G::parse_after("x").unwrap(), ">>x");
    assert_eq!(G::parse_repeated("xx").unwrap(), [">x", ">x"]);
    assert_eq!(G::parse_head("x").unwrap(), ">");
    assert_eq!(G::parse_collected("x").unwrap(), (vec!["x".into()], 1));
}

#[test]
fn a_mutable_reference_is_reborrowed() {
    sdt::translator! {
        grammar G;
        propagate out;
        pub L(out: &mut String)
            = L1 "," X1 { X2.out = L.out } X2 { L.out.push('l') }
            | { X.out = L.out } X* { L.out.push('.') };
        pub After -> usize = { let mut text = String::new(); X.out = &mut text } X { X.out.len() };
        X(out: &mut String) = "x" { X.out.push('x') };
    }
    let mut out = String::new();
    G::parse_l("xx,xx,xx", &mut out).unwrap();
    assert_eq!(out, "xx.xxlxxl");
    assert_eq!(G::parse_after("x").unwrap(), 1);
}

#[test]
fn a_shared_reference_to_a_unique_value_is_copied() {
    sdt::translator! {
        grammar G;
        propagate u;
        pub S(u: &Unique) -> u32 = X1 X2* { X1.val + X2.val.iter().sum::<u32>() + S.u.0 };
        X(u: &Unique) -> u32 = "x" { X.u.0 };
    }
    assert_eq!(G::parse_s("xxx", &Unique(2)).unwrap(), 8);
}

#[test]
fn a_lone_symbol_copies_by_name_not_by_position() {
    sdt::translator! {
        grammar G;
        pub S(a: u8, b: u8, spare: u8) -> (x: u8, y: u8) = T | "s" { S.x = S.spare; S.y = 0 };
        T(b: u8, a: u8) -> (extra: u8, y: u8, x: u8) = "t" { T.x = T.a; T.y = T.b; T.extra = 9 };
    }
    assert_eq!(G::parse_s("t", 1, 2, 3).unwrap(), (1, 2));
}

#[test]
fn propagate_takes_the_heads_value_as_it_is_at_the_symbol() {
    sdt::translator! {
        grammar G;
        propagate n;
        pub S(n: u8) -> Vec<u8> = (X { S.n += 1 })* "," { last.n = 9 } last:X { X.val.push(last.val); X.val };
        X(n: u8) -> u8 = "x" { X.n };
    }
    assert_eq!(G::parse_s("xx,x", 1).unwrap(), [1, 2, 9]);
}

#[test]
fn right_recursion_may_swap_its_attributes() {
    sdt::translator! {
        grammar G;
        pub S(a: Unique, b: Unique) -> u32 = "x" { S1.a = S.b; S1.b = S.a } S1 { S1.val } | () { S.a.0 * 10 + S.b.0 };
    }
    assert_eq!(G::parse_s("xxx", Unique(1), Unique(2)).unwrap(), 21);
}

#[test]
fn a_copy_clones_for_a_reader_in_a_macro_a_guard_or_the_caller() {
    sdt::translator! {
        grammar G;
        propagate s;
        pub Format(s: String) -> String = X { format!("{}{}", X.val, Format.s) };
        pub Guard(s: String) -> Vec<String> = (if { !Guard.s.is_empty() } X)* { X.val };
        pub Tuple -> (a: String, b: String) = { X.s = ">".into() } X { Tuple.a = X.val; Tuple.b = Tuple.a };
        X(s: String) -> String = "x" { X.s + "x" };
    }
    assert_eq!(G::parse_format("x", ">".into()).unwrap(), ">x>");
    assert_eq!(G::parse_guard("xx", ">".into()).unwrap(), [">x", ">x"]);
    assert_eq!(G::parse_tuple("x").unwrap(), (">x".into(), ">x".into()));
}

#[test]
fn a_unique_value_moves_through_shared_prefixes_and_operators() {
    sdt::translator! {
        grammar G;
        propagate u;
        precedence E { left "+"; prefix "-"; }
        pub S(u: Unique) -> Unique = E "a" { E.val } | E "b" { Unique(E.val.0 * 10) } | E;
        E(u: Unique) -> Unique = E1 "+" { E2.u = E1.val } E2 { E2.val } | "-" E1 { E1.val } | "x" { Unique(E.u.0 + 1) };
    }
    assert_eq!(["xa", "x+-xb", "x+x"].map(|input| G::parse_s(input, Unique(0)).unwrap().0), [1, 20, 2]);
}
