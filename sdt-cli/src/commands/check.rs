//! `sdt check`

use sdt_core::diagnostics::Site;
use sdt_core::schedule::visits::Itinerary;
use sdt_core::scheme::{RuleId, Scheme, Token};

use crate::bnf::{Bnf, Spelling};
use crate::console::{BOLD, Console, Failure, Outcome, counted, listing};
use crate::costs::{Cost, costs};
use crate::read::Grammar;
use crate::techniques::{Technique, techniques};

pub fn run(grammars: &[Grammar], console: &mut Console<'_>) -> Outcome {
    // The status must tell of a fault even if nobody reads the summaries.
    let mut written = Ok(());
    for grammar in grammars {
        if !grammar.diagnostics.is_empty() {
            console.tell(grammar.messages() + "\n");
        }
        if grammar.errors() == 0 {
            written = written.and_then(|()| summarize(grammar, console));
        }
        if grammar.is_text() {
            written = written.and_then(|()| console.line(Spelling::new(grammar, &Bnf::new(grammar)).token_line()));
        }
    }
    let faulty = grammars.iter().filter(|grammar| grammar.errors() > 0);
    let faulty: Vec<_> = faulty.map(|it| format!("`{}` has {}", it.name(), counted(it.errors(), "error"))).collect();
    if faulty.is_empty() { written } else { Err(Failure::fault(listing(&faulty, "and"))) }
}

fn summarize(grammar: &Grammar, console: &mut Console<'_>) -> Outcome {
    let scheme = grammar.scheme();
    let finding = |site: Site, rule: RuleId, text: &str| {
        format!("  {}: {}: {text}", grammar.source.place(site), scheme.rules[rule].name.text)
    };
    console.line(format_args!("{BOLD}{}{BOLD:#}: {}", grammar.name(), grammar.summary()))?;

    let techniques = techniques(grammar);
    if techniques.is_empty() {
        console.line("  one token settles every decision")?;
    }
    for Technique { rule, site, what } in techniques {
        console.line(finding(site, rule, &what))?;
    }

    let mut itineraries: Vec<_> = grammar.analysis.schedule.visits.itineraries.values().collect();
    itineraries.sort_by_key(|itinerary| (itinerary.rule, itinerary.visits.len()));
    for itinerary in itineraries {
        let site = scheme.rules[itinerary.rule].name.span.into();
        console.line(finding(site, itinerary.rule, &visits(itinerary, scheme)))?;
    }

    for Cost { rule, site, declaration, sentence } in costs(grammar) {
        let words: Vec<_> = sentence.iter().map(|&token| as_typed(&scheme.tokens[token])).collect();
        console.line(finding(site, rule, &format!("{declaration} costs the sentence `{}`", words.join(" "))))?;
    }
    Ok(())
}

/// The text of a literal that can stand between spaces, or else the spelling of the token.
fn as_typed(token: &Token) -> &str {
    match &token.literal {
        Some(text) if text.chars().all(|letter| letter.is_ascii_graphic()) => text,
        _ => &token.spelling,
    }
}

/// `ahead ↑len; then ↓scale ↑val`
fn visits(Itinerary { rule, visits }: &Itinerary, scheme: &Scheme) -> String {
    let rule = &scheme.rules[*rule];
    let mut parts = Vec::new();
    for (index, visit) in visits.iter().enumerate() {
        let is_bare = visit.takes.is_empty() && visit.gives.is_empty();
        let mut words = vec![match index {
            _ if index + 1 < visits.len() => "ahead".to_owned(),
            0 => "in turn".to_owned(),
            _ if is_bare => "then in turn".to_owned(),
            _ => "then".to_owned(),
        }];
        words.extend(visit.takes.iter().map(|at| format!("↓{}", rule.inherited[at].name.text)));
        words.extend(visit.gives.iter().map(|at| format!("↑{}", rule.synthesized[at].name.text)));
        parts.push(words.join(" "));
    }
    parts.join("; ")
}
