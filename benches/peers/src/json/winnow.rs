//! winnow over bytes, with `dispatch!` and the zero-sized `EmptyError`.
use super::{Value, float, text};
use winnow::combinator::{
    delimited, dispatch, empty, fail, opt, peek, preceded, separated, separated_pair, terminated,
};
use winnow::error::EmptyError;
use winnow::prelude::*;
use winnow::stream::Stateful;
use winnow::token::{any, one_of, take_till, take_while};

type Input<'a> = Stateful<&'a [u8], &'a str>;
type Res<T> = Result<T, EmptyError>;

pub fn parse(src: &str) -> Option<Value<'_>> {
    preceded(ws, value).parse(Stateful { input: src.as_bytes(), state: src }).ok()
}

fn value<'a>(i: &mut Input<'a>) -> Res<Value<'a>> {
    let bare = dispatch! { peek(any);
        b'"' => string.map(Value::Str),
        b'-' | b'0'..=b'9' => number.map(Value::Num),
        b'{' => delimited((b'{', ws), separated(0.., member, (b',', ws)), b'}').map(Value::Obj),
        b'[' => delimited((b'[', ws), separated(0.., value, (b',', ws)), b']').map(Value::Arr),
        b'n' => b"null".map(|_| Value::Null),
        b't' => b"true".map(|_| Value::Bool(true)),
        b'f' => b"false".map(|_| Value::Bool(false)),
        _ => fail,
    };
    terminated(bare, ws).parse_next(i)
}

fn member<'a>(i: &mut Input<'a>) -> Res<(&'a str, Value<'a>)> {
    separated_pair(string, (ws, b':', ws), value).parse_next(i)
}

fn string<'a>(i: &mut Input<'a>) -> Res<&'a str> {
    delimited(b'"', string_body.take(), b'"').parse_next(i).map(|s| text(i.state, s))
}

fn string_body(i: &mut Input) -> Res<()> {
    loop {
        take_till(0.., |b: u8| b == b'"' || b == b'\\' || b < 0x20).parse_next(i)?;
        if opt(b'\\').parse_next(i)?.is_none() {
            return Ok(());
        }
        escape(i)?;
    }
}

fn escape(i: &mut Input) -> Res<()> {
    dispatch! { any;
        b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't' => empty,
        b'u' => take_while(4, |b: u8| b.is_ascii_hexdigit()).void(),
        _ => fail,
    }
    .parse_next(i)
}

fn number(i: &mut Input) -> Res<f64> {
    let whole = dispatch! { any;
        b'0' => empty,
        b'1'..=b'9' => take_while(0.., b'0'..=b'9').void(),
        _ => fail,
    };
    let fraction = (b'.', digits).void();
    let exponent = (one_of((b'e', b'E')), opt(one_of((b'+', b'-'))), digits).void();
    (opt(b'-'), whole, opt(fraction), opt(exponent)).take().parse_next(i).map(|s| float(text(i.state, s)))
}

fn digits(i: &mut Input) -> Res<()> {
    take_while(1.., b'0'..=b'9').void().parse_next(i)
}

fn ws(i: &mut Input) -> Res<()> {
    take_while(0.., |b| matches!(b, b' ' | b'\t' | b'\n' | b'\r')).void().parse_next(i)
}
