//! Tokens with a condition. The scanner finds the base, and `__conditions` tells what it is.

use proc_macro2::TokenStream;
use quote::ToTokens;

use super::convention::Asker;
use super::scanner::Coming;
use super::{Emitter, signatures, user_code};
use crate::scheme::{TokenId, TokenSet};
use crate::support::Map;

impl Emitter<'_> {
    pub(super) fn condition_asker(&self) -> Asker {
        self.asker("__conditions", &Vec::from_iter(self.scheme.conditions().map(|(_, it)| &it.guard)))
    }

    /// A function from the parser to the kind of the coming token, for the runtime to call.
    pub(super) fn kind_reader(&self) -> TokenStream {
        if self.conditioned.is_empty() {
            return code!(__Parser::scanned_kind);
        }
        let kind = self.with_conditions(&Coming::Scanned, &self.conditioned);
        code!(|__p| #kind)
    }

    /// An expression that tells which of some tokens comes, given one that tells it for their bases.
    pub(super) fn with_conditions(&self, coming: &Coming, relevant: &TokenSet) -> TokenStream {
        let call = &self.conditions.call;
        if relevant.intersects(&self.conditioned) {
            code!(({ let __asked = #coming; #call }))
        } else {
            coming.to_token_stream()
        }
    }

    /// An expression that consumes a token if it comes, and tells whether it did.
    pub(super) fn eat(&mut self, token: TokenId) -> TokenStream {
        if !self.conditioned.contains(token) {
            return self.scanner.eat(token);
        }
        let (coming, kind) = (self.with_conditions(&Coming::Scanned, &self.conditioned), self.kinds.path(token));
        code!((#coming == #kind && { __p.tokens.advance(); true }))
    }

    /// A statement that makes the parser doubt what the conditions have said so far.
    pub(super) fn before_an_action(&self) -> TokenStream {
        if self.conditioned.is_empty() || self.scheme.options.two_pass {
            TokenStream::new()
        } else {
            code!(__p.acts();)
        }
    }

    pub(super) fn condition_items(&self) -> TokenStream {
        let mut by_base: Map<TokenId, TokenStream> = Map::new();
        for (token, condition) in self.scheme.conditions() {
            let holds = user_code::condition(&condition.guard, self.scheme, &mut |_| String::new());
            let kind = self.kinds.path(token);
            by_base.get_or_default(condition.base).extend(code!(_ if #holds => #kind,));
        }
        if by_base.is_empty() {
            return TokenStream::new();
        }
        let (bases, tests) = (by_base.keys().map(|&base| self.kinds.path(base)), by_base.values());
        let (head, bounds) = (&self.conditions.head, signatures::bounds(self.scheme));
        code! {
            #[inline]
            #head -> __rt::Kind #bounds {
                match __asked {
                    #(#bases => {
                        if let __rt::Some(__kind) = __p.known_kind() { return __kind; }
                        let __kind = match () { #tests _ => __asked };
                        __p.learn_kind(__kind)
                    })*
                    _ => __asked,
                }
            }
        }
    }
}
