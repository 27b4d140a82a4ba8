//! What the grammar asks of a meaning, and the plainest one: the value.

use std::fmt::{self, Display, Formatter};

/// Why an operator has no result.
pub type Fault = &'static str;

/// Gives a value to each expression, from the values of its parts.
pub trait Meaning {
    type Value;
    fn number(&mut self, number: i64) -> Self::Value;
    fn apply(&mut self, op: Op, left: Self::Value, right: Self::Value) -> Result<Self::Value, Fault>;
}

#[derive(Clone, Copy, Debug)]
pub enum Op {
    Add,
    Sub,
    Mul,
    Div,
}

impl Display for Op {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Add => "+",
            Self::Sub => "-",
            Self::Mul => "*",
            Self::Div => "/",
        })
    }
}

/// Arithmetic on 64-bit integers. Division rounds towards zero.
pub struct Evaluate;

impl Meaning for Evaluate {
    type Value = i64;

    fn number(&mut self, number: i64) -> i64 {
        number
    }

    fn apply(&mut self, op: Op, left: i64, right: i64) -> Result<i64, Fault> {
        let result = match op {
            Op::Add => left.checked_add(right),
            Op::Sub => left.checked_sub(right),
            Op::Mul => left.checked_mul(right),
            Op::Div if right == 0 => return Err("division by zero"),
            Op::Div => left.checked_div(right),
        };
        result.ok_or("overflow: the result does not fit in 64 bits")
    }
}
