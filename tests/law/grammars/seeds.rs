//! Small grammars to grow from. Each holds something that random changes seldom arrive at.

use fastrand::Rng;

use super::Symbol::{Group, Rule as Call, Token};
use super::{Fixity, Grammar, Item, NUMBER, Rule, Sequence, Suffix, Symbol, Tiebreak, guards, operators, shape};
use crate::{percent, pick};

/// The index of the rule with the table, in the seeds that have one.
pub const EXPRESSION: usize = 1;

/// The smallest grammar, at times with a declaration that settles conflicts.
pub fn token(rng: &mut Rng) -> Grammar {
    let mut grammar = shape::seedling(rng);
    if percent(rng, 15) {
        grammar.tiebreak = Some(if rng.bool() { Tiebreak::Backtrack } else { Tiebreak::Greedy('a') });
    }
    grammar
}

fn of(rng: &mut Rng, rules: impl IntoIterator<Item = Rule>) -> Grammar {
    Grammar { rules: rules.into_iter().collect(), ..shape::seedling(rng) }
}

fn only(symbols: impl IntoIterator<Item = Symbol>) -> Rule {
    Rule::of([Sequence::of(symbols)])
}

/// `E = n | E "<" E`, and that operator.
fn binary(rng: &mut Rng, fixity: Fixity) -> (Rule, char) {
    let mut rule = only([Token(NUMBER)]);
    let operator = operators::add(rng, &mut rule, EXPRESSION, fixity, vec![Call(EXPRESSION)]).unwrap();
    (rule, operator)
}

/// `E = n | E "and" E | E "between" E "and" E | "(" E ")"`
pub fn inner_operand(rng: &mut Rng) -> Grammar {
    let [inner, outer] = [(); 2].map(|()| *pick(rng, &[Fixity::Left, Fixity::Right, Fixity::None]));
    let (mut rule, and) = binary(rng, inner);
    operators::add(rng, &mut rule, EXPRESSION, outer, vec![Call(EXPRESSION), Token(and), Call(EXPRESSION)]);
    rule.alternatives.push(Sequence::of([Token('('), Call(EXPRESSION), Token(')')]));
    of(rng, [only([Call(EXPRESSION)]), rule])
}

/// `A = E "<" "x"`, where `"<"` is also a `none` operator of `E`.
pub fn caller_wants_operator(rng: &mut Rng) -> Grammar {
    let (rule, less) = binary(rng, Fixity::None);
    Grammar { lookahead: Some(2), ..of(rng, [only([Call(EXPRESSION), Token(less), Token('x')]), rule]) }
}

/// `E = n | E "+" E | E "is" "t"`, where `"is"` is a `none` operator that can move to a rule of its own.
pub fn closed_operator(rng: &mut Rng) -> Grammar {
    let (mut rule, _) = binary(rng, Fixity::Left);
    operators::add(rng, &mut rule, EXPRESSION, Fixity::None, vec![Token('t')]);
    Grammar { two_pass: true, ..of(rng, [only([Call(EXPRESSION)]), rule]) }
}

/// `A = B ";"; B = C "a" "t" | "d" "t"; C = B "b" "t" | "e" "t"`, or the same with three rules in the cycle.
pub fn cycle(rng: &mut Rng) -> Grammar {
    let mut rules = vec![only([Call(1), Token(';')])];
    let length = rng.usize(2..=3);
    for (index, (tail, base)) in [('a', 'd'), ('b', 'e'), ('c', 'f')].into_iter().take(length).enumerate() {
        let grown = Sequence::of([Call(1 + (index + 1) % length), Token(tail), Token('t')]);
        rules.push(Rule::of([grown, Sequence::of([Token(base), Token('t')])]));
    }
    Grammar { two_pass: true, lookahead: Some(1), ..of(rng, rules) }
}

/// A cycle in which only a trial tells two left-recursive alternatives apart.
pub fn backtracking_cycle(rng: &mut Rng) -> Grammar {
    let mut grammar = Grammar { tiebreak: Some(Tiebreak::Backtrack), ..cycle(rng) };
    for last in ['t', 'x'] {
        let rest = Call(grammar.rules.len());
        grammar.rules.push(only([Token('g'), Token(last)]));
        grammar.rules[rng.usize(1..=2)].alternatives.push(Sequence::of([Call(1), rest]));
    }
    grammar
}

/// `A = n A | B A | "c"; B = "b"`
pub fn right_recursion(rng: &mut Rng) -> Grammar {
    let list = [Sequence::of([Token(NUMBER), Call(0)]), Sequence::of([Call(1), Call(0)]), Sequence::of([Token('c')])];
    of(rng, [Rule::of(list), only([Token('b')])])
}

fn guarded(rng: &mut Rng, symbols: impl IntoIterator<Item = Symbol>) -> Sequence {
    Sequence { guard: Some(guards::condition(rng, &['x'])), ..Sequence::of(symbols) }
}

/// `A = B n*; B = if { .. } B n | if { .. } () | "b"`
pub fn guarded_left_recursion(rng: &mut Rng) -> Grammar {
    let suffix = Suffix::Repeat { may_be_empty: true, separator: None, may_trail: false };
    let start =
        Sequence { items: vec![Call(1).into(), Item { suffix, ..Token(NUMBER).into() }], ..Sequence::default() };
    let list = [guarded(rng, [Call(1), Token(NUMBER)]), guarded(rng, []), Sequence::of([Token('b')])];
    of(rng, [Rule::of([start]), Rule::of(list)])
}

/// An alternative `"b" "b"? (if { .. } (n | "x") | "a")SUFFIX n?` for each suffix.
///
/// The optional token and the inner group vary what a guard sees, so that none fails on every input.
pub fn guarded_groups(rng: &mut Rng) -> Grammar {
    let mut suffixes = vec![Suffix::Once, Suffix::Optional];
    for separator in [None, Some(',')] {
        for may_be_empty in [true, false] {
            suffixes.push(Suffix::Repeat { may_be_empty, separator, may_trail: separator.is_some() && rng.bool() });
        }
    }
    let mut start = Rule::default();
    for (suffix, keyword) in suffixes.into_iter().zip('b'..) {
        let either = Group(vec![Sequence::of([Token(NUMBER)]), Sequence::of([Token('x')])]);
        let mut inside = vec![guarded(rng, [either])];
        if rng.bool() {
            inside.push(if rng.bool() { guarded(rng, [Token(NUMBER)]) } else { Sequence::of([Token('a')]) });
        }
        let mut alternative = Sequence::of([Token(keyword), Token(keyword), Group(inside), Token(NUMBER)]);
        for (item, suffix) in alternative.items[1..].iter_mut().zip([Suffix::Optional, suffix, Suffix::Optional]) {
            item.suffix = suffix;
        }
        start.alternatives.push(alternative);
    }
    of(rng, [start])
}
