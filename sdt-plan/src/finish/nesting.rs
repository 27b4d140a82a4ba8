//! Finds the calls that count towards `max_depth`.
//!
//! Nesting is a rule inside itself, with tokens before it and more to come after it. The tokens before and those after
//! may be in different rules, so it is the calls with more to come that count.

use crate::plan::network::{Network, Node, NodeId};
use crate::plan::{CallId, FunctionId, Parser, calls};
use crate::scheme::Scheme;
use crate::support::graph::{self, Edges};
use crate::support::{BitSet, Map, Table};

/// Which calls nest.
pub struct Nesting {
    /// The calls that can lead back to their caller, and after which the caller needs more tokens.
    pub calls: Map<CallId, Nest>,
    /// How many of them may count at once.
    pub limit: usize,
}

/// When a call counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Nest {
    /// Always, since its caller has matched a token.
    Always,
    /// It can come first in its caller, like the `B` of `A = B "."`. Of all such calls at one token, one counts.
    OncePerToken,
}

impl Nesting {
    /// Finds them in a parser.
    pub fn new(Parser { plan, network, .. }: &Parser, scheme: &Scheme) -> Self {
        let callees = plan.callees();
        let mut component: Table<FunctionId, usize> = callees.map(|_| 0);
        for (index, members) in graph::components(&callees).into_iter().enumerate() {
            for member in members {
                component[member] = index;
            }
        }
        let leading = leading_calls(network);
        let (mut nesting, mut nesting_functions) = (Map::new(), BitSet::default());
        for (id, function) in plan.functions.iter() {
            for call in calls(&function.body) {
                if component[call.function] == component[id] && !network.nullable[network.after_call[&call.id]] {
                    nesting.insert(call.id, if leading.contains(call.id) { Nest::OncePerToken } else { Nest::Always });
                    nesting_functions.insert(id);
                }
            }
        }
        // One pair of brackets takes at most one such call in each function, and the first pair may lie inside some.
        let (pairs, per_pair) = (scheme.options.max_depth, nesting_functions.len().max(1));
        Self { calls: nesting, limit: ((pairs + 1).saturating_mul(per_pair) - 1).min(pairs.saturating_mul(10) - 1) }
    }
}

/// The calls that can come before their function has matched any token.
fn leading_calls(network: &Network) -> BitSet<CallId> {
    let without_a_token: Edges<NodeId> = network.nodes.map(|node| match node {
        Node::Call(callee, next) if network.nullable[network.entries[*callee]] => vec![*next],
        Node::Token(..) | Node::Call(..) | Node::Return(_) => Vec::new(),
        Node::Split(_, arms) => arms.clone(),
        Node::Join(next) => vec![*next],
    });
    let reached = graph::reachable(&without_a_token, network.entries.values().copied());
    reached.iter().filter_map(|node| network.calls.get(&node).copied()).collect()
}
