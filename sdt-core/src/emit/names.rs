//! Names for rules, tokens and sets of tokens, so that generated code says `SEMICOLON` where it means 3.

use proc_macro2::{Ident, TokenStream};

use super::literals::{ident, number, ranges};
use crate::scheme::{RuleId, Scheme, Source, TokenId, TokenSet};
use crate::support::{Id, Set, Table};

const MARKS: &[(char, &str)] = &[
    ('+', "PLUS"),
    ('-', "MINUS"),
    ('*', "STAR"),
    ('/', "SLASH"),
    ('%', "PERCENT"),
    ('^', "CARET"),
    ('!', "BANG"),
    ('&', "AND"),
    ('|', "BAR"),
    ('=', "EQUAL"),
    ('<', "LESS"),
    ('>', "GREATER"),
    ('@', "AT"),
    ('.', "DOT"),
    (',', "COMMA"),
    (';', "SEMICOLON"),
    (':', "COLON"),
    ('#', "HASH"),
    ('$', "DOLLAR"),
    ('?', "QUESTION"),
    ('~', "TILDE"),
    ('(', "OPEN_PAREN"),
    (')', "CLOSE_PAREN"),
    ('[', "OPEN_BRACKET"),
    (']', "CLOSE_BRACKET"),
    ('{', "OPEN_BRACE"),
    ('}', "CLOSE_BRACE"),
    ('\'', "QUOTE"),
    ('"', "DOUBLE_QUOTE"),
    ('`', "BACKTICK"),
];
/// The most characters of a spelling that go into its name.
const SPELT: usize = 24;
/// The same for an instance.
const SPELT_INSTANCE: usize = 48;

/// Constants that number something, in a module of their own.
#[derive(Default)]
pub struct Constants {
    names: Vec<(String, usize)>,
    taken: Set<String>,
}

impl Constants {
    /// Adds a constant, whose name gets a number if it is taken.
    pub fn add(&mut self, mut name: String, value: usize) -> Ident {
        while !self.taken.insert(name.clone()) {
            name = format!("{name}_{}", self.names.len());
        }
        self.names.push((name, value));
        self.name(self.names.len() - 1)
    }

    fn name(&self, index: usize) -> Ident {
        ident(&self.names[index].0)
    }

    pub fn module(&self, module: &str) -> TokenStream {
        let (module, names) = (ident(module), self.names.iter().map(|(name, _)| ident(name)));
        let values = self.names.iter().map(|&(_, value)| number(value));
        code!(mod #module { #(pub const #names: usize = #values;)* })
    }
}

/// The names of the kinds that a scanner gives: the tokens, then one for each lexeme that is a skip.
pub struct Kinds {
    constants: Constants,
    /// The index of each kind among the constants.
    indices: Vec<usize>,
    /// How many of them are tokens.
    tokens: usize,
}

impl Kinds {
    pub fn new(scheme: &Scheme) -> Self {
        let (mut constants, mut indices) = (Constants::default(), Vec::new());
        for (id, token) in scheme.tokens.iter() {
            indices.push(id.index());
            constants.add(if id == TokenId::END { "END".to_owned() } else { name_of(&token.spelling) }, id.index());
        }
        if let Source::Scanner(lexicon) = &scheme.source {
            for lexeme in &lexicon.lexemes {
                indices.push(constants.names.len());
                if lexeme.token.is_none() {
                    constants.add("SKIP".to_owned(), indices.len() - 1);
                }
            }
        }
        Self { constants, indices, tokens: scheme.tokens.len() }
    }

    /// `SEMICOLON`
    pub fn name(&self, kind: impl Id) -> Ident {
        self.constants.name(self.indices[kind.index()])
    }

    /// `__token::SEMICOLON`
    pub fn path(&self, kind: impl Id) -> TokenStream {
        let name = self.name(kind);
        code!(__token::#name)
    }

    pub fn pattern(&self, tokens: &TokenSet) -> TokenStream {
        ranges(tokens.iter().map(Id::index), |kind| self.path(kind))
    }

    /// `NUM_OR_OPEN_PAREN`
    pub fn name_of_set(&self, tokens: &TokenSet) -> String {
        const NAMED: usize = 2;
        let name =
            |bit: TokenId| if bit.index() < self.tokens { self.name(bit).to_string() } else { "GROUP".to_owned() };
        let mut names: Vec<_> = tokens.iter().take(NAMED).map(name).collect();
        match tokens.len() {
            0 => names.push("NOTHING".to_owned()),
            count if count > NAMED => names.push(format!("{}_MORE", count - NAMED)),
            _ => {}
        }
        names.join("_OR_")
    }

    pub fn module(&self) -> TokenStream {
        self.constants.module("__token")
    }
}

/// One word for each rule, which no other rule and no token has: `Expr`, or `List_Expr_COMMA` for `List<Expr, ",">`.
pub fn rule_names(scheme: &Scheme) -> Table<RuleId, String> {
    let mut taken: Set<String> = scheme.rules.values().map(|rule| rule.name.text.clone()).collect();
    taken.extend(scheme.tokens.values().map(|token| token.spelling.trim_matches('"').to_owned()));
    let mut names = Table::default();
    for (id, rule) in scheme.rules.iter() {
        let mut name = rule.name.text.clone();
        if rule.generic.is_some() {
            name = name_of_instance(&name);
            while !taken.insert(name.clone()) {
                name = format!("{name}_{}", id.index());
            }
        }
        names.push(name);
    }
    names
}

/// `List<Expr, ",">` gives `List_Expr_COMMA`.
fn name_of_instance(spelling: &str) -> String {
    // Without these escapes, literals stand between the quotes, and names around those.
    let plain = spelling.replace(r"\\", "").replace(r#"\""#, " DOUBLE_QUOTE ");
    let mut words = Vec::new();
    for (index, part) in plain.split('"').enumerate() {
        if index % 2 == 1 {
            words.push(name_of(part));
        } else {
            words.extend(part.split(['<', '>', ',', ' ']).map(str::to_owned));
        }
    }
    words.retain(|word| !word.is_empty());
    words.join("_").chars().take(SPELT_INSTANCE).collect()
}

/// `num`, `"end if"` and `"<="` give `NUM`, `END_IF` and `LESS_EQUAL`.
pub fn name_of(spelling: &str) -> String {
    let text = spelling.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(spelling);
    let mut spelt = String::new();
    for letter in text.chars().take(SPELT) {
        match MARKS.iter().find(|(mark, _)| *mark == letter) {
            Some((_, name)) => spelt.extend([" ", name, " "]),
            None if letter.is_ascii_alphanumeric() => spelt.push(letter.to_ascii_uppercase()),
            None => spelt.push(' '),
        }
    }
    let mut words: Vec<_> = spelt.split_whitespace().collect();
    if !words.first().is_some_and(|first| first.starts_with(char::is_alphabetic)) {
        words.insert(0, "TOKEN");
    }
    words.join("_")
}
