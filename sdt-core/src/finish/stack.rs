//! Finds where a translator must check its stack.

use crate::plan::{FunctionId, Plan, visit};
use crate::scheme::Scheme;
use crate::support::{BitSet, graph};

/// Where the stack is checked.
pub struct StackChecks {
    /// The entry points, and at least one function of every cycle of calls.
    pub functions: BitSet<FunctionId>,
    /// The most steps in the frames between two checks, as a measure of the stack that they need.
    pub steps_between: usize,
}

impl StackChecks {
    pub(super) fn new(plan: &Plan, scheme: &Scheme) -> Self {
        let callees = plan.callees();
        let entry_points = || scheme.entry_points().map(FunctionId::from);
        let mut functions: BitSet<_> = entry_points().collect();
        let (mut finished, mut weights) = (BitSet::default(), callees.map(|_| 0));
        for function in graph::postorder(&callees, entry_points().chain(callees.ids())) {
            let mut heaviest = 0;
            for &callee in &callees[function] {
                // In postorder, only an edge that closes a cycle leads to a function that is not finished.
                if !finished.contains(callee) {
                    functions.insert(callee);
                } else if !functions.contains(callee) {
                    heaviest = heaviest.max(weights[callee]);
                }
            }
            finished.insert(function);
            weights[function] = heaviest;
            visit(&plan.functions[function].body, &mut |_| weights[function] += 1);
        }
        Self { functions, steps_between: weights.values().copied().max().unwrap_or(0) }
    }
}
