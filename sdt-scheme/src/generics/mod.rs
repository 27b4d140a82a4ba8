//! Writes out the instances of generic rules, which gives an [`Ast`] without any.
//!
//! Afterwards each instance is a rule whose name is spelt with its arguments, and each mention of an instance or a
//! parameter is [`Filled`](crate::syntax::ast::Filled). Actions are not changed, since an occurrence keeps its name.
//!
//! ```text
//! as written   Parens<X> -> X = "(" X ")" { X.val };            S = Parens<num>;
//! expanded     Parens<num> -> i64 = "(" X:num ")" { X.val };    S = Parens:Parens<num>;
//! ```

mod growth;
mod instances;
mod names;
mod reports;
mod types;

pub use reports::once_for_each_mistake;

use crate::diagnostics::Diagnostics;
use crate::syntax::Ast;
use crate::syntax::ast::{Alternative, Atom, Element, Part, Separator, Suffix, Symbol};
pub use names::{Meaning, Names};

/// Checks the generic rules and their uses, and writes out the instances that the other rules lead to.
pub fn expand(ast: &Ast, diagnostics: &mut Diagnostics) -> Ast {
    let names = Names::new(ast, diagnostics);
    let passings = names.check(diagnostics);
    let endless = growth::endless_rules(&passings, ast, diagnostics);
    instances::write_out(&names, &endless, diagnostics)
}

/// Visits the symbols of some alternatives, those in groups and separators too, to change them.
fn visit_symbols(alternatives: &mut [Alternative], visitor: &mut dyn FnMut(&mut Symbol)) {
    for part in alternatives.iter_mut().flat_map(|alternative| &mut alternative.parts) {
        if let Part::Element(element) = part {
            visit_element(element, visitor);
        }
    }
}

fn visit_element(element: &mut Element, visitor: &mut dyn FnMut(&mut Symbol)) {
    match &mut element.atom {
        Atom::Symbol(symbol) => visitor(symbol),
        Atom::Group(alternatives) => visit_symbols(alternatives, visitor),
    }
    if let Some(Suffix::Any(Some(Separator { element, .. })) | Suffix::Some(Some(Separator { element, .. }))) =
        &mut element.suffix
    {
        visit_element(element, visitor);
    }
}
