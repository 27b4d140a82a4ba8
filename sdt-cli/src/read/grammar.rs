//! A grammar with all that the macro knows about it.

use std::rc::Rc;

use proc_macro2::TokenStream;
use sdt_core::diagnostics::{Diagnostic, Diagnostics, Message};
use sdt_core::plan::Parser;
use sdt_core::schedule::Class;
use sdt_core::scheme::{self, Lexicon, RuleId, Scheme, Sequence, Symbol};
use sdt_core::syntax::Ast;
use sdt_core::{Analysis, analyze};

use super::Source;
use super::text::{advice, some_of};
use crate::console::{Failure, Outcome, counted};
use crate::limits;

pub struct Grammar {
    pub source: Rc<Source>,
    pub notation: Notation,
    pub ast: Ast,
    pub analysis: Analysis,
    pub diagnostics: Vec<Diagnostic>,
    /// The warnings and notes on how a text grammar was read, ready to print.
    pub remarks: Vec<String>,
    /// The rule that `--start` has picked in a `translator!`.
    picked: Option<RuleId>,
    /// Whether all productions could be read, and all their symbols are known.
    is_complete: bool,
}

/// How a grammar is written.
pub enum Notation {
    /// As in course notes.
    Text,
    /// As these tokens of a `translator!`.
    Macro(TokenStream),
}

impl Grammar {
    /// Analyzes a grammar, whose reading has found `diagnostics`.
    pub(super) fn new(source: Rc<Source>, notation: Notation, ast: Ast, mut diagnostics: Diagnostics) -> Self {
        let is_read = !diagnostics.has_errors();
        let analysis = analyze(&ast, &mut diagnostics);
        let Scheme { rules, tokens, .. } = &analysis.scheme;
        let mut mentions = rules.values().flat_map(|rule| &rule.alternatives).flat_map(Sequence::mentions);
        let is_known = mentions.all(|it| !matches!(it.symbol, Symbol::Token(token) if tokens[token].stand_in));
        let plain_rules = rules.values().filter(|rule| rule.generic.is_none()).count();
        let are_declared = plain_rules == ast.rules.iter().filter(|rule| rule.parameters.is_empty()).count();
        let is_complete = is_read && is_known && are_declared;
        Self {
            source,
            notation,
            ast,
            analysis,
            diagnostics: diagnostics.finish(),
            remarks: Vec::new(),
            picked: None,
            is_complete,
        }
    }

    /// The same `translator!` with the rule of this name as its start. If that is not `pub`, it becomes so.
    pub(super) fn starting_from(mut self, start: Option<&str>) -> Outcome<Self> {
        let Some(start) = start else { return Ok(self) };
        self.require_complete()?;
        let rules = &self.analysis.scheme.rules;
        let plain = || rules.iter().filter(|(_, rule)| rule.generic.is_none());
        let Some((id, rule)) = plain().find(|(_, rule)| rule.name.text == start) else {
            let names = some_of(&plain().map(|(_, rule)| rule.name.text.clone()).collect::<Vec<_>>());
            return Err(Failure::usage(format!(
                "`--start` must be a rule, and those of `{}` are {names}",
                self.name()
            )));
        };
        if rule.entry.is_none() {
            for written in self.ast.rules.iter_mut().filter(|written| written.name.text == start) {
                // A `pub` rule declares all that it inherits.
                (written.public, written.inherited) = (true, rule.inherited.clone());
            }
            self = Self::new(self.source, self.notation, self.ast, Diagnostics::default());
        }
        Ok(Self { picked: Some(id), ..self })
    }

    pub fn scheme(&self) -> &Scheme {
        &self.analysis.scheme
    }

    pub fn is_text(&self) -> bool {
        matches!(self.notation, Notation::Text)
    }

    /// Its own name, or for a text grammar that of its start symbol.
    pub fn name(&self) -> String {
        match self.scheme().entry_points().next() {
            Some(start) if self.is_text() => self.scheme().rules[start].name.text.clone(),
            _ => self.scheme().header.name.to_string(),
        }
    }

    /// What its scanner matches, unless another lexer gives the tokens.
    pub fn lexicon(&self) -> Option<&Lexicon> {
        if let scheme::Source::Scanner(lexicon) = &self.scheme().source { Some(lexicon) } else { None }
    }

    pub fn errors(&self) -> usize {
        self.diagnostics.iter().filter(|it| it.is_error()).count()
    }

    /// `L-attributed, 3 rules, 4 tokens`. A faulty grammar has no class.
    pub fn summary(&self) -> String {
        let scheme = self.scheme();
        let class = match (self.errors(), self.analysis.schedule.class(scheme)) {
            (0, Class::SAttributed) => "S-attributed".to_owned(),
            (0, Class::LAttributed) => "L-attributed".to_owned(),
            (0, Class::NonCircular) => "non-circular".to_owned(),
            (errors, _) => counted(errors, "error"),
        };
        let tokens = scheme.tokens.values().skip(1).filter(|token| !token.stand_in).count();
        let passes = if !self.analysis.schedule.visits.itineraries.is_empty() {
            ", several passes"
        } else if scheme.options.two_pass && !self.is_text() {
            ", two passes"
        } else {
            ""
        };
        format!("{class}, {}, {}{passes}", counted(scheme.rules.len(), "rule"), counted(tokens, "token"))
    }

    /// The diagnostics with their snippets.
    pub fn messages(&self) -> String {
        messages(&self.source, &self.diagnostics, if self.is_text() { advice::message } else { Diagnostic::message })
    }

    /// The diagnostics as the reason to stop.
    pub fn failure(&self) -> Failure {
        Failure::Fault(self.messages())
    }

    /// The parser, if the macro accepts the grammar.
    pub fn parser(&self) -> Option<&Parser> {
        if self.errors() == 0 { self.analysis.parser.as_ref() } else { None }
    }

    /// The parser, or else the macro's errors.
    pub fn require_sound(&self) -> Outcome<&Parser> {
        self.parser().ok_or_else(|| self.failure())
    }

    /// Fails unless the productions are known, whatever else is wrong.
    pub fn require_complete(&self) -> Outcome {
        match self.is_complete {
            true if self.scheme().rules.is_empty() => Err(Failure::fault(format!("`{}` has no rules", self.name()))),
            true => Ok(()),
            false => Err(self.failure()),
        }
    }

    /// The rule that `--start` has picked, or else the entry points.
    pub fn starts(&self) -> Vec<RuleId> {
        self.picked.map_or_else(|| self.scheme().entry_points().collect(), |rule| vec![rule])
    }

    /// The first of those.
    pub fn start(&self) -> Outcome<RuleId> {
        self.starts().first().copied().ok_or_else(|| {
            Failure::fault(format!("`{}` has no `pub` rule to start from\nhelp: pass `--start`", self.name()))
        })
    }
}

pub(super) fn messages(source: &Source, diagnostics: &[Diagnostic], wording: fn(&Diagnostic) -> Message) -> String {
    let shown = diagnostics.iter().take(limits::DIAGNOSTICS);
    let mut messages: Vec<_> = shown.map(|it| source.diagnostic(it, wording(it))).collect();
    if diagnostics.len() > messages.len() {
        messages.push(format!("and {} more", diagnostics.len() - messages.len()));
    }
    messages.join("\n\n")
}
