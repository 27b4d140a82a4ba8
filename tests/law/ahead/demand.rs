//! Evaluates a definition on demand: it walks the tree, and each statement first runs those that it needs.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;

use super::definition::{Definition, Kind, Place, Statement, Variable, occurrences};
use crate::grammars::{HEAD, NUMBER, Sequence, Symbol, spell};
use crate::reference::Event;

/// The line that a translator must give for a tree.
pub fn evaluate(definition: &Definition, tree: &[Event<'_>], tokens: &[char]) -> String {
    let mut builder = Builder { definition, events: tree.iter(), shifted: 0, nodes: Vec::new() };
    builder.node(0, None);
    let (nodes, input) = (builder.nodes, spell(tokens));
    let mut demand = Demand {
        nodes: &nodes,
        input,
        known: HashMap::new(),
        runs: Vec::new(),
        effects: Vec::new(),
        is_refused: false,
    };
    demand.walk(0);
    let result = |index| demand.own(0, Variable::Synthesized(HEAD, index), &[]);
    let results: Vec<_> = (0..definition.rules[0].synthesized).map(result).collect();
    demand.runs.sort_unstable();
    if demand.is_refused {
        "refused\t\t\t0".to_owned()
    } else {
        format!("{results:?}\t{:?}\t{:?}\t0", demand.effects, demand.runs)
    }
}

/// The matches that lead to a match, by their indices in their node, with its own last.
type Route = Vec<usize>;

/// A node of a rule.
#[derive(Default)]
struct Node<'d> {
    /// The node above, and the match in that.
    parent: Option<(usize, usize)>,
    sequence: Option<&'d Sequence>,
    statements: &'d [Statement],
    tokens: Range<usize>,
    /// Those of all its items, in the order in which they start.
    matches: Vec<Match>,
    /// How many tokens have been shifted before each item outside all groups.
    starts: Vec<usize>,
}

struct Match {
    occurrence: usize,
    route: Route,
    tokens: Range<usize>,
    is_number: bool,
    /// The node of a rule.
    child: Option<usize>,
    /// Which alternative a group has taken.
    alternative: usize,
}

/// Turns the events of a tree into nodes.
struct Builder<'d, 'e> {
    definition: &'d Definition,
    events: std::slice::Iter<'e, Event<'d>>,
    shifted: usize,
    nodes: Vec<Node<'d>>,
}

impl<'d> Builder<'d, '_> {
    fn node(&mut self, rule: usize, parent: Option<(usize, usize)>) -> usize {
        let (node, first) = (self.nodes.len(), self.shifted);
        self.nodes.push(Node { parent, ..Node::default() });
        let sequence = self.sequence(node, &[]);
        let index = position(&self.definition.grammar.rules[rule].alternatives, sequence);
        let own = &mut self.nodes[node];
        own.statements = &self.definition.rules[rule].alternatives[index].statements;
        (own.sequence, own.tokens) = (sequence, first..self.shifted);
        node
    }

    /// Reads up to the end of the symbol that has been entered, and gives the alternative that it has taken.
    fn sequence(&mut self, node: usize, around: &[usize]) -> Option<&'d Sequence> {
        let mut taken = None;
        while let Some(&event) = self.events.next() {
            match event {
                Event::Run(_) if around.is_empty() => self.nodes[node].starts.push(self.shifted),
                Event::Shift => self.shifted += 1,
                Event::End(sequence) => taken = Some(sequence),
                Event::Leave(_) => break,
                Event::Run(_) | Event::Ask(_) => {}
                Event::Enter(item) => {
                    let (index, occurrence, first) = (self.nodes[node].matches.len(), item.occurrence, self.shifted);
                    let (route, is_number) = ([around, &[index]].concat(), item.symbol == Symbol::Token(NUMBER));
                    let own = Match {
                        occurrence,
                        route: route.clone(),
                        tokens: 0..0,
                        is_number,
                        child: None,
                        alternative: 0,
                    };
                    self.nodes[node].matches.push(own);
                    let (child, alternative) = match &item.symbol {
                        Symbol::Rule(rule) => (Some(self.node(*rule, Some((node, index)))), 0),
                        Symbol::Group(alternatives) => (None, position(alternatives, self.sequence(node, &route))),
                        Symbol::Token(_) => {
                            self.sequence(node, &route);
                            (None, 0)
                        }
                    };
                    let own = &mut self.nodes[node].matches[index];
                    (own.child, own.alternative, own.tokens) = (child, alternative, first..self.shifted);
                }
            }
        }
        taken
    }
}

fn position(alternatives: &[Sequence], taken: Option<&Sequence>) -> usize {
    alternatives.iter().position(|it| std::ptr::eq(it, taken.unwrap())).unwrap()
}

struct Demand<'n, 'd> {
    nodes: &'n [Node<'d>],
    input: String,
    /// The digest of each statement that has run, by its node, number and match. It is none while it runs.
    known: HashMap<(usize, u64, Route), Option<u64>>,
    runs: Vec<u64>,
    effects: Vec<u64>,
    is_refused: bool,
}

impl Demand<'_, '_> {
    /// Runs all that has not run yet, from left to right.
    fn walk(&mut self, node: usize) {
        let Node { sequence, matches, .. } = &self.nodes[node];
        let all = occurrences(sequence.unwrap());
        for item in &sequence.unwrap().items {
            self.run_all(node, Place::Before(item.occurrence), &[]);
            for own in matches.iter().filter(|it| all[it.occurrence - 1].outermost() == item.occurrence) {
                self.run_all(node, Place::EachMatch(own.occurrence), &own.route);
                // The value of a group has no side effect, so it may as well be computed first.
                self.run_all(node, Place::EndOf { group: own.occurrence, alternative: own.alternative }, &own.route);
                if own.is_number {
                    self.number(node, own);
                }
                if let Some(child) = own.child {
                    self.walk(child);
                }
            }
        }
        self.run_all(node, Place::End, &[]);
    }

    fn run_all(&mut self, node: usize, place: Place, route: &[usize]) {
        for statement in self.nodes[node].statements.iter().filter(|it| it.place == place) {
            self.run(node, statement, route);
        }
    }

    fn digest(&mut self, number: u64, reads: &[Vec<u64>]) -> u64 {
        let mut hasher = DefaultHasher::new();
        (number, reads).hash(&mut hasher);
        self.runs.push(hasher.finish());
        hasher.finish()
    }

    /// Does some work unless it has been done.
    fn once(&mut self, key: (usize, u64, Route), work: impl FnOnce(&mut Self) -> u64) -> u64 {
        if let Some(known) = self.known.get(&key) {
            return known.expect("a definition that passes the test has no cycle in any tree");
        }
        self.known.insert(key.clone(), None);
        let digest = work(self);
        self.known.insert(key, Some(digest));
        digest
    }

    fn number(&mut self, node: usize, token: &Match) -> u64 {
        self.once((node, 0, token.route.clone()), |demand| demand.digest(0, &[span(&token.tokens)]))
    }

    fn run(&mut self, node: usize, statement: &Statement, route: &[usize]) -> u64 {
        self.once((node, statement.number, route.to_vec()), |demand| {
            let mut reads = Vec::new();
            if let Kind::Update(target) = statement.kind {
                let definition = demand.nodes[node].statements.iter().find(|it| it.kind == Kind::Compute(target));
                reads.push(vec![demand.run(node, definition.unwrap(), route)]);
            }
            for &read in &statement.reads {
                reads.push(demand.read(node, statement.place, route, read));
            }
            if let Kind::Copy(_) = statement.kind {
                return reads[0][0];
            }
            let digest = demand.digest(statement.number, &reads);
            demand.is_refused |= statement.kind == Kind::Check && digest % 16 == 0;
            if let Kind::Effect { .. } = statement.kind {
                demand.effects.push(digest);
            }
            digest
        })
    }

    /// The last value of a variable that the statements of a node define, in the match that a route leads to.
    fn own(&mut self, node: usize, variable: Variable, route: &[usize]) -> u64 {
        let taken = route.last().map(|&last| self.nodes[node].matches[last].alternative);
        let is_taken =
            |it: &Statement| !matches!(it.place, Place::EndOf { alternative, .. } if Some(alternative) != taken);
        let statement =
            self.nodes[node].statements.iter().rfind(|it| it.target() == Some(variable) && is_taken(it)).unwrap();
        let runs_once = matches!(statement.place, Place::Before(_) | Place::End);
        self.run(node, statement, if runs_once { &[] } else { route })
    }

    /// All values of a variable that a statement sees from its place.
    fn read(&mut self, node: usize, place: Place, route: &[usize], variable: Variable) -> Vec<u64> {
        let own = &self.nodes[node];
        let occurrence = match variable {
            Variable::Local(_) | Variable::Synthesized(HEAD, _) => return vec![self.own(node, variable, &[])],
            Variable::Span(HEAD) => return span(&(own.tokens.start..own.shifted_at(place, route))),
            Variable::Inherited(HEAD, index) => {
                let Some((parent, at)) = own.parent else { return vec![index as u64] };
                let Match { occurrence, route, .. } = &self.nodes[parent].matches[at];
                return vec![self.own(parent, Variable::Inherited(*occurrence, index), route)];
            }
            Variable::Inherited(at, _) | Variable::Synthesized(at, _) | Variable::Text(at) | Variable::Span(at) => at,
        };
        let (shared, mut values) = (own.shared_matches(route, occurrence), Vec::new());
        for seen in own.matches.iter().filter(|it| it.occurrence == occurrence && it.route.starts_with(shared)) {
            match (variable, seen.child, &span(&seen.tokens)[..]) {
                (Variable::Span(_), _, span) => values.extend(span),
                (Variable::Text(_), _, &[start, end]) => {
                    values.extend(self.input[start as usize..end as usize].bytes().map(u64::from));
                }
                (Variable::Synthesized(..), None, _) if seen.is_number => values.push(self.number(node, seen)),
                (Variable::Synthesized(_, index), Some(child), _) => {
                    values.push(self.own(child, Variable::Synthesized(HEAD, index), &[]));
                }
                _ => values.push(self.own(node, variable, &seen.route)),
            }
        }
        values
    }
}

impl Node<'_> {
    fn shifted_at(&self, place: Place, route: &[usize]) -> usize {
        let items = &self.sequence.unwrap().items;
        match place {
            Place::Before(next) => self.starts[items.iter().position(|item| item.occurrence == next).unwrap()],
            Place::EachMatch(_) => self.matches[route[route.len() - 1]].tokens.start,
            Place::EndOf { .. } => self.matches[route[route.len() - 1]].tokens.end,
            Place::End => self.tokens.end,
        }
    }

    /// The start of a route, as far as an occurrence lies in the same alternative of each match. A symbol lies in its
    /// own.
    fn shared_matches<'r>(&self, route: &'r [usize], occurrence: usize) -> &'r [usize] {
        let all = occurrences(self.sequence.unwrap());
        let mut path = all[occurrence - 1].path.clone();
        if !matches!(all[occurrence - 1].item.symbol, Symbol::Group(_)) {
            path.push((occurrence, 0));
        }
        let is_shared = |&(&at, &step): &(&usize, &(usize, usize))| {
            (self.matches[at].occurrence, self.matches[at].alternative) == step
        };
        &route[..route.iter().zip(&path).take_while(is_shared).count()]
    }
}

/// The start and the end of some tokens. Token `n` is byte `2n + 1` of the input.
fn span(tokens: &Range<usize>) -> Vec<u64> {
    let end = 2 * tokens.end as u64;
    vec![end.min(2 * tokens.start as u64 + 1), end]
}
