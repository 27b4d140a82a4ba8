//! A `/` that is meant to part alternatives, and a `|` that is not.

use crate::read::text::names::Names;
use crate::read::text::productions::{Production, all_alternatives, all_words};
use crate::read::text::remarks::Remarks;
use crate::read::text::words::{Kind, Word};

/// `A -> aA / b`. A file that divides with it has other operators, or bars.
pub fn slash_for_a_bar(productions: &[Production], names: &Names, remarks: &mut Remarks) {
    let shows_division = |word: &Word| word.kind == Kind::Bar || word.is_among(&["+", "-", "*"]);
    let is_unlikely = names.are_short && !all_words(productions).any(shows_division);
    for around in all_alternatives(productions).flat_map(|(_, words)| words.windows(3)) {
        if around[1].is_among(&["/"]) && (is_unlikely || around.iter().any(|word| word.kind == Kind::Empty)) {
            let help = "write `|` between alternatives, or `\"/\"` for a token";
            return remarks.warn(around[1].fault(format!("`/` is read as a token\nhelp: {help}")));
        }
    }
}

/// `R -> R|R | RR`, where the first bar leaves the useless `R -> R`.
pub fn bar_for_a_token(productions: &[Production], names: &Names, remarks: &mut Remarks) {
    for Production { head, body, .. } in productions {
        for (at, pair) in body.windows(2).enumerate() {
            let starts_alternative = body[..at].last().is_none_or(|before| before.kind == Kind::Bar);
            let (first, bar) = (&pair[0], &pair[1]);
            if starts_alternative && names.is_rule(first) && first.text == head.text && bar.kind == Kind::Bar {
                return remarks.warn(bar.fault(format!(
                    "this bar is read as the end of `{0} -> {0}`, which derives nothing new\n\
                     help: write `{1:?}` for a token",
                    head.shown(),
                    bar.text
                )));
            }
        }
    }
}
