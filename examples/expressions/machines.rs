//! An expression means code that computes it. Actions run in the order of the text, so code is simply appended.

use crate::meaning::{Evaluate, Fault, Meaning, Op};

/// Code for a machine with as many registers as it needs.
#[derive(Default)]
pub struct RegisterCode {
    lines: Vec<String>,
    in_use: usize,
}

impl Meaning for RegisterCode {
    /// The register that holds the result.
    type Value = usize;

    fn number(&mut self, number: i64) -> usize {
        let register = self.in_use;
        self.in_use += 1;
        self.lines.push(format!("r{register} = {number}"));
        register
    }

    fn apply(&mut self, op: Op, left: usize, right: usize) -> Result<usize, Fault> {
        // The right operand is in the register taken last, which is free again now.
        self.in_use -= 1;
        self.lines.push(format!("r{left} = r{left} {op} r{right}"));
        Ok(left)
    }
}

impl RegisterCode {
    pub fn listing(&self) -> String {
        self.lines.join("; ")
    }
}

/// Code for a machine with a stack.
#[derive(Default)]
pub struct StackCode(Vec<Instruction>);

enum Instruction {
    Push(i64),
    Apply(Op),
}

impl Meaning for StackCode {
    /// The result is always on top of the stack, so there is nothing to tell.
    type Value = ();

    fn number(&mut self, number: i64) {
        self.0.push(Instruction::Push(number));
    }

    fn apply(&mut self, op: Op, (): (), (): ()) -> Result<(), Fault> {
        self.0.push(Instruction::Apply(op));
        Ok(())
    }
}

impl StackCode {
    pub fn listing(&self) -> String {
        let lines = self.0.iter().map(|instruction| match instruction {
            Instruction::Push(number) => format!("push {number}"),
            Instruction::Apply(op) => format!("{op:?}").to_lowercase(),
        });
        lines.collect::<Vec<_>>().join("; ")
    }

    pub fn run(&self) -> Result<i64, Fault> {
        const EMPTY: Fault = "the stack is empty";
        let mut stack = Vec::new();
        for instruction in &self.0 {
            match *instruction {
                Instruction::Push(number) => stack.push(number),
                Instruction::Apply(op) => {
                    let right = stack.pop().ok_or(EMPTY)?;
                    let left = stack.pop().ok_or(EMPTY)?;
                    stack.push(Evaluate.apply(op, left, right)?);
                }
            }
        }
        stack.pop().ok_or(EMPTY)
    }
}
