//! What must hold of the macro's expansion, whatever it is given. The fuzzer checks the same.

use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use quote::quote;
use sdt_core::diagnostics::Diagnostics;
use sdt_core::{emit, syntax};

/// Expands `grammar` and gives its errors.
///
/// Panics unless its plans are valid, and the expansion reports each error and is Rust if the grammar's own Rust is.
pub fn checked_errors(grammar: &TokenStream) -> Vec<String> {
    let (analysis, problems) = sdt_core::read(grammar.clone());
    if let Some(translator) = analysis.as_ref().and_then(sdt_core::Analysis::translator) {
        translator.validate().unwrap_or_else(|broken| panic!("{broken}, in: {grammar}"));
    }
    let errors: Vec<_> = problems.iter().filter(|it| it.is_error()).map(ToString::to_string).collect();
    let expansion = emit::translator(analysis.as_ref(), &problems);
    if let (Some(ast), Some(analysis)) = (syntax::parse(grammar.clone(), &mut Diagnostics::default()), &analysis) {
        let for_editor = emit::definition_for_editor(&ast, analysis, &problems);
        assert!(count_word(for_editor, "compile_error") >= errors.len(), "an editor misses an error in: {grammar}");
    }
    assert!(errors.iter().all(|message| !message.is_empty()), "an error says nothing in: {grammar}");
    assert!(count_word(expansion.clone(), "compile_error") >= errors.len(), "an error is lost in: {grammar}");
    if errors.is_empty()
        && holds_valid_rust(grammar.clone())
        && let Err(reason) = syn::parse2::<syn::File>(expansion)
    {
        panic!("the expansion is not Rust ({reason}) for: {grammar}");
    }
    errors
}

fn count_word(tokens: TokenStream, word: &str) -> usize {
    let count = |tree| match tree {
        TokenTree::Group(group) => count_word(group.stream(), word),
        other => usize::from(is(&other, word)),
    };
    tokens.into_iter().map(count).sum()
}

/// Whether all that the macro passes on unread is Rust: actions, guards, attributes, patterns, array lengths
/// and the visibility.
fn holds_valid_rust(grammar: TokenStream) -> bool {
    let trees = Vec::from_iter(grammar);
    trees.iter().enumerate().all(|(at, tree)| {
        let TokenTree::Group(group) = tree else { return true };
        let follows = |distance, word| at.checked_sub(distance).is_some_and(|before| is(&trees[before], word));
        let in_extern = || trees[..at].iter().rev().take_while(|it| !is(it, ";")).any(|it| is(it, "extern"));
        let code = without_keyword_fields(group.stream());
        match group.delimiter() {
            Delimiter::Brace if follows(2, "precedence") => true,
            Delimiter::Brace if follows(1, "if") => parses::<syn::Expr>(code),
            Delimiter::Brace if in_extern() => has_valid_arms(code),
            Delimiter::Brace => parses::<syn::Block>(quote!({ #code })),
            Delimiter::Bracket if follows(1, "#") => is_valid_attribute(group.stream()),
            Delimiter::Bracket if code.clone().into_iter().any(|it| is(&it, ";")) => {
                parses::<syn::Type>(quote!(#group))
            }
            Delimiter::Parenthesis if follows(1, "pub") => parses::<syn::Visibility>(quote!(pub #group)),
            _ => holds_valid_rust(group.stream()),
        }
    })
}

fn is_valid_attribute(attribute: TokenStream) -> bool {
    syn::parse2(attribute).is_ok_and(|meta| match meta {
        syn::Meta::List(list) if list.path.is_ident("scan") => parses::<syn::Expr>(list.tokens),
        _ => true,
    })
}

/// Each entry of an `extern` block is `name = PATTERN` or `name = PATTERN => VALUE`.
fn has_valid_arms(entries: TokenStream) -> bool {
    Vec::from_iter(entries).split(|tree| is(tree, ";")).filter(|entry| !entry.is_empty()).all(|entry| {
        let arm = TokenStream::from_iter(entry.iter().skip_while(|tree| !is(tree, "=")).skip(1).cloned());
        let is_one_arm = |arm| syn::parse2(quote!(match x { #arm })).is_ok_and(|it: syn::ExprMatch| it.arms.len() == 1);
        is_one_arm(quote!(#arm)) || is_one_arm(quote!(#arm => ()))
    })
}

/// An attribute may be named by a keyword, as in `L.in`, which Rust alone does not allow.
fn without_keyword_fields(code: TokenStream) -> TokenStream {
    let mut trees = Vec::from_iter(code);
    for at in 0..trees.len() {
        trees[at] = match &trees[..=at] {
            [.., TokenTree::Group(group)] => {
                Group::new(group.delimiter(), without_keyword_fields(group.stream())).into()
            }
            [.., TokenTree::Ident(owner), dot, TokenTree::Ident(field)]
                if is(dot, ".") && owner.to_string().starts_with(char::is_uppercase) =>
            {
                Ident::new("field", field.span()).into()
            }
            _ => continue,
        };
    }
    trees.into_iter().collect()
}

fn parses<T: syn::parse::Parse>(code: TokenStream) -> bool {
    syn::parse2::<T>(code).is_ok()
}

fn is(tree: &TokenTree, text: &str) -> bool {
    !matches!(tree, TokenTree::Group(_)) && tree.to_string() == text
}
