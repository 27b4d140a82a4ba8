//! How parser rules name the tokens.
//!
//! ANTLR's parser sees *types* of token. Mostly one `token` has just that type, and then its name. With `type` and
//! `more` a type has several, and becomes a rule. A type that the scanner never gives becomes a token that never comes.

use std::collections::{HashMap, HashSet};

use super::lexemes::Lexicon;
use crate::import::g4::files::Grammar;
use crate::import::g4::{self, Count, escapes};
use crate::import::names::Names;
use crate::import::output::{Alternative, Atom, Declaration, Element, Rule, Translator};

#[derive(Default)]
pub struct Vocabulary {
    /// The type of each literal that a parser rule may have.
    pub(super) literals: HashMap<Vec<u32>, String>,
    /// The types that the scanner gives, in order.
    pub arriving: Vec<String>,
    types: HashMap<String, Type>,
    /// The types that parser rules have asked for, in order.
    used: Vec<String>,
    is_used: HashSet<String>,
}

/// What is known about one type.
#[derive(Default)]
pub(super) struct Type {
    /// What it is called. A literal of a combined grammar needs no name.
    pub name: Option<String>,
    /// The literal that sdt takes to mean just this type.
    pub literal: Option<String>,
    /// The tokens that it consists of, unless it is one token under its own name.
    pub makers: Vec<Maker>,
    /// The index of the item that defines it.
    pub item: Option<usize>,
}

/// A token that gives a type, with the tokens that can come before it under `more`.
pub(super) struct Maker {
    pub token: String,
    pub openers: Vec<String>,
}

impl Vocabulary {
    pub(super) fn entry(&mut self, kind: &str) -> &mut Type {
        self.types.entry(kind.to_owned()).or_default()
    }

    /// The type of a literal in a parser rule.
    pub fn type_of(&self, quoted: &str) -> Result<String, String> {
        let known = self.literals.get(&escapes::literal(quoted)?).cloned();
        known.ok_or_else(|| format!("no lexer rule is just {quoted}"))
    }

    /// The symbol for a type: its name if it has one.
    pub fn by_name(&mut self, kind: &str, names: &mut Names) -> String {
        if self.is_used.insert(kind.to_owned()) {
            self.used.push(kind.to_owned());
        }
        match self.entry(kind) {
            Type { name: Some(symbol), .. } | Type { literal: Some(symbol), .. } => symbol.clone(),
            unnamed => unnamed.name.insert(name_of_type(kind, names)).clone(),
        }
    }

    /// The symbol for a type: its literal if it has one.
    pub fn by_literal(&mut self, kind: &str, names: &mut Names) -> String {
        let name = self.by_name(kind, names);
        self.entry(kind).literal.clone().unwrap_or(name)
    }

    /// What the types that have been asked for still need, each with the item that it belongs after.
    pub fn declarations(mut self, translator: &Translator) -> Vec<(Option<usize>, Declaration)> {
        let arriving: HashSet<_> = self.arriving.into_iter().collect();
        let mut declarations = Vec::new();
        for kind in self.used {
            let Some(Type { name: Some(name), makers, item, .. }) = self.types.remove(&kind) else { continue };
            if !arriving.contains(&kind) {
                declarations.push((item, translator.never(&name)));
            } else if !makers.is_empty() {
                let alternatives = makers.into_iter().map(Maker::alternative).collect();
                declarations.push((item, Declaration::Rule(Rule::new(name, alternatives))));
            }
        }
        declarations
    }
}

impl Maker {
    fn alternative(self) -> Alternative {
        let mut elements = Vec::new();
        if !self.openers.is_empty() {
            elements.push(Element::new(Atom::one_of(self.openers), Some(Count::Any)));
        }
        elements.push(Element::symbol(self.token));
        Alternative::of(elements)
    }
}

/// A type is known by its name, by its literal as it is written, or in `type(7)` by a number.
pub(super) fn name_of_type(kind: &str, names: &mut Names) -> String {
    if kind.starts_with(char::is_alphabetic) {
        names.of(kind)
    } else {
        let unquoted = kind.strip_prefix('\'').and_then(|it| it.strip_suffix('\'')).unwrap_or(kind);
        names.fresh(&sdt_core::emit::name_of(unquoted))
    }
}

/// The types that parser rules name, or spell as a literal.
pub(super) fn used_types<'a>(grammar: &'a Grammar, lexicon: &'a Lexicon) -> HashSet<&'a str> {
    let mut used = HashSet::new();
    for element in grammar.items.iter().filter_map(g4::Item::parser_rule).flat_map(g4::Rule::elements) {
        match element.atom.without_not() {
            g4::Atom::Name(name) => {
                used.insert(name.as_str());
            }
            g4::Atom::Literal(quoted) => {
                used.extend(escapes::literal(quoted).ok().and_then(|it| lexicon.literals.get(&it)).map(String::as_str));
            }
            _ => {}
        }
    }
    used
}
