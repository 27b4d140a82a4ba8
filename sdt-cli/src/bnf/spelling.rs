//! How symbols, productions and sets are printed.

use sdt_core::scheme::{RuleId, Scheme, Symbol, Token, TokenId, TokenSet};
use sdt_core::support::Table;

use super::Bnf;
use crate::read::Grammar;
use crate::read::text::{Names, spell};

pub struct Spelling {
    pub rules: Table<RuleId, String>,
    pub tokens: Table<TokenId, String>,
}

impl Spelling {
    /// As the grammar itself spells them, with `$` for the end of input.
    pub fn new(grammar: &Grammar, bnf: &Bnf) -> Self {
        let scheme = grammar.scheme();
        let mut spelling = if grammar.is_text() {
            Self::text(scheme, bnf)
        } else {
            Self { rules: bnf.rules.map(|rule| rule.name.clone()), tokens: scheme.tokens.map(|it| it.spelling.clone()) }
        };
        spelling.tokens[TokenId::END] = "$".to_owned();
        spelling
    }

    /// As a text grammar spells them. There a pattern token is the literal of its name.
    pub fn text(scheme: &Scheme, bnf: &Bnf) -> Self {
        let heads = Names::new(bnf.rules.values().map(|rule| rule.name.as_str()), std::iter::empty());
        let literals: std::collections::BTreeSet<_> =
            scheme.tokens.values().filter_map(|token| token.literal.clone()).collect();
        let spell = |token: &Token| {
            let mut names = std::iter::successors(Some(token.spelling.clone()), |name| Some(format!("{name}_")));
            let text = token.literal.clone().or_else(|| names.find(|name| !literals.contains(name)));
            spell::token(&text.unwrap_or_default(), &heads)
        };
        Self { rules: bnf.rules.map(|rule| spell::rule(&rule.name)), tokens: scheme.tokens.map(spell) }
    }

    pub fn symbol(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Rule(rule) => &self.rules[rule],
            Symbol::Token(token) => &self.tokens[token],
        }
    }

    pub fn body(&self, body: &[Symbol]) -> String {
        let symbols: Vec<_> = body.iter().map(|&symbol| self.symbol(symbol)).collect();
        if symbols.is_empty() { "ε".to_owned() } else { symbols.join(" ") }
    }

    /// The tokens in the order in which they are printed: by their text, and the end of input last.
    pub fn sorted(&self, tokens: &TokenSet) -> Vec<TokenId> {
        let mut sorted: Vec<_> = tokens.iter().collect();
        sorted.sort_by_key(|&token| (token == TokenId::END, self.tokens[token].trim_start_matches('"')));
        sorted
    }

    /// `tokens: ( ) + id`
    pub fn token_line(&self) -> String {
        let tokens: TokenSet = self.tokens.ids().filter(|&token| token != TokenId::END).collect();
        format!("tokens: {}", if tokens.is_empty() { "none".to_owned() } else { self.set(&tokens) })
    }

    pub fn set(&self, tokens: &TokenSet) -> String {
        self.sorted(tokens).into_iter().map(|token| self.tokens[token].as_str()).collect::<Vec<_>>().join(" ")
    }
}
