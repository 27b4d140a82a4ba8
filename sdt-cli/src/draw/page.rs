//! Headings, paragraphs and tables, for a terminal, in Markdown or in LaTeX.

use anstream::adapter::strip_str;
use unicode_width::UnicodeWidthStr;

use super::{aligned, latex, markdown};
use crate::arguments::Format;
use crate::console::{BOLD, Console, Outcome};

/// The cells of a row. One may have colours, and outside a terminal several lines.
pub type Row = Vec<String>;

pub struct Page<'a, 'c> {
    pub format: Format,
    pub console: &'a mut Console<'c>,
    /// Whether a blank line must come before the next part.
    needs_gap: bool,
}

impl<'a, 'c> Page<'a, 'c> {
    /// Has `fill` write a page. That is whole even if it then fails, as a trace does at an error.
    pub fn write(format: Format, console: &'a mut Console<'c>, fill: impl FnOnce(&mut Self) -> Outcome) -> Outcome {
        let mut page = Self { format, console, needs_gap: false };
        let outcome = fill(&mut page);
        if format == Format::Latex && page.needs_gap {
            page.console.line(latex::END)?;
        }
        outcome
    }

    fn part(&mut self, lines: impl IntoIterator<Item = String>) -> Outcome {
        if std::mem::replace(&mut self.needs_gap, true) {
            self.console.line("")?;
        } else if self.format == Format::Latex {
            self.console.line(latex::START)?;
        }
        lines.into_iter().try_for_each(|line| self.console.line(line))
    }

    pub fn heading(&mut self, text: &str) -> Outcome {
        self.part([match self.format {
            Format::Text => format!("{BOLD}{text}{BOLD:#}"),
            Format::Markdown => format!("## {}", markdown::escaped(text)),
            Format::Latex => format!("\\subsection*{{{}}}", latex::escaped(text)),
        }])
    }

    /// Lines that a terminal shows as they are. Elsewhere each is a paragraph.
    pub fn lines(&mut self, lines: impl IntoIterator<Item = String>) -> Outcome {
        let paragraph = match self.format {
            Format::Text => return self.part(lines),
            Format::Markdown => markdown::escaped,
            Format::Latex => latex::paragraph,
        };
        lines.into_iter().try_for_each(|line| self.part([paragraph(&strip_str(&line).to_string())]))
    }

    /// Rows under the headings that are the first of them. In a terminal, a cell wider than `widest` sticks out.
    pub fn table(&mut self, rows: &[Row], widest: usize) -> Outcome {
        match self.format {
            Format::Text => {
                let width = |column: usize| rows.iter().map(|row| row[column].width()).filter(|&it| it <= widest).max();
                let widths: Vec<_> = (0..rows[0].len()).map(|column| width(column).unwrap_or(0)).collect();
                let headings = format!("{BOLD}{}{BOLD:#}", aligned(&rows[0], &widths));
                self.part([headings].into_iter().chain(rows[1..].iter().map(|row| aligned(row, &widths))))
            }
            Format::Markdown => self.part(markdown::table(&plain(rows))),
            Format::Latex => self.part(latex::list(&plain(rows))),
        }
    }

    /// A table whose first column has headings too, so that it can be cut between any two others.
    pub fn grid(&mut self, rows: &[Row]) -> Outcome {
        if self.format == Format::Latex { self.part(latex::grid(&plain(rows))) } else { self.table(rows, usize::MAX) }
    }
}

fn plain(rows: &[Row]) -> Vec<Row> {
    rows.iter().map(|row| row.iter().map(|cell| strip_str(cell).to_string()).collect()).collect()
}
