//! Repairs an input as `recover_x` does under `#![repair]`, and builds the tree of the mended tokens.
//!
//! No guard can be run, so each counts as both true and false.

use sdt::__private::repair::{Builder, Fate, Guards, Halt, Mender, Piece, Setback, derive};
use sdt::__private::{MOST_ERRORS, Program, Stop, TOO_DEEP};
use sdt_core::mending::{Insertable, Mending};
use sdt_core::plan::Plan;
use sdt_core::scheme::{RuleId, Scheme, Symbol, TokenId, TokenSet};
use sdt_core::support::{Id, Table};

use super::expected::with_names;
use super::{Expected, Mark, Node, NodeId, Rejection, Tokens, Tree};
use crate::limits;

struct Unknown;

impl Guards for Unknown {
    fn guess(&mut self, _: usize, _: Piece) -> Option<bool> {
        None
    }

    fn ask(&mut self, _: usize, _: Piece, _: Piece) -> Result<Option<bool>, Stop> {
        Ok(None)
    }
}

/// The tree, unless something has stopped the repair, and all errors.
pub fn repair(scheme: &Scheme, mending: &Mending, start: RuleId, tokens: &Tokens) -> (Option<Tree>, Vec<Rejection>) {
    let compiled = mending.compile(Plan::strip_log);
    let ([words, rows], completions) = (compiled.program.code.bytes(), compiled.completion_bytes());
    let symbols: Vec<_> = mending.symbols.values().map(symbol).collect();
    let entry = compiled.program.entries[start.into()] as u32;
    let kinds = tokens.kinds.iter().map(|kind| kind.index()).chain(tokens.is_too_deep.then_some(TOO_DEEP)).collect();
    with_names(scheme, mending.naming(), |names| {
        let program = Program::new(&words, &rows, compiled.program.code.tokens, 0);
        let (symbols, completions, nesting) = (&symbols[..], &completions[..], compiled.nesting_limit);
        let data = sdt::__private::Mending { program, names, symbols, completions, nesting };
        let (mut mender, mut errors) = (Mender::new(&data, entry, kinds, Unknown), Vec::new());
        if !mend(&mut mender, scheme, mending, &mut errors) {
            return (None, errors);
        }
        let (kinds, pieces, _) = mender.finish();
        let (nodes, orphans, bases) = Default::default();
        let mut grower =
            Grower { mending, tokens, kinds: &kinds, pieces: &pieces, next: (0, 0), nodes, orphans, bases };
        let last = match derive(&data, entry, (&kinds, &pieces), &mut Unknown, &mut grower) {
            Ok(()) if grower.nodes.len() < limits::TREE_NODES => return (Some(grower.finish()), errors),
            Ok(()) => Rejection::TooMany("nodes in the parse tree", limits::TREE_NODES),
            Err((Setback::TooDeep, piece)) => Rejection::TooDeep(piece.token),
            Err((Setback::TooAmbiguous | Setback::Guard, piece)) => Rejection::TooAmbiguous(piece.token),
        };
        errors.push(last);
        (None, errors)
    })
}

fn symbol(insertable: &Insertable) -> sdt::__private::Symbol<'_> {
    match insertable {
        Insertable::Literal(text) => sdt::__private::Symbol::Literal(text),
        Insertable::Pattern => sdt::__private::Symbol::Pattern,
        Insertable::StandIn => sdt::__private::Symbol::StandIn,
    }
}

/// Adds each error, and tells whether the end of input has been reached.
fn mend(mender: &mut Mender<'_, Unknown>, scheme: &Scheme, mending: &Mending, errors: &mut Vec<Rejection>) -> bool {
    let last = loop {
        let at = match mender.advance() {
            Halt::End => return true,
            Halt::Error(at) => at,
            Halt::TooDeep(at) => break Rejection::TooDeep(at),
            Halt::TooAmbiguous(at) => break Rejection::TooAmbiguous(at),
        };
        let (tried, found) = (TokenSet::from_words(mender.expected().0.words()), TokenId::new(mender.kinds()[at]));
        let expected = Expected::new(scheme, mending.naming(), &tried, Some(found));
        if let Some(token) = expected.by_condition(found, scheme) {
            mender.kinds()[at] = token.index();
            continue;
        }
        errors.push(Rejection::Unexpected(at, expected));
        if errors.len() == MOST_ERRORS || mender.repair().is_none() {
            return false;
        }
    };
    errors.push(last);
    false
}

/// Builds a tree, in which each dropped token stands before the call or the token that comes after it.
struct Grower<'a> {
    mending: &'a Mending,
    tokens: &'a Tokens,
    kinds: &'a [usize],
    pieces: &'a [Piece],
    /// The coming piece, and the first token of the input that has no node yet.
    next: (usize, usize),
    nodes: Table<NodeId, Node>,
    /// The nodes that have no parent yet, and where those of each call in progress start.
    orphans: Vec<NodeId>,
    bases: Vec<usize>,
}

impl Grower<'_> {
    fn add(&mut self, node: Node) {
        if self.nodes.len() < limits::TREE_NODES {
            self.orphans.push(self.nodes.push(node));
        }
    }

    fn add_token(&mut self, piece: Piece, mark: Option<Mark>) {
        let (symbol, range) = (Symbol::Token(TokenId::new(piece.kind(self.kinds))), &self.tokens.ranges[piece.token]);
        self.add(Node { symbol, children: Vec::new(), range: range.clone(), mark });
    }

    fn add_dropped(&mut self) {
        while self.next.1 < self.pieces[self.next.0].token {
            self.add_token(Piece { token: self.next.1, fate: Fate::Dropped }, Some(Mark::Dropped));
            self.next.1 += 1;
        }
    }

    /// What has been dropped at the end of input goes to the root.
    fn finish(mut self) -> Tree {
        self.add_dropped();
        let root = self.orphans.remove(0);
        self.nodes[root].children.append(&mut self.orphans);
        Tree { nodes: self.nodes, root }
    }
}

impl Builder for Grower<'_> {
    fn token(&mut self, index: usize) {
        self.add_dropped();
        let piece = self.pieces[index];
        let mark = match (piece.fate, &self.mending.symbols[TokenId::new(piece.kind(self.kinds))]) {
            (Fate::Inserted(_), Insertable::StandIn) => Some(Mark::StandIn),
            (Fate::Inserted(_), _) => Some(Mark::Inserted),
            (Fate::Kept | Fate::Dropped, _) => None,
        };
        self.add_token(piece, mark);
        self.next = (index + 1, piece.token + usize::from(mark.is_none()));
    }

    fn enter(&mut self) {
        self.add_dropped();
        self.bases.push(self.orphans.len());
    }

    fn node(&mut self, rule: usize) {
        let children = self.orphans.split_off(self.bases.last().copied().unwrap_or(0));
        self.add(Node { symbol: Symbol::Rule(RuleId::new(rule)), children, range: 0..0, mark: None });
    }

    fn leave(&mut self) {
        self.bases.pop();
    }
}
