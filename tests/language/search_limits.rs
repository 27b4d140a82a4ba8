//! What a search gets through within its limit, and what happens there.

use sdt::ErrorKind;

use crate::{describe, fault, nested, on_a_small_stack};

#[test]
fn deep_and_long_inputs_stay_within_the_limit() {
    sdt::translator! {
        grammar G;
        #![search]
        pub Assign -> usize = Sum | Atom "=" Assign1 { Atom.val + Assign1.val };
        Sum -> usize = { Sum.val = 0 } Atom { Sum.val += Atom.val } ("+" Sum1 { Sum.val += Sum1.val })*;
        Atom -> usize = "n" { 1 } | "(" Assign ")" { Assign.val };
    }
    let nested = format!("{}n{}", "(".repeat(900), ")=n".repeat(900));
    assert_eq!(G::parse_assign(&vec![nested; 30].join("=")).unwrap(), 30 * 901);
    assert_eq!(G::parse_assign(&format!("(n{})=n", "+n".repeat(50_000))).unwrap(), 50_002);
}

#[test]
fn hopeless_ambiguity_ends() {
    sdt::translator! {
        grammar G;
        #![search]
        pub S = A "!" | B "?";
        A = "a" A A A | "a" A | "a";
        B = "a" B B B | "a" B | "a";
    }
    assert!(G::parse_s("aaaaaaaa?").is_ok());
    if let Err(error) = G::parse_s(&format!("{}?", "a".repeat(20_000))) {
        assert!(matches!(error.kind(), ErrorKind::TooAmbiguous | ErrorKind::TooDeep), "{error}");
    }
}

#[test]
fn at_the_limit_the_first_way_is_taken() {
    sdt::translator! {
        grammar G;
        #![search]
        pub S -> usize = Item* { Item.text.len() };
        Item = "a" Word+ | Word;
        Word = "a" | "b";
    }
    assert_eq!(G::parse_s(&"ab".repeat(20_000)).unwrap(), 1);
}

#[test]
fn so_do_dangling_elses_and_chains_of_one_operator() {
    sdt::translator! {
        grammar G;
        #![search]
        pub S -> usize = Inner "!" { 1 } | Outer "?" { 2 } | Group "=" { 3 } | Sum { 4 };
        Inner = "i" Inner1 ("e" Inner2)? | "x";
        Outer = "i" Outer1 | "i" Outer1 "e" Outer2 | "x";
        Sum = Sum1 "+" Sum2 | "n" | Group;
        Group = "(" Sum ")";
    }
    let ifs = |levels, elses| "i".repeat(levels) + "x" + &"ex".repeat(elses);
    assert_eq!(G::parse_s(&(ifs(900, 450) + "!")).unwrap(), 1);
    assert_eq!(G::parse_s(&(ifs(400, 200) + "?")).unwrap(), 2);
    assert_eq!(G::parse_s(&("ixe".repeat(20_000) + "x?")).unwrap(), 2);
    assert_eq!(G::parse_s(&format!("(n{})=", "+n".repeat(20_000))).unwrap(), 3);
    assert_eq!(G::parse_s(&format!("(n{})+n", "+n".repeat(20_000))).unwrap(), 4);
}

#[test]
fn so_does_a_repetition_that_each_item_follows_to_the_end() {
    sdt::translator! {
        grammar G;
        #![search]
        pub S -> usize = Item* { Item.text.len() };
        Item = "a"+ "b" | "a";
        pub Inline -> usize = item:("a"+ "b" | "a")* { item.text.len() };
    }
    assert_eq!(G::parse_inline(&"a".repeat(10_000)).unwrap(), 10_000);
    assert_eq!(G::parse_s(&"a".repeat(10_000)).unwrap(), 10_000);
    assert_eq!(G::parse_s(&("a".repeat(10_000) + "b")).unwrap(), 1);
}

#[test]
fn an_input_that_fails_after_the_limit_is_too_ambiguous_for_good() {
    sdt::translator! {
        grammar G;
        #![search]
        pub S = "<" T | error;
        T = Item* "!" | Other* "?";
        Item = "a" Word+ | Word;
        Other = "a" Word+ | Word;
        Word = "a" | "b";
    }
    assert!(G::parse_s("<abababab?").is_ok());
    let input = format!("<{}?", "ab".repeat(700));
    assert!(fault(G::parse_s(&input)).starts_with("too ambiguous"));
    let recovered = G::recover_s(&input);
    assert!(recovered.value.is_none() && describe(&recovered.errors[0]).starts_with("too ambiguous"));
}

#[test]
fn it_needs_no_stack_to_look_through_any_nesting() {
    sdt::translator! {
        grammar G;
        #![search]
        pub S = A "x" | B "y";
        A = "(" A1? ")";
        B = "(" B1? ")";
    }
    on_a_small_stack(|| {
        assert!(G::parse_s(&(nested("(", "", ")", 1_000) + "y")).is_ok());
        assert_eq!(fault(G::parse_s(&(nested("(", "", ")", 50_000) + "y"))), "too deep");
    });
}

#[test]
fn a_list_that_prefers_to_stop_is_settled_where_the_next_one_starts() {
    sdt::translator! {
        grammar G;
        #![search]
        pub P -> Vec<&str> = Statement* { Statement.val };
        Statement -> &str = Block | "x" { "x" };
        Block -> &str = "<" Skipped ">" { Skipped.text };
        Skipped = () | ("<" | ">" | "x" | "y") Skipped;
    }
    // Each `>` could also be skipped, and must be if a `y` follows.
    let input = "<xy>x<>y>".repeat(5_000);
    assert_eq!(G::parse_p(&input).unwrap(), ["xy", "x", ">y"].repeat(5_000));
    assert!(matches!(G::parse_p(&(input + "y")).unwrap_err().kind(), sdt::ErrorKind::Syntax));
}
