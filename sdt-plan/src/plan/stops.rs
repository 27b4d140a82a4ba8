//! Proves that going on at a choice loses no sentence.
//!
//! Suppose that the only way to take a token after stopping is to come to the same choice again, as in an outer call:
//!
//! ```text
//! S = "if" c S ("else" S)? | x          if c  if c x • else x
//! ```
//!
//! Whatever that call would match from there to its end, this one can match as well. The calls in between then end as
//! they would have, and the other one stops as this one would have. That settles dangling `else`s and chains of
//! operators.

use super::network::{Fork, Network, Node, NodeId};
use super::{Plan, points};
use crate::limits;
use crate::scheme::TokenSet;
use crate::support::BitSet;

/// What the proofs for one parser share.
pub struct Stops<'a> {
    network: &'a Network,
    /// The choices with a guard, which need not say the same in another call or at another token.
    guarded: BitSet<NodeId>,
    /// How many more nodes may be visited.
    work: usize,
}

impl<'a> Stops<'a> {
    /// Prepares the proofs.
    pub fn new(plan: &Plan, network: &'a Network) -> Self {
        let mut guarded = BitSet::default();
        for (_, body) in plan.rules() {
            for (point, arms) in points(body) {
                if arms.iter().any(|arm| arm.guard.is_some()) {
                    guarded.insert(network.forks[&point.id].split);
                }
            }
        }
        Self { network, guarded, work: 10 * limits::LOOKAHEAD_WORK }
    }

    /// The tokens that can follow a choice, and that it may take without losing a sentence.
    pub fn harmless(&mut self, fork: Fork) -> TokenSet {
        let network = self.network;
        if !network.nullable[fork.stop] {
            return TokenSet::default();
        }
        let mut harmless = &network.first_before(fork.split, fork.stop).0 & &network.guide(fork.stop);
        // Each node comes with whether it lies in a call that has been entered on the way, and so returns to no other.
        let (mut seen, mut pending) = ([BitSet::default(), BitSet::default()], vec![(fork.stop, false)]);
        while !harmless.is_empty()
            && let Some((node, is_entered)) = pending.pop()
        {
            if self.work == 0 || self.guarded.contains(node) {
                return TokenSet::default();
            }
            self.work -= 1;
            if seen[usize::from(is_entered)].contains(node) || node == fork.split {
                continue;
            }
            seen[usize::from(is_entered)].insert(node);
            match network.nodes[node] {
                Node::Call(callee, next) if network.nullable[network.entries[callee]] => {
                    pending.extend([(network.entries[callee], true), (next, is_entered)]);
                }
                Node::Token(..) | Node::Call(..) => harmless = &harmless - &network.first[node],
                Node::Split(_, ref arms) => pending.extend(arms.iter().map(|&arm| (arm, is_entered))),
                Node::Join(next) => pending.push((next, is_entered)),
                Node::Return(_) if is_entered => {}
                Node::Return(function) => pending.extend(network.callers[function].iter().map(|it| (it.next, false))),
            }
        }
        harmless
    }
}
