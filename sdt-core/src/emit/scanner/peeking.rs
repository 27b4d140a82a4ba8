//! How a decision finds out which token comes, scanning as little as it can.

use proc_macro2::{Ident, TokenStream};
use quote::ToTokens;

use super::openings::{Leads, Opening};
use super::{MOST_CASES, Scanner};
use crate::emit::literals::ident;
use crate::scheme::{TokenId, TokenSet};
use crate::support::Map;

/// An expression that tells which of some tokens comes.
pub enum Coming {
    /// The lead, which settles each of them, as this method call gives it.
    Lead(TokenStream),
    /// The kind, as this function gives it. It scans only where the lead does not settle the token.
    Sorted(Ident),
    /// The kind, from the whole scanner or from another lexer.
    Scanned,
}

impl ToTokens for Coming {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(match self {
            Self::Lead(reader) => code!(__p.tokens.#reader),
            Self::Sorted(peeker) => code!(#peeker(&mut __p.tokens)),
            Self::Scanned => code!(__p.tokens.peek()),
        });
    }
}

/// How to find out the kind, once the lead is known.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Peek<'a> {
    /// The lead settles it.
    Certain(usize),
    /// It is this token or none, and the function tells which.
    Confirm(TokenId, &'a Ident),
    /// It is one of several tokens, and the function tells which.
    ScanRest(&'a Ident),
    /// Only the whole scanner can tell, as after a first byte beyond ASCII or with a `#[scan]` function.
    ScanAll,
}

impl Opening {
    fn peek(&self) -> Peek<'_> {
        match (self.certain, &self.scan, self.tokens.iter().next()) {
            (Some(kind), ..) => Peek::Certain(kind),
            (None, Some(scan), Some(token)) if self.tokens.len() == 1 => Peek::Confirm(token, scan),
            (None, Some(scan), _) => Peek::ScanRest(scan),
            (None, None, _) => Peek::ScanAll,
        }
    }
}

impl Scanner<'_> {
    /// The cheapest way to tell which of these tokens comes, if any does.
    pub fn coming(&mut self, relevant: &TokenSet) -> Coming {
        if self.modes.is_empty() {
            return Coming::Scanned;
        }
        if let Some(peeker) = self.peekers.get(relevant) {
            return Coming::Sorted(peeker.clone());
        }
        let mut peeks: Map<Peek<'_>, Leads> = Map::new();
        for lead in self.openings.leads(relevant).iter() {
            peeks.get_or_default(self.openings.by_lead[lead].peek()).insert(lead);
        }
        let reader = self.openings.reader();
        if peeks.keys().all(|peek| matches!(peek, Peek::Certain(_))) {
            return Coming::Lead(reader);
        }
        if peeks.len() > MOST_CASES {
            return Coming::Scanned;
        }
        let mut cases = TokenStream::new();
        for (peek, leads) in peeks {
            cases.extend(self.peeker_case(peek, &leads));
        }
        let name = ident(&format!("__peek{}_{}", self.peekers.len(), self.kinds.name_of_set(relevant)));
        self.add_helper(&name, &code!(__rt::Kind), &code!(match __text.#reader { #cases _ => __rt::OTHER }));
        Coming::Sorted(self.peekers.get_or_insert(relevant.clone(), name).clone())
    }

    /// The arm of a `match` on the lead that gives the kind.
    fn peeker_case(&self, peek: Peek<'_>, leads: &Leads) -> TokenStream {
        let leads = self.openings.pattern(leads);
        match peek {
            Peek::Certain(kind) => {
                let kind = self.kinds.path(kind);
                code!(#leads => #kind,)
            }
            // With a constant for a result, the optimizer jumps from here straight to the arm.
            Peek::Confirm(token, scan) => {
                let kind = self.kinds.path(token);
                code!(#leads if __text.peek_with(#scan) == #kind => #kind,)
            }
            Peek::ScanRest(scan) => code!(#leads => __text.peek_with(#scan),),
            Peek::ScanAll => code!(#leads => __text.peek(),),
        }
    }

    /// A pattern for some of the tokens that `coming` tells apart.
    pub fn pattern(&self, tokens: &TokenSet, coming: &Coming) -> TokenStream {
        let Coming::Lead(_) = coming else { return self.kinds.pattern(tokens) };
        self.openings.pattern(&self.openings.leads(tokens))
    }

    /// An expression for the greatest rank of a token that can start with the coming lead, if there are leads.
    pub fn greatest_rank(&self, rank: impl Fn(TokenId) -> u8) -> Option<TokenStream> {
        if self.modes.is_empty() {
            return None;
        }
        let of_lead = |opening: &Opening| opening.tokens.iter().map(&rank).max().unwrap_or(0);
        let rank = self.openings.table(&of_lead, &code!(__p.tokens.mode()), &code!(__p.tokens.byte()));
        Some(code!((#rank as __rt::usize)))
    }
}
