//! Turns any text into a Rust comment that holds all of it and nothing else, and is no documentation.

use crate::import::g4::{Remark, RemarkKind};

pub struct Comment {
    pub lines: Vec<String>,
    /// Whether code can follow on its last line.
    pub is_closed: bool,
}

impl Comment {
    pub fn of_remark(remark: &Remark, source: &str) -> Self {
        let text = visible(source[remark.span.range()].trim());
        match remark.kind {
            RemarkKind::Comment if text.starts_with("//") => Self::open(vec![plain_opening(&text)]),
            RemarkKind::Comment if is_sealed(&text[2..text.len() - 2]) => {
                Self { lines: dedented(&plain_opening(&text)), is_closed: true }
            }
            RemarkKind::Label => Self::of_text(&format!("#{}", text[1..].trim_start())),
            RemarkKind::Action | RemarkKind::Predicate | RemarkKind::Parameters
                if is_sealed(&text) && !text.contains('\n') =>
            {
                Self { lines: vec![format!("/* {text} */")], is_closed: true }
            }
            _ => Self::of_text(&dedented(&text).join("\n")),
        }
    }

    pub fn of_text(text: &str) -> Self {
        Self::open(visible(text).lines().map(|line| format!("// {line}").trim_end().to_owned()).collect())
    }

    fn open(lines: Vec<String>) -> Self {
        Self { lines, is_closed: false }
    }
}

/// Whether a block comment around it ends where it should. Rust's nest, and ANTLR's do not.
fn is_sealed(inside: &str) -> bool {
    !inside.contains("/*") && !inside.contains("*/") && !inside.ends_with('/')
}

/// A comment that Rust does not take for documentation.
fn plain_opening(comment: &str) -> String {
    let (opening, rest) = comment.split_at(2);
    match (opening, rest.as_bytes()) {
        ("/*", [b'*', b' ' | b'\t' | b'\n', ..]) => format!("{opening}{}", &rest[1..]),
        ("/*", [b'*', b'*' | b'/', ..]) => comment.to_owned(),
        ("/*", [b'*' | b'!', ..]) | ("//", [b'/' | b'!', ..]) => format!("{opening} {rest}"),
        _ => comment.to_owned(),
    }
}

/// Spells out the characters that control a terminal or reorder a line. rustc refuses the latter.
fn visible(text: &str) -> String {
    let mut shown = String::new();
    for letter in text.chars() {
        match letter {
            '\n' | '\t' => shown.push(letter),
            '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => shown.extend(letter.escape_unicode()),
            _ if letter.is_control() => shown.extend(letter.escape_unicode()),
            _ => shown.push(letter),
        }
    }
    shown
}

/// The lines of a text, those after the first without the margin that they share.
fn dedented(text: &str) -> Vec<String> {
    let margin_of = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let later = || text.lines().skip(1).filter(|line| !line.trim().is_empty());
    let margin = later().map(margin_of).min().unwrap_or(0);
    // A column of stars stays under that of the opening.
    let inset = if later().all(|line| line[margin..].starts_with('*')) { " " } else { "" };
    let mut lines = Vec::from_iter(text.lines().next().map(|line| line.trim_end().to_owned()));
    for line in text.lines().skip(1) {
        lines.push(format!("{inset}{}", &line[margin.min(margin_of(line))..]).trim_end().to_owned());
    }
    lines
}
