//! Finds the invocations of `translator!` in a Rust file.

use std::rc::Rc;

use proc_macro2::{Group, LexError, TokenStream, TokenTree};
use sdt_core::diagnostics::{Diagnostic, Diagnostics};
use sdt_core::limits::BRACKET_DEPTH;

use super::{Grammar, Notation, Source, grammar};
use crate::console::{Console, Failure, Outcome};

pub struct Invocation {
    source: Rc<Source>,
    body: Group,
    /// The word after `grammar`.
    pub name: String,
    /// The line of its opening bracket.
    pub line: usize,
}

impl Invocation {
    fn new(source: &Rc<Source>, body: Group) -> Self {
        let is_keyword = |tree: &TokenTree| matches!(tree, TokenTree::Ident(word) if word == "grammar");
        let name = match body.stream().into_iter().skip_while(|tree| !is_keyword(tree)).nth(1) {
            Some(TokenTree::Ident(name)) => name.to_string(),
            _ => "_".to_owned(),
        };
        Self { source: source.clone(), name, line: body.span().start().line, body }
    }

    pub fn has_rule(&self, name: &str) -> bool {
        let ast = sdt_core::syntax::parse(self.body.stream(), &mut Diagnostics::default());
        ast.is_some_and(|ast| ast.rules.iter().any(|rule| rule.name.text == name))
    }

    pub fn analyzed(self) -> Outcome<Grammar> {
        let mut diagnostics = Diagnostics::default();
        match sdt_core::syntax::parse(self.body.stream(), &mut diagnostics) {
            Some(ast) => Ok(Grammar::new(self.source, Notation::Macro(self.body.stream()), ast, diagnostics)),
            None => {
                let mut diagnostics = diagnostics.finish();
                // Outside a macro, the call site is nowhere.
                for diagnostic in &mut diagnostics {
                    if self.source.range(diagnostic.site).is_empty() {
                        diagnostic.site = self.body.span_close().into();
                    }
                }
                Err(Failure::Fault(grammar::messages(&self.source, &diagnostics, Diagnostic::message)))
            }
        }
    }
}

/// The invocations in written order, at least one.
pub fn invocations(source: &Rc<Source>, console: &mut Console<'_>) -> Outcome<Vec<Invocation>> {
    let tokens = source.text.parse().map_err(|error: LexError| {
        source.fault(source.range(error.span()), "this is not Rust: a bracket, quote or comment has no partner")
    })?;
    let mut bodies = Vec::new();
    search(tokens, 0, &mut bodies)
        .map_err(|too_deep| Failure::Fault(source.diagnostic(&too_deep, too_deep.message())))?;
    let (templates, bodies): (Vec<_>, Vec<_>) = bodies.into_iter().partition(is_template);
    for template in templates {
        let place = source.place(template.span());
        console.note(format!("the `translator!` at {place} is left out: only rustc can fill in its `$` parameters"));
    }
    if bodies.is_empty() {
        return Err(Failure::fault(format!("{} has no `translator!` to read", source.name)));
    }
    Ok(bodies.into_iter().map(|body| Invocation::new(source, body)).collect())
}

/// Collects the bodies of invocations. The macro counts the brackets inside them itself.
fn search(tokens: TokenStream, depth: usize, bodies: &mut Vec<Group>) -> Result<(), Diagnostic> {
    let trees: Vec<_> = tokens.into_iter().collect();
    for (at, tree) in trees.iter().enumerate() {
        let TokenTree::Group(group) = tree else { continue };
        match &trees[..at] {
            [.., TokenTree::Ident(name), TokenTree::Punct(bang)] if name == "translator" && bang.as_char() == '!' => {
                bodies.push(group.clone());
            }
            _ if depth == BRACKET_DEPTH => {
                return Err(Diagnostic::too_many(group.span_open(), "brackets inside one another", BRACKET_DEPTH));
            }
            _ => search(group.stream(), depth + 1, bodies)?,
        }
    }
    Ok(())
}

/// Whether the grammar itself, and not just an action, has parameters of a `macro_rules!`.
fn is_template(body: &Group) -> bool {
    body.stream().into_iter().any(|tree| matches!(tree, TokenTree::Punct(mark) if mark.as_char() == '$'))
}
