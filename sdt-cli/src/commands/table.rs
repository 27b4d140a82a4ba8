//! `sdt table`

use sdt_core::scheme::{RuleId, TokenId};
use unicode_width::UnicodeWidthStr;

use crate::bnf::Textbook;
use crate::console::{Console, Outcome, RED};
use crate::draw::padded;
use crate::limits;

/// The columns of a terminal that a grid may take. A wider table is a list of its cells.
const WIDEST: usize = 160;

/// A line of a cell, and whether the cell has a conflict.
type Line = (String, bool);

pub fn run(book: &Textbook<'_>, console: &mut Console<'_>) -> Outcome {
    match Grid::new(book) {
        Some(grid) => grid.print(console)?,
        None => list(book, console)?,
    }
    console.line("")?;
    for (rule, bodies, tokens) in book.conflicts() {
        let (name, tokens) = (&book.spelling.rules[rule], book.spelling.set(&tokens));
        console.line(format_args!("{RED}! conflict{RED:#} in {name} on {tokens}"))?;
        bodies.iter().try_for_each(|&body| console.line(format_args!("    {}", book.production(rule, body))))?;
    }
    console.line(book.verdict())
}

fn cell(book: &Textbook<'_>, rule: RuleId, token: TokenId) -> Vec<Line> {
    let is_conflict = book.sets.conflicts[rule].contains(token);
    let mark = if is_conflict { "! " } else { "" };
    let line = |body| (format!("{mark}{}", book.production(rule, body)), is_conflict);
    book.sets.cell(rule, token).into_iter().map(line).collect()
}

fn painted((text, is_conflict): &Line, width: usize) -> String {
    if *is_conflict { format!("{RED}{}{RED:#}", padded(text, width)) } else { padded(text, width) }
}

fn list(book: &Textbook<'_>, console: &mut Console<'_>) -> Outcome {
    for rule in book.bnf.order() {
        let tokens = book.spelling.sorted(&book.sets.row(rule));
        let place = |token: TokenId| format!("M[{}, {}]", book.spelling.rules[rule], book.spelling.tokens[token]);
        let width = tokens.iter().map(|&token| place(token).width()).max().unwrap_or(0);
        for token in tokens {
            for line in cell(book, rule, token) {
                console.line(format_args!("{} = {}", padded(&place(token), width), painted(&line, 0)))?;
            }
        }
    }
    Ok(())
}

struct Grid {
    /// The cells of the headings, and then those of each rule.
    rows: Vec<Vec<Vec<Line>>>,
    widths: Vec<usize>,
}

impl Grid {
    fn new(book: &Textbook<'_>) -> Option<Self> {
        let tokens = book.columns();
        if 4 * tokens.len() > WIDEST || tokens.len() * book.bnf.rules.len() > limits::GRID_CELLS {
            return None;
        }
        let heading = |text: &String| vec![(text.clone(), false)];
        let headings = tokens.iter().map(|&token| heading(&book.spelling.tokens[token]));
        let mut rows: Vec<Vec<_>> = vec![[Vec::new()].into_iter().chain(headings).collect()];
        for rule in book.bnf.order() {
            let cells = tokens.iter().map(|&token| cell(book, rule, token));
            rows.push([heading(&book.spelling.rules[rule])].into_iter().chain(cells).collect());
        }
        let width = |column: usize| rows.iter().flat_map(|row| &row[column]).map(|(text, _)| text.width()).max();
        let widths: Vec<_> = (0..=tokens.len()).map(|column| width(column).unwrap_or(0)).collect();
        (widths.iter().map(|width| width + 3).sum::<usize>() <= WIDEST).then_some(Self { rows, widths })
    }

    fn print(&self, console: &mut Console<'_>) -> Outcome {
        for (index, row) in self.rows.iter().enumerate() {
            for line in 0..row.iter().map(Vec::len).max().unwrap_or(0) {
                let part = |(cell, &width): (&Vec<Line>, _)| painted(cell.get(line).unwrap_or(&Line::default()), width);
                console.line(row.iter().zip(&self.widths).map(part).collect::<Vec<_>>().join(" │ ").trim_end())?;
            }
            if index == 0 {
                console.line(self.widths.iter().map(|&width| "─".repeat(width)).collect::<Vec<_>>().join("─┼─"))?;
            }
        }
        Ok(())
    }
}
