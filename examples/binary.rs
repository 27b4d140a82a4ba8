//! The value of a binary numeral, in four ways. The shape of the grammar decides which attributes are needed.
//!
//! ```text
//! $ cargo run --example binary -- 1011
//! pair:        11
//! left:        11
//! accumulator: 11
//! $ cargo run --example binary -- 1101.01
//! knuth:       13.25
//! ```
//!
//! `--pair`, `--left`, `--accumulator` or `--knuth` picks one way. Only the last takes fractions, and it rounds to an
//! `f64`. `--tree` prints the parse trees with their attributes, and `--dot` prints one of them for Graphviz.

mod common;

use std::process::ExitCode;

use common::{Command, Input, Operand};

sdt::translator! {
    grammar Binary;
    #![trace]

    skip r"\s+";
    token bit -> u64 = r"[01]" { bit.text.parse()? };

    // The weight of the first bit depends on how many follow it, so the length is synthesized beside the value.
    pub Pair -> (val: u64, len: usize)
        = bit Pair1 { Pair.val = prepend(bit.val, Pair1.val, Pair1.len)?; Pair.len = Pair1.len + 1 }
        | bit       { Pair.val = bit.val; Pair.len = 1 };

    // With left recursion the new bit is the last, whose weight is always 1. One attribute is enough.
    pub Left -> u64
        = Left1 bit { append(Left1.val, bit.val)? }
        | bit;

    // The same sums without left recursion: the value so far goes down, and the total comes back up unchanged.
    pub Accumulator -> u64
        = bit { Rest.so_far = bit.val } Rest { Rest.val };
    Rest(so_far: u64) -> u64
        = bit { Rest1.so_far = append(Rest.so_far, bit.val)? } Rest1 { Rest1.val }
        | () { Rest.so_far };
}

sdt::translator! {
    /// The definition with which Knuth introduced attribute grammars, in "Semantics of context-free languages" (1968).
    grammar Knuth;
    #![multi_pass]
    #![trace]

    skip r"\s+";

    // Each bit inherits its scale. Behind the point that depends on the length of its own list, which must be known
    // first.
    pub N -> f64
        = L where { L.scale = 0; N.val = finite(L.val)? }
        | L1 "." L2 where { L1.scale = 0; L2.scale = -L2.len; N.val = finite(L1.val + L2.val)? };
    L(scale: i32) -> (val: f64, len: i32)
        = B where { B.scale = L.scale; L.val = B.val; L.len = 1 }
        | L1 B where { B.scale = L.scale; L1.scale = L.scale + 1; L.val = L1.val + B.val; L.len = L1.len + 1 };
    B(scale: i32) -> f64 = "0" { 0.0 } | "1" { f64::from(B.scale).exp2() };
}

fn finite(value: f64) -> Result<f64, &'static str> {
    if value.is_finite() { Ok(value) } else { Err("the number is too large for an `f64`") }
}

const TOO_LARGE: &str = "the number does not fit in 64 bits";

/// The value of `bit` followed by a numeral of `len` bits.
fn prepend(bit: u64, value: u64, len: usize) -> Result<u64, &'static str> {
    match (bit, len) {
        (0, _) => Ok(value),
        (_, ..64) => Ok((1 << len) + value),
        _ => Err(TOO_LARGE),
    }
}

/// The value of a numeral followed by `bit`.
fn append(value: u64, bit: u64) -> Result<u64, &'static str> {
    Ok(value.checked_mul(2).ok_or(TOO_LARGE)? + bit)
}

const WAYS: [&str; 4] = ["--pair", "--left", "--accumulator", "--knuth"];

/// The ways that the options pick, or else those that suit the input.
fn ways(input: &Input) -> Vec<&'static str> {
    let picked: Vec<_> = WAYS.into_iter().filter(|way| input.has(way)).collect();
    if !picked.is_empty() {
        picked
    } else if input.text.contains('.') {
        vec!["--knuth"]
    } else if input.has("--dot") {
        // A Graphviz picture holds one graph.
        vec!["--accumulator"]
    } else {
        vec!["--pair", "--left", "--accumulator"]
    }
}

fn main() -> ExitCode {
    let usage = "binary [--pair | --left | --accumulator | --knuth] [--tree | --dot] [1011 | 1101.01]";
    let is_option = |argument: &str| WAYS.contains(&argument) || common::is_tree_option(argument);
    Command { usage, operand: Operand::Text, is_option }.run(|input, out| {
        let text = &input.text;
        for way in ways(input) {
            match (way, input.wants_tree()) {
                ("--pair", false) => writeln!(out, "pair:        {}", Binary::parse_pair(text)?.0)?,
                ("--left", false) => writeln!(out, "left:        {}", Binary::parse_left(text)?)?,
                ("--knuth", false) => writeln!(out, "knuth:       {}", Knuth::parse_n(text)?)?,
                (_, false) => writeln!(out, "accumulator: {}", Binary::parse_accumulator(text)?)?,
                ("--pair", true) => input.show(Binary::trace_pair(text), out)?,
                ("--left", true) => input.show(Binary::trace_left(text), out)?,
                ("--knuth", true) => input.show(Knuth::trace_n(text), out)?,
                (_, true) => input.show(Binary::trace_accumulator(text), out)?,
            }
        }
        Ok(())
    })
}
