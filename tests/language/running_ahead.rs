//! What runs ahead under `#![multi_pass]`, what goes with it, and what stays.

use std::cell::RefCell;

use crate::{fault, logged};

#[test]
fn only_what_is_needed_runs_ahead() {
    sdt::translator! {
        grammar G(log: &RefCell<String>);
        #![multi_pass]
        token n -> u32 = r"[0-9]" { log.borrow_mut().push_str(n.text); n.text.parse()? };
        pub S = A B where { A.size = B.size };
        A(size: u32) = "a" { log.borrow_mut().push('a') };
        B -> (size: u32, other: u32) = n1 n2 {
            B.other = { log.borrow_mut().push('o'); n1.val };
            B.size = { log.borrow_mut().push('s'); n2.val };
            log.borrow_mut().push('b');
        };
    }
    let log = RefCell::default();
    G::parse_s("a12", &log).unwrap();
    assert_eq!(log.into_inner(), "2sa1ob");
}

#[test]
fn a_rule_runs_ahead_only_for_the_callers_that_need_it() {
    sdt::translator! {
        grammar G(log: &RefCell<String>);
        #![multi_pass]
        pub S = "<" A B where { A.size = B.size } | ">" A B where { A.size = 0 };
        A(size: u32) = "a" { log.borrow_mut().push('a') };
        B -> (size: u32) = "b" { { log.borrow_mut().push('b'); 1 } };
    }
    let log = RefCell::default();
    G::parse_s("<ab", &log).unwrap();
    G::parse_s(">ab", &log).unwrap();
    assert_eq!(log.into_inner(), "baab");
}

#[test]
fn the_heads_result_is_read_with_all_its_updates() {
    sdt::translator! {
        grammar G(log: &mut String);
        #![multi_pass]
        token n -> u32 = r"[0-9]" { n.text.parse()? };
        pub S -> Vec<u32> = A n where { A.count = S.val.len(); S.val = vec![n.val]; S.val.push(7) };
        A(count: usize) = "a" { log.push_str(&A.count.to_string()) };
    }
    let mut log = String::new();
    assert_eq!(G::parse_s("a3", &mut log).unwrap(), [3, 7]);
    assert_eq!((log.as_str(), G::CLASS), ("2", sdt::Class::NonCircular));
}

#[test]
fn statements_at_one_place_wait_for_one_another() {
    sdt::translator! {
        grammar G(stack: &mut Vec<u32>);
        #![multi_pass]
        pub S -> u32 = X where { X.b = X.from_a + 1; X.a = stack.pop().ok_or("empty")?; S.val = X.from_b };
        X(a: u32, b: u32) -> (from_a: u32, from_b: u32) = "x" where { X.from_a = X.a * 2; X.from_b = X.b * 3 };
    }
    assert_eq!(G::parse_s("x", &mut vec![5]).unwrap(), 33);
}

#[test]
fn updates_of_each_form_go_along() {
    fn grow(list: &mut Vec<u32>) {
        list.push(4);
    }
    sdt::translator! {
        grammar G;
        #![multi_pass]
        token n -> u32 = r"[0-9]" { n.text.parse()? };
        pub S -> Vec<u32> = Echo B where { Echo.said = B.val; S.val = Echo.val };
        Echo(said: Vec<u32>) -> Vec<u32> = "e" { Echo.said };
        B -> Vec<u32> = n {
            let (mut list, mut pair) = (vec![0], (0, 0));
            list[0] += n.val;
            for more in [2, 3] {
                list.push(more);
            }
            grow(&mut list);
            (pair.0, pair.1) = (5, 6);
            match n.val {
                0 => {}
                _ => list.push(pair.0),
            }
            B.val = list;
            if n.val > 0 { B.val.push(pair.1) }
        };
    }
    assert_eq!(G::parse_s("e1").unwrap(), [1, 2, 3, 4, 5, 6]);
}

#[test]
fn a_let_without_a_value_takes_its_assignment_along() {
    sdt::translator! {
        grammar G;
        #![multi_pass]
        pub S -> usize = A B where { A.size = B.val; S.val = A.val };
        A(size: usize) -> usize = "a" { A.size };
        B -> usize = all:"b"* { let (size, other); if all.text.is_empty() { (size, other) = (7, 0) } else { size = 1; other = 1 } size + other };
    }
    assert_eq!([G::parse_s("a").unwrap(), G::parse_s("ab").unwrap()], [7, 2]);
}

#[test]
fn a_later_update_of_what_is_read_stays() {
    sdt::translator! {
        grammar G(log: &mut String);
        #![multi_pass]
        pub S = A B where { A.size = B.size };
        A(size: usize) = "a" { log.push_str(&A.size.to_string()) };
        B -> (size: usize) = W {
            W.val.push('1');
            log.push_str(&W.val);
            B.size = W.val.len();
            W.val.push('2');
            log.push_str(&W.val);
        };
        W -> String = "w" { "w".to_owned() };
    }
    assert_eq!(logged(|log| G::parse_s("aw", log)), "2w1w12");
}

#[test]
fn a_check_goes_along_only_if_it_needs_nothing_more() {
    sdt::translator! {
        grammar G(log: &mut String);
        #![multi_pass]
        token n -> u32 = r"[0-9]" { n.text.parse()? };
        pub S = A B where { A.size = B.size };
        A(size: u32) = "a" { log.push('a') };
        B -> (size: u32) = n1 n2 where {
            if n1.val == 0 { fail!(n1.span, "first") }
            if n2.val == 0 { fail!(n2.span, "second") }
            B.size = 6 / n1.val;
        };
    }
    let mut log = String::new();
    assert_eq!(fault(G::parse_s("a01", &mut log)), "action 1..2: first");
    assert_eq!(log, "");
    assert_eq!(fault(G::parse_s("a10", &mut log)), "action 2..3: second");
    assert_eq!(log, "a");
}

#[test]
fn a_check_in_where_guards_an_equation_that_is_placed_before_it() {
    sdt::translator! {
        grammar G;
        #![multi_pass]
        token n -> u32 = r"[0-9]" { n.text.parse()? };
        pub S = A B where { A.size = B.size };
        A(size: u32) = "a";
        B -> (size: u32) = n C where { if n.val == 0 { return Err("zero".into()) } C.share = 6 / n.val; B.size = C.val };
        C(share: u32) -> u32 = "c" { C.share };
    }
    assert_eq!(fault(G::parse_s("a0c")), "action 1..3: zero");
    assert!(G::parse_s("a1c").is_ok());
}

#[test]
fn a_failure_is_the_equation_of_what_it_leaves_undefined() {
    sdt::translator! {
        grammar G(log: &mut String);
        #![multi_pass]
        pub S -> String = A B where { A.size = B.size; S.val = B.name };
        A(size: u32) = "a" { log.push('a') };
        B -> (size: u32, name: String)
            = "b" { B.size = 1; B.name = "b".to_owned() }
            | "!" { fail!(B.span, "bang") }
            | "?" { B.size = 2; return Err("late".into()) }
            | size:("1" { 1 } | "0" { fail!(B.span, "none") }) { B.size = size.val; B.name = size.val.to_string() };
    }
    let mut log = String::new();
    assert_eq!(fault(G::parse_s("a!", &mut log)), "action 1..2: bang");
    assert_eq!(fault(G::parse_s("a0", &mut log)), "action 1..2: none");
    assert_eq!(log, "");
    assert_eq!(fault(G::parse_s("a?", &mut log)), "action 1..2: late");
    assert_eq!(G::parse_s("a1", &mut log).unwrap(), "1");
    assert_eq!(log, "aa");
}

#[test]
fn the_heads_text_is_that_at_the_place_of_its_reader() {
    sdt::translator! {
        grammar G;
        #![multi_pass]
        skip " ";
        token word = r"[a-z]+";
        pub S -> (early: &str, late: &str, gap: &str) = Echo B where {
            Echo.said = (B.early, B.late, B.skipped);
            (S.early, S.late, S.gap) = Echo.val;
        };
        Echo(said: (&'input str, &'input str, &'input str)) -> (val: (&str, &str, &str)) = "!" { Echo.said };
        B -> (early: &str, late: &str, skipped: &str)
            = { B.skipped = B.gap } W1 { B.early = B.text } W2 ("," W3)* { B.late = B.text } W4;
        W = word | "(" W1 ")";
    }
    assert_eq!(G::parse_s("!  ((a)) b, (c) d").unwrap(), ("((a))", "((a)) b, (c)", "  "));
}

#[test]
fn an_error_ahead_has_the_head_so_far_as_its_span() {
    sdt::translator! {
        grammar G;
        #![multi_pass]
        token word = r"[a-z0-9]";
        pub S = A B where { A.size = B.size };
        A(size: u32) = "!";
        B -> (size: u32) = W1 W2 { B.size = W1.text.parse()? } W3;
        W = word;
    }
    assert_eq!(fault(G::parse_s("!xyz")), "action 1..3: invalid digit found in string");
}

#[test]
fn an_equation_reads_the_text_of_what_stands_to_its_right() {
    sdt::translator! {
        grammar G(log: &mut String);
        #![multi_pass]
        skip " ";
        token word = r"[a-z]+";
        pub S = A list:(word ++ ",") last:("." | "!" E)? where {
            A.seen = format!("{}|{:?}|{:?}|{:?}|{:?}", list.text, list.span.range(), word.text, last.text, E.text);
        };
        A(seen: String) = ":" { log.push_str(&A.seen) };
        E = E1 "+" "1" | "1";
    }
    assert_eq!(logged(|log| G::parse_s(": a, b ! 1+1", log)), r#"a, b|2..6|["a", "b"]|Some("! 1+1")|Some("1+1")"#);
    assert_eq!(logged(|log| G::parse_s(":a", log)), r#"a|1..2|["a"]|None|None"#);
}

#[test]
fn a_name_means_its_own_let_in_any_order() {
    sdt::translator! {
        grammar G(log: &mut String);
        #![multi_pass]
        pub S = A1 A2 B where { A1.size = B.second; A2.size = B.first };
        A(size: usize) = "a" { log.push_str(&A.size.to_string()) };
        B -> (first: usize, second: usize) = "b" {
            let x = "x".to_owned();
            log.push_str(&x);
            B.first = x.len();
            let mut x = "y".repeat(2);
            x.push('y');
            B.second = x.len();
            log.push_str(&x);
            let x = x + "z";
            log.push_str(&format!("{x}."));
        };
    }
    assert_eq!(logged(|log| G::parse_s("aab", log)), "31xyyyyyyz.");
}

#[test]
fn the_items_of_an_action_are_seen_in_each_visit() {
    sdt::translator! {
        grammar G(log: &mut String);
        #![multi_pass]
        pub S = A B where { A.size = B.size };
        A(size: u32) = "a" { log.push_str(&A.size.to_string()) };
        B -> (size: u32) = "b" {
            use std::fmt::Write;
            struct Pair(u32, u32);
            macro_rules! twice { ($x:expr) => { 2 * $x }; }
            let pair = Pair(twice!(BASE), 5);
            B.size = pair.0;
            const BASE: u32 = 2;
            write!(log, "{}", twice!(Pair(pair.1, 0).0))?;
        };
    }
    assert_eq!(logged(|log| G::parse_s("ab", log)), "410");
}

#[test]
fn a_text_that_has_been_updated_is_not_measured_again() {
    sdt::translator! {
        grammar G(log: &mut String);
        #![multi_pass]
        token quoted = r"'[a-z]*'";
        pub S = A B where { A.size = B.size };
        A(size: usize) = "a" { log.push_str(&A.size.to_string()) };
        B -> (size: usize) = quoted {
            quoted.text = quoted.text.trim_matches('\'');
            B.size = quoted.text.len();
            quoted.text.chars().for_each(|letter| log.push(letter));
        };
    }
    assert_eq!(logged(|log| G::parse_s("a'xyz'", log)), "3xyz");
}
