//! `sdt tree`

use sdt_core::scheme::Symbol;

use super::input::Input;
use crate::arguments::Parse;
use crate::bnf::{Bnf, Spelling};
use crate::console::{Console, Outcome};
use crate::draw::tree::Drawing;
use crate::read;

pub fn drawing(parse: &Parse, console: &mut Console<'_>) -> Outcome<Drawing> {
    let grammar = read::grammar(&parse.entry.file, console)?;
    grammar.require_sound()?;
    let (scheme, start) = (grammar.scheme(), grammar.start(parse.entry.start.as_deref())?);
    let mut input = Input::new(&parse.input, &grammar, console)?;
    let tree = input.parse(start, console)?;
    let is_pattern = |symbol| {
        matches!(symbol, Symbol::Token(_)) && grammar.lexicon().is_some() && !scheme.spelling(symbol).starts_with('"')
    };
    Ok(Drawing::new(&tree, &input.source.text, &Spelling::new(&grammar, &Bnf::new(scheme)), is_pattern))
}
