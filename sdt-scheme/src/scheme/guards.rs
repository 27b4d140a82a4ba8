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
    let next = ["next".to_owned()];
    alternative.visit_sequences_mut(&mut |sequence| {
        // Only in a group, and in one pass, can statements have run before a guard.
        let visible = if sequence.id == own || scheme.options.two_pass { &[] } else { &declared[..] };
        let Some(guard) = &mut sequence.guard else { return };
        mark_next(&mut guard.code, scheme, if head_has_gap { &next } else { visible });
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
    mark_next(&mut guard.code, scheme, &[]);
    guard
}

/// Picks out `next.text`, `next.span` and `next.gap`. Anything of the user's that is called `next` keeps its own `gap`.
fn mark_next(code: &mut Code, scheme: &Scheme, declared: &[String]) {
    let is_context = scheme.header.context.iter().any(|(name, _)| Name::from(name).text == "next");
    let keeps_gap = is_context || declared.iter().any(|name| name == "next") || has_bare_next(code);
    replace_dotted(code, &mut |name, attribute, _| {
        let site = Site { first: name.span, last: attribute.span };
        match (name.text.as_str(), attribute.text.as_str()) {
            ("next", "text") => Some(Piece::Next(Slot::Text, site)),
            ("next", "span") => Some(Piece::Next(Slot::Span, site)),
            ("next", "gap") if !keeps_gap => Some(Piece::Next(Slot::Gap, site)),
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
