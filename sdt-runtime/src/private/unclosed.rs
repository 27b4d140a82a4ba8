//! Tells that a string or comment is never closed, from the state in which its match has failed.

use alloc::collections::{BTreeSet, VecDeque};

use super::automaton::Automaton;
use super::contest::Contest;
use super::source::Kind;

/// How many characters of a line are read to find out whether a match fails at its end.
const LONGEST_LINE: usize = 1 << 14;

/// A match that the end of input has cut short.
#[derive(Clone, Copy)]
pub struct Cut {
    /// Where it starts.
    pub(super) start: usize,
    /// What has competed for it, unless a `#[scan]` function has said so.
    pub(super) contest: Option<&'static Contest>,
}

impl Cut {
    /// What it would have been, if that is something to close.
    pub(super) fn open_kind(self, input: &str) -> Option<Kind> {
        let automaton = self.contest?.winners;
        let (_, state) = automaton.walk(input, self.start).last()?;
        open_kind(automaton, state)
    }
}

/// The same for the match from an offset on, if that fails at the end of its line.
pub(super) fn open_kind_in_line(contest: &Contest, input: &str, start: usize) -> Option<Kind> {
    let (end, state) = contest.winners.walk(input, start).take(LONGEST_LINE).last()?;
    if input[end..].starts_with(['\n', '\r']) { open_kind(contest.winners, state) } else { None }
}

/// The kind that the shortest way on from a state would match, if there is a body of any length before that. So `"ab`
/// is open, while `1e` is only half of a number.
fn open_kind(automaton: &Automaton, start: usize) -> Option<Kind> {
    let (mut pending, mut seen) = (VecDeque::from([start]), BTreeSet::from([start]));
    let (mut nearest, mut has_body) = (None, false);
    while let Some(state) = pending.pop_front() {
        if let Some((kind, _)) = automaton.accepted(state, "", 0) {
            nearest = nearest.or(Some(kind));
            continue;
        }
        for next in (0..automaton.classes).filter_map(|class| automaton.step(state, class)) {
            has_body |= next == state;
            if seen.insert(next) {
                pending.push_back(next);
            }
        }
    }
    if has_body { nearest } else { None }
}
