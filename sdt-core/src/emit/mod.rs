//! Prints the finished plans as Rust. It checks nothing, and works nothing out about the grammar.
//!
//! Generated locals and labels have the macro's own hygiene, and generated items start with `__`, so neither can meet
//! a name of the user's. The runtime is reached as `__rt`.

/// `quote!` with the macro's own hygiene.
macro_rules! code {
    ($($tokens:tt)*) => { quote::quote_spanned!(proc_macro2::Span::mixed_site()=> $($tokens)*) };
}

mod actions;
mod api;
mod calls;
mod convention;
mod decisions;
mod functions;
mod literals;
mod names;
mod operators;
mod reports;
mod scanner;
mod signatures;
mod steps;
mod tables;
mod variables;

use proc_macro2::TokenStream;

use crate::finish::Translator;
use crate::scheme::Scheme;
use crate::syntax::ast::Meta;
use crate::{Analysis, Diagnostic};

/// The struct and its functions. After an error they have no bodies, which keeps their callers quiet.
pub fn translator(analysis: Option<&Analysis>, diagnostics: &[Diagnostic]) -> TokenStream {
    let Some(analysis @ Analysis { scheme, .. }) = analysis else { return reports::all(diagnostics, &[]) };
    let header = &scheme.header;
    let reports = reports::all(diagnostics, &header.attributes);
    let items = match analysis.translator() {
        Some(translator) => items(analysis, &translator),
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
    translator: &'a Translator<'a>,
    kinds: &'a names::Kinds,
    scanner: scanner::Scanner<'a>,
    tables: tables::Tables<'a>,
}

fn items(Analysis { scheme, scanner, .. }: &Analysis, translator: &Translator<'_>) -> TokenStream {
    let kinds = &names::Kinds::new(scheme);
    let (scanner, tables) = (scanner::Scanner::new(scheme, kinds, scanner), tables::Tables::new(kinds));
    let mut emitter = Emitter { scheme, translator, kinds, scanner, tables };
    let functions: TokenStream = translator.passes().map(|pass| emitter.functions(pass)).collect();
    let implementation = api::implementation(scheme, |rule, verb| emitter.entry(rule, verb));
    let (scanner, tables) = (emitter.scanner.items(translator.looks_ahead), emitter.tables.items(scheme, translator));
    // Generated statements may follow a `fail!`.
    code! {
        #[allow(unreachable_code, clippy::diverging_sub_expression, clippy::too_many_arguments, clippy::too_many_lines)]
        const _: () = {
            use __rt::{Source as _, Tokens as _};
            #implementation
            #functions
            #scanner
            #tables
        };
    }
}
