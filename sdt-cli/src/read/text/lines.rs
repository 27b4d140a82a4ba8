//! What a line may hold beside its rules: a comment, and the numbers of productions.

use std::collections::BTreeSet;

use super::words::{ARROWS, BARS, OTHER_ARROWS, QUOTES, angled, run_of};

/// What starts a comment after a rule, under `--comments`.
pub const TRAILING: [&str; 3] = ["//", "#", "/*"];
/// What starts a whole line of comment.
const LEADING: [&str; 6] = ["//", "#", "%", "--", "/*", "(*"];
const BLOCKS: [(&str, &str); 2] = [("/*", "*/"), ("(*", "*)")];

pub fn arrow_at(text: &str) -> Option<&'static str> {
    ARROWS.iter().chain(&OTHER_ARROWS).copied().find(|arrow| text.starts_with(arrow))
}

pub fn starts_with_head(text: &str) -> bool {
    arrow_after_head(text).is_some()
}

/// The arrow after the one name that a text starts with.
pub fn arrow_after_head(text: &str) -> Option<&'static str> {
    let is_end = |&(at, letter): &(usize, char)| letter.is_whitespace() || arrow_at(&text[at..]).is_some();
    let length = match angled(text) {
        Some(name) => name.len() + 2,
        None => text.char_indices().find(is_end).map_or(0, |(at, _)| at),
    };
    let is_name = length > 0 && !text.starts_with(BARS) && !QUOTES.iter().any(|&(open, _)| text.starts_with(open));
    if is_name { arrow_at(text[length..].trim_start()) } else { None }
}

/// What starts a line of comment in this text. A `%` does not if a head like `%list` is used in some body.
pub fn comment_marks(text: &str) -> Vec<&'static str> {
    let (mut heads, mut others) = (BTreeSet::new(), BTreeSet::new());
    for line in text.lines() {
        let mut words = line.split_whitespace();
        if starts_with_head(line.trim_start()) {
            heads.extend(words.next());
        }
        others.extend(words.filter(|word| LEADING.iter().any(|mark| word.starts_with(mark))));
    }
    let used: Vec<_> = heads.intersection(&others).filter(|head| !LEADING.contains(head)).collect();
    LEADING.into_iter().filter(|mark| !used.iter().any(|head| head.starts_with(mark))).collect()
}

/// Whether a line is a comment, if no rule is waiting for more. `# -> a` is a rule, and so is `--> a` the rest of one.
pub fn is_comment(line: &str, marks: &[&str]) -> bool {
    let is_rule = |rest: &str| arrow_at(line).is_some() || arrow_at(rest.trim_start()).is_some();
    marks.iter().any(|mark| line.strip_prefix(mark).is_some_and(|rest| !is_rule(rest)))
}

/// Whether a rule that is waiting for more gets it only after this line, so that the line cannot be its end.
pub fn interrupts_a_rule(line: &str, later: &str) -> bool {
    let next = later.trim_start().lines().next().unwrap_or_default();
    let has_arrow = next.char_indices().any(|(at, _)| arrow_at(&next[at..]).is_some());
    !next.is_empty() && !next.starts_with(BARS) && !has_arrow && !line.trim_end().ends_with(BARS)
}

/// The length of the comment that a text starts with, unless that is not closed.
pub fn comment_length(text: &str) -> Option<usize> {
    match BLOCKS.iter().find(|(open, _)| text.starts_with(open)) {
        Some((open, close)) => text[open.len()..].find(close).map(|inside| open.len() + inside + close.len()),
        None => Some(run_of(text, |letter| letter != '\n')),
    }
}

/// The value of the `1 `, `1.`, `1:`, `1)`, `(1)` or `[1]` that a text starts with, and what follows that.
pub fn number(text: &str) -> Option<(u32, &str)> {
    let inside = text.strip_prefix(['(', '[']).unwrap_or(text);
    let (digits, after) = inside.split_at(run_of(inside, |letter| letter.is_ascii_digit()));
    let rest = match text.chars().next()? {
        '(' => after.strip_prefix(')')?,
        '[' => after.strip_prefix(']')?,
        _ if arrow_at(after).is_some() => return None,
        _ => after.strip_prefix(|letter: char| ".:)".contains(letter) || letter.is_whitespace())?,
    };
    Some((digits.parse().ok()?, rest.trim_start()))
}
