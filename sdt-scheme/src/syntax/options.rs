//! Reads the options. One that is misspelt only in its punctuation still counts, so that its absence causes no errors.

use super::ast::{Meta, Name, Options};
use super::cursor::{Cursor, Parsed};
use crate::diagnostics::{Diagnostic, Diagnostics, Habit, SyntaxProblem, Word};
use crate::limits;

const NAMES: &[&str] = &[
    "s_attributed",
    "two_pass",
    "multi_pass",
    "search",
    "repair",
    "trace",
    "ignore_case",
    "max_depth",
    "lookahead",
    "start_mode",
];

/// The options that have been read so far.
#[derive(Default)]
pub struct Reader {
    pub options: Options,
    given: Vec<String>,
}

impl Reader {
    /// Reads what stands in the brackets of `#![...]`.
    pub fn read(&mut self, meta: &Meta) -> Parsed<()> {
        let mut rest = Cursor::after_name(meta);
        self.option(&meta.name, &mut rest)?;
        if !rest.is_punct(0, ",") {
            return rest.finish("`]`");
        }
        let error = rest.expected_instead_of(Some(Habit::ListOfOptions), "`]`");
        while rest.eat(",")
            && let Ok(name) = rest.name("an option")
        {
            self.option(&name, &mut rest)?;
        }
        Err(error)
    }

    /// Reads an option that is written `#[...]`.
    pub fn read_without_bang(&mut self, meta: &Meta, diagnostics: &mut Diagnostics) {
        diagnostics.push(without_bang(meta));
        diagnostics.accept(self.read(meta));
    }

    fn option(&mut self, name: &Name, rest: &mut Cursor) -> Parsed<()> {
        let options = &mut self.options;
        match name.text.as_str() {
            "s_attributed" => options.s_attributed = true,
            "two_pass" => options.two_pass = true,
            "multi_pass" => (options.two_pass, options.multi_pass) = (true, true),
            "repair" => (options.two_pass, options.repair) = (true, true),
            "search" => options.search = true,
            "trace" => options.trace = true,
            "ignore_case" => options.ignore_case = true,
            "max_depth" => options.max_depth = number(rest, "max_depth", u32::MAX as usize)?,
            "lookahead" => options.lookahead = number(rest, "lookahead", limits::LOOKAHEAD)?,
            "start_mode" => {
                rest.punct("=", "`=` and the name of a mode")?;
                options.start_mode = Some(rest.name("the name of a mode")?);
            }
            _ => return Err(Diagnostic::error(name.span, SyntaxProblem::unknown(Word::Option, name, NAMES))),
        }
        if self.given.contains(&name.text) {
            return Err(Diagnostic::error(name.span, SyntaxProblem::Twice { what: "this option" }));
        }
        self.given.push(name.text.clone());
        Ok(())
    }
}

pub fn is_option(meta: &Meta) -> bool {
    NAMES.contains(&meta.name.text.as_str())
}

pub fn without_bang(meta: &Meta) -> Diagnostic {
    Diagnostic::error(meta.name.span, SyntaxProblem::OptionWithoutBang { name: meta.name.text.clone() })
}

fn number(cursor: &mut Cursor, option: &'static str, most: usize) -> Parsed<usize> {
    cursor.punct("=", "`=` and a number")?;
    let span = cursor.span();
    let number = cursor.number()?;
    if (1..=most).contains(&number) {
        Ok(number)
    } else {
        Err(Diagnostic::error(span, SyntaxProblem::OutOfRange { option, most }))
    }
}
