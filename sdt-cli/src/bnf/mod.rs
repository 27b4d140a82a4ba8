//! The grammar as written, the way a textbook has it: plain productions, their sets and their LL(1) table.
//!
//! Each group and suffix becomes a helper rule. Actions, guards, precedence and `error` alternatives are left out.

pub mod forest;
mod sets;
mod shortest;
mod spelling;
mod textbook;
pub mod trace;
pub mod transform;
pub mod trees;

use std::collections::BTreeSet;

use sdt_core::scheme::{Group, Item, Repeat, RuleId, Sequence, Symbol, TokenId};
use sdt_core::support::Table;
use sdt_core::support::graph::Edges;
pub use sets::Sets;
use shortest::shortest;
pub use spelling::Spelling;
pub use textbook::Textbook;

use crate::read::Grammar;

pub type Body = Vec<Symbol>;

#[derive(Clone)]
pub struct Bnf {
    /// The written rules under their own ids, then the helpers.
    pub rules: Table<RuleId, Rule>,
    /// The entry points, or else the first rule.
    pub starts: Vec<RuleId>,
    /// The names that a new rule must avoid.
    taken: BTreeSet<String>,
}

#[derive(Clone)]
pub struct Rule {
    pub name: String,
    /// The written rule that it is or helps.
    pub origin: RuleId,
    pub bodies: Vec<Body>,
    /// How many helpers have been named after it.
    namesakes: usize,
}

impl Bnf {
    pub fn new(grammar: &Grammar) -> Self {
        Self::with_names(grammar, &grammar.scheme().rules.map(|rule| rule.name.text.clone()))
    }

    pub fn with_names(grammar: &Grammar, names: &Table<RuleId, String>) -> Self {
        let scheme = grammar.scheme();
        let rules =
            names.iter().map(|(id, name)| Rule { name: name.clone(), origin: id, bodies: Vec::new(), namesakes: 0 });
        let mut starts = grammar.starts();
        if starts.is_empty() {
            starts.extend(scheme.rules.ids().next());
        }
        let tokens = scheme.tokens.values().map(|token| token.spelling.trim_matches('"').to_owned());
        let taken = names.values().cloned().chain(tokens).collect();
        let mut bnf = Self { rules: rules.collect(), starts, taken };
        for (id, rule) in scheme.rules.iter() {
            bnf.rules[id].bodies = bnf.bodies(&rule.alternatives, id);
        }
        bnf
    }

    pub fn is_written(&self, rule: RuleId) -> bool {
        self.rules[rule].origin == rule
    }

    /// The written rules in order, each followed by its helpers.
    pub fn order(&self) -> Vec<RuleId> {
        let mut order: Vec<_> = self.rules.ids().collect();
        order.sort_by_key(|&rule| self.rules[rule].origin);
        order
    }

    pub fn count_productions(&self) -> usize {
        self.rules.values().map(|rule| rule.bodies.len()).sum()
    }

    /// For each rule, the rules in its bodies.
    pub fn calls(&self) -> Edges<RuleId> {
        self.rules.map(|rule| rule.bodies.iter().flatten().filter_map(|&symbol| as_rule(symbol)).collect())
    }

    pub fn nullable(&self) -> Table<RuleId, bool> {
        self.shortest(|_| false).map(Option::is_some)
    }

    /// For each rule, the symbols in its smallest derivation of `allowed` tokens, if it has one.
    pub fn shortest(&self, allowed: impl Fn(TokenId) -> bool) -> Table<RuleId, Option<usize>> {
        shortest(self.rules.values().map(|rule| &rule.bodies[..]).collect(), allowed)
    }

    /// Adds a rule without bodies, named after another with the first free `suffix`.
    fn helper(&mut self, parent: RuleId, suffix: fn(usize) -> String) -> RuleId {
        let origin = self.rules[parent].origin;
        loop {
            self.rules[origin].namesakes += 1;
            let name = format!("{}{}", self.rules[origin].name, suffix(self.rules[origin].namesakes));
            if self.taken.insert(name.clone()) {
                return self.rules.push(Rule { name, origin, bodies: Vec::new(), namesakes: 0 });
            }
        }
    }

    fn numbered(&mut self, owner: RuleId) -> RuleId {
        self.helper(owner, |count| format!("_{count}"))
    }

    /// Gives a rule its bodies, and returns the body that is just that rule.
    fn define(&mut self, rule: RuleId, bodies: impl IntoIterator<Item = Body>) -> Body {
        self.rules[rule].bodies = bodies.into_iter().collect();
        vec![Symbol::Rule(rule)]
    }

    fn bodies(&mut self, alternatives: &[Sequence], owner: RuleId) -> Vec<Body> {
        alternatives.iter().map(|alternative| self.body(alternative, owner)).collect()
    }

    fn body(&mut self, sequence: &Sequence, owner: RuleId) -> Body {
        let symbols = |item: &Item| match item {
            Item::Symbol(mention) => vec![mention.symbol],
            Item::Group(group) => self.group(group, owner),
            Item::Statement(_) => Vec::new(),
        };
        sequence.items.iter().flat_map(symbols).collect()
    }

    /// The symbols that stand for a group.
    fn group(&mut self, group: &Group, owner: RuleId) -> Body {
        if let (Repeat::Once, [only]) = (group.repeat, &group.alternatives[..]) {
            return self.body(only, owner);
        }
        let rule = self.numbered(owner);
        let mut bodies = self.bodies(&group.alternatives, owner);
        match (group.repeat, &group.separator) {
            (Repeat::Once, _) => return self.define(rule, bodies),
            (Repeat::Optional, _) => {}
            (Repeat::Any, None) => {
                for body in &mut bodies {
                    body.push(Symbol::Rule(rule));
                }
            }
            _ => return self.list(group, rule, bodies),
        }
        self.define(rule, bodies.into_iter().chain([Vec::new()]))
    }

    /// A list with a first item that stands apart. `more` becomes the rule for what follows that.
    ///
    /// ```text
    /// X ++ ","     X more      more -> "," X more | ε
    /// X ** ","     perhaps     more -> "," X more | ε      perhaps -> X more | ε
    /// X ++ ","?    X more      more -> "," perhaps | ε     perhaps -> X more | ε
    /// ```
    fn list(&mut self, group: &Group, more: RuleId, bodies: Vec<Body>) -> Body {
        let mut items = match &bodies[..] {
            [only] if only.len() == 1 => only.clone(),
            _ => {
                let item = self.numbered(more);
                self.define(item, bodies)
            }
        };
        items.push(Symbol::Rule(more));
        let mut perhaps = Vec::new();
        if group.trailing || group.repeat == Repeat::Any {
            let rule = self.numbered(more);
            perhaps = self.define(rule, [items.clone(), Vec::new()]);
        }
        let mut again = group.separator.as_ref().map(|separator| self.body(separator, more)).unwrap_or_default();
        again.extend(if group.trailing { &perhaps } else { &items });
        self.define(more, [again, Vec::new()]);
        if group.repeat == Repeat::Any { perhaps } else { items }
    }

    /// The rules that are not written.
    fn helpers(&self) -> impl Iterator<Item = RuleId> {
        self.rules.ids().filter(|&rule| !self.is_written(rule))
    }
}

fn as_rule(symbol: Symbol) -> Option<RuleId> {
    if let Symbol::Rule(rule) = symbol { Some(rule) } else { None }
}

fn as_token(symbol: Symbol) -> Option<TokenId> {
    if let Symbol::Token(token) = symbol { Some(token) } else { None }
}
