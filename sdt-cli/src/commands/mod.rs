//! Runs a command. A short one has a file here, and a long one a module of the crate.

mod check;
mod expand;
mod generate;
mod input;
mod sets;
mod table;
mod trace;
mod transform;
mod tree;

use std::path::Path;

use crate::arguments::{Command, File, Format};
use crate::bnf::Textbook;
use crate::console::{Console, Failure, Outcome, counted};
use crate::draw::page::Page;
use crate::read::{self, Grammar};
use crate::{import, pseudo, report, rewrite};

pub fn run(command: &Command, console: &mut Console<'_>) -> Outcome {
    match command {
        Command::Check(file) => check::run(&read::grammars(file, console)?, console),
        Command::Sets { file, json: true, .. } => {
            sets::json(&textbook(&read::grammar(file, console)?, Format::Text, console)?, console)
        }
        Command::Sets { file, look, .. } => show_each(file, look.format, sets::run, console),
        Command::Table { file, look } => show_each(file, look.format, table::run, console),
        Command::Transform { file, actions: true } => rewrite::run(&read::grammars(file, console)?, console),
        Command::Transform { file, .. } => transform::run(&read::grammar(file, console)?, console),
        Command::Trace { parse, look } => Page::write(look.format, console, |page| trace::run(parse, page)),
        Command::Tree(arguments) => tree::run(arguments, console),
        Command::Generate { file, count, seed } => generate::run(file, *count, *seed, console),
        Command::Expand { file, pseudo: true } => pseudo::run(&read::grammars(file, console)?, console),
        Command::Expand { file, .. } => {
            read::grammars(file, console)?.iter().try_for_each(|it| expand::run(it, console))
        }
        Command::Report { file, output } => write_report(file, output.as_deref(), console),
        Command::Import(arguments) => import::run(arguments, console),
    }
}

/// The textbook's view of a grammar, after saying what that leaves out.
fn textbook<'a>(grammar: &'a Grammar, format: Format, console: &mut Console<'_>) -> Outcome<Textbook<'a>> {
    let mut book = Textbook::new(grammar)?;
    if format != Format::Text {
        book.arrow = "→";
    }
    for note in book.notes() {
        console.note(note);
    }
    if !grammar.diagnostics.is_empty() {
        let found = counted(grammar.diagnostics.len(), if grammar.errors() > 0 { "error" } else { "warning" });
        console.note(format!("`sdt check` finds {found} in `{}`", grammar.name()));
    }
    Ok(book)
}

type Show = fn(&Textbook<'_>, &mut Page<'_, '_>) -> Outcome;

/// Writes one page, with a part for each grammar of a file.
fn show_each(file: &File, format: Format, show: Show, console: &mut Console<'_>) -> Outcome {
    let grammars = read::grammars(file, console)?;
    Page::write(format, console, |page| {
        for grammar in &grammars {
            if grammars.len() > 1 {
                page.heading(&format!("grammar {}", grammar.name()))?;
            }
            show(&textbook(grammar, format, page.console)?, page)?;
        }
        Ok(())
    })
}

/// A faulty grammar gets its page too, since that shows the fault.
fn write_report(file: &File, output: Option<&Path>, console: &mut Console<'_>) -> Outcome {
    let grammars = read::grammars(file, console)?;
    let books = grammars.iter().map(Textbook::new).collect::<Outcome<Vec<_>>>()?;
    let page = report::page(&file.path.file_name().unwrap_or_default().to_string_lossy(), &books);
    let is_the_grammar = |path: &Path| path.canonicalize().is_ok_and(|it| file.path.canonicalize().ok() == Some(it));
    match output {
        Some(path) if is_the_grammar(path) => return Err(Failure::usage("the page would overwrite the grammar")),
        Some(path) => std::fs::write(path, page)
            .map_err(|error| Failure::usage(format!("cannot write {}: {error}", path.display())))?,
        None => console.line(page.trim_end())?,
    }
    for grammar in &grammars {
        grammar.require_sound()?;
    }
    Ok(())
}
