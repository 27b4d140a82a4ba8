//! Scanner modes and `#[scan]`.

use crate::{fault, nested};

#[test]
fn modes_nest_code_in_strings() {
    sdt::translator! {
        grammar G;
        skip r" +";
        token id = r"[a-z]+";
        #[push(string)] token "\"";
        #[push(main)] token "{";
        #[pop] token "}";
        #[mode(string)] #[pop] token "\"";
        #[mode(string)] #[push(main)] token "{";
        #[mode(string)] token chunk = r#"[^"{]+"#;

        pub E -> String
            = id { id.text.to_uppercase() }
            | "\"" part:(chunk { chunk.text.to_owned() } | "{" E1 "}" { E1.val })* "\"" { part.val.concat() };
    }
    assert_eq!(G::parse_e(r#" "a } { "b {c}" } d" "#).unwrap(), "a } b C d");
}

fn rest_of_comment(_open: &str, rest: &str) -> Result<usize, &'static str> {
    let (mut depth, mut at) = (1, 0);
    while depth > 0 {
        match rest.as_bytes().get(at..at + 2).ok_or("unclosed comment")? {
            b"(*" => (depth, at) = (depth + 1, at + 2),
            b"*)" => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
    Ok(at)
}

#[test]
fn nested_comments_any_case_and_pattern_pieces() {
    sdt::translator! {
        grammar G;
        #![ignore_case]
        skip r"\s+";
        #[scan(rest_of_comment)] skip r"\(\*";
        pattern digits = r"[0-9]+";
        token real = r"(?&digits)\.(?&digits)";
        token int = r"(?&digits)";
        pub S -> Vec<&str> = "begin" t:(real | int | "..")* "end" { t.text };
    }
    assert_eq!(G::parse_s("BEGIN 1..2 (* a (* b *) c *) 3.5 End").unwrap(), ["1", "..", "2", "3.5"]);
    let error = G::parse_s("begin (* (* *) end").unwrap_err();
    assert!(matches!(error.kind(), sdt::ErrorKind::Lexical) && error.span().start == 6);
    assert!(error.to_string().contains("unclosed comment"));
}

#[test]
fn a_mode_has_its_own_tokens_skips_and_ties() {
    sdt::translator! {
        grammar G;
        #![start_mode = text]
        #[mode(text)] token prose = r"[a-z ]+";
        #[mode(text)] #[switch(main)] token "<";
        #[switch(text)] token ">";
        #[mode(main, text)] token num = r"[0-9]+";
        #[mode(main, text)] skip r"~";
        skip r" +";
        token id = r"[a-z]+";
        pub S -> String = t:(prose { 'p' } | num { 'n' } | id { 'i' } | "if" { 'k' } | "<" { '<' } | ">" { '>' })* { t.val.into_iter().collect() };
    }
    assert_eq!(G::parse_s("if~1< if x~2 > 3").unwrap(), "pn<kin>pn");
    assert!(fault(G::parse_s("a>")).starts_with("lexical 1..2"));
    assert!(fault(G::parse_s("<<")).starts_with("lexical 1..2"));
}

#[test]
fn a_switch_replaces_the_top_mode_and_the_last_mode_is_never_popped() {
    sdt::translator! {
        grammar G;
        #[push(one)] token "(";
        #[mode(one)] #[switch(two)] token "/";
        #[mode(main, one, two)] #[pop] token ")";
        token zero = r"x";
        #[mode(one)] token first = r"x";
        #[mode(two)] token second = r"x";
        pub S -> Vec<u8> = ("(" | "/" | ")" | n:(zero { 0 } | first { 1 } | second { 2 }))* { n.val };
    }
    assert_eq!(G::parse_s("x(x/x)x))x(x").unwrap(), [0, 1, 2, 0, 0, 1]);
}

#[test]
fn skips_may_change_modes() {
    sdt::translator! {
        grammar G;
        #[mode(main, comment)] #[push(comment)] skip r"/\*";
        #[mode(comment)] #[pop] skip r"\*/";
        #[mode(comment)] skip r".";
        pub S -> usize = x:"x"* { x.text.len() };
    }
    assert_eq!(G::parse_s("x/* x /* x */ x */x").unwrap(), 2);
}

#[test]
fn the_stack_of_modes_is_limited_like_nesting() {
    sdt::translator! {
        grammar G;
        #![max_depth = 10]
        #[push(main)] token "(";
        #[pop] token ")";
        pub S = ("(" | ")")*;
    }
    G::parse_s(&nested("(", "", ")", 10).repeat(100)).unwrap();
    assert_eq!(fault(G::parse_s(&nested("(", "", ")", 100))), "too deep");
}

macro_rules! quotes {
    ($name:ident $($option:tt)*) => {
        sdt::translator! {
            grammar $name;
            $($option)*
            skip r" +";
            token id = r"[a-z]+";
            #[push(quote)] token "<";
            #[mode(quote)] #[push(quote)] token "<";
            #[mode(quote)] #[pop] token ">";
            #[mode(quote)] token chunk = r"[^<>]+";
            pub Peek -> Vec<&str> = t:(Empty | Full | id)* { t.text };
            Empty = "<" ">" ">"?;
            Full = "<" chunk ">";
            #[backtrack]
            pub Trial -> Vec<char> = t:(A "!" { 'a' } | B id { 'b' })* { t.val };
            A = "<" (chunk | A)* ">";
            B = "<" (chunk | B)* ">";
        }
    };
}

quotes!(OnePass);
quotes!(TwoPass #![two_pass]);

#[test]
fn lookahead_crosses_a_change_of_mode() {
    for parse in [OnePass::parse_peek, TwoPass::parse_peek] {
        assert_eq!(parse("a < b > c <> d").unwrap(), ["a", "< b >", "c", "<>", "d"]);
    }
}

#[test]
fn a_trial_leaves_the_modes_as_they_were() {
    for parse in [OnePass::parse_trial, TwoPass::parse_trial] {
        assert_eq!(parse("< a <<!> b>> c <<<x>>> ! <> d").unwrap(), ['b', 'a', 'b']);
    }
}

#[test]
fn scan_extends_a_token_after_its_pattern_has_won() {
    fn raw(open: &str, rest: &str) -> Result<usize, &'static str> {
        let close = format!("'{}", &open[1..open.len() - 1]);
        rest.find(&close).map(|at| at + close.len()).ok_or("unclosed string")
    }
    sdt::translator! {
        grammar G;
        skip r"\s+";
        token id = r"[a-z]+";
        #[scan(raw)] token string -> usize = r"r#*'" { string.text.len() };
        pub S -> (texts: Vec<&str>, lengths: Vec<usize>) = t:(string | id)* { S.texts = t.text; S.lengths = string.val };
    }
    assert_eq!(G::parse_s("r r#'é'\n'# rr r''").unwrap(), (vec!["r", "r#'é'\n'#", "rr", "r''"], vec![9, 3]));
    let error = G::parse_s("a\n r#'b'").unwrap_err();
    assert!(matches!(error.kind(), sdt::ErrorKind::Lexical));
    assert!(error.to_string().starts_with("2:2: ") && error.to_string().contains("unclosed string"));
}

#[test]
fn a_bad_length_from_scan_is_a_lexical_error() {
    mod lengths {
        pub fn stated(matched: &str, _rest: &str) -> Result<usize, &'static str> {
            matched.parse().map_err(|_| "too long")
        }
    }
    sdt::translator! {
        grammar G;
        #[scan(lengths::stated)] token counted = r"[0-9]+";
        pub S -> Vec<&str> = "x" counted* { counted.text };
    }
    assert_eq!(G::parse_s("x2é0").unwrap(), ["2é", "0"]);
    for input in ["x1é", "x3é", "x1", &format!("x{}a", usize::MAX)] {
        assert!(fault(G::parse_s(input)).starts_with("lexical 1.."), "{input}");
        assert_eq!(G::recover_s(input).errors.len(), 1);
    }
}

#[test]
fn a_literal_may_scan_and_then_change_the_mode() {
    fn to_bang(_: &str, rest: &str) -> Result<usize, &'static str> {
        rest.find('!').map(|at| at + 1).ok_or("no bang")
    }
    sdt::translator! {
        grammar G;
        #![ignore_case]
        #[scan(to_bang)] #[switch(late)] token "go";
        #[mode(late)] token "end";
        pub S -> &str = go:"go" "end" { go.text };
    }
    assert_eq!(G::parse_s("GO end!End").unwrap(), "GO end!");
    assert_eq!(fault(G::parse_s("end")), r#"lexical 0..1: "go""#);
}
