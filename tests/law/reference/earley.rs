//! Earley's parser, which takes any grammar and finds every tree.

use std::collections::HashSet;
use std::ops::Range;

use super::Event;
use super::bnf::{Bnf, Part};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct State {
    nonterminal: usize,
    production: usize,
    dot: usize,
    origin: usize,
}

/// A nonterminal and the tokens that it derives.
type Node = (usize, Range<usize>);

pub struct Chart<'a, 'g> {
    bnf: &'a Bnf<'g>,
    tokens: &'a [char],
    /// One for each prefix of the tokens that some sentence starts with.
    sets: Vec<Vec<State>>,
    nodes: HashSet<Node>,
}

impl<'a, 'g> Chart<'a, 'g> {
    pub fn new(bnf: &'a Bnf<'g>, tokens: &'a [char]) -> Self {
        let mut chart = Self { bnf, tokens, sets: Vec::new(), nodes: HashSet::new() };
        let mut kernel = chart.predict(0, 0);
        while !kernel.is_empty() {
            let at = chart.sets.len();
            chart.close(kernel);
            kernel = chart.advance(at, |part| matches!(part, Part::Token(token) if tokens.get(at) == Some(&token)));
        }
        chart
    }

    /// How many of the tokens some sentence starts with.
    pub fn viable(&self) -> usize {
        self.sets.len() - 1
    }

    /// What may come after those tokens. `None` is the end of input.
    pub fn expected(&self) -> HashSet<Option<char>> {
        let token = |&state| if let Some(Part::Token(token)) = self.next(state) { Some(Some(token)) } else { None };
        let end = self.nodes.contains(&(0, 0..self.viable())).then_some(None);
        self.sets[self.viable()].iter().filter_map(token).chain(end).collect()
    }

    /// What can start after those tokens without entering any of some rules there: the tokens, and those of the rules.
    pub fn starts_outside(&self, rules: &[usize]) -> (HashSet<char>, HashSet<usize>) {
        let (at, mut tokens, mut avoided) = (self.viable(), HashSet::new(), HashSet::new());
        let mut work: Vec<_> =
            self.sets[at].iter().filter(|state| state.origin < at || state.nonterminal == 0).collect();
        let mut entered = HashSet::new();
        while let Some(&state) = work.pop() {
            match self.next(state) {
                Some(Part::Token(token)) => _ = tokens.insert(token),
                Some(Part::Nonterminal(inner)) if entered.insert(inner) => match self.bnf.rule_of(inner) {
                    Some(rule) if rules.contains(&rule) => _ = avoided.insert(rule),
                    _ => work.extend(self.sets[at].iter().filter(|it| it.origin == at && it.nonterminal == inner)),
                },
                _ => {}
            }
        }
        (tokens, avoided)
    }

    /// Whether all the tokens are a sentence.
    pub fn is_sentence(&self) -> bool {
        self.nodes.contains(&(0, 0..self.tokens.len()))
    }

    /// The rule that has begun and lacks just one token, if every reading of the viable tokens says so.
    pub fn rule_lacking_one_token(&self) -> Option<usize> {
        let at = self.viable();
        if self.nodes.iter().any(|(_, over)| over.end == at) {
            return None;
        }
        let mut rules = self.sets[at].iter().map(|state| {
            let rest = &self.bnf.productions[state.nonterminal][state.production][state.dot..];
            let symbols: Vec<_> = rest.iter().filter(|part| !matches!(part, Part::Mark(_))).collect();
            let lacks_one = state.origin < at && matches!(symbols[..], [Part::Token(_)]);
            self.bnf.rule_of(state.nonterminal).filter(|_| lacks_one)
        });
        let rule = rules.next()??;
        rules.all(|other| other == Some(rule)).then_some(rule)
    }

    /// At most `limit` trees of the whole input.
    pub fn trees(&self, limit: usize) -> Vec<Vec<Event<'g>>> {
        self.derive(&[Part::Nonterminal(0)], 0..self.tokens.len(), limit, &mut Vec::new())
    }

    fn next(&self, state: State) -> Option<Part<'g>> {
        self.bnf.productions[state.nonterminal][state.production].get(state.dot).copied()
    }

    fn predict(&self, nonterminal: usize, origin: usize) -> Vec<State> {
        let productions = 0..self.bnf.productions[nonterminal].len();
        productions.map(|production| State { nonterminal, production, dot: 0, origin }).collect()
    }

    fn advance(&self, set: usize, over: impl Fn(Part<'g>) -> bool) -> Vec<State> {
        let waiting = self.sets[set].iter().filter(|&&state| self.next(state).is_some_and(&over));
        waiting.map(|&state| State { dot: state.dot + 1, ..state }).collect()
    }

    fn close(&mut self, mut work: Vec<State>) {
        let at = self.sets.len();
        self.sets.push(Vec::new());
        let mut seen = HashSet::new();
        while let Some(state) = work.pop() {
            let stepped = State { dot: state.dot + 1, ..state };
            match self.next(state) {
                Some(Part::Mark(_)) => work.push(stepped),
                _ if !seen.insert(state) => {}
                Some(Part::Token(_)) => self.sets[at].push(state),
                Some(Part::Nonterminal(inner)) => {
                    self.sets[at].push(state);
                    work.extend(self.predict(inner, at));
                    work.extend(self.nodes.contains(&(inner, at..at)).then_some(stepped));
                }
                None => {
                    self.nodes.insert((state.nonterminal, state.origin..at));
                    let completed = |part| matches!(part, Part::Nonterminal(inner) if inner == state.nonterminal);
                    work.extend(self.advance(state.origin, completed));
                }
            }
        }
    }

    fn derive(
        &self,
        parts: &[Part<'g>],
        over: Range<usize>,
        limit: usize,
        path: &mut Vec<Node>,
    ) -> Vec<Vec<Event<'g>>> {
        let Some((&first, rest)) = parts.split_first() else {
            return Vec::from_iter(over.is_empty().then(Vec::new));
        };
        let mut trees = Vec::new();
        for middle in over.start..=over.end {
            let taken = over.start..middle;
            let fits = match first {
                Part::Mark(_) => taken.is_empty(),
                Part::Token(token) => self.tokens[taken.clone()] == [token],
                Part::Nonterminal(index) => self.nodes.contains(&(index, taken.clone())),
            };
            let tails = if fits { self.derive(rest, middle..over.end, limit, path) } else { continue };
            let heads = match first {
                _ if tails.is_empty() => continue,
                Part::Mark(event) => vec![vec![event]],
                Part::Token(_) => vec![vec![Event::Shift]],
                Part::Nonterminal(index) => self.expand((index, taken), limit, path),
            };
            let pairs = heads.iter().flat_map(|head| tails.iter().map(move |tail| [&head[..], tail].concat()));
            trees.extend(pairs.take(limit - trees.len()));
            if trees.len() == limit {
                break;
            }
        }
        trees
    }

    fn expand(&self, node: Node, limit: usize, path: &mut Vec<Node>) -> Vec<Vec<Event<'g>>> {
        let mut trees = Vec::new();
        // Going round a cycle once is enough to show a second tree.
        if path.iter().filter(|&outer| *outer == node).count() < 2 {
            path.push(node.clone());
            for parts in &self.bnf.productions[node.0] {
                if trees.len() < limit {
                    trees.extend(self.derive(parts, node.1.clone(), limit - trees.len(), path));
                }
            }
            path.pop();
        }
        trees
    }
}
