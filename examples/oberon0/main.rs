//! A compiler from Oberon-0 to C, which builds no syntax tree of its own and repairs what does not parse.
//!
//! ```text
//! cargo run --example oberon0 -- examples/oberon0/primes.ob > primes.c && cc primes.c && ./a.out
//! ```
//!
//! The language is that of the LDTA 2011 tool challenge at level 4: Wirth's Oberon-0 with `FOR` and `CASE`, and
//! without `REPEAT`. Start reading at `grammar.rs`. Where the language leaves a choice:
//!
//! - `DIV` rounds down, and `MOD` has the sign of the divisor.
//! - Overflow is an error in a constant expression, and wraps at run time.
//! - An array or a record can be assigned as a whole. Variables start as zero.
//! - `FOR` evaluates its limit once. A `CASE` that matches no label and has no `ELSE` does nothing.
//! - A bad index, a division by zero or a failed `Read` stops the program with a message and status 1.

mod c;
mod comments;
#[path = "../common/mod.rs"]
mod common;
mod grammar;
mod operators;
mod procedures;
mod scopes;
mod types;
mod values;

use common::{Command, Input, Operand, Outcome};
use std::{io::Write, process::ExitCode};

/// The result of a check: a value, or a message that the grammar reports at the right place.
type Checked<T> = Result<T, String>;

fn main() -> ExitCode {
    Command { usage: "oberon0 [FILE]", operand: Operand::File, is_option: |_| false }.run(compile)
}

/// Writes the C program, or fails with all the errors, rendered.
fn compile(input: &Input, out: &mut dyn Write) -> Outcome {
    let mut output = c::Output::new();
    let mut errors = grammar::Oberon::recover_module(&input.text, &mut output).errors;
    if errors.is_empty() {
        return Ok(out.write_all(output.finish().as_bytes())?);
    }
    errors.sort_by_key(|error| error.span().start);
    let rendered: Vec<_> = errors.iter().map(|error| error.render(&input.name, &input.text)).collect();
    Err(rendered.join("\n\n").into())
}
