//! rust-peg over bytes, with `precedence!`.
use super::{div, int};

peg::parser! {
    grammar calc() for [u8] {
        pub rule document() -> i64 = _ v:expr() { v }

        rule expr() -> i64 = precedence! {
            a:(@) "+" _ b:@ { a.wrapping_add(b) }
            a:(@) "-" _ b:@ { a.wrapping_sub(b) }
            --
            a:(@) "*" _ b:@ { a.wrapping_mul(b) }
            a:(@) "/" _ b:@ { div(a, b) }
            --
            n:$(quiet! { [b'0'..=b'9']+ }) _ { int(n) }
            "(" _ v:expr() ")" _ { v }
        }
        rule _ = quiet! { [b' ' | b'\t' | b'\n' | b'\r']* }
    }
}

pub fn parse(src: &str) -> Option<i64> {
    calc::document(src.as_bytes()).ok()
}
