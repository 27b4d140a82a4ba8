//! The grammar language, sentence by sentence, as a user's program meets it.

mod attributes;
mod conditions;
mod copies;
mod cycles;
mod decisions;
mod errors;
mod expected;
mod fragments;
mod gap;
mod generic_rules;
mod header;
mod hygiene;
mod incomplete;
mod leaves;
mod levels;
mod modes;
mod multi_pass;
mod needs;
mod once;
mod optional_start;
mod other_lexers;
mod parameters;
mod placement;
mod precedence;
mod prefixes;
mod recovery;
mod repair;
mod repair_with;
mod rules;
mod running_ahead;
mod runs;
mod scanning_alone;
mod search;
mod search_limits;
mod stack;
mod textbook;
mod tokens;
mod two_pass;
mod types;
mod visits;

use std::fmt::{Debug, Display};

/// The kind and span of an error, then what was expected or what the action said.
fn describe<E: Display>(error: &sdt::Error<E>) -> String {
    let span = error.span().range();
    match error.kind() {
        sdt::ErrorKind::Lexical => format!("lexical {span:?}: {}", error.expected().join(" ")),
        sdt::ErrorKind::Syntax => format!("syntax {span:?}: {}", error.expected().join(" ")),
        sdt::ErrorKind::Action(cause) => format!("action {span:?}: {cause}"),
        sdt::ErrorKind::TooDeep => "too deep".to_owned(),
        sdt::ErrorKind::TooAmbiguous => format!("too ambiguous {span:?}"),
        _ => unreachable!("a new kind of error"),
    }
}

#[track_caller]
fn fault<T: Debug, E: Display>(result: Result<T, sdt::Error<E>>) -> String {
    describe(&result.unwrap_err())
}

/// What a translation that succeeds writes to its log.
#[track_caller]
fn logged<T>(translate: impl FnOnce(&mut String) -> Result<T, sdt::Error>) -> String {
    let mut log = String::new();
    translate(&mut log).unwrap();
    log
}

fn nested(open: &str, core: &str, close: &str, depth: usize) -> String {
    [&open.repeat(depth), core, &close.repeat(depth)].concat()
}

fn on_a_stack_of(size: usize, work: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(size).spawn(work).unwrap().join().unwrap();
}

fn on_a_small_stack(work: impl FnOnce() + Send + 'static) {
    on_a_stack_of(64 << 10, work);
}

/// A value that can only be moved.
#[derive(Debug, PartialEq)]
struct Unique(u32);
