//! The items of a scanner: its `Lexicon`, which the runtime calls, and the functions behind that.

use proc_macro2::TokenStream;

use super::mode::Mode;
use super::{Scanner, contest, skips};
use crate::emit::literals::number;
use crate::finish::Translator;
use crate::scheme::{ModeId, Source};
use crate::syntax::ast::Effect;

impl Scanner<'_> {
    /// They include the helpers, so all functions of the translator must have been written.
    pub fn items(&self, translator: &Translator<'_>) -> TokenStream {
        let Source::Scanner(lexicon) = &self.scheme.source else {
            return code!(
                use __rt::Supply as _;
            );
        };
        let first_skip = number(self.scheme.tokens.len());
        let start = number(lexicon.start);
        // A pair of brackets may take several pushes, and ten times as many pairs must fail.
        let depth = number((self.scheme.options.max_depth.saturating_mul(10) - 1).min(u32::MAX as usize));
        let looks_ahead = translator.looks_ahead;
        let contests = self.modes.iter().map(|mode| contest::contest(self.scheme, lexicon, mode));
        let (scan, effect) = (self.scan(), self.effect());
        let skip = skips::methods(&self.openings);
        let helpers = &self.helpers;
        let functions = self.modes.iter().map(Mode::functions);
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
                fn effect(__mode: __rt::Mode, __kind: __rt::Kind) -> __rt::Option<__rt::Effect> { #effect }
                #skip
            }
            #helpers
            #(#functions)*
        }
    }

    /// The body of `Lexicon::scan`. One push too many leads to a mode that no grammar has.
    fn scan(&self) -> TokenStream {
        let scans = self.modes.iter().map(Mode::scan_name);
        if !self.openings.are_modal {
            return code!(#(#scans(__text))*);
        }
        let ids = self.modes.iter().map(|mode| number(mode.id));
        code!(match __text.mode() { #(#ids => #scans(__text),)* _ => (__rt::TOO_DEEP, __text.position) })
    }

    /// The body of `Lexicon::effect`.
    fn effect(&self) -> TokenStream {
        if !self.openings.are_modal {
            return code!(__rt::None);
        }
        let mut cases = TokenStream::new();
        for mode in &self.modes {
            for (lexeme, effect) in mode.effects() {
                let id = number(mode.id);
                let kind = mode.kind_path(lexeme);
                let effect = variant(effect);
                cases.extend(code!((#id, #kind) => __rt::Some(__rt::Effect::#effect),));
            }
        }
        code!(match (__mode, __kind) { #cases _ => __rt::None })
    }
}

/// `Push(1)`
fn variant(effect: Effect<ModeId>) -> TokenStream {
    match effect {
        Effect::Push(to) => {
            let to = number(to);
            code!(Push(#to))
        }
        Effect::Switch(to) => {
            let to = number(to);
            code!(Switch(#to))
        }
        Effect::Pop => code!(Pop),
    }
}
