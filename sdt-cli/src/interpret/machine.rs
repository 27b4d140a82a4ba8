//! Runs the program of a parser on the runtime's machine, as the emitted code does on the real stack, and builds the
//! tree.
//!
//! The machine takes the decisions and makes the searches. This file adds calls, nodes and trials. A guard cannot be
//! run, so it gets a trial too: it counts as true where its alternative matches.

use std::collections::HashMap;

use sdt::__private::INVALID;
use sdt::__private::machine::{
    Address, Call, Choice, Depth, Fork, Program, Reader, Search, Step, TokenBits, Trial, Way,
};
use sdt_core::scheme::{RuleId, Symbol, TokenId, TokenSet};
use sdt_core::support::{Id, Table};

use super::{Expected, Interpreter, Node, NodeId, Rejection, Tokens, Tree};
use crate::limits;

/// Where the start rule returns to: the instruction that wants the end of input.
const AFTER_START: Address = 0;

/// A place in the input.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Place {
    position: usize,
    /// The `none` levels whose operators cannot be taken there.
    forbidden: Vec<u32>,
}

/// One call of a function.
#[derive(Clone, Copy, Default)]
struct Activation {
    /// The loosest precedence level that it may take.
    floor: u32,
    /// Where its children start among the orphans.
    base: usize,
    depth: Depth,
    /// Where a rule with `#[expected]` that it is in has started.
    hushed_at: Option<usize>,
    /// How many of the callers are its own.
    callers: usize,
}

/// What is in progress, with the place where it started and the call to go back to.
struct Frame {
    purpose: Purpose,
    start: Place,
    outer: Activation,
}

enum Purpose {
    Call(Call),
    Trial(Trial),
}

/// What the machine sees of a run.
struct Reading<'a> {
    kinds: &'a [TokenId],
    /// The position that stands for all after it.
    last: usize,
    place: Place,
    call: Activation,
    /// The furthest position where a token was wanted, and what could have come there.
    furthest: (usize, TokenBits),
}

impl Reading<'_> {
    fn kind_at(&self, position: usize) -> usize {
        self.kinds.get(position.min(self.last)).map_or(INVALID, |token| token.index())
    }
}

impl Way for Reading<'_> {
    fn kind(&mut self, depth: usize) -> usize {
        self.kind_at(self.place.position + depth)
    }

    fn floor(&self) -> u32 {
        self.call.floor
    }

    fn is_forbidden(&self, level: u32) -> bool {
        self.place.forbidden.contains(&level)
    }

    fn forbid(&mut self, level: u32) {
        if !self.is_forbidden(level) {
            self.place.forbidden.push(level);
        }
    }

    fn expected(&mut self, depth: usize) -> Option<&mut TokenBits> {
        let position = (self.place.position + depth).min(self.last);
        if position > self.furthest.0 {
            self.furthest = (position, TokenBits::default());
        }
        (position == self.furthest.0 && self.call.hushed_at != Some(position)).then_some(&mut self.furthest.1)
    }
}

impl Reader for &Reading<'_> {
    fn kind(&mut self, token: usize) -> usize {
        self.kind_at(token)
    }

    fn guard(&mut self, _: usize, _: usize) -> Option<bool> {
        None
    }

    fn confirm(&mut self, _: usize) -> Option<usize> {
        Some(0)
    }

    fn release(&mut self, _: usize) {}
}

pub struct Run<'a> {
    interpreter: &'a Interpreter<'a>,
    program: Program<'a>,
    tokens: &'a Tokens,
    reading: Reading<'a>,
    frames: Vec<Frame>,
    /// For a search, where the calls in progress go on, with their floors. The first wants the end of input.
    callers: Vec<(Address, u32)>,
    /// How many trials are in progress. They build no nodes.
    trials: usize,
    /// Where calls in trials have ended, by entry, floor and start.
    memo: HashMap<(Address, u32, Place), Option<Place>>,
    search: Search,
    /// The position at which the last search started.
    searched_at: usize,
    /// That of the last one that has given up.
    gave_up_at: Option<usize>,
    /// Where all ways of a search have failed, and what could have come there.
    failure: Option<(usize, TokenBits)>,
    nodes: Table<NodeId, Node>,
    /// The nodes that have no parent yet.
    orphans: Vec<NodeId>,
    /// The number of the first guard that it has met.
    pub guard: Option<usize>,
}

impl<'a> Run<'a> {
    pub fn new(interpreter: &'a Interpreter<'a>, tokens: &'a Tokens) -> Self {
        let (place, furthest) = (Place::default(), (0, TokenBits::default()));
        let call = Activation { callers: 1, ..Activation::default() };
        Self {
            interpreter,
            program: interpreter.program(),
            tokens,
            reading: Reading { kinds: &tokens.kinds, last: tokens.ranges.len() - 1, place, call, furthest },
            frames: Vec::new(),
            callers: vec![(AFTER_START, 0)],
            trials: 0,
            memo: HashMap::new(),
            search: Search::default(),
            searched_at: 0,
            gave_up_at: None,
            failure: None,
            nodes: Table::default(),
            orphans: Vec::new(),
            guard: None,
        }
    }

    /// Parses from an address on, for as long as `steps` are left.
    pub fn parse(&mut self, mut address: Address, steps: &mut usize) -> Result<Tree, Rejection> {
        loop {
            *steps = steps.checked_sub(1).ok_or(Rejection::TooMany("steps of the parser", limits::PARSER_STEPS))?;
            let next = match self.program.follow(&mut address, &mut self.reading) {
                Step::Accept => return Ok(Tree { root: self.nodes.len() - 1, nodes: std::mem::take(&mut self.nodes) }),
                Step::Token(next) => {
                    let position = self.reading.place.position;
                    self.add_node(Symbol::Token(self.tokens.kinds[position]), self.orphans.len())?;
                    self.reading.place = Place { position: position + 1, forbidden: Vec::new() };
                    Some(next)
                }
                Step::Node(rule, next) => {
                    self.add_node(Symbol::Rule(RuleId::new(rule)), self.reading.call.base)?;
                    Some(next)
                }
                Step::Round { next, .. } => Some(next),
                Step::Named { next, .. } => {
                    self.reading.call.hushed_at = Some(self.reading.place.position);
                    Some(next)
                }
                Step::Call(call) => self.enter(call)?,
                Step::Return(follow) => Some(self.leave(follow)),
                Step::Try(trial) => {
                    self.guard = self.guard.or(trial.guard);
                    self.trials += 1;
                    self.push(Purpose::Trial(trial), trial.after, self.reading.call);
                    Some(trial.start)
                }
                Step::Fork(fork) => Some(self.search(fork)),
                Step::Fail(_) => None,
            };
            address = next.or_else(|| self.unwind()).ok_or_else(|| self.rejection())?;
        }
    }

    /// Makes the orphans from `base` on the children of a new node.
    fn add_node(&mut self, symbol: Symbol, base: usize) -> Result<(), Rejection> {
        if self.nodes.len() == limits::TREE_NODES {
            return Err(Rejection::TOO_MANY_NODES);
        }
        if self.trials == 0 {
            let children = self.orphans.split_off(base);
            let range = self.tokens.ranges[self.reading.place.position].clone();
            self.orphans.push(self.nodes.push(Node { symbol, children, range, mark: None }));
        }
        Ok(())
    }

    /// Where a call starts, or if the memo knows it where its caller goes on, unless it fails.
    fn enter(&mut self, call: Call) -> Result<Option<Address>, Rejection> {
        let position = self.reading.place.position;
        let depth = self.reading.call.depth.inside(call.nest, position);
        let callee = Activation { floor: call.floor, base: self.orphans.len(), depth, ..self.reading.call };
        if depth.calls > self.interpreter.nesting_limit {
            return Err(Rejection::TooDeep(position));
        }
        if self.trials > 0
            && let Some(end) = self.memo.get(&(call.entry, call.floor, self.reading.place.clone()))
        {
            let Some(end) = end else { return Ok(None) };
            self.reading.place = end.clone();
            return Ok(Some(call.next));
        }
        self.push(Purpose::Call(call), call.resume, callee);
        Ok(Some(call.entry))
    }

    /// Starts a call or a trial. `resume` is where a search goes on after it.
    fn push(&mut self, purpose: Purpose, resume: Address, inner: Activation) {
        let outer = self.reading.call;
        self.callers.truncate(outer.callers);
        if !self.program.is_return(resume) {
            self.callers.push((resume, outer.floor));
        }
        self.frames.push(Frame { purpose, start: self.reading.place.clone(), outer });
        self.reading.call = Activation { callers: self.callers.len(), ..inner };
    }

    /// Ends the innermost call or trial, which has matched, and gives where to go on.
    fn leave(&mut self, follow: Address) -> Address {
        let Some(Frame { purpose, start, outer }) = self.frames.pop() else { return AFTER_START };
        self.reading.call = outer;
        match purpose {
            Purpose::Call(call) => {
                if self.trials > 0 {
                    self.memo.insert((call.entry, call.floor, start), Some(self.reading.place.clone()));
                }
                call.next
            }
            Purpose::Trial(trial) => {
                let fits = self.program.set_has(follow, self.reading.kind(0));
                if !fits {
                    self.program.expect(trial.expected, 0, &mut self.reading);
                }
                self.reading.place = start;
                self.trials -= 1;
                if fits { trial.then } else { trial.otherwise }
            }
        }
    }

    /// After a mismatch, goes back to the innermost trial if there is one, and gives where to go on.
    fn unwind(&mut self) -> Option<Address> {
        while self.trials > 0 {
            let Frame { purpose, start, outer } = self.frames.pop()?;
            match purpose {
                Purpose::Call(call) => {
                    self.memo.insert((call.entry, call.floor, start), None);
                }
                Purpose::Trial(trial) => {
                    self.reading.place = start;
                    self.reading.call = outer;
                    self.trials -= 1;
                    return Some(trial.otherwise);
                }
            }
        }
        None
    }

    fn search(&mut self, fork: Fork) -> Address {
        let Reading { place: Place { position, forbidden }, call, .. } = &self.reading;
        if *position < self.searched_at {
            // A trial has gone back, which a search never expects.
            self.search.start_over();
        }
        self.searched_at = *position;
        let callers = &mut self.callers[..call.callers].iter().rev().copied();
        let choice = Choice { fork, token: *position, floor: call.floor, forbidden, callers };
        let verdict = self.search.choose(&self.program, choice, &mut &self.reading);
        if verdict.gave_up {
            self.gave_up_at = Some(*position);
        }
        if let Some((at, expected)) = verdict.failure
            && call.hushed_at != Some(at)
        {
            self.failure = Some((at, expected));
        }
        verdict.address
    }

    fn rejection(&self) -> Rejection {
        if let Some(position) = self.gave_up_at {
            return Rejection::TooAmbiguous(position);
        }
        let (at, tried) = &self.reading.furthest;
        let mut expected = TokenSet::from_words(tried.words());
        if let Some((_, searched)) = self.failure.as_ref().filter(|(position, _)| position == at) {
            expected.absorb(&TokenSet::from_words(searched.words()));
        }
        let found = self.tokens.kinds.get(*at).copied();
        Rejection::Unexpected(*at, Expected::new(self.interpreter.scheme, self.interpreter.naming, &expected, found))
    }
}
