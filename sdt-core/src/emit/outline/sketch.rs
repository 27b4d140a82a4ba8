//! The actions of a grammar that has errors, and so no translator.
//!
//! Each alternative is a block that declares its attributes and has its statements in order. It parses nothing, but an
//! editor can tell the types in it.

use proc_macro2::TokenStream;
use quote::ToTokens;

use crate::emit::literals::tuple;
use crate::emit::variables::Variables;
use crate::emit::{signatures, user_code};
use crate::grammar::Grammar;
use crate::schedule::Scheduled;
use crate::scheme::code::{Kind, Statement, Var};
use crate::scheme::{Count, Item, Scheme, Sequence, Source, rust};
use crate::support::Set;

pub fn actions(Grammar { scheme, schedule, .. }: Grammar<'_>) -> TokenStream {
    let mut written: Vec<&Sequence> = scheme.rules.values().flat_map(|rule| rule.alternatives_and_catch()).collect();
    // The action of another lexer's token needs the variables of its pattern.
    if let Source::Scanner(_) = scheme.source {
        written.extend(scheme.tokens.values().filter_map(|token| Some(&token.action.as_ref()?.1)));
    }
    let (generics, bounds) = (signatures::generics(scheme, &[], &[]), signatures::bounds(scheme));
    let (context, error) = (signatures::context_parameters(scheme), signatures::error_type(scheme));
    let alternatives = written.into_iter().map(|it| alternative(schedule.of(it), scheme));
    code! {
        fn __actions #generics(#context) -> __rt::Result<(), #error> #bounds {
            macro_rules! fail { ($span:expr, $error:expr $(,)?) => {{ let _ = ($span, $error); loop {} }}; }
            macro_rules! report { ($span:expr, $error:expr $(,)?) => {{ let _ = ($span, $error); }}; }
            #({ #alternatives };)*
            __rt::Ok(())
        }
    }
}

fn alternative(Scheduled { body, exports, .. }: &Scheduled, scheme: &Scheme) -> TokenStream {
    let (mut variables, mut named) = (Variables::for_a_sketch(scheme), Set::<Var>::new());
    for statement in body.statements() {
        named.extend(statement.targets.iter().chain(&statement.code.uses()).map(|it| it.var));
    }
    let mut code = TokenStream::new();
    for var in named {
        let (name, declared) = (variables.name(var), variables.declared_type(var));
        let is_list = exports.iter().any(|export| export.into == var && export.count == Count::Many);
        let ty = match var.outside {
            _ if !rust::is_nameable(&declared) => code!(_),
            None => declared,
            Some(_) if is_list => code!(__rt::Vec<#declared>),
            Some(_) => code!(__rt::Option<#declared>),
        };
        code.extend(code!(let mut #name: #ty;));
    }
    code.extend(sequence(body, &mut variables, scheme));
    code
}

fn sequence(sequence: &Sequence, variables: &mut Variables<'_>, scheme: &Scheme) -> TokenStream {
    let mut code = TokenStream::new();
    for item in &sequence.items {
        match item {
            Item::Symbol(_) => {}
            Item::Statement(own) => code.extend(statement(own, variables, scheme)),
            Item::Group(group) => {
                let alternatives = group.sequences().map(|inner| self::sequence(inner, variables, scheme));
                code.extend(code!(#({ #alternatives };)*));
            }
        }
    }
    code
}

fn statement(statement: &Statement, variables: &mut Variables<'_>, scheme: &Scheme) -> TokenStream {
    let code = user_code::rust(&statement.code, scheme, &mut |var| variables.text(var).to_owned());
    if statement.kind != Kind::Equation {
        return code!(#code;);
    }
    let places = tuple(statement.targets.iter().map(|target| variables.name(target.var).into_token_stream()));
    code!(#places = #code;)
}
