//! The steps that give values to variables, and the user's own Rust with its attributes as variables.

use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote_spanned};

use super::hygiene::{self, at};
use super::literals::tuple;
use super::steps::Body;
use crate::diagnostics::Site;
use crate::plan::{Attribute, Source, Transfer};
use crate::schedule::Export;
use crate::scheme::code::{Code, Kind, Piece, Slot, Statement, Var};
use crate::scheme::{Count, Guard, Scheme, rust};
use crate::support::Set;

/// Where in the user's code a variable stands, which decides what spans it can have.
#[derive(Clone, Copy, PartialEq)]
enum Position {
    Expression,
    /// Among the arguments of a macro, which may want a single word.
    MacroInput,
    /// In a pattern, or left of an assignment. Lints would judge the variable itself there.
    Binding,
}

impl Position {
    fn mention(self, name: &str, site: Site, scheme: &Scheme) -> TokenStream {
        match self {
            Self::Expression => hygiene::mention(name, site, scheme),
            Self::MacroInput => hygiene::mention_as_word(name, site, scheme).into_token_stream(),
            Self::Binding => Ident::new(name, hygiene::variable_at(site.last)).into_token_stream(),
        }
    }
}

/// The variable for `next.text` or `next.span`.
fn name_of_next(slot: Slot) -> &'static str {
    if slot == Slot::Text { "__next_text" } else { "__next_span" }
}

impl Body<'_, '_> {
    pub(super) fn attribute(&mut self, step: &Attribute) -> TokenStream {
        let stop = self.stop(&code!(__rt::Stop));
        match *step {
            Attribute::Declare(var) => {
                self.variables.declare(var);
                TokenStream::new()
            }
            Attribute::Statement(ref statement) => self.statement(statement),
            Attribute::Equate(to, span, from) => {
                let value = self.variables.handed_on(from);
                self.variables.define(to, span, &value)
            }
            Attribute::Copy(to, from) => {
                let value = self.variables.handed_on(from);
                self.define(to, &value)
            }
            Attribute::SetStart(occurrence) => self.define(occurrence.var(Slot::Start), &code!(__p.tokens.start())),
            Attribute::SetSpan(var) => {
                let start = self.variables.name(var.occurrence.var(Slot::Start));
                let method = if var.slot == Slot::Text { code!(text_from) } else { code!(span_from) };
                self.define(var, &code!(__p.tokens.#method(#start)))
            }
            Attribute::Collector(var, Count::Many) => self.define(var, &code!(__rt::Vec::new())),
            Attribute::Collector(var, Count::One | Count::Optional) => self.define(var, &code!(__rt::None)),
            Attribute::Export(export, transfer) => match (self.exported(export, transfer), export.count) {
                ([into, value], Count::Many) => code!(__rt::Vec::push(&mut #into, #value);),
                ([into, value], Count::One | Count::Optional) => code!(#into = __rt::Some(#value);),
            },
            Attribute::Gather(export, transfer) => match (self.exported(export, transfer), export.count) {
                ([into, values], Count::Many) => code!(__rt::gather(&mut #into, #values);),
                ([into, values], Count::One | Count::Optional) => code!(#into = #values;),
            },
            Attribute::Unwrap(to, collector) => {
                let (collector, value) = (self.variables.name(collector), self.define(to, &code!(__value)));
                code!(let __rt::Some(__value) = #collector.take() else { #stop; }; #value)
            }
            Attribute::TakeToken => code!(let __rt::Some(__foreign) = __p.tokens.take_last() else { #stop; };),
            Attribute::Run(ref call) => self.call(call),
        }
    }

    fn define(&mut self, var: Var, value: &TokenStream) -> TokenStream {
        self.variables.define(var, self.variables.span(var), value)
    }

    /// The collector of an export, and what goes into it.
    fn exported(&mut self, Export { from, into, .. }: Export, transfer: Transfer) -> [TokenStream; 2] {
        let source = Source { var: from, span: self.variables.span(from), written: None, transfer };
        [self.variables.name(into).into_token_stream(), self.variables.handed_on(source)]
    }

    fn statement(&mut self, statement: &Statement) -> TokenStream {
        let (code, end) = (self.rust(&statement.code), at(statement.site.last));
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
            (Kind::Let(_) | Kind::Diverging | Kind::Plain, _) => code,
        }
    }

    pub(super) fn guard(&mut self, guard: &Guard) -> TokenStream {
        let condition = self.rust(&guard.code);
        let mut slots = Set::new();
        guard.code.visit(&mut |piece| {
            if let Piece::Next(slot, _) = piece {
                slots.insert(*slot);
            }
        });
        let methods = slots.iter().map(|&slot| if slot == Slot::Text { code!(next_text) } else { code!(next_span) });
        let names = slots.iter().map(|&slot| Ident::new(name_of_next(slot), hygiene::variable_at(guard.span)));
        quote_spanned!(at(guard.span)=> { #(let #names = __p.tokens.#methods();)* #condition })
    }

    fn rust(&mut self, code: &Code) -> TokenStream {
        self.pieces(code, Position::Expression)
    }

    fn pieces(&mut self, Code(pieces): &Code, around: Position) -> TokenStream {
        let (scheme, mut trees) = (self.emitter.scheme, Vec::<TokenTree>::new());
        for (index, (piece, is_in_pattern)) in pieces.iter().zip(rust::in_patterns(pieces)).enumerate() {
            let is_assigned = matches!(piece, Piece::Attribute(_)) && rust::assigns(&pieces[index + 1..]);
            let position = if is_in_pattern || is_assigned { Position::Binding } else { around };
            let is_macro = rust::ends_in_a_macro(&pieces[..=index]);
            self.calls_macros |= is_macro;
            self.raises |= is_macro || piece.is_punct('?') || piece.is_word("return");
            match piece {
                Piece::Leaf(tree) => trees.push(tree.clone()),
                Piece::Attribute(read) => {
                    trees.extend(position.mention(self.variables.text(read.var), read.site, scheme))
                }
                Piece::Next(slot, site) => trees.extend(position.mention(name_of_next(*slot), *site, scheme)),
                Piece::Group(delimiter, span, inner) => {
                    let is_macro_input =
                        position == Position::Expression && rust::precedes_macro_input(&pieces[..index]);
                    let position = if is_macro_input { Position::MacroInput } else { position };
                    let mut group = Group::new(*delimiter, self.pieces(inner, position));
                    group.set_span(*span);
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
