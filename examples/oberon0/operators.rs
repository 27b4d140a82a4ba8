//! Operators: the types they take and give, and constant folding.

use crate::Checked;
use crate::types::Type;
use crate::values::{Form, Value};

#[derive(Clone, Copy, PartialEq)]
pub enum Op {
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    And,
    Or,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

impl Op {
    /// `left op right`
    pub fn apply(self, left: Value, right: Value) -> Checked<Value> {
        if left.is_unknown() || right.is_unknown() {
            return Ok(Value::default());
        }
        let ty = self.result_type(left.ty, right.ty)?;
        let form = match (left.folded(), right.folded()) {
            (_, Some(0)) if matches!(self, Self::Divide | Self::Modulo) => return Err("division by zero".into()),
            (Some(a), Some(b)) => Form::Constant(self.fold(a, b)?),
            _ => Form::Computed(left.into_code().binary(self, &right)),
        };
        Ok(Value { ty, form })
    }

    fn result_type(self, left: Type, right: Type) -> Checked<Type> {
        let (operands, result) = match self {
            Self::Add | Self::Subtract | Self::Multiply | Self::Divide | Self::Modulo => (Type::Integer, Type::Integer),
            Self::And | Self::Or => (Type::Boolean, Type::Boolean),
            Self::Equal | Self::Unequal if left == Type::Boolean => (Type::Boolean, Type::Boolean),
            _ => (Type::Integer, Type::Boolean),
        };
        if left != operands || right != operands {
            return Err(format!("expected {operands} on both sides, found {left} and {right}"));
        }
        Ok(result)
    }

    /// Works in 64 bits, where nothing overflows. A divisor is not zero.
    fn fold(self, a: i32, b: i32) -> Checked<i32> {
        let (a, b) = (i64::from(a), i64::from(b));
        let modulo = || (a % b + b) % b;
        let exact = match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Divide => (a - modulo()) / b,
            Self::Modulo => modulo(),
            Self::And => a & b,
            Self::Or => a | b,
            Self::Equal => (a == b).into(),
            Self::Unequal => (a != b).into(),
            Self::Less => (a < b).into(),
            Self::AtMost => (a <= b).into(),
            Self::Greater => (a > b).into(),
            Self::AtLeast => (a >= b).into(),
        };
        exact.try_into().map_err(|_| format!("overflow: {exact} does not fit in an INTEGER"))
    }
}

/// `+operand` or `-operand`
pub fn signed(sign: Op, operand: Value) -> Checked<Value> {
    sign.apply(Value::integer(0), operand.of_type(Type::Integer)?)
}

/// `~operand`
pub fn not(operand: Value) -> Checked<Value> {
    let operand = operand.of_type(Type::Boolean)?;
    Ok(match operand.form {
        Form::Unknown => operand,
        Form::Constant(value) => Value::boolean(value == 0),
        Form::Variable(code) | Form::Computed(code) => Value { form: Form::Computed(code.negated()), ..operand },
    })
}
