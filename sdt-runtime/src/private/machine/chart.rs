//! What searches know about the input ahead: the calls that start there, where each can end, and who waits for it.
//!
//! How a call can end depends only on its entry, its floor and its first token, and not on its caller. So all ways
//! share it, and so do later searches, which keeps nesting from multiplying their cost. A call that was not over when
//! its search stopped goes on in the next.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::index::Index;
use super::levels::{LevelSets, Levels};
use super::program::Address;

/// The index of a frame.
pub type FrameId = u32;

/// Ends a list.
const NIL: u32 = u32::MAX;

/// A frame that has ended this often is skipped, if it only hands its ends on.
const FEW_ENDS: u32 = 4;

/// One way, at some token. They are ordered by their frames, which for the arms of a search is the order of the arms.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Thread {
    pub frame: FrameId,
    /// In an arm's own frame, how many of the parser's real calls it has returned from.
    pub depth: u32,
    pub address: Address,
    pub floor: u32,
    pub forbidden: Levels,
}

/// A call, or one arm of a search with all that it does in the parser's real calls.
pub struct Frame {
    /// Its first token.
    pub start: usize,
    /// The furthest token at which one of its ways has ended or failed, those in its callees too.
    pub reach: usize,
    /// How many threads it has, and how often it waits for a call. At zero it is over.
    pub alive: u32,
    pub is_arm: bool,
    /// The heads of its lists.
    waiters: u32,
    ends: u32,
    end_count: u32,
    /// The frame that gets its ends, once it is skipped. It then no longer knows them all, and is not shared again.
    heir: FrameId,
}

struct Waiter {
    /// The thread that goes on when the callee ends.
    thread: Thread,
    /// Whether that only returns.
    is_tail: bool,
    next: u32,
}

struct End {
    position: usize,
    forbidden: Levels,
    next: u32,
}

#[derive(Default)]
pub struct Chart {
    /// The token that is being matched.
    pub position: usize,
    pub frames: Vec<Frame>,
    pub levels: LevelSets,
    /// The steps that have been taken.
    pub work: usize,
    /// Whether any of it rests on what a guard has said.
    pub has_guards: bool,
    /// For each token from the first that it knows on, the last that a decision there has looked ahead to.
    pub peeked: Vec<usize>,
    /// Where the current search has started, and the frame of its first arm.
    origin: (usize, FrameId),
    waiters: Vec<Waiter>,
    ends: Vec<End>,
    /// The frame of each call.
    calls: Index,
    /// The threads at this token, in calls and in arms.
    in_calls: Vec<Thread>,
    in_arms: BinaryHeap<Reverse<Thread>>,
    /// The threads at the next token, and those beyond it.
    next: Vec<Thread>,
    later: BinaryHeap<Reverse<(usize, Thread)>>,
    /// The frames that have lost a thread or a callee, each with how far that got.
    losses: Vec<(FrameId, usize)>,
}

impl Chart {
    /// Forgets everything, and gives back the memory of a large chart.
    #[inline]
    pub fn clear(&mut self) {
        const KEPT: usize = 1 << 12;
        // Each search leaves the frames of its arms. A precedent leaves nothing.
        if self.frames.is_empty() {
            return;
        }
        if self.frames.len() + self.waiters.len() + self.ends.len() + self.peeked.len() > KEPT {
            *self = Self::default();
        }
        self.has_guards = false;
        self.peeked.clear();
        self.frames.clear();
        self.levels.clear();
        self.waiters.clear();
        self.ends.clear();
        self.calls.clear();
        self.in_calls.clear();
        self.in_arms.clear();
        self.next.clear();
        self.later.clear();
    }

    /// Whether its numbers are about to run out.
    #[inline]
    pub fn is_full(&self) -> bool {
        self.frames.len().max(self.waiters.len()).max(self.ends.len()) > NIL as usize / 2
    }

    /// Goes back to an earlier token for a new search. The threads that are left wait where they are.
    #[inline]
    pub fn go_back(&mut self, position: usize) {
        for thread in self.next.drain(..) {
            self.later.push(Reverse((self.position + 1, thread)));
        }
        (self.position, self.origin, self.work) = (position, (position, self.frames.len() as FrameId), 0);
    }

    /// Whether a frame can still matter: it is no arm of an earlier search, and no call that the parser has passed.
    #[inline]
    fn is_wanted(&self, id: FrameId) -> bool {
        let (frame, (start, first_arm)) = (&self.frames[id as usize], self.origin);
        if frame.is_arm { id >= first_arm } else { frame.start >= start }
    }

    /// The next token at which any thread waits.
    #[inline]
    pub fn next_position(&self) -> Option<usize> {
        if self.next.is_empty() {
            self.later.peek().map(|Reverse((position, _))| *position)
        } else {
            Some(self.position + 1)
        }
    }

    /// Goes to a token, and wakes the threads that wait there.
    #[inline]
    pub fn go_to(&mut self, position: usize) {
        self.position = position;
        while let Some(thread) = self.next.pop() {
            self.put(position, thread);
        }
        while let Some(&Reverse((at, thread))) = self.later.peek()
            && at <= position
        {
            self.later.pop();
            self.work += 1;
            if self.is_wanted(thread.frame) {
                self.put(position, thread);
            }
        }
    }

    /// A thread at this token. Calls go first and then each arm in order, so that where two arms meet the earlier is.
    #[inline]
    pub fn take(&mut self) -> Option<Thread> {
        self.in_calls.pop().or_else(|| Some(self.in_arms.pop()?.0))
    }

    /// Lets a thread that its frame already counts wait at a token.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn put(&mut self, position: usize, thread: Thread) {
        if position > self.position + 1 {
            self.later.push(Reverse((position, thread)));
        } else if position > self.position {
            self.next.push(thread);
        } else if self.frames[thread.frame as usize].is_arm {
            self.in_arms.push(Reverse(thread));
        } else {
            self.in_calls.push(thread);
        }
    }

    /// Adds a thread.
    #[inline]
    pub fn spawn(&mut self, position: usize, thread: Thread) {
        self.frames[thread.frame as usize].alive += 1;
        self.put(position, thread);
    }

    /// Adds the frame of an arm of the fork.
    #[inline]
    pub fn add_arm(&mut self) -> FrameId {
        self.add(Frame { is_arm: true, ..self.new_call() })
    }

    /// A frame that starts here, and counts one thread.
    #[inline]
    fn new_call(&self) -> Frame {
        let (start, reach) = (self.position, self.position);
        Frame { start, reach, alive: 1, is_arm: false, waiters: NIL, ends: NIL, end_count: 0, heir: NIL }
    }

    #[inline]
    fn add(&mut self, frame: Frame) -> FrameId {
        self.frames.push(frame);
        self.frames.len() as FrameId - 1
    }

    /// The frame of a call that starts here, and whether it is new. The caller must then run its first thread.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn call(&mut self, entry: Address, floor: u32, forbidden: Levels) -> (FrameId, bool) {
        let fresh = self.frames.len() as FrameId;
        let known = self.calls.entry([entry, floor, forbidden, self.position as u32], fresh);
        if self.frames.get(*known as usize).is_some_and(|frame| frame.heir == NIL && frame.start == self.position) {
            return (*known, false);
        }
        *known = fresh;
        (self.add(self.new_call()), true)
    }

    /// Lets a thread go on at each end of a call. It is used up by that.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn wait(&mut self, callee: FrameId, thread: Thread, is_tail: bool) {
        let Frame { mut ends, waiters, alive, reach, .. } = self.frames[callee as usize];
        while ends != NIL {
            let End { position, forbidden, next } = self.ends[ends as usize];
            self.spawn(position, Thread { forbidden, ..thread });
            self.work += 1;
            ends = next;
        }
        if alive == 0 {
            self.lose(thread.frame, reach);
        } else {
            self.frames[callee as usize].waiters = self.waiters.len() as u32;
            self.waiters.push(Waiter { thread, is_tail, next: waiters });
        }
    }

    /// Ends a call in one step, if this is its only end and its last thread, and just one other call waits for it.
    /// Gives the thread of that one. Most calls end so.
    #[inline(always)]
    pub fn hand_back(&mut self, callee: FrameId, forbidden: Levels) -> Option<Thread> {
        let Frame { alive: 1, end_count: 0, waiters, reach, .. } = self.frames[callee as usize] else { return None };
        let &Waiter { thread, next: NIL, .. } = self.waiters.get(waiters as usize)? else { return None };
        let (caller, reach) = (&mut self.frames[thread.frame as usize], reach.max(self.position));
        if caller.is_arm || caller.start < self.origin.0 {
            return None;
        }
        caller.reach = caller.reach.max(reach);
        let frame = &mut self.frames[callee as usize];
        (frame.alive, frame.reach, frame.ends, frame.end_count) = (0, reach, self.ends.len() as u32, 1);
        self.ends.push(End { position: self.position, forbidden, next: NIL });
        Some(Thread { forbidden, ..thread })
    }

    /// Notes that a call can end here, and lets its callers go on.
    #[inline]
    pub fn end(&mut self, callee: FrameId, forbidden: Levels) {
        let (id, position) = (self.last_heir(callee), self.position);
        let frame = &mut self.frames[id as usize];
        let mut known = frame.ends;
        while let Some(end) = self.ends.get(known as usize)
            && end.position == position
        {
            if end.forbidden == forbidden {
                return;
            }
            known = end.next;
        }
        self.ends.push(End { position, forbidden, next: frame.ends });
        (frame.ends, frame.end_count) = (self.ends.len() as u32 - 1, frame.end_count + 1);
        let mut waiters = frame.waiters;
        while let Some(&Waiter { thread, next, .. }) = self.waiters.get(waiters as usize) {
            self.work += 1;
            if self.is_wanted(thread.frame) {
                self.spawn(position, Thread { forbidden, ..thread });
            }
            waiters = next;
        }
    }

    /// The frame that gets the ends of a call. In a right-recursive list that can end after each item, each end would
    /// otherwise pass through all calls before it (Leo 1991).
    #[inline]
    fn last_heir(&mut self, callee: FrameId) -> FrameId {
        let mut last = callee;
        while let Some(heir) = self.heir(last) {
            self.frames[last as usize].heir = heir;
            self.work += 1;
            last = heir;
        }
        let mut skipped = callee;
        while skipped != last {
            skipped = core::mem::replace(&mut self.frames[skipped as usize].heir, last);
        }
        last
    }

    #[inline]
    fn heir(&self, callee: FrameId) -> Option<FrameId> {
        let frame = &self.frames[callee as usize];
        if frame.end_count < FEW_ENDS {
            return None;
        }
        if frame.heir != NIL {
            return Some(frame.heir);
        }
        let only = self.waiters.get(frame.waiters as usize)?;
        let hands_on = only.next == NIL && only.is_tail && !self.frames[only.thread.frame as usize].is_arm;
        hands_on.then_some(only.thread.frame)
    }

    /// Takes a thread from a frame, which has got to the token `reach`. A call that is over with it no longer keeps its
    /// callers alive.
    #[inline]
    pub fn lose(&mut self, mut id: FrameId, mut reach: usize) {
        loop {
            let frame = &mut self.frames[id as usize];
            (frame.reach, frame.alive) = (frame.reach.max(reach), frame.alive - 1);
            let mut waiters = if frame.alive == 0 { frame.waiters } else { NIL };
            while let Some(waiter) = self.waiters.get(waiters as usize) {
                self.losses.push((waiter.thread.frame, frame.reach));
                waiters = waiter.next;
            }
            let Some(loss) = self.losses.pop() else { return };
            (id, reach) = loss;
        }
    }
}
