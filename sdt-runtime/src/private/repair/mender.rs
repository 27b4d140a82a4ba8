//! Goes through the tokens from one error to the next, and keeps the mended sequence.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::super::machine::{Address, TokenBits};
use super::super::source::{Kind, TOO_DEEP};
use super::brackets::Brackets;
use super::recognizer::{Point, Recognizer};
use super::states::{DEAD, State, THROUGH};
use super::{Fate, Guards, Mending, Piece, closing, few_edits};

/// How many tokens before an error a repair may start.
const LOOK_BACK: usize = 5;

/// The steps that may be taken beside those that tokens earn. Each repair adds as many.
const BASE_WORK: usize = 4_000_000;
/// How many states there may be, beside those that each token earns.
const BASE_STATES: usize = 4_000_000;
const STATES_PER_TOKEN: usize = 64;

/// A way past an error.
pub struct Repair {
    /// What it inserts and drops, in order.
    pub edits: Vec<Piece>,
    /// Where the parser is after the last of them.
    pub point: Point,
}

/// Why a [`Mender`] does not go on. Each comes with the number of a token.
#[derive(Clone, Copy)]
pub enum Halt {
    /// The mended tokens are a sentence.
    End,
    /// The token does not fit.
    Error(usize),
    /// Calls or the scanner's modes nest too deep there.
    TooDeep(usize),
    /// The tokens up to there can be read in too many ways.
    TooAmbiguous(usize),
}

/// One pass through an input.
pub struct Mender<'a, G> {
    recognizer: Recognizer<'a, G>,
    brackets: Option<Brackets>,
    /// The tokens so far, without those that were dropped.
    pieces: Vec<Piece>,
    here: Point,
    /// The states before the last few tokens.
    recent: VecDeque<State>,
    /// The first token at which a repair may start. Some token lies between two repairs.
    earliest: usize,
    repairs: usize,
}

impl<'a, G: Guards> Mender<'a, G> {
    /// Starts the function at an address. The last of the kinds must be the end of input, or too deep.
    pub fn new(mending: &'a Mending<'a>, entry: Address, kinds: Vec<Kind>, guards: G) -> Self {
        let pieces = Vec::with_capacity(kinds.len() + 1);
        let mut recognizer = Recognizer::new(mending, kinds, guards);
        let here = Point { state: recognizer.start(entry), next: 0 };
        Self { recognizer, brackets: None, pieces, here, recent: VecDeque::new(), earliest: 0, repairs: 0 }
    }

    /// The kinds of the input. That of the token at an error may be changed, in place of a repair.
    pub fn kinds(&mut self) -> &mut [Kind] {
        &mut self.recognizer.kinds
    }

    /// The kinds of the input, the mended tokens, and the guards.
    pub fn finish(self) -> (Vec<Kind>, Vec<Piece>, G) {
        (self.recognizer.kinds, self.pieces, self.recognizer.guards)
    }

    /// The steps that may have been taken on the way to a token.
    fn allowance(&self, token: usize) -> usize {
        let earned = self.recognizer.mending.program.work_per_token().saturating_mul(token);
        earned.saturating_add(BASE_WORK * (1 + self.repairs))
    }

    /// Goes on for as long as the tokens fit.
    pub fn advance(&mut self) -> Halt {
        let nesting = self.recognizer.mending.nesting;
        loop {
            let Point { state, next } = self.here;
            let room = next.saturating_mul(STATES_PER_TOKEN).saturating_add(BASE_STATES).min(State::MAX as usize / 4);
            if self.recognizer.work() > self.allowance(next) || self.recognizer.states.len() > room {
                return Halt::TooAmbiguous(next);
            }
            match self.recognizer.after(state, Piece::kept(next)) {
                DEAD => return Halt::Error(next),
                THROUGH if self.recognizer.kinds[next] == TOO_DEEP => return Halt::TooDeep(next),
                THROUGH => {
                    self.pieces.push(Piece::kept(next));
                    return Halt::End;
                }
                // The derivation would tell that too, but only after all the work on the rest of the input.
                after if self.recognizer.states.depth(after).is_some_and(|depth| depth as usize > nesting) => {
                    return Halt::TooDeep(next);
                }
                after => self.keep_token(after),
            }
        }
    }

    fn keep_token(&mut self, after: State) {
        if self.recent.len() == LOOK_BACK {
            self.recent.pop_front();
        }
        if self.here.next >= self.earliest {
            self.recent.push_back(self.here.state);
        }
        self.pieces.push(Piece::kept(self.here.next));
        self.here = Point { state: after, next: self.here.next + 1 };
        if self.recognizer.is_crowded() {
            self.recent.push_back(after);
            self.recognizer.keep_only(self.recent.make_contiguous());
            self.here.state = self.recent.pop_back().unwrap_or(after);
        }
    }

    /// At an error, what could have come there, and whether a guard did not hold.
    pub fn expected(&mut self) -> (TokenBits, bool) {
        self.recognizer.expected(self.here)
    }

    /// Gets past an error, and gives the edits. That fails where guards let nothing go on, or the work is spent.
    pub fn repair(&mut self) -> Option<Vec<Piece>> {
        self.repairs += 1;
        let Repair { edits, point } = self.small_repair().or_else(|| self.large_repair())?;
        let first = edits.first().map_or(self.here.next, |edit| edit.token);
        self.pieces.truncate(self.pieces.len() - (self.here.next - first));
        let mut next = first;
        for &edit in &edits {
            self.pieces.extend((next..edit.token).map(Piece::kept));
            if edit.fate == Fate::Dropped {
                next = edit.token + 1;
            } else {
                self.pieces.push(edit);
                next = edit.token;
            }
        }
        self.recent.clear();
        (self.here, self.earliest) = (point, point.next + 1);
        Some(edits)
    }

    fn small_repair(&mut self) -> Option<Repair> {
        let mut points = Vec::from([self.here]);
        for (back, &state) in self.recent.iter().rev().enumerate() {
            points.push(Point { state, next: self.here.next - 1 - back });
        }
        few_edits::find(&mut self.recognizer, &points)
    }

    fn large_repair(&mut self) -> Option<Repair> {
        let allowance = self.allowance(self.recognizer.kinds.len());
        let Recognizer { mending, kinds, .. } = &self.recognizer;
        let brackets = self.brackets.get_or_insert_with(|| Brackets::new(mending.symbols, kinds));
        closing::find(&mut self.recognizer, brackets, self.here, allowance)
    }
}
