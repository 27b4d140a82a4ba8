//! Small grammars to grow from. Each holds something that random changes seldom arrive at.

use fastrand::Rng;

use super::Symbol::{Group, Rule as Call, Token};
use super::{Fixity, Grammar, Item, NUMBER, Rule, Sequence, Suffix, Symbol, Tiebreak, guards, operators, shape};
use crate::{percent, pick};

/// The index of the rule with the table, in the seeds that have one.
pub const EXPRESSION: usize = 1;

pub const STAR: Suffix = Suffix::Repeat { may_be_empty: true, separator: None, may_trail: false };
pub const PLUS: Suffix = Suffix::Repeat { may_be_empty: false, separator: None, may_trail: false };
pub const STAR_STAR: Suffix = Suffix::Repeat { may_be_empty: true, separator: Some(','), may_trail: false };
pub const PLUS_PLUS: Suffix = Suffix::Repeat { may_be_empty: false, separator: Some(','), may_trail: false };

/// The smallest grammar, at times with a declaration that settles conflicts.
pub fn token(rng: &mut Rng) -> Grammar {
    let mut grammar = shape::seedling(rng);
    if percent(rng, 15) {
        grammar.tiebreak = Some(if rng.bool() { Tiebreak::Backtrack } else { Tiebreak::Greedy('a') });
    }
    grammar
}

/// The smallest grammar, under `#![search]`. It then grows into any grammar whose left recursion the macro takes.
pub fn searching(rng: &mut Rng) -> Grammar {
    Grammar { tiebreak: Some(Tiebreak::Search), ..shape::seedling(rng) }
}

/// Three rules of up to three short alternatives over two tokens, drawn freely. Most such grammars are ambiguous.
pub fn tangled(rng: &mut Rng) -> Grammar {
    let symbols = [Token('a'), Token('a'), Token('b'), Token('b'), Call(0), Call(1), Call(2)];
    let suffixes = [Suffix::Optional, Suffix::Optional, STAR, PLUS, PLUS_PLUS];
    loop {
        let item = |rng: &mut Rng| {
            (pick(rng, &symbols).clone(), if percent(rng, 25) { *pick(rng, &suffixes) } else { Suffix::Once })
        };
        let alternative =
            |rng: &mut Rng| suffixed(Vec::from_iter((0..*pick(rng, &[0, 1, 1, 2, 2, 2, 3, 3])).map(|_| item(rng))));
        let rules = (0..3).map(|_| Rule::of(Vec::from_iter((0..rng.u8(2..=3)).map(|_| alternative(rng))))).collect();
        let grammar = Grammar { rules, ..searching(rng) };
        if grammar.is_accepted() {
            return grammar;
        }
    }
}

/// `A = A? "a" "b" | "c"`.
pub fn optional_start(rng: &mut Rng) -> Grammar {
    let list = suffixed(vec![(Call(0), Suffix::Optional), (Token('a'), Suffix::Once), (Token('b'), Suffix::Once)]);
    of(rng, [Rule::of([list, Sequence::of([Token('c')])])])
}

/// `A = "a" A | "a" A "b" A | "c"`, where stopping is written first.
pub fn dangling_else(rng: &mut Rng) -> Grammar {
    let [short, long] = [vec![Token('a'), Call(0)], vec![Token('a'), Call(0), Token('b'), Call(0)]].map(Sequence::of);
    of(rng, [Rule::of([short, long, Sequence::of([Token('c')])])])
}

/// One of the other seeds, under `#![search]`.
pub fn searching_from(rng: &mut Rng, seed: fn(&mut Rng) -> Grammar) -> Grammar {
    Grammar { tiebreak: Some(Tiebreak::Search), lookahead: Some(1), ..seed(rng) }
}

fn of(rng: &mut Rng, rules: impl IntoIterator<Item = Rule>) -> Grammar {
    Grammar { rules: rules.into_iter().collect(), ..shape::seedling(rng) }
}

fn only(symbols: impl IntoIterator<Item = Symbol>) -> Rule {
    Rule::of([Sequence::of(symbols)])
}

fn suffixed(items: impl IntoIterator<Item = (Symbol, Suffix)>) -> Sequence {
    let items = items.into_iter().map(|(symbol, suffix)| Item { suffix, ..symbol.into() }).collect();
    Sequence { items, ..Sequence::default() }
}

/// `E = n | E "+" E | E "-" E | E "*" E | E "^" E`, with two operators on each level.
pub fn arithmetic(rng: &mut Rng) -> Grammar {
    let mut rule = only([Token(NUMBER)]);
    for tokens in [['+', '-'], ['*', '^']] {
        rule.levels.push((*pick(rng, &[Fixity::Left, Fixity::Right, Fixity::None]), tokens.to_vec()));
        rule.alternatives.extend(tokens.map(|token| Sequence::of([Call(EXPRESSION), Token(token), Call(EXPRESSION)])));
    }
    of(rng, [only([Call(EXPRESSION)]), rule])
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

/// `A = "a"* B n*; B = if { .. } B n | if { .. } () | "b"`
pub fn guarded_left_recursion(rng: &mut Rng) -> Grammar {
    let start = suffixed([(Token('a'), STAR), (Call(1), Suffix::Once), (Token(NUMBER), STAR)]);
    let list = [guarded(rng, [Call(1), Token(NUMBER)]), guarded(rng, []), Sequence::of([Token('b')])];
    of(rng, [Rule::of([start]), Rule::of(list)])
}

/// `A = "b"* (if { .. } (n | "x") | "a")SUFFIX n?`
///
/// The tokens before the group and the choice inside it vary what a guard sees, so that few fail on every input.
pub fn guarded_group(rng: &mut Rng, mut suffix: Suffix) -> Grammar {
    if let Suffix::Repeat { separator: Some(_), may_trail, .. } = &mut suffix {
        *may_trail = rng.bool();
    }
    let either = Group(vec![Sequence::of([Token(NUMBER)]), Sequence::of([Token('x')])]);
    let mut inside = vec![guarded(rng, [either])];
    if rng.bool() {
        inside.push(if rng.bool() { guarded(rng, [Token(NUMBER)]) } else { Sequence::of([Token('a')]) });
    }
    let start = suffixed([(Token('b'), STAR), (Group(inside), suffix), (Token(NUMBER), Suffix::Optional)]);
    of(rng, [Rule::of([start])])
}

/// `#[backtrack] A = (B "x" | n "t")+; B = n`
pub fn backtracking_group(rng: &mut Rng) -> Grammar {
    let group = Group(vec![Sequence::of([Call(1), Token('x')]), Sequence::of([Token(NUMBER), Token('t')])]);
    let rules = [Rule::of([suffixed([(group, PLUS)])]), only([Token(NUMBER)])];
    Grammar { tiebreak: Some(Tiebreak::Backtrack), lookahead: Some(1), ..of(rng, rules) }
}
