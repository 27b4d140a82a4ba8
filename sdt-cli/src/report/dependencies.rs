//! Which attributes of a production depend on which.

use std::collections::{BTreeMap, BTreeSet};

use sdt_core::schedule::{Fault, Scheduled};
use sdt_core::scheme::code::{Code, Piece, Slot, Statement, Var};
use sdt_core::scheme::{Item, OccurrenceId, RuleId, Scheme, rust};

use crate::draw::cut;
use crate::limits;
use crate::read::Grammar;

/// Characters of a statement that stand for it.
const LABEL_LENGTH: usize = 22;

/// A node of the graph.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Vertex {
    Attribute(Var),
    /// A statement that reads attributes and sets none, by its index.
    Effect(usize),
}

pub struct Dependencies {
    pub head: OccurrenceId,
    /// The symbols and groups of the body, from left to right.
    pub body: Vec<OccurrenceId>,
    /// The declared attributes of all these, and the built-in ones that are used.
    pub attributes: BTreeSet<Var>,
    /// The label and the whole text of each effect.
    pub effects: Vec<(String, String)>,
    pub arrows: BTreeMap<(Var, Vertex), Timing>,
}

/// When the value at the tail of an arrow comes.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Timing {
    #[default]
    InTime,
    /// It is needed before its place, and runs ahead.
    Ahead,
    /// It comes too late.
    Illegal,
}

/// Follows a production from left to right. A time is the number of an item.
struct Walk<'a> {
    grammar: &'a Grammar,
    scheduled: &'a Scheduled,
    graph: Dependencies,
    /// When each occurrence is parsed.
    parsed: BTreeMap<OccurrenceId, usize>,
    /// When each attribute gets its first equation.
    defined: BTreeMap<Var, usize>,
    /// For each statement so far, the attributes that it reads, itself or through a `let`.
    sources: Vec<BTreeSet<Var>>,
}

impl Dependencies {
    /// There is none if it would have too many arrows.
    pub fn new(grammar: &Grammar, rule: RuleId, scheduled: &Scheduled) -> Option<Self> {
        let scheme = grammar.scheme();
        let mut items = Vec::new();
        scheduled.body.visit(&mut |item| items.push(item));
        let head = scheme.rules[rule].head;
        let body: Vec<_> = items.iter().filter_map(|item| item.occurrence()).collect();
        let declared = |&occurrence: &OccurrenceId| [scheme.arguments(occurrence), scheme.results(occurrence)].concat();
        let attributes = body.iter().chain([&head]).flat_map(declared).collect();
        let graph = Self { head, body, attributes, effects: Vec::new(), arrows: BTreeMap::new() };
        let parsed = items.iter().enumerate().filter_map(|(time, item)| Some((item.occurrence()?, time))).collect();
        let mut walk = Walk { grammar, scheduled, graph, parsed, defined: BTreeMap::new(), sources: Vec::new() };
        for (time, item) in items.into_iter().enumerate() {
            if let Item::Statement(statement) = item {
                walk.statement(statement, &scheduled.dependencies.binders[walk.sources.len()], time)?;
            }
        }
        Some(walk.graph)
    }

    pub fn is_empty(&self) -> bool {
        self.attributes.is_empty()
    }
}

/// The attribute itself, even where it is read through a collector.
fn plain(var: Var) -> Var {
    var.occurrence.var(var.slot)
}

/// Adds the attributes that code assigns to, as in `X.a += 1`.
fn updated(Code(pieces): &Code, targets: &mut BTreeSet<Var>) {
    for (at, piece) in pieces.iter().enumerate() {
        match piece {
            Piece::Attribute(it) if rust::assigns(&pieces[at + 1..]) => {
                targets.insert(plain(it.var));
            }
            Piece::Group(_, _, inner) => updated(inner, targets),
            _ => {}
        }
    }
}

impl Walk<'_> {
    fn scheme(&self) -> &Scheme {
        self.grammar.scheme()
    }

    /// Adds the arrows of a statement, unless they are too many. `binders` are the `let`s that it reads, by index.
    fn statement(&mut self, statement: &Statement, binders: &[usize], time: usize) -> Option<()> {
        // This only wraps the attribute of an optional start in `Some`.
        if statement.targets.iter().any(|target| target.var.outside.is_some()) {
            self.sources.push(BTreeSet::new());
            return Some(());
        }
        let mut reads: BTreeSet<_> = statement.code.uses().iter().map(|it| plain(it.var)).collect();
        reads.extend(binders.iter().filter_map(|&binder| self.sources.get(binder)).flatten());
        let mut targets: BTreeSet<_> = statement.targets.iter().map(|it| plain(it.var)).collect();
        updated(&statement.code, &mut targets);
        if self.graph.arrows.len() + reads.len() * targets.len().max(1) > limits::ARROWS {
            return None;
        }
        self.graph.attributes.extend(reads.iter().chain(&targets));
        self.sources.push(reads.clone());
        if !statement.is_let() && targets.is_empty() && !reads.is_empty() {
            self.effect(statement, &reads, time);
        }
        for &target in &targets {
            let deadline = self.deadline(target, time);
            // An update reads what it sets, which is no dependency.
            for &read in reads.iter().filter(|read| !(targets.contains(read) && self.defined.contains_key(read))) {
                let timing = self.timing(read, deadline);
                let arrow = self.graph.arrows.entry((read, Vertex::Attribute(target))).or_default();
                *arrow = timing.max(*arrow);
            }
        }
        for target in targets {
            self.defined.entry(target).or_insert(time);
        }
        Some(())
    }

    fn effect(&mut self, statement: &Statement, reads: &BTreeSet<Var>, time: usize) {
        let text = self.grammar.source.excerpt(statement.site);
        let vertex = Vertex::Effect(self.graph.effects.len());
        self.graph.effects.push((cut(text.trim_end_matches(';'), LABEL_LENGTH), text));
        for &read in reads {
            self.graph.arrows.insert((read, vertex), self.timing(read, time));
        }
    }

    /// When an equation needs what it reads: where it stands, and for an inherited attribute before its symbol.
    fn deadline(&self, target: Var, time: usize) -> usize {
        let is_passed_down = matches!(target.slot, Slot::Inherited(_)) && !self.defined.contains_key(&target);
        match self.parsed.get(&target.occurrence) {
            Some(&parsed) if is_passed_down => parsed.min(time),
            _ => time,
        }
    }

    /// The macro has the last word, as on a path that ends in `fail!`.
    fn timing(&self, var: Var, time: usize) -> Timing {
        match &self.scheduled.fault {
            _ if self.is_known(var, time) => Timing::InTime,
            Fault::None if self.scheduled.is_l_attributed => Timing::InTime,
            Fault::None => Timing::Ahead,
            Fault::Cycles(attributes) if !attributes.contains(&var) => Timing::Ahead,
            Fault::Cycles(_) | Fault::Other => Timing::Illegal,
        }
    }

    fn is_known(&self, var: Var, time: usize) -> bool {
        let is_head = var.occurrence == self.graph.head;
        let is_group = self.scheme().occurrences[var.occurrence].symbol.is_none();
        let since = match var.slot {
            Slot::Inherited(_) if !is_head => self.defined.get(&var),
            Slot::Synthesized(_) if is_head || is_group => self.defined.get(&var),
            _ if is_head => return true,
            _ => self.parsed.get(&var.occurrence),
        };
        since.is_some_and(|&since| since < time)
    }
}
