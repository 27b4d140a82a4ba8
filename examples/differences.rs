//! Subtracts the first number from each of the others: the smallest translation that needs an inherited attribute.
//!
//! ```text
//! $ cargo run --example differences -- "4 # 9; 5; 4"
//! [5, 1, 0]
//! ```
//!
//! `--tree` prints the parse tree with its attributes, and `--dot` prints it for Graphviz.

mod common;

use std::collections::VecDeque;
use std::process::ExitCode;

use common::{Command, Operand};

sdt::translator! {
    grammar Differences;
    #![trace]

    skip r"\s+";
    token num -> i64 = r"[0-9]+" { num.text.parse()? };

    // The first number goes down into the list as `elem`, and the differences come back up as `list`.
    pub C -> (list: VecDeque<i64>)
        = N "#" { L.elem = N.val } L { C.list = L.list };

    // `L` is the list on the left of the `=`, and `L1` is the shorter one inside it.
    L(elem: i64) -> (list: VecDeque<i64>)
        = N ";" { L1.elem = L.elem } L1 { L.list = cons(N.val - L.elem, L1.list) }
        | N                             { L.list = cons(N.val - L.elem, VecDeque::new()) };

    N -> i64 = num { N.val = num.val };
}

fn cons(head: i64, mut tail: VecDeque<i64>) -> VecDeque<i64> {
    tail.push_front(head);
    tail
}

fn main() -> ExitCode {
    let usage = "differences [--tree | --dot] ['4 # 9; 5; 4']";
    Command { usage, operand: Operand::Text, is_option: common::is_tree_option }.run(|input, out| {
        if input.wants_tree() {
            return input.show(Differences::trace_c(&input.text), out);
        }
        Ok(writeln!(out, "{:?}", Differences::parse_c(&input.text)?)?)
    })
}
