//! Runs the actions of a parse tree. A value is kept as its `Debug` text, and every read is a clone.

use super::Event;
use crate::grammars::{Attribute, Count, HEAD, Item, NUMBER, Place, Read, Statement, Symbol};

/// The value of the root and the log, as the driver prints them. The root inherits `"0"` and `"1"`.
pub fn walk(tree: &[Event<'_>], input: &str) -> String {
    let inherited = (0..2).map(|n| (Place(HEAD, Attribute::Inherited(n)), format!("\"{n}\""))).collect();
    let root = Node { history: inherited, scopes: vec![Scope::default()] };
    let mut walk = Walk { input, shifted: 0, node: root, ancestors: Vec::new(), log: Vec::new() };
    for event in tree {
        match *event {
            Event::Enter(item) => walk.enter(item),
            Event::Leave(item) => walk.leave(item),
            Event::Shift => walk.shifted += 1,
            Event::Run(statements) => statements.iter().for_each(|statement| walk.run(statement)),
        }
    }
    format!("{}\t{}", walk.node.latest(Place(HEAD, Attribute::Value)), walk.log.join(" "))
}

struct Walk<'a> {
    input: &'a str,
    shifted: usize,
    node: Node,
    ancestors: Vec<Node>,
    log: Vec<String>,
}

/// A node of a rule.
struct Node {
    /// Every value that an attribute of the head or the body has had.
    history: Vec<(Place, String)>,
    /// The rule itself, then the items that are open in it.
    scopes: Vec<Scope>,
}

#[derive(Default)]
struct Scope {
    first_token: usize,
    history_before: usize,
}

impl Node {
    fn latest(&self, place: Place) -> String {
        self.history.iter().rfind(|entry| entry.0 == place).unwrap().1.clone()
    }
}

impl Walk<'_> {
    fn enter(&mut self, item: &Item) {
        self.node.scopes.push(Scope { first_token: self.shifted, history_before: self.node.history.len() });
        if let Symbol::Rule(_) = item.symbol {
            let history = (self.node.history.iter())
                .filter(|(place, _)| place.0 == item.occurrence && matches!(place.1, Attribute::Inherited(_)))
                .map(|(place, value)| (Place(HEAD, place.1), value.clone()))
                .collect();
            let child = Node { history, scopes: vec![Scope { first_token: self.shifted, history_before: 0 }] };
            self.ancestors.push(std::mem::replace(&mut self.node, child));
        }
    }

    fn leave(&mut self, item: &Item) {
        let value = match item.symbol {
            Symbol::Rule(_) => {
                let child = std::mem::replace(&mut self.node, self.ancestors.pop().unwrap());
                Some(child.latest(Place(HEAD, Attribute::Value)))
            }
            Symbol::Token(NUMBER) => Some(self.note(0, &[self.extent(self.shifted - 1, Attribute::Span)])),
            _ => None,
        };
        self.node.history.extend(value.map(|value| (Place(item.occurrence, Attribute::Value), value)));
        let first_token = self.node.scopes.pop().unwrap().first_token;
        for attribute in [Attribute::Text, Attribute::Span] {
            self.node.history.push((Place(item.occurrence, attribute), self.extent(first_token, attribute)));
        }
    }

    /// The text or span from a token to the last one shifted. Token `n` is byte `2n + 1` of the input.
    fn extent(&self, first_token: usize, attribute: Attribute) -> String {
        let end = 2 * self.shifted;
        let start = end.min(2 * first_token + 1);
        match attribute {
            Attribute::Text => format!("{:?}", &self.input[start..end]),
            _ => format!("{:?}", sdt::Span { start, end }),
        }
    }

    fn run(&mut self, statement: &Statement) {
        let (target, value) = match statement {
            Statement::Note { target, number, reads } => {
                let reads: Vec<_> = reads.iter().map(|&read| self.read(read)).collect();
                (*target, self.note(*number, &reads))
            }
            Statement::Copy { target, source, .. } => (Some(*target), self.read(*source)),
            Statement::Update(attribute) => {
                let mut value = self.node.latest(Place(HEAD, *attribute));
                value.insert(value.len() - 1, '!');
                (Some(Place(HEAD, *attribute)), value)
            }
        };
        self.node.history.extend(target.map(|place| (place, value)));
    }

    fn read(&self, Read { place, count, depth }: Read) -> String {
        let scope = &self.node.scopes[depth];
        if let Place(HEAD, Attribute::Text | Attribute::Span) = place {
            return self.extent(scope.first_token, place.1);
        }
        let in_scope = self.node.history[scope.history_before..].iter();
        let matches: Vec<_> = in_scope.filter(|entry| entry.0 == place).map(|entry| entry.1.as_str()).collect();
        match (count, &matches[..]) {
            (Count::One, _) => self.node.latest(place),
            (Count::Optional, []) => "None".to_owned(),
            (Count::Optional, _) => format!("Some({})", matches.concat()),
            (Count::Many, _) => format!("[{}]", matches.join(", ")),
        }
    }

    fn note(&mut self, number: u16, reads: &[String]) -> String {
        self.log.push(format!("{number}[{}]", reads.join(", ")));
        format!("\"#{}\"", self.log.len())
    }
}
