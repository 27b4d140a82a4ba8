//! The spans of generated names. A span says both where a token stands and which variables it can see.
//!
//! rustc takes an expression for generated if its first or last token is. It then moves its suggestions for that
//! expression to the end of the macro, or leaves them out. So where the user wrote `X.a`, the variable gets the spans
//! of those very tokens, and where it is declared, a span that sees the same variables but that lints know as
//! generated.
//!
//! An editor wants the opposite. It takes a user's token to mean all tokens that stand there, so for it generated code
//! stands nowhere, and the names of the grammar are left to the [outline](super::outline).

use proc_macro2::{Ident, Punct, Spacing, Span, TokenStream, TokenTree};
use quote::quote_spanned;

use crate::diagnostics::Site;
use crate::scheme::Scheme;
use crate::scheme::code::{Slot, Var};
use crate::syntax::ast::Header;

/// Whether the macro is run by rust-analyzer, which alone describes a span by an anchor.
///
/// If that changes, the editor gets what rustc gets. No build can be harmed.
pub fn is_for_editor() -> bool {
    format!("{:?}", Span::call_site()).contains("anchor")
}

/// The macro's own hygiene for a token that means what the user's does.
pub fn in_place_of(span: Span) -> Span {
    Span::mixed_site().located_at(span)
}

/// The macro's own hygiene at the user's token: errors point there, and lints know that the code is generated.
pub fn at(span: Span) -> Span {
    blaming(Span::mixed_site(), span)
}

/// The same for a variable that the user's tokens must see.
pub fn variable_at(span: Span) -> Span {
    blaming(Span::call_site(), span)
}

/// A span with the hygiene of `own`, whose errors point at `blamed`.
pub fn blaming(own: Span, blamed: Span) -> Span {
    own.located_at(if is_for_editor() { Span::call_site() } else { blamed })
}

/// The user's own span, for a generated word that does not mean what the user's token does.
pub fn borrowed(span: Span) -> Span {
    blaming(span, span)
}

/// The span of an attribute's variable where generated code names it.
pub fn attribute_at(var: Var, span: Span, scheme: &Scheme) -> Span {
    shown_at(var, scheme).unwrap_or_else(|| variable_at(span))
}

/// `mut name`
pub fn mutable(name: &Ident) -> TokenStream {
    quote_spanned!(borrowed(name.span())=> mut #name)
}

/// Where an editor is to find a variable declared, if its type is one that the outline cannot tell.
///
/// That is so for a collector, for the value of a group, and for an attribute of a parameter.
fn shown_at(var: Var, scheme: &Scheme) -> Option<Span> {
    let occurrence = &scheme.occurrences[var.occurrence];
    let declared = scheme.declaration(var).map(|attribute| attribute.arrow.unwrap_or(attribute.name.span));
    let place = match (declared, var.outside) {
        (Some(declared), outside) if outside.is_some() || occurrence.is_parameter => declared,
        (None, _) if var.slot == Slot::Synthesized(0) => occurrence.site.first,
        (None, Some(group)) => scheme.occurrences[group].site.last,
        (_, _) => return None,
    };
    is_for_editor().then(|| home(&scheme.header).located_at(place))
}

/// The token whose hygiene the macro that writes the functions is called with.
pub fn home(header: &Header) -> Span {
    header.name.span()
}

/// Whether a token sees the same variables as the grammar's name. One that a `macro_rules!` has put in may not.
///
/// Spans cannot be compared, but rustc's `Debug` text starts with their hygiene, as `#0`. In the command no token
/// counts, which costs only those suggestions.
fn is_at_home(span: Span, scheme: &Scheme) -> bool {
    let text = format!("{span:?}");
    text.starts_with('#') && text == format!("{:?}", span.resolved_at(home(&scheme.header)))
}

/// A variable where the user wrote `X.a`, as one word.
pub fn mention_as_word(name: &str, site: Site, scheme: &Scheme) -> Ident {
    Ident::new(name, if is_at_home(site.last, scheme) { site.last } else { variable_at(site.last) })
}

/// The variable of an attribute at the user's `a`, if an editor is to show its type there.
pub fn shown_mention(name: &str, var: Var, site: Site, scheme: &Scheme) -> Option<TokenStream> {
    Some(TokenTree::from(Ident::new(name, shown_at(var, scheme)?.located_at(site.last))).into())
}

/// A variable where the user wrote `X.a`. A macro cannot join spans, so `X_a::<>` is there to reach from `X` to `a`.
pub fn mention(name: &str, site: Site, scheme: &Scheme) -> TokenStream {
    if is_at_home(site.first, scheme) && is_at_home(site.last, scheme) {
        with_empty_arguments(Ident::new(name, site.first), site.last.into())
    } else if is_for_editor() {
        // It ignores marks when it asks what a name means, but goes by them when it underlines an error.
        with_empty_arguments(mention_as_word(name, site, scheme), site)
    } else {
        TokenTree::from(mention_as_word(name, site, scheme)).into()
    }
}

fn with_empty_arguments(name: Ident, Site { first, last }: Site) -> TokenStream {
    let mut path = TokenStream::from(TokenTree::from(name));
    let marks = [
        (':', Spacing::Joint, first),
        (':', Spacing::Alone, first),
        ('<', Spacing::Alone, last),
        ('>', Spacing::Alone, last),
    ];
    for (mark, spacing, span) in marks {
        let mut mark = Punct::new(mark, spacing);
        mark.set_span(span);
        path.extend([TokenTree::from(mark)]);
    }
    path
}
