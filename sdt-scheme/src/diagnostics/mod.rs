//! Every problem that a grammar can have, and its wording.
//!
//! A problem and its places stay data until someone asks for its [`Message`].

mod attributes;
mod conflicts;
mod generics;
mod grammar;
mod message;
mod patterns;
mod syntax;
mod visits;

use std::fmt::{self, Display, Formatter};

use proc_macro2::Span;

pub use attributes::{AttributeProblem, Cure};
pub use conflicts::{Cause, ConflictProblem, Fix, Side, TreePart};
pub use generics::{ChainEnd, GenericProblem, Source};
pub use grammar::GrammarProblem;
pub use message::Message;
pub use patterns::PatternProblem;
pub use syntax::{Habit, SyntaxProblem, Word};
pub use visits::{Link, Obstacle, VisitProblem};

use crate::limits;
use crate::scheme::RuleId;
use crate::support::BitSet;

/// A range of the user's tokens. A macro cannot join spans, so it keeps both ends.
#[derive(Clone, Copy, Debug)]
#[expect(missing_docs, reason = "the fields are those two ends")]
pub struct Site {
    pub first: Span,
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
    /// No translator is generated.
    Error,
    /// The translator works, but may surprise its author.
    Warning,
}

macro_rules! problems {
    ($($variant:ident($kind:ty)),*) => {
        /// Anything that can be wrong with a grammar.
        #[derive(Clone, Debug)]
        #[expect(missing_docs, reason = "each kind documents itself")]
        pub enum Problem {
            $($variant(Box<$kind>)),*
        }

        impl Problem {
            fn message(&self) -> Message {
                match self {
                    $(Self::$variant(problem) => problem.message()),*
                }
            }
        }

        $(impl From<$kind> for Problem {
            fn from(problem: $kind) -> Self {
                Self::$variant(Box::new(problem))
            }
        })*
    };
}

problems! {
    Syntax(SyntaxProblem),
    Grammar(GrammarProblem),
    Generic(GenericProblem),
    Attribute(AttributeProblem),
    Visit(VisitProblem),
    Pattern(PatternProblem),
    Conflict(ConflictProblem)
}

/// What a second place has to do with a problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Related {
    /// The equation that came before the offending one.
    FirstEquation,
    /// The other alternative of a conflict.
    OtherAlternative,
    /// The statement for which another would have to run ahead.
    NeedsItAhead,
    /// Where a chain of rules that need an attribute ends.
    EndOfChain,
}

impl Related {
    /// The label of the place.
    pub fn text(self) -> &'static str {
        match self {
            Self::FirstEquation => "first defined here",
            Self::OtherAlternative => "the other alternative",
            Self::NeedsItAhead => "the chain of needs starts here",
            Self::EndOfChain => "the chain ends here",
        }
    }
}

/// A problem and where it stands. It prints as its message.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    /// Whether it is an error.
    pub severity: Severity,
    /// What is wrong.
    pub problem: Problem,
    /// The offending text.
    pub site: Site,
    /// Other places that have a part in it. The command shows them; a macro can point at only one place.
    pub related: Vec<(Site, Related)>,
    /// The rule whose own text is at fault, if one is.
    pub rule: Option<RuleId>,
    /// The rule that it stands in, where that rule's text is not at fault.
    pub within: Option<RuleId>,
    /// The instances that have it, if it stands in a generic rule and may depend on them.
    pub instances: Box<[String]>,
}

impl Diagnostic {
    /// An error at one place.
    pub fn error(site: impl Into<Site>, problem: impl Into<Problem>) -> Self {
        Self {
            severity: Severity::Error,
            problem: problem.into(),
            site: site.into(),
            related: Vec::new(),
            rule: None,
            within: None,
            instances: Box::default(),
        }
    }

    /// A warning at one place.
    pub fn warning(site: impl Into<Site>, problem: impl Into<Problem>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(site, problem) }
    }

    /// Says which rule it stands in.
    pub fn within(self, rule: RuleId) -> Self {
        Self { within: Some(rule), ..self }
    }

    /// The error for going past one of the [limits].
    pub fn too_many(site: impl Into<Site>, what: &'static str, limit: usize) -> Self {
        Self::error(site, GrammarProblem::TooMany { what, limit })
    }

    /// Adds a related place.
    pub fn and(mut self, site: Site, related: Related) -> Self {
        self.related.push((site, related));
        self
    }

    /// Whether it stops the translator from being generated.
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// Whether any other error may be its cause: a need is lost with the faulty part of a grammar that has it.
    fn may_be_an_echo(&self) -> bool {
        matches!(&self.problem, Problem::Generic(problem) if matches!(**problem, GenericProblem::NotNeeded { .. }))
    }

    /// The problem in words.
    pub fn message(&self) -> Message {
        self.problem.message().in_instances(&self.instances).abridged()
    }
}

impl Display for Diagnostic {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.message().fmt(f)
    }
}

/// The problems found so far.
#[derive(Default)]
pub struct Diagnostics {
    found: Vec<Diagnostic>,
    /// The rule that is being checked.
    rule: Option<RuleId>,
    /// The rule that the problems stand in, though it is not to blame.
    within: Option<RuleId>,
}

impl Diagnostics {
    /// Records a problem.
    pub fn push(&mut self, diagnostic: Diagnostic) {
        self.found.push(Diagnostic { rule: self.rule, within: diagnostic.within.or(self.within), ..diagnostic });
    }

    /// Records an error.
    pub fn error(&mut self, site: impl Into<Site>, problem: impl Into<Problem>) {
        self.push(Diagnostic::error(site, problem));
    }

    /// Records a warning.
    pub fn warn(&mut self, site: impl Into<Site>, problem: impl Into<Problem>) {
        self.push(Diagnostic::warning(site, problem));
    }

    /// Records problems that have been found elsewhere, each at the door of its own rule.
    pub fn absorb(&mut self, found: Vec<Diagnostic>) {
        self.found.extend(found);
    }

    /// All problems so far.
    pub fn into_found(self) -> Vec<Diagnostic> {
        self.found
    }

    /// Gives the value, or records the error.
    pub fn accept<T>(&mut self, result: Result<T, Diagnostic>) -> Option<T> {
        result.map_err(|error| self.push(error)).ok()
    }

    /// Lays the problems that are recorded from now on at the door of a rule, or of none.
    pub fn blame(&mut self, rule: Option<RuleId>) {
        self.rule = rule;
    }

    /// Says which rule the problems stand in that are recorded from now on, without blaming it.
    pub fn enter(&mut self, rule: Option<RuleId>) {
        self.within = rule;
    }

    /// The rules that have an error of their own. What later passes find in them may be no more than its echo.
    pub fn faulty_rules(&self) -> BitSet<RuleId> {
        self.found.iter().filter(|it| it.is_error()).filter_map(|it| it.rule).collect()
    }

    /// Whether more problems have been found than anyone will be shown.
    pub fn is_full(&self) -> bool {
        self.found.len() >= limits::ERRORS
    }

    /// Whether any problem is an error.
    pub fn has_errors(&self) -> bool {
        self.found.iter().any(Diagnostic::is_error)
    }

    /// The errors, or the warnings if there are none: what a broken grammar does not use says little.
    pub fn finish(mut self) -> Vec<Diagnostic> {
        if self.has_errors() {
            self.found.retain(Diagnostic::is_error);
            if !self.found.iter().all(Diagnostic::may_be_an_echo) {
                self.found.retain(|error| !error.may_be_an_echo());
            }
            if let Some(next) = self.found.get(limits::ERRORS).map(|error| error.site) {
                self.found.truncate(limits::ERRORS);
                self.error(next, GrammarProblem::MoreErrors);
            }
        }
        self.found
    }
}
