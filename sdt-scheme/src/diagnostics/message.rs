//! A problem in words, with its parts still apart, so that the macro and the command can each lay it out.

use std::fmt::{self, Display, Formatter};

/// What is said about a problem. Each part is one line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Message {
    /// What is wrong.
    pub headline: String,
    /// The rule that is broken, and the evidence.
    pub notes: Vec<String>,
    /// What to do about it.
    pub helps: Vec<String>,
}

impl Message {
    pub(super) fn new(headline: impl Into<String>) -> Self {
        Self { headline: headline.into(), notes: Vec::new(), helps: Vec::new() }
    }

    pub(super) fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    pub(super) fn help(mut self, help: impl Into<String>) -> Self {
        self.helps.push(help.into());
        self
    }

    /// Offers the name that was probably meant, if there is one.
    pub(super) fn guess(self, nearest: &Option<String>) -> Self {
        match nearest {
            Some(name) => self.help(format!("did you mean `{name}`?")),
            None => self,
        }
    }

    pub(super) fn guess_or(self, nearest: &Option<String>, help: impl Into<String>) -> Self {
        if nearest.is_some() { self.guess(nearest) } else { self.help(help) }
    }

    /// Names the instances that have the problem, but for one that the headline names.
    pub(super) fn in_instances(self, instances: &[String]) -> Self {
        match instances {
            [] => self,
            [first, others @ ..] if self.headline.contains(first) => match others {
                [] => self,
                _ => self.note(format!("likewise in {}", code_listing(others, "and"))),
            },
            [only] => self.note(format!("in the instance `{only}`")),
            _ => self.note(format!("in the instances {}", code_listing(instances, "and"))),
        }
    }

    /// Cuts the middle out of the lines that quote absurdly long text.
    pub(super) fn abridged(mut self) -> Self {
        const KEPT: usize = 500;
        for line in [&mut self.headline].into_iter().chain(&mut self.notes).chain(&mut self.helps) {
            let starts: Vec<usize> = line.char_indices().map(|(at, _)| at).collect();
            if starts.len() > 2 * KEPT {
                line.replace_range(starts[KEPT]..starts[starts.len() - KEPT], " ... ");
            }
        }
        self
    }
}

/// The lines as rustc prints them for the macro.
impl Display for Message {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(&self.headline)?;
        for note in &self.notes {
            write!(f, "\n{note}")?;
        }
        for help in &self.helps {
            write!(f, "\nhelp: {help}")?;
        }
        Ok(())
    }
}

/// `a`, `a or b`, `a, b or c`, with each item in backticks. A long list is cut.
pub fn code_listing(items: &[impl Display], conjunction: &str) -> String {
    listing(&items.iter().map(|item| format!("`{item}`")).collect::<Vec<_>>(), conjunction)
}

/// The same for a list that is never cut.
pub fn whole_code_listing(items: &[&str], conjunction: &str) -> String {
    whole_listing(&items.iter().map(|item| format!("`{item}`")).collect::<Vec<_>>(), conjunction)
}

fn listing(items: &[String], conjunction: &str) -> String {
    const SHOWN: usize = 8;
    if items.len() > SHOWN + 1 {
        return format!("{} {conjunction} {} more", items[..SHOWN].join(", "), items.len() - SHOWN);
    }
    whole_listing(items, conjunction)
}

fn whole_listing(items: &[String], conjunction: &str) -> String {
    match items {
        [] => String::new(),
        [only] => only.clone(),
        [most @ .., last] => format!("{} {conjunction} {last}", most.join(", ")),
    }
}
