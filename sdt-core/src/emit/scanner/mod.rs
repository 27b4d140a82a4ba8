//! The scanner, and how decisions and tokens reach it.
//!
//! There is one function for each state that a first character leads to. Where the mode and the first byte settle the
//! token, a decision reads only those, and the token's own step calls that function. Elsewhere the result is cached, so
//! no token is scanned for each decision on the way to it.
//!
//! [`peeking`] is what decisions call, and [`eating`] what the steps of tokens call. The scanner itself is printed
//! last, by [`lexicon`], together with the helpers that those two have asked for.

mod contest;
mod eating;
mod keywords;
mod lexicon;
mod mode;
mod openings;
mod peeking;
mod runs;
mod skips;
mod states;
mod table;

use proc_macro2::{Ident, TokenStream};

use super::functions::inlined_in_release;
use super::names::Kinds;
use super::signatures;
use crate::lexer;
use crate::scheme::{Scheme, Source, TokenId, TokenSet};
use crate::support::Map;
use mode::Mode;
use openings::Openings;
pub use peeking::Coming;

/// The most ways to scan that a helper tells apart by the lead. Beyond that it calls the whole scanner.
const MOST_CASES: usize = 32;

pub struct Scanner<'a> {
    scheme: &'a Scheme,
    kinds: &'a Kinds,
    /// There are none for another lexer's tokens.
    modes: Vec<Mode<'a>>,
    openings: Openings,
    /// The functions that find out which of some tokens comes, and those that consume one token.
    peekers: Map<TokenSet, Ident>,
    eaters: Map<TokenId, Ident>,
    /// The code of both.
    helpers: TokenStream,
}

impl<'a> Scanner<'a> {
    pub fn new(scheme: &'a Scheme, kinds: &'a Kinds, automata: &'a lexer::Scanner) -> Self {
        let mut modes = Vec::new();
        if let Source::Scanner(lexicon) = &scheme.source {
            modes.extend(automata.iter().map(|(id, automaton)| Mode::new(scheme, kinds, lexicon, id, automaton)));
        }
        let openings = Openings::new(scheme, &modes);
        Self { scheme, kinds, modes, openings, peekers: Map::new(), eaters: Map::new(), helpers: TokenStream::new() }
    }

    fn add_helper(&mut self, name: &Ident, result: &TokenStream, body: &TokenStream) {
        self.helpers.extend([inlined_in_release(), code!(fn #name(__text: &mut __Text<'_>) -> #result { #body })]);
    }

    /// An expression for the source of tokens, in a public function.
    pub fn source(&self) -> TokenStream {
        let Source::Extern { patterns, error, .. } = &self.scheme.source else { return code!(__Text::new(input)) };
        let describe = error.as_ref().map_or_else(|| code!(|_| __rt::None), signatures::describer);
        let ty = signatures::foreign_token(self.scheme);
        let (kinds, patterns): (Vec<_>, Vec<_>) =
            patterns.iter().map(|(token, pattern)| (self.kinds.path(*token), pattern)).unzip();
        code!(__rt::Extern::new(input, tokens, #describe, |__foreign: &#ty| {
            #[allow(unused_variables, unreachable_patterns)]
            match __foreign { #(#patterns => #kinds,)* _ => __rt::OTHER }
        }))
    }
}
