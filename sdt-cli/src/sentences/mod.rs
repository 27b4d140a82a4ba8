//! Random sentences: first a derivation of tokens, then text for them.

mod contexts;
mod samples;
mod writer;

pub use contexts::Contexts;
use fastrand::Rng;
use sdt_core::scheme::{RuleId, Symbol, TokenId, TokenSet};
use sdt_core::support::Table;
pub use writer::Writer;

use crate::bnf::Bnf;
use crate::console::{Failure, Outcome};
use crate::limits;
use crate::read::Grammar;

/// Whether a character can be printed as it is in one line.
pub fn fits_a_line(letter: char) -> bool {
    letter == '\t' || !letter.is_control() && !matches!(letter, '\u{2028}' | '\u{2029}')
}

/// One of some items. It draws the same on every platform.
fn pick<'a, T>(items: &'a [T], random: &mut Rng) -> Option<&'a T> {
    items.get(random.u64(..items.len().max(1) as u64) as usize)
}

pub struct Deriver {
    bnf: Bnf,
    /// The symbols in the shortest derivation from the start.
    least: usize,
    /// For each rule, its usable bodies, and by how many symbols each one's smallest derivation exceeds the rule's.
    extras: Table<RuleId, Vec<(usize, usize)>>,
}

impl Deriver {
    /// Uses only the `plain` tokens, unless no sentence of `start` does without others.
    pub fn new(grammar: &Grammar, start: RuleId, plain: &TokenSet) -> Outcome<Self> {
        let bnf = Bnf::new(grammar);
        let mut choices = [plain.clone(), grammar.scheme().tokens.ids().collect::<TokenSet>()].into_iter();
        let usable = choices.find_map(|tokens| {
            let shortest = bnf.shortest(|token| tokens.contains(token));
            Some((shortest[start]?, tokens, shortest))
        });
        let (least, tokens, shortest) = usable.ok_or_else(|| grammar.failure())?;
        if least > limits::SENTENCE_SYMBOLS {
            return Err(Failure::too_many("symbols in the shortest derivation", limits::SENTENCE_SYMBOLS));
        }
        let size = |symbol: &Symbol| match *symbol {
            Symbol::Token(token) => tokens.contains(token).then_some(1),
            Symbol::Rule(rule) => shortest[rule],
        };
        let extras = bnf.rules.iter().map(|(id, rule)| {
            let extra = |body: &[Symbol]| {
                let own = body.iter().try_fold(1, |sum: usize, symbol| Some(sum.saturating_add(size(symbol)?)))?;
                Some(own - shortest[id]?)
            };
            rule.bodies.iter().enumerate().filter_map(|(index, body)| Some((index, extra(body)?))).collect()
        });
        Ok(Self { extras: extras.collect(), bnf, least })
    }

    /// A random derivation, at most `slack` symbols longer than the shortest. So it ends.
    pub fn derive(&self, start: Symbol, slack: usize, random: &mut Rng) -> Vec<TokenId> {
        let mut tokens = Vec::new();
        let mut stack = vec![(start, slack)];
        let mut spare = 0;
        while let Some((symbol, share)) = stack.pop() {
            spare += share;
            match symbol {
                Symbol::Token(token) => tokens.push(token),
                Symbol::Rule(rule) => {
                    let (body, extra) = self.choose(rule, spare, random);
                    let body = &self.bnf.rules[rule].bodies[body];
                    // Each symbol gets a share, or the first would take all. What it leaves goes to the next.
                    let share = (spare - extra) / body.len().max(1);
                    spare -= extra + share * body.len();
                    stack.extend(body.iter().rev().map(|&symbol| (symbol, share)));
                }
            }
        }
        tokens
    }

    /// A body that `spare` pays for. With much to spare, the longer of two.
    fn choose(&self, rule: RuleId, spare: usize, random: &mut Rng) -> (usize, usize) {
        let affordable: Vec<_> = self.extras[rule].iter().copied().filter(|&(_, extra)| extra <= spare).collect();
        let [first, second] = [(); 2].map(|()| pick(&affordable, random).copied().unwrap_or_default());
        if second.1 > first.1 && spare > 4 * second.1 { second } else { first }
    }
}
