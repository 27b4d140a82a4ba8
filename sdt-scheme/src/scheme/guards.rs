//! Reads the conditions of alternatives and tokens: what `next` means in them, and whether they can run ahead.

use proc_macro2::Group as Braces;

use super::code::{Code, Piece, Slot};
use super::names::replace_dotted;
use super::{Guard, OccurrenceId, Scheme, Sequence, rust};
use crate::diagnostics::Site;
use crate::syntax::ast::Name;

impl Guard {
    /// A guard whose names are not resolved yet.
    pub(super) fn new(braces: &Braces) -> Self {
        Self { code: Code::from(braces.stream()), span: braces.span(), can_run_ahead: false }
    }
}

/// Reads the guards of an alternative and of its groups.
pub fn read_all(alternative: &mut Sequence, head: OccurrenceId, scheme: &Scheme) {
    let (own, mut declared) = (alternative.id, Vec::new());
    for statement in alternative.statements() {
        rust::declared_names(statement, &mut declared);
    }
    let head_has_gap =
        scheme.occurrence_name(head) == "next" && scheme.inherited(head).iter().any(|it| it.name.text == "gap");
    alternative.visit_sequences_mut(&mut |sequence| {
        // Only in a group, and in one pass, can statements have run before a guard.
        let visible = if sequence.id == own || scheme.options.two_pass { &[] } else { &declared[..] };
        let Some(guard) = &mut sequence.guard else { return };
        let is_declared = head_has_gap || visible.iter().any(|name| name == "next");
        let gap = if is_declared { Gap::Users } else { gap_in(&guard.code, scheme) };
        mark_next(&mut guard.code, gap);
        let mut words = Vec::new();
        rust::mentioned_variables(&guard.code, &mut words);
        let waits_for_actions = !scheme.options.two_pass && !scheme.context_read_by(&guard.code).is_empty()
            || words.iter().any(|word| visible.contains(word));
        guard.can_run_ahead = !waits_for_actions && !rust::may_leave(&guard.code);
    });
}

/// Reads the condition of a token.
pub fn condition(braces: &Braces, scheme: &Scheme) -> Guard {
    let mut guard = Guard { can_run_ahead: true, ..Guard::new(braces) };
    let gap = gap_in(&guard.code, scheme);
    mark_next(&mut guard.code, gap);
    guard
}

/// Whose `next.gap` is. Anything of the user's that is called `next` keeps its own.
#[derive(Clone, Copy, PartialEq)]
enum Gap {
    Tokens,
    Users,
}

/// Whose it is, as far as the context parameters and the guard itself tell.
fn gap_in(code: &Code, scheme: &Scheme) -> Gap {
    let is_context = scheme.header.context.iter().any(|(name, _)| Name::from(name).text == "next");
    if is_context || has_bare_next(code) { Gap::Users } else { Gap::Tokens }
}

/// Picks out `next.text`, `next.span` and `next.gap`.
fn mark_next(code: &mut Code, gap: Gap) {
    replace_dotted(code, &mut |name, attribute, _| {
        let site = Site { first: name.span, last: attribute.span };
        match (name.text.as_str(), attribute.text.as_str()) {
            ("next", "text") => Some(Piece::Next(Slot::Text, site)),
            ("next", "span") => Some(Piece::Next(Slot::Span, site)),
            ("next", "gap") if gap == Gap::Tokens => Some(Piece::Next(Slot::Gap, site)),
            _ => None,
        }
    });
}

/// Whether `next` stands without a dot on either side, as where a closure or a `let` binds it.
fn has_bare_next(Code(pieces): &Code) -> bool {
    pieces.iter().enumerate().any(|(at, piece)| match piece {
        Piece::Group(_, _, inner) => has_bare_next(inner),
        _ => {
            let has_dot = rust::is_member(&pieces[..at]) || pieces.get(at + 1).is_some_and(|after| after.is_punct('.'));
            piece.is_word("next") && !has_dot && !rust::starts_call(&pieces[at + 1..])
        }
    })
}
