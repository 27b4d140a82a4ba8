//! Finishes the plans of a sound grammar: one for each pass, with a side table for all that their code depends on.
//!
//! Afterwards nothing is left to work out, and `emit` only prints.

mod hidden;
mod inlining;
mod leaves;
mod nesting;
mod recovery;
mod searches;
mod stack;
mod tail_calls;
mod trials;
mod validate;

pub use hidden::Hidden;
pub use inlining::Inlining;
pub use leaves::Branches;
pub use nesting::{Nest, Nesting};
pub use recovery::{Fitting, Recovery, Resume};
pub use searches::Callers;
pub use stack::StackChecks;
pub use tail_calls::Restart;

use crate::grammar::Grammar;
use crate::mending::{Compiled, Mending};
use crate::plan::naming::Naming;
use crate::plan::{CallId, ChoiceId, Decided, FunctionId, Parser, Plan};
use crate::program::Program;
use crate::scheme::{RuleId, Scheme, TokenSet};
use crate::shape::UnchainedId;
use crate::support::{Map, Table};

/// All the functions of a translator.
pub struct Translator<'a> {
    /// The only pass, or the first of two.
    pub parser: Pass,
    /// The second of two passes.
    pub walker: Option<Pass>,
    /// The functions that trials run, if there are any.
    pub trials: Option<Pass>,
    /// Which of those tries an arm, by its decision and index.
    pub trial_functions: Map<(ChoiceId, usize), FunctionId>,
    /// The parser as data, if it searches.
    pub program: Option<Program>,
    /// The parser that mends, under `#![repair]`.
    pub mending: Option<(&'a Mending, Compiled)>,
    /// How the choices of the parser and the trials are decided.
    pub decisions: &'a Map<ChoiceId, Decided>,
    /// How many nesting calls may be in progress at once.
    pub nesting_limit: usize,
    /// What the sets mean that it gives to errors.
    pub naming: Naming,
    /// The operators of each level that does not chain, with their groups.
    pub unchained: Table<UnchainedId, TokenSet>,
    /// Whether any decision looks past the coming token.
    pub looks_ahead: bool,
}

/// What a pass is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// It parses, and runs the actions on the way.
    Translate,
    /// It parses, and logs the tree of the grammar as written.
    Log,
    /// It runs the actions on a logged tree.
    Walk,
    /// It only matches, for `#[backtrack]`.
    Try,
}

/// A plan with its side tables. One that does not concern a pass is empty.
pub struct Pass {
    /// What it is for.
    pub purpose: Purpose,
    /// Its functions.
    pub plan: Plan,
    /// What each function takes before its own parameters.
    pub hidden: Table<FunctionId, Vec<Hidden>>,
    /// The sets that recovery needs.
    pub recovery: Recovery,
    /// What its searches need to know of the calls that they are in.
    pub callers: Callers,
    /// The calls that count towards `max_depth`.
    pub nesting: Map<CallId, Nest>,
    /// Where it checks the stack.
    pub checks: StackChecks,
    /// What an optimized build inlines.
    pub inlining: Inlining,
    /// The calls that may be a jump to the start of their function.
    pub restarts: Map<CallId, Restart>,
}

impl<'a> Translator<'a> {
    /// Finishes the parser of a grammar that has no errors.
    pub fn new(grammar: Grammar<'_>, parser: &'a Parser, mending: Option<&'a Mending>) -> Self {
        let Grammar { scheme, shape, .. } = grammar;
        let decisions = &parser.decisions.choices;
        let nesting = Nesting::new(parser, scheme);
        let (program, callers) = searches::prepare(parser, grammar, &nesting);
        // Recovery may add groups, so it comes before all that reads them.
        let mut naming = parser.naming.clone();
        let recovery = Recovery::new(parser, scheme, &mut naming);
        let operators =
            |(rule, level): &(RuleId, usize)| naming.with_groups(&shape.operators.infixes[rule].by_level[*level]);

        let purpose = if scheme.options.two_pass { Purpose::Log } else { Purpose::Translate };
        let mut first = Pass::new(purpose, parser.plan.clone(), recovery, callers, scheme);
        first.nesting = nesting.calls.clone();
        first.inlining.add_leaves(&first.plan, &first.checks.functions, decisions);

        let other_pass = |purpose, plan| Pass::new(purpose, plan, Recovery::default(), Callers::default(), scheme);
        let (mut trials, mut trial_functions) = (None, Map::new());
        if !parser.trials.is_empty() {
            let (plan, functions) = trials::plan(parser);
            trials = Some(Pass { nesting: nesting.calls, ..other_pass(Purpose::Try, plan) });
            trial_functions = functions;
        }
        Self {
            parser: first,
            walker: scheme.options.two_pass.then(|| other_pass(Purpose::Walk, Plan::walk(grammar))),
            trials,
            trial_functions,
            program,
            mending: mending.map(|mending| (mending, mending.compile(Plan::strip_trace))),
            decisions,
            nesting_limit: nesting.limit,
            unchained: shape.operators.unchained.map(operators),
            naming,
            looks_ahead: !decisions.values().all(Decided::needs_one_token),
        }
    }

    /// Its passes, and the trials last.
    pub fn passes(&self) -> impl Iterator<Item = &Pass> {
        [&self.parser].into_iter().chain(&self.walker).chain(&self.trials)
    }
}

impl Pass {
    fn new(purpose: Purpose, mut plan: Plan, recovery: Recovery, callers: Callers, scheme: &Scheme) -> Self {
        if !scheme.options.trace {
            plan.strip_trace();
        }
        let checks = StackChecks::new(&plan, scheme);
        let mut inlining = Inlining::of_functions(&plan, &checks.functions);
        if purpose == Purpose::Translate {
            inlining.add_operands(&plan);
        }
        // The memo of trials needs each call.
        let restarts = if purpose == Purpose::Try { Map::new() } else { tail_calls::find(&plan, scheme) };
        let (hidden, nesting) = (Table::default(), Map::new());
        let mut pass = Self { purpose, plan, hidden, recovery, callers, nesting, checks, inlining, restarts };
        pass.hidden = hidden::find(&pass, scheme);
        pass
    }
}
