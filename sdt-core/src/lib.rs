//! The grammar compiler behind `sdt::translator!` and the `sdt` command.
//!
//! What this crate exports is for those two alone. It promises nothing to other users and may change in any release.
//!
//! Data flows one way: [`syntax`], [`generics`], [`scheme`], [`schedule`], [`shape`], [`lexer`], [`plan`], [`explain`],
//! [`mending`], [`program`], [`finish`], [`emit`].
//!
//! The passes before `emit` are crates of their own, so that Cargo can build several at once.

pub mod emit;

pub use sdt_lexer::lexer;
pub use sdt_plan::{explain, finish, mending, plan, program};
pub use sdt_schedule::{grammar, schedule, shape};
pub use sdt_scheme::{diagnostics, generics, limits, scheme, support, syntax};

use proc_macro2::TokenStream;

pub use diagnostics::Diagnostic;
use diagnostics::Diagnostics;
use finish::Translator;
use grammar::Grammar;
use mending::Mending;
use plan::Parser;
use schedule::Schedule;
use shape::Shape;

/// All that is known about a grammar. After an error it is incomplete, but safe to look at.
pub struct Analysis {
    /// What the grammar means.
    pub scheme: scheme::Scheme,
    /// When its statements run.
    pub schedule: Schedule,
    /// Its left recursion and its operators.
    pub shape: Shape,
    /// Its automata.
    pub scanner: lexer::Scanner,
    /// Its parser, unless that goes past a limit.
    pub parser: Option<Parser>,
    /// The parser that mends, under `#![repair]` and without an error.
    pub mending: Option<Mending>,
    /// Whether it has no errors.
    is_sound: bool,
}

/// Runs every pass that checks.
pub fn analyze(ast: &syntax::Ast, diagnostics: &mut Diagnostics) -> Analysis {
    let scheme = scheme::resolve(&generics::expand(ast, diagnostics), diagnostics);
    let schedule = Schedule::new(&scheme, diagnostics);
    let shape = Shape::new(&scheme, &schedule, diagnostics);
    let scanner = lexer::build(&scheme, diagnostics);
    let grammar = Grammar { scheme: &scheme, schedule: &schedule, shape: &shape };
    let parser = diagnostics.accept(Parser::new(grammar));
    if let Some(parser) = &parser {
        explain::conflicts(parser, grammar, diagnostics);
        explain::unmatched(parser, grammar, diagnostics);
        plan::check_declarations(parser, grammar, diagnostics);
    }
    let mends = scheme.options.repair && !diagnostics.has_errors();
    let mending = if mends { diagnostics.accept(Mending::new(grammar)) } else { None };
    let found = std::mem::take(diagnostics).into_found();
    diagnostics.absorb(generics::once_for_each_mistake(found, &scheme));
    Analysis { scheme, schedule, shape, scanner, parser, mending, is_sound: !diagnostics.has_errors() }
}

impl Analysis {
    /// The scheme with its side tables.
    pub fn grammar(&self) -> Grammar<'_> {
        Grammar { scheme: &self.scheme, schedule: &self.schedule, shape: &self.shape }
    }

    /// The finished plans, unless the grammar has an error.
    pub fn translator(&self) -> Option<Translator<'_>> {
        let parser = self.parser.as_ref()?;
        self.is_sound.then(|| Translator::new(self.grammar(), parser, self.mending.as_ref()))
    }
}

/// Reads the body of a `translator!` and checks it. There is no analysis if not even the header can be read.
pub fn read(tokens: TokenStream) -> (Option<Analysis>, Vec<Diagnostic>) {
    let mut diagnostics = Diagnostics::default();
    let analysis = syntax::parse(tokens, &mut diagnostics).map(|ast| analyze(&ast, &mut diagnostics));
    (analysis, diagnostics.finish())
}

/// The problems of the body of a `translator!`.
pub fn check(tokens: TokenStream) -> Vec<Diagnostic> {
    read(tokens).1
}

/// The first half of a `translator!`: its struct, and a call of the macro that [defines](define) the rest.
///
/// `translator!` itself is a `macro_rules!`, which gives the path of the `library` but hides the user's variables from
/// the macro that it calls. That second call is made with the user's own hygiene.
pub fn declare(library: &TokenStream, tokens: TokenStream) -> TokenStream {
    match syntax::parse_header(tokens.clone()) {
        Ok(header) => emit::declaration(&header, library, &emit::second_call(&header, tokens)),
        Err(error) => emit::definition(None, &[error]),
    }
}

/// The second half: its functions and its diagnostics.
pub fn define(tokens: TokenStream) -> TokenStream {
    if emit::is_for_editor() {
        return define_for_editor(tokens);
    }
    let (analysis, diagnostics) = read(tokens);
    emit::definition(analysis.as_ref(), &diagnostics)
}

/// The second half after an outline, from which an editor knows the names of the grammar.
fn define_for_editor(tokens: TokenStream) -> TokenStream {
    let mut diagnostics = Diagnostics::default();
    let Some(ast) = syntax::parse(tokens, &mut diagnostics) else {
        return emit::definition(None, &diagnostics.finish());
    };
    let analysis = analyze(&ast, &mut diagnostics);
    emit::definition_for_editor(&ast, &analysis, &diagnostics.finish())
}

/// Both halves, where the library is called `sdt`.
pub fn expand(tokens: TokenStream) -> TokenStream {
    let (analysis, diagnostics) = read(tokens);
    emit::translator(analysis.as_ref(), &diagnostics)
}
