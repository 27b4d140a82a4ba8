//! Runs a decided parser without its actions, with more than one way open. Translators and the `sdt` command share it.
//!
//! [`Program`] follows one way up to its next token, call or open choice. [`Search`] follows all ways at once.

mod chart;
mod index;
mod levels;
mod precedents;
mod program;
mod run;
mod search;
mod table;

pub(super) use index::Index;
pub(super) use levels::{LevelSets, Levels, NO_LEVELS};
pub(super) use program::Nest;
pub use program::{Address, Call, Depth, Fork, Program, Step, TokenBits, Trial, Way};
pub use search::{Choice, Reader, Search};
