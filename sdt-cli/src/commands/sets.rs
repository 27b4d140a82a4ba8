//! `sdt sets`

use sdt_core::scheme::TokenSet;

use crate::bnf::Textbook;
use crate::console::{Console, Outcome, RED};
use crate::draw::page::Page;

/// Columns that one cell may take before it sticks out.
const WIDEST: usize = 48;

pub fn run(book: &Textbook<'_>, page: &mut Page<'_, '_>) -> Outcome {
    let Textbook { bnf, sets, spelling, .. } = book;
    let set = |tokens: &TokenSet| if tokens.is_empty() { "∅".to_owned() } else { spelling.set(tokens) };
    let mut rules = vec![["rule", "nullable", "FIRST", "FOLLOW"].map(str::to_owned).to_vec()];
    let mut productions = vec![["production", "guide set", ""].map(str::to_owned).to_vec()];
    for rule in bnf.order() {
        let nullable = if sets.nullable[rule] { "yes" } else { "no" }.to_owned();
        rules.push(vec![spelling.rules[rule].clone(), nullable, set(&sets.first[rule]), set(&sets.follow[rule])]);
        for (body, guide) in sets.guides[rule].iter().enumerate() {
            let shared = guide & &sets.conflicts[rule];
            let remark =
                if shared.is_empty() { String::new() } else { format!("{RED}conflict on {}{RED:#}", set(&shared)) };
            productions.push(vec![book.production(rule, body), set(guide), remark]);
        }
    }
    if sets.conflicts.values().all(TokenSet::is_empty) {
        // The last column would be empty.
        for row in &mut productions {
            row.pop();
        }
    }
    page.table(&rules, WIDEST)?;
    page.table(&productions, WIDEST)?;
    page.lines(book.summary())
}

pub fn json(book: &Textbook<'_>, console: &mut Console<'_>) -> Outcome {
    let (scheme, sets) = (book.grammar.scheme(), &book.sets);
    let array = |tokens| {
        let mut spellings = scheme.spellings(tokens);
        spellings.dedup();
        spellings.iter().map(|spelling| string(spelling)).collect::<Vec<_>>().join(", ")
    };
    let rules = scheme.rules.iter().map(|(id, rule)| {
        let name = string(&rule.name.text);
        let first = array(&sets.first[id]);
        let follow = array(&sets.follow[id]);
        format!(r#"{name}: {{"nullable": {}, "first": [{first}], "follow": [{follow}]}}"#, sets.nullable[id])
    });
    console.line(format_args!(r#"{{"ll1": {}, "rules": {{{}}}}}"#, sets.is_ll1(), rules.collect::<Vec<_>>().join(", ")))
}

/// A string of JSON.
fn string(text: &str) -> String {
    let mut quoted = String::from('"');
    for letter in text.chars() {
        match letter {
            '"' | '\\' => quoted.extend(['\\', letter]),
            _ if letter.is_control() => quoted += &format!("\\u{:04x}", u32::from(letter)),
            _ => quoted.push(letter),
        }
    }
    quoted + "\""
}
