//! What the textbook's construction cannot keep.

use sdt_core::diagnostics::Site;
use sdt_core::scheme::code::Slot;
use sdt_core::scheme::{Item, OptionalStart};

use super::rule::Recursion;
use crate::console::Outcome;

pub fn check(recursion: &Recursion<'_>) -> Outcome {
    let Some((site, reason, help)) = find(recursion) else { return Ok(()) };
    let (source, name) = (&recursion.grammar.source, &recursion.written.name.text);
    let message = format!("the left recursion of `{name}` cannot be removed: {reason}\nhelp: {help}");
    Err(source.fault(source.range(site), &message))
}

fn find(recursion: &Recursion<'_>) -> Option<(Site, String, &'static str)> {
    let (scheme, rule) = (recursion.grammar.scheme(), recursion.rule);
    if let Some(table) = &rule.precedence {
        let help = "first give each level of operators a rule of its own, as in `E = E1 \"+\" T | T`";
        return Some((table.span.into(), "this table says how its operators group".to_owned(), help));
    }
    if recursion.bases.is_empty() || !rule.has_nameable_results() {
        let reason = "it has an `impl` type, or no alternative to start with".to_owned();
        return Some((rule.name.span.into(), reason, "name the type"));
    }
    for scheduled in recursion.bases.iter().chain(&recursion.tails) {
        if !scheduled.is_l_attributed {
            let help = "only an L-attributed rule is a translation scheme";
            return Some((scheduled.body.site, "this alternative needs values from its right".to_owned(), help));
        }
        if rule.generic.is_some() && matches!(scheduled.body.optional_start, Some(OptionalStart::Present(_))) {
            let help = "write one alternative with the leading occurrence, and one without";
            return Some((scheduled.body.site, "an action cannot name the type of its `None`".to_owned(), help));
        }
    }
    for tail in recursion.tails.iter().map(|scheduled| &scheduled.body) {
        let leading = tail.first_element()?;
        for item in tail.items.iter().take_while(|item| item.occurrence().is_none()) {
            if let Item::Statement(statement) = item
                && !statement.passes_on(rule.head, leading)
            {
                let help = "from left to right it is not known how many levels are still to come; \
                            let the leading occurrence inherit each attribute unchanged";
                return Some((statement.site, "this runs on the way down, before the first token".to_owned(), help));
            }
        }
        for read in tail.statements().into_iter().flat_map(|statement| statement.code.uses()) {
            if [rule.head, leading].contains(&read.var.occurrence) && matches!(read.var.slot, Slot::Text | Slot::Gap) {
                let reason = format!("`{}` starts before the new rule does", scheme.var_name(read.var));
                return Some((read.site, reason, "synthesize its `.span` instead, and slice the input with that"));
            }
        }
    }
    None
}
