//! Lowers the second of two passes, which runs the actions and takes its choices from the [log](super::log).
//!
//! It follows the grammar as written, so it shares no prefix, reads no guard and cannot fail on the input.
//!
//! ```text
//! S = "a" { x } "b" | "a" { y } "c"*
//!
//! choice by the log
//!     0: advance; x; advance
//!     1: advance; y; loop { choice by the log   0: advance   1: exit }
//! ```

mod queues;
mod visits;

use super::builder::{self, Builder};
use super::log::{Format, Order};
use super::{Arm, Attribute, Choice, Control, FunctionId, Input, Plan, Role, Selector, Step, Transfer, Visit, Way};
use crate::grammar::Grammar;
use crate::schedule::Export;
use crate::scheme::code::{Slot, Var};
use crate::scheme::{Count, Group, Item, OccurrenceId, Repeat, RuleId, Sequence, SequenceId, Symbol};
use crate::shape::Operand;
use crate::support::Map;

pub fn lower(grammar: Grammar<'_>, log: &Format<'_>) -> Plan {
    let mut walk = Walk { grammar, log, builder: Builder::new(grammar), levels: Map::new() };
    let called = builder::called_rules(grammar);
    walk.itineraries();
    let plain = grammar.schedule.visits.plain_rules(grammar.scheme);
    for (id, rule) in grammar.scheme.rules.iter().filter(|&(id, _)| plain.contains(id)) {
        match log.order(id) {
            Order::Flat | Order::TopDown => walk.as_written(id),
            Order::BottomUp if grammar.shape.cycles[id].len() == 1 => walk.in_a_loop(id),
            Order::BottomUp => {
                for alternative in rule.alternatives_and_catch() {
                    walk.add_level(id, alternative);
                }
            }
        }
    }
    for rule in called.iter() {
        if log.order(rule) == Order::BottomUp && grammar.shape.cycles[rule].len() > 1 {
            walk.through_a_cycle(rule);
        }
    }
    walk.builder.plan
}

struct Walk<'a> {
    grammar: Grammar<'a>,
    log: &'a Format<'a>,
    builder: Builder<'a>,
    /// The functions of the alternatives in cycles that are walked bottom-up.
    levels: Map<SequenceId, FunctionId>,
}

/// What the items of one alternative of a rule share.
#[derive(Clone, Copy)]
struct Context<'a> {
    head: OccurrenceId,
    exports: &'a [Export],
}

fn arm(alternative: &Sequence, steps: Vec<Step>) -> Arm {
    Arm { way: Way::Alternative(alternative.id), site: alternative.site, guard: None, steps }
}

fn choice(arms: Vec<Arm>) -> Step {
    Choice { selector: Selector::Log, arms, recovery: None }.into()
}

impl Walk<'_> {
    fn head(&self, rule: RuleId) -> OccurrenceId {
        self.grammar.scheme.rules[rule].head
    }

    /// A choice between some alternatives, or the only one if the log has no entry for it.
    fn one_of(&self, mut arms: Vec<Arm>) -> Step {
        match &mut arms[..] {
            [Arm { way: Way::Alternative(only), steps, .. }] if !self.log.is_logged(*only) => {
                Control::Block(std::mem::take(steps)).into()
            }
            _ => choice(arms),
        }
    }

    /// The step with which a function of a rule starts, if that is indexed.
    fn enter(&self, rule: RuleId) -> Vec<Step> {
        if self.log.is_indexed(rule) { vec![Visit::Enter.into()] } else { Vec::new() }
    }

    /// The choice between the alternatives of a rule as written.
    fn alternatives(&self, rule: RuleId, mut arms: Vec<Arm>) -> Step {
        match &mut arms[..] {
            _ if !self.log.is_indexed(rule) => self.one_of(arms),
            [only] => Control::Block(std::mem::take(&mut only.steps)).into(),
            _ => Choice { selector: Selector::Node, arms, recovery: None }.into(),
        }
    }

    /// A loop over the levels of a left-recursive rule.
    fn levels(&self, rule: RuleId, mut tails: Vec<Arm>) -> Step {
        let site = self.grammar.scheme.rules[rule].name.span.into();
        tails.push(Arm { way: Way::Stop(rule), site, guard: None, steps: vec![Control::Exit.into()] });
        Control::Loop(vec![choice(tails)]).into()
    }

    fn as_written(&mut self, rule: RuleId) {
        let mut arms = Vec::new();
        for alternative in self.grammar.scheme.rules[rule].alternatives_and_catch() {
            let steps = [self.alternative(rule, alternative), self.builder.node(rule), self.builder.leave(rule)];
            arms.push(arm(alternative, steps.concat()));
        }
        self.builder.define(rule, Slot::Inherited, [self.enter(rule), vec![self.alternatives(rule, arms)]].concat());
    }

    /// Direct left recursion, as one pass would run it.
    fn in_a_loop(&mut self, rule: RuleId) {
        let head = self.head(rule);
        let mut bases = Vec::new();
        let mut tails = Vec::new();
        for (_, base) in self.log.bases(rule) {
            bases.push(arm(base, [self.alternative(rule, base), self.builder.node(rule)].concat()));
        }
        for (_, tail) in self.log.tails(rule) {
            let start = self.builder.next_level(tail.first_element().unwrap_or(head), head);
            tails.push(arm(tail, [start, self.alternative(rule, tail), self.builder.node(rule)].concat()));
        }
        let levels = vec![self.one_of(bases), self.levels(rule, tails)];
        let steps = [self.enter(rule), self.builder.inherit(head, head), levels, self.builder.leave(rule)];
        self.builder.define(rule, Slot::Argument, steps.concat());
    }

    /// Makes a function of an alternative in a cycle. It takes the attributes of its left corner, if it has one.
    fn add_level(&mut self, rule: RuleId, alternative: &Sequence) {
        let (scheme, head) = (self.grammar.scheme, self.head(rule));
        let is_tail = self.grammar.left_corner(rule, alternative).is_some();
        let corner = if is_tail { alternative.first_element() } else { None };
        let own = Sequence { items: self.own_items(rule, alternative).to_vec(), ..alternative.clone() };
        let (mut parameters, mut body) = (builder::start_parameters(head, &own), Vec::new());
        for occurrence in [head].into_iter().chain(corner) {
            parameters.extend(builder::inherited_reads(occurrence, &own, scheme));
        }
        if let Some(corner) = corner {
            parameters.extend(scheme.results(corner));
            body.extend(self.builder.left_corner(corner, head));
        }
        body.extend(self.alternative(rule, alternative));
        body.push(Control::Return(scheme.results(head)).into());
        let function = self.builder.add(Role::Alternative(rule), head, parameters, body);
        self.levels.insert(alternative.id, function);
    }

    /// Indirect left recursion, in one loop. The rules have results of different types, so each level leaves its own in
    /// a collector of its rule, for the next level to take.
    fn through_a_cycle(&mut self, goal: RuleId) {
        let mut steps = self.enter(goal);
        for &member in &self.grammar.shape.cycles[goal] {
            steps.extend(self.kept(member).into_iter().map(|it| Attribute::Collector(it.into, it.count).into()));
        }
        let bases = self.log.bases(goal).into_iter().map(|(rule, base)| self.level(goal, rule, base)).collect();
        let tails = self.log.tails(goal).into_iter().map(|(rule, tail)| self.level(goal, rule, tail)).collect();
        steps.extend([self.one_of(bases), self.levels(goal, tails)]);
        steps.extend(self.take(goal, self.head(goal)));
        steps.extend(self.builder.leave(goal));
        self.builder.define(goal, Slot::Argument, steps);
    }

    /// How the results of a rule are kept for the next level.
    fn kept(&self, rule: RuleId) -> Vec<Export> {
        let head = self.head(rule);
        let keep = |from| Export { from, into: Var { outside: Some(head), ..from }, count: Count::Optional };
        self.grammar.scheme.results(head).into_iter().map(keep).collect()
    }

    /// Gives an occurrence the results that are kept for its rule.
    fn take(&self, rule: RuleId, occurrence: OccurrenceId) -> Vec<Step> {
        let take = |kept: Export| Attribute::Unwrap(occurrence.var(kept.from.slot), kept.into).into();
        self.kept(rule).into_iter().map(take).collect()
    }

    /// The arm that runs one alternative of `rule` on the way up to `goal`.
    fn level(&mut self, goal: RuleId, rule: RuleId, alternative: &Sequence) -> Arm {
        let mut steps = match (self.grammar.left_corner(rule, alternative), alternative.first_element()) {
            (Some(corner), Some(occurrence)) => self.take(corner, occurrence),
            _ => Vec::new(),
        };
        let (function, goal) = (self.levels[&alternative.id], self.head(goal));
        steps.push(Attribute::Run(self.builder.call_alternative(function, goal)).into());
        steps.extend(self.builder.node(rule));
        steps.extend(self.kept(rule).into_iter().map(|kept| Attribute::Export(kept, Transfer::Move).into()));
        arm(alternative, steps)
    }

    /// The items of an alternative of a rule, but for a left corner that has been walked before them.
    fn own_items<'s>(&'s self, rule: RuleId, alternative: &Sequence) -> &'s [Item] {
        let body = &self.grammar.schedule.of(alternative).body;
        let is_tail = self.log.order(rule) == Order::BottomUp && self.grammar.left_corner(rule, body).is_some();
        match body.leading_rule() {
            Some((_, at)) if is_tail => &body.items[at + 1..],
            _ => &body.items,
        }
    }

    fn alternative(&mut self, rule: RuleId, alternative: &Sequence) -> Vec<Step> {
        let context = Context { head: self.head(rule), exports: &self.grammar.schedule.of(alternative).exports };
        let items = self.own_items(rule, alternative).to_vec();
        [self.dropped_text(rule, alternative), self.items(&items, context)].concat()
    }

    /// The step that passes the text of an `error` alternative, if this is one.
    fn dropped_text(&self, rule: RuleId, alternative: &Sequence) -> Vec<Step> {
        let is_catch = self.grammar.scheme.rules[rule].catch.as_ref().is_some_and(|it| it.body.id == alternative.id);
        if is_catch { vec![Input::Advance.into()] } else { Vec::new() }
    }

    fn items(&mut self, items: &[Item], context: Context<'_>) -> Vec<Step> {
        let mut steps = Vec::new();
        for item in items {
            steps.extend(match item {
                Item::Statement(statement) => builder::statement(statement, context.head),
                Item::Group(group) => self.group(group, context),
                Item::Symbol(mention) => match mention.symbol {
                    Symbol::Rule(rule) => self.builder.rule(rule, mention.occurrence, Operand::default()),
                    Symbol::Token(token) => self.builder.token(token, mention.occurrence, vec![Input::Advance.into()]),
                },
            });
        }
        steps.extend(context.exports.iter().filter(|it| it.is_made_after(items)).map(builder::export));
        steps
    }

    fn group(&mut self, group: &Group, context: Context<'_>) -> Vec<Step> {
        let mut arms = Vec::new();
        for alternative in &group.alternatives {
            let steps = [self.items(&alternative.items, context), builder::end_of_match(group, context.exports)];
            arms.push(arm(alternative, steps.concat()));
        }
        if let Some(separator) = &group.separator {
            arms.push(arm(separator, self.items(&separator.items, context)));
        }
        [builder::collectors(group, context.exports), self.matches(group, arms)].concat()
    }

    /// The steps that pass all matches of a group, given an arm for each of its sequences.
    fn matches(&self, group: &Group, mut arms: Vec<Arm>) -> Vec<Step> {
        let site = self.grammar.scheme.occurrences[group.occurrence].site;
        let leave = |steps| Arm { way: Way::Leave(group.occurrence), site, guard: None, steps };
        let repeats = group.repeat.count() == Count::Many;
        if group.repeat != Repeat::Once {
            arms.push(leave(if repeats { vec![Control::Exit.into()] } else { Vec::new() }));
        }
        let one = [builder::start(group.occurrence), vec![self.one_of(arms)]].concat();
        if repeats { vec![Control::Loop(one).into()] } else { one }
    }
}
