//! The L-attributed check: follows every path through one alternative, from left to right.
//!
//! It demands that each attribute is defined exactly once and in time. A statement that reaches anywhere is never
//! early.

use super::flow_problems::Reporter;
use super::{Reach, Scheduled, defaults};
use crate::diagnostics::Diagnostics;
use crate::scheme::code::{Kind, Slot, Statement, Use, Var};
use crate::scheme::{Branch, Count, Group, Guard, Item, OccurrenceId, Repeat, Scheme, Sequence};
use crate::support::{Map, Set};

/// Reports each attribute of an alternative that is missing, defined twice, or read or defined at the wrong place.
pub fn check(
    alternative: &Scheduled,
    head: OccurrenceId,
    reach: Reach,
    scheme: &Scheme,
    diagnostics: &mut Diagnostics,
) {
    let report = Reporter::new(alternative, head, scheme, diagnostics);
    let mut flow = Flow { scheme, head, reach, report, path: Vec::new(), valueless: Map::new() };
    for group in alternative.body.groups() {
        if let Some(alternative) = defaults::valueless_alternative(group) {
            flow.valueless.insert(group.occurrence, alternative.text.clone());
        }
    }
    let mut state = State::default();
    flow.sequence(&alternative.body, &mut state);
    flow.require(scheme.results(head), &state);
}

/// What holds at one point of an alternative.
#[derive(Clone, Default)]
struct State {
    defined: Map<Var, Defined>,
    parsed: Set<OccurrenceId>,
    /// Whether no path gets here, as after `fail!`.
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
    reach: Reach,
    report: Reporter<'a>,
    path: Vec<Branch>,
    /// The groups that have no `.val`, with the alternative that is to blame.
    valueless: Map<OccurrenceId, String>,
}

impl Flow<'_> {
    fn sequence(&mut self, sequence: &Sequence, state: &mut State) {
        if let Some(guard) = &sequence.guard {
            self.guard(guard);
        }
        for item in &sequence.items {
            match item {
                Item::Statement(statement) => self.statement(statement, state),
                Item::Group(group) => self.group(group, state),
                Item::Symbol(mention) => self.require(self.scheme.arguments(mention.occurrence), state),
            }
            if let Some(occurrence) = item.occurrence() {
                state.parsed.insert(occurrence);
            }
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

    /// Demands that some attributes are defined by now: the inherited ones of a symbol, or the results of the head.
    fn require(&mut self, vars: Vec<Var>, state: &State) {
        if state.diverged {
            return;
        }
        for var in vars {
            match state.defined.get(&var) {
                Some(Defined::Always(_)) => {}
                Some(Defined::Sometimes) => self.report.not_on_every_path(var),
                None => self.report.missing(var),
            }
        }
    }

    fn group(&mut self, group: &Group, state: &mut State) {
        // What holds at the end of each path through the group.
        let mut ends = Vec::new();
        for (branch, sequence) in group.branches().into_iter().zip(group.sequences()) {
            let mut end = state.clone();
            self.path.push(branch);
            self.sequence(sequence, &mut end);
            self.path.pop();
            ends.push(end);
        }
        if group.repeat != Repeat::Once {
            ends.push(state.clone());
        }
        if let [only] = &ends[..] {
            state.parsed.clone_from(&only.parsed);
        }
        ends.retain(|end| !end.diverged);
        state.diverged = ends.is_empty();
        for var in ends.iter().flat_map(|end| end.defined.keys()) {
            let always = ends.iter().all(|end| matches!(end.defined.get(var), Some(Defined::Always(_))));
            let defined = if always { Defined::Always(self.path.len()) } else { Defined::Sometimes };
            state.defined.get_or_insert(*var, defined);
        }
    }

    fn statement(&mut self, statement: &Statement, state: &mut State) {
        for &target in &statement.targets {
            if self.is_late(target.var, state) {
                self.report.late(target, statement);
            }
        }
        for read in statement.code.uses() {
            self.read(read, statement, state);
        }
        for &target in &statement.targets {
            self.define(target, statement, state);
        }
        state.diverged |= statement.kind == Kind::Diverging;
    }

    /// Whether the attribute is inherited by a symbol that has been passed without it.
    fn is_late(&self, var: Var, state: &State) -> bool {
        let passed = state.parsed.contains(&var.occurrence)
            || self.between(var).first().is_some_and(|branch| state.parsed.contains(&branch.group));
        self.is_ours(var) && passed && !matches!(state.defined.get(&var), Some(Defined::Always(_)))
    }

    /// The groups around an occurrence that are not around the current point.
    fn between(&self, var: Var) -> &[Branch] {
        self.scheme.occurrences[var.occurrence].groups_apart_from(&self.path)
    }

    fn read(&mut self, read: Use, statement: &Statement, state: &State) {
        let var = read.var;
        if var.slot == Slot::Synthesized(0)
            && let Some(alternative) = self.valueless.get(&var.occurrence)
        {
            self.report.no_value(read, alternative.clone());
        } else if var.outside.is_some() {
            // A collector always has a value once its group has been passed.
        } else if self.may_ask_ahead(statement, var, state) {
            // If it has no equation at all, that shows where it is required.
        } else if self.is_ours(var) {
            let is_left = |target: &Use| target.var.occurrence != self.head && target.var.occurrence < var.occurrence;
            let flows_left =
                var.occurrence != self.head && statement.targets.iter().any(|it| is_left(it) && self.is_ours(it.var));
            match state.defined.get(&var) {
                Some(Defined::Always(_)) if flows_left => self.report.early(read, statement),
                Some(Defined::Always(_)) => {}
                _ if state.diverged => {}
                Some(Defined::Sometimes) => self.report.not_on_every_path(var),
                None => self.report.early(read, statement),
            }
        } else if var.occurrence != self.head && !state.parsed.contains(&var.occurrence) {
            self.report.early(read, statement);
        }
    }

    /// Whether a statement may have an attribute computed ahead for it.
    fn may_ask_ahead(&self, statement: &Statement, var: Var, state: &State) -> bool {
        self.reach.of_statement(statement) == Reach::Anywhere
            && !statement.defines(var)
            && state.defined.get(&var) != Some(&Defined::Sometimes)
    }

    fn define(&mut self, target: Use, statement: &Statement, state: &mut State) {
        let var = target.var;
        // Each alternative of a group defines that group's `.val`.
        if var.slot == Slot::Synthesized(0) && self.path.last().is_some_and(|branch| branch.group == var.occurrence) {
            return;
        }
        if !self.is_ours(var) {
            // What another defines can only be updated, once it has its value and if it has just one.
            let depth = self.scheme.occurrences[var.occurrence].path.len();
            let exists = var.occurrence == self.head || state.parsed.contains(&var.occurrence);
            let is_update = statement.reads(var) || self.path.len() > depth;
            if !(exists && is_update && self.scheme.occurrences[var.occurrence].count == Count::One) {
                self.report.wrong_side(target);
            }
            return;
        }
        match state.defined.get(&var) {
            // An equation that reads its target, or stands in a group behind the first one, is an update.
            Some(&Defined::Always(depth)) if depth < self.path.len() || statement.reads(var) => {}
            Some(_) => self.report.twice(target),
            None => {
                // A repetition around the equation must be around its symbol too.
                let shared = self.scheme.occurrences[var.occurrence].path.len() - self.between(var).len();
                if self.path[shared..].iter().any(|branch| branch.count == Count::Many) {
                    self.report.in_repetition(target);
                }
                state.defined.insert(var, Defined::Always(self.path.len()));
            }
        }
    }
}
