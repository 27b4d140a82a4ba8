//! Builds the decision of each choice: precedence, guards, one token, `greedy`, more lookahead, then trials or a
//! search.

use super::lookahead::{Contenders, Lookahead, Return, Thread};
use super::naming::Naming;
use super::network::{Caller, Network};
use super::place::{Place, Whole};
use super::stops::Stops;
use super::{Conflict, Decided, Decision, Decisions, FunctionId, Level, Plan, points};
use crate::grammar::Grammar;
use crate::limits;
use crate::scheme::{RuleId, TokenId, TokenSet};
use crate::support::{Map, Set};

/// The parser states that the lookahead of all choices may visit.
const SHARED_WORK: usize = 10 * limits::LOOKAHEAD_WORK;
/// Those that one choice may still visit once it is known to need a search. More lookahead then only saves time.
const WORK_BESIDE_A_SEARCH: usize = 2_000;
/// Those that a token may still get when the rest is spent, if a declaration names it.
const WORK_FOR_A_DECLARATION: usize = 20_000;

pub fn decide(plan: &Plan, network: &Network, grammar: Grammar<'_>, naming: &mut Naming) -> Decisions {
    let mut decisions = Decisions::default();
    let mut stops = None;

    let greedy = grammar.scheme.rules.values().flat_map(|rule| &rule.greedy);
    let declared: TokenSet = greedy.map(|&(token, _)| token).collect();
    // No action comes between a decision and its token in the first of two passes.
    let conditioned =
        if grammar.scheme.options.two_pass { TokenSet::default() } else { grammar.scheme.conditioned_tokens() };
    for (rule, body) in plan.rules() {
        if grammar.searches(rule) && stops.is_none() {
            stops = Some(Stops::new(plan, network));
        }
        for (point, arms) in points(body) {
            let place = Place::new(Whole { grammar, plan, network }, rule, point, arms);
            let allowed = SHARED_WORK.saturating_sub(decisions.work).min(limits::LOOKAHEAD_WORK);
            let lookahead = Lookahead::new(&place, naming, allowed);
            let search = match &mut stops {
                Some(stops) if grammar.searches(rule) => Some(Searching::new(stops.harmless(place.fork), &declared)),
                _ => None,
            };
            let mut decider =
                Decider { place: &place, lookahead, search, greedy: TokenSet::default(), found: &mut decisions };
            let decided = decider.decided(&conditioned);
            decisions.work += decider.lookahead.done;
            decisions.choices.insert(point.id, decided);
        }
    }
    decisions
}

/// What a choice that may search needs to know, and has found out.
struct Searching<'a> {
    /// The tokens that it can always go on with.
    harmless: TokenSet,
    /// Those of them on which that has settled it.
    foregone: TokenSet,
    /// The tokens that some `#[greedy]` names.
    greedy: &'a TokenSet,
}

impl<'a> Searching<'a> {
    fn new(harmless: TokenSet, greedy: &'a TokenSet) -> Self {
        Self { harmless, foregone: TokenSet::default(), greedy }
    }
}

/// Settles the tokens on which several arms fit.
struct Decider<'a> {
    place: &'a Place<'a>,
    lookahead: Lookahead<'a>,
    search: Option<Searching<'a>>,
    /// The tokens that `#[greedy]` has settled.
    greedy: TokenSet,
    found: &'a mut Decisions,
}

impl Decider<'_> {
    fn decided(&mut self, conditioned: &TokenSet) -> Decided {
        let place = self.place;
        let cases = self.cases();
        let arms = || place.options.iter().enumerate();
        let empty_arms: Set<_> = arms().filter(|(_, option)| option.can_be_empty).map(|(arm, _)| arm).collect();
        let passing = empty_arms.iter().copied().chain(place.fallback());
        let first = place.first(None);
        let mut keeping: Map<_, _> = arms().map(|(arm, option)| (arm, &option.first & conditioned)).collect();
        keeping.retain(|_, tokens| !tokens.is_empty());
        let (harmless, foregone) = self.search.take().map(|it| (it.harmless, it.foregone)).unwrap_or_default();
        let passing: Map<_, _> = passing.map(|arm| (arm, place.passed(place.first(Some(arm))))).collect();
        let levels = place.levels(&first);
        let first = place.passed(first);
        let naming = &mut *self.lookahead.naming;
        let ways = naming.at_fork(place.whole.network, place.fork);
        let decided = Decided {
            levels,
            guards: arms().filter(|(_, option)| option.is_guarded).map(|(arm, _)| (arm, place.guide(arm))).collect(),
            cases,
            otherwise: place.otherwise(),
            late_levels: place.late_levels(),
            expected: naming.spell_passed(&first, &ways),
            first,
            passed_over: passing.iter().map(|(&arm, passed)| (arm, naming.spell_passed(passed, &ways))).collect(),
            passing,
            empty_arms,
            lookahead: self.lookahead.needed,
            greedy: std::mem::take(&mut self.greedy),
            harmless,
            foregone,
            keeping,
        };
        let has_effect = |level: &Level| level.unchained.is_some() || level.tokens.intersects(&place.follow);
        if let Some((_, owner)) = place.table_owner()
            && (decided.levels.iter().any(has_effect) || !decided.late_levels.is_empty())
        {
            self.found.used_tables.insert(owner);
        }
        decided
    }

    /// What the unguarded arms do on each token, where that is not what they do on any other.
    fn cases(&mut self) -> Vec<(TokenSet, Decision)> {
        let place = self.place;
        let (mut seen, mut contested) = (TokenSet::default(), TokenSet::default());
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
        cases.into_iter().map(|(decision, tokens)| (tokens, decision)).collect()
    }

    /// The decision on a token that several arms fit.
    fn among_arms(&mut self, token: TokenId) -> Decision {
        let contenders = self.contenders(token);
        let arms: Vec<usize> = contenders.iter().map(|(arm, _)| *arm).collect();
        match arms[..] {
            [] => self.place.otherwise(),
            [only] => Decision::Arm(only),
            _ => match self.lookahead.decide(contenders, 1, 0) {
                Ok(decision) => decision,
                Err(_) if self.search.is_some() => {
                    self.lookahead.work = self.lookahead.work.min(WORK_BESIDE_A_SEARCH);
                    self.found.searching.insert(self.place.rule);
                    Decision::Search(arms)
                }
                Err(tie) => {
                    self.conflict(tie.arms, token, tie.tokens);
                    Decision::Fail
                }
            },
        }
    }

    /// The arms that can be right on a token, each with the ways that it matches it.
    fn contenders(&mut self, token: TokenId) -> Contenders {
        let (place, options) = (self.place, &self.place.options);
        let is_declared = |search: &Searching<'_>| place.has_own_level(token) || search.greedy.contains(token);
        // A search makes up for missing lookahead, but not for a declaration that was never applied.
        if self.search.as_ref().is_some_and(is_declared) && self.found.work + self.lookahead.done < 2 * SHARED_WORK {
            self.lookahead.work = self.lookahead.work.max(WORK_FOR_A_DECLARATION);
        }
        let arms: Vec<_> = place.unguarded().filter(|&arm| place.fits(arm, token)).collect();
        let last_taker = arms.iter().copied().rfind(|&arm| options[arm].first.contains(token));
        let mut stopping = Set::new();
        if arms.iter().any(|&arm| options[arm].can_be_empty) && place.follow.contains(token) {
            stopping = match last_taker {
                Some(_) => self.unsettled_stops(token),
                None => self.lookahead.stopping(token, &mut |_, _| Return::Allowed),
            };
        }
        // Without work left, an arm may have ways that were not found.
        let may_stop = place.follow.contains(token) && (!stopping.is_empty() || self.lookahead.work == 0);
        let mut contenders = Contenders::new();
        for arm in arms {
            let mut threads = self.lookahead.taking(place.whole.network.arms(place.fork)[arm], token);
            let comes_last = last_taker.is_some_and(|taker| taker <= arm);
            let stops = options[arm].can_be_empty && may_stop && !(comes_last && self.is_foregone(token));
            if stops {
                threads.extend(stopping.clone());
            }
            if stops || options[arm].first.contains(token) {
                contenders.push((arm, threads));
            }
        }
        contenders
    }

    /// Whether a search would always go on with a token, if that comes before stopping.
    fn is_foregone(&mut self, token: TokenId) -> bool {
        match &mut self.search {
            Some(search) if search.harmless.contains(token) => {
                search.foregone.insert(token);
                self.found.searching.insert(self.place.rule);
                true
            }
            _ => false,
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
