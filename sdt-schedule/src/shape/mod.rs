//! Finds the left recursion and the operators of a [`Scheme`], and checks that a top-down parser can follow its rules.
//!
//! Afterwards, but for the rules that cannot be parsed, every rule derives some text, every loop consumes a token, and
//! every left-recursive occurrence is the first element of its alternative.

mod infixes;
mod legality;
mod operands;
mod operators;
pub mod sets;
mod usage;

pub use infixes::Infixes;
pub use operators::{Operand, Operators, UnchainedId};

use crate::diagnostics::Diagnostics;
use crate::schedule::Schedule;
use crate::scheme::{RuleId, Scheme};
use crate::support::{BitSet, Table, graph};
use sets::Rules;

/// What follows from the symbols of the rules.
#[derive(Clone)]
pub struct Shape {
    /// The rules that no parser can follow. Later passes take each for one token, its [`Scheme::stand_in`].
    pub unparsable: BitSet<RuleId>,
    /// For each rule, the rules that it is left-recursive with, itself included; none if it is not left-recursive.
    pub cycles: Table<RuleId, Vec<RuleId>>,
    /// The rules that an entry point reaches.
    pub reachable: BitSet<RuleId>,
    /// What the `precedence` tables mean for the alternatives.
    pub operators: Operators,
}

impl Shape {
    /// Finds the shape, and reports what is wrong with it.
    pub fn new(scheme: &Scheme, schedule: &Schedule, diagnostics: &mut Diagnostics) -> Self {
        let unparsable = legality::unparsable_rules(scheme, diagnostics);
        let rules = Rules { scheme, unparsable: &unparsable };
        let mut cycles = scheme.rules.map(|_| Vec::new());
        for cycle in graph::cycles(&rules.leading(|_| true)) {
            for &rule in &cycle {
                cycles[rule] = cycle.clone();
            }
        }
        if !scheme.options.two_pass {
            legality::check_leading_statements(rules, schedule, diagnostics);
        }
        let operators = Operators::new(rules, &cycles, diagnostics);
        let reachable = graph::reachable(&scheme.calls(), scheme.entry_points());
        usage::check(scheme, &reachable, diagnostics);
        Self { unparsable, cycles, reachable, operators }
    }

    /// The rules of `scheme` as later passes see them.
    pub fn rules<'a>(&'a self, scheme: &'a Scheme) -> Rules<'a> {
        Rules { scheme, unparsable: &self.unparsable }
    }
}
