//! The sentential forms that lead to a tree.

use sdt_core::scheme::Symbol;

use crate::arguments::Derivation;
use crate::bnf::Spelling;
use crate::interpret::{Mark, NodeId, Tree};

/// The symbols that a form shows on either side of the rule that is replaced next.
const SHOWN: usize = 60;

/// The first `most` symbols, and an ellipsis for any others.
pub fn shortened<'a>(symbols: impl Iterator<Item = &'a str>, most: usize) -> Vec<&'a str> {
    symbols.take(most + 1).enumerate().map(|(at, symbol)| if at < most { symbol } else { "…" }).collect()
}

/// A form, given by the symbols on its two sides, each from the middle outwards.
pub fn form<'a>(left: impl Iterator<Item = &'a str>, right: impl Iterator<Item = &'a str>) -> String {
    let mut symbols = shortened(left, SHOWN);
    symbols.reverse();
    symbols.extend(shortened(right, SHOWN));
    if symbols.is_empty() { "ε".to_owned() } else { symbols.join(" ") }
}

/// The line of the form with this index.
pub fn line(index: usize, form: &str) -> String {
    format!("{} {form}", if index == 0 { "  " } else { "=>" })
}

/// The forms one by one, since all of a large tree would not fit in memory.
pub fn forms<'a>(tree: &'a Tree, order: Derivation, spelling: &'a Spelling) -> impl Iterator<Item = String> {
    let spell = |&node: &NodeId| match tree.nodes[node].mark {
        Some(Mark::StandIn) => "error",
        _ => spelling.symbol(tree.nodes[node].symbol),
    };
    let is_leaf =
        |node: &mut NodeId| matches!(tree.nodes[*node].symbol, Symbol::Token(_)) || tree.nodes[*node].mark.is_some();
    // The leaves on the side where the derivation starts, and the other symbols with the next rule last.
    let mut done = Vec::new();
    let mut pending = vec![tree.root];
    let mut is_over = false;
    std::iter::from_fn(move || {
        if is_over {
            return None;
        }
        while let Some(leaf) = pending.pop_if(is_leaf) {
            done.push(leaf);
        }
        let (passed, coming) = (done.iter().rev().map(spell), pending.iter().rev().map(spell));
        let text = match order {
            Derivation::Leftmost => form(passed, coming),
            Derivation::Rightmost => form(coming, passed),
        };
        is_over = pending.is_empty();
        let children = pending.pop().into_iter().flat_map(|rule| &tree.nodes[rule].children);
        let kept = children.filter(|&&child| !matches!(tree.nodes[child].mark, Some(Mark::Dropped)));
        match order {
            Derivation::Leftmost => pending.extend(kept.rev()),
            Derivation::Rightmost => pending.extend(kept),
        }
        Some(text)
    })
}
