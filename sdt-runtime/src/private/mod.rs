//! What generated code calls. Nothing here is a promise: it changes with the macro, whose version is pinned.
//!
//! Inlining is only forced in optimized builds. Elsewhere it would make every frame of a translator larger.

mod automaton;
mod conditions;
mod contest;
mod expected;
mod failure;
mod foreign;
mod lexicon;
mod log;
mod lookahead;
pub mod machine;
mod modes;
mod names;
mod nodes;
mod offence;
mod outcome;
pub mod outline;
mod parser;
mod recovery;
pub mod repair;
mod rescans;
mod runs;
mod shelf;
mod source;
mod stack;
mod text;
mod trials;
mod unclosed;

pub use alloc::boxed::Box;
pub use alloc::collections::VecDeque;
pub use alloc::vec::Vec;
pub use core::option::Option::{self, None, Some};
pub use core::primitive::{bool, str, u8, u32, u64, usize};
pub use core::result::Result::{self, Err, Ok};

pub use automaton::Automaton;
pub use contest::Contest;
pub use failure::MOST_ERRORS;
pub use foreign::{Extern, Supply, describe};
pub use lexicon::{Lexicon, NoLexicon, Scanned};
pub use log::{Log, Replay};
pub use lookahead::Caller;
pub use machine::Program;
pub use modes::{Effect, Mode};
pub use names::{Group, Names};
pub use nodes::Node;
pub use outcome::Outcome::{self, Done, Stopped};
pub use outcome::Stop;
pub use parser::{OnError, Parser, Tables, union};
pub use recovery::Resume;
pub use repair::{Asking, Mended, Mending, Symbol};
pub use runs::{byte_at, entry, lowercase, may_be_keyword, run, run_of_ascii, run_of_blanks, run_of_text, run_until};
pub use shelf::{Shelf, thaw};
pub use source::{END, Found, INVALID, Kind, OTHER, Source, TOO_DEEP, Tokens};
pub use stack::sum;
pub use text::Text;

pub use crate::tree::{Holder, Recorder, ShowDebug, ShowOpaque, Shown, Tracer};
pub use crate::{__expand_later as expand_later, __show as show};
pub use crate::{Class, Error, Recovered, Span, Tree};

/// The error of actions, unless a grammar names another.
pub type BoxError = crate::error::BoxError;

/// Adds the values of an `Option` or `Vec` to a collector.
#[inline]
pub fn gather<T>(collector: &mut Vec<T>, values: impl IntoIterator<Item = T>) {
    collector.extend(values);
}

/// Its input, once rustc has resolved the imports that its own name needs.
#[doc(hidden)]
#[macro_export]
macro_rules! __expand_later {
    ($($items:tt)*) => { $($items)* };
}

/// The `Debug` text of a value, if its type is known to have one.
#[doc(hidden)]
#[macro_export]
macro_rules! __show {
    ($value:expr) => {{
        #[allow(unused_imports)]
        use $crate::__private::{ShowDebug as _, ShowOpaque as _};
        (&$crate::__private::Shown(&$value)).show()
    }};
}
