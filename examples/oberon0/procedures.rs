//! Procedures, their parameters, and the checks on a call.

use crate::Checked;
use crate::c::Output;
use crate::types::Type;
use crate::values::Value;

#[derive(Clone)]
pub struct Procedure {
    pub c_name: String,
    pub parameters: Vec<Parameter>,
}

#[derive(Clone)]
pub struct Parameter {
    pub name: String,
    pub span: sdt::Span,
    pub mode: Mode,
    pub ty: Type,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    Value,
    /// `VAR`
    Reference,
}

impl Mode {
    /// Checks that a parameter of type `ty` can be passed in this way.
    pub fn admit(self, ty: Type) -> Checked<Type> {
        match ty {
            Type::Structured(structure) if self == Self::Value || structure.name.is_none() => {
                Err("an array or record parameter must be VAR, and of a named type".into())
            }
            _ => Ok(ty),
        }
    }
}

/// A call whose arguments are being read. The default calls something unknown, and takes any arguments.
#[derive(Default)]
pub struct Call<'a> {
    procedure: Option<&'a Procedure>,
    arguments: Vec<Value>,
}

impl<'a> Call<'a> {
    pub fn new(procedure: &'a Procedure) -> Self {
        Self { procedure: Some(procedure), arguments: Vec::new() }
    }

    /// Checks the next argument against its parameter. One that has none is left for `finish`.
    pub fn pass(&mut self, argument: Value) -> Checked<()> {
        let parameter = self.procedure.and_then(|procedure| procedure.parameters.get(self.arguments.len()));
        self.arguments.push(argument.clone());
        match parameter {
            Some(&Parameter { mode: Mode::Value, ty, .. }) => argument.of_type(ty).map(drop),
            Some(&Parameter { mode: Mode::Reference, ty, .. }) => argument.variable()?.of_type(ty).map(drop),
            None => Ok(()),
        }
    }

    /// Checks the number of arguments, and writes the call.
    pub fn finish(self, c: &mut Output) -> Checked<()> {
        let Some(procedure) = self.procedure else { return Ok(()) };
        let (wanted, found) = (procedure.parameters.len(), self.arguments.len());
        if wanted != found {
            return Err(format!("expected {wanted} argument{}, found {found}", if wanted == 1 { "" } else { "s" }));
        }
        c.call(procedure, &self.arguments);
        Ok(())
    }
}
