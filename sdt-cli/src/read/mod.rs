//! Reads the grammars of a file, and takes them through the macro's own passes.

mod grammar;
mod rust;
mod source;
pub mod text;

use std::io::Read;
use std::path::Path;
use std::rc::Rc;

pub use grammar::{Grammar, Notation};
pub use source::{Source, edited};

use crate::arguments::{File, Reading};
use crate::console::{Console, Failure, Outcome, listing};
use crate::limits;

pub fn open(path: &Path) -> Outcome<impl Read> {
    std::fs::File::open(path).map_err(|error| unreadable(&path.display().to_string(), &error))
}

/// All of a file or stream, unless it is too long.
pub fn bytes(name: &str, reader: impl Read) -> Outcome<Vec<u8>> {
    let mut bytes = Vec::new();
    reader.take(limits::FILE_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(|error| unreadable(name, &error))?;
    if bytes.len() > limits::FILE_BYTES {
        return Err(Failure::fault(format!("{name} is too large: the limit is {} MB", limits::FILE_BYTES >> 20)));
    }
    Ok(bytes)
}

/// The same, unless it is no text: UTF-8, or UTF-16 after a byte-order mark.
pub fn contents(name: &str, reader: impl Read) -> Outcome<String> {
    const SAVE_IT: &str = "help: save it with the encoding UTF-8";
    let bytes = bytes(name, reader)?;
    let unit = match bytes[..] {
        [0xff, 0xfe, ..] => u16::from_le_bytes,
        [0xfe, 0xff, ..] => u16::from_be_bytes,
        _ => {
            return String::from_utf8(bytes).map_err(|error| {
                let valid = &error.as_bytes()[..error.utf8_error().valid_up_to()];
                let line = valid.split(|&byte| byte == b'\n').count();
                Failure::fault(format!("line {line} of {name} is not UTF-8\n{SAVE_IT}"))
            });
        }
    };
    let (pairs, odd) = bytes.as_chunks();
    let text = String::from_utf16(&pairs.iter().copied().map(unit).collect::<Vec<_>>()).ok().filter(|_| odd.is_empty());
    text.ok_or_else(|| Failure::fault(format!("{name} starts like UTF-16, but is not\n{SAVE_IT}")))
}

fn unreadable(name: &str, error: &std::io::Error) -> Failure {
    Failure::usage(format!("cannot read {name}: {error}"))
}

/// Drops what an editor adds unasked, as rustc does.
fn normalized(text: &str) -> String {
    text.strip_prefix('\u{feff}').unwrap_or(text).replace("\r\n", "\n")
}

/// The same, where a lone CR ends a line too.
pub fn with_plain_lines(text: &str) -> String {
    normalized(text).replace('\r', "\n")
}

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

fn find(file: &File, console: &mut Console<'_>) -> Outcome<Vec<Found>> {
    let name = file.path.display().to_string();
    let text = contents(&name, open(&file.path)?)?;
    let is_text = file.path.extension().is_none_or(|it| it != "rs");
    let as_text = is_text.then(|| text_grammar(&name, &text, &file.reading, file.start.as_deref()));
    let mut all: Vec<_> = match as_text {
        Some(Ok(grammar)) => {
            grammar.remarks.iter().for_each(|remark| console.tell(remark));
            vec![Found::Text(Box::new(grammar))]
        }
        Some(Err(failure)) if !text.contains("translator!") => return Err(failure),
        _ if file.reading != Reading::default() => {
            let flags = "`--comments`, `--ebnf`, `--compact` and `--token`";
            return Err(Failure::usage(format!("{flags} are for text grammars, and {name} is Rust")));
        }
        _ => {
            let source = Rc::new(Source::new(&name, normalized(&text)));
            rust::invocations(&source, console)?.into_iter().map(Found::Rust).collect()
        }
    };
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
