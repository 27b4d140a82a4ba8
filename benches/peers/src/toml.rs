//! TOML, checked by the lexer and the events of `toml_parser`. A document's value is its number of `key = value` pairs.
//!
//! The peer has the lighter task: it leaves the inside of strings, numbers and dates to a later step, which is not run.

use toml_parser::parser::{EventReceiver, parse_document};
use toml_parser::{ErrorSink, ParseError, Source, Span};

/// A contestant: gives the number of pairs, or `None` for a faulty document.
pub type Count = fn(&str) -> Option<usize>;

/// The peers by name.
pub const PEERS: &[(&str, Count)] = &[("toml_parser", count)];

struct Pairs(usize);

impl EventReceiver for Pairs {
    fn key_val_sep(&mut self, _: Span, _: &mut dyn ErrorSink) {
        self.0 += 1;
    }
}

fn count(src: &str) -> Option<usize> {
    let (mut pairs, mut error) = (Pairs(0), None::<ParseError>);
    parse_document(&Source::new(src).lex().into_vec(), &mut pairs, &mut error);
    error.is_none().then_some(pairs.0)
}
