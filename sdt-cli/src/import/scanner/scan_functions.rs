//! Writes the `#[scan]` function of a lexer rule that holds itself. It has the rules as data, for the module in
//! `nested.rs`.

use std::collections::{BTreeMap, HashSet};

use sdt_core::scheme::snake_case;
use sdt_core::support::graph;

use super::meaning::{Rules, called};
use super::nesting::Nesting;
use super::pattern::{Pattern, RuleId};
use crate::import::g4::Repeat;

/// That module, as the output has it.
pub const MATCHER: &str = include_str!("nested.rs");

/// The `static` of each rule.
type Statics = BTreeMap<RuleId, String>;

/// The name that the function of a token should have.
pub fn name(token: &str) -> String {
    format!("rest_of_{}", snake_case(token).split('_').filter(|word| !word.is_empty()).collect::<Vec<_>>().join("_"))
}

pub fn function(name: &str, token: &str, nesting: &Nesting, rules: &Rules<'_>) -> String {
    let (mut statics, mut taken) = (Statics::new(), HashSet::from(["WHOLE".to_owned()]));
    for rule in graph::reachable(&rules.calls, called(&nesting.whole)).iter() {
        let mut name = snake_case(rules.all[rule].name()).to_uppercase();
        while !taken.insert(name.clone()) {
            name += &format!("_{rule}");
        }
        statics.insert(rule, name);
    }
    let mut values: Vec<_> =
        statics.iter().map(|(&rule, name)| (name.as_str(), part(&rules.all[rule].pattern, &statics))).collect();
    let whole = part(&nesting.whole, &statics);
    let start = values.iter().position(|(_, value)| *value == whole).unwrap_or_else(|| {
        values.push(("WHOLE", whole));
        values.len() - 1
    });
    let mut body: Vec<_> = values.iter().map(|(name, value)| format!("static {name}: Part = {value};")).collect();
    if let Some(openings) = nesting.openings.as_ref().filter(|openings| !openings.is_empty()) {
        let tests: Vec<_> = openings.iter().map(|text| format!("matched.rfind({text:?}).unwrap_or(0) == 0")).collect();
        body.push(format!("let is_flat = {}; if is_flat {{ return Ok(0); }}", tests.join(" && ")));
    }
    let code = format!(
        "/// The length of the rest of a `{token}`, which can hold itself.
        fn {name}(matched: &str, rest: &str) -> Result<usize, &'static str> {{
            use nested::Part::{{self, *}};
            {}
            nested::rest(&{}, matched, rest)
        }}",
        body.join("\n"),
        values[start].0
    );
    syn::parse_file(&code).map_or(code, |file| prettyplease::unparse(&file).trim_end().to_owned())
}

/// An expression of the matcher's `Part`.
fn part(pattern: &Pattern, statics: &Statics) -> String {
    if let Some(text) = pattern.text().filter(|text| !text.has_either_case) {
        return format!("Text({:?})", text.letters);
    }
    let list = |variant: &str, items: Vec<String>| format!("{variant}(&[{}])", items.join(", "));
    let is_letter = |part: &Pattern| matches!(part, Pattern::Set(set) if set.only().is_some());
    match pattern {
        Pattern::Set(set) => list("Set", set.class.iter().map(|it| format!("{:?}", (it.start(), it.end()))).collect()),
        Pattern::End => "End".to_owned(),
        Pattern::Sequence(parts) => {
            let runs = parts.chunk_by(|one, other| is_letter(one) && is_letter(other));
            list("All", runs.map(|run| part(&Pattern::sequence(run.to_vec()), statics)).collect())
        }
        Pattern::Choice(choices) => list("OneOf", choices.iter().map(|choice| part(choice, statics)).collect()),
        Pattern::Repeat(inner, Repeat { count, is_lazy }) => {
            format!("{}(&{}, '{}')", if *is_lazy { "Lazy" } else { "Greedy" }, part(inner, statics), count.suffix())
        }
        Pattern::Call(rule) | Pattern::Piece(rule, _) => format!("Rule(&{})", statics[rule]),
    }
}
