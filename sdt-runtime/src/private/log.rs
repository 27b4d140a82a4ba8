//! The tree that the first of two passes leaves for the second: the arm of each choice, and where each token lies.
//!
//! This is only its encoding. What the numbers mean is stated in `plan/log.rs` of `sdt-plan`.

use alloc::vec::Vec;

use super::foreign::Supply;
use super::nodes::Record;
use super::source::{Source, Tokens};
use super::unclosed::Cut;

/// An arm, in the low bits, and above them where the next lower level of a left-recursive node is, counting from one.
pub(super) type LongArm = u64;
pub(super) const ARM_BITS: u32 = 20;
pub(super) const UNKNOWN: LongArm = LongArm::MAX;
pub(super) const LONG: u8 = u8::MAX;

/// A parse tree in flat arrays.
#[derive(Default)]
pub struct Log {
    /// One entry for each choice, in the order that a walk meets them.
    /// Most are one byte; the others are `LONG` and then an entry.
    pub(super) choices: Vec<u8>,
    /// The lower levels of left-recursive nodes, which were parsed first but are walked last.
    levels: Vec<LongArm>,
    /// The choices whose arm is not known yet.
    pub(super) open: Vec<usize>,
    /// For each token, how far its position is from the last one's, and its end from its position, seven bits a byte.
    pub(super) tokens: Vec<u8>,
    pub(super) last_position: usize,
    /// The nodes that a visit can skip.
    pub(super) nodes: Vec<Record>,
}

/// The state of a log when a rule starts.
#[derive(Clone, Copy)]
pub struct Mark {
    choices: usize,
    open: usize,
    tokens: usize,
    last_position: usize,
    position: usize,
}

/// A call of one of the log's functions, as a program has it.
#[derive(Clone, Copy)]
pub enum Entry {
    Arm(u32),
    Open,
    Done(u32),
    Node(u32),
    Close,
}

impl Entry {
    #[inline(always)]
    pub(super) fn new(step: u32, arm: u32) -> Self {
        match step {
            0 => Self::Arm(arm),
            1 => Self::Open,
            2 => Self::Done(arm),
            3 => Self::Node(arm),
            _ => Self::Close,
        }
    }
}

impl Log {
    /// Makes such a call, after a token that has this end.
    #[inline]
    pub(super) fn write(&mut self, entry: Entry, last_end: usize) {
        match entry {
            Entry::Arm(arm) => self.arm(arm),
            Entry::Open => self.open(),
            Entry::Done(arm) => self.done(arm),
            Entry::Node(arm) => self.node(arm, last_end),
            Entry::Close => self.close(),
        }
    }

    /// Logs a choice.
    #[inline]
    pub fn arm(&mut self, arm: u32) {
        if arm < LONG.into() { self.choices.push(arm as u8) } else { self.long(arm.into()) }
    }

    #[inline]
    fn long(&mut self, entry: LongArm) {
        self.choices.push(LONG);
        self.choices.extend_from_slice(&entry.to_le_bytes());
    }

    /// Keeps the place of a choice.
    #[inline]
    pub fn open(&mut self) {
        self.open.push(self.choices.len() + 1);
        self.long(UNKNOWN);
    }

    /// Fills in the innermost open choice. What it held becomes the first child of this arm.
    #[inline]
    pub fn done(&mut self, arm: u32) {
        let Some(bytes) = self.open.last().and_then(|&index| self.choices[index..].first_chunk_mut()) else { return };
        let mut entry = LongArm::from(arm);
        if LongArm::from_le_bytes(*bytes) != UNKNOWN {
            self.levels.push(LongArm::from_le_bytes(*bytes));
            entry |= (self.levels.len() as LongArm) << ARM_BITS;
        }
        *bytes = entry.to_le_bytes();
    }

    /// Ends the innermost open choice.
    #[inline]
    pub fn close(&mut self) {
        self.open.pop();
    }

    /// Logs a token.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn token(&mut self, position: usize, end: usize) {
        let (step, length) = (position - self.last_position, end.wrapping_sub(position));
        self.last_position = position;
        if step | length < 0x80 {
            self.tokens.extend_from_slice(&[step as u8, length as u8]);
        } else {
            self.number(step);
            self.number(length);
        }
    }

    #[inline(never)]
    fn number(&mut self, mut number: usize) {
        while number >= 0x80 {
            self.tokens.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.tokens.push(number as u8);
    }

    /// The place to rewind to, for a rule that starts at `position`.
    #[inline]
    #[must_use]
    pub fn mark(&self, position: usize) -> Mark {
        Mark {
            choices: self.choices.len(),
            open: self.open.len(),
            tokens: self.tokens.len(),
            last_position: self.last_position,
            position,
        }
    }

    /// Replaces all since the mark with one token that ends at `end`.
    pub fn rewind(&mut self, mark: Mark, end: usize) {
        self.choices.truncate(mark.choices);
        self.open.truncate(mark.open);
        self.tokens.truncate(mark.tokens);
        self.last_position = mark.last_position;
        self.token(mark.position, end);
    }
}

/// A logged tree that is being walked.
pub struct Replay<S> {
    pub(super) source: S,
    pub(super) log: Log,
    pub(super) place: Place,
}

/// A place in a logged tree.
#[derive(Clone, Copy, Default)]
pub struct Place {
    pub(super) next_choice: usize,
    /// Where the first child of the last arm is among the levels or nodes, counting from one; zero if it is not there.
    pub(super) next_level: usize,
    pub(super) next_byte: usize,
    /// The position and end of the coming token.
    pub(super) coming: (usize, usize),
    pub(super) last_end: usize,
}

impl<'input, S: Tokens<'input>> Replay<S> {
    pub(super) fn new(source: S, mut log: Log) -> Self {
        // After the last token comes the end of input.
        log.token(source.position().max(log.last_position), source.last_end());
        let mut replay = Self { source, log, place: Place::default() };
        replay.advance();
        replay
    }

    /// For a walk that never starts, goes to where the first pass ended.
    pub fn skip_to_end(&mut self) {
        self.place.last_end = self.source.last_end();
    }

    /// The arm of the next choice.
    #[inline]
    pub fn arm(&mut self) -> u32 {
        if self.place.next_level == 0 && self.log.choices[self.place.next_choice] != LONG {
            self.place.next_choice += 1;
            return self.log.choices[self.place.next_choice - 1].into();
        }
        self.long_arm()
    }

    fn long_arm(&mut self) -> u32 {
        let entry = match self.place.next_level.checked_sub(1) {
            Some(level) => self.log.levels[level],
            None => self.long_entry(),
        };
        self.place.next_level = (entry >> ARM_BITS) as usize;
        entry as u32 % (1 << ARM_BITS)
    }

    /// Consumes the next choice, which is known to be a long one.
    #[inline]
    pub(super) fn long_entry(&mut self) -> LongArm {
        let bytes = self.log.choices[self.place.next_choice + 1..].first_chunk();
        self.place.next_choice += 1 + size_of::<LongArm>();
        bytes.map_or(UNKNOWN, |&bytes| LongArm::from_le_bytes(bytes))
    }

    /// Consumes the coming token.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn advance(&mut self) {
        self.place.last_end = self.place.coming.1;
        let (step, length) = match self.log.tokens[self.place.next_byte..] {
            [step, length, ..] if step | length < 0x80 => {
                self.place.next_byte += 2;
                (step.into(), length.into())
            }
            _ => (self.number(), self.number()),
        };
        self.place.coming = (self.place.coming.0 + step, (self.place.coming.0 + step).wrapping_add(length));
    }

    #[inline(never)]
    fn number(&mut self) -> usize {
        let (mut number, mut shift) = (0, 0);
        loop {
            let byte = self.log.tokens[self.place.next_byte];
            self.place.next_byte += 1;
            number |= usize::from(byte & 0x7F) << shift;
            if byte < 0x80 {
                return number;
            }
            shift += 7;
        }
    }
}

impl<'input, S: Supply<'input>> Replay<S> {
    /// Hands over the token that has just been consumed.
    pub fn take_last(&mut self) -> Option<S::Token> {
        self.source.take_at(self.place.coming.0.checked_sub(1)?)
    }
}

impl<'input, S: Tokens<'input>> Source<'input> for Replay<S> {
    #[inline]
    fn input(&self) -> &'input str {
        self.source.input()
    }

    #[inline]
    fn start(&mut self) -> usize {
        self.source.start_at(self.place.coming.0)
    }

    #[inline]
    fn last_end(&self) -> usize {
        self.place.last_end
    }

    fn cut(&self) -> Option<Cut> {
        self.source.cut()
    }
}
