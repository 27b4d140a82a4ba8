//! Finds the left recursion of a grammar.

use super::{Grammar, Sequence, Suffix, Symbol};

impl Sequence {
    /// The rule that stands first, without a suffix.
    pub fn leader(&self) -> Option<usize> {
        let first = self.items.first()?;
        match (&first.symbol, first.suffix) {
            (Symbol::Rule(rule), Suffix::Once) => Some(*rule),
            _ => None,
        }
    }
}

impl Grammar {
    /// The rules that are left-recursive through `rule`, and `rule` itself, in written order.
    pub fn cycle(&self, rule: usize) -> Vec<usize> {
        (0..self.rules.len()).filter(|&other| self.leads_to(rule, other) && self.leads_to(other, rule)).collect()
    }

    pub fn is_in_indirect_cycle(&self, rule: usize) -> bool {
        self.cycle(rule).len() > 1
    }

    pub fn has_indirect_cycle(&self) -> bool {
        (0..self.rules.len()).any(|rule| self.is_in_indirect_cycle(rule))
    }

    /// The first symbol of an alternative of `rule`, if that makes the alternative left-recursive.
    pub fn corner(&self, rule: usize, alternative: &Sequence) -> Option<usize> {
        alternative.leader().filter(|&leader| self.leads_to(leader, rule))
    }

    fn leads_to(&self, from: usize, to: usize) -> bool {
        let mut reached = vec![from];
        let mut visited = 0;
        while let Some(&rule) = reached.get(visited) {
            for leader in self.rules[rule].alternatives.iter().filter_map(Sequence::leader) {
                if !reached.contains(&leader) {
                    reached.push(leader);
                }
            }
            visited += 1;
        }
        reached.contains(&to)
    }
}
