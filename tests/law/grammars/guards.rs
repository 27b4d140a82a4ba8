//! Puts guards on alternatives.

use fastrand::Rng;

use super::{Condition, Grammar, Sequence, Symbol};
use crate::percent;
use crate::reference::Sets;

/// Guards one alternative, or a copy of it, so that only the guard tells the two apart.
pub fn guarded(rng: &mut Rng, grammar: &Grammar) -> Grammar {
    let mut changed = grammar.clone();
    let index = rng.usize(..grammar.rules.len());
    let rule = &mut changed.rules[index];
    if rule.levels.is_empty() {
        let condition = condition(rng, &grammar.tokens());
        guard_within(rng, &mut rule.alternatives, condition);
    } else {
        // An operand and its callers may all ask about one operator, so they must get the same answer.
        let condition = position(rng);
        guard_one(rng, &mut rule.alternatives, condition);
    }
    changed
}

pub fn condition(rng: &mut Rng, tokens: &[char]) -> Condition {
    match rng.u8(..5) {
        0 => Condition::Text(rng.choice(tokens).copied().unwrap_or('a')),
        1 | 2 => position(rng),
        _ => Condition::LogLength(rng.usize(..3)),
    }
}

fn position(rng: &mut Rng) -> Condition {
    Condition::Position(rng.usize(..3))
}

fn guard_within(rng: &mut Rng, alternatives: &mut Vec<Sequence>, condition: Condition) {
    for item in alternatives.iter_mut().flat_map(|alternative| &mut alternative.items) {
        if let Symbol::Group(inner) = &mut item.symbol
            && rng.bool()
        {
            return guard_within(rng, inner, condition);
        }
    }
    guard_one(rng, alternatives, condition);
}

fn guard_one(rng: &mut Rng, alternatives: &mut Vec<Sequence>, condition: Condition) {
    let chosen = rng.usize(..alternatives.len());
    if percent(rng, 40) {
        let copy = Sequence { guard: Some(condition), ..alternatives[chosen].clone() };
        alternatives.insert(rng.usize(..=alternatives.len()), copy);
    } else {
        alternatives[chosen].guard = Some(condition);
    }
}

/// Whether the contract says when each guard is asked.
///
/// It does not order the guards of several rules in one cycle, say which tokens fit an empty alternative there, or say
/// whether a guard can overrule a `none` level.
pub fn are_specified(grammar: &Grammar) -> bool {
    if !grammar.has_guards() {
        return true;
    }
    let sets = Sets::new(grammar);
    let has_guard = |&rule: &usize| grammar.rules[rule].alternatives.iter().any(|it| it.guard.is_some());
    for (index, rule) in grammar.rules.iter().enumerate() {
        if grammar.cycle(index).into_iter().filter(has_guard).count() > 1 {
            return false;
        }
        for alternative in rule.alternatives.iter().filter(|alternative| alternative.guard.is_some()) {
            let is_empty_tail =
                grammar.corner(index, alternative).is_some() && sets.can_be_empty(&alternative.items[1..]);
            if is_empty_tail || !grammar.barred_after(index, alternative).is_empty() {
                return false;
            }
        }
    }
    let guards_nothing = |sequence: &&Sequence| sequence.guard.is_some() && sets.can_be_empty(&sequence.items);
    !(grammar.has_indirect_cycle() && grammar.sequences().iter().any(guards_nothing))
}
