//! Repair in a translator: from the failure of its first pass to its errors, and to a log for its second.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::super::conditions::KindReader;
use super::super::log::{Entry, Log, Replay};
use super::super::machine::Address;
use super::super::outcome::{Outcome, Stop};
use super::super::parser::Parser;
use super::super::source::{Cursor, Tokens};
use super::lexemes::{Lexemes, Next};
use super::{Builder, Fate, Guards, Halt, Layout, Mended, Mender, Mending, Piece, Setback, Symbol, derive};
use crate::error::Cause;
use crate::{Edit, Span};

/// What stands in for the parser in a guard that a repair asks.
pub struct Asking<'input, E> {
    /// The coming token.
    pub tokens: Next<'input>,
    errors: Vec<(Span, E)>,
}

impl<E> Asking<'_, E> {
    /// `fail!`
    pub fn fail(&mut self, span: Span, error: E) -> Stop {
        self.errors.push((span, error));
        Stop
    }

    /// `report!`. Tells whether to go on.
    pub fn report(&mut self, span: Span, error: E) -> bool {
        self.errors.push((span, error));
        true
    }
}

/// Runs the guard with a number, unless it reads a token that has no text.
type GuardRunner<'a, 'input, E> = &'a mut dyn FnMut(&mut Asking<'input, E>, usize) -> Result<Outcome<Option<bool>>, E>;

struct Asker<'a, 'input, E> {
    lexemes: &'a Lexemes<'input>,
    run: GuardRunner<'a, 'input, E>,
    /// The first pass has asked the guards up to this offset, and has what they reported.
    known_to: usize,
    /// What they have reported since, and last the error of one that has failed.
    errors: Vec<(Span, E)>,
}

impl<E> Guards for Asker<'_, '_, E> {
    fn guess(&mut self, guard: usize, next: Piece) -> Option<bool> {
        let asking = &mut Asking { tokens: self.lexemes.next(next), errors: Vec::new() };
        (self.run)(asking, guard).ok()?.value()?
    }

    fn ask(&mut self, guard: usize, first: Piece, next: Piece) -> Result<Option<bool>, Stop> {
        let mut asking = Asking { tokens: self.lexemes.next(next), errors: Vec::new() };
        let (start, end) = (self.lexemes.span(first).start, self.lexemes.end_before(next.token));
        let outcome = match (self.run)(&mut asking, guard) {
            Ok(outcome) => outcome,
            Err(error) => Outcome::Stopped(asking.fail(Span { start: start.min(end), end }, error)),
        };
        if !outcome.is_done() || self.lexemes.span(next).start > self.known_to {
            self.errors.append(&mut asking.errors);
        }
        outcome.value().ok_or(Stop)
    }
}

/// In the log of mended tokens, each piece is one long.
impl Builder for Log {
    #[inline]
    fn token(&mut self, piece: usize) {
        Self::token(self, piece, piece + 1);
    }

    #[inline]
    fn log(&mut self, entry: Entry, pieces: usize) {
        self.write(entry, pieces);
    }
}

impl<'input, S: Tokens<'input>, E, const N: usize, const W: usize> Parser<S, E, N, W> {
    /// After a first pass that has failed, records all errors of the input from `start` on, for the function at `entry`
    /// of the program. Gives the log and the layout of the mended tokens, if actions can run on them.
    #[cold]
    #[inline(never)]
    pub fn repair(
        &mut self,
        (mending, entry): (&'static Mending<'static>, Address),
        start: Cursor,
        kind: KindReader<'_, Self>,
        run: GuardRunner<'_, 'input, E>,
    ) -> Option<(Log, Box<Layout<'input>>)> {
        if self.is_final() {
            return None;
        }
        let known_to = self.tokens.next_span().start;
        self.tokens.seek(start);
        let (lexemes, kinds) = self.scan_all(mending.symbols, kind);
        let asker = Asker { lexemes: &lexemes, run, known_to, errors: Vec::new() };
        let mut mender = Mender::new(mending, entry, kinds, asker);
        self.mend(&mut mender, &lexemes, mending)?;

        let (kinds, pieces, mut asker) = mender.finish();
        let mut log = Log::default();
        let derived = derive(mending, entry, (&kinds, &pieces), &mut asker, &mut log);
        let failures = &mut self.rare().failures;
        if let Err((_, piece)) = derived {
            failures.forget_after(lexemes.span(piece).start.max(known_to));
        }
        for (span, error) in asker.errors {
            failures.record(Cause::Action(error), span);
        }
        match derived {
            Ok(()) | Err((Setback::Guard, _)) => {}
            Err((Setback::TooDeep, piece)) => failures.record(Cause::TooDeep, lexemes.span(piece)),
            Err((Setback::TooAmbiguous, piece)) => failures.record(Cause::TooAmbiguous, lexemes.span(piece)),
        }
        let makes_up_a_token = pieces.iter().any(|piece| piece.symbol(mending.symbols) == Some(Symbol::Pattern));
        if derived.is_err() || makes_up_a_token || failures.is_final {
            return None;
        }
        Builder::token(&mut log, pieces.len() - 1);
        Some((log, Box::new(Layout { lexemes, pieces })))
    }

    /// Records each error with its repair, if it can get to the end of input.
    fn mend(
        &mut self,
        mender: &mut Mender<'_, impl Guards>,
        lexemes: &Lexemes<'_>,
        mending: &Mending<'static>,
    ) -> Option<()> {
        // The first pass has recorded the first error.
        let (failures, mut is_first) = (&mut self.rare().failures, true);
        while !failures.is_final {
            let token = match mender.advance() {
                Halt::End => return Some(()),
                Halt::Error(token) => token,
                Halt::TooDeep(token) => {
                    failures.record(Cause::TooDeep, lexemes.span(Piece::kept(token)));
                    break;
                }
                Halt::TooAmbiguous(token) => {
                    failures.record(Cause::TooAmbiguous, lexemes.span(Piece::kept(token)));
                    break;
                }
            };
            if !core::mem::take(&mut is_first) {
                let (expected, is_refused) = mender.expected();
                let offence = lexemes.offence(token, mender.kinds()[token], is_refused);
                let span = offence.span;
                failures.record(offence.cause(lexemes.input, expected.words(), &mending.names), span);
            }
            failures.explain_last(edits(&mender.repair()?, lexemes));
        }
        None
    }
}

impl<'input, S: Tokens<'input>, E, const N: usize, const W: usize> Parser<Replay<S>, E, N, W> {
    /// The parser for a walk through tokens that have been mended, if they have a layout.
    pub fn mended(self, layout: Option<Box<Layout<'input>>>) -> Parser<Mended<'input, S>, E, N, W> {
        self.reading(|replay| Mended { replay, layout })
    }
}

/// A repair as users see it: nothing, if it has inserted more than literals.
#[inline]
fn edits(repair: &[Piece], lexemes: &Lexemes<'_>) -> Vec<Edit> {
    let edit = |&piece: &Piece| {
        let text = if piece.fate == Fate::Dropped { "" } else { lexemes.literal(piece)? };
        Some(Edit { span: lexemes.span(piece), text })
    };
    repair.iter().map(edit).collect::<Option<_>>().unwrap_or_default()
}
