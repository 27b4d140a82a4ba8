//! Spells out suffixes, groups and precedence as plain productions, which keep their actions and guards as marks.

use std::collections::HashMap;

use fastrand::Rng;

use super::precedence::{Position, positions};
use super::{Chooser, Event, Question, Sets};
use crate::grammars::{Grammar, Item, Sequence, Suffix, Symbol};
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
    sets: Sets,
    known: HashMap<(usize, Position), usize>,
}

impl<'g> Bnf<'g> {
    pub fn new(grammar: &'g Grammar) -> Self {
        let mut bnf = Self { productions: vec![Vec::new()], grammar, sets: Sets::new(grammar), known: HashMap::new() };
        bnf.productions[0] = vec![bnf.call(0, Position::default())];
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
                // Precedence may leave nothing of a rule that holds only operators.
                Some(Part::Nonterminal(index)) if self.productions[index].is_empty() => break,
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

    /// The rule that a nonterminal stands for, if it stands for one.
    pub fn rule_of(&self, nonterminal: usize) -> Option<usize> {
        self.known.iter().find(|(_, index)| **index == nonterminal).map(|((rule, _), _)| *rule)
    }

    fn rule(&mut self, rule: usize, position: Position) -> Part<'g> {
        let fresh = self.productions.len();
        let index = *self.known.entry((rule, position)).or_insert(fresh);
        if index == fresh {
            self.productions.push(Vec::new());
            for alternative in &self.grammar.rules[rule].alternatives {
                if let Some(positions) = positions(self.grammar, rule, alternative, position) {
                    let parts = self.alternative(rule, alternative, &positions);
                    self.productions[index].push(parts);
                }
            }
        }
        Part::Nonterminal(index)
    }

    /// A rule that is not the left corner of its caller, so it ends only where no guard makes it go on.
    fn call(&mut self, rule: usize, position: Position) -> Vec<Part<'g>> {
        let mut parts = vec![self.rule(rule, position)];
        // An operand may leave an operator to its caller, which asks for itself.
        if position == Position::default() {
            parts.extend(self.rule_questions(rule, Some(rule), None));
        }
        parts
    }

    fn alternative(&mut self, rule: usize, alternative: &'g Sequence, positions: &[Position]) -> Vec<Part<'g>> {
        let corner = self.grammar.corner(rule, alternative);
        let mut parts = Vec::new();
        // A left-recursive alternative is chosen after its first symbol.
        if let Some(corner) = corner {
            let item = &alternative.items[0];
            parts.extend([Event::Run(&item.before), Event::Enter(item)].map(Part::Mark));
            parts.extend([self.rule(corner, positions[0]), Part::Mark(Event::Leave(item))]);
        }
        parts.extend(self.rule_questions(rule, corner, Some(alternative)));
        parts.extend(self.rest(alternative, usize::from(corner.is_some()), positions));
        parts
    }

    /// The questions of the choice among the alternatives in the cycle of `rule` that have this left corner.
    fn rule_questions(&self, rule: usize, corner: Option<usize>, taken: Option<&Sequence>) -> Vec<Part<'g>> {
        let mut rivals = Vec::new();
        for owner in self.grammar.cycle(rule) {
            let guarded = self.grammar.rules[owner].alternatives.iter().filter(|it| it.guard.is_some());
            rivals.extend(guarded.filter(|it| self.grammar.corner(owner, it) == corner));
        }
        self.questions(Chooser::Rule, rivals, usize::from(corner.is_some()), taken)
    }

    /// Guarded alternatives go first and in order: the guard of `taken` must hold, and all before it must fail.
    fn questions<'s>(
        &self,
        chooser: Chooser,
        rivals: impl IntoIterator<Item = &'s Sequence>,
        matched: usize,
        taken: Option<&Sequence>,
    ) -> Vec<Part<'g>> {
        let mut parts = Vec::new();
        for rival in rivals {
            let Some(condition) = rival.guard else { continue };
            let answer = taken.is_some_and(|taken| std::ptr::eq(taken, rival));
            let fitting = self.sets.fitting(rival, matched);
            parts.push(Part::Mark(Event::Ask(Question { condition, fitting, answer, chooser })));
            if answer {
                break;
            }
        }
        parts
    }

    /// What comes after the first `matched` items of a sequence.
    fn rest(&mut self, sequence: &'g Sequence, matched: usize, positions: &[Position]) -> Vec<Part<'g>> {
        let mut parts = Vec::new();
        for (at, item) in sequence.items.iter().enumerate().skip(matched) {
            parts.push(Part::Mark(Event::Run(&item.before)));
            parts.extend(self.item(item, positions.get(at).copied().unwrap_or_default()));
        }
        parts.push(Part::Mark(Event::End(sequence)));
        parts
    }

    fn item(&mut self, item: &'g Item, position: Position) -> Vec<Part<'g>> {
        let mut once = vec![Part::Mark(Event::Enter(item))];
        let mut left_out = Vec::new();
        match &item.symbol {
            Symbol::Token(token) => once.push(Part::Token(*token)),
            Symbol::Rule(rule) => once.extend(self.call(*rule, position)),
            Symbol::Group(alternatives) => {
                let production =
                    |it| [self.questions(Chooser::Group, alternatives, 0, Some(it)), self.rest(it, 0, &[])].concat();
                let productions = alternatives.iter().map(production).collect();
                once.push(self.add(productions));
                left_out = self.questions(Chooser::Group, alternatives, 0, None);
            }
        }
        once.push(Part::Mark(Event::Leave(item)));
        match item.suffix {
            Suffix::Once => once,
            Suffix::Optional => vec![self.add(vec![left_out, once])],
            Suffix::Repeat { may_be_empty, separator, may_trail } => {
                let separator = Vec::from_iter(separator.map(Part::Token));
                let list = vec![Part::Nonterminal(self.productions.len())];
                self.add(vec![once.clone(), [&list[..], &separator, &once].concat()]);
                // A list that lacks its separator ends without asking.
                let mut whole = vec![if separator.is_empty() { [&list[..], &left_out].concat() } else { list.clone() }];
                whole.extend(may_trail.then(|| [&list[..], &separator, &left_out].concat()));
                whole.extend(may_be_empty.then_some(left_out));
                vec![self.add(whole)]
            }
        }
    }
}
