//! The size of each rule's smallest derivation (Knuth 1977).
//!
//! As in Dijkstra's algorithm, sizes are settled from the smallest up. A body becomes a candidate for its rule once all
//! rules in it are settled.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use sdt_core::scheme::{RuleId, TokenId};
use sdt_core::support::Table;

use super::{Body, as_rule, as_token};

/// What is known of one body.
struct Progress {
    head: RuleId,
    /// How many of its symbols are rules that are not settled yet.
    missing: usize,
    /// The symbols in its derivation, with the head and without those rules.
    size: usize,
}

/// [`Bnf::shortest`](super::Bnf::shortest) for the bodies of any rules.
pub fn shortest(rules: Table<RuleId, &[Body]>, allowed: impl Fn(TokenId) -> bool) -> Table<RuleId, Option<usize>> {
    let mut progress = Vec::new();
    // For each rule, an index into `progress` for each place where it stands.
    let mut users = rules.map(|_| Vec::new());
    let mut candidates = BinaryHeap::new();
    for (head, &bodies) in rules.iter() {
        for body in bodies {
            if !body.iter().copied().filter_map(as_token).all(&allowed) {
                continue;
            }
            let mut missing = 0;
            for callee in body.iter().copied().filter_map(as_rule) {
                users[callee].push(progress.len());
                missing += 1;
            }
            let size = 1 + body.len() - missing;
            if missing == 0 {
                candidates.push(Reverse((size, head)));
            }
            progress.push(Progress { head, missing, size });
        }
    }

    let mut shortest = rules.map(|_| None);
    while let Some(Reverse((size, rule))) = candidates.pop() {
        if shortest[rule].is_some() {
            continue;
        }
        shortest[rule] = Some(size);
        for &user in &users[rule] {
            let body = &mut progress[user];
            body.missing -= 1;
            body.size = body.size.saturating_add(size);
            if body.missing == 0 {
                candidates.push(Reverse((body.size, body.head)));
            }
        }
    }
    shortest
}
