//! Gives each token the one change of mode that sdt allows, whatever its commands are.
//!
//! A mode of sdt stands for the top of ANTLR's stack: mostly one mode, but several where one change would not do.
//!
//! ```text
//! A: 'a' -> pushMode(X), pushMode(Y);      #[push(Y_over_X)] token A = "a";
//! mode Y; B: 'b' -> popMode;               #[mode(Y_over_X)] #[switch(X)] token B = "b";
//! ```

use sdt_core::support::graph::{self, Edges};

/// The index of one of ANTLR's modes. The default mode is 0.
pub type ModeId = usize;

/// Some modes on top of one another, the current one last.
pub type Pile = Vec<ModeId>;

/// The most modes in a pile.
const HIGHEST: usize = 4;

#[derive(Clone, Copy, PartialEq)]
pub enum Change<Mode> {
    Push(Mode),
    Switch(Mode),
    Pop,
}

/// What some commands do to a pile.
#[derive(Clone, PartialEq)]
pub enum Effect {
    Stay,
    One(Change<Pile>),
    /// They change a mode under the pile, and only their first pop is kept.
    TooDeep,
}

pub struct Piles {
    /// Those that the scanner can have.
    pub all: Vec<Pile>,
    /// For each mode, whether its tokens, or those of a mode that it switches to, can change the mode under it.
    digs: Vec<bool>,
}

impl Piles {
    /// Finds the piles, given the mode and the changes of each token.
    pub fn new(modes: usize, tokens: &[(ModeId, &[Change<ModeId>])]) -> Self {
        let mut switched_from: Edges<ModeId> = (0..modes).map(|_| Vec::new()).collect();
        let mut digging = Vec::new();
        for &(mode, changes) in tokens {
            match apply(&[mode], changes).as_deref() {
                None => digging.push(mode),
                Some(&[bottom, ..]) => switched_from[bottom].push(mode),
                Some([]) => {}
            }
        }
        let digging = graph::reachable(&switched_from, digging);
        let digs = (0..modes).map(|mode| digging.contains(mode)).collect();
        let mut piles = Self { all: Vec::new(), digs };
        // A mode that nothing leads to is kept too.
        for mode in 0..modes {
            if piles.all.iter().all(|pile| pile.last() != Some(&mode)) {
                piles.add_from(vec![mode], tokens);
            }
        }
        piles
    }

    /// Adds a pile and all that it leads to. The macro will refuse so many that this stops early.
    fn add_from(&mut self, start: Pile, tokens: &[(ModeId, &[Change<ModeId>])]) {
        let mut pending = vec![start];
        while let Some(pile) = pending.pop() {
            if self.all.contains(&pile) || self.all.len() > sdt_core::limits::MODES {
                continue;
            }
            for (_, changes) in tokens.iter().filter(|(mode, _)| pile.last() == Some(mode)) {
                if let Effect::One(Change::Push(next) | Change::Switch(next)) = self.effect(&pile, changes) {
                    pending.push(next);
                }
            }
            self.all.push(pile);
        }
    }

    pub fn effect(&self, pile: &[ModeId], changes: &[Change<ModeId>]) -> Effect {
        let Some(after) = apply(pile, changes) else { return Effect::TooDeep };
        match after.strip_prefix(pile) {
            Some([]) => Effect::Stay,
            // A mode that digs must know what lies under it.
            Some(added) if !self.digs[added[0]] || after.len() > HIGHEST => Effect::One(Change::Push(added.to_vec())),
            _ if after.is_empty() => Effect::One(Change::Pop),
            _ => Effect::One(Change::Switch(after)),
        }
    }
}

/// The pile after some changes, unless they reach under it.
fn apply(pile: &[ModeId], changes: &[Change<ModeId>]) -> Option<Pile> {
    let mut pile = pile.to_vec();
    for change in changes {
        match *change {
            Change::Push(mode) => pile.push(mode),
            Change::Switch(mode) => *pile.last_mut()? = mode,
            Change::Pop => {
                pile.pop()?;
            }
        }
    }
    Some(pile)
}
