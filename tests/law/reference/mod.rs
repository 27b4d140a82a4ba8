//! The one law, done the slow way: parse with a general algorithm, then walk the tree.

mod bnf;
mod earley;
mod walk;

pub use bnf::Bnf;
pub use earley::Chart;
pub use walk::walk;

use crate::grammars::{Item, Statement};

/// A step of a depth-first, left-to-right walk. A list of them is a parse tree.
#[derive(Clone, Copy)]
pub enum Event<'g> {
    Enter(&'g Item),
    Leave(&'g Item),
    Shift,
    Run(&'g [Statement]),
}
