//! Small data structures and algorithms that know nothing about grammars.

mod bits;
pub mod graph;
mod index;
mod sorted;
mod spelling;

pub use bits::BitSet;
pub use index::{Id, Table, id};
pub use sorted::{Map, Set};
pub use spelling::nearest;
