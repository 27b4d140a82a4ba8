//! Takes the output through the macro's own passes, so that the user hears of a problem now and in the original's
//! terms.

use sdt_core::diagnostics::{Diagnostic, GrammarProblem, Message, Problem};

use super::g4::Item;
use super::print::Body;
use super::rules::adjacent::{self, Yielded};
use crate::console::{Failure, Outcome, counted, listing};
use crate::limits;

/// The start of the text that is checked.
const HEADER: &str = "grammar Imported;\n";

pub struct Verdict {
    /// The end of the name of the first entry point.
    pub entry: Option<String>,
    pub yielded: Yielded,
    diagnostics: Vec<Diagnostic>,
}

impl Verdict {
    pub fn new(body: &Body) -> Outcome<Self> {
        let tokens = format!("{HEADER}{}", body.text).parse();
        let tokens = tokens.map_err(|_| Failure::fault("a name of this grammar is no identifier in Rust"))?;
        let (analysis, diagnostics) = sdt_core::read(tokens);
        let yielded = analysis.as_ref().map(adjacent::yielded).unwrap_or_default();
        let entry = analysis.and_then(|it| it.scheme.rules.values().find_map(|rule| rule.entry.clone()));
        Ok(Self { entry, yielded, diagnostics })
    }

    /// What the warnings are about, if there are any. All are harmless, since the original has the same.
    pub fn excuse(&self) -> Option<String> {
        let mut tokens = 0;
        let mut rules = 0;
        let mut others = 0;
        for warning in self.diagnostics.iter().filter(|it| !it.is_error()) {
            match &warning.problem {
                Problem::Grammar(problem) if matches!(**problem, GrammarProblem::UnusedToken { .. }) => tokens += 1,
                Problem::Grammar(problem) if matches!(**problem, GrammarProblem::Unreachable { .. }) => rules += 1,
                _ => others += 1,
            }
        }
        let counts = [(tokens, "unused token"), (rules, "unreachable rule"), (others, "idle part")];
        let parts: Vec<_> =
            counts.iter().filter(|(count, _)| *count > 0).map(|&(count, noun)| counted(count, noun)).collect();
        (!parts.is_empty()).then(|| format!("For the original's {}, which `sdt check` lists.", listing(&parts, "and")))
    }

    /// Fails with the macro's errors, each at the item that it stands in.
    pub fn require_sound(&self, items: &[Item], body: &Body) -> Outcome {
        let mut messages = Vec::new();
        for error in self.diagnostics.iter().filter(|it| it.is_error()).take(limits::DIAGNOSTICS) {
            let offset = error.site.first.byte_range().start.saturating_sub(HEADER.len());
            let item = &items[body.starts.partition_point(|&start| start <= offset).saturating_sub(1)];
            let Message { headline, .. } = error.message();
            messages.push(item.fault(item.name_span(), &headline).to_string());
        }
        if messages.is_empty() { Ok(()) } else { Err(Failure::Fault(messages.join("\n\n"))) }
    }
}
