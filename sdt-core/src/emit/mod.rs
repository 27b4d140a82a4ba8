//! Writes the Rust of a translator. It checks nothing.
//!
//! Generated locals and labels have the macro's own hygiene, and generated items start with `__`, so neither can meet
//! a name of the user's. The runtime is reached as `__rt`.

/// `quote!` with the macro's own hygiene.
macro_rules! code {
    ($($tokens:tt)*) => { quote::quote_spanned!(proc_macro2::Span::mixed_site()=> $($tokens)*) };
}

mod actions;
mod api;
mod convention;
mod decisions;
mod functions;
mod literals;
mod operators;
mod reports;
mod scanner;
mod signatures;
mod steps;
mod tables;
mod variables;

use proc_macro2::TokenStream;

use crate::plan::{FunctionId, Inlining, Nesting, Parser};
use crate::scheme::Scheme;
use crate::support::BitSet;
use crate::syntax::ast::Meta;
use crate::{Analysis, Diagnostic};

/// The struct and its functions. After an error they have no bodies, which keeps their callers quiet.
pub fn translator(analysis: Option<&Analysis>, diagnostics: &[Diagnostic]) -> TokenStream {
    let Some(analysis @ Analysis { scheme, .. }) = analysis else { return reports::all(diagnostics, &[]) };
    let header = &scheme.header;
    let reports = reports::all(diagnostics, &header.attributes);
    let items = match analysis.parser.as_ref().filter(|_| !diagnostics.iter().any(Diagnostic::is_error)) {
        Some(parser) => Emitter::new(analysis, parser).items(analysis),
        None => api::implementation(scheme, |_, _| code!(::core::unreachable!())),
    };
    let covers_all =
        |meta: &&Meta| ["cfg", "allow", "expect", "warn", "deny", "forbid"].contains(&meta.name.text.as_str());
    let covering = header.attributes.iter().filter(covers_all).map(|meta| &meta.tokens);
    let structure = api::structure(header);
    code! {
        #structure
        #(#[#covering])*
        const _: () = {
            use ::sdt::__private as __rt;
            #reports
            #items
        };
    }
}

/// What all parts of one translator share.
struct Emitter<'a> {
    scheme: &'a Scheme,
    parser: &'a Parser,
    nesting: Nesting,
    /// For the plan that is being written.
    inlining: Inlining,
    /// The functions that take the tokens that may follow their call.
    followed: BitSet<FunctionId>,
    scanner: scanner::Scanner<'a>,
    tables: tables::Tables,
}

impl<'a> Emitter<'a> {
    fn new(analysis: &'a Analysis, parser: &'a Parser) -> Self {
        let scheme = &analysis.scheme;
        let scanner = scanner::Scanner::new(scheme, &analysis.scanner);
        let (nesting, followed) = (parser.nesting(scheme), parser.followed_functions());
        Self {
            scheme,
            parser,
            nesting,
            inlining: Inlining::default(),
            followed,
            scanner,
            tables: tables::Tables::default(),
        }
    }

    fn items(mut self, analysis: &'a Analysis) -> TokenStream {
        let (scheme, plans) = (self.scheme, [Some(&self.parser.plan), analysis.walker.as_ref()]);
        let functions: TokenStream = plans.into_iter().flatten().map(|plan| self.functions(plan)).collect();
        let trials = self.trials();
        let steps = plans.into_iter().flatten().map(|plan| plan.checks(scheme).steps_between).max().unwrap_or(0);
        let implementation = api::implementation(scheme, |rule, entry| self.entry(rule, entry));
        let (scanner, tables) = (self.scanner.items(), self.tables.items(scheme, self.nesting.limit, steps));
        code! {
            use __rt::{Source as _, Tokens as _};
            #implementation
            #functions
            #trials
            #scanner
            #tables
        }
    }
}
