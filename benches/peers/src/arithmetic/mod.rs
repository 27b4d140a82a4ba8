//! Integer expressions with `+ - * /` and brackets, evaluated with wrapping.

#[cfg(feature = "all")]
mod chumsky;
#[cfg(feature = "all")]
mod lalrpop;
mod logos;
#[cfg(feature = "all")]
mod peg;
#[cfg(feature = "all")]
mod pest;
mod winnow;

/// A contestant: gives the value, or `None` for a faulty expression.
pub type Parse = fn(&str) -> Option<i64>;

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

/// The two fastest, for short inputs. Some of the others set up a parser in each call.
pub const FASTEST: &[(&str, Parse)] = PEERS.split_at(2).0;

/// The value of an integer token.
#[inline]
pub fn int(digits: &[u8]) -> i64 {
    digits.iter().fold(0, |n: i64, digit| n.wrapping_mul(10).wrapping_add(i64::from(digit - b'0')))
}

/// Division that cannot fail, since the input is random.
#[inline]
pub fn div(a: i64, b: i64) -> i64 {
    if b == 0 { 0 } else { a.wrapping_div(b) }
}
