//! Finds the generic rules whose instances grow without end, before any is made.
//!
//! They do just if a parameter comes back to itself with more around it, as `X` does in `Nest<X> = Nest<Twice<X>>`.

use super::names::{Parameter, Passing};
use crate::diagnostics::{Diagnostics, GenericProblem};
use crate::limits::PARAMETERS;
use crate::support::BitSet;
use crate::support::graph::{self, Edges};
use crate::syntax::Ast;

/// Reports one mention for each cycle of rules, and gives the indices of the rules on those cycles.
pub fn endless_rules(passings: &[Passing], ast: &Ast, diagnostics: &mut Diagnostics) -> BitSet<usize> {
    let mut endless = BitSet::default();
    if !passings.iter().any(|passing| passing.grows) {
        return endless;
    }
    let node = |parameter: Parameter| parameter.rule * PARAMETERS + parameter.index;
    let mut edges: Edges<usize> = (0..ast.rules.len() * PARAMETERS).map(|_| Vec::new()).collect();
    for passing in passings {
        edges[node(passing.from)].push(node(passing.to));
    }
    let components = graph::components(&edges);
    let mut component_of = edges.map(|_| 0);
    for (component, members) in components.iter().enumerate() {
        for &member in members {
            component_of[member] = component;
        }
    }
    for Passing { from, to, grows, mention } in passings {
        let component = component_of[node(*from)];
        if *grows && component == component_of[node(*to)] && !endless.contains(from.rule) {
            let rule = &ast.rules[from.rule];
            let problem = GenericProblem::WithoutEnd {
                rule: rule.name.text.clone(),
                parameter: rule.parameters[from.index].text.clone(),
                mention: mention.to_string(),
            };
            diagnostics.error(mention.span(), problem);
            for member in &components[component] {
                endless.insert(member / PARAMETERS);
            }
        }
    }
    endless
}
