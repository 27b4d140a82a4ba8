//! The little that the compiler must know about Rust's own syntax.
//!
//! It works on tokens, not on a syntax tree, so half-typed code still reaches rustc and the editor. `statements`
//! finds where each ends, `variables` which names are bound or mentioned, and `types` looks at declared types. This
//! file has the questions about a few tokens in a row.

mod statements;
mod types;
mod variables;

use proc_macro2::{Delimiter, TokenTree};

pub(super) use statements::{arm_length, bare, is_let, next_arrow, split, starts_arrow, statements};
pub use statements::{defined_macro, is_item};
pub use types::{is_mutable_reference, is_nameable, is_shared_reference, opening_tokens};
pub use variables::{Binding, bindings, bound_variables, in_patterns, mentioned_variables};
pub(super) use variables::{bindings_of_pattern, declared_names, variables_in_leaf};

use super::code::{Code, Piece};
use crate::syntax::ast::Name;

pub(super) fn is_one_of(piece: Option<&Piece>, words: &[&str]) -> bool {
    piece.is_some_and(|piece| words.iter().any(|word| piece.is_word(word)))
}

fn is_punct(piece: Option<&Piece>, mark: char) -> bool {
    piece.is_some_and(|piece| piece.is_punct(mark))
}

fn is_braces(piece: Option<&Piece>) -> bool {
    piece.is_some_and(|piece| piece.is_group(Delimiter::Brace))
}

/// Whether the pieces start with the `=` of an assignment.
pub(super) fn starts_assignment(pieces: &[Piece]) -> bool {
    matches!(pieces, [equals, rest @ ..] if equals.is_punct('=')
        && !(equals.is_joint('=') && (is_punct(rest.first(), '=') || is_punct(rest.first(), '>'))))
}

/// Whether an operand cannot come right after these pieces, since they end in one.
pub(super) fn ends_in_an_operand(pieces: &[Piece]) -> bool {
    const BEFORE_AN_OPERAND: &[&str] =
        &["return", "break", "yield", "become", "if", "while", "match", "in", "mut", "const", "let", "for"];
    match pieces {
        // A label or an attribute.
        [.., mark, _] if mark.is_punct('\'') || mark.is_punct('#') => false,
        [.., Piece::Leaf(TokenTree::Punct(mark))] => mark.as_char() == '?',
        [.., Piece::Group(Delimiter::None, ..)] | [] => false,
        // An item or a macro call may end there without a `;`.
        [first, .., Piece::Group(Delimiter::Brace, ..)] => matches!(first, Piece::Attribute(_)) || is_let(pieces),
        [.., last] => !is_one_of(Some(last), BEFORE_AN_OPERAND),
    }
}

/// The variable that a statement assigns to, as in `name = ...` or `name += ...`.
pub(super) fn assigned_variable(Code(pieces): &Code) -> Option<Name> {
    let [name, rest @ ..] = &pieces[..] else { return None };
    let compound = rest.first().is_some_and(|operator| "+-*/%^&|".chars().any(|mark| operator.is_joint(mark)));
    if starts_assignment(&rest[usize::from(compound)..]) { name.ident().map(Name::from) } else { None }
}

/// Whether code has something that only an action can do: `?`, `return`, `fail!` or `report!`.
pub(super) fn may_leave(code: &Code) -> bool {
    let mut leaves = false;
    code.visit(&mut |piece| leaves |= piece.is_punct('?') || is_one_of(Some(piece), &["return", "fail", "report"]));
    leaves
}

/// Whether code has something that ends the translation, as a check of its input does.
pub fn may_fail(code: &Code) -> bool {
    let mut fails = false;
    code.visit(&mut |piece| fails |= piece.is_punct('?') || is_one_of(Some(piece), &["return", "fail"]));
    fails
}

/// Whether code calls a macro.
pub fn calls_a_macro(Code(pieces): &Code) -> bool {
    let is_inside = |piece: &Piece| matches!(piece, Piece::Group(_, _, inner) if calls_a_macro(inner));
    (0..pieces.len()).any(|at| ends_in_a_macro(&pieces[..=at]) || is_inside(&pieces[at]))
}

/// Whether code may leave with `?` or `return`, be it inside a macro.
pub fn may_raise(code: &Code) -> bool {
    let mut raises = calls_a_macro(code);
    code.visit(&mut |piece| raises |= piece.is_punct('?') || piece.is_word("return"));
    raises
}

/// Whether an expression only borrows a variable, an attribute or a field of one.
pub fn is_plain_borrow(Code(pieces): &Code) -> bool {
    let [ampersand, variable, fields @ ..] = &pieces[..] else { return false };
    let is_field = |pair: &[Piece]| matches!(pair, [dot, Piece::Leaf(_)] if dot.is_punct('.'));
    let is_variable = variable.ident().is_some() || matches!(variable, Piece::Attribute(_));
    ampersand.is_punct('&') && is_variable && fields.chunks(2).all(is_field)
}

/// Whether what follows these pieces is a field, a method, the rest of a path or a lifetime.
pub fn is_member(before: &[Piece]) -> bool {
    match before {
        [.., first, second] if first.is_joint('.') && second.is_punct('.') => false,
        [.., first, second] if first.is_joint(':') && second.is_punct(':') => true,
        [.., last] => last.is_punct('.') || last.is_punct('\''),
        [] => false,
    }
}

/// Whether a name before these pieces is a method's.
pub fn starts_call(after: &[Piece]) -> bool {
    match after {
        [first, second, ..] if first.is_joint(':') && second.is_punct(':') => true,
        [first, ..] => first.is_group(Delimiter::Parenthesis),
        [] => false,
    }
}

/// Whether the last of these pieces may be the `!` after the name of a macro.
pub(super) fn ends_in_a_macro(pieces: &[Piece]) -> bool {
    let [.., name, bang] = pieces else { return false };
    let is_name = name.ident().is_some() || name.is_group(Delimiter::None);
    is_name && bang.is_punct('!') && !is_one_of(Some(name), &["if", "while", "match", "return", "in"])
}

/// Whether brackets after these pieces hold the arguments of a macro, or the rules of a `macro_rules!`.
pub fn precedes_macro_input(pieces: &[Piece]) -> bool {
    ends_in_a_macro(pieces)
        || matches!(pieces, [.., rules, bang, _] if rules.is_word("macro_rules") && bang.is_punct('!'))
}

/// Whether these pieces assign to what stands before them, or to a field of it.
pub fn assigns(mut pieces: &[Piece]) -> bool {
    while let [dot, Piece::Leaf(_), rest @ ..] = pieces
        && dot.is_punct('.')
    {
        pieces = rest;
    }
    let is_operator = |piece: &Piece| "+-*/%^&|".chars().any(|mark| piece.is_joint(mark));
    let is_shift = |piece: &Piece| piece.is_joint('<') || piece.is_joint('>');
    match pieces {
        [first, second, equals, ..] if is_shift(first) && is_shift(second) => equals.is_punct('='),
        [operator, equals, ..] if is_operator(operator) => equals.is_punct('='),
        _ => starts_assignment(pieces),
    }
}
