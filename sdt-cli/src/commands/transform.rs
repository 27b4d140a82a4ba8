//! `sdt transform`

use sdt_core::scheme::RuleId;
use unicode_width::UnicodeWidthStr;

use crate::bnf::transform::transform;
use crate::bnf::{Bnf, Sets, Spelling, Textbook};
use crate::console::{Console, Outcome};
use crate::limits;
use crate::read::Grammar;

/// The columns that a rule may take before each alternative gets a line.
const WIDEST: usize = 100;

pub fn run(grammar: &Grammar, console: &mut Console<'_>) -> Outcome {
    let book = Textbook::new(grammar)?;
    if book.bnf.shortest(|_| true).values().any(Option::is_none) {
        return Err(grammar.failure());
    }
    // A text grammar has no generic rules, so each instance needs a plain name.
    let scheme = grammar.scheme();
    let bnf = transform(&Bnf::with_names(grammar, &sdt_core::emit::rule_names(scheme)))?;
    let spelling = Spelling::text(scheme, &bnf);
    for rule in bnf.in_use() {
        let head = &spelling.rules[rule];
        let bodies: Vec<_> = bnf.rules[rule].bodies.iter().map(|body| spelling.body(body)).collect();
        let fits = bodies.iter().map(|body| body.width() + 3).sum::<usize>() + head.width() < WIDEST;
        let bar = if fits { " | ".to_owned() } else { format!("\n{}  | ", " ".repeat(head.width())) };
        console.line(format_args!("{head} -> {}", bodies.join(&bar)))?;
    }
    for note in book.notes() {
        console.note(note);
    }
    if scheme.tokens.values().skip(1).any(|token| !token.stand_in && token.literal.is_none()) {
        console.note("a text grammar has no patterns, so each pattern token has become the literal of its name");
    }
    if bnf.count_productions() * scheme.tokens.len() <= limits::TABLE_CELLS {
        let sets = Sets::new(&bnf);
        let has_conflict = |rule: &RuleId| !sets.conflicts[*rule].is_empty();
        if let Some(rule) = bnf.in_use().into_iter().find(has_conflict) {
            let (name, tokens) = (&spelling.rules[rule], book.spelling.set(&sets.conflicts[rule]));
            console.note(format!("the result is still not LL(1): {name} has a conflict on {tokens}"));
        }
    }
    Ok(())
}
