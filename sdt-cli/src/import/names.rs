//! The names in the output: the original's where sdt allows them, and new ones that clash with none.

use std::collections::{HashMap, HashSet};

use super::g4::files::Grammar;
use super::g4::{Atom, EOF, Item};

/// The words that mean something else in a grammar, or as the first of an action.
const RESERVED: &[&str] = &["error", "ε", "λ", "where", "if", "pub", "self", "Self", "super", "crate"];

/// The names that the grammar's struct must not hide.
const PRELUDE: &[&str] = &[
    "Self", "Option", "Some", "None", "Result", "Ok", "Err", "Box", "String", "Vec", "Default", "Clone", "Into", "From",
];

pub struct Names {
    taken: HashSet<String>,
    renamed: HashMap<String, String>,
    /// For each wish, the last number that was added to it.
    numbers: HashMap<String, usize>,
}

impl Names {
    pub fn new(grammar: &Grammar) -> Self {
        let mut taken = HashSet::from([EOF.to_owned()]);
        for rule in grammar.items.iter().filter_map(Item::rule) {
            taken.insert(rule.name.text.clone());
            for element in rule.elements() {
                taken.extend(element.label.iter().map(|label| label.text.clone()));
                if let Atom::Name(name) = element.atom.without_not() {
                    taken.insert(name.clone());
                }
            }
        }
        let mut names = Self { taken, renamed: HashMap::new(), numbers: HashMap::new() };
        for &word in RESERVED {
            names.taken.insert(word.to_owned());
            let other = names.fresh(&format!("{word}_"));
            names.renamed.insert(word.to_owned(), other);
        }
        names
    }

    /// What a rule, a token or a label of the original is called.
    pub fn of(&self, original: &str) -> String {
        self.renamed.get(original).map_or(original, String::as_str).to_owned()
    }

    pub fn is_taken(&self, name: &str) -> bool {
        self.taken.contains(name)
    }

    /// A name that nothing else has.
    pub fn fresh(&mut self, wish: &str) -> String {
        let mut name = wish.to_owned();
        while !self.taken.insert(name.clone()) {
            let number = self.numbers.entry(wish.to_owned()).or_insert(1);
            *number += 1;
            name = format!("{wish}_{number}");
        }
        name
    }
}

/// `abc_lexer` gives `AbcLexer`, since the grammar becomes a struct.
pub fn type_name(original: &str) -> String {
    let mut name = String::new();
    for word in original.split('_') {
        let mut letters = word.chars();
        name.extend(letters.next().map(char::to_uppercase).into_iter().flatten().chain(letters));
    }
    if PRELUDE.contains(&name.as_str()) { name + "Grammar" } else { name }
}
