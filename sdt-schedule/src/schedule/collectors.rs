//! Lets a statement read an attribute from outside its group, through a variable that collects its values.
//!
//! In `(Item ",")* { Item.val }`, each match exports its `Item.val` into a `Vec`, and the action reads that.

use super::Reach;
use crate::scheme::code::{Slot, Use, Var};
use crate::scheme::{Branch, Count, Item, OccurrenceId, Scheme, Sequence};
use crate::support::Set;

/// A copy of an attribute into a collector, made at the end of each match that has the attribute.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Export {
    /// The attribute.
    pub from: Var,
    /// The collector. It is emptied just before the group that its `outside` names.
    pub into: Var,
    /// Whether the collector is an `Option` or a `Vec`.
    pub count: Count,
}

impl Export {
    /// Whether it is made at the end of the sequence that has these items. A suffix makes its own.
    pub fn is_made_after(&self, items: &[Item]) -> bool {
        items.iter().any(|item| match item {
            Item::Symbol(mention) => mention.occurrence == self.from.occurrence,
            Item::Group(group) => group.occurrence == self.from.occurrence && group.repeat.count() == Count::One,
            Item::Statement(_) => false,
        })
    }
}

/// Points each read that needs a collector at one, and gives the exports that fill them.
pub fn read_through(body: &mut Sequence, reach: Reach, scheme: &Scheme) -> Vec<Export> {
    let mut reader = Reader { scheme, reach, path: Vec::new(), ended: Set::new(), exports: Vec::new() };
    reader.sequence(body);
    reader.exports
}

struct Reader<'a> {
    scheme: &'a Scheme,
    reach: Reach,
    /// The groups around the current statement.
    path: Vec<Branch>,
    /// The elements that end before it.
    ended: Set<OccurrenceId>,
    exports: Vec<Export>,
}

impl Reader<'_> {
    fn sequence(&mut self, sequence: &mut Sequence) {
        for item in &mut sequence.items {
            match item {
                Item::Symbol(mention) => {
                    self.ended.insert(mention.occurrence);
                }
                Item::Statement(statement) => {
                    let (reach, targets) = (self.reach.of_statement(statement), &statement.targets);
                    statement.code.visit_uses_mut(&mut |read| self.read(&mut read.var, reach, targets));
                }
                Item::Group(group) => {
                    for (branch, inner) in group.branches().into_iter().zip(group.sequences_mut()) {
                        self.path.push(branch);
                        self.sequence(inner);
                        self.path.pop();
                    }
                    self.ended.insert(group.occurrence);
                }
            }
        }
    }

    fn read(&mut self, var: &mut Var, reach: Reach, targets: &[Use]) {
        let occurrence = &self.scheme.occurrences[var.occurrence];
        let between = occurrence.groups_apart_from(&self.path);
        let outermost = between.first().map_or(var.occurrence, |branch| branch.group);
        let count = occurrence.count_through(between);
        // The equations of the `L1` in `L = L1? Item` stand under its `?`, as those of any other symbol would.
        let is_under_its_suffix = outermost == var.occurrence
            && occurrence.symbol.is_some()
            && (matches!(var.slot, Slot::Inherited(_))
                || matches!(targets, [only] if only.var.occurrence == var.occurrence));
        let is_in_reach = self.ended.contains(&outermost) || reach == Reach::Anywhere && !is_under_its_suffix;
        if count == Count::One || !is_in_reach {
            return;
        }
        let export = Export { from: *var, into: Var { outside: Some(outermost), ..*var }, count };
        if !self.exports.contains(&export) {
            self.exports.push(export);
        }
        *var = export.into;
    }
}
