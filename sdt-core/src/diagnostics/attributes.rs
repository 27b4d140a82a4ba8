//! Illegal flows of attributes, and names in actions that mean nothing.

use std::fmt::{Display, Formatter, Result};

use super::{code_listing, suggestion};

const L_RULE: &str = "an inherited attribute may use only the head's inherited attributes and symbols to its left";
const ONCE: &str = "an attribute is defined exactly once on every path through an alternative";
const TWO_PASS: &str = "or add `#![two_pass]`, which parses first and runs the actions afterwards";

/// A fault in the actions of an alternative.
#[expect(missing_docs, reason = "the wording below documents each problem")]
pub enum AttributeProblem {
    RightToLeft { defines: String, reads: String, symbol: String },
    FromOwnSynthesized { defines: String, reads: String, symbol: String },
    FromHeadsSynthesized { defines: String, reads: String, head: String },
    Cycle { attributes: Vec<String> },
    ReadBeforeParsed { attribute: String, symbol: String },
    ReadBeforeDefined { attribute: String, namesake: Option<String> },
    NestedDefinition { attribute: String },
    DefinedTooLate { attribute: String, symbol: String },
    DefinedTwice { attribute: String },
    DefinedInRepetition { attribute: String },
    NotOnEveryPath { attribute: String },
    MissingInherited { symbol: String, name: String, head_has_it: bool },
    MissingSynthesized { attribute: String, alternative: Option<String>, is_only: bool },
    DefinesHeadsInherited { attribute: String, head: String },
    DefinesChildsSynthesized { attribute: String, symbol: String },
    DefinesBuiltIn { attribute: String },
    UnknownAttribute { symbol: String, attribute: String, nearest: Option<String>, known: Vec<String> },
    UnknownOccurrence { name: String, nearest: Option<String>, present: Vec<String> },
    AmbiguousName { name: String, with_head: bool },
    GroupWithoutValue { label: String, alternative: String },
    NotSAttributed { attribute: String },
    ChangesContext { name: String },
    RebindsInWhere { name: String },
    ReadByGuard { attribute: String, two_pass: bool },
    LeftRecursionInherits { attribute: String, source: String },
    BeforeLeftRecursion { symbol: String },
}

impl Display for AttributeProblem {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::RightToLeft { defines, reads, symbol } => write!(
                f,
                "`{defines}` depends on `{reads}`, but `{symbol}` stands to its right and has not been parsed yet\n{L_RULE}\n\
                 help: compute the value in a synthesized attribute, after `{symbol}`"
            ),
            Self::FromOwnSynthesized { defines, reads, symbol } => write!(
                f,
                "`{defines}` depends on `{reads}`, which `{symbol}` only gives back after it has inherited `{defines}`\n{L_RULE}\n\
                 help: let `{symbol}` synthesize what is needed, and finish the computation after it"
            ),
            Self::FromHeadsSynthesized { defines, reads, head } => write!(
                f,
                "`{defines}` depends on `{reads}`, a synthesized attribute of the head, which is not known yet\n{L_RULE}\n\
                 help: compute the value in a `let` that both equations read, or let `{head}` inherit it"
            ),
            Self::Cycle { attributes } => write!(
                f,
                "circular definition: `{}`\neach attribute depends on the next, so none can be computed first\n\
                 help: define one of them without reading any on this cycle",
                attributes.join("` -> `")
            ),
            Self::ReadBeforeParsed { attribute, symbol } => write!(
                f,
                "`{attribute}` is read where `{symbol}` has not been parsed\n\
                 an action runs where it stands, so it sees only the symbols to its left\nhelp: move the statement after `{symbol}`"
            ),
            Self::ReadBeforeDefined { attribute, namesake } => write!(
                f,
                "`{attribute}` is read before it is defined\nan attribute has no value until its equation has run{}",
                suggestion(namesake.as_ref(), &format!("write `{attribute} = ...;` before this"))
            ),
            Self::NestedDefinition { attribute } => write!(
                f,
                "`{attribute}` is assigned here, but has not been defined\n\
                 only a top-level statement of an action defines an attribute; one inside an `if` or a loop updates it\n\
                 help: write `{attribute} = if ... {{ ... }} else {{ ... }};`, or give it a first value before this"
            ),
            Self::DefinedTooLate { attribute, symbol } => write!(
                f,
                "`{attribute}` is defined after `{symbol}`, which needs it\n\
                 an inherited attribute is an argument of its symbol, so it is defined to the left of it\n\
                 help: move the equation to an action before `{symbol}`, or write the equations in `where {{ ... }}`"
            ),
            Self::DefinedTwice { attribute } => write!(
                f,
                "`{attribute}` is defined twice\n{ONCE}\n\
                 help: remove one equation, or make this one an update that reads `{attribute}`"
            ),
            Self::DefinedInRepetition { attribute } => write!(
                f,
                "`{attribute}` is defined inside a repetition, so any number of times\n{ONCE}\n\
                 help: define it before the repetition; the equation inside then updates it"
            ),
            Self::NotOnEveryPath { attribute } => write!(
                f,
                "`{attribute}` is defined here, but not on every path that needs it\n{ONCE}\n\
                 help: define it in each alternative of the group, or before the group, which then updates it"
            ),
            Self::MissingInherited { symbol, name, head_has_it } => write!(
                f,
                "`{symbol}.{name}` has no equation\n\
                 `{name}` is inherited, so each alternative that uses the symbol defines it\n\
                 help: write `{{ {symbol}.{name} = ... }}` before `{symbol}`{}",
                if *head_has_it {
                    format!(", or declare `propagate {name};` to pass on the head's")
                } else {
                    String::new()
                }
            ),
            Self::MissingSynthesized { attribute, alternative, is_only } => write!(
                f,
                "`{attribute}` has no equation{}\nit is synthesized, so {} defines it\n\
                 help: write `{{ {attribute} = ... }}`{}",
                alternative.as_ref().map_or(String::new(), |text| format!(" in the alternative `{text}`")),
                if alternative.is_some() { "each alternative of its rule" } else { "the token's action" },
                match alternative {
                    _ if !is_only => "",
                    Some(_) => ", or end the last action, outside any group, in an expression with no `;`",
                    None => ", or end the action in an expression with no `;`",
                }
            ),
            Self::DefinesHeadsInherited { attribute, head } => write!(
                f,
                "`{attribute}` is inherited by the head, so it cannot be defined here\n\
                 an inherited attribute is defined by the alternatives that use `{head}`\n\
                 help: if an occurrence in the body is meant, name it by its subscript; for a result, declare a synthesized attribute"
            ),
            Self::DefinesChildsSynthesized { attribute, symbol } => write!(
                f,
                "`{attribute}` is synthesized by `{symbol}`, so it cannot be defined here\n\
                 an alternative defines the synthesized attributes of its head and the inherited ones of its body\n\
                 help: to pass a value down, declare an inherited attribute, in parentheses after the rule's name"
            ),
            Self::DefinesBuiltIn { attribute } => write!(
                f,
                "`{attribute}` comes from the input, so it cannot be defined\n\
                 help: declare an attribute of that name, which hides the built-in one"
            ),
            Self::UnknownAttribute { symbol, attribute, nearest, known } => write!(
                f,
                "`{symbol}` has no attribute `{attribute}`\nit has {}{}",
                code_listing(known, "and"),
                suggestion(
                    nearest.as_ref(),
                    &format!(
                        "declare it as synthesized, `-> ({attribute}: Type)`, or inherited, `({attribute}: Type)`"
                    )
                )
            ),
            Self::UnknownOccurrence { name, nearest, present } => write!(
                f,
                "there is no `{name}` in this alternative\nits actions can name {}{}",
                code_listing(present, "and"),
                suggestion(
                    nearest.as_ref(),
                    "pass the value down in an inherited attribute, or up in a synthesized one"
                )
            ),
            Self::AmbiguousName { name, with_head: true } => write!(
                f,
                "`{name}` could mean the head or the `{name}` in the body\n\
                 help: give the one in the body a subscript, `{name}1`; `{name}` then means the head"
            ),
            Self::AmbiguousName { name, with_head: false } => write!(
                f,
                "`{name}` could mean more than one occurrence in this alternative\n\
                 help: tell them apart by subscripts, `{name}1` and `{name}2`, or by labels"
            ),
            Self::GroupWithoutValue { label, alternative } => write!(
                f,
                "`{label}.val` does not exist: the group's alternative `{alternative}` does not end in an expression\n\
                 help: end each alternative in an action with a value, or read `{label}.text`"
            ),
            Self::NotSAttributed { attribute } => write!(
                f,
                "`{attribute}` is inherited, but the grammar is `#![s_attributed]`\n\
                 an S-attributed grammar has only synthesized attributes\n\
                 help: compute the value bottom-up, or remove the option"
            ),
            Self::ChangesContext { name } => write!(
                f,
                "the context parameter `{name}` cannot be assigned or hidden\nit means the same in every action\n\
                 help: choose another name, or change what it points to: `*{name} = ...`"
            ),
            Self::RebindsInWhere { name } => write!(
                f,
                "`{name}` is bound again after a statement that reads it\n\
                 the statements of `where` have no fixed order, so that one could mean either `let`\nhelp: rename this one"
            ),
            Self::ReadByGuard { attribute, two_pass: false } => write!(
                f,
                "a guard cannot read `{attribute}`\n\
                 it runs before its alternative, and reads the context, the head's inherited attributes, `next.text` and `next.span`\n\
                 help: move the choice into a rule that inherits the value"
            ),
            Self::ReadByGuard { attribute, two_pass: true } => write!(
                f,
                "a guard cannot read `{attribute}` under `#![two_pass]`\n\
                 it runs in the first pass, before any attribute has a value\n\
                 help: read only the context, `next.text` and `next.span`, or translate in one pass"
            ),
            Self::LeftRecursionInherits { attribute, source } => write!(
                f,
                "`{attribute}` must be exactly `{source}`, since its symbol is left-recursive\n\
                 in one pass the innermost level is translated first, before it is known how many levels lie above it\n\
                 help: write `{attribute} = {source}`, {TWO_PASS}"
            ),
            Self::BeforeLeftRecursion { symbol } => write!(
                f,
                "this statement cannot run before the left-recursive `{symbol}`\n\
                 in one pass `{symbol}` is translated before it is known that this alternative is taken\n\
                 help: move the statement after `{symbol}`, {TWO_PASS}"
            ),
        }
    }
}
