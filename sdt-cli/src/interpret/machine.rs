//! Takes the steps of a [`Plan`](sdt_core::plan::Plan) on an explicit stack, as the emitted code does on the real one.
//!
//! A guard cannot be run, so it gets a trial instead: it counts as true where its alternative matches.

use std::collections::HashMap;

use sdt_core::diagnostics::Site;
use sdt_core::plan::{Call, Choice, Decision, FunctionId, Nesting, Origin, Parser, Step};
use sdt_core::scheme::{Precedence, RuleId, Scheme, Symbol, TokenId, TokenSet};
use sdt_core::support::Table;

use super::expected::Expected;
use super::{Node, NodeId, Rejection, Tokens, Tree};
use crate::limits;

pub struct Interpreter<'a> {
    scheme: &'a Scheme,
    parser: &'a Parser,
    nesting: Nesting,
    /// The first guard that a decision has met.
    pub guard: Option<Site>,
}

impl<'a> Interpreter<'a> {
    pub fn new(scheme: &'a Scheme, parser: &'a Parser) -> Self {
        Self { scheme, parser, nesting: parser.nesting(scheme), guard: None }
    }

    pub fn parse(&mut self, start: RuleId, tokens: &Tokens) -> Result<Tree, Rejection> {
        let mut run = Run {
            scheme: self.scheme,
            parser: self.parser,
            interpreter: self,
            tokens,
            position: 0,
            frames: Vec::new(),
            call: Activation { function: start.into(), floor: 0, base: 0, nesting: 0 },
            trials: 0,
            memo: HashMap::new(),
            expected: Expected::default(),
            nodes: Table::default(),
            orphans: Vec::new(),
        };
        run.frames.push(Frame::Steps(&run.parser.plan.functions[start.into()].body));
        run.finish()
    }
}

/// One call of a function.
#[derive(Clone, Copy)]
struct Activation {
    function: FunctionId,
    /// The loosest precedence level that it may take.
    floor: usize,
    /// Where its children start among the orphans.
    base: usize,
    /// How many nesting calls are in progress.
    nesting: usize,
}

enum Frame<'a> {
    Steps(&'a [Step]),
    Loop(&'a [Step]),
    /// The end of a call that started at a position, and the caller to go back to.
    Return(usize, Activation),
    Trial(Trial<'a>),
}

/// An arm on trial, and what comes if it does not fit.
struct Trial<'a> {
    choice: &'a Choice,
    arm: usize,
    later: &'a [usize],
    otherwise: Option<&'a Decision>,
    position: usize,
}

enum Stop {
    /// The input does not match. A trial may catch this.
    Mismatch,
    Final(Rejection),
}

struct Run<'a, 'run> {
    interpreter: &'run mut Interpreter<'a>,
    scheme: &'a Scheme,
    parser: &'a Parser,
    tokens: &'run Tokens,
    position: usize,
    frames: Vec<Frame<'a>>,
    call: Activation,
    /// How many trials are in progress. They build no nodes.
    trials: usize,
    /// Where calls in trials have ended, by function, floor and start.
    memo: HashMap<(FunctionId, usize, usize), Option<usize>>,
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
                (Err(Stop::Mismatch), None) => return Err(self.expected.rejection(self.scheme, &self.tokens.kinds)),
            };
        }
        Err(Rejection::TooMany("steps of the parser", limits::PARSER_STEPS))
    }

    fn resume(&mut self, frame: Frame<'a>) -> Result<(), Stop> {
        match frame {
            Frame::Steps([]) => {}
            Frame::Steps([step, rest @ ..]) => {
                self.frames.extend((!rest.is_empty()).then_some(Frame::Steps(rest)));
                self.step(step)?;
            }
            Frame::Loop(body) => self.frames.extend([Frame::Loop(body), Frame::Steps(body)]),
            Frame::Return(start, caller) => self.leave(start, Some(self.position), caller),
            Frame::Trial(trial) => {
                let (network, steps) = (&self.parser.network, &trial.choice.arms[trial.arm].steps);
                let fork = network.forks[&trial.choice.id];
                let follow =
                    network.guide(if matches!(steps.last(), Some(Step::Exit)) { fork.stop } else { fork.join });
                if !self.peek(0).is_some_and(|token| follow.contains(token)) {
                    self.frames.push(Frame::Trial(trial));
                    return self.mismatch(0, &follow);
                }
                (self.position, self.trials) = (trial.position, self.trials - 1);
                self.take(trial.choice, trial.arm);
            }
        }
        Ok(())
    }

    /// Passes a frame on the way out after a mismatch.
    fn unwind(&mut self, frame: Frame<'a>) -> Result<(), Stop> {
        match frame {
            Frame::Steps(_) | Frame::Loop(_) => {}
            Frame::Return(start, caller) => self.leave(start, None, caller),
            Frame::Trial(Trial { choice, later, otherwise, position, .. }) => {
                (self.position, self.trials) = (position, self.trials - 1);
                return match otherwise {
                    Some(decision) => self.decide(choice, decision),
                    None => self.try_arms(choice, later),
                };
            }
        }
        Err(Stop::Mismatch)
    }

    fn step(&mut self, step: &'a Step) -> Result<(), Stop> {
        match step {
            Step::Token(token, _) if self.peek(0) != Some(*token) => return self.mismatch(0, &TokenSet::of(*token)),
            Step::Token(token, _) => {
                self.add_node(Symbol::Token(*token), self.orphans.len())?;
                self.position += 1;
            }
            Step::Node(rule) => self.add_node(Symbol::Rule(*rule), self.call.base)?,
            Step::Call(call) => self.enter(call)?,
            Step::Choice(choice) => {
                let decided = &self.parser.decisions.choices[&choice.id];
                self.decide(choice, self.case(0, &decided.cases).unwrap_or(&decided.otherwise))?;
            }
            Step::Loop(body) => self.frames.push(Frame::Loop(body)),
            Step::Exit => {
                while self.frames.pop_if(|frame| matches!(frame, Frame::Steps(_))).is_some() {}
                // A trial of an arm that exits is over here, and leaves the loop alone.
                self.frames.pop_if(|frame| matches!(frame, Frame::Loop(_)));
            }
            Step::Block(body) | Step::Try { body, .. } => self.frames.push(Frame::Steps(body)),
            Step::Bar(rule, level) => self.bar(*rule, *level)?,
            _ => {}
        }
        Ok(())
    }

    /// The position after `depth` more tokens.
    fn ahead(&self, depth: usize) -> usize {
        (self.position + depth).min(self.tokens.ranges.len() - 1)
    }

    fn peek(&self, depth: usize) -> Option<TokenId> {
        self.tokens.kinds.get(self.ahead(depth)).copied()
    }

    fn case(&self, depth: usize, cases: &'a [(TokenSet, Decision)]) -> Option<&'a Decision> {
        let token = self.peek(depth)?;
        cases.iter().find(|(tokens, _)| tokens.contains(token)).map(|(_, decision)| decision)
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
            let (children, range) = (self.orphans.split_off(base), self.tokens.ranges[self.position].clone());
            self.orphans.push(self.nodes.push(Node { symbol, children, range }));
        }
        Ok(())
    }

    fn enter(&mut self, call: &Call) -> Result<(), Stop> {
        let (function, floor) = (&self.parser.plan.functions[call.function], call.floor.unwrap_or(self.call.floor));
        let nesting = self.call.nesting + usize::from(self.interpreter.nesting.calls.contains(call.id));
        if nesting > self.interpreter.nesting.limit {
            return Err(Stop::Final(Rejection::TooDeep(self.position)));
        }
        if let Some(end) = self.memo.get(&(call.function, floor, self.position)).filter(|_| self.trials > 0) {
            self.position = end.ok_or(Stop::Mismatch)?;
            return Ok(());
        }
        // A stage goes on with what its caller has matched.
        let base = if function.after.is_some() { self.call.base } else { self.orphans.len() };
        self.frames.extend([Frame::Return(self.position, self.call), Frame::Steps(&function.body)]);
        self.call = Activation { function: call.function, floor, base, nesting };
        Ok(())
    }

    fn leave(&mut self, start: usize, end: Option<usize>, caller: Activation) {
        if self.trials > 0 {
            self.memo.insert((self.call.function, self.call.floor, start), end);
        }
        self.call = caller;
    }

    fn decide(&mut self, choice: &'a Choice, decision: &'a Decision) -> Result<(), Stop> {
        match decision {
            Decision::Arm(arm) => self.take(choice, *arm),
            Decision::Fail => self.mismatch(0, &self.parser.decisions.choices[&choice.id].first)?,
            Decision::Guard { arm, otherwise } => {
                let guard = choice.arms[*arm].guard.as_ref().map(|guard| guard.span.into());
                self.interpreter.guard = self.interpreter.guard.or(guard);
                self.begin(Trial {
                    choice,
                    arm: *arm,
                    later: &[],
                    otherwise: Some(otherwise),
                    position: self.position,
                });
            }
            Decision::Level { level, then, otherwise } => {
                let next = if self.may_take(choice, *level) { then } else { otherwise };
                self.decide(choice, next)?;
            }
            Decision::Peek { depth, cases, otherwise } => match self.case(*depth, cases).or(otherwise.as_deref()) {
                Some(next) => self.decide(choice, next)?,
                None => self.mismatch(*depth, &cases.iter().flat_map(|(tokens, _)| tokens.iter()).collect())?,
            },
            Decision::Tried { depth, tokens, then } => {
                self.expected.tried(self.ahead(*depth), tokens);
                self.decide(choice, then)?;
            }
            Decision::Trial(arms) => self.try_arms(choice, arms)?,
        }
        Ok(())
    }

    fn try_arms(&mut self, choice: &'a Choice, arms: &'a [usize]) -> Result<(), Stop> {
        let [arm, later @ ..] = arms else { return self.mismatch(0, &TokenSet::default()) };
        self.begin(Trial { choice, arm: *arm, later, otherwise: None, position: self.position });
        Ok(())
    }

    fn begin(&mut self, trial: Trial<'a>) {
        let steps = &trial.choice.arms[trial.arm].steps;
        self.frames.extend([Frame::Trial(trial), Frame::Steps(steps)]);
        self.trials += 1;
    }

    /// Goes into an arm. One that can be empty passes over the tokens that the others start with.
    fn take(&mut self, choice: &'a Choice, arm: usize) {
        self.frames.push(Frame::Steps(&choice.arms[arm].steps));
        let decided = &self.parser.decisions.choices[&choice.id];
        if !decided.empty_arms.contains(&arm) {
            return;
        }
        let (own, floor) = (self.table(choice).filter(|&(rule, _)| self.has_floor_of(rule)), self.call.floor);
        let too_loose = own.map(|(_, table)| &table.operators_from(0) - &table.operators_from(floor));
        let passed = &decided.first - &too_loose.unwrap_or_default();
        if self.trials > 0 {
            self.expected.tried(self.position, &passed);
        } else {
            let notes = self.expected.notes(self.position);
            notes.passed.absorb(&passed);
            notes.floors.extend(own.map(|(rule, _)| (rule, floor)));
        }
    }

    /// The precedence table that applies to a choice, with its rule.
    fn table(&self, choice: &Choice) -> Option<(RuleId, &'a Precedence)> {
        let Origin::Tails(rule) = choice.origin else { return None };
        self.scheme.rules[rule].precedence.as_ref().map(|table| (rule, table))
    }

    /// Whether the floor is a level of this rule's table, which in a stage it need not be.
    fn has_floor_of(&self, rule: RuleId) -> bool {
        self.parser.plan.functions[self.call.function].rule == rule
    }

    fn may_take(&mut self, choice: &Choice, level: usize) -> bool {
        self.table(choice).is_none_or(|(rule, _)| {
            let is_barred = self.trials == 0 && self.expected.notes(self.position).bars.contains(&(rule, level));
            !is_barred && (!self.has_floor_of(rule) || self.call.floor <= level)
        })
    }

    /// Bars the operators of a level, unless the last operand could itself have taken them.
    fn bar(&mut self, rule: RuleId, level: usize) -> Result<(), Stop> {
        if self.trials == 0 {
            let notes = self.expected.notes(self.position);
            if notes.floors.range((rule, 0)..=(rule, level)).next().is_none() {
                notes.bars.insert((rule, level));
            }
            return Ok(());
        }
        let table = self.scheme.rules[rule].precedence.as_ref();
        let chains = table.zip(self.peek(0)).is_some_and(|(table, token)| table.levels[level].1.contains(token));
        if chains { self.mismatch(0, &TokenSet::default()) } else { Ok(()) }
    }
}
