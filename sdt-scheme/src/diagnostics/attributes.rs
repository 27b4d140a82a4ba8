//! Illegal flows of attributes, and names in actions that mean nothing.

use super::message::{Message, code_listing};

const L_RULE: &str = "an inherited attribute may use only the head's inherited attributes, the symbols to its left \
                      and its own symbol's other inherited attributes";
const ONCE: &str = "an attribute is defined exactly once on every path through an alternative";
const TWO_PASS: &str = "or add `#![two_pass]`, which parses first and runs the actions afterwards";

/// A fault in the actions of an alternative.
#[derive(Clone, Debug)]
#[expect(missing_docs, reason = "the wording below documents each problem")]
pub enum AttributeProblem {
    RightToLeft {
        defines: String,
        reads: String,
        symbol: String,
    },
    FromOwnSynthesized {
        defines: String,
        reads: String,
        symbol: String,
    },
    FromHeadsSynthesized {
        defines: String,
        reads: String,
        head: String,
    },
    Cycle {
        attributes: Vec<String>,
    },
    ReadBeforeParsed {
        attribute: String,
        symbol: String,
    },
    ReadBeforeDefined {
        attribute: String,
        namesake: Option<String>,
    },
    ReadBeforeLet {
        name: String,
    },
    NestedDefinition {
        attribute: String,
    },
    DefinedTooLate {
        attribute: String,
        symbol: String,
    },
    DefinedTwice {
        attribute: String,
    },
    DefinedInRepetition {
        attribute: String,
    },
    NotOnEveryPath {
        attribute: String,
    },
    MissingInherited {
        symbol: String,
        name: String,
        head_has_it: bool,
        stands_for: Option<String>,
    },
    MissingSynthesized {
        attribute: String,
        alternative: String,
        is_only: bool,
    },
    MissingInToken {
        attribute: String,
        is_only: bool,
    },
    DefinesHeadsInherited {
        attribute: String,
        head: String,
    },
    DefinesChildsSynthesized {
        attribute: String,
        symbol: String,
    },
    DefinesBuiltIn {
        attribute: String,
    },
    UnknownAttribute {
        symbol: String,
        attribute: String,
        nearest: Option<String>,
        known: Vec<String>,
        stands_for: Option<String>,
    },
    UnknownOccurrence {
        name: String,
        nearest: Option<String>,
        present: Vec<String>,
    },
    PropagatedWithoutType {
        symbol: String,
        attribute: String,
    },
    SubscriptOnlyInAction {
        name: String,
        bare: String,
    },
    NamesAnArgument {
        name: String,
        instance: String,
    },
    AmbiguousName {
        name: String,
        with_head: bool,
    },
    GroupWithoutValue {
        label: String,
        alternative: String,
    },
    NotSAttributed {
        attribute: String,
    },
    ChangesContext {
        name: String,
    },
    RebindsInWhere {
        name: String,
    },
    ReadByGuard {
        attribute: String,
        two_pass: bool,
    },
    LeftRecursionInherits {
        attribute: String,
        source: String,
    },
    BeforeLeftRecursion {
        symbol: String,
    },
    Curable {
        problem: Box<Self>,
        cure: Cure,
    },
}

/// What would make a flow legal as it is.
#[derive(Clone, Copy, Debug)]
pub enum Cure {
    /// The option `#![multi_pass]`.
    MultiPass,
    /// Under that option, a `where` block in place of inline actions.
    Where,
}

impl AttributeProblem {
    pub(super) fn message(&self) -> Message {
        match self {
            Self::RightToLeft { defines, reads, symbol } => Message::new(format!(
                "`{defines}` depends on `{reads}`, but `{symbol}` stands to its right and is translated later"
            ))
            .note(L_RULE)
            .help(format!("compute the value in a synthesized attribute, after `{symbol}`")),
            Self::FromOwnSynthesized { defines, reads, symbol } => Message::new(format!(
                "`{defines}` depends on `{reads}`, which `{symbol}` only gives back after it has inherited `{defines}`"
            ))
            .note(L_RULE)
            .help(format!("let `{symbol}` synthesize what is needed, and finish the computation after it")),
            Self::FromHeadsSynthesized { defines, reads, head } => Message::new(format!(
                "`{defines}` depends on `{reads}`, a synthesized attribute of the head, which is not known yet"
            ))
            .note(L_RULE)
            .help(format!("compute the value in a `let` that both equations read, or let `{head}` inherit it")),
            Self::Cycle { attributes } => Message::new(format!("circular definition: `{}`", attributes.join("` -> `")))
                .note("each attribute depends on the next, so none can be computed first")
                .help("define one of them without reading any on this cycle"),
            Self::ReadBeforeParsed { attribute, symbol } => {
                Message::new(format!("`{attribute}` is read before `{symbol}` is translated"))
                    .note("an action runs where it stands, so it sees only the symbols to its left")
                    .help(format!("move the statement after `{symbol}`"))
            }
            Self::ReadBeforeDefined { attribute, namesake } => {
                Message::new(format!("`{attribute}` is read before it is defined"))
                    .note("an attribute has no value until its equation has run")
                    .guess_or(namesake, format!("write `{attribute} = ...;` before this"))
            }
            Self::ReadBeforeLet { name } => Message::new(format!("`{name}` is read before its `let` has run"))
                .note("a `let` runs after the `let`s above it, and one of those waits for this statement")
                .help(format!("move the `let` of `{name}` up, or give each `let` of the block a name of its own")),
            Self::NestedDefinition { attribute } => {
                Message::new(format!("`{attribute}` is assigned here, but has not been defined"))
                    .note(
                        "only a top-level statement of an action defines an attribute; \
                         one inside an `if` or a loop updates it",
                    )
                    .help(format!(
                        "write `{attribute} = if ... {{ ... }} else {{ ... }};`, or give it a first value before this"
                    ))
            }
            Self::DefinedTooLate { attribute, symbol } => {
                Message::new(format!("`{attribute}` is defined after `{symbol}`, which needs it"))
                    .note("an inherited attribute is an argument of its symbol, so it is defined to the left of it")
                    .help(format!(
                        "move the equation to an action before `{symbol}`, or write the equations in `where {{ ... }}`"
                    ))
            }
            Self::DefinedTwice { attribute } => Message::new(format!("`{attribute}` is defined twice"))
                .note(ONCE)
                .help(format!("remove one equation, or make this one an update that reads `{attribute}`")),
            Self::DefinedInRepetition { attribute } => {
                Message::new(format!("`{attribute}` is defined inside a repetition, so any number of times"))
                    .note(ONCE)
                    .help("define it before the repetition; the equation inside then updates it")
            }
            Self::NotOnEveryPath { attribute } => {
                Message::new(format!("`{attribute}` is defined here, but not on every path that needs it"))
                    .note(ONCE)
                    .help("define it in each alternative of the group, or before the group, which then updates it")
            }
            Self::MissingInherited { symbol, name, head_has_it, stands_for } => {
                let mut help = format!("write `{{ {symbol}.{name} = ... }}` before `{symbol}`");
                if *head_has_it {
                    help += &format!(", or declare `propagate {name};` to pass on the head's");
                }
                let by = stands_for.as_ref().map_or(String::new(), |meant| format!(" by `{meant}`"));
                Message::new(format!("`{symbol}.{name}` has no equation"))
                    .note(format!("`{name}` is inherited{by}, so each alternative that uses the symbol defines it"))
                    .help(help)
            }
            Self::MissingSynthesized { attribute, alternative, is_only } => {
                let mut help = format!("write `{{ {attribute} = ... }}`");
                if *is_only {
                    help += ", or end the last action, outside any group, in an expression with no `;`";
                }
                Message::new(format!("`{attribute}` has no equation in the alternative `{alternative}`"))
                    .note("it is synthesized, so each alternative of its rule defines it")
                    .help(help)
            }
            Self::MissingInToken { attribute, is_only } => {
                let mut help = format!("write `{{ {attribute} = ... }}`");
                if *is_only {
                    help += ", or end the action in an expression with no `;`";
                }
                Message::new(format!("`{attribute}` has no equation"))
                    .note("it is synthesized, so the token's action defines it")
                    .help(help)
            }
            Self::DefinesHeadsInherited { attribute, head } => {
                Message::new(format!("`{attribute}` is inherited by the head, so it cannot be defined here"))
                    .note(format!("an inherited attribute is defined by the alternatives that use `{head}`"))
                    .help(
                        "if an occurrence in the body is meant, name it by its subscript; for a result, \
                         declare a synthesized attribute",
                    )
            }
            Self::DefinesChildsSynthesized { attribute, symbol } => {
                Message::new(format!("`{attribute}` is synthesized by `{symbol}`, so it cannot be defined here"))
                    .note(
                        "an alternative defines the synthesized attributes of its head and the \
                         inherited ones of its body",
                    )
                    .help("to pass a value down, declare an inherited attribute, in parentheses after the rule's name")
            }
            Self::DefinesBuiltIn { attribute } => {
                Message::new(format!("`{attribute}` comes from the input, so it cannot be defined"))
                    .help("declare an attribute of that name, which hides the built-in one")
            }
            Self::UnknownAttribute { symbol, attribute, nearest, known, stands_for } => {
                let help =
                    format!("declare it as synthesized, `-> ({attribute}: Type)`, or inherited, `({attribute}: Type)`");
                let it = stands_for.as_ref().map_or("it".to_owned(), |meant| format!("it is `{meant}`, which"));
                Message::new(format!("`{symbol}` has no attribute `{attribute}`"))
                    .note(format!("{it} has {}", code_listing(known, "and")))
                    .guess_or(nearest, help)
            }
            Self::UnknownOccurrence { name, nearest, present } => {
                Message::new(format!("there is no `{name}` in this alternative"))
                    .note(format!("its actions can name {}", code_listing(present, "and")))
                    .guess_or(nearest, "pass the value down in an inherited attribute, or up in a synthesized one")
            }
            Self::PropagatedWithoutType { symbol, attribute } => {
                Message::new(format!("`{symbol}` has no attribute `{attribute}`"))
                    .note(format!("`propagate {attribute};` hands it down, but does not declare it"))
                    .help(format!("write `propagate {attribute}: Type;`, so that each rule that needs it inherits it"))
                    .help("or declare it in parentheses after the rule's name")
            }
            Self::SubscriptOnlyInAction { name, bare } => {
                Message::new(format!("there is no `{name}` in this alternative"))
                    .note("an occurrence has only the subscript that it is written with")
                    .help(format!("write `{name}` in the body too, in place of the `{bare}` that is meant"))
            }
            Self::NamesAnArgument { name, instance } => {
                Message::new(format!("`{name}` is only an argument of `{instance}`, so an action cannot name it"))
                    .help(format!("name `{instance}` instead, which gives what its own rule synthesizes"))
            }
            Self::AmbiguousName { name, with_head: true } => {
                Message::new(format!("`{name}` could mean the head or the `{name}` in the body"))
                    .help(format!("give the one in the body a subscript, `{name}1`; `{name}` then means the head"))
            }
            Self::AmbiguousName { name, with_head: false } => {
                Message::new(format!("`{name}` could mean more than one occurrence in this alternative"))
                    .help(format!("tell them apart by subscripts, `{name}1` and `{name}2`, or by labels"))
            }
            Self::GroupWithoutValue { label, alternative } => Message::new(format!(
                "`{label}.val` does not exist: the group's alternative `{alternative}` does not end in an expression"
            ))
            .help(format!("end each alternative in an action with a value, or read `{label}.text`")),
            Self::NotSAttributed { attribute } => {
                Message::new(format!("`{attribute}` is inherited, but the grammar is `#![s_attributed]`"))
                    .note("an S-attributed grammar has only synthesized attributes")
                    .help("compute the value bottom-up, or remove the option")
            }
            Self::ChangesContext { name } => {
                Message::new(format!("the context parameter `{name}` cannot be assigned or hidden"))
                    .note("it means the same in every action")
                    .help(format!("choose another name, or change what it points to: `*{name} = ...`"))
            }
            Self::RebindsInWhere { name } => {
                Message::new(format!("`{name}` is bound again after a statement that reads it"))
                    .note("the statements of `where` have no fixed order, so that one could mean either `let`")
                    .help("rename this one")
            }
            Self::ReadByGuard { attribute, two_pass: false } => {
                Message::new(format!("a guard cannot read `{attribute}`"))
                    .note(
                        "it runs before its alternative, and reads the context, the head's inherited attributes, \
                         earlier `let`s, `next.text`, `next.span` and `next.gap`",
                    )
                    .help("move the choice into a rule that inherits the value")
            }
            Self::ReadByGuard { attribute, two_pass: true } => {
                Message::new(format!("a guard cannot read `{attribute}` under `#![two_pass]`"))
                    .note("it runs in the first pass, before any attribute has a value")
                    .help("read only the context and `next`, or translate in one pass")
            }
            Self::LeftRecursionInherits { attribute, source } => {
                Message::new(format!("`{attribute}` must be exactly `{source}`, since its symbol is left-recursive"))
                    .note(
                        "in one pass the innermost level is translated first, \
                         before it is known how many levels lie above it",
                    )
                    .help(format!("write `{attribute} = {source}`, {TWO_PASS}"))
            }
            Self::BeforeLeftRecursion { symbol } => {
                Message::new(format!("this statement cannot run before the left-recursive `{symbol}`"))
                    .note(format!(
                        "in one pass `{symbol}` is translated before it is known that this alternative is taken"
                    ))
                    .help(format!("move the statement after `{symbol}`, {TWO_PASS}"))
            }
            Self::Curable { problem, cure: Cure::MultiPass } => problem
                .message()
                .help("or add `#![multi_pass]`: the flow is not circular, so what it needs can be computed ahead"),
            Self::Curable { problem, cure: Cure::Where } => problem
                .message()
                .help("or write the statements in `where { ... }`, since only those may read in any direction"),
        }
    }
}
