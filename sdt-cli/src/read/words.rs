//! The words of a text grammar: how they are read, and how a symbol is written so that it reads back.

use std::collections::BTreeSet;
use std::ops::Range;

use crate::limits;

const ARROWS: [&str; 3] = ["->", "→", "::="];
/// The last is the `\epsilon` of TeX, as it comes out of a PDF.
const EMPTY: [&str; 4] = ["ε", "λ", "epsilon", "ϵ"];
const QUOTES: [(char, char); 4] = [('"', '"'), ('\'', '\''), ('“', '”'), ('‘', '’')];

/// Some text and what is wrong with it.
pub type Fault = (Range<usize>, String);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Arrow,
    Bar,
    Empty,
    /// A symbol with nothing around it.
    Bare,
    /// `<a name>`
    Angled,
    Quoted,
}

pub struct Word {
    pub kind: Kind,
    /// The symbol without its brackets, quotes and escapes.
    pub text: String,
    pub range: Range<usize>,
    pub starts_line: bool,
}

/// Splits a text into words.
pub fn split(text: &str) -> Result<Vec<Word>, Fault> {
    let (mut words, mut at) = (Vec::<Word>::new(), 0);
    loop {
        let rest = text[at..].trim_start();
        let start = text.len() - rest.len();
        let Some(first) = rest.chars().next() else { return Ok(words) };
        let starts_line = words.is_empty() || text[at..start].contains('\n');
        // No word is longer than this, so that none costs more time than this.
        let window = rest.char_indices().take(10 * limits::SYMBOL_LENGTH).take_while(|&(_, letter)| letter != '\n');
        let window = &rest[..window.last().map_or(0, |(at, letter)| at + letter.len_utf8())];
        let follows_word = start == at && words.last().is_some_and(|last| last.kind != Kind::Arrow);
        let (kind, symbol, length) =
            word(window, follows_word || starts_line).map_err(|message| (start..start + first.len_utf8(), message))?;
        let word = Word { kind, text: symbol, range: start..start + length, starts_line };
        let touched = if start == at { words.last() } else { None };
        check(&word, touched)?;
        if words.len() == 4 * limits::SYMBOLS {
            return Err((word.range, format!("too many symbols: the limit is {}", limits::SYMBOLS)));
        }
        at = word.range.end;
        words.push(word);
    }
}

/// The first word of a text and its length. A bar is sure to be one where it `is_attached` to what comes before.
fn word(text: &str, is_attached: bool) -> Result<(Kind, String, usize), String> {
    let run = text.split(char::is_whitespace).next().unwrap_or(text);
    let plain = |kind, text: &str| Ok((kind, text.to_owned(), text.len()));
    if let Some(arrow) = ARROWS.iter().find(|arrow| text.starts_with(**arrow)) {
        return plain(Kind::Arrow, arrow);
    }
    if let Some(&(open, close)) = QUOTES.iter().find(|(open, _)| text.starts_with(*open)) {
        let (symbol, rest) = unquoted(&text[open.len_utf8()..], close).ok_or_else(|| {
            format!("this quote is not closed\nhelp: write a quote as `\"\\{close}\"`, and a backslash as `\"\\\\\"`")
        })?;
        return Ok((Kind::Quoted, symbol, text.len() - rest.len()));
    }
    if let Some(name) = angled(text) {
        return Ok((Kind::Angled, name.split_whitespace().collect::<Vec<_>>().join(" "), name.len() + 2));
    }
    let is_operator = run != "|" && run.contains('|') && !run.contains(|it: char| it.is_alphanumeric() || is_quote(it));
    match run {
        "||" => return plain(Kind::Bare, run),
        _ if is_operator && !(is_attached && run.rfind('|') == Some(0)) => return Err(needs_spaces(run)),
        _ if run.starts_with('|') => return plain(Kind::Bar, "|"),
        _ => {}
    }
    let end = ARROWS.iter().chain(&["|"]).filter_map(|mark| run.find(mark)).min().unwrap_or(run.len());
    let symbol = &run[..end];
    if symbol.contains('"') || symbol.match_indices('<').any(|(at, _)| angled(&text[at..]).is_some()) {
        return Err(needs_spaces(symbol));
    }
    plain(if EMPTY.contains(&symbol) { Kind::Empty } else { Kind::Bare }, symbol)
}

fn check(word: &Word, touching: Option<&Word>) -> Result<(), Fault> {
    let is_open = |word: &Word| matches!(word.kind, Kind::Bare | Kind::Empty);
    let is_symbol = |word: &Word| !matches!(word.kind, Kind::Arrow | Kind::Bar);
    let message = if word.text.is_empty() {
        "a token cannot be empty\nhelp: write `ε` for an empty alternative".to_owned()
    } else if word.text.chars().count() > limits::SYMBOL_LENGTH {
        format!("too many characters in a symbol: the limit is {}", limits::SYMBOL_LENGTH)
    } else if let Some(hidden) = word.text.chars().find(|&it| word.kind != Kind::Quoted && is_invisible(it)) {
        format!("this symbol holds the invisible character {hidden:?}\nhelp: remove it")
    } else if touching.is_some_and(is_symbol) && is_open(word) {
        format!("`{}` touches the symbol before it\nhelp: put spaces between symbols", word.text)
    } else {
        return Ok(());
    };
    Err((word.range.clone(), message))
}

fn is_quote(letter: char) -> bool {
    QUOTES.iter().any(|&(open, _)| open == letter)
}

fn is_invisible(letter: char) -> bool {
    letter.is_control()
        || matches!(letter, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}')
        || matches!(letter, '\u{feff}' | '\u{fffe}' | '\u{ffff}')
}

pub fn needs_spaces(word: &str) -> String {
    format!(
        "`{word}` looks like several symbols written together\n\
         help: put spaces between symbols, or write `{word:?}` if it is one token"
    )
}

/// The name in the `<a name>` that a text starts with.
fn angled(text: &str) -> Option<&str> {
    let inside = text.strip_prefix('<')?;
    let (name, rest) = inside.split_at(inside.find(['<', '>', '|', '"'])?);
    let is_name = name.starts_with(|it: char| it.is_alphanumeric() || it == '_') && name.trim_end() == name;
    (is_name && rest.starts_with('>')).then_some(name)
}

/// The text up to a closing quote, with Rust's escapes, and what follows that.
fn unquoted(text: &str, close: char) -> Option<(String, &str)> {
    let (mut symbol, mut letters) = (String::new(), text.chars());
    loop {
        match letters.next()? {
            letter if letter == close => return Some((symbol, letters.as_str())),
            '\\' => match letters.next()? {
                'n' => symbol.push('\n'),
                'r' => symbol.push('\r'),
                't' => symbol.push('\t'),
                '0' => symbol.push('\0'),
                'u' if letters.as_str().starts_with('{') => {
                    let (digits, rest) = letters.as_str()[1..].split_once('}')?;
                    symbol.push(char::from_u32(u32::from_str_radix(digits, 16).ok()?)?);
                    letters = rest.chars();
                }
                letter if letter.is_alphanumeric() => symbol.extend(['\\', letter]),
                letter => symbol.push(letter),
            },
            letter => symbol.push(letter),
        }
    }
}

/// The names of a grammar's rules.
pub struct Heads<'a>(pub BTreeSet<&'a str>);

impl Heads<'_> {
    /// Whether a word that is no head has heads in it, as `aSb`, `(E)` and `AB` do, but not `IF` or `identifier`.
    ///
    /// They count if they start and end where the word does, or where its sort of character changes.
    pub fn are_glued_in(&self, word: &str) -> bool {
        let is_seam = |at: usize| match (word[..at].chars().next_back(), word[at..].chars().next()) {
            (Some('_'), _) | (_, Some('_')) => false,
            (Some(a), Some(b)) => !(a.is_lowercase() && b.is_lowercase() || a.is_uppercase() && b.is_uppercase()),
            _ => true,
        };
        let mut after_heads = BTreeSet::new();
        for (start, _) in word.char_indices() {
            if !is_seam(start) && !after_heads.contains(&start) {
                continue;
            }
            let ends = word[start..].char_indices().map(|(at, letter)| start + at + letter.len_utf8());
            let is_prefix = |part: &str| self.0.range(part..).next().is_some_and(|head| head.starts_with(part));
            let ends = ends.take_while(|&end| is_prefix(&word[start..end]));
            after_heads.extend(ends.filter(|&end| self.0.contains(&word[start..end])));
        }
        after_heads.into_iter().any(is_seam)
    }

    /// A token as a text grammar has it: quoted if need be. `$` is, since tables use it for the end of input.
    pub fn token(&self, text: &str) -> String {
        let is_bare = is_bare(text) && text != "$" && !self.are_glued_in(text);
        if is_bare { text.to_owned() } else { format!("{text:?}") }
    }
}

/// A rule's name as a text grammar has it.
pub fn rule(name: &str) -> String {
    if is_bare(name) { name.to_owned() } else { format!("<{name}>") }
}

/// Whether a symbol reads back as it is, and cannot be the start of a `<a name>`.
fn is_bare(text: &str) -> bool {
    let reads_back = matches!(split(text).as_deref(), Ok([word]) if word.kind == Kind::Bare && word.text == text);
    reads_back && text.match_indices('<').all(|(at, _)| angled(&format!("{}>", &text[at..])).is_none())
}
