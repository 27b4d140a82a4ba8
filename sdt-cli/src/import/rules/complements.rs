//! The rules for `.` and `~`, which list the tokens that they take.

use std::collections::BTreeSet;

use sdt_core::limits::ALTERNATIVES;

use super::NOTHING;
use crate::import::names::Names;
use crate::import::output::{Alternative, Atom, Declaration, Element, Rule};
use crate::import::scanner::Vocabulary;

/// The most types that the name of a rule lists.
const NAMED: usize = 3;

#[derive(Default)]
pub struct Complements {
    /// The name of each rule, with the types that it leaves out.
    rules: Vec<(String, BTreeSet<String>)>,
}

impl Complements {
    /// The name of the rule for any token but these.
    pub fn rule_without(&mut self, excluded: BTreeSet<String>, names: &mut Names) -> String {
        if let Some((name, _)) = self.rules.iter().find(|(_, known)| *known == excluded) {
            return name.clone();
        }
        let words: Vec<_> =
            excluded.iter().take(NAMED).map(|it| sdt_core::emit::name_of(it.trim_matches('\''))).collect();
        let wish = if words.is_empty() { "any_token".to_owned() } else { format!("not_{}", words.join("_")) };
        let name = names.fresh(&wish);
        self.rules.push((name.clone(), excluded));
        name
    }

    pub fn rules(self, vocabulary: &mut Vocabulary, names: &mut Names) -> Vec<Declaration> {
        let mut declarations = Vec::new();
        let (mut listed, mut shared) = (vocabulary.arriving.clone(), Vec::new());
        // Most tokens are in all of these rules, and are listed only once.
        if self.rules.len() > 1 {
            (listed, shared) = listed.into_iter().partition(|kind| self.rules.iter().any(|(_, it)| it.contains(kind)));
        }
        let other = (!shared.is_empty()).then(|| names.fresh("other_token"));
        for (name, excluded) in self.rules {
            let taken = listed.iter().filter(|kind| !excluded.contains(*kind));
            let mut symbols: Vec<_> = taken.map(|kind| vocabulary.by_name(kind, names)).chain(other.clone()).collect();
            if symbols.is_empty() {
                symbols.push(vocabulary.by_name(NOTHING, names));
            }
            declarations.push(rule_of(name, &symbols));
        }
        if let Some(name) = other {
            let symbols: Vec<_> = shared.iter().map(|kind| vocabulary.by_name(kind, names)).collect();
            declarations.push(rule_of(name, &symbols));
        }
        declarations
    }
}

/// A rule for any one of some symbols. If they are more than a rule may have alternatives, they stand in groups.
fn rule_of(name: String, symbols: &[String]) -> Declaration {
    let group = |some: &[String]| Alternative::of(vec![Element::new(Atom::one_of(some.to_vec()), None)]);
    let size = if symbols.len() > ALTERNATIVES { ALTERNATIVES } else { 1 };
    Declaration::Rule(Rule::new(name, symbols.chunks(size).map(group).collect()))
}
