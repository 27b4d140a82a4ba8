//! What the visits of a rule do, as later passes see it.

use proc_macro2::{Ident, Span};

use crate::schedule::Export;
use crate::scheme::code::{Statement, Var};
use crate::scheme::rust::Binding;
use crate::scheme::{Mention, OccurrenceId, RuleId};
use crate::support::{BitSet, id};

id! {
    /// One way to visit a rule.
    ItineraryId
}

/// Some inherited attributes of a rule, or some synthesized ones, by their indices.
pub type AttributeSet = BitSet<usize>;

/// The visits that some callers pay to a node of a rule: any number ahead, and then one in its turn.
#[derive(Clone)]
pub struct Itinerary {
    /// The rule that is visited.
    pub rule: RuleId,
    /// The last is the one in its turn, and gives all that the others have not.
    pub visits: Vec<Visit>,
}

/// A function from some inherited attributes to some synthesized ones.
#[derive(Clone)]
pub struct Visit {
    /// The inherited attributes that it is handed or lent.
    pub takes: AttributeSet,
    /// The synthesized attributes that it gives back.
    pub gives: AttributeSet,
    /// One for each alternative. There are none if it is the only visit, and nothing in it runs ahead.
    pub scripts: Vec<Script>,
}

/// What one alternative does in one visit.
#[derive(Clone)]
pub struct Script {
    /// They start before its first element, and end after its last.
    pub ops: Vec<Op>,
    /// Where it or a later one first uses a `let` or an item of an earlier one, if any does.
    pub earlier_name: Option<Span>,
}

/// One thing that a visit does.
#[derive(Clone)]
#[expect(missing_docs, reason = "the fields are named in the text")]
pub enum Op {
    /// Runs a statement, which must not change the variables that are frozen.
    Statement { statement: Statement, frozen: Vec<Frozen> },
    /// Adds a value to a collector.
    Export(Export),
    /// Passes a token, in its turn or before, and perhaps runs its action.
    Token { mention: Mention, acts: bool, is_in_turn: bool },
    /// Passes an occurrence of a rule by paying it the visit with this index in an itinerary.
    Visit { occurrence: OccurrenceId, itinerary: ItineraryId, index: usize },
    /// Passes an occurrence of a rule in one step.
    Skip { occurrence: OccurrenceId, rule: RuleId },
    /// Passes a group, with what to do in the matches of each of its sequences.
    Round { group: OccurrenceId, matches: Vec<Match> },
    /// A match of this group is complete.
    EndMatch(OccurrenceId),
    /// Notes the current place in a variable.
    Mark(Var),
    /// Goes to a place that has been noted.
    GoBack(Var),
    /// Goes to the end of the head.
    ToEnd,
    /// Gives a variable a second name, which no `let` can hide.
    Alias(Local),
    /// Gives it its own name again.
    Unhide(Local),
}

/// What one round does in each match of one sequence of a group.
#[derive(Clone)]
pub struct Match {
    /// They start before its first element, and end after its last.
    pub ops: Vec<Op>,
    /// The attributes of which each match has its own.
    pub locals: Vec<Var>,
}

/// A variable that a statement must not change.
#[derive(Clone)]
pub struct Frozen {
    /// Which one.
    pub variable: Named,
    /// The place in the grammar that relies on that.
    pub span: Span,
    /// Whether the statement may still move it, since it is the last to use it and nothing can have borrowed it.
    pub may_move: bool,
}

/// A variable, as the user's code names it.
#[derive(Clone)]
pub enum Named {
    /// An attribute.
    Attribute(Var),
    /// The variable of a `let`.
    Local(Ident),
}

/// One of several variables with the same name.
#[derive(Clone)]
pub struct Local {
    /// How it is bound.
    pub binding: Binding,
    /// What tells it from the others.
    pub number: usize,
}

impl Itinerary {
    /// Whether it is more than a walk from left to right.
    pub fn is_scripted(&self) -> bool {
        self.visits.iter().any(|visit| !visit.scripts.is_empty())
    }
}

/// Visits every operation, those in rounds too.
pub fn visit_ops<'a>(ops: &'a [Op], visitor: &mut impl FnMut(&'a Op)) {
    for op in ops {
        visitor(op);
        if let Op::Round { matches, .. } = op {
            for inner in matches {
                visit_ops(&inner.ops, visitor);
            }
        }
    }
}
