//! What the commands after `->` do with a match.

use super::modes::{Change, ModeId};
use crate::console::Outcome;
use crate::import::g4::{Command, Item};

/// The name of the mode that a file starts in.
pub const DEFAULT_MODE: &str = "DEFAULT_MODE";

#[derive(Clone, PartialEq)]
pub struct Commands {
    pub fate: Fate,
    pub changes: Vec<Change<ModeId>>,
}

#[derive(Clone, PartialEq)]
pub enum Fate {
    /// The parser gets a token of this type.
    Token(String),
    /// The parser never sees it: it is skipped, or on another channel.
    Hidden,
    /// It is the start of the next match.
    More,
}

impl Commands {
    /// Those of a token without any.
    pub fn none(token: &str) -> Self {
        Self { fate: Fate::Token(token.to_owned()), changes: Vec::new() }
    }

    pub fn read(token: &str, written: &[Command], item: &Item, modes: &[String]) -> Outcome<Self> {
        let (mut commands, mut is_off_channel) = (Self::none(token), false);
        for Command { name, argument } in written {
            let mode = |wanted: &str| {
                let found = modes.iter().position(|mode| mode == wanted);
                let found = found.or(wanted.parse().ok().filter(|&number| number < modes.len()));
                found.ok_or_else(|| item.fault(name.span, &format!("there is no mode `{wanted}`")))
            };
            // ANTLR takes `Skip` too.
            match (name.text.to_lowercase().as_str(), argument.as_ref().map(|it| it.text.as_str())) {
                ("skip", None) => commands.fate = Fate::Hidden,
                ("more", None) => commands.fate = Fate::More,
                ("type", Some(other)) => commands.fate = Fate::Token(other.to_owned()),
                ("channel", Some(channel)) => is_off_channel = !["0", "DEFAULT_TOKEN_CHANNEL"].contains(&channel),
                ("pushmode", Some(next)) => commands.changes.push(Change::Push(mode(next)?)),
                ("mode", Some(next)) => commands.changes.push(Change::Switch(mode(next)?)),
                ("popmode", None) => commands.changes.push(Change::Pop),
                _ => {
                    const KNOWN: &str =
                        "`skip`, `more`, `type(T)`, `channel(C)`, `mode(M)`, `pushMode(M)` or `popMode`";
                    return Err(item.fault(name.span, &format!("expected one of the commands {KNOWN}")));
                }
            }
        }
        if is_off_channel && commands.fate != Fate::More {
            commands.fate = Fate::Hidden;
        }
        Ok(commands)
    }
}
