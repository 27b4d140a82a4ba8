//! Puts a whole grammar inside a trial, where it must match just what it matches outside.

use fastrand::Rng;

use super::{Grammar, Rule, Sequence, Symbol};

/// Gives the start rule `S` a new one above it: `#[backtrack] A = Y | Z; Y = S "y"; Z = S "z"`.
///
/// The two tokens are new, so a sentence has as many trees as before and backtracking may refuse none.
pub fn wrapped(rng: &mut Rng, grammar: &Grammar) -> Grammar {
    let mut grammar = grammar.clone();
    let start = grammar.rules.len();
    for rule in &mut grammar.rules {
        redirect(rng, &mut rule.alternatives, start);
    }
    let alternatives = [start + 1, start + 2].map(|rule| Sequence::of([Symbol::Rule(rule)])).to_vec();
    let old_start = std::mem::replace(&mut grammar.rules[0], Rule { alternatives, backtrack: true, ..Rule::default() });
    grammar.rules.push(old_start);
    for token in ['y', 'z'] {
        grammar.rules.push(Rule::of([Sequence::of([Symbol::Rule(start), Symbol::Token(token)])]));
    }
    grammar
}

/// Some calls stay with the new rule, so that trials nest. Not a leading one: its whole cycle would backtrack.
fn redirect(rng: &mut Rng, alternatives: &mut [Sequence], start: usize) {
    for alternative in alternatives {
        for (at, item) in alternative.items.iter_mut().enumerate() {
            match &mut item.symbol {
                Symbol::Rule(rule @ 0) if at == 0 || rng.bool() => *rule = start,
                Symbol::Group(inner) => redirect(rng, inner, start),
                _ => {}
            }
        }
    }
}

/// Whether nothing but a trial can make the choice of the new rule.
pub fn is_needed(grammar: &Grammar) -> bool {
    let mut without = grammar.clone();
    without.rules[0].backtrack = false;
    !without.is_accepted()
}
