//! JSON, parsed to a tree that borrows its strings.

#[cfg(feature = "all")]
mod chumsky;
#[cfg(feature = "all")]
mod lalrpop;
mod limit;
mod logos;
#[cfg(feature = "all")]
mod peg;
#[cfg(feature = "all")]
mod pest;
pub mod specialists;
mod winnow;

pub use limit::Tape;

/// A contestant: gives the tree, or `None` for a faulty document.
pub type Parse = fn(&str) -> Option<Value<'_>>;

/// The peers by name.
pub const PEERS: &[(&str, Parse)] = &[
    ("logos + descent", logos::parse),
    ("winnow", winnow::parse),
    #[cfg(feature = "all")]
    ("peg", peg::parse),
    #[cfg(feature = "all")]
    ("chumsky", chumsky::parse),
    #[cfg(feature = "all")]
    ("lalrpop + logos", lalrpop::parse),
    #[cfg(feature = "all")]
    ("pest", pest::parse),
];

/// A JSON document.
#[derive(Debug, Clone, PartialEq)]
pub enum Value<'a> {
    Null,
    Bool(bool),
    Num(f64),
    /// The text between the quotes: escapes are validated, not decoded.
    Str(&'a str),
    Arr(Vec<Value<'a>>),
    Obj(Vec<(&'a str, Value<'a>)>),
}

/// The value of a number token.
#[inline]
pub fn float(text: &str) -> f64 {
    text.parse().expect("a JSON number is a Rust float")
}

/// A string token without its quotes.
#[inline]
pub fn unquote(text: &str) -> &str {
    &text[1..text.len() - 1]
}

/// The text of `bytes`, a part of `src`. The peers are fastest on bytes, and this spares them a check for UTF-8.
#[inline]
fn text<'a>(src: &'a str, bytes: &[u8]) -> &'a str {
    let start = bytes.as_ptr().addr() - src.as_ptr().addr();
    &src[start..start + bytes.len()]
}
