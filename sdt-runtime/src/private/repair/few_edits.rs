//! Looks for the fewest edits that get the parser past an error: all with one edit, then all with two, and so on.
//!
//! Two drafts that bring the parser to the same state at the same token have the same future, so only the better stays.

use alloc::vec::Vec;
use core::cmp::Reverse;

use super::super::machine::Index;
use super::mender::Repair;
use super::recognizer::{CONFIRMING_TOKENS, Point, Recognizer};
use super::states::{DEAD, THROUGH};
use super::{Fate, Guards, Piece, Symbol};

/// The most edits of a small repair.
const MOST_EDITS: usize = 6;
/// The steps that one search may take, for each kind that can be inserted and in any case.
const WORK_PER_SYMBOL: usize = 2_000;
const BASE_WORK: usize = 20_000;

/// The best small repair. It starts at one of the points, of which the first is that of the error.
pub fn find<G: Guards>(recognizer: &mut Recognizer<'_, G>, points: &[Point]) -> Option<Repair> {
    let limit = recognizer.work() + BASE_WORK + WORK_PER_SYMBOL * recognizer.insertable().len();
    let mut search =
        Search { recognizer, error: points.first()?.next, limit, seen: Index::default(), open: Vec::new() };
    for &point in points {
        search.offer(&[], point);
    }
    for _ in 0..MOST_EDITS {
        let mut drafts = search.with_one_more_edit();
        let symbols = search.recognizer.mending.symbols;
        drafts.sort_by_cached_key(|draft| preference(&draft.edits, symbols));
        drafts.retain(|draft| search.succeeds(draft));
        if !drafts.is_empty() {
            let best = search.recognizer.furthest(drafts.iter().map(|draft| draft.point));
            return Some(drafts.swap_remove(best));
        }
    }
    None
}

/// Of two repairs that are as small and get as far, the one with the lower key is taken.
fn preference(edits: &[Piece], symbols: &[Symbol<'_>]) -> impl Ord + use<> {
    let boldness = |edit: &Piece| match edit.symbol(symbols) {
        Some(Symbol::StandIn) => 0,
        // People forget these more often than an operator that would fit as well.
        Some(Symbol::Literal("," | ";")) => 1,
        Some(Symbol::Literal(_) | Symbol::Pattern) => 2,
        None => 3,
    };
    let costs_the_value = edits.iter().any(|edit| edit.symbol(symbols) == Some(Symbol::Pattern));
    // One wrong token is more likely than two mistakes.
    let is_replacement = |pair: &&[Piece]| pair[0].token == pair[1].token && pair[1].fate == Fate::Dropped;
    let replacements = edits.windows(2).filter(is_replacement).count();
    let [first, last] = [edits.first(), edits.last()].map(|edit| Reverse(edit.map(|edit| edit.token)));
    (first, costs_the_value, Reverse(replacements), edits.iter().map(boldness).sum::<usize>(), last)
}

struct Search<'s, 'a, G> {
    recognizer: &'s mut Recognizer<'a, G>,
    /// The token that does not fit.
    error: usize,
    /// The work at which to give up.
    limit: usize,
    /// The points that drafts have come to.
    seen: Index,
    /// Where the next edit can stand, each with the edits before.
    open: Vec<Repair>,
}

impl<G: Guards> Search<'_, '_, G> {
    /// Opens a point to the next edit, and tells whether it is new.
    fn offer(&mut self, edits: &[Piece], point: Point) -> bool {
        let is_new = self.seen.insert([point.next as u32, 0, 0, point.state]);
        if is_new {
            self.open.push(Repair { edits: edits.to_vec(), point });
        }
        is_new
    }

    fn with_one_more_edit(&mut self) -> Vec<Repair> {
        let mut drafts = Vec::new();
        for Repair { edits, point: Point { state, next } } in core::mem::take(&mut self.open) {
            if self.recognizer.work() > self.limit {
                break;
            }
            let mut add = |edit, point| drafts.push(Repair { edits: [&edits[..], &[edit]].concat(), point });
            // To insert after a drop is the same as to insert before it.
            let follows_a_drop = edits.last().is_some_and(|last| last.fate == Fate::Dropped && last.token + 1 == next);
            if !follows_a_drop {
                for kind in self.recognizer.insertable() {
                    let edit = Piece::inserted(kind, next);
                    match self.recognizer.after(state, edit) {
                        DEAD => {}
                        state => add(edit, Point { state, next }),
                    }
                }
            }
            if next + 1 < self.recognizer.kinds.len() {
                add(Piece::dropped(next), Point { state, next: next + 1 });
            }
        }
        drafts
    }

    /// Whether enough tokens parse after a draft and after the error. Each point on the way is open to a further edit.
    fn succeeds(&mut self, Repair { edits, point }: &Repair) -> bool {
        if !self.offer(edits, *point) {
            return false;
        }
        let (mut state, goal) = (point.state, point.next.max(self.error) + CONFIRMING_TOKENS);
        for token in point.next..goal {
            state = self.recognizer.after(state, Piece::kept(token));
            if matches!(state, DEAD | THROUGH) {
                break;
            }
            self.offer(edits, Point { state, next: token + 1 });
        }
        state != DEAD
    }
}
