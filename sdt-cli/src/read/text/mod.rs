//! Reads a grammar as course notes print it into the macro's [`Ast`].
//!
//! Such notes leave much to the eye. Each pass here settles one question about the words of the file, and says so in
//! its [`Remarks`] if it had to judge. None changes a file whose symbols stand apart and mean just themselves.

pub mod advice;
mod build;
mod doubts;
mod ebnf;
mod lines;
mod marks;
mod names;
mod productions;
mod punctuation;
mod ranges;
mod remarks;
pub mod spell;
mod split;
mod subscripts;
mod together;
mod vocabulary;
mod words;

use std::rc::Rc;

pub use names::Names;
use productions::{Production, all_words};
use remarks::Remarks;
pub use remarks::some_of;
use sdt_core::diagnostics::{Diagnostics, Problem};
use sdt_core::syntax::Ast;
use words::{Fault, Word};

use super::{Grammar, Notation, Source};
use crate::arguments::Reading;
use crate::console::{Failure, Outcome, noted};
use crate::limits::{NAME_STEPS, SYMBOLS};

pub fn read(mut source: Source, flags: &Reading, start: Option<&str>) -> Outcome<Grammar> {
    let mut remarks = Remarks::default();
    let (productions, names) = settled(&source.text, flags, &mut remarks).map_err(|it| refusal(&source, it, flags))?;
    if productions.is_empty() {
        return Err(Failure::fault(format!("{} has no rules\nhelp: write one like `E -> E + T | T`", source.name)));
    }
    check_patterns(&productions, &names, flags)?;
    let built = build::ast(&productions, &names, &flags.patterns, &mut source);
    let mut ast = built.map_err(|fault| refusal(&source, fault, flags))?;
    mark_start(&mut ast, start, &productions)?;
    let mut grammar = Grammar::new(Rc::new(source), Notation::Text, ast, Diagnostics::default());
    restore_names(&mut grammar);
    if grammar.diagnostics.iter().any(|it| it.is_error() && matches!(it.problem, Problem::Pattern(_))) {
        grammar.diagnostics.retain(|it| matches!(it.problem, Problem::Pattern(_)));
        return Err(if flags.patterns.is_empty() { grammar.failure() } else { Failure::Usage(grammar.messages()) });
    }
    grammar.diagnostics.retain(advice::is_needed);
    if start.is_none() {
        doubt_start(&grammar, &mut remarks);
    }
    let warnings = remarks.warnings.iter().map(|(range, text)| grammar.source.warning(range.clone(), text) + "\n");
    grammar.remarks = warnings.chain(remarks.notes.iter().map(noted)).collect();
    Ok(grammar)
}

/// Makes the rule that `--start` names `pub`, or else the first.
fn mark_start(ast: &mut Ast, start: Option<&str>, productions: &[Production]) -> Outcome {
    let is_start = |name: &str| {
        let name = build::written_name(name).unwrap_or_else(|| name.to_owned());
        start.is_none_or(|start| start == name || start == format!("<{name}>"))
    };
    let Some(rule) = ast.rules.iter_mut().find(|rule| is_start(&rule.name.text)) else {
        let heads: Vec<_> = productions.iter().map(|production| production.head.text.clone()).collect();
        return Err(Failure::usage(format!("`--start` must be a head, and the heads are {}", some_of(&heads))));
    };
    rule.public = true;
    Ok(())
}

/// The productions of a text, with one word for each symbol.
fn settled(text: &str, flags: &Reading, remarks: &mut Remarks) -> Result<(Vec<Production>, Names), Fault> {
    let mut productions = productions::group(split::split(text, flags, remarks)?, flags, remarks)?;
    punctuation::drop_all(&mut productions, flags, remarks);
    subscripts::drop_from_heads(&mut productions, remarks);
    let heads = productions.iter().map(|production| production.head.text.as_str());
    let names = Names::new(heads, flags.patterns.iter().map(|pattern| pattern.name.as_str()));
    check_work(&productions, &names)?;
    doubts::as_written(&productions, &names, remarks);
    marks::find_empty(&mut productions, &names, flags, remarks);
    ranges::spell_out(&mut productions, &names, flags, remarks)?;
    if flags.ebnf {
        ebnf::find_signs(&mut productions, &names, remarks)?;
    }
    together::take_apart(&mut productions, &names, flags, remarks)?;
    marks::find_end(&mut productions, &names, remarks);
    doubts::as_read(&productions, &names, flags, remarks);
    Ok((productions, names))
}

/// Long names that overlap, like `AAAA` and `AAAAA`, are found at every offset of every word.
fn check_work(productions: &[Production], names: &Names) -> Result<(), Fault> {
    let mut steps = 0;
    for word in all_words(productions).filter(|word| names.is_bare_token(word)) {
        steps += names.steps_for(&word.text);
        if steps > NAME_STEPS {
            return Err(word.fault(format!("too many steps to look for heads inside words: the limit is {NAME_STEPS}")));
        }
    }
    Ok(())
}

fn too_many_symbols(word: &Word) -> Fault {
    word.fault(format!("too many symbols: the limit is {SYMBOLS}"))
}

/// A fault with the flag that may cure it, if a comment stands on its line or an open bracket before it.
fn refusal(source: &Source, (range, mut message): Fault, flags: &Reading) -> Failure {
    let (before, after) = source.text.split_at(range.start);
    let line = &source.text[before.rfind('\n').map_or(0, |at| at + 1)..];
    let line = line.lines().next().unwrap_or(after);
    if !flags.comments && lines::TRAILING.iter().any(|mark| line.contains(mark)) {
        message += "\nhelp: pass `--comments` if this line ends in a comment";
    } else if !flags.ebnf && before.matches(['(', '[', '{']).count() > before.matches([')', ']', '}']).count() {
        message += "\nhelp: pass `--ebnf` if this stands in a group of EBNF";
    }
    source.fault(range, &message)
}

fn check_patterns(productions: &[Production], names: &Names, flags: &Reading) -> Outcome {
    for (index, pattern) in flags.patterns.iter().enumerate() {
        let name = &pattern.name;
        let fault = if names.is_head(name) {
            "has a rule"
        } else if flags.patterns[..index].iter().any(|earlier| earlier.name == *name) {
            "already has a pattern"
        } else if !all_words(productions).any(|word| word.text == *name && names.has(word)) {
            "is in no production, or only in quotes"
        } else {
            continue;
        };
        return Err(Failure::usage(format!("`--token` needs a token of the grammar, and `{name}` {fault}")));
    }
    Ok(())
}

/// Takes the angle brackets off the names that `build` has hidden from the macro.
fn restore_names(grammar: &mut Grammar) {
    let scheme = &mut grammar.analysis.scheme;
    let rules = scheme.rules.values_mut().map(|rule| &mut rule.name.text);
    for name in rules.chain(scheme.tokens.values_mut().map(|token| &mut token.spelling)) {
        if let Some(written) = build::written_name(name) {
            *name = written;
        }
    }
}

/// Warns if the first head does not reach every rule, and offers the first that no other rule uses.
fn doubt_start(grammar: &Grammar, remarks: &mut Remarks) {
    let (scheme, reached) = (grammar.scheme(), &grammar.analysis.shape.reachable);
    let others: Vec<_> = scheme.rules.ids().filter(|&rule| !reached.contains(rule)).collect();
    let callers = sdt_core::support::graph::reversed(&scheme.calls());
    let unused = others.iter().find(|&&rule| callers[rule].iter().all(|&caller| caller == rule));
    let Some(&likely) = unused.or(others.first()) else { return };
    let names: Vec<_> = others.iter().map(|&rule| scheme.rules[rule].name.text.clone()).collect();
    let name = &scheme.rules[likely].name;
    let argument =
        if name.text.chars().all(char::is_alphanumeric) { name.text.clone() } else { format!("{:?}", name.text) };
    remarks.warn((
        grammar.source.range(name.span),
        format!(
            "the start is the first head, `{}`, which does not reach {}\nhelp: pass `--start {argument}` to start here",
            grammar.name(),
            some_of(&names)
        ),
    ));
}
