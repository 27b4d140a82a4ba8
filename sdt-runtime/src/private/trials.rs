//! Trials for `#[backtrack]`, and the memo that keeps nested and repeated ones linear.
//!
//! A function on trial asks the memo at some points of its code. If it has been at one of them before, with the same
//! floor and at the same token, it ends as it did then. If not, the point is pending until the function ends.

use alloc::vec::Vec;

use super::expected::Hush;
use super::outcome::{Outcome, Stop};
use super::parser::{Forbidden, Parser, Rare};
use super::source::{Cursor, Kind, Tokens};

/// A loop asks once in each stretch of this many positions. Two runs that fall into step meet in the next stretch.
const STRETCH: usize = 32;

/// A point in the code, and the loosest precedence level that its function may take.
type Key = (u32, usize);

/// Where functions ended, by where they have been.
pub struct Memo<const W: usize> {
    /// The position of `latest[0]`.
    base: usize,
    /// For each position, its latest record, counting from one.
    latest: Vec<usize>,
    records: Vec<Record>,
    /// The levels that functions have left forbidden at their ends.
    forbidden: Vec<Forbidden<W>>,
    /// The points that the functions in progress have passed, each with its position.
    pending: Vec<(Key, usize)>,
    /// How many trials are in progress.
    trials: usize,
}

struct Record {
    key: Key,
    /// Where the function ended, unless it failed.
    end: Option<End>,
    /// The record before it at the same position, counting from one.
    earlier: usize,
}

#[derive(Clone, Copy)]
struct End {
    cursor: Cursor,
    /// Its place in [`Memo::forbidden`], counting from one; zero if it left no level forbidden.
    forbidden: usize,
}

/// What a call on trial keeps for the memo.
pub struct Visit {
    /// How many pending points belong to its callers.
    outer: usize,
    /// The last stretch in which it need not ask.
    stretch: usize,
}

/// What a trial must put back.
pub struct Start<const W: usize> {
    cursor: Cursor,
    forbidden: Forbidden<W>,
    hush: Hush,
}

impl<const W: usize> Default for Memo<W> {
    fn default() -> Self {
        Self { base: 0, latest: Vec::new(), records: Vec::new(), forbidden: Vec::new(), pending: Vec::new(), trials: 0 }
    }
}

impl<const W: usize> Memo<W> {
    fn get(&self, key: Key, position: usize) -> Option<&Record> {
        let mut number = *self.latest.get(position - self.base)?;
        loop {
            let record = self.records.get(number.checked_sub(1)?)?;
            if record.key == key {
                return Some(record);
            }
            number = record.earlier;
        }
    }

    fn insert(&mut self, key: Key, position: usize, end: Option<End>) {
        let index = position - self.base;
        self.latest.resize(self.latest.len().max(index + 1), 0);
        self.records.push(Record { key, end, earlier: self.latest[index] });
        self.latest[index] = self.records.len();
    }
}

impl<'input, S: Tokens<'input>, E, const N: usize, const W: usize> Parser<S, E, N, W> {
    /// Starts a trial. One that no other is around empties the memo, if all of that lies behind or an action may
    /// have changed the kinds of tokens.
    pub fn begin_trial(&mut self) -> Start<W> {
        let position = self.tokens.position();
        let Rare { memo, kinds, .. } = self.rare();
        if memo.trials == 0 && (kinds.take_doubt() || memo.base + memo.latest.len() <= position) {
            memo.latest.clear();
            memo.records.clear();
            memo.forbidden.clear();
            memo.base = position;
        }
        memo.trials += 1;
        Start { cursor: self.tokens.cursor(), forbidden: self.forbidden, hush: self.expected.hush }
    }

    /// Goes back to where a trial started, and tells whether it matched and a token of the set `follow` came next.
    /// Stops if the input nests too deep.
    pub fn conclude_trial(
        &mut self,
        start: Start<W>,
        outcome: Outcome<()>,
        follow: usize,
        mut kind: impl FnMut(&mut Self) -> Kind,
    ) -> Outcome<bool> {
        let fits = outcome.is_done() && self.tables.names.has(&self.tables.sets[follow], kind(self));
        if outcome.is_done() && !fits {
            self.tried(0, follow);
        }
        self.tokens.seek(start.cursor);
        (self.forbidden, self.expected.hush) = (start.forbidden, start.hush);
        self.rare().memo.trials -= 1;
        if self.is_final() { Outcome::Stopped(Stop) } else { Outcome::Done(fits) }
    }

    /// Starts a call that may ask the memo.
    #[inline]
    pub fn begin_visit(&mut self) -> Visit {
        Visit { outer: self.rare().memo.pending.len(), stretch: self.tokens.position() / STRETCH + 1 }
    }

    /// Does at once what the function did from this point on, if it has been here before.
    pub fn recall(&mut self, point: u32, floor: usize) -> Option<Outcome<()>> {
        // A forbidden level changes what comes, and is no part of the key.
        if self.forbids_any() {
            return None;
        }
        let (key, position) = ((point, floor), self.tokens.position());
        let memo = &mut self.rare().memo;
        let Some(record) = memo.get(key, position) else {
            memo.pending.push((key, position));
            return None;
        };
        let Some(End { cursor, forbidden }) = record.end else { return Some(Outcome::Stopped(Stop)) };
        self.forbidden = forbidden.checked_sub(1).map_or(Forbidden::NOWHERE, |index| memo.forbidden[index]);
        self.tokens.seek(cursor);
        Some(Outcome::Done(()))
    }

    /// The same in a loop, which only asks when it has come to a new stretch.
    #[inline]
    pub fn recall_round(&mut self, visit: &mut Visit, point: u32, floor: usize) -> Option<Outcome<()>> {
        let stretch = self.tokens.position() / STRETCH;
        if stretch <= visit.stretch || self.forbids_any() {
            return None;
        }
        visit.stretch = stretch;
        self.recall(point, floor)
    }

    /// Ends a call, and keeps its outcome for each point that it has passed.
    pub fn remember(&mut self, visit: Visit, outcome: Outcome<()>) -> Outcome<()> {
        let (cursor, forbidden) = (self.tokens.cursor(), self.forbids_any().then_some(self.forbidden));
        let memo = &mut self.rare().memo;
        if memo.pending.len() > visit.outer {
            let mut end = End { cursor, forbidden: 0 };
            if let Some(levels) = forbidden {
                memo.forbidden.push(levels);
                end.forbidden = memo.forbidden.len();
            }
            let end = outcome.is_done().then_some(end);
            while memo.pending.len() > visit.outer
                && let Some((key, position)) = memo.pending.pop()
            {
                memo.insert(key, position, end);
            }
        }
        outcome
    }
}
