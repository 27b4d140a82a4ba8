//! Literals that a pattern also matches. They add no states, but are looked up once that pattern, their *host*, has
//! won.

use proc_macro2::{Ident, Literal, TokenStream};

use super::mode::Mode;
use super::openings::BYTES;
use crate::emit::literals::{ident, number};
use crate::lexer::StateId;
use crate::scheme::TokenId;
use crate::support::Id;

impl Mode<'_> {
    /// Whether a token is looked up after a pattern has won.
    pub fn has_keyword(&self, token: TokenId) -> bool {
        self.automaton.keywords.values().flatten().any(|&keyword| self.lexicon.lexemes[keyword].token == Some(token))
    }

    /// The bytes that a keyword can start with.
    pub fn first_bytes(&self, keyword: usize) -> [u8; 2] {
        let first = self.lexicon.lexemes[keyword].literal.text.bytes().next().unwrap_or_default();
        if self.scheme.options.ignore_case {
            [first.to_ascii_lowercase(), first.to_ascii_uppercase()]
        } else {
            [first; 2]
        }
    }

    /// An expression for the match from `entry` on, given one that knows no keywords.
    pub fn with_keywords(&self, entry: StateId, found: TokenStream) -> TokenStream {
        let mut cases = TokenStream::new();
        for &host in self.automaton.keywords.keys().filter(|&&host| self.winners[entry].contains(host)) {
            let (kind, lookup) = (self.kind_path(host), self.keyword_name(host));
            cases.extend(code!((#kind, __end) => (#lookup(__text.bytes_to(__end)), __end),));
        }
        if cases.is_empty() { found } else { code!(match #found { #cases __found => __found, }) }
    }

    /// For each host, the function that tells its keywords from its other matches.
    pub fn keyword_functions(&self) -> TokenStream {
        self.automaton.keywords.iter().map(|(&host, keywords)| self.keyword_function(host, keywords)).collect()
    }

    fn keyword_name(&self, host: usize) -> Ident {
        ident(&format!("__keyword{}_of{host}", self.id.index()))
    }

    fn keyword_function(&self, host: usize, keywords: &[usize]) -> TokenStream {
        let ignores_case = self.scheme.options.ignore_case;
        let mut cases = TokenStream::new();
        let mut longest = 0;
        // For each first byte, a bit for each length modulo 8, as the runtime's `may_be_keyword` reads them.
        let mut lengths = [0_u8; BYTES];
        for &keyword in keywords {
            let written = &self.lexicon.lexemes[keyword].literal.text;
            longest = longest.max(written.len());
            for first in self.first_bytes(keyword) {
                lengths[usize::from(first)] |= 1 << (written.len() % 8);
            }
            let text = if ignores_case { written.to_ascii_lowercase() } else { written.clone() };
            let (text, kind) = (Literal::byte_string(text.as_bytes()), self.kind_path(keyword));
            cases.extend(code!(#text => #kind,));
        }
        let (longest, lengths) = (number(longest), Literal::byte_string(&lengths));
        let (name, host) = (self.keyword_name(host), self.kind_path(host));
        let word = if ignores_case { code!(__rt::lowercase(__word, &mut [0; #longest])) } else { code!(__word) };
        code! {
            #[inline]
            fn #name(__word: &[__rt::u8]) -> __rt::Kind {
                if !__rt::may_be_keyword(__word, #lengths) {
                    return #host;
                }
                match #word { #cases _ => #host }
            }
        }
    }
}
