//! The static data that errors are made from: names of tokens, sets of them, and the sets that decisions pass over.

use proc_macro2::{Literal, TokenStream};

use super::literals::number;
use crate::scheme::{Precedence, RuleId, Scheme, TokenSet};
use crate::support::Map;

#[derive(Default)]
pub struct Tables {
    sets: Map<TokenSet, usize>,
    notes: Vec<Note>,
    plain_notes: Map<usize, usize>,
    /// Where the notes of a rule with a precedence table start: one for each floor, then one for each level.
    leveled_notes: Map<RuleId, usize>,
}

/// What it means that the parser was at some point when it met the offending token.
enum Note {
    Passed(usize),
    Barred(usize),
}

impl Tables {
    pub fn set(&mut self, tokens: &TokenSet) -> usize {
        let fresh = self.sets.len();
        *self.sets.get_or_insert(tokens.clone(), fresh)
    }

    /// The note that `tokens` were passed over.
    pub fn note(&mut self, tokens: &TokenSet) -> usize {
        let set = self.set(tokens);
        *self.plain_notes.get_or_insert_with(set, |_| {
            self.notes.push(Note::Passed(set));
            self.notes.len() - 1
        })
    }

    /// The note that the operators among `tails` were passed over at floor 0. Those of higher floors follow it.
    pub fn floor_notes(&mut self, rule: RuleId, table: &Precedence, tails: &TokenSet) -> usize {
        if let Some(&first) = self.leveled_notes.get(&rule) {
            return first;
        }
        let first = self.notes.len();
        for floor in 0..=table.levels.len() {
            let set = self.set(&(tails - &(&table.operators_from(0) - &table.operators_from(floor))));
            self.notes.push(Note::Passed(set));
        }
        for (_, tokens) in &table.levels {
            let set = self.set(tokens);
            self.notes.push(Note::Barred(set));
        }
        self.leveled_notes.insert(rule, first);
        first
    }

    /// The note that the operators of a level cannot come.
    pub fn bar_note(&mut self, rule: RuleId, table: &Precedence, tails: &TokenSet, level: usize) -> usize {
        self.floor_notes(rule, table, tails) + table.levels.len() + 1 + level
    }

    pub fn items(&self, scheme: &Scheme, nesting: usize, steps: usize) -> TokenStream {
        let words = scheme.tokens.len().div_ceil(64);
        let sets: Map<_, _> = self.sets.iter().map(|(set, index)| (index, set)).collect();
        let sets = sets.values().map(|set| {
            let words = (0..words).map(|index| Literal::u64_unsuffixed(set.words().get(index).copied().unwrap_or(0)));
            code!([#(#words),*])
        });
        let notes = self.notes.iter().map(|note| match *note {
            Note::Passed(set) => code!(__rt::Note::Passed(#set)),
            Note::Barred(set) => code!(__rt::Note::Barred(#set)),
        });
        let names = scheme.tokens.values().map(|token| &token.spelling);
        let (count, words, steps) = (number(self.notes.len()), number(words), number(steps));
        let nesting = number(nesting.min(u32::MAX as usize));
        code! {
            type __Parser<S, E> = __rt::Parser<S, E, #count, #words>;
            type __Set = [::core::primitive::u64; #words];
            static __TABLES: __rt::Tables<#words> = __rt::Tables {
                names: &[#(#names),*],
                sets: &[#(#sets),*],
                notes: &[#(#notes),*],
                nesting: #nesting,
                steps: #steps,
            };
        }
    }
}
