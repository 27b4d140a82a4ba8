//! Writes a choice as a switch on the coming token, and for each case a chain of the tests that are left.

use super::code::{Address, NONE, Operation};
use super::{Around, Builder};
use crate::plan::{Choice, Control, Decided, Decision, Level, Point, Step, any_step};
use crate::scheme::{TokenId, TokenSet};
use crate::support::{Id, Map};

/// A decision that is being written.
#[derive(Clone, Copy)]
struct Deciding<'d, 'a> {
    choice: &'a Choice,
    point: Point,
    decided: &'a Decided,
    /// Where each arm starts.
    arms: &'d [Address],
    /// Where the arms meet again.
    next: Address,
    around: Around<'d>,
}

/// Ways through a fork that a search need not follow, since `plan/stops.rs` shows that others cover them.
#[derive(Clone, Copy)]
enum Shortcut {
    /// Going on loses no sentence here. A search for another choice only asks whether the text parses, so it never
    /// stops.
    NeverStop,
    /// A way that has stopped here does not go on when it comes to this choice again at the same token. To remember
    /// that, it forbids itself a level that no table has.
    StayStopped { level: usize },
}

impl<'a> Builder<'a> {
    /// Gives the instruction of its first decision.
    pub(super) fn choice(&mut self, choice: &'a Choice, next: Address, around: Around<'_>) -> Address {
        let arms: Vec<_> = choice.arms.iter().map(|arm| self.steps(&arm.steps, next, around)).collect();
        let mut starts = Vec::new();
        for point in choice.points() {
            let decided = &self.parser.decisions.choices[&point.id];
            starts.push(self.point(Deciding { choice, point, decided, arms: &arms, next, around }));
        }
        self.later_rounds = starts.get(1).copied();
        starts[0]
    }

    /// The switch of one decision. Its tests are written from the last to the first: cases, guards, levels.
    fn point(&mut self, deciding: Deciding<'_, 'a>) -> Address {
        let decided = deciding.decided;
        let otherwise = match decided.otherwise {
            Decision::Arm(arm) => deciding.arms[arm],
            _ => self.add(Operation::Fail, &[0]),
        };
        // Where the parser takes each arm: at its start, or at the test of its late level.
        let mut taken = deciding.arms.to_vec();
        for (arm, level) in &decided.late_levels {
            taken[*arm] = self.level(level, taken[*arm], otherwise);
        }
        let mut cases = Map::new();
        for (tokens, decision) in &decided.cases {
            let target = self.decision(decision, &taken, deciding);
            cases.extend(tokens.iter().map(|token| (token, target)));
        }
        self.add_guards(&mut cases, &taken, otherwise, deciding);
        for level in &decided.levels {
            self.put_before(&level.tokens, &mut cases, otherwise, &mut |builder, then| {
                builder.level(level, then, otherwise)
            });
        }
        // An arm that every error here leads into says for itself what it can start with, and knows its levels.
        let expected = match decided.otherwise {
            Decision::Arm(arm) if decided.passed_over.len() == 1 => &decided.passed_over[&arm],
            _ => &decided.expected,
        };
        let first = self.program.code.passed(expected);
        self.program.code.switch(0, first, &cases, otherwise)
    }

    /// Puts each guard before the cases of the tokens on which it is asked. The last goes first, so it is asked last.
    fn add_guards(
        &mut self,
        cases: &mut Map<TokenId, Address>,
        taken: &[Address],
        otherwise: Address,
        deciding: Deciding<'_, 'a>,
    ) {
        for (arm, tokens) in deciding.decided.guards.iter().rev() {
            let guard = self.program.guards.len();
            if let Some(written) = &deciding.choice.arms[*arm].guard {
                self.program.guards.push(written.clone());
            }
            let steps = &deciding.choice.arms[*arm].steps;
            let follow = self.parser.network.after_arm(deciding.point.id, steps);
            let [start, after] = self.trial(*arm, steps, &follow, deciding);
            let expected = self.program.code.set(&follow);
            self.put_before(tokens, cases, otherwise, &mut |builder, refused| {
                let held = taken[*arm];
                let either = builder.add(Operation::Fork, &[2, 0, held, held, held, 1, refused, refused, refused]);
                builder.add(Operation::Try, &[guard, start, after, expected, held, refused, either])
            });
        }
    }

    /// Puts a test before the cases of some tokens.
    fn put_before(
        &mut self,
        tokens: &TokenSet,
        cases: &mut Map<TokenId, Address>,
        otherwise: Address,
        test: &mut dyn FnMut(&mut Self, Address) -> Address,
    ) {
        let mut tests = Map::new();
        for token in tokens.iter() {
            let case = cases.get_or_insert(token, otherwise);
            *case = *tests.get_or_insert_with(*case, |&then| test(self, then));
        }
    }

    fn level(&mut self, level: &Level, then: Address, otherwise: Address) -> Address {
        let (highest, unchained) = (level.highest_floor.unwrap_or(NONE), level.unchained.map_or(NONE, Id::index));
        self.add(Operation::Level, &[highest, unchained, then, otherwise])
    }

    /// The instruction of a decision, given the one that takes each arm.
    fn decision(&mut self, decision: &Decision, taken: &[Address], deciding: Deciding<'_, 'a>) -> Address {
        match decision {
            Decision::Arm(arm) => taken[*arm],
            Decision::Fail => self.add(Operation::Fail, &[0]),
            Decision::FailAhead { depth, tokens } => {
                let fail = self.add(Operation::Fail, &[*depth]);
                self.expect(*depth, tokens, fail)
            }
            Decision::Tried { depth, tokens, then } => {
                let then = self.decision(then, taken, deciding);
                self.expect(*depth, tokens, then)
            }
            Decision::Peek { depth, cases, otherwise } => {
                self.program.peek = self.program.peek.max(*depth);
                let (mut targets, otherwise) = (Map::new(), self.decision(otherwise, taken, deciding));
                for (tokens, later) in cases {
                    let target = self.decision(later, taken, deciding);
                    targets.extend(tokens.iter().map(|token| (token, target)));
                }
                self.program.code.switch(*depth, NONE, &targets, otherwise)
            }
            Decision::Trial(arms) => {
                let mut next = self.add(Operation::Fail, &[0]);
                for &arm in arms.iter().rev() {
                    let trial = &self.parser.trials[&(deciding.point.id, arm)];
                    let [start, after] = self.trial(arm, &trial.steps, &trial.follow, deciding);
                    let expected = self.program.code.set(&trial.expected);
                    next = self.add(Operation::Try, &[NONE, start, after, expected, taken[arm], next, NONE]);
                }
                next
            }
            Decision::Search(arms) => self.fork(arms, taken, deciding),
        }
    }

    fn expect(&mut self, depth: usize, tokens: &TokenSet, then: Address) -> Address {
        let set = self.program.code.set(tokens);
        self.add(Operation::Expect, &[then, depth, set])
    }

    /// An arm as a function of its own, and where the parser would go on after it.
    fn trial(&mut self, arm: usize, steps: &'a [Step], follow: &TokenSet, deciding: Deciding<'_, 'a>) -> [Address; 2] {
        let Deciding { point, next, around, .. } = deciding;
        let after = if matches!(steps.last(), Some(Step::Control(Control::Exit))) { around.exit } else { next };
        if let Some(&start) = self.trials.get(&(point.id, arm)) {
            return [start, after];
        }
        let follow = self.program.code.set(follow);
        let end = self.add(Operation::Return, &[follow]);
        // The translator knows only the instructions of the functions themselves.
        let known = (std::mem::take(&mut self.program.returns), std::mem::take(&mut self.program.searches));
        let start = self.steps(steps, end, Around { end, exit: end, ..around });
        (self.program.returns, self.program.searches) = known;
        self.trials.insert((point.id, arm), start);
        [start, after]
    }

    /// The instruction of a search. Each arm has the four operands of the runtime's `Arm`.
    fn fork(&mut self, arms: &[usize], taken: &[Address], deciding: Deciding<'_, 'a>) -> Address {
        let (shortcut, mut operands) = (self.shortcut(arms, deciding), vec![arms.len()]);
        for &arm in arms {
            let mut first = self.remembered(arm, deciding);
            let mut inner = if taken[arm] == deciding.arms[arm] { first } else { taken[arm] };
            match (shortcut, self.only_stops(arm, deciding.point)) {
                (Some(Shortcut::NeverStop), true) => inner = self.add(Operation::Fail, &[0]),
                (Some(Shortcut::StayStopped { level }), true) => {
                    first = self.add(Operation::Forbid, &[first, level]);
                    inner = first;
                }
                (Some(Shortcut::StayStopped { level }), false) => {
                    let fail = self.add(Operation::Fail, &[0]);
                    inner = self.add(Operation::Level, &[NONE, level, first, fail]);
                }
                (Some(Shortcut::NeverStop), false) | (None, _) => {}
            }
            operands.extend([arm, taken[arm], first, inner]);
        }
        let address = self.add(Operation::Fork, &operands);
        self.program.searches.insert((deciding.point.id, arms.to_vec()), address);
        address
    }

    fn shortcut(&self, arms: &[usize], Deciding { point, decided, .. }: Deciding<'_, 'a>) -> Option<Shortcut> {
        let (tokens, _) = decided.cases.iter().find(|(_, it)| matches!(it, Decision::Search(own) if own == arms))?;
        let last = *arms.last()?;
        let only_the_last_stops = decided.empty_arms.iter().eq([&last]) && self.only_stops(last, point);
        if (tokens - &decided.harmless).is_empty() {
            Some(Shortcut::NeverStop)
        } else if only_the_last_stops && decided.late_levels.is_empty() {
            Some(Shortcut::StayStopped { level: self.operators.unchained.len() + point.id.index() })
        } else {
            None
        }
    }

    /// Whether an arm can match no token at all.
    fn only_stops(&self, arm: usize, point: Point) -> bool {
        let (network, fork) = (&self.parser.network, self.parser.network.forks[&point.id]);
        network.first_before(network.arms(fork)[arm], fork.stop).0.is_empty()
    }

    /// An arm that has a loop is searched as a call, so that later searches know how it ends.
    fn remembered(&mut self, arm: usize, deciding: Deciding<'_, 'a>) -> Address {
        let Deciding { choice, point, arms, next, around, .. } = deciding;
        let steps = &choice.arms[arm].steps;
        if !any_step(steps, |step| matches!(step, Step::Control(Control::Loop(_)))) {
            return arms[arm];
        }
        let [start, after] = if self.program.code.after_nodes(next) == around.end {
            [arms[arm], around.end]
        } else if any_step(steps, |step| matches!(step, Step::Control(Control::Goto(_)))) {
            // It has no one place to come back to.
            return arms[arm];
        } else {
            self.trial(arm, steps, &self.parser.network.after_arm(point.id, steps), deciding)
        };
        self.add(Operation::Call, &[start, NONE, after, true.into(), after, 0, false.into()])
    }
}
