//! Builds the decision of each choice: precedence, guards, one token, `greedy`, more lookahead, then trials.

use super::lookahead::{Contenders, Lookahead, Return, Thread};
use super::network::{Caller, Fork, Network};
use super::{Arm, Conflict, Decided, Decision, Decisions, FunctionId, Level, Origin, Passed, Plan, Point, points};
use crate::grammar::Grammar;
use crate::limits;
use crate::scheme::{RuleId, TokenId, TokenSet};
use crate::support::{Map, Set};
use crate::syntax::ast::Fixity;

pub fn decide(plan: &Plan, network: &Network, grammar: Grammar<'_>) -> Decisions {
    let mut decisions = Decisions::default();
    for (rule, body) in plan.rules() {
        for (point, arms) in points(body) {
            let place = Place::new(Whole { grammar, plan, network }, rule, point, arms);
            // All choices draw on one allowance.
            let allowed = (10 * limits::LOOKAHEAD_WORK - decisions.work).min(limits::LOOKAHEAD_WORK);
            let (most, backtracks) = (grammar.scheme.options.lookahead, grammar.backtracks(rule));
            let lookahead = Lookahead::new(network, place.fork.stop, most, backtracks, allowed);
            let mut decider = Decider { place: &place, lookahead, greedy: TokenSet::default(), found: &mut decisions };
            let decided = decider.decided();
            decisions.work += allowed - decider.lookahead.work;
            decisions.choices.insert(point.id, decided);
        }
    }
    decisions
}

/// What all decisions share.
#[derive(Clone, Copy)]
struct Whole<'a> {
    grammar: Grammar<'a>,
    plan: &'a Plan,
    network: &'a Network,
}

/// What one token of lookahead tells about a choice.
struct Place<'a> {
    whole: Whole<'a>,
    /// The rule whose function has the choice.
    rule: RuleId,
    point: Point,
    fork: Fork,
    options: Vec<Prospect>,
    /// The tokens that can come after an empty arm.
    follow: TokenSet,
}

/// How an arm can start.
struct Prospect {
    first: TokenSet,
    can_be_empty: bool,
    is_guarded: bool,
}

impl<'a> Place<'a> {
    fn new(whole: Whole<'a>, rule: RuleId, point: Point, arms: &[Arm]) -> Self {
        let (network, mut options) = (whole.network, Vec::new());
        let fork = network.forks[&point.id];
        for (arm, &start) in arms.iter().zip(network.arms(fork)) {
            let (first, can_be_empty) = network.first_before(start, fork.stop);
            options.push(Prospect { first, can_be_empty, is_guarded: arm.guard.is_some() });
        }
        Self { whole, rule, point, fork, options, follow: network.guide(fork.stop) }
    }

    /// The tokens on which an arm can be right.
    fn guide(&self, arm: usize) -> TokenSet {
        let Prospect { first, can_be_empty, .. } = &self.options[arm];
        if *can_be_empty { first | &self.follow } else { first.clone() }
    }

    fn fits(&self, arm: usize, token: TokenId) -> bool {
        let Prospect { first, can_be_empty, .. } = &self.options[arm];
        first.contains(token) || *can_be_empty && self.follow.contains(token)
    }

    fn unguarded(&self) -> impl Iterator<Item = usize> {
        (0..self.options.len()).filter(|&arm| !self.options[arm].is_guarded)
    }

    /// The arm that is taken on a token that fits none.
    fn fallback(&self) -> Option<usize> {
        // Where a lone alternative must come, its own steps find the error, and may recover from it.
        let is_forced = self.point.origin == Origin::Alternatives && self.options.len() == 1;
        let empty = self.unguarded().find(|&arm| is_forced || self.options[arm].can_be_empty);
        empty.or_else(|| self.completing())
    }

    /// An arm that can complete the rule that would catch an error here, without a token.
    fn completing(&self) -> Option<usize> {
        let (network, complete) = (self.whole.network, self.fork.catcher?);
        self.unguarded().find(|&arm| network.first_before(network.arms(self.fork)[arm], complete).1)
    }

    fn otherwise(&self) -> Decision {
        self.fallback().map_or(Decision::Fail, Decision::Arm)
    }

    /// The rule that has been matched so far and the rule whose table holds for what follows it, if one does.
    fn table_owner(&self) -> Option<(RuleId, RuleId)> {
        let Origin::Tails(matched) = self.point.origin else { return None };
        Some((matched, *self.whole.grammar.shape.operators.tables.get(&matched)?))
    }

    /// Whether the coming token is an operator in the table of the rule that has been matched so far.
    fn has_own_level(&self, token: TokenId) -> bool {
        let Origin::Tails(matched) = self.point.origin else { return false };
        let table = &self.whole.grammar.scheme.rules[matched].precedence;
        table.as_ref().is_some_and(|table| table.level_after(token).is_some())
    }

    /// The levels that these tokens have.
    fn levels(&self, tokens: &TokenSet) -> Vec<Level> {
        let (Grammar { scheme, shape, .. }, mut levels) = (self.whole.grammar, Vec::new());
        let Some((matched, owner)) = self.table_owner() else { return levels };
        let Some(table) = &scheme.rules[owner].precedence else { return levels };
        for (index, (fixity, operators)) in table.levels.iter().enumerate() {
            // In the stages of another rule, the floor is that rule's.
            let highest_floor = (matched == owner && self.rule == owner).then_some(index);
            let unchained = shape.operators.unchained_id(owner, index);
            if *fixity != Fixity::Prefix && operators.intersects(tokens) && (matched == owner || unchained.is_some()) {
                levels.push(Level { tokens: operators & tokens, highest_floor, unchained });
            }
        }
        levels
    }

    /// What a call could have taken of these tokens.
    fn passed(&self, tokens: TokenSet) -> Passed {
        let levels = self.levels(&tokens);
        let unchained = levels.iter().filter_map(|level| Some((level.unchained?, level.tokens.clone()))).collect();
        let mut by_floor = vec![tokens];
        if levels.iter().any(|level| level.highest_floor.is_some()) {
            let table = &self.whole.grammar.scheme.rules[self.rule].precedence;
            for floor in 0..table.as_ref().map_or(0, |table| table.levels.len()) {
                let lost = levels.iter().find(|level| level.highest_floor == Some(floor));
                by_floor.push(lost.map_or_else(|| by_floor[floor].clone(), |lost| &by_floor[floor] - &lost.tokens));
            }
        }
        Passed { by_floor, unchained }
    }

    /// The tokens that the arms start with, but for one of them.
    fn first(&self, except: Option<usize>) -> TokenSet {
        let mut first = TokenSet::default();
        for (_, option) in self.options.iter().enumerate().filter(|&(arm, _)| Some(arm) != except) {
            first.absorb(&option.first);
        }
        first
    }
}

/// Settles the tokens on which several arms fit.
struct Decider<'a> {
    place: &'a Place<'a>,
    lookahead: Lookahead<'a>,
    /// The tokens that `#[greedy]` has settled.
    greedy: TokenSet,
    found: &'a mut Decisions,
}

impl Decider<'_> {
    fn decided(&mut self) -> Decided {
        let (place, mut seen, mut contested) = (self.place, TokenSet::default(), TokenSet::default());
        for arm in place.unguarded() {
            let guide = place.guide(arm);
            contested.absorb(&(&seen & &guide));
            seen.absorb(&guide);
        }
        let otherwise = place.otherwise();
        let mut cases: Map<Decision, TokenSet> = Map::new();
        for arm in place.unguarded() {
            cases.insert(Decision::Arm(arm), &place.guide(arm) - &contested);
        }
        for token in contested.iter() {
            cases.get_or_default(self.among_arms(token)).insert(token);
        }
        cases.retain(|decision, tokens| !tokens.is_empty() && *decision != otherwise);
        let arms = || place.options.iter().enumerate();
        let empty_arms: Set<_> = arms().filter(|(_, option)| option.can_be_empty).map(|(arm, _)| arm).collect();
        let passing = empty_arms.iter().copied().chain(place.fallback());
        let first = place.first(None);
        let decided = Decided {
            levels: place.levels(&first),
            guards: arms().filter(|(_, option)| option.is_guarded).map(|(arm, _)| (arm, place.guide(arm))).collect(),
            cases: cases.into_iter().map(|(decision, tokens)| (tokens, decision)).collect(),
            otherwise,
            first: place.passed(first),
            passing: passing.map(|arm| (arm, place.passed(place.first(Some(arm))))).collect(),
            empty_arms,
            lookahead: self.lookahead.needed,
            greedy: std::mem::take(&mut self.greedy),
        };
        let has_effect = |level: &Level| level.unchained.is_some() || level.tokens.intersects(&place.follow);
        if let Some((_, owner)) = place.table_owner()
            && decided.levels.iter().any(has_effect)
        {
            self.found.used_tables.insert(owner);
        }
        decided
    }

    fn among_arms(&mut self, token: TokenId) -> Decision {
        let (place, options) = (self.place, &self.place.options);
        let arms: Vec<_> = place.unguarded().filter(|&arm| place.fits(arm, token)).collect();
        let starts = place.whole.network.arms(place.fork);
        let mut contenders: Contenders =
            arms.iter().map(|&arm| (arm, self.lookahead.taking(starts[arm], token))).collect();
        if arms.iter().any(|&arm| options[arm].can_be_empty) && place.follow.contains(token) {
            let stopping = if arms.iter().any(|&arm| options[arm].first.contains(token)) {
                self.unsettled_stops(token)
            } else {
                self.lookahead.stopping(token, &mut |_, _| Return::Allowed)
            };
            for (_, threads) in contenders.iter_mut().filter(|(arm, _)| options[*arm].can_be_empty) {
                threads.extend(stopping.clone());
            }
        }
        if self.lookahead.work > 0 {
            contenders.retain(|(_, threads)| !threads.is_empty());
        }
        match contenders[..] {
            [] => place.otherwise(),
            [(only, _)] => Decision::Arm(only),
            _ => self.lookahead.decide(contenders, 1, 0).unwrap_or_else(|tie| {
                self.conflict(tie.arms, token, tie.tokens);
                Decision::Fail
            }),
        }
    }

    /// The ways to match `token` by stopping here, but for those that precedence or `greedy` rule out.
    fn unsettled_stops(&mut self, token: TokenId) -> Set<Thread> {
        let (Whole { grammar, plan, .. }, has_level) = (self.place.whole, self.place.has_own_level(token));
        let by_level = |caller: &Caller| {
            if has_level && caller.decided_by_level.contains(token) { Return::Through } else { Return::Allowed }
        };
        let greedy_rule = |function: FunctionId| {
            let is_greedy = |rule: &RuleId| grammar.scheme.rules[*rule].greedy.iter().any(|(it, _)| *it == token);
            grammar.deciders(plan.functions[function].role.rule()?).into_iter().find(is_greedy)
        };
        let stops = self.lookahead.stopping(token, &mut |_, caller| by_level(caller));
        let mut greedy_rules: Set<_> = greedy_rule(self.place.rule.into()).into_iter().collect();
        let mut remaining = Set::new();
        if greedy_rules.is_empty() {
            // To stop here may be to end an enclosing rule too, and that one may be greedy.
            remaining = self.lookahead.stopping(token, &mut |function, caller| match greedy_rule(function) {
                Some(rule) => {
                    greedy_rules.insert(rule);
                    Return::Refused
                }
                None => by_level(caller),
            });
        }
        if remaining != stops {
            self.greedy.insert(token);
            self.found.used_greedy.extend(greedy_rules.into_iter().map(|rule| (rule, token)));
        }
        remaining
    }

    fn conflict(&mut self, arms: [usize; 2], token: TokenId, later: Vec<TokenId>) {
        let (choice, gave_up) = (self.place.point.id, self.lookahead.work == 0);
        let conflicts = &mut self.found.conflicts;
        match conflicts.iter_mut().rev().take_while(|known| known.choice == choice).find(|known| known.arms == arms) {
            Some(known) => known.tokens.insert(token),
            None => {
                let input = [token].into_iter().chain(later.into_iter().rev()).collect();
                conflicts.push(Conflict { choice, arms, tokens: TokenSet::of(token), input, gave_up });
            }
        }
    }
}
