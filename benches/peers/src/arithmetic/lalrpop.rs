//! lalrpop at its fastest: recursive ascent, fed by the logos lexer.
use super::logos::Token;
use logos::Logos;

lalrpop_util::lalrpop_mod!(grammar, "/arithmetic/grammar.rs");

pub fn parse(src: &str) -> Option<i64> {
    let tokens = Token::lexer(src.as_bytes()).spanned().map(|(token, span)| Ok((span.start, token?, span.end)));
    grammar::DocumentParser::new().parse(src, tokens).ok()
}
