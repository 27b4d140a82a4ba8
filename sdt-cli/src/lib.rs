//! The `sdt` command: a grammar's sets, table, derivations and attribute flow, without compiling it.
//!
//! This library is no public interface. It exists for the command's own tests and fuzzing, and may change in any
//! release.
//!
//! | Module | Job |
//! | --- | --- |
//! | `arguments`, `commands` | the command line, and what each command does |
//! | `read` | takes a Rust file or a text grammar through the macro's own passes |
//! | `bnf` | the textbook's view of the result: productions, sets, table and transformations |
//! | `interpret` | runs its scanner and its parser |
//! | `sentences` | makes random sentences of it |
//! | `techniques`, `costs` | what its parser needs beyond one token, and which sentences it loses |
//! | `draw`, `pseudo`, `report` | show tables and trees, pseudocode, and the HTML page |
//! | `rewrite` | removes left recursion from a Rust file, actions and all |
//! | `import` | makes a Rust file from an ANTLR grammar |
//! | `console`, `limits` | the streams and the failures; the bounds on all work |

mod arguments;
mod bnf;
mod commands;
mod console;
mod costs;
mod draw;
mod import;
mod interpret;
mod limits;
mod pseudo;
mod read;
mod report;
mod rewrite;
mod sentences;
mod techniques;

use std::ffi::OsString;
use std::io::{self, Read, Write};
use std::process::ExitCode;

use anstream::AutoStream;
use clap::Parser;

use console::{Console, Failure};

/// Runs the command on the arguments and streams of the process.
pub fn main() -> ExitCode {
    let work = || {
        let (mut output, mut errors) = (AutoStream::auto(io::stdout()), AutoStream::auto(io::stderr()));
        run(std::env::args_os(), &mut io::stdin(), &mut io::BufWriter::new(&mut output), &mut errors)
    };
    let status = match std::thread::Builder::new().stack_size(limits::STACK_BYTES).spawn(work) {
        Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        Err(_) => work(),
    };
    status.into()
}

/// Runs the command and gives its exit status. What it writes has colours, which the caller may strip.
pub fn run(
    arguments: impl IntoIterator<Item = impl Into<OsString> + Clone>,
    input: &mut dyn Read,
    output: &mut dyn Write,
    errors: &mut dyn Write,
) -> u8 {
    let mut console = Console::new(input, output, errors);
    let outcome = match arguments::Command::try_parse_from(arguments) {
        Ok(command) => commands::run(&command, &mut console),
        Err(error) if error.use_stderr() => Err(Failure::Usage(error.render().ansi().to_string())),
        Err(help) => console.line(help.render().ansi().to_string().trim_end()),
    };
    console.finish(outcome)
}

/// Reads a text grammar, takes it through the macro's checks, and gives the names of its rules.
///
/// # Errors
///
/// The messages for a faulty grammar.
pub fn check_text(text: &str) -> Result<Vec<String>, String> {
    let grammar = read::text_grammar("grammar", text, &arguments::Reading::default(), None)
        .map_err(|failure| failure.to_string())?;
    grammar.require_sound().map_err(|failure| failure.to_string())?;
    Ok(grammar.scheme().rules.values().map(|rule| rule.name.text.clone()).collect())
}
