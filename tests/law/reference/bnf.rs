//! Spells out suffixes, groups and precedence as plain productions, which keep their actions as marks.

use std::collections::HashMap;

use fastrand::Rng;

use super::Event;
use crate::grammars::{Fixity, Grammar, Item, Sequence, Suffix, Symbol};
use crate::pick;

#[derive(Clone, Copy)]
pub enum Part<'g> {
    Token(char),
    Nonterminal(usize),
    Mark(Event<'g>),
}

/// Nonterminal 0 is the start.
pub struct Bnf<'g> {
    pub productions: Vec<Vec<Vec<Part<'g>>>>,
    grammar: &'g Grammar,
    known: HashMap<(usize, Position), usize>,
}

/// Where an operand stands, in levels of its rule's table. They count from 1.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Position {
    /// The loosest operator that it may hold.
    loosest: usize,
    /// The operator that comes after it, or 0.
    followed_by: usize,
}

impl<'g> Bnf<'g> {
    pub fn new(grammar: &'g Grammar) -> Self {
        let mut bnf = Self { productions: Vec::new(), grammar, known: HashMap::new() };
        bnf.rule(0, Position::default());
        bnf
    }

    /// A random sentence, unless it grows too long.
    pub fn sentence(&self, rng: &mut Rng, max_tokens: usize) -> Option<Vec<char>> {
        let (mut tokens, mut stack) = (Vec::new(), vec![Part::Nonterminal(0)]);
        for _ in 0..30 * max_tokens {
            match stack.pop() {
                None => return Some(tokens),
                Some(Part::Token(_)) if tokens.len() == max_tokens => break,
                Some(Part::Token(token)) => tokens.push(token),
                Some(Part::Nonterminal(index)) => {
                    // The shorter of two, or most derivations would never end.
                    let choices = [(); 2].map(|()| pick(rng, &self.productions[index]));
                    stack.extend(choices.into_iter().min_by_key(|parts| parts.len())?.iter().rev());
                }
                Some(Part::Mark(_)) => {}
            }
        }
        None
    }

    fn add(&mut self, productions: Vec<Vec<Part<'g>>>) -> Part<'g> {
        self.productions.push(productions);
        Part::Nonterminal(self.productions.len() - 1)
    }

    fn rule(&mut self, rule: usize, position: Position) -> Part<'g> {
        let fresh = self.productions.len();
        let index = *self.known.entry((rule, position)).or_insert(fresh);
        if index == fresh {
            self.productions.push(Vec::new());
            for alternative in &self.grammar.rules[rule].alternatives {
                if let Some(positions) = self.positions(rule, alternative, position) {
                    let parts = self.sequence(alternative, &positions);
                    self.productions[index].push(parts);
                }
            }
        }
        Part::Nonterminal(index)
    }

    /// The position of each item of an alternative, if precedence lets the alternative stand at `outer`.
    fn positions(&self, rule: usize, alternative: &Sequence, outer: Position) -> Option<Vec<Position>> {
        let (levels, items) = (&self.grammar.rules[rule].levels, &alternative.items);
        let mut positions = vec![Position::default(); items.len()];
        let open_left = alternative.starts_with(rule);
        let open_right = items.last().is_some_and(|item| item.symbol == Symbol::Rule(rule));
        if levels.is_empty() || !(open_left || open_right) {
            return Some(positions);
        }

        let operator = first_token(&items[usize::from(open_left)]);
        let fits =
            |(fixity, tokens): &(_, Vec<_>)| (*fixity != Fixity::Prefix) == open_left && tokens.contains(&operator);
        let level = 1 + levels.iter().position(fits).unwrap();
        let fixity = levels[level - 1].0;
        if open_left {
            if level < outer.loosest {
                return None;
            }
            positions[0] = Position { followed_by: level, ..outer };
        }
        if open_right {
            // A tighter operator after this one would belong to its last operand.
            if outer.followed_by > level || outer.followed_by == level && fixity != Fixity::Left {
                return None;
            }
            positions[items.len() - 1] = Position { loosest: level + usize::from(fixity != Fixity::Right), ..outer };
        }
        Some(positions)
    }

    fn sequence(&mut self, sequence: &'g Sequence, positions: &[Position]) -> Vec<Part<'g>> {
        let mut parts = Vec::new();
        for (at, item) in sequence.items.iter().enumerate() {
            parts.push(Part::Mark(Event::Run(&item.before)));
            parts.extend(self.item(item, positions.get(at).copied().unwrap_or_default()));
        }
        parts.push(Part::Mark(Event::Run(&sequence.end)));
        parts
    }

    fn item(&mut self, item: &'g Item, position: Position) -> Vec<Part<'g>> {
        let symbol = match &item.symbol {
            Symbol::Token(token) => Part::Token(*token),
            Symbol::Rule(rule) => self.rule(*rule, position),
            Symbol::Group(alternatives) => {
                let productions = alternatives.iter().map(|sequence| self.sequence(sequence, &[])).collect();
                self.add(productions)
            }
        };
        let once = vec![Part::Mark(Event::Enter(item)), symbol, Part::Mark(Event::Leave(item))];
        match item.suffix {
            Suffix::Once => once,
            Suffix::Optional => vec![self.add(vec![Vec::new(), once])],
            Suffix::Repeat { may_be_empty, separator, may_trail } => {
                let separator = Vec::from_iter(separator.map(Part::Token));
                let list = vec![Part::Nonterminal(self.productions.len())];
                self.add(vec![once.clone(), [&list[..], &separator, &once].concat()]);
                let mut whole = vec![list.clone()];
                whole.extend(may_trail.then(|| [list, separator].concat()));
                whole.extend(may_be_empty.then(Vec::new));
                vec![self.add(whole)]
            }
        }
    }
}

fn first_token(operator: &Item) -> char {
    match &operator.symbol {
        Symbol::Token(token) => *token,
        Symbol::Group(alternatives) => first_token(&alternatives[0].items[0]),
        Symbol::Rule(_) => unreachable!("an operator is a token or a group of tokens"),
    }
}
