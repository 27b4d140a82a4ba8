//! Tokens from another lexer.

use std::ops::Range;

use logos::Logos;

use crate::{Unique, describe, fault};

#[test]
fn tokens_may_come_from_another_lexer() {
    enum Tok<'a> {
        Plus,
        Word(&'a str),
    }
    sdt::translator! {
        grammar G;
        extern Tok<'input> { "+" = Tok::Plus; word -> &str = Tok::Word(text) => text; }
        pub S -> (words: Vec<&str>, all: &str) = word ++ "+" { S.words = word.val; S.all = S.text };
    }
    let tokens = [(Ok::<_, ()>(Tok::Word("a")), 0..1), (Ok(Tok::Plus), 2..3), (Ok(Tok::Word("b")), 4..5)];
    assert_eq!(G::parse_s("a + b ", tokens).unwrap(), (vec!["a", "b"], "a + b"));
    let error = G::parse_s("a\n?", [(Ok(Tok::Word("a")), 0..1), (Err(()), 2..3)]).unwrap_err();
    assert!(matches!(error.kind(), sdt::ErrorKind::Lexical) && error.line() == 2);
}

/// Neither `Clone` nor `Debug`.
#[derive(Logos)]
#[logos(skip r"\s+")]
enum Lexeme<'a> {
    #[token("+")]
    Plus,
    #[token("=")]
    Equals,
    #[token(";")]
    Semicolon,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token("%")]
    Undeclared,
    #[regex("[a-z]+")]
    Name(&'a str),
    #[regex("[0-9]+", |lexer| lexer.slice().parse().ok().map(Unique))]
    Number(Unique),
}

fn lex(input: &str) -> logos::SpannedIter<'_, Lexeme<'_>> {
    Lexeme::lexer(input).spanned()
}

macro_rules! sums {
    ($name:ident $($option:tt)*) => {
        sdt::translator! {
            grammar $name(scale: u32);
            $($option)*
            extern Lexeme<'input> {
                "+" = Lexeme::Plus;
                "=" = Lexeme::Equals;
                ";" = Lexeme::Semicolon;
                "(" = Lexeme::Open;
                ")" = Lexeme::Close;
                name -> &str = Lexeme::Name(name) => name;
                num -> Unique = Lexeme::Number(number) => number;
            }
            precedence E { left "+"; }
            pub Program(bonus: u32) -> Vec<(&str, u32)> = Stmt* { Stmt.val.push(("bonus", Program.bonus)); Stmt.val };
            #[backtrack]
            Stmt -> (&str, u32)
                = Place "=" E ";" { (Place.val, E.val) }
                | E ";" { (E.text, E.val) }
                | error ";" { (Stmt.text, 0) };
            Place -> &str = name | "(" Place1 ")" { Place1.val };
            E -> u32 = E1 "+" E2 { E1.val + E2.val } | "(" E1 ")" { E1.val } | num { num.val.0 * scale } | name { 1 };
        }
    };
}

sums!(OnePass);
sums!(TwoPass #![two_pass]);

#[test]
fn logos_feeds_lookahead_trials_and_two_passes() {
    let input = " (((a))) = 1 + 2; (((b))) + 3 ; ";
    let expected = [("a", 30), ("(((b))) + 3", 31), ("bonus", 5)];
    assert_eq!(OnePass::parse_program(input, lex(input), 10, 5).unwrap(), expected);
    assert_eq!(TwoPass::parse_program(input, lex(input), 10, 5).unwrap(), expected);
}

#[test]
fn errors_have_the_other_lexers_spans() {
    let parse = |input| fault(OnePass::parse_program(input, lex(input), 1, 0));
    assert_eq!(parse("1 + ;"), r#"syntax 4..5: "(" name num"#);
    assert_eq!(parse("1 +  "), r#"syntax 5..5: "(" name num"#);
    assert_eq!(parse("1 + 99999999999;"), r#"lexical 4..15: "(" name num"#);
    assert!(parse("1 % 2;").ends_with(r#"2..3: "+" ";""#));
}

#[test]
fn recovery_drops_the_other_lexers_tokens_and_errors() {
    let input = "a = # 1 #; 2;";
    for recovered in
        [OnePass::recover_program(input, lex(input), 1, 0), TwoPass::recover_program(input, lex(input), 1, 0)]
    {
        assert_eq!(recovered.value.unwrap(), [("a = # 1 #;", 0), ("2", 2), ("bonus", 0)]);
        assert_eq!(recovered.errors.iter().map(describe).collect::<Vec<_>>(), [r#"lexical 4..5: "(" name num"#]);
    }
}

#[test]
fn wrong_ranges_cause_no_panic() {
    let ranges = [0..1, 1..2, 7..99, Range { start: 2, end: 0 }, usize::MAX..usize::MAX];
    for (first, second) in ranges.iter().flat_map(|first| ranges.iter().map(move |second| (first, second))) {
        let tokens = |last| [(Ok::<_, ()>(Lexeme::Name("a")), first.clone()), (Ok(last), second.clone())];
        assert_eq!(OnePass::parse_program("éé", tokens(Lexeme::Semicolon), 1, 0).unwrap().len(), 2);
        assert_eq!(TwoPass::parse_program("éé", tokens(Lexeme::Semicolon), 1, 0).unwrap().len(), 2);
        let error = OnePass::parse_program("éé", tokens(Lexeme::Close), 1, 0).unwrap_err();
        assert!("éé".get(error.span().range()).is_some());
    }
}

#[test]
fn tokens_are_patterns_and_may_be_empty() {
    sdt::translator! {
        grammar G;
        extern char { indent = '>'; dedent = '<'; zero = '0'; digit -> u32 = c @ ('1'..='9') => c.to_digit(10).unwrap(); }
        pub S -> (sum: u32, block: &str) = indent digit* zero? dedent { S.sum = digit.val.iter().sum(); S.block = S.text };
    }
    let tokens = [('>', 1..1), ('4', 1..2), ('5', 2..3), ('0', 3..4), ('<', 4..4)];
    assert_eq!(G::parse_s(" 450 ", tokens.map(|(token, range)| (Ok::<_, ()>(token), range))).unwrap(), (9, "450"));
}

#[test]
fn one_pass_reads_no_further_than_it_must() {
    let endless = std::iter::repeat_with(|| (Ok::<_, ()>(Lexeme::Plus), 0..1));
    assert!(fault(OnePass::parse_program("+", endless, 1, 0)).starts_with("syntax 0..1"));
}

#[test]
fn the_other_lexer_has_its_say() {
    sdt::translator! {
        grammar G;
        extern u8 { error = &str; byte -> u8 = n => n; }
        pub S -> u8 = byte;
    }
    let error = G::parse_s("300", [(Err("does not\nfit"), 0..3)]).unwrap_err();
    assert!(matches!(error.kind(), sdt::ErrorKind::Lexical));
    assert_eq!(error.to_string(), r"1:1: does not\nfit");
    assert_eq!(error.expected(), ["byte"]);
}
