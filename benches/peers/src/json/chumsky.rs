//! chumsky over bytes, with the zero-sized `EmptyErr`.
use super::{Value, float, text};
use chumsky::prelude::*;

pub fn parse(src: &str) -> Option<Value<'_>> {
    document(src).parse(src.as_bytes()).into_output()
}

fn document<'a>(src: &'a str) -> impl Parser<'a, &'a [u8], Value<'a>> {
    let ws = any().filter(|b: &u8| matches!(b, b' ' | b'\t' | b'\n' | b'\r')).repeated();
    let punct = move |b: u8| just(b).ignore_then(ws);

    let digit = any().filter(u8::is_ascii_digit);
    let number = just(b'-')
        .or_not()
        .then(just(b'0').ignored().or(digit.repeated().at_least(1)))
        .then(just(b'.').then(digit.repeated().at_least(1)).or_not())
        .then(one_of(b"eE").then(one_of(b"+-").or_not()).then(digit.repeated().at_least(1)).or_not())
        .to_slice()
        .map(|s| float(text(src, s)));

    let plain = any().filter(|&b: &u8| b != b'"' && b != b'\\' && b >= 0x20).repeated();
    let unicode = just(b'u').ignore_then(any().filter(u8::is_ascii_hexdigit).repeated().exactly(4));
    let escape = just(b'\\').then(one_of(b"\"\\/bfnrt").ignored().or(unicode));
    let string =
        plain.then(escape.then(plain).repeated()).to_slice().map(|s| text(src, s)).delimited_by(just(b'"'), just(b'"'));

    ws.ignore_then(recursive(move |value| {
        let member = string.then_ignore(ws).then_ignore(punct(b':')).then(value.clone());
        choice((
            string.map(Value::Str),
            number.map(Value::Num),
            member.separated_by(punct(b',')).collect().delimited_by(punct(b'{'), just(b'}')).map(Value::Obj),
            value.separated_by(punct(b',')).collect().delimited_by(punct(b'['), just(b']')).map(Value::Arr),
            just(b"null").map(|_| Value::Null),
            just(b"true").map(|_| Value::Bool(true)),
            just(b"false").map(|_| Value::Bool(false)),
        ))
        .then_ignore(ws)
    }))
}
