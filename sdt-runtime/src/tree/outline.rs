//! A tree as indented lines.

use core::fmt::{self, Display, Formatter};

use super::Tree;

/// Deeper nodes give their depth as a number, or a long recursive list would print in quadratic space.
const MAX_INDENT: usize = 40;

impl Display for Tree {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for (node, depth) in self.walk() {
            write!(f, "{:1$}", "", 2 * depth.min(MAX_INDENT))?;
            if depth > MAX_INDENT {
                write!(f, "[{depth}] ")?;
            }
            f.write_str(&node.title())?;
            for attribute in node.attributes() {
                write!(f, "  {attribute}")?;
            }
            writeln!(f)?;
        }
        Ok(())
    }
}
