//! Reads `#[expected("...")]`, which stands on rules, tokens and precedence tables alike.

use proc_macro2::Delimiter;

use super::ast::Meta;
use super::cursor::{Cursor, Parsed};
use crate::diagnostics::{Diagnostic, Diagnostics, SyntaxProblem};

/// Takes it out of the attributes of an item, and gives its text.
pub fn take(attributes: &mut Vec<Meta>, diagnostics: &mut Diagnostics) -> Option<String> {
    let mut found = None;
    for meta in attributes.iter().filter(|meta| meta.name.text == "expected") {
        if found.is_some() {
            diagnostics.error(meta.name.span, SyntaxProblem::Twice { what: "`#[expected]`" });
        } else {
            found = diagnostics.accept(text(meta));
        }
    }
    attributes.retain(|meta| meta.name.text != "expected");
    found
}

fn text(meta: &Meta) -> Parsed<String> {
    let mut rest = Cursor::after_name(meta);
    let arguments = rest.group(Delimiter::Parenthesis, "a text in parentheses, as in `#[expected(\"a name\")]`")?;
    let mut inside = Cursor::inside(&arguments);
    let literal = inside.literal("a text in quotes")?;
    inside.finish("`)`")?;
    rest.finish("`]`")?;
    if literal.text.trim().is_empty() || literal.text.contains(char::is_control) {
        return Err(Diagnostic::error(literal.span, SyntaxProblem::UnfitExpectation));
    }
    Ok(literal.text)
}
