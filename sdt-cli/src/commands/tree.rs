//! `sdt tree`

use sdt_core::scheme::Symbol;

use super::input::Input;
use crate::arguments::Parse;
use crate::bnf::{Bnf, Spelling};
use crate::console::{Console, Outcome};
use crate::draw::tree::Drawing;
use crate::interpret::Scanner;
use crate::read;

pub fn run(parse: &Parse, draw: fn(&Drawing, &mut Console<'_>) -> Outcome, console: &mut Console<'_>) -> Outcome {
    let grammar = read::grammar(&parse.entry.file, console)?;
    grammar.require_sound()?;
    let (scheme, start) = (grammar.scheme(), grammar.start(parse.entry.start.as_deref())?);
    let scan = if scheme.options.repair { Scanner::scan_past_errors } else { Scanner::scan };
    let mut input = Input::new(&parse.input, &grammar, scan, console)?;
    let (tree, errors) = input.parse_or_repair(start, console)?;
    let is_pattern = |symbol| {
        matches!(symbol, Symbol::Token(_)) && grammar.lexicon().is_some() && !scheme.spelling(symbol).starts_with('"')
    };
    draw(&Drawing::new(&tree, &input.source.text, &Spelling::new(&grammar, &Bnf::new(scheme)), is_pattern), console)?;
    errors
}
