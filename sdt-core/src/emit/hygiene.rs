//! The spans of generated names. A span says both where a token stands and which variables it can see.
//!
//! rustc takes an expression for generated if its first or last token is. It then moves its suggestions for that
//! expression to the end of the macro, or leaves them out. So where the user wrote `X.a`, the variable gets the spans of
//! those very tokens, and where it is declared, a span that sees the same variables but that lints know as generated.

use proc_macro2::{Ident, Punct, Spacing, Span, TokenStream, TokenTree};

use crate::diagnostics::Site;
use crate::scheme::Scheme;
use crate::syntax::ast::Header;

/// The macro's own hygiene at the user's token: errors point there, and lints know that the code is generated.
pub fn at(span: Span) -> Span {
    Span::mixed_site().located_at(span)
}

/// The same for the variable of an attribute, which the user's tokens must see.
pub fn variable_at(span: Span) -> Span {
    Span::call_site().located_at(span)
}

/// The token whose hygiene the macro that writes the functions is called with.
pub fn home(header: &Header) -> Span {
    header.name.span()
}

/// Whether a token sees the same variables as the grammar's name. One that a `macro_rules!` has put in may not.
///
/// Spans cannot be compared, but rustc's `Debug` text starts with their hygiene, as `#0`. Elsewhere, as in an editor or
/// the command, no token counts, which costs only those suggestions.
fn is_at_home(span: Span, scheme: &Scheme) -> bool {
    let text = format!("{span:?}");
    text.starts_with('#') && text == format!("{:?}", span.resolved_at(home(&scheme.header)))
}

/// A variable where the user wrote `X.a`, as one word.
pub fn mention_as_word(name: &str, site: Site, scheme: &Scheme) -> Ident {
    Ident::new(name, if is_at_home(site.last, scheme) { site.last } else { variable_at(site.last) })
}

/// A variable where the user wrote `X.a`. A macro cannot join spans, so `X_a::<>` is there to reach from `X` to `a`.
pub fn mention(name: &str, site: Site, scheme: &Scheme) -> TokenStream {
    if !is_at_home(site.first, scheme) || !is_at_home(site.last, scheme) {
        return TokenTree::from(mention_as_word(name, site, scheme)).into();
    }
    let mut path = TokenStream::from(TokenTree::from(Ident::new(name, site.first)));
    for (mark, spacing) in [(':', Spacing::Joint), (':', Spacing::Alone), ('<', Spacing::Alone), ('>', Spacing::Alone)]
    {
        let mut mark = Punct::new(mark, spacing);
        mark.set_span(site.last);
        path.extend([TokenTree::from(mark)]);
    }
    path
}
