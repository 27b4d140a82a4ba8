//! Grows grammars without actions.
//!
//! Few wholly random grammars can be decided. So a grammar grows by random changes, and keeps those that the macro
//! accepts, which also brings it close to the edge of what is accepted.

use fastrand::Rng;

use super::operators::{self, OPERATORS};
use super::{Grammar, Item, NUMBER, Rule, Sequence, Suffix, Symbol};
use crate::{percent, pick};

const LETTERS: [char; 7] = ['a', 'b', 'c', 'd', 'e', 'f', 'g'];
const MAX_RULES: usize = 6;

/// The smallest grammar, under random options.
pub fn seedling(rng: &mut Rng) -> Grammar {
    Grammar {
        rules: vec![Rule::of([Sequence::of([Symbol::Token('a')])])],
        lookahead: Some(*pick(rng, &[1, 1, 1, 2, 3, 3])),
        two_pass: percent(rng, 40),
        ..Grammar::default()
    }
}

pub fn changed(rng: &mut Rng, grammar: &Grammar) -> Grammar {
    let mut grammar = grammar.clone();
    let index = rng.usize(..grammar.rules.len());
    let mut rule = grammar.rules[index].clone();
    if rule.levels.is_empty() {
        Change { rng, grammar: &mut grammar, index }.choice(&mut rule.alternatives);
    } else {
        operators::add_any(rng, &mut rule, index);
    }
    grammar.rules[index] = rule;
    grammar
}

/// One change to the rule at `index`.
struct Change<'a> {
    rng: &'a mut Rng,
    grammar: &'a mut Grammar,
    index: usize,
}

impl Change<'_> {
    fn choice(&mut self, alternatives: &mut Vec<Sequence>) {
        let chosen = self.rng.usize(..alternatives.len());
        let items = &alternatives[chosen].items;
        let prefix = items[..self.rng.usize(1..=3).min(items.len())].to_vec();
        let start = match self.rng.u8(..20) {
            0 => Vec::new(),
            1 => return alternatives.push(Sequence::default()),
            2..=4 => prefix,
            5 | 6 => vec![Symbol::Rule(self.index).into()],
            7 | 8 if self.grammar.two_pass => vec![self.old_rule().into()],
            // A prefix inside a rule is not shared, so it takes lookahead.
            9..=11 if self.grammar.lookahead != Some(1) || self.grammar.tiebreak.is_some() => {
                vec![self.new_rule(Rule::of([Sequence { items: prefix, ..Sequence::default() }])).into()]
            }
            _ => return self.sequence(&mut alternatives[chosen].items),
        };
        let mut alternative = self.short_sequence();
        alternative.items.splice(..0, start);
        alternatives.insert(self.rng.usize(..=alternatives.len()), alternative);
    }

    fn sequence(&mut self, items: &mut Vec<Item>) {
        let at = self.rng.usize(..=items.len());
        match (items.get_mut(at), self.rng.u8(..10)) {
            (Some(Item { symbol: Symbol::Group(alternatives), .. }), 0..=5) => self.choice(alternatives),
            (Some(item), 0..=2) => item.suffix = self.suffix(),
            (Some(item), 3..=5) => {
                let inner = Sequence { items: vec![item.clone()], ..Sequence::default() };
                *item = self.new_rule(Rule::of([inner])).into();
            }
            _ => items.insert(at, self.item()),
        }
    }

    fn item(&mut self) -> Item {
        let symbol = match self.rng.u8(..12) {
            0..=2 => Symbol::Group((0..self.rng.u8(1..=2)).map(|_| self.short_sequence()).collect()),
            3..=5 => self.old_rule(),
            6 | 7 => self.operator_rule(),
            8 => Symbol::Token(*pick(self.rng, &OPERATORS)),
            _ => self.token(),
        };
        Item { suffix: if percent(self.rng, 35) { self.suffix() } else { Suffix::Once }, ..symbol.into() }
    }

    fn short_sequence(&mut self) -> Sequence {
        let mut symbols = vec![self.token()];
        match self.rng.u8(..4) {
            0 => symbols.push(self.old_rule()),
            1 => symbols.push(self.token()),
            _ => {}
        }
        Sequence::of(symbols)
    }

    fn suffix(&mut self) -> Suffix {
        if percent(self.rng, 30) {
            return Suffix::Optional;
        }
        let separator = self.rng.bool().then(|| *pick(self.rng, &[',', ',', 'a', 'b']));
        Suffix::Repeat { may_be_empty: self.rng.bool(), separator, may_trail: separator.is_some() && self.rng.bool() }
    }

    fn token(&mut self) -> Symbol {
        Symbol::Token(if percent(self.rng, 15) { NUMBER } else { *pick(self.rng, &LETTERS) })
    }

    fn old_rule(&mut self) -> Symbol {
        Symbol::Rule(self.rng.usize(..self.grammar.rules.len()))
    }

    fn new_rule(&mut self, rule: Rule) -> Symbol {
        if self.grammar.rules.len() >= MAX_RULES {
            return self.old_rule();
        }
        self.grammar.rules.push(rule);
        Symbol::Rule(self.grammar.rules.len() - 1)
    }

    fn operator_rule(&mut self) -> Symbol {
        let mut rule = Rule::of([Sequence::of([self.token()])]);
        let index = self.grammar.rules.len();
        if self.rng.bool() {
            let inner = if self.rng.bool() { Symbol::Rule(index) } else { self.old_rule() };
            rule.alternatives.push(Sequence::of([Symbol::Token('('), inner, Symbol::Token(')')]));
        }
        for _ in 0..self.rng.u8(2..=4) {
            operators::add_any(self.rng, &mut rule, index);
        }
        self.new_rule(rule)
    }
}
