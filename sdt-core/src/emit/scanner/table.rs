//! An automaton as data, in byte strings because rustc reads those fastest.

use proc_macro2::{Literal, TokenStream};

use super::mode::Mode;
use crate::emit::literals::number;
use crate::lexer::{State, StateId};
use crate::support::{Id, Table};

/// An expression of the runtime's `Automaton`, which describes the layout.
pub fn automaton(mode: &Mode<'_>) -> TokenStream {
    let automaton = mode.automaton;
    let ascii = cells(&Vec::from_iter((0..0x80_u8).map(|byte| automaton.alphabet.class(byte.into()))));
    let mut wide = Vec::new();
    for &(start, class) in automaton.alphabet.wide_runs() {
        wide.extend_from_slice(&(start << 11 | class as u32).to_le_bytes());
    }
    let wide = Literal::byte_string(&wide);
    let rows = rows(mode, &automaton.states);
    let classes = number(automaton.alphabet.size);
    code!(__rt::Automaton { ascii: #ascii, wide: #wide, classes: #classes, rows: #rows })
}

pub fn rows(mode: &Mode<'_>, states: &Table<StateId, State>) -> Literal {
    let mut numbers = Vec::new();
    for state in states.values() {
        numbers.push(state.accept.map_or(0, |lexeme| mode.kind(lexeme)));
        for next in &state.next {
            numbers.push(next.map_or(0, |next| next.index() + 1));
        }
    }
    cells(&numbers)
}

pub fn cells(numbers: &[usize]) -> Literal {
    let mut bytes = Vec::new();
    for &number in numbers {
        bytes.extend_from_slice(&(number as u16).to_le_bytes());
    }
    Literal::byte_string(&bytes)
}
