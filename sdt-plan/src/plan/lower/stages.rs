//! The left-corner form of an indirectly left-recursive rule, the goal.
//!
//! It starts with an alternative of any rule of the cycle that is not left-recursive. Then one stage for each rule
//! grows what has been matched into a rule that starts with it, until that is the goal. Only the first of two passes
//! has this form, so there are no attributes to carry along.
//!
//! ```text
//! A = B "x" | "a";   B = A "y" | "b"
//!
//! first:   choice   "a": goto A   "b": goto B
//! after A: choice   "y": goto B   else: the end
//! after B: choice   "x": goto A
//! ```

use super::{Known, Lowering};
use crate::plan::{Arm, Choice, Control, Origin, Selector, Stage, Step, Way, choices, gotos};
use crate::scheme::RuleId;
use crate::scheme::code::Slot;
use crate::support::graph::{self, Edges};
use crate::support::{BitSet, Id};

/// A rule of the cycle that has an `error` alternative.
struct Catcher {
    rule: RuleId,
    /// The stages that cannot come to the end without passing its stage. In the tree as written, it has been called
    /// whenever one of their rules has.
    encloses: BitSet<usize>,
}

impl Lowering<'_, '_> {
    pub(super) fn in_stages(&mut self) {
        let mut stages = Vec::new();
        for matched in [None].into_iter().chain(self.grammar.shape.cycles[self.rule].iter().copied().map(Some)) {
            let mut arms = self.growing(matched);
            if matched == Some(self.rule) {
                arms.push(self.stop());
            }
            let choice = match matched {
                Some(rule) => self.choice(Origin::Tails(rule), arms),
                None => self.one_of(arms),
            };
            stages.push(Stage { matched, steps: vec![choice] });
        }
        let catchers = self.catchers(&stages);
        // The goal is the rule that recovery enters on a token that fits nowhere, so it is the first to look.
        let goal = self.grammar.scheme.catch(self.rule).is_some().then_some(self.rule);
        self.protect(&mut stages[0].steps, &catchers, goal);
        if let Some(goal) = goal {
            self.put_under(&mut stages[0].steps, goal);
        }
        for stage in &mut stages[1..] {
            self.protect(&mut stage.steps, &catchers, None);
        }
        let steps = [self.log.enter(self.rule), vec![Control::Stages(stages).into()], self.builder.leave(self.rule)];
        self.builder.define(self.rule, Slot::Argument, steps.concat());
    }

    fn stage_after(&self, rule: RuleId) -> usize {
        1 + self.grammar.shape.cycles[self.rule].partition_point(|member| member.index() < rule.index())
    }

    /// The alternatives of all rules of the cycle that start with `corner`, without that.
    fn growing(&mut self, corner: Option<RuleId>) -> Vec<Arm> {
        let mut rests = Vec::new();
        for &owner in &self.grammar.shape.cycles[self.rule] {
            for mut rest in self.starting_with(owner, corner) {
                if corner.is_some() {
                    rest.take_unit();
                }
                rest.ending.push(Control::Goto(self.stage_after(owner)).into());
                rests.push(rest);
            }
        }
        self.arms(rests, &Known::new())
    }

    /// The stages of the rules that some steps may turn out to be part of.
    fn targets(&self, steps: &[Step]) -> BitSet<usize> {
        let mut targets: BitSet<_> = gotos(steps).into_iter().collect();
        if choices(steps).iter().flat_map(|choice| &choice.arms).any(|arm| arm.way == Way::Stop(self.rule)) {
            targets.insert(self.stage_after(self.rule));
        }
        targets
    }

    /// Innermost first.
    fn catchers(&self, stages: &[Stage]) -> Vec<Catcher> {
        let onward: Edges<usize> = stages.iter().map(|stage| self.targets(&stage.steps).iter().collect()).collect();
        let (backward, mut catchers) = (graph::reversed(&onward), Vec::new());
        for &rule in &self.grammar.shape.cycles[self.rule] {
            if self.grammar.scheme.catch(rule).is_some() {
                let (own, mut without) = (self.stage_after(rule), backward.clone());
                without[own].clear();
                let free = graph::reachable(&without, [self.stage_after(self.rule)]);
                let encloses: BitSet<_> = onward.ids().filter(|&stage| stage == own || !free.contains(stage)).collect();
                let place = catchers.partition_point(|inner: &Catcher| inner.encloses.len() <= encloses.len());
                catchers.insert(place, Catcher { rule, encloses });
            }
        }
        catchers
    }

    /// Puts the steps, and the arms that they end in, under the innermost `error` alternative whose rule is sure to
    /// have been called there, unless that is the `outer` one.
    fn protect(&mut self, steps: &mut Vec<Step>, catchers: &[Catcher], outer: Option<RuleId>) {
        let targets = self.targets(steps);
        if catchers.is_empty() || targets.is_empty() {
            return;
        }
        let inner = catchers.iter().find(|it| (&targets - &it.encloses).is_empty()).map(|catcher| catcher.rule);
        if let Some(Step::Control(Control::Choice(Choice { selector: Selector::Tokens(point), .. }))) = steps.last_mut()
        {
            point.catcher = inner.map(|rule| self.stage_after(rule));
        }
        if let Some(last) = steps.last_mut() {
            for block in last.blocks_mut() {
                self.protect(block, catchers, inner);
            }
        }
        if let Some(rule) = inner
            && inner != outer
        {
            self.put_under(steps, rule);
        }
    }

    fn put_under(&mut self, steps: &mut Vec<Step>, rule: RuleId) {
        let mut ending = self.builder.node(rule);
        ending.push(Control::Goto(self.stage_after(rule)).into());
        *steps = vec![self.try_or(std::mem::take(steps), rule, ending)];
    }
}
