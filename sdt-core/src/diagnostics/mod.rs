//! Every problem that a grammar can have, as data, and its wording.
//!
//! A message is a headline, then lines that state the rule that is broken, then a line of help.

mod attributes;
mod conflicts;
mod grammar;
mod patterns;
mod syntax;

use std::fmt::Display;

use proc_macro2::Span;

use crate::limits;

pub use attributes::AttributeProblem;
pub use conflicts::{Cause, ConflictProblem, Fix, Side, TreePart};
pub use grammar::GrammarProblem;
pub use patterns::PatternProblem;
pub use syntax::SyntaxProblem;

/// A range of the user's tokens. A macro cannot join spans, so it keeps both ends.
#[derive(Clone, Copy, Debug)]
pub struct Site {
    /// The first token.
    pub first: Span,
    /// The last token.
    pub last: Span,
}

impl From<Span> for Site {
    fn from(span: Span) -> Self {
        Self { first: span, last: span }
    }
}

/// Whether a problem stops the translator from being generated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// It does.
    Error,
    /// It does not.
    Warning,
}

/// A worded problem and where it stands.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    /// How bad it is.
    pub severity: Severity,
    /// The offending text.
    pub site: Site,
    /// One or more lines.
    pub message: String,
}

impl Diagnostic {
    /// An error.
    pub fn error(site: impl Into<Site>, problem: impl Display) -> Self {
        Self { severity: Severity::Error, site: site.into(), message: abridged(&problem.to_string()) }
    }

    /// The error for going past one of the [limits].
    pub fn too_many(site: impl Into<Site>, what: &'static str, limit: usize) -> Self {
        Self::error(site, GrammarProblem::TooMany { what, limit })
    }

    /// Whether it stops the translator from being generated.
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

/// The problems found so far.
#[derive(Default)]
pub struct Diagnostics(Vec<Diagnostic>);

impl Diagnostics {
    /// Records a problem.
    pub fn push(&mut self, diagnostic: Diagnostic) {
        self.0.push(diagnostic);
    }

    /// Records an error.
    pub fn error(&mut self, site: impl Into<Site>, problem: impl Display) {
        self.push(Diagnostic::error(site, problem));
    }

    /// Records a warning.
    pub fn warn(&mut self, site: impl Into<Site>, problem: impl Display) {
        self.push(Diagnostic { severity: Severity::Warning, ..Diagnostic::error(site, problem) });
    }

    /// Gives the value, or records the error.
    pub fn accept<T>(&mut self, result: Result<T, Diagnostic>) -> Option<T> {
        result.map_err(|error| self.push(error)).ok()
    }

    /// The number of problems.
    pub fn count(&self) -> usize {
        self.0.len()
    }

    /// Whether any problem is an error.
    pub fn has_errors(&self) -> bool {
        self.0.iter().any(Diagnostic::is_error)
    }

    /// The errors, or the warnings if there are none: what a broken grammar does not use says little.
    pub fn finish(mut self) -> Vec<Diagnostic> {
        if self.has_errors() {
            self.0.retain(Diagnostic::is_error);
            if let Some(next) = self.0.get(limits::ERRORS).map(|error| error.site) {
                self.0.truncate(limits::ERRORS);
                self.error(next, GrammarProblem::MoreErrors);
            }
        }
        self.0
    }
}

/// Cuts the middle out of lines that quote absurdly long text.
fn abridged(message: &str) -> String {
    const KEPT: usize = 500;
    let line = |line: &str| {
        let starts: Vec<_> = line.char_indices().map(|(at, _)| at).collect();
        match starts.len().checked_sub(KEPT).filter(|&tail| tail > KEPT) {
            Some(tail) => format!("{} ... {}", &line[..starts[KEPT]], &line[starts[tail]..]),
            None => line.to_owned(),
        }
    };
    message.split('\n').map(line).collect::<Vec<_>>().join("\n")
}

/// `a`, `a or b`, `a, b or c`; a long list is cut.
fn listing(items: &[String], conjunction: &str) -> String {
    const SHOWN: usize = 8;
    match items {
        [] => String::new(),
        [only] => only.clone(),
        _ if items.len() > SHOWN + 1 => {
            format!("{} {conjunction} {} more", items[..SHOWN].join(", "), items.len() - SHOWN)
        }
        [most @ .., last] => format!("{} {conjunction} {last}", most.join(", ")),
    }
}

/// Like [`listing`], with each item in backticks.
fn code_listing(items: &[impl Display], conjunction: &str) -> String {
    listing(&items.iter().map(|item| format!("`{item}`")).collect::<Vec<_>>(), conjunction)
}

/// A line of help that offers the nearest name, or else `otherwise`.
fn suggestion(nearest: Option<&String>, otherwise: &str) -> String {
    match nearest {
        Some(name) => format!("\nhelp: did you mean `{name}`?"),
        None if otherwise.is_empty() => String::new(),
        None => format!("\nhelp: {otherwise}"),
    }
}
