//! The steps of a recursive-descent translator.

use crate::diagnostics::Site;
use crate::scheme::code::{Statement, Var};
use crate::scheme::{Export, Guard, OccurrenceId, RuleId, Shape, TokenId, TokenSet};
use crate::support::graph::Edges;
use crate::support::{Id, Map, Table, id};

id! {
    /// A function of a plan. Those of the rules come first, with the rules' own indices.
    FunctionId
}
id! {
    /// A choice between arms.
    ChoiceId
}
id! {
    /// A place where one function calls another.
    CallId
}

/// What a plan does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pass {
    /// Parses, and runs the actions on the way.
    Translate,
    /// Parses, and logs the tree of the grammar as written.
    Log,
    /// Runs the actions on a logged tree.
    Walk,
}

/// One function for each rule, as a tree of steps, so that rustc can check scopes and moves.
#[derive(Clone)]
pub struct Plan {
    /// What it does.
    pub pass: Pass,
    /// Its functions.
    pub functions: Table<FunctionId, Function>,
    /// The actions of the tokens that have one, if the pass runs actions.
    pub actions: Map<TokenId, Action>,
}

/// The action of a token.
#[derive(Clone)]
pub struct Action {
    /// The token as its action sees it. Its start is passed in.
    pub head: OccurrenceId,
    /// What it does.
    pub body: Vec<Step>,
}

/// A rule, or one stage of an indirectly left-recursive rule.
#[derive(Clone)]
pub struct Function {
    /// The rule that it parses.
    pub rule: RuleId,
    /// For a stage, the rule of the cycle that has been matched so far.
    pub after: Option<RuleId>,
    /// The variables that receive the inherited attributes.
    pub parameters: Vec<Var>,
    /// What it does.
    pub body: Vec<Step>,
}

/// Whether the source of a copy can be read again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Transfer {
    /// It cannot.
    Move,
    /// It can, so it is cloned or reborrowed.
    Keep,
}

/// One thing to do.
#[derive(Clone)]
pub enum Step {
    /// Matches a token.
    Token(TokenId, OccurrenceId),
    /// Parses a rule.
    Call(Call),
    /// Takes one arm.
    Choice(Choice),
    /// Repeats its steps until one exits.
    Loop(Vec<Step>),
    /// Leaves the innermost loop.
    Exit,
    /// Keeps the `let`s of a group to itself.
    Block(Vec<Step>),
    /// Runs `body`, and under recovery `catch` if that meets a syntax error.
    Try {
        /// The rule's ordinary alternatives.
        body: Vec<Step>,
        /// Its `error` alternative.
        catch: Vec<Step>,
    },
    /// Keeps a second operator of a level that does not chain from coming next.
    Bar(RuleId, usize),
    /// Brings a variable into scope.
    Declare(Var),
    /// Runs a statement of an action. The transfer matters if that is a copy.
    Statement(Statement, Transfer),
    /// Gives a variable the value of another: to, from.
    Copy(Var, Var, Transfer),
    /// Notes where an occurrence starts.
    Start(OccurrenceId),
    /// Sets a `.text` or `.span`, from its occurrence's start to the last token.
    Measure(Var),
    /// Empties a collector.
    Collector(Var, Shape),
    /// Adds to a collector.
    Export(Export, Transfer),
    /// Completes a node of the parse tree as written.
    Node(RuleId),
    /// Gives this head's synthesized attributes at the end of an alternative, which spares a variable for all of them.
    Return(OccurrenceId),
    /// Writes to the log.
    Log(Entry),
    /// In a walk, passes the text that an `error` alternative stands for.
    Dropped,
}

/// What the first of two passes tells the second.
#[derive(Clone, Copy, Debug)]
pub enum Entry {
    /// This arm is taken.
    Arm(usize),
    /// An arm is taken that is only known later.
    Open,
    /// That was this arm. A further one stands for a left-recursive level around all before it.
    Done(usize),
    /// No further one comes.
    Close,
    /// The place to rewind to.
    Mark,
    /// All since the mark gives way to the text of an `error` alternative.
    Rewind,
}

/// A call of a function.
#[derive(Clone)]
pub struct Call {
    /// Which call.
    pub id: CallId,
    /// Which function.
    pub function: FunctionId,
    /// The occurrence that gets its results, if the pass has any.
    pub occurrence: Option<OccurrenceId>,
    /// How each inherited attribute is passed.
    pub arguments: Vec<Transfer>,
    /// The loosest precedence level that it may take; none passes on the caller's.
    pub floor: Option<usize>,
    /// The operators that may follow it without a conflict.
    pub settled: TokenSet,
    /// Whether the caller may just start again instead, since it would only pass on what it gets.
    pub loops: bool,
}

/// A choice between arms.
#[derive(Clone)]
pub struct Choice {
    /// Which choice.
    pub id: ChoiceId,
    /// Where it comes from.
    pub origin: Origin,
    /// The arms, in written order.
    pub arms: Vec<Arm>,
    /// What recovery does with a token that fits nowhere.
    pub stray: Option<Stray>,
}

/// Where a choice comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// The alternatives of a rule or group, or what is left of them after a shared prefix.
    Alternatives,
    /// A suffix. The last arm leaves the element.
    Suffix,
    /// The left-recursive alternatives that start with this rule.
    Tails(RuleId),
}

/// One way on from a choice.
#[derive(Clone)]
pub struct Arm {
    /// The condition under which it is taken.
    pub guard: Option<Guard>,
    /// What it does.
    pub steps: Vec<Step>,
    /// The alternative or element as written; the first of them, if several share the arm.
    pub text: String,
    /// Where that stands.
    pub site: Site,
}

/// How a repetition enters a rule with an `error` alternative on a token that fits nowhere.
#[derive(Clone, Copy)]
pub struct Stray {
    /// The arm that leads to the rule. One past the last does nothing, as where a separator is missing.
    pub arm: usize,
    /// Whether the token must be dropped for the repetition to advance.
    pub drops: bool,
}

impl Step {
    /// The sequences of steps inside this one.
    pub fn blocks(&self) -> Vec<&Vec<Self>> {
        match self {
            Self::Choice(choice) => choice.arms.iter().map(|arm| &arm.steps).collect(),
            Self::Loop(body) | Self::Block(body) => vec![body],
            Self::Try { body, catch } => vec![body, catch],
            _ => Vec::new(),
        }
    }

    /// The sequences of steps inside this one, to change.
    pub fn blocks_mut(&mut self) -> Vec<&mut Vec<Self>> {
        match self {
            Self::Choice(choice) => choice.arms.iter_mut().map(|arm| &mut arm.steps).collect(),
            Self::Loop(body) | Self::Block(body) => vec![body],
            Self::Try { body, catch } => vec![body, catch],
            _ => Vec::new(),
        }
    }
}

/// Visits every step, the inner ones too, in order.
pub fn visit<'a>(steps: &'a [Step], visitor: &mut impl FnMut(&'a Step)) {
    for step in steps {
        visitor(step);
        step.blocks().into_iter().for_each(|block| visit(block, visitor));
    }
}

/// The calls among the steps, the inner ones too.
pub fn calls(steps: &[Step]) -> Vec<&Call> {
    let mut calls = Vec::new();
    visit(steps, &mut |step| calls.extend(if let Step::Call(call) = step { Some(call) } else { None }));
    calls
}

/// Whether the steps give their function's result themselves.
pub fn returns(steps: &[Step]) -> bool {
    let mut found = false;
    visit(steps, &mut |step| found |= matches!(step, Step::Return(_)));
    found
}

/// The choices among the steps, the inner ones too.
pub fn choices(steps: &[Step]) -> Vec<&Choice> {
    let mut choices = Vec::new();
    visit(steps, &mut |step| choices.extend(if let Step::Choice(choice) = step { Some(choice) } else { None }));
    choices
}

impl From<RuleId> for FunctionId {
    fn from(rule: RuleId) -> Self {
        Self(rule.index())
    }
}

impl Plan {
    /// For each function, the functions that it calls.
    pub fn callees(&self) -> Edges<FunctionId> {
        self.functions.map(|function| calls(&function.body).iter().map(|call| call.function).collect())
    }
}
