//! Definitions that no order of visits can evaluate, or not as their author expects.

use super::message::Message;

const AHEAD: &str = "what is needed before its place runs ahead";
/// The most alternatives that one message follows a chain through, at each of its ends.
const LINKS_SHOWN: usize = 5;

/// A fault in how the attributes of several alternatives depend on one another.
#[derive(Clone, Debug)]
#[expect(missing_docs, reason = "the wording below documents each problem")]
pub enum VisitProblem {
    Circular { links: Vec<Link>, mixes: Option<String>, tuple: Option<String> },
    CannotRunAhead { obstacle: Obstacle, links: Vec<Link> },
    ReadBeforeUpdate { variable: String, links: Vec<Link> },
    KeptWithoutLifetime { attribute: String },
    LateUpdate { variable: String },
}

/// The part of a chain of needs that lies in one alternative.
#[derive(Clone, Debug)]
pub struct Link {
    /// `S = A B`
    pub alternative: String,
    /// In words. Each needs the next.
    pub steps: Vec<String>,
}

/// What keeps a statement at its place.
#[derive(Clone, Debug)]
pub enum Obstacle {
    /// It names this `&mut` context parameter.
    Context(String),
    /// It names this `&mut` attribute.
    Attribute(String),
    /// It stands inside a group, and is not the value of that.
    InGroup,
}

impl VisitProblem {
    pub(super) fn message(&self) -> Message {
        match self {
            Self::Circular { links, mixes, tuple } => {
                let cycle = links.first().map_or_else(String::new, |link| link.steps.join(" -> "));
                let mut message = with_chain(Message::new(format!("circular definition: {cycle}")), links)
                    .note("each depends on the next, so none can be computed first, in any number of passes");
                if let Some(rule) = mixes {
                    message = message.note(format!(
                        "the order is fixed at compile time, so `{rule}` counts as having the needs of all its \
                         alternatives at once"
                    ));
                }
                match tuple {
                    Some(tuple) => message
                        .note(format!("`{tuple}` is all that its argument synthesizes, so it waits for each part"))
                        .help("give the generic rule an attribute for each of those, or write the instance out"),
                    None => message.help("define one of them without reading any on this cycle"),
                }
            }
            Self::CannotRunAhead { obstacle, links } => obstacle.message(links),
            Self::ReadBeforeUpdate { variable, links } => {
                with_chain(Message::new(format!("`{variable}` is read here before an update that runs ahead")), links)
                    .note(format!("{AHEAD}, with its updates, so this would see the later value"))
                    .help(format!("read `{variable}` after its last update, or give the new value a name of its own"))
            }
            Self::KeptWithoutLifetime { attribute } => {
                Message::new(format!("`{attribute}` is kept between two visits, so its type must spell its lifetimes"))
                    .note("it is handed over in a visit ahead, and is read here when the giver's borrows have ended")
                    .help("write `'input`, `'static` or a lifetime of the grammar, as in `Vec<&'input str>`")
                    .help("or inherit a plain `&T`, which is lent to each visit anew")
            }
            Self::LateUpdate { variable } => {
                Message::new(format!("this update of `{variable}` runs after a statement below it has read `{variable}`"))
                    .note("in `where`, an inherited attribute is defined before its symbol, and an update runs at the end")
                    .help(format!("build the whole value in its `let`: `let {variable} = {{ let mut {variable} = ...; ...; {variable} }};`"))
            }
        }
    }
}

impl Obstacle {
    fn message(&self, links: &[Link]) -> Message {
        let (what, name) = match self {
            Self::Context(name) => ("context parameter", name),
            Self::Attribute(name) => ("attribute", name),
            Self::InGroup => {
                return with_chain(Message::new("this statement stands inside a group, so it cannot run ahead"), links)
                    .note(format!("{AHEAD}, but of the actions in a group only its value can"))
                    .help("give the group a label and a value, as in `each:(X { ... })*`, and work on `each.val` after it")
                    .help("or make a rule of the group, or write its equations in `where { ... }`");
            }
        };
        with_chain(
            Message::new(format!("this statement names the `&mut` {what} `{name}`, so it cannot run ahead")),
            links,
        )
        .note(format!("{AHEAD}, but side effects keep the order of the tree"))
        .help(format!("compute the value from attributes alone, and use `{name}` in a statement of its own"))
    }
}

/// Adds a line for each alternative that a chain passes.
fn with_chain(mut message: Message, links: &[Link]) -> Message {
    for (index, Link { alternative, steps }) in links.iter().enumerate() {
        if index < LINKS_SHOWN || index + LINKS_SHOWN >= links.len() || links.len() == 2 * LINKS_SHOWN + 1 {
            let needs = match &steps[..] {
                [] => continue,
                [only] => format!("{only} is computed here"),
                [first, rest @ ..] => format!("{first} needs {}", rest.join(", which needs ")),
            };
            message = message.note(format!("in `{alternative}`: {needs}"));
        } else if index == LINKS_SHOWN {
            message = message.note(format!("... and so on, through {} more", links.len() - 2 * LINKS_SHOWN));
        }
    }
    message
}
