//! The text of a file that is kept as comments, and the item that each piece of it belongs to.

use sdt::Span;

use super::Item;

pub struct Remark {
    pub kind: RemarkKind,
    pub span: Span,
    /// Whether nothing stands before it on its line.
    pub starts_line: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum RemarkKind {
    Comment,
    /// `# Label`
    Label,
    Action,
    Predicate,
    /// Arguments, `returns`, `locals` and `throws`.
    Parameters,
}

/// Gives each remark to the item that it stands in, or that ends on its line, or else to the next.
pub fn distribute(mut found: Vec<(RemarkKind, Span)>, items: &mut [Item]) {
    found.sort_by_key(|(_, span)| span.start);
    let (mut owner, mut covered) = (0, 0);
    for (kind, span) in found {
        // A comment may lie inside a longer remark.
        if span.start < covered {
            continue;
        }
        covered = span.end;
        while owner + 1 < items.len() && items[owner + 1].span.start <= span.start {
            owner += 1;
        }
        let before = items[owner].source.text[..span.start].trim_end_matches([' ', '\t']);
        let starts_line = before.is_empty() || before.ends_with('\n');
        if starts_line && span.start >= items[owner].span.end && owner + 1 < items.len() {
            owner += 1;
        }
        items[owner].remarks.push(Remark { kind, span, starts_line });
    }
}
