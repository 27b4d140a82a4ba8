//! Errors at run time.

use std::collections::HashSet;

use sdt::{ErrorKind, Span};

use crate::fault;

#[test]
fn expected_sets_are_exact() {
    sdt::translator! {
        grammar G;
        skip r" +";
        token id = r"[a-z]+";
        pub S = I ";" | "[" I "]" | "go" "fast"? ";";
        I = id "!"?;
    }
    let expected = |input| G::parse_s(input).unwrap_err().expected().to_vec();
    assert_eq!(expected("a"), ["\"!\"", "\";\""]);
    assert_eq!(expected("[a;"), ["\"!\"", "\"]\""]);
    assert_eq!(expected("go"), ["\";\"", "\"fast\""]);
    assert_eq!(expected("a; b"), ["end of input"]);
    assert_eq!(G::parse_s("go  ").unwrap_err().span().range(), 4..4);
}

#[test]
fn a_grammar_may_have_its_own_error_type() {
    #[derive(Debug, PartialEq)]
    enum Problem {
        Number,
        Zero,
    }
    impl From<std::num::ParseIntError> for Problem {
        fn from(_: std::num::ParseIntError) -> Self {
            Problem::Number
        }
    }
    sdt::translator! {
        grammar G;
        type Error = Problem;
        token num -> u8 = r"[0-9]+" { num.text.parse()? };
        pub S -> u8 = "+" num { if num.val == 0 { fail!(num.span, Problem::Zero) } num.val };
    }
    assert!(matches!(G::parse_s("+256").unwrap_err().into_kind(), ErrorKind::Action(Problem::Number)));
    assert!(matches!(G::parse_s("+0").unwrap_err().into_kind(), ErrorKind::Action(Problem::Zero)));
}

sdt::translator! {
    grammar List;
    skip r"[ \r\n]+";
    token Word = r"\p{L}+";
    token text = r"'[^']*'";
    pub S = "[" (Word "?"? "!"* | "<" text)* "]";
}

#[test]
fn expected_is_sorted_as_strings_and_given_for_lexical_errors() {
    assert_eq!(fault(List::parse_s("[a")), r#"syntax 2..2: "!" "<" "?" "]" Word"#);
    assert_eq!(fault(List::parse_s("[a! 😀")), r#"lexical 4..8: "!" "<" "]" Word"#);
    assert_eq!(fault(List::parse_s("[<'unclosed")), "lexical 2..3: text");
    assert_eq!(fault(List::parse_s("")), r#"syntax 0..0: "[""#);
}

#[test]
fn a_lexical_error_waits_until_the_parser_gets_there() {
    sdt::translator! {
        grammar G;
        pub S = "a" { Err("first")? } | A "x" | B "y";
        A = "b" "b";
        B = "b" "b";
    }
    assert_eq!(fault(List::parse_s("]#")), r#"syntax 0..1: "[""#);
    assert_eq!(fault(G::parse_s("bx#")), r#"syntax 1..2: "b""#);
    assert_eq!(fault(G::parse_s("bb#")), r#"lexical 2..3: "x" "y""#);
    assert_eq!(fault(G::parse_s("a")), "action 0..1: first");
}

#[test]
fn expected_depends_on_the_entry_point() {
    sdt::translator! {
        grammar G;
        pub Outer = "(" Inner ")";
        pub Inner = "x"*;
    }
    assert_eq!(fault(G::parse_outer("(x")), r#"syntax 2..2: ")" "x""#);
    assert_eq!(fault(G::parse_inner("x)")), r#"syntax 1..2: "x" end of input"#);
}

#[test]
fn lines_and_columns_count_from_one_in_characters() {
    for (input, place) in [
        ("#", (1, 1)),
        ("\u{feff}[東京 #", (1, 5)),
        ("\u{feff}[\n#", (2, 1)),
        ("[\n\r\r\n é#", (4, 3)),
        ("[\r\n", (2, 1)),
        ("[\r", (2, 1)),
        ("[<'\u{2028}\u{b}'#", (1, 7)),
    ] {
        let error = List::parse_s(input).unwrap_err();
        assert_eq!((error.line(), error.column()), place, "{input:?}");
    }
}

#[test]
fn an_error_prints_as_one_short_line() {
    assert_eq!(List::parse_s("[<").unwrap_err().to_string(), "1:3: expected text, found end of input");
    for input in [format!("'{}'", "é".repeat(10_000)), "'\n\u{1b}[31m'".to_owned(), "\u{7}".to_owned()] {
        let line = List::parse_s(&input).unwrap_err().to_string();
        assert!(line.starts_with("1:1: ") && line.len() < 200 && !line.contains(char::is_control), "{line}");
    }
}

#[test]
fn an_actions_error_spans_the_head_so_far() {
    sdt::translator! {
        grammar G;
        skip r" +";
        token bad = "!" { return Err("token".into()) };
        token worse = "?" { fail!(Span { start: 0, end: 1 }, String::from("worse")) };
        pub S = "s" T;
        T = "a" "b" { Err("middle")? } "c"
            | { Err("start")? } "d"
            | "e" ("f" { return Err("group".into()) })*
            | "g" (bad | worse)
            | T1 "h" { Err("level")? };
    }
    assert_eq!(fault(G::parse_s("s a b c")), "action 2..5: middle");
    assert_eq!(fault(G::parse_s("s  d")), "action 1..1: start");
    assert_eq!(fault(G::parse_s("s e f f")), "action 2..5: group");
    assert_eq!(fault(G::parse_s("s g !")), "action 4..5: token");
    assert_eq!(fault(G::parse_s("s g ?")), "action 0..1: worse");
    assert_eq!(fault(G::parse_s("s e h h")), "action 2..5: level");
    assert!(G::parse_s("s d").unwrap_err().expected().is_empty());
}

#[test]
fn a_closure_keeps_its_own_return_and_question_mark() {
    sdt::translator! {
        grammar G;
        token word = r"\w+";
        pub S -> Option<u32> = word {
            let digit = |text: &str| { if text.len() > 1 { return None } text.chars().next()?.to_digit(10) };
            digit(word.text).or(digit("-"))
        };
    }
    assert_eq!(["7", "77", "x"].map(|input| G::parse_s(input).unwrap()), [Some(7), None, None]);
}

#[test]
fn the_span_of_fail_is_clamped_to_the_inputs_characters() {
    sdt::translator! {
        grammar G(start: usize, end: usize);
        pub S = "é\r\n東" { fail!(Span { start, end }, "here") };
    }
    let input = "é\r\n東";
    for (start, end) in (0..10).chain([usize::MAX]).flat_map(|start| [0, 1, 5, 9, usize::MAX].map(|end| (start, end))) {
        let error = G::parse_s(input, start, end).unwrap_err();
        assert!(input.get(error.span().range()).is_some(), "{start}..{end}");
        assert!(error.to_string().ends_with("here"));
    }
    assert_eq!(fault(G::parse_s(input, 2, 99)), "action 2..7: here");
}

#[test]
fn an_error_type_needs_no_traits() {
    struct Bare(u8);
    sdt::translator! {
        grammar G;
        type Error = Bare;
        pub S = "x" { return Err(Bare(1)) };
    }
    assert!(matches!(G::parse_s("x").map_err(sdt::Error::into_kind), Err(ErrorKind::Action(Bare(1)))));
}

#[test]
fn an_error_type_may_be_a_type_parameter() {
    sdt::translator! {
        grammar G<T: std::str::FromStr>;
        type Error = T::Err;
        token word -> T = r"\w+" { word.text.parse::<T>()? };
        pub S -> T = word;
    }
    assert_eq!(G::parse_s::<u8>("7"), Ok(7));
    assert_eq!(G::parse_s::<u8>("x").unwrap_err().into_kind(), ErrorKind::Action("x".parse::<u8>().unwrap_err()));
}

#[test]
fn public_types_have_the_usual_traits() {
    sdt::translator! {
        grammar G;
        type Error = u8;
        pub S = "x";
    }
    let error = G::parse_s(&String::from("y")).unwrap_err();
    assert_eq!(HashSet::from([error.clone(), error.clone()]).len(), 1);
    assert_eq!(HashSet::from([(*error.kind(), error.span(), G::CLASS); 2]).len(), 1);
    assert_eq!(HashSet::from([G::recover_s("y").clone(), G::recover_s("x")]).len(), 2);
    let boxed: Box<dyn std::error::Error + Send + Sync> = error.into();
    assert!(boxed.to_string().starts_with("1:1: "));
}

#[test]
fn a_later_pass_reports_like_the_translator() {
    let error = sdt::Error::at("a\nbc", sdt::Span { start: 3, end: 4 }, "unused");
    assert_eq!((error.to_string().as_str(), error.kind()), ("2:2: unused", &sdt::ErrorKind::Action("unused")));
    assert!(error.render("input", "a\nbc").ends_with("2 | bc\n  |  ^"));
    assert_eq!(sdt::Error::at("é", sdt::Span { start: 1, end: 9 }, "astray").span().range(), 0..2);
}
