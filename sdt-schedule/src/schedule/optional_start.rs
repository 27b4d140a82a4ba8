//! Schedules the two alternatives that `L = L1? Item` stands for.
//!
//! Both are scheduled and checked with their `L1`. Then each `Option` that is read gets its value, as late as it can,
//! so that this keeps no prefix from being shared.
//!
//! ```text
//! as written   L1? Item { f(L1.val) }
//! scheduled    L1 Item { L1.val = Some(L1.val) } { f(L1.val) }  |  Item { L1.val = None } { f(L1.val) }
//! ```

use proc_macro2::{Delimiter, Span};
use quote::quote_spanned;

use super::{Dependencies, Export, Scheduled};
use crate::diagnostics::{Diagnostics, Site};
use crate::scheme::code::{Code, Piece, Statement, Use};
use crate::scheme::{Form, Item, OccurrenceId, OptionalStart, Sequence};

/// The schedule of any alternative, given a function that makes that of a plain one.
pub fn scheduled(
    written: &Sequence,
    plain: &mut dyn FnMut(&Sequence, &mut Diagnostics) -> Scheduled,
    diagnostics: &mut Diagnostics,
) -> Scheduled {
    let mut scheduled;
    match &written.optional_start {
        None => return plain(written, diagnostics),
        Some(OptionalStart::Present(start)) => {
            scheduled = plain(written, diagnostics);
            define_options(&mut scheduled, *start, some);
        }
        Some(OptionalStart::Absent(at, start)) => {
            let mut whole = written.clone();
            whole.items.insert(*at, Item::Symbol(start.clone()));
            // It has just the faults of the other alternative.
            scheduled = plain(&whole, &mut Diagnostics::default());
            leave_out(&mut scheduled.body, start.occurrence);
            define_options(&mut scheduled, start.occurrence, none);
        }
    }
    scheduled.dependencies = Dependencies::new(&scheduled.body.statements());
    scheduled
}

/// Removes a symbol, with the equations that would have stood under its `?`. An inline action runs where it stands.
fn leave_out(body: &mut Sequence, start: OccurrenceId) {
    let Some(end) = body.items.iter().position(|item| item.occurrence() == Some(start)) else { return };
    body.items.remove(end);
    for at in (0..end).rev() {
        if let Item::Statement(statement) = &body.items[at]
            && let [target] = statement.targets[..]
            && target.var.occurrence == start
            && (body.form == Form::Where || statement.as_copy().is_some())
            && !body.statements()[at + 1..].iter().any(|later| later.reads(target.var))
        {
            body.items.remove(at);
        }
    }
}

/// Replaces each export of `start` with an equation, just before the first item that reads it.
fn define_options(Scheduled { body, exports, .. }: &mut Scheduled, start: OccurrenceId, value: fn(Use) -> Code) {
    for Export { from, into, .. } in exports.extract_if(.., |export| export.from.occurrence == start) {
        let reads = |item: &Item| match item {
            Item::Symbol(_) => false,
            Item::Statement(statement) => statement.reads(into),
            Item::Group(group) => group.sequences().flat_map(Sequence::statements).any(|it| it.reads(into)),
        };
        let Some(at) = body.items.iter().position(reads) else { continue };
        let site = Site::from(body.site.first);
        let code = value(Use { var: from, site, assigned: false });
        body.items.insert(at, Item::Statement(Statement { code, ..Statement::copy(into, from, site) }));
    }
}

fn some(value: Use) -> Code {
    let Code(mut pieces) = quote_spanned!(Span::mixed_site()=> ::core::option::Option::Some).into();
    pieces.push(Piece::Group(Delimiter::Parenthesis, Span::mixed_site(), Code(vec![Piece::Attribute(value)])));
    Code(pieces)
}

fn none(_: Use) -> Code {
    quote_spanned!(Span::mixed_site()=> ::core::option::Option::None).into()
}
