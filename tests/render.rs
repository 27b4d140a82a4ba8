//! How errors are printed: as one line, as a snippet, and through miette.

#![cfg(feature = "render")]

use expect_test::{Expect, expect};

sdt::translator! {
    grammar Words;
    skip r"[\s\x00-\x1f\x7f-\x9f\u{202e}]+";
    token word = r"\p{L}+";
    token quoted = r"'[^']*'";
    pub Sentence = word+ "." | "!" quoted { fail!(quoted.span, quoted.text.to_owned()) };
}

fn error(input: &str) -> sdt::Error {
    Words::parse_sentence(input).unwrap_err()
}

fn check(input: &str, rendered: Expect) {
    rendered.assert_eq(&error(input).render("demo.txt", input));
}

#[test]
fn the_caret_stands_under_the_text_after_tabs_and_wide_characters() {
    check(
        "\t日本語\té '語'",
        expect![[r#"
        error: expected "." or word, found "'語'"
         --> demo.txt:1:8
          |
        1 |     日本語    é '語'
          |                 ^^^^"#]],
    );
}

#[test]
fn all_line_ends_and_a_byte_order_mark_render_alike() {
    let render = |input: &str| error(input).render("demo.txt", input);
    let input = format!("{}b ? c\nd", "a\n".repeat(9));
    check(
        &input,
        expect![[r#"
        error: expected "." or word, found "?"
          --> demo.txt:10:3
           |
        10 | b ? c
           |   ^"#]],
    );
    assert_eq!(render(&input.replace('\n', "\r\n")), render(&input));
    assert_eq!(render(&input.replace('\n', "\r")), render(&input));
    assert_eq!(render("\u{feff}a ?"), render("a ?"));
    assert_eq!(render("\u{feff}"), render(""));
}

#[test]
fn the_end_of_input_has_a_caret() {
    check(
        "",
        expect![[r#"
        error: expected "!" or word, found end of input
         --> demo.txt:1:1
          |
        1 |
          | ^"#]],
    );
    check(
        "a b",
        expect![[r#"
        error: expected "." or word, found end of input
         --> demo.txt:1:4
          |
        1 | a b
          |    ^"#]],
    );
    check(
        "a b\n",
        expect![[r#"
        error: expected "." or word, found end of input
         --> demo.txt:2:1
          |
        2 |
          | ^"#]],
    );
}

#[test]
fn a_span_of_several_lines_is_shown_by_its_first() {
    check(
        "a 'b\nc'",
        expect![[r#"
        error: expected "." or word, found "'b\nc'"
         --> demo.txt:1:3
          |
        1 | a 'b
          |   ^^"#]],
    );
}

#[test]
fn a_line_of_a_megabyte_is_shown_through_a_window() {
    let words = "ab ".repeat(200_000);
    check(
        &format!("{words}?{words}"),
        expect![[r#"
        error: expected "." or word, found "?"
         --> demo.txt:1:600001
          |
        1 | …ab ab ab ab ab ab ab ab ab ab ab ab ab ab ab ab ab ab ab ab ?ab ab ab ab ab ab ab ab ab ab ab ab ab ab ab ab ab ab ab ab …
          |                                                              ^"#]],
    );
    for input in [format!("a '{words}'"), format!("!'{words}'")] {
        assert!(error(&input).render("demo.txt", &input).len() < 1500);
    }
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let hostile = "\u{1b}\u{7}\0\u{7f}\u{9b}\u{85}\u{202e}\u{2028}";
    for input in [format!("a{hostile} '{hostile}\r\n'"), format!("!{hostile}'{hostile}\r\n'")] {
        let error = error(&input);
        let (line, snippet) = (error.to_string(), error.render(hostile, &input));
        assert!(!line.contains(|c: char| hostile.contains(c) || c.is_control()), "{line:?}");
        assert!(!snippet.contains(|c| hostile.contains(c) || c == '\r'), "{snippet:?}");
        assert_eq!(snippet.lines().count(), 5);
    }
}

#[test]
fn any_input_may_be_passed_even_the_wrong_one() {
    let pieces = ["a", "語", "\u{301}", "\u{200d}", "\t", "\n", "\r", "\u{feff}", "'", "!", " ", "\0", "😀"];
    let mut rng = fastrand::Rng::with_seed(1);
    let mut text = || String::from_iter((0..rng.usize(..12)).map(|_| pieces[rng.usize(..pieces.len())]));
    for _ in 0..2000 {
        let (input, other) = (text(), text());
        let error = error(&input);
        let position = format!("--> demo.txt:{}:{}\n", error.line(), error.column());
        for source in [&input, &other] {
            let snippet = error.render("demo.txt", source);
            assert!(snippet.contains(&position) && snippet.contains('^'), "{input:?} in {source:?}:\n{snippet}");
        }
    }
}

#[test]
fn an_error_is_one_pointer_wide_and_can_be_boxed() {
    assert_eq!(size_of::<Result<(), sdt::Error>>(), size_of::<usize>());
    let boxed: Box<dyn std::error::Error + Send + Sync> = error("a ?").into();
    assert_eq!(boxed.to_string(), r#"1:3: expected "." or word, found "?""#);
}

#[cfg(feature = "miette")]
#[test]
fn miette_is_given_the_span() {
    let report = miette::Report::new(error("a 'b'")).with_source_code("a 'b'");
    let labels: Vec<_> = report.labels().unwrap().map(|label| (label.offset(), label.len())).collect();
    assert_eq!(labels, [(2, 3)]);
}

/// miette draws a mark only on a byte of the source.
#[cfg(feature = "miette")]
#[test]
fn miette_is_given_a_byte_to_mark_at_the_end_of_input() {
    use miette::Diagnostic;

    let labels = |input| Vec::from_iter(error(input).labels().unwrap().map(|it| (it.offset(), it.primary())));
    for input in ["a b", "a b\n", "a\r\n", "a\nb", "a 語"] {
        assert_eq!(labels(input), [(input.len(), true), (input.len() - 1, false)]);
    }
    assert_eq!(labels(""), [(0, true)]);
}

/// The note that `render` puts under the snippet, or nothing.
fn note<T: std::fmt::Debug>(result: Result<T, sdt::Error>) -> String {
    let rendered = result.unwrap_err().render("demo.txt", "");
    let notes: Vec<_> = rendered.lines().filter_map(|line| line.trim_start().strip_prefix("= note: ")).collect();
    notes.join("\n")
}

sdt::translator! {
    grammar Rivals;
    skip r"\s+";
    token constant = r"\p{Lu}+";
    token name = r"\p{L}+";
    token num = r"[0-9]+";
    token float = r"[0-9]+\.[0-9]+";
    token sign = r"[-+]";
    pub Name = name;
    pub Num = num;
    pub Sign = sign;
    pub If = "if";
    pub Close = ">";
    pub Shift = ">" | ">>";
    pub Either = "if" | constant | name "." | "i";
    pub Others = "+" | ">>>" | "für" | "iffier" | float;
}

#[test]
fn a_note_stands_under_the_snippet() {
    let input = format!("{}if", "\n".repeat(9));
    let error = Rivals::parse_name(&input).unwrap_err();
    expect![[r#"
        error: expected name, found "if"
          --> demo.txt:10:1
           |
        10 | if
           | ^^
           |
           = note: this is read as "if", though it also fits name: a literal beats a pattern"#]]
    .assert_eq(&error.render("demo.txt", &input));
    assert_eq!(error.to_string(), r#"10:1: expected name, found "if""#);
}

#[test]
fn a_note_tells_who_won_a_tie() {
    expect![[r#"this is read as "für", though it also fits name: a literal beats a pattern"#]]
        .assert_eq(&note(Rivals::parse_name("für")));
    expect![[r#"this is read as "+", though it also fits sign: a literal beats a pattern"#]]
        .assert_eq(&note(Rivals::parse_sign("+")));
    expect!["this is read as constant, though it also fits name: the earlier pattern wins"]
        .assert_eq(&note(Rivals::parse_name("ÄΩ")));
}

#[test]
fn a_note_tells_that_a_longer_token_won() {
    expect![[r#"this is read as ">>", though its start fits ">": the longest match wins"#]]
        .assert_eq(&note(Rivals::parse_close(">>")));
    expect!["this is read as float, though its start fits num: the longest match wins"]
        .assert_eq(&note(Rivals::parse_num("1.5")));
    expect![[r#"this is read as name, though its start fits "if": the longest match wins"#]]
        .assert_eq(&note(Rivals::parse_if("iffy")));
    expect![[r#"this is read as "iffier", though its start fits "if": the longest match wins"#]]
        .assert_eq(&note(Rivals::parse_if("iffier")));
}

#[test]
fn a_note_names_the_token_that_fits_the_most() {
    expect![[r#"this is read as ">>>", though its start fits ">>": the longest match wins"#]]
        .assert_eq(&note(Rivals::parse_shift(">>>")));
    expect![[r#"this is read as "iffier", though it also fits name: a literal beats a pattern"#]]
        .assert_eq(&note(Rivals::parse_either("iffier")));
}

#[test]
fn there_is_no_note_where_no_expected_token_fits() {
    for input in ["1", "+", ">>", "?", ""] {
        assert_eq!(note(Rivals::parse_name(input)), "", "{input}");
    }
    for input in ["i", "IF", "Iffy", "elif"] {
        assert_eq!(note(Rivals::parse_if(input)), "", "{input}");
    }
}

#[test]
fn notes_follow_ignore_case() {
    sdt::translator! {
        grammar G;
        #![ignore_case]
        token lower = r"[a-z]+";
        token upper = r"[A-Z]+";
        token word = r"_[a-zA-Z]+";
        pub Lower = lower;
        pub Upper = upper;
        pub Word = word;
        pub Keyword = "Select" | "_From";
    }
    expect![[r#"this is read as "Select", though it also fits upper: a literal beats a pattern"#]]
        .assert_eq(&note(G::parse_upper("SELECT")));
    expect![[r#"this is read as "_From", though it also fits word: a literal beats a pattern"#]]
        .assert_eq(&note(G::parse_word("_fROM")));
    expect![[r#"this is read as word, though its start fits "_From": the longest match wins"#]]
        .assert_eq(&note(G::parse_keyword("_fromage")));
    expect![[r#"this is read as "Select", though its start fits lower: the longest match wins"#]]
        .assert_eq(&note(G::parse_lower("selECT")));
    assert_eq!(note(G::parse_lower("SELECT")), "");
}

#[test]
fn only_the_tokens_of_the_errors_mode_compete() {
    sdt::translator! {
        grammar G;
        token id = r"[a-z]+";
        #[push(tag)] token "<";
        #[mode(tag)] token "end";
        #[mode(tag)] token hex = r"[a-f]+";
        #[mode(tag)] token key = r"[a-z]+";
        pub Key = "<" key | "end";
        pub Outside = "<" (id | "if");
        pub Ahead = Left key | Right hex hex;
        Left = "<";
        Right = "<";
    }
    expect!["this is read as hex, though it also fits key: the earlier pattern wins"]
        .assert_eq(&note(G::parse_key("<abc")));
    expect![[r#"this is read as "end", though it also fits key: a literal beats a pattern"#]]
        .assert_eq(&note(G::parse_key("<end")));
    expect![[r#"this is read as "end", though it also fits key: a literal beats a pattern"#]]
        .assert_eq(&note(G::parse_ahead("<end")));
    assert_eq!(note(G::parse_outside("<iffy")), "");
}

#[test]
fn what_a_scan_function_adds_wins_nothing() {
    sdt::translator! {
        grammar G;
        #[scan(|_, rest: &str| Ok(rest.len()))] token comment = r"rem";
        token id = r"[a-z]+";
        pub Id = id;
        pub Comment = comment;
    }
    expect!["this is read as comment, though its start fits id: the earlier pattern wins"]
        .assert_eq(&note(G::parse_id("rem 1")));
}

#[test]
fn a_pattern_too_large_for_a_note_leaves_the_others_theirs() {
    sdt::translator! {
        grammar G;
        token first = r"[ab]+|c";
        token huge = r"[ab]*a[ab]{11}|d|e|fg|hi|jk|lm";
        token small = r"c+";
        pub First = first;
        pub Huge = huge;
        pub Small = small;
    }
    assert_eq!(note(G::parse_huge(&"a".repeat(12))), "");
    expect!["this is read as first, though it also fits small: the earlier pattern wins"]
        .assert_eq(&note(G::parse_small("c")));
}

#[test]
fn another_lexers_tokens_get_a_note_only_for_a_guard() {
    sdt::translator! {
        grammar G;
        extern u8 { ">" = 1; ">>" = 2; }
        pub Close = ">";
        pub Shift = if { next.span.start > 0 } ">>";
    }
    let tokens = || [(Ok::<_, ()>(2), 0..2)];
    assert_eq!(note(G::parse_close(">>", tokens())), "");
    expect![[r#"this is read as ">>", which is expected, but a guard did not hold here"#]]
        .assert_eq(&note(G::parse_shift(">>", tokens())));
}

sdt::translator! {
    grammar Guards;
    skip r" +";
    token id = r"[a-z]+";
    pub Type = if { next.text == "int" } id;
    pub Skipped = (if { next.text == "pub" } id)? ";";
    pub Second = (if { next.text == "int" } id "*" | id) ";";
    pub Unasked = Nothing ";" | "!" Nothing id;
    Nothing = if { false } () | if { true } () | if { false } id;
    pub Run = (if { false } "!"* | ()) ";";
    pub List = Item*;
    Item = Type ";" | "!" id ";" | error ";";
}

#[test]
fn a_note_tells_that_a_guard_refused_the_token() {
    let error = Guards::parse_type("t").unwrap_err();
    expect![[r#"
        error: expected id, found "t"
         --> demo.txt:1:1
          |
        1 | t
          | ^
          |
          = note: this is read as id, which is expected, but a guard did not hold here"#]]
    .assert_eq(&error.render("demo.txt", "t"));
    assert_ne!(note(Guards::parse_run("!;")), "");
    // The guard's group is left out, and the error is found later.
    let error = Guards::parse_skipped("t;").unwrap_err();
    expect![[r#"
        error: expected ";", found "t"
         --> demo.txt:1:1
          |
        1 | t;
          | ^
          |
          = note: this is read as id, which is expected, but a guard did not hold here"#]]
    .assert_eq(&error.render("demo.txt", "t;"));
}

#[test]
fn a_guard_is_not_blamed_for_another_token_or_if_it_was_not_asked() {
    assert_eq!(note(Guards::parse_type(";")), "");
    assert_eq!(note(Guards::parse_second("t u")), "");
    assert_eq!(note(Guards::parse_unasked("t")), "");
}

#[test]
fn each_recovered_error_has_its_own_note() {
    let errors = Guards::recover_list("t; int u; v;").errors;
    let has_note: Vec<_> = errors.into_iter().map(|error| !note::<()>(Err(error)).is_empty()).collect();
    assert_eq!(has_note, [true, false, true]);
}

#[test]
fn no_guard_is_blamed_where_a_trial_or_a_level_passed_over_the_token() {
    sdt::translator! {
        grammar G;
        pub Tried = "a" Maybe ";" | "b" Maybe Nest "!";
        #[backtrack]
        Maybe = () | Nest "?";
        Nest = "(" Nest ")" | "x";
        precedence E { none "<"; }
        pub E = E "<" E | "x";
    }
    for (result, message) in [
        (G::parse_tried("a(x)?;"), r#"1:2: expected ";" or "x", found "(""#),
        (G::parse_e("x<x<x"), r#"1:4: expected end of input, found "<""#),
    ] {
        assert_eq!(result.as_ref().unwrap_err().to_string(), message);
        assert_eq!(note(result), "");
    }
}

#[cfg(feature = "miette")]
#[test]
fn miette_is_given_the_note_as_its_help() {
    use miette::Diagnostic;

    let help = |input| Rivals::parse_name(input).unwrap_err().help().map(|help| help.to_string());
    assert_eq!(help("if"), Some(note(Rivals::parse_name("if"))));
    assert_eq!(help("1"), None);
}

#[cfg(feature = "miette")]
#[test]
fn miette_is_given_the_repair_too() {
    use miette::Diagnostic;

    sdt::translator! {
        grammar Pairs;
        #![repair]
        token id = r"[a-z]+";
        pub Pair = "(" id "if"? ")";
    }
    let help = |input| Pairs::recover_pair(input).errors[0].help().unwrap().to_string();
    assert_eq!(help("(a"), r#"insert ")" at 1:3"#);
}
