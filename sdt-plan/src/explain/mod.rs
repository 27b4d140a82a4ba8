//! Turns the conflicts of a parser into reports: one for each cause, with an example and a fix that has been tried.
//!
//! All searching and trying is paid from one budget. Once that is spent, a report only names its choice.

mod fixes;
mod readings;
mod routes;
mod search;
mod sides;
mod unmatched;

use std::cell::Cell;

use fixes::{Attempt, Change, Remedy};
use routes::Routes;
use search::Evidence;
use sides::Written;
pub use unmatched::unmatched;

use crate::diagnostics::{Cause, ConflictProblem, Diagnostic, Diagnostics, Related};
use crate::grammar::Grammar;
use crate::limits;
use crate::plan::network::NodeId;
use crate::plan::{Arm, Call, CallId, ChoiceId, Conflict, Parser, Point, Way, calls, points};
use crate::scheme::{RuleId, TokenId, TokenSet};
use crate::support::{BitSet, Map, Set};

/// The steps of search, or their worth in rebuilt parsers, for all reports on a grammar.
const BUDGET: usize = 250_000;
/// The most nodes of a parser whose first report tries all its fixes, whatever that costs.
const SMALL_PARSER: usize = 25_000;

/// Reports each conflict that is not the echo of another error.
pub fn conflicts(parser: &Parser, grammar: Grammar<'_>, diagnostics: &mut Diagnostics) {
    if parser.decisions.conflicts.is_empty() {
        return;
    }
    let (written, faulty) = (Written::new(grammar.scheme), diagnostics.faulty_rules());
    let mut open = places(parser, &written);
    let budget = Budget { left: Cell::new(BUDGET), has_credit: Cell::new(parser.network.nodes.len() <= SMALL_PARSER) };
    let mut explainer = Explainer::new(parser, grammar, &written, &open, &budget);
    open.retain(|place| !place.is_echo(grammar, &faulty));
    open.reverse();
    let mut reported = Set::new();
    while reported.len() <= limits::ERRORS
        && let Some(place) = open.pop()
    {
        if reported.insert(place.key) {
            diagnostics.push(explainer.report(&place, &mut open).within(place.rule));
            budget.has_credit.set(false);
        }
    }
}

/// What a conflict is known by in every copy of its choice, and in a rebuilt parser.
type Key = [Way; 2];

/// A conflict, with where it stands.
struct Place<'a> {
    conflict: &'a Conflict,
    point: Point,
    arms: [&'a Arm; 2],
    /// The rule where it is written.
    rule: RuleId,
    key: Key,
}

fn places<'a>(parser: &'a Parser, written: &Written<'_>) -> Vec<Place<'a>> {
    let mut all = Map::new();
    for (_, body) in parser.plan.rules() {
        for (point, arms) in points(body) {
            all.insert(point.id, (point, arms));
        }
    }
    let place = |conflict: &'a Conflict| {
        let (point, options) = all[&conflict.choice];
        let arms = conflict.arms.map(|arm| &options[arm]);
        let key = match arms[1].way {
            // Whichever arm goes on with an element, the conflict is about the whole of it.
            Way::Leave(group) => [Way::Repeat(group), Way::Leave(group)],
            Way::Alternative(_) | Way::Repeat(_) | Way::Stop(_) => arms.map(|arm| arm.way),
        };
        Place { conflict, point, arms, rule: written.owner(key[0]), key }
    };
    parser.decisions.conflicts.iter().map(place).collect()
}

impl Place<'_> {
    fn is_echo(&self, grammar: Grammar<'_>, faulty: &BitSet<RuleId>) -> bool {
        grammar.deciders(self.rule).into_iter().any(|rule| faulty.contains(rule))
            || self.conflict.input.iter().any(|&token| grammar.scheme.is_stand_in(token))
    }
}

struct Budget {
    left: Cell<usize>,
    /// Whether work may go on when nothing is left.
    has_credit: Cell<bool>,
}

impl Budget {
    /// Pays for some work, and tells whether anything was left to pay with.
    fn spend(&self, steps: usize) -> bool {
        self.left.replace(self.left.get().saturating_sub(steps)) > 0 || self.has_credit.get()
    }
}

struct Explainer<'a> {
    grammar: Grammar<'a>,
    written: &'a Written<'a>,
    parser: &'a Parser,
    routes: Routes<'a>,
    /// The choice of each split.
    choices: Map<NodeId, ChoiceId>,
    calls: Map<CallId, &'a Call>,
    /// The conflicts that no fix is to blame for.
    known: Set<Key>,
    attempts: Vec<Attempt>,
    budget: &'a Budget,
}

impl<'a> Explainer<'a> {
    fn new(
        parser: &'a Parser,
        grammar: Grammar<'a>,
        written: &'a Written<'a>,
        places: &[Place<'_>],
        budget: &'a Budget,
    ) -> Self {
        budget.spend(parser.network.nodes.len() / 2);
        Self {
            grammar,
            written,
            parser,
            routes: Routes::new(&parser.network, grammar.scheme),
            choices: parser.network.forks.iter().map(|(&choice, fork)| (fork.split, choice)).collect(),
            calls: parser.plan.rules().flat_map(|(_, body)| calls(body)).map(|call| (call.id, call)).collect(),
            known: places.iter().map(|place| place.key).collect(),
            attempts: Vec::new(),
            budget,
        }
    }

    /// Explains a conflict, and takes those with the same cause out of `open`.
    fn report(&mut self, place: &Place<'a>, open: &mut Vec<Place<'a>>) -> Diagnostic {
        let (&Place { conflict, rule, .. }, scheme) = (place, self.grammar.scheme);
        let split = self.parser.network.forks[&conflict.choice].split;
        let reached_by = if self.budget.spend(1) { self.routes.input_to(split) } else { None };
        let evidence = search::evidence(conflict, self);
        let [a, b] = [0, 1].map(|side| match &evidence.readings[side] {
            Some(reading) => reading.alternative(place.arms[side], self),
            None => place.arms[side],
        });
        let prefix = self.written.common_prefix([a.way, b.way]);
        let openings = place.arms.map(sides::opening);
        let start_alike = !openings[0].is_empty() && openings[0] == openings[1];
        let actions_differ = prefix.is_some() && start_alike && !scheme.options.two_pass;
        let remedies = self.remedies(place, &evidence, actions_differ);
        let others = self.same_cause(place, &evidence, remedies.first(), open);
        let problem = ConflictProblem {
            rule: scheme.rules[rule].name.text.clone(),
            sides: self.written.sides([a.way, b.way]),
            tokens: self.grammar.spellings(&conflict.tokens),
            other_tokens: scheme.spellings(&(&others - &conflict.tokens)),
            prefix,
            actions_differ,
            reached_by: reached_by.map(|input| self.spelt(&input)),
            cause: self.cause(conflict, &evidence),
            trees: evidence.readings.map(|reading| reading.map(|reading| reading.tree)),
            fixes: remedies.iter().map(|fix| fix.changes.iter().map(|it| it.worded(scheme)).collect()).collect(),
            is_cut_short: !self.budget.spend(0),
        };
        match b.way {
            Way::Stop(_) => Diagnostic::error(a.site, problem),
            Way::Repeat(_) | Way::Leave(_) => Diagnostic::error(b.site, problem),
            Way::Alternative(_) => Diagnostic::error(b.site, problem).and(a.site, Related::OtherAlternative),
        }
    }

    /// The tokens before the end of input.
    fn spelt(&self, input: &[TokenId]) -> Vec<String> {
        input.iter().take_while(|&&it| it != TokenId::END).map(|&it| self.grammar.spelling(it).to_owned()).collect()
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
                lookahead: self.grammar.scheme.options.lookahead,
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
        let empty_arms = &self.parser.decisions.choices[&place.point.id].empty_arms;
        let stop = place.conflict.arms.iter().find(|arm| empty_arms.contains(arm));
        let mut passed = Vec::new();
        if evidence.is_ambiguous {
            for reading in evidence.readings.iter().flatten() {
                passed.extend(reading.later_choices(self));
            }
        }
        // One table settles all operators of a rule. Other fixes may settle conflicts that have nothing in common.
        let mut left: Option<Set<Key>> = None;
        if let Some(Remedy { changes, parser: Some(parser) }) = remedy
            && matches!(changes[..], [Change::Precedence(..)])
        {
            left = Some(places(parser, self.written).into_iter().map(|place| place.key).collect());
        }
        let mut tokens = TokenSet::default();
        open.retain(|Place { conflict, key, .. }| {
            let split = self.parser.network.forks[&conflict.choice].split;
            let is_here = conflict.choice == place.conflict.choice;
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
