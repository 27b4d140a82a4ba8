//! A statement language with keywords, names that start like them, comments and two-byte operators.
//!
//! A program's value sums the values of its expressions, each times a weight that statements inherit and that
//! `if` and `while` raise. Nothing is allocated, so the time is all parsing, and any misreading changes the sum.

mod logos;

use crate::arithmetic::Parse;

/// The peers by name.
pub const PEERS: &[(&str, Parse)] =
    &[("logos + climbing", logos::parse::<false>), ("logos + layers", logos::parse::<true>)];

/// What a name stands for.
#[inline]
pub fn name(text: &[u8]) -> i64 {
    text.len() as i64
}

/// The value of a statement that stores `value` under a name.
#[inline]
pub fn assign(weight: i64, name: i64, value: i64) -> i64 {
    weight.wrapping_mul(name ^ value)
}

/// The value of a call so far, with one more argument.
#[inline]
pub fn argument(call: i64, value: i64) -> i64 {
    call.wrapping_mul(31).wrapping_add(value)
}
