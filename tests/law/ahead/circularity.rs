//! The textbook's test of absolute non-circularity, done the slow way.

use std::collections::{BTreeMap, BTreeSet};

use super::definition::{Definition, Variable, occurrences};
use crate::grammars::{HEAD, Symbol};

/// What each variable depends on directly.
type Edges = BTreeMap<Variable, Vec<Variable>>;

pub fn is_circular(definition: &Definition) -> bool {
    // For each rule, the pairs of a synthesized and an inherited attribute of which the first may depend on the second.
    let mut summaries = vec![BTreeSet::new(); definition.rules.len()];
    loop {
        let before = summaries.clone();
        for (index, rule) in definition.rules.iter().enumerate() {
            for (alternative, sequence) in rule.alternatives.iter().zip(&definition.grammar.rules[index].alternatives) {
                let mut edges = Edges::new();
                for statement in &alternative.statements {
                    let Some(target) = statement.target() else { continue };
                    edges.entry(target).or_default().extend(&statement.reads);
                }
                for occurrence in occurrences(sequence) {
                    let (Symbol::Rule(callee), at) = (&occurrence.item.symbol, occurrence.item.occurrence) else {
                        continue;
                    };
                    for &(up, down) in &before[*callee] {
                        edges.entry(Variable::Synthesized(at, up)).or_default().push(Variable::Inherited(at, down));
                    }
                }
                for &variable in edges.keys() {
                    for need in needs(&edges, variable) {
                        match (variable, need) {
                            _ if need == variable => return true,
                            (Variable::Synthesized(HEAD, up), Variable::Inherited(HEAD, down)) => {
                                summaries[index].insert((up, down));
                            }
                            _ => {}
                        }
                    }
                }
            }
        }
        if summaries == before {
            return false;
        }
    }
}

/// All that a variable depends on.
fn needs(edges: &Edges, start: Variable) -> Vec<Variable> {
    let (mut found, mut pending) = (Vec::new(), vec![start]);
    while let Some(variable) = pending.pop() {
        for &next in edges.get(&variable).into_iter().flatten() {
            if !found.contains(&next) {
                found.push(next);
                pending.push(next);
            }
        }
    }
    found
}
