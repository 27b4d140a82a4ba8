//! The declarations that are wrong or idle once the rules are rewritten.

use std::collections::BTreeSet;
use std::ops::Range;

use proc_macro2::{TokenStream, TokenTree};
use sdt_core::diagnostics::{Diagnostic, GrammarProblem, Problem, Site};

use crate::read::Grammar;

/// Where `#![s_attributed]` stands, with the space before it.
pub fn s_attributed(grammar: &Grammar, body: &TokenStream) -> Option<Range<usize>> {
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
pub fn without_idle(mut text: String, diagnostics: &[Diagnostic]) -> String {
    let is_idle = |diagnostic: &&Diagnostic| {
        let Problem::Grammar(problem) = &diagnostic.problem else { return false };
        matches!(&**problem, GrammarProblem::SettlesNothing { declaration, .. } if declaration.starts_with('#'))
    };
    let idle = diagnostics.iter().filter(is_idle).map(|it| it.site.first.byte_range());
    let idle: BTreeSet<_> = idle.map(|range| (range.start, range.end)).collect();
    // From the end, so that the other offsets stay right.
    for (start, end) in idle.into_iter().rev() {
        text = without_entry(&text, start..end).unwrap_or(text);
    }
    text
}

/// A text without one entry of an attribute's list, and without its comma. The only entry takes the `#[...]` with it.
fn without_entry(text: &str, entry: Range<usize>) -> Option<String> {
    let (before, after) = (&text[..entry.start], text[entry.end..].trim_start());
    let next = after.strip_prefix(',').map_or(after, str::trim_start);
    if !next.starts_with([')', ']']) {
        return Some([before, next].concat());
    }
    if let Some(others) = before.trim_end().strip_suffix(',') {
        return Some([others, after].concat());
    }
    let (before, _) = before.rsplit_once('#')?;
    let (_, after) = after.split_once(']')?;
    Some([before, after.trim_start()].concat())
}
