//! All tokens of a translator's input, scanned once, and where the pieces of a repair lie among them.

use alloc::string::String;
use alloc::vec::Vec;

use super::super::conditions::KindReader;
use super::super::contest::Contest;
use super::super::offence::Offence;
use super::super::parser::Parser;
use super::super::source::{END, INVALID, Kind, TOO_DEEP, Tokens};
use super::{Fate, Piece, Symbol};
use crate::Span;
use crate::lines::BYTE_ORDER_MARK;

pub struct Lexemes<'input> {
    pub input: &'input str,
    pub symbols: &'static [Symbol<'static>],
    spans: Vec<Span>,
    /// In order, the tokens of which an error may need to know more than of the one before.
    particulars: Vec<Particulars>,
}

struct Particulars {
    token: usize,
    scanned: Kind,
    complaint: Option<String>,
    /// This holds for the later tokens too.
    contest: Option<&'static Contest>,
}

/// What a guard sees of the coming token.
pub struct Next<'input> {
    span: Span,
    text: &'input str,
    gap: &'input str,
    /// Whether it has a text at all, which a stand-in and a made-up token have not.
    pub is_readable: bool,
}

// Generated code calls these as it does those of `Tokens`.
impl<'input> Next<'input> {
    #[must_use]
    pub fn next_span(&self) -> Span {
        self.span
    }

    #[must_use]
    pub fn next_text(&self) -> &'input str {
        self.text
    }

    #[must_use]
    pub fn next_gap(&self) -> &'input str {
        self.gap
    }
}

impl<'input, S: Tokens<'input>, E, const N: usize, const W: usize> Parser<S, E, N, W> {
    /// Reads all tokens from the coming one on, and also gives their kinds.
    pub(super) fn scan_all(
        &mut self,
        symbols: &'static [Symbol<'static>],
        kind: KindReader<'_, Self>,
    ) -> (Lexemes<'input>, Vec<Kind>) {
        let mut kinds = Vec::new();
        let mut spans = Vec::new();
        let mut particulars = Vec::<Particulars>::new();
        loop {
            let found = kind(self);
            let scanned = self.tokens.peek();
            let contest = self.tokens.contest();
            let complaint = if found == INVALID { self.tokens.complaint() } else { None };
            let address = |contest: Option<&Contest>| contest.map(core::ptr::from_ref);
            let is_in_same_mode = particulars.last().is_some_and(|last| address(last.contest) == address(contest));
            if !is_in_same_mode || found != scanned || complaint.is_some() {
                particulars.push(Particulars { token: kinds.len(), scanned, complaint, contest });
            }
            kinds.push(found);
            spans.push(self.tokens.next_span());
            if matches!(found, END | TOO_DEEP) {
                return (Lexemes { input: self.tokens.input(), symbols, spans, particulars }, kinds);
            }
            self.tokens.advance();
        }
    }
}

impl<'input> Lexemes<'input> {
    /// What is known of a token of this kind that does not fit.
    #[inline]
    pub(super) fn offence(&self, token: usize, found: Kind, is_refused: bool) -> Offence {
        let known = &self.particulars[self.particulars.partition_point(|it| it.token <= token) - 1];
        let (scanned, complaint) =
            if known.token == token { (known.scanned, known.complaint.clone()) } else { (found, None) };
        Offence { span: self.spans[token], found, scanned, contest: known.contest, complaint, is_refused }
    }

    /// Where the token before this one ends, or else where the text starts.
    #[inline]
    pub fn end_before(&self, token: usize) -> usize {
        match token.checked_sub(1) {
            Some(before) => self.spans[before].end,
            None if self.input.starts_with(BYTE_ORDER_MARK) => BYTE_ORDER_MARK.len_utf8(),
            None => 0,
        }
    }

    #[inline]
    pub fn span(&self, Piece { token, fate }: Piece) -> Span {
        match fate {
            Fate::Inserted(_) => Span { start: self.end_before(token), end: self.end_before(token) },
            Fate::Kept | Fate::Dropped => self.spans[token],
        }
    }

    /// The text of a piece, if that is an inserted literal.
    #[inline]
    pub fn literal(&self, piece: Piece) -> Option<&'static str> {
        if let Symbol::Literal(text) = piece.symbol(self.symbols)? { Some(text) } else { None }
    }

    /// What was skipped right before a piece. No dropped token is part of that.
    #[inline]
    pub fn gap(&self, piece: Piece) -> &'input str {
        self.input.get(self.end_before(piece.token)..self.span(piece).start).unwrap_or_default()
    }

    #[inline]
    pub fn next(&self, piece: Piece) -> Next<'input> {
        let (span, literal) = (self.span(piece), self.literal(piece));
        let text = literal.or(self.input.get(span.range())).unwrap_or_default();
        Next { span, text, gap: self.gap(piece), is_readable: piece.fate == Fate::Kept || literal.is_some() }
    }
}
