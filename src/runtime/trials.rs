//! Trials for `#[backtrack]`, and the memo that keeps nested ones linear.

use alloc::vec::Vec;

use super::outcome::{Outcome, Stop};
use super::parser::{Note, Parser, contains};
use super::source::{Cursor, Tokens};

/// A function, and the loosest precedence level that it may take.
type Key = (u32, usize);

/// Where functions ended, by where they started.
#[derive(Default)]
pub struct Memo {
    /// The position of `latest[0]`.
    base: usize,
    /// For each position, its latest entry, counting from one.
    latest: Vec<usize>,
    entries: Vec<Entry>,
}

struct Entry {
    key: Key,
    end: Option<Cursor>,
    /// The entry before it at the same position, counting from one.
    earlier: usize,
}

impl Memo {
    fn get(&self, key: Key, position: usize) -> Option<Option<Cursor>> {
        let entry = |number: usize| self.entries.get(number.checked_sub(1)?);
        let latest = entry(*self.latest.get(position - self.base)?);
        core::iter::successors(latest, |later| entry(later.earlier))
            .find(|entry| entry.key == key)
            .map(|entry| entry.end)
    }

    fn insert(&mut self, key: Key, position: usize, end: Option<Cursor>) {
        let index = position - self.base;
        self.latest.resize(self.latest.len().max(index + 1), 0);
        self.entries.push(Entry { key, end, earlier: self.latest[index] });
        self.latest[index] = self.entries.len();
    }
}

impl<'input, S: Tokens<'input>, E, const N: usize, const W: usize> Parser<S, E, N, W> {
    /// Before a trial that no other is around: empties the memo if all of it lies behind.
    pub fn forget_past_trials(&mut self) {
        let position = self.tokens.position();
        let memo = &mut self.rare().memo;
        if memo.base + memo.latest.len() <= position {
            memo.latest.clear();
            memo.entries.clear();
            memo.base = position;
        }
    }

    /// Does at once what a function did when it was last tried here.
    pub fn recall(&mut self, key: Key) -> Option<Outcome<()>> {
        let end = self.rare.as_ref()?.memo.get(key, self.tokens.position())?;
        Some(end.map(|end| self.tokens.seek(end)).map_or(Outcome::Stopped(Stop), Outcome::Done))
    }

    /// Keeps the outcome of a function that started at `position`.
    pub fn remember(&mut self, key: Key, position: usize, outcome: Outcome<()>) -> Outcome<()> {
        let end = outcome.value().map(|()| self.tokens.cursor());
        self.rare().memo.insert(key, position, end);
        outcome
    }

    /// Like `note`, where the position may yet move back.
    pub fn note_in_trial(&mut self, note: usize) {
        if let Note::Passed(set) = self.tables.notes[note] {
            self.tried(0, set);
        }
    }

    /// Goes back to where a trial started, and tells whether it matched and a token of the set `follow` came next.
    /// Stops if the input nests too deep.
    pub fn conclude_trial(&mut self, start: Cursor, outcome: Outcome<()>, follow: usize) -> Outcome<bool> {
        let fits = outcome.is_done() && contains(&self.tables.sets[follow], self.tokens.peek());
        if outcome.is_done() && !fits {
            self.tried(0, follow);
        }
        self.tokens.seek(start);
        if self.is_final() { Outcome::Stopped(Stop) } else { Outcome::Done(fits) }
    }
}
