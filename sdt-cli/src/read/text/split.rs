//! Splits a text into words, at spaces, arrows, bars, quotes and `<names>`. Comments and numbers are dropped.

use super::lines::{self, TRAILING};
use super::remarks::Remarks;
use super::words::{self, ARROWS, BARS, EMPTY, Fault, Kind, OTHER_ARROWS, QUOTES, Word, angled, run_of};
use crate::arguments::Reading;
use crate::limits;

/// The bytes that are searched for the end of a word, so that none costs more time than this.
const WINDOW: usize = 10 * limits::SYMBOL_LENGTH;

pub fn split(text: &str, flags: &Reading, remarks: &mut Remarks) -> Result<Vec<Word>, Fault> {
    let mut splitter = Splitter {
        text,
        flags,
        remarks,
        words: Vec::new(),
        arrows: ARROWS.to_vec(),
        comment_marks: lines::comment_marks(text),
        last_number: None,
        starts_line: true,
    };
    let (mut at, mut line_end) = (0, 0);
    loop {
        at += run_of(&text[at..], char::is_whitespace);
        if at == text.len() {
            return Ok(splitter.words);
        }
        if at >= line_end {
            splitter.starts_line = true;
            line_end = at + run_of(&text[at..], |letter| letter != '\n');
        }
        at = splitter.step(at, line_end)?;
    }
}

struct Splitter<'a> {
    text: &'a str,
    flags: &'a Reading,
    remarks: &'a mut Remarks,
    words: Vec<Word>,
    /// The spellings that are arrows in this file.
    arrows: Vec<&'static str>,
    comment_marks: Vec<&'static str>,
    /// The number of the last production that had one.
    last_number: Option<u32>,
    /// Whether the next word is the first of its line.
    starts_line: bool,
}

impl Splitter<'_> {
    /// Takes what starts at an offset, and gives where that ends.
    fn step(&mut self, at: usize, line_end: usize) -> Result<usize, Fault> {
        let window = start_of(&self.text[at..line_end], WINDOW);
        let here = |message: String| (at..at + window.chars().next().map_or(0, char::len_utf8), message);
        let starts_line = self.starts_line;
        let touched = self.words.last().filter(|last| last.range.end == at).map(|last| last.kind);
        let is_trailing_comment = self.flags.comments && TRAILING.iter().any(|mark| window.starts_with(mark));
        let is_line_of_comment = !is_trailing_comment && starts_line && self.is_comment(window, line_end);
        if is_line_of_comment {
            self.note_rule_in_comment(window);
        }
        if is_trailing_comment || is_line_of_comment {
            let length = lines::comment_length(&self.text[at..]);
            return length.map(|length| at + length).ok_or_else(|| here("this comment is not closed".to_owned()));
        }
        if let Some(length) = self.number(window)
            && touched.is_none()
        {
            return Ok(at + length);
        }
        if starts_line && !self.is_waiting() {
            self.learn_arrow(window);
        }
        let follows_word = touched.is_some_and(|kind| kind != Kind::Arrow);
        let (kind, text, length) = self.word(window, follows_word || starts_line).map_err(here)?;
        let word = Word { kind, text, range: at..at + length, starts_line };
        check(&word, self.words.last())?;
        if self.words.len() == limits::WORDS {
            return Err(super::too_many_symbols(&word));
        }
        self.words.push(word);
        self.starts_line = false;
        Ok(at + length)
    }

    fn is_comment(&self, line: &str, line_end: usize) -> bool {
        let later = start_of(&self.text[line_end..], WINDOW);
        lines::is_comment(line, &self.comment_marks) && (!self.is_waiting() || lines::interrupts_a_rule(line, later))
    }

    /// A comment like `#S -> a` could also be a rule for `#S`.
    fn note_rule_in_comment(&mut self, line: &str) {
        if lines::starts_with_head(line) {
            let line = crate::draw::cut(line.trim_end(), 40);
            self.remarks.note_once("comment", format!("`{line}` is read as a comment, since no rule uses such a head"));
        }
    }

    /// Whether the last rule lacks an alternative, which the next line then is.
    fn is_waiting(&self) -> bool {
        self.words.last().is_some_and(|last| matches!(last.kind, Kind::Bar | Kind::Arrow))
    }

    /// The length of the production's number that a text starts with. It is remembered, to know the next one by.
    fn number(&mut self, text: &str) -> Option<usize> {
        let (number, rest) = lines::number(text)?;
        let is_next = self.last_number.is_some_and(|last| last.checked_add(1) == Some(number));
        let goes_on = rest.starts_with(BARS) || lines::arrow_at(rest).is_some();
        let starts_rule = lines::arrow_after_head(rest).is_some_and(|arrow| self.arrows.contains(&arrow));
        let is_number = if !self.starts_line {
            is_next && starts_rule
        } else if self.is_waiting() {
            starts_rule
        } else {
            lines::starts_with_head(rest) || is_next && goes_on
        };
        if is_number {
            self.last_number = Some(number);
        }
        is_number.then_some(text.len() - rest.len())
    }

    /// Makes the sign after the head of a line an arrow from here on.
    fn learn_arrow(&mut self, line: &str) {
        let first = line.char_indices().find_map(|(at, _)| lines::arrow_at(&line[at..]).map(|arrow| (at, arrow)));
        if let Some((at, arrow)) = first
            && OTHER_ARROWS.contains(&arrow)
            && !self.arrows.contains(&arrow)
            && !line[..at].contains(BARS)
            && (at == 0 || lines::starts_with_head(line))
        {
            self.arrows.push(arrow);
        }
    }

    fn arrow_at(&self, text: &str) -> Option<&'static str> {
        self.arrows.iter().copied().find(|arrow| text.starts_with(arrow))
    }

    /// The first word of a text and its length. A bar is sure to be one where it `is_attached` to what comes before.
    fn word(&self, text: &str, is_attached: bool) -> Result<(Kind, String, usize), String> {
        let plain = |kind, length: usize| Ok((kind, text[..length].to_owned(), length));
        if let Some(arrow) = self.arrow_at(text) {
            return plain(Kind::Arrow, arrow.len());
        }
        if let Some(&(open, close)) = QUOTES.iter().find(|(open, _)| text.starts_with(*open)) {
            let (symbol, rest) = words::unquoted(&text[open.len_utf8()..], close).ok_or_else(|| {
                format!(
                    "this quote is not closed\nhelp: write a quote as `\"\\{close}\"`, and a backslash as `\"\\\\\"`"
                )
            })?;
            return Ok((Kind::Quoted, symbol, text.len() - rest.len()));
        }
        if let Some(name) = angled(text) {
            return Ok((Kind::Angled, name.split_whitespace().collect::<Vec<_>>().join(" "), name.len() + 2));
        }
        if text.starts_with("||") && !text.starts_with("|||") {
            return plain(Kind::Bare, 2);
        }
        if !self.flags.compact
            && let Some(operator) = operator_with_bar(text, is_attached)
        {
            return Err(needs_spaces(operator));
        }
        if let Some(bar) = text.chars().next().filter(|first| BARS.contains(first)) {
            return plain(Kind::Bar, bar.len_utf8());
        }
        let length = self.bare_length(text);
        plain(if EMPTY.contains(&&text[..length]) { Kind::Empty } else { Kind::Bare }, length)
    }

    fn bare_length(&self, text: &str) -> usize {
        let is_sign = |letter: char| self.flags.ebnf && "()[]{}*+?".contains(letter);
        if text.starts_with(is_sign) {
            // `++` and `*=` are tokens, if they stand apart.
            let operator = run_of(text, |letter| "*+?=".contains(letter));
            let stands_apart = text[operator..].chars().next().is_none_or(char::is_whitespace);
            return if operator > 1 && stands_apart { operator } else { 1 };
        }
        let ends_here = |&(at, letter): &(usize, char)| {
            let rest = &text[at..];
            // Anywhere else, this mark is a prime.
            let opens_quote = || letter == '\'' && text[..at].ends_with(['(', '[', '{', '.']) && is_closed_soon(rest);
            letter.is_whitespace()
                || letter == '"'
                || BARS.contains(&letter)
                || is_sign(letter)
                || opens_quote()
                || self.arrow_at(rest).is_some()
                || angled(rest).is_some()
                || self.flags.comments && (rest.starts_with("//") || rest.starts_with("/*"))
        };
        text.char_indices().skip(1).find(ends_here).map_or(text.len(), |(at, _)| at)
    }
}

/// At most this many bytes of a text.
fn start_of(text: &str, bytes: usize) -> &str {
    let end = (0..=bytes.min(text.len())).rfind(|&end| text.is_char_boundary(end));
    &text[..end.unwrap_or(0)]
}

/// Whether the `'` that a text starts with has a partner before the next space.
fn is_closed_soon(text: &str) -> bool {
    text[1..].chars().take_while(|letter| !letter.is_whitespace()).any(|letter| letter == '\'')
}

/// The `|>`, `<|>` or the like that a text starts with, which may be one token or several alternatives.
fn operator_with_bar(text: &str, is_attached: bool) -> Option<&str> {
    let (run, rest) = text.split_at(run_of(start_of(text, 8), |letter| "|<>=-+*&:~!/^".contains(letter)));
    if !rest.chars().next().is_none_or(char::is_whitespace) || run == "|" {
        return None;
    }
    let is_at_an_edge = run.matches('|').count() == 1 && (run.ends_with('|') || run.starts_with('|') && !is_attached);
    (is_at_an_edge || run == "<|>" || run.contains("||")).then_some(run)
}

fn needs_spaces(word: &str) -> String {
    format!(
        "`{word}` looks like several symbols written together\n\
         help: put spaces between symbols or pass `--compact`, or write `{word:?}` if it is one token"
    )
}

fn check(word: &Word, before: Option<&Word>) -> Result<(), Fault> {
    let follows_quote = before.is_some_and(|before| before.kind == Kind::Quoted && before.touches(word));
    let hidden = word.text.chars().find(|&letter| word.kind != Kind::Quoted && is_invisible(letter));
    let message = if word.text.is_empty() {
        "a token cannot be empty\nhelp: write `ε` for an empty alternative".to_owned()
    } else if word.text.chars().count() > limits::SYMBOL_LENGTH {
        format!("too many characters in a symbol: the limit is {}", limits::SYMBOL_LENGTH)
    } else if hidden == Some('\0') {
        "this file looks like UTF-16 without a byte-order mark\nhelp: save it with the encoding UTF-8".to_owned()
    } else if let Some(hidden) = hidden {
        format!("this symbol holds the invisible character {hidden:?}\nhelp: remove it")
    } else if follows_quote && word.kind == Kind::Bare && word.text.contains('\'') {
        format!("in `{}`, a `'` may be a prime or a quote\nhelp: put spaces between symbols", word.text)
    } else {
        return Ok(());
    };
    Err(word.fault(message))
}

fn is_invisible(letter: char) -> bool {
    letter.is_control()
        || matches!(letter, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}')
        || matches!(letter, '\u{feff}' | '\u{fffe}' | '\u{ffff}')
}
