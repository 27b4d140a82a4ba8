//! Turns whole rules into functions: their left recursion, and their `error` alternatives.

use super::renaming::{self, Names};
use super::sharing::Rest;
use super::{Known, Lowering};
use crate::plan::{Arm, Entry, Function, FunctionId, Origin, Pass, Step, Transfer};
use crate::scheme::code::Slot;
use crate::scheme::{Item, OccurrenceId, Rule, RuleId, Scheme, Sequence, Symbol};
use crate::support::{BitSet, Id};

/// The rules that are called, and not only reached as the left corner of their own cycle.
pub fn entered(scheme: &Scheme) -> BitSet<RuleId> {
    let mut entered = BitSet::default();
    for (id, rule) in scheme.rules.iter() {
        rule.entry.iter().for_each(|_| entered.insert(id));
        for alternative in &rule.alternatives {
            for mention in alternative.mentions().into_iter().skip(usize::from(corner(rule, alternative).is_some())) {
                if let Symbol::Rule(callee) = mention.symbol {
                    entered.insert(callee);
                }
            }
        }
    }
    entered
}

/// The rule of its own cycle that an alternative starts with.
fn corner(rule: &Rule, alternative: &Sequence) -> Option<RuleId> {
    alternative.leading_rule().map(|(leading, _)| leading).filter(|leading| rule.cycle.contains(leading))
}

/// Takes the left-recursive occurrence off an alternative, with the copies before it.
fn behead(rest: &mut Rest) -> Option<OccurrenceId> {
    let (_, at) = rest.sequence.leading_rule()?;
    rest.sequence.items.drain(..=at).next_back()?.occurrence()
}

impl<'a> Lowering<'a> {
    fn written(&self) -> &'a Rule {
        &self.scheme.rules[self.rule]
    }

    fn plain_function(&self, body: Vec<Step>) -> Function {
        Function { rule: self.rule, after: None, parameters: Vec::new(), body }
    }

    pub(super) fn function(&mut self) -> Function {
        let rule = self.written();
        if let Some(stand_in) = rule.stand_in {
            return self.plain_function(vec![Step::Token(stand_in, rule.head)]);
        }
        let is_simple = self.pass == Pass::Walk && !self.is_iterated() || rule.cycle.is_empty() && rule.catch.is_none();
        let slot = if is_simple { Slot::Inherited } else { Slot::Argument };
        let parameters =
            (0..rule.inherited.len()).filter(|_| self.pass != Pass::Log).map(|index| rule.head.var(slot(index)));
        let parameters = parameters.collect();
        let mut body = self.acting([Step::Start(rule.head)]);
        body.extend(if is_simple { vec![self.as_written()] } else { self.base_and_tails() });
        Function { parameters, ..self.plain_function(body) }
    }

    /// Whether the rule's left recursion could run in one pass. A walk then needs no stack for its levels either.
    fn is_iterated(&self) -> bool {
        let rule = self.written();
        let only_passes_on = |alternative: &Sequence| {
            let Some((_, at)) = alternative.leading_rule().filter(|&(leading, _)| leading == self.rule) else {
                return true;
            };
            let (before, leading) = (&alternative.items[..at], alternative.items[at].occurrence().unwrap_or(rule.head));
            before.iter().all(|item| matches!(item, Item::Statement(it) if it.passes_on(rule.head, leading)))
        };
        rule.cycle == [self.rule] && rule.catch.is_none() && rule.alternatives.iter().all(only_passes_on)
    }

    /// One choice among all the alternatives.
    fn as_written(&mut self) -> Step {
        let rule = self.written();
        let alternatives = rule.alternatives.iter().chain(rule.catch.iter().map(|catch| &catch.body));
        let is_logged = alternatives.clone().count() > 1 || !rule.cycle.is_empty();
        let rests = alternatives.enumerate().map(|(index, alternative)| {
            let mut rest =
                self.rest(alternative, [vec![Step::Node(self.rule)], self.acting([Step::Return(rule.head)])].concat());
            rest.logged_as = is_logged.then_some(index);
            rest
        });
        let mut arms = self.arms(rests.collect(), &Known::new());
        arms.iter_mut().skip(rule.alternatives.len()).for_each(|catch| catch.steps.insert(0, Step::Dropped));
        if is_logged && self.pass == Pass::Walk {
            self.choice(Origin::Alternatives, arms, None)
        } else {
            self.one_of(Origin::Alternatives, arms)
        }
    }

    /// The alternatives of `owner` that start with `leading`, or with no rule of its cycle.
    fn starting_with(&self, owner: RuleId, leading: Option<RuleId>) -> Vec<Rest> {
        let rule = &self.scheme.rules[owner];
        let chosen =
            rule.alternatives.iter().enumerate().filter(|(_, alternative)| corner(rule, alternative) == leading);
        let is_chosen = leading.is_some() || chosen.clone().count() > 1;
        let is_iterated = self.is_iterated();
        let rest = |(position, (index, alternative)): (usize, (usize, &Sequence))| {
            let done = self.logging(Entry::Done(index)).filter(|_| !is_iterated);
            let bar = alternative.unchained.map(|level| Step::Bar(owner, level));
            let mut rest = self.rest(alternative, [Some(Step::Node(owner)), done, bar].into_iter().flatten().collect());
            rest.logged_as = (is_iterated && is_chosen).then_some(position);
            rest
        };
        chosen.enumerate().map(rest).collect()
    }

    /// Gives an occurrence its own copy of what the caller passed. Liveness drops the copies that nobody reads.
    fn inherit(&self, occurrence: OccurrenceId) -> Vec<Step> {
        let copy = |index| {
            Step::Copy(occurrence.var(Slot::Inherited(index)), self.head().var(Slot::Argument(index)), Transfer::Move)
        };
        self.acting((0..self.written().inherited.len()).map(copy))
    }

    fn base_and_tails(&mut self) -> Vec<Step> {
        let mut base = self.inherit(self.head());
        let arms = self.arms(self.starting_with(self.rule, None), &Known::new());
        base.push(self.one_of(Origin::Alternatives, arms));
        let mut steps = self.caught(base, None);
        if !self.written().cycle.is_empty() {
            let tails = self.tails();
            steps.push(Step::Loop(self.caught(vec![tails], None)));
        }
        if self.is_iterated() { steps } else { self.logged(steps) }
    }

    fn logged(&self, steps: Vec<Step>) -> Vec<Step> {
        let mark = self.written().catch.as_ref().and(self.logging(Entry::Mark));
        self.logging(Entry::Open).into_iter().chain(mark).chain(steps).chain(self.logging(Entry::Close)).collect()
    }

    /// The choice whether the rule so far becomes the first symbol of another level.
    fn tails(&mut self) -> Step {
        let head = self.head();
        let mut rests = self.starting_with(self.rule, Some(self.rule));
        let mut first = None;
        for rest in &mut rests {
            let Some(own) = behead(rest) else { continue };
            renaming::rename(&mut rest.sequence, &Names::from_iter([(own, *first.get_or_insert(own))]));
            // A guard runs before its level has a copy of the inherited attributes.
            rest.sequence.guard.iter_mut().for_each(|guard| {
                guard.code.visit_uses_mut(&mut |read| {
                    if let Slot::Inherited(index) = read.var.slot {
                        read.var.slot = Slot::Argument(index);
                    }
                });
            });
        }
        let leading = first.unwrap_or(head);
        let slots = (0..self.written().synthesized.len()).map(Slot::Synthesized).chain([Slot::Start]);
        let handed_on = self.acting(slots.map(|slot| Step::Copy(leading.var(slot), head.var(slot), Transfer::Move)));
        let prologue = [handed_on, self.measures(leading), self.inherit(leading), self.inherit(head)].concat();
        let end = self.logging(Entry::Arm(rests.len())).filter(|_| self.is_iterated());
        let mut arms = self.arms(rests, &Known::from_iter([leading]));
        arms.iter_mut().for_each(|arm| drop(arm.steps.splice(..0, prologue.iter().cloned())));
        arms.push(self.stop(end.into_iter().chain([Step::Exit]).collect()));
        self.choice(Origin::Tails(self.rule), arms, None)
    }

    fn stop(&self, steps: Vec<Step>) -> Arm {
        let name = &self.written().name;
        Arm { guard: None, steps, text: name.text.clone(), site: name.span.into() }
    }

    /// Puts steps under the rule's `error` alternative, if it has one. After that, parsing goes on at `stage`.
    fn caught(&mut self, body: Vec<Step>, stage: Option<FunctionId>) -> Vec<Step> {
        let rule = self.written();
        let Some(written) = &rule.catch else { return body };
        let mut ending = vec![Step::Node(self.rule)];
        ending.extend(self.logging(Entry::Done(rule.alternatives.len())));
        ending.extend(stage.map(|stage| Step::Call(self.call(stage))));
        let mut catch = self.inherit(rule.head);
        catch.extend(self.logging(Entry::Rewind));
        let rest = self.rest(&written.body, ending);
        catch.extend(self.arms(vec![rest], &Known::new()).into_iter().flat_map(|arm| arm.steps));
        vec![Step::Try { body, catch }]
    }

    /// The left-corner form of an indirectly left-recursive rule.
    ///
    /// It starts with an alternative of any rule of the cycle that is not left-recursive. Then one stage for each rule
    /// grows what has been matched into a rule that starts with it, until that is the rule asked for.
    pub(super) fn in_stages(&mut self, stages: &mut Vec<Function>) -> Function {
        let cycle = &self.written().cycle;
        let first_stage = self.scheme.rules.len() + stages.len();
        let stage = |rule: RuleId| FunctionId::new(first_stage + cycle.partition_point(|&member| member < rule));
        let growing = |lowering: &mut Self, leading: Option<RuleId>| {
            let mut rests = Vec::new();
            for &owner in cycle {
                for mut rest in lowering.starting_with(owner, leading) {
                    leading.and_then(|_| behead(&mut rest));
                    rest.ending.push(Step::Call(lowering.call(stage(owner))));
                    rests.push(rest);
                }
            }
            lowering.arms(rests, &Known::new())
        };
        for &matched in cycle {
            let mut arms = growing(self, Some(matched));
            arms.extend((matched == self.rule).then(|| self.stop(Vec::new())));
            let body = vec![self.choice(Origin::Tails(matched), arms, None)];
            stages.push(Function { after: Some(matched), ..self.plain_function(body) });
        }
        let arms = growing(self, None);
        let base = vec![self.one_of(Origin::Alternatives, arms)];
        let body = self.caught(base, Some(stage(self.rule)));
        self.plain_function(self.logged(body))
    }

    /// The function of a rule that only the stages of its cycle parse.
    pub(super) fn unused(&self) -> Function {
        self.plain_function(Vec::new())
    }
}
