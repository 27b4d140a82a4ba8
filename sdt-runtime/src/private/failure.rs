//! Records what goes wrong, and turns it into the errors that users see.

use alloc::vec::Vec;

use super::conditions::KindReader;
use super::offence::Offence;
use super::outcome::{Outcome, Stop};
use super::parser::{Forbidden, OnError, Parser};
use super::source::{END, Kind, Source, TOO_DEEP, Tokens};
use super::unclosed::Cut;
use crate::error::{Cause, Note};
use crate::lines::Locator;
use crate::{Edit, Error, Recovered, Span};

/// Recovery stops at this many errors.
pub const MOST_ERRORS: usize = 100;

/// The errors so far.
pub struct Failures<E> {
    /// Each with the edits that have repaired it.
    causes: Vec<(Cause<E>, Span, Vec<Edit>)>,
    /// Whether the translator is stopping for good.
    pub is_final: bool,
    /// Where recovery went on without a closing token. Another error right there is only an echo.
    pub quiet_at: Option<usize>,
    /// How many recoveries in a row have ended there.
    pub stalls: usize,
}

impl<E> Default for Failures<E> {
    fn default() -> Self {
        Self { causes: Vec::new(), is_final: false, quiet_at: None, stalls: 0 }
    }
}

impl<E> Failures<E> {
    pub(super) fn record(&mut self, cause: Cause<E>, span: Span) {
        if self.causes.len() < MOST_ERRORS {
            self.causes.push((cause, span, Vec::new()));
        }
        self.is_final |= self.causes.len() == MOST_ERRORS;
    }

    /// Gives the last error its repair.
    pub(super) fn explain_last(&mut self, repair: Vec<Edit>) {
        if let Some((_, _, edits)) = self.causes.last_mut() {
            *edits = repair;
        }
    }

    /// Forgets the last errors, as far as they lie beyond an offset.
    pub(super) fn forget_after(&mut self, offset: usize) {
        while self.causes.pop_if(|(_, span, _)| span.start > offset).is_some() {}
    }
}

impl<'input, S: Source<'input>, E, const N: usize, const W: usize> Parser<S, E, N, W> {
    pub(super) fn is_final(&self) -> bool {
        self.rare.as_ref().is_some_and(|rare| rare.failures.is_final)
    }

    fn stop(&mut self, cause: Cause<E>, span: Span) -> Stop {
        let failures = &mut self.rare().failures;
        failures.record(cause, span);
        failures.is_final = true;
        Stop
    }

    /// `fail!`
    #[cold]
    #[inline(never)]
    pub fn fail(&mut self, span: Span, error: E) -> Stop {
        self.stop(Cause::Action(error), span)
    }

    /// `?` or `return`, in an action whose head began at `start`.
    #[cold]
    #[inline(never)]
    pub fn raise(&mut self, start: usize, error: E) -> Stop {
        self.fail(self.tokens.span_from(start), error)
    }

    /// `report!`. Tells whether to go on.
    #[cold]
    pub fn report(&mut self, span: Span, error: E) -> bool {
        let stops = self.on_error == OnError::Stop;
        let failures = &mut self.rare().failures;
        failures.record(Cause::Action(error), span);
        failures.is_final |= stops;
        !failures.is_final
    }

    pub(super) fn too_deep_at_start(&mut self) {
        let start = self.tokens.offset();
        self.stop(Cause::TooDeep, Span { start, end: start + 1 });
    }

    fn errors(&mut self) -> Vec<Error<E>> {
        let (mut locator, mut errors) = (Locator::new(self.tokens.input()), Vec::new());
        let causes = self.rare.take().map(|rare| rare.failures.causes).unwrap_or_default();
        let cut = self.tokens.cut();
        // Only the first error that the cut causes says so.
        let mut is_told = false;
        for (cause, span, edits) in causes {
            let mut error = Error::new(cause, span, &mut locator);
            error.repaired_by(edits, &mut locator);
            if let Some(cut) = cut
                && error.may_be_caused_at(cut.start)
            {
                error.mark_incomplete(if is_told { None } else { self.note_on(cut, span, &mut locator) });
                is_told = true;
            }
            errors.push(error);
        }
        errors
    }

    fn note_on(&self, cut: Cut, error: Span, locator: &mut Locator<'_>) -> Option<Note> {
        let token = self.tables.names.tokens.get(cut.open_kind(locator.input())?).copied();
        Some(Note::OpenAtTheEnd { token, start: (cut.start < error.start).then(|| locator.locate(cut.start)) })
    }

    #[cold]
    fn first_error(&mut self) -> Error<E> {
        let (input, end) = (self.tokens.input(), self.tokens.last_end());
        let unexplained = || {
            Error::new(
                Cause::Syntax { expected: Vec::new(), note: None },
                Span { start: end, end },
                &mut Locator::new(input),
            )
        };
        self.errors().into_iter().next().unwrap_or_else(unexplained)
    }

    /// What `parse_x` gives.
    ///
    /// # Errors
    ///
    /// The error that stopped the translator.
    #[inline]
    pub fn result<T>(&mut self, outcome: Outcome<T>) -> Result<T, Error<E>> {
        outcome.value().ok_or_else(|| self.first_error())
    }

    /// What `recover_x` gives.
    pub fn recovered<T>(&mut self, outcome: Outcome<T>) -> Recovered<T, E> {
        Recovered { value: outcome.value(), errors: self.errors() }
    }
}

impl<'input, S: Tokens<'input>, E, const N: usize, const W: usize> Parser<S, E, N, W> {
    /// Fails because no more calls may nest.
    #[cold]
    #[inline(never)]
    pub fn too_deep(&mut self) -> Stop {
        let span = self.tokens.next_span();
        self.stop(Cause::TooDeep, span)
    }

    /// Records that a guard did not hold at the coming token. Gives `false`, as the guard did.
    #[inline(always)]
    pub fn refuse(&mut self) -> bool {
        self.refused_at = self.tokens.position();
        false
    }

    /// Requires the end of input after the start rule, and records a syntax error that nothing has caught.
    #[inline]
    pub fn finish<T>(&mut self, outcome: Outcome<T>, mut kind: impl FnMut(&mut Self) -> Kind) -> Outcome<T> {
        match outcome {
            Outcome::Done(_) if self.tokens.at_end() => return outcome,
            Outcome::Done(_) => {
                self.expected_token(END);
            }
            Outcome::Stopped(Stop) => {}
        }
        Outcome::Stopped(self.give_up(&mut kind))
    }

    #[cold]
    fn give_up(&mut self, kind: KindReader<'_, Self>) -> Stop {
        if !self.is_final() {
            self.record_syntax_error(kind);
        }
        Stop
    }

    /// Goes to the offending token, and records the error there unless it is an echo.
    pub(super) fn record_syntax_error(&mut self, kind: KindReader<'_, Self>) {
        let tried = self.take_expected();
        self.forbidden = Forbidden::NOWHERE;
        let position = self.tokens.position();
        let found = kind(self);
        let span = self.tokens.next_span();
        if found == TOO_DEEP {
            self.too_deep();
            return;
        }
        // The way that the parser has taken may have been the wrong one.
        if let Some(span) = self.rare().lookahead.as_ref().and_then(|lookahead| lookahead.gave_up_at) {
            self.stop(Cause::TooAmbiguous, span);
            return;
        }
        if self.rare().failures.quiet_at == Some(position) {
            return;
        }
        let scanned = self.tokens.peek();
        let contest = self.tokens.contest();
        let complaint = self.tokens.complaint();
        let offence = Offence { span, found, scanned, contest, complaint, is_refused: self.refused_at == position };
        let cause = offence.cause(self.tokens.input(), &tried, &self.tables.names);
        self.rare().failures.record(cause, span);
    }
}
