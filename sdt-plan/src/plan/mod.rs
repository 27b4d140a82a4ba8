//! Turns a grammar into the steps of a translator, and decides each of their choices.
//!
//! Afterwards every choice has a decision or a conflict, and every value that is handed on knows whether it may move.

mod builder;
mod decide;
mod decisions;
mod declarations;
mod effects;
mod liveness;
mod log;
mod lookahead;
mod lower;
pub mod naming;
pub mod network;
mod place;
mod scopes;
mod steps;
pub(crate) mod stops;
mod strip;
mod traversal;
mod trials;
mod walk;

pub use decisions::*;
pub use declarations::check_declarations;
pub use effects::Effects;
pub use steps::*;
pub use traversal::*;
pub use trials::Trial;

use crate::diagnostics::Diagnostic;
use crate::grammar::Grammar;
use crate::support::Map;
use naming::Naming;
use network::Network;

/// A plan that parses, with all that is known about it.
pub struct Parser {
    /// The steps. Those of the trace are there whether or not the grammar asks for one.
    pub plan: Plan,
    /// Their paths, with FIRST and FOLLOW.
    pub network: Network,
    /// How their choices are decided.
    pub decisions: Decisions,
    /// What the sets mean that it gives to errors.
    pub naming: Naming,
    /// The arms that get trials, by their decision and index.
    pub trials: Map<(ChoiceId, usize), Trial>,
}

impl Parser {
    /// The only pass or the first of two, as the grammar's options ask, unless it goes past a limit.
    pub fn new(grammar: Grammar<'_>) -> Result<Self, Diagnostic> {
        let log = log::Format::new(grammar);
        let mut plan;
        if grammar.scheme.options.two_pass {
            // Without their statements, more alternatives have a prefix in common.
            plan = lower::lower(Grammar { schedule: &grammar.schedule.without_statements(), ..grammar }, &log)?;
            plan.strip_attributes();
        } else {
            plan = lower::lower(grammar, &log)?;
            plan.strip_log();
            plan.place_variables();
        }
        let network = Network::new(&plan, grammar.scheme);
        let mut naming = Naming::new(grammar, &network);
        let decisions = decide::decide(&plan, &network, grammar, &mut naming);
        decisions.add_steps(&mut plan);
        naming.add_steps(&mut plan, &network);
        let trials = trials::find(&plan, &network, &decisions, &mut naming);
        Ok(Self { plan, network, decisions, naming, trials })
    }
}

impl Plan {
    /// The second of two passes.
    pub fn walk(grammar: Grammar<'_>) -> Self {
        let mut plan = walk::lower(grammar, &log::Format::new(grammar));
        plan.place_variables();
        plan
    }

    fn place_variables(&mut self) {
        for function in self.functions.values_mut() {
            liveness::decide_transfers(&mut function.body);
            scopes::declare(function);
        }
    }
}
