//! Orders a definition that is not L-attributed into visits, as Kennedy and Warren do.
//!
//! A caller that needs some results of a rule before its turn asks for them ahead. Each sequence of such requests is an
//! [`Itinerary`] of the rule, and fixes what each of its alternatives does in each visit.
//!
//! | step | module |
//! | --- | --- |
//! | what each alternative has to do, and what that needs | `tasks`, `needs` |
//! | which results of a rule need which of its inherited attributes; no cycles | `circularity` |
//! | what is done in which visit, and what that asks of the symbols in the body | `drafts`, `order`, `obstacles` |
//! | which references are lent again | `lending` |
//! | that the new order changes no value | `timeline`, `overtaking`, `names` |
//! | the moves through the tree | `route` |
//! | the errors | `faults`, `chains` |
//!
//! | word | meaning |
//! | --- | --- |
//! | production | an alternative of a rule, as a graph of tasks |
//! | task | a statement, or a moment when an attribute crosses to or from a symbol |
//! | need | here, a task that must be done before another |
//! | companion | a task that goes with another if that runs ahead, like an update with its `let` |
//! | row, place | an alternative of the rule or of a group in it; an element of that, or a task between its elements |
//! | check | a statement that can end the translation, and so goes ahead with those that it guards |
//! | slice | some tasks that run ahead, with all their needs and companions |
//! | job | what one visit does at one place |
//! | script | the jobs of one visit as operations, with the moves through the tree between them |

mod chains;
mod circularity;
mod drafts;
mod faults;
mod lending;
mod names;
mod needs;
mod obstacles;
mod order;
mod overtaking;
mod route;
mod script;
mod tasks;
mod timeline;

pub(super) use faults::Faults;
pub use script::*;

use super::Scheduled;
use crate::diagnostics::Diagnostic;
use crate::limits;
use crate::scheme::{RuleId, Scheme, SequenceId};
use crate::support::{BitSet, Table, id};
use circularity::Summaries;
use drafts::{Draft, Drafts};
use tasks::Production;

id! {
    /// An alternative of a rule.
    ProductionId
}

type Productions<'a> = Table<ProductionId, Production<'a>>;

/// The itineraries of all rules. An L-attributed grammar has none.
#[derive(Clone, Default)]
pub struct Visits {
    /// Each rule has at least one.
    pub itineraries: Table<ItineraryId, Itinerary>,
    /// The alternatives of which a visit may leave something for a later one.
    keeping: BitSet<SequenceId>,
}

/// Counts the work, which hostile input could make huge.
struct Budget(usize);

/// One of the limits has been reached.
enum Exhausted {
    Work,
    Orders(RuleId),
}

impl Budget {
    fn spend(&mut self, steps: usize) -> Result<(), Exhausted> {
        self.0 = self.0.checked_sub(steps).ok_or(Exhausted::Work)?;
        Ok(())
    }
}

impl Visits {
    /// Orders the alternatives of a scheme. If there are faults, there are no visits.
    pub(super) fn new<'a>(scheme: &Scheme, scheduled: &dyn Fn(SequenceId) -> &'a Scheduled) -> (Self, Faults) {
        let mut alternatives = Vec::new();
        for (id, rule) in scheme.rules.iter() {
            alternatives.extend(rule.alternatives_and_catch().map(|written| (id, scheduled(written.id))));
        }
        let mut faults = Faults::default();
        if alternatives.iter().all(|(_, alternative)| alternative.is_l_attributed) {
            return (Self::default(), faults);
        }
        let error = match Self::ordered(scheme, &alternatives, &mut faults) {
            Ok(visits) if faults.errors.is_empty() => return (visits, faults),
            Ok(_) => return (Self::default(), faults),
            Err(Exhausted::Work) => {
                Diagnostic::too_many(scheme.header.name.span(), "steps to order the visits", limits::VISIT_WORK)
            }
            Err(Exhausted::Orders(rule)) => {
                Diagnostic::too_many(scheme.rules[rule].name.span, "orders of visits to one rule", limits::VISIT_ORDERS)
            }
        };
        faults.errors.push(error);
        faults.stuck = alternatives.iter().map(|(_, alternative)| alternative.body.id).collect();
        (Self::default(), faults)
    }

    fn ordered(scheme: &Scheme, alternatives: &[(RuleId, &Scheduled)], faults: &mut Faults) -> Result<Self, Exhausted> {
        let budget = &mut Budget(limits::VISIT_WORK);
        let mut productions = Productions::default();
        for &(rule, alternative) in alternatives {
            let mut production = Production::new(rule, alternative, scheme);
            needs::connect(&mut production, scheme, budget)?;
            productions.push(production);
        }
        let summaries = Summaries::new(&mut productions, scheme, budget)?;
        for (id, production) in productions.iter() {
            let cycles = summaries.cycles(id, &productions, scheme, budget)?;
            if !cycles.errors.is_empty() {
                faults.circular.insert(production.scheduled.body.id, cycles);
            }
        }
        if !faults.circular.is_empty() {
            return Ok(Self::default());
        }
        let mut drafts = Drafts::new(&productions, scheme, budget)?;
        let mut itineraries = drafts.signatures(&summaries);
        lending::lend(&mut drafts.all, &mut itineraries, &productions, scheme, budget)?;
        let keeping = drafts.finish(&mut itineraries, faults, budget)?;
        Ok(Self { itineraries, keeping })
    }

    /// The rules that some caller only walks from left to right.
    pub fn plain_rules(&self, scheme: &Scheme) -> BitSet<RuleId> {
        if self.itineraries.is_empty() {
            return scheme.rules.ids().collect();
        }
        self.itineraries.values().filter(|it| !it.is_scripted()).map(|itinerary| itinerary.rule).collect()
    }

    /// The rules that are visited ahead, or do not simply run from left to right.
    pub fn scripted_rules(&self) -> BitSet<RuleId> {
        self.itineraries.values().filter(|it| it.is_scripted()).map(|itinerary| itinerary.rule).collect()
    }

    /// The rules that are visited ahead, or skipped.
    pub fn indexed_rules(&self) -> BitSet<RuleId> {
        let ahead = self.itineraries.values().filter(|itinerary| itinerary.visits.len() > 1);
        &ahead.map(|itinerary| itinerary.rule).collect() | &self.skipped_rules()
    }

    fn skipped_rules(&self) -> BitSet<RuleId> {
        let mut rules = BitSet::default();
        self.visit_ops(&mut |_, _, op| {
            if let Op::Skip { rule, .. } = op {
                rules.insert(*rule);
            }
        });
        rules
    }

    /// The alternatives of those whose nodes need a record in the log: of their end, or of what they keep.
    pub fn recorded_alternatives(&self, scheme: &Scheme) -> BitSet<SequenceId> {
        let mut recorded = self.keeping.clone();
        for rule in self.skipped_rules().iter() {
            for alternative in scheme.rules[rule].alternatives_and_catch() {
                recorded.insert(alternative.id);
            }
        }
        self.visit_ops(&mut |rule, index, op| {
            if let (Op::ToEnd, Some(alternative)) = (op, scheme.rules[rule].alternatives_and_catch().nth(index)) {
                recorded.insert(alternative.id);
            }
        });
        recorded
    }

    /// Visits every operation, with its rule and the index of its alternative.
    fn visit_ops(&self, visitor: &mut dyn FnMut(RuleId, usize, &Op)) {
        for itinerary in self.itineraries.values() {
            for (index, script) in itinerary.visits.iter().flat_map(|visit| visit.scripts.iter().enumerate()) {
                visit_ops(&script.ops, &mut |op| visitor(itinerary.rule, index, op));
            }
        }
    }
}
