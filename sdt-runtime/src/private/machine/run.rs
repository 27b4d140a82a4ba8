//! Follows all ways of one search, token by token.
//!
//! Each arm has a frame of its own, which is alive while the arm is. Its threads return through the parser's real
//! calls. Where two of them meet there, they have the same future, so only that of the earlier arm goes on.

use core::ops::Range;

use super::super::source::Kind;
use super::chart::{Frame, FrameId, Thread};
use super::levels::{LevelSets, Levels, NO_LEVELS};
use super::program::{Address, Call, Program, Step, TokenBits, Trial, Way};
use super::search::{Choice, Reader, Search};

/// A loop goes on as a shared call once in each stretch of this many tokens. So runs of it that started at different
/// tokens become one, and a later search finds how it ends.
const STRETCH: usize = 16;

/// The reach of an arm that has matched the whole input.
const THROUGH: usize = usize::MAX;

/// How a search ends. An arm is given by its index in the fork.
pub enum Outcome {
    /// No other arm can be right, or get further. That is a precedent if it follows from the tokens and the callers
    /// alone, and not from a guard or from how far an earlier search has got.
    Settled { arm: u32, is_precedent: bool },
    /// No arm gets through. This is the first of those that get furthest.
    Failed { arm: u32, at: usize },
    /// The work is spent. This is the first arm that is still open.
    AtTheLimit { arm: u32, is_alone: bool },
}

pub struct Run<'r, 'c, R> {
    search: &'r mut Search,
    program: &'r Program<'r>,
    choice: &'r mut Choice<'c>,
    reader: &'r mut R,
    /// The token at which to note what could have come, and the notes.
    failure: Option<&'r mut (usize, TokenBits)>,
    /// The frames of the arms. Those before them are from earlier searches.
    arms: Range<FrameId>,
    /// The kind of the token that is being matched.
    kind: Kind,
    /// The last token that a decision at that one has looked ahead to.
    peeked: usize,
    /// The same for all tokens, or the last that what it has taken from earlier searches depends on.
    last_needed: usize,
}

/// A thread, as its program sees it.
struct Following<'a, R> {
    floor: u32,
    forbidden: Levels,
    levels: &'a mut LevelSets,
    position: usize,
    kind: Kind,
    reader: &'a mut R,
    peeked: &'a mut usize,
    failure: Option<&'a mut (usize, TokenBits)>,
}

impl<R: Reader> Way for Following<'_, R> {
    #[inline(always)]
    fn kind(&mut self, depth: usize) -> Kind {
        if depth == 0 {
            return self.kind;
        }
        *self.peeked = (self.position + depth).max(*self.peeked);
        self.reader.kind(self.position + depth)
    }

    #[inline(always)]
    fn floor(&self) -> u32 {
        self.floor
    }

    #[inline(always)]
    fn is_forbidden(&self, level: u32) -> bool {
        self.levels.contains(self.forbidden, level)
    }

    fn forbid(&mut self, level: u32) {
        self.forbidden = self.levels.with(self.forbidden, level);
    }

    #[inline(always)]
    fn expected(&mut self, depth: usize) -> Option<&mut TokenBits> {
        match &mut self.failure {
            Some((at, tokens)) if *at == self.position + depth => Some(tokens),
            _ => None,
        }
    }
}

impl<'r, 'c, R: Reader> Run<'r, 'c, R> {
    pub fn new(
        search: &'r mut Search,
        program: &'r Program<'r>,
        choice: &'r mut Choice<'c>,
        reader: &'r mut R,
        failure: Option<&'r mut (usize, TokenBits)>,
    ) -> Self {
        let chart = &mut search.chart;
        chart.go_back(choice.token);
        let forbidden = choice.forbidden.iter().fold(NO_LEVELS, |set, &level| chart.levels.with(set, level));
        let first = chart.frames.len() as FrameId;
        for arm in 0..program.arm_count(choice.fork) {
            let (frame, address) = (chart.add_arm(), program.arm(choice.fork, arm).first);
            chart.put(choice.token, Thread { frame, depth: 0, address, floor: choice.floor, forbidden });
        }
        let (arms, last_needed) = (first..chart.frames.len() as FrameId, choice.token);
        Self { search, program, choice, reader, failure, arms, kind: 0, peeked: 0, last_needed }
    }

    /// Runs to the end. Also gives the last token that the outcome depends on.
    pub fn finish(mut self) -> (Outcome, usize) {
        let mut position = self.choice.token;
        loop {
            let is_within_the_limit = self.match_token(position);
            self.note_peeks(position);
            let outcome = if is_within_the_limit { self.outcome() } else { Some(self.first_open()) };
            match (outcome, self.search.chart.next_position()) {
                (Some(outcome), _) => return (outcome, self.last_needed.max(position)),
                (None, Some(next)) => position = next,
                // An arm that is alive has a thread, or waits for a call that has one.
                (None, None) => return (self.first_open(), self.last_needed.max(position)),
            }
        }
    }

    #[inline]
    fn note_peeks(&mut self, position: usize) {
        let (index, peeked) = (position - self.search.first_known, &mut self.search.chart.peeked);
        if peeked.len() <= index {
            peeked.resize(index + 1, 0);
        }
        peeked[index] = peeked[index].max(self.peeked);
        self.last_needed = self.last_needed.max(core::mem::take(&mut self.peeked));
    }

    fn arm_frames(&self) -> &[Frame] {
        &self.search.chart.frames[self.arms.start as usize..self.arms.end as usize]
    }

    /// The outcome, if it is known once all threads have matched the current token or failed.
    fn outcome(&mut self) -> Option<Outcome> {
        let (mut open, mut furthest) = (None, None);
        for (arm, frame) in (0..).zip(self.arm_frames()) {
            if frame.alive > 0 {
                if open.is_some() {
                    return None;
                }
                open = Some(arm);
            } else if furthest.is_none_or(|(_, reach)| frame.reach > reach) {
                furthest = Some((arm, frame.reach));
            }
        }
        let passed = self.search.chart.position + 1;
        let assured = self.search.assured.max(passed);
        let (outcome, reach) = match (open, furthest?) {
            // On bad input the error must be that of the furthest arm, which may be one that is known to fail later.
            (Some(_), (_, reach)) if reach >= assured => return None,
            (Some(arm), (_, reach)) => {
                (Outcome::Settled { arm, is_precedent: !self.search.chart.has_guards && reach < passed }, assured)
            }
            (None, (arm, THROUGH)) => (Outcome::Settled { arm, is_precedent: false }, assured),
            (None, (arm, at)) => (Outcome::Failed { arm, at }, at),
        };
        self.search.assured = reach;
        Some(outcome)
    }

    fn first_open(&self) -> Outcome {
        let mut open = (0..).zip(self.arm_frames()).filter(|(_, frame)| frame.alive > 0 || frame.reach == THROUGH);
        Outcome::AtTheLimit { arm: open.next().map_or(0, |(arm, _)| arm), is_alone: open.next().is_none() }
    }

    /// Runs the threads at a token, and tells whether the work allowed for that was enough.
    fn match_token(&mut self, position: usize) -> bool {
        let allowed = self.search.allowance(self.program, self.choice.token, position);
        self.search.chart.go_to(position);
        self.search.chart.work += self.arms.len();
        self.search.visited.clear();
        self.search.last_known = self.search.last_known.max(position);
        self.kind = self.reader.kind(position);
        while let Some(thread) = self.search.chart.take() {
            let mut running = Some(thread);
            while let Some(thread) = running {
                if self.search.chart.work >= allowed {
                    return false;
                }
                self.search.chart.work += 1;
                running = self.step(thread);
            }
        }
        true
    }

    /// Moves a thread on by one step, and gives the thread to run next if that is already known.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn step(&mut self, mut thread: Thread) -> Option<Thread> {
        let step = self.follow(&mut thread);
        let position = self.search.chart.position;
        match step {
            Step::Fail(depth) => self.search.chart.lose(thread.frame, position + depth),
            Step::Node(_, next) => return Some(Thread { address: next, ..thread }),
            // No way gets past this token, so all that is left of the rule is whether it can be empty.
            Step::Named { end: Some(end), .. } => return Some(Thread { address: end, ..thread }),
            Step::Named { end: None, .. } => self.search.chart.lose(thread.frame, position),
            Step::Round { next, resume } => return self.round(thread, next, resume),
            _ if self.has_been_here(thread) => self.search.chart.lose(thread.frame, position),
            Step::Accept => self.search.chart.lose(thread.frame, THROUGH),
            Step::Token(next) => {
                self.search.chart.put(position + 1, Thread { address: next, forbidden: NO_LEVELS, ..thread })
            }
            // Many rules are lists of keywords or operators. Sharing their calls would cost more than it saves.
            Step::Call(call) if self.failure.is_none() && self.program.is_just(call.entry, self.kind) => {
                self.search.chart.put(position + 1, Thread { address: call.resume, forbidden: NO_LEVELS, ..thread })
            }
            Step::Call(call) => {
                let forbidden = if call.sees_forbidden { thread.forbidden } else { NO_LEVELS };
                let callee = Thread { address: call.entry, floor: call.floor, forbidden, ..thread };
                if call.is_lazy
                    && let Some(depth) = self.real_call_like(call, thread)
                {
                    return Some(Thread { depth, ..callee });
                }
                return self.call(callee, Thread { address: call.resume, ..thread });
            }
            Step::Return(follow) => return self.leave(thread, follow),
            Step::Try(trial) => return Some(self.ask(thread, trial)),
            Step::Fork(fork) => {
                for arm in 1..self.program.arm_count(fork) {
                    self.search.chart.spawn(position, Thread { address: self.program.arm(fork, arm).inner, ..thread });
                }
                return Some(Thread { address: self.program.arm(fork, 0).inner, ..thread });
            }
        }
        None
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn follow(&mut self, thread: &mut Thread) -> Step {
        let mut way = Following {
            floor: thread.floor,
            forbidden: thread.forbidden,
            position: self.search.chart.position,
            levels: &mut self.search.chart.levels,
            kind: self.kind,
            reader: self.reader,
            peeked: &mut self.peeked,
            failure: self.failure.as_deref_mut(),
        };
        let step = self.program.follow(&mut thread.address, &mut way);
        thread.forbidden = way.forbidden;
        step
    }

    /// Whether another thread has come to the same place at this token.
    #[inline]
    fn has_been_here(&mut self, Thread { frame: id, depth, address, forbidden, .. }: Thread) -> bool {
        let frame = &self.search.chart.frames[id as usize];
        // The only thread of a call has nobody to meet.
        if !frame.is_arm && frame.alive == 1 {
            return false;
        }
        // Frames are numbered upwards, and the real calls downwards.
        !self.search.visited.insert([address, if frame.is_arm { FrameId::MAX - depth } else { id }, forbidden])
    }

    /// The depth of a real call that has the same floor as this one, and goes on in the same way. An arm can run the
    /// callee in its place, and so meet an arm that has never left it. Only a choice that prefers to stop needs that.
    fn real_call_like(&mut self, call: Call, caller: Thread) -> Option<u32> {
        let prefers_to_stop = self.program.is_return(self.program.arm(self.choice.fork, 0).first);
        if !prefers_to_stop || !self.search.chart.frames[caller.frame as usize].is_arm {
            return None;
        }
        let mut depth = caller.depth;
        if !self.program.is_return(call.resume) {
            depth = depth.checked_sub(1)?;
            if self.real_caller(depth as usize)? != (call.resume, caller.floor) {
                return None;
            }
        }
        let floor = if depth == 0 { self.choice.floor } else { self.real_caller(depth as usize - 1)?.1 };
        (floor == call.floor).then_some(depth)
    }

    /// Lets `waiter` wait for the call that `callee` would start, and gives that thread if no other has started it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn call(&mut self, callee: Thread, waiter: Thread) -> Option<Thread> {
        let (frame, is_new) = self.search.chart.call(callee.address, callee.floor, callee.forbidden);
        if frame < self.arms.start {
            let old = &self.search.chart.frames[frame as usize];
            let last = if old.alive == 0 { old.reach } else { self.search.last_known };
            self.last_needed = self.last_needed.max(last + self.program.peek);
        }
        self.search.chart.wait(frame, waiter, self.program.is_return(waiter.address));
        is_new.then_some(Thread { frame, depth: 0, ..callee })
    }

    #[inline]
    fn round(&mut self, thread: Thread, next: Address, resume: Address) -> Option<Thread> {
        let (chart, origin) = (&self.search.chart, self.search.first_known);
        let (frame, again) = (&chart.frames[thread.frame as usize], Thread { address: next, ..thread });
        // The threads of arms must stay where they can meet.
        if frame.is_arm || (chart.position - origin) / STRETCH == (frame.start - origin) / STRETCH {
            return Some(again);
        }
        self.call(again, Thread { address: resume, ..thread })
    }

    /// Returns from a shared call, or from one of the parser's own.
    #[inline]
    fn leave(&mut self, thread: Thread, follow: Address) -> Option<Thread> {
        let position = self.search.chart.position;
        let is_failing = self.failure.as_ref().is_some_and(|(at, _)| *at == position);
        if self.program.set_has(follow, self.kind) || is_failing {
            if !self.search.chart.frames[thread.frame as usize].is_arm {
                if let Some(caller) = self.search.chart.hand_back(thread.frame, thread.forbidden) {
                    return Some(caller);
                }
                self.search.chart.end(thread.frame, thread.forbidden);
            } else if let Some((address, floor)) = self.real_caller(thread.depth as usize) {
                return Some(Thread { depth: thread.depth + 1, address, floor, ..thread });
            }
        }
        self.search.chart.lose(thread.frame, position);
        None
    }

    fn real_caller(&mut self, depth: usize) -> Option<(Address, u32)> {
        let callers = &mut self.search.callers;
        if depth == callers.needed_at.len() {
            callers.needed_at.push(self.search.chart.position);
        }
        callers.get(depth, self.choice)
    }

    /// Follows a guard. One that cannot be asked yet counts as both true and false.
    fn ask(&mut self, thread: Thread, Trial { guard, then, otherwise, .. }: Trial) -> Thread {
        let position = self.search.chart.position;
        let holds = guard.and_then(|guard| self.reader.guard(guard, position));
        self.search.chart.has_guards |= holds.is_some();
        if holds.is_none() {
            self.search.chart.spawn(position, Thread { address: otherwise, ..thread });
        }
        Thread { address: if holds == Some(false) { otherwise } else { then }, ..thread }
    }
}
