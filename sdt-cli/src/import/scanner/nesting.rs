//! Splits a lexer rule that holds itself into a pattern and a `#[scan]` function.
//!
//! The pattern matches the token if nothing is nested in it, and otherwise its start, through the first inner opening.
//! So it competes with other tokens by length, and the function has work only where something is nested.
//!
//! ```text
//! COMMENT: '/*' (COMMENT | .)*? '*/';          /\*.*?(\*/|/\*)
//! ```

use sdt_core::support::graph;

use super::meaning::{Rules, called};
use super::pattern::{Pattern, RuleId};
use crate::import::g4::{Count, Repeat};
use crate::import::names::Names;

/// The module that the functions call, as the output has it.
pub const MATCHER: &str = include_str!("nested.rs");

pub struct Nesting {
    /// What the function matches, with its calls.
    whole: Pattern,
    /// The texts of which one starts each nested part, if they are known and cannot start the token.
    openings: Option<Vec<String>>,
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
                let opening = opening(&self.rules.unfolded(*rule, &self.rules.all[*rule].pattern(), self.work)?);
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

impl Nesting {
    /// The name of its function, and that function, which holds the rules as data.
    pub fn function(&self, token: &str, rules: &Rules<'_>, names: &mut Names) -> (String, String) {
        let name = names.fresh(&format!("rest_of_{}", sdt_core::scheme::snake_case(token).replace("__", "_")));
        let mut lines = vec![
            format!("/// The length of the rest of a `{token}`, which can hold itself."),
            format!("fn {name}(matched: &str, rest: &str) -> Result<usize, &'static str> {{"),
            "    use nested::Part::{self, *};".to_owned(),
        ];
        let used = graph::reachable(&rules.calls(), called(&self.whole));
        for rule in used.iter() {
            let pattern = part(&rules.all[rule].pattern(), rules);
            lines.push(format!("    static {}: Part = {pattern};", static_name(rule, rules)));
        }
        let mut whole = part(&self.whole, rules);
        if let Some(same) = used.iter().find(|&rule| part(&rules.all[rule].pattern(), rules) == whole) {
            whole = static_name(same, rules);
        } else {
            lines.push(format!("    static WHOLE: Part = {whole};"));
            whole = "WHOLE".to_owned();
        }
        if let Some(openings) = &self.openings {
            let tests: Vec<_> = openings.iter().map(|text| format!("matched.rfind({text:?}) <= Some(0)")).collect();
            lines.extend([format!("    if {} {{", tests.join(" && ")), "        return Ok(0);".into(), "    }".into()]);
        }
        lines.extend([format!("    nested::rest(&{whole}, matched, rest)"), "}".to_owned()]);
        (name, lines.join("\n"))
    }
}

/// With its number, it differs from every other, even in upper case.
fn static_name(rule: RuleId, rules: &Rules<'_>) -> String {
    format!("{}_{rule}", sdt_core::scheme::snake_case(rules.all[rule].name()).to_uppercase())
}

/// An expression of the matcher's `Part`.
fn part(pattern: &Pattern, rules: &Rules<'_>) -> String {
    let list = |parts: Vec<String>| format!("&[{}]", parts.join(", "));
    let is_letter = |part: &Pattern| matches!(part, Pattern::Set(set) if set.only().is_some());
    match pattern {
        _ if pattern.text().is_some_and(|it| !it.has_either_case) => {
            format!("Text({:?})", pattern.text().map(|it| it.letters).unwrap_or_default())
        }
        Pattern::Set(set) => {
            format!("Set({})", list(set.class.iter().map(|it| format!("{:?}", (it.start(), it.end()))).collect()))
        }
        Pattern::End => "End".to_owned(),
        Pattern::Sequence(parts) => {
            let runs = parts.chunk_by(|one, other| is_letter(one) && is_letter(other));
            format!("All({})", list(runs.map(|run| part(&Pattern::sequence(run.to_vec()), rules)).collect()))
        }
        Pattern::Choice(choices) => format!("OneOf({})", list(choices.iter().map(|it| part(it, rules)).collect())),
        Pattern::Repeat(inner, Repeat { count, is_lazy }) => {
            format!("{}(&{}, '{}')", if *is_lazy { "Lazy" } else { "Greedy" }, part(inner, rules), count.suffix())
        }
        Pattern::Call(rule) | Pattern::Piece(rule, _) => format!("Rule(&{})", static_name(*rule, rules)),
    }
}
