//! The Rust variables that hold the attributes of one function.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote_spanned;

use super::literals::at;
use super::signatures;
use crate::plan::Transfer;
use crate::scheme::Scheme;
use crate::scheme::code::{Slot, Var};
use crate::support::{Map, Set};

pub struct Variables<'a> {
    scheme: &'a Scheme,
    names: Map<Var, String>,
    taken: Set<String>,
    /// Declared in the plan but not yet in Rust, in the hope that the next step defines them.
    pending: Vec<Var>,
}

impl<'a> Variables<'a> {
    pub fn new(scheme: &'a Scheme) -> Self {
        Self { scheme, names: Map::new(), taken: Set::new(), pending: Vec::new() }
    }

    /// Where to blame a variable that the user did not mention.
    pub fn span(&self, var: Var) -> Span {
        self.scheme.occurrences[var.occurrence].site.first
    }

    pub fn name(&mut self, var: Var) -> Ident {
        self.name_at(var, self.span(var))
    }

    /// `L1_elem` for `L1.elem`, since rustc prints these names. It stands at `elem`, where a suggested `.clone()` belongs.
    pub fn name_at(&mut self, var: Var, span: Span) -> Ident {
        let name = self.names.get_or_insert_with(var, |_| {
            let stem = self.scheme.var_name(var).replace('.', "_");
            let name = if self.taken.contains(&stem) { format!("{stem}__{}", self.taken.len()) } else { stem };
            self.taken.insert(name.clone());
            name
        });
        Ident::new(name, at(span))
    }

    pub fn declared_type(&self, var: Var) -> TokenStream {
        match (self.scheme.declaration(var), var.slot) {
            (Some(attribute), Slot::Synthesized(_)) => signatures::borrowing(&attribute.ty),
            (Some(attribute), _) => signatures::plain(&attribute.ty),
            (None, Slot::Text) => code!(&'input ::core::primitive::str),
            (None, Slot::Span) => code!(::sdt::Span),
            (None, _) => code!(_),
        }
    }

    /// `let mut name: Type`, so that a type error lands on the user's expression.
    fn binding(&mut self, var: Var, span: Span) -> TokenStream {
        let (name, ty) = (self.name_at(var, span), self.declared_type(var));
        let ty = (var.outside.is_none() && signatures::is_nameable(&ty)).then(|| quote_spanned!(at(span)=> : #ty));
        quote_spanned!(at(span)=> let mut #name #ty)
    }

    pub fn declare(&mut self, var: Var) {
        self.pending.push(var);
    }

    /// Declares the pending variables without values, but for those that are about to get one.
    pub fn flush(&mut self, except: &[Var]) -> TokenStream {
        let (kept, flushed): (Vec<_>, Vec<_>) = self.pending.iter().partition(|var| except.contains(var));
        self.pending = kept;
        let bindings: Vec<_> = flushed.into_iter().map(|var| self.binding(var, self.span(var))).collect();
        code!(#(#bindings;)*)
    }

    pub fn define(&mut self, var: Var, span: Span, value: &TokenStream) -> TokenStream {
        let place = match self.pending.iter().position(|&pending| pending == var) {
            Some(index) => {
                self.pending.remove(index);
                self.binding(var, span)
            }
            None => quote::ToTokens::into_token_stream(self.name_at(var, span)),
        };
        quote_spanned!(at(span)=> #place = #value;)
    }

    /// The value of a variable for a copy.
    pub fn copied(&mut self, var: Var, span: Span, transfer: Transfer) -> TokenStream {
        let name = self.name_at(var, span);
        let is_reborrowed = || {
            var.outside.is_none()
                && self.scheme.declaration(var).is_some_and(|it| signatures::is_mutable_reference(&it.ty))
        };
        match transfer {
            Transfer::Move => quote_spanned!(at(span)=> #name),
            Transfer::Keep if is_reborrowed() => quote_spanned!(at(span)=> &mut *#name),
            Transfer::Keep => quote_spanned!(at(span)=> ::core::clone::Clone::clone(&#name)),
        }
    }
}
