//! The user's own Rust, with its attributes as variables.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::{ToTokens, quote_spanned};

use super::literals::{at, tuple};
use super::steps::Body;
use crate::plan::Transfer;
use crate::scheme::Guard;
use crate::scheme::code::{Code, Kind, Piece, Slot, Statement};

impl Body<'_, '_> {
    pub(super) fn statement(&mut self, statement: &Statement, transfer: Transfer) -> TokenStream {
        let end = at(statement.site.last);
        let code = match statement.as_copy() {
            Some((_, from)) => self.variables.copied(from.var, from.site.last, transfer),
            None => self.rust(&statement.code),
        };
        let is_terminated = statement.code.0.last().is_some_and(|last| last.is_punct(';'));
        match (statement.kind, &statement.targets[..]) {
            (Kind::Equation, [only]) => self.variables.define(only.var, only.site.last, &code),
            (Kind::Equation, targets) => {
                let places =
                    tuple(targets.iter().map(|it| self.variables.name_at(it.var, it.site.last).into_token_stream()));
                quote_spanned!(end=> #places = #code;)
            }
            (Kind::Ending, _) => quote_spanned!(end=> let (): () = #code;),
            (Kind::Let(_) | Kind::Diverging, _) if !is_terminated => quote_spanned!(end=> #code;),
            _ => code,
        }
    }

    pub(super) fn guard(&mut self, guard: &Guard) -> TokenStream {
        let condition = self.rust(&guard.code);
        quote_spanned!(at(guard.span)=> { #condition })
    }

    fn rust(&mut self, Code(pieces): &Code) -> TokenStream {
        let mut trees: Vec<TokenTree> = Vec::new();
        for (index, piece) in pieces.iter().enumerate() {
            let is_macro = piece.is_punct('!') && index > 0 && pieces[index - 1].ident().is_some();
            self.calls_macros |= is_macro;
            self.raises |= is_macro || piece.is_punct('?') || piece.is_word("return");
            match piece {
                Piece::Leaf(tree) => trees.push(tree.clone()),
                Piece::Attribute(read) => trees.push(self.variables.name_at(read.var, read.site.last).into()),
                Piece::Next(Slot::Text, span) => trees.extend(quote_spanned!(at(*span)=> __p.tokens.next_text())),
                Piece::Next(_, span) => trees.extend(quote_spanned!(at(*span)=> __p.tokens.next_span())),
                Piece::Group(delimiter, span, inner) => {
                    let needs_parentheses = *delimiter == Delimiter::None && is_operation(inner);
                    let mut group = Group::new(
                        if needs_parentheses { Delimiter::Parenthesis } else { *delimiter },
                        self.rust(inner),
                    );
                    group.set_span(if needs_parentheses { at(*span) } else { *span });
                    trees.push(group.into());
                }
            }
        }
        trees.into_iter().collect()
    }

    /// `fail!` and `report!`. They leave by a label, so using one in a closure is an error and not a silent mistake.
    pub(super) fn macros(&self) -> Option<TokenStream> {
        self.calls_macros.then(|| {
            code! {
                #[allow(unused_macros)]
                macro_rules! fail {
                    ($span:expr, $error:expr $(,)?) => {
                        break 'rule __rt::Stopped(__p.fail($span, ::core::convert::From::from($error)))
                    };
                }
                #[allow(unused_macros)]
                macro_rules! report {
                    ($span:expr, $error:expr $(,)?) => {
                        if !__p.report($span, ::core::convert::From::from($error)) {
                            break 'rule __rt::Stopped(__rt::Stop);
                        }
                    };
                }
            }
        })
    }
}

/// Whether a `macro_rules!` fragment is an expression that its neighbours could split. rustc ignores the invisible
/// brackets around it once they have passed through a procedural macro.
fn is_operation(Code(pieces): &Code) -> bool {
    let is_statement = pieces
        .first()
        .is_some_and(|first| ["let", "pub", "fn", "const", "static", "use"].iter().any(|word| first.is_word(word)));
    let is_operator = |piece: &Piece| "+-*/%^|".chars().any(|mark| piece.is_punct(mark)) || piece.is_word("as");
    let is_comparison = |pair: &[Piece]| {
        "=!<>".chars().any(|mark| pair[0].is_joint(mark)) && pair[1].is_punct('=') || pair[0].is_joint('&')
    };
    !is_statement && (pieces.iter().any(is_operator) || pieces.windows(2).any(is_comparison))
}
