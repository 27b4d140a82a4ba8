//! Gives a left-recursive rule ANTLR's precedence: each operator has a level of its own, and the earlier binds tighter.
//!
//! ```text
//! e: e '*' e | '-' e | e '+' e # Sum | INT;
//!
//! precedence e { left Sum; prefix minus; left star; }
//! e = #[level(star)] e "*" e | #[level(minus)] "-" e | #[level(Sum)] e "+" e | INT;
//! ```

use std::collections::HashSet;

use sdt_core::emit::name_of;
use sdt_core::syntax::ast::Fixity;

use crate::import::g4;
use crate::import::names::Names;
use crate::import::output::{Alternative, Atom, Declaration, Element, Rule};

/// The most alternatives of a group that the name of a level lists.
const NAMED: usize = 3;

/// Adds the table and the levels, and gives what the rule then needs beside itself.
pub fn add_levels(rule: &mut Rule, written: &g4::Rule, names: &mut Names) -> Vec<Declaration> {
    let fixities: Vec<_> = rule
        .alternatives
        .iter()
        .zip(&written.alternatives)
        .map(|(own, written)| fixity(&rule.name, own, written))
        .collect();
    let starts_with_operand = fixities.iter().flatten().any(|&fixity| fixity != Fixity::Prefix);
    let ends_with_operand = fixities.iter().flatten().any(|&fixity| fixity != Fixity::Postfix);
    // Otherwise no two operators can compete for an operand.
    if !starts_with_operand || !ends_with_operand {
        return Vec::new();
    }
    let mut taken = HashSet::new();
    // The name of the helper for an operand without a floor, once one is needed.
    let mut unbounded = None;
    for ((alternative, written), fixity) in rule.alternatives.iter_mut().zip(&written.alternatives).zip(fixities) {
        let Some(fixity) = fixity else { continue };
        let level = level_name(&rule.name, alternative, written, names, &mut taken);
        alternative.opening = Some(format!("#[level({level})]"));
        rule.levels.insert(0, (fixity, level));
        if fixity == Fixity::Postfix {
            let mut helper = || unbounded.get_or_insert_with(|| names.fresh(&format!("any_{}", rule.name))).clone();
            free_last_operands(&mut alternative.elements[1..], &rule.name, &mut helper);
        }
    }
    let Some(helper) = unbounded else { return Vec::new() };
    vec![
        Declaration::Note("An operand that does not stand alone at the end takes every operator.".to_owned()),
        Declaration::Rule(Rule::new(helper, Alternative::one_for_each([rule.name.clone()]))),
    ]
}

/// The kind of level that an alternative needs, if it is an operator.
fn fixity(rule: &str, alternative: &Alternative, written: &g4::Alternative) -> Option<Fixity> {
    let [first, .., last] = &alternative.elements[..] else { return None };
    match (first.is(rule), last.is(rule)) {
        (true, true) if written.is_right_associative => Some(Fixity::Right),
        (true, true) => Some(Fixity::Left),
        (true, false) => Some(Fixity::Postfix),
        (false, true) => Some(Fixity::Prefix),
        (false, false) => None,
    }
}

/// Its label, or else the words for its operator.
fn level_name(
    rule: &str,
    alternative: &Alternative,
    written: &g4::Alternative,
    names: &Names,
    taken: &mut HashSet<String>,
) -> String {
    let operator = alternative.elements.iter().find(|element| !element.is(rule));
    let wish = match (&written.label, operator) {
        (Some(label), _) if !names.is_taken(&label.text) => label.text.clone(),
        (_, Some(operator)) => words(operator).to_lowercase(),
        (_, None) => "adjacent".to_owned(),
    };
    let (mut name, mut number) = (wish.clone(), 1);
    while taken.contains(&name) || g4::is_token_name(&name) && names.is_taken(&name) {
        number += 1;
        name = format!("{wish}_{number}");
    }
    taken.insert(name.clone());
    name
}

fn words(operator: &Element) -> String {
    match &operator.atom {
        Atom::Symbol(symbol) => name_of(symbol),
        Atom::Group(alternatives) => {
            let firsts = alternatives.iter().filter_map(|alternative| alternative.elements.first());
            name_of(&firsts.take(NAMED).map(words).collect::<Vec<_>>().join("_"))
        }
    }
}

/// Puts a helper in the place of each operand that can end some elements, since sdt would give that the level of its
/// alternative. Tells whether the elements can all be left out.
fn free_last_operands(elements: &mut [Element], rule: &str, helper: &mut dyn FnMut() -> String) -> bool {
    for element in elements.iter_mut().rev() {
        let mut can_be_empty = element.is_optional();
        match &mut element.atom {
            Atom::Symbol(symbol) if symbol == rule => *symbol = helper(),
            Atom::Symbol(_) => {}
            Atom::Group(alternatives) => {
                for alternative in alternatives {
                    can_be_empty |= free_last_operands(&mut alternative.elements, rule, helper);
                }
            }
        }
        if !can_be_empty {
            return false;
        }
    }
    true
}
