//! Orders the trees of an ambiguous input, as the contract of `search` does.
//!
//! A tree is the list of its choices, in the order in which they are made. The first tree has the least list.

use super::Event;
use crate::grammars::{Grammar, Item, Sequence, Suffix, Symbol};

const GO_ON: usize = 0;
const STOP: usize = usize::MAX;

/// A match of an alternative.
struct Match<'g> {
    sequence: &'g Sequence,
    items: Vec<Run<'g>>,
}

/// The matches of one item, of which a token has none to tell, and how many separators came with them.
#[derive(Default)]
struct Run<'g> {
    matches: Vec<Option<Match<'g>>>,
    separators: usize,
}

/// The choices of a tree.
pub fn choices(grammar: &Grammar, tree: &[Event<'_>]) -> Vec<usize> {
    let mut order = Order { grammar, choices: Vec::new() };
    order.rule(0, &read(&mut tree.iter()).unwrap());
    order.choices
}

/// Reads up to the end of the symbol that has been entered.
fn read<'g>(events: &mut std::slice::Iter<'_, Event<'g>>) -> Option<Match<'g>> {
    let (mut items, mut ended) = (Vec::<Run<'_>>::new(), None);
    while let Some(event) = events.next() {
        match (event, items.last_mut()) {
            (Event::Run(_), _) => items.push(Run::default()),
            (Event::Enter(_), Some(run)) => run.matches.push(read(events)),
            (Event::Shift, Some(run)) => run.separators += 1,
            (Event::End(sequence), _) => ended = Some(*sequence),
            (Event::Leave(_), _) => break,
            (Event::Enter(_) | Event::Shift | Event::Ask(_), _) => {}
        }
    }
    Some(Match { sequence: ended?, items })
}

struct Order<'a> {
    grammar: &'a Grammar,
    choices: Vec<usize>,
}

impl Order<'_> {
    /// A rule that is called. Its left recursion is chosen from the inside out, and then it stops.
    fn rule(&mut self, rule: usize, node: &Match<'_>) {
        self.level(rule, node);
        self.choices.push(STOP);
    }

    fn level(&mut self, rule: usize, node: &Match<'_>) {
        let grammar = self.grammar;
        let corner = grammar.corner(rule, node.sequence);
        if let Some(corner) = corner {
            self.level(corner, node.items[0].matches[0].as_ref().unwrap());
        }
        let mut rivals = Vec::new();
        for owner in grammar.cycle(rule) {
            rivals.extend(grammar.rules[owner].alternatives.iter().filter(|it| grammar.corner(owner, it) == corner));
        }
        self.among(rivals, node, usize::from(corner.is_some()));
    }

    /// Alternatives that share an item stand where the first of them does, and that item comes before their choice.
    fn among(&mut self, mut rivals: Vec<&Sequence>, node: &Match<'_>, matched: usize) {
        let own = node.sequence;
        for at in matched..=own.items.len() {
            let stays = |rival: &&Sequence| match (rival.items.get(at), own.items.get(at)) {
                _ if std::ptr::eq(*rival, own) => true,
                (Some(a), Some(b)) => rival.guard.is_none() && own.guard.is_none() && self.grammar.shares(a, b),
                _ => false,
            };
            let place = rivals.iter().position(stays).unwrap();
            rivals.retain(stays);
            self.choices.push(place);
            if let Some(item) = own.items.get(at) {
                self.item(item, &node.items[at]);
            }
        }
    }

    fn item(&mut self, item: &Item, run: &Run<'_>) {
        for inner in &run.matches {
            self.choices.push(GO_ON);
            match (&item.symbol, inner) {
                (Symbol::Rule(rule), Some(inner)) => self.rule(*rule, inner),
                (Symbol::Group(alternatives), Some(inner)) => self.among(alternatives.iter().collect(), inner, 0),
                _ => {}
            }
            if matches!(item.suffix, Suffix::Repeat { separator: Some(_), .. }) {
                self.choices.push(GO_ON);
            }
        }
        // After its last match, a separated list only goes on if it has a trailing separator.
        if matches!(item.suffix, Suffix::Repeat { separator: Some(_), .. }) && run.separators < run.matches.len() {
            self.choices.pop();
        }
        self.choices.push(STOP);
    }
}
