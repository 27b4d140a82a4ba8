//! Turns a decided parser into a program: plain data, for the runtime's machine to run without actions.
//!
//! A translator embeds one if it searches or repairs, and the command runs it. Each instruction names the next one, so
//! they are written from the end of a function to its start.
//!
//! ```text
//! List = Item ("," Item)*
//!
//! 5: return    4: round 1    3: call Item, then 4    2: token ",", then 3    1: switch   ",": 2   else: 5
//! 0: call Item, then 4
//! ```

mod code;
mod decisions;
mod lazy_lists;

pub(crate) use code::Onward;
pub use code::{Address, Code};

use crate::finish::{Nest, Nesting};
use crate::plan::{Call, CallId, ChoiceId, Control, FunctionId, Input, Log, Parser, Plan, Role, Step, Trace};
use crate::scheme::Guard;
use crate::shape::Operators;
use crate::support::{BitSet, Id, Map, Table};
use code::{NONE, Operation};

/// A parser as data, with where its parts lie.
pub struct Program {
    /// The instructions.
    pub code: Code,
    /// Where each function starts.
    pub entries: Table<FunctionId, Address>,
    /// Where each call goes on, unless that is as good as returning.
    pub returns: Map<CallId, Address>,
    /// The instruction of each search, by its choice and its arms.
    pub searches: Map<(ChoiceId, Vec<usize>), Address>,
    /// The guards, by the numbers that instructions know them by.
    pub guards: Vec<Guard>,
    /// The most tokens that a decision looks past.
    pub peek: usize,
}

/// Where the steps that leave their sequence go.
#[derive(Clone, Copy)]
struct Around<'a> {
    function: FunctionId,
    /// The function's return.
    end: Address,
    /// After the innermost loop.
    exit: Address,
    stages: &'a [Address],
}

struct Builder<'a> {
    operators: &'a Operators,
    parser: &'a Parser,
    nesting: &'a Nesting,
    program: Program,
    /// The calls, whose functions may not be written yet.
    unresolved: Vec<(Address, FunctionId)>,
    /// The start of each arm that is tried on its own.
    trials: Map<(ChoiceId, usize), Address>,
    /// The decision of the later rounds, if the choice that was written last has one.
    later_rounds: Option<Address>,
    /// The loop that ends the current function, and whose head it is, once that is written.
    last_loop: Option<(&'a Step, Option<Address>)>,
    /// Whether an operator can come before its rule has matched a token.
    has_empty_operands: bool,
    /// The functions that lead to a list that prefers to stop.
    lazy: BitSet<FunctionId>,
}

impl Program {
    /// The program of a parser's plan. It makes nodes if that has its trace, and writes the log if it has those steps.
    pub fn new(plan: &Plan, parser: &Parser, operators: &Operators, nesting: &Nesting) -> Self {
        let (code, network) = (Code::new(parser.naming.width()), &parser.network);
        let program = Self {
            code,
            entries: Table::default(),
            returns: Map::new(),
            searches: Map::new(),
            guards: Vec::new(),
            peek: 0,
        };
        let mut builder = Builder {
            operators,
            parser,
            nesting,
            program,
            unresolved: Vec::new(),
            trials: Map::new(),
            later_rounds: None,
            last_loop: None,
            lazy: lazy_lists::leading_to_one(plan, parser),
            has_empty_operands: operators.tables.keys().any(|&rule| network.nullable[network.entries[rule.into()]]),
        };
        for (id, function) in plan.functions.iter() {
            let entry = if matches!(function.role, Role::Rule(_)) { builder.function(id, &function.body) } else { 0 };
            builder.program.entries.push(entry);
        }
        let Builder { mut program, unresolved, .. } = builder;
        for (call, function) in unresolved {
            program.code.patch(call, program.entries[function]);
        }
        program
    }
}

/// The loop that every path through some steps ends with, if its one choice stands at its head.
fn last_loop(steps: &[Step]) -> Option<&Step> {
    let last = steps.iter().rfind(|step| step.parses() && !matches!(step, Step::Control(Control::Return(_))))?;
    match last {
        Step::Control(Control::Block(inner)) => last_loop(inner),
        Step::Control(Control::Loop(round)) => {
            let mut parsing = round.iter().filter(|step| step.parses());
            let is_one_choice =
                parsing.next()?.choice().is_none_or(|it| it.points().len() == 1) && parsing.next().is_none();
            is_one_choice.then_some(last)
        }
        _ => None,
    }
}

impl<'a> Builder<'a> {
    fn add(&mut self, operation: Operation, operands: &[usize]) -> Address {
        self.program.code.add(operation, operands)
    }

    fn function(&mut self, function: FunctionId, body: &'a [Step]) -> Address {
        let follow = self.program.code.set(&self.parser.network.follow[function]);
        let end = self.add(Operation::Return, &[follow]);
        let has_table = self.parser.plan.functions[function]
            .role
            .rule()
            .is_some_and(|rule| self.operators.tables.contains_key(&rule));
        self.last_loop = if has_table { None } else { last_loop(body).map(|step| (step, None)) };
        self.steps(body, end, Around { function, end, exit: end, stages: &[] })
    }

    /// The instruction that takes the steps and goes on at `next`.
    fn steps(&mut self, steps: &'a [Step], mut next: Address, around: Around<'_>) -> Address {
        for step in steps.iter().rev() {
            next = match step {
                Step::Input(Input::Match(token)) => self.add(Operation::Token, &[next, token.index()]),
                Step::Input(Input::Call(call)) => self.call(call, next, around),
                Step::Input(Input::ForbidChaining(level)) => self.add(Operation::Forbid, &[next, level.index()]),
                Step::Input(Input::Hush) => self.name(next, around),
                Step::Trace(Trace::Node(rule)) => self.add(Operation::Node, &[next, rule.index()]),
                Step::Log(step) => self.log(*step, next),
                Step::Control(Control::Choice(choice)) => self.choice(choice, next, around),
                Step::Control(Control::Loop(round)) => self.repetition(step, round, next, around),
                Step::Control(Control::Exit) => around.exit,
                Step::Control(Control::Block(body)) => self.steps(body, next, around),
                Step::Control(Control::Try(catching)) => self.steps(&catching.body, next, around),
                Step::Control(Control::Stages(stages)) => {
                    let starts: Vec<_> = stages.iter().map(|_| self.add(Operation::Round, &[0, around.end])).collect();
                    for (stage, &start) in stages.iter().zip(&starts) {
                        let entry = self.steps(&stage.steps, next, Around { stages: &starts, ..around });
                        self.program.code.patch(start, entry);
                    }
                    starts[0]
                }
                Step::Control(Control::Goto(stage)) => around.stages[*stage],
                // It only stands where its function ends anyway.
                Step::Control(Control::Return(_)) => next,
                // The machine knows what each decision passes over, and runs no action that could change a kind.
                Step::Input(Input::PassOver(_) | Input::Unhush | Input::KeepKind(_)) => next,
                Step::Input(Input::Advance | Input::PassOverOnTrial(_) | Input::Recall(_) | Input::RecallRound(_))
                | Step::Attribute(_)
                | Step::Trace(_)
                | Step::Visit(_) => next,
            };
        }
        next
    }

    fn log(&mut self, step: Log, next: Address) -> Address {
        let [step, arm] = match step {
            Log::Arm(arm) => [0, arm],
            Log::Open => [1, 0],
            Log::Done(arm) => [2, arm],
            Log::Node(arm) => [3, arm],
            Log::Close => [4, 0],
            // The machine logs each token that it matches, and catches no error.
            Log::BeginToken | Log::EndToken | Log::Mark | Log::Rewind => return next,
        };
        self.add(Operation::Log, &[next, step, arm])
    }

    fn name(&mut self, next: Address, Around { function, end, .. }: Around<'_>) -> Address {
        let Parser { network, naming, .. } = self.parser;
        let opening = self.program.code.set(&naming.openings[&function]);
        let empty = if network.nullable[network.entries[function]] { end } else { NONE };
        self.add(Operation::Name, &[next, opening, empty])
    }

    fn repetition(&mut self, step: &Step, round: &'a [Step], exit: Address, around: Around<'_>) -> Address {
        let head = self.add(Operation::Round, &[0, around.end]);
        if let Some((last, own @ None)) = &mut self.last_loop
            && std::ptr::eq(*last, step)
        {
            *own = Some(head);
        }
        let first_round = self.steps(round, head, Around { exit, ..around });
        let later = self.later_rounds.take();
        self.program.code.patch(head, later.unwrap_or(first_round));
        first_round
    }

    fn call(&mut self, call: &Call, next: Address, around: Around<'_>) -> Address {
        let (network, after) = (&self.parser.network, self.program.code.after_nodes(next));
        // In `E = T ("+" E)*`, the inner `E` can match all further rounds itself, so they add no sentence.
        let is_absorbed =
            call.function == around.function && self.last_loop.is_some_and(|(_, head)| head == Some(after));
        let resume = if is_absorbed { around.end } else { after };
        if resume != around.end {
            self.program.returns.get_or_insert(call.id, resume);
        }
        let nest = match self.nesting.calls.get(&call.id) {
            None => 0,
            Some(Nest::Always) => 1,
            Some(Nest::OncePerToken) => 2,
        };
        let sees_forbidden = self.has_empty_operands || network.nullable[network.entries[call.function]];
        let (floor, is_lazy) = (call.floor.unwrap_or(0), self.lazy.contains(call.function));
        let address = self.add(Operation::Call, &[0, floor, resume, sees_forbidden.into(), next, nest, is_lazy.into()]);
        self.unresolved.push((address, call.function));
        address
    }
}
