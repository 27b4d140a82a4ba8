//! `sdt table`

use anstream::adapter::strip_str;
use sdt_core::scheme::{RuleId, TokenId};
use unicode_width::UnicodeWidthStr;

use crate::arguments::Format;
use crate::bnf::Textbook;
use crate::console::{Outcome, RED};
use crate::draw::padded;
use crate::draw::page::{Page, Row};
use crate::limits;

/// The columns of a terminal that a grid may take. A wider table is a list of its cells.
const WIDEST: usize = 160;
/// What starts each production in a cell that has several.
const MARK: &str = "! ";

pub fn run(book: &Textbook<'_>, page: &mut Page<'_, '_>) -> Outcome {
    match grid(book) {
        Some(rows) if page.format != Format::Text => page.grid(&rows)?,
        rows => page.lines(rows.and_then(|rows| ruled(&rows)).unwrap_or_else(|| list(book)))?,
    }
    let mut lines = Vec::new();
    for (rule, bodies, tokens) in book.conflicts() {
        let (name, tokens) = (&book.spelling.rules[rule], book.spelling.set(&tokens));
        lines.push(format!("{RED}{MARK}conflict{RED:#} in {name} on {tokens}"));
        // The indentation of a terminal means something else in Markdown, and nothing in LaTeX.
        if page.format == Format::Text {
            lines.extend(bodies.iter().map(|&body| format!("    {}", book.production(rule, body))));
        }
    }
    page.lines(lines.into_iter().chain(book.summary()))
}

/// The lines of a cell.
fn cell(book: &Textbook<'_>, rule: RuleId, token: TokenId) -> Vec<String> {
    let line = |body| match book.sets.conflicts[rule].contains(token) {
        true => format!("{RED}{MARK}{}{RED:#}", book.production(rule, body)),
        false => book.production(rule, body),
    };
    book.sets.cell(rule, token).into_iter().map(line).collect()
}

fn list(book: &Textbook<'_>) -> Vec<String> {
    let mut lines = Vec::new();
    for rule in book.bnf.order() {
        let tokens = book.spelling.sorted(&book.sets.row(rule));
        let place = |token: TokenId| format!("M[{}, {}]", book.spelling.rules[rule], book.spelling.tokens[token]);
        let width = tokens.iter().map(|&token| place(token).width()).max().unwrap_or(0);
        for token in tokens {
            for line in cell(book, rule, token) {
                lines.push(format!("{} = {line}", padded(&place(token), width)));
            }
        }
    }
    lines
}

/// The headings, and then a row for each rule, unless there are too many cells.
fn grid(book: &Textbook<'_>) -> Option<Vec<Row>> {
    let tokens = book.columns();
    if tokens.len() * book.bnf.rules.len() > limits::GRID_CELLS {
        return None;
    }
    let headings = tokens.iter().map(|&token| book.spelling.tokens[token].clone());
    let mut rows: Vec<Row> = vec![[String::new()].into_iter().chain(headings).collect()];
    for rule in book.bnf.order() {
        let cells = tokens.iter().map(|&token| cell(book, rule, token).join("\n"));
        rows.push([book.spelling.rules[rule].clone()].into_iter().chain(cells).collect());
    }
    Some(rows)
}

/// The lines of a grid for a terminal, unless they are too wide.
fn ruled(rows: &[Row]) -> Option<Vec<String>> {
    let visible = |line: &str| strip_str(line).map(UnicodeWidthStr::width).sum::<usize>();
    let width = |column: usize| rows.iter().flat_map(|row| row[column].lines()).map(visible).max().unwrap_or(0);
    let widths: Vec<_> = (0..rows[0].len()).map(width).collect();
    if widths.iter().map(|width| width + 3).sum::<usize>() > WIDEST {
        return None;
    }
    let mut lines = Vec::new();
    for row in rows {
        let cells: Vec<Vec<_>> = row.iter().map(|cell| cell.lines().collect()).collect();
        for at in 0..cells.iter().map(Vec::len).max().unwrap_or(0) {
            let part = |(cell, width): (&Vec<&str>, &usize)| {
                let line = cell.get(at).copied().unwrap_or_default();
                format!("{line}{}", " ".repeat(width - visible(line)))
            };
            lines.push(cells.iter().zip(&widths).map(part).collect::<Vec<_>>().join(" │ ").trim_end().to_owned());
        }
    }
    lines.insert(1, widths.iter().map(|&width| "─".repeat(width)).collect::<Vec<_>>().join("─┼─"));
    Some(lines)
}
