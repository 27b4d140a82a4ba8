//! Visits under `#![multi_pass]`, together with the rest of the language.

use std::cell::Cell;
use std::collections::HashMap;
use std::fmt::Write;

use crate::{Unique, describe, fault, logged, nested, on_a_small_stack};

#[test]
fn each_match_keeps_its_own_values() {
    sdt::translator! {
        grammar G(log: &mut String, runs: &Cell<u32>);
        #![multi_pass]
        token n -> u32 = r"[0-9]" { runs.set(runs.get() + 1); n.text.parse()? };
        pub S = (n Share | "-") ** "," where {
            let total: u32 = n.val.iter().sum();
            Share.percent = 100 * n.val / total;
        };
        Share(percent: u32) = "%" { write!(log, "{} ", Share.percent)? };
    }
    let runs = Cell::new(0);
    assert_eq!(logged(|log| G::parse_s("1%,-,3%", log, &runs)), "25 75 ");
    assert_eq!(runs.get(), 2);
}

#[test]
fn a_match_reads_its_own_right_side_and_the_other_alternatives() {
    sdt::translator! {
        grammar G(log: &mut String);
        #![multi_pass]
        token n -> u32 = r"[0-9]" { n.text.parse()? };
        pub S = (A1 B1* ";" | B2)* "." n where { A1.seen = (B1.val, B2.val.len(), n.val) };
        A(seen: (Vec<u32>, usize, u32)) = "a" { write!(log, "{:?}", A.seen)? };
        B -> u32 = n;
    }
    assert_eq!(logged(|log| G::parse_s("a12;3a;4.9", log)), "([1, 2], 2, 9)([], 2, 9)");
}

#[test]
fn values_wait_in_nested_lists_for_a_later_visit() {
    sdt::translator! {
        grammar G(log: &mut String);
        #![multi_pass]
        token word -> String = r"[a-z]+" { word.text.to_uppercase() };
        pub S = Table where { Table.width = Table.widest };
        Table(width: usize) -> (widest: usize) = (size:(word { word.val.len() }) Cell) ++ "," ("/" Row)? where {
            Table.widest = size.val.iter().copied().max().unwrap_or(0);
            Cell.shown = format!("{:.<1$}{2}", word.val, Table.width, size.val);
        };
        Row = (word)*;
        Cell(shown: String) = ":" { log.push_str(&Cell.shown) };
    }
    assert_eq!(logged(|log| G::parse_s("a:,bcd:/x", log)), "A..1BCD3");
}

#[test]
fn the_value_of_a_choice_runs_ahead() {
    sdt::translator! {
        grammar G;
        #![multi_pass]
        token n -> i32 = r"[0-9]" { n.text.parse()? };
        pub S -> i32 = A factor:("+" { 1 } | "*" n { n.val } | "-" { -1 }) where {
            A.factor = factor.val;
            S.val = A.val + factor.val;
        };
        A(factor: i32) -> i32 = n { n.val * A.factor };
    }
    assert_eq!(["3+", "3*4", "3-"].map(|input| G::parse_s(input).unwrap()), [4, 16, -4]);
}

#[test]
fn each_alternative_keeps_values_of_its_own_types() {
    sdt::translator! {
        grammar G(log: &mut String);
        #![multi_pass]
        token num -> usize = r"[0-9]" { num.text.parse()? };
        token word -> String = r"[a-z]" { word.text.repeat(3) };
        pub S = List where { List.unit = List.len };
        List(unit: usize) -> (len: usize)
            = "#" (Cell num)* where { List.len = num.val.len(); Cell.size = num.val * List.unit }
            | "@" (Cell word)* where { List.len = word.val.len(); Cell.size = word.val.len() * List.unit };
        Cell(size: usize) = ";" { log.push_str(&Cell.size.to_string()) };
    }
    assert_eq!(logged(|log| G::parse_s("#;1;2", log)), "24");
    assert_eq!(logged(|log| G::parse_s("@;a;b", log)), "66");
}

#[test]
fn a_repeated_choice_that_runs_ahead_may_fail() {
    sdt::translator! {
        grammar G;
        #![multi_pass]
        pub S -> u8 = A B where { A.size = B.val; S.val = A.val };
        A(size: u8) -> u8 = "a" { A.size };
        B -> u8 = each:("x" { fail!(B.span, "no x") } | "1" { 1 } | "y" { fail!(B.span, "no y") })+ { each.val.iter().sum() };
    }
    assert_eq!(G::parse_s("a11").unwrap(), 2);
    assert_eq!(G::parse_s("a1x").unwrap_err().to_string(), "1:2: no x");
    assert_eq!(G::parse_s("ay1").unwrap_err().to_string(), "1:2: no y");
}

#[test]
fn the_value_of_a_choice_is_read_inside_it_and_before_it() {
    sdt::translator! {
        grammar G(log: &mut String);
        #![multi_pass]
        pub Inside = (kind:(Cell1 "x" { 1 } | "y" { 2 } | "(" Cell2 "z" { 3 }) ",")* where {
            Cell1.size = kind.val;
            Cell2.size = kind.val;
            log.push_str(&format!(" {:?}", kind.val));
        };
        pub Before = (Cell kind:("x" { 1 } | "y" { 2 })* ",")* where {
            Cell.size = kind.val.iter().sum();
            log.push_str(&format!(" {:?}", kind.val));
        };
        Cell(size: u8) = ";" { log.push_str(&Cell.size.to_string()) };
    }
    assert_eq!(logged(|log| G::parse_inside("(;z,y,;x,", log)), "31 [3, 2, 1]");
    assert_eq!(logged(|log| G::parse_before(";xy,;x,", log)), "31 [1, 2, 1]");
}

#[test]
fn what_is_not_read_again_is_moved() {
    sdt::translator! {
        grammar G;
        #![multi_pass]
        token n -> Unique = r"[0-9]" { Unique(n.text.parse()?) };
        pub S -> Vec<Unique> = X where { X.first = Unique(7); X.last = X.made; S.val = X.all };
        X(first: Unique, last: Unique) -> (made: Unique, all: Vec<Unique>) = n1 n2 where {
            let own = Unique(n2.val.0 + 1);
            X.made = Unique(X.first.0 + n1.val.0 + own.0);
            X.all = vec![X.first, n1.val, own, X.last];
        };
    }
    assert_eq!(G::parse_s("12").unwrap(), [7, 1, 3, 11].map(Unique));
}

#[test]
fn what_is_handed_over_and_read_again_is_cloned() {
    sdt::translator! {
        grammar G(log: &mut String);
        #![multi_pass]
        pub S = A B where { A.name = B.name };
        A(name: String) = "a" { log.push_str(&A.name) };
        B -> (name: String) = "b" { B.name = "name ".to_owned(); log.push_str(&B.name) };
    }
    assert_eq!(logged(|log| G::parse_s("ab", log)), "name name ");
}

#[test]
fn what_stays_behind_may_still_move_what_has_been_cloned() {
    sdt::translator! {
        grammar G(log: &mut String);
        #![multi_pass]
        token word -> String = r"[a-z]+" { word.text.to_owned() };
        pub S = (word Cell)* where { let all = word.val.concat(); Cell.shown = word.val + &all };
        Cell(shown: String) = ";" { log.push_str(&Cell.shown) };
    }
    assert_eq!(logged(|log| G::parse_s("a;b;", log)), "aabbab");
}

#[test]
fn a_table_may_move_once_no_visit_reads_it() {
    sdt::translator! {
        grammar G;
        #![multi_pass]
        token id = r"[a-z]";
        pub S -> (table: Vec<&str>, sum: usize) = Echo Block where {
            Echo.said = (Block.table, Block.sum);
            (S.table, S.sum) = Echo.val;
        };
        Echo(said: (Vec<&'input str>, usize)) -> (val: (Vec<&str>, usize)) = "!" { Echo.said };
        Block -> (table: Vec<&str>, sum: usize) = Item* where {
            let table = Item.name;
            Item.table = &table;
            Block.sum = Item.index.iter().sum();
            Block.table = table;
        };
        Item(table: &[&str]) -> (name: &str, index: usize) = id where {
            Item.name = id.text;
            Item.index = Item.table.iter().position(|name| *name == id.text).ok_or("lost")?;
        };
    }
    assert_eq!(G::parse_s("!abb").unwrap(), (vec!["a", "b", "b"], 2));
}

#[test]
fn a_reference_that_is_computed_is_evaluated_once() {
    sdt::translator! {
        grammar G(tables: &HashMap<&str, Vec<u32>>, runs: &Cell<u32>);
        #![multi_pass]
        token id = r"[a-z]";
        pub S -> u32 = Outer where { Outer.scale = Outer.len; S.val = Outer.val };
        Outer(scale: usize) -> (len: usize, val: u32) = id Inner where {
            Inner.table = { runs.set(runs.get() + 1); tables.get(id.text).ok_or("no table")? };
            Inner.scale = Outer.scale;
            Outer.len = Inner.len;
            Outer.val = Inner.val;
        };
        Inner(table: &Vec<u32>, scale: usize) -> (len: usize, val: u32) = "." where {
            Inner.len = Inner.table.len();
            Inner.val = Inner.table[Inner.scale - 1];
        };
    }
    let (name, runs) = ("t".to_owned(), Cell::new(0));
    let tables = HashMap::from([(name.as_str(), vec![4, 5, 6])]);
    assert_eq!((G::parse_s("t.", &tables, &runs).unwrap(), runs.get()), (6, 1));
}

#[test]
fn a_rule_is_generic_and_so_is_its_context() {
    sdt::translator! {
        grammar G<'a, T, const N: usize>(names: &'a [T], out: &mut impl Write, unit: Option<&str>, f: &impl Fn(usize) -> usize)
            where T: std::fmt::Display;
        #![multi_pass]
        #![trace]
        type Error = std::fmt::Error;
        pub S -> &'a T = L where { L.len = L.count; S.val = L.name };
        L(len: usize) -> (count: usize, name: &'a T) = "x" where {
            let (name, suffix) = (&names[N], unit.unwrap_or_default());
            L.count = f(name.to_string().len() + suffix.len());
            write!(out, "{}{suffix}", L.len)?;
            L.name = name;
        };
    }
    let (mut out, unit) = (String::new(), "cm".to_owned());
    assert_eq!(G::parse_s::<_, 1>("x", &[1, 20], &mut out, Some(&unit), &|n| 2 * n).unwrap(), &20);
    assert_eq!(out, "8cm");
}

#[test]
fn left_recursion_of_every_kind_is_visited() {
    sdt::translator! {
        grammar G(log: &mut String);
        #![multi_pass]
        token n -> i32 = r"[0-9]" { n.text.parse()? };
        precedence E { left "+"; left "*"; prefix "-"; }
        propagate count;
        pub S
            = "e" E where { E.count = E.leaves; write!(log, "{}", E.val)? }
            | "a" A where { A.count = A.len }
            | "o" O where { O.count = O.len };
        E(count: i32) -> (leaves: i32, val: i32)
            = E1 "+" E2 where { E.leaves = E1.leaves + E2.leaves; E.val = E1.val + E2.val }
            | E1 "*" E2 where { E.leaves = E1.leaves + E2.leaves; E.val = E1.val * E2.val }
            | "-" E1 where { E.leaves = E1.leaves; E.val = -E1.val }
            | n where { E.leaves = 1; E.val = n.val + E.count };
        A(count: i32) -> (len: i32) = B "x" { write!(log, "x{}", A.count)?; B.len + 1 } | "." { 0 };
        B(count: i32) -> (len: i32) = A "y" { write!(log, "y{}", B.count)?; A.len + 1 } | "," { 0 };
        O(count: i32) -> (len: i32) = O1? n where {
            O1.count = O.count + O1.len;
            O.len = O1.len.unwrap_or(0) + 1;
            write!(log, "{} ", O.count)?;
        };
    }
    assert_eq!(logged(|log| G::parse_s("e1+2*-3+4", log)), "-29");
    assert_eq!(logged(|log| G::parse_s("a,xyx", log)), "x3y3x3");
    assert_eq!(logged(|log| G::parse_s("o777", log)), "6 5 3 ");
}

#[test]
fn a_search_and_a_shared_prefix_leave_a_tree_to_visit() {
    sdt::translator! {
        grammar G(log: &mut String);
        #![multi_pass]
        #![search]
        pub S = P where { P.total = P.pairs };
        P(total: usize) -> (pairs: usize)
            = "a" P1 "a" where { P1.total = P.total; P.pairs = P1.pairs + 1; write!(log, "a{}", P.total)? }
            | "a" P1 "c" where { P1.total = P.total; P.pairs = P1.pairs; log.push('c') }
            | "b" P1 "b" where { P1.total = P.total; P.pairs = P1.pairs + 1; write!(log, "b{}", P.total)? }
            | () where { P.pairs = 0 };
    }
    assert_eq!(logged(|log| G::parse_s("aabbca", log)), "b2ca2");
}

#[test]
fn an_error_alternative_is_visited_like_any_other() {
    sdt::translator! {
        grammar G(log: &mut String);
        #![multi_pass]
        skip " ";
        token id = r"[a-z]+";
        pub S = Item* where { let widest = Item.len.into_iter().max().unwrap_or(0); Item.width = widest };
        Item(width: usize) -> (len: usize)
            = Sum id ";" { write!(log, "{:1$}|", id.text, Item.width)?; id.text.len() }
            | error ";" { let len = Item.text.len(); write!(log, "{len}/{}|", Item.width)?; len };
        Sum = Sum1 "+" "1" | "1" | "(" Sum1 ")" | error { log.push('?') };
    }
    let mut log = String::new();
    let recovered = G::recover_s("1+1 ab; 1 c d; (1+) e; 1 fghijkl;", &mut log);
    assert_eq!(
        recovered.errors.iter().map(describe).collect::<Vec<_>>(),
        [r#"syntax 12..13: ";""#, r#"syntax 18..19: "1""#]
    );
    assert_eq!(log, "ab     |6/7|?e      |fghijkl|");
}

#[test]
fn the_tokens_of_another_lexer_are_taken_in_any_order() {
    enum Tok {
        Comma,
        Num(Unique),
    }
    sdt::translator! {
        grammar G;
        #![multi_pass]
        extern Tok { "," = Tok::Comma; num -> Unique = Tok::Num(n) => n; }
        pub S -> (all: Vec<u32>, first: &str) = A1 "," A2 "," num where {
            A1.base = A2.own + num.val.0;
            A2.base = 0;
            S.all = vec![A1.val, A2.val];
            S.first = A1.text;
        };
        A(base: u32) -> (own: u32, val: u32) = num where { A.own = num.val.0; A.val = A.base + num.val.0 };
    }
    let num = |n| Tok::Num(Unique(n));
    let tokens = [num(1), Tok::Comma, num(2), Tok::Comma, num(3)].into_iter().enumerate();
    let tokens = tokens.map(|(at, token)| (Ok::<_, ()>(token), at..at + 1));
    assert_eq!(G::parse_s("1,2,3", tokens).unwrap(), (vec![6, 2], "1"));
}

#[test]
fn a_trace_shows_the_attributes_of_all_visits() {
    sdt::translator! {
        grammar G;
        #![multi_pass]
        #![trace]
        token n -> u32 = r"[0-9]" { n.text.parse()? };
        pub S -> u32 = L where { L.unit = "u".to_owned(); L.total = L.sum; S.val = L.val };
        L(total: u32, unit: String) -> (val: u32, sum: u32)
            = L1 n where { L1.total = L.total; L1.unit = L.unit; L.sum = L1.sum + n.val; L.val = L1.val + n.val }
            | () where { L.sum = L.unit.len().try_into()?; L.val = L.total };
    }
    let (result, tree) = G::trace_s("23");
    assert_eq!(result.unwrap(), 11);
    expect_test::expect![[r#"
        S  ↑val = 11
          L  ↓total = 6  ↓unit = "u"  ↑val = 11  ↑sum = 6
            L  ↓total = 6  ↓unit = "u"  ↑val = 8  ↑sum = 3
              L  ↓total = 6  ↓unit = "u"  ↑val = 6  ↑sum = 1
              n "2"  ↑val = 2
            n "3"  ↑val = 3
    "#]]
    .assert_eq(&tree.to_string());
}

sdt::translator! {
    grammar Long;
    #![multi_pass]
    token word -> String = r"[a-z]" { word.text.to_owned() };
    propagate share;
    pub S -> usize = L where { L.share = 2usize.checked_div(L.len % 2).ok_or("even")?; S.val = L.sum };
    L(share: usize) -> (len: usize, sum: usize)
        = "*" Item* where { L.len = Item.len.iter().sum(); L.sum = Item.sum.iter().sum() }
        | "<" Left where { L.len = Left.len; L.sum = Left.sum }
        | ">" Right where { L.len = Right.len; L.sum = Right.sum };
    Left(share: usize) -> (len: usize, sum: usize)
        = Left1 Item where { Left.len = Left1.len + Item.len; Left.sum = Left1.sum + Item.sum }
        | Item;
    Right(share: usize) -> (len: usize, sum: usize)
        = Item Right1 where { Right.len = Right1.len + Item.len; Right.sum = Right1.sum + Item.sum }
        | Item;
    Item(share: usize) -> (len: usize, sum: usize)
        = word where { Item.len = word.val.len(); Item.sum = Item.share * word.val.len() }
        | "(" L ")" where { Item.len = L.len; Item.sum = L.sum };
}

#[test]
fn a_million_items_work_and_fail_between_visits() {
    on_a_small_stack(|| {
        for form in ["*", "<", ">"] {
            let even = form.to_owned() + &"a".repeat(1_000_000);
            assert_eq!(fault(Long::parse_s(&even)), "action 0..0: even");
            assert_eq!(Long::parse_s(&(even + "a")).unwrap(), 2_000_002);
        }
    });
}

#[test]
fn nesting_has_the_limit_that_it_always_has() {
    on_a_small_stack(|| {
        assert_eq!(Long::parse_s(&format!("*{}", nested("(*", "a", ")", 1_000))).unwrap(), 2);
        assert_eq!(fault(Long::parse_s(&format!("*{}", nested("(*", "a", ")", 20_000)))), "too deep");
    });
}
