//! The macro's diagnostics in the terms of a text grammar, which has no declarations and no options.

use sdt_core::diagnostics::{Cause, ConflictProblem, Diagnostic, Fix, GrammarProblem, Message, Problem, Side};

/// Whether a diagnostic says anything that the reader does not. That knows of `--start`.
pub fn is_needed(diagnostic: &Diagnostic) -> bool {
    let Problem::Grammar(problem) = &diagnostic.problem else { return true };
    !matches!(**problem, GrammarProblem::Unreachable { .. } | GrammarProblem::UnusedToken { .. })
}

pub fn message(diagnostic: &Diagnostic) -> Message {
    let (problem, helps) = match &diagnostic.problem {
        Problem::Conflict(conflict) => (without_declarations(conflict).into(), conflict_helps(conflict)),
        Problem::Pattern(_) => {
            let help = "a pattern of `--token` has the syntax of Rust's `regex` crate, and the first one wins a tie";
            (diagnostic.problem.clone(), vec![help.to_owned()])
        }
        Problem::Grammar(problem) if matches!(**problem, GrammarProblem::HiddenLeftRecursion { .. }) => {
            (diagnostic.problem.clone(), vec!["`sdt transform` removes left recursion of any kind".to_owned()])
        }
        _ => return diagnostic.message(),
    };
    Message { helps, ..Diagnostic { problem, ..diagnostic.clone() }.message() }
}

fn without_declarations(conflict: &ConflictProblem) -> ConflictProblem {
    let mut conflict = ConflictProblem { fixes: Vec::new(), ..conflict.clone() };
    for side in &mut conflict.sides {
        if matches!(side, Side::Alternative(text) if text == "()") {
            *side = Side::Alternative("ε".to_owned());
        }
    }
    conflict
}

fn conflict_helps(conflict: &ConflictProblem) -> Vec<String> {
    let is_ambiguous = matches!(conflict.cause, Cause::Ambiguous { .. });
    let cure = match conflict.fixes.iter().flatten().next() {
        Some(Fix::Precedence { .. }) => {
            "give each level of operators a rule of its own, as in `E -> E + T | T` and `T -> T * F | F`".to_owned()
        }
        Some(Fix::Lookahead(tokens)) => format!("{tokens} tokens tell them apart; change the rules so that fewer do"),
        _ if is_ambiguous => "change the rules so that only one of these trees is left".to_owned(),
        _ => "change the rules so that the two differ sooner, or start with the same symbols".to_owned(),
    };
    let meanwhile = match is_ambiguous {
        true => "`sdt tree --all` shows each tree of an input",
        false => "`sdt tree` parses an input in spite of this",
    };
    vec![cure, meanwhile.to_owned()]
}
