//! Makes the parser that `#![repair]` runs on the machine, once a translator's first pass has failed.
//!
//! It is that of a copy of the grammar in which each `error` alternative is a plain one, and matches a token that only
//! a repair can supply. So it writes the same log, and the same walk runs the actions.
//!
//! ```text
//! as written   E = "(" E ")" | num | error { 0 }
//! the copy     E = "(" E ")" | num | <E>   { 0 }
//! ```
//!
//! The copy searches wherever the coming token does not settle a choice. So the new tokens cause no conflict, and what
//! the parser does at a token does not depend on those behind it, which a repair may yet change.

mod completions;

use completions::Completion;

use crate::diagnostics::{Diagnostic, Diagnostics};
use crate::finish::Nesting;
use crate::grammar::Grammar;
use crate::plan::naming::Naming;
use crate::plan::{Parser, Plan};
use crate::program::Program;
use crate::scheme::{Item, Scheme, Source, TokenId};
use crate::shape::Shape;
use crate::support::{Id, Table};

/// The parser that mends.
pub struct Mending {
    /// The copy of the grammar.
    scheme: Scheme,
    shape: Shape,
    parser: Parser,
    /// What each of its tokens is to a repair.
    pub symbols: Table<TokenId, Insertable>,
}

/// Something that a repair can insert.
#[derive(Clone)]
pub enum Insertable {
    /// A token that has just this text.
    Literal(String),
    /// A token whose text nobody can know.
    Pattern,
    /// The `error` alternative of a rule.
    StandIn,
}

/// A [`Mending`] as data.
pub struct Compiled {
    /// Its instructions.
    pub program: Program,
    /// The cheapest way to the end of its function, from each address at which a way can rest and needs more text.
    completions: Vec<Completion>,
    /// How many nesting calls may be in progress.
    pub nesting_limit: usize,
}

impl Compiled {
    /// The completions as the runtime reads them.
    pub fn completion_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        for &Completion { address, cost, first } in &self.completions {
            for word in [address as u32, cost, first.index() as u32] {
                bytes.extend_from_slice(&word.to_le_bytes());
            }
        }
        bytes
    }
}

impl Mending {
    /// That of a grammar without errors, unless it goes past a limit.
    pub fn new(grammar: Grammar<'_>) -> Result<Self, Diagnostic> {
        let (mut scheme, mut schedule) = (grammar.scheme.clone(), grammar.schedule.clone());
        let mut symbols = insertable_tokens(&scheme);
        (scheme.options.search, scheme.options.lookahead) = (true, 0);
        for rule in grammar.scheme.rules.ids() {
            let Some(catch) = scheme.rules[rule].catch.take() else { continue };
            let (mut alternative, stand_in) = (catch.body, Item::Symbol(scheme.mention_stand_in(rule)));
            alternative.items.insert(0, stand_in.clone());
            schedule.prepend(alternative.id, stand_in);
            scheme.rules[rule].alternatives.push(alternative);
            symbols.push(Insertable::StandIn);
        }
        // The grammar itself has had its warnings.
        let shape = Shape::new(&scheme, &schedule, &mut Diagnostics::default());
        let parser = Parser::new(Grammar { scheme: &scheme, schedule: &schedule, shape: &shape })?;
        Ok(Self { scheme, shape, parser, symbols })
    }

    /// What the sets mean that it gives to errors.
    pub fn naming(&self) -> &Naming {
        &self.parser.naming
    }

    /// Its program, without the steps that `strip` takes out: those of the trace or those of the log.
    pub fn compile(&self, strip: fn(&mut Plan)) -> Compiled {
        let (mut plan, nesting) = (self.parser.plan.clone(), Nesting::new(&self.parser, &self.scheme));
        strip(&mut plan);
        let program = Program::new(&plan, &self.parser, &self.shape.operators, &nesting);
        Compiled { completions: completions::find(&program, &self.symbols), program, nesting_limit: nesting.limit }
    }
}

fn insertable_tokens(scheme: &Scheme) -> Table<TokenId, Insertable> {
    let mut symbols = scheme.tokens.map(|token| token.literal.clone().map_or(Insertable::Pattern, Insertable::Literal));
    if let Source::Scanner(lexicon) = &scheme.source {
        // Such a literal is only the start of its token.
        for token in lexicon.lexemes.iter().filter(|lexeme| lexeme.scan.is_some()).filter_map(|lexeme| lexeme.token) {
            symbols[token] = Insertable::Pattern;
        }
    }
    symbols
}
