//! An attribute grammar: random syntax, with statements that the reference can evaluate.

use crate::grammars::{Grammar, Item, Sequence, Symbol};

/// The inherited attributes that a rule may have. The last is a `&Value`, and the others are `Value`s.
pub const INHERITED: [&str; 3] = ["i", "j", "lent"];
pub const LENT: usize = 2;

#[derive(Clone)]
pub struct Definition {
    /// It has no statements, and the items of each alternative are numbered from 1.
    pub grammar: Grammar,
    pub rules: Vec<Rule>,
}

#[derive(Clone)]
pub struct Rule {
    /// Indices into [`INHERITED`].
    pub inherited: Vec<usize>,
    /// How many it synthesizes.
    pub synthesized: usize,
    pub alternatives: Vec<Alternative>,
}

#[derive(Clone)]
pub struct Alternative {
    pub is_where: bool,
    /// In written order.
    pub statements: Vec<Statement>,
}

#[derive(Clone)]
pub struct Statement {
    /// No other of the definition has it.
    pub number: u64,
    pub kind: Kind,
    pub place: Place,
    pub reads: Vec<Variable>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// It computes a variable from all that it reads.
    Compute(Variable),
    /// It passes on the one variable that it reads, or lends it. `propagate` may stand for it.
    Copy(Variable),
    /// It changes a variable, right after that is defined.
    Update(Variable),
    /// It fails for one in sixteen of the values that it could read.
    Check,
    Effect {
        names_context: bool,
    },
}

/// Where a statement runs, and so how often.
#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    /// Once, before an item outside all groups.
    Before(usize),
    /// Before each match of a symbol.
    EachMatch(usize),
    /// At the end of each match of an alternative of a group.
    EndOf {
        group: usize,
        alternative: usize,
    },
    End,
}

/// An attribute of an occurrence, or a `let`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Variable {
    Inherited(usize, usize),
    /// A token or a group has one at most.
    Synthesized(usize, usize),
    Text(usize),
    Span(usize),
    /// By the number of its statement.
    Local(u64),
}

/// An item of an alternative, with the groups around it and the alternative that it is in of each.
pub struct Occurrence<'g> {
    pub item: &'g Item,
    pub path: Vec<(usize, usize)>,
}

impl Occurrence<'_> {
    /// The item outside all groups that it is, or is in.
    pub fn outermost(&self) -> usize {
        self.path.first().map_or(self.item.occurrence, |&(group, _)| group)
    }
}

/// The items of an alternative, those in groups too. Number `n` has index `n - 1`.
pub fn occurrences(sequence: &Sequence) -> Vec<Occurrence<'_>> {
    let mut all = Vec::new();
    for item in &sequence.items {
        all.push(Occurrence { item, path: Vec::new() });
        let Symbol::Group(alternatives) = &item.symbol else { continue };
        for (index, alternative) in alternatives.iter().enumerate() {
            for mut inner in occurrences(alternative) {
                inner.path.insert(0, (item.occurrence, index));
                all.push(inner);
            }
        }
    }
    all
}

impl Statement {
    /// The variable that it gives a value, or changes.
    pub fn target(&self) -> Option<Variable> {
        match self.kind {
            Kind::Compute(target) | Kind::Copy(target) | Kind::Update(target) => Some(target),
            Kind::Check | Kind::Effect { .. } => None,
        }
    }
}
