//! Optional left recursion.

use crate::{Unique, fault, logged};

#[test]
fn left_recursion_may_be_optional() {
    sdt::translator! {
        grammar G;
        token id = r"[a-z]";
        pub L -> String = L1? "[" id "]" { format!("({}{})", L1.val.unwrap_or_default(), id.text) } | "*" { "*".into() };
    }
    assert_eq!(["[a][b]", "*[a]"].map(|input| G::parse_l(input).unwrap()), ["((a)b)", "(*a)"]);
}

#[test]
fn it_is_a_loop_that_hands_attributes_down_and_moves_them_up() {
    sdt::translator! {
        grammar G;
        propagate step;
        pub L(step: u32) -> Unique = L1? "a" { Unique(L1.val.map_or(0, |before| before.0) + L.step) };
    }
    assert_eq!(G::parse_l(&"a".repeat(100_000), 2).unwrap(), Unique(200_000));
    assert_eq!(fault(G::parse_l("", 2)), r#"syntax 0..0: "a""#);
}

#[test]
fn a_label_and_the_text_are_optional_too() {
    sdt::translator! {
        grammar G(log: &mut String);
        pub L = before:L? "[" "]" { log.push_str(&format!("{:?};", before.text)) } | before:L? "[" "*" "]";
    }
    assert_eq!(logged(|log| G::parse_l("[][*][]", log)), r#"None;Some("[][*]");"#);
}

#[test]
fn two_passes_let_it_inherit_something_else() {
    sdt::translator! {
        grammar G;
        #![two_pass]
        pub Bits(weight: u32) -> u32 = Bits1? bit:("0" { 0 } | "1" { 1 }) where {
            Bits1.weight = 2 * Bits.weight;
            Bits.val = Bits1.val.unwrap_or(0) + bit.val * Bits.weight;
        };
    }
    assert_eq!(G::parse_bits("1101", 1).unwrap(), 13);
}
