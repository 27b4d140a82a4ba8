//! A logos lexer over bytes with hand-written recursive descent.
use super::{div, int};
use logos::{Lexer, Logos};

#[derive(Logos, Debug, Clone, Copy, PartialEq)]
#[logos(utf8 = false)]
#[logos(skip r"[ \t\r\n]+")]
pub enum Token {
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
    End,
    Invalid,
}

struct Parser<'a> {
    lex: Lexer<'a, Token>,
    ahead: Token,
}

pub fn parse(src: &str) -> Option<i64> {
    let mut p = Parser { lex: Token::lexer(src.as_bytes()), ahead: Token::End };
    p.bump();
    let value = p.expr()?;
    (p.ahead == Token::End).then_some(value)
}

impl Parser<'_> {
    #[inline]
    fn bump(&mut self) {
        self.ahead = self.lex.next().map_or(Token::End, |t| t.unwrap_or(Token::Invalid));
    }

    fn expr(&mut self) -> Option<i64> {
        let mut a = self.term()?;
        while let op @ (Token::Plus | Token::Minus) = self.ahead {
            self.bump();
            let b = self.term()?;
            a = if op == Token::Plus { a.wrapping_add(b) } else { a.wrapping_sub(b) };
        }
        Some(a)
    }

    fn term(&mut self) -> Option<i64> {
        let mut a = self.factor()?;
        while let op @ (Token::Star | Token::Slash) = self.ahead {
            self.bump();
            let b = self.factor()?;
            a = if op == Token::Star { a.wrapping_mul(b) } else { div(a, b) };
        }
        Some(a)
    }

    fn factor(&mut self) -> Option<i64> {
        let value = match self.ahead {
            Token::Int => int(self.lex.slice()),
            Token::LParen => {
                self.bump();
                self.expr().filter(|_| self.ahead == Token::RParen)?
            }
            _ => return None,
        };
        self.bump();
        Some(value)
    }
}
