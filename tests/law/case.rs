//! A random grammar with the inputs to try it on.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;

use crate::batch::Program;
use crate::faults::Faults;
use crate::grammars::decorate::decorated;
use crate::grammars::recipes::Recipe;
use crate::grammars::{Fixity, Grammar, STRAY, spell};
use crate::reference::{Bnf, Chart};
use crate::{errors, pick};

pub struct Case {
    /// As the macro gets it, and as the reference does.
    pub written: Grammar,
    pub grammar: Grammar,
    pub errors: Errors,
    /// Shortest first.
    pub inputs: Vec<Vec<char>>,
    /// The inputs with one error that a known rule must catch, and that rule.
    pub repairs: BTreeMap<Vec<char>, usize>,
}

/// What the contract fixes about the errors of a grammar.
#[derive(Clone, Copy, PartialEq)]
pub enum Errors {
    /// Their position and their expected set.
    Exact,
    /// All that can come is tried, and perhaps more. The grammar has a trial, or it looks one token past a `none`
    /// operator that a caller may want.
    Generous,
    /// Nothing. Guards and tiebreaks refuse sentences, and lookahead may leave an alternative untried.
    Open,
}

impl Case {
    pub fn new(rng: &mut Rng, recipe: &Recipe, faults: &mut Faults) -> Option<Self> {
        let bare = recipe.grow(rng)?;
        let mut grammar = (0..100).map(|_| decorated(rng, &bare)).filter(recipe.wants).take(5).find(|grammar| {
            let errors = errors(&grammar.to_string());
            if grammar.two_pass && !errors.is_empty() {
                faults.add("two passes refuse L-attributed actions", grammar, &errors.join("\n"));
            }
            errors.is_empty()
        })?;
        let has_trial = grammar.rules[0].backtrack;
        let errors = if grammar.searches() && grammar.lookahead == Some(1) && !grammar.has_guards() {
            Errors::Exact
        } else if grammar.tiebreak.is_some() || grammar.has_guards() {
            Errors::Open
        } else if !has_trial && grammar.is_accepted_with_lookahead(1) {
            Errors::Exact
        } else if grammar.is_accepted_with_lookahead(2) && grammar.with_callers_apart().is_accepted_with_lookahead(1) {
            Errors::Generous
        } else {
            Errors::Open
        };
        // A higher limit must change nothing, since each decision uses the fewest tokens.
        if grammar.tiebreak.is_none() && !has_trial && rng.bool() {
            grammar.lookahead = None;
        }

        let (grammar, written) = (grammar.spelt_out(), grammar);
        let sentences = sentences(rng, &grammar, 40);
        // A search may catch the error in one reading, where the rest of the sentence belongs to another.
        let repairs = if errors == Errors::Exact && !grammar.searches() {
            repairs(&grammar, &sentences)
        } else {
            BTreeMap::new()
        };
        let mut inputs = damaged(rng, &grammar, &sentences);
        inputs.extend(chains(rng, &grammar));
        inputs.extend(repairs.keys().cloned().chain(sentences).chain([Vec::new()]));
        let mut inputs = Vec::from_iter(inputs);
        inputs.sort_by_key(Vec::len);
        Some(Self { written, grammar, errors, inputs, repairs })
    }

    /// What the entry points take after the log.
    pub fn arguments(&self) -> String {
        [r#", "0".into()"#, r#", "1".into()"#][..self.grammar.rules[0].inherited.unwrap()].concat()
    }

    pub fn program(&self) -> Program {
        let inherited = self.arguments();
        let mut calls = format!("logged(|log| G::parse_a(input, log{inherited})), ");
        calls += &format!("recovered(|log| G::recover_a(input, log{inherited})), ");
        if self.grammar.trace {
            calls += &format!("logged(|log| G::trace_a(input, log{inherited}).0)");
        }
        Program {
            grammar: self.written.to_string(),
            call: format!("[{calls}].join(\" | \")"),
            inputs: self.inputs.iter().map(|tokens| spell(tokens)).collect(),
        }
    }
}

/// At most `count` of them. A guard may still refuse one.
fn sentences(rng: &mut Rng, grammar: &Grammar, count: usize) -> Vec<Vec<char>> {
    let bnf = Bnf::new(grammar);
    // The long sentences of an ambiguous grammar have too many trees.
    let max_tokens = if grammar.tiebreak.is_some() || grammar.has_guards() { 8 } else { 14 };
    let mut seen = BTreeSet::new();
    let attempts = (0..300).filter_map(|_| bnf.sentence(rng, max_tokens));
    attempts.filter(|sentence| seen.insert(sentence.clone())).take(count).collect()
}

/// Each sentence with a token dropped, added or changed, or cut short.
pub fn damaged(rng: &mut Rng, grammar: &Grammar, sentences: &[Vec<char>]) -> BTreeSet<Vec<char>> {
    let alphabet = [grammar.tokens(), vec![STRAY]].concat();
    let mut inputs = BTreeSet::new();
    for sentence in sentences {
        for _ in 0..3 {
            let mut damaged = sentence.clone();
            let start = rng.usize(..=damaged.len());
            let end = damaged.len().min(start + pick(rng, &[0, 1, 1, damaged.len()]));
            damaged.splice(start..end, rng.bool().then(|| *pick(rng, &alphabet)));
            inputs.insert(damaged);
        }
    }
    inputs
}

/// Sentences in which `none` operators chain, and each of them cut short before such an operator.
fn chains(rng: &mut Rng, grammar: &Grammar) -> Vec<Vec<char>> {
    let operators = grammar.none_operators();
    if operators.is_empty() {
        return Vec::new();
    }
    let mut chaining = grammar.clone();
    for (fixity, _) in chaining.rules.iter_mut().flat_map(|rule| &mut rule.levels) {
        if *fixity == Fixity::None {
            *fixity = Fixity::Left;
        }
    }
    let mut inputs = Vec::new();
    for sentence in sentences(rng, &chaining, 40) {
        if let Some(second) = (0..sentence.len()).filter(|&at| operators.contains(&sentence[at])).nth(1) {
            inputs.extend([sentence[..second].to_vec(), sentence]);
        }
    }
    inputs
}

/// Sentences in which a stray character stands for the last token of a rule that has an `error` alternative.
///
/// That rule is the innermost, and after its closing token the sentence goes on as if nothing had happened.
fn repairs(grammar: &Grammar, sentences: &[Vec<char>]) -> BTreeMap<Vec<char>, usize> {
    let mut repairs = BTreeMap::new();
    if grammar.rules.iter().all(|rule| rule.catch.is_none()) {
        return repairs;
    }
    let bnf = Bnf::new(grammar);
    for sentence in sentences.iter().take(15) {
        for at in 1..sentence.len() {
            let Some(rule) = Chart::new(&bnf, &sentence[..at]).rule_lacking_one_token() else { continue };
            let Some(closer) = grammar.rules[rule].catch else { continue };
            repairs.insert([&sentence[..at], &[STRAY], closer.as_slice(), &sentence[at + 1..]].concat(), rule);
        }
    }
    repairs
}
