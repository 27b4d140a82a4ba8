//! Keeps the sentences that sdt's rule for adjacent operands would lose.
//!
//! In sdt, `e e` leaves a `(` to an operator `e "(" ")"`, so `f (x)` would be an error. ANTLR tries both. A part that
//! starts with that token and never matches makes it an operator of both alternatives.
//!
//! ```text
//! e = e ("(" NEVER)? e | e "(" ")" | "(" e ")" | id;
//! ```

use std::collections::HashMap;

use sdt_core::Analysis;

use crate::import::g4::Count;
use crate::import::names::Names;
use crate::import::output::{Alternative, Atom, Declaration, Element, Translator};

/// For the name of a rule and the index of an alternative, the tokens that it leaves to others.
pub type Yielded = HashMap<(String, usize), Vec<String>>;

pub fn yielded(Analysis { scheme, shape, .. }: &Analysis) -> Yielded {
    let mut found = Yielded::new();
    for (&rule, infixes) in shape.operators.infixes.iter() {
        for (index, alternative) in scheme.rules[rule].alternatives.iter().enumerate() {
            if let Some(tokens) = infixes.yielded.get(&alternative.id).filter(|tokens| !tokens.is_empty()) {
                let symbols = tokens.iter().filter_map(|token| scheme.tokens[token].span.source_text());
                found.insert((scheme.rules[rule].name.text.clone(), index), symbols.collect());
            }
        }
    }
    found
}

pub fn claim(mut yielded: Yielded, translator: &mut Translator, names: &mut Names) {
    let never = names.fresh("NEVER");
    for declaration in translator.declarations.iter_mut().flatten() {
        let Declaration::Rule(rule) = declaration else { continue };
        for (index, alternative) in rule.alternatives.iter_mut().enumerate() {
            if let Some(tokens) = yielded.remove(&(rule.name.clone(), index)) {
                let part =
                    Alternative::of(vec![Element::new(Atom::one_of(tokens), None), Element::symbol(never.clone())]);
                alternative.elements.insert(1, Element::new(Atom::Group(vec![part]), Some(Count::Optional)));
            }
        }
    }
    let note = format!(
        "Where an operand follows an operand, a token that also starts an operator would belong to that alone.\n\
         A part like `(\"-\" {never})?` never matches, and lets the operand start with such a token too."
    );
    translator.add_at_the_end([Declaration::Note(note), translator.never(&never)]);
}
