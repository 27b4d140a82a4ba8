//! The one law, done the slow way: parse with a general algorithm, then walk the tree.

mod bnf;
mod earley;
mod order;
mod precedence;
mod sets;
mod walk;

pub use bnf::Bnf;
pub use earley::Chart;
pub use order::choices;
pub use sets::Sets;
pub use walk::{Translation, walk};

use crate::grammars::{Condition, Item, Sequence, Statement};

/// A step of a depth-first, left-to-right walk. A list of them is a parse tree.
#[derive(Clone, Copy)]
pub enum Event<'g> {
    Enter(&'g Item),
    Leave(&'g Item),
    Shift,
    Run(&'g [Statement]),
    /// The end of an alternative of a rule or a group.
    End(&'g Sequence),
    Ask(Question),
}

/// What a guard must say, or else the parser does not build this tree.
#[derive(Clone, Copy)]
pub struct Question {
    condition: Condition,
    /// The coming tokens on which the guard is asked.
    fitting: sets::Tokens,
    answer: bool,
    chooser: Chooser,
}

#[derive(Clone, Copy)]
enum Chooser {
    /// Its guards see the inherited attributes as they were passed, since each level of left recursion has a copy.
    Rule,
    Group,
}
