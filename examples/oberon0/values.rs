//! What the compiler knows of an expression: its type, and its value or the C that computes it.

use crate::Checked;
use crate::c::Code;
use crate::types::{Shape, Structure, Type};
use std::fmt;

/// The default stands for a faulty expression, and passes every check.
#[derive(Clone, Default)]
pub struct Value {
    pub ty: Type,
    pub form: Form,
}

#[derive(Clone, Default)]
pub enum Form {
    #[default]
    Unknown,
    /// `FALSE` is 0 and `TRUE` is 1.
    Constant(i32),
    /// Can be assigned to.
    Variable(Code),
    Computed(Code),
}

impl Value {
    pub fn integer(value: i32) -> Self {
        Self { ty: Type::Integer, form: Form::Constant(value) }
    }

    pub fn boolean(value: bool) -> Self {
        Self { ty: Type::Boolean, form: Form::Constant(value.into()) }
    }

    pub fn literal(digits: &str) -> Checked<Self> {
        digits.parse().map(Self::integer).map_err(|_| format!("this number is larger than {}", i32::MAX))
    }

    pub fn is_unknown(&self) -> bool {
        self.ty == Type::Unknown
    }

    /// The value, if it is known now.
    pub fn folded(&self) -> Option<i32> {
        if let Form::Constant(value) = self.form { Some(value) } else { None }
    }

    /// The same value, but no longer a variable.
    pub fn read(self) -> Self {
        match self.form {
            Form::Variable(code) => Self { form: Form::Computed(code), ..self },
            _ => self,
        }
    }

    pub fn into_code(self) -> Code {
        match self.form {
            Form::Variable(code) | Form::Computed(code) => code,
            _ => Code::from(self.to_string()),
        }
    }

    /// Checks that the value has the type `wanted`.
    pub fn of_type(self, wanted: Type) -> Checked<Self> {
        match (self.ty, wanted) {
            (found, _) if found.fits(wanted) => Ok(self),
            (found @ Type::Structured(_), Type::Structured(_)) => {
                Err(format!("expected {wanted}, found {found}; types match only if they share a declaration"))
            }
            (found, _) => Err(format!("expected {wanted}, found {found}")),
        }
    }

    /// Checks that the value is a constant.
    pub fn constant(self) -> Checked<Self> {
        if self.folded().is_some() || self.is_unknown() { Ok(self) } else { Err("expected a constant".into()) }
    }

    /// Checks that the value is a variable.
    pub fn variable(self) -> Checked<Self> {
        match self.form {
            Form::Variable(_) | Form::Unknown => Ok(self),
            Form::Constant(_) => Err("expected a variable, found a constant".into()),
            Form::Computed(_) => Err("expected a variable, found an expression".into()),
        }
    }

    /// Checks that a `FOR` loop can count with the value.
    pub fn counter(self) -> Checked<Self> {
        self.variable()?.of_type(Type::Integer)
    }

    /// `self.name`
    pub fn field(self, name: &str) -> Checked<Self> {
        match self.ty {
            Type::Unknown => Ok(self),
            Type::Structured(Structure { shape: Shape::Record(fields), .. }) => {
                let ty = fields.get(name).ok_or_else(|| format!("{} has no field `{name}`", self.ty))?;
                Ok(Self { ty, form: Form::Variable(self.into_code().field(name)) })
            }
            other => Err(format!("only a record has fields, and this is {other}")),
        }
    }

    /// `self[index]`
    pub fn element(self, index: &Self) -> Checked<Self> {
        match self.ty {
            Type::Unknown => Ok(self),
            Type::Structured(&Structure { shape: Shape::Array { length, element }, .. }) => {
                if let Some(index) = index.folded().filter(|index| !(0..length).contains(index)) {
                    return Err(format!("the index {index} is outside 0..{}", length - 1));
                }
                Ok(Self { ty: element, form: Form::Variable(self.into_code().element(index, length)) })
            }
            other => Err(format!("only an array can be indexed, and this is {other}")),
        }
    }
}

/// The value in C.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match &self.form {
            Form::Unknown => f.write_str("?"),
            Form::Constant(value) => value.fmt(f),
            Form::Variable(code) | Form::Computed(code) => code.fmt(f),
        }
    }
}
