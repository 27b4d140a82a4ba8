//! Finds out how each token of a mode fares where the earlier one wins a tie.

use std::collections::{BTreeMap, HashSet};

use super::automaton::{Automaton, State};

#[derive(Clone, Copy, Default)]
pub struct Record {
    /// Whether it wins on some text.
    pub wins: bool,
    /// An earlier one that takes some of its text, by its rank.
    pub loses_to: Option<usize>,
}

/// Runs all automata side by side, unless `work` runs out.
pub fn records(ranked: &[&Automaton], work: &mut usize) -> Option<Vec<Record>> {
    let mut records = vec![Record::default(); ranked.len()];
    let start: Vec<(usize, usize)> = (0..ranked.len()).map(|rank| (rank, 0)).collect();
    let (mut pending, mut seen) = (vec![start], HashSet::new());
    while let Some(alive) = pending.pop() {
        let states: Vec<_> = alive.iter().map(|&(rank, state)| (rank, &ranked[rank].states[state])).collect();
        judge(&states, |state| state.matches, &mut records);
        judge(&states, |state| state.matches_at_end, &mut records);
        let mut targets: BTreeMap<usize, Vec<_>> = BTreeMap::new();
        for (rank, state) in states {
            *work = work.checked_sub(1 + state.next.len())?;
            for (&class, &next) in &state.next {
                targets.entry(class).or_default().push((rank, next));
            }
        }
        for target in targets.into_values() {
            if !seen.contains(&target) {
                seen.insert(target.clone());
                pending.push(target);
            }
        }
    }
    Some(records)
}

fn judge(states: &[(usize, &State)], matches: fn(&State) -> bool, records: &mut [Record]) {
    let mut matching = states.iter().filter(|(_, state)| matches(state)).map(|&(rank, _)| rank);
    let Some(winner) = matching.next() else { return };
    records[winner].wins = true;
    for loser in matching {
        records[loser].loses_to = Some(winner);
    }
}
