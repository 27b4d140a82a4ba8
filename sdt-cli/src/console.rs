//! The three streams, and the ways in which a command fails.

use std::collections::BTreeSet;
use std::fmt::{self, Display, Formatter};
use std::io::{self, Read, Write};

use clap::builder::styling::{AnsiColor, Style};

pub const BOLD: Style = Style::new().bold();
pub const RED: Style = AnsiColor::BrightRed.on_default().bold();
const CYAN: Style = AnsiColor::BrightCyan.on_default().bold();

pub type Outcome<T = ()> = Result<T, Failure>;

/// Why a command stops. A message is ready to print.
#[derive(Debug)]
pub enum Failure {
    /// The grammar is faulty, or the input is rejected.
    Fault(String),
    /// The command was used wrongly.
    Usage(String),
    /// Standard output cannot be written.
    Output(io::Error),
}

impl Failure {
    pub fn fault(message: impl Display) -> Self {
        Self::Fault(format!("{RED}error{RED:#}: {message}"))
    }

    pub fn usage(message: impl Display) -> Self {
        Self::Usage(format!("{RED}error{RED:#}: {message}"))
    }

    /// The refusal to go past one of the [limits](crate::limits).
    pub fn too_many(what: &str, limit: usize) -> Self {
        Self::fault(format_args!("too many {what}: the limit is {limit}"))
    }
}

impl Display for Failure {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Fault(message) | Self::Usage(message) => f.write_str(message.trim_end()),
            Self::Output(error) => write!(f, "{RED}error{RED:#}: cannot write the output: {error}"),
        }
    }
}

/// Results go to standard output, and all that is said about them to standard error.
pub struct Console<'a> {
    pub input: &'a mut dyn Read,
    output: &'a mut dyn Write,
    errors: &'a mut dyn Write,
    noted: BTreeSet<String>,
}

impl<'a> Console<'a> {
    pub fn new(input: &'a mut dyn Read, output: &'a mut dyn Write, errors: &'a mut dyn Write) -> Self {
        Self { input, output, errors, noted: BTreeSet::new() }
    }

    /// Prints a line of the result.
    pub fn line(&mut self, text: impl Display) -> Outcome {
        writeln!(self.output, "{text}").map_err(Failure::Output)
    }

    /// Prints a message after the result so far. If that fails, there is nowhere left to say so.
    pub fn tell(&mut self, message: impl Display) {
        _ = self.output.flush();
        _ = writeln!(self.errors, "{message}");
    }

    /// Says what a result depends on, once.
    pub fn note(&mut self, note: impl Display) {
        if self.noted.insert(note.to_string()) {
            self.tell(noted(note));
        }
    }

    /// Reports the outcome, and gives the exit status.
    pub fn finish(mut self, outcome: Outcome) -> u8 {
        match outcome.and_then(|()| self.output.flush().map_err(Failure::Output)) {
            Ok(()) => 0,
            Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => 0,
            Err(failure) => {
                self.tell(&failure);
                if matches!(failure, Failure::Fault(_)) { 1 } else { 2 }
            }
        }
    }
}

pub fn noted(note: impl Display) -> String {
    format!("{CYAN}note{CYAN:#}: {note}")
}

/// `1 error`, `2 errors`
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// `a`, `a or b`, `a, b or c`
pub fn listing(items: &[String], conjunction: &str) -> String {
    match items {
        [most @ .., last] if !most.is_empty() => format!("{} {conjunction} {last}", most.join(", ")),
        _ => items.concat(),
    }
}
