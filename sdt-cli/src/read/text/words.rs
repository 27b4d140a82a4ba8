//! The words of a text grammar, and the signs that tell them apart.

use std::ops::Range;

/// These are arrows wherever they stand. A longer one comes before one that it ends in.
pub const ARROWS: [&str; 5] = ["--->", "-->", "->", "→", "::="];
/// These are tokens too, as in `E -> E => E`, so they are arrows only in a file that has them after a head.
/// The last is the arrow of the font Symbol, as it comes out of a slide.
pub const OTHER_ARROWS: [&str; 12] =
    ["⟶", "−>", "–>", "—>", "==>", "=>", "⇒", "⟹", "➔", "∷=", "\\rightarrow", "\u{f0ae}"];
pub const BARS: [char; 5] = ['|', '∣', '│', '｜', '\u{f07c}'];
/// These match nothing wherever they stand. The last is the `\epsilon` of TeX, as it comes out of a PDF.
pub const EMPTY: [&str; 4] = ["ε", "λ", "epsilon", "ϵ"];
pub const QUOTES: [(char, char); 4] = [('"', '"'), ('\'', '\''), ('“', '”'), ('‘', '’')];
pub const PRIMES: [char; 4] = ['\'', '′', '″', '’'];
pub const OPENERS: [&str; 3] = ["(", "[", "{"];
pub const CLOSERS: [&str; 3] = [")", "]", "}"];
pub const SUFFIXES: [&str; 3] = ["*", "+", "?"];

/// Some text, and what is wrong or doubtful about it.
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
    /// A bracket or a suffix of EBNF.
    Sign,
}

#[derive(Clone)]
pub struct Word {
    pub kind: Kind,
    /// The symbol without its brackets, quotes and escapes.
    pub text: String,
    pub range: Range<usize>,
    pub starts_line: bool,
}

impl Word {
    pub fn is_symbol(&self) -> bool {
        matches!(self.kind, Kind::Bare | Kind::Angled | Kind::Quoted)
    }

    /// Whether it is one of these texts, without quotes.
    pub fn is_among(&self, texts: &[&str]) -> bool {
        matches!(self.kind, Kind::Bare | Kind::Sign) && texts.contains(&self.text.as_str())
    }

    /// Whether no space stands between it and the next word.
    pub fn touches(&self, next: &Self) -> bool {
        self.range.end == next.range.start
    }

    /// Some bytes of a bare word, as a word of their own.
    pub fn part(&self, bytes: Range<usize>) -> Self {
        // Once a word has lost a subscript, its bytes are no longer those of the file.
        let is_as_written = self.text.len() == self.range.len();
        let start = self.range.start;
        let range = if is_as_written { start + bytes.start..start + bytes.end } else { self.range.clone() };
        let text = &self.text[bytes.clone()];
        let kind = if EMPTY.contains(&text) { Kind::Empty } else { Kind::Bare };
        Self { kind, text: text.to_owned(), range, starts_line: self.starts_line && bytes.start == 0 }
    }

    /// The word as a message quotes it.
    pub fn shown(&self) -> String {
        match self.kind {
            Kind::Angled => format!("<{}>", self.text),
            Kind::Quoted => format!("{:?}", self.text),
            _ => self.text.clone(),
        }
    }

    pub fn fault(&self, message: impl Into<String>) -> Fault {
        (self.range.clone(), message.into())
    }
}

/// The length of the start of a text whose characters all pass a test.
pub fn run_of(text: &str, test: impl Fn(char) -> bool) -> usize {
    text.find(|letter| !test(letter)).unwrap_or(text.len())
}

/// The character that is all of a text.
pub fn only_letter(text: &str) -> Option<char> {
    text.parse().ok()
}

/// The name in the `<a name>` that a text starts with.
pub fn angled(text: &str) -> Option<&str> {
    let inside = text.strip_prefix('<')?;
    let (name, rest) = inside.split_at(inside.find(['<', '>', '|', '"'])?);
    let is_name = name.starts_with(|it: char| it.is_alphanumeric() || it == '_') && name.trim_end() == name;
    (is_name && rest.starts_with('>')).then_some(name)
}

/// The text up to a closing quote, with Rust's escapes, and what follows that.
pub fn unquoted(text: &str, close: char) -> Option<(String, &str)> {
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
