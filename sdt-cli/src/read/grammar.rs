//! A grammar with all that the macro knows about it.

use std::rc::Rc;

use proc_macro2::TokenStream;
use sdt_core::diagnostics::{Diagnostic, Diagnostics};
use sdt_core::plan::Parser;
use sdt_core::scheme::{self, Lexicon, RuleId, Scheme, Sequence, Symbol};
use sdt_core::syntax::Ast;
use sdt_core::{Analysis, analyze};

use super::Source;
use crate::console::{Failure, Outcome, listing};
use crate::limits;

pub struct Grammar {
    pub source: Rc<Source>,
    pub notation: Notation,
    pub ast: Ast,
    pub analysis: Analysis,
    pub diagnostics: Vec<Diagnostic>,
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
        Self { source, notation, ast, analysis, diagnostics: diagnostics.finish(), is_complete }
    }

    pub fn scheme(&self) -> &Scheme {
        &self.analysis.scheme
    }

    pub fn is_text(&self) -> bool {
        matches!(self.notation, Notation::Text)
    }

    /// Its own name, or for a text grammar that of its start symbol.
    pub fn name(&self) -> String {
        match self.scheme().rules.values().next() {
            Some(start) if self.is_text() => start.name.text.clone(),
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

    /// The diagnostics with their snippets.
    pub fn messages(&self) -> String {
        messages(&self.source, &self.diagnostics)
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

    /// The entry point of this name, or else the first.
    pub fn start(&self, wanted: Option<&str>) -> Outcome<RuleId> {
        let rules = &self.scheme().rules;
        let entries = || rules.ids().filter(|&rule| rules[rule].entry.is_some());
        let found = entries().find(|&rule| wanted.is_none_or(|name| rules[rule].name.text == name));
        found.ok_or_else(|| {
            let names: Vec<_> = entries().map(|rule| format!("`{}`", rules[rule].name.text)).collect();
            match names.is_empty() {
                true => Failure::fault(format!("`{}` has no `pub` rule to start from", self.name())),
                false => Failure::usage(format!("`--start` must be {}", listing(&names, "or"))),
            }
        })
    }
}

pub(super) fn messages(source: &Source, diagnostics: &[Diagnostic]) -> String {
    let mut messages: Vec<_> = diagnostics.iter().take(limits::DIAGNOSTICS).map(|it| source.diagnostic(it)).collect();
    if diagnostics.len() > messages.len() {
        messages.push(format!("and {} more", diagnostics.len() - messages.len()));
    }
    messages.join("\n\n")
}
