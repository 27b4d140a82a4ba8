//! One grammar of arithmetic, generic over what an expression means.
//!
//! ```text
//! $ cargo run --example expressions -- "9-4-1"
//! value:         4
//! tree:          Sub(Sub(9, 4), 1)
//! prefix:        - - 9 4 1
//! postfix:       9 4 - 1 -
//! infix:         ((9 - 4) - 1)
//! register code: r0 = 9; r1 = 4; r0 = r0 - r1; r1 = 1; r0 = r0 - r1
//! stack code:    push 9; push 4; sub; push 1; sub
//! stack result:  4
//! ```

#[path = "../common/mod.rs"]
mod common;
mod machines;
mod meaning;
mod notations;
mod tree;

use std::process::ExitCode;

use common::{Command, Operand};
use machines::{RegisterCode, StackCode};
use meaning::{Evaluate, Meaning, Op};
use notations::Notation;
use tree::Tree;

sdt::translator! {
    grammar Expressions<M: Meaning>(meaning: &mut M);
    #![s_attributed]

    skip r"\s+";
    token num -> i64 = r"[0-9]+" { num.text.parse()? };

    // A rule for each level of precedence. Left recursion makes the operators associate to the left.
    pub Sum -> M::Value
        = Sum1 op:("+" { Op::Add } | "-" { Op::Sub }) Product { meaning.apply(op.val, Sum1.val, Product.val)? }
        | Product;

    Product -> M::Value
        = Product1 op:("*" { Op::Mul } | "/" { Op::Div }) Factor { meaning.apply(op.val, Product1.val, Factor.val)? }
        | Factor;

    Factor -> M::Value
        = num { meaning.number(num.val) }
        | "(" Sum ")" { Sum.val };
}

fn main() -> ExitCode {
    let usage = "expressions ['3 + 4 * 18 / (7 - 1)']";
    Command { usage, operand: Operand::Text, is_option: |_| false }.run(|input, out| {
        let text = &input.text;
        writeln!(out, "value:         {}", Expressions::parse_sum(text, &mut Evaluate)?)?;

        let mut tree = Tree::default();
        let root = Expressions::parse_sum(text, &mut tree)?;
        writeln!(out, "tree:          {}", tree.show(root))?;

        let notations = [("prefix:", Notation::Prefix), ("postfix:", Notation::Postfix), ("infix:", Notation::Infix)];
        for (title, mut notation) in notations {
            let pieces = Expressions::parse_sum(text, &mut notation)?;
            writeln!(out, "{title:15}{}", String::from_iter(pieces))?;
        }

        let mut registers = RegisterCode::default();
        Expressions::parse_sum(text, &mut registers)?;
        writeln!(out, "register code: {}", registers.listing())?;

        let mut stack = StackCode::default();
        Expressions::parse_sum(text, &mut stack)?;
        writeln!(out, "stack code:    {}", stack.listing())?;
        Ok(writeln!(out, "stack result:  {}", stack.run()?)?)
    })
}
