//! The Rust variables that hold the attributes of one function.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote_spanned};

use super::hygiene::{self, at, variable_at};
use super::literals::number;
use super::signatures;
use crate::plan::{Attribute, Function, Plan, Role, Source, Step, Transfer, Visit, visit};
use crate::scheme::code::{Code, Slot, Var};
use crate::scheme::{self, Scheme, rust};
use crate::support::{Map, Set};
use crate::syntax::ast::Name;

pub struct Variables<'a> {
    scheme: &'a Scheme,
    names: Map<Var, String>,
    /// Those names, and the words of the user's code.
    taken: Set<String>,
    /// Declared in the plan but not yet in Rust, in the hope that the next step defines them.
    pending: Vec<Var>,
}

impl<'a> Variables<'a> {
    pub fn new(scheme: &'a Scheme, function: &Function, plan: &Plan) -> Self {
        Self { scheme, names: Map::new(), taken: users_words(function, plan, scheme), pending: Vec::new() }
    }

    /// For code that is only looked at, whose names need avoid none.
    pub fn for_a_sketch(scheme: &'a Scheme) -> Self {
        Self { scheme, names: Map::new(), taken: Set::new(), pending: Vec::new() }
    }

    /// Where to blame a variable that the user did not mention.
    pub fn span(&self, var: Var) -> Span {
        self.scheme.occurrences[var.occurrence].site.first
    }

    pub fn name(&mut self, var: Var) -> Ident {
        self.name_at(var, self.span(var))
    }

    pub fn name_at(&mut self, var: Var, span: Span) -> Ident {
        let span = hygiene::attribute_at(var, span, self.scheme);
        Ident::new(self.text(var), span)
    }

    /// `L1_elem` for `L1.elem`, since rustc prints these names.
    pub fn text(&mut self, var: Var) -> &str {
        self.names.get_or_insert_with(var, |_| {
            let stem = self.scheme.var_name(var).replace('.', "_");
            let (mut name, mut number) = (stem.clone(), 1);
            while !self.taken.insert(name.clone()) {
                number += 1;
                name = format!("{stem}_{number}");
            }
            name
        })
    }

    /// The type of the attribute, also where the variable collects it.
    pub fn declared_type(&self, var: Var) -> TokenStream {
        match (self.scheme.declaration(var), var.slot) {
            (Some(attribute), Slot::Synthesized(_)) => signatures::borrowing(&attribute.ty),
            (Some(attribute), _) => signatures::plain(&attribute.ty),
            (None, Slot::Text | Slot::Gap | Slot::Skipped) => code!(&'input __rt::str),
            (None, Slot::Span) => code!(__rt::Span),
            (None, Slot::Start) => code!(__rt::usize),
            (None, _) => code!(_),
        }
    }

    /// `let mut name: Type`, so that a type error lands on the user's expression.
    fn binding(&mut self, var: Var, span: Span) -> TokenStream {
        let (name, ty) = (self.name_at(var, span), self.declared_type(var));
        let is_symbol = self.scheme.occurrences[var.occurrence].symbol.is_some();
        let ty = match var.outside {
            _ if var.slot == Slot::Start || !rust::is_nameable(&ty) => None,
            None => Some(quote_spanned!(at(span)=> : #ty)),
            // Nothing else would tell the type of the `None` for a symbol that is left out.
            Some(outside) if outside == var.occurrence && is_symbol => {
                Some(quote_spanned!(at(span)=> : __rt::Option<#ty>))
            }
            Some(_) => None,
        };
        let pattern = hygiene::mutable(&name);
        quote_spanned!(at(span)=> let #pattern #ty)
    }

    pub fn declare(&mut self, var: Var) {
        self.pending.push(var);
    }

    /// Declares the pending variables without values, but for those that the next step can declare as it defines them.
    pub fn declare_pending(&mut self, next: &Step) -> TokenStream {
        if self.pending.is_empty() {
            return TokenStream::new();
        }
        let mut defined = next.effects().defines;
        // An equation for several attributes is an assignment to a tuple.
        if matches!(next, Step::Attribute(Attribute::Statement(statement)) if statement.targets.len() > 1) {
            defined.clear();
        }
        let (kept, declared): (Vec<_>, Vec<_>) = self.pending.iter().partition(|var| defined.contains(var));
        self.pending = kept;
        let bindings: Vec<_> = declared.into_iter().map(|var| self.binding(var, self.span(var))).collect();
        code!(#(#bindings;)*)
    }

    /// The names for a pattern that declares these variables, if all of them are pending.
    pub fn declaring(&mut self, vars: &[Var]) -> Option<Vec<Ident>> {
        if !vars.iter().all(|var| self.pending.contains(var)) {
            return None;
        }
        self.pending.retain(|var| !vars.contains(var));
        Some(vars.iter().map(|&var| self.name(var)).collect())
    }

    pub fn define(&mut self, var: Var, span: Span, value: &TokenStream) -> TokenStream {
        let place = match self.declaring(&[var]) {
            Some(_) => self.binding(var, span),
            None => self.name_at(var, span).into_token_stream(),
        };
        quote_spanned!(variable_at(span)=> #place = #value;)
    }

    /// Gives some variables the results of a call, which another variable holds.
    pub fn define_all(&mut self, vars: &[Var], results: &TokenStream) -> TokenStream {
        let mut code = TokenStream::new();
        for (index, &var) in vars.iter().enumerate() {
            let index = number(index);
            let value = if vars.len() == 1 { results.clone() } else { code!(#results.#index) };
            code.extend(self.define(var, self.span(var), &value));
        }
        code
    }

    /// An expression for a value that is handed on.
    pub fn handed_on(&mut self, Source { var, span, written, transfer }: Source) -> TokenStream {
        let scheme = self.scheme;
        let name = self.name_at(var, span);
        let declaration = self.scheme.declaration(var);
        if let (Some(site), Transfer::Move) = (written, transfer) {
            let text = self.text(var);
            hygiene::shown_mention(text, var, site, scheme).unwrap_or_else(|| hygiene::mention(text, site, scheme))
        } else if transfer == Transfer::Move || var.slot == Slot::Start {
            name.into_token_stream()
        } else if var.outside.is_none() && declaration.is_some_and(|it| rust::is_mutable_reference(&it.ty)) {
            quote_spanned!(variable_at(span)=> &mut *#name)
        } else {
            quote_spanned!(variable_at(span)=> ::core::clone::Clone::clone(&#name))
        }
    }
}

/// Every word in a function that may be a variable of the user's.
fn users_words(function: &Function, plan: &Plan, scheme: &Scheme) -> Set<String> {
    let mut words: Vec<_> = scheme.header.context.iter().map(|(name, _)| Name::from(name).text).collect();
    visit(&function.body, &mut |step| {
        if let Step::Attribute(Attribute::Statement(statement)) = step {
            rust::mentioned_variables(&statement.code, &mut words);
        }
        if let Step::Visit(Visit::Suspend { rest, .. }) = step {
            words.extend(users_words(&plan.functions[*rest], plan, scheme));
        }
        if let Some(choice) = step.choice() {
            for guard in choice.guards() {
                rust::mentioned_variables(&guard.code, &mut words);
            }
        }
    });
    if let (Role::Token(token), scheme::Source::Extern { patterns, .. }) = (&function.role, &scheme.source) {
        for (_, pattern) in patterns.iter().filter(|(own, _)| own == token) {
            rust::mentioned_variables(&Code::from(pattern.clone()), &mut words);
        }
    }
    words.into_iter().collect()
}
