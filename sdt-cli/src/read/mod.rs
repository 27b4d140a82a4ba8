//! Reads the grammars of a file, and takes them through the macro's own passes.

mod files;
mod grammar;
mod rust;
mod source;
pub mod text;

use std::rc::Rc;

use files::normalized;
pub use files::{bytes, contents, open, with_plain_lines};
pub use grammar::{Grammar, Notation};
pub use source::{Source, edited};

use crate::arguments::{File, Reading};
use crate::console::{Console, Failure, Outcome, listing};

/// The grammar of a text file.
pub fn text_grammar(name: &str, text: &str, flags: &Reading, start: Option<&str>) -> Outcome<Grammar> {
    text::read(Source::new(name, with_plain_lines(text)), flags, start)
}

/// The grammars that the arguments ask for, at least one.
pub fn grammars(file: &File, console: &mut Console<'_>) -> Outcome<Vec<Grammar>> {
    find(file, console)?.into_iter().map(|found| found.analyzed(file)).collect()
}

/// The grammar for a command that needs just one.
pub fn grammar(file: &File, console: &mut Console<'_>) -> Outcome<Grammar> {
    match <[Found; 1]>::try_from(find(file, console)?) {
        Ok([only]) => only.analyzed(file),
        Err(all) => Err(Failure::usage(format!(
            "{} has {} grammars, and this command needs just one\nhelp: pass `--grammar` with {}",
            file.path.display(),
            all.len(),
            choices(&all)
        ))),
    }
}

/// A grammar of a file. Only the invocations that are asked for are analyzed.
enum Found {
    Text(Box<Grammar>),
    Rust(rust::Invocation),
}

impl Found {
    fn name(&self) -> String {
        match self {
            Self::Text(grammar) => grammar.name(),
            Self::Rust(invocation) => invocation.name.clone(),
        }
    }

    fn name_and_line(&self) -> String {
        format!("{}:{}", self.name(), if let Self::Rust(invocation) = self { invocation.line } else { 1 })
    }

    fn analyzed(self, file: &File) -> Outcome<Grammar> {
        match self {
            Self::Text(grammar) => Ok(*grammar),
            Self::Rust(invocation) => invocation.analyzed()?.starting_from(file.start.as_deref()),
        }
    }
}

/// All grammars of a file. One that does not end in `.rs` is still Rust if it has a `translator!` and is no text
/// grammar.
fn find_all(name: &str, file: &File, console: &mut Console<'_>) -> Outcome<Vec<Found>> {
    let text = contents(name, open(&file.path)?)?;
    if file.path.extension().is_none_or(|it| it != "rs") {
        match text_grammar(name, &text, &file.reading, file.start.as_deref()) {
            Ok(grammar) => {
                for remark in &grammar.remarks {
                    console.tell(remark);
                }
                return Ok(vec![Found::Text(Box::new(grammar))]);
            }
            Err(failure) if !text.contains("translator!") => return Err(failure),
            Err(_) => {}
        }
    }
    if file.reading != Reading::default() {
        let flags = "`--comments`, `--ebnf`, `--compact` and `--token`";
        return Err(Failure::usage(format!("{flags} are for text grammars, and {name} is Rust")));
    }
    let source = Rc::new(Source::new(name, normalized(&text)));
    Ok(rust::invocations(&source, console)?.into_iter().map(Found::Rust).collect())
}

/// Those that `--grammar` and `--start` pick.
fn find(file: &File, console: &mut Console<'_>) -> Outcome<Vec<Found>> {
    let name = file.path.display().to_string();
    let mut all = find_all(&name, file, console)?;
    if let Some(wanted) = &file.grammar {
        let offered = choices(&all);
        all.retain(|found| [found.name(), found.name_and_line()].contains(wanted));
        if all.is_empty() {
            return Err(Failure::usage(format!("{name} has no grammar `{wanted}`\nhelp: pass {offered}")));
        }
    }
    // Of several grammars, `--start` picks those that have its rule.
    let has_start =
        |found: &Found| matches!(found, Found::Rust(it) if file.start.as_ref().is_some_and(|start| it.has_rule(start)));
    if all.iter().any(has_start) {
        all.retain(has_start);
    }
    Ok(all)
}

/// What `--grammar` takes to pick each.
fn choices(all: &[Found]) -> String {
    let mut names: Vec<_> = all.iter().map(Found::name).collect();
    names.sort();
    let is_shared = |name: &String| names.get(names.partition_point(|other| other < name) + 1) == Some(name);
    let label = |found: &Found| if is_shared(&found.name()) { found.name_and_line() } else { found.name() };
    listing(&all.iter().map(|found| format!("`{}`", label(found))).collect::<Vec<_>>(), "or")
}
