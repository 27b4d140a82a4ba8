//! What one token of lookahead and the precedence tables tell about a choice.

use super::network::{Fork, Network};
use super::{Arm, Decision, Level, Origin, Passed, Plan, Point, Way};
use crate::grammar::Grammar;
use crate::scheme::{RuleId, TokenId, TokenSet};
use crate::shape::Infixes;

/// What all decisions share.
#[derive(Clone, Copy)]
pub struct Whole<'a> {
    pub grammar: Grammar<'a>,
    pub plan: &'a Plan,
    pub network: &'a Network,
}

/// A choice, with how each arm can start.
pub struct Place<'a> {
    pub whole: Whole<'a>,
    /// The rule whose function has the choice.
    pub rule: RuleId,
    pub point: Point,
    pub fork: Fork,
    pub options: Vec<Prospect>,
    /// The tokens that can come after an empty arm.
    pub follow: TokenSet,
}

/// How an arm can start.
pub struct Prospect {
    pub way: Way,
    pub first: TokenSet,
    pub can_be_empty: bool,
    pub is_guarded: bool,
}

impl<'a> Place<'a> {
    pub fn new(whole: Whole<'a>, rule: RuleId, point: Point, arms: &[Arm]) -> Self {
        let (network, mut options) = (whole.network, Vec::new());
        let fork = network.forks[&point.id];
        for (arm, &start) in arms.iter().zip(network.arms(fork)) {
            let (mut first, can_be_empty) = network.first_before(start, fork.stop);
            if let (Origin::Tails(matched), Way::Alternative(alternative)) = (point.origin, arm.way)
                && let Some(infixes) = whole.grammar.shape.operators.infixes.get(&matched)
                && let Some(yielded) = infixes.yielded.get(&alternative)
            {
                first = &first - yielded;
            }
            options.push(Prospect { way: arm.way, first, can_be_empty, is_guarded: arm.guard.is_some() });
        }
        Self { whole, rule, point, fork, options, follow: network.guide(fork.stop) }
    }

    /// The tokens on which an arm can be right.
    pub fn guide(&self, arm: usize) -> TokenSet {
        let Prospect { first, can_be_empty, .. } = &self.options[arm];
        if *can_be_empty { first | &self.follow } else { first.clone() }
    }

    pub fn fits(&self, arm: usize, token: TokenId) -> bool {
        let Prospect { first, can_be_empty, .. } = &self.options[arm];
        first.contains(token) || *can_be_empty && self.follow.contains(token)
    }

    pub fn unguarded(&self) -> impl Iterator<Item = usize> {
        (0..self.options.len()).filter(|&arm| !self.options[arm].is_guarded)
    }

    /// The arm that is taken on a token that fits none.
    pub fn fallback(&self) -> Option<usize> {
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

    pub fn otherwise(&self) -> Decision {
        self.fallback().map_or(Decision::Fail, Decision::Arm)
    }

    /// The rule that has been matched so far and the rule whose table holds for what follows it, if one does.
    pub fn table_owner(&self) -> Option<(RuleId, RuleId)> {
        let Origin::Tails(matched) = self.point.origin else { return None };
        Some((matched, *self.whole.grammar.shape.operators.tables.get(&matched)?))
    }

    /// Whether the coming token is an operator in the table of the rule that has been matched so far.
    pub fn has_own_level(&self, token: TokenId) -> bool {
        let Origin::Tails(matched) = self.point.origin else { return false };
        self.whole.grammar.shape.operators.infixes.get(&matched).is_some_and(|infixes| infixes.all.contains(token))
    }

    fn infixes(&self) -> Option<&'a Infixes> {
        self.whole.grammar.shape.operators.infixes.get(&self.table_owner()?.1)
    }

    /// The level with this index, as far as it holds here.
    fn level(&self, index: usize, tokens: TokenSet) -> Option<Level> {
        let (matched, owner) = self.table_owner()?;
        // In the stages of another rule, the floor is that rule's.
        let highest_floor = (matched == owner && self.rule == owner).then_some(index);
        let unchained = self.whole.grammar.shape.operators.unchained_id(owner, index);
        let holds = !tokens.is_empty() && (matched == owner || unchained.is_some());
        holds.then_some(Level { tokens, highest_floor, unchained })
    }

    /// The levels that these tokens have, whatever arm they start.
    pub fn levels(&self, tokens: &TokenSet) -> Vec<Level> {
        let mut levels = Vec::new();
        for (index, operators) in self.infixes().map_or(&[][..], |it| &it.by_level).iter().enumerate() {
            if let Some(level) = self.level(index, operators & tokens) {
                levels.push(level);
            }
        }
        levels
    }

    /// The arms that start with a token of several levels, each with its own.
    pub fn late_levels(&self) -> Vec<(usize, Level)> {
        let mut levels = Vec::new();
        let (Some(infixes), Some((_, owner))) = (self.infixes(), self.table_owner()) else { return levels };
        for (arm, Prospect { way, first, .. }) in self.options.iter().enumerate() {
            let (Way::Alternative(alternative), Some(table)) =
                (way, &self.whole.grammar.scheme.rules[owner].precedence)
            else {
                continue;
            };
            let tokens = first & &infixes.mixed;
            let index =
                infixes.levels.get(alternative).copied().or_else(|| tokens.iter().find_map(|it| table.level_after(it)));
            if let Some(index) = index
                && let Some(level) = self.level(index, tokens)
            {
                levels.push((arm, level));
            }
        }
        levels
    }

    /// What a call could have taken of these tokens.
    pub fn passed(&self, tokens: TokenSet) -> Passed {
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
    pub fn first(&self, except: Option<usize>) -> TokenSet {
        let mut first = TokenSet::default();
        for (_, option) in self.options.iter().enumerate().filter(|&(arm, _)| Some(arm) != except) {
            first.absorb(&option.first);
        }
        first
    }
}
