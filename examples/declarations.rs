//! Fills a symbol table from declarations. The type stands to the left of the names, so they inherit it.
//!
//! ```text
//! $ cargo run --example declarations -- "int NUM, ELEM, K; real x;"
//! NUM: int
//! ELEM: int
//! K: int
//! x: real
//! 3 int, 1 real
//! ```
//!
//! `--tree` prints the parse tree with its attributes, and `--dot` prints it for Graphviz.

mod common;

use std::collections::HashSet;
use std::process::ExitCode;

use common::{Command, Operand};

sdt::translator! {
    // `table` is context: every action sees it, and it is no attribute of any symbol.
    grammar Declarations(table: &mut Table);
    #![trace]

    skip r"\s+";
    token id = r"[\p{XID_Start}_]\p{XID_Continue}*";

    // An attribute that has been defined may be updated, here once for each turn of the loop.
    pub Program -> (ints: usize, reals: usize)
        = { (Program.ints, Program.reals) = (0, 0) }
          ( Declaration {
              match Declaration.type {
                  Type::Int => Program.ints += Declaration.count,
                  Type::Real => Program.reals += Declaration.count,
              }
          } )*;

    // A `where` block holds equations in any order. The macro runs each as soon as it is needed.
    Declaration -> (type: Type, count: usize)
        = Type Names ";" where { Names.type = Type.val; Declaration.type = Type.val; Declaration.count = Names.count };

    Type -> Type = "int" { Type::Int } | "real" { Type::Real };

    Names(type: Type) -> (count: usize)
        = Names1 "," Name where { Names1.type = Names.type; Name.type = Names.type; Names.count = Names1.count + 1 }
        | Name            where { Name.type = Names.type; Names.count = 1 };

    // An error from `?` points at the text of its rule, which here is just the name.
    Name(type: Type) = id { table.declare(id.text, Name.type)? };
}

#[derive(Clone, Copy, Debug)]
enum Type {
    Int,
    Real,
}

#[derive(Default)]
struct Table {
    /// In the order of declaration.
    rows: Vec<(String, Type)>,
    names: HashSet<String>,
}

impl Table {
    fn declare(&mut self, name: &str, of_type: Type) -> Result<(), String> {
        if !self.names.insert(name.to_owned()) {
            return Err(format!("`{name}` is declared twice"));
        }
        self.rows.push((name.to_owned(), of_type));
        Ok(())
    }
}

fn main() -> ExitCode {
    let usage = "declarations [--tree | --dot] ['int a, b; real x;']";
    Command { usage, operand: Operand::Text, is_option: common::is_tree_option }.run(|input, out| {
        let mut table = Table::default();
        if input.wants_tree() {
            return input.show(Declarations::trace_program(&input.text, &mut table), out);
        }
        let (ints, reals) = Declarations::parse_program(&input.text, &mut table)?;
        for (name, of_type) in table.rows {
            match of_type {
                Type::Int => writeln!(out, "{name}: int")?,
                Type::Real => writeln!(out, "{name}: real")?,
            }
        }
        Ok(writeln!(out, "{ints} int, {reals} real")?)
    })
}
