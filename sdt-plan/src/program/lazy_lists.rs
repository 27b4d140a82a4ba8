//! Finds the lists that prefer to stop, and the functions that lead to one.
//!
//! ```text
//! File = Block*;   Block = "begin" Skipped "end";   Skipped = () | Any Skipped;
//! ```
//!
//! At an `end`, the way that goes on skipping stays open to the end of input. It can be dropped once the way that has
//! stopped is skipping in the next block, since the two then have the same future. They can only be seen to meet if the
//! search does not share the calls that lead there.

use crate::plan::{FunctionId, Parser, Plan, calls, points};
use crate::support::{BitSet, graph};

pub fn leading_to_one(plan: &Plan, parser: &Parser) -> BitSet<FunctionId> {
    let mut lists = Vec::new();
    for (rule, body) in plan.rules().filter(|(rule, _)| parser.decisions.searching.contains(*rule)) {
        let mut recursions = calls(body);
        recursions.retain(|call| call.function == rule.into());
        let [again] = recursions[..] else { continue };
        let is_last = parser.network.first[parser.network.after_call[&again.id]].is_empty();
        let prefers_to_stop = points(body).iter().any(|(point, _)| {
            let decided = &parser.decisions.choices[&point.id];
            decided.searches() && decided.empty_arms.contains(&0)
        });
        if is_last && prefers_to_stop {
            lists.push(rule.into());
        }
    }
    if lists.is_empty() { BitSet::default() } else { graph::reachable(&graph::reversed(&plan.callees()), lists) }
}
