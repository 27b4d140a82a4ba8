//! The L-attributed check: follows every path through one alternative, from left to right.
//!
//! Afterwards each attribute is defined exactly once and in time, and one that is read from outside its group has a
//! collector.

use super::code::{Kind, Slot, Statement, Use, Var};
use super::flow_problems::Reporter;
use super::{Branch, Export, Group, Guard, Item, OccurrenceId, Repeat, Scheme, Sequence, Shape, defaults};
use crate::diagnostics::Diagnostics;
use crate::support::{Map, Set};

/// Checks an alternative. Nothing is reported about `doubtful` occurrences, whose names were at fault.
pub fn check(
    sequence: &mut Sequence,
    head: OccurrenceId,
    doubtful: Set<OccurrenceId>,
    scheme: &Scheme,
    diagnostics: &mut Diagnostics,
) {
    let report = Reporter::new(sequence, head, doubtful, scheme, diagnostics);
    let mut flow = Flow { scheme, head, report, path: Vec::new(), exports: Vec::new(), valueless: Map::new() };
    let mut state = State::default();
    flow.sequence(sequence, &mut state);
    for index in (0..scheme.synthesized(head).len()).filter(|_| !state.diverged) {
        flow.require(head.var(Slot::Synthesized(index)), &state);
    }
    attach(sequence, &flow.exports, scheme);
}

/// What holds at one point of an alternative.
#[derive(Clone, Default)]
struct State {
    defined: Map<Var, Defined>,
    parsed: Set<OccurrenceId>,
    diverged: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Defined {
    /// On every path, in a sequence that is this many groups deep.
    Always(usize),
    Sometimes,
}

struct Flow<'a> {
    scheme: &'a Scheme,
    head: OccurrenceId,
    report: Reporter<'a>,
    path: Vec<Branch>,
    exports: Vec<Export>,
    /// The groups that have no `.val`, with the alternative that is to blame.
    valueless: Map<OccurrenceId, String>,
}

impl Flow<'_> {
    fn sequence(&mut self, sequence: &mut Sequence, state: &mut State) {
        sequence.guard.iter().for_each(|guard| self.guard(guard));
        for item in &mut sequence.items {
            match item {
                Item::Statement(statement) => self.statement(statement, state),
                Item::Group(group) => self.group(group, state),
                Item::Symbol(mention) => {
                    for index in (0..self.scheme.inherited(mention.occurrence).len()).filter(|_| !state.diverged) {
                        self.require(mention.occurrence.var(Slot::Inherited(index)), state);
                    }
                }
            }
            state.parsed.extend(item.occurrence());
        }
    }

    fn guard(&mut self, guard: &Guard) {
        for read in guard.code.uses() {
            if self.scheme.options.two_pass || !self.is_heads_inherited(read.var) {
                self.report.read_by_guard(read);
            }
        }
    }

    fn is_heads_inherited(&self, var: Var) -> bool {
        var.occurrence == self.head && matches!(var.slot, Slot::Inherited(_))
    }

    /// Whether this alternative's equations are the ones that define the attribute.
    fn is_ours(&self, var: Var) -> bool {
        match var.slot {
            Slot::Inherited(_) => var.occurrence != self.head,
            Slot::Synthesized(_) => var.occurrence == self.head,
            _ => false,
        }
    }

    fn require(&mut self, var: Var, state: &State) {
        match state.defined.get(&var) {
            Some(Defined::Always(_)) => {}
            Some(Defined::Sometimes) => self.report.not_on_every_path(var),
            None => self.report.missing(var),
        }
    }

    fn group(&mut self, group: &mut Group, state: &mut State) {
        let (occurrence, repeat, count) = (group.occurrence, group.repeat, group.alternatives.len());
        self.valueless.extend(defaults::valueless_alternative(group).map(|it| (occurrence, it.text.clone())));
        let own_shape = self.scheme.occurrences[occurrence].shape;
        let shape = if count > 1 { own_shape.max(Shape::Optional) } else { own_shape };
        let mut ends = Vec::new();
        for (alternative, sequence) in group.sequences_mut().enumerate() {
            let mut end = state.clone();
            self.path.push(Branch { group: occurrence, alternative, shape });
            self.sequence(sequence, &mut end);
            self.path.pop();
            ends.push(end);
        }
        if repeat != Repeat::Once {
            ends.push(state.clone());
        }
        if shape == Shape::One {
            state.parsed.clone_from(&ends[0].parsed);
        }
        ends.retain(|end| !end.diverged);
        state.diverged = ends.is_empty();
        for var in ends.iter().flat_map(|end| end.defined.keys()) {
            let always = ends.iter().all(|end| matches!(end.defined.get(var), Some(Defined::Always(_))));
            state
                .defined
                .get_or_insert(*var, if always { Defined::Always(self.path.len()) } else { Defined::Sometimes });
        }
    }

    fn statement(&mut self, statement: &mut Statement, state: &mut State) {
        let written = statement.clone();
        for &target in &written.targets {
            if self.is_late(target.var, state) {
                self.report.late(target, &written);
            }
        }
        statement.code.visit_uses_mut(&mut |read| self.read(read, &written, state));
        written.targets.iter().for_each(|&target| self.define(target, &written, state));
        state.diverged |= written.kind == Kind::Diverging;
    }

    /// Whether the attribute is inherited by a symbol that has been passed without it.
    fn is_late(&self, var: Var, state: &State) -> bool {
        let passed = state.parsed.contains(&var.occurrence)
            || self.between(var).first().is_some_and(|branch| state.parsed.contains(&branch.group));
        self.is_ours(var) && passed && !matches!(state.defined.get(&var), Some(Defined::Always(_)))
    }

    /// The groups around an occurrence that are not around the current point.
    fn between(&self, var: Var) -> &[Branch] {
        let path = &self.scheme.occurrences[var.occurrence].path;
        &path[path.iter().zip(&self.path).take_while(|(a, b)| a == b).count()..]
    }

    fn read(&mut self, read: &mut Use, statement: &Statement, state: &State) {
        let var = read.var;
        let between = self.between(var);
        let outside = between.first().map_or(var.occurrence, |branch| branch.group);
        let shape = between.iter().map(|it| it.shape).fold(self.scheme.occurrences[var.occurrence].shape, Shape::max);
        if var.slot == Slot::Synthesized(0)
            && let Some(alternative) = self.valueless.get(&var.occurrence)
        {
            self.report.no_value(*read, alternative.clone());
        } else if shape != Shape::One && state.parsed.contains(&outside) {
            read.var.outside = Some(outside);
            self.exports.push(Export { from: var, into: read.var, shape });
        } else if self.is_ours(var) {
            let is_left = |target: &Use| target.var.occurrence != self.head && target.var.occurrence < var.occurrence;
            let flows_left =
                var.occurrence != self.head && statement.targets.iter().any(|it| is_left(it) && self.is_ours(it.var));
            match state.defined.get(&var) {
                Some(Defined::Always(_)) if flows_left => self.report.early(*read, statement),
                Some(Defined::Always(_)) => {}
                _ if state.diverged => {}
                Some(Defined::Sometimes) => self.report.not_on_every_path(var),
                None => self.report.early(*read, statement),
            }
        } else if var.occurrence != self.head && !state.parsed.contains(&var.occurrence) {
            self.report.early(*read, statement);
        }
    }

    fn define(&mut self, target: Use, statement: &Statement, state: &mut State) {
        let var = target.var;
        if var.slot == Slot::Synthesized(0) && self.path.last().is_some_and(|branch| branch.group == var.occurrence) {
            return;
        }
        if !self.is_ours(var) {
            let depth = self.scheme.occurrences[var.occurrence].path.len();
            let exists = var.occurrence == self.head || state.parsed.contains(&var.occurrence);
            let is_update = statement.reads(var) || self.path.len() > depth;
            if !(exists && is_update && self.scheme.occurrences[var.occurrence].shape == Shape::One) {
                self.report.wrong_side(target);
            }
            return;
        }
        match state.defined.get(&var) {
            Some(&Defined::Always(depth)) if depth < self.path.len() || statement.reads(var) => {}
            Some(_) => self.report.twice(target),
            None => {
                let shared = self.scheme.occurrences[var.occurrence].path.len() - self.between(var).len();
                if self.path[shared..].iter().any(|branch| branch.shape == Shape::Many) {
                    self.report.in_repetition(target);
                }
                state.defined.insert(var, Defined::Always(self.path.len()));
            }
        }
    }
}

/// Adds each collector to its group, and each export to the end of the sequences that have the attribute.
fn attach(sequence: &mut Sequence, exports: &[Export], scheme: &Scheme) {
    sequence.visit_sequences_mut(&mut |sequence| {
        for item in &mut sequence.items {
            for export in exports {
                let add = |list: &mut Vec<Export>| list.extend((!list.contains(export)).then_some(*export));
                let is_source = item.occurrence() == Some(export.from.occurrence);
                match item {
                    Item::Group(group) if is_source && scheme.occurrences[group.occurrence].shape != Shape::One => {
                        group.alternatives.iter_mut().for_each(|alternative| add(&mut alternative.exports));
                    }
                    _ if is_source => add(&mut sequence.exports),
                    _ => {}
                }
                if let Item::Group(group) = item
                    && export.into.outside == Some(group.occurrence)
                    && !group.collectors.contains(&(export.into, export.shape))
                {
                    group.collectors.push((export.into, export.shape));
                }
            }
        }
    });
}
