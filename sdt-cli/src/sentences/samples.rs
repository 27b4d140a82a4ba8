//! Random texts that a pattern wins on, by walking the automaton of a mode.

use std::collections::{BTreeMap, VecDeque};

use fastrand::Rng;
use sdt_core::lexer::{Automaton, StateId};
use sdt_core::support::Table;
use sdt_core::support::graph::{self, Edges};

use super::{fits_a_line, pick};

/// The most characters that a walk takes before it heads for its end. Short numbers overflow no action.
const DETOUR: u32 = 4;

pub struct Sampler<'a> {
    automaton: &'a Automaton,
    /// Some characters of each class, as readable as it has them.
    letters: Vec<Vec<char>>,
}

/// For each state, the fewest characters to one where a lexeme wins.
pub struct Route {
    distances: Table<StateId, Option<usize>>,
    /// The greatest [`oddness`] of a character on the way.
    oddness: u8,
}

/// 0 for visible ASCII and the space, 1 for what else fits a line, and 2 for the rest.
fn oddness(letter: char) -> u8 {
    u8::from(!matches!(letter, ' '..='~')) + u8::from(!fits_a_line(letter))
}

impl<'a> Sampler<'a> {
    pub fn new(automaton: &'a Automaton) -> Self {
        let alphabet = &automaton.alphabet;
        let mut letters = vec![Vec::new(); alphabet.size];
        let wide = alphabet.wide_runs().iter().map(|&(start, _)| start).chain([0xe9]);
        for letter in (0..0x80).chain(wide).filter_map(char::from_u32) {
            letters[alphabet.class(letter)].push(letter);
        }
        for class in &mut letters {
            let rank =
                |letter: &char| (oddness(*letter), !letter.is_alphanumeric() && *letter != ' ' && *letter != '\n');
            let best = class.iter().map(rank).min();
            class.retain(|letter| Some(rank(letter)) == best);
        }
        Self { automaton, letters }
    }

    /// The classes that lead on from a state, each with its target.
    fn moves(&self, state: StateId, most: u8) -> impl Iterator<Item = (&[char], StateId)> {
        let moves = self.letters.iter().zip(&self.automaton.states[state].next);
        moves
            .filter_map(move |(letters, next)| (oddness(*letters.first()?) <= most).then_some((&letters[..], (*next)?)))
    }

    /// The route to each of these lexemes that takes the plainest characters.
    pub fn routes(&self, lexemes: &[usize]) -> BTreeMap<usize, Route> {
        let mut routes = BTreeMap::new();
        for oddness in 0..=2 {
            let sources = self.sources(oddness);
            for &lexeme in lexemes {
                if routes.contains_key(&lexeme) {
                    continue;
                }
                let distances = self.distances(lexeme, &sources);
                if distances[StateId::START].is_some() {
                    routes.insert(lexeme, Route { distances, oddness });
                }
            }
        }
        routes
    }

    /// For each state, those that lead to it by a character of at most this oddness.
    fn sources(&self, oddness: u8) -> Edges<StateId> {
        let targets = |state| {
            let mut targets: Vec<_> = self.moves(state, oddness).map(|(_, next)| next).collect();
            targets.sort();
            targets.dedup();
            targets
        };
        graph::reversed(&self.automaton.states.ids().map(targets).collect())
    }

    /// Searches backwards, breadth first, from the states where a lexeme wins.
    fn distances(&self, lexeme: usize, sources: &Edges<StateId>) -> Table<StateId, Option<usize>> {
        let states = &self.automaton.states;
        let mut distances = states.map(|state| (state.winner(None) == Some(lexeme)).then_some(0));
        let mut pending: VecDeque<_> = states.ids().filter(|&state| distances[state].is_some()).collect();
        while let Some(state) = pending.pop_front() {
            for &source in &sources[state] {
                if distances[source].is_none() {
                    distances[source] = distances[state].map(|distance| distance + 1);
                    pending.push_back(source);
                }
            }
        }
        distances
    }

    pub fn sample(&self, route: &Route, random: &mut Rng) -> String {
        let mut text = String::new();
        let mut state = StateId::START;
        let mut detour = random.u32(..=DETOUR);
        loop {
            let leads_on = |next: StateId| {
                route.distances[next].is_some() && (detour > 0 || route.distances[next] < route.distances[state])
            };
            let moves = self.moves(state, route.oddness).filter(|&(_, next)| leads_on(next));
            let moves: Vec<_> = moves.flat_map(|(letters, next)| letters.iter().map(move |&it| (it, next))).collect();
            let Some(&(letter, next)) = pick(&moves, random) else { return text };
            text.push(letter);
            (state, detour) = (next, detour.saturating_sub(1));
        }
    }
}

impl Route {
    pub fn fits_a_line(&self) -> bool {
        self.oddness < 2
    }
}
