//! `sdt::tokens`

use sdt::TokenKind::{self, Bad, Skip, Token};

sdt::translator! {
    grammar Template;
    #![max_depth = 2]
    skip r"\s+";
    skip r"/\*([^*]|\*+[^*/])*\*+/";
    #[expected("a name")] token id = r"[a-z]+" { unreachable!("no action runs") };
    token constant = id if { next.text.len() == 1 };
    #[scan(|_, rest: &str| rest.find('>').map(|at| at + 1).ok_or(sdt::UNCLOSED))] token tag = r"<<";
    #[push(quoted)] token open = "'";
    #[mode(quoted)] token words = r"[^'{]+";
    #[mode(quoted)] #[pop] token close = "'";
    #[mode(quoted)] #[push(main)] token "{";
    #[pop] token "}";
    pub S = ("let" | id | constant | tag | open (words | "{" S "}")* close)*;
}

fn scanned(input: &str) -> Vec<(TokenKind, &str)> {
    sdt::tokens::<Template>(input).map(|token| (token.kind, &input[token.span.range()])).collect()
}

#[test]
fn tokens_tile_the_input() {
    let (keyword, id) = (Token(r#""let""#), Token("id"));
    assert_eq!(
        scanned("\u{feff}let é /* c */x"),
        [(keyword, "let"), (Skip, " "), (Bad, "é"), (Skip, " "), (Skip, "/* c */"), (id, "x")]
    );
    assert_eq!([scanned(""), scanned("\u{feff}")], [[], []]);
}

#[test]
fn a_failed_scan_function_is_bad_and_the_rest_goes_on() {
    assert_eq!(
        scanned("<<a>? <<b"),
        [(Token("tag"), "<<a>"), (Bad, "?"), (Skip, " "), (Bad, "<<"), (Token("id"), "b")]
    );
}

#[test]
fn modes_are_followed_at_any_depth() {
    let quote = Token(r#""'""#);
    assert_eq!(scanned("'a b'c"), [(quote, "'"), (Token("words"), "a b"), (quote, "'"), (Token("id"), "c")]);
    let deep = crate::nested("'{", "x", "}' ", 1000);
    assert_eq!(scanned(&deep).iter().filter(|(kind, _)| matches!(kind, Token(_))).count(), 4001);
}

#[test]
fn comments_that_never_close_are_read_in_linear_time() {
    let input = "/* ".repeat(300_000);
    assert_eq!(sdt::tokens::<Template>(&input).count(), input.len());
}
