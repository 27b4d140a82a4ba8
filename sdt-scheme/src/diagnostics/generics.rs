//! Faults of generic rules, and of attributes that declare themselves.

use super::message::{Message, code_listing};

/// A fault in what the macro is left to write.
#[derive(Clone, Debug)]
#[expect(missing_docs, reason = "the wording below documents each problem")]
pub enum GenericProblem {
    Public { rule: String },
    Unused { rule: String },
    ParameterHidesHead { name: String },
    WrongArguments { rule: String, parameters: Vec<String>, given: usize },
    NotGeneric { name: String },
    UnknownGeneric { name: String, nearest: Option<String> },
    WithoutEnd { rule: String, parameter: String, mention: String },
    DifferingTypes { instance: String, attribute: String, sources: [Source; 2] },
    PublicNeeds { rule: String, attribute: String, ty: String, chain: Vec<String>, end: ChainEnd },
    NotNeeded { symbol: String, attribute: String },
}

/// A symbol that an instance has an attribute from.
#[derive(Clone, Debug)]
pub struct Source {
    /// How it is spelt.
    pub symbol: String,
    /// The type that it wants.
    pub ty: String,
}

/// Why the last rule of a chain inherits an attribute.
#[derive(Clone, Copy, Debug)]
pub enum ChainEnd {
    /// It reads it.
    Reads,
    /// It declares it.
    Declares,
}

impl GenericProblem {
    pub(super) fn message(&self) -> Message {
        match self {
            Self::Public { rule } => {
                Message::new(format!("`{rule}` is generic, so it cannot be `pub`: a `parse_` function is for one rule"))
                    .help(format!("drop the `pub`, and add a rule such as `pub Start = {rule}<...>;`"))
            }
            Self::Unused { rule } => Message::new(format!(
                "the generic rule `{rule}` has no instance, so its actions are not checked; use it or remove it"
            )),
            Self::ParameterHidesHead { name } => {
                Message::new(format!("the parameter `{name}` has the name of its own rule")).help("rename it")
            }
            Self::WrongArguments { rule, parameters, given } => {
                let (wanted, plural) = (parameters.len(), if parameters.len() == 1 { "" } else { "s" });
                let given = if *given == 0 { "none".to_owned() } else { given.to_string() };
                Message::new(format!("`{rule}` takes {wanted} argument{plural}, but is given {given}")).help(format!(
                    "write `{rule}<{}>`, with a rule, a token or an instance for {}",
                    parameters.join(", "),
                    code_listing(parameters, "and")
                ))
            }
            Self::NotGeneric { name } => {
                Message::new(format!("`{name}` takes no arguments, since it is no generic rule"))
                    .help("remove them; an inherited attribute is passed by an equation")
            }
            Self::UnknownGeneric { name, nearest } => Message::new(format!("there is no generic rule `{name}`"))
                .guess_or(nearest, format!("add one, such as `{name}<X> = ...;`")),
            Self::WithoutEnd { rule, parameter, mention } => {
                Message::new(format!("the instances of `{rule}` grow without end"))
                    .note(format!(
                        "`{mention}` leads back to `{rule}` with more around `{parameter}`, \
                         so each instance needs a larger one"
                    ))
                    .help("in a recursive use, pass each parameter as it is, or pass an argument that holds none")
            }
            Self::DifferingTypes { instance, attribute, sources } => {
                let [a, b] = sources.each_ref().map(|it| format!("`{}` has `{attribute}: {}`", it.symbol, it.ty));
                Message::new(format!("`{instance}` would inherit `{attribute}` with two different types"))
                    .note(format!("{a}, and {b}"))
                    .note("an instance inherits what its symbols inherit and have no equation for")
                    .help(format!(
                        "spell the types alike; or in the generic rule, declare `{attribute}` \
                         or write an equation for one of them"
                    ))
            }
            Self::PublicNeeds { rule, attribute, ty, chain, end } => {
                let verb = match end {
                    ChainEnd::Reads => "reads",
                    ChainEnd::Declares => "declares",
                };
                let mut note = format!("`{}` {verb} `{attribute}`", chain.last().unwrap_or(rule));
                let mut help = format!("declare `{rule}({attribute}: {ty})`, which its `parse_` function then takes");
                if let Some(first) = chain.first() {
                    note =
                        format!("no equation gives it on the way `{rule}` -> `{}`, and {note}", chain.join("` -> `"));
                    help += &format!(", or write an equation for the `{attribute}` of `{first}`");
                }
                Message::new(format!("`{rule}` needs `{attribute}`, but is `pub` and does not declare it"))
                    .note(note)
                    .help(help)
            }
            Self::NotNeeded { symbol, attribute } => {
                Message::new(format!("`{symbol}` has no attribute `{attribute}`, since it does not need it"))
                    .note(format!(
                        "`propagate` gives `{attribute}` to a rule that reads it, \
                         or has a symbol that inherits it and no equation for that"
                    ))
                    .help(format!(
                        "if an action is to read it, write `{symbol}.{attribute}` there, not a bare `{attribute}`"
                    ))
                    .help(format!("else remove this, or declare `{attribute}` in parentheses after the rule's name"))
            }
        }
    }
}
