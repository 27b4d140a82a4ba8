//! The scanner, and how decisions and tokens reach it.
//!
//! There is one function for each state that a first character leads to. Where the mode and the first byte settle the
//! token, a decision reads only those, and the token's own step calls that function. Elsewhere the result is cached, so no
//! token is scanned for each decision on the way to it.

mod contest;
mod mode;
mod openings;
mod runs;
mod skips;
mod states;
mod table;

use proc_macro2::{Ident, TokenStream};
use quote::ToTokens;

use super::functions::inlined_in_release;
use super::literals::{byte, ident, number};
use super::names::Kinds;
use super::signatures;
use crate::lexer;
use crate::scheme::{Lexicon, Scheme, Source, TokenId, TokenSet};
use crate::support::{Id, Map};
use crate::syntax::ast::Effect;
use mode::Mode;
use openings::{BYTES, Leads, Opening, Openings};

/// The most ways to scan that a decision tells apart by the first byte. Beyond that it calls the whole scanner.
const MOST_WAYS: usize = 32;

pub struct Scanner<'a> {
    scheme: &'a Scheme,
    kinds: &'a Kinds,
    modes: Vec<Mode<'a>>,
    openings: Openings,
    /// The functions that find out which of some tokens comes, and those that consume one token.
    peekers: Map<TokenSet, Ident>,
    eaters: Map<TokenId, Ident>,
    helpers: TokenStream,
}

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
enum Way<'a> {
    Certain(usize),
    /// It is this token or none, and the function tells which.
    Confirm(TokenId, &'a Ident),
    ScanRest(&'a Ident),
    ScanAll,
}

/// How to find the end of one token, once the lead is known.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Ending<'a> {
    OneByte,
    Certain(&'a Ident),
    /// The function may find another token.
    ScanRest(&'a Ident),
    ScanAll,
}

impl Opening {
    fn way(&self) -> Way<'_> {
        match (self.certain, &self.scan, self.tokens.iter().next()) {
            (Some(kind), ..) => Way::Certain(kind),
            (None, Some(scan), Some(token)) if self.tokens.len() == 1 => Way::Confirm(token, scan),
            (None, Some(scan), _) => Way::ScanRest(scan),
            (None, None, _) => Way::ScanAll,
        }
    }

    fn ending(&self) -> Ending<'_> {
        match (self.certain, &self.scan) {
            (Some(_), _) if self.is_one_byte => Ending::OneByte,
            (Some(_), Some(scan)) => Ending::Certain(scan),
            (None, Some(scan)) => Ending::ScanRest(scan),
            (_, None) => Ending::ScanAll,
        }
    }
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

    /// The cheapest way to tell which of these tokens comes, if any does.
    pub fn coming(&mut self, relevant: &TokenSet) -> Coming {
        if let Some(peeker) = self.peekers.get(relevant) {
            return Coming::Sorted(peeker.clone());
        }
        let mut ways: Map<Way<'_>, Leads> = Map::new();
        for lead in self.openings.leads(relevant).iter() {
            ways.get_or_default(self.openings.by_lead[lead].way()).insert(lead);
        }
        let reader = self.openings.reader();
        if !self.modes.is_empty() && ways.keys().all(|way| matches!(way, Way::Certain(_))) {
            return Coming::Lead(reader);
        }
        if self.modes.is_empty() || ways.len() > MOST_WAYS {
            return Coming::Scanned;
        }
        let mut cases = TokenStream::new();
        for (way, leads) in ways {
            let leads = self.openings.pattern(&leads);
            cases.extend(match way {
                Way::Certain(kind) => {
                    let kind = self.kinds.path(kind);
                    code!(#leads => #kind,)
                }
                // With a constant for a result, the optimizer jumps from here straight to the arm.
                Way::Confirm(token, scan) => {
                    let kind = self.kinds.path(token);
                    code!(#leads if __text.peek_with(#scan) == #kind => #kind,)
                }
                Way::ScanRest(scan) => code!(#leads => __text.peek_with(#scan),),
                Way::ScanAll => code!(#leads => __text.peek(),),
            });
        }
        let name = ident(&format!("__peek{}_{}", self.peekers.len(), self.kinds.name_of_set(relevant)));
        self.add_helper(&name, &code!(__rt::Kind), &code!(match __text.#reader { #cases _ => __rt::OTHER }));
        Coming::Sorted(self.peekers.get_or_insert(relevant.clone(), name).clone())
    }

    fn add_helper(&mut self, name: &Ident, result: &TokenStream, body: &TokenStream) {
        self.helpers.extend([inlined_in_release(), code!(fn #name(__text: &mut __Text<'_>) -> #result { #body })]);
    }

    /// A pattern for some of the tokens that `coming` tells apart.
    pub fn pattern(&self, tokens: &TokenSet, coming: &Coming) -> TokenStream {
        let Coming::Lead(_) = coming else { return self.kinds.pattern(tokens) };
        self.openings.pattern(&self.openings.leads(tokens))
    }

    /// The leads of a token, by how to find its end.
    fn endings(&self, token: TokenId) -> Map<Ending<'_>, Leads> {
        let mut endings: Map<_, Leads> = Map::new();
        for lead in self.openings.leads(&TokenSet::of(token)).iter() {
            endings.get_or_default(self.openings.by_lead[lead].ending()).insert(lead);
        }
        endings
    }

    /// A statement that consumes a token which `coming` has shown, if there is a quicker one than [`Self::eat`].
    pub fn consume(&self, token: TokenId, coming: &Coming) -> Option<TokenStream> {
        if self.modes.is_empty() {
            return Some(code!(__p.tokens.advance();));
        }
        let base = self.scheme.tokens[token].condition.as_ref().map_or(token, |condition| condition.base);
        let (kind, endings) = (self.kinds.path(base), Vec::from_iter(self.endings(token).keys().copied()));
        let is_scanned = |ending: &Ending<'_>| matches!(ending, Ending::ScanRest(_) | Ending::ScanAll);
        let call = match endings[..] {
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

    /// An expression for the greatest rank of a token that can start with the coming lead, if there are leads.
    pub fn greatest_rank(&self, rank: impl Fn(TokenId) -> u8) -> Option<TokenStream> {
        if self.modes.is_empty() {
            return None;
        }
        let of_lead = |opening: &Opening| opening.tokens.iter().map(&rank).max().unwrap_or(0);
        let rank = self.openings.table(&of_lead, &code!(__p.tokens.mode()), &code!(__p.tokens.byte()));
        Some(code!((#rank as __rt::usize)))
    }

    /// An expression that consumes the token if it comes, and tells whether it did.
    pub fn eat(&mut self, token: TokenId) -> TokenStream {
        if let (Some(only), false) = (self.only_byte(token).map(byte), self.openings.are_modal) {
            return code!(__p.tokens.eat_if(#only));
        }
        let kind = self.kinds.path(token);
        if !self.eaters.contains_key(&token) {
            let endings = self.endings(token);
            // Keywords are found by the decisions before them, so their steps only look into the cache.
            let is_keyword = self.modes.iter().any(|mode| mode.has_keyword(token));
            if is_keyword || endings.is_empty() || endings.len() > MOST_WAYS {
                return code!(__p.tokens.eat(#kind));
            }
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
            let (name, reader) = (ident(&format!("__eat_{}", self.kinds.name(token))), self.openings.reader());
            let body = code! {
                let __end = match __text.#reader { #cases _ => return false };
                __text.take(#kind, __end);
                true
            };
            self.add_helper(&name, &code!(__rt::bool), &body);
            self.eaters.insert(token, name);
        }
        let eater = &self.eaters[&token];
        code!(#eater(&mut __p.tokens))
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

    pub fn items(&self, looks_ahead: bool) -> TokenStream {
        let Source::Scanner(lexicon) = &self.scheme.source else {
            return code!(
                use __rt::Supply as _;
            );
        };
        let (helpers, functions) = (&self.helpers, self.modes.iter().map(Mode::functions));
        let (ids, scans): (Vec<_>, Vec<_>) = self.modes.iter().map(|mode| (number(mode.id), mode.scan_name())).unzip();
        let (scan, effects) = if self.openings.are_modal {
            let effects = self.modes.iter().flat_map(Mode::effects).map(|(mode, kind, effect)| {
                let effect = match effect {
                    Effect::Push(to) => (code!(Push), Some(number(to))),
                    Effect::Switch(to) => (code!(Switch), Some(number(to))),
                    Effect::Pop => (code!(Pop), None),
                };
                let (variant, to) = (effect.0, effect.1.map(|to| code!((#to))));
                code!((#mode, #kind) => __rt::Some(__rt::Effect::#variant #to),)
            });
            let scan =
                code!(match __text.mode() { #(#ids => #scans(__text),)* _ => (__rt::TOO_DEEP, __text.position) });
            (scan, code!(match (__mode, __kind) { #(#effects)* _ => __rt::None }))
        } else {
            (code!(#(#scans(__text))*), code!(__rt::None))
        };
        let (first_skip, start, skip) =
            (number(self.scheme.tokens.len()), number(lexicon.start), skips::methods(&self.openings));
        let contests = self.modes.iter().map(|mode| contest::contest(self.scheme, lexicon, mode));
        // A pair of brackets may take several pushes, and ten times as many pairs must fail.
        let depth = number((self.scheme.options.max_depth.saturating_mul(10) - 1).min(u32::MAX as usize));
        code! {
            #[doc(hidden)]
            pub struct __Lexicon;
            type __Text<'input> = __rt::Text<'input, __Lexicon>;
            impl __rt::Lexicon for __Lexicon {
                const FIRST_SKIP: __rt::Kind = #first_skip;
                const START_MODE: __rt::Mode = #start;
                const MODE_DEPTH: __rt::u32 = #depth;
                const LOOKS_AHEAD: __rt::bool = #looks_ahead;
                const CONTESTS: &'static [__rt::Contest] = &[#(#contests),*];
                fn scan(__text: &mut __Text<'_>) -> __rt::Found { #scan }
                #[inline]
                fn effect(__mode: __rt::Mode, __kind: __rt::Kind) -> __rt::Option<__rt::Effect> { #effects }
                #skip
            }
            #helpers
            #(#functions)*
        }
    }
}

/// The number that the scanner gives for a lexeme. Those of skips come after those of tokens.
fn kind(scheme: &Scheme, lexicon: &Lexicon, lexeme: usize) -> usize {
    lexicon.lexemes[lexeme].token.map_or(scheme.tokens.len() + lexeme, Id::index)
}
