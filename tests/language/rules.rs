//! Occurrences, groups, suffixes and empty alternatives.

use crate::{Unique, fault, logged};

#[test]
fn groups_collect_what_is_read_outside_them() {
    sdt::translator! {
        grammar G;
        skip r" +";
        token id = r"[a-z]+";
        token num -> u8 = r"[0-9]+" { num.text.parse()? };
        pub List -> Vec<u8> = "[" num ** ","? "]" { num.val };
        pub Field -> (name: &str, default: Option<u8>)
            = id ("=" num)? { Field.name = id.text; Field.default = num.val };
        pub Map -> Vec<(&str, i32)>
            = pair:(id sign:("+" { 1 } | "-" { -1 }) num { (id.text, sign.val * i32::from(num.val)) }) ++ ("," | ";")
              { pair.val };
    }
    assert_eq!(G::parse_list("[1, 2,]").unwrap(), [1, 2]);
    assert!(G::parse_list("[]").unwrap().is_empty() && G::parse_list("[,]").is_err());
    assert_eq!(G::parse_field("a").unwrap(), ("a", None));
    assert_eq!(G::parse_field("a = 4").unwrap(), ("a", Some(4)));
    assert_eq!(G::parse_map("a+1; b-2, c+3").unwrap(), [("a", 1), ("b", -2), ("c", 3)]);
}

#[test]
fn an_empty_alternative_has_four_spellings() {
    sdt::translator! {
        grammar G;
        pub S -> u8 = A B C D { D.val };
        A = | "a" | ();
        B = "b" | ε;
        C = (| "c" | λ);
        D -> u8 = "d" { 1 } | { let zero = 0; } { zero };
    }
    assert_eq!((G::parse_s("").unwrap(), G::parse_s("abcd").unwrap()), (0, 1));
}

#[test]
fn a_subscript_follows_the_longest_declared_name() {
    sdt::translator! {
        grammar G;
        pub S -> [u8; 4] = X2 X1 X12 X21 { [X2.val, X1.val, X12.val, X21.val] };
        X -> u8 = "x" { 0 };
        X1 -> u8 = "y" { 1 };
    }
    assert_eq!(G::parse_s("xyyx").unwrap(), [0, 1, 1, 0]);
}

#[test]
fn a_label_replaces_the_name() {
    sdt::translator! {
        grammar G;
        token d = r"[0-9]";
        pub S -> String = first:d d sign:"-" rest:d* ("(" inner:S ")")? {
            S.val = format!("{} {} {} {:?} {:?}", first.text, d.text, sign.span.start, rest.text, inner.text)
        };
    }
    assert_eq!(G::parse_s("12-34(56-)").unwrap(), r#"1 2 2 ["3", "4"] Some("56-")"#);
}

#[test]
fn each_kind_of_list_takes_just_its_own_inputs() {
    sdt::translator! {
        grammar G;
        pub Plus = "x"+;
        pub Any = "x" ** ",";
        pub Some = "x" ++ ",";
        pub AnyTrailing = "x" ** ","?;
        pub SomeTrailing = "x" ++ ("," | ";")?;
    }
    let taken = |parse: fn(&str) -> Result<(), sdt::Error>| {
        ["", ",", "x", "xx", "x,", "x,x", "x,,", "x;x,"]
            .into_iter()
            .filter(|input| parse(input).is_ok())
            .collect::<Vec<_>>()
    };
    assert_eq!(taken(G::parse_plus), ["x", "xx"]);
    assert_eq!(taken(G::parse_any), ["", "x", "x,x"]);
    assert_eq!(taken(G::parse_some), ["x", "x,x"]);
    assert_eq!(taken(G::parse_any_trailing), ["", "x", "x,", "x,x"]);
    assert_eq!(taken(G::parse_some_trailing), ["x", "x,", "x,x", "x;x,"]);
    assert_eq!(fault(G::parse_any("x,")), r#"syntax 2..2: "x""#);
    assert_eq!(fault(G::parse_any_trailing("x,,")), r#"syntax 2..3: "x" end of input"#);
}

#[test]
fn the_items_of_a_separated_list_may_be_empty() {
    sdt::translator! {
        grammar G;
        pub Row -> Vec<&str> = Cell ++ "," { Cell.text };
        Cell = "x"*;
    }
    assert_eq!(G::parse_row(",xx,").unwrap(), ["", "xx", ""]);
}

#[test]
fn a_repetition_gives_one_flat_vec_and_a_choice_one_option() {
    sdt::translator! {
        grammar G;
        token d -> Unique = r"[0-9]" { Unique(d.text.parse()?) };
        pub Flat -> Vec<Unique> = ("[" (d | "-")* "]" | "x")+ { d.val };
        pub Maybe -> Option<Unique> = ("a" ("b" d? | "c"))? { d.val };
        pub Plain -> Unique = ("a" ("b" d)) { d.val };
        pub Absent -> Vec<Unique> = ("a" d+)? { d.val };
    }
    assert_eq!(G::parse_flat("[1-2]x[][3]").unwrap(), [1, 2, 3].map(Unique));
    assert_eq!(
        ["", "ac", "ab", "ab4"].map(|input| G::parse_maybe(input).unwrap()),
        [None, None, None, Some(Unique(4))]
    );
    assert_eq!(G::parse_plain("ab5").unwrap(), Unique(5));
    assert_eq!(G::parse_absent("").unwrap(), []);
}

#[test]
fn a_collection_inside_a_repetition_starts_afresh() {
    sdt::translator! {
        grammar G;
        token d -> u32 = r"[0-9]" { d.text.parse()? };
        pub S -> (sums: Vec<u32>, all: Vec<u32>, signs: Vec<bool>)
            = { S.signs = Vec::new() }
              row:(minus:"-"? d+ { S.signs.push(minus.text.is_some()); d.val.iter().sum::<u32>() }) ** ";"
              { S.sums = row.val; S.all = d.val };
    }
    assert_eq!(G::parse_s("-12;34").unwrap(), (vec![3, 7], vec![1, 2, 3, 4], vec![true, false]));
}

#[test]
fn nothing_is_collected_unless_it_is_read() {
    use std::rc::Rc;
    sdt::translator! {
        grammar G(shared: &Rc<()>);
        pub S -> usize = X* { X.text.len() * 10 + Rc::strong_count(shared) };
        X -> Rc<()> = "x" { Rc::clone(shared) };
    }
    assert_eq!(G::parse_s("xxx", &Rc::new(())).unwrap(), 31);
}

#[test]
fn a_labelled_group_has_a_value_text_and_span() {
    sdt::translator! {
        grammar G;
        skip r" +";
        pub S -> String = outer:("a" inner:("b" { 1 } | "c" { 2 } | { 3 }) { inner.val * 10 } | "d" { 0 }) tail:("e" "f" { 'g' })? {
            format!("{} {:?} {:?} {:?} {:?}", outer.val, outer.text, inner.span.map(sdt::Span::range), tail.val, tail.text)
        };
    }
    assert_eq!(G::parse_s(" a c e f ").unwrap(), r#"20 "a c" Some(3..4) Some('g') Some("e f")"#);
    assert_eq!(G::parse_s(" a  ").unwrap(), r#"30 "a" Some(2..2) None None"#);
    assert_eq!(G::parse_s("d").unwrap(), r#"0 "d" None None None"#);
}

#[test]
fn actions_in_groups_run_where_they_stand() {
    sdt::translator! {
        grammar G(log: &mut String);
        pub S = ({ log.push('<') } "x" { log.push('>') }) ** ","? ("y" { log.push('y') } | { log.push('-') }) { log.push('.') };
    }
    assert_eq!(logged(|log| G::parse_s("x,x,y", log)), "<><>y.");
    assert_eq!(logged(|log| G::parse_s("", log)), "-.");
}
