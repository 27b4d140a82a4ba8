//! Parses with any grammar, ambiguous or not (Earley 1970).
//!
//! The result is a grammar too, whose derivations are those of the input. It has a rule for each written rule and each
//! stretch of the input that it derives, and likewise for each start of a body. For `E -> E + E` on `a + a + a`:
//!
//! ```text
//! E[0,5]            -> (E + E •)[0,5]
//! (E + E •)[0,5]    -> (E + • E)[0,4] E[4,5] | (E + • E)[0,2] E[2,5]
//! (E + • E)[0,4]    -> (E • + E)[0,3] +
//! ```

use std::collections::HashMap;

use sdt_core::plan::naming::Naming;
use sdt_core::scheme::{RuleId, Scheme, Symbol, TokenId, TokenSet};
use sdt_core::support::Table;

use super::{Bnf, Body, as_rule};
use crate::interpret::{Expected, Rejection};
use crate::limits;

/// A rule of the forest.
pub type PartId = RuleId;

pub struct Forest {
    pub parts: Table<PartId, Part>,
    pub root: PartId,
}

pub struct Part {
    /// The rule that it is a whole match of.
    pub rule: Option<RuleId>,
    pub ways: Vec<Body>,
    /// Of two ways that are equally long, the one that starts with the lower rank comes first. So an earlier
    /// alternative does, and then an earlier symbol takes more of the input: operators group to the left.
    pub rank: usize,
}

/// A body of which the symbols before `dot` have matched the input from `origin` on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Item {
    rule: RuleId,
    body: usize,
    dot: usize,
    origin: usize,
}

/// An item, with the part that derives what it has matched.
type Entry = (Item, PartId);

struct Chart<'a> {
    bnf: &'a Bnf,
    /// Whether each rule derives some text. No sentence goes through one that does not.
    can_finish: Table<RuleId, bool>,
    parts: Table<PartId, Part>,
    steps: usize,
    /// The items that wait for a rule at a position.
    waiting: HashMap<(RuleId, usize), Vec<Entry>>,
    position: usize,
    /// The items that end at that position, and those of them that are still to be looked at.
    items: HashMap<Item, PartId>,
    agenda: Vec<Entry>,
    /// The matches that end there, by their rule and origin.
    matches: HashMap<(RuleId, usize), PartId>,
}

impl Forest {
    /// `tokens` ends with the end of input, unless it stops at a character that starts no token.
    pub fn new(bnf: &Bnf, scheme: &Scheme, start: RuleId, tokens: &[TokenId]) -> Result<Self, Rejection> {
        let mut chart = Chart::new(bnf);
        chart.predict(start);
        loop {
            let wanting = chart.close()?;
            let coming = tokens.get(chart.position).copied();
            let root = chart.matches.get(&(start, 0)).copied();
            if let (Some(TokenId::END), Some(root)) = (coming, root) {
                return Ok(Self { parts: chart.parts, root });
            }
            // A condition cannot be run, so its token may stand wherever its base is found.
            let base = |token: TokenId| scheme.tokens[token].condition.as_ref().map_or(token, |it| it.base);
            let fitting: Vec<_> = wanting.iter().filter(|&&(token, _)| Some(base(token)) == coming).collect();
            if fitting.is_empty() {
                let wanted: TokenSet =
                    wanting.iter().map(|&(token, _)| token).chain(root.map(|_| TokenId::END)).collect();
                let expected = Expected::new(scheme, &Naming::default(), &wanted, None);
                return Err(Rejection::Unexpected(chart.position, expected));
            }
            chart.position += 1;
            (chart.items, chart.matches) = Default::default();
            for &(token, entry) in fitting {
                chart.advance(entry, Symbol::Token(token));
            }
        }
    }
}

impl<'a> Chart<'a> {
    fn new(bnf: &'a Bnf) -> Self {
        Self {
            bnf,
            can_finish: bnf.shortest(|_| true).map(Option::is_some),
            parts: Table::default(),
            steps: 0,
            waiting: HashMap::new(),
            position: 0,
            items: HashMap::new(),
            agenda: Vec::new(),
            matches: HashMap::new(),
        }
    }

    /// Adds all items that end at the position, and gives those that want a token.
    fn close(&mut self) -> Result<Vec<(TokenId, Entry)>, Rejection> {
        let mut wanting = Vec::new();
        while let Some(entry @ (item, _)) = self.agenda.pop() {
            if self.steps > limits::FOREST_STEPS {
                return Err(Rejection::TooMany("steps to find the trees of this input", limits::FOREST_STEPS));
            }
            match self.bnf.rules[item.rule].bodies[item.body].get(item.dot) {
                Some(&Symbol::Token(token)) => wanting.push((token, entry)),
                Some(&Symbol::Rule(rule)) => self.wait(entry, rule),
                None => self.complete(entry),
            }
        }
        Ok(wanting)
    }

    fn predict(&mut self, rule: RuleId) {
        for (body, symbols) in self.bnf.rules[rule].bodies.iter().enumerate() {
            let item = Item { rule, body, dot: 0, origin: self.position };
            let can_finish = symbols.iter().filter_map(|&symbol| as_rule(symbol)).all(|rule| self.can_finish[rule]);
            if can_finish && !self.items.contains_key(&item) {
                self.add(item, Vec::new());
            }
        }
    }

    fn wait(&mut self, entry: Entry, rule: RuleId) {
        let waiting = self.waiting.entry((rule, self.position)).or_default();
        waiting.push(entry);
        if waiting.len() == 1 {
            self.predict(rule);
        }
        // The rule may have matched the empty text here already.
        if let Some(&empty) = self.matches.get(&(rule, self.position)) {
            self.advance(entry, Symbol::Rule(empty));
        }
    }

    fn complete(&mut self, (item, part): Entry) {
        let (key, way) = ((item.rule, item.origin), vec![Symbol::Rule(part)]);
        if let Some(&whole) = self.matches.get(&key) {
            return self.parts[whole].ways.push(way);
        }
        let whole = self.parts.push(Part { rule: Some(item.rule), ways: vec![way], rank: 0 });
        self.matches.insert(key, whole);
        for entry in self.waiting.get(&key).cloned().unwrap_or_default() {
            self.advance(entry, Symbol::Rule(whole));
        }
    }

    fn advance(&mut self, (item, part): Entry, matched: Symbol) {
        self.add(Item { dot: item.dot + 1, ..item }, vec![Symbol::Rule(part), matched]);
    }

    /// Adds an item, or a further way to it.
    fn add(&mut self, item: Item, way: Body) {
        self.steps += 1;
        let part = *self.items.entry(item).or_insert_with(|| {
            let is_whole = item.dot == self.bnf.rules[item.rule].bodies[item.body].len();
            let rank = if is_whole { item.body } else { usize::MAX - self.position };
            let part = self.parts.push(Part { rule: None, ways: Vec::new(), rank });
            self.agenda.push((item, part));
            part
        });
        self.parts[part].ways.push(way);
    }
}
