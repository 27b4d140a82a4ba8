//! The static data that errors are made from: names of tokens, sets of them, and the sets that decisions pass over.

use proc_macro2::{Ident, Literal, TokenStream};

use super::literals::number;
use super::names::{Constants, Kinds};
use crate::finish::Translator;
use crate::plan::naming::{Group, Naming};
use crate::scheme::{Scheme, Token, TokenSet};
use crate::support::Map;

/// The sets that the code so far refers to.
pub struct Tables<'a> {
    kinds: &'a Kinds,
    /// The index of each set.
    sets: Map<TokenSet, usize>,
    set_names: Map<usize, Ident>,
    set_constants: Constants,
    /// The index of each set that can be passed over. The parser keeps a position for each.
    passed: Vec<usize>,
    passed_names: Map<Vec<TokenSet>, Ident>,
    passed_constants: Constants,
}

impl<'a> Tables<'a> {
    pub fn new(kinds: &'a Kinds) -> Self {
        Self {
            kinds,
            sets: Map::new(),
            set_names: Map::new(),
            set_constants: Constants::default(),
            passed: Vec::new(),
            passed_names: Map::new(),
            passed_constants: Constants::default(),
        }
    }

    fn index(&mut self, tokens: &TokenSet) -> usize {
        let fresh = self.sets.len();
        *self.sets.get_or_insert(tokens.clone(), fresh)
    }

    /// An expression for the index of a set.
    pub fn set(&mut self, tokens: &TokenSet) -> TokenStream {
        let index = self.index(tokens);
        let add = |_: &usize| self.set_constants.add(self.kinds.name_of_set(tokens), index);
        let name = self.set_names.get_or_insert_with(index, add);
        code!(__set::#name)
    }

    /// An expression for the place of the set that is passed over at the current floor.
    pub fn passed(&mut self, by_floor: &[TokenSet]) -> TokenStream {
        if self.passed_names.get(by_floor).is_none() {
            let name = self.passed_constants.add(self.kinds.name_of_set(&by_floor[0]), self.passed.len());
            self.passed_names.insert(by_floor.to_vec(), name);
            for tokens in by_floor {
                let index = self.index(tokens);
                self.passed.push(index);
            }
        }
        let name = &self.passed_names[by_floor];
        if by_floor.len() > 1 { code!(__passed::#name + __floor) } else { code!(__passed::#name) }
    }

    pub fn items(mut self, scheme: &Scheme, translator: &Translator<'_>) -> TokenStream {
        let unchained: Vec<_> = translator.unchained.values().map(|tokens| number(self.index(tokens))).collect();
        // A set of forbidden levels has the type of a set of tokens.
        let words = translator.naming.width().max(unchained.len()).div_ceil(64);
        let sets: Map<_, _> = self.sets.iter().map(|(set, index)| (index, set)).collect();
        let sets = sets.values().map(|set| {
            let words = (0..words).map(|index| Literal::u64_unsuffixed(set.words().get(index).copied().unwrap_or(0)));
            code!([#(#words),*])
        });
        let labels = scheme.tokens.values().map(Token::label);
        let passed = self.passed.iter().copied().map(number);
        let names = names(&code!(&[#(#labels),*]), &translator.naming);
        let steps = number(translator.passes().map(|pass| pass.checks.steps_between).max().unwrap_or(0));
        let frames = number(translator.passes().map(|pass| pass.checks.frames_between).max().unwrap_or(0));
        let (count, words) = (number(self.passed.len()), number(words));
        let nesting = number(translator.nesting_limit.min(u32::MAX as usize));
        let modules =
            [self.kinds.module(), self.set_constants.module("__set"), self.passed_constants.module("__passed")];
        code! {
            type __Parser<S, E> = __rt::Parser<S, E, #count, #words>;
            type __Set = [__rt::u64; #words];
            static __TABLES: __rt::Tables<#words> = __rt::Tables {
                names: #names,
                sets: &[#(#sets),*],
                passed: &[#(#passed),*],
                unchained: &[#(#unchained),*],
                nesting: #nesting,
                steps: #steps,
                frames: #frames,
            };
            #(#modules)*
        }
    }
}

/// An expression of the runtime's `Names`, given one for what messages call each token.
pub fn names(labels: &TokenStream, naming: &Naming) -> TokenStream {
    let mut groups = Vec::new();
    for Group { texts, tokens } in naming.groups() {
        let words = tokens.words().iter().copied().map(Literal::u64_unsuffixed);
        groups.push(code!(__rt::Group { texts: &[#(#texts),*], tokens: &[#(#words),*] }));
    }
    let first_group = number(naming.width() - groups.len());
    code!(__rt::Names { tokens: #labels, first_group: #first_group, groups: &[#(#groups),*] })
}

/// An expression for the spelling of each token.
pub fn spellings(scheme: &Scheme) -> TokenStream {
    if scheme.tokens.values().all(|token| token.expected.is_none()) {
        return code!(__TABLES.names.tokens);
    }
    let spellings = scheme.tokens.values().map(|token| &token.spelling);
    code!(&[#(#spellings),*])
}
