//! The table-driven, non-recursive parser of the textbooks.

use std::collections::HashSet;

use sdt_core::scheme::{RuleId, Symbol, TokenId, TokenSet};

use super::{Bnf, Textbook};
use crate::interpret::{NodeId, Tree};

/// What the parser does in one step.
pub enum Move {
    /// It replaces the rule on top by one of its bodies.
    Expand(RuleId, usize, Reason),
    Match(TokenId),
    Accept,
    /// It fails, since only these tokens could come.
    Reject(TokenSet),
    /// It fails, since nothing chooses among the bodies in this rule's cell.
    Stuck(RuleId, Vec<usize>),
}

/// Why a body is taken.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reason {
    /// It is alone in its cell.
    Table,
    /// The macro's parser takes it.
    Translator,
    /// It alone starts with the token, as with a dangling `else`.
    Greedy,
}

pub struct Machine<'a> {
    book: &'a Textbook<'a>,
    tokens: &'a [TokenId],
    /// The tree that the macro's parser gives, which settles conflicting cells.
    tree: Option<&'a Tree>,
    /// The symbols to come, the next one last.
    pub stack: Vec<Symbol>,
    /// How many tokens are matched.
    pub position: usize,
    /// For each open node of the tree, the height of the stack under its symbols, and its children to come.
    open: Vec<(usize, &'a [NodeId])>,
}

impl<'a> Machine<'a> {
    /// `tokens` ends with the end of input, unless it stops at a character that starts no token.
    pub fn new(book: &'a Textbook<'a>, start: RuleId, tokens: &'a [TokenId], tree: Option<&'a Tree>) -> Self {
        let open = tree.map(|tree| (0, std::slice::from_ref(&tree.root))).into_iter().collect();
        Self { book, tokens, tree, stack: vec![Symbol::Rule(start)], position: 0, open }
    }

    pub fn step(&mut self) -> Move {
        while self.open.last().is_some_and(|&(height, _)| height >= self.stack.len()) {
            self.open.pop();
        }
        let coming = self.tokens.get(self.position).copied();
        match self.stack.pop().unwrap_or(Symbol::Token(TokenId::END)) {
            Symbol::Token(token) if coming != Some(token) => Move::Reject(TokenSet::of(token)),
            Symbol::Token(TokenId::END) => Move::Accept,
            Symbol::Token(token) => {
                self.position += 1;
                self.next_child();
                Move::Match(token)
            }
            Symbol::Rule(rule) => self.expand(rule, coming),
        }
    }

    fn next_child(&mut self) -> Option<NodeId> {
        self.open.last_mut()?.1.split_off_first().copied()
    }

    fn expand(&mut self, rule: RuleId, coming: Option<TokenId>) -> Move {
        let Textbook { bnf, sets, .. } = self.book;
        if bnf.is_written(rule)
            && let Some(tree) = self.tree
            && let Some(node) = self.next_child()
        {
            self.open.push((self.stack.len(), &tree.nodes[node].children));
        }
        let cell = coming.map(|token| sets.cell(rule, token)).unwrap_or_default();
        let chosen = match cell[..] {
            [] => return Move::Reject(sets.row(rule)),
            [only] => Some((only, Reason::Table)),
            _ if self.tree.is_some() => self.as_in_tree(rule, &cell).map(|body| (body, Reason::Translator)),
            _ => coming.and_then(|token| self.greedy(rule, &cell, token)).map(|body| (body, Reason::Greedy)),
        };
        let Some((body, reason)) = chosen else { return Move::Stuck(rule, cell) };
        self.stack.extend(bnf.rules[rule].bodies[body].iter().rev());
        Move::Expand(rule, body, reason)
    }

    /// The body in a cell with which the stack can still give the children that the open node has left.
    fn as_in_tree(&self, rule: RuleId, cell: &[usize]) -> Option<usize> {
        let tree = self.tree?;
        let &(height, children) = self.open.last()?;
        let children: Vec<_> = children.iter().map(|&child| tree.nodes[child].symbol).collect();
        cell.iter().copied().find(|&body| {
            let body = self.book.bnf.rules[rule].bodies[body].iter().rev();
            spells(&self.book.bnf, self.stack[height..].iter().chain(body).copied().collect(), &children)
        })
    }

    /// The one body in a cell that starts with the token. Under left recursion, taking it would never end.
    fn greedy(&self, rule: RuleId, cell: &[usize], token: TokenId) -> Option<usize> {
        let Textbook { bnf, sets, .. } = self.book;
        let mut starting = cell.iter().filter(|&&body| sets.first_of(&bnf.rules[rule].bodies[body]).contains(token));
        match (starting.next(), starting.next()) {
            (Some(&only), None) if !sets.left_recursive.contains(rule) => Some(only),
            _ => None,
        }
    }
}

/// Whether expanding only helper rules can turn a stack into these symbols.
fn spells(bnf: &Bnf, stack: Vec<Symbol>, symbols: &[Symbol]) -> bool {
    let (mut pending, mut seen) = (vec![(stack, 0)], HashSet::new());
    while let Some((mut stack, at)) = pending.pop() {
        match stack.pop() {
            None if at == symbols.len() => return true,
            Some(Symbol::Rule(helper)) if !bnf.is_written(helper) && seen.insert((stack.clone(), helper, at)) => {
                let pushed = |body: &Vec<Symbol>| (stack.iter().chain(body.iter().rev()).copied().collect(), at);
                pending.extend(bnf.rules[helper].bodies.iter().rev().map(pushed));
            }
            Some(symbol) if symbols.get(at) == Some(&symbol) => pending.push((stack, at + 1)),
            _ => {}
        }
    }
    false
}
