//! Finds the variables that a statement updates, as far as its tokens tell.
//!
//! ```text
//! updates `v`    v += 1;    v.items[0].push(x);    if c { v = 0 }    fill(&mut v);
//! does not       f(v.pop());    write!(v, "x");    items.for_each(|x| v.push(x));
//! ```

use proc_macro2::Delimiter;

use super::code::{Code, Kind, Piece, Statement};
use super::rust;

/// A place in a statement where it updates a variable.
#[derive(Clone, Copy)]
pub struct Update<'a> {
    /// The attribute, or the word that may be a variable.
    pub variable: &'a Piece,
    /// Whether it is only a call of a method, which need not change anything.
    pub is_call: bool,
}

/// The updates in a statement. The targets of an equation are not among them.
pub fn updates(statement: &Statement) -> Vec<Update<'_>> {
    let (Code(pieces), mut found) = (&statement.code, Vec::new());
    if statement.kind != Kind::Equation {
        at_start(pieces, &mut found);
    }
    inside(pieces, &mut found);
    found
}

/// Looks at what a statement starts with.
fn at_start<'a>(statement: &'a [Piece], found: &mut Vec<Update<'a>>) {
    match without_stars(rust::bare(statement)) {
        [first, .., Piece::Group(Delimiter::Brace, _, Code(arms))] | [first, .., Piece::Group(_, _, Code(arms)), _]
            if first.is_word("match") =>
        {
            for at in 2..arms.len() {
                if rust::starts_arrow(&arms[at - 2..]) {
                    at_start(&arms[at..at + rust::arm_length(&arms[at..])], found);
                }
            }
        }
        [Piece::Group(Delimiter::Parenthesis, _, Code(places)), rest @ ..] if rust::starts_assignment(rest) => {
            for place in places.split(|piece| piece.is_punct(',')) {
                if let Some(variable) = without_stars(place).first() {
                    found.push(Update { variable, is_call: false });
                }
            }
        }
        // A fragment of a `macro_rules!`.
        [Piece::Group(Delimiter::None, _, Code(fragment))] | [Piece::Group(Delimiter::None, _, Code(fragment)), _] => {
            at_start(fragment, found);
        }
        [variable, rest @ ..] => {
            let after = after_projections(rest);
            let is_call = after.len() < rest.len() && rust::starts_call(after);
            if is_call || rust::assigns(after) {
                found.push(Update { variable, is_call });
            }
        }
        [] => {}
    }
}

/// Looks for borrows anywhere, and for statements in braces.
fn inside<'a>(pieces: &'a [Piece], found: &mut Vec<Update<'a>>) {
    for (at, piece) in pieces.iter().enumerate() {
        if let [ampersand, mutable, borrowed @ ..] = &pieces[at..]
            && ampersand.is_punct('&')
            && mutable.is_word("mut")
            && let Some(variable) = without_stars(borrowed).first()
        {
            found.push(Update { variable, is_call: false });
        }
        if let Piece::Group(delimiter, _, Code(inner)) = piece {
            if *delimiter == Delimiter::Brace {
                for statement in rust::split(inner) {
                    at_start(statement, found);
                }
            }
            inside(inner, found);
        }
    }
}

fn without_stars(pieces: &[Piece]) -> &[Piece] {
    &pieces[pieces.iter().take_while(|piece| piece.is_punct('*')).count()..]
}

/// What follows the fields and indices that the pieces start with. The name of a method counts as a field.
fn after_projections(mut pieces: &[Piece]) -> &[Piece] {
    loop {
        pieces = match pieces {
            [dot, Piece::Leaf(_), rest @ ..] if dot.is_punct('.') => rest,
            [Piece::Group(Delimiter::Bracket, ..), rest @ ..] => rest,
            _ => return pieces,
        };
    }
}
