//! A calculator with variables and functions, written as one ambiguous rule and a table of precedence.
//!
//! ```text
//! $ cargo run --example calculator -- "x = 3; -x ^ 2; sqrt(x ^ 2 + max(1, 4) ^ 2)"
//! -9
//! 5
//! ```
//!
//! A `;` or a new line ends a statement. `pi` and `e` are predefined. With no argument on a terminal it is a prompt,
//! which asks for more while a statement is incomplete.

mod common;

use std::collections::HashMap;
use std::f64::consts::{E, PI};
use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;

use common::{Command, Operand};

sdt::translator! {
    grammar Calculator(variables: &mut HashMap<String, f64>);

    skip r"[ \t]+";
    token newline = r"[\r\n]";
    token name = r"[\p{XID_Start}_]\p{XID_Continue}*";
    token number -> f64 = r"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?" { finite(number.text.parse()?)? };

    pub Program -> Vec<f64>
        = first:Statement? ((";" | newline) later:Statement?)*
          { first.val.into_iter().chain(later.val).flatten().collect() };

    // Both alternatives can start with a name, so this one choice looks at two tokens.
    Statement -> Option<f64>
        = name "=" Expr { variables.insert(name.text.to_owned(), Expr.val); None }
        | Expr { Some(Expr.val) };

    // Loosest first: `-2 ^ 2` is -4, and `2 ^ 3 ^ 2` is 512.
    precedence Expr { left "+" "-"; left "*" "/"; prefix "-"; right "^"; }

    Expr -> f64
        = Expr1 "+" Expr2 { finite(Expr1.val + Expr2.val)? }
        | Expr1 "-" Expr2 { finite(Expr1.val - Expr2.val)? }
        | Expr1 "*" Expr2 { finite(Expr1.val * Expr2.val)? }
        | Expr1 "/" Expr2 {
            if Expr2.val == 0.0 { fail!(Expr2.span, "division by zero"); }
            finite(Expr1.val / Expr2.val)?
        }
        | Expr1 "^" Expr2 { finite(Expr1.val.powf(Expr2.val))? }
        | "-" Expr1 { -Expr1.val }
        | "(" Expr1 ")" { Expr1.val }
        | name "(" argument:Expr ** "," ")" { finite(call(name.text, &argument.val)?)? }
        | name { *variables.get(name.text).ok_or_else(|| format!("`{}` has no value", name.text))? }
        | number;
}

fn call(name: &str, arguments: &[f64]) -> Result<f64, String> {
    let function = match (name, arguments) {
        ("min" | "max", []) => return Err(format!("`{name}` takes at least one argument")),
        ("min", _) => return Ok(arguments.iter().copied().fold(f64::INFINITY, f64::min)),
        ("max", _) => return Ok(arguments.iter().copied().fold(f64::NEG_INFINITY, f64::max)),
        ("abs", _) => f64::abs,
        ("cos", _) => f64::cos,
        ("exp", _) => f64::exp,
        ("ln", _) => f64::ln,
        ("sin", _) => f64::sin,
        ("sqrt", _) => f64::sqrt,
        ("tan", _) => f64::tan,
        _ => return Err(format!("`{name}` is none of the functions abs, cos, exp, ln, max, min, sin, sqrt and tan")),
    };
    match *arguments {
        [argument] => Ok(function(argument)),
        _ => Err(format!("`{name}` takes one argument, not {}", arguments.len())),
    }
}

/// Stops at the operation that goes wrong, before an infinity or a NaN can spread.
fn finite(value: f64) -> Result<f64, &'static str> {
    if value.is_finite() { Ok(value) } else { Err("the result is not a finite number") }
}

fn predefined() -> HashMap<String, f64> {
    HashMap::from([("pi".to_owned(), PI), ("e".to_owned(), E)])
}

fn print(values: &[f64], out: &mut dyn Write) -> io::Result<()> {
    for value in values {
        match value.abs() {
            // Without the sign of a negative zero.
            0.0 => writeln!(out, "0")?,
            1e-6..1e16 => writeln!(out, "{value}")?,
            _ => writeln!(out, "{value:e}")?,
        }
    }
    Ok(())
}

/// Answers each entry until the input ends. An empty line gives up on one that is incomplete.
fn prompt() -> io::Result<()> {
    let mut lines = io::stdin().lines();
    let mut out = io::stdout();
    let mut variables = predefined();
    let mut entry = String::new();
    loop {
        write!(out, "{}", if entry.is_empty() { "> " } else { ". " })?;
        out.flush()?;
        let Some(line) = lines.next().transpose()? else { return writeln!(out) };
        entry += &line;
        // Actions run on the way to an error, and must leave nothing behind for the next try.
        let mut changed = variables.clone();
        match Calculator::parse_program(&entry, &mut changed) {
            Ok(values) => {
                print(&values, &mut out)?;
                variables = changed;
            }
            Err(error) if error.is_incomplete() && !line.is_empty() => {
                // A line end would end the statement.
                entry.push(' ');
                continue;
            }
            Err(error) => writeln!(out, "{error}")?,
        }
        entry.clear();
    }
}

fn main() -> ExitCode {
    if std::env::args_os().len() == 1 && io::stdin().is_terminal() {
        if let Err(error) = prompt() {
            eprintln!("{error}");
            return ExitCode::FAILURE;
        }
        return ExitCode::SUCCESS;
    }
    let usage = "calculator ['r = 2; pi * r ^ 2']";
    Command { usage, operand: Operand::Text, is_option: |_| false }.run(|input, out| {
        let values = Calculator::parse_program(&input.text, &mut predefined())?;
        Ok(print(&values, out)?)
    })
}
