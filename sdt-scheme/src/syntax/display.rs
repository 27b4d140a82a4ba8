//! Prints types, and productions without their actions, for messages.

use std::fmt::{Display, Formatter, Result};

use proc_macro2::{Delimiter, TokenStream, TokenTree};

use super::ast::{Alternative, Atom, Attribute, Element, Part, Separator, Suffix, Symbol};
use super::trees::opened;

/// A type with spaces where people put them, whatever spaces it was written with.
pub fn spelling_of_type(ty: &TokenStream) -> String {
    let mut text = String::new();
    let mut follows_word = false;
    for tree in opened(ty.clone()) {
        let is_word = matches!(tree, TokenTree::Ident(_) | TokenTree::Literal(_));
        let spelt = match &tree {
            TokenTree::Group(group) => {
                let inside = spelling_of_type(&group.stream());
                match group.delimiter() {
                    Delimiter::Bracket => format!("[{inside}]"),
                    Delimiter::Brace => format!("{{ {inside} }}"),
                    Delimiter::Parenthesis | Delimiter::None => format!("({inside})"),
                }
            }
            other => other.to_string(),
        };
        let last_word = text.rsplit([' ', '&', '*', '<']).next().unwrap_or_default();
        // As in `&mut [u8]` and `&'a (A, B)`, but not `Fn(A)`.
        let ends_in_prefix = ["mut", "const", "dyn", "as"].contains(&last_word) || last_word.starts_with('\'');
        let is_next_word = follows_word && (is_word || ends_in_prefix && spelt.starts_with(['(', '[', '&', '*']));
        let starts_operator = ["+", "=", "-"].contains(&spelt.as_str());
        let follows_separator = text.ends_with([',', ';', '+', '=']) || text.ends_with("->");
        if is_next_word || starts_operator || follows_separator {
            text.push(' ');
        }
        text += &spelt;
        follows_word = is_word;
    }
    text
}

impl Display for Attribute {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        write!(f, "{}: {}", self.name.text, spelling_of_type(&self.ty))
    }
}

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
            Self::Instance(name, arguments) => {
                write!(f, "{}<{}>", name.text, arguments.iter().map(ToString::to_string).collect::<Vec<_>>().join(", "))
            }
            Self::Filled(filled) => match &filled.meant {
                Some(meant) => meant.fmt(f),
                None => f.write_str(&filled.written.text),
            },
        }
    }
}
