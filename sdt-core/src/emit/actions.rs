//! The steps that give values to variables.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote_spanned};

use super::hygiene::at;
use super::literals::tuple;
use super::steps::Body;
use super::user_code;
use crate::plan::{Attribute, Source, Transfer};
use crate::schedule::Export;
use crate::scheme::code::{Code, Kind, Slot, Statement, Var};
use crate::scheme::{Count, Guard, rust};

impl Body<'_, '_> {
    pub(super) fn attribute(&mut self, step: &Attribute) -> TokenStream {
        let stop = self.stop(&code!(__rt::Stop));
        match *step {
            Attribute::Declare(var) => {
                self.variables.declare(var);
                TokenStream::new()
            }
            Attribute::Statement(ref statement) => {
                [self.emitter.before_an_action(), self.statement(statement)].into_iter().collect()
            }
            Attribute::Equate(to, span, from) => {
                let value = self.variables.handed_on(from);
                self.variables.define(to, span, &value)
            }
            Attribute::Copy(to, from) => {
                let value = self.variables.handed_on(from);
                self.define(to, &value)
            }
            Attribute::SetStart(var) if var.slot == Slot::Start => self.define(var, &code!(__p.tokens.start())),
            Attribute::SetStart(var) => self.define(var, &code!(__p.tokens.next_gap())),
            Attribute::SetSpan(var) => {
                let start = self.variables.name(var.occurrence.var(Slot::Start));
                let value = match var.slot {
                    Slot::Text => code!(text_from(#start)),
                    Slot::Span => code!(span_from(#start)),
                    _ => {
                        let skipped = self.variables.name(var.occurrence.var(Slot::Skipped));
                        code!(gap_from(#start, #skipped))
                    }
                };
                self.define(var, &code!(__p.tokens.#value))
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

    pub(super) fn define(&mut self, var: Var, value: &TokenStream) -> TokenStream {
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
        self.note_exits(&guard.code);
        user_code::condition(guard, self.emitter.scheme, &mut |var| self.variables.text(var).to_owned())
    }

    fn rust(&mut self, code: &Code) -> TokenStream {
        self.note_exits(code);
        user_code::rust(code, self.emitter.scheme, &mut |var| self.variables.text(var).to_owned())
    }

    /// Notes what in the user's code may leave its action.
    fn note_exits(&mut self, code: &Code) {
        self.calls_macros |= rust::calls_a_macro(code);
        self.raises |= rust::may_raise(code);
    }
}

/// `fail!` and `report!`. They leave by a label, so using one in a closure is an error and not a silent mistake.
pub fn macros() -> TokenStream {
    code! {
        #[allow(unused_macros)]
        macro_rules! fail {
            ($span:expr, $error:expr $(,)?) => {
                break 'rule __rt::Stopped(__p.fail($span, ::core::convert::From::from($error)))
            };
            ($($other:tt)*) => { ::core::compile_error!("write `fail!(span, error)`; for a formatted message, the error is `format!(...)`") };
        }
        #[allow(unused_macros)]
        macro_rules! report {
            ($span:expr, $error:expr $(,)?) => {
                if !__p.report($span, ::core::convert::From::from($error)) {
                    break 'rule __rt::Stopped(__rt::Stop);
                }
            };
            ($($other:tt)*) => { ::core::compile_error!("write `report!(span, error)`; for a formatted message, the error is `format!(...)`") };
        }
    }
}
