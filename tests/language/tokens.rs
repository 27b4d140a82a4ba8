//! Tokens, skips and the longest match.

use sdt::ErrorKind;

use crate::{fault, logged};

#[test]
fn a_failed_long_match_falls_back_to_the_longest_that_succeeded() {
    sdt::translator! {
        grammar G;
        skip r" +";
        token word = r"[a-z]+";
        pub S -> Vec<&str> = t:("#" | "#!" | "#!run" | "is" | "is not" | word)* { t.text };
    }
    assert_eq!(G::parse_s("#!ru").unwrap(), ["#!", "ru"]);
    assert_eq!(G::parse_s("is y is not island").unwrap(), ["is", "y", "is not", "island"]);
}

#[test]
fn falling_back_out_of_a_loop_stays_linear() {
    sdt::translator! {
        grammar G;
        token run = r"[xy]*z";
        pub S -> usize = { S.val = 0 } (("x" | "y" | run) { S.val += 1 })*;
    }
    assert_eq!(G::parse_s("xyx").unwrap(), 3);
    assert_eq!(G::parse_s("xyzx").unwrap(), 2);
    assert_eq!(G::parse_s(&"xy".repeat(200_000)).unwrap(), 400_000);
}

sdt::translator! {
    grammar Words;
    skip r"\s+";
    skip r"/\*([^*]|\*+[^*/])*\*+/";
    token word = r"\p{L}+";
    token string = r#""([^"\\]|\\.)*""#;
    pub S -> Vec<&str> = t:(word | string)* { t.text };
}

#[test]
fn unicode_comments_and_long_tokens() {
    assert_eq!(Words::parse_s("\u{feff}/***/ città /* b **/ 東京").unwrap(), ["città", "東京"]);
    let long = format!("\"{}\"", "a\\n".repeat(400_000));
    assert_eq!(Words::parse_s(&long).unwrap(), [long.as_str()]);
}

#[test]
fn lexical_errors_have_whole_characters_and_true_lines() {
    let error = Words::parse_s("é €").unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::Lexical));
    assert_eq!((error.span().range(), error.line(), error.column()), (3..6, 1, 3));
    for input in ["a\nb\n?", "a\r\nb\r\n?", "a\rb\r?"] {
        let error = Words::parse_s(input).unwrap_err();
        assert_eq!((error.line(), error.column()), (3, 1));
    }
}

#[test]
fn errors_work_with_the_question_mark() -> Result<(), Box<dyn std::error::Error + Send + Sync>> {
    assert_eq!(Words::parse_s(&String::from("a b"))?.len(), 2);
    Ok(())
}

#[test]
fn falling_back_to_a_skip_stays_linear() {
    sdt::translator! {
        grammar G;
        skip r" ";
        token far = r" +!";
        pub S -> usize = (far | "x")* { far.text.len() };
    }
    let spaces = " ".repeat(400_000);
    assert_eq!(G::parse_s(&format!("{spaces}x{spaces}!{spaces}")).unwrap(), 1);
}

#[test]
fn every_spelling_of_a_literal_is_one_token() {
    sdt::translator! {
        grammar G;
        token plus = "+";
        token dots = ".*";
        pub S -> &str = '+' "+" plus "\x2b" "\u{2b}" ".*" '\n' '"' "\\" { plus.text };
    }
    assert_eq!(G::parse_s("+++++.*\n\"\\").unwrap(), "+");
    assert_eq!(fault(G::parse_s("")), r#"syntax 0..0: "+""#);
    assert_eq!(fault(G::parse_s("+++++ab")), r#"lexical 5..6: ".*""#);
    assert_eq!(fault(G::parse_s("+++++.*")), r#"syntax 7..7: "\n""#);
    assert_eq!(fault(G::parse_s("+++++.*\n")), r#"syntax 8..8: "\"""#);
}

#[test]
fn nothing_is_skipped_unasked_but_a_leading_byte_order_mark() {
    sdt::translator! {
        grammar G;
        pub S -> sdt::Span = "a"* { S.span };
    }
    assert_eq!(G::parse_s("\u{feff}aa").unwrap().range(), 3..5);
    assert_eq!(G::parse_s("\u{feff}").unwrap().range(), 0..0);
    assert_eq!(fault(G::parse_s("a\n")), r#"lexical 1..2: "a" end of input"#);
    assert_eq!(fault(G::parse_s("a\0")), r#"lexical 1..2: "a" end of input"#);
    assert_eq!(fault(G::parse_s("\u{feff}\u{feff}")), r#"lexical 3..6: "a" end of input"#);
}

#[test]
fn the_longest_match_wins_whatever_the_parser_expects() {
    sdt::translator! {
        grammar G;
        skip r"//[^\n]*";
        pub S = "<" "<" | ">" "<<" | "/" "/";
    }
    assert_eq!(fault(G::parse_s("<<")), r#"syntax 0..2: "/" "<" ">""#);
    assert_eq!(fault(G::parse_s("//")), r#"syntax 2..2: "/" "<" ">""#);
}

#[test]
fn a_literal_wins_a_tie_and_then_the_earlier_pattern() {
    sdt::translator! {
        grammar G;
        token newline = r"\n";
        skip r"\s";
        token hex = r"[0-9a-f]+";
        token word = r"[a-z]+|\t";
        pub S -> String = t:(hex { 'h' } | word { 'w' } | "add" { 'k' } | newline { 'n' } | "\r" { 'r' })* { t.val.into_iter().collect() };
    }
    assert_eq!(G::parse_s("ad add adds\tadd0\r\n").unwrap(), "hkwhrn");
}

#[test]
fn a_pattern_is_a_set_of_strings() {
    sdt::translator! {
        grammar G;
        token t = r"a|ab|(?i)x{2,3}|(?x: 0 [[:digit:]] )";
        pub S -> Vec<&str> = t* { t.text };
    }
    assert_eq!(G::parse_s("abaxXxXX07").unwrap(), ["ab", "a", "xXx", "XX", "07"]);
}

#[test]
fn a_tokens_action_runs_once_when_it_is_consumed() {
    sdt::translator! {
        grammar G(log: &mut String);
        token n -> (digit: u8, at: usize) = r"[0-9]" { log.push_str(n.text); n.at = n.span.start; n.digit = n.text.parse()? };
        token bang = "!" { log.push('!') };
        pub S = { log.push('<') } (A "!" | B "?") { log.push('>') } n ++ ("," | "!");
        A = { log.push('a') } n1 { log.push('-') } n2 { assert_eq!((n1.digit, n2.at), (1, 1)) };
        B = { log.push('b') } n n;
    }
    assert_eq!(logged(|log| G::parse_s("12!3!4,5", log)), "<a1-2!>3!45");
    assert_eq!(logged(|log| G::parse_s("12?3", log)), "<b12>3");
}

#[test]
fn a_token_that_is_out_of_place_runs_no_action() {
    sdt::translator! {
        grammar G;
        token n -> u8 = r"[0-9]+" { n.text.parse()? };
        pub S = "x" n?;
    }
    assert_eq!(fault(G::parse_s("999")), r#"syntax 0..3: "x""#);
    assert!(fault(G::parse_s("x999")).starts_with("action 1..4"));
}

#[test]
fn exact_text_stays_exact_in_a_verbose_pattern() {
    sdt::translator! {
        grammar G;
        pattern words = "end #if";
        pattern through = r"(?&words)";
        token close = r"(?x) (?&words) ; | (?i) < (?&through) >";
        pub S = close;
    }
    let inputs = ["end #if;", "<END #if>", "end#if;", "end;", "<end#if>"];
    assert_eq!(inputs.map(|input| G::parse_s(input).is_ok()), [true, true, false, false, false]);
}

#[test]
fn a_comment_in_a_verbose_pattern_is_only_a_comment() {
    sdt::translator! {
        grammar G;
        pattern digits = r"(?x) [0-9]+ # one or more, unlike (?&digits)";
        token number = r"(?x) n # opens like [ and was (?&old)
            (?&digits) [ ! # ] (?&old)
            ] (?-x:#(?&digits))";
        token hash = r"(?x: h )#(?&digits)[!-\[(?&old)]";
        pub S = number | hash;
    }
    let inputs = ["n12!#3", "h#1&", "n12", "h"];
    assert_eq!(inputs.map(|input| G::parse_s(input).is_ok()), [true, true, false, false]);
}

#[test]
fn an_exact_count_is_never_lazy() {
    sdt::translator! {
        grammar G;
        token t = r"a{2}?b{1,1}?(?U:c{2})";
        pub S = t;
    }
    assert_eq!(["aabcc", "bcc", "aacc"].map(|input| G::parse_s(input).is_ok()), [true, false, false]);
}

#[test]
fn ignore_case_folds_ascii_literals_only() {
    sdt::translator! {
        grammar G;
        #![ignore_case]
        skip r" ";
        token lower = r"[a-z]+";
        pub S -> Vec<&str> = (key:("Kind" | "é") | lower)* { key.text };
    }
    assert_eq!(G::parse_s("kind KIND kinds é").unwrap(), ["kind", "KIND", "é"]);
    assert_eq!(fault(G::parse_s("É")), r#"lexical 0..2: "Kind" "é" end of input lower"#);
    assert!(G::parse_s("\u{212a}ind").is_err() && G::parse_s("X").is_err());
}

#[test]
fn a_pattern_piece_is_a_unit_and_may_use_other_pieces() {
    sdt::translator! {
        grammar G;
        token t = r"<(?&pair)+>|\(?&pair\)";
        pattern pair = r"(?&bit)(?&sign)(?&bit)";
        pattern bit = r"0|1";
        pattern sign = r"-?";
        pub S -> Vec<&str> = t* { t.text };
    }
    assert_eq!(G::parse_s("<011-0>(&pair)&pair)").unwrap(), ["<011-0>", "(&pair)", "&pair)"]);
    assert!(G::parse_s("<011>").is_err());
}

#[test]
fn there_may_be_more_tokens_than_bits_in_a_word() {
    macro_rules! keywords {
        ($($word:literal)*) => {
            sdt::translator! {
                grammar G;
                skip r" ";
                pub S -> Vec<&str> = word:($($word)|*)* "." { word.text };
            }
        };
    }
    keywords! {
        "a0" "a1" "a2" "a3" "a4" "a5" "a6" "a7" "a8" "a9" "b0" "b1" "b2" "b3" "b4" "b5" "b6" "b7" "b8" "b9"
        "c0" "c1" "c2" "c3" "c4" "c5" "c6" "c7" "c8" "c9" "d0" "d1" "d2" "d3" "d4" "d5" "d6" "d7" "d8" "d9"
        "e0" "e1" "e2" "e3" "e4" "e5" "e6" "e7" "e8" "e9" "f0" "f1" "f2" "f3" "f4" "f5" "f6" "f7" "f8" "f9"
        "g0" "g1" "g2" "g3" "g4" "g5" "g6" "g7" "g8" "g9" "h0" "h1" "h2" "h3" "h4" "h5" "h6" "h7" "h8" "h9"
        "i0" "i1" "i2" "i3" "i4" "i5" "i6" "i7" "i8" "i9" "j0" "j1" "j2" "j3" "j4" "j5" "j6" "j7" "j8" "j9"
        "k0" "k1" "k2" "k3" "k4" "k5" "k6" "k7" "k8" "k9" "l0" "l1" "l2" "l3" "l4" "l5" "l6" "l7" "l8" "l9"
        "m0" "m1" "m2" "m3" "m4" "m5" "m6" "m7" "m8" "m9"
    }
    assert_eq!(G::parse_s("m9 a0 g4.").unwrap(), ["m9", "a0", "g4"]);
    assert_eq!(G::parse_s("m9").unwrap_err().expected().len(), 131);
}

#[test]
fn lazy_patterns_and_what_may_not_follow() {
    sdt::translator! {
        grammar G;
        skip " ";
        skip r"(?s)/\*.*?\*/";
        token string = r#""(\\.|.)*?""#;
        token float = r"[0-9]+\.[0-9]+|[0-9]+\.(?![.0-9])";
        token int = r"[0-9]+";
        pub S -> Vec<&str> = each:(string | float | int | "..")* { each.text };
    }
    assert_eq!(G::parse_s(r#"/* a */ "b\"c" /* * / **/ "d""#).unwrap(), [r#""b\"c""#, r#""d""#]);
    assert_eq!(G::parse_s("7..9 1.5..2 3. 4.").unwrap(), ["7", "..", "9", "1.5", "..", "2", "3.", "4."]);
}
