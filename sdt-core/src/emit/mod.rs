//! Prints the finished plans as Rust, and an outline of the grammar for an editor. It checks nothing, and works
//! nothing out about the parser.
//!
//! Generated locals and labels have the macro's own hygiene, generated items start with `__`, and the variables of
//! attributes avoid the words of the actions, so none can meet a name of the user's. The runtime is reached as `__rt`.

/// `quote!` with the macro's own hygiene.
macro_rules! code {
    ($($tokens:tt)*) => { quote::quote_spanned!(proc_macro2::Span::mixed_site()=> $($tokens)*) };
}

mod actions;
mod api;
mod calls;
mod conditions;
mod convention;
mod decisions;
mod entries;
mod functions;
mod hygiene;
mod kept;
mod literals;
mod names;
mod operators;
mod outline;
mod repair;
mod reports;
mod scanner;
mod searches;
mod signatures;
mod steps;
mod tables;
mod user_code;
mod variables;
mod visits;

use proc_macro2::{Delimiter, Group, TokenStream};
use quote::quote_spanned;

use crate::finish::Translator;
use crate::scheme::{RuleId, Scheme, TokenSet};
use crate::support::Table;
use crate::syntax::ast::{Ast, Header, Meta};
use crate::{Analysis, Diagnostic};
use convention::Asker;
pub(crate) use hygiene::is_for_editor;
pub use names::{name_of, rule_names};

/// The struct and its functions, where the library is called `sdt`.
pub fn translator(analysis: Option<&Analysis>, diagnostics: &[Diagnostic]) -> TokenStream {
    let definition = definition(analysis, diagnostics);
    match analysis {
        Some(Analysis { scheme, .. }) => declaration(&scheme.header, &code!(::sdt), &definition),
        None => definition,
    }
}

/// The struct, and a block that hides the items of its definition.
pub(crate) fn declaration(header: &Header, library: &TokenStream, definition: &TokenStream) -> TokenStream {
    let covers_all =
        |meta: &&Meta| ["cfg", "allow", "expect", "warn", "deny", "forbid"].contains(&meta.name.text.as_str());
    let covering = header.attributes.iter().filter(covers_all).map(|meta| &meta.tokens);
    let structure = api::structure(header);
    code! {
        #structure
        #(#[#covering])*
        const _: () = {
            use #library::__private as __rt;
            #definition
        };
    }
}

/// The call of the macro that gives the definition, as if the user had written it around the grammar.
pub(crate) fn second_call(header: &Header, grammar: TokenStream) -> TokenStream {
    let home = hygiene::home(header);
    let end = grammar.clone().into_iter().last().map_or(home, |last| home.located_at(last.span()));
    let mut braces = Group::new(Delimiter::Brace, grammar);
    braces.set_span(end);
    // rustc puts off a call that waits for an import, and takes those up in reverse. Waiting twice keeps the errors of
    // a file's grammars in order.
    let call = quote_spanned!(hygiene::borrowed(home)=> __translator! #braces);
    code!(__rt::expand_later! { use __rt::translator as __translator; } #call)
}

/// The diagnostics and the functions. After an error those have no bodies, which keeps their callers quiet.
pub(crate) fn definition(analysis: Option<&Analysis>, diagnostics: &[Diagnostic]) -> TokenStream {
    let Some(analysis @ Analysis { scheme, .. }) = analysis else { return reports::all(diagnostics, &[]) };
    let items = match analysis.translator() {
        Some(translator) => items(analysis, &translator),
        None => {
            let implementation = api::implementation(analysis.grammar(), |_, _| code!(::core::unreachable!()));
            let scanned = api::scanned(scheme, &code!(__rt::NoLexicon), &code!(&[]));
            code!(#implementation #scanned)
        }
    };
    [reports::all(diagnostics, &scheme.header.attributes), items].into_iter().collect()
}

/// The same after an outline of the grammar. An editor's own lints do not know generated code from the user's.
pub fn definition_for_editor(ast: &Ast, analysis: &Analysis, diagnostics: &[Diagnostic]) -> TokenStream {
    let (outline, definition) = (outline::outline(ast, analysis), definition(Some(analysis), diagnostics));
    code! {
        #[allow(nonstandard_style, unused_mut)]
        const _: () = { #outline #definition };
    }
}

/// What all parts of one translator share.
struct Emitter<'a> {
    scheme: &'a Scheme,
    translator: &'a Translator<'a>,
    kinds: &'a names::Kinds,
    rule_names: Table<RuleId, String>,
    scanner: scanner::Scanner<'a>,
    tables: tables::Tables<'a>,
    /// The tokens with a condition, and their bases.
    conditioned: TokenSet,
    /// The functions that run the conditions of tokens, and the guards that a search asks.
    conditions: Asker,
    guards: Asker,
    /// The context, as the functions take it that keep values between visits.
    context: kept::NamedContext,
}

impl<'a> Emitter<'a> {
    fn new(analysis: &'a Analysis, translator: &'a Translator<'a>, kinds: &'a names::Kinds) -> Self {
        let scheme = &analysis.scheme;
        let mut emitter = Self {
            scheme,
            translator,
            kinds,
            rule_names: rule_names(scheme),
            scanner: scanner::Scanner::new(scheme, kinds, &analysis.scanner),
            tables: tables::Tables::new(kinds),
            conditioned: scheme.conditioned_tokens(),
            conditions: Asker::default(),
            guards: Asker::default(),
            context: kept::NamedContext::new(scheme),
        };
        emitter.conditions = emitter.condition_asker();
        emitter.guards = emitter.guard_asker();
        emitter
    }
}

fn items(analysis @ Analysis { scheme, .. }: &Analysis, translator: &Translator<'_>) -> TokenStream {
    let kinds = names::Kinds::new(scheme);
    let mut emitter = Emitter::new(analysis, translator, &kinds);
    let functions: TokenStream = translator.passes().map(|pass| emitter.functions(pass)).collect();
    let implementation = api::implementation(analysis.grammar(), |rule, verb| emitter.entry(rule, verb));
    let scanned = api::scanned(scheme, &code!(__Lexicon), &tables::spellings(scheme));
    let kept = emitter.kept_items();
    let conditions = emitter.condition_items();
    let searches = emitter.search_items();
    let repair = emitter.repair_items();
    // These two come last, since they hold the helpers and the sets that the code so far has asked for.
    let scanner = emitter.scanner.items(translator);
    let tables = emitter.tables.items(scheme, translator);
    // Generated statements may follow a `fail!`.
    code! {
        #[allow(unreachable_code, clippy::diverging_sub_expression)]
        #[allow(clippy::too_many_arguments, clippy::too_many_lines)]
        const _: () = {
            use __rt::{Source as _, Tokens as _};
            #implementation
            #scanned
            #functions
            #kept
            #conditions
            #searches
            #repair
            #scanner
            #tables
        };
    }
}
