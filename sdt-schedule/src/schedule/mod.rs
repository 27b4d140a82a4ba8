//! Decides when each statement of a [`Scheme`] runs, and checks that it finds the attributes that it reads.
//!
//! Afterwards `where` blocks and short forms are statements in place, and each attribute is defined once before it is
//! read. Under `#![multi_pass]`, [`visits`] says which statements run ahead of their places. No later pass reorders one.
//!
//! ```text
//! as written   L(in) = L1 "," id where { add(id.text, L.in); L1.in = L.in }
//! scheduled    L(in) = { L1.in = L.in } L1 "," id { add(id.text, L.in) }
//! ```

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

use crate::diagnostics::{Diagnostic, Diagnostics};
use crate::scheme::code::{Statement, Var, Written};
use crate::scheme::{Form, Item, OccurrenceId, RuleId, Scheme, Sequence, SequenceId, Source, Token};
use crate::support::{Map, Set};
use visits::Visits;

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

/// An alternative of a rule with its errors, before it is known whether they are part of a cycle.
struct Draft {
    rule: RuleId,
    scheduled: Scheduled,
    errors: Vec<Diagnostic>,
}

impl Schedule {
    /// Schedules and checks every alternative.
    pub fn new(scheme: &Scheme, diagnostics: &mut Diagnostics) -> Self {
        let mut alternatives = Map::new();
        for token in scheme.tokens.values() {
            let Some((head, action)) = &token.action else { continue };
            let body = token_action(token, action, *head, scheme);
            alternatives.insert(action.id, checked(body, *head, Reach::Left, scheme, diagnostics));
        }
        let own = drafts(scheme, Reach::of(scheme));
        let asks_for_option =
            !scheme.options.multi_pass && own.values().any(|it| it.errors.iter().any(verdicts::is_illegal_flow));
        let tried = asks_for_option.then(|| drafts(scheme, Reach::Anywhere));
        let under_option = tried.as_ref().unwrap_or(&own);
        let (mut visits, mut faults) = Default::default();
        if scheme.options.multi_pass || asks_for_option {
            (visits, faults) = Visits::new(scheme, &|id| &under_option[&id].scheduled);
        }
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

fn token_action(token: &Token, written: &Sequence, head: OccurrenceId, scheme: &Scheme) -> Sequence {
    let mut body = written.clone();
    match scheme.source {
        Source::Extern { .. } if token.condition.is_none() => defaults::define_by_ending(&mut body, head, scheme),
        Source::Extern { .. } | Source::Scanner(_) => defaults::use_endings(&mut body, head, scheme),
    }
    body
}

fn alternative(
    written: &Sequence,
    rule: RuleId,
    reach: Reach,
    scheme: &Scheme,
    diagnostics: &mut Diagnostics,
) -> Scheduled {
    let (mut body, head) = (written.clone(), scheme.rules[rule].head);
    defaults::use_endings(&mut body, head, scheme);
    match written.form {
        Form::Inline => {}
        Form::Where => placement::place(&mut body, head, reach, scheme, diagnostics),
        Form::OneElement => defaults::copy_through(&mut body, head, scheme),
    }
    defaults::propagate(&mut body, head, scheme);
    checked(body, head, reach, scheme, diagnostics)
}

/// Schedules and checks the alternatives of all rules.
fn drafts(scheme: &Scheme, reach: Reach) -> Map<SequenceId, Draft> {
    let (mut drafts, mut gaps) = (Map::new(), gaps::EarlyGaps::new(scheme));
    for (id, rule) in scheme.rules.iter() {
        for written in rule.alternatives_and_catch() {
            let mut found = Diagnostics::default();
            found.blame(Some(id));
            let mut schedule_it =
                |written: &Sequence, found: &mut Diagnostics| within_reach(written, id, reach, scheme, found);
            let mut scheduled = optional_start::scheduled(written, &mut schedule_it, &mut found);
            gaps.read_early(&mut scheduled.body, rule);
            drafts.insert(written.id, Draft { rule: id, scheduled, errors: found.into_found() });
        }
    }
    drafts
}

/// An alternative that is L-attributed means the same whatever its statements may reach.
fn within_reach(
    written: &Sequence,
    rule: RuleId,
    reach: Reach,
    scheme: &Scheme,
    diagnostics: &mut Diagnostics,
) -> Scheduled {
    if reach == Reach::Left {
        return alternative(written, rule, reach, scheme, diagnostics);
    }
    let mut found = Diagnostics::default();
    let strict = alternative(written, rule, Reach::Left, scheme, &mut found);
    if found.has_errors() {
        Scheduled { is_l_attributed: false, ..alternative(written, rule, reach, scheme, diagnostics) }
    } else {
        strict
    }
}

fn checked(
    mut body: Sequence,
    head: OccurrenceId,
    reach: Reach,
    scheme: &Scheme,
    diagnostics: &mut Diagnostics,
) -> Scheduled {
    let dependencies = Dependencies::new(&body.statements());
    let exports = collectors::read_through(&mut body, reach, scheme);
    let scheduled = Scheduled { body, exports, dependencies, is_l_attributed: true, fault: Fault::None };
    flow::check(&scheduled, head, reach, scheme, diagnostics);
    scheduled
}
