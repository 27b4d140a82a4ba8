//! A logos lexer over bytes with hand-written recursive descent, by precedence climbing or with a function for each
//! level.
use super::{argument, assign, name};
use crate::arithmetic::{div, int};
use logos::{Lexer, Logos};

#[derive(Logos, Debug, Clone, Copy, PartialEq)]
#[logos(utf8 = false)]
#[logos(skip r"[ \t\r\n]+")]
#[logos(skip(r"(?-u)//[^\n]*", allow_greedy = true))]
#[logos(skip r"(?-u)/\*([^*]|\*+[^*/])*\*+/")]
#[rustfmt::skip]
enum Token {
    #[token("let")] Let,
    #[token("if")] If,
    #[token("else")] Else,
    #[token("while")] While,
    #[token("return")] Return,
    #[token("true")] True,
    #[token("false")] False,
    #[token("||")] Or,
    #[token("&&")] And,
    #[token("==")] Equal,
    #[token("!=")] Unequal,
    #[token("<")] Less,
    #[token("<=")] AtMost,
    #[token(">")] Greater,
    #[token(">=")] AtLeast,
    #[token("+")] Plus,
    #[token("-")] Minus,
    #[token("*")] Star,
    #[token("/")] Slash,
    #[token("!")] Not,
    #[token("=")] Assign,
    #[token(",")] Comma,
    #[token(";")] Semicolon,
    #[token("(")] LParen,
    #[token(")")] RParen,
    #[token("{")] LBrace,
    #[token("}")] RBrace,
    #[regex("[A-Za-z_][A-Za-z0-9_]*")] Name,
    #[regex("[0-9]+")] Int,
    End,
    Invalid,
}

impl Token {
    /// How tightly an infix operator binds; 0 for any other token.
    #[inline]
    fn power(self) -> u8 {
        match self {
            Self::Or => 1,
            Self::And => 2,
            Self::Equal | Self::Unequal => 3,
            Self::Less | Self::AtMost | Self::Greater | Self::AtLeast => 4,
            Self::Plus | Self::Minus => 5,
            Self::Star | Self::Slash => 6,
            _ => 0,
        }
    }

    #[inline(always)]
    fn apply(self, a: i64, b: i64) -> i64 {
        match self {
            Self::Or => a | b,
            Self::And => a & b,
            Self::Equal => i64::from(a == b),
            Self::Unequal => i64::from(a != b),
            Self::Less => i64::from(a < b),
            Self::AtMost => i64::from(a <= b),
            Self::Greater => i64::from(a > b),
            Self::AtLeast => i64::from(a >= b),
            Self::Plus => a.wrapping_add(b),
            Self::Minus => a.wrapping_sub(b),
            Self::Star => a.wrapping_mul(b),
            _ => div(a, b),
        }
    }
}

struct Parser<'a, const LAYERED: bool> {
    lex: Lexer<'a, Token>,
    ahead: Token,
}

pub fn parse<const LAYERED: bool>(src: &str) -> Option<i64> {
    let mut parser = Parser::<LAYERED> { lex: Token::lexer(src.as_bytes()), ahead: Token::End };
    parser.bump();
    parser.statements(1, Token::End)
}

impl<const LAYERED: bool> Parser<'_, LAYERED> {
    #[inline]
    fn bump(&mut self) {
        self.ahead = self.lex.next().map_or(Token::End, |token| token.unwrap_or(Token::Invalid));
    }

    #[inline]
    fn eat(&mut self, token: Token) -> bool {
        let found = self.ahead == token;
        if found {
            self.bump();
        }
        found
    }

    #[inline]
    fn expect(&mut self, token: Token) -> Option<()> {
        self.eat(token).then_some(())
    }

    fn statements(&mut self, weight: i64, close: Token) -> Option<i64> {
        let mut sum = 0_i64;
        while !self.eat(close) {
            sum = sum.wrapping_add(self.statement(weight)?);
        }
        Some(sum)
    }

    #[inline]
    fn block(&mut self, weight: i64) -> Option<i64> {
        self.expect(Token::LBrace)?;
        self.statements(weight, Token::RBrace)
    }

    #[inline]
    fn statement(&mut self, weight: i64) -> Option<i64> {
        match self.ahead {
            Token::Name => self.assignment(weight),
            Token::Let => {
                self.bump();
                self.assignment(weight)
            }
            Token::If => {
                self.bump();
                let sum = self.expression()?.wrapping_add(self.block(weight + 1)?);
                Some(if self.eat(Token::Else) { sum.wrapping_sub(self.block(weight + 1)?) } else { sum })
            }
            Token::While => {
                self.bump();
                Some(self.expression()?.wrapping_add(self.block(weight + 10)?))
            }
            Token::Return => {
                self.bump();
                let value = self.expression()?;
                self.expect(Token::Semicolon)?;
                Some(weight.wrapping_mul(value))
            }
            _ => None,
        }
    }

    #[inline]
    fn assignment(&mut self, weight: i64) -> Option<i64> {
        let target = name(self.lex.slice());
        self.expect(Token::Name)?;
        self.expect(Token::Assign)?;
        let value = self.expression()?;
        self.expect(Token::Semicolon)?;
        Some(assign(weight, target, value))
    }

    #[inline]
    fn expression(&mut self) -> Option<i64> {
        if LAYERED { self.or() } else { self.expr(0) }
    }

    fn or(&mut self) -> Option<i64> {
        let mut a = self.and()?;
        while self.eat(Token::Or) {
            a |= self.and()?;
        }
        Some(a)
    }

    #[inline]
    fn and(&mut self) -> Option<i64> {
        let mut a = self.level::<3>(Self::relation)?;
        while self.eat(Token::And) {
            a &= self.level::<3>(Self::relation)?;
        }
        Some(a)
    }

    #[inline]
    fn relation(&mut self) -> Option<i64> {
        self.level::<4>(Self::sum)
    }

    #[inline]
    fn sum(&mut self) -> Option<i64> {
        self.level::<5>(Self::product)
    }

    #[inline]
    fn product(&mut self) -> Option<i64> {
        self.level::<6>(Self::operand)
    }

    /// A chain of the operators of one power.
    #[inline]
    fn level<const POWER: u8>(&mut self, operand: impl Fn(&mut Self) -> Option<i64>) -> Option<i64> {
        let mut a = operand(self)?;
        while self.ahead.power() == POWER {
            let op = self.ahead;
            self.bump();
            a = op.apply(a, operand(self)?);
        }
        Some(a)
    }

    /// An expression of the operators that bind more tightly than `outer`.
    fn expr(&mut self, outer: u8) -> Option<i64> {
        let mut a = self.operand()?;
        while self.ahead.power() > outer {
            let op = self.ahead;
            self.bump();
            a = op.apply(a, self.expr(op.power())?);
        }
        Some(a)
    }

    #[inline]
    fn operand(&mut self) -> Option<i64> {
        let (token, text) = (self.ahead, self.lex.slice());
        self.bump();
        match token {
            Token::Name if self.eat(Token::LParen) => self.arguments(name(text)),
            Token::Name => Some(name(text)),
            Token::Int => Some(int(text)),
            Token::True => Some(1),
            Token::False => Some(0),
            Token::Minus => Some(self.operand()?.wrapping_neg()),
            Token::Not => Some(!self.operand()?),
            Token::LParen => self.expression().filter(|_| self.eat(Token::RParen)),
            _ => None,
        }
    }

    fn arguments(&mut self, mut call: i64) -> Option<i64> {
        if self.ahead != Token::RParen {
            call = argument(call, self.expression()?);
            while self.eat(Token::Comma) {
                call = argument(call, self.expression()?);
            }
        }
        self.expect(Token::RParen)?;
        Some(call)
    }
}
