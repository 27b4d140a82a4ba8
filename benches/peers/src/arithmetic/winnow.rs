//! winnow over bytes, with `dispatch!` and the zero-sized `EmptyError`.
use super::{div, int};
use winnow::combinator::{delimited, dispatch, fail, opt, peek, preceded, terminated};
use winnow::error::EmptyError;
use winnow::prelude::*;
use winnow::token::{any, one_of, take_while};

type Res<T> = Result<T, EmptyError>;

pub fn parse(src: &str) -> Option<i64> {
    preceded(ws, expr).parse(src.as_bytes()).ok()
}

fn expr(i: &mut &[u8]) -> Res<i64> {
    let mut a = term(i)?;
    while let Some(op) = opt(terminated(one_of((b'+', b'-')), ws)).parse_next(i)? {
        let b = term(i)?;
        a = if op == b'+' { a.wrapping_add(b) } else { a.wrapping_sub(b) };
    }
    Ok(a)
}

fn term(i: &mut &[u8]) -> Res<i64> {
    let mut a = factor(i)?;
    while let Some(op) = opt(terminated(one_of((b'*', b'/')), ws)).parse_next(i)? {
        let b = factor(i)?;
        a = if op == b'*' { a.wrapping_mul(b) } else { div(a, b) };
    }
    Ok(a)
}

fn factor(i: &mut &[u8]) -> Res<i64> {
    let bare = dispatch! { peek(any);
        b'0'..=b'9' => take_while(1.., b'0'..=b'9').map(int),
        b'(' => delimited((b'(', ws), expr, b')'),
        _ => fail,
    };
    terminated(bare, ws).parse_next(i)
}

fn ws(i: &mut &[u8]) -> Res<()> {
    take_while(0.., |b| matches!(b, b' ' | b'\t' | b'\n' | b'\r')).void().parse_next(i)
}
