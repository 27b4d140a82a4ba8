//! Keeps a small automaton for each pattern that loses a tie, so that an error can tell that a text fits it.
//!
//! A mode's automaton knows only the winner of each text. That says all about a pattern that never loses, so most
//! grammars need nothing from here. Only a note depends on it: a pattern that is too costly is left out in silence.

use regex_syntax::hir::Hir;

use super::{Alphabet, Automaton, State, StateId};
use crate::support::Table;

/// Steps to build these automata in all modes.
const WORK: usize = 400_000;
/// Steps for one of them, so that a costly pattern leaves some for the others.
const WORK_FOR_ONE: usize = WORK / 4;
/// Cells in their tables in all modes.
const CELLS: usize = 32_768;

/// What is left to spend. It is apart from the scanner's own, which decides whether a grammar compiles.
pub struct Budget {
    work: usize,
    cells: usize,
}

impl Budget {
    pub fn new() -> Self {
        Self { work: WORK, cells: CELLS }
    }

    /// The states of a pattern alone. They read the classes of its mode, whose table may be large and is there anyway.
    pub fn states(&mut self, lexeme: usize, hir: &Hir, mode: &Alphabet) -> Option<Table<StateId, State>> {
        if self.work == 0 || self.cells <= mode.size {
            return None;
        }
        let allowed = self.work.min(WORK_FOR_ONE);
        let mut left = allowed;
        let built = Automaton::new(&[(lexeme, hir)], &mut left);
        self.work -= allowed - left;
        let (alone, _) = built.ok()?;
        self.cells = self.cells.checked_sub(alone.states.len() * (mode.size + 1))?;
        let own_classes = alone.alphabet.classes_of(mode);
        Some(alone.states.map(|state| {
            let next = own_classes.iter().map(|&class| state.next[class]).collect();
            let mut accept_before = Vec::new();
            if !state.accept_before.is_empty() {
                accept_before.push(state.winner(None));
                accept_before.extend(own_classes.iter().map(|&class| state.winner(Some(class))));
            }
            State { accept: state.accept, accept_before, next }
        }))
    }
}
