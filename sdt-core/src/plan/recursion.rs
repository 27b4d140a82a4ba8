//! Finds where a translator must check its stack, and which calls count as nesting.

use super::network::Network;
use super::{CallId, FunctionId, Plan, calls, visit};
use crate::scheme::Scheme;
use crate::support::graph::{self, Edges};
use crate::support::{BitSet, Table};

/// Where the stack is checked.
pub struct Checks {
    /// The entry points, and at least one function of every cycle of calls.
    pub functions: BitSet<FunctionId>,
    /// The functions on a cycle.
    pub recursive: BitSet<FunctionId>,
    /// The most steps in the frames between two checks, as a measure of the stack that they need.
    pub steps_between: usize,
}

/// Which calls nest.
#[derive(Default)]
pub struct Nesting {
    /// The calls that can lead back to their caller, and after which the caller needs more tokens.
    pub calls: BitSet<CallId>,
    /// How many of them may be in progress at once.
    pub limit: usize,
}

pub fn checks(plan: &Plan, scheme: &Scheme) -> Checks {
    let callees = plan.callees();
    let entry_points = || scheme.entry_points().map(FunctionId::from);
    let mut functions: BitSet<_> = entry_points().collect();
    let (mut finished, mut weights) = (BitSet::default(), callees.map(|_| 0));
    // In postorder, only an edge that closes a cycle leads to a function that is not finished.
    for function in graph::postorder(&callees, entry_points().chain(callees.ids())) {
        callees[function]
            .iter()
            .filter(|&&callee| !finished.contains(callee))
            .for_each(|&callee| functions.insert(callee));
        finished.insert(function);
        let unchecked = callees[function].iter().filter(|&&callee| !functions.contains(callee));
        weights[function] = unchecked.map(|&callee| weights[callee]).max().unwrap_or(0);
        visit(&plan.functions[function].body, &mut |_| weights[function] += 1);
    }
    let recursive = graph::cycles(&callees).into_iter().flatten().collect();
    Checks { functions, recursive, steps_between: weights.values().copied().max().unwrap_or(0) }
}

pub fn nesting(plan: &Plan, network: &Network, scheme: &Scheme) -> Nesting {
    let callees: Edges<FunctionId> = plan.callees();
    let mut component: Table<FunctionId, usize> = callees.map(|_| 0);
    for (index, members) in graph::components(&callees).into_iter().enumerate() {
        members.into_iter().for_each(|member| component[member] = index);
    }
    let (mut nesting, mut nesting_functions) = (BitSet::default(), BitSet::default());
    for (id, function) in plan.functions.iter() {
        for call in calls(&function.body) {
            if component[call.function] == component[id] && !network.nullable[network.after_call[&call.id]] {
                nesting.insert(call.id);
                nesting_functions.insert(id);
            }
        }
    }
    // One pair of brackets takes at most one such call in each function, and the first pair may lie inside some.
    let (pairs, per_pair) = (scheme.options.max_depth, nesting_functions.len().max(1));
    Nesting { calls: nesting, limit: ((pairs + 1).saturating_mul(per_pair) - 1).min(pairs.saturating_mul(10) - 1) }
}
