//! Resolves the names of the scanner's modes. A mode is declared by the first `#[mode]` that names it.

use super::{Lexicon, ModeId};
use crate::diagnostics::{Diagnostics, GrammarProblem};
use crate::limits;
use crate::support::{BitSet, Table, nearest};
use crate::syntax::ast::{Ast, Effect, Name};

/// A lexicon with all modes and pieces, and no lexeme yet.
pub fn empty_lexicon(ast: &Ast, diagnostics: &mut Diagnostics) -> Lexicon {
    let mut modes: Table<ModeId, String> = ["main".to_owned()].into_iter().collect();
    for name in ast.tokens.iter().flat_map(|token| &token.scanning.modes) {
        if !modes.values().any(|mode| *mode == name.text) {
            if modes.len() == limits::MODES {
                diagnostics.error(name.span, GrammarProblem::TooMany { what: "modes", limit: limits::MODES });
                break;
            }
            modes.push(name.text.clone());
        }
    }
    let mut lexicon = Lexicon { modes, start: Lexicon::main(), lexemes: Vec::new(), pieces: ast.pieces.clone() };
    if let Some(name) = &ast.options.start_mode {
        lexicon.start = mode(&lexicon, name, diagnostics);
    }
    lexicon
}

/// The modes that a token or skip is in, given the names in its `#[mode]`.
pub fn of_lexeme(lexicon: &Lexicon, names: &[Name]) -> BitSet<ModeId> {
    let modes: BitSet<_> = names.iter().filter_map(|name| find_mode(lexicon, name)).collect();
    if modes.is_empty() { BitSet::of(Lexicon::main()) } else { modes }
}

pub fn effect(lexicon: &Lexicon, written: &Effect<Name>, diagnostics: &mut Diagnostics) -> Effect<ModeId> {
    match written {
        Effect::Push(name) => Effect::Push(mode(lexicon, name, diagnostics)),
        Effect::Switch(name) => Effect::Switch(mode(lexicon, name, diagnostics)),
        Effect::Pop => Effect::Pop,
    }
}

fn find_mode(lexicon: &Lexicon, name: &Name) -> Option<ModeId> {
    lexicon.modes.ids().find(|&mode| lexicon.modes[mode] == name.text)
}

/// The mode of a name. An unknown one is reported, and counts as `main`.
fn mode(lexicon: &Lexicon, name: &Name, diagnostics: &mut Diagnostics) -> ModeId {
    find_mode(lexicon, name).unwrap_or_else(|| {
        let nearest = nearest(&name.text, lexicon.modes.values().map(String::as_str));
        diagnostics.error(name.span, GrammarProblem::UnknownMode { name: name.text.clone(), nearest });
        Lexicon::main()
    })
}
