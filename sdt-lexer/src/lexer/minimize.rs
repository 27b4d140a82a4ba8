//! Merges the states that no text tells apart, by Moore's refinement.

use super::{Automaton, State, StateId};
use crate::limits;
use crate::support::{Id, Map, Table};

/// The minimal automaton. One that needs too many rounds stays as it is, which is only larger.
pub fn minimize(automaton: Automaton) -> Automaton {
    let states = &automaton.states;
    let (mut blocks, mut count) = partition(states.values().map(|state| (state.accept, &state.accept_before)));
    for _ in 0..limits::AUTOMATON_WORK / (states.len() * (automaton.alphabet.size + 16)) {
        let targets = |state: &State| state.next.iter().map(|next| next.map(|next| blocks[next])).collect::<Vec<_>>();
        let (refined, refined_count) = partition(states.iter().map(|(id, state)| (blocks[id], targets(state))));
        if refined_count == count {
            let mut merged = Table::default();
            for (id, state) in states.iter() {
                if blocks[id].index() == merged.len() {
                    merged.push(State { next: targets(state), ..state.clone() });
                }
            }
            return Automaton { states: merged, ..automaton };
        }
        (blocks, count) = (refined, refined_count);
    }
    automaton
}

/// Numbers the distinct keys in the order of their first states, so the start stays the start.
fn partition<Key: Ord>(keys: impl Iterator<Item = Key>) -> (Table<StateId, StateId>, usize) {
    let mut numbers = Map::new();
    let blocks = keys.map(|key| {
        let fresh = StateId::new(numbers.len());
        *numbers.get_or_insert(key, fresh)
    });
    (blocks.collect(), numbers.len())
}
