//! The command line that the examples share: read an input, translate it, report what went wrong.

#![allow(dead_code, reason = "each example uses a part of this module")]

use std::error::Error;
use std::ffi::OsString;
use std::io::{self, BufWriter, Read, Write};
use std::process::ExitCode;
use std::{env, fs};

/// How a translation ended. An `sdt::Error` is printed after the input's name, any other error as it is.
pub type Outcome<T = ()> = Result<T, Box<dyn Error>>;

/// An example's command line: any options, and at most one operand. Without an operand it reads standard input.
pub struct Command {
    pub usage: &'static str,
    pub operand: Operand,
    /// Picks the options out. A dash is not enough, since `-2` may be an input.
    pub is_option: fn(&str) -> bool,
}

/// What the operand of a command is.
pub enum Operand {
    Text,
    File,
}

/// What to translate, and how.
pub struct Input {
    pub name: String,
    pub text: String,
    pub options: Vec<String>,
}

impl Command {
    /// Runs `translate` on the input and standard output.
    pub fn run(&self, translate: fn(&Input, &mut dyn Write) -> Outcome) -> ExitCode {
        let mut out = BufWriter::new(io::stdout().lock());
        let outcome = if env::args_os().any(|argument| argument == "--help" || argument == "-h") {
            writeln!(out, "usage: {}", self.usage).map_err(Box::from)
        } else {
            self.input().and_then(|input| translate(&input, &mut out).map_err(|error| input.blame(error)))
        };
        let flushed = out.flush().map_err(Box::from);
        match outcome.and(flushed) {
            Err(error) if !is_closed_pipe(&*error) => {
                // If standard error is closed too, there is nobody left to tell.
                let _ = writeln!(io::stderr(), "{error}");
                ExitCode::FAILURE
            }
            _ => ExitCode::SUCCESS,
        }
    }

    fn input(&self) -> Outcome<Input> {
        let (options, operands): (Vec<OsString>, _) =
            env::args_os().skip(1).partition(|argument| argument.to_str().is_some_and(self.is_option));
        let (name, bytes) = match (operands.as_slice(), &self.operand) {
            ([], _) => ("<stdin>".to_owned(), read_stdin()),
            ([dash], _) if dash == "-" => ("<stdin>".to_owned(), read_stdin()),
            ([text], Operand::Text) => ("<argument>".to_owned(), Ok(text.as_encoded_bytes().to_vec())),
            ([path], Operand::File) => (path.display().to_string(), fs::read(path)),
            _ => return Err(format!("too many arguments, or an unknown option\nusage: {}", self.usage).into()),
        };
        let bytes = bytes.map_err(|error| format!("{name}: {error}"))?;
        let text = String::from_utf8(bytes)
            .map_err(|error| format!("{name}:{}: the input is not UTF-8", first_bad_byte(error.as_bytes())))?;
        Ok(Input { name, text, options: options.iter().map(|option| option.display().to_string()).collect() })
    }
}

impl Input {
    pub fn has(&self, option: &str) -> bool {
        self.options.iter().any(|given| given == option)
    }

    pub fn wants_tree(&self) -> bool {
        self.options.iter().any(|given| is_tree_option(given))
    }

    /// Prints the tree of a `trace_x` function. After an error it shows how far the translation came.
    pub fn show<T>(&self, (result, tree): (Result<T, sdt::Error>, sdt::Tree), out: &mut dyn Write) -> Outcome {
        let written = if self.has("--dot") { write!(out, "{}", tree.to_dot()) } else { write!(out, "{tree}") };
        result?;
        Ok(written?)
    }

    fn blame(&self, error: Box<dyn Error>) -> Box<dyn Error> {
        if error.is::<sdt::Error>() { format!("{}:{error}", self.name).into() } else { error }
    }
}

pub fn is_tree_option(argument: &str) -> bool {
    matches!(argument, "--tree" | "--dot")
}

fn read_stdin() -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    io::stdin().read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// The `LINE:COLUMN` where `bytes` stop being UTF-8, counted as a translator counts them.
fn first_bad_byte(bytes: &[u8]) -> String {
    let valid = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
    let valid = valid.strip_prefix('\u{feff}').unwrap_or(valid).replace("\r\n", "\n");
    let lines: Vec<_> = valid.split(['\r', '\n']).collect();
    let column = lines.last().map_or(0, |line| line.chars().count()) + 1;
    format!("{}:{column}", lines.len())
}

/// A reader such as `head` may stop early, which is no fault.
fn is_closed_pipe(error: &(dyn Error + 'static)) -> bool {
    error.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
}
