//! How the step of a token consumes it, scanning nothing twice.

use proc_macro2::{Ident, TokenStream};

use super::openings::{BYTES, Leads, Opening};
use super::{Coming, MOST_CASES, Scanner};
use crate::emit::literals::{byte, ident};
use crate::scheme::{TokenId, TokenSet};
use crate::support::Map;

/// How to find the end of one token, once the lead is known.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Ending<'a> {
    OneByte,
    /// The lead settles the token, and the function finds its end.
    Certain(&'a Ident),
    /// The function may find another token.
    ScanRest(&'a Ident),
    /// Only the whole scanner can tell.
    ScanAll,
}

impl Opening {
    fn ending(&self) -> Ending<'_> {
        match (self.certain, &self.scan) {
            (Some(_), _) if self.is_one_byte => Ending::OneByte,
            (Some(_), Some(scan)) => Ending::Certain(scan),
            (None, Some(scan)) => Ending::ScanRest(scan),
            (_, None) => Ending::ScanAll,
        }
    }
}

impl Scanner<'_> {
    /// An expression that consumes the token if it comes, and tells whether it did.
    pub fn eat(&mut self, token: TokenId) -> TokenStream {
        if !self.openings.are_modal
            && let Some(only) = self.only_byte(token).map(byte)
        {
            return code!(__p.tokens.eat_if(#only));
        }
        match self.eater(token) {
            Some(eater) => code!(#eater(&mut __p.tokens)),
            None => {
                let kind = self.kinds.path(token);
                code!(__p.tokens.eat(#kind))
            }
        }
    }

    /// The helper that does so by the lead, unless asking the cache is as good.
    fn eater(&mut self, token: TokenId) -> Option<Ident> {
        if let Some(known) = self.eaters.get(&token) {
            return Some(known.clone());
        }
        let endings = self.endings(token);
        // Keywords are found by the decisions before them, so their steps only look into the cache.
        let is_keyword = self.modes.iter().any(|mode| mode.has_keyword(token));
        if is_keyword || endings.is_empty() || endings.len() > MOST_CASES {
            return None;
        }
        let kind = self.kinds.path(token);
        let mut cases = TokenStream::new();
        for (ending, leads) in endings {
            let leads = self.openings.pattern(&leads);
            cases.extend(match ending {
                Ending::OneByte => code!(#leads => __text.position + 1,),
                Ending::Certain(scan) => code!(#leads => __text.end_with(#scan),),
                Ending::ScanRest(scan) => code!(#leads if __text.peek_with(#scan) == #kind => __text.peeked_end(),),
                Ending::ScanAll => code!(#leads if __text.peek() == #kind => __text.peeked_end(),),
            });
        }
        let reader = self.openings.reader();
        let body = code! {
            let __end = match __text.#reader { #cases _ => return false };
            __text.take(#kind, __end);
            true
        };
        let name = ident(&format!("__eat_{}", self.kinds.name(token)));
        self.add_helper(&name, &code!(__rt::bool), &body);
        self.eaters.insert(token, name.clone());
        Some(name)
    }

    /// A statement that consumes a token which `coming` has shown, if there is a quicker one than [`Self::eat`].
    pub fn consume(&self, token: TokenId, coming: &Coming) -> Option<TokenStream> {
        if self.modes.is_empty() {
            return Some(code!(__p.tokens.advance();));
        }
        let base = self.scheme.tokens[token].condition.as_ref().map_or(token, |condition| condition.base);
        let kind = self.kinds.path(base);
        let endings = Vec::from_iter(self.endings(token).keys().copied());
        let is_scanned = |ending: &Ending<'_>| matches!(ending, Ending::ScanRest(_) | Ending::ScanAll);
        let call = match endings[..] {
            // The decision has left the token in the cache.
            _ if matches!(coming, Coming::Scanned) || endings.iter().all(is_scanned) => code!(take_peeked(#kind)),
            [Ending::OneByte] if self.only_byte(token).is_some() => code!(eat_byte()),
            [Ending::Certain(scan)] => code!(take_certain(#kind, #scan)),
            _ => return None,
        };
        Some(code!(__p.tokens.#call;))
    }

    /// The one byte that a token is, if nothing else in its modes starts with that, and it changes no mode.
    pub fn only_byte(&self, token: TokenId) -> Option<usize> {
        let leads = self.openings.leads(&TokenSet::of(token));
        let byte = leads.iter().next()? % BYTES;
        let is_plain = |opening: &Opening| opening.ending() == Ending::OneByte && !opening.has_effect;
        leads.iter().all(|lead| lead % BYTES == byte && is_plain(&self.openings.by_lead[lead])).then_some(byte)
    }

    /// The leads of a token, by how to find its end.
    fn endings(&self, token: TokenId) -> Map<Ending<'_>, Leads> {
        let mut endings: Map<_, Leads> = Map::new();
        for lead in self.openings.leads(&TokenSet::of(token)).iter() {
            endings.get_or_default(self.openings.by_lead[lead].ending()).insert(lead);
        }
        endings
    }
}
