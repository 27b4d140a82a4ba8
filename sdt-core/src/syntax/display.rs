//! Prints productions as they were written, without their actions, for messages.

use std::fmt::{Display, Formatter, Result};

use super::ast::{Alternative, Atom, Element, Part, Separator, Suffix, Symbol};

impl Display for Alternative {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let elements = self.parts.iter().filter_map(|part| match part {
            Part::Element(element) => Some(element.to_string()),
            Part::Action(_) => None,
        });
        let text = elements.collect::<Vec<_>>().join(" ");
        f.write_str(if text.is_empty() { "()" } else { &text })
    }
}

impl Display for Element {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        if let Some(label) = &self.label {
            write!(f, "{}:", label.text)?;
        }
        write!(f, "{}", self.atom)?;
        match &self.suffix {
            None => Ok(()),
            Some(Suffix::Optional) => f.write_str("?"),
            Some(Suffix::Any(None)) => f.write_str("*"),
            Some(Suffix::Some(None)) => f.write_str("+"),
            Some(Suffix::Any(Some(separator))) => write!(f, " ** {separator}"),
            Some(Suffix::Some(Some(separator))) => write!(f, " ++ {separator}"),
        }
    }
}

impl Display for Separator {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        write!(f, "{}{}", self.element, if self.trailing { "?" } else { "" })
    }
}

impl Display for Atom {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::Symbol(symbol) => symbol.fmt(f),
            Self::Group(alternatives) => {
                write!(f, "({})", alternatives.iter().map(ToString::to_string).collect::<Vec<_>>().join(" | "))
            }
        }
    }
}

impl Display for Symbol {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::Name(name) => f.write_str(&name.text),
            Self::Literal(literal) => write!(f, "{:?}", literal.text),
        }
    }
}
