//! How the choices of a parser are decided. Whoever runs or prints a parser needs nothing else to know that.

use super::{ChoiceId, Control, Input, Plan, Step, visit_blocks_mut};
use crate::scheme::{RuleId, TokenId, TokenSet};
use crate::shape::UnchainedId;
use crate::support::{BitSet, Map, Set};

/// The decisions of a whole plan.
#[derive(Default)]
pub struct Decisions {
    /// How each choice is decided.
    pub choices: Map<ChoiceId, Decided>,
    /// What cannot be decided.
    pub conflicts: Vec<Conflict>,
    /// The rules whose precedence table settled something.
    pub(crate) used_tables: BitSet<RuleId>,
    /// The tokens of `#[greedy]` that settled something, with their rules.
    pub(crate) used_greedy: Set<(RuleId, TokenId)>,
    /// The rules whose parser has a choice that only `search` settles.
    pub searching: BitSet<RuleId>,
    /// How many parser states were visited in search of lookahead.
    pub work: usize,
}

/// How one choice is decided by the coming token. The first of these fields that applies to it wins.
#[derive(Clone)]
pub struct Decided {
    /// An operator whose level does not [allow](Level::allows) it goes straight to `otherwise`.
    pub levels: Vec<Level>,
    /// The guarded arms in order, each with the tokens on which its guard is asked.
    pub guards: Vec<(usize, TokenSet)>,
    /// What the other arms do on each token.
    pub cases: Vec<(TokenSet, Decision)>,
    /// What it does on any other: it takes an arm that can be empty, or fails.
    pub otherwise: Decision,
    /// The arms whose level is only known once they are chosen. If that does not allow one, `otherwise` stands for it.
    pub late_levels: Vec<(usize, Level)>,

    /// The tokens that its arms can start with.
    pub first: Passed,
    /// The same as an error expects them, with their [names](super::naming).
    pub expected: Passed,
    /// The arms that can be empty.
    pub(crate) empty_arms: Set<usize>,
    /// Those and the arm of `otherwise`, each with the tokens that the others start with.
    pub(crate) passing: Map<usize, Passed>,
    /// The same as an error expects them.
    pub(crate) passed_over: Map<usize, Passed>,
    /// The most tokens of lookahead that it uses, without runs of common tokens.
    pub lookahead: usize,
    /// The tokens on which `#[greedy]` settled it.
    pub greedy: TokenSet,
    /// The tokens that it can go on with and lose no sentence, if it may search.
    pub(crate) harmless: TokenSet,
    /// Those on which a search would always go on, so that none is made.
    pub foregone: TokenSet,
    /// The arms that can start with a token whose kind depends on a condition, each with those tokens.
    pub(crate) keeping: Map<usize, TokenSet>,
}

/// The operators of one precedence level that a choice can go on with.
#[derive(Clone)]
pub struct Level {
    /// The operators.
    pub tokens: TokenSet,
    /// The highest floor at which a call may take them, which is the index of the level; none if the function's floor
    /// is not of this table.
    pub highest_floor: Option<usize>,
    /// The id of the level, if its operators do not chain.
    pub unchained: Option<UnchainedId>,
}

impl Level {
    /// Whether a call with this floor may take them, while some levels are forbidden at the coming token.
    pub fn allows(&self, floor: usize, forbidden: &BitSet<UnchainedId>) -> bool {
        self.highest_floor.is_none_or(|highest| floor <= highest)
            && self.unchained.is_none_or(|level| !forbidden.contains(level))
    }
}

/// Tokens that could have come at a choice.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Passed {
    /// The tokens, for each floor of the call; just one set if the floor does not matter.
    pub by_floor: Vec<TokenSet>,
    /// The levels among them whose operators could not have come if they are forbidden at that token, in order.
    pub unchained: Vec<(UnchainedId, TokenSet)>,
}

impl Passed {
    /// The tokens that any call may take.
    pub fn all(&self) -> &TokenSet {
        &self.by_floor[0]
    }

    /// Those that a call with this floor may take, while some levels are forbidden at the coming token.
    pub fn at(&self, floor: usize, forbidden: &BitSet<UnchainedId>) -> TokenSet {
        let mut tokens = self.by_floor.get(floor).unwrap_or(self.all()).clone();
        for (_, operators) in self.unchained.iter().filter(|(level, _)| forbidden.contains(*level)) {
            tokens = &tokens - operators;
        }
        tokens
    }
}

/// How a choice picks among its unguarded arms once the coming token is known.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Decision {
    /// It takes this arm.
    Arm(usize),
    /// No arm fits the coming token.
    Fail,
    /// It looks at a later token.
    Peek {
        /// How many tokens come before that one.
        depth: usize,
        /// What it does on each.
        cases: Vec<(TokenSet, Decision)>,
        /// What it does on any other: it takes an arm that can end there, or else fails at that token.
        otherwise: Box<Decision>,
    },
    /// It records tokens that could have come later, for the sake of an error.
    Tried {
        /// How many tokens come before them.
        depth: usize,
        /// The tokens, as an error expects them.
        tokens: TokenSet,
        /// What it does then.
        then: Box<Decision>,
    },
    /// It fails for lack of one of these tokens, after `depth` others.
    #[expect(missing_docs, reason = "the variant documents its fields")]
    FailAhead { depth: usize, tokens: TokenSet },
    /// It takes the first of these arms whose [trial](super::Trial) succeeds.
    Trial(Vec<usize>),
    /// It takes the first of these arms with which the rest of the input can be parsed.
    Search(Vec<usize>),
}

impl Decision {
    /// Visits this decision and all inside it.
    pub fn visit<'a>(&'a self, visitor: &mut impl FnMut(&'a Self)) {
        visitor(self);
        match self {
            Self::Arm(_) | Self::Fail | Self::FailAhead { .. } | Self::Trial(_) | Self::Search(_) => {}
            Self::Tried { then, .. } => then.visit(visitor),
            Self::Peek { cases, otherwise, .. } => {
                for (_, next) in cases {
                    next.visit(visitor);
                }
                otherwise.visit(visitor);
            }
        }
    }

    pub(super) fn size(&self) -> usize {
        let mut size = 0;
        self.visit(&mut |_| size += 1);
        size
    }
}

impl Decided {
    /// The level of an operator.
    pub fn level(&self, token: TokenId) -> Option<&Level> {
        self.levels.iter().find(|level| level.tokens.contains(token))
    }

    /// The tokens on which it may do something else than `otherwise`.
    pub fn relevant(&self) -> TokenSet {
        let mut relevant = TokenSet::default();
        for (_, tokens) in &self.guards {
            relevant.absorb(tokens);
        }
        for (tokens, _) in &self.cases {
            relevant.absorb(tokens);
        }
        relevant
    }

    /// Whether it never looks past the coming token: it has no further lookahead, no trials and no search.
    pub fn needs_one_token(&self) -> bool {
        // `otherwise` is always an arm or a failure.
        self.cases.iter().all(|(_, decision)| matches!(decision, Decision::Arm(_) | Decision::Fail))
    }

    /// Whether it leaves any token to a search.
    pub(crate) fn searches(&self) -> bool {
        self.cases.iter().any(|(_, decision)| matches!(decision, Decision::Search(_)))
    }

    /// Of the tokens on which an arm's guard is `asked`, those that can become an error because it does not hold.
    pub fn left_by_guard(&self, arm: usize, asked: &TokenSet) -> TokenSet {
        // The guard of an arm that can be empty is also asked on tokens that only follow it.
        let mut left = match self.passing.get(&arm) {
            Some(others) => self.first.all() - others.all(),
            None => asked.clone(),
        };
        for (taken, decision) in &self.cases {
            if matches!(decision, Decision::Arm(other) if !self.passing.contains_key(other)) {
                left = &left - taken;
            }
        }
        left
    }

    /// The arms that it may run trials of.
    pub(crate) fn tried_arms(&self) -> Set<usize> {
        let mut arms = Set::new();
        for (_, decision) in &self.cases {
            decision.visit(&mut |decision| {
                if let Decision::Trial(tried) = decision {
                    arms.extend(tried.iter().copied());
                }
            });
        }
        arms
    }
}

/// Two arms that nothing tells apart.
#[derive(Clone)]
pub struct Conflict {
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

impl Decisions {
    /// Starts each arm that may match no token with a step that records the tokens that it passes over, and each that
    /// is chosen by a condition with one that keeps the token's kind.
    pub(super) fn add_steps(&self, plan: &mut Plan) {
        for function in plan.functions.values_mut() {
            visit_blocks_mut(&mut function.body, &mut |steps| {
                for step in steps {
                    self.add_to(step);
                }
            });
        }
    }

    fn add_to(&self, step: &mut Step) {
        let Step::Control(Control::Choice(choice)) = step else { return };
        for point in choice.points() {
            for (&arm, passed) in self.choices[&point.id].passed_over.iter() {
                if !passed.all().is_empty() {
                    choice.arms[arm].steps.insert(0, Input::PassOver(passed.clone()).into());
                }
            }
            for (&arm, tokens) in self.choices[&point.id].keeping.iter() {
                choice.arms[arm].steps.insert(0, Input::KeepKind(tokens.clone()).into());
            }
        }
    }
}
