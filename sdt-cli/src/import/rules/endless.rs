//! ANTLR takes a rule that can never finish, such as `a: 'x' a;`, and sdt does not. One more alternative, which never
//! matches, makes the two agree.

use std::collections::HashMap;

use sdt_core::support::graph::{self, Edges};

use crate::import::output::{Alternative, Atom, Declaration, Element, Translator};

/// `nothing` gives a token that never comes.
pub fn add_ways_out(translator: &mut Translator, nothing: &mut dyn FnMut() -> String) {
    let mut rules = Vec::new();
    for declaration in translator.declarations.iter_mut().flatten() {
        if let Declaration::Rule(rule) = declaration {
            rules.push(rule);
        }
    }
    let ids: HashMap<_, _> = rules.iter().enumerate().map(|(id, rule)| (rule.name.clone(), id)).collect();
    let mut calls: Edges<usize> = rules.iter().map(|rule| called(&rule.alternatives, &ids)).collect();
    let finishes = graph::least_fixpoint(&calls, |rule, known| {
        can_finish(&rules[rule].alternatives, &|symbol| ids.get(symbol).is_none_or(|&id| known[id]))
    });
    for callees in calls.values_mut() {
        callees.retain(|&callee| !finishes[callee]);
    }
    for rule in graph::cycles(&calls).into_iter().flatten() {
        rules[rule].alternatives.extend(Alternative::one_for_each([nothing()]));
    }
}

fn called(alternatives: &[Alternative], ids: &HashMap<String, usize>) -> Vec<usize> {
    let mut rules = Vec::new();
    for element in alternatives.iter().flat_map(|alternative| &alternative.elements) {
        match &element.atom {
            Atom::Symbol(symbol) => rules.extend(ids.get(symbol)),
            Atom::Group(inner) => rules.extend(called(inner, ids)),
        }
    }
    rules
}

fn can_finish(alternatives: &[Alternative], finishes: &dyn Fn(&str) -> bool) -> bool {
    let passes = |element: &Element| match &element.atom {
        _ if element.is_optional() => true,
        Atom::Symbol(symbol) => finishes(symbol),
        Atom::Group(inner) => can_finish(inner, finishes),
    };
    alternatives.iter().any(|alternative| alternative.elements.iter().all(passes))
}
