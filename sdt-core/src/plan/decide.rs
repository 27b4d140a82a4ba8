//! Builds the decision of each choice: guards, precedence, one token, `greedy`, more lookahead, then trials.

use super::lookahead::{Contenders, Lookahead, Return};
use super::network::{Caller, Fork, Network};
use super::{Choice, ChoiceId, FunctionId, Origin, Plan, choices};
use crate::limits;
use crate::scheme::{RuleId, Scheme, TokenId, TokenSet};
use crate::support::{BitSet, Map, Set};

/// How a choice picks an arm once the coming token is known.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Decision {
    /// It takes this arm.
    Arm(usize),
    /// No arm fits the coming token.
    Fail,
    /// It takes the arm if its guard holds.
    Guard {
        /// The guarded arm.
        arm: usize,
        /// What it does if the guard fails.
        otherwise: Box<Decision>,
    },
    /// It goes on only if the call may take an operator of this level.
    Level {
        /// The operator's level.
        level: usize,
        /// What it does if the call may.
        then: Box<Decision>,
        /// What it does if not.
        otherwise: Box<Decision>,
    },
    /// It looks at a later token.
    Peek {
        /// How many tokens come before that one.
        depth: usize,
        /// What it does on each.
        cases: Vec<(TokenSet, Decision)>,
        /// What it does on any other: it takes an arm that can end there, or else fails at that token.
        otherwise: Option<Box<Decision>>,
    },
    /// It notes tokens that could have come later, for the sake of an error.
    Tried {
        /// How many tokens come before them.
        depth: usize,
        /// The tokens.
        tokens: TokenSet,
        /// What it does then.
        then: Box<Decision>,
    },
    /// It takes the first of these arms that matches and is followed by a token that may follow it.
    Trial(Vec<usize>),
}

impl Decision {
    /// Visits this decision and all inside it.
    pub fn visit<'a>(&'a self, visitor: &mut impl FnMut(&'a Self)) {
        visitor(self);
        match self {
            Self::Arm(_) | Self::Fail | Self::Trial(_) => {}
            Self::Guard { otherwise: next, .. } | Self::Tried { then: next, .. } => next.visit(visitor),
            Self::Level { then, otherwise, .. } => [then, otherwise].into_iter().for_each(|next| next.visit(visitor)),
            Self::Peek { cases, otherwise, .. } => {
                cases.iter().map(|(_, next)| next).chain(otherwise.as_deref()).for_each(|next| next.visit(visitor))
            }
        }
    }

    pub(super) fn size(&self) -> usize {
        let mut size = 0;
        self.visit(&mut |_| size += 1);
        size
    }
}

/// How one choice is decided.
#[derive(Clone)]
pub struct Decided {
    /// What it does on each coming token.
    pub cases: Vec<(TokenSet, Decision)>,
    /// What it does on any other: it takes an arm that can be empty, or fails.
    pub otherwise: Decision,
    /// The tokens that its arms can start with.
    pub first: TokenSet,
    /// The arms that can be empty. Taking one passes over `first`.
    pub empty_arms: Vec<usize>,
    /// The most tokens of lookahead that it uses, without runs of common tokens.
    pub lookahead: usize,
    /// The tokens on which `#[greedy]` settled it.
    pub greedy: TokenSet,
}

impl Decided {
    /// The arms that it may run trials of.
    pub fn trials(&self) -> Set<usize> {
        let mut arms = Set::new();
        for (_, decision) in &self.cases {
            decision
                .visit(&mut |it| arms.extend(if let Decision::Trial(tried) = it { tried.clone() } else { Vec::new() }));
        }
        arms
    }
}

/// Two arms that nothing tells apart.
#[derive(Clone)]
pub struct Conflict {
    /// The function that has the choice.
    pub function: FunctionId,
    /// The choice.
    pub choice: ChoiceId,
    /// The arms, in order.
    pub arms: [usize; 2],
    /// The coming tokens on which both remain.
    pub tokens: TokenSet,
    /// Tokens that both can go on with, as far as the lookahead goes.
    pub input: Vec<TokenId>,
    /// Whether the analysis gave up before it had tried all the lookahead allowed.
    pub gave_up: bool,
}

/// The decisions of a whole plan.
#[derive(Default)]
pub struct Decisions {
    /// How each choice is decided.
    pub choices: Map<ChoiceId, Decided>,
    /// What cannot be decided.
    pub conflicts: Vec<Conflict>,
    /// The rules whose precedence table settled something.
    pub used_tables: BitSet<RuleId>,
    /// The tokens of `#[greedy]` that settled something, with their rules.
    pub used_greedy: Set<(RuleId, TokenId)>,
    /// How many parser states were visited in search of lookahead.
    pub work: usize,
}

pub fn decide(plan: &Plan, network: &Network, scheme: &Scheme) -> Decisions {
    let mut decisions = Decisions::default();
    let mut work = 10 * limits::LOOKAHEAD_WORK;
    for (function, steps) in plan.functions.iter() {
        for choice in choices(&steps.body) {
            let (fork, allowed) = (network.forks[&choice.id], work.min(limits::LOOKAHEAD_WORK));
            let lookahead =
                Lookahead::new(network, fork.stop, scheme.options.lookahead, scheme.backtracks(steps.rule), allowed);
            let arms = network.arms(fork).iter().map(|&arm| network.first_before(arm, fork.stop)).collect();
            let (follow, greedy) = (network.guide(fork.stop), TokenSet::default());
            let mut decider = Decider {
                scheme,
                plan,
                network,
                function,
                choice,
                fork,
                arms,
                follow,
                lookahead,
                greedy,
                decisions: &mut decisions,
            };
            let decided = decider.choice();
            work -= allowed - decider.lookahead.work;
            decisions.choices.insert(choice.id, decided);
        }
    }
    Decisions { work: 10 * limits::LOOKAHEAD_WORK - work, ..decisions }
}

struct Decider<'a> {
    scheme: &'a Scheme,
    plan: &'a Plan,
    network: &'a Network,
    function: FunctionId,
    choice: &'a Choice,
    fork: Fork,
    /// The tokens that each arm can start with, and whether it can be empty.
    arms: Vec<(TokenSet, bool)>,
    /// The tokens that can come after an empty arm.
    follow: TokenSet,
    lookahead: Lookahead<'a>,
    greedy: TokenSet,
    decisions: &'a mut Decisions,
}

impl Decider<'_> {
    fn is_guarded(&self, arm: usize) -> bool {
        self.choice.arms[arm].guard.is_some()
    }

    fn fits(&self, arm: usize, token: TokenId) -> bool {
        self.arms[arm].0.contains(token) || self.arms[arm].1 && self.follow.contains(token)
    }

    fn otherwise(&self) -> Decision {
        (0..self.arms.len())
            .find(|&arm| self.arms[arm].1 && !self.is_guarded(arm))
            .map_or(Decision::Fail, Decision::Arm)
    }

    /// The rule whose precedence table applies here.
    fn leveled_rule(&self) -> Option<RuleId> {
        if let Origin::Tails(rule) = self.choice.origin {
            self.scheme.rules[rule].precedence.as_ref().and(Some(rule))
        } else {
            None
        }
    }

    fn level(&self, token: TokenId) -> Option<usize> {
        self.scheme.rules[self.leveled_rule()?].precedence.as_ref()?.level_after(token)
    }

    fn choice(&mut self) -> Decided {
        let (mut first, mut seen, mut hard) = (TokenSet::default(), TokenSet::default(), TokenSet::default());
        for (arm, (own, is_empty)) in self.arms.iter().enumerate() {
            let guide = if *is_empty { own | &self.follow } else { own.clone() };
            hard.absorb(&if self.is_guarded(arm) { guide.clone() } else { &seen & &guide });
            seen.absorb(&guide);
            first.absorb(own);
        }
        hard.absorb(&first.iter().filter(|&token| self.level(token).is_some()).collect());
        let mut cases: Map<Decision, TokenSet> = Map::new();
        cases.extend(self.arms.iter().enumerate().map(|(arm, (own, _))| (Decision::Arm(arm), own - &hard)));
        hard.iter().for_each(|token| cases.get_or_default(self.on(token)).insert(token));
        let otherwise = self.otherwise();
        cases.retain(|decision, tokens| !tokens.is_empty() && *decision != otherwise);
        Decided {
            cases: cases.into_iter().map(|(decision, tokens)| (tokens, decision)).collect(),
            otherwise,
            first,
            empty_arms: (0..self.arms.len()).filter(|&arm| self.arms[arm].1).collect(),
            lookahead: self.lookahead.needed,
            greedy: std::mem::take(&mut self.greedy),
        }
    }

    fn on(&mut self, token: TokenId) -> Decision {
        let (guarded, plain): (Vec<_>, Vec<_>) =
            (0..self.arms.len()).filter(|&arm| self.fits(arm, token)).partition(|&arm| self.is_guarded(arm));
        let unguarded = match plain[..] {
            [] => self.otherwise(),
            [only] => Decision::Arm(only),
            _ => self.among(&plain, token),
        };
        let decision = guarded
            .into_iter()
            .rfold(unguarded, |otherwise, arm| Decision::Guard { arm, otherwise: Box::new(otherwise) });
        let (Some(rule), Some(level)) = (self.leveled_rule(), self.level(token)) else { return decision };
        if self.follow.contains(token) {
            self.decisions.used_tables.insert(rule);
        }
        Decision::Level { level, then: Box::new(decision), otherwise: Box::new(self.otherwise()) }
    }

    fn among(&mut self, arms: &[usize], token: TokenId) -> Decision {
        let starts = self.network.arms(self.fork);
        let mut contenders: Contenders =
            arms.iter().map(|&arm| (arm, self.lookahead.taking(starts[arm], token))).collect();
        if arms.iter().any(|&arm| self.arms[arm].1) && self.follow.contains(token) {
            let can_take = arms.iter().any(|&arm| self.arms[arm].0.contains(token));
            let stopping = if can_take {
                self.unsettled_stops(token)
            } else {
                self.lookahead.stopping(token, &mut |_, _| Return::Allowed)
            };
            contenders
                .iter_mut()
                .filter(|(arm, _)| self.arms[*arm].1)
                .for_each(|(_, threads)| threads.extend(stopping.clone()));
        }
        if self.lookahead.work > 0 {
            contenders.retain(|(_, threads)| !threads.is_empty());
        }
        match contenders[..] {
            [] => self.otherwise(),
            [(only, _)] => Decision::Arm(only),
            _ => self.lookahead.decide(contenders, 1, 0).unwrap_or_else(|tie| {
                self.conflict(tie.arms, token, tie.tokens);
                Decision::Fail
            }),
        }
    }

    /// The ways to match `token` by stopping here, but for those that precedence or `greedy` rule out.
    fn unsettled_stops(&mut self, token: TokenId) -> Set<super::lookahead::Thread> {
        let (scheme, plan, has_level) = (self.scheme, self.plan, self.level(token).is_some());
        let by_level = |caller: &Caller| {
            if has_level && caller.settled.contains(token) { Return::Through } else { Return::Allowed }
        };
        let greedy_rule = |function: FunctionId| {
            scheme
                .deciders(plan.functions[function].rule)
                .find(|&rule| scheme.rules[rule].greedy.iter().any(|(greedy, _)| *greedy == token))
        };
        let stops = self.lookahead.stopping(token, &mut |_, caller| by_level(caller));
        let mut greedy_rules: Set<_> = greedy_rule(self.function).into_iter().collect();
        let mut remaining = Set::new();
        if greedy_rules.is_empty() {
            // To stop here may be to end an enclosing rule too, and that one may be greedy.
            remaining = self.lookahead.stopping(token, &mut |function, caller| {
                greedy_rule(function)
                    .map(|rule| greedy_rules.insert(rule))
                    .map_or_else(|| by_level(caller), |_| Return::Barred)
            });
        }
        if remaining != stops {
            self.greedy.insert(token);
            self.decisions.used_greedy.extend(greedy_rules.into_iter().map(|rule| (rule, token)));
        }
        remaining
    }

    fn conflict(&mut self, arms: [usize; 2], token: TokenId, later: Vec<TokenId>) {
        let (function, choice, gave_up) = (self.function, self.choice.id, self.lookahead.work == 0);
        let conflicts = &mut self.decisions.conflicts;
        match conflicts.iter_mut().rev().take_while(|known| known.choice == choice).find(|known| known.arms == arms) {
            Some(known) => known.tokens.insert(token),
            None => {
                let input = [token].into_iter().chain(later.into_iter().rev()).collect();
                conflicts.push(Conflict { function, choice, arms, tokens: TokenSet::of(token), input, gave_up });
            }
        }
    }
}
