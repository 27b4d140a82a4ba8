//! `sdt transform --actions`: removes direct left recursion from the translation schemes of a Rust file.
//!
//! ```text
//! before   E -> i64 = E1 "+" T { E1.val + T.val } | T;
//! after    E -> i64 = T { ERest.inh = T.val } ERest { E.val = ERest.val };
//!          ERest(inh: i64) -> i64
//!              = "+" T { ERest1.inh = ERest.inh + T.val } ERest1 { ERest.val = ERest1.val }
//!              | () { ERest.val = ERest.inh };
//! ```
//!
//! What the head has synthesized so far is handed down the new rule, and comes back from its empty alternative. Every
//! statement keeps its place among the symbols, so values and the order of side effects stay the same.

mod alternative;
mod layout;
mod obstacles;
mod rule;

use std::collections::BTreeSet;
use std::ops::Range;

use proc_macro2::{TokenStream, TokenTree};
use sdt_core::diagnostics::{Diagnostic, GrammarProblem, Problem, Site};

use crate::console::{Console, Failure, Outcome};
use crate::read::{Grammar, Notation, edited};
use rule::Recursion;

pub fn run(grammars: &[Grammar], console: &mut Console<'_>) -> Outcome {
    let mut edits = Vec::new();
    for grammar in grammars {
        let Notation::Macro(body) = &grammar.notation else {
            return Err(Failure::usage("a text grammar has no actions\nhelp: leave out `--actions`"));
        };
        grammar.require_sound()?;
        edits.extend(rewritten(grammar, body, console)?);
    }
    if edits.is_empty() {
        console.note("no rule has direct left recursion, so nothing has changed");
    }
    let text = &grammars[0].source.text;
    console.line(edited(text, 0..text.len(), edits).trim_end_matches('\n'))
}

/// Where some tokens of a grammar stand.
fn extent(grammar: &Grammar, tokens: &TokenStream) -> Range<usize> {
    let spans: Vec<_> = tokens.clone().into_iter().map(|tree| tree.span()).collect();
    match (spans.first(), spans.last()) {
        (Some(&first), Some(&last)) => grammar.source.range(Site { first, last }),
        _ => 0..0,
    }
}

/// The new text for the `body` of a `translator!`, if that changes.
fn rewritten(
    grammar: &Grammar,
    body: &TokenStream,
    console: &mut Console<'_>,
) -> Outcome<Option<(Range<usize>, String)>> {
    let (scheme, mut edits) = (grammar.scheme(), Vec::new());
    let (mut taken, mut done) = (rule::names_in_use(grammar), BTreeSet::new());
    for (id, rule) in scheme.rules.iter() {
        if grammar.analysis.shape.cycles[id].len() > 1 {
            console.note("indirect left recursion stays; `sdt transform` without `--actions` removes it");
        }
        // The instances of a generic rule have one text.
        if let Some(recursion) = Recursion::of(grammar, id, &mut taken)
            && done.insert(rule.written_name())
        {
            obstacles::check(&recursion)?;
            let (place, text) = recursion.rewritten();
            if count_comments(&text) < count_comments(&grammar.source.text[place.clone()]) {
                console
                    .note(format!("comments between the statements or symbols of `{}` are lost", rule.written_name()));
            }
            edits.push((place, text));
            if rule.catch.is_some() {
                console.note(format!("the `error` alternative stays in `{}`, and now ends it", rule.written_name()));
            }
        }
    }
    if edits.is_empty() {
        return Ok(None);
    }
    if let Some(option) = s_attributed(grammar, body) {
        console.note("`#![s_attributed]` is dropped, since the new rules inherit");
        edits.push((option, String::new()));
    }
    let body = extent(grammar, body);
    let text = edited(&grammar.source.text, body.clone(), edits);
    let diagnostics = sdt_core::check(text.parse().unwrap_or_default());
    match diagnostics.iter().find(|it| it.is_error()) {
        Some(error) => Err(Failure::fault(format!(
            "without left recursion, the macro would refuse `{}`: {}",
            grammar.name(),
            error.message().headline
        ))),
        None => Ok(Some((body, without_idle_declarations(text, &diagnostics)))),
    }
}

fn count_comments(text: &str) -> usize {
    text.matches("//").count() + text.matches("/*").count()
}

/// Where `#![s_attributed]` stands, with the space before it.
fn s_attributed(grammar: &Grammar, body: &TokenStream) -> Option<Range<usize>> {
    let trees: Vec<_> = body.clone().into_iter().collect();
    let is_option = |trees: &&[TokenTree]| match trees {
        [TokenTree::Punct(hash), _, TokenTree::Group(name)] => {
            hash.as_char() == '#' && name.stream().to_string() == "s_attributed"
        }
        _ => false,
    };
    let option = trees.windows(3).find(is_option)?;
    let range = grammar.source.range(Site { first: option[0].span(), last: option[2].span() });
    let before = grammar.source.text[..range.start].trim_end();
    // A line comment before it needs its line end.
    let follows_comment = before.lines().next_back().is_some_and(|line| line.contains("//"));
    Some(if follows_comment { range } else { before.len()..range.end })
}

/// Both halves of a rule get its `#[greedy]`, `#[search]` and `#[backtrack]`, and mostly one has no use for them.
fn without_idle_declarations(mut text: String, diagnostics: &[Diagnostic]) -> String {
    let is_idle = |diagnostic: &&Diagnostic| {
        let Problem::Grammar(problem) = &diagnostic.problem else { return false };
        matches!(&**problem, GrammarProblem::SettlesNothing { declaration, .. } if declaration.starts_with('#'))
    };
    let idle = diagnostics.iter().filter(is_idle).map(|it| it.site.first.byte_range());
    for (start, end) in idle.map(|range| (range.start, range.end)).collect::<BTreeSet<_>>().into_iter().rev() {
        let (before, after) = (text[..start].trim_end(), text[end..].trim_start());
        let after_comma = after.strip_prefix(',').map(str::trim_start);
        let is_last = after_comma.unwrap_or(after).starts_with([')', ']']);
        let (kept_before, kept_after) = match (before.strip_suffix(','), is_last) {
            (_, false) => (&text[..start], after_comma.unwrap_or(after)),
            (Some(others), true) => (others, after),
            (None, true) => {
                let (Some((before, _)), Some((_, after))) = (before.rsplit_once('#'), after.split_once(']')) else {
                    continue;
                };
                (before, after.trim_start())
            }
        };
        text = [kept_before, kept_after].concat();
    }
    text
}
