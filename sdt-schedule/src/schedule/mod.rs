//! Decides when each statement of a [`Scheme`] runs, and checks that it finds the attributes that it reads.
//!
//! Afterwards `where` blocks and short forms are statements in place, and each attribute is defined once before it is
//! read. Under `#![multi_pass]`, [`visits`] says which statements run ahead of their places. No later pass reorders
//! one.
//!
//! ```text
//! as written   L(in) = L1 "," id where { add(id.text, L.in); L1.in = L.in }
//! scheduled    L(in) = { L1.in = L.in } L1 "," id { add(id.text, L.in) }
//! ```

mod alternatives;
mod collectors;
mod defaults;
mod dependencies;
mod flow;
mod flow_problems;
mod gaps;
mod late_updates;
mod optional_start;
mod placement;
mod verdicts;
pub mod visits;

pub use collectors::Export;
pub use dependencies::Dependencies;

use crate::diagnostics::Diagnostics;
use crate::scheme::code::{Statement, Var, Written};
use crate::scheme::{Item, Scheme, Sequence, SequenceId};
use crate::support::{Map, Set};
use visits::{Faults, Visits};

/// The alternatives of rules and the actions of tokens, with their statements at their places.
#[derive(Clone)]
pub struct Schedule {
    alternatives: Map<SequenceId, Scheduled>,
    /// What runs ahead of its place.
    pub visits: Visits,
}

/// One alternative of a rule, or the action of a token.
#[derive(Clone)]
pub struct Scheduled {
    /// Its elements and statements.
    pub body: Sequence,
    /// The attributes that it reads from outside their groups.
    pub exports: Vec<Export>,
    /// What its statements need of one another.
    pub dependencies: Dependencies,
    /// Whether each statement finds what it reads at its place.
    pub is_l_attributed: bool,
    /// What it may not read before its place after all.
    pub fault: Fault,
}

/// What is wrong with the attributes that an alternative reads before their place.
#[derive(Clone)]
pub enum Fault {
    /// Nothing: they run ahead.
    None,
    /// These lie on a cycle.
    Cycles(Set<Var>),
    /// The alternative has another error, or asks for something that cannot run ahead.
    Other,
}

/// How the attributes of a grammar flow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "`sdt::Class` documents them")]
pub enum Class {
    SAttributed,
    LAttributed,
    NonCircular,
}

/// What the statements of a `where` block may read.
#[derive(Clone, Copy, PartialEq)]
enum Reach {
    /// What has a value at their place.
    Left,
    /// Anything in their alternative.
    Anywhere,
}

impl Reach {
    fn of(scheme: &Scheme) -> Self {
        if scheme.options.multi_pass { Self::Anywhere } else { Self::Left }
    }

    fn of_statement(self, statement: &Statement) -> Self {
        if statement.written == Written::InWhere { self } else { Self::Left }
    }
}

impl Schedule {
    /// Schedules and checks every alternative.
    pub fn new(scheme: &Scheme, diagnostics: &mut Diagnostics) -> Self {
        let mut alternatives = alternatives::of_tokens(scheme, diagnostics);
        let own = alternatives::of_rules(scheme, Reach::of(scheme));
        // After an illegal flow the grammar is tried as if it had `#![multi_pass]`, to tell whether that is the cure.
        let has_illegal_flow = own.values().any(|draft| draft.errors.iter().any(verdicts::is_illegal_flow));
        let tries_option = has_illegal_flow && !scheme.options.multi_pass;
        let tried = tries_option.then(|| alternatives::of_rules(scheme, Reach::Anywhere));
        let under_option = tried.as_ref().unwrap_or(&own);
        let (mut visits, mut faults) = if scheme.options.multi_pass || tries_option {
            Visits::new(scheme, &|id| &under_option[&id].scheduled)
        } else {
            (Visits::default(), Faults::default())
        };
        for written in scheme.rules.values().flat_map(|rule| rule.alternatives_and_catch()) {
            diagnostics.absorb(verdicts::revised(&own[&written.id], &under_option[&written.id], &faults, scheme));
        }
        // The order of an alternative with an error means little.
        if own.values().all(|draft| draft.errors.is_empty()) {
            diagnostics.absorb(std::mem::take(&mut faults.errors));
        } else {
            visits = Visits::default();
        }
        defaults::check_propagated(scheme, diagnostics);
        for (id, draft) in own {
            if scheme.options.multi_pass && draft.errors.is_empty() {
                late_updates::warn(&draft.scheduled, draft.rule, diagnostics);
            }
            alternatives.insert(id, Scheduled { fault: verdicts::fault(&draft, &faults, scheme), ..draft.scheduled });
        }
        Self { alternatives, visits }
    }

    /// The class of a grammar without errors.
    pub fn class(&self, scheme: &Scheme) -> Class {
        if scheme.is_s_attributed() {
            Class::SAttributed
        } else if self.alternatives.values().all(|alternative| alternative.is_l_attributed) {
            Class::LAttributed
        } else {
            Class::NonCircular
        }
    }

    /// The schedule of an alternative of a rule, or of the action of a token.
    pub fn of(&self, written: &Sequence) -> &Scheduled {
        &self.alternatives[&written.id]
    }

    /// Puts an item at the start of an alternative.
    pub fn prepend(&mut self, alternative: SequenceId, item: Item) {
        if let Some(scheduled) = self.alternatives.get_mut(&alternative) {
            scheduled.body.items.insert(0, item);
        }
    }

    /// The schedule of a pass that runs no statement. Guards stay, since they take part in parsing.
    pub fn without_statements(&self) -> Self {
        let mut bare = Self { alternatives: self.alternatives.clone(), visits: Visits::default() };
        for scheduled in bare.alternatives.values_mut() {
            scheduled.body.visit_sequences_mut(&mut |it| it.items.retain(|item| !matches!(item, Item::Statement(_))));
            scheduled.exports.clear();
        }
        bare
    }
}
