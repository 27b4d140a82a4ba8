//! Splits a block into its statements, and tells what sort each is.
//!
//! A statement ends at its `;`, or at its closing brace if it starts like a block and nothing goes on behind that.
//!
//! ```text
//! let a = f(x);  |  if a { g() } else { h() }  |  match a { .. }.len();  |  a + 1
//! ```

use proc_macro2::{Delimiter, Ident, TokenStream};

use super::{is_braces, is_one_of, is_punct};
use crate::diagnostics::Site;
use crate::scheme::code::{Code, Kind, Piece, Statement, Written};

/// Splits an action into its top-level statements.
pub fn statements(action: TokenStream) -> Vec<Statement> {
    let Code(pieces) = action.into();
    let (mut statements, mut end) = (Vec::new(), 0);
    for own in split(&pieces) {
        end += own.len();
        if !own[0].is_punct(';') {
            let site = Site { first: own[0].site().first, last: own[own.len() - 1].site().last };
            statements.push(Statement {
                kind: kind(own, &pieces[end..]),
                targets: Vec::new(),
                code: Code(own.to_vec()),
                site,
                position: statements.len(),
                written: Written::Inline,
            });
        }
    }
    statements
}

/// The pieces of each statement in a block. A stray `;` is one too.
pub fn split(mut block: &[Piece]) -> Vec<&[Piece]> {
    let mut statements = Vec::new();
    while !block.is_empty() {
        let (own, after) = block.split_at(length(block));
        statements.push(own);
        block = after;
    }
    statements
}

/// How many pieces the expression of a `match` arm has, given all that follows its `=>`.
pub fn arm_length(pieces: &[Piece]) -> usize {
    let pieces = &pieces[..next_arrow(pieces).unwrap_or(pieces.len())];
    let to_comma = || pieces.iter().position(|piece| piece.is_punct(',')).unwrap_or(pieces.len());
    block_length(pieces).unwrap_or_else(to_comma)
}

/// Where the first `=>` starts.
pub fn next_arrow(pieces: &[Piece]) -> Option<usize> {
    pieces.windows(2).position(starts_arrow)
}

/// Whether the pieces start with `=>`.
pub fn starts_arrow(pieces: &[Piece]) -> bool {
    matches!(pieces, [equals, next, ..] if equals.is_joint('=') && next.is_punct('>'))
}

/// The words that start an item which may end in braces.
const ITEMS: &[&str] = &["fn", "struct", "enum", "impl", "mod", "trait", "macro_rules"];

/// A statement without its attributes and label.
pub fn bare(mut pieces: &[Piece]) -> &[Piece] {
    loop {
        pieces = match pieces {
            [hash, _, rest @ ..] if hash.is_punct('#') => rest,
            [quote, _, colon, rest @ ..] if quote.is_punct('\'') && colon.is_punct(':') => rest,
            _ => return pieces,
        };
    }
}

pub fn is_let(statement: &[Piece]) -> bool {
    is_one_of(bare(statement).first(), &["let"])
}

/// No statement is an equation yet, since that shows only once its names are resolved.
fn kind(statement: &[Piece], after: &[Piece]) -> Kind {
    let pieces = bare(statement);
    let panics = is_one_of(pieces.first(), &["fail", "panic", "unreachable", "todo", "unimplemented"]);
    if is_let(statement) {
        Kind::Let(None)
    } else if is_one_of(pieces.first(), &["return"]) || panics && is_punct(pieces.get(1), '!') {
        Kind::Diverging
    } else if !after.is_empty()
        || is_punct(pieces.last(), ';')
        || is_one_of(pieces.first(), &["for", "while"])
        || is_one_of(pieces.first(), ITEMS)
    {
        Kind::Plain
    } else {
        Kind::Ending
    }
}

/// How many pieces the first statement has: at least one.
fn length(pieces: &[Piece]) -> usize {
    let skipped = pieces.len() - bare(pieces).len();
    if let Some(block) = block_length(&pieces[skipped..]) {
        let end = skipped + block;
        let goes_on = ['.', '?', ';'].iter().any(|&mark| is_punct(pieces.get(end), mark));
        if !goes_on {
            return end;
        }
    }
    pieces.iter().position(|piece| piece.is_punct(';')).map_or(pieces.len(), |at| at + 1)
}

/// The length of a statement that ends at its closing brace, if one comes.
fn block_length(pieces: &[Piece]) -> Option<usize> {
    let is_macro = is_punct(pieces.get(1), '!') && is_braces(pieces.get(2));
    let is_block = is_braces(pieces.first())
        || is_one_of(pieces.first(), &["unsafe", "const", "loop"]) && is_braces(pieces.get(1));
    if is_one_of(pieces.first(), &["if", "match", "while", "for"]) {
        control_length(pieces)
    } else if is_macro || is_block || is_one_of(pieces.first(), ITEMS) {
        pieces.iter().position(|piece| piece.is_group(Delimiter::Brace) || piece.is_punct(';')).map(|at| at + 1)
    } else {
        None
    }
}

/// The length of an `if`, `match`, `while` or `for`.
///
/// It counts the keywords that still wait for their block. Braces in a pattern or as an operand belong to none of them.
fn control_length(pieces: &[Piece]) -> Option<usize> {
    let (mut waiting, mut in_pattern) = (0_usize, false);
    for (at, piece) in pieces.iter().enumerate().take_while(|(_, piece)| !piece.is_punct(';')) {
        let (before, next) = (at.checked_sub(1).map(|at| &pieces[at]), pieces.get(at + 1));
        if in_pattern {
            in_pattern = !(piece.is_word("in") || piece.is_punct('=') && !is_punct(before, '.'));
        } else if is_punct(before, '.') {
            // A keyword after a dot names an attribute.
        } else if is_one_of(Some(piece), &["if", "match", "while", "for", "loop", "unsafe"]) {
            waiting += 1;
            in_pattern = piece.is_word("for");
        } else if piece.is_word("let") {
            in_pattern = true;
        } else if piece.is_word("else") && is_braces(next) {
            waiting += 1;
        }
        let is_operand = is_one_of(before, &["if", "match", "while"]) && !is_punct(pieces.get(at.wrapping_sub(2)), '.')
            || ['=', '&', '|', '!'].iter().any(|&mark| is_punct(before, mark));
        if !in_pattern && piece.is_group(Delimiter::Brace) && !is_operand {
            waiting = waiting.saturating_sub(1);
            if waiting == 0 && !is_one_of(next, &["else"]) {
                return Some(at + 1);
            }
        }
    }
    None
}

/// Whether a statement is an item, such as a `fn` or a `use`, which all of its block can see.
pub fn is_item(Code(pieces): &Code) -> bool {
    let pieces = bare(pieces);
    let is_const_block = is_one_of(pieces.first(), &["const"]) && is_braces(pieces.get(1));
    !is_const_block
        && (is_one_of(pieces.first(), ITEMS) || is_one_of(pieces.first(), &["const", "static", "use", "type"]))
}

/// The name that a `macro_rules!` defines.
pub fn defined_macro(Code(pieces): &Code) -> Option<&Ident> {
    match bare(pieces) {
        [keyword, _, name, ..] if keyword.is_word("macro_rules") => name.ident(),
        _ => None,
    }
}
