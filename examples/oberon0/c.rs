//! The C output.
//!
//! An Oberon name has no underscore, so adding one keeps it clear of C's keywords and library: the variable `int`
//! becomes `int_`. Procedures and types all move to the top level, so they also get a number: `Swap_3`.

use crate::operators::Op;
use crate::procedures::{Mode, Parameter, Procedure};
use crate::types::{Shape, Structure, Type};
use crate::values::Value;
use std::{fmt, iter::zip};

/// The heading of the module's body.
pub const MAIN: &str = "int main(void)";

/// Deeper blocks are not indented further, so that the output grows in step with the input.
const MOST_INDENTS: usize = 20;

/// A C expression that needs no brackets as an operand.
#[derive(Clone)]
pub struct Code {
    /// What stands before `rest`, last piece first. A chain grows at both ends, and is never copied.
    opening: Vec<&'static str>,
    rest: String,
}

impl Code {
    pub fn variable(name: &str, mode: Mode) -> Self {
        Self::from(match mode {
            Mode::Value => format!("{name}_"),
            Mode::Reference => format!("(*{name}_)"),
        })
    }

    pub fn field(self, name: &str) -> Self {
        self.followed_by(&format!(".{name}_"))
    }

    pub fn element(self, index: &Value, length: i32) -> Self {
        self.followed_by(&format!(".at[within({index}, {length})]"))
    }

    pub fn negated(mut self) -> Self {
        self.opening.push("!");
        self
    }

    pub fn binary(mut self, op: Op, right: &Value) -> Self {
        let (open, between) = match op {
            Op::Add => ("add(", ", "),
            Op::Subtract => ("subtract(", ", "),
            Op::Multiply => ("multiply(", ", "),
            Op::Divide => ("divide(", ", "),
            Op::Modulo => ("modulo(", ", "),
            Op::And => ("(", " && "),
            Op::Or => ("(", " || "),
            Op::Equal => ("(", " == "),
            Op::Unequal => ("(", " != "),
            Op::Less => ("(", " < "),
            Op::AtMost => ("(", " <= "),
            Op::Greater => ("(", " > "),
            Op::AtLeast => ("(", " >= "),
        };
        self.opening.push(open);
        self.followed_by(&format!("{between}{right})"))
    }

    fn followed_by(mut self, text: &str) -> Self {
        self.rest += text;
        self
    }
}

impl From<String> for Code {
    fn from(rest: String) -> Self {
        Self { opening: Vec::new(), rest }
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.opening.iter().rev().try_for_each(|piece| f.write_str(piece))?;
        f.write_str(&self.rest)
    }
}

fn type_name(ty: Type) -> &'static str {
    match ty {
        Type::Unknown => "?",
        Type::Integer => "int32_t",
        Type::Boolean => "bool",
        Type::Structured(structure) => &structure.c_name,
    }
}

/// The heading of a procedure's function.
pub fn heading(procedure: &Procedure) -> String {
    let parameter = |Parameter { name, mode, ty, .. }: &Parameter| {
        format!("{} {}{name}_", type_name(*ty), if *mode == Mode::Reference { "*" } else { "" })
    };
    let parameters = procedure.parameters.iter().map(parameter).collect::<Vec<_>>().join(", ");
    format!("void {}({})", procedure.c_name, if parameters.is_empty() { "void" } else { &parameters })
}

/// The C program so far. After an error its text means nothing.
pub struct Output {
    text: String,
    /// How many blocks are open.
    depth: usize,
    /// How many unique names have been given out.
    names: usize,
}

impl Output {
    pub fn new() -> Self {
        Self { text: include_str!("runtime.c").to_owned() + "\n", depth: 0, names: 0 }
    }

    pub fn finish(self) -> String {
        self.text
    }

    /// A name for the top level.
    pub fn unique(&mut self, name: &str) -> String {
        self.names += 1;
        format!("{name}_{}", self.names)
    }

    fn line(&mut self, text: &str) {
        self.text.extend([&"    ".repeat(self.depth.min(MOST_INDENTS)), text, "\n"]);
    }

    pub fn statement(&mut self, text: &str) {
        self.line(&format!("{text};"));
    }

    fn begin(&mut self, text: &str) {
        self.line(&format!("{text} {{"));
        self.depth += 1;
    }

    fn end_with(&mut self, text: &str) {
        self.depth -= 1;
        self.line(&format!("}}{text}"));
    }

    pub fn end(&mut self) {
        self.end_with("");
    }

    /// An array is a struct too, so that it can be assigned and pointed to like any other value.
    pub fn structure(&mut self, structure: &Structure) {
        self.begin("typedef struct");
        match &structure.shape {
            Shape::Array { length, element } => self.statement(&format!("{} at[{length}]", type_name(*element))),
            // C has no struct without members.
            Shape::Record(fields) if fields.iter().next().is_none() => self.statement("char empty"),
            Shape::Record(fields) => {
                for (name, ty) in fields.iter() {
                    self.statement(&format!("{} {name}_", type_name(ty)));
                }
            }
        }
        self.end_with(&format!(" {};", structure.c_name));
    }

    pub fn variables(&mut self, variables: &[(String, Type)]) {
        for (name, ty) in variables {
            self.statement(&format!("{} {name}_ = {{0}}", type_name(*ty)));
        }
    }

    pub fn begin_function(&mut self, heading: &str, locals: &[(String, Type)]) {
        self.line("");
        self.begin(heading);
        self.variables(locals);
    }

    pub fn assign(&mut self, target: &Value, value: &Value) {
        self.statement(&format!("{target} = {value}"));
    }

    pub fn call(&mut self, procedure: &Procedure, arguments: &[Value]) {
        let argument = |(parameter, value): (&Parameter, _)| match parameter.mode {
            Mode::Value => format!("{value}"),
            Mode::Reference => format!("&{value}"),
        };
        let arguments: Vec<_> = zip(&procedure.parameters, arguments).map(argument).collect();
        self.statement(&format!("{}({})", procedure.c_name, arguments.join(", ")));
    }

    pub fn begin_if(&mut self, condition: &Value) {
        self.begin(&format!("if ({condition})"));
    }

    pub fn begin_else_if(&mut self, condition: &Value) {
        self.end();
        self.begin(&format!("else if ({condition})"));
    }

    pub fn begin_else(&mut self) {
        self.end();
        self.begin("else");
    }

    pub fn begin_while(&mut self, condition: &Value) {
        self.begin(&format!("while ({condition})"));
    }

    /// Counts in 64 bits, so that a loop up to the largest integer ends.
    pub fn begin_for(&mut self, counter: &Value, from: &Value, to: &Value, step: i32) {
        let start = format!("int64_t next = {from}, limit = {to}");
        let test = format!("{counter} = wrap(next), next {} limit", if step < 0 { ">=" } else { "<=" });
        self.begin(&format!("for ({start}; {test}; next = (int64_t){counter} + {step})"));
    }

    /// Not a `switch`, since labels may be ranges and may overlap.
    pub fn begin_case(&mut self, selector: &Value) {
        self.begin("do");
        self.statement(&format!("int32_t selector = {selector}"));
    }

    pub fn begin_arm(&mut self, labels: &[(i32, i32)]) {
        let test = |&(low, high): &(i32, i32)| {
            if low == high {
                format!("selector == {low}")
            } else {
                format!("({low} <= selector && selector <= {high})")
            }
        };
        self.begin(&format!("if ({})", labels.iter().map(test).collect::<Vec<_>>().join(" || ")));
    }

    pub fn end_arm(&mut self) {
        self.statement("break");
        self.end();
    }

    pub fn end_case(&mut self) {
        self.end_with(" while (0);");
    }
}
