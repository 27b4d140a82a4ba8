//! Grows grammars without actions.
//!
//! Few wholly random grammars can be decided. So a grammar grows by random changes, and keeps those that the macro
//! accepts, which also brings it close to the edge of what is accepted.

use fastrand::Rng;

use super::{Fixity, Grammar, Item, NUMBER, Rule, Sequence, Suffix, Symbol, Tiebreak};
use crate::{percent, pick};

const LETTERS: [char; 7] = ['a', 'b', 'c', 'd', 'e', 'f', 'g'];
const OPERATORS: [char; 6] = ['+', '-', '*', '^', '<', '!'];
const MAX_RULES: usize = 6;

/// The smallest grammar, under random options.
pub fn seedling(rng: &mut Rng) -> Grammar {
    Grammar {
        rules: vec![rule_of(Sequence::of([Symbol::Token('a')]))],
        lookahead: Some(*pick(rng, &[1, 1, 1, 2, 3, 3])),
        two_pass: percent(rng, 40),
        ..Grammar::default()
    }
}

pub fn grown(rng: &mut Rng) -> Grammar {
    let mut grammar = seedling(rng);
    if percent(rng, 15) {
        grammar.tiebreak = Some(if rng.bool() { Tiebreak::Backtrack } else { Tiebreak::Greedy('a') });
    }
    for _ in 0..rng.usize(10..28) {
        let candidate = changed(rng, &grammar);
        if candidate.is_accepted() {
            grammar = candidate;
        }
    }
    grammar
}

pub fn changed(rng: &mut Rng, grammar: &Grammar) -> Grammar {
    let mut grammar = grammar.clone();
    let index = rng.usize(..grammar.rules.len());
    let mut rule = grammar.rules[index].clone();
    let mut change = Change { rng, grammar: &mut grammar, index };
    if rule.levels.is_empty() {
        change.choice(&mut rule.alternatives);
    } else {
        change.add_operator(&mut rule);
    }
    grammar.rules[index] = rule;
    grammar
}

fn rule_of(alternative: Sequence) -> Rule {
    Rule { alternatives: vec![alternative], ..Rule::default() }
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
                vec![self.new_rule(rule_of(Sequence { items: prefix, ..Sequence::default() })).into()]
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
                *item = self.new_rule(rule_of(inner)).into();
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
        if self.grammar.rules.len() == MAX_RULES {
            return self.old_rule();
        }
        self.grammar.rules.push(rule);
        Symbol::Rule(self.grammar.rules.len() - 1)
    }

    fn operator_rule(&mut self) -> Symbol {
        let mut rule = rule_of(Sequence::of([self.token()]));
        let index = self.grammar.rules.len();
        if self.rng.bool() {
            let inner = if self.rng.bool() { Symbol::Rule(index) } else { self.old_rule() };
            rule.alternatives.push(Sequence::of([Symbol::Token('('), inner, Symbol::Token(')')]));
        }
        for _ in 0..self.rng.u8(2..=4) {
            Change { rng: self.rng, grammar: self.grammar, index }.add_operator(&mut rule);
        }
        self.new_rule(rule)
    }

    fn add_operator(&mut self, rule: &mut Rule) {
        use Fixity::{Left, None, Postfix, Prefix, Right};
        let fixity = *pick(self.rng, &[Left, Left, Right, None, Prefix, Postfix]);
        let mut tokens = OPERATORS.to_vec();
        for (_, taken) in rule.levels.iter().filter(|level| (level.0 == Prefix) == (fixity == Prefix)) {
            tokens.retain(|token| !taken.contains(token));
        }
        self.rng.shuffle(&mut tokens);
        tokens.truncate(*pick(self.rng, &[1, 1, 1, 2]));
        let operator = match tokens[..] {
            [] => return,
            [token] => Symbol::Token(token),
            _ => Symbol::Group(tokens.iter().map(|&token| Sequence::of([Symbol::Token(token)])).collect()),
        };

        let operand = Symbol::Rule(self.index);
        let mut symbols = vec![operator];
        if percent(self.rng, 20) {
            symbols.extend([operand.clone(), Symbol::Token(':')]);
        }
        if fixity != Prefix {
            symbols.insert(0, operand.clone());
        }
        if fixity != Postfix {
            symbols.push(operand);
        }
        rule.alternatives.insert(self.rng.usize(..=rule.alternatives.len()), Sequence::of(symbols));
        match rule.levels.iter_mut().find(|level| level.0 == fixity) {
            Some(level) if percent(self.rng, 30) => level.1.extend(tokens),
            _ => rule.levels.insert(self.rng.usize(..=rule.levels.len()), (fixity, tokens)),
        }
    }
}
