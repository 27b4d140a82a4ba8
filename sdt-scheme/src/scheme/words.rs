//! Narrows down which words of a statement are variables that it reads.

use proc_macro2::Delimiter;

use super::code::{Code, Piece, Statement};
use super::{free_words, rust};
use crate::support::Set;

/// The words that may be: all that it does not bind itself, but for the names of fields.
pub fn may_be_read(statement: &Statement) -> Set<String> {
    free_words::of_statement(&without_fields(&statement.code.0).0)
}

/// Whether code reads a variable of this name: it has the word, and nowhere binds or calls one.
pub fn surely_reads(code: &Code, name: &str) -> bool {
    let mut words = Vec::new();
    rust::mentioned_variables(&without_fields(&code.0), &mut words);
    words.iter().any(|word| word == name) && !binds_or_calls(code, name)
}

/// The pieces without each `name` of a `name: value` in braces. A macro may mean anything by that.
fn without_fields(pieces: &[Piece]) -> Code {
    let mut kept = Vec::new();
    for (at, piece) in pieces.iter().enumerate() {
        match piece {
            Piece::Group(delimiter, span, Code(inner)) if !rust::precedes_macro_input(&pieces[..at]) => {
                let mut inner = without_fields(inner);
                if *delimiter == Delimiter::Brace {
                    let places = (0..inner.0.len()).filter(|&at| !is_field(&inner.0[..at], &inner.0[at + 1..]));
                    inner = Code(places.map(|at| inner.0[at].clone()).collect());
                }
                kept.push(Piece::Group(*delimiter, *span, inner));
            }
            _ => kept.push(piece.clone()),
        }
    }
    Code(kept)
}

fn is_field(before: &[Piece], after: &[Piece]) -> bool {
    before.last().is_none_or(|last| last.is_punct(','))
        && after.first().is_some_and(|colon| colon.is_punct(':') && !colon.is_joint(':'))
}

fn binds_or_calls(Code(pieces): &Code, name: &str) -> bool {
    for (at, (piece, is_in_pattern)) in pieces.iter().zip(rust::in_patterns(pieces)).enumerate() {
        let after = &pieces[at + 1..];
        let found = match piece {
            Piece::Group(_, _, inner) if is_in_pattern => has_word(inner, name),
            Piece::Group(_, _, inner) => binds_or_calls(inner, name),
            _ => {
                let is_no_read = is_in_pattern || rust::starts_call(after) || rust::starts_assignment(after);
                piece.is_word(name) && (is_no_read || rust::ends_in_a_macro(&pieces[..pieces.len().min(at + 2)]))
            }
        };
        if found {
            return true;
        }
    }
    false
}

fn has_word(code: &Code, name: &str) -> bool {
    let mut found = false;
    code.visit(&mut |piece| found |= piece.is_word(name));
    found
}
