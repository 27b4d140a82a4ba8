//! Removes left recursion and common prefixes. Every written rule keeps its language.

use std::collections::{BTreeMap, HashMap, HashSet};

use sdt_core::limits::{ALTERNATIVES, ELEMENTS, RULES};
use sdt_core::scheme::{RuleId, Symbol};
use sdt_core::support::{Id, Table, graph};

use super::sets::{is_nullable, leading, left_corners};
use super::{Bnf, Body, as_rule};
use crate::console::{Failure, Outcome};
use crate::limits::SYMBOLS;

/// Transforms a grammar whose rules all derive some text.
pub fn transform(written: &Bnf) -> Outcome<Bnf> {
    let mut rewriter = Rewriter::new(written);
    rewriter.remove_left_recursion()?;
    // The textbook's algorithm gives the familiar result, but is only sure to work without empty rules in the way.
    if !rewriter.cycles().is_empty() {
        rewriter = Rewriter::new(written);
        rewriter.expose_left_recursion()?;
        rewriter.remove_left_recursion()?;
    }
    rewriter.factor()?;
    rewriter.check_size()?;
    Ok(rewriter.bnf)
}

struct Rewriter {
    bnf: Bnf,
    nullable: Table<RuleId, bool>,
    /// For a nullable rule, the rule that derives the same but for the empty text, if that is anything.
    non_empty: BTreeMap<RuleId, Option<RuleId>>,
    /// The pairs in `non_empty` whose second rule has no bodies yet.
    unfilled: Vec<(RuleId, RuleId)>,
    /// Whether each rule can derive a token.
    has_tokens: Table<RuleId, bool>,
    /// How many more symbols may be written. Substitution can take exponentially many.
    room: usize,
}

impl Rewriter {
    fn new(bnf: &Bnf) -> Self {
        let has_tokens = graph::least_fixpoint(&bnf.calls(), |rule, known| {
            bnf.rules[rule].bodies.iter().flatten().any(|&symbol| as_rule(symbol).is_none_or(|callee| known[callee]))
        });
        let mut bnf = bnf.clone();
        // Primes count from one, however many groups a rule has.
        for rule in bnf.rules.values_mut() {
            rule.namesakes = 0;
        }
        let nullable = bnf.nullable();
        Self { bnf, nullable, non_empty: BTreeMap::new(), unfilled: Vec::new(), has_tokens, room: 20 * SYMBOLS }
    }

    fn cycles(&self) -> Vec<Vec<RuleId>> {
        graph::cycles(&left_corners(&self.bnf, &self.nullable))
    }

    /// Adds a rule `A'`, which must come to derive a token. It counts as not nullable until the caller says otherwise.
    fn primed(&mut self, parent: RuleId) -> Outcome<RuleId> {
        if self.bnf.rules.len() >= RULES {
            return Err(Failure::too_many("rules in the transformed grammar", RULES));
        }
        self.nullable.push(false);
        self.has_tokens.push(true);
        Ok(self.bnf.helper(parent, |count| if count <= 3 { "'".repeat(count) } else { format!("'{count}") }))
    }

    fn can_be_empty(&self, symbols: &[Symbol]) -> bool {
        symbols.iter().all(|&symbol| is_nullable(symbol, &self.nullable))
    }

    /// A new body, which is paid for from the room that is left.
    fn joined(&mut self, start: &[Symbol], end: &[Symbol]) -> Outcome<Body> {
        let length = start.len() + end.len();
        if length > ELEMENTS {
            return Err(Failure::too_many("symbols in a transformed alternative", ELEMENTS));
        }
        self.room = self.room.checked_sub(length + 1).ok_or_else(too_large)?;
        Ok([start, end].concat())
    }

    /// Takes the bodies out of a rule, each once.
    fn take(&mut self, rule: RuleId) -> Vec<Body> {
        let mut seen = HashSet::new();
        std::mem::take(&mut self.bnf.rules[rule].bodies).into_iter().filter(|body| seen.insert(body.clone())).collect()
    }

    /// Within each cycle, replaces the earlier rules at the start of a rule, and then removes its direct recursion.
    fn remove_left_recursion(&mut self) -> Outcome {
        for cycle in self.cycles() {
            for (at, &rule) in cycle.iter().enumerate() {
                let mut done = 0;
                while let Some(next) = self.first_leading(rule, &cycle[done..at]) {
                    self.substitute(rule, cycle[done + next])?;
                    done += next + 1;
                }
                self.remove_direct(rule)?;
            }
        }
        Ok(())
    }

    /// The index of the first of the `candidates` that a body of the rule starts with.
    fn first_leading(&self, rule: RuleId, candidates: &[RuleId]) -> Option<usize> {
        let leading = self.bnf.rules[rule].bodies.iter().filter_map(|body| as_rule(*body.first()?));
        leading.filter_map(|leading| candidates.binary_search(&leading).ok()).min()
    }

    /// With `B -> y | z`, `A -> B x` becomes `A -> y x | z x`.
    fn substitute(&mut self, rule: RuleId, leading: RuleId) -> Outcome {
        let (starts, mut bodies) = (self.bnf.rules[leading].bodies.clone(), Vec::new());
        for body in self.take(rule) {
            match body.strip_prefix(&[Symbol::Rule(leading)]) {
                Some(rest) => {
                    for start in &starts {
                        bodies.push(self.joined(start, rest)?);
                    }
                }
                None => bodies.push(self.joined(&body, &[])?),
            }
        }
        self.bnf.define(rule, bodies);
        Ok(())
    }

    /// `A -> A x | y` becomes `A -> y A'` and `A' -> x A' | ε`.
    fn remove_direct(&mut self, rule: RuleId) -> Outcome {
        let (recursive, bases): (Vec<_>, Vec<_>) =
            self.take(rule).into_iter().partition(|body| body.first() == Some(&Symbol::Rule(rule)));
        self.bnf.define(rule, bases.clone());
        let mut tails = Vec::new();
        for body in &recursive {
            // A tail that can be empty would make the new rule left-recursive.
            let tail = &body[1..];
            tails.extend(if self.can_be_empty(tail) { self.without_empty(tail)? } else { vec![tail.to_vec()] });
        }
        if !tails.is_empty() {
            let more = self.primed(rule)?;
            self.nullable[more] = true;
            for (head, bodies) in [(rule, bases), (more, tails)] {
                let bodies = bodies.iter().map(|body| self.joined(body, &[Symbol::Rule(more)]));
                self.bnf.rules[head].bodies = bodies.collect::<Outcome<_>>()?;
            }
            self.bnf.rules[more].bodies.push(Vec::new());
        }
        self.fill()
    }

    /// Bodies that derive the same but for the empty text, and start with a symbol that is not nullable.
    fn without_empty(&mut self, body: &[Symbol]) -> Outcome<Vec<Body>> {
        let mut bodies = Vec::new();
        for (at, &symbol) in leading(body, &self.nullable).iter().enumerate() {
            let first = match symbol {
                Symbol::Rule(rule) if self.nullable[rule] => self.non_empty(rule)?.map(Symbol::Rule),
                _ => Some(symbol),
            };
            if let Some(first) = first {
                bodies.push(self.joined(&[first], &body[at + 1..])?);
            }
        }
        Ok(bodies)
    }

    fn non_empty(&mut self, rule: RuleId) -> Outcome<Option<RuleId>> {
        if !self.non_empty.contains_key(&rule) {
            let twin = if self.has_tokens[rule] { Some(self.primed(rule)?) } else { None };
            self.non_empty.insert(rule, twin);
            self.unfilled.extend(twin.map(|twin| (rule, twin)));
        }
        Ok(self.non_empty[&rule])
    }

    /// Gives the rules from `non_empty` their bodies, which may call for further ones.
    fn fill(&mut self) -> Outcome {
        while let Some((rule, twin)) = self.unfilled.pop() {
            self.bnf.rules[twin].bodies = self.all_without_empty(rule)?;
        }
        Ok(())
    }

    fn all_without_empty(&mut self, rule: RuleId) -> Outcome<Vec<Body>> {
        let bodies = self.bnf.rules[rule].bodies.clone();
        Ok(bodies.iter().map(|body| self.without_empty(body)).collect::<Outcome<Vec<_>>>()?.concat())
    }

    /// Afterwards no left-recursive rule is nullable or starts with a rule that is.
    fn expose_left_recursion(&mut self) -> Outcome {
        for rule in self.cycles().concat() {
            self.bnf.rules[rule].bodies = if self.nullable[rule] {
                let twin = self.non_empty(rule)?;
                self.fill()?;
                twin.map(|twin| vec![Symbol::Rule(twin)]).into_iter().chain([Vec::new()]).collect()
            } else {
                self.all_without_empty(rule)?
            };
        }
        self.fill()
    }

    /// `A -> x y | x z` becomes `A -> x A'` and `A' -> y | z`, in the new rules too.
    fn factor(&mut self) -> Outcome {
        let mut index = 0;
        while index < self.bnf.rules.len() {
            let rule = RuleId::new(index);
            let (mut groups, mut places) = (Vec::<Vec<Body>>::new(), HashMap::new());
            for body in self.take(rule) {
                let place = *places.entry(body.first().copied()).or_insert(groups.len());
                if place == groups.len() {
                    groups.push(Vec::new());
                }
                groups[place].push(body);
            }
            self.bnf.rules[rule].bodies = groups.iter().map(|it| self.shared(rule, it)).collect::<Outcome<_>>()?;
            index += 1;
        }
        Ok(())
    }

    /// The result must be within the limits of a text grammar, so that it can be read back.
    fn check_size(&self) -> Outcome {
        let used = self.bnf.in_use();
        if used.iter().any(|&rule| self.bnf.rules[rule].bodies.len() > ALTERNATIVES) {
            return Err(Failure::too_many("alternatives in a transformed rule", ALTERNATIVES));
        }
        let size = used.iter().flat_map(|&rule| &self.bnf.rules[rule].bodies).map(|body| body.len().max(1));
        if size.sum::<usize>() > SYMBOLS { Err(too_large()) } else { Ok(()) }
    }

    /// One body for all that start with the same symbol.
    fn shared(&mut self, rule: RuleId, bodies: &[Body]) -> Outcome<Body> {
        let first = &bodies[0];
        let common = |other: &Body| first.iter().zip(other).take_while(|(a, b)| a == b).count();
        let Some(length) = bodies[1..].iter().map(common).min() else { return Ok(first.clone()) };
        let mut rests: Vec<_> = bodies.iter().map(|body| body[length..].to_vec()).collect();
        rests.sort_by_key(Vec::is_empty);
        let rest = self.primed(rule)?;
        self.nullable[rest] = rests.iter().any(|body| self.can_be_empty(body));
        let rest = self.bnf.define(rest, rests);
        self.joined(&first[..length], &rest)
    }
}

fn too_large() -> Failure {
    Failure::too_many("symbols in the transformed grammar", SYMBOLS)
}

impl Bnf {
    /// The written rules and the helpers that they reach, those of the first start before all others.
    pub fn in_use(&self) -> Vec<RuleId> {
        let used = graph::reachable(&self.calls(), self.rules.ids().filter(|&rule| self.is_written(rule)));
        let mut order: Vec<_> = self.order().into_iter().filter(|&rule| used.contains(rule)).collect();
        order.sort_by_key(|&rule| self.starts.first() != Some(&self.rules[rule].origin));
        order
    }
}
