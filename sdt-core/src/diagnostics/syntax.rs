//! Text that is not a grammar.

use std::fmt::{Display, Formatter, Result};

use super::{code_listing, suggestion};
use crate::support::nearest;
use crate::syntax::ast::Name;

/// A fault in how a grammar is written.
#[expect(missing_docs, reason = "the wording below documents each problem")]
pub enum SyntaxProblem {
    Expected { what: &'static str, found: Option<String> },
    Rust { what: &'static str, reason: String },
    Unknown { what: &'static str, name: String, nearest: Option<String>, known: &'static [&'static str] },
    Twice { what: &'static str },
    OutOfRange { option: &'static str, most: usize },
    MissingSemicolon,
    ArrowAsProduction,
    MutableContext,
    TokenInherits { token: String },
    SuffixedLiteral { text: String, suffix: String },
    UnnamedPattern,
    NothingAtAll,
    SecondSuffix,
    LateGuard,
    WhereInGroup,
    WhereBesideActions,
}

impl SyntaxProblem {
    /// `name` is none of the `known` words.
    pub fn unknown(what: &'static str, name: &Name, known: &'static [&'static str]) -> Self {
        Self::Unknown { what, name: name.text.clone(), nearest: nearest(&name.text, known.iter().copied()), known }
    }
}

impl Display for SyntaxProblem {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::Expected { what, found: Some(found) } => {
                write!(f, "expected {what}, found `{found}`{}", suggestion(None, habit(what, found)))
            }
            Self::Expected { what, found: None } => write!(f, "expected {what}"),
            Self::Rust { what, reason } => write!(f, "this is not {what}: {reason}"),
            Self::Unknown { what, name, known: [], .. } => write!(f, "unknown {what} `{name}`: this item takes none"),
            Self::Unknown { name, known, .. } if known.contains(&name.as_str()) => {
                write!(f, "`{name}` cannot be `pub`: only a rule can, to get a `parse_` function")
            }
            Self::Unknown { what, name, nearest, known } => {
                let otherwise = format!("write {}", code_listing(known, "or"));
                let (what, owner) = what.split_at(what.find(" of a ").unwrap_or(what.len()));
                write!(f, "unknown {what} `{name}`{owner}{}", suggestion(nearest.as_ref(), &otherwise))
            }
            Self::Twice { what } => write!(f, "{what} is given twice\nhelp: keep one"),
            Self::OutOfRange { option, most } => write!(f, "`{option}` must be between 1 and {most}"),
            Self::MissingSemicolon => f.write_str("expected `;` after this: every rule and declaration ends in one"),
            Self::ArrowAsProduction => f.write_str(
                "`->` introduces a rule's synthesized attributes, not its alternatives\n\
                 help: write `Name = A B | C;`, or `Name -> Type = A B { ... };` for a rule with a value",
            ),
            Self::MutableContext => f.write_str(
                "a context parameter cannot be `mut`: every rule gets its own copy\n\
                 help: pass a `&mut` reference, and change what it points to",
            ),
            Self::TokenInherits { token } => write!(
                f,
                "the token `{token}` cannot inherit attributes\n\
                 help: use the grammar's context in its action, or wrap it in a rule"
            ),
            Self::SuffixedLiteral { text, suffix } => write!(
                f,
                "Rust reads `{text:?}{suffix}` as one literal with a suffix\nhelp: add a space: `{text:?} {suffix}`"
            ),
            Self::UnnamedPattern => f.write_str(
                "a raw string is a pattern, and a pattern needs a name\n\
                 help: declare `token name = r\"...\";` and write `name`, or drop the `r` to match exact text",
            ),
            Self::NothingAtAll => f.write_str("this alternative holds nothing\nhelp: write `()` for an empty alternative"),
            Self::SecondSuffix => {
                f.write_str("an element takes one suffix at most\nhelp: drop this one, or put the element in parentheses")
            }
            Self::LateGuard => f.write_str(
                "a guard must start its alternative\nhelp: move it to the front, or start a group with it: `(if { ... } A | B)`",
            ),
            Self::WhereInGroup => f.write_str(
                "`where` belongs to an alternative of a rule, not of a group\nhelp: move it after the group, or write an action here",
            ),
            Self::WhereBesideActions => f.write_str(
                "an alternative has either actions or `where`, not both\nhelp: move the actions' statements into the `where` block",
            ),
        }
    }
}

/// What to write instead, where the text looks like the notation of another tool.
fn habit(expected: &str, found: &str) -> &'static str {
    match (expected.starts_with("a rule, a token"), found) {
        (true, "[") => "write `X?` for an optional part, and `( ... )` for a group",
        (true, ",") => {
            "elements stand side by side, with nothing between them; for a comma in the input, write `\",\"`"
        }
        (true, "/") => "alternatives are separated by `|`",
        (true, ".") => {
            "an attribute is only named in an action, as in `{ T.a = S.a } T`; a range of characters is a pattern, \
             as in `token letter = r\"[a-z]\";`"
        }
        (true, "!" | "&") => "there are no predicates; an alternative may start with a guard, `if { ... }`",
        (false, "(") if expected == "the name of a rule" => {
            "write a plain `pub`: the rule's function gets the visibility of the grammar"
        }
        _ if expected == "`=` before the alternatives" => {
            "a rule is written `Name = A B | C;`, and Rust items stand outside the macro"
        }
        _ => "",
    }
}
