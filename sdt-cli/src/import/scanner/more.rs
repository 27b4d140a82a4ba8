//! Finds out where a run of matches with `-> more` can end.
//!
//! If it always ends in a token, they become tokens too, and a rule joins them to that one. Otherwise they are skipped.

use std::collections::BTreeSet;

use sdt_core::support::graph::{self, Edges};

use super::commands::Fate;
use super::lexemes::{Lexeme, Lexicon};
use super::meaning::Rules;
use super::modes::{Change, ModeId};
use crate::import::Warnings;

/// A lexeme with `more`.
pub struct Opener {
    pub lexeme: usize,
    /// The lexemes that can end its run.
    pub endings: Vec<usize>,
}

/// Those whose runs always end in a token.
pub fn openers(rules: &Rules<'_>, lexicon: &Lexicon, warnings: &mut Warnings) -> Vec<Opener> {
    let mut openers = Vec::new();
    for opener in all_openers(lexicon) {
        let hidden = opener.endings.iter().filter(|&&it| lexicon.lexemes[it].commands.fate == Fate::Hidden).count();
        if hidden == 0 {
            openers.push(opener);
        } else if hidden < opener.endings.len() {
            let message = "what this starts may be hidden, so it is skipped: a token has it in `.gap`, not in `.text`";
            rules.warn(lexicon.lexemes[opener.lexeme].rule, message, warnings);
        }
    }
    openers
}

fn all_openers(lexicon: &Lexicon) -> Vec<Opener> {
    let winners = || lexicon.lexemes.iter().enumerate().filter(|(_, lexeme)| lexeme.wins);
    let going_on = || winners().filter(|(_, lexeme)| lexeme.commands.fate == Fate::More);
    let mut onward: Edges<ModeId> = lexicon.modes.iter().map(|_| Vec::new()).collect();
    let covered = covered_modes(lexicon);
    for (_, lexeme) in going_on() {
        onward[lexeme.mode].extend(modes_after(lexeme, &covered));
    }
    let mut openers = Vec::new();
    for (index, lexeme) in going_on() {
        let modes = graph::reachable(&onward, modes_after(lexeme, &covered));
        let last = winners().filter(|(_, it)| it.commands.fate != Fate::More && modes.contains(it.mode));
        openers.push(Opener { lexeme: index, endings: last.map(|(index, _)| index).collect() });
    }
    openers
}

/// The modes that another can be pushed on.
fn covered_modes(lexicon: &Lexicon) -> BTreeSet<ModeId> {
    let mut covered = BTreeSet::new();
    for lexeme in &lexicon.lexemes {
        let mut current = lexeme.mode;
        for change in &lexeme.commands.changes {
            match *change {
                Change::Push(next) => {
                    covered.insert(current);
                    current = next;
                }
                Change::Switch(next) => current = next,
                Change::Pop => {}
            }
        }
    }
    covered
}

fn modes_after(lexeme: &Lexeme, covered: &BTreeSet<ModeId>) -> Vec<ModeId> {
    match lexeme.commands.changes.last() {
        None => vec![lexeme.mode],
        Some(&(Change::Push(next) | Change::Switch(next))) => vec![next],
        Some(Change::Pop) => covered.iter().copied().collect(),
    }
}
