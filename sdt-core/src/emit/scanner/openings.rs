//! What can start with each byte in each mode.
//!
//! A *lead* is such a pair, and is what a decision reads before it scans anything. Without modes it is only the byte.

use proc_macro2::{Ident, Literal, TokenStream};

use super::mode::Mode;
use crate::emit::literals::{bytes, numbers};
use crate::scheme::{Scheme, TokenId, TokenSet};
use crate::support::{BitSet, Map, Table};

/// What `Text::byte` gives at the end of input. It occurs in no UTF-8.
pub const END_BYTE: usize = 0xFF;

/// A lead is numbered `mode * BYTES + byte`.
pub const BYTES: usize = 256;
pub type Leads = BitSet<usize>;

/// What can start with one lead.
#[derive(Clone, Default)]
pub struct Opening {
    pub tokens: TokenSet,
    /// Whether a skip can.
    pub may_skip: bool,
    /// Whether it is skipped whatever comes after it.
    pub is_blank: bool,
    /// The kind that wins, if the lead settles that.
    pub certain: Option<usize>,
    /// Whether no match goes on after it.
    pub is_one_byte: bool,
    /// Whether any match from here changes the mode.
    pub has_effect: bool,
    /// The function that scans the rest, if one does it all.
    pub scan: Option<Ident>,
}

/// The openings of all leads. There are none for another lexer's tokens.
pub struct Openings {
    pub by_lead: Vec<Opening>,
    by_token: Table<TokenId, Leads>,
    /// Whether generated code must ask for the mode.
    pub are_modal: bool,
}

impl Openings {
    pub fn new(scheme: &Scheme, modes: &[Mode<'_>]) -> Self {
        let mut by_lead = Vec::new();
        for mode in modes {
            by_lead.append(&mut mode.openings());
        }
        let mut by_token = scheme.tokens.map(|_| Leads::default());
        for (lead, opening) in by_lead.iter().enumerate() {
            for token in opening.tokens.iter() {
                by_token[token].insert(lead);
            }
        }
        // A token with a condition starts as its base does, and no lead tells which of the two comes.
        for (token, condition) in scheme.conditions() {
            by_token[token] = by_token[condition.base].clone();
            for lead in by_token[token].iter() {
                by_lead[lead].tokens.insert(token);
                by_lead[lead].certain = None;
            }
        }
        let are_modal = modes.len() > 1 || modes.iter().any(|mode| mode.effects().next().is_some());
        Self { by_lead, by_token, are_modal }
    }

    /// The leads that some tokens can start with.
    pub fn leads(&self, tokens: &TokenSet) -> Leads {
        let mut leads = Leads::default();
        for token in tokens.iter() {
            leads.absorb(&self.by_token[token]);
        }
        leads
    }

    /// The method call that gives the coming lead.
    pub fn reader(&self) -> TokenStream {
        if self.are_modal { code!(mode_and_byte()) } else { code!(byte()) }
    }

    /// A pattern for what that gives: `b'a' | b'b'`, or `(0 | 1, b'a') | (2, b'b')`.
    pub fn pattern(&self, leads: &Leads) -> TokenStream {
        if !self.are_modal {
            return bytes(leads.iter());
        }
        let mut by_mode: Map<usize, Vec<usize>> = Map::new();
        for lead in leads.iter() {
            by_mode.get_or_default(lead / BYTES).push(lead % BYTES);
        }
        let mut by_bytes: Map<Vec<usize>, Vec<usize>> = Map::new();
        for (mode, own) in by_mode {
            by_bytes.get_or_default(own).push(mode);
        }
        let mut pairs = Vec::new();
        for (own, modes) in by_bytes {
            let (modes, own) = (numbers(modes), bytes(own));
            pairs.push(code!((#modes, #own)));
        }
        code!(#(#pairs)|*)
    }

    /// An expression that looks up the value of a lead, given expressions for its parts. It is 0 in a mode that is
    /// none.
    pub fn table(&self, value: &dyn Fn(&Opening) -> u8, mode: &TokenStream, byte: &TokenStream) -> TokenStream {
        let values = Literal::byte_string(&Vec::from_iter(self.by_lead.iter().map(value)));
        if self.are_modal { code!(__rt::entry(#values, #mode, #byte)) } else { code!(#values[#byte as __rt::usize]) }
    }
}
