//! Decides when each statement of a [`Scheme`] runs, and checks that it finds the attributes that it reads.
//!
//! Afterwards `where` blocks and short forms are statements in place, and each attribute is defined once before it is
//! read. No later pass reorders a statement.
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
mod optional_start;
mod placement;

pub use collectors::Export;
pub use dependencies::Dependencies;

use crate::diagnostics::Diagnostics;
use crate::scheme::{Form, Item, OccurrenceId, RuleId, Scheme, Sequence, SequenceId, Source, Token};
use crate::support::Map;

/// The alternatives of rules and the actions of tokens, with their statements in the order that they run.
#[derive(Clone)]
pub struct Schedule(Map<SequenceId, Scheduled>);

/// One alternative of a rule, or the action of a token.
#[derive(Clone)]
pub struct Scheduled {
    /// Its elements and statements.
    pub body: Sequence,
    /// The attributes that it reads from outside their groups.
    pub exports: Vec<Export>,
    /// What its statements need of one another.
    pub dependencies: Dependencies,
}

impl Schedule {
    /// Schedules and checks every alternative.
    pub fn new(scheme: &Scheme, diagnostics: &mut Diagnostics) -> Self {
        let mut schedule = Map::new();
        for token in scheme.tokens.values() {
            let Some((head, action)) = &token.action else { continue };
            schedule.insert(action.id, checked(token_action(token, action, *head, scheme), *head, scheme, diagnostics));
        }
        for (id, rule) in scheme.rules.iter() {
            diagnostics.blame(Some(id));
            for written in rule.alternatives_and_catch() {
                let mut schedule_it = |written: &Sequence, diagnostics: &mut Diagnostics| {
                    checked(alternative(written, id, scheme, diagnostics), rule.head, scheme, diagnostics)
                };
                schedule.insert(written.id, optional_start::scheduled(written, &mut schedule_it, diagnostics));
            }
        }
        diagnostics.blame(None);
        gaps::read_early(&mut schedule, scheme);
        defaults::check_propagated(scheme, diagnostics);
        Self(schedule)
    }

    /// The schedule of an alternative of a rule, or of the action of a token.
    pub fn of(&self, written: &Sequence) -> &Scheduled {
        &self.0[&written.id]
    }

    /// The schedule of a pass that runs no statement. Guards stay, since they take part in parsing.
    pub fn without_statements(&self) -> Self {
        let mut bare = self.clone();
        for scheduled in bare.0.values_mut() {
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

fn alternative(written: &Sequence, rule: RuleId, scheme: &Scheme, diagnostics: &mut Diagnostics) -> Sequence {
    let (mut body, head) = (written.clone(), scheme.rules[rule].head);
    defaults::use_endings(&mut body, head, scheme);
    match written.form {
        Form::Inline => {}
        Form::Where => placement::place(&mut body, head, scheme, diagnostics),
        Form::OneElement => defaults::copy_through(&mut body, head, scheme),
    }
    defaults::propagate(&mut body, head, scheme);
    body
}

fn checked(mut body: Sequence, head: OccurrenceId, scheme: &Scheme, diagnostics: &mut Diagnostics) -> Scheduled {
    let dependencies = Dependencies::new(&body.statements());
    let exports = collectors::read_through(&mut body, scheme);
    let scheduled = Scheduled { body, exports, dependencies };
    flow::check(&scheduled, head, scheme, diagnostics);
    scheduled
}
