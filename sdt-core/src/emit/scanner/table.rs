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
    /// Marks a cell that holds the index of a row of kinds.
    const DEPENDS: usize = 0x8000;
    let kind = |winner: &Option<usize>| winner.map_or(0, |lexeme| mode.kind(lexeme));
    let mut numbers = Vec::new();
    let mut extra_rows = Vec::new();
    let mut next_row = states.len();
    for state in states.values() {
        if state.accept_before.is_empty() {
            numbers.push(kind(&state.accept));
        } else {
            numbers.push(DEPENDS | next_row);
            extra_rows.extend(state.accept_before.iter().map(kind));
            next_row += 1;
        }
        for next in &state.next {
            numbers.push(next.map_or(0, |next| next.index() + 1));
        }
    }
    numbers.append(&mut extra_rows);
    cells(&numbers)
}

pub fn cells(numbers: &[usize]) -> Literal {
    let mut bytes = Vec::new();
    for &number in numbers {
        bytes.extend_from_slice(&(number as u16).to_le_bytes());
    }
    Literal::byte_string(&bytes)
}
