//! Keeps scanning linear where lookahead, trials or recovery would read the same text again and again.
//!
//! A text is one fixed sequence of tokens and skips, so an offset is enough to tell what comes there, in any mode.

use alloc::collections::BTreeMap;

use super::modes::Level;
use super::source::{Found, INVALID};

/// How many bytes may be scanned again before [`LongScans`] are kept. Ordinary lookahead stays far below this.
#[inline]
pub fn free_rescans(input: &str) -> usize {
    input.len().saturating_mul(16).saturating_add(64 << 10)
}

/// The scans that are worth not doing again.
#[derive(Default)]
pub struct LongScans {
    /// By their start.
    pub tokens: BTreeMap<usize, Found>,
    /// Where each run of skips ends and in which modes, by its start.
    pub gaps: BTreeMap<usize, (usize, Level)>,
}

impl LongScans {
    /// Up to this many bytes, a scan takes about as long as a look-up.
    const SHORT: usize = 128;

    pub fn is_long_gap(start: usize, end: usize) -> bool {
        end - start > Self::SHORT
    }

    /// A scan that found no token may have gone any way beyond its end.
    pub fn is_long_token(start: usize, (kind, end): Found) -> bool {
        kind == INVALID || end - start > Self::SHORT
    }
}

/// The errors of `#[scan]` functions. Each may have read to the end of input, and recovery goes on just behind it.
#[derive(Default)]
pub struct Complaints {
    /// The last one, with its position. Only recovery gets past a bad token, so no parser comes back to an earlier one.
    last: Option<(usize, &'static str)>,
    /// How many bytes the functions were given in vain.
    wasted: usize,
}

impl Complaints {
    /// The error at a position.
    pub fn at(&self, position: usize) -> Option<&'static str> {
        let (own, complaint) = self.last?;
        (own == position).then_some(complaint)
    }

    /// Notes the error of a function that was given `rest` bytes.
    pub fn record(&mut self, position: usize, complaint: &'static str, rest: usize) {
        // Lookahead must not change where a token ends, so each counts once.
        if self.at(position).is_none() {
            self.wasted = self.wasted.saturating_add(rest);
        }
        self.last = Some((position, complaint));
    }

    /// Where the bad token ends, whose pattern matched up to `end`. After too many, it takes the rest of the input.
    pub fn end_of_token(&self, input: &str, end: usize) -> usize {
        let budget = input.len().saturating_mul(200).saturating_add(256 << 10);
        if self.wasted > budget { input.len() } else { end }
    }
}
