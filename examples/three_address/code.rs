//! Three-address code, and the names that a translation makes up for it.

use std::collections::LinkedList;
use std::fmt::{self, Display, Formatter};

/// Lines of code. Lists join in constant time, where strings would be copied again at every level of the tree.
pub struct Code(LinkedList<String>);

impl Code {
    pub fn new() -> Self {
        Self(LinkedList::new())
    }

    pub fn then(mut self, mut rest: Self) -> Self {
        self.0.append(&mut rest.0);
        self
    }

    pub fn instruction(mut self, text: impl Display) -> Self {
        self.0.push_back(format!("    {text}"));
        self
    }

    pub fn goto(self, label: Label) -> Self {
        self.instruction(format_args!("goto {label}"))
    }

    pub fn label(mut self, label: Label) -> Self {
        self.0.push_back(format!("{label}:"));
        self
    }
}

impl Display for Code {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|line| writeln!(f, "{line}"))
    }
}

#[derive(Clone, Copy)]
pub struct Label(usize);

impl Display for Label {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "L{}", self.0)
    }
}

/// Gives out labels and temporaries that have not been used yet.
#[derive(Default)]
pub struct Fresh {
    labels: usize,
    temporaries: usize,
}

impl Fresh {
    pub fn label(&mut self) -> Label {
        self.labels += 1;
        Label(self.labels)
    }

    /// No variable of the source starts with an underscore.
    pub fn temporary(&mut self) -> String {
        self.temporaries += 1;
        format!("_t{}", self.temporaries)
    }
}
