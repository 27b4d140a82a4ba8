//! Gets past an error that no small repair cures: it drops tokens, and closes what is open.
//!
//! The cheapest text that would complete the input closes all that is open, innermost first. So the repair inserts a
//! start of that text, and drops tokens until they fit there (Röhrich 1980). Brackets stay in pairs:
//!
//! - A pair is dropped as a whole.
//! - A bracket is not closed while the input still has its partner.
//! - It is closed if its partner is dropped.
//!
//! ```text
//! { f(a ? ? (b) ? ; g(); }      the completion is `) ; }`
//!       ^^^^^^^^^               these give way to its `)`
//! ```

use alloc::vec;
use alloc::vec::Vec;

use super::super::source::{END, Kind};
use super::brackets::{Bracket, Brackets, SHAPES};
use super::mender::Repair;
use super::recognizer::{CONFIRMING_TOKENS, Point, Recognizer};
use super::states::{DEAD, State};
use super::{Guards, Piece, Symbol};

/// How many starts of the completion are tried at one token.
const WINDOW: usize = 32;
/// The length of a completion, in any case and for each token before it. Guards may keep one from ever ending.
const BASE_LENGTH: usize = 10_000;
const LENGTH_PER_TOKEN: usize = 16;

/// A start of the completion.
#[derive(Clone, Copy)]
struct Prefix {
    /// Its last kind.
    kind: Kind,
    state: State,
    /// How many brackets it has opened itself, and not closed.
    open: usize,
    makes_up_a_token: bool,
}

/// The cheapest text from the error to the end of input, as far as guards let it go.
struct Completion {
    /// By their lengths.
    prefixes: Vec<Prefix>,
    /// For each shape, the lengths after which a bracket is closed that is open at the error.
    closers: [Vec<usize>; SHAPES],
}

impl Completion {
    fn new<G: Guards>(recognizer: &mut Recognizer<'_, G>, brackets: &Brackets, error: Point, allowance: usize) -> Self {
        let mut last = Prefix { kind: END, state: error.state, open: 0, makes_up_a_token: false };
        let mut completion = Self { prefixes: vec![last], closers: Default::default() };
        while completion.prefixes.len() < BASE_LENGTH + LENGTH_PER_TOKEN * error.next
            && recognizer.work() < allowance
            && let Some((kind, state)) = cheapest_step(recognizer, last.state, error.next)
        {
            match brackets.of(kind) {
                Some(Bracket::Opening(_)) => last.open += 1,
                Some(Bracket::Closing(_)) if last.open > 0 => last.open -= 1,
                Some(Bracket::Closing(shape)) => completion.closers[shape].push(completion.prefixes.len() - 1),
                None => {}
            }
            last.makes_up_a_token |= recognizer.mending.symbols[kind] == Symbol::Pattern;
            last = Prefix { kind, state, ..last };
            completion.prefixes.push(last);
        }
        completion
    }

    /// The first length from `least` on after which a closing bracket belongs, unless it closes nothing.
    fn place_of(&self, closer: Option<Bracket>, least: usize) -> Option<usize> {
        let Some(Bracket::Closing(shape)) = closer else { return Some(self.prefixes.len() - 1) };
        self.closers[shape].get(self.closers[shape].partition_point(|&length| length < least)).copied()
    }
}

/// The first kind of the cheapest completion of a state and the state after it, unless that is empty or cannot be had.
fn cheapest_step<G: Guards>(recognizer: &mut Recognizer<'_, G>, from: State, before: usize) -> Option<(Kind, State)> {
    let table = recognizer.mending.completions;
    let first = Some(recognizer.states.completion(from, table).first).filter(|&first| first != END)?;
    let after = recognizer.after(from, Piece::inserted(first, before));
    if after != DEAD {
        return Some((first, after));
    }
    // The table knows nothing of guards and levels.
    let mut steps = Vec::new();
    for kind in recognizer.insertable() {
        match recognizer.after(from, Piece::inserted(kind, before)) {
            DEAD => {}
            after => steps.push((recognizer.states.completion(after, table).cost, kind, after)),
        }
    }
    steps.into_iter().min().map(|(_, kind, after)| (kind, after))
}

/// The repair, unless guards allow none or the work gets beyond the allowance.
pub fn find<G: Guards>(
    recognizer: &mut Recognizer<'_, G>,
    brackets: &Brackets,
    error: Point,
    allowance: usize,
) -> Option<Repair> {
    let completion = Completion::new(recognizer, brackets, error, allowance);
    let (last, prefixes) = (recognizer.kinds.len() - 1, &completion.prefixes);
    // Each is the length of a prefix, and the point after that and the dropped tokens.
    let mut found: Vec<(usize, Point)> = Vec::new();
    // The first token that is not dropped, and the first closing bracket from there on that was opened before it.
    let (mut next, mut closer) = (error.next, brackets.next_closer(error.next));
    // The shortest prefix that closes the partners of all dropped brackets.
    let mut least = 0;
    // Once one fits, a few more tokens are tried, since a repair there may get further.
    while recognizer.work() < allowance && found.first().is_none_or(|(_, it)| next <= it.next + CONFIRMING_TOKENS) {
        let Some(most) = completion.place_of(brackets.of(recognizer.kinds[closer]), least) else {
            closer = brackets.next_closer(closer + 1);
            continue;
        };
        // A closing bracket and the end of input fit where all inside them is closed.
        let window = if next == closer {
            least.max(most.saturating_sub(WINDOW))..=most
        } else {
            least..=most.min(least + WINDOW)
        };
        for length in window.filter(|&length| prefixes[length].open == 0) {
            let point = Point { state: prefixes[length].state, next };
            if recognizer.confirms(point) {
                found.push((length, point));
            }
        }
        if next == last {
            break;
        }
        if next == closer {
            (least, closer) = (most + 1, brackets.next_closer(closer + 1));
        }
        next = brackets.end_of_item(next, &recognizer.kinds);
    }
    found.sort_by_key(|&(length, _)| prefixes[length].makes_up_a_token);
    let &(length, point) = found.get(recognizer.furthest(found.iter().map(|&(_, point)| point)))?;
    let inserted = prefixes[1..=length].iter().map(|prefix| Piece::inserted(prefix.kind, error.next));
    Some(Repair { edits: inserted.chain((error.next..point.next).map(Piece::dropped)).collect(), point })
}
