//! Looks for a sentence that a `#[greedy]`, a `#[backtrack]` or a precedence table costs its grammar.
//!
//! That is a sentence which the parser rejects, and which it accepts with a search in place of the declaration.

use std::collections::BTreeSet;

use fastrand::Rng;
use sdt_core::diagnostics::{Diagnostics, Site};
use sdt_core::plan::Parser;
use sdt_core::scheme::{Rule, RuleId, Scheme, TokenId};
use sdt_core::shape::Operators;

use crate::interpret::{Interpreter, Rejection, Tokens};
use crate::limits;
use crate::read::Grammar;
use crate::sentences::{Contexts, Deriver};

/// The most symbols by which a part of a sample is longer than it must be.
const SLACK: usize = 40;
/// How many of the shortest rejected samples are tried without the declaration.
const SUSPECTS: usize = 50;

#[derive(Clone, Copy)]
enum Declaration {
    Greedy,
    Backtrack,
    Table,
}

/// A sentence that is lost.
pub struct Cost {
    pub rule: RuleId,
    pub site: Site,
    /// The declaration, as it is written.
    pub declaration: String,
    pub sentence: Vec<TokenId>,
}

impl Declaration {
    /// Where it stands on a rule and how it is written, if the rule has it.
    fn of(self, rule: &Rule, scheme: &Scheme) -> Option<(Site, String)> {
        Some(match self {
            Self::Greedy => {
                let tokens: Vec<_> =
                    rule.greedy.iter().map(|&(token, _)| scheme.tokens[token].spelling.as_str()).collect();
                (rule.greedy.first()?.1.into(), format!("#[greedy({})]", tokens.join(", ")))
            }
            Self::Backtrack => (rule.backtrack?.into(), "#[backtrack]".to_owned()),
            Self::Table => (rule.precedence.as_ref()?.span.into(), format!("precedence {}", rule.written_name())),
        })
    }

    fn remove(self, rule: &mut Rule) {
        match self {
            Self::Greedy => rule.greedy.clear(),
            Self::Backtrack => rule.backtrack = None,
            Self::Table => rule.precedence = None,
        }
    }
}

/// At most one for each declaration of a sound grammar.
pub fn costs(grammar: &Grammar) -> Vec<Cost> {
    let scheme = grammar.scheme();
    // The declarations for which no lost sentence is known yet.
    let mut open = Vec::new();
    for (id, rule) in scheme.rules.iter() {
        for declaration in [Declaration::Greedy, Declaration::Backtrack, Declaration::Table] {
            if let Some(written) = declaration.of(rule, scheme) {
                open.push((id, declaration, written));
            }
        }
    }
    if open.is_empty() {
        return Vec::new();
    }
    let Some(parser) = grammar.parser() else { return Vec::new() };
    let mut finder = Finder {
        grammar,
        interpreter: Interpreter::new(grammar.analysis.grammar(), parser),
        share: limits::COST_SYMBOLS / open.len().max(10),
        rebuilds: limits::COST_NODES / parser.network.nodes.len(),
    };
    let mut costs = Vec::new();
    for start in scheme.entry_points().take(limits::COST_STARTS) {
        let Ok(deriver) = Deriver::new(grammar, start, &scheme.tokens.ids().collect()) else { continue };
        let contexts = Contexts::new(&deriver, start);
        open.retain(|(rule, declaration, (site, written))| {
            let rejected = finder.rejected(start, *rule, &contexts);
            let Some(sentence) = finder.accepted_without(start, *rule, *declaration, rejected) else { return true };
            costs.push(Cost { rule: *rule, site: *site, declaration: written.clone(), sentence });
            false
        });
    }
    costs
}

struct Finder<'a> {
    grammar: &'a Grammar,
    interpreter: Interpreter<'a>,
    /// How many symbols the samples for one declaration may have.
    share: usize,
    /// How many more parsers may be built.
    rebuilds: usize,
}

impl Finder<'_> {
    /// Sentences in which a rule takes part and that the parser rejects, shortest first.
    fn rejected(&mut self, start: RuleId, rule: RuleId, contexts: &Contexts<'_>) -> Vec<Vec<TokenId>> {
        // A fixed seed, so that `check` always says the same.
        let mut random = Rng::with_seed(0);
        let mut seen = BTreeSet::new();
        let mut rejected = Vec::new();
        let mut spent = 0;
        while contexts.reach(rule) && spent < self.share {
            // Small samples come first, and most often.
            let sentence = contexts.sentence(rule, 1 + SLACK * spent / self.share, &mut random);
            spent += sentence.len() + contexts.sizes[rule];
            if seen.insert(sentence.clone())
                && matches!(parse(&mut self.interpreter, start, &sentence), Some(Rejection::Unexpected(..)))
            {
                rejected.push(sentence);
            }
        }
        rejected.sort_by_key(Vec::len);
        rejected.truncate(SUSPECTS);
        rejected
    }

    /// The first of some sentences that the parser accepts without a declaration, or a part of it.
    fn accepted_without(
        &mut self,
        start: RuleId,
        rule: RuleId,
        declaration: Declaration,
        sentences: Vec<Vec<TokenId>>,
    ) -> Option<Vec<TokenId>> {
        if sentences.is_empty() {
            return None;
        }
        self.rebuilds = self.rebuilds.checked_sub(1)?;
        let analysis = &self.grammar.analysis;
        let (mut scheme, mut shape) = (analysis.scheme.clone(), analysis.shape.clone());
        scheme.options.search = true;
        declaration.remove(&mut scheme.rules[rule]);
        shape.operators = Operators::new(shape.rules(&scheme), &shape.cycles, &mut Diagnostics::default());
        let changed = sdt_core::grammar::Grammar { scheme: &scheme, schedule: &analysis.schedule, shape: &shape };
        let parser = Parser::new(changed).ok()?;
        let mut interpreter = Interpreter::new(changed, &parser);
        let mut is_lost = |sentence: &[TokenId]| {
            parse(&mut interpreter, start, sentence).is_none()
                && parse(&mut self.interpreter, start, sentence).is_some()
        };
        let sentence = sentences.into_iter().find(|sentence| is_lost(sentence))?;
        Some(shortened(sentence, &mut is_lost))
    }
}

/// A sentence without the short stretches that it is lost without too.
fn shortened(mut sentence: Vec<TokenId>, is_lost: &mut dyn FnMut(&[TokenId]) -> bool) -> Vec<TokenId> {
    const LONGEST_SENTENCE: usize = 100;
    const LONGEST_STRETCH: usize = 6;
    if sentence.len() > LONGEST_SENTENCE {
        return sentence;
    }
    for at in (0..sentence.len()).rev() {
        let ends = at + 1..=sentence.len().min(at + LONGEST_STRETCH);
        let mut shorter = ends.rev().map(|end| [&sentence[..at], &sentence[end..]].concat());
        sentence = shorter.find(|shorter| is_lost(shorter)).unwrap_or(sentence);
    }
    sentence
}

/// Why a sentence is rejected, if it is.
fn parse(interpreter: &mut Interpreter<'_>, start: RuleId, sentence: &[TokenId]) -> Option<Rejection> {
    let kinds = [sentence, &[TokenId::END]].concat();
    interpreter.parse(start, &mut Tokens { ranges: vec![0..0; kinds.len()], kinds, ..Tokens::default() }).err()
}
