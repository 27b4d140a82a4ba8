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
