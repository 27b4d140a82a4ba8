//! Finds the variables that some code binds, and the words in it that may be variables.

use proc_macro2::{Ident, TokenTree};

use super::{bare, ends_in_a_macro, is_item, is_member, is_one_of, is_punct, starts_arrow};
use crate::scheme::code::{Code, Piece, Statement};
use crate::syntax::ast::Name;

/// A variable that a `let` binds.
#[derive(Clone)]
#[expect(missing_docs, reason = "the fields say what they are")]
pub struct Binding {
    pub name: Ident,
    pub is_mutable: bool,
}

/// The names of the variables that a `let` binds.
pub fn bound_variables(code: &Code) -> Vec<Name> {
    bindings(code).iter().map(|binding| Name::from(&binding.name)).collect()
}

/// The variables that a `let` binds.
pub fn bindings(Code(pieces): &Code) -> Vec<Binding> {
    bindings_of_pattern(bare(pieces).get(1..).unwrap_or_default())
}

/// The variables that a pattern binds, which a type or a value may follow.
pub fn bindings_of_pattern(pieces: &[Piece]) -> Vec<Binding> {
    let ends = |&at: &usize| pieces[at].is_punct('=') || pieces[at].is_punct(':') && !in_path(pieces, at);
    let mut bindings = Vec::new();
    pattern_variables(&pieces[..(0..pieces.len()).find(ends).unwrap_or(pieces.len())], &mut bindings);
    bindings
}

/// Adds the names that a statement may bring into scope. For an item or a macro, those are all its words.
pub fn declared_names(statement: &Statement, names: &mut Vec<String>) {
    let pieces = bare(&statement.code.0);
    let path = pieces.iter().take_while(|piece| piece.ident().is_some() || piece.is_punct(':')).count();
    if statement.is_let() {
        names.extend(bound_variables(&statement.code).into_iter().map(|name| name.text));
    } else if is_item(&statement.code) || is_punct(pieces.get(path), '!') && ends_in_a_macro(&pieces[..=path]) {
        mentioned_variables(&statement.code, names);
    }
}

/// Whether the colon at `at` is half of a `::`.
fn in_path(pieces: &[Piece], at: usize) -> bool {
    pieces[at].is_joint(':') && is_punct(pieces.get(at + 1), ':') || at > 0 && pieces[at - 1].is_joint(':')
}

/// A word in a pattern binds, unless it starts with a capital, or names a field or the start of a path.
fn pattern_variables(pattern: &[Piece], bindings: &mut Vec<Binding>) {
    for (at, piece) in pattern.iter().enumerate() {
        if let Piece::Group(_, _, Code(inner)) = piece {
            pattern_variables(inner, bindings);
        } else if let Some(name) = piece.ident()
            && !is_one_of(Some(piece), &["mut", "ref", "_"])
            && !Name::from(name).text.starts_with(char::is_uppercase)
            && !is_punct(pattern.get(at + 1), ':')
        {
            bindings.push(Binding { name: name.clone(), is_mutable: at > 0 && pattern[at - 1].is_word("mut") });
        }
    }
}

/// Every word that may be a variable: one that follows no field dot, or is named in a format string.
pub fn mentioned_variables(Code(pieces): &Code, names: &mut Vec<String>) {
    for (at, piece) in pieces.iter().enumerate() {
        match piece {
            Piece::Group(_, _, inner) => mentioned_variables(inner, names),
            _ => names.extend(variables_in_leaf(&pieces[..at], piece)),
        }
    }
}

/// Those words in one token.
pub fn variables_in_leaf(before: &[Piece], leaf: &Piece) -> Vec<String> {
    match leaf {
        Piece::Leaf(TokenTree::Ident(ident)) if !is_member(before) => vec![Name::from(ident).text],
        Piece::Leaf(TokenTree::Literal(literal)) => format_arguments(&literal.to_string()),
        _ => Vec::new(),
    }
}

/// The words that a literal would name as a format string: `"{x:0width$}"` gives `width` and `x`.
fn format_arguments(literal: &str) -> Vec<String> {
    let mut names = Vec::new();
    for after_brace in literal.replace("{{", "").split('{').skip(1) {
        let Some((placeholder, _)) = after_brace.split_once('}') else { continue };
        let (argument, mut format) = placeholder.split_once(':').unwrap_or((placeholder, ""));
        while let Some((before_dollar, rest)) = format.split_once('$') {
            let word = before_dollar.rsplit(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap_or(before_dollar);
            names.push(word.trim_start_matches('0').to_owned());
            format = rest;
        }
        names.push(argument.trim().to_owned());
    }
    names
}

/// For each piece, whether it may be part of a pattern: after `let`, `for` or `|`, or before `=>`.
pub fn in_patterns(pieces: &[Piece]) -> Vec<bool> {
    let (mut flags, mut is_inside) = (Vec::new(), false);
    for piece in pieces {
        is_inside &= !(piece.is_punct('=') || piece.is_punct(';') || piece.is_word("in"));
        is_inside |= piece.is_word("let") || piece.is_word("for") || piece.is_punct('|');
        flags.push(is_inside);
    }
    let mut is_before_arrow = false;
    for (at, piece) in pieces.iter().enumerate().rev() {
        is_before_arrow &= !piece.is_punct(',');
        is_before_arrow |= starts_arrow(&pieces[at..]);
        flags[at] |= is_before_arrow;
    }
    flags
}
