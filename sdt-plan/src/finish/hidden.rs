//! Finds the parameters that each function takes before its attributes. It gets only those that it needs.

use super::{Pass, Purpose};
use crate::plan::{Control, FunctionId, Plan, Role, Step, Visit, any_step};
use crate::scheme::{Scheme, Source};
use crate::support::{BitSet, Table, graph};

/// A parameter that the grammar does not declare as an attribute.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hidden {
    /// The log that it writes.
    Log,
    /// The tracer that it reports to.
    Tracer,
    /// The loosest precedence level that it may take.
    Floor,
    /// The stage that it starts in.
    Stage,
    /// The tokens that may follow this very call.
    Follow,
    /// The calls that it is in, for a search.
    Callers,
    /// The context parameters of the header.
    Context,
    /// The token that another lexer has supplied.
    ForeignToken,
    /// What visits have left for later ones.
    Kept,
    /// The node that it goes on with.
    Node,
}

/// Those of each function, in a pass that has all its other side tables.
pub fn find(pass: &Pass, scheme: &Scheme) -> Table<FunctionId, Vec<Hidden>> {
    let keeping = keeping(&pass.plan);
    pass.plan.functions.ids().map(|id| of_function(pass, id, &keeping, scheme)).collect()
}

/// The functions that may leave something for a later visit, or take what an earlier one has left.
fn keeping(plan: &Plan) -> BitSet<FunctionId> {
    let keeps = |&id: &FunctionId| {
        let function = &plan.functions[id];
        matches!(function.role, Role::Rest(..))
            || any_step(&function.body, |it| matches!(it, Step::Visit(Visit::Suspend { .. })))
    };
    graph::reachable(&graph::reversed(&plan.callees()), plan.functions.ids().filter(keeps))
}

fn of_function(pass: &Pass, id: FunctionId, keeping: &BitSet<FunctionId>, scheme: &Scheme) -> Vec<Hidden> {
    let (purpose, function) = (pass.purpose, &pass.plan.functions[id]);
    let rule = function.role.rule().map(|rule| &scheme.rules[rule]);
    let reads_tokens = purpose != Purpose::Walk && matches!(function.role, Role::Rule(_) | Role::Trial(..));
    let is_needed = |hidden: &Hidden| match hidden {
        Hidden::Log => purpose == Purpose::Log,
        Hidden::Tracer => scheme.options.trace && purpose != Purpose::Try && rule.is_some(),
        Hidden::Floor => reads_tokens && rule.is_some_and(|rule| rule.precedence.is_some()),
        Hidden::Stage => function.body.iter().any(|step| matches!(step, Step::Control(Control::Stages(_)))),
        Hidden::Follow => pass.recovery.followed.contains(id),
        Hidden::Callers => pass.callers.functions.contains(id),
        // A trial runs no action, but it runs the conditions of tokens.
        Hidden::Context => purpose != Purpose::Try || scheme.conditions().next().is_some(),
        Hidden::ForeignToken => rule.is_none() && matches!(scheme.source, Source::Extern { .. }),
        Hidden::Kept => keeping.contains(id),
        Hidden::Node => matches!(function.role, Role::Rest(..)),
    };
    let all = [
        Hidden::Log,
        Hidden::Tracer,
        Hidden::Floor,
        Hidden::Stage,
        Hidden::Follow,
        Hidden::Callers,
        Hidden::Context,
        Hidden::ForeignToken,
        Hidden::Kept,
        Hidden::Node,
    ];
    all.into_iter().filter(is_needed).collect()
}
