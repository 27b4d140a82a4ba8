//! `sdt tree`

use sdt_core::scheme::Symbol;

use super::input::Input;
use crate::arguments::TreeArguments;
use crate::bnf::forest::Forest;
use crate::bnf::{Bnf, Spelling, trees};
use crate::console::{BOLD, Console, Outcome, counted};
use crate::draw::derivation;
use crate::draw::tree::Drawing;
use crate::interpret::{Scanner, Tree};
use crate::limits::TREES;
use crate::read::{self, Grammar};

pub fn run(arguments: &TreeArguments, console: &mut Console<'_>) -> Outcome {
    let grammar = read::grammar(&arguments.parse.file, console)?;
    let bnf = Bnf::new(&grammar);
    if arguments.all || grammar.is_text() && grammar.parser().is_none() {
        return from_productions(arguments, &grammar, &bnf, console);
    }
    grammar.require_sound()?;
    let start = grammar.start()?;
    let scan = if grammar.scheme().options.repair { Scanner::scan_past_errors } else { Scanner::scan };
    let mut input = Input::new(&arguments.parse.input, &grammar, scan, console)?;
    let (tree, errors) = input.parse_or_repair(start, console)?;
    show(&[tree], arguments, &input, &bnf, console)?;
    errors
}

/// Parses without the macro's parser, which finds at most one tree, and only for a grammar without conflicts.
fn from_productions(arguments: &TreeArguments, grammar: &Grammar, bnf: &Bnf, console: &mut Console<'_>) -> Outcome {
    grammar.require_complete()?;
    let start = grammar.start()?;
    if bnf.shortest(|_| true)[start].is_none() {
        return Err(grammar.failure());
    }
    if !grammar.is_text() {
        console.note(
            "these are the trees of the productions alone, without guards, `precedence` or any other declaration",
        );
    }
    let input = Input::new(&arguments.parse.input, grammar, Scanner::scan, console)?;
    let shown = if arguments.all { TREES } else { 1 };
    let forest = Forest::new(bnf, grammar.scheme(), start, &input.tokens.kinds);
    let trees = forest.and_then(|forest| trees::smallest(forest, bnf, &input.tokens, shown + 1));
    let mut trees = trees.map_err(|rejection| input.reject(&rejection))?;
    let has_more = trees.len() > shown;
    trees.truncate(shown);
    let mut distinct = Vec::new();
    for tree in trees {
        if distinct.contains(&tree) {
            console.note("trees that differ only in groups or equal alternatives look alike, and are shown once");
        } else {
            distinct.push(tree);
        }
    }
    show(&distinct, arguments, &input, bnf, console)?;
    match (arguments.all, has_more) {
        (true, true) => console.note(format!("the input has more than {TREES} trees, and these are the smallest")),
        (true, false) => console.note(format!("the input has {}", counted(distinct.len(), "tree"))),
        (false, true) => console.note("the input is ambiguous, and this is one of its trees; `--all` gives each"),
        (false, false) => {}
    }
    Ok(())
}

fn show(trees: &[Tree], arguments: &TreeArguments, input: &Input<'_>, bnf: &Bnf, console: &mut Console<'_>) -> Outcome {
    let (grammar, spelling) = (input.grammar, Spelling::new(input.grammar, bnf));
    let is_pattern = |symbol| {
        let Symbol::Token(token) = symbol else { return false };
        grammar.lexicon().is_some() && grammar.scheme().tokens[token].literal.is_none()
    };
    let drawing = |trees| Drawing::new(trees, &input.source.text, &spelling, is_pattern);
    if arguments.dot {
        return drawing(trees).dot(console);
    }
    if arguments.svg {
        return drawing(trees).svg(console);
    }
    for (index, tree) in trees.iter().enumerate() {
        if trees.len() > 1 {
            let gap = if index > 0 { "\n" } else { "" };
            console.line(format_args!("{gap}{BOLD}tree {}{BOLD:#}", index + 1))?;
        }
        let Some(order) = arguments.derivation else {
            drawing(&trees[index..=index]).outline(console)?;
            continue;
        };
        for (index, form) in derivation::forms(tree, order, &spelling).enumerate() {
            console.line(derivation::line(index, &form))?;
        }
    }
    Ok(())
}
