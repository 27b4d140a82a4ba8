//! Finds the first arm of a choice with which the rest of the input can be parsed.
//!
//! All arms run in lockstep, one token at a time, until one is left. This file decides when to stop and what to keep;
//! [`Run`] follows the ways.

use alloc::vec::Vec;

use super::super::source::Kind;
use super::chart::Chart;
use super::precedents::Precedents;
use super::program::{Address, Fork, Program, TokenBits};
use super::run::{Outcome, Run};
use super::table::Table;

/// The steps that the searches of one parse may take, beside those that its tokens earn.
const BASE_WORK: usize = 2_000_000;
/// For this many tokens beyond the place where a search has given up, a token earns only an eighth of that. More would
/// most likely be spent in vain too.
const HOPELESS_STRETCH: usize = 32;

/// The tokens ahead of a parser. Their numbers only grow during a parse.
pub trait Reader {
    /// The kind of a token. The last that can be read stands for all after it.
    fn kind(&mut self, token: usize) -> Kind;

    /// Whether a guard holds before a token, if that can be told now.
    fn guard(&mut self, guard: usize, token: usize) -> Option<bool>;

    /// Checks that all tokens up to one, and all that have been asked for, still have the kinds that earlier searches
    /// saw. If so, tells how many it had to look at again.
    fn confirm(&mut self, last: usize) -> Option<usize>;

    /// Lets go of the tokens before one.
    fn release(&mut self, first: usize);
}

/// A choice that the parser has come to.
pub struct Choice<'a> {
    /// Its instruction.
    pub fork: Fork,
    /// The number of the coming token.
    pub token: usize,
    /// The floor of the call that makes it.
    pub floor: u32,
    /// The levels that are forbidden there.
    pub forbidden: &'a [u32],
    /// Where that call and each around it returns to, with the floor there. The last matches the end of input.
    pub callers: &'a mut dyn Iterator<Item = (Address, u32)>,
}

/// The parser's real calls, as far as they have been asked for at one choice.
#[derive(Default)]
pub struct Callers {
    known: Vec<(Address, u32)>,
    /// For each that a way has returned to, the token at which the first did.
    pub(super) needed_at: Vec<usize>,
}

impl Callers {
    /// Where the parser goes on after it has returned from `depth` calls and then one more, with the floor there.
    #[inline(always)]
    pub(super) fn get(&mut self, depth: usize, choice: &mut Choice<'_>) -> Option<(Address, u32)> {
        if depth == self.known.len() {
            self.known.push(choice.callers.next()?);
        }
        self.known.get(depth).copied()
    }
}

/// What a search has found.
pub struct Verdict {
    /// The number of the arm to take.
    pub arm: usize,
    /// Where the program takes it.
    pub address: Address,
    /// Whether the search has stopped at its limit, with other arms still open.
    pub gave_up: bool,
    /// If no arm gets through, the token that the furthest get to and what could have come there. Of the searches that
    /// fail at one token only the first says so, since the others follow some of its ways.
    pub failure: Option<(usize, TokenBits)>,
}

impl Verdict {
    #[inline]
    fn new(program: &Program<'_>, fork: Fork, index: u32) -> Self {
        let arm = program.arm(fork, index);
        Self { arm: arm.number, address: arm.taken, gave_up: false, failure: None }
    }
}

/// The searches of one parse.
pub struct Search {
    pub(super) chart: Chart,
    /// The places that the threads at one token have come to.
    pub(super) visited: Table,
    pub(super) callers: Callers,
    /// The first token that the chart knows about, and the last.
    pub(super) first_known: usize,
    pub(super) last_known: usize,
    /// The parser is on a way that is known to get to this token.
    pub(super) assured: usize,
    precedents: Precedents,
    /// The steps that may still be taken.
    credit: usize,
    /// The tokens before this one have added to that.
    earned: usize,
    /// Those before this one earn little.
    hopeless_to: usize,
    /// Where a search has last failed.
    failed_at: Option<usize>,
}

impl Default for Search {
    #[inline]
    fn default() -> Self {
        Self {
            chart: Chart::default(),
            visited: Table::default(),
            callers: Callers::default(),
            first_known: 0,
            last_known: 0,
            assured: 0,
            precedents: Precedents::default(),
            credit: BASE_WORK,
            earned: 0,
            hopeless_to: 0,
            failed_at: None,
        }
    }
}

impl Search {
    /// Settles a choice.
    #[inline]
    pub fn choose(&mut self, program: &Program<'_>, mut choice: Choice<'_>, reader: &mut impl Reader) -> Verdict {
        // Starting afresh only costs as much as has been passed since the last time.
        if choice.token - self.first_known >= self.last_known.saturating_sub(choice.token) {
            self.forget(choice.token, reader);
        }
        self.callers.known.clear();
        let precedent = self.precedents.find(&mut choice, &mut self.callers, reader);
        if reader.confirm(choice.token).is_none() {
            self.forget_kinds(choice.token, reader);
        }
        match precedent {
            Some(arm) => Verdict::new(program, choice.fork, arm),
            None => self.search(program, choice, reader),
        }
    }

    /// Runs the arms, and again if a token has changed its kind, or to collect what a failure expects.
    #[inline(never)]
    fn search(&mut self, program: &Program<'_>, mut choice: Choice<'_>, reader: &mut impl Reader) -> Verdict {
        self.callers.needed_at.clear();
        self.credit = self.credit.saturating_add(self.work_per_token(program, choice.token) / 4);
        let mut failure = None;
        loop {
            let (outcome, last_read) = Run::new(self, program, &mut choice, reader, failure.as_mut()).finish();
            let checked = reader.confirm(last_read);
            self.credit = self.credit.saturating_sub(self.chart.work + checked.unwrap_or(0));
            let (arm, gave_up) = match outcome {
                _ if checked.is_none() => {
                    self.forget_kinds(choice.token, reader);
                    continue;
                }
                Outcome::Failed { at, .. } if self.failed_at != Some(at) => {
                    // Shared calls do not say what they expected, so all ways are followed once more.
                    (self.failed_at, failure) = (Some(at), Some((at, TokenBits::default())));
                    self.forget(choice.token, reader);
                    continue;
                }
                Outcome::Settled { arm, is_precedent: true } => {
                    let tokens = self.tokens_seen_from(choice.token);
                    self.precedents.add(&mut choice, tokens, arm, &mut self.callers, reader);
                    (arm, false)
                }
                Outcome::Failed { arm, .. } | Outcome::Settled { arm, .. } => (arm, false),
                Outcome::AtTheLimit { arm, is_alone } => {
                    (self.assured, self.hopeless_to) = (0, self.earned + HOPELESS_STRETCH);
                    self.forget(choice.token, reader);
                    (arm, !is_alone)
                }
            };
            return Verdict { gave_up, failure, ..Verdict::new(program, choice.fork, arm) };
        }
    }

    /// How many tokens from one on the ways have seen, up to where they are now.
    #[inline]
    fn tokens_seen_from(&self, start: usize) -> usize {
        let peeked = &self.chart.peeked[start - self.first_known..=self.chart.position - self.first_known];
        peeked.iter().fold(self.chart.position, |last, &token| last.max(token)) + 1 - start
    }

    /// Forgets the input, for a parser that goes back in it. The work that is done stays done.
    #[inline]
    pub fn start_over(&mut self) {
        self.chart.clear();
        (self.first_known, self.last_known, self.assured, self.failed_at) = (0, 0, 0, None);
    }

    /// An action has changed the kind of a token, so the parser may not be on the way that it seemed to be.
    fn forget_kinds(&mut self, token: usize, reader: &mut impl Reader) {
        (self.assured, self.failed_at) = (0, None);
        self.forget(token, reader);
    }

    #[inline]
    fn forget(&mut self, token: usize, reader: &mut impl Reader) {
        self.chart.clear();
        (self.first_known, self.last_known) = (token, token);
        reader.release(token);
    }

    #[inline]
    fn work_per_token(&self, program: &Program<'_>, token: usize) -> usize {
        let work = program.work_per_token();
        if token < self.hopeless_to { work / 8 } else { work }
    }

    /// How many steps a search from `start` may have taken when it is done with a token.
    ///
    /// The credit keeps the whole parse linear. The second bound keeps one search from spending all that a long, easy
    /// input has earned, and as much memory.
    #[inline]
    pub(super) fn allowance(&mut self, program: &Program<'_>, start: usize, token: usize) -> usize {
        let rate = self.work_per_token(program, token);
        if token >= self.earned {
            self.credit = self.credit.saturating_add(rate.saturating_mul(token + 1 - self.earned));
            self.earned = token + 1;
        }
        if self.chart.is_full() {
            0
        } else {
            self.credit.min(rate.saturating_mul(token - start).saturating_add(BASE_WORK))
        }
    }
}
