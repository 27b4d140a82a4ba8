//! `sdt expand --pseudo`: the translator as a lecturer would write it.
//!
//! It prints the macro's own plan, so left recursion is a loop and a common prefix is shared, as in the generated code.

mod conditions;
mod names;
mod steps;

use sdt_core::diagnostics::{Diagnostics, Problem};
use sdt_core::plan::{Function, FunctionId, Parser, Plan, Role};
use sdt_core::scheme::RuleId;
use sdt_core::{Analysis, analyze};
use unicode_width::UnicodeWidthStr;

use crate::bnf::Textbook;
use crate::console::{Console, Outcome};
use crate::draw::padded;
use crate::read::Grammar;
use names::Names;
use steps::Printer;

const LEGEND: &str = "// `next` is the coming token, `$` the end of input, and `match(t)` takes a `t` or fails.";

pub fn run(grammars: &[Grammar], console: &mut Console<'_>) -> Outcome {
    let mut parts = vec![LEGEND.to_owned()];
    for grammar in grammars {
        let book = Textbook::new(grammar)?;
        if grammars.len() > 1 {
            parts.push(format!("// grammar {}", grammar.name()));
        }
        let one_pass = in_one_pass(grammar)?;
        let analysis = one_pass.as_ref().unwrap_or(&grammar.analysis);
        let parser = analysis.parser.as_ref().ok_or_else(|| grammar.failure())?;
        if !parser.decisions.conflicts.is_empty() {
            console
                .note("the grammar has conflicts, where this code may take the wrong way; `sdt check` explains them");
        }
        if one_pass.is_some() && !grammar.is_text() {
            console.note(format!("`{}` could do with one pass, and is shown so", grammar.name()));
        }
        let walks = analysis.scheme.options.two_pass && !grammar.is_text();
        if walks {
            parts.push("// The first pass only builds the parse tree.".to_owned());
        }
        parts.extend(functions(&book, analysis, &parser.plan, Some(parser)));
        if walks {
            parts.push("// The second walks that tree. A call goes to the child of that name.".to_owned());
            parts.extend(functions(&book, analysis, &Plan::walk(analysis.grammar()), None));
        }
    }
    console.line(parts.join("\n\n"))
}

/// The analysis without `#![two_pass]`, if the grammar has that and can do without. Fails for a faulty grammar.
fn in_one_pass(grammar: &Grammar) -> Outcome<Option<Analysis>> {
    if grammar.is_text() {
        // A course shows the parser for a dangling `else` too.
        let is_fault = |it: &sdt_core::Diagnostic| it.is_error() && !matches!(it.problem, Problem::Conflict(_));
        return if grammar.diagnostics.iter().any(is_fault) { Err(grammar.failure()) } else { Ok(None) };
    }
    grammar.require_sound()?;
    if !grammar.ast.options.two_pass {
        return Ok(None);
    }
    let (mut ast, mut diagnostics) = (grammar.ast.clone(), Diagnostics::default());
    (ast.options.two_pass, ast.options.multi_pass, ast.options.repair) = (false, false, false);
    let analysis = analyze(&ast, &mut diagnostics);
    Ok((!diagnostics.has_errors()).then_some(analysis))
}

/// The functions of a plan. One that walks a tree has no parser.
fn functions(book: &Textbook<'_>, analysis: &Analysis, plan: &Plan, parser: Option<&Parser>) -> Vec<String> {
    let names = Names::new(book, &analysis.scheme, plan, if parser.is_some() { "" } else { "walk_" });
    let mut order: Vec<_> = plan.functions.iter().filter(|(_, function)| !function.body.is_empty()).collect();
    order.sort_by_key(|(_, function)| owner(function).map_or(usize::MAX, sdt_core::support::Id::index));
    let print = |(id, function): (FunctionId, &Function)| {
        let mut lines = match function.role {
            Role::Rule(rule) if parser.is_some() => productions(book, &names, rule),
            Role::Rule(_) | Role::Visit(_) | Role::Token(_) => Vec::new(),
            // These are printed where they are called, or are no part of a lecture.
            Role::Rest(..) | Role::Alternative(_) | Role::Trial(..) => return None,
        };
        lines.extend(Printer::new(&names, plan, parser).function(id));
        Some(lines.join("\n"))
    };
    order.into_iter().filter_map(print).collect()
}

fn owner(function: &Function) -> Option<RuleId> {
    if let Role::Rule(rule) | Role::Visit(rule) = function.role { Some(rule) } else { None }
}

/// A comment for each production of a rule, with its guide set.
fn productions(book: &Textbook<'_>, names: &Names<'_>, rule: RuleId) -> Vec<String> {
    /// The columns that a production may take before its guide set sticks out.
    const WIDEST: usize = 60;
    let written = &book.grammar.scheme().rules[rule].alternatives;
    let texts: Vec<_> =
        written.iter().map(|it| format!("{} -> {}", book.spelling.rules[rule], names.body(it))).collect();
    let width = texts.iter().map(|text| text.width()).filter(|&width| width <= WIDEST).max().unwrap_or(0);
    let line = |(text, guide): (&String, _)| format!("// {}   guide set {}", padded(text, width), names.set(guide));
    texts.iter().zip(&book.sets.guides[rule]).map(line).collect()
}
