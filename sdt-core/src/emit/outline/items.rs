//! Declares the symbols, parameters, labels and attributes of a grammar.
//!
//! The struct of an owner has its own attributes, and derefs to those that `propagate` declares and to the built-in
//! ones.

use proc_macro2::{Span, TokenStream};
use syn::{GenericParam, Generics, Lifetime, LifetimeParam};

use super::{Owner, scope_of_label, scope_of_rule, word};
use crate::emit::literals::ident;
use crate::emit::signatures;
use crate::scheme::Scheme;
use crate::support::{Map, Set};
use crate::syntax::ast::{Ast, Attribute, Matcher, Meta, Name, Role, Rule, Token};
use crate::syntax::spelling_of_type;

struct Items<'a> {
    scheme: &'a Scheme,
    /// The `static` of each rule and token, by its name. Of two, the first counts.
    symbols: Map<&'a str, TokenStream>,
    /// The modules of parameters and labels.
    scopes: TokenStream,
    structs: TokenStream,
}

pub fn all(ast: &Ast, scheme: &Scheme, labels: &[(Name, Owner)]) -> TokenStream {
    let mut items = Items { scheme, symbols: Map::new(), scopes: TokenStream::new(), structs: TokenStream::new() };
    items.propagated();
    for token in &ast.tokens {
        items.token(token);
    }
    let mut inherited: Map<&str, Vec<&Attribute>> = Map::new();
    for rule in scheme.rules.values() {
        inherited.get_or_default(rule.written_name()).extend(&rule.inherited);
    }
    for (index, rule) in ast.rules.iter().enumerate() {
        items.rule(rule, inherited.get(rule.name.text.as_str()).map_or(&[], Vec::as_slice));
        items.parameters(index, &rule.parameters);
    }
    for (index, (label, owner)) in labels.iter().enumerate() {
        items.label(index, label, owner);
    }
    let (symbols, Items { scopes, structs, .. }) = (items.symbols.values(), &items);
    code! {
        mod __outline {
            pub enum Rule {} pub enum Token {} pub enum Parameter {} pub enum Label {}
            pub mod symbols { use super::{Rule, Token}; #(#symbols)* }
            #scopes
        }
        #structs
    }
}

impl<'a> Items<'a> {
    fn propagated(&mut self) {
        let fields = self.scheme.self_declaring.values().map(field).collect();
        self.add_struct(&code!(__Propagated), &[], &fields, &built_in());
    }

    fn token(&mut self, token: &'a Token) {
        let Role::Named(name) = &token.role else { return };
        if self.symbols.contains_key(&name.text.as_str()) {
            return;
        }
        let mut signature = format!("token {}{}", name.text, results(&token.synthesized));
        match &token.matcher {
            Matcher::Text(literal) if literal.raw => signature += &format!(" = r\"{}\"", literal.text),
            Matcher::Text(literal) => signature += &format!(" = {:?}", literal.text),
            Matcher::Conditional(base, _) => signature += &format!(" = {base} if {{ ... }}"),
            Matcher::Rust(_) => {}
        }
        self.symbols.insert(&name.text, declaration(name, "Token", &documentation(&signature, &token.docs)));
        let fields = token.synthesized.iter().map(field).collect();
        self.add_struct(&Owner::Symbol(name.text.clone()).path(), &[], &fields, &built_in());
    }

    /// `in_scheme` is what the rule or its instances inherit, declared or not.
    fn rule(&mut self, rule: &'a Rule, in_scheme: &[&Attribute]) {
        let Rule { name, parameters, synthesized, .. } = rule;
        if self.symbols.contains_key(&name.text.as_str()) {
            return;
        }
        let mut seen: Set<_> = rule.inherited.iter().map(|attribute| &attribute.name.text).collect();
        let mut needed = in_scheme.to_vec();
        needed.retain(|attribute| seen.insert(&attribute.name.text));
        let mut signature = name.text.clone();
        if !parameters.is_empty() {
            signature += &format!("<{}>", parameters.iter().map(|it| it.text.as_str()).collect::<Vec<_>>().join(", "));
        }
        if !seen.is_empty() {
            signature += &list(rule.inherited.iter().chain(needed.iter().copied()));
        }
        signature += &results(synthesized);
        self.symbols.insert(&name.text, declaration(name, "Rule", &documentation(&signature, &rule.docs)));
        let mut fields: TokenStream = rule.inherited.iter().chain(synthesized).map(field).collect();
        for passed in needed.into_iter().filter(|it| !self.scheme.self_declaring.contains_key(&it.name.text)) {
            fields.extend(field(passed));
        }
        self.add_struct(&Owner::Symbol(name.text.clone()).path(), parameters, &fields, &self.propagated_type());
    }

    fn parameters(&mut self, rule: usize, parameters: &[Name]) {
        if parameters.is_empty() {
            return;
        }
        let (scope, mut declarations) = (scope_of_rule(rule), TokenStream::new());
        for (index, parameter) in parameters.iter().enumerate() {
            declarations.extend(declaration(parameter, "Parameter", &TokenStream::new()));
            let doc = "All that the argument synthesizes, or its own `val`.";
            self.add_value(&Owner::Parameter(rule, index), parameter, doc, &self.propagated_type());
        }
        self.scopes.extend(code!(pub mod #scope { use super::Parameter; pub use super::symbols::*; #declarations }));
    }

    fn label(&mut self, index: usize, label: &Name, owner: &Owner) {
        let (scope, declaration) = (scope_of_label(index), declaration(label, "Label", &TokenStream::new()));
        self.scopes.extend(code!(pub mod #scope { use super::Label; #declaration }));
        if let Owner::Group(_) = owner {
            self.add_value(owner, label, "The expression that ends the alternative that was taken.", &built_in());
        }
    }

    /// The struct of a parameter or a group, whose `val` is declared by its name and has any type.
    fn add_value(&mut self, owner: &Owner, name: &Name, doc: &str, target: &TokenStream) {
        let (parameter, val) = (Name::from(&ident("Value")), word("val", name.span));
        self.add_struct(&owner.path(), &[parameter], &code!(#[doc = #doc] #val: Value), target);
    }

    fn add_struct(&mut self, name: &TokenStream, parameters: &[Name], fields: &TokenStream, target: &TokenStream) {
        let generics = self.generics(parameters);
        let (declared, passed, bounds) = generics.split_for_impl();
        self.structs.extend(code! {
            struct #name #declared #bounds { #fields }
            impl #declared ::core::ops::Deref for #name #passed #bounds {
                type Target = #target;
                fn deref(&self) -> &Self::Target { loop {} }
            }
        });
    }

    /// `'input`, the grammar's generics, and some parameters as types.
    fn generics(&self, parameters: &[Name]) -> Generics {
        let mut generics = self.scheme.header.generics.clone();
        if !signatures::declares_input(self.scheme) {
            let input = LifetimeParam::new(Lifetime::new("'input", Span::mixed_site()));
            generics.params.insert(0, GenericParam::Lifetime(input));
        }
        for parameter in parameters {
            generics.params.push(GenericParam::Type(word(&parameter.text, parameter.span).into()));
        }
        generics
    }

    fn propagated_type(&self) -> TokenStream {
        let generics = self.generics(&[]);
        let (_, passed, _) = generics.split_for_impl();
        code!(__Propagated #passed)
    }
}

fn built_in() -> TokenStream {
    code!(__rt::outline::Occurrence<'input>)
}

/// A `static` whose type says what kind of name it is.
fn declaration(name: &Name, kind: &str, docs: &TokenStream) -> TokenStream {
    let (name, kind) = (word(&name.text, name.span), ident(kind));
    code!(#docs pub static #name: #kind;)
}

fn documentation(signature: &str, docs: &[Meta]) -> TokenStream {
    let (signature, docs) = (format!(" ```\n {signature}\n ```"), docs.iter().map(|meta| &meta.tokens));
    code!(#[doc = #signature] #(#[#docs])*)
}

fn field(Attribute { name, ty, arrow }: &Attribute) -> TokenStream {
    let name = word(&name.text, arrow.unwrap_or(name.span));
    code!(#name: #ty,)
}

/// `(a: A, b: B)`
fn list<'a>(attributes: impl IntoIterator<Item = &'a Attribute>) -> String {
    let spelt = attributes.into_iter().map(ToString::to_string);
    format!("({})", spelt.collect::<Vec<_>>().join(", "))
}

fn results(synthesized: &[Attribute]) -> String {
    match synthesized {
        [] => String::new(),
        [only] if only.arrow.is_some() => format!(" -> {}", spelling_of_type(&only.ty)),
        _ => format!(" -> {}", list(synthesized)),
    }
}
