//! Spells out `L = L1? Item` as the contract defines it: `L = L1 Item | Item`.

use super::{Form, Grammar, Sequence, Statement, Suffix};

impl Sequence {
    pub fn has_optional_start(&self, rule: usize) -> bool {
        self.starts_with(rule) && self.items[0].suffix == Suffix::Optional
    }

    fn with_start(&self) -> Self {
        let mut with = self.clone();
        with.items[0].suffix = Suffix::Once;
        with
    }

    /// An inline action runs where it stands. Equations without a position go with their symbol.
    fn without_start(&self) -> Self {
        let mut without = self.clone();
        let start = without.items.remove(0);
        let mut statements = start.before;
        statements.retain(|statement| match statement {
            Statement::Copy { target, .. } => target.0 != start.occurrence,
            _ => self.form != Form::Where,
        });
        without.items.first_mut().map_or(&mut without.end, |next| &mut next.before).splice(..0, statements);
        without
    }
}

impl Grammar {
    /// The same grammar without optional left recursion, which the reference does not know.
    pub fn spelt_out(&self) -> Self {
        let mut plain = self.clone();
        for (index, rule) in plain.rules.iter_mut().enumerate() {
            for alternative in std::mem::take(&mut rule.alternatives) {
                if alternative.has_optional_start(index) {
                    rule.alternatives.extend([alternative.with_start(), alternative.without_start()]);
                } else {
                    rule.alternatives.push(alternative);
                }
            }
        }
        plain
    }
}
