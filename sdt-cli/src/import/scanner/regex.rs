//! Spells a pattern in the syntax of the `regex` crate.

use std::collections::HashMap;

use super::pattern::{Pattern, RuleId};
use super::properties::NOTHING;
use super::sets::{CharSet, Member};

/// The pieces that have a `pattern` of their own, with its name.
pub type Pieces = HashMap<RuleId, String>;

pub struct Regex {
    /// All of it in one line.
    pub plain: String,
    /// The same for the flag `x`, cut wherever a line may end.
    pub verbose: Vec<String>,
}

impl Regex {
    pub fn new(pattern: &Pattern, pieces: &Pieces) -> Self {
        let [plain, verbose] = [Blanks::Count, Blanks::AreIgnored].map(|blanks| {
            let mut speller = Speller { pieces, blanks, chunks: Vec::new(), has_dot: false };
            speller.choices(pattern);
            if speller.has_dot {
                speller.chunks.insert(0, "(?s)".to_owned());
            }
            speller.chunks
        });
        Self { plain: plain.concat(), verbose }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Blanks {
    Count,
    /// Under `(?x)`, where `#` starts a comment too.
    AreIgnored,
}

struct Speller<'a> {
    pieces: &'a Pieces,
    blanks: Blanks,
    chunks: Vec<String>,
    has_dot: bool,
}

impl Speller<'_> {
    fn push(&mut self, chunk: impl Into<String>) {
        self.chunks.push(chunk.into());
    }

    /// Adds to the last chunk.
    fn append(&mut self, text: &str) {
        if let Some(last) = self.chunks.last_mut() {
            last.push_str(text);
        }
    }

    /// What a piece stands for, unless it has a name.
    fn seen_through<'p>(&self, pattern: &'p Pattern) -> &'p Pattern {
        match pattern {
            Pattern::Piece(rule, inner) if !self.pieces.contains_key(rule) => self.seen_through(inner),
            _ => pattern,
        }
    }

    fn choices(&mut self, pattern: &Pattern) {
        match self.seen_through(pattern) {
            Pattern::Choice(choices) if !choices.is_empty() => {
                for (index, choice) in choices.iter().enumerate() {
                    if index > 0 {
                        self.push("|");
                    }
                    self.choices(choice);
                }
            }
            other => self.sequence(other),
        }
    }

    fn sequence(&mut self, pattern: &Pattern) {
        let letter = |part: &Pattern| if let Pattern::Set(set) = part { set.either_case() } else { None };
        match self.seen_through(pattern) {
            Pattern::Sequence(parts) => {
                for run in parts.chunk_by(|one, other| letter(one).is_some() && letter(other).is_some()) {
                    match run {
                        [only] => self.sequence(only),
                        // Unicode's own folding would let in `ſ` and the Kelvin sign.
                        _ => self.push(format!("(?i-u:{})", run.iter().filter_map(letter).collect::<String>())),
                    }
                }
            }
            Pattern::Repeat(inner, repeat) => {
                self.atom(inner);
                self.append(repeat.count.suffix());
                self.append(if repeat.is_lazy { "?" } else { "" });
            }
            other => self.atom(other),
        }
    }

    fn atom(&mut self, pattern: &Pattern) {
        match self.seen_through(pattern) {
            Pattern::Set(set) => self.set(set),
            Pattern::End => {
                self.has_dot = true;
                self.push("(?!.)");
            }
            // The flag would reach into the piece.
            Pattern::Piece(rule, inner) if self.blanks == Blanks::AreIgnored && has_blank(inner) => {
                self.push(format!("(?-x:(?&{}))", self.pieces[rule]));
            }
            Pattern::Piece(rule, _) => self.push(format!("(?&{})", self.pieces[rule])),
            Pattern::Call(_) => self.push(NOTHING),
            other if other.is_nothing() => self.push(NOTHING),
            other => {
                self.push("(");
                self.choices(other);
                self.append(")");
            }
        }
    }

    fn set(&mut self, set: &CharSet) {
        match (&set.members[..], set.is_negated) {
            ([], true) => {
                self.has_dot = true;
                self.push(".");
            }
            (&[Member::Range(first, last)], false) if first == last => self.push(self.letter(first, r"\.+*?()|[]{}^$")),
            ([Member::Class(class)], false) => self.push(class),
            (members, is_negated) => {
                let (opening, first_chunk) = (if is_negated { "[^" } else { "[" }, self.chunks.len());
                for member in members {
                    // Twice in a row, `&`, `-` and `~` are operators.
                    let letter = |letter| self.letter(letter, r"\[]^-&~");
                    self.push(match *member {
                        Member::Range(first, last) if first == last => letter(first),
                        Member::Range(first, last) => format!("{}-{}", letter(first), letter(last)),
                        Member::Class(ref class) => class.clone(),
                    });
                }
                self.chunks[first_chunk].insert_str(0, opening);
                self.append("]");
            }
        }
    }

    /// A character, with a backslash if it is among the marks. All but the commonest are given by their number.
    fn letter(&self, letter: char, marks: &str) -> String {
        match letter {
            '\n' | '\r' | '\t' => letter.escape_default().to_string(),
            ' ' if self.blanks == Blanks::AreIgnored => r"\x20".to_owned(),
            '#' if self.blanks == Blanks::AreIgnored => r"\#".to_owned(),
            _ if marks.contains(letter) => format!("\\{letter}"),
            ' '..='~' => letter.to_string(),
            '\0'..='\x7F' => format!(r"\x{:02X}", u32::from(letter)),
            'À'..='ž' | 'Α'..='ω' | 'Ѐ'..='џ' if letter.is_alphabetic() => letter.to_string(),
            _ => format!(r"\u{{{:X}}}", u32::from(letter)),
        }
    }
}

/// Whether its spelling may have a space or a `#`.
fn has_blank(pattern: &Pattern) -> bool {
    let is_blank = |member: &Member| matches!(member, Member::Range(' ' | '#', _) | Member::Range(_, ' ' | '#'));
    pattern.has(&|part| matches!(part, Pattern::Set(set) if set.members.iter().any(is_blank)))
}
