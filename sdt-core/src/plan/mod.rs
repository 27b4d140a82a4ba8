//! Turns a [`Scheme`] into the steps of a translator, and decides each of their choices.
//!
//! Afterwards every choice has a decision or a conflict, and every copy knows whether it may move.

mod decide;
mod declarations;
mod inlining;
mod liveness;
mod lookahead;
mod lower;
pub mod network;
mod recursion;
mod scopes;
mod steps;
mod tail_calls;

pub use decide::{Conflict, Decided, Decision, Decisions};
pub use declarations::check_declarations;
pub use inlining::Inlining;
use network::Network;
pub use recursion::{Checks, Nesting};
pub use steps::*;

use crate::diagnostics::Diagnostic;
use crate::scheme::Scheme;
use crate::scheme::code::Slot;
use crate::support::{BitSet, graph};

/// A plan that parses, with all that is known about it.
pub struct Parser {
    /// The steps.
    pub plan: Plan,
    /// Their paths, with FIRST and FOLLOW.
    pub network: Network,
    /// How their choices are decided.
    pub decisions: Decisions,
}

impl Plan {
    /// The steps of one pass, unless they go past a limit.
    pub fn new(scheme: &Scheme, pass: Pass) -> Result<Self, Diagnostic> {
        let mut plan = lower::lower(scheme, pass)?;
        for id in plan.functions.ids() {
            let function = &mut plan.functions[id];
            let head = scheme.rules[function.rule].head;
            liveness::settle(&mut function.body, head, scheme);
            tail_calls::mark(id, function, scheme);
            if pass != Pass::Log {
                scopes::declare(&mut function.body, head, &function.parameters, scheme);
            }
        }
        for Action { head, body } in plan.actions.values_mut() {
            liveness::settle(body, *head, scheme);
            scopes::declare(body, *head, &[head.var(Slot::Start)], scheme);
        }
        Ok(plan)
    }

    /// Where its functions must check the stack.
    pub fn checks(&self, scheme: &Scheme) -> Checks {
        recursion::checks(self, scheme)
    }
}

impl Parser {
    /// The parser that the grammar's options ask for, unless it goes past a limit.
    pub fn new(scheme: &Scheme) -> Result<Self, Diagnostic> {
        let plan = Plan::new(scheme, if scheme.options.two_pass { Pass::Log } else { Pass::Translate })?;
        let network = Network::new(&plan, scheme);
        let decisions = decide::decide(&plan, &network, scheme);
        Ok(Self { plan, network, decisions })
    }

    /// Which of its calls count towards `max_depth`.
    pub fn nesting(&self, scheme: &Scheme) -> Nesting {
        recursion::nesting(&self.plan, &self.network, scheme)
    }

    /// The functions that must know which tokens may follow their very call, to tell whether a token fits nowhere.
    pub fn followed_functions(&self) -> BitSet<FunctionId> {
        let Self { plan, network, .. } = self;
        let passing_on = network.ending_callers();
        let may_end = |choice: &Choice| choice.stray.is_some() && network.nullable[network.forks[&choice.id].stop];
        graph::reachable(
            &passing_on,
            plan.functions.ids().filter(|&id| choices(&plan.functions[id].body).into_iter().any(may_end)),
        )
    }

    /// The arms that get trials, each with its function and choice.
    pub fn trials(&self) -> Vec<(FunctionId, &Choice, usize)> {
        let mut trials = Vec::new();
        for (id, function) in self.plan.functions.iter() {
            for choice in choices(&function.body) {
                trials.extend(self.decisions.choices[&choice.id].trials().into_iter().map(|arm| (id, choice, arm)));
            }
        }
        trials
    }
}
