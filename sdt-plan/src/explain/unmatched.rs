//! Warns about an alternative or element that the declarations leave no way to match.
//!
//! It finds, for each node of the network, the tokens that may be coming when the parser gets there. After `"a"*` under
//! `#[greedy("a")]` those are all but `"a"`. The sets may be too large but never too small, so each warning is true.

use super::sides::Written;
use crate::diagnostics::{Diagnostic, Diagnostics, GrammarProblem, Site};
use crate::grammar::Grammar;
use crate::plan::network::{Fork, Network, Node, NodeId};
use crate::plan::{Decided, Decision, Parser, Way, points};
use crate::scheme::{RuleId, TokenSet};
use crate::support::{Map, Set, Table};

/// How often the sets may grow for each node, before the check is given up.
const VISITS: usize = 40;

/// Reports them, in a grammar that has no errors.
pub fn unmatched(parser: &Parser, grammar: Grammar<'_>, diagnostics: &mut Diagnostics) {
    let (Parser { network, decisions, .. }, scheme) = (parser, grammar.scheme);
    let yields = grammar.shape.operators.infixes.values().any(|infixes| !infixes.yielded.is_empty());
    let has_preferences =
        yields || !decisions.used_greedy.is_empty() || !parser.trials.is_empty() || !decisions.searching.is_empty();
    if !has_preferences || diagnostics.has_errors() {
        return;
    }
    let all: TokenSet = scheme.tokens.ids().collect();
    let routes: Map<NodeId, Vec<TokenSet>> = network
        .forks
        .iter()
        .map(|(id, &fork)| (fork.split, routes(&decisions.choices[id], fork, network, &all)))
        .collect();
    let Some(coming) = coming(parser, grammar, &routes, &all) else { return };
    let arms = arms_never_taken(parser, grammar, &routes, &coming);
    for Unmatched { site, part, rule, needed } in arms.into_iter().chain(symbols_never_passed(parser, grammar, &coming))
    {
        let greedy = decisions.used_greedy.iter().filter(|(_, token)| needed.contains(*token));
        let greedy: Set<_> = greedy.map(|(rule, _)| scheme.rules[*rule].written_name().to_owned()).collect();
        let (name, greedy) = (scheme.rules[rule].name.text.clone(), greedy.into_iter().collect());
        let problem = GrammarProblem::NeverMatches { part, rule: name, greedy };
        diagnostics.push(Diagnostic::warning(site, problem).within(rule));
    }
}

/// A part of a rule that can never match.
struct Unmatched {
    site: Site,
    /// As it is written.
    part: String,
    rule: RuleId,
    /// The tokens that it could start with.
    needed: TokenSet,
}

/// The arms that no decision takes on a token that they can go on with.
fn arms_never_taken(
    parser: &Parser,
    grammar: Grammar<'_>,
    routes: &Map<NodeId, Vec<TokenSet>>,
    coming: &Table<NodeId, TokenSet>,
) -> Vec<Unmatched> {
    let (network, written) = (&parser.network, Written::new(grammar.scheme));
    // A choice may have several copies, and an arm need only be taken in one.
    let (mut taken, mut missed) = (Set::new(), Map::new());
    for (_, body) in parser.plan.rules() {
        for (point, arms) in points(body) {
            let fork = network.forks[&point.id];
            for ((arm, &start), route) in arms.iter().zip(network.arms(fork)).zip(&routes[&fork.split]) {
                let is_written =
                    matches!(arm.way, Way::Alternative(_)) || matches!(arm.way, Way::Repeat(_)) && start != fork.join;
                if (&coming[fork.split] & route).intersects(&network.guide(start)) {
                    taken.insert(arm.way);
                } else if is_written && !coming[fork.split].is_empty() {
                    missed.insert(arm.way, (arm.site, network.guide(start)));
                }
            }
        }
    }
    let mut found = Vec::new();
    for (way, (site, needed)) in missed.into_iter().filter(|(way, _)| !taken.contains(way)) {
        found.push(Unmatched { site, part: written.text(way), rule: written.owner(way), needed });
    }
    found
}

/// The tokens and calls that the parser gets to, but never with a token that they can match.
fn symbols_never_passed(parser: &Parser, grammar: Grammar<'_>, coming: &Table<NodeId, TokenSet>) -> Vec<Unmatched> {
    let (network, scheme) = (&parser.network, grammar.scheme);
    let mut found = Vec::new();
    for (id, node) in network.nodes.iter() {
        let Some(rule) = network.owners[id].and_then(|owner| parser.plan.functions[owner].role.rule()) else {
            continue;
        };
        let part = match *node {
            Node::Token(token, _) => &scheme.tokens[token].spelling,
            Node::Call(callee, _) => match parser.plan.functions[callee].role.rule() {
                Some(callee) => &scheme.rules[callee].name.text,
                None => continue,
            },
            Node::Split(..) | Node::Join(_) | Node::Return(_) => continue,
        };
        let is_copied = grammar.shape.cycles[rule].len() > 1;
        if !is_copied && !coming[id].is_empty() && !can_pass(id, &coming[id], network) {
            let site = scheme.rules[rule].name.span.into();
            found.push(Unmatched { site, part: part.clone(), rule, needed: network.first[id].clone() });
        }
    }
    found
}

/// For each arm of a choice, the coming tokens on which it may be taken.
fn routes(decided: &Decided, fork: Fork, network: &Network, all: &TokenSet) -> Vec<TokenSet> {
    let starts = network.arms(fork);
    let (mut routes, mut others) = (vec![TokenSet::default(); starts.len()], all.clone());
    for (tokens, decision) in &decided.cases {
        others = &others - tokens;
        decision.visit(&mut |decision| {
            for arm in possible_arms(decision, |arm| starts[arm] == fork.join) {
                routes[arm].absorb(tokens);
            }
        });
    }
    for (arm, tokens) in &decided.guards {
        routes[*arm].absorb(tokens);
    }
    for level in decided.levels.iter().chain(decided.late_levels.iter().map(|(_, level)| level)) {
        others.absorb(&level.tokens);
    }
    if let Decision::Arm(arm) = decided.otherwise {
        routes[arm].absorb(&others);
    }
    routes
}

/// The arms that a decision itself may take, given which are bare: they match nothing.
fn possible_arms(decision: &Decision, is_bare: impl Fn(usize) -> bool) -> Vec<usize> {
    match decision {
        Decision::Arm(arm) => vec![*arm],
        // A bare arm passes every trial.
        Decision::Trial(arms) => match arms.iter().position(|&arm| is_bare(arm)) {
            Some(at) => arms[..=at].to_vec(),
            None => arms.clone(),
        },
        // It does all that a later bare arm does.
        Decision::Search(arms) => {
            let first_bare = arms.iter().copied().find(|&arm| is_bare(arm));
            arms.iter().copied().filter(|&arm| !is_bare(arm) || Some(arm) == first_bare).collect()
        }
        Decision::Fail | Decision::FailAhead { .. } | Decision::Peek { .. } | Decision::Tried { .. } => Vec::new(),
    }
}

/// Whether a token or call can match when one of these tokens comes.
fn can_pass(node: NodeId, coming: &TokenSet, network: &Network) -> bool {
    let is_optional = matches!(network.nodes[node], Node::Call(callee, _) if network.nullable[network.entries[callee]]);
    is_optional || coming.intersects(&network.first[node])
}

/// For each node, the tokens that may be coming there. None are where the parser never gets.
fn coming(
    parser: &Parser,
    grammar: Grammar<'_>,
    routes: &Map<NodeId, Vec<TokenSet>>,
    all: &TokenSet,
) -> Option<Table<NodeId, TokenSet>> {
    let network = &parser.network;
    let mut coming = network.nodes.map(|_| TokenSet::default());
    let mut sites = network.entries.map(|_| Vec::new());
    for (id, node) in network.nodes.iter() {
        if let Node::Call(callee, _) = node {
            sites[*callee].push(id);
        }
    }
    let mut grown: Vec<NodeId> = grammar.scheme.entry_points().map(|rule| network.entries[rule.into()]).collect();
    for &node in &grown {
        coming[node] = all.clone();
    }
    let mut visits = VISITS * network.nodes.len();
    while let Some(node) = grown.pop() {
        visits = visits.checked_sub(1)?;
        let here = &coming[node];
        let onward: Vec<(NodeId, TokenSet)> = match network.nodes[node] {
            Node::Token(..) | Node::Call(..) if here.is_empty() || !can_pass(node, here, network) => Vec::new(),
            Node::Token(_, next) => vec![(next, all.clone())],
            Node::Call(callee, next) => {
                vec![(network.entries[callee], here.clone()), (next, coming[network.ends[callee]].clone())]
            }
            Node::Split(_, ref arms) => {
                arms.iter().zip(&routes[&node]).map(|(&arm, route)| (arm, here & route)).collect()
            }
            Node::Join(next) => vec![(next, here.clone())],
            Node::Return(function) => {
                grown.extend(&sites[function]);
                Vec::new()
            }
        };
        for (next, tokens) in onward {
            if !(&tokens - &coming[next]).is_empty() {
                coming[next].absorb(&tokens);
                grown.push(next);
            }
        }
    }
    Some(coming)
}
