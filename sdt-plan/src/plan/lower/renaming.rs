//! Compares parts of two alternatives up to the names of their occurrences, and gives one the other's names.

use super::Known;
use super::sharing::Rest;
use crate::scheme::code::{Code, Piece, Statement, Var};
use crate::scheme::{Group, Item, OccurrenceId};
use crate::support::Map;

/// From their occurrences to ours.
pub type Names = Map<OccurrenceId, OccurrenceId>;

pub struct Renaming<'a> {
    ours: &'a Rest,
    theirs: &'a Rest,
    known: &'a Known,
    names: Names,
}

fn pairwise<T>(ours: &[T], theirs: &[T], mut same: impl FnMut(&T, &T) -> bool) -> bool {
    ours.len() == theirs.len() && ours.iter().zip(theirs).all(|(our, their)| same(our, their))
}

impl<'a> Renaming<'a> {
    pub fn new(ours: &'a Rest, theirs: &'a Rest, known: &'a Known) -> Self {
        Self { ours, theirs, known, names: Names::new() }
    }

    /// The names that make their unit ours, if any do.
    pub fn of_units(mut self) -> Option<Names> {
        self.same_items(self.ours.unit(), self.theirs.unit()).then_some(self.names)
    }

    fn same_occurrence(&mut self, our: OccurrenceId, their: OccurrenceId) -> bool {
        if let Some(&name) = self.names.get(&their) {
            return name == our;
        }
        let is_free = |rest: &Rest, occurrence| rest.own.contains(&occurrence) && !self.known.contains(&occurrence);
        if is_free(self.ours, our) && is_free(self.theirs, their) && self.names.values().all(|&name| name != our) {
            self.names.insert(their, our);
            return true;
        }
        our == their
    }

    fn same_var(&mut self, our: Var, their: Var) -> bool {
        let same_scope =
            pairwise(our.outside.as_slice(), their.outside.as_slice(), |&a, &b| self.same_occurrence(a, b));
        our.slot == their.slot && same_scope && self.same_occurrence(our.occurrence, their.occurrence)
    }

    fn same_items(&mut self, ours: &[Item], theirs: &[Item]) -> bool {
        pairwise(ours, theirs, |our, their| match (our, their) {
            (Item::Symbol(our), Item::Symbol(their)) => {
                our.symbol == their.symbol
                    && self.ours.facts.operand(our).floor == self.theirs.facts.operand(their).floor
                    && self.same_occurrence(our.occurrence, their.occurrence)
            }
            (Item::Group(our), Item::Group(their)) => self.same_group(our, their),
            (Item::Statement(our), Item::Statement(their)) => self.same_statement(our, their),
            _ => false,
        })
    }

    fn same_group(&mut self, our: &Group, their: &Group) -> bool {
        let form = |group: &Group| (group.repeat, group.trailing, group.separator.is_some(), group.alternatives.len());
        form(our) == form(their)
            && self.same_occurrence(our.occurrence, their.occurrence)
            && our.sequences().zip(their.sequences()).all(|(our, their)| {
                pairwise(our.guard.as_slice(), their.guard.as_slice(), |a, b| self.same_code(&a.code.0, &b.code.0))
                    && self.same_items(&our.items, &their.items)
            })
    }

    fn same_statement(&mut self, our: &Statement, their: &Statement) -> bool {
        fn unterminated(Code(pieces): &Code) -> &[Piece] {
            &pieces[..pieces.len() - usize::from(pieces.last().is_some_and(|last| last.is_punct(';')))]
        }
        pairwise(&our.targets, &their.targets, |a, b| self.same_var(a.var, b.var))
            && self.same_code(unterminated(&our.code), unterminated(&their.code))
    }

    fn same_code(&mut self, ours: &[Piece], theirs: &[Piece]) -> bool {
        pairwise(ours, theirs, |our, their| match (our, their) {
            (Piece::Leaf(our), Piece::Leaf(their)) => our.to_string() == their.to_string(),
            (Piece::Group(a, _, our), Piece::Group(b, _, their)) => a == b && self.same_code(&our.0, &their.0),
            (Piece::Attribute(our), Piece::Attribute(their)) => self.same_var(our.var, their.var),
            (Piece::Next(our, _), Piece::Next(their, _)) => our == their,
            _ => false,
        })
    }
}

impl Rest {
    pub fn rename(&mut self, names: &Names) {
        let renamed = |id: OccurrenceId| names.get(&id).copied().unwrap_or(id);
        // The collectors of a group around both alternatives stay apart, since each gets only its own one's matches.
        let rename = |var: &mut Var| {
            if var.outside.is_none_or(|group| names.contains_key(&group)) {
                *var = Var { occurrence: renamed(var.occurrence), outside: var.outside.map(renamed), ..*var };
            }
        };
        for export in self.exports.iter_mut().chain(&mut self.facts.exports) {
            rename(&mut export.from);
            rename(&mut export.into);
        }
        let operands = std::mem::take(&mut self.facts.operands);
        self.facts.operands = operands.into_iter().map(|(id, operand)| (renamed(id), operand)).collect();
        self.sequence.visit_sequences_mut(&mut |sequence| {
            for item in &mut sequence.items {
                match item {
                    Item::Symbol(mention) => mention.occurrence = renamed(mention.occurrence),
                    Item::Group(group) => group.occurrence = renamed(group.occurrence),
                    Item::Statement(statement) => {
                        for target in &mut statement.targets {
                            rename(&mut target.var);
                        }
                        statement.code.visit_uses_mut(&mut |read| rename(&mut read.var));
                    }
                }
            }
        });
    }
}
