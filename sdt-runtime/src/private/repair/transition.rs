//! Follows all ways of a state past one token.
//!
//! Ways that call the same function share that call, as in a search. Those calls that the token is matched in then
//! become states.

use alloc::vec::Vec;

use super::super::machine::{Address, Call, Index, LevelSets, Levels, NO_LEVELS, Nest, Program, Step, TokenBits, Way};
use super::super::source::Kind;
use super::states::{DEAD, Place, State, States, THROUGH};

/// Ends a list.
const NIL: u32 = u32::MAX;

/// What a way returns to.
#[derive(Clone, Copy)]
enum Below {
    /// The callers of a call that has started before this token.
    Old(State),
    /// Those who wait for the frame with this index.
    New(u32),
}

#[derive(Clone, Copy)]
struct Thread {
    address: Address,
    floor: u32,
    forbidden: Levels,
    below: Below,
    /// While it waits for a call, whether that is sure to count towards `max_depth`.
    nests: bool,
}

/// A call that starts at this token.
#[derive(Clone, Copy)]
struct Frame {
    /// The heads of its lists.
    waiters: u32,
    ends: u32,
    /// Its waiters as a state, once that is needed.
    state: Option<State>,
}

/// The token, and what the ways have found out about it.
pub struct Token<'a> {
    pub kind: Kind,
    /// Tells whether a guard holds there, if that can be known.
    pub guard: &'a mut dyn FnMut(usize) -> Option<bool>,
    /// What could have come, if that is of interest. No way may then get past the token.
    pub expected: Option<&'a mut TokenBits>,
}

/// A thread, as its program sees it.
struct Following<'a, 'b> {
    thread: Thread,
    levels: &'a mut LevelSets,
    token: &'a mut Token<'b>,
}

impl Way for Following<'_, '_> {
    #[inline(always)]
    fn kind(&mut self, _: usize) -> Kind {
        self.token.kind
    }

    #[inline(always)]
    fn floor(&self) -> u32 {
        self.thread.floor
    }

    #[inline(always)]
    fn is_forbidden(&self, level: u32) -> bool {
        self.levels.contains(self.thread.forbidden, level)
    }

    #[inline]
    fn forbid(&mut self, level: u32) {
        self.thread.forbidden = self.levels.with(self.thread.forbidden, level);
    }

    #[inline(always)]
    fn expected(&mut self, _: usize) -> Option<&mut TokenBits> {
        self.token.expected.as_deref_mut()
    }
}

/// The room that transitions work in.
#[derive(Default)]
pub struct Transitions {
    /// The steps that have been taken.
    pub work: usize,
    pending: Vec<Thread>,
    visited: Index,
    levels: LevelSets,
    /// The frames, in the order of their keys.
    calls: Index,
    frames: Vec<Frame>,
    /// Lists of the threads that go on when a frame ends, and of the levels that it has ended with.
    waiters: Vec<(Thread, u32)>,
    ends: Vec<(Levels, u32)>,
    /// The threads that have matched the token.
    matched: Vec<Thread>,
    is_through: bool,
    places: Vec<Place>,
    unfinished: Vec<u32>,
}

impl Transitions {
    /// The state after a token.
    #[inline]
    pub fn after(&mut self, state: State, token: &mut Token<'_>, program: &Program<'_>, states: &mut States) -> State {
        self.clear();
        self.resume(state, NO_LEVELS, states);
        while let Some(thread) = self.pending.pop() {
            let below = match thread.below {
                Below::Old(state) => state << 1,
                Below::New(frame) => frame << 1 | 1,
            };
            let mut running =
                self.visited.insert([thread.address, thread.floor, thread.forbidden, below]).then_some(thread);
            while let Some(thread) = running {
                self.work += 1;
                running = self.step(thread, token, program, states);
            }
        }
        if self.is_through {
            return THROUGH;
        }
        for index in 0..self.matched.len() {
            self.finish(self.matched[index].below, program, states);
        }
        while let Some(thread) = self.matched.pop() {
            self.add_place(thread, program, states);
        }
        states.of(&mut self.places)
    }

    #[inline]
    fn clear(&mut self) {
        self.visited.clear();
        self.levels.clear();
        self.calls.clear();
        self.frames.clear();
        self.waiters.clear();
        self.ends.clear();
        self.matched.clear();
        self.is_through = false;
    }

    /// Starts a thread at each place of a state.
    #[inline]
    fn resume(&mut self, mut state: State, forbidden: Levels, states: &States) {
        while let Some((Place { address, floor, below, .. }, others)) = states.split(state) {
            self.pending.push(Thread { address, floor, forbidden, below: Below::Old(below), nests: false });
            (state, self.work) = (others, self.work + 1);
        }
    }

    /// Moves a thread on by one step, and gives the thread to run next if that is already known.
    #[inline]
    fn step(
        &mut self,
        thread: Thread,
        token: &mut Token<'_>,
        program: &Program<'_>,
        states: &States,
    ) -> Option<Thread> {
        let (mut way, mut address) = (Following { thread, levels: &mut self.levels, token }, thread.address);
        let (step, thread) = (program.follow(&mut address, &mut way), way.thread);
        let at = |address| Thread { address, ..thread };
        match step {
            Step::Token(next) => self.matched.push(at(next)),
            Step::Accept => self.is_through = true,
            Step::Fail(_) => {}
            Step::Node(_, next) | Step::Round { next, .. } => return Some(at(next)),
            Step::Named { end, .. } => return end.map(at),
            Step::Call(call) => return self.call(call, thread),
            Step::Return(follow) if token.expected.is_none() && !program.set_has(follow, token.kind) => {}
            Step::Return(_) => self.leave(thread, states),
            Step::Try(trial) => match trial.guard.and_then(&mut token.guard) {
                Some(holds) => return Some(at(if holds { trial.then } else { trial.otherwise })),
                None => self.pending.extend([at(trial.otherwise), at(trial.then)]),
            },
            Step::Fork(fork) => {
                self.pending.extend((0..program.arm_count(fork)).map(|arm| at(program.arm(fork, arm).inner)));
            }
        }
        None
    }

    /// Lets a thread wait for a call, and gives the callee's thread if no other has started it.
    #[inline]
    fn call(&mut self, call: Call, caller: Thread) -> Option<Thread> {
        let forbidden = if call.sees_forbidden { caller.forbidden } else { NO_LEVELS };
        let id = self.calls.number([call.entry, call.floor, forbidden, 0], 0);
        let is_new = id as usize == self.frames.len();
        if is_new {
            self.frames.push(Frame { waiters: NIL, ends: NIL, state: None });
        }
        let frame = &mut self.frames[id as usize];
        let waiter = Thread { address: call.resume, nests: matches!(call.nest, Nest::Always), ..caller };
        self.waiters.push((waiter, frame.waiters));
        frame.waiters = self.waiters.len() as u32 - 1;
        let mut ends = frame.ends;
        while let Some(&(forbidden, next)) = self.ends.get(ends as usize) {
            self.pending.push(Thread { forbidden, nests: false, ..waiter });
            ends = next;
        }
        is_new.then_some(Thread {
            address: call.entry,
            floor: call.floor,
            forbidden,
            below: Below::New(id),
            nests: false,
        })
    }

    #[inline]
    fn leave(&mut self, Thread { forbidden, below, .. }: Thread, states: &States) {
        match below {
            Below::Old(state) => self.resume(state, forbidden, states),
            Below::New(id) => {
                let frame = &mut self.frames[id as usize];
                self.ends.push((forbidden, frame.ends));
                frame.ends = self.ends.len() as u32 - 1;
                let mut waiters = frame.waiters;
                while let Some(&(waiter, next)) = self.waiters.get(waiters as usize) {
                    self.pending.push(Thread { forbidden, nests: false, ..waiter });
                    (waiters, self.work) = (next, self.work + 1);
                }
            }
        }
    }

    /// The state of what a way returns to, if that has been made.
    #[inline]
    fn state(&self, below: Below) -> Result<State, u32> {
        match below {
            Below::Old(state) => Ok(state),
            Below::New(id) => self.frames[id as usize].state.ok_or(id),
        }
    }

    /// Makes it, after those of the calls around. No call waits for itself, since no program is left-recursive.
    #[inline]
    fn finish(&mut self, below: Below, program: &Program<'_>, states: &mut States) {
        self.unfinished.extend(self.state(below).err());
        while let Some(&id) = self.unfinished.last() {
            let (frame, before) = (self.frames[id as usize], self.unfinished.len());
            let mut waiters = if frame.state.is_none() { frame.waiters } else { NIL };
            while let Some(&(waiter, next)) = self.waiters.get(waiters as usize) {
                self.unfinished.extend(self.state(waiter.below).err());
                waiters = next;
            }
            if self.unfinished.len() == before {
                self.unfinished.pop();
                let state = frame.state.unwrap_or_else(|| self.waiting(frame, program, states));
                self.frames[id as usize].state = Some(state);
            }
        }
    }

    /// The state of those who wait for a frame.
    #[inline]
    fn waiting(&mut self, frame: Frame, program: &Program<'_>, states: &mut States) -> State {
        let mut waiters = frame.waiters;
        while let Some(&(waiter, next)) = self.waiters.get(waiters as usize) {
            self.add_place(waiter, program, states);
            waiters = next;
        }
        states.of(&mut self.places)
    }

    /// Adds the place of a thread. One that only returns stands for those of its callers, which keeps a right-recursive
    /// list from growing a stack.
    #[inline]
    fn add_place(
        &mut self,
        Thread { address, floor, below, nests, .. }: Thread,
        program: &Program<'_>,
        states: &States,
    ) {
        let mut below = self.state(below).unwrap_or(DEAD);
        if !program.is_return(address) {
            return self.places.push(Place { address, floor, nests, below });
        }
        while let Some((place, others)) = states.split(below) {
            self.places.push(place);
            (below, self.work) = (others, self.work + 1);
        }
    }
}
