//! The steps that only a walk with visits ahead has.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote_spanned;

use super::convention::Callee;
use super::hygiene::{at, blaming, mutable};
use super::literals::ident;
use super::steps::Body;
use super::{kept, signatures};
use crate::finish::Hidden;
use crate::plan::{FunctionId, Source, Visit};
use crate::schedule::visits::{Frozen, Local, Named};
use crate::syntax::ast::Name;

impl<'a> Body<'_, 'a> {
    pub(super) fn visit_step(&mut self, step: &'a Visit) -> TokenStream {
        match *step {
            Visit::Enter => code!(let __node = __p.tokens.enter();),
            Visit::Leave => code!(__p.tokens.leave(__node);),
            Visit::Skip => code!(__p.tokens.skip();),
            Visit::Mark(mark) => self.define(mark, &code!(__p.tokens.place())),
            Visit::GoBack(mark) => {
                let mark = self.variables.name(mark);
                code!(__p.tokens.go_to(#mark);)
            }
            Visit::Local(_) => TokenStream::new(),
            Visit::Queue(queue) => self.define(queue, &code!(__rt::VecDeque::new())),
            Visit::Enqueue(queue, source) => {
                let (queue, value) = (self.variables.name(queue), self.variables.handed_on(source));
                quote_spanned!(at(source.span)=> __rt::VecDeque::push_back(&mut #queue, #value);)
            }
            Visit::Dequeue(var, queue) => {
                let (queue, stop) = (self.variables.name(queue), self.stop(&code!(__rt::Stop)));
                let value = self.define(var, &code!(__value));
                code!(let __rt::Some(__value) = __rt::VecDeque::pop_front(&mut #queue) else { #stop; }; #value)
            }
            Visit::Freeze(ref frozen) => self.freeze(frozen),
            Visit::Thaw(span) => quote_spanned!(at(span)=> __rt::thaw(__frozen);),
            // The variables in a macro mean what they do where it is defined.
            Visit::Alias(ref local) => {
                let (alias, name) = (alias(local), &local.binding.name);
                code!(#[allow(unused_macros)] macro_rules! #alias { () => { #name }; })
            }
            Visit::Unhide(ref local) => {
                let (alias, name) = (alias(local), &local.binding.name);
                let mutable = local.binding.is_mutable.then(|| code!(mut));
                code!(#[allow(unused, clippy::shadow_unrelated)] let #mutable #name = #alias!();)
            }
            Visit::Suspend { rest, ref kept, span } => self.suspend(rest, kept, span),
            Visit::Resume(ref call) => self.call(call),
        }
    }

    /// Borrows some variables until the next `Thaw`. One that may still move is bound again without `mut` instead.
    fn freeze(&mut self, frozen: &[Frozen]) -> TokenStream {
        let (mut bindings, mut borrows) = (TokenStream::new(), TokenStream::new());
        for Frozen { variable, span, may_move } in frozen {
            let name = match variable {
                Named::Attribute(var) => self.variables.name_at(*var, *span),
                Named::Local(name) => {
                    let mut name = name.clone();
                    name.set_span(blaming(name.span(), *span));
                    name
                }
            };
            if *may_move {
                bindings
                    .extend(quote_spanned!(at(*span)=> #[allow(unused, clippy::redundant_locals)] let #name = #name;));
            } else {
                borrows.extend(quote_spanned!(at(*span)=> &#name,));
            }
        }
        code!(#bindings let __frozen = (#borrows);)
    }

    /// Makes a closure of the rest of an alternative. It is written here so that it can take the `let`s along, whose
    /// types nobody has named.
    fn suspend(&mut self, id: FunctionId, kept: &[Source], blamed: Span) -> TokenStream {
        let (scheme, rest) = (self.emitter.scheme, Callee { pass: self.own.pass, id });
        let mut moved = TokenStream::new();
        for &source in kept {
            let name = self.variables.name_at(source.var, source.span);
            let value = self.variables.handed_on(source);
            let pattern = mutable(&name);
            moved.extend(quote_spanned!(at(source.span)=> let #pattern = __kept.outliving(#value);));
        }
        let mut body = Body::new(self.emitter, rest);
        // The closure captures variables by name, so it must call them what this function does.
        std::mem::swap(&mut body.variables, &mut self.variables);
        let mut parameters = TokenStream::new();
        for hidden in &rest.pass.hidden[id] {
            parameters.extend(match hidden {
                Hidden::Tracer => code!(__trace,),
                Hidden::Kept => code!(__kept,),
                Hidden::Node => code!(__node,),
                Hidden::Context => signatures::context_patterns(scheme),
                // A rest neither parses nor is the action of a token.
                Hidden::Log
                | Hidden::Floor
                | Hidden::Stage
                | Hidden::Follow
                | Hidden::Callers
                | Hidden::ForeignToken => continue,
            });
        }
        for &var in &body.function.parameters {
            let pattern = mutable(&body.variables.name(var));
            parameters.extend(code!(#pattern,));
        }
        let (code, shelf) = (body.function().code, kept::shelf(id));
        std::mem::swap(&mut body.variables, &mut self.variables);
        quote_spanned!(at(blamed)=> {
            #moved
            let __slot = __kept.#shelf.put(__rt::Box::new(move |__p, #parameters| __rt::Ok(#code)));
            __p.tokens.set_slot(__node, __slot);
        })
    }

    /// An expression for the outcome of the closure that the visit before has left, given the parentheses of its call.
    pub(super) fn resumed(&self, rest: FunctionId, arguments: &TokenStream) -> TokenStream {
        let (shelf, stop) = (kept::shelf(rest), self.stop(&code!(__rt::Stop)));
        code!(({
            let __rt::Some(__rest) = __kept.#shelf.take(__p.tokens.slot(__node)) else { #stop; };
            let __start = __p.tokens.start();
            match __rest #arguments {
                __rt::Ok(__outcome) => __outcome,
                __rt::Err(__error) => __rt::Stopped(__p.raise(__start, __error)),
            }
        }))
    }
}

fn alias(Local { binding, number }: &Local) -> Ident {
    ident(&format!("__{}_{number}", Name::from(&binding.name).text))
}
