//! What names mean. A name must be declared before it is used, and hides the same name further out.

use crate::Checked;
use crate::c::Code;
use crate::procedures::{Mode, Parameter, Procedure};
use crate::types::{Type, check_size};
use crate::values::{Form, Value};
use std::collections::HashMap;
use std::iter::successors;

pub enum Symbol {
    /// A constant or a variable.
    Value(Value),
    Type(Type),
    Procedure(Procedure),
}

/// The names of one block, and the way to those around it.
#[derive(Default)]
pub struct Scope<'outer> {
    outer: Option<&'outer Scope<'outer>>,
    symbols: HashMap<String, Symbol>,
    /// What the `VAR` section declares, in order.
    variables: Vec<(String, Type)>,
    /// How many integers and booleans those hold.
    cells: u64,
}

impl Scope<'_> {
    /// The predeclared names. They are not keywords, so a module may hide them.
    pub fn universe() -> Self {
        let procedure = |c_name: &str, modes: &[Mode]| {
            let parameter = |&mode| Parameter { name: "x".into(), span: sdt::Span::default(), mode, ty: Type::Integer };
            Symbol::Procedure(Procedure { c_name: c_name.into(), parameters: modes.iter().map(parameter).collect() })
        };
        let symbols = [
            ("INTEGER", Symbol::Type(Type::Integer)),
            ("BOOLEAN", Symbol::Type(Type::Boolean)),
            ("TRUE", Symbol::Value(Value::boolean(true))),
            ("FALSE", Symbol::Value(Value::boolean(false))),
            ("Read", procedure("read_integer", &[Mode::Reference])),
            ("Write", procedure("write_integer", &[Mode::Value])),
            ("WriteLn", procedure("write_line", &[])),
        ];
        Self { symbols: symbols.map(|(name, symbol)| (name.to_owned(), symbol)).into(), ..Self::default() }
    }

    /// An empty scope inside this one.
    pub fn inner(&self) -> Scope<'_> {
        Scope { outer: Some(self), ..Scope::default() }
    }

    /// Only the universe lies around the module.
    fn is_module(&self) -> bool {
        self.outer.is_some_and(|outer| outer.outer.is_none())
    }

    /// The variables of this block, if it is the module.
    pub fn globals(&self) -> &[(String, Type)] {
        if self.is_module() { &self.variables } else { &[] }
    }

    /// The variables of this block, if it is a procedure.
    pub fn locals(&self) -> &[(String, Type)] {
        if self.is_module() { &[] } else { &self.variables }
    }

    pub fn declare(&mut self, name: &str, symbol: Symbol) -> Checked<()> {
        if self.symbols.contains_key(name) {
            return Err(format!("`{name}` is already declared in this block"));
        }
        self.symbols.insert(name.to_owned(), symbol);
        Ok(())
    }

    pub fn declare_variable(&mut self, name: &str, ty: Type) -> Checked<()> {
        self.declare(name, variable(name, Mode::Value, ty))?;
        check_size("the variables of this block", self.cells + ty.cells())?;
        self.cells += ty.cells();
        self.variables.push((name.to_owned(), ty));
        Ok(())
    }

    pub fn declare_parameter(&mut self, parameter: &Parameter) -> Checked<()> {
        self.declare(&parameter.name, variable(&parameter.name, parameter.mode, parameter.ty))
    }

    /// What `name` means, and the scope that declares it.
    fn find(&self, name: &str) -> Checked<(&Symbol, &Self)> {
        successors(Some(self), |scope| scope.outer)
            .find_map(|scope| Some((scope.symbols.get(name)?, scope)))
            .ok_or_else(|| format!("`{name}` is not declared"))
    }

    pub fn value(&self, name: &str) -> Checked<Value> {
        let (Symbol::Value(value), home) = self.find(name)? else {
            return Err(format!("`{name}` is not a variable or a constant"));
        };
        // Each procedure becomes a function of C, which cannot reach the frame of another.
        if matches!(value.form, Form::Variable(_)) && !std::ptr::eq(home, self) && !home.is_module() {
            return Err(format!("`{name}` is a variable of an enclosing procedure; pass it as a parameter"));
        }
        Ok(value.clone())
    }

    pub fn ty(&self, name: &str) -> Checked<Type> {
        match self.find(name)? {
            (&Symbol::Type(ty), _) => Ok(ty),
            _ => Err(format!("`{name}` is not a type")),
        }
    }

    pub fn procedure(&self, name: &str) -> Checked<&Procedure> {
        match self.find(name)? {
            (Symbol::Procedure(procedure), _) => Ok(procedure),
            _ => Err(format!("`{name}` is not a procedure")),
        }
    }
}

fn variable(name: &str, mode: Mode, ty: Type) -> Symbol {
    Symbol::Value(Value { ty, form: Form::Variable(Code::variable(name, mode)) })
}
