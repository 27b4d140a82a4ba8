//! Finishes the plans of a sound grammar: one for each pass, with a side table for all that their code depends on.
//!
//! Afterwards nothing is left to work out, and `emit` only prints.

mod inlining;
mod leaves;
mod nesting;
mod recovery;
mod searches;
mod stack;
mod tail_calls;
mod trials;
mod validate;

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
use crate::plan::{
    CallId, ChoiceId, Control, Decided, Decision, FunctionId, Parser, Plan, Role, Step, Visit, any_step,
};
use crate::program::Program;
use crate::scheme::{RuleId, Scheme, Source, TokenSet};
use crate::shape::UnchainedId;
use crate::support::{BitSet, Map, Table, graph};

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

/// A parameter that the grammar does not declare as an attribute.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hidden {
    /// The log that it writes.
    Log,
    /// The tracer that it reports to.
    Tracer,
    /// The loosest precedence level that it may take.
    Floor,
    /// The stage that it starts in.
    Stage,
    /// The tokens that may follow this very call.
    Follow,
    /// The calls that it is in, for a search.
    Callers,
    /// The context parameters of the header.
    Context,
    /// The token that another lexer has supplied.
    ForeignToken,
    /// What visits have left for later ones.
    Kept,
    /// The node that it goes on with.
    Node,
}

impl<'a> Translator<'a> {
    /// Finishes the parser of a grammar that has no errors.
    pub fn new(grammar: Grammar<'_>, parser: &'a Parser, mending: Option<&'a Mending>) -> Self {
        let (Grammar { scheme, shape, .. }, nesting) = (grammar, Nesting::new(parser, grammar.scheme));
        let pass = |purpose, plan, recovery, callers| Pass {
            nesting: nesting.calls.clone(),
            ..Pass::new(purpose, plan, recovery, callers, scheme)
        };
        let purpose = if scheme.options.two_pass { Purpose::Log } else { Purpose::Translate };
        let walk = || Pass::new(Purpose::Walk, Plan::walk(grammar), Recovery::default(), Callers::default(), scheme);
        let (mut trials, mut trial_functions) = (None, Map::new());
        if !parser.trials.is_empty() {
            let (plan, functions) = trials::plan(parser);
            (trials, trial_functions) =
                (Some(pass(Purpose::Try, plan, Recovery::default(), Callers::default())), functions);
        }
        let (program, callers) = searches::prepare(parser, grammar, &nesting);
        let mut naming = parser.naming.clone();
        let recovery = Recovery::new(parser, scheme, &mut naming);
        let operators =
            |(rule, level): &(RuleId, usize)| naming.with_groups(&shape.operators.infixes[rule].by_level[*level]);
        let mut first = pass(purpose, parser.plan.clone(), recovery, callers);
        first.inlining.add_leaves(&first.plan, &first.checks.functions, &parser.decisions.choices);
        let mut cases = parser.decisions.choices.values().flat_map(|decided| &decided.cases);
        Self {
            parser: first,
            walker: scheme.options.two_pass.then(walk),
            trials,
            trial_functions,
            program,
            mending: mending.map(|mending| (mending, mending.compile(Plan::strip_trace))),
            decisions: &parser.decisions.choices,
            nesting_limit: nesting.limit,
            unchained: shape.operators.unchained.map(operators),
            naming,
            looks_ahead: cases.any(|(_, decision)| !matches!(decision, Decision::Arm(_) | Decision::Fail)),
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
        let pass = Self { purpose, plan, hidden, recovery, callers, nesting, checks, inlining, restarts };
        let keeping = keeping(&pass.plan);
        Self { hidden: pass.plan.functions.ids().map(|id| self::hidden(&pass, id, &keeping, scheme)).collect(), ..pass }
    }
}

/// The functions that may leave something for a later visit, or take what an earlier one has left.
fn keeping(plan: &Plan) -> BitSet<FunctionId> {
    let keeps = |&id: &FunctionId| {
        let function = &plan.functions[id];
        matches!(function.role, Role::Rest(..))
            || any_step(&function.body, |it| matches!(it, Step::Visit(Visit::Suspend { .. })))
    };
    graph::reachable(&graph::reversed(&plan.callees()), plan.functions.ids().filter(keeps))
}

fn hidden(pass: &Pass, id: FunctionId, keeping: &BitSet<FunctionId>, scheme: &Scheme) -> Vec<Hidden> {
    let (purpose, function) = (pass.purpose, &pass.plan.functions[id]);
    let rule = function.role.rule().map(|rule| &scheme.rules[rule]);
    let reads_tokens = purpose != Purpose::Walk && matches!(function.role, Role::Rule(_) | Role::Trial(..));
    let is_needed = |hidden: &Hidden| match hidden {
        Hidden::Log => purpose == Purpose::Log,
        Hidden::Tracer => scheme.options.trace && purpose != Purpose::Try && rule.is_some(),
        Hidden::Floor => reads_tokens && rule.is_some_and(|rule| rule.precedence.is_some()),
        Hidden::Stage => function.body.iter().any(|step| matches!(step, Step::Control(Control::Stages(_)))),
        Hidden::Follow => pass.recovery.followed.contains(id),
        Hidden::Callers => pass.callers.functions.contains(id),
        // A trial runs no action, but it runs the conditions of tokens.
        Hidden::Context => purpose != Purpose::Try || scheme.conditions().next().is_some(),
        Hidden::ForeignToken => rule.is_none() && matches!(scheme.source, Source::Extern { .. }),
        Hidden::Kept => keeping.contains(id),
        Hidden::Node => matches!(function.role, Role::Rest(..)),
    };
    let all = [
        Hidden::Log,
        Hidden::Tracer,
        Hidden::Floor,
        Hidden::Stage,
        Hidden::Follow,
        Hidden::Callers,
        Hidden::Context,
        Hidden::ForeignToken,
        Hidden::Kept,
        Hidden::Node,
    ];
    all.into_iter().filter(is_needed).collect()
}
