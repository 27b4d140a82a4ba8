//! The steps of a recursive-descent translator, in six kinds.
//!
//! A pass that has no use for a kind [strips](super::strip) it, so no step asks which pass it is in.

use proc_macro2::Span;

use super::Passed;
use crate::diagnostics::Site;
use crate::schedule::Export;
use crate::schedule::visits::{Frozen, Local};
use crate::scheme::code::{Statement, Var};
use crate::scheme::{Count, Guard, OccurrenceId, RuleId, SequenceId, TokenId, TokenSet};
use crate::shape::UnchainedId;
use crate::support::{Id, Table, id};

id! {
    /// A function of a plan. Those of the rules come first, with the rules' own indices.
    FunctionId
}
id! {
    /// A point where the coming tokens decide between arms.
    ChoiceId
}
id! {
    /// A place where one function calls another.
    CallId
}
id! {
    /// A place where an `error` alternative catches.
    CatchId
}

impl From<RuleId> for FunctionId {
    fn from(rule: RuleId) -> Self {
        Self(rule.index())
    }
}

/// Functions whose bodies are trees of steps, so that rustc can check their scopes and moves.
#[derive(Clone, Default)]
pub struct Plan {
    /// One for each rule, and then the others.
    pub functions: Table<FunctionId, Function>,
}

/// One function of a translator.
#[derive(Clone)]
pub struct Function {
    /// What it is for.
    pub role: Role,
    /// The variables that receive the arguments of a [`Call`].
    pub parameters: Vec<Var>,
    /// The attributes that it gives back.
    pub results: Vec<Var>,
    /// Every path through it ends in [`Control::Return`]. It is empty if nothing calls the function.
    pub body: Vec<Step>,
}

impl Function {
    /// The variables that have a value when it starts.
    pub(crate) fn given(&self) -> Vec<Var> {
        let kept = if let Role::Rest(_, kept) = &self.role { &kept[..] } else { &[] };
        [&self.parameters[..], kept].concat()
    }
}

/// What a function is for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Role {
    /// It parses a rule.
    Rule(RuleId),
    /// It is one of several visits to a node of a rule.
    Visit(RuleId),
    /// It is one alternative in such a visit, as a closure in which the visit before has left these variables.
    Rest(RuleId, Vec<Var>),
    /// It runs the action of a token. Its first parameter is where the token starts.
    Token(TokenId),
    /// It is one alternative of a rule, kept apart so that its actions are written once although several places run
    /// them. Its first parameter is where the head starts.
    Alternative(RuleId),
    /// It tries one arm of a choice in a rule, and tells whether that matches and one of these tokens follows.
    Trial(RuleId, TokenSet),
}

/// One thing to do.
#[derive(Clone)]
#[expect(missing_docs, reason = "each kind documents itself")]
pub enum Step {
    Input(Input),
    Control(Control),
    Attribute(Attribute),
    Log(Log),
    Trace(Trace),
    Visit(Visit),
}

/// A step that reads the input, or keeps track of what could come in it.
#[derive(Clone)]
pub enum Input {
    /// Consumes a token, or fails.
    Match(TokenId),
    /// In a walk, consumes the next token of the log, which the first pass has matched.
    Advance,
    /// Parses a rule.
    Call(Call),
    /// Records that tokens could have come here, so that an error at the coming one expects them too.
    PassOver(Passed),
    /// The same in a trial, whose position may yet move back.
    PassOverOnTrial(Passed),
    /// Keeps what the function expects at the coming token from an error, since it has [named](super::naming) that.
    Hush,
    /// Ends that, if it has matched no token.
    Unhush,
    /// If the coming token is one of these, it stays so, whatever the actions do to its condition.
    KeepKind(TokenSet),
    /// Keeps the operators of a `none` level from being taken at the coming token.
    ForbidChaining(UnchainedId),
    /// In a trial, ends the function as it ended when it was last at this point, with this number, and this token.
    Recall(usize),
    /// The same for a point in a loop, which only looks now and then.
    RecallRound(usize),
}

/// A step that holds other steps, or leaves them.
#[derive(Clone)]
pub enum Control {
    /// Takes one arm.
    Choice(Choice),
    /// Repeats its steps until one exits.
    Loop(Vec<Step>),
    /// Leaves the innermost loop.
    Exit,
    /// Keeps the `let`s of a group to itself.
    Block(Vec<Step>),
    /// Runs some steps, and under recovery others if those meet a syntax error.
    Try(Try),
    /// Runs the stage that the function was called for, then those that it goes to, until one comes to its end.
    Stages(Vec<Stage>),
    /// Goes to the stage with this index.
    Goto(usize),
    /// Leaves the function with these results.
    Return(Vec<Var>),
}

/// A step that gives values to variables.
#[derive(Clone)]
pub enum Attribute {
    /// Brings a variable into scope.
    Declare(Var),
    /// Runs a statement of an action, other than a copy.
    Statement(Statement),
    /// Runs an equation whose right side is just an attribute, whether or not anything reads it.
    /// The span is that of its target.
    Equate(Var, Span, Source),
    /// Makes a copy that nobody wrote, unless nothing reads it.
    Copy(Var, Source),
    /// Sets where an occurrence starts or what was skipped before that, unless nothing reads it.
    SetStart(Var),
    /// Sets a `.text`, `.span` or `.gap`, for its occurrence up to the last token, unless nothing reads it.
    SetSpan(Var),
    /// Empties a collector.
    Collector(Var, Count),
    /// Adds a value to a collector.
    Export(Export, Transfer),
    /// Adds all values of one collector to another.
    Gather(Export, Transfer),
    /// Gives a variable the value in a collector that is known to hold one, and empties that.
    Unwrap(Var, Var),
    /// Takes over the token that another lexer has just supplied, for its action.
    TakeToken,
    /// Calls the action of a token, or an alternative that is kept apart.
    Run(Call),
}

/// A step that writes to the log of the first of two passes, whose format `plan/log.rs` states.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Log {
    /// A token comes.
    BeginToken,
    /// It has been consumed.
    EndToken,
    /// This arm is taken.
    Arm(usize),
    /// An arm is taken that is only known later.
    Open,
    /// That was this arm. A further one stands for a left-recursive level around all before it.
    Done(usize),
    /// The same for a node that a visit may skip, and which ends here.
    Node(usize),
    /// No further one comes.
    Close,
    /// The place to rewind to.
    Mark,
    /// All since the mark gives way to one token, the text of an `error` alternative.
    Rewind,
}

/// A step that reports the parse tree of the grammar as written.
#[derive(Clone)]
pub enum Trace {
    /// The function of a rule starts.
    Open(RuleId),
    /// It has these inherited attributes.
    Inherited(Vec<Var>),
    /// A token comes.
    BeginToken,
    /// It has been consumed.
    EndToken(TokenId),
    /// All that the function has matched so far is a node of this rule.
    Node(RuleId),
    /// The last node or token has these synthesized attributes.
    Synthesized(Vec<Var>),
    /// The node that is visited ahead, or the last token, has these attributes. It is shown in its turn.
    Keep(Vec<Var>),
    /// It had this one then.
    Recall(Var),
    /// The calls that a syntax error has cut short are over.
    Unwind,
    /// The function ends.
    Close,
}

/// A step that only a walk has in which something runs ahead.
#[derive(Clone)]
pub enum Visit {
    /// Goes into the node of the head, whose rule is indexed in the log.
    Enter,
    /// Goes to its end.
    Leave,
    /// Goes past the coming node.
    Skip,
    /// Notes the current place in the log, unless nothing goes back to it.
    Mark(Var),
    /// Goes to a place that has been noted.
    GoBack(Var),
    /// Stands first in an arm, which has a variable of its own for this attribute.
    Local(Var),
    /// Makes an empty queue.
    Queue(Var),
    /// Adds a value to a queue.
    Enqueue(Var, Source),
    /// Gives a variable the first value of a queue.
    Dequeue(Var, Var),
    /// Makes rustc refuse a change of these variables.
    Freeze(Vec<Frozen>),
    /// Allows it again, after the statement that ends here.
    Thaw(Span),
    /// Gives the variable of a `let` a second name, which no other can hide.
    Alias(Local),
    /// Gives it its own name again.
    Unhide(Local),
    /// Leaves a [`Role::Rest`] for the next visit to the head, with the values that it needs.
    Suspend {
        /// That function.
        rest: FunctionId,
        /// The attributes among the values.
        kept: Vec<Source>,
        /// Where rustc should point if a `let` cannot be kept.
        span: Span,
    },
    /// Calls the one that the visit before has left.
    Resume(Call),
}

/// A variable whose value is handed on.
#[derive(Clone, Copy)]
pub struct Source {
    /// The variable.
    pub var: Var,
    /// Where rustc should point if that is illegal.
    pub span: Span,
    /// Where the user wrote it, unless the copy is implied.
    pub written: Option<Site>,
    /// Whether it may move.
    pub transfer: Transfer,
}

/// Whether a variable can be read again after its value is handed on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Transfer {
    /// It cannot.
    Move,
    /// It can, so it is cloned or reborrowed.
    Keep,
}

/// A call of a function.
#[derive(Clone)]
pub struct Call {
    /// What side tables know it by.
    pub id: CallId,
    /// The callee.
    pub function: FunctionId,
    /// One for each of its parameters.
    pub arguments: Vec<Source>,
    /// The variables that get its results.
    pub results: Vec<Var>,
    /// The loosest precedence level that it may take; none passes on the caller's.
    pub floor: Option<usize>,
    /// The operators that may follow it without a conflict, since their level decides who takes them.
    pub(crate) decided_by_level: TokenSet,
    /// The stage that it starts in, if it has stages. Only a trial starts in another than the first.
    pub stage: usize,
}

/// A choice between arms.
#[derive(Clone)]
pub struct Choice {
    /// What picks the arm.
    pub selector: Selector,
    /// In written order.
    pub arms: Vec<Arm>,
    /// What recovery does with a token that fits nowhere.
    pub recovery: Option<RecoveryArm>,
}

/// What picks the arm of a choice.
#[derive(Clone, Copy)]
pub enum Selector {
    /// The coming tokens.
    Tokens(Point),
    /// The coming tokens, but differently in the first round of the loop that starts with the choice: of `X+`, the
    /// first match must come and a later one may.
    #[expect(missing_docs, reason = "the fields are those rounds")]
    Rounds { first: Point, later: Point },
    /// The next entry of the log.
    Log,
    /// The entry of the node that has been [entered](Visit::Enter).
    Node,
}

/// A point where the coming tokens decide between the first arms of a choice.
#[derive(Clone, Copy)]
pub struct Point {
    /// What side tables know it by.
    pub id: ChoiceId,
    /// Where it comes from.
    pub origin: Origin,
    /// How many arms it decides between.
    pub options: usize,
    /// In a cycle, the stage of the rule whose `error` alternative would catch if no arm fits. An arm that can complete
    /// that rule without a token is taken then, since a rule that is complete catches nothing.
    pub(crate) catcher: Option<usize>,
}

/// Where a decision comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// The alternatives of a rule or group, or what is left of them after a shared prefix.
    Alternatives,
    /// A suffix. The last option leaves the element.
    Suffix,
    /// The left-recursive alternatives that start with this rule.
    Tails(RuleId),
}

/// One way on from a choice.
#[derive(Clone)]
pub struct Arm {
    /// What it is in the grammar as written.
    pub way: Way,
    /// Where that stands.
    pub site: Site,
    /// The condition under which it is taken.
    pub guard: Option<Guard>,
    /// What it does.
    pub steps: Vec<Step>,
}

/// What an arm is in the grammar as written. This is the same in every plan of a scheme.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Way {
    /// An alternative of a rule or group; the first of them, if several share the arm.
    Alternative(SequenceId),
    /// On to a match of a group with a suffix.
    Repeat(OccurrenceId),
    /// Out of such a group.
    Leave(OccurrenceId),
    /// Out of the left recursion of a rule.
    Stop(RuleId),
}

/// How a repetition enters a rule with an `error` alternative on a token that fits nowhere.
#[derive(Clone, Copy)]
pub struct RecoveryArm {
    /// The decision that would leave the repetition on that token.
    pub point: Point,
    /// The arm that is taken instead.
    pub arm: usize,
    /// Whether the token must be dropped for the repetition to advance.
    pub drops: bool,
}

/// Steps under an `error` alternative.
#[derive(Clone)]
pub struct Try {
    /// What side tables know it by.
    pub id: CatchId,
    /// The rule that has the `error` alternative.
    pub rule: RuleId,
    /// What may fail.
    pub body: Vec<Step>,
    /// What runs then, once tokens have been dropped.
    pub catch: Vec<Step>,
}

/// One stage of an indirectly left-recursive rule.
#[derive(Clone)]
pub struct Stage {
    /// The rule of the cycle that the text so far is; none in the first stage.
    pub matched: Option<RuleId>,
    /// What it does.
    pub steps: Vec<Step>,
}

macro_rules! kinds {
    ($($kind:ident),*) => {$(
        impl From<$kind> for Step {
            fn from(step: $kind) -> Self {
                Self::$kind(step)
            }
        }
    )*};
}
kinds!(Input, Control, Attribute, Log, Trace, Visit);

impl From<Choice> for Step {
    fn from(choice: Choice) -> Self {
        Control::Choice(choice).into()
    }
}
