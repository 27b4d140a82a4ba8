//! What generated code calls. Nothing here is a promise: it changes with the macro, whose version is pinned.
//!
//! Inlining is only forced in optimized builds. Elsewhere it would make every frame of a translator larger.

mod automaton;
mod failure;
mod foreign;
mod log;
mod modes;
mod outcome;
mod parser;
mod recovery;
mod rescans;
mod runs;
mod source;
mod stack;
mod text;
mod trials;

pub use alloc::vec::Vec;
pub use core::option::Option::{None, Some};
pub use core::result::Result::{Err, Ok};

pub use automaton::Automaton;
pub use foreign::{Extern, Supply};
pub use log::{Log, Replay};
pub use modes::{Effect, Mode};
pub use outcome::Outcome::{self, Done, Stopped};
pub use outcome::Stop;
pub use parser::{Note, OnError, Parser, Tables, union};
pub use recovery::Resume;
pub use runs::{byte_at, lowercase, run, run_of_blanks, run_until};
pub use source::{END, Found, INVALID, Kind, OTHER, Source, TOO_DEEP, Tokens};
pub use stack::sum;
pub use text::{Lexicon, Text};

pub use crate::__show as show;
pub use crate::tree::{Recorder, ShowDebug, ShowOpaque, Shown, Tracer};

/// The error of actions, unless a grammar names another.
pub type BoxError = crate::error::BoxError;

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
