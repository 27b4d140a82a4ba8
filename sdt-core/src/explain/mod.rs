//! Turns the conflicts of a parser into reports.

use crate::diagnostics::{ConflictProblem, Diagnostics};
use crate::plan::{Parser, choices};
use crate::scheme::Scheme;

/// Reports each conflict that is not the echo of another error.
pub fn conflicts(parser: &Parser, scheme: &Scheme, diagnostics: &mut Diagnostics) {
    for conflict in &parser.decisions.conflicts {
        let function = &parser.plan.functions[conflict.function];
        let rule = &scheme.rules[function.rule];
        if rule.faulty || conflict.input.iter().any(|&token| scheme.tokens[token].stand_in) {
            continue;
        }
        for choice in choices(&function.body).into_iter().filter(|choice| choice.id == conflict.choice) {
            let alternatives = conflict.arms.map(|arm| choice.arms[arm].text.clone());
            let problem = ConflictProblem {
                rule: rule.name.text.clone(),
                alternatives,
                tokens: scheme.spellings(&conflict.tokens),
            };
            diagnostics.error(choice.arms[conflict.arms[0]].site, problem);
        }
    }
}
