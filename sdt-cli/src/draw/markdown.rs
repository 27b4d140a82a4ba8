//! Markdown, with the tables of GitHub.

use super::page::Row;

/// A text that no reader of Markdown takes for markup, mathematics or a link.
pub fn escaped(text: &str) -> String {
    let (mut result, mut letters) = (String::new(), text.chars().peekable());
    while let Some(letter) = letters.next() {
        let is_inside_a_word = letters.peek().is_some_and(|next| next.is_alphanumeric() || *next == '/');
        match letter {
            '\n' => result.push_str("<br>"),
            '<' => result.push_str("&lt;"),
            '&' => result.push_str("&amp;"),
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '~' | '$' | '#' | '^' => result.extend(['\\', letter]),
            '.' | ':' | '@' if is_inside_a_word => result.extend(['\\', letter]),
            _ => result.push(letter),
        }
    }
    result
}

/// The lines of a table, whose first row has the headings.
pub fn table(rows: &[Row]) -> Vec<String> {
    let line = |row: &Row| format!("| {} |", row.iter().map(|cell| escaped(cell)).collect::<Vec<_>>().join(" | "));
    let mut lines: Vec<_> = rows.iter().map(line).collect();
    lines.insert(1, format!("|{}", " --- |".repeat(rows[0].len())));
    lines
}
