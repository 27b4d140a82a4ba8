//! Finds a pattern for an automaton, by taking out one state after another.
//!
//! That is for the rare rule whose own form would mean something else in sdt. The result has no lazy repetition, and
//! the end of input comes last in it.

use std::collections::{BTreeMap, HashMap};

use regex_syntax::hir::ClassUnicode;

use super::automaton::Automaton;
use super::classes::Classes;
use super::pattern::Pattern;
use super::sets::CharSet;
use crate::import::g4::Count;

/// The target of the edges that end a match.
const DONE: usize = usize::MAX;

/// For each pair of states, the text that leads from one to the other.
type Edges = BTreeMap<(usize, usize), Pattern>;

/// The pattern, unless `work` runs out.
pub fn pattern(automaton: &Automaton, classes: &Classes, work: &mut usize) -> Option<Pattern> {
    let mut edges = edges(automaton, &leaders(automaton, work)?, classes);
    while let Some(state) = cheapest(&edges) {
        *work = work.checked_sub(edges.len())?;
        let again = edges.remove(&(state, state)).map_or(Pattern::EMPTY, |it| it.greedily(Count::Any));
        let (entering, leaving): (Edges, Edges);
        (entering, edges) = edges.into_iter().partition(|&((_, to), _)| to == state);
        (leaving, edges) = edges.into_iter().partition(|&((from, _), _)| from == state);
        for ((from, _), before) in &entering {
            for ((_, to), after) in &leaving {
                let through = Pattern::sequence([before.clone(), again.clone(), after.clone()]);
                // Deep patterns are large too, so this also keeps the recursion over them shallow.
                *work = work.checked_sub(through.size().pow(2) / 64 + 1)?;
                let direct = edges.remove(&(*from, *to)).unwrap_or(Pattern::NOTHING);
                edges.insert((*from, *to), Pattern::choice([direct, through]));
            }
        }
    }
    Some(edges.remove(&(0, DONE)).unwrap_or(Pattern::NOTHING))
}

/// For each state, the first that has the same future.
fn leaders(automaton: &Automaton, work: &mut usize) -> Option<Vec<usize>> {
    let mut leaders = vec![0; automaton.states.len()];
    loop {
        let (mut firsts, mut refined) = (HashMap::new(), Vec::new());
        for (id, state) in automaton.states.iter().enumerate() {
            *work = work.checked_sub(1 + state.next.len())?;
            let next: Vec<_> = state.next.iter().map(|(&class, &next)| (class, leaders[next])).collect();
            refined.push(*firsts.entry((id == 0, state.matches, state.matches_at_end, next)).or_insert(id));
        }
        if refined == leaders {
            return Some(leaders);
        }
        leaders = refined;
    }
}

fn edges(automaton: &Automaton, leaders: &[usize], classes: &Classes) -> Edges {
    let mut edges = Edges::new();
    for (id, state) in automaton.states.iter().enumerate().filter(|&(id, _)| leaders[id] == id) {
        let mut steps = BTreeMap::new();
        for (&class, &next) in &state.next {
            steps.entry(leaders[next]).or_insert_with(ClassUnicode::empty).union(&classes.characters[class]);
        }
        for (next, characters) in steps {
            edges.insert((id, next), Pattern::set(CharSet::of_class(characters)));
        }
        if state.matches_at_end {
            edges.insert((id, DONE), if state.matches { Pattern::EMPTY } else { Pattern::End });
        }
    }
    edges
}

/// The state, other than the start, whose removal makes the fewest edges.
fn cheapest(edges: &Edges) -> Option<usize> {
    let mut degrees: BTreeMap<usize, [usize; 2]> = BTreeMap::new();
    for &(from, to) in edges.keys().filter(|(from, to)| from != to) {
        degrees.entry(from).or_default()[0] += 1;
        degrees.entry(to).or_default()[1] += 1;
    }
    degrees.retain(|&state, _| state != 0 && state != DONE);
    degrees.into_iter().min_by_key(|(_, [leaving, entering])| leaving * entering).map(|(state, _)| state)
}
