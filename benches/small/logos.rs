//! A lexer for the small translator's tokens, to time a clean build with.

use logos::Logos;

#[derive(Logos)]
#[logos(skip r"[ \t\r\n]+")]
enum Token {
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("/")]
    Slash,
    #[token("(")]
    LParen,
    #[token(")")]
    RParen,
    #[regex("[0-9]+")]
    Int,
}

fn main() {
    assert_eq!(Token::lexer("3 + 4 * 18 / (7 - 1)").flatten().count(), 11);
}
