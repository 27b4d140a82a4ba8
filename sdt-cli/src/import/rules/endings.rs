//! Finds the rules to start from, and the places where only the end of input can come.

use std::collections::{HashMap, HashSet};

use sdt_core::scheme::snake_case;
use sdt_core::support::graph::{self, Edges};
use sdt_core::support::nearest;

use crate::console::{Failure, Outcome};
use crate::import::g4::files::Grammar;
use crate::import::g4::{Alternative, Atom, Count, EOF, Element, Item, Rule};

/// The rules that become `pub`: those that are asked for, else those that end in `EOF`, else the first.
pub fn starts<'a>(grammar: &'a Grammar, asked: &'a [String]) -> Outcome<Vec<&'a str>> {
    let rules: Vec<_> = grammar.items.iter().filter_map(Item::parser_rule).collect();
    let names = || rules.iter().map(|rule| rule.name.text.as_str());
    if let Some(unknown) = asked.iter().find(|wanted| names().all(|name| name != *wanted)) {
        let help = nearest(unknown, names()).map(|name| format!("\nhelp: did you mean `{name}`?")).unwrap_or_default();
        return Err(Failure::usage(format!("`{}` has no parser rule `{unknown}`{help}", grammar.name)));
    }
    let mut starts: Vec<_> = asked.iter().map(String::as_str).collect();
    if starts.is_empty() {
        let used: HashSet<_> = rules.iter().flat_map(|rule| rule.elements()).filter_map(name_in).collect();
        for Rule { name, alternatives, .. } in &rules {
            // A rule like `eos: ';' | EOF` is only a part of others.
            let is_unused = !used.contains(name.text.as_str());
            if alternatives.iter().all(must_end_in_eof) || is_unused && alternatives.iter().any(can_end_in_eof) {
                starts.push(&name.text);
            }
        }
    }
    if starts.is_empty() {
        starts.extend(names().next());
    }
    let mut functions = HashSet::new();
    starts.retain(|name| functions.insert(snake_case(name)));
    Ok(starts)
}

fn name_in(element: &Element) -> Option<&str> {
    if let Atom::Name(name) = &element.atom { Some(name) } else { None }
}

fn must_end_in_eof(alternative: &Alternative) -> bool {
    match alternative.elements.last() {
        Some(Element { atom: Atom::Group(inner), repeat: None, .. }) => inner.iter().all(must_end_in_eof),
        last => last.is_some_and(|element| element.is(EOF)),
    }
}

fn can_end_in_eof(alternative: &Alternative) -> bool {
    match alternative.elements.last() {
        Some(Element { atom: Atom::Group(inner), .. }) => inner.iter().any(can_end_in_eof),
        last => last.and_then(name_in) == Some(EOF),
    }
}

/// The elements without any `EOF` at their end.
pub fn before_eof(elements: &[Element]) -> &[Element] {
    &elements[..elements.iter().rposition(|element| name_in(element) != Some(EOF)).map_or(0, |last| last + 1)]
}

pub fn is_once_at_most(element: &Element) -> bool {
    element.repeat.is_none_or(|repeat| repeat.count == Count::Optional)
}

/// The rules that nothing but the end of input can follow.
pub fn last_rules(grammar: &Grammar) -> HashSet<&str> {
    let rules: Vec<_> = grammar.items.iter().filter_map(Item::parser_rule).collect();
    let ids: HashMap<_, _> = rules.iter().enumerate().map(|(id, rule)| (rule.name.text.as_str(), id)).collect();
    let (mut ending, mut followed) = (Edges::<usize>::default(), Vec::new());
    for rule in &rules {
        let (mut last, mut others) = (Vec::new(), Vec::new());
        sort_names(&rule.alternatives, &mut last, &mut others);
        ending.push(last.into_iter().filter_map(|name| ids.get(name).copied()).collect());
        followed.extend(others.into_iter().filter_map(|name| ids.get(name).copied()));
    }
    let followed = graph::reachable(&ending, followed);
    ids.into_iter().filter(|&(_, id)| !followed.contains(id)).map(|(name, _)| name).collect()
}

/// Sorts the names in some alternatives by whether they end them.
fn sort_names<'a>(alternatives: &'a [Alternative], last: &mut Vec<&'a str>, others: &mut Vec<&'a str>) {
    for Alternative { elements, .. } in alternatives {
        for (index, element) in elements.iter().enumerate() {
            let mut ending = Vec::from_iter(name_in(element));
            if let Atom::Group(inner) = &element.atom {
                sort_names(inner, &mut ending, others);
            }
            let is_last = index + 1 == elements.len() && is_once_at_most(element);
            if is_last { last.extend(ending) } else { others.extend(ending) }
        }
    }
}
