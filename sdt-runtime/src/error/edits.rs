//! How a repair has changed the input, and how a help says that.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::FOUND_LIMIT;
use super::printable::cut;
use crate::Span;
use crate::lines::{Locator, Position};

/// The most changes that a help lists.
const MOST_CHANGES: usize = 4;

/// One step of a repair: a literal that it has inserted, or a token or bad character that it has dropped.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Edit {
    /// The text that is dropped; for an insertion, an empty span at the end of the token before it.
    pub span: Span,
    /// The literal. A drop has none.
    pub text: &'static str,
}

/// Says what some edits do, as in `insert ";" at 1:8, and replace "=" with ":=" at 2:3`.
pub(super) fn help(edits: &[Edit], locator: &mut Locator<'_>) -> String {
    let (input, mut clauses) = (locator.input(), Vec::new());
    // Insertions come before the drops that they replace.
    let are_one_change = |before: &Edit, edit: &Edit| {
        let between = input.get(before.span.end..edit.span.start).unwrap_or_default();
        between.trim().is_empty() && (edit.text.is_empty() || !before.text.is_empty())
    };
    for change in edits.chunk_by(are_one_change) {
        if clauses.len() == MOST_CHANGES {
            clauses.push("so on".into());
            break;
        }
        let (inserted, dropped) = change.split_at(change.partition_point(|edit| !edit.text.is_empty()));
        let literals: Vec<_> = inserted.iter().take(FOUND_LIMIT + 1).map(|edit| edit.text).collect();
        let new = cut(literals.join(" "), FOUND_LIMIT);
        let start = dropped.first().unwrap_or(&change[0]).span.start;
        let old = cut(input.get(start..change[change.len() - 1].span.end).unwrap_or_default(), FOUND_LIMIT);
        let Position { line, column } = locator.locate(start);
        clauses.push(match (inserted, dropped) {
            (_, []) => format!("insert {new:?} at {line}:{column}"),
            ([], _) => format!("remove {old:?} at {line}:{column}"),
            _ => format!("replace {old:?} with {new:?} at {line}:{column}"),
        });
    }
    clauses.join(", and ")
}
