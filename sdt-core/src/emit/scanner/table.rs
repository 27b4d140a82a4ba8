//! An automaton as data, in byte strings because rustc reads those fastest.

use proc_macro2::{Literal, TokenStream};

use super::mode::Mode;
use crate::emit::literals::number;
use crate::lexer::{State, StateId};
use crate::support::{Id, Table};

/// An expression of the runtime's `Automaton`, which describes the layout.
pub fn automaton(mode: &Mode<'_>) -> TokenStream {
    let automaton = mode.automaton;
    let ascii = cells((0..0x80_u8).map(|byte| automaton.alphabet.class(byte.into())));
    let wide =
        automaton.alphabet.wide_runs().iter().flat_map(|&(start, class)| (start << 11 | class as u32).to_le_bytes());
    let wide = Literal::byte_string(&wide.collect::<Vec<_>>());
    let rows = rows(mode, &automaton.states);
    let classes = number(automaton.alphabet.size);
    code!(__rt::Automaton { ascii: #ascii, wide: #wide, classes: #classes, rows: #rows })
}

pub fn rows(mode: &Mode<'_>, states: &Table<StateId, State>) -> Literal {
    cells(states.values().flat_map(|state| {
        let next = state.next.iter().map(|next| next.map_or(0, |next| next.index() + 1));
        [state.accept.map_or(0, |lexeme| mode.kind(lexeme))].into_iter().chain(next)
    }))
}

pub fn cells(numbers: impl Iterator<Item = usize>) -> Literal {
    Literal::byte_string(&numbers.flat_map(|number| (number as u16).to_le_bytes()).collect::<Vec<_>>())
}
