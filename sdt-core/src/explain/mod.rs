//! Turns the conflicts of a parser into reports: one for each cause, with an example and a fix that has been tried.
//!
//! All searching and trying is paid from one budget. Once that is spent, a report only names its choice.

mod fixes;
mod readings;
mod routes;
mod search;
mod sides;

use std::cell::Cell;

use fixes::{Attempt, Change, Remedy};
use routes::Routes;
use search::Evidence;

use crate::diagnostics::{Cause, ConflictProblem, Diagnostic, Diagnostics};
use crate::limits;
use crate::plan::network::NodeId;
use crate::plan::{Call, CallId, Choice, Conflict, Origin, Parser, calls, choices};
use crate::scheme::{RuleId, Scheme, TokenId, TokenSet};
use crate::support::{Map, Set};

/// The steps of search, or their worth in rebuilt parsers, for all reports on a grammar.
const BUDGET: usize = 250_000;

/// Reports each conflict that is not the echo of another error.
pub fn conflicts(parser: &Parser, scheme: &Scheme, diagnostics: &mut Diagnostics) {
    if parser.decisions.conflicts.is_empty() {
        return;
    }
    let mut open = places(parser, scheme);
    let budget = Budget(Cell::new(BUDGET));
    let mut explainer = Explainer::new(parser, scheme, &open, &budget);
    open.retain(|place| !place.is_echo(scheme));
    open.reverse();
    let mut reported = Set::new();
    while let Some(place) = open.pop().filter(|_| reported.len() <= limits::ERRORS) {
        if reported.insert(place.key.clone()) {
            diagnostics.push(explainer.report(&place, &mut open));
        }
    }
}

/// What a conflict is known by in every copy of its choice, and in a rebuilt parser: its rule, and for each arm the text
/// and what it parses first.
type Key = (RuleId, [(String, Vec<[usize; 3]>); 2]);

/// A conflict, with where it stands.
struct Place<'a> {
    conflict: &'a Conflict,
    choice: &'a Choice,
    rule: RuleId,
    key: Key,
}

fn places<'a>(parser: &'a Parser, scheme: &Scheme) -> Vec<Place<'a>> {
    let functions = &parser.plan.functions;
    let all: Map<_, _> = functions.values().flat_map(|it| choices(&it.body)).map(|it| (it.id, it)).collect();
    let place = |conflict: &'a Conflict| {
        let choice = all[&conflict.choice];
        // Whichever arm goes on with an element, the way out of it has the text of the whole.
        let is_element = choice.origin == Origin::Suffix && sides::stops(choice, conflict.arms[1]);
        let arms = [conflict.arms[usize::from(is_element)], conflict.arms[1]].map(|arm| &choice.arms[arm]);
        let rule = sides::owner(functions[conflict.function].rule, arms[0], scheme);
        Place { conflict, choice, rule, key: (rule, arms.map(|arm| (arm.text.clone(), sides::opening(arm)))) }
    };
    parser.decisions.conflicts.iter().map(place).collect()
}

impl Place<'_> {
    fn is_echo(&self, scheme: &Scheme) -> bool {
        scheme.deciders(self.rule).any(|rule| scheme.rules[rule].faulty)
            || self.conflict.input.iter().any(|&token| scheme.tokens[token].stand_in)
    }
}

struct Budget(Cell<usize>);

impl Budget {
    /// Pays for some work, and tells whether anything was left to pay with.
    fn spend(&self, steps: usize) -> bool {
        self.0.replace(self.0.get().saturating_sub(steps)) > 0
    }
}

struct Explainer<'a> {
    scheme: &'a Scheme,
    parser: &'a Parser,
    routes: Routes<'a>,
    /// The choice of each split.
    choices: Map<NodeId, &'a Choice>,
    calls: Map<CallId, &'a Call>,
    /// The conflicts that no fix is to blame for.
    known: Set<Key>,
    attempts: Vec<Attempt>,
    budget: &'a Budget,
}

impl<'a> Explainer<'a> {
    fn new(parser: &'a Parser, scheme: &'a Scheme, places: &[Place<'_>], budget: &'a Budget) -> Self {
        budget.spend(parser.network.nodes.len() / 2);
        let bodies = || parser.plan.functions.values().map(|function| &function.body[..]);
        Self {
            scheme,
            parser,
            routes: Routes::new(&parser.network, scheme),
            choices: bodies().flat_map(choices).map(|it| (parser.network.forks[&it.id].split, it)).collect(),
            calls: bodies().flat_map(calls).map(|it| (it.id, it)).collect(),
            known: places.iter().map(|place| place.key.clone()).collect(),
            attempts: Vec::new(),
            budget,
        }
    }

    /// Explains a conflict, and takes those with the same cause out of `open`.
    fn report(&mut self, place: &Place<'a>, open: &mut Vec<Place<'a>>) -> Diagnostic {
        let (&Place { conflict, choice, rule, .. }, scheme) = (place, self.scheme);
        let split = self.parser.network.forks[&choice.id].split;
        let reached_by = self.budget.spend(1).then(|| self.routes.input_to(split)).flatten();
        let evidence = search::evidence(conflict, self);
        let arms = [0, 1].map(|side| {
            let arm = &choice.arms[conflict.arms[side]];
            evidence.readings[side].as_ref().map_or(arm, |reading| reading.alternative(arm, self))
        });
        let (sides, site) = sides::name(choice, conflict.arms[1], arms);
        let prefix = sides::common_prefix(rule, arms, scheme).filter(|_| !sides::stops(choice, conflict.arms[1]));
        let [(_, a), (_, b)] = &place.key.1;
        let actions_differ = prefix.is_some() && a == b && !a.is_empty() && !scheme.options.two_pass;
        let remedies = self.remedies(place, &evidence, actions_differ);
        let others = self.same_cause(place, &evidence, remedies.first(), open);
        let problem = ConflictProblem {
            rule: scheme.rules[rule].name.text.clone(),
            sides,
            tokens: scheme.spellings(&conflict.tokens.iter().filter(|&it| !scheme.tokens[it].stand_in).collect()),
            other_tokens: scheme.spellings(&(&others - &conflict.tokens)),
            prefix,
            actions_differ,
            reached_by: reached_by.map(|input| self.spelt(&input)),
            cause: self.cause(conflict, &evidence),
            trees: evidence.readings.map(|reading| reading.map(|reading| reading.tree)),
            fixes: remedies.iter().map(|(changes, _)| changes.iter().map(|it| it.worded(scheme)).collect()).collect(),
            is_cut_short: !self.budget.spend(0),
        };
        Diagnostic::error(site, problem)
    }

    /// The tokens before the end of input.
    fn spelt(&self, input: &[TokenId]) -> Vec<String> {
        input.iter().take_while(|&&it| it != TokenId::END).map(|&it| self.scheme.tokens[it].spelling.clone()).collect()
    }

    fn cause(&self, conflict: &Conflict, evidence: &Evidence) -> Cause {
        match &evidence.readings {
            [Some(it), _] if evidence.is_ambiguous => {
                Cause::Ambiguous { input: self.spelt(&self.routes.tokens(&it.path)) }
            }
            _ if conflict.gave_up => Cause::GaveUp,
            _ => Cause::Lookahead {
                input: self.spelt(&conflict.input),
                ends: conflict.input.contains(&TokenId::END),
                lookahead: self.scheme.options.lookahead,
            },
        }
    }

    /// Removes the conflicts that one report covers, and gives the tokens of those at the same choice.
    fn same_cause(
        &self,
        place: &Place<'_>,
        evidence: &Evidence,
        remedy: Option<&Remedy>,
        open: &mut Vec<Place<'_>>,
    ) -> TokenSet {
        let empty_arms = &self.parser.decisions.choices[&place.choice.id].empty_arms;
        let stop = place.conflict.arms.iter().find(|arm| empty_arms.contains(arm));
        let ambiguity = evidence.readings.iter().flatten().filter(|_| evidence.is_ambiguous);
        let passed: Vec<_> = ambiguity.flat_map(|reading| reading.later_choices(self)).collect();
        // An option or a trial may settle conflicts that have nothing to do with each other.
        let left: Option<Set<Key>> = remedy
            .filter(|(changes, _)| matches!(changes[..], [Change::Greedy(..) | Change::Precedence(..)]))
            .map(|(_, parser)| places(parser, self.scheme).into_iter().map(|place| place.key).collect());
        let mut tokens = TokenSet::default();
        open.retain(|Place { conflict, choice, key, .. }| {
            let split = self.parser.network.forks[&choice.id].split;
            let is_here = choice.id == place.choice.id;
            let is_covered = left.as_ref().is_some_and(|left| !left.contains(key))
                || is_here && stop.is_some_and(|stop| conflict.arms.contains(stop))
                || !is_here && passed.iter().any(|&(node, token)| node == split && conflict.tokens.contains(token))
                // All choices draw on one allowance, so after one has given up, the rest may have had none.
                || conflict.gave_up && place.conflict.gave_up;
            if is_covered && is_here {
                tokens.absorb(&conflict.tokens);
            }
            !is_covered
        });
        tokens
    }
}
