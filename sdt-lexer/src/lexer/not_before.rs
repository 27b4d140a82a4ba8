//! Reads the `(?!c)` that may end a pattern, which `regex-syntax` does not know.
//!
//! It is parsed as a group, and marked as a capture with a number that no other has.

use regex_syntax::ast::{Ast, GroupKind, WithComments};
use regex_syntax::hir::{Hir, HirKind};

use super::regex::{self, Flags};
use crate::diagnostics::PatternProblem;
use crate::support::Set;

const OPENING: &str = "(?!";
const MARK: u32 = u32::MAX;

/// Parses a pattern, given a function that parses one of the same length without look-around.
pub fn parse(
    pattern: &str,
    parse_plain: impl Fn(&str) -> Result<WithComments, PatternProblem>,
) -> Result<WithComments, PatternProblem> {
    if !pattern.contains(OPENING) {
        return parse_plain(pattern);
    }
    // Only the parser can tell which of them open a group. This mask is valid in a class and after a backslash too.
    let probe = parse_plain(&pattern.replace(OPENING, "(!!"))?;
    let mut masked = pattern.to_owned();
    let mut starts = Set::new();
    for (node, _) in regex::nodes(&probe.ast, Flags::default()) {
        let start = node.span().start.offset;
        if matches!(node, Ast::Group(_)) && pattern[start..].starts_with(OPENING) {
            masked.replace_range(start..start + OPENING.len(), "(?:");
            starts.insert(start);
        }
    }
    let mut parsed = parse_plain(&masked)?;
    mark_at_the_end(&mut parsed.ast, &mut starts);
    if starts.is_empty() { Ok(parsed) } else { Err(PatternProblem::LookAround) }
}

/// Marks the groups with these starts that nothing can follow, and removes their starts.
fn mark_at_the_end(ast: &mut Ast, starts: &mut Set<usize>) {
    match ast {
        Ast::Group(group) => {
            if starts.remove(&group.span.start.offset) {
                group.kind = GroupKind::CaptureIndex(MARK);
            } else {
                mark_at_the_end(&mut group.ast, starts);
            }
        }
        Ast::Alternation(alternation) => {
            for choice in &mut alternation.asts {
                mark_at_the_end(choice, starts);
            }
        }
        Ast::Concat(concat) => {
            if let Some(last) = concat.asts.last_mut() {
                mark_at_the_end(last, starts);
            }
        }
        _ => {}
    }
}

/// The `c`, if this part of a pattern is a `(?!c)`.
pub fn forbidden(hir: &Hir) -> Option<&Hir> {
    let mut inner = match hir.kind() {
        HirKind::Capture(capture) if capture.index == MARK => &*capture.sub,
        _ => return None,
    };
    while let HirKind::Capture(capture) = inner.kind() {
        inner = &capture.sub;
    }
    Some(inner)
}

/// Each `c` of a pattern.
pub fn all(hir: &Hir) -> Vec<&Hir> {
    let (mut all, mut pending) = (Vec::new(), vec![hir]);
    while let Some(part) = pending.pop() {
        if let Some(character) = forbidden(part) {
            all.push(character);
        }
        pending.extend(part.kind().subs());
    }
    all
}

pub fn is_one_character(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Class(_) => true,
        HirKind::Literal(literal) => String::from_utf8_lossy(&literal.0).chars().count() == 1,
        _ => false,
    }
}
