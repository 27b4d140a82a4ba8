//! Gives each lexeme its modes and its change of mode, as sdt spells them.

use std::collections::HashSet;

use super::lexemes::Lexicon;
use super::meaning::Rules;
use super::modes::{Change, Effect, ModeId, Piles};
use crate::import::Warnings;

pub struct Variants {
    /// For each lexeme, the attributes of each declaration that it needs. One that never wins has none.
    pub attributes: Vec<Vec<String>>,
    /// The modes in which nothing wins.
    pub empty_modes: Vec<String>,
}

impl Variants {
    pub fn new(lexicon: &Lexicon, rules: &Rules<'_>, warnings: &mut Warnings) -> Self {
        let winners = lexicon.lexemes.iter().filter(|lexeme| lexeme.wins);
        let tokens: Vec<_> = winners.map(|lexeme| (lexeme.mode, &lexeme.commands.changes[..])).collect();
        let piles = Piles::new(lexicon.modes.len(), &tokens);
        let name = |pile: &[ModeId]| pile_name(pile, &lexicon.modes);
        let mut attributes = Vec::new();
        for lexeme in &lexicon.lexemes {
            if !lexeme.wins {
                attributes.push(Vec::new());
                continue;
            }
            let mut variants: Vec<(Effect, Vec<String>)> = Vec::new();
            for pile in piles.all.iter().filter(|pile| pile.last() == Some(&lexeme.mode)) {
                let effect = piles.effect(pile, &lexeme.commands.changes);
                match variants.iter_mut().find(|(known, _)| *known == effect) {
                    Some((_, modes)) => modes.push(name(pile)),
                    None => variants.push((effect, vec![name(pile)])),
                }
            }
            if variants.iter().any(|(effect, _)| *effect == Effect::TooDeep) {
                let message = "where many modes lie on one another, only the first `popMode` of this rule carries over";
                rules.warn(lexeme.rule, message, warnings);
            }
            attributes.push(variants.into_iter().map(|(effect, modes)| spelt(&modes, &effect, &name)).collect());
        }
        let filled: HashSet<_> = tokens.iter().map(|(mode, _)| *mode).collect();
        let empty =
            piles.all.iter().filter(|pile| pile[..] != [0] && pile.last().is_some_and(|it| !filled.contains(it)));
        Self { attributes, empty_modes: empty.map(|pile| name(pile)).collect() }
    }
}

fn pile_name(pile: &[ModeId], modes: &[String]) -> String {
    let name = |&mode: &ModeId| match modes[mode].as_str() {
        _ if mode == 0 => "main",
        "main" => "main_",
        own => own,
    };
    pile.iter().rev().map(name).collect::<Vec<_>>().join("_over_")
}

fn spelt(modes: &[String], effect: &Effect, name: &dyn Fn(&[ModeId]) -> String) -> String {
    let place = if modes == ["main"] { String::new() } else { format!("#[mode({})] ", modes.join(", ")) };
    match effect {
        Effect::Stay => place,
        Effect::One(Change::Push(pile)) => format!("{place}#[push({})] ", name(pile)),
        Effect::One(Change::Switch(pile)) => format!("{place}#[switch({})] ", name(pile)),
        Effect::One(Change::Pop) | Effect::TooDeep => format!("{place}#[pop] "),
    }
}
