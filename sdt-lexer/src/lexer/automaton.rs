//! The deterministic automaton of one mode, by the subset construction.

use regex_syntax::hir::Hir;

use super::Alphabet;
use super::nfa::{Nfa, Node};
use crate::limits;
use crate::support::graph::{self, Edges};
use crate::support::{BitSet, Id, Map, Set, Table, id};

id! {
    /// A state of an automaton.
    StateId
}

impl StateId {
    /// Where every match starts.
    pub const START: Self = Self(0);
}

/// Finds the longest match among the tokens and skips of one mode.
#[derive(Clone)]
pub struct Automaton {
    /// The classes of characters.
    pub alphabet: Alphabet,
    /// A match starts at [`StateId::START`].
    pub states: Table<StateId, State>,
    /// For a pattern, the literals that it matches too, and that win where its match is just their text.
    pub keywords: Map<usize, Vec<usize>>,
    /// For each token that loses a tie, the states of its pattern alone, over the same classes. Only errors need them.
    pub shadowed: Vec<Table<StateId, State>>,
}

/// Where a match stands after some characters.
#[derive(Clone)]
pub struct State {
    /// The lexeme that wins if the match ends here, whatever follows.
    pub accept: Option<usize>,
    /// Where a `(?!c)` makes that depend on what follows: the winner at the end of input, then before each class.
    pub accept_before: Vec<Option<usize>>,
    /// The next state for each class.
    pub next: Vec<Option<StateId>>,
}

impl State {
    /// The lexeme that wins if the match ends here, before a character of a class or else the end of input.
    pub fn winner(&self, following: Option<usize>) -> Option<usize> {
        self.accept_before.get(following.map_or(0, |class| class + 1)).copied().unwrap_or(self.accept)
    }

    /// The lexemes that can win here.
    pub fn winners(&self) -> BitSet<usize> {
        let mut winners = BitSet::default();
        for lexeme in self.accept_before.iter().chain([&self.accept]).flatten() {
            winners.insert(*lexeme);
        }
        winners
    }

    /// A state where these lexemes match, in the order of their ranks, each unless one of some classes follows.
    fn new(matches: &[(usize, &[usize])], next: Vec<Option<StateId>>) -> Self {
        let accept = matches.first().map(|&(lexeme, _)| lexeme);
        if matches.first().is_none_or(|(_, forbidden)| forbidden.is_empty()) {
            return Self { accept, accept_before: Vec::new(), next };
        }
        let mut accept_before = vec![accept];
        for class in 0..next.len() {
            let winner = matches.iter().find(|(_, forbidden)| forbidden.binary_search(&class).is_err());
            accept_before.push(winner.map(|&(lexeme, _)| lexeme));
        }
        Self { accept: None, accept_before, next }
    }
}

impl Automaton {
    /// Builds the automaton of lexemes ranked by who wins a tie, and tells for each that loses one who it loses to.
    /// Gives the lexeme to blame if it grows too large.
    pub(super) fn new(ranked: &[(usize, &Hir)], work: &mut usize) -> Result<(Self, Map<usize, usize>), usize> {
        let mut nfa = Nfa::default();
        for &(lexeme, hir) in ranked {
            nfa.add(hir).ok_or(lexeme)?;
        }
        let (alphabet, classes_of_set) = Alphabet::new(&nfa.sets, work).ok_or_else(|| ranked[ranked.len() - 1].0)?;
        let mut subsets = Subsets::new(&nfa);
        subsets.state_of(nfa.starts.clone(), work);
        let mut states: Table<StateId, State> = Table::default();
        let mut ties = Map::new();
        while states.len() < subsets.nodes.len() {
            let current = &subsets.nodes[StateId::new(states.len())];
            // The lexemes that match here, best first, and for each class the nodes that it leads to.
            let (mut matches, mut targets) = (Vec::new(), vec![Vec::new(); alphabet.size]);
            for &node in current {
                let lexeme = ranked[nfa.owners[node]].0;
                match nfa.nodes[node] {
                    Node::Read(set, next) => {
                        for &class in &classes_of_set[set] {
                            targets[class].push(next);
                        }
                        *work = work.saturating_sub(classes_of_set[set].len());
                    }
                    Node::AcceptUnless(set) => {
                        matches.push((lexeme, &classes_of_set[set][..]));
                        *work = work.saturating_sub(classes_of_set[set].len());
                    }
                    Node::Accept => matches.push((lexeme, &[])),
                    Node::Split(_) => {}
                }
            }
            for &(lexeme, _) in &matches {
                if lexeme != matches[0].0 {
                    ties.insert(lexeme, matches[0].0);
                }
            }
            *work = work.saturating_sub(alphabet.size);
            let is_too_large = *work == 0 || subsets.nodes.len() > limits::STATES || alphabet.size > limits::CLASSES;
            if is_too_large && !ranked.is_empty() {
                return Err(ranked[busiest(current, &nfa)].0);
            }
            states.push(State::new(&matches, subsets.successors(targets, work)));
        }
        Ok((Self { alphabet, states, keywords: Map::new(), shadowed: Vec::new() }, ties))
    }

    /// The state after a character.
    pub fn step(&self, state: StateId, letter: char) -> Option<StateId> {
        self.states[state].next[self.alphabet.class(letter)]
    }

    /// The lexeme that wins on the whole text, before keywords are looked up.
    pub(super) fn winner(&self, text: &str) -> Option<usize> {
        self.winner_on(text.chars().map(|letter| [letter; 2]))
    }

    /// For each state, the states that it leads to.
    pub fn edges(&self) -> Edges<StateId> {
        self.states.map(|state| state.next.iter().flatten().copied().collect::<Set<_>>().into_iter().collect())
    }

    /// The lexemes that win on infinitely many strings.
    pub(super) fn endless_winners(&self) -> Set<usize> {
        let edges = self.edges();
        let beyond_cycles = graph::reachable(&edges, graph::cycles(&edges).into_iter().flatten());
        beyond_cycles.iter().filter_map(|state| self.states[state].accept).collect()
    }

    /// The lexeme that wins on the whole text, if it is the same whichever variant of each character is taken.
    pub(super) fn winner_on(&self, text: impl Iterator<Item = [char; 2]>) -> Option<usize> {
        let mut ends = Set::from_iter([StateId::START]);
        for [one, other] in text {
            for state in std::mem::take(&mut ends) {
                ends.insert(self.step(state, one)?);
                ends.insert(self.step(state, other)?);
            }
        }
        let mut winners = ends.iter().map(|&state| self.states[state].accept);
        let first = winners.next()?;
        if winners.all(|winner| winner == first) { first } else { None }
    }
}

/// The states that have been found so far, each as the set of nodes that it stands for.
struct Subsets<'a> {
    nfa: &'a Nfa,
    nodes: Table<StateId, Vec<usize>>,
    by_nodes: Map<Vec<usize>, StateId>,
    /// Scratch space for [`Nfa::closure`].
    seen: Vec<bool>,
}

impl<'a> Subsets<'a> {
    fn new(nfa: &'a Nfa) -> Self {
        Self { nfa, nodes: Table::default(), by_nodes: Map::new(), seen: vec![false; nfa.nodes.len()] }
    }

    /// The state of all that some nodes reach without reading, which is added if it is new.
    fn state_of(&mut self, nodes: Vec<usize>, work: &mut usize) -> StateId {
        let subset = self.nfa.closure(nodes, &mut self.seen, work);
        *self.by_nodes.get_or_insert_with(subset, |subset| self.nodes.push(subset.clone()))
    }

    /// The next state for each class, given the nodes that each leads to. Many classes lead to the same ones.
    fn successors(&mut self, targets: Vec<Vec<usize>>, work: &mut usize) -> Vec<Option<StateId>> {
        let (mut next, mut by_targets) = (Vec::new(), Map::new());
        for nodes in targets {
            if nodes.is_empty() {
                next.push(None);
            } else {
                next.push(Some(*by_targets.get_or_insert_with(nodes, |nodes| self.state_of(nodes.clone(), work))));
            }
        }
        next
    }
}

/// The rank of the pattern with the most nodes in a subset.
fn busiest(subset: &[usize], nfa: &Nfa) -> usize {
    let runs = subset.chunk_by(|&a, &b| nfa.owners[a] == nfa.owners[b]);
    runs.max_by_key(|run| run.len()).map_or(0, |run| nfa.owners[run[0]])
}
