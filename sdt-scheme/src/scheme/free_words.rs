//! Finds the words of some code that may name a variable from outside it.
//!
//! ```text
//! free `w`    f(w)    format!("{w}")    { let w = w + 1; w }
//! bound       items.map(|w| w + 1)    match x { Some(w) => w, None => 0 }    for w in all { f(w) }
//! ```
//!
//! Where the tokens do not tell how far a binding reaches, the word counts as free.

use proc_macro2::Delimiter;

use super::code::{Code, Piece};
use super::rust;
use crate::support::Set;
use crate::syntax::ast::Name;

type Words = Set<String>;

/// Those of a statement. What a `let` binds is not among them.
pub fn of_statement(statement: &[Piece]) -> Words {
    if rust::is_let(statement)
        && let Some(equals) = statement.iter().position(|piece| piece.is_punct('='))
    {
        return of_expression(&statement[equals..]);
    }
    of_expression(statement)
}

/// The names that a pattern binds. It may have a type.
fn bound_by(pattern: &[Piece]) -> impl Iterator<Item = String> {
    rust::bindings_of_pattern(pattern).into_iter().map(|binding| Name::from(&binding.name).text)
}

fn add_unbound(free: &mut Words, found: Words, bound: &Words) {
    free.extend(found.into_iter().filter(|word| !bound.contains(word)));
}

fn of_block(block: &[Piece]) -> Words {
    let (mut free, mut bound) = (Words::new(), Words::new());
    for statement in rust::split(block) {
        add_unbound(&mut free, of_statement(statement), &bound);
        if rust::is_let(statement) {
            bound.extend(bound_by(&rust::bare(statement)[1..]));
        }
    }
    free
}

fn of_arms(mut arms: &[Piece]) -> Words {
    let mut free = Words::new();
    while let Some(arrow) = rust::next_arrow(arms) {
        let end = arrow + 2 + rust::arm_length(&arms[arrow + 2..]);
        // A comma that does not part two arms, as in `f::<A, B>`, hides where the pattern starts.
        let is_unclear = arms[..arrow].iter().skip(1).any(|piece| piece.is_punct(','));
        let pattern = if is_unclear { 0 } else { arms[..arrow].iter().take_while(|it| !it.is_word("if")).count() };
        add_unbound(&mut free, of_expression(&arms[pattern..end]), &bound_by(&arms[..pattern]).collect());
        arms = &arms[end..];
    }
    free.extend(of_block(arms));
    free
}

/// What the next braces in an expression are.
enum Braces {
    /// A block, in which the pattern of a `for`, `if let` or `while let` has bound these names.
    Block(Words),
    Arms,
}

fn of_expression(pieces: &[Piece]) -> Words {
    let mut free = Words::new();
    // Those of the closures that are open. A closure reaches to the next `,` or `;`.
    let mut parameters = Words::new();
    let mut braces = Braces::Block(Words::new());
    let mut at = 0;
    while let Some(piece) = pieces.get(at) {
        let (before, after) = (&pieces[..at], &pieces[at + 1..]);
        if let Some(ends_it) = end_of_pattern(before, piece) {
            let Some(length) = after.iter().position(ends_it) else { break };
            if piece.is_punct('|') {
                parameters.extend(after[..length].split(|it| it.is_punct(',')).flat_map(bound_by));
            } else {
                braces = Braces::Block(bound_by(&after[..length]).collect());
            }
            at += length + 2;
            continue;
        }
        let found = match piece {
            Piece::Group(Delimiter::Brace, _, Code(inner)) => {
                let braces = std::mem::replace(&mut braces, Braces::Block(Words::new()));
                // After an operator or the name of a macro, they are an operand, and the body is yet to come.
                if expects_an_operand(before) { of_block(inner) } else { of_braces(inner, braces) }
            }
            Piece::Group(_, _, Code(inner)) => of_expression(inner),
            _ => rust::variables_in_leaf(before, piece).into_iter().collect(),
        };
        add_unbound(&mut free, found, &parameters);
        if piece.is_punct(',') || piece.is_punct(';') {
            parameters = Words::new();
        } else if piece.is_word("match") {
            braces = Braces::Arms;
        } else if rust::is_one_of(Some(piece), &["if", "loop", "unsafe", "const"]) {
            braces = Braces::Block(Words::new());
        }
        at += 1;
    }
    // A pattern that never ends is none.
    let mut rest = Vec::new();
    rust::mentioned_variables(&Code(pieces[at..].to_vec()), &mut rest);
    free.extend(rest);
    free
}

fn of_braces(inner: &[Piece], braces: Braces) -> Words {
    match braces {
        Braces::Block(bound) => of_block(inner).into_iter().filter(|word| !bound.contains(word)).collect(),
        Braces::Arms => of_arms(inner),
    }
}

/// If a pattern or the parameters of a closure follow a piece, the test for what ends them.
fn end_of_pattern(before: &[Piece], piece: &Piece) -> Option<fn(&Piece) -> bool> {
    if piece.is_punct('|') && expects_an_operand(before) && !before.last().is_some_and(|last| last.is_joint('|')) {
        Some(|piece| piece.is_punct('|'))
    } else if piece.is_word("for") {
        Some(|piece| piece.is_word("in"))
    } else if piece.is_word("let") {
        Some(|piece| piece.is_punct('='))
    } else {
        None
    }
}

/// Whether no operator can follow these pieces.
fn expects_an_operand(before: &[Piece]) -> bool {
    match before {
        [] => true,
        [.., _, _] if rust::starts_arrow(&before[before.len() - 2..]) => true,
        [.., last] => {
            "=,;:&|!+-*/%^<".chars().any(|mark| last.is_punct(mark)) || rust::is_one_of(Some(last), &["move", "return"])
        }
    }
}
