//! Splits a lexer rule that holds itself into a pattern and a `#[scan]` function.
//!
//! The pattern matches the token if nothing is nested in it, and otherwise its start, through the first inner opening.
//! So it competes with other tokens by length, and the function has work only where something is nested.
//!
//! ```text
//! COMMENT: '/*' (COMMENT | .)*? '*/';          /\*.*?(\*/|/\*)
//! ```

use super::meaning::Rules;
use super::pattern::{Pattern, RuleId};
use crate::import::g4::{Count, Repeat};

pub struct Nesting {
    /// What the function matches, with its calls.
    pub whole: Pattern,
    /// The texts of which one starts each nested part, if they are known and cannot start the token.
    pub openings: Option<Vec<String>>,
}

/// The pattern and the rest for some alternatives of a rule, which are given as written and unfolded.
pub fn split(written: Pattern, unfolded: &Pattern, rules: &Rules<'_>, work: &mut usize) -> Option<(Pattern, Nesting)> {
    let mut cutter = Cutter { rules, openings: Vec::new(), work };
    let start = cutter.cut(unfolded, Pattern::EMPTY)?;
    let exact = |opening: &Pattern| opening.text().filter(|it| !it.has_either_case).map(|it| it.letters);
    let mut openings: Option<Vec<_>> = cutter.openings.iter().map(exact).collect();
    if let Some(known) = &mut openings {
        known.sort();
        known.dedup();
    }
    Some((start, Nesting { whole: written, openings: if starts_plainly(unfolded) { openings } else { None } }))
}

/// Whether no nested part can start with its first character.
fn starts_plainly(pattern: &Pattern) -> bool {
    match pattern {
        _ if !pattern.has_call() => !pattern.can_be_empty(),
        Pattern::Sequence(_) | Pattern::Piece(..) => starts_plainly(&pattern.parts()[0]),
        Pattern::Choice(choices) => choices.iter().all(starts_plainly),
        _ => false,
    }
}

struct Cutter<'a> {
    rules: &'a Rules<'a>,
    openings: Vec<Pattern>,
    work: &'a mut usize,
}

impl Cutter<'_> {
    /// Matches a pattern and then `rest`, or else the pattern up to the opening of a nested part.
    fn cut(&mut self, pattern: &Pattern, rest: Pattern) -> Option<Pattern> {
        *self.work = self.work.checked_sub(rest.size())?;
        Some(match pattern {
            Pattern::Set(_) | Pattern::End => Pattern::sequence([pattern.clone(), rest]),
            _ if !pattern.has_call() => Pattern::sequence([pattern.clone(), rest]),
            Pattern::Call(rule) => {
                let opening = opening(&self.rules.unfolded(*rule, &self.rules.all[*rule].pattern, self.work)?);
                self.openings.push(opening.clone());
                opening
            }
            Pattern::Sequence(_) | Pattern::Piece(..) => {
                pattern.parts().iter().try_rfold(rest, |rest, part| self.cut(part, rest))?
            }
            Pattern::Choice(choices) => {
                let cut: Option<Vec<_>> = choices.iter().map(|choice| self.cut(choice, rest.clone())).collect();
                Pattern::choice(cut?)
            }
            Pattern::Repeat(inner, Repeat { count: Count::Optional, .. }) => {
                Pattern::choice([self.cut(inner, rest.clone())?, rest])
            }
            Pattern::Repeat(inner, repeat) => {
                // Any number of rounds without a nested part, and then the rest or the start of a round with one.
                let round = with_calls_as(inner, &Pattern::Call);
                let flat =
                    with_calls_as(inner, &|_| Pattern::NOTHING).repeated(Repeat { count: Count::Any, ..*repeat });
                let rounds = Pattern::sequence([flat, Pattern::choice([rest, self.cut(&round, Pattern::NOTHING)?])]);
                if repeat.count == Count::Some { self.cut(&round, rounds)? } else { rounds }
            }
        })
    }
}

/// Replaces each call, and each piece that holds one.
fn with_calls_as(pattern: &Pattern, replace: &dyn Fn(RuleId) -> Pattern) -> Pattern {
    let parts = pattern.parts().iter().map(|part| with_calls_as(part, replace));
    match *pattern {
        Pattern::Call(rule) | Pattern::Piece(rule, _) if pattern.has_call() => replace(rule),
        Pattern::Sequence(_) => Pattern::sequence(parts),
        Pattern::Choice(_) => Pattern::choice(parts),
        Pattern::Repeat(_, repeat) => Pattern::sequence(parts).repeated(repeat),
        _ => pattern.clone(),
    }
}

/// What each match of a pattern starts with.
fn opening(pattern: &Pattern) -> Pattern {
    match pattern {
        Pattern::Set(_) => pattern.clone(),
        Pattern::Sequence(parts) => match parts.iter().take_while(|part| part.text().is_some()).count() {
            0 => {
                let first_needed = parts.iter().position(|part| !part.can_be_empty()).unwrap_or(parts.len());
                Pattern::choice(parts.iter().take(first_needed + 1).map(opening))
            }
            fixed => Pattern::sequence(parts[..fixed].to_vec()),
        },
        _ => Pattern::choice(pattern.parts().iter().map(opening)),
    }
}
