//! Takes the steps of a [`Plan`](sdt_core::plan::Plan) on an explicit stack, as the emitted code does on the real one.
//!
//! A guard cannot be run, so it gets a trial instead: it counts as true where its alternative matches.

use std::collections::HashMap;

use sdt_core::diagnostics::Site;
use sdt_core::finish::{Nest, Nesting};
use sdt_core::plan::{
    Call, Choice, ChoiceId, Control, Decided, Decision, FunctionId, Input, Parser, Selector, Stage, Step, Trace,
};
use sdt_core::scheme::{RuleId, Scheme, Symbol, TokenId, TokenSet};
use sdt_core::shape::UnchainedId;
use sdt_core::support::{BitSet, Table};

use super::expected::Expected;
use super::{Node, NodeId, Rejection, Tokens, Tree};
use crate::limits;

pub struct Interpreter<'a> {
    parser: &'a Parser,
    nesting: Nesting,
    /// The first guard that a decision has met.
    pub guard: Option<Site>,
}

impl<'a> Interpreter<'a> {
    pub fn new(scheme: &'a Scheme, parser: &'a Parser) -> Self {
        Self { parser, nesting: Nesting::new(parser, scheme), guard: None }
    }

    pub fn parse(&mut self, start: RuleId, tokens: &Tokens) -> Result<Tree, Rejection> {
        let body = &self.parser.plan.functions[start.into()].body;
        let run = Run {
            parser: self.parser,
            interpreter: self,
            tokens,
            place: Place::default(),
            frames: vec![Frame::Steps(body)],
            call: Activation { function: start.into(), floor: 0, base: 0, nesting: 0, counted_at: None, stages: &[] },
            is_first_round: false,
            trials: 0,
            memo: HashMap::new(),
            expected: Expected::default(),
            nodes: Table::default(),
            orphans: Vec::new(),
        };
        run.finish()
    }
}

/// A place in the input.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Place {
    position: usize,
    /// The `none` levels whose operators cannot be taken there.
    forbidden: BitSet<UnchainedId>,
}

/// One call of a function.
#[derive(Clone, Copy)]
struct Activation<'a> {
    function: FunctionId,
    /// The loosest precedence level that it may take.
    floor: usize,
    /// Where its children start among the orphans.
    base: usize,
    /// How many nesting calls are in progress.
    nesting: usize,
    /// Where the innermost of them that counts once for each token started.
    counted_at: Option<usize>,
    stages: &'a [Stage],
}

enum Frame<'a> {
    Steps(&'a [Step]),
    Loop(&'a [Step]),
    /// The end of the stages of a call.
    Stages,
    /// The end of a call that started at a place, and the caller to go back to.
    Return(Place, Activation<'a>),
    Trial(Trial<'a>),
}

/// A decision in progress.
#[derive(Clone, Copy)]
struct Deciding<'a> {
    choice: &'a Choice,
    id: ChoiceId,
    decided: &'a Decided,
}

/// An arm on trial.
struct Trial<'a> {
    deciding: Deciding<'a>,
    arm: usize,
    follow: TokenSet,
    start: Place,
    /// What is asked if the arm does not fit.
    next: Question<'a>,
}

enum Question<'a> {
    /// These guards, and then the cases.
    Guards(&'a [(usize, TokenSet)]),
    /// The trials of these arms.
    Trials(&'a [usize]),
}

enum Stop {
    /// The input does not match. A trial may catch this.
    Mismatch,
    Final(Rejection),
}

struct Run<'a, 'run> {
    interpreter: &'run mut Interpreter<'a>,
    parser: &'a Parser,
    tokens: &'run Tokens,
    place: Place,
    frames: Vec<Frame<'a>>,
    call: Activation<'a>,
    /// Whether the loop that has last begun a round has only just been entered.
    is_first_round: bool,
    /// How many trials are in progress. They build no nodes.
    trials: usize,
    /// Where calls in trials have ended, by function, floor and start.
    memo: HashMap<(FunctionId, usize, Place), Option<Place>>,
    expected: Expected,
    nodes: Table<NodeId, Node>,
    /// The nodes that have no parent yet.
    orphans: Vec<NodeId>,
}

impl<'a> Run<'a, '_> {
    fn finish(mut self) -> Result<Tree, Rejection> {
        let mut outcome = Ok(());
        for _ in 0..limits::PARSER_STEPS {
            outcome = match (outcome, self.frames.pop()) {
                (Err(Stop::Final(rejection)), _) => return Err(rejection),
                (Ok(()), Some(frame)) => self.resume(frame),
                (Err(Stop::Mismatch), Some(frame)) => self.unwind(frame),
                (Ok(()), None) if self.peek(0) != Some(TokenId::END) => self.mismatch(0, &TokenSet::of(TokenId::END)),
                (Ok(()), None) => return Ok(Tree { root: self.nodes.len() - 1, nodes: self.nodes }),
                (Err(Stop::Mismatch), None) => return Err(self.expected.rejection(&self.tokens.kinds)),
            };
        }
        Err(Rejection::TooMany("steps of the parser", limits::PARSER_STEPS))
    }

    fn resume(&mut self, frame: Frame<'a>) -> Result<(), Stop> {
        match frame {
            Frame::Steps(steps) => return self.steps(steps),
            Frame::Stages => {}
            Frame::Loop(body) => {
                self.is_first_round = false;
                self.frames.extend([Frame::Loop(body), Frame::Steps(body)]);
            }
            Frame::Return(start, caller) => self.leave(start, Some(self.place.clone()), caller),
            Frame::Trial(trial) if self.peek(0).is_some_and(|token| trial.follow.contains(token)) => {
                (self.place, self.trials) = (trial.start, self.trials - 1);
                self.frames.push(Frame::Steps(&trial.deciding.choice.arms[trial.arm].steps));
            }
            Frame::Trial(trial) => {
                self.expected.tried(self.ahead(0), &trial.follow);
                return self.unwind(Frame::Trial(trial));
            }
        }
        Ok(())
    }

    /// Passes a frame on the way out after a mismatch.
    fn unwind(&mut self, frame: Frame<'a>) -> Result<(), Stop> {
        match frame {
            Frame::Steps(_) | Frame::Loop(_) | Frame::Stages => {}
            Frame::Return(start, caller) => self.leave(start, None, caller),
            Frame::Trial(Trial { deciding, start, next, .. }) => {
                (self.place, self.trials) = (start, self.trials - 1);
                return self.ask(deciding, next);
            }
        }
        Err(Stop::Mismatch)
    }

    /// Takes steps up to the first that parses.
    fn steps(&mut self, steps: &'a [Step]) -> Result<(), Stop> {
        for (at, step) in steps.iter().enumerate() {
            if step.parses() && at + 1 < steps.len() {
                self.frames.push(Frame::Steps(&steps[at + 1..]));
            }
            match step {
                Step::Input(step) => return self.input(step),
                Step::Control(step) => return self.control(step),
                Step::Trace(Trace::Node(rule)) => self.add_node(Symbol::Rule(*rule), self.call.base)?,
                Step::Trace(_) | Step::Attribute(_) | Step::Log(_) => {}
            }
        }
        Ok(())
    }

    fn input(&mut self, step: &'a Input) -> Result<(), Stop> {
        match step {
            Input::Match(token) if self.peek(0) != Some(*token) => return self.mismatch(0, &TokenSet::of(*token)),
            Input::Match(token) => {
                self.add_node(Symbol::Token(*token), self.orphans.len())?;
                self.place = Place { position: self.place.position + 1, forbidden: BitSet::default() };
            }
            Input::Call(call) => self.enter(call)?,
            Input::PassOver(passed) => {
                self.expected.tried(self.ahead(0), &passed.at(self.call.floor, &self.place.forbidden))
            }
            Input::ForbidChaining(level) => self.place.forbidden.insert(*level),
            // Only the walk and the compiled trials have these.
            Input::Advance | Input::PassOverOnTrial(_) | Input::Recall(_) | Input::RecallRound(_) => {}
        }
        Ok(())
    }

    fn control(&mut self, step: &'a Control) -> Result<(), Stop> {
        match step {
            Control::Choice(choice) => return self.choice(choice),
            Control::Loop(body) => {
                self.is_first_round = true;
                self.frames.extend([Frame::Loop(body), Frame::Steps(body)]);
            }
            Control::Exit => {
                self.drop_steps();
                // A trial of an arm that exits is over here, and leaves the loop alone.
                self.frames.pop_if(|frame| matches!(frame, Frame::Loop(_)));
            }
            Control::Block(body) => self.frames.push(Frame::Steps(body)),
            Control::Try(catching) => self.frames.push(Frame::Steps(&catching.body)),
            Control::Stages(stages) => {
                self.call.stages = stages;
                self.frames.extend([Frame::Stages, Frame::Steps(&stages[0].steps)]);
            }
            Control::Goto(stage) => {
                self.drop_steps();
                self.frames.push(Frame::Steps(&self.call.stages[*stage].steps));
            }
            // It only stands where its function ends anyway.
            Control::Return(_) => {}
        }
        Ok(())
    }

    fn drop_steps(&mut self) {
        while self.frames.pop_if(|frame| matches!(frame, Frame::Steps(_))).is_some() {}
    }

    /// The position after `depth` more tokens.
    fn ahead(&self, depth: usize) -> usize {
        (self.place.position + depth).min(self.tokens.ranges.len() - 1)
    }

    fn peek(&self, depth: usize) -> Option<TokenId> {
        self.tokens.kinds.get(self.ahead(depth)).copied()
    }

    fn mismatch(&mut self, depth: usize, tried: &TokenSet) -> Result<(), Stop> {
        self.expected.tried(self.ahead(depth), tried);
        Err(Stop::Mismatch)
    }

    /// Makes the orphans from `base` on the children of a new node.
    fn add_node(&mut self, symbol: Symbol, base: usize) -> Result<(), Stop> {
        if self.nodes.len() == limits::TREE_NODES {
            return Err(Stop::Final(Rejection::TooMany("nodes in the parse tree", limits::TREE_NODES)));
        }
        if self.trials == 0 {
            let (children, range) = (self.orphans.split_off(base), self.tokens.ranges[self.place.position].clone());
            self.orphans.push(self.nodes.push(Node { symbol, children, range }));
        }
        Ok(())
    }

    fn enter(&mut self, call: &Call) -> Result<(), Stop> {
        let (position, floor) = (self.place.position, call.floor.unwrap_or(self.call.floor));
        let mut callee = Activation { function: call.function, floor, base: self.orphans.len(), ..self.call };
        match self.interpreter.nesting.calls.get(&call.id) {
            Some(Nest::Always) => callee.nesting += 1,
            Some(Nest::OncePerToken) => {
                callee.nesting += usize::from(callee.counted_at.replace(position) != Some(position))
            }
            None => {}
        }
        if callee.nesting > self.interpreter.nesting.limit {
            return Err(Stop::Final(Rejection::TooDeep(position)));
        }
        if self.trials > 0
            && let Some(end) = self.memo.get(&(call.function, floor, self.place.clone()))
        {
            self.place = end.clone().ok_or(Stop::Mismatch)?;
            return Ok(());
        }
        let body = &self.parser.plan.functions[call.function].body;
        self.frames.extend([Frame::Return(self.place.clone(), self.call), Frame::Steps(body)]);
        self.call = callee;
        Ok(())
    }

    fn leave(&mut self, start: Place, end: Option<Place>, caller: Activation<'a>) {
        if self.trials > 0 {
            self.memo.insert((self.call.function, self.call.floor, start), end);
        }
        self.call = caller;
    }

    fn choice(&mut self, choice: &'a Choice) -> Result<(), Stop> {
        let id = match choice.selector {
            Selector::Rounds { first, .. } if self.is_first_round => first.id,
            Selector::Rounds { later: point, .. } | Selector::Tokens(point) => point.id,
            Selector::Log => return Ok(()),
        };
        let decided = &self.parser.decisions.choices[&id];
        let deciding = Deciding { choice, id, decided };
        match self.peek(0).and_then(|token| decided.level(token)) {
            Some(level) if !level.allows(self.call.floor, &self.place.forbidden) => {
                self.decide(deciding, &decided.otherwise)
            }
            _ => self.ask(deciding, Question::Guards(&decided.guards)),
        }
    }

    fn ask(&mut self, deciding: Deciding<'a>, question: Question<'a>) -> Result<(), Stop> {
        let (Deciding { choice, id, decided }, parser) = (deciding, self.parser);
        let (arm, steps, follow, next) = match question {
            Question::Guards(guards) => {
                let fits = |(_, tokens): &(usize, TokenSet)| self.peek(0).is_some_and(|token| tokens.contains(token));
                let Some(at) = guards.iter().position(fits) else {
                    return self.decide(deciding, self.case(0, &decided.cases).unwrap_or(&decided.otherwise));
                };
                let (arm, guarded) = (guards[at].0, &choice.arms[guards[at].0]);
                self.interpreter.guard = self.interpreter.guard.or(guarded.guard.as_ref().map(|it| it.span.into()));
                (arm, &guarded.steps, parser.network.after_arm(id, &guarded.steps), Question::Guards(&guards[at + 1..]))
            }
            Question::Trials([]) => return self.mismatch(0, &TokenSet::default()),
            Question::Trials([arm, later @ ..]) => {
                let trial = &parser.trials[&(id, *arm)];
                (*arm, &trial.steps, trial.follow.clone(), Question::Trials(later))
            }
        };
        let trial = Trial { deciding, arm, follow, start: self.place.clone(), next };
        self.frames.extend([Frame::Trial(trial), Frame::Steps(steps)]);
        self.trials += 1;
        Ok(())
    }

    fn case(&self, depth: usize, cases: &'a [(TokenSet, Decision)]) -> Option<&'a Decision> {
        let token = self.peek(depth)?;
        cases.iter().find(|(tokens, _)| tokens.contains(token)).map(|(_, decision)| decision)
    }

    fn decide(&mut self, deciding: Deciding<'a>, decision: &'a Decision) -> Result<(), Stop> {
        match decision {
            Decision::Arm(arm) => {
                self.frames.push(Frame::Steps(&deciding.choice.arms[*arm].steps));
                Ok(())
            }
            Decision::Fail => self.mismatch(0, &deciding.decided.first.at(self.call.floor, &self.place.forbidden)),
            Decision::FailAhead { depth, tokens } => self.mismatch(*depth, tokens),
            Decision::Peek { depth, cases, otherwise } => {
                self.decide(deciding, self.case(*depth, cases).unwrap_or(otherwise))
            }
            Decision::Tried { depth, tokens, then } => {
                self.expected.tried(self.ahead(*depth), tokens);
                self.decide(deciding, then)
            }
            Decision::Trial(arms) => self.ask(deciding, Question::Trials(arms)),
        }
    }
}
