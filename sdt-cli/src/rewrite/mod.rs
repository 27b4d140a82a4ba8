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
mod declarations;
mod layout;
mod obstacles;
mod rule;

use std::collections::BTreeSet;
use std::ops::Range;

use proc_macro2::TokenStream;
use sdt_core::diagnostics::Site;

use crate::console::{Console, Failure, Outcome};
use crate::read::{Grammar, Notation, edited};
use rule::Recursion;

/// Some text of the file, and what replaces it.
type Edit = (Range<usize>, String);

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
fn rewritten(grammar: &Grammar, body: &TokenStream, console: &mut Console<'_>) -> Outcome<Option<Edit>> {
    let mut edits = rule_edits(grammar, console)?;
    if edits.is_empty() {
        return Ok(None);
    }
    if let Some(option) = declarations::s_attributed(grammar, body) {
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
        None => Ok(Some((body, declarations::without_idle(text, &diagnostics)))),
    }
}

/// An edit for each rule with direct left recursion.
fn rule_edits(grammar: &Grammar, console: &mut Console<'_>) -> Outcome<Vec<Edit>> {
    let mut edits = Vec::new();
    let mut taken = rule::names_in_use(grammar);
    let mut done = BTreeSet::new();
    for (id, rule) in grammar.scheme().rules.iter() {
        if grammar.analysis.shape.cycles[id].len() > 1 {
            console.note("indirect left recursion stays; `sdt transform` without `--actions` removes it");
        }
        let Some(recursion) = Recursion::of(grammar, id, &mut taken) else { continue };
        let name = rule.written_name();
        // The instances of a generic rule have one text.
        if !done.insert(name) {
            continue;
        }
        obstacles::check(&recursion)?;
        let (place, text) = recursion.rewritten();
        if count_comments(&text) < count_comments(&grammar.source.text[place.clone()]) {
            console.note(format!("comments between the statements or symbols of `{name}` are lost"));
        }
        if rule.catch.is_some() {
            console.note(format!("the `error` alternative stays in `{name}`, and now ends it"));
        }
        edits.push((place, text));
    }
    Ok(edits)
}

fn count_comments(text: &str) -> usize {
    text.matches("//").count() + text.matches("/*").count()
}
