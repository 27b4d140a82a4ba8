//! A logos lexer over bytes with hand-written recursive descent.
use super::{Value, float};
use logos::{Lexer, Logos};

#[derive(Logos, Debug, Clone, Copy, PartialEq)]
#[logos(utf8 = false)]
#[logos(skip r"[ \t\r\n]+")]
pub enum Token {
    #[token("{")]
    LBrace,
    #[token("}")]
    RBrace,
    #[token("[")]
    LBracket,
    #[token("]")]
    RBracket,
    #[token(":")]
    Colon,
    #[token(",")]
    Comma,
    #[token("null")]
    Null,
    #[token("true")]
    True,
    #[token("false")]
    False,
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    Num,
    #[regex(r#"(?-u)"([^"\\\x00-\x1F]|\\(["\\/bfnrt]|u[0-9a-fA-F]{4}))*""#)]
    Str,
}

struct Lex<'a> {
    tokens: Lexer<'a, Token>,
    src: &'a str,
}

pub fn parse(src: &str) -> Option<Value<'_>> {
    let lex = &mut Lex { tokens: Token::lexer(src.as_bytes()), src };
    let root = value(next(lex)?, lex)?;
    lex.tokens.next().is_none().then_some(root)
}

#[inline]
fn next(lex: &mut Lex) -> Option<Token> {
    lex.tokens.next()?.ok()
}

#[inline]
fn string<'a>(lex: &Lex<'a>) -> &'a str {
    let quoted = lex.tokens.span();
    &lex.src[quoted.start + 1..quoted.end - 1]
}

fn value<'a>(first: Token, lex: &mut Lex<'a>) -> Option<Value<'a>> {
    Some(match first {
        Token::Str => Value::Str(string(lex)),
        Token::Num => Value::Num(float(&lex.src[lex.tokens.span()])),
        Token::LBrace => return object(lex),
        Token::LBracket => return array(lex),
        Token::Null => Value::Null,
        Token::True => Value::Bool(true),
        Token::False => Value::Bool(false),
        _ => return None,
    })
}

fn array<'a>(lex: &mut Lex<'a>) -> Option<Value<'a>> {
    let mut items = Vec::new();
    let mut token = next(lex)?;
    if token != Token::RBracket {
        loop {
            items.push(value(token, lex)?);
            match next(lex)? {
                Token::Comma => token = next(lex)?,
                Token::RBracket => break,
                _ => return None,
            }
        }
    }
    Some(Value::Arr(items))
}

fn object<'a>(lex: &mut Lex<'a>) -> Option<Value<'a>> {
    let mut members = Vec::new();
    let mut token = next(lex)?;
    if token != Token::RBrace {
        loop {
            if token != Token::Str {
                return None;
            }
            let key = string(lex);
            if next(lex)? != Token::Colon {
                return None;
            }
            members.push((key, value(next(lex)?, lex)?));
            match next(lex)? {
                Token::Comma => token = next(lex)?,
                Token::RBrace => break,
                _ => return None,
            }
        }
    }
    Some(Value::Obj(members))
}
