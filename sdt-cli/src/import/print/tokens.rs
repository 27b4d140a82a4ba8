//! Lays out a `token`, a `skip` or a `pattern`. A long pattern goes over several lines, under the flag `x`.

use super::comments::Comment;
use super::page::{Page, WIDTH};
use super::{INDENT, STEP};
use crate::import::output::{Lexical, Matcher};
use crate::import::scanner::Regex;

pub fn write(Lexical { head, matcher, note }: &Lexical, page: &mut Page<'_>) {
    let quoted = match matcher {
        Matcher::Text(text) => format!("{text:?}"),
        Matcher::Never(base) => format!("{base} if {{ false }}"),
        Matcher::Regex(regex) => raw(&regex.plain),
    };
    page.line(INDENT, head);
    match matcher {
        Matcher::Regex(regex) if INDENT + STEP + quoted.len() + 3 > WIDTH => {
            page.append(&format!(" {}", raw(&wrapped(regex))))
        }
        _ => page.word(INDENT + STEP, &quoted),
    }
    page.append(";");
    if let Some(note) = note {
        page.trail(&Comment::of_text(note));
    }
}

fn wrapped(regex: &Regex) -> String {
    let (margin, mut lines) = (" ".repeat(INDENT + STEP), vec![String::new()]);
    for (index, chunk) in regex.verbose.iter().enumerate() {
        let mut needed = chunk.len();
        // A line had better end before a choice that it has no room for.
        if chunk == "|" {
            let choice = regex.verbose[index + 1..].iter().take(WIDTH).take_while(|it| *it != "|");
            needed += choice.map(String::len).sum::<usize>();
        }
        match lines.last_mut() {
            Some(line) if line.is_empty() || margin.len() + line.len() + needed <= WIDTH => line.push_str(chunk),
            _ => lines.push(chunk.clone()),
        }
    }
    format!("(?x)\n{margin}{}\n{:INDENT$}", lines.join(&format!("\n{margin}")), "")
}

/// A raw string, with more `#`s than follow any quote in it.
fn raw(text: &str) -> String {
    let after_quotes = text.split('"').skip(1).map(|rest| rest.len() - rest.trim_start_matches('#').len());
    match after_quotes.max() {
        None => format!("r\"{text}\""),
        // Rust allows no more than 255.
        Some(most) if most > 8 => format!("r\"{}\"", text.replace('"', r"\x22")),
        Some(most) => format!("r{0}\"{text}\"{0}", "#".repeat(most + 1)),
    }
}
