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
    /// The most of those frames, counted as if nothing were inlined.
    pub frames_between: usize,
}

impl StackChecks {
    pub(super) fn new(plan: &Plan, scheme: &Scheme) -> Self {
        let callees = plan.callees();
        let entry_points = || scheme.entry_points().map(FunctionId::from);
        let mut functions: BitSet<_> = entry_points().collect();
        // For each function, the most that it and its callees add before the next check.
        let mut finished = BitSet::default();
        let mut steps = callees.map(|_| 0);
        let mut frames = callees.map(|_| 1);
        for function in graph::postorder(&callees, entry_points().chain(callees.ids())) {
            for &callee in &callees[function] {
                // In postorder, only an edge that closes a cycle leads to a function that is not finished.
                if !finished.contains(callee) {
                    functions.insert(callee);
                } else if !functions.contains(callee) {
                    steps[function] = steps[function].max(steps[callee]);
                    frames[function] = frames[function].max(frames[callee] + 1);
                }
            }
            finished.insert(function);
            visit(&plan.functions[function].body, &mut |_| steps[function] += 1);
        }
        let [steps_between, frames_between] = [steps, frames].map(|all| all.values().copied().max().unwrap_or(0));
        Self { functions, steps_between, frames_between }
    }
}
