//! Prepares a translator for its searches: it needs the program, and must keep track of the calls that it is in.

use super::Nesting;
use crate::grammar::Grammar;
use crate::plan::{CallId, FunctionId, Parser, calls, points};
use crate::program::{Address, Program};
use crate::support::{BitSet, Map, graph};

/// The side table of searches.
#[derive(Default)]
pub struct Callers {
    /// The functions that may come to a search.
    pub functions: BitSet<FunctionId>,
    /// Where the program goes on after each call of those, unless that is as good as returning.
    pub returns: Map<CallId, Address>,
}

/// The program and the side table, if any choice searches. A rule may have needed `search` only for a foregone one.
pub fn prepare(parser: &Parser, grammar: Grammar<'_>, nesting: &Nesting) -> (Option<Program>, Callers) {
    let mut searching = Vec::new();
    for rule in parser.decisions.searching.iter() {
        let own = points(&parser.plan.functions[rule.into()].body);
        if own.iter().any(|(point, _)| parser.decisions.choices[&point.id].searches()) {
            searching.push(FunctionId::from(rule));
        }
    }
    if searching.is_empty() {
        return (None, Callers::default());
    }
    let mut plan = parser.plan.clone();
    plan.strip_trace();
    plan.strip_log();
    let program = Program::new(&plan, parser, &grammar.shape.operators, nesting);
    let mut callers =
        Callers { functions: graph::reachable(&graph::reversed(&plan.callees()), searching), returns: Map::new() };
    for (_, body) in plan.rules() {
        for call in calls(body).into_iter().filter(|call| callers.functions.contains(call.function)) {
            if let Some(&address) = program.returns.get(&call.id) {
                callers.returns.insert(call.id, address);
            }
        }
    }
    (Some(program), callers)
}
