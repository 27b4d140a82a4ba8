//! Compares parts of two alternatives up to the names of their occurrences, and gives one the other's names.

use super::Known;
use crate::scheme::code::{Code, Piece, Statement, Var};
use crate::scheme::{Group, Item, OccurrenceId, Sequence};
use crate::support::Map;

/// From their occurrences to ours.
pub type Names = Map<OccurrenceId, OccurrenceId>;

pub struct Renaming<'a> {
    ours: &'a Known,
    theirs: &'a Known,
    known: &'a Known,
    names: Names,
}

fn pairwise<T>(ours: &[T], theirs: &[T], mut same: impl FnMut(&T, &T) -> bool) -> bool {
    ours.len() == theirs.len() && ours.iter().zip(theirs).all(|(our, their)| same(our, their))
}

impl<'a> Renaming<'a> {
    pub fn new(ours: &'a Known, theirs: &'a Known, known: &'a Known) -> Self {
        Self { ours, theirs, known, names: Names::new() }
    }

    pub fn finish(self) -> Names {
        self.names
    }

    fn same_occurrence(&mut self, our: OccurrenceId, their: OccurrenceId) -> bool {
        if let Some(&name) = self.names.get(&their) {
            return name == our;
        }
        let is_free = |own: &Known, occurrence| own.contains(&occurrence) && !self.known.contains(&occurrence);
        let can_rename =
            is_free(self.ours, our) && is_free(self.theirs, their) && self.names.values().all(|&name| name != our);
        self.names.extend(can_rename.then_some((their, our)));
        can_rename || our == their
    }

    fn same_var(&mut self, our: Var, their: Var) -> bool {
        let same_scope =
            pairwise(our.outside.as_slice(), their.outside.as_slice(), |&a, &b| self.same_occurrence(a, b));
        our.slot == their.slot && same_scope && self.same_occurrence(our.occurrence, their.occurrence)
    }

    pub fn same_items(&mut self, ours: &[Item], theirs: &[Item]) -> bool {
        pairwise(ours, theirs, |our, their| match (our, their) {
            (Item::Symbol(our), Item::Symbol(their)) => {
                our.symbol == their.symbol
                    && our.operand.floor == their.operand.floor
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

pub fn rename(sequence: &mut Sequence, names: &Names) {
    let occurrence = |id: &mut OccurrenceId| *id = names.get(id).copied().unwrap_or(*id);
    // The collectors of a group around both alternatives stay apart, since each gets only its own one's matches.
    let var = |var: &mut Var| {
        if var.outside.is_none_or(|group| names.contains_key(&group)) {
            occurrence(&mut var.occurrence);
            var.outside.iter_mut().for_each(occurrence);
        }
    };
    sequence.visit_sequences_mut(&mut |sequence| {
        sequence.exports.iter_mut().flat_map(|export| [&mut export.from, &mut export.into]).for_each(var);
        for item in &mut sequence.items {
            match item {
                Item::Symbol(mention) => occurrence(&mut mention.occurrence),
                Item::Group(group) => {
                    occurrence(&mut group.occurrence);
                    group.collectors.iter_mut().for_each(|(collector, _)| var(collector));
                }
                Item::Statement(statement) => {
                    statement.targets.iter_mut().for_each(|target| var(&mut target.var));
                    statement.code.visit_uses_mut(&mut |read| var(&mut read.var));
                }
            }
        }
    });
}

/// Makes a shared element serve the other alternative too: it collects what either of them reads.
pub fn absorb(our: &mut Item, their: &Item) {
    fn unite<T: PartialEq + Copy>(ours: &mut Vec<T>, theirs: &[T]) {
        let missing: Vec<_> = theirs.iter().filter(|it| !ours.contains(it)).copied().collect();
        ours.extend(missing);
    }
    match (our, their) {
        (Item::Symbol(our), Item::Symbol(their)) => our.operand.settled.absorb(&their.operand.settled),
        (Item::Group(our), Item::Group(their)) => {
            unite(&mut our.collectors, &their.collectors);
            for (our, their) in our.sequences_mut().zip(their.sequences()) {
                unite(&mut our.exports, &their.exports);
                our.items.iter_mut().zip(&their.items).for_each(|(our, their)| absorb(our, their));
            }
        }
        _ => {}
    }
}
