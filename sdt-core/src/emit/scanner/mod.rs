//! The scanner, and how decisions and tokens reach it.
//!
//! There is one function for each state that a first character leads to. Where the first byte settles the token, a
//! decision reads only that byte, and the token's own step calls that function. Elsewhere the result is cached, so no
//! token is scanned for each decision on the way to it.

mod contest;
mod mode;
mod runs;
mod states;
mod table;

use proc_macro2::{Ident, Literal, TokenStream};
use quote::ToTokens;

use super::functions::inlined_in_release;
use super::literals::{byte, bytes, ident, number};
use super::names::Kinds;
use super::signatures;
use crate::lexer;
use crate::scheme::{Lexicon, Scheme, Source, TokenId, TokenSet};
use crate::support::{Id, Map};
use crate::syntax::ast::Effect;
use mode::{Mode, Opening};

/// What `Text::byte` gives at the end of input. It occurs in no UTF-8.
const END_BYTE: usize = 0xFF;
/// The most ways to scan that a decision tells apart by the first byte. Beyond that it calls the whole scanner.
const MOST_WAYS: usize = 32;

pub struct Scanner<'a> {
    scheme: &'a Scheme,
    kinds: &'a Kinds,
    modes: Vec<Mode<'a>>,
    /// For each first byte, what can start with it. Empty if that depends on the mode.
    openings: Vec<Opening>,
    /// The functions that find out which of some tokens comes, and those that consume one token.
    peekers: Map<TokenSet, Ident>,
    eaters: Map<TokenId, Ident>,
    helpers: TokenStream,
}

/// An expression that tells which of some tokens comes.
pub enum Coming {
    /// The first byte, which settles each of them.
    Byte,
    /// The kind, as this function gives it. It scans only where the first byte does not settle the token.
    Sorted(Ident),
    /// The kind, from the whole scanner or from another lexer.
    Scanned,
}

impl ToTokens for Coming {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(match self {
            Self::Byte => code!(__p.tokens.byte()),
            Self::Sorted(peeker) => code!(#peeker(&mut __p.tokens)),
            Self::Scanned => code!(__p.tokens.peek()),
        });
    }
}

/// How to find out the kind, once the first byte is known.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Way<'a> {
    Certain(usize),
    ScanRest(&'a Ident),
    ScanAll,
}

impl Opening {
    fn way(&self) -> Way<'_> {
        match (self.certain, &self.scan) {
            (Some(kind), _) => Way::Certain(kind),
            (None, Some(scan)) => Way::ScanRest(scan),
            (None, None) => Way::ScanAll,
        }
    }
}

impl<'a> Scanner<'a> {
    pub fn new(scheme: &'a Scheme, kinds: &'a Kinds, automata: &'a lexer::Scanner) -> Self {
        let (mut modes, mut openings) = (Vec::new(), Vec::new());
        if let Source::Scanner(lexicon) = &scheme.source {
            modes.extend(automata.iter().map(|(id, automaton)| Mode::new(scheme, kinds, lexicon, id, automaton)));
            if !is_modal(lexicon) {
                openings = modes[0].openings();
            }
        }
        for (token, condition) in scheme.conditions() {
            for opening in openings.iter_mut().filter(|opening| opening.tokens.contains(condition.base)) {
                opening.tokens.insert(token);
                opening.certain = None;
            }
        }
        Self { scheme, kinds, modes, openings, peekers: Map::new(), eaters: Map::new(), helpers: TokenStream::new() }
    }

    /// The first bytes of some tokens, each with what else can start with it.
    fn first_bytes(&self, tokens: &TokenSet) -> impl Iterator<Item = (usize, &Opening)> {
        self.openings.iter().enumerate().filter(|(_, opening)| opening.tokens.intersects(tokens))
    }

    /// The cheapest way to tell which of these tokens comes, if any does.
    pub fn coming(&mut self, relevant: &TokenSet) -> Coming {
        if let Some(peeker) = self.peekers.get(relevant) {
            return Coming::Sorted(peeker.clone());
        }
        let mut ways: Map<Way<'_>, Vec<usize>> = Map::new();
        for (byte, opening) in self.first_bytes(relevant) {
            ways.get_or_default(opening.way()).push(byte);
        }
        if !self.openings.is_empty() && ways.keys().all(|way| matches!(way, Way::Certain(_))) {
            return Coming::Byte;
        }
        if self.openings.is_empty() || ways.len() > MOST_WAYS {
            return Coming::Scanned;
        }
        if relevant.contains(TokenId::END) {
            ways.insert(Way::Certain(TokenId::END.index()), vec![END_BYTE]);
        }
        let mut cases = TokenStream::new();
        for (way, first) in ways {
            let kind = match way {
                Way::Certain(kind) => self.kinds.path(kind),
                Way::ScanRest(scan) => code!(__text.peek_with(#scan)),
                Way::ScanAll => code!(__text.peek()),
            };
            cases.extend([bytes(first), code!(=> #kind,)]);
        }
        let name = ident(&format!("__peek{}_{}", self.peekers.len(), self.kinds.name_of_set(relevant)));
        self.add_helper(&name, &code!(__rt::Kind), &code!(match __text.byte() { #cases _ => __rt::OTHER }));
        Coming::Sorted(self.peekers.get_or_insert(relevant.clone(), name).clone())
    }

    fn add_helper(&mut self, name: &Ident, result: &TokenStream, body: &TokenStream) {
        self.helpers.extend([inlined_in_release(), code!(fn #name(__text: &mut __Text<'_>) -> #result { #body })]);
    }

    /// A pattern for some of the tokens that `coming` tells apart.
    pub fn pattern(&self, tokens: &TokenSet, coming: &Coming) -> TokenStream {
        let Coming::Byte = coming else { return self.kinds.pattern(tokens) };
        let end = tokens.contains(TokenId::END).then_some(END_BYTE);
        bytes(self.first_bytes(tokens).map(|(byte, _)| byte).chain(end))
    }

    /// A statement that consumes a token which `coming` has shown, if there is a quicker one than [`Self::eat`].
    pub fn consume(&self, token: TokenId, coming: &Coming) -> Option<TokenStream> {
        let openings: Vec<_> = self.first_bytes(&TokenSet::of(token)).map(|(_, opening)| opening).collect();
        if matches!(coming, Coming::Scanned) || openings.iter().all(|opening| opening.certain.is_none()) {
            return Some(code!(__p.tokens.advance();));
        }
        certain_eating(&openings).map(|eat| code!(__p.tokens.#eat;))
    }

    /// The one byte that a token is, if nothing else starts with that.
    pub fn only_byte(&self, token: TokenId) -> Option<usize> {
        let [(byte, opening)] = self.first_bytes(&TokenSet::of(token)).collect::<Vec<_>>()[..] else { return None };
        (opening.certain.is_some() && opening.is_one_byte).then_some(byte)
    }

    /// An expression for the greatest rank of a token that can start with the coming byte, if bytes tell anything.
    pub fn greatest_rank(&self, rank: impl Fn(TokenId) -> u8) -> Option<TokenStream> {
        let of_byte = |opening: &Opening| opening.tokens.iter().map(&rank).max().unwrap_or(0);
        let ranks = Literal::byte_string(&self.openings.iter().map(of_byte).chain([0]).collect::<Vec<_>>());
        (!self.openings.is_empty()).then(|| code!((#ranks[__p.tokens.byte() as __rt::usize] as __rt::usize)))
    }

    /// An expression that consumes the token if it comes, and tells whether it did.
    pub fn eat(&mut self, token: TokenId) -> TokenStream {
        if let Some(only) = self.only_byte(token).map(byte) {
            return code!(__p.tokens.eat_if(#only));
        }
        let (kind, only) = (self.kinds.path(token), TokenSet::of(token));
        if !self.eaters.contains_key(&token) {
            let (first, openings): (Vec<_>, Vec<_>) = self.first_bytes(&only).unzip();
            let eat = match (certain_eating(&openings), common_scan(&openings)) {
                (Some(eat), _) => eat,
                // Keywords are found by the decisions before them, so their steps only look into the cache.
                (None, Some(scan)) if openings.iter().any(|it| it.tokens.len() == 1) => code!(eat_with(#kind, #scan)),
                (None, _) => return code!(__p.tokens.eat(#kind)),
            };
            let (name, first) = (ident(&format!("__eat_{}", self.kinds.name(token))), bytes(first));
            self.add_helper(
                &name,
                &code!(__rt::bool),
                &code!(match __text.byte() { #first => __text.#eat, _ => false }),
            );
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
        let (scan, effects) = if is_modal(lexicon) {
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
        let (first_skip, start, skip) = (number(self.scheme.tokens.len()), number(lexicon.start), self.skip());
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

    fn skip(&self) -> TokenStream {
        let blanks = if self.openings.is_empty() { Vec::new() } else { self.modes[0].blanks() };
        let others = || self.openings.iter().enumerate().filter(|(byte, it)| it.may_skip && !blanks.contains(byte));
        let mut certain: Map<_, Vec<usize>> = Map::new();
        for (byte, opening) in others().filter(|(_, opening)| opening.certain.is_some()) {
            if let Some(scan) = &opening.scan {
                certain.get_or_default(scan).push(byte);
            }
        }
        let (scans, first): (Vec<_>, Vec<_>) = certain.into_iter().map(|(scan, first)| (scan, bytes(first))).unzip();
        let may_skip = match &others().map(|(byte, _)| byte).collect::<Vec<_>>()[..] {
            _ if self.openings.is_empty() => code!(true),
            bytes => runs::membership(bytes),
        };
        let is_blank = runs::membership(&blanks);
        let may_be_blank = if blanks.last() == Some(&b' '.into()) { code!(__byte <= b' ') } else { is_blank.clone() };
        code! {
            // Beside its callers, the optimizer sees that it changes nothing.
            #[inline(never)]
            fn after_blanks(__bytes: &[__rt::u8], __at: __rt::usize) -> __rt::usize {
                __rt::run_of_blanks(__bytes, __at, |__byte| #is_blank)
            }
            #[inline(always)]
            fn may_be_blank(__byte: __rt::u8) -> __rt::bool { #may_be_blank }
            #[inline(always)]
            fn may_skip(__byte: __rt::u8) -> __rt::bool { #may_skip }
            fn skip(__text: &mut __Text<'_>) -> __rt::bool {
                match __text.byte() {
                    #(#first => {
                        let (_, __end) = #scans(__text, __text.position + 1);
                        __text.skip_blanks_from(__end);
                        true
                    })*
                    _ => __text.pass_skip(),
                }
            }
        }
    }
}

/// The one function that scans the rest after each of these first bytes, if there is one.
fn common_scan<'a>(openings: &[&'a Opening]) -> Option<&'a Ident> {
    let scan = openings.first()?.scan.as_ref()?;
    openings.iter().all(|opening| opening.scan.as_ref() == Some(scan)).then_some(scan)
}

/// The method call that consumes a token with these first bytes, if each of them settles it.
fn certain_eating(openings: &[&Opening]) -> Option<TokenStream> {
    if openings.is_empty() || openings.iter().any(|opening| opening.certain.is_none()) {
        None
    } else if openings.iter().all(|opening| opening.is_one_byte) {
        Some(code!(eat_byte()))
    } else {
        common_scan(openings).map(|scan| code!(eat_certain(#scan)))
    }
}

fn is_modal(lexicon: &Lexicon) -> bool {
    lexicon.modes.len() > 1 || lexicon.lexemes.iter().any(|lexeme| lexeme.effect.is_some())
}

/// The number that the scanner gives for a lexeme. Those of skips come after those of tokens.
fn kind(scheme: &Scheme, lexicon: &Lexicon, lexeme: usize) -> usize {
    lexicon.lexemes[lexeme].token.map_or(scheme.tokens.len() + lexeme, Id::index)
}
