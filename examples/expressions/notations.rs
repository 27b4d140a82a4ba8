//! An expression means its text in another notation.

use std::collections::LinkedList;

use crate::meaning::{Fault, Meaning, Op};

/// Where an operator is written.
pub enum Notation {
    Prefix,
    Postfix,
    Infix,
}

impl Meaning for Notation {
    /// Pieces of text. Lists join in constant time, where strings would be copied again at every operator.
    type Value = LinkedList<String>;

    fn number(&mut self, number: i64) -> Self::Value {
        LinkedList::from([number.to_string()])
    }

    fn apply(&mut self, op: Op, mut left: Self::Value, mut right: Self::Value) -> Result<Self::Value, Fault> {
        let (before, between, after) = match self {
            Self::Prefix => (format!("{op} "), " ".into(), String::new()),
            Self::Postfix => (String::new(), " ".into(), format!(" {op}")),
            Self::Infix => ("(".into(), format!(" {op} "), ")".into()),
        };
        left.push_front(before);
        left.push_back(between);
        left.append(&mut right);
        left.push_back(after);
        Ok(left)
    }
}
