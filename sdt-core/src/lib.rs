//! The grammar compiler behind `sdt::translator!` and the `sdt` command.
//!
//! What this crate exports is for those two alone. It promises nothing to other users and may change in any release.
//!
//! Data flows one way, through [`syntax`], [`scheme`], [`lexer`], [`plan`] and [`explain`] to [`emit`].

pub mod diagnostics;
pub mod emit;
pub mod explain;
pub mod lexer;
pub mod limits;
pub mod plan;
pub mod scheme;
pub mod support;
pub mod syntax;

use proc_macro2::TokenStream;

pub use diagnostics::Diagnostic;
use diagnostics::Diagnostics;
use plan::{Parser, Pass, Plan};

/// All that is known about a grammar. After an error it is incomplete, but safe to look at.
pub struct Analysis {
    /// What the grammar means.
    pub scheme: scheme::Scheme,
    /// Its automata.
    pub scanner: lexer::Scanner,
    /// Its parser, unless that goes past a limit.
    pub parser: Option<Parser>,
    /// Under `#![two_pass]`, the second pass.
    pub walker: Option<Plan>,
}

/// Runs every pass that checks.
pub fn analyze(ast: &syntax::Ast, diagnostics: &mut Diagnostics) -> Analysis {
    let scheme = scheme::build(ast, diagnostics);
    let scanner = lexer::build(&scheme, diagnostics);
    let parser = diagnostics.accept(Parser::new(&scheme));
    let mut walker = None;
    if let Some(parser) = &parser {
        explain::conflicts(parser, &scheme, diagnostics);
        plan::check_declarations(parser, &scheme, diagnostics);
        walker = scheme.options.two_pass.then(|| diagnostics.accept(Plan::new(&scheme, Pass::Walk))).flatten();
    }
    Analysis { scheme, scanner, parser, walker }
}

/// The problems of the body of a `translator!`.
pub fn check(tokens: TokenStream) -> Vec<Diagnostic> {
    read(tokens).1
}

/// The expansion of a `translator!`.
pub fn expand(tokens: TokenStream) -> TokenStream {
    let (analysis, diagnostics) = read(tokens);
    emit::translator(analysis.as_ref(), &diagnostics)
}

fn read(tokens: TokenStream) -> (Option<Analysis>, Vec<Diagnostic>) {
    let mut diagnostics = Diagnostics::default();
    let analysis = syntax::parse(tokens, &mut diagnostics).map(|ast| analyze(&ast, &mut diagnostics));
    (analysis, diagnostics.finish())
}
