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

/// The guards, none of which has an answer.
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
    let [words, rows] = compiled.program.code.bytes();
    let completions = compiled.completion_bytes();
    let symbols: Vec<_> = mending.symbols.values().map(symbol).collect();
    let entry = compiled.program.entries[start.into()] as u32;
    let kinds = tokens.kinds.iter().map(|kind| kind.index()).chain(tokens.is_too_deep.then_some(TOO_DEEP)).collect();
    with_names(scheme, mending.naming(), |names| {
        let program = Program::new(&words, &rows, compiled.program.code.tokens, 0);
        let nesting = compiled.nesting_limit;
        let data = sdt::__private::Mending { program, names, symbols: &symbols, completions: &completions, nesting };
        let mut mender = Mender::new(&data, entry, kinds, Unknown);
        let mut errors = Vec::new();
        if !mend(&mut mender, scheme, mending, &mut errors) {
            return (None, errors);
        }
        let (kinds, pieces, _) = mender.finish();
        let mut grower = Grower::new(mending, tokens, &kinds, &pieces);
        let last = match derive(&data, entry, (&kinds, &pieces), &mut Unknown, &mut grower) {
            Ok(()) if grower.nodes.len() < limits::TREE_NODES => return (Some(grower.finish()), errors),
            Ok(()) => Rejection::TOO_MANY_NODES,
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
        let tried = TokenSet::from_words(mender.expected().0.words());
        let found = TokenId::new(mender.kinds()[at]);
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
    next_piece: usize,
    /// The first token of the input that has no node yet.
    next_token: usize,
    nodes: Table<NodeId, Node>,
    /// The nodes that have no parent yet, and where those of each call in progress start.
    orphans: Vec<NodeId>,
    bases: Vec<usize>,
}

impl<'a> Grower<'a> {
    fn new(mending: &'a Mending, tokens: &'a Tokens, kinds: &'a [usize], pieces: &'a [Piece]) -> Self {
        Self {
            mending,
            tokens,
            kinds,
            pieces,
            next_piece: 0,
            next_token: 0,
            nodes: Table::default(),
            orphans: Vec::new(),
            bases: Vec::new(),
        }
    }

    fn add(&mut self, node: Node) {
        if self.nodes.len() < limits::TREE_NODES {
            self.orphans.push(self.nodes.push(node));
        }
    }

    fn add_token(&mut self, piece: Piece, mark: Option<Mark>) {
        let symbol = Symbol::Token(TokenId::new(piece.kind(self.kinds)));
        self.add(Node { symbol, children: Vec::new(), range: self.tokens.ranges[piece.token].clone(), mark });
    }

    fn add_dropped(&mut self) {
        while self.next_token < self.pieces[self.next_piece].token {
            self.add_token(Piece { token: self.next_token, fate: Fate::Dropped }, Some(Mark::Dropped));
            self.next_token += 1;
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
        self.next_piece = index + 1;
        // An inserted piece stands before its token, which is still to come.
        self.next_token = if mark.is_some() { piece.token } else { piece.token + 1 };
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
