//! Says which kinds of grammar a round of the law has, and how many of each.

use std::ops::Range;

use fastrand::Rng;

use super::seeds::{self, EXPRESSION, PLUS, PLUS_PLUS, STAR, STAR_STAR};
use super::{Grammar, Statement, Suffix, Symbol, guards, operators, shape, trial};
use crate::percent;

pub struct Recipe {
    /// How many grammars a round has.
    pub count: usize,
    /// What their attributes, actions and `error` alternatives must be like.
    pub wants: fn(&Grammar) -> bool,
    seed: fn(&mut Rng) -> Grammar,
    /// How many changes are tried.
    changes: Range<usize>,
    /// The chance that a change adds a guard.
    guards: u8,
    /// The last changes, in order. Nothing grows after them, since the reference relies on what they make.
    finish: &'static [Finish],
}

#[derive(Clone, Copy)]
enum Finish {
    MoveOperatorsOut,
    WrapInTrial,
    NameLevels,
}

const FREE: Recipe = Recipe { count: 0, wants: |_| true, seed: seeds::token, changes: 10..28, guards: 0, finish: &[] };
const SMALL: Recipe = Recipe { changes: 0..5, ..FREE };
const TINY: Recipe = Recipe { changes: 0..2, ..FREE };
const TRIED: Recipe = Recipe { finish: &[Finish::WrapInTrial], ..SMALL };
const SEARCHED: Recipe = Recipe { seed: seeds::searching, wants: needs_a_search, ..FREE };

pub const RECIPES: &[Recipe] = &[
    Recipe { count: 48, ..FREE },
    Recipe { count: 10, guards: 25, ..FREE },
    Recipe { count: 5, finish: &[Finish::WrapInTrial], ..FREE },
    Recipe { count: 3, seed: seeds::inner_operand, guards: 30, ..SMALL },
    Recipe { count: 2, seed: seeds::inner_operand, ..TRIED },
    Recipe { count: 1, seed: seeds::caller_wants_operator, changes: 0..1, ..FREE },
    Recipe { count: 2, seed: seeds::caller_wants_operator, ..SMALL },
    Recipe { count: 3, seed: seeds::caller_wants_operator, ..TRIED },
    Recipe { count: 3, seed: seeds::closed_operator, finish: &[Finish::MoveOperatorsOut], ..SMALL },
    Recipe {
        count: 2,
        seed: seeds::closed_operator,
        finish: &[Finish::MoveOperatorsOut, Finish::WrapInTrial],
        ..SMALL
    },
    Recipe { count: 3, seed: seeds::cycle, wants: catches_in_a_corner, ..SMALL },
    Recipe { count: 2, seed: seeds::cycle, changes: 4..8, guards: 70, ..FREE },
    Recipe { count: 2, seed: seeds::backtracking_cycle, ..SMALL },
    Recipe { count: 2, seed: seeds::right_recursion, wants: |it| !it.two_pass && ends_in_tail_call(it), ..SMALL },
    Recipe { count: 2, seed: seeds::right_recursion, wants: |it| it.two_pass && ends_in_tail_call(it), ..SMALL },
    Recipe { count: 3, seed: seeds::guarded_left_recursion, wants: |it| it.rules[1].has_life, ..SMALL },
    Recipe { count: 2, seed: |rng| seeds::guarded_group(rng, Suffix::Once), ..TINY },
    Recipe { count: 2, seed: |rng| seeds::guarded_group(rng, Suffix::Optional), ..TINY },
    Recipe { count: 2, seed: |rng| seeds::guarded_group(rng, STAR), wants: |it| it.trace && it.has_lives, ..TINY },
    Recipe { count: 2, seed: |rng| seeds::guarded_group(rng, STAR_STAR), ..TINY },
    Recipe { count: 3, seed: |rng| seeds::guarded_group(rng, PLUS), wants: counts_in_plus_groups, ..TINY },
    Recipe { count: 3, seed: |rng| seeds::guarded_group(rng, PLUS_PLUS), wants: counts_in_plus_groups, ..TINY },
    Recipe { count: 1, seed: seeds::backtracking_group, wants: counts_in_plus_groups, ..TINY },
    Recipe { count: 2, seed: seeds::arithmetic, wants: |it| !it.two_pass && shares_calls(it), ..TINY },
    Recipe { count: 1, seed: seeds::arithmetic, wants: |it| it.two_pass && shares_calls(it), ..TINY },
    Recipe { count: 3, seed: seeds::arithmetic, finish: &[Finish::NameLevels], ..SMALL },
    Recipe { count: 3, seed: seeds::optional_start, guards: 20, ..SMALL },
    Recipe { count: 3, seed: |rng| seeds::searching_from(rng, seeds::optional_start), changes: 2..8, ..SEARCHED },
    Recipe { count: 3, seed: |rng| seeds::searching_from(rng, seeds::dangling_else), changes: 0..4, ..SEARCHED },
    Recipe { count: 14, ..SEARCHED },
    Recipe { count: 6, guards: 25, ..SEARCHED },
    Recipe { count: 20, seed: seeds::tangled, changes: 0..3, ..SEARCHED },
    Recipe { count: 5, seed: seeds::tangled, changes: 1..4, guards: 80, ..SEARCHED },
    Recipe {
        count: 3,
        seed: |rng| seeds::searching_from(rng, seeds::caller_wants_operator),
        changes: 0..6,
        ..SEARCHED
    },
    Recipe { count: 3, seed: |rng| seeds::searching_from(rng, seeds::backtracking_cycle), changes: 0..6, ..SEARCHED },
];

impl Recipe {
    /// A grammar without actions, unless the macro refuses how it ends up.
    pub fn grow(&self, rng: &mut Rng) -> Option<Grammar> {
        let mut grammar = (self.seed)(rng);
        for _ in 0..rng.usize(self.changes.clone()) {
            let candidate =
                if percent(rng, self.guards) { guards::guarded(rng, &grammar) } else { shape::changed(rng, &grammar) };
            let plain = candidate.spelt_out();
            if candidate.is_accepted() && operators::are_specified(&plain) && guards::are_specified(&plain) {
                grammar = candidate;
            }
        }
        for finish in self.finish {
            match finish {
                Finish::MoveOperatorsOut => operators::move_out(rng, &mut grammar, EXPRESSION),
                Finish::NameLevels => operators::name_levels(&mut grammar.rules[EXPRESSION], EXPRESSION),
                Finish::WrapInTrial => grammar = Some(trial::wrapped(rng, &grammar)).filter(trial::is_needed)?,
            }
        }
        grammar.is_accepted().then_some(grammar)
    }
}

fn needs_a_search(grammar: &Grammar) -> bool {
    grammar.spelt_out().has_clear_prefixes() && !Grammar { tiebreak: None, ..grammar.clone() }.is_accepted()
}

/// The seed enters its cycle at rule 1, so it reaches rule 2 only as a left corner.
fn catches_in_a_corner(grammar: &Grammar) -> bool {
    grammar.rules[2].catch.is_some()
}

fn ends_in_tail_call(grammar: &Grammar) -> bool {
    let list = &grammar.rules[0];
    grammar.has_lives && list.catch.is_none() && list.alternatives.iter().filter(|it| it.is_tail_call(0)).count() > 1
}

fn shares_calls(grammar: &Grammar) -> bool {
    grammar.rules[EXPRESSION].alternatives.iter().any(|it| grammar.can_share_call(EXPRESSION, it))
}

fn counts_in_plus_groups(grammar: &Grammar) -> bool {
    let mut groups = grammar.items().filter(|item| matches!(item.suffix, Suffix::Repeat { may_be_empty: false, .. }));
    !grammar.two_pass
        && groups.all(|item| match &item.symbol {
            Symbol::Group(alternatives) => matches!(alternatives[0].end[..], [Statement::CountRuns(_), ..]),
            _ => true,
        })
}
