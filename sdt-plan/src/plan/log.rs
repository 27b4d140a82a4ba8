//! The format of the log that the first of two passes writes and the walk reads. Both ask here.
//!
//! The log holds where each token lies, and one number for each choice of the grammar **as written**, in the order that
//! the walk meets them. So the walk knows nothing of shared prefixes, lookahead or trials.
//!
//! | choice | numbers |
//! | --- | --- |
//! | a group | its alternatives, then its separator, then the way out; one entry for each match, and one to leave |
//! | a rule, in [`Order::Flat`] or [`Order::TopDown`] | its alternatives, then its `error` alternative |
//! | a rule in [`Order::BottomUp`] | one entry among the [bases](Format::bases) of its cycle, then one among the [tails](Format::tails) for each level, then the number after those |
//!
//! A choice with one arm gets no entry, except in [`Order::TopDown`]. Where alternatives share a prefix, the first pass
//! keeps a place ([`Log::Open`]) and fills it in when it knows ([`Log::Done`]). An `error` alternative replaces all
//! that its rule has logged with its own number and one token for its text.
//!
//! A rule that a visit may skip or come back to is *indexed*, and each of its nodes has an entry. Where a visit must
//! jump to the end of a node, or keeps something for it, that entry is filled in at its end ([`Log::Node`]) and leads
//! to a record. In [`Order::TopDown`] all levels have one, and in [`Order::BottomUp`] one more entry stands before the
//! levels.
//!
//! For `L = L1 "," id | id` on `a, b`, the entries are 0 (a tail) and 1 (stop) bottom-up, or 0 and 1 (the alternatives)
//! top-down.

use super::{Log, Step};
use crate::grammar::Grammar;
use crate::scheme::{Group, Item, Repeat, RuleId, Sequence, SequenceId};
use crate::support::{BitSet, Map, Table};

/// The order in which the levels of a rule are logged and walked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    /// It is not left-recursive, so it has one level.
    Flat,
    /// Innermost first, in a loop. That is the order of the actions if each level only passes its attributes down.
    BottomUp,
    /// Outermost first, by recursion, since something runs on the way down.
    TopDown,
}

/// How the choices of a grammar are logged.
pub struct Format<'a> {
    grammar: Grammar<'a>,
    orders: Table<RuleId, Order>,
    indexed: BitSet<RuleId>,
    entries: Map<SequenceId, Numbered>,
}

/// How one alternative is logged.
#[derive(Clone, Copy)]
enum Numbered {
    /// By this number, in a place of its own.
    Own(usize),
    /// By this number, as one more level of the place that its rule keeps open.
    Level(usize),
    /// As [`Self::Own`], with a record.
    OwnNode(usize),
    /// As [`Self::Level`], with a record.
    LevelNode(usize),
}

impl<'a> Format<'a> {
    /// Numbers all alternatives.
    pub fn new(grammar: Grammar<'a>) -> Self {
        let (rules, visits) = (&grammar.scheme.rules, &grammar.schedule.visits);
        // The levels of a cycle share one place in the log, so all its rules are logged alike.
        let with_cycles = |rules: BitSet<RuleId>| rules.iter().flat_map(|rule| grammar.deciders(rule)).collect();
        let (indexed, scripted): (_, BitSet<_>) =
            (with_cycles(visits.indexed_rules()), with_cycles(visits.scripted_rules()));
        let recorded = visits.recorded_alternatives(grammar.scheme);
        let mut format = Self { grammar, orders: Table::default(), indexed, entries: Map::new() };
        for (id, rule) in rules.iter() {
            let first = grammar.deciders(id)[0];
            let mut order = if first == id { order(id, grammar) } else { format.orders[first] };
            if order == Order::BottomUp && scripted.contains(id) {
                order = Order::TopDown;
            }
            format.orders.push(order);
            let written: Vec<_> = rule.alternatives_and_catch().collect();
            match order {
                Order::Flat if format.is_indexed(id) => {
                    for (number, alternative) in written.iter().enumerate() {
                        let entry = if recorded.contains(alternative.id) { Numbered::OwnNode } else { Numbered::Own };
                        format.entries.insert(alternative.id, entry(number));
                    }
                }
                Order::TopDown if format.is_indexed(id) => format.number(written.iter().copied(), Numbered::LevelNode),
                Order::Flat if written.len() > 1 => format.number(written.iter().copied(), Numbered::Own),
                Order::TopDown => format.number(written.iter().copied(), Numbered::Level),
                Order::BottomUp if first == id => format.number_cycle(id),
                Order::Flat | Order::BottomUp => {}
            }
            for group in written.into_iter().flat_map(Sequence::groups) {
                if group.repeat != Repeat::Once || group.alternatives.len() > 1 {
                    format.number(group.sequences(), Numbered::Own);
                }
            }
        }
        format
    }

    fn number<'s>(&mut self, alternatives: impl Iterator<Item = &'s Sequence>, entry: fn(usize) -> Numbered) {
        for (number, alternative) in alternatives.enumerate() {
            self.entries.insert(alternative.id, entry(number));
        }
    }

    fn number_cycle(&mut self, rule: RuleId) {
        let (bases, tails) = (self.bases(rule), self.tails(rule));
        if bases.len() > 1 {
            self.number(bases.into_iter().map(|(_, base)| base), Numbered::Own);
        }
        self.number(tails.into_iter().map(|(_, tail)| tail), Numbered::Own);
    }

    /// The order of a rule's levels. All rules of a cycle have the same.
    pub fn order(&self, rule: RuleId) -> Order {
        self.orders[rule]
    }

    /// Whether a visit may skip the nodes of a rule, or come back to them.
    pub fn is_indexed(&self, rule: RuleId) -> bool {
        self.indexed.contains(rule)
    }

    /// The alternatives in the cycle of a rule that are not left-recursive, `error` ones too, each with its rule.
    pub fn bases(&self, rule: RuleId) -> Vec<(RuleId, &'a Sequence)> {
        let mut bases = self.all_of_cycle(rule);
        bases.retain(|&(owner, alternative)| self.grammar.left_corner(owner, alternative).is_none());
        bases
    }

    /// Those that are.
    pub fn tails(&self, rule: RuleId) -> Vec<(RuleId, &'a Sequence)> {
        let mut tails = self.all_of_cycle(rule);
        tails.retain(|&(owner, alternative)| self.grammar.left_corner(owner, alternative).is_some());
        tails
    }

    fn all_of_cycle(&self, rule: RuleId) -> Vec<(RuleId, &'a Sequence)> {
        let mut all = Vec::new();
        for owner in self.grammar.deciders(rule) {
            all.extend(self.grammar.scheme.rules[owner].alternatives_and_catch().map(|it| (owner, it)));
        }
        all
    }

    /// Whether the choice that an alternative is part of has an entry.
    pub fn is_logged(&self, alternative: SequenceId) -> bool {
        self.entries.contains_key(&alternative)
    }

    /// The steps at the start and at the end of an alternative that has an arm to itself.
    pub fn around_alone(&self, alternative: SequenceId) -> (Vec<Step>, Vec<Step>) {
        match self.entries.get(&alternative) {
            Some(&Numbered::Own(number)) => (steps([Log::Arm(number)]), Vec::new()),
            Some(&Numbered::Level(number)) => (Vec::new(), steps([Log::Done(number)])),
            Some(&Numbered::OwnNode(number)) => (steps([Log::Open]), steps([Log::Node(number), Log::Close])),
            Some(&Numbered::LevelNode(number)) => (Vec::new(), steps([Log::Node(number)])),
            None => (Vec::new(), Vec::new()),
        }
    }

    /// The same for one that shares its arm. All of those have the same start.
    pub fn around_shared(&self, alternative: SequenceId) -> (Vec<Step>, Vec<Step>) {
        match self.entries.get(&alternative) {
            Some(&Numbered::Own(number)) => (steps([Log::Open]), steps([Log::Done(number), Log::Close])),
            Some(Numbered::Level(_) | Numbered::OwnNode(_) | Numbered::LevelNode(_)) | None => {
                self.around_alone(alternative)
            }
        }
    }

    /// The step on the way out of a group with a suffix.
    pub fn leave(group: &Group) -> Step {
        Log::Arm(group.sequences().count()).into()
    }

    /// The steps at the start of the function of a rule.
    pub fn enter(&self, rule: RuleId) -> Vec<Step> {
        let catches =
            self.grammar.deciders(rule).into_iter().any(|decider| self.grammar.scheme.catch(decider).is_some());
        let is_one_node = self.orders[rule] == Order::BottomUp && self.is_indexed(rule);
        let node = if is_one_node { steps([Log::Open]) } else { Vec::new() };
        let mark = if catches { steps([Log::Mark]) } else { Vec::new() };
        [node, mark, self.open(rule)].concat()
    }

    /// The steps of the `error` alternative of a rule.
    pub fn caught(&self, rule: RuleId) -> Vec<Step> {
        let Some(catch) = &self.grammar.scheme.rules[rule].catch else { return Vec::new() };
        let (start, end) = self.around_alone(catch.body.id);
        [steps([Log::Rewind]), self.open(rule), start, end].concat()
    }

    fn open(&self, rule: RuleId) -> Vec<Step> {
        if self.orders[rule] == Order::TopDown { steps([Log::Open]) } else { Vec::new() }
    }

    /// The steps on the way out of the left recursion of a rule.
    pub fn stop(&self, rule: RuleId) -> Vec<Step> {
        match self.orders[rule] {
            Order::Flat => Vec::new(),
            Order::BottomUp if self.is_indexed(rule) => {
                steps([Log::Arm(self.tails(rule).len()), Log::Node(0), Log::Close])
            }
            Order::BottomUp => steps([Log::Arm(self.tails(rule).len())]),
            Order::TopDown => steps([Log::Close]),
        }
    }
}

fn steps<const N: usize>(entries: [Log; N]) -> Vec<Step> {
    entries.map(Step::Log).to_vec()
}

fn order(rule: RuleId, grammar: Grammar<'_>) -> Order {
    let (rules, cycle) = (&grammar.scheme.rules, &grammar.shape.cycles[rule]);
    let signature = |rule: RuleId| -> Vec<_> {
        rules[rule].inherited.iter().map(|attribute| (&attribute.name.text, attribute.ty.to_string())).collect()
    };
    // In a cycle of several rules, each level is a function that gets the arguments of the outermost.
    let fits = |member: RuleId| {
        cycle.len() == 1 || signature(member) == signature(rule) && rules[member].has_nameable_results()
    };
    if cycle.is_empty() {
        Order::Flat
    } else if cycle.iter().all(|&member| fits(member) && only_passes_down(member, grammar)) {
        Order::BottomUp
    } else {
        Order::TopDown
    }
}

/// Whether nothing but `L1.a = L.a` runs before any left-recursive occurrence in a rule.
fn only_passes_down(rule: RuleId, grammar: Grammar<'_>) -> bool {
    let written = &grammar.scheme.rules[rule];
    for alternative in written.alternatives.iter().filter(|it| grammar.left_corner(rule, it).is_some()) {
        let items = &grammar.schedule.of(alternative).body.items;
        let Some(leading) = alternative.first_element() else { continue };
        let mut before = items.iter().take_while(|item| item.occurrence().is_none());
        if !before.all(|item| matches!(item, Item::Statement(it) if it.passes_on(written.head, leading))) {
            return false;
        }
    }
    true
}
