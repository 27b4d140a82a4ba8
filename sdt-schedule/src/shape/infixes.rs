//! Finds which tokens can follow an operand, and whether each has one level.
//!
//! Without `#[level]` that is just what the table says. With it, a token may start alternatives of several levels:
//!
//! ```text
//! precedence E { left ">"; left shift; left "-"; left apply; }
//! E = E1 ">" E2 | #[level(shift)] E1 ">" ">" E2 | E1 "-" E2 | #[level(apply)] E1 E2 | "-" E1 | id
//!
//! by level: -, -, "-", id     mixed: ">"     `E1 E2` yields "-"
//! ```

use crate::scheme::{Precedence, SequenceId, TokenSet};
use crate::support::Map;
use crate::syntax::ast::Fixity;

/// A left-recursive alternative of a rule with a table.
pub(super) struct Tail {
    pub id: SequenceId,
    /// The tokens that can come after its first symbol.
    pub tokens: TokenSet,
    /// Those among them that merely start another operand.
    pub operand_tokens: TokenSet,
}

/// The infix and postfix operators of one table.
#[derive(Clone, Default)]
pub struct Infixes {
    /// All of their first tokens.
    pub all: TokenSet,
    /// Those that do not merely start another operand.
    pub operators: TokenSet,
    /// Those that start an alternative with `#[level]`.
    pub named: TokenSet,
    /// For each level, the tokens that have no other.
    pub by_level: Vec<TokenSet>,
    /// The tokens whose level depends on the alternative that they turn out to start.
    pub mixed: TokenSet,
    /// The level of each left-recursive alternative, if any of them has `#[level]`.
    pub levels: Map<SequenceId, usize>,
    /// For an alternative like `E1 E2`, the tokens that it leaves to the operators which start with them.
    pub yielded: Map<SequenceId, TokenSet>,
}

impl Infixes {
    /// Those of a rule in a left-recursive cycle of this many rules.
    pub(super) fn new(table: &Precedence, tails: &[Tail], cycle: usize) -> Self {
        let mut infixes = Self { all: table.operators_from(0), operators: table.operators_from(0), ..Self::default() };
        for (fixity, tokens) in &table.levels {
            infixes.by_level.push(if *fixity == Fixity::Prefix { TokenSet::default() } else { tokens.clone() });
        }
        if tails.iter().any(|tail| table.named.contains_key(&tail.id)) {
            infixes.add_named(table, tails, cycle);
        }
        infixes
    }

    fn add_named(&mut self, table: &Precedence, tails: &[Tail], cycle: usize) {
        let mut operators = TokenSet::default();
        for tail in tails {
            operators.absorb(&(&tail.tokens - &tail.operand_tokens));
        }
        // The tokens that start an alternative of each level, or of none.
        let mut used: Map<Option<usize>, TokenSet> = Map::new();
        if cycle > 1 {
            // The other rules of the cycle may use any token of the table.
            used.extend(self.by_level.iter().enumerate().map(|(level, tokens)| (Some(level), tokens.clone())));
        }
        for tail in tails {
            let (mut level, mut tokens) = (table.named.get(&tail.id).copied(), tail.tokens.clone());
            if level.is_some() {
                let yielded = &tail.operand_tokens & &operators;
                tokens = &tokens - &yielded;
                self.named.absorb(&tokens);
                self.yielded.insert(tail.id, yielded);
            } else {
                level = tokens.iter().find_map(|token| table.level_after(token));
            }
            if let Some(level) = level {
                self.levels.insert(tail.id, level);
            }
            used.get_or_default(level).absorb(&tokens);
        }
        let mut seen = TokenSet::default();
        for tokens in used.values() {
            self.mixed.absorb(&(&seen & tokens));
            seen.absorb(tokens);
        }
        self.mixed = &self.mixed & &self.named;
        self.all.absorb(&self.named);
        self.operators.absorb(&(&self.named & &operators));
        for (level, tokens) in self.by_level.iter_mut().enumerate() {
            let named = used.get(&Some(level)).map(|used| used & &self.named).unwrap_or_default();
            *tokens = &(&(&*tokens - &self.named) | &named) - &self.mixed;
        }
    }
}
