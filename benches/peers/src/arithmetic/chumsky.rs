//! chumsky over bytes, with `foldl` and the zero-sized `EmptyErr`.
use super::{div, int};
use chumsky::prelude::*;

pub fn parse(src: &str) -> Option<i64> {
    document().parse(src.as_bytes()).into_output()
}

fn document<'a>() -> impl Parser<'a, &'a [u8], i64> {
    let ws = any().filter(|b: &u8| matches!(b, b' ' | b'\t' | b'\n' | b'\r')).repeated();
    let either = move |x: u8, y: u8| any().filter(move |&b: &u8| b == x || b == y).then_ignore(ws);
    let number = any().filter(u8::is_ascii_digit).repeated().at_least(1).to_slice().map(int);

    ws.ignore_then(recursive(move |expr| {
        let factor = number.or(expr.delimited_by(just(b'(').then(ws), just(b')'))).then_ignore(ws);
        let term = factor.clone().foldl(either(b'*', b'/').then(factor).repeated(), |a: i64, (op, b)| {
            if op == b'*' { a.wrapping_mul(b) } else { div(a, b) }
        });
        term.clone().foldl(either(b'+', b'-').then(term).repeated(), |a: i64, (op, b)| {
            if op == b'+' { a.wrapping_add(b) } else { a.wrapping_sub(b) }
        })
    }))
}
