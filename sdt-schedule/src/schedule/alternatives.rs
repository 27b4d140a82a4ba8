//! Schedules one alternative at a time, which needs nothing of the others.
//!
//! The short forms are spelt out (`defaults`), a `where` block is placed (`placement`), reads from outside a group get
//! their collectors (`collectors`), and the result is checked (`flow`).

use super::gaps::EarlyGaps;
use super::{Dependencies, Fault, Reach, Scheduled, collectors, defaults, flow, optional_start, placement};
use crate::diagnostics::{Diagnostic, Diagnostics};
use crate::scheme::{Form, OccurrenceId, RuleId, Scheme, Sequence, SequenceId, Source};
use crate::support::Map;

/// An alternative of a rule with its errors, before it is known whether they are part of a cycle.
pub struct Draft {
    pub rule: RuleId,
    pub scheduled: Scheduled,
    pub errors: Vec<Diagnostic>,
}

/// Schedules and checks the actions of all tokens.
pub fn of_tokens(scheme: &Scheme, diagnostics: &mut Diagnostics) -> Map<SequenceId, Scheduled> {
    let mut actions = Map::new();
    for token in scheme.tokens.values() {
        let Some((head, written)) = &token.action else { continue };
        let mut body = written.clone();
        // The expression after the `=>` of another lexer's token gives all its attributes at once.
        if matches!(scheme.source, Source::Extern { .. }) && token.condition.is_none() {
            defaults::define_by_ending(&mut body, *head, scheme);
        } else {
            defaults::use_endings(&mut body, *head, scheme);
        }
        actions.insert(written.id, checked(body, *head, Reach::Left, scheme, diagnostics));
    }
    actions
}

/// Schedules and checks the alternatives of all rules.
pub fn of_rules(scheme: &Scheme, reach: Reach) -> Map<SequenceId, Draft> {
    let (mut drafts, mut gaps) = (Map::new(), EarlyGaps::new(scheme));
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

/// Adds the collectors to a body whose statements are in place, and checks its flow.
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
