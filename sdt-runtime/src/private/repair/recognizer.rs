//! Tells whether tokens can go on from a state, and remembers that.

use alloc::vec;
use alloc::vec::Vec;

use super::super::machine::{Address, Index, TokenBits};
use super::super::source::{END, Kind, TOO_DEEP};
use super::states::{DEAD, Place, State, States, THROUGH};
use super::transition::{Token, Transitions};
use super::{Guards, Mending, Piece};

/// A repair must let this many more tokens parse.
pub const CONFIRMING_TOKENS: usize = 3;

/// The steps after which a race between repairs is called a tie.
const RACE_WORK: usize = 2_000_000;

/// How many states and transitions may be kept beside those that are sure to be needed.
const SPARE_ROOM: usize = 1 << 19;

/// A state, with the number of the token that comes then.
#[derive(Clone, Copy)]
pub struct Point {
    pub state: State,
    pub next: usize,
}

pub struct Recognizer<'a, G> {
    pub mending: &'a Mending<'a>,
    /// The kinds of the input's tokens. The last is one that nothing can follow.
    pub kinds: Vec<Kind>,
    pub guards: G,
    pub states: States,
    transitions: Transitions,
    /// The state after each kind in each state, where no guard has had a part in that.
    known: Index,
    /// How many states were needed when it last forgot the others.
    needed: usize,
}

impl<'a, G: Guards> Recognizer<'a, G> {
    pub fn new(mending: &'a Mending<'a>, kinds: Vec<Kind>, guards: G) -> Self {
        let (states, transitions, known) = Default::default();
        Self { mending, kinds, guards, states, transitions, known, needed: 0 }
    }

    /// The state before the first token of the function at an address. The instruction at 0 wants the end of input.
    pub fn start(&mut self, entry: Address) -> State {
        let outside = self.states.of(&mut vec![Place { address: 0, floor: 0, nests: false, below: DEAD }]);
        self.states.of(&mut vec![Place { address: entry, floor: 0, nests: false, below: outside }])
    }

    /// The steps that have been taken.
    pub fn work(&self) -> usize {
        self.transitions.work
    }

    /// The kinds that can be inserted.
    pub fn insertable(&self) -> core::ops::Range<Kind> {
        END + 1..self.mending.symbols.len()
    }

    /// The state after a piece. Where the scanner has given up, nothing more can be wrong.
    #[inline]
    pub fn after(&mut self, state: State, piece: Piece) -> State {
        let kind = piece.kind(&self.kinds);
        self.transitions.work += 1;
        if kind >= self.mending.symbols.len() {
            return if kind == TOO_DEEP { THROUGH } else { DEAD };
        }
        let key = [kind as u32, 0, 0, state];
        if let Some(known) = self.known.get(key) {
            return known;
        }
        let mut has_guards = false;
        let guard = &mut |guard| {
            has_guards = true;
            self.guards.guess(guard, piece)
        };
        let token = &mut Token { kind, guard, expected: None };
        let after = self.transitions.after(state, token, &self.mending.program, &mut self.states);
        if !has_guards {
            self.known.entry(key, after);
        }
        after
    }

    /// What could have come in place of a token that does not fit, and whether a guard did not hold there.
    pub fn expected(&mut self, Point { state, next }: Point) -> (TokenBits, bool) {
        let (mut expected, mut is_refused) = (TokenBits::default(), false);
        let guard = &mut |guard| {
            let holds = self.guards.guess(guard, Piece::kept(next));
            is_refused |= holds == Some(false);
            holds
        };
        let token = &mut Token { kind: self.kinds[next], guard, expected: Some(&mut expected) };
        self.transitions.after(state, token, &self.mending.program, &mut self.states);
        (expected, is_refused)
    }

    /// Whether enough tokens parse from a point on to trust a repair.
    pub fn confirms(&mut self, Point { mut state, next }: Point) -> bool {
        for token in next..next + CONFIRMING_TOKENS {
            state = self.after(state, Piece::kept(token));
            if matches!(state, DEAD | THROUGH) {
                break;
            }
        }
        state != DEAD
    }

    /// The index of the first of some points from which the parser gets furthest.
    pub fn furthest(&mut self, points: impl IntoIterator<Item = Point>) -> usize {
        let mut runners: Vec<_> = points.into_iter().enumerate().collect();
        let mut reached = Index::default();
        let mut alive = Vec::new();
        let limit = self.work() + RACE_WORK;
        let mut token = runners.iter().map(|(_, point)| point.next).min().unwrap_or(0);
        while runners.len() > 1 && self.work() < limit {
            for &(index, point) in &runners {
                if point.next > token {
                    alive.push((index, point));
                    continue;
                }
                match self.after(point.state, Piece::kept(token)) {
                    THROUGH => return index,
                    DEAD => {}
                    // Where two meet, they have the same future.
                    state if reached.insert([0, 0, 0, state]) => alive.push((index, Point { state, next: token + 1 })),
                    _ => {}
                }
            }
            if alive.is_empty() {
                break;
            }
            core::mem::swap(&mut runners, &mut alive);
            alive.clear();
            reached.clear();
            token += 1;
        }
        runners.first().map_or(0, |&(index, _)| index)
    }

    /// Whether much of what it keeps is likely to be of no more use.
    #[inline]
    pub fn is_crowded(&self) -> bool {
        self.states.len() + self.known.len() > 3 * self.needed + SPARE_ROOM
    }

    /// Forgets all states but these, which get new numbers.
    pub fn keep_only(&mut self, roots: &mut [State]) {
        self.known = Index::default();
        self.states.keep_only(roots);
        self.needed = self.states.len();
    }
}
