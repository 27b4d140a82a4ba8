//! Runs the actions of a parse tree. A value is kept as its `Debug` text, and every read is a clone.

use super::{Chooser, Event, Question};
use crate::grammars::{
    Attribute, Condition, Count, Grammar, HEAD, Item, NUMBER, Place, Read, Statement, Suffix, Symbol, spell,
};

/// What a walk shows, as the driver prints it.
#[derive(PartialEq)]
pub struct Translation {
    pub verdict: String,
    pub notes: String,
    /// How many lives there were at each note.
    pub alive: String,
    /// Each static that an action came by, and how often it had by then.
    pub runs: String,
}

/// `None` if a guard keeps the parser from building this tree. The root inherits `"0"` and `"1"`.
pub fn walk(grammar: &Grammar, tree: &[Event<'_>], tokens: &[char]) -> Option<Translation> {
    let inherited = (0..2).map(|n| (Place(HEAD, Attribute::Inherited(n)), format!("\"{n}\""))).collect();
    let node = Node { history: inherited, scopes: vec![Scope::default()] };
    let mut walk =
        Walk { grammar, tokens, input: spell(tokens), shifted: 0, node, ancestors: Vec::new(), log: Log::default() };
    for event in tree {
        match *event {
            Event::Enter(item) => walk.enter(item),
            Event::Leave(item) => walk.leave(item),
            Event::Shift => walk.shifted += 1,
            Event::Run(statements) => statements.iter().for_each(|statement| walk.run(statement)),
            Event::End(sequence) => sequence.end.iter().for_each(|statement| walk.run(statement)),
            Event::Ask(question) if walk.agrees(question) => {}
            Event::Ask(_) => return None,
        }
    }
    Some(Translation {
        verdict: walk.node.latest(Place(HEAD, Attribute::Value)),
        notes: walk.log.notes.join(" "),
        alive: format!("{:?}", walk.log.alive),
        runs: format!("{:?}", walk.log.runs),
    })
}

struct Walk<'a> {
    grammar: &'a Grammar,
    tokens: &'a [char],
    input: String,
    shifted: usize,
    node: Node,
    ancestors: Vec<Node>,
    log: Log,
}

#[derive(Default)]
struct Log {
    notes: Vec<String>,
    alive: Vec<usize>,
    runs: Vec<(usize, usize)>,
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
    /// The lives of the symbols matched in it, and of the head. They end with the match of the rule or group.
    lives: usize,
}

impl Node {
    fn latest(&self, place: Place) -> String {
        self.history.iter().rfind(|entry| entry.0 == place).unwrap().1.clone()
    }

    fn earliest(&self, place: Place) -> String {
        self.history.iter().find(|entry| entry.0 == place).unwrap().1.clone()
    }
}

impl Walk<'_> {
    fn agrees(&self, Question { condition, fitting, answer, chooser }: Question) -> bool {
        let next = self.tokens.get(self.shifted).copied();
        let holds = match condition {
            Condition::Text(token) => next != Some(token),
            Condition::Position(position) => self.shifted % 3 != position,
            // In the first of two passes no action has run.
            Condition::LogLength(length) if self.grammar.two_pass => length != 0,
            Condition::LogLength(length) => self.log.notes.len() % 3 != length,
            Condition::Sum { inherited, sum } => {
                let place = Place(HEAD, Attribute::Inherited(inherited));
                let value = match chooser {
                    Chooser::Rule => self.node.earliest(place),
                    Chooser::Group => self.node.latest(place),
                };
                value.trim_matches('"').bytes().map(usize::from).sum::<usize>() % 3 != sum
            }
        };
        (fitting.contains(next) && holds) == answer
    }

    fn enter(&mut self, item: &Item) {
        self.node.scopes.push(Scope { first_token: self.shifted, history_before: self.node.history.len(), lives: 0 });
        if let Symbol::Rule(_) = item.symbol {
            // In a repetition, the history also has what earlier matches inherited.
            let mut history = Vec::new();
            for attribute in [0, 1].map(Attribute::Inherited) {
                let latest = self.node.history.iter().rfind(|entry| entry.0 == Place(item.occurrence, attribute));
                history.extend(latest.map(|(_, value)| (Place(HEAD, attribute), value.clone())));
            }
            let child = Node { history, scopes: vec![Scope { first_token: self.shifted, ..Scope::default() }] };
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
        // A symbol under a suffix is a group of its own, whose match ends here.
        if item.suffix == Suffix::Once && self.grammar.has_life(&item.symbol) {
            self.node.scopes.last_mut().unwrap().lives += 1;
        }
        for attribute in [Attribute::Text, Attribute::Span, Attribute::Gap] {
            self.node.history.push((Place(item.occurrence, attribute), self.extent(first_token, attribute)));
        }
    }

    /// The text, span or gap from a token to the last one shifted. Token `n` is byte `2n + 1` of the input.
    fn extent(&self, first_token: usize, attribute: Attribute) -> String {
        let end = 2 * self.shifted;
        let start = end.min(2 * first_token + 1);
        match attribute {
            Attribute::Text => format!("{:?}", &self.input[start..end]),
            Attribute::Gap => format!("{:?}", &self.input[2 * first_token..start]),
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
            Statement::Rust(_) => unreachable!("the one law has no such statement"),
            Statement::Birth => {
                self.node.scopes[0].lives += 1;
                return;
            }
            Statement::CountRuns(number) => {
                let earlier = self.log.runs.iter().filter(|run| run.0 == *number).count();
                return self.log.runs.push((*number, earlier + 1));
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
        self.log.notes.push(format!("{number}[{}]", reads.join(", ")));
        let open_scopes = self.ancestors.iter().chain([&self.node]).flat_map(|node| &node.scopes);
        self.log.alive.push(open_scopes.map(|scope| scope.lives).sum());
        format!("\"#{}\"", self.log.notes.len())
    }
}
