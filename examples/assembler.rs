//! Assembles a program for a stack machine, and prints its listing. A label may be used before it stands.
//!
//! ```text
//! $ printf 'push 3\nagain: dec\njz done ; forward\njump again\ndone: halt' | cargo run --example assembler
//! 0000  01 03            push 3
//! 0002  02        again: dec
//! 0003  05 09 00         jz done
//! 0006  04 02 00         jump again
//! 0009  00        done:  halt
//! ```
//!
//! An assembler is the classic program of two passes, but none is written here. The labels come up from the lines and
//! go down to them again, and so does the width of their column. `#![multi_pass]` finds out what must run ahead.

mod common;

use std::collections::HashMap;
use std::fmt::Write;
use std::process::ExitCode;

use common::{Command, Operand};

/// The address of each label, and where it first stands in the text.
type Labels<'a> = HashMap<&'a str, (usize, sdt::Span)>;

sdt::translator! {
    grammar Assembler(listing: &mut String);
    #![multi_pass]

    skip r"[ \t]+|;[^\r\n]*";
    token newline = r"\r\n?|\n";
    token name = r"[A-Za-z_][A-Za-z_0-9]*";
    token number = r"[0-9]+";
    propagate labels: &Labels<'_>, width: usize;

    pub Program = Lines where {
        Lines.address = 0;
        Lines.labels = &Lines.found;
        Lines.width = Lines.found.keys().map(|label| label.len() + ": ".len()).max().unwrap_or(0);
    };

    Lines(address: usize) -> (found: Labels<'_>)
        = Line (newline Lines1)? where {
            Line.address = Lines.address;
            Lines1.address = Lines.address + Line.size;
            Lines.found = Lines1.found.unwrap_or_default();
            if let Some((label, span)) = Line.label {
                Lines.found.insert(label, (Lines.address, span));
            }
        };

    Line(address: usize) -> (label: Option<(&str, sdt::Span)>, size: usize)
        = Label? Instruction? where {
            Line.label = Label.val;
            Line.size = Instruction.size.unwrap_or(0);
            let (label, text) = (Label.text.unwrap_or(""), Instruction.text.unwrap_or(""));
            let bytes = hex(&Instruction.bytes.unwrap_or_default());
            let row = format!("{:04x}  {bytes:8}  {label:width$}{text}", Line.address, width = Line.width);
            if !label.is_empty() || !text.is_empty() {
                writeln!(listing, "{}", row.trim_end())?;
            }
        }
        | error { Line.label = None; Line.size = 0 };

    Label -> (val: (&str, sdt::Span)) = name ":" {
        if Label.labels[name.text].1 != name.span {
            report!(name.span, format!("the label `{}` is defined twice", name.text));
        }
        (name.text, name.span)
    };

    // The size of an instruction does not depend on the labels, which is why the definition is not circular.
    Instruction -> (size: usize, bytes: Vec<u8>)
        = code:("halt" { 0 } | "dec" { 2 } | "print" { 3 }) { Instruction.size = 1; Instruction.bytes = vec![code.val] }
        | "push" Byte { Instruction.size = 2; Instruction.bytes = vec![1, Byte.val] }
        | code:("jump" { 4 } | "jz" { 5 }) Target {
            Instruction.size = 3;
            Instruction.bytes = [&[code.val][..], &Target.val.to_le_bytes()].concat();
        };

    Byte -> u8 = number {
        let byte = number.text.parse();
        if byte.is_err() { report!(number.span, "this number does not fit in a byte") }
        byte.unwrap_or(0)
    };

    Target -> u16 = name {
        match Target.labels.get(name.text).map(|&(address, _)| u16::try_from(address)) {
            Some(Ok(address)) => address,
            Some(Err(_)) => fail!(name.span, format!("the label `{}` lies beyond 64 KiB", name.text)),
            None => { report!(name.span, format!("there is no label `{}`", name.text)); 0 }
        }
    };
}

fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect::<Vec<_>>().join(" ")
}

fn main() -> ExitCode {
    Command { usage: "assembler [FILE]", operand: Operand::File, is_option: |_| false }.run(|input, out| {
        let mut listing = String::new();
        let mut errors = Assembler::recover_program(&input.text, &mut listing).errors;
        if errors.is_empty() {
            return Ok(out.write_all(listing.as_bytes())?);
        }
        // The first pass finds all syntax errors before an action reports any other.
        errors.sort_by_key(|error| error.span().start);
        let messages: Vec<_> = errors.iter().map(|error| format!("{}:{error}", input.name)).collect();
        Err(messages.join("\n").into())
    })
}
