//! Random sentences in which one rule takes part. They grow outwards from it, and vary most where it stands.

use std::collections::VecDeque;

use fastrand::Rng;
use sdt_core::scheme::{RuleId, Symbol, TokenId};
use sdt_core::support::Table;

use super::{Deriver, pick};

/// The most callers that are picked freely. Further ones lead straight to the start.
const DETOURS: u32 = 4;
/// A body that is this many symbols longer than its rule's shortest leads nowhere worth going.
const LONGEST_EXTRA: usize = 1_000;

/// A place where a rule stands: the rule that has it, the index of the body, and the index in that.
type Use = (RuleId, usize, usize);

pub struct Contexts<'a> {
    deriver: &'a Deriver,
    uses: Table<RuleId, Vec<Use>>,
    /// How many calls each rule is from the start, if that reaches it.
    depths: Table<RuleId, Option<usize>>,
    /// About how many symbols a derivation that uses it has.
    pub sizes: Table<RuleId, usize>,
}

impl<'a> Contexts<'a> {
    pub fn new(deriver: &'a Deriver, start: RuleId) -> Self {
        let rules = &deriver.bnf.rules;
        let mut uses = rules.map(|_| Vec::new());
        let mut depths = rules.map(|_| None);
        let mut sizes = rules.map(|_| deriver.least);
        depths[start] = Some(0);
        let mut pending = VecDeque::from([start]);
        while let Some(user) = pending.pop_front() {
            for &(body, extra) in deriver.extras[user].iter().filter(|(_, extra)| *extra <= LONGEST_EXTRA) {
                for (at, &symbol) in rules[user].bodies[body].iter().enumerate() {
                    let Symbol::Rule(rule) = symbol else { continue };
                    uses[rule].push((user, body, at));
                    if depths[rule].is_none() {
                        depths[rule] = depths[user].map(|depth| depth + 1);
                        sizes[rule] = sizes[user] + extra;
                        pending.push_back(rule);
                    }
                }
            }
        }
        Self { deriver, uses, depths, sizes }
    }

    pub fn reach(&self, rule: RuleId) -> bool {
        self.depths[rule].is_some()
    }

    /// A sentence whose parts near the rule each take up to `slack` symbols more than they must.
    pub fn sentence(&self, mut rule: RuleId, slack: usize, random: &mut Rng) -> Vec<TokenId> {
        let derive = |symbols: &[Symbol], slack: usize, random: &mut Rng| -> Vec<TokenId> {
            let own = |&symbol| self.deriver.derive(symbol, random.u32(..=slack as u32) as usize, random);
            symbols.iter().flat_map(own).collect()
        };
        let mut tokens = VecDeque::from(derive(&[Symbol::Rule(rule)], slack, random));
        let mut detours = random.u32(..=DETOURS);
        while detours > 0 || self.depths[rule] != Some(0) {
            let uses: Vec<_> = self.uses[rule]
                .iter()
                .filter(|(user, ..)| detours > 0 || self.depths[*user] < self.depths[rule])
                .collect();
            let Some(&&(user, body, at)) = pick(&uses, random) else { break };
            let body = &self.deriver.bnf.rules[user].bodies[body];
            let slack = if detours > 0 { slack / 2 } else { 0 };
            for token in derive(&body[..at], slack, random).into_iter().rev() {
                tokens.push_front(token);
            }
            tokens.extend(derive(&body[at + 1..], slack, random));
            (rule, detours) = (user, detours.saturating_sub(1));
        }
        tokens.into()
    }
}
