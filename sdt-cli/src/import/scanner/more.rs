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

/// The lexemes with `more` whose runs always end in a token, each with the lexemes that can end them.
pub fn openers(rules: &Rules<'_>, lexicon: &Lexicon, warnings: &mut Warnings) -> Vec<(usize, Vec<usize>)> {
    let mut openers = Vec::new();
    for (opener, endings) in all_endings(lexicon) {
        let hidden = endings.iter().filter(|&&it| lexicon.lexemes[it].commands.fate == Fate::Hidden).count();
        if hidden == 0 {
            openers.push((opener, endings));
        } else if hidden < endings.len() {
            let message = "what this starts may be hidden, so it is skipped: a token has it in `.gap`, not in `.text`";
            rules.warn(lexicon.lexemes[opener].rule, message, warnings);
        }
    }
    openers
}

/// For each lexeme with `more`, the lexemes that can end its run.
fn all_endings(lexicon: &Lexicon) -> Vec<(usize, Vec<usize>)> {
    let winners = || lexicon.lexemes.iter().enumerate().filter(|(_, lexeme)| lexeme.wins);
    let going_on = || winners().filter(|(_, lexeme)| lexeme.commands.fate == Fate::More);
    let mut onward: Edges<ModeId> = lexicon.modes.iter().map(|_| Vec::new()).collect();
    let covered = covered_modes(lexicon);
    for (_, lexeme) in going_on() {
        onward[lexeme.mode].extend(modes_after(lexeme, &covered));
    }
    let mut endings = Vec::new();
    for (index, lexeme) in going_on() {
        let modes = graph::reachable(&onward, modes_after(lexeme, &covered));
        let last = winners().filter(|(_, it)| it.commands.fate != Fate::More && modes.contains(it.mode));
        endings.push((index, last.map(|(index, _)| index).collect()));
    }
    endings
}

/// The modes that another can be pushed on.
fn covered_modes(lexicon: &Lexicon) -> BTreeSet<ModeId> {
    let mut covered = BTreeSet::new();
    for lexeme in &lexicon.lexemes {
        let mut current = lexeme.mode;
        for change in &lexeme.commands.changes {
            match *change {
                Change::Push(next) => _ = covered.insert(std::mem::replace(&mut current, next)),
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
