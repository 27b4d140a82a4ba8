//! The scanner, and how decisions and tokens reach it.
//!
//! There is one function for each state that a first character leads to. Where the first byte settles the token, a
//! decision reads only that byte, and the token's own step calls that function. Elsewhere the result is cached, so no
//! token is scanned for each decision on the way to it.

mod mode;
mod runs;
mod states;
mod table;

use proc_macro2::{Literal, TokenStream};

use super::literals::{number, pattern};
use super::signatures;
use crate::lexer;
use crate::scheme::{Lexicon, Scheme, Source, TokenId, TokenSet};
use crate::support::{Id, Map};
use crate::syntax::ast::Effect;
use mode::{Mode, Opening};

/// What `Text::byte` gives at the end of input. It occurs in no UTF-8.
const END_BYTE: usize = 0xFF;

pub struct Scanner<'a> {
    scheme: &'a Scheme,
    modes: Vec<Mode<'a>>,
    /// For each first byte, what can start with it. Empty if that depends on the mode.
    openings: Vec<Opening>,
}

impl<'a> Scanner<'a> {
    pub fn new(scheme: &'a Scheme, automata: &'a lexer::Scanner) -> Self {
        let Source::Scanner(lexicon) = &scheme.source else {
            return Self { scheme, modes: Vec::new(), openings: Vec::new() };
        };
        let modes: Vec<_> = automata.iter().map(|(id, automaton)| Mode::new(scheme, lexicon, id, automaton)).collect();
        let openings = if is_modal(lexicon) { Vec::new() } else { modes[0].openings() };
        Self { scheme, modes, openings }
    }

    /// The first bytes of some tokens, each with what else can start with it.
    fn first_bytes(&self, tokens: &TokenSet) -> impl Iterator<Item = (usize, &Opening)> {
        self.openings.iter().enumerate().filter(|(_, opening)| opening.tokens.intersects(tokens))
    }

    /// An expression for the coming token if it is one of `relevant`, and else for any other.
    pub fn peek(&self, relevant: &TokenSet) -> TokenStream {
        let mut ways: Map<String, (TokenStream, Vec<usize>)> = Map::new();
        for (byte, opening) in self.first_bytes(relevant) {
            let kind = match (opening.certain.map(number), &opening.scan) {
                (Some(kind), _) => code!(#kind),
                (None, Some(scan)) => code!(__p.tokens.peek_with(#scan)),
                (None, None) => code!(__p.tokens.peek()),
            };
            ways.get_or_insert(kind.to_string(), (kind, Vec::new())).1.push(byte);
        }
        if self.openings.is_empty() || ways.len() > 32 {
            return code!(__p.tokens.peek());
        }
        let end = relevant.contains(TokenId::END).then(|| (code!(__rt::END), vec![END_BYTE]));
        let (kinds, bytes): (Vec<_>, Vec<_>) =
            ways.into_iter().map(|(_, way)| way).chain(end).map(|(kind, bytes)| (kind, pattern(bytes))).unzip();
        code!(match __p.tokens.byte() { #(#bytes => #kinds,)* _ => __rt::OTHER })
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
        (!self.openings.is_empty())
            .then(|| code!((#ranks[__p.tokens.byte() as ::core::primitive::usize] as ::core::primitive::usize)))
    }

    /// An expression that consumes the token if it comes, and tells whether it did.
    pub fn eat(&self, token: TokenId) -> TokenStream {
        let (kind, only) = (number(token), TokenSet::of(token));
        let (bytes, openings): (Vec<_>, Vec<_>) = self.first_bytes(&only).unzip();
        let (is_certain, bytes) = (openings.iter().all(|it| it.certain.is_some()), pattern(bytes));
        let scan = openings
            .first()
            .and_then(|first| first.scan.as_ref())
            .filter(|scan| openings.iter().all(|it| it.scan.as_ref() == Some(scan)));
        let eat = match scan {
            _ if !openings.is_empty() && is_certain && openings.iter().all(|it| it.is_one_byte) => code!(eat_byte()),
            Some(scan) if is_certain => code!(eat_certain(#scan)),
            Some(scan) if openings.iter().any(|it| it.tokens.len() == 1) => code!(eat_with(#kind, #scan)),
            _ => return code!(__p.tokens.eat(#kind)),
        };
        code!((match __p.tokens.byte() { #bytes => __p.tokens.#eat, _ => false }))
    }

    /// An expression for the source of tokens, in a public function.
    pub fn source(&self) -> TokenStream {
        let Source::Extern { patterns, .. } = &self.scheme.source else { return code!(__Text::new(input)) };
        let ty = signatures::foreign_token(self.scheme);
        let (kinds, patterns): (Vec<_>, Vec<_>) =
            patterns.iter().map(|(token, pattern)| (number(*token), pattern)).unzip();
        code!(__rt::Extern::new(input, tokens, |__token: &#ty| {
            #[allow(unused_variables, unreachable_patterns)]
            match __token { #(#patterns => #kinds,)* _ => __rt::OTHER }
        }))
    }

    pub fn items(&self) -> TokenStream {
        let Source::Scanner(lexicon) = &self.scheme.source else {
            return code!(
                use __rt::Supply as _;
            );
        };
        let functions = self.modes.iter().map(Mode::functions);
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
        // A pair of brackets may take several pushes, and ten times as many pairs must fail.
        let depth = number((self.scheme.options.max_depth.saturating_mul(10) - 1).min(u32::MAX as usize));
        code! {
            struct __Lexicon;
            type __Text<'input> = __rt::Text<'input, __Lexicon>;
            impl __rt::Lexicon for __Lexicon {
                const FIRST_SKIP: __rt::Kind = #first_skip;
                const START_MODE: __rt::Mode = #start;
                const MODE_DEPTH: ::core::primitive::u32 = #depth;
                fn scan(__text: &mut __Text<'_>) -> __rt::Found { #scan }
                #[inline]
                fn effect(__mode: __rt::Mode, __kind: __rt::Kind) -> ::core::option::Option<__rt::Effect> { #effects }
                #skip
            }
            #(#functions)*
        }
    }

    fn skip(&self) -> TokenStream {
        let blanks = if self.openings.is_empty() { Vec::new() } else { self.modes[0].blanks() };
        let others = || self.openings.iter().enumerate().filter(|(byte, it)| it.may_skip && !blanks.contains(byte));
        let mut certain: Map<_, Vec<usize>> = Map::new();
        for (byte, opening) in others().filter(|(_, opening)| opening.certain.is_some()) {
            opening.scan.iter().for_each(|scan| certain.get_or_default(scan).push(byte));
        }
        let (scans, bytes): (Vec<_>, Vec<_>) = certain.into_iter().map(|(scan, bytes)| (scan, pattern(bytes))).unzip();
        let may_skip = match &others().map(|(byte, _)| byte).collect::<Vec<_>>()[..] {
            _ if self.openings.is_empty() => code!(true),
            bytes => runs::membership(bytes),
        };
        let is_blank = runs::membership(&blanks);
        let may_be_blank = if blanks.last() == Some(&b' '.into()) { code!(__byte <= b' ') } else { is_blank.clone() };
        code! {
            // Beside its callers, the optimizer sees that it changes nothing.
            #[inline(never)]
            fn after_blanks(__bytes: &[::core::primitive::u8], __at: ::core::primitive::usize) -> ::core::primitive::usize {
                __rt::run_of_blanks(__bytes, __at, |__byte| #is_blank)
            }
            #[inline(always)]
            fn may_be_blank(__byte: ::core::primitive::u8) -> ::core::primitive::bool { #may_be_blank }
            #[inline(always)]
            fn may_skip(__byte: ::core::primitive::u8) -> ::core::primitive::bool { #may_skip }
            fn skip(__text: &mut __Text<'_>) -> ::core::primitive::bool {
                match __text.byte() {
                    #(#bytes => {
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

fn is_modal(lexicon: &Lexicon) -> bool {
    lexicon.modes.len() > 1 || lexicon.lexemes.iter().any(|lexeme| lexeme.effect.is_some())
}

/// The number that the scanner gives for a lexeme. Those of skips come after those of tokens.
fn kind(scheme: &Scheme, lexicon: &Lexicon, lexeme: usize) -> usize {
    lexicon.lexemes[lexeme].token.map_or(scheme.tokens.len() + lexeme, Id::index)
}
