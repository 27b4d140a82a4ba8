//! An ANTLR 4 grammar as it is written.
//!
//! What has no meaning for the language, such as comments, actions and the labels of alternatives, is no part of the
//! tree. Each item lists those as [`Remark`]s, which find their place in the output by their offset.

mod brackets;
pub mod escapes;
pub mod files;
mod reader;
mod remarks;
mod sizes;

use std::rc::Rc;

use sdt::Span;

pub use remarks::{Remark, RemarkKind};

use crate::console::Failure;
use crate::read::Source;

/// The name of the token at the end of input.
pub const EOF: &str = "EOF";

/// One declaration of a file.
pub struct Item {
    pub source: Rc<Source>,
    pub span: Span,
    pub kind: ItemKind,
    /// Those before it, inside it, and after it on its last line.
    pub remarks: Vec<Remark>,
}

pub enum ItemKind {
    /// `grammar Name;`, perhaps after `lexer` or `parser`.
    Header {
        name: String,
        is_parser: bool,
    },
    Options(Vec<Setting>),
    Import(Vec<Name>),
    /// `tokens { A, B }`
    Tokens(Vec<Name>),
    Mode(Name),
    Rule(Rule),
    /// Channels, a named action, or the end of the file: only its remarks matter.
    Other,
}

#[derive(Clone)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

/// `name = value` among some options.
pub struct Setting {
    pub name: Name,
    pub value: String,
}

/// A rule of the lexer or of the parser.
pub struct Rule {
    pub name: Name,
    pub is_fragment: bool,
    pub settings: Vec<Setting>,
    pub alternatives: Vec<Alternative>,
}

pub struct Alternative {
    /// The offset just after the `:`, `(` or `|` before it.
    pub start: usize,
    pub is_right_associative: bool,
    pub elements: Vec<Element>,
    /// `# Label`
    pub label: Option<Name>,
    /// `-> skip, popMode`
    pub commands: Vec<Command>,
}

pub struct Command {
    pub name: Name,
    pub argument: Option<Name>,
}

pub struct Element {
    pub span: Span,
    pub label: Option<Name>,
    pub atom: Atom,
    pub repeat: Option<Repeat>,
}

/// Quoted text and sets keep their quotes, brackets and escapes.
pub enum Atom {
    Name(String),
    Literal(String),
    /// `'a'..'z'`
    Range(String, String),
    /// `[a-z]`
    Set(String),
    /// `.`
    Any,
    /// `~`
    Not(Box<Atom>),
    Group(Vec<Alternative>),
}

#[derive(Clone, Copy, PartialEq)]
pub struct Repeat {
    pub count: Count,
    pub is_lazy: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Count {
    Optional,
    Any,
    Some,
}

impl Count {
    pub fn suffix(self) -> &'static str {
        match self {
            Self::Optional => "?",
            Self::Any => "*",
            Self::Some => "+",
        }
    }
}

/// ANTLR tells the names of tokens from those of parser rules by their first letter.
pub fn is_token_name(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}

/// The value of an option.
pub fn setting<'a>(settings: &'a [Setting], name: &str) -> Option<&'a Setting> {
    settings.iter().rfind(|setting| setting.name.text == name)
}

impl Item {
    pub fn rule(&self) -> Option<&Rule> {
        if let ItemKind::Rule(rule) = &self.kind { Some(rule) } else { None }
    }

    pub fn lexer_rule(&self) -> Option<&Rule> {
        self.rule().filter(|rule| is_token_name(&rule.name.text))
    }

    pub fn parser_rule(&self) -> Option<&Rule> {
        self.rule().filter(|rule| !is_token_name(&rule.name.text))
    }

    /// Where its name stands if it is a rule, and else all of it.
    pub fn name_span(&self) -> Span {
        self.rule().map_or(self.span, |rule| rule.name.span)
    }

    /// An error at some of its text.
    pub fn fault(&self, span: Span, message: &str) -> Failure {
        self.source.fault(span.range(), message)
    }
}

impl Rule {
    /// All its elements, those in groups too.
    pub fn elements(&self) -> Vec<&Element> {
        let mut all = Vec::new();
        collect_elements(&self.alternatives, &mut all);
        all
    }
}

fn collect_elements<'a>(alternatives: &'a [Alternative], all: &mut Vec<&'a Element>) {
    for element in alternatives.iter().flat_map(|alternative| &alternative.elements) {
        all.push(element);
        if let Atom::Group(inner) = element.atom.without_not() {
            collect_elements(inner, all);
        }
    }
}

impl Element {
    /// Whether it is just this name, perhaps with a label.
    pub fn is(&self, name: &str) -> bool {
        self.repeat.is_none() && matches!(&self.atom, Atom::Name(own) if own == name)
    }
}

impl Atom {
    /// What it lists as a set: itself, or the atoms of a group like `(A | B)`. Any other group is no set.
    pub fn members(&self) -> Option<Vec<&Self>> {
        let Self::Group(alternatives) = self else { return Some(vec![self]) };
        let mut members = Vec::new();
        for alternative in alternatives {
            match &alternative.elements[..] {
                [only] if only.repeat.is_none() => members.extend(only.atom.members()?),
                _ => return None,
            }
        }
        Some(members)
    }

    /// The atom without any `~` before it.
    pub fn without_not(&self) -> &Self {
        if let Self::Not(inner) = self { inner } else { self }
    }
}
