//! Tells an illegal flow that `#![multi_pass]` cures from one that is truly circular.

use super::alternatives::Draft;
use super::visits::Faults;
use super::{Fault, Reach};
use crate::diagnostics::{AttributeProblem, Cure, Diagnostic, Problem};
use crate::scheme::{Form, Scheme};

/// Whether an error is for an attribute that is needed before its place.
pub fn is_illegal_flow(error: &Diagnostic) -> bool {
    use AttributeProblem::{ReadBeforeDefined, ReadBeforeLet};
    is_between_symbols(error)
        || matches!(attribute_problem(error), Some(ReadBeforeDefined { .. } | ReadBeforeLet { .. }))
}

/// Whether that attribute is another symbol's, or is needed for one. Otherwise a slip is more likely.
fn is_between_symbols(error: &Diagnostic) -> bool {
    use AttributeProblem::{FromHeadsSynthesized, FromOwnSynthesized, ReadBeforeParsed, RightToLeft};
    matches!(
        attribute_problem(error),
        Some(RightToLeft { .. } | FromOwnSynthesized { .. } | FromHeadsSynthesized { .. } | ReadBeforeParsed { .. })
    )
}

fn is_cycle(error: &Diagnostic) -> bool {
    matches!(attribute_problem(error), Some(AttributeProblem::Cycle { .. }))
}

fn attribute_problem(error: &Diagnostic) -> Option<&AttributeProblem> {
    if let Problem::Attribute(problem) = &error.problem { Some(problem) } else { None }
}

/// The errors of an alternative, given how the whole grammar fares under the option.
pub fn revised(own: &Draft, under_option: &Draft, faults: &Faults, scheme: &Scheme) -> Vec<Diagnostic> {
    let (body, mut errors) = (&own.scheduled.body, own.errors.clone());
    if let Some(cycles) = faults.circular.get(&body.id) {
        if errors.iter().any(is_illegal_flow) || errors.is_empty() && !body.repeats_another() {
            errors.retain(|error| !is_illegal_flow(error) && !is_cycle(error));
            errors.extend(cycles.errors.iter().cloned());
        }
        return errors;
    }
    let cure = match Reach::of(scheme) {
        Reach::Anywhere if body.form == Form::Inline && errors.iter().all(is_between_symbols) => Cure::Where,
        Reach::Left if under_option.errors.is_empty() && !faults.stuck.contains(body.id) => Cure::MultiPass,
        Reach::Anywhere | Reach::Left => return errors,
    };
    for error in errors.iter_mut().filter(|error| is_illegal_flow(error)) {
        if let Problem::Attribute(problem) = &mut error.problem {
            **problem = AttributeProblem::Curable { problem: problem.clone(), cure };
        }
    }
    errors
}

/// What is wrong with the attributes that an alternative reads before their place.
pub fn fault(own: &Draft, faults: &Faults, scheme: &Scheme) -> Fault {
    let id = own.scheduled.body.id;
    match faults.circular.get(&id) {
        _ if !own.errors.is_empty() || faults.stuck.contains(id) => Fault::Other,
        Some(cycles) if scheme.options.multi_pass => Fault::Cycles(cycles.attributes.clone()),
        _ => Fault::None,
    }
}
