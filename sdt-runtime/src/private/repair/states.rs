//! All the ways that a parser can have come through some tokens, as one number.
//!
//! A state is a set of places, and each place has the state of its callers below it. Equal sets are one number, so a
//! state is free to copy and to compare, and its stacks share all that they can.

use alloc::vec;
use alloc::vec::Vec;

use super::super::machine::{Address, Index};
use super::super::source::{END, Kind};

/// The number of a cell, which holds a place and the state with the other places. Both are earlier cells.
pub type State = u32;

/// The state without any way.
pub const DEAD: State = State::MAX;
/// The state after the last token.
pub const THROUGH: State = DEAD - 1;

/// Where a call goes on.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    pub address: Address,
    pub floor: u32,
    /// Whether it waits for a call that is sure to count towards `max_depth`.
    pub nests: bool,
    /// Where its callers go on when it returns.
    pub below: State,
}

/// The cheapest text from a state to the end of input.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Completion {
    pub cost: u64,
    pub first: Kind,
}

#[derive(Default)]
pub struct States {
    /// Each with the [depth](Self::depth) of its state.
    cells: Index,
    /// That of each cell, as far as they have been asked for.
    completions: Vec<Completion>,
}

impl States {
    #[inline]
    pub fn len(&self) -> usize {
        self.cells.len()
    }

    /// The state with these places.
    #[inline]
    pub fn of(&mut self, places: &mut Vec<Place>) -> State {
        if places.len() > 1 {
            places.sort_unstable();
            places.dedup();
        }
        let mut state = DEAD;
        while let Some(place) = places.pop() {
            state = self.join(place, state);
        }
        state
    }

    /// The state with one more place, which comes before all others.
    #[inline]
    fn join(&mut self, Place { address, floor, nests, below }: Place, others: State) -> State {
        let own = self.depth(below).unwrap_or(0) + u32::from(nests);
        let depth = self.depth(others).map_or(own, |other| other.min(own));
        self.cells.number([address, floor << 1 | u32::from(nests), others, below], depth)
    }

    /// How many nesting calls each way of a state is in at least, if it has a way.
    #[inline]
    pub fn depth(&self, state: State) -> Option<u32> {
        Some(self.cells.numbered(state)?.1)
    }

    /// One place of a state and the state with the others, unless it is dead.
    #[inline]
    pub fn split(&self, state: State) -> Option<(Place, State)> {
        let ([address, floor, others, below], _) = self.cells.numbered(state)?;
        Some((Place { address, floor: floor >> 1, nests: floor & 1 == 1, below }, others))
    }

    /// The completion of a state, given the [table](super::Mending::completions) of those within a function.
    #[inline]
    pub fn completion(&mut self, state: State, table: &[u8]) -> Completion {
        let (rows, _) = table.as_chunks::<4>().0.as_chunks::<3>();
        while self.completions.len() <= state as usize
            && let Some((place, others)) = self.split(self.completions.len() as State)
        {
            let mut best =
                self.completions.get(place.below as usize).copied().unwrap_or(Completion { cost: 0, first: END });
            if let Ok(row) = rows.binary_search_by_key(&place.address, |row| u32::from_le_bytes(row[0])) {
                let [_, cost, first] = rows[row].map(u32::from_le_bytes);
                best = Completion { cost: best.cost.saturating_add(cost.into()), first: first as Kind };
            }
            self.completions.push(self.completions.get(others as usize).map_or(best, |&other| best.min(other)));
        }
        self.completions[state as usize]
    }

    /// Forgets all states but these, which get new numbers.
    #[inline]
    pub fn keep_only(&mut self, roots: &mut [State]) {
        let old = core::mem::take(self);
        let mut is_needed = vec![false; old.len()];
        for &root in roots.iter() {
            is_needed[root as usize] = true;
        }
        // A cell only refers to earlier ones, so one pass backwards finds all.
        for state in (0..old.len()).rev() {
            if is_needed[state]
                && let Some((place, others)) = old.split(state as State)
            {
                for inner in [place.below, others].into_iter().filter(|&inner| inner != DEAD) {
                    is_needed[inner as usize] = true;
                }
            }
        }
        // The order stays, so each set stays sorted.
        let mut numbers = vec![DEAD; old.len()];
        for state in (0..old.len()).filter(|&state| is_needed[state]) {
            if let Some((place, others)) = old.split(state as State) {
                let [others, below] = [others, place.below].map(|it| numbers.get(it as usize).copied().unwrap_or(DEAD));
                numbers[state] = self.join(Place { below, ..place }, others);
            }
        }
        for root in roots {
            *root = numbers[*root as usize];
        }
    }
}
