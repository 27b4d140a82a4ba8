//! Lays out the Rust file.
//!
//! The text of the original gets there in three ways only: as a name that the reader has taken for one, inside a string
//! that is quoted here, or inside a [`Comment`].

mod comments;
mod page;
mod rules;
mod tokens;

use std::collections::HashSet;

use super::g4::{Item, ItemKind};
use super::output::{Declaration, Translator};
use comments::Comment;
use page::Page;

/// The margin inside the macro.
const INDENT: usize = 4;
/// What each level adds to it.
const STEP: usize = 4;

/// The body of the `translator!` after its header.
pub struct Body {
    pub text: String,
    /// The offset at which each item of the original starts there.
    pub starts: Vec<usize>,
}

pub fn body(items: &[Item], translator: &Translator) -> Body {
    let mut page = Page::default();
    let mut starts = Vec::new();
    let mut before = Look::Long;
    page.line(INDENT, "#![search]");
    if translator.ignores_case {
        page.line(INDENT, "#![ignore_case]");
    }
    for (item, declarations) in items.iter().zip(&translator.declarations) {
        page.start(item);
        if matches!(item.kind, ItemKind::Header { .. }) {
            // `file` writes what stands before a header, above the macro.
            page.take(item.span.start);
            page.blank_line();
        }
        if let Some(look) = Look::of(declarations, &page) {
            if look != before || look == Look::Long {
                page.blank_line();
            }
            before = look;
        }
        lead_in(item, &mut page);
        starts.push(page.offset());
        write_declarations(declarations, &mut page);
    }
    Body { text: page.finish().trim_end().to_owned(), starts }
}

/// What an item looks like. An empty line sets it apart from one that looks different, and always if it is long.
#[derive(Clone, Copy, PartialEq)]
enum Look {
    Lexical,
    ShortRule,
    Long,
}

impl Look {
    fn of(declarations: &[Declaration], page: &Page<'_>) -> Option<Self> {
        match declarations {
            [] => None,
            [Declaration::Rule(rule)] if rules::in_one_line(rule, page).is_some() => Some(Self::ShortRule),
            _ if declarations.iter().all(|it| matches!(it, Declaration::Lexical(_))) => Some(Self::Lexical),
            _ => Some(Self::Long),
        }
    }
}

/// Writes the comments and the empty lines before an item.
fn lead_in(item: &Item, page: &mut Page<'_>) {
    if matches!(item.kind, ItemKind::Mode(_)) {
        page.blank_line();
    }
    let has_comment = !page.remarks_before(item.span.start).is_empty();
    page.flush_above(item.span.start, INDENT);
    // Many originals give every rule three lines and an empty one, which says nothing about what belongs together.
    let was_one_line = !item.source.text[item.span.range()].contains('\n');
    if (has_comment || was_one_line) && page.follows_blank_line(item.span.start) {
        page.blank_line();
    }
    // Only a parser rule has a place for a comment inside it. A single one can stand behind any declaration.
    let inner = page.remarks_before(item.span.end);
    let can_trail = item.rule().is_some() && matches!(inner, [only] if !only.starts_line);
    if item.parser_rule().is_none() && !can_trail {
        page.flush_above(item.span.end, INDENT);
    }
}

fn write_declarations(declarations: &[Declaration], page: &mut Page<'_>) {
    page.end_line();
    for declaration in declarations {
        match declaration {
            Declaration::Note(text) => page.comment(INDENT, &Comment::of_text(text)),
            Declaration::Lexical(lexical) => tokens::write(lexical, page),
            Declaration::Rule(rule) => {
                rules::write(rule, page);
                page.flush(usize::MAX, INDENT + STEP);
            }
        }
    }
    page.flush(usize::MAX, INDENT);
}

/// What the file needs beside the body.
pub struct Frame<'a> {
    /// Why the grammar's warnings are turned off, if they are.
    pub excuse: Option<String>,
    /// The function that `main` calls, if there is to be a `main`.
    pub entry: Option<&'a str>,
}

pub fn file(items: &[Item], translator: &Translator, body: &Body, frame: &Frame<'_>) -> String {
    let mut page = Page::default();
    // The files of one grammar often have the same licence.
    let mut seen = HashSet::new();
    for item in items.iter().filter(|item| matches!(item.kind, ItemKind::Header { .. })) {
        page.start(item);
        if seen.insert(item.source.text[..item.span.start].trim()) {
            page.flush_above(item.span.start, 0);
            page.blank_line();
        }
    }
    page.line(0, "sdt::translator! {");
    if let Some(excuse) = &frame.excuse {
        page.comment(INDENT, &Comment::of_text(excuse));
        page.line(INDENT, "#[allow(deprecated)]");
    }
    page.line(INDENT, &format!("pub grammar {};", translator.name));
    let mut parts = vec![format!("{}{}\n}}", page.finish(), body.text)];
    parts.extend(translator.scan_functions.iter().cloned());
    parts.extend(frame.entry.map(|entry| MAIN.trim().replace("PARSE", &format!("{}::parse_{entry}", translator.name))));
    parts.join("\n\n")
}

const MAIN: &str = r#"
/// Parses each file in the arguments, and prints the errors.
fn main() -> std::process::ExitCode {
    let mut status = std::process::ExitCode::SUCCESS;
    for path in std::env::args_os().skip(1) {
        let name = path.to_string_lossy();
        let complaint = match std::fs::read(&path) {
            Ok(bytes) => {
                let input = String::from_utf8_lossy(&bytes);
                PARSE(&input).err().map(|error| error.render(&name, &input))
            }
            Err(error) => Some(format!("error: cannot read {name}: {error}")),
        };
        if let Some(complaint) = complaint {
            eprintln!("{complaint}");
            status = std::process::ExitCode::FAILURE;
        }
    }
    status
}
"#;
