//! Works out what rules inherit without declaring it.
//!
//! A need climbs from a symbol to its head wherever the symbol has no equation. Through a parameter or an instance in a
//! generic rule it climbs with its type. Elsewhere it only does if `propagate` gives it a type.

use std::collections::VecDeque;

use super::names::Naming;
use super::rules::Namings;
use super::{OccurrenceId, RuleId, Scheme, Symbol};
use crate::diagnostics::{ChainEnd, Diagnostic, Diagnostics, GenericProblem, Related, Site, Source};
use crate::limits;
use crate::support::{Map, Set, Table};
use crate::syntax::ast::{Attribute, Name};
use crate::syntax::spelling_of_type;

/// Whether any rule of a grammar may inherit more than it declares.
pub fn may_arise(scheme: &Scheme) -> bool {
    let has_instances = scheme.rules.values().any(|rule| rule.generic.is_some());
    !scheme.self_declaring.is_empty() || has_instances && !scheme.is_s_attributed()
}

/// An attribute that a rule needs.
#[derive(Clone)]
struct Need {
    rule: RuleId,
    attribute: Attribute,
    /// The rule in its body that inherits it; none if it reads it itself.
    from: Option<RuleId>,
    /// Where that symbol or the read stands.
    site: Site,
}

struct Climb<'a> {
    scheme: &'a Scheme,
    diagnostics: &'a mut Diagnostics,
    /// For each rule, its occurrences, each with the rule that it stands in.
    uses: Table<RuleId, Vec<(RuleId, OccurrenceId)>>,
    /// Each `X.a` that has an equation, where a need stops climbing.
    equations: Set<(OccurrenceId, &'a str)>,
    found: Table<RuleId, Map<String, Need>>,
    /// The attributes whose rules' users have yet to be told.
    pending: VecDeque<(RuleId, Attribute)>,
    /// What instances need with the type after `propagate`. That waits, since the type of an argument comes first.
    unless_passed: VecDeque<Need>,
    /// The instances with differing types that have been reported.
    clashes: Set<(RuleId, String)>,
}

/// Gives each rule of `scheme` what it needs and does not declare. The `draft` has the bodies of those rules.
pub fn declare(draft: &Scheme, namings: &Namings, scheme: &mut Scheme, diagnostics: &mut Diagnostics) {
    let mut climb = Climb {
        scheme: draft,
        diagnostics,
        uses: draft.rules.map(|_| Vec::new()),
        equations: Set::new(),
        found: draft.rules.map(|_| Map::new()),
        pending: VecDeque::new(),
        unless_passed: VecDeque::new(),
        clashes: Set::new(),
    };
    for rule in draft.rules.ids() {
        climb.start(rule, namings);
    }
    climb.finish();
    for need in climb.found.values().flat_map(Map::values) {
        let rule = &mut scheme.rules[need.rule];
        if rule.entry.is_some() {
            climb.diagnostics.push(climb.public_need(need));
            rule.lacking.push(need.attribute.clone());
        } else {
            rule.inherited.push(need.attribute.clone());
        }
    }
}

impl<'a> Climb<'a> {
    /// Notes what a rule declares, uses, defines and reads.
    fn start(&mut self, id: RuleId, namings: &'a Namings) {
        let rule = &self.scheme.rules[id];
        self.pending.extend(rule.inherited.iter().map(|attribute| (id, attribute.clone())));
        for alternative in rule.alternatives_and_catch() {
            for mention in alternative.mentions() {
                if let Symbol::Rule(used) = mention.symbol {
                    self.uses[used].push((id, mention.occurrence));
                }
            }
            for naming in &namings[&alternative.id] {
                if naming.is_target {
                    self.equations.insert((naming.occurrence, &naming.attribute));
                } else if naming.occurrence == rule.head {
                    self.propagated(id, &naming.attribute, None, naming.site);
                }
            }
        }
    }

    fn finish(&mut self) {
        loop {
            if let Some((rule, attribute)) = self.pending.pop_front() {
                self.tell_users(rule, &attribute);
            } else if let Some(need) = self.unless_passed.pop_front() {
                self.add(need);
            } else {
                return;
            }
        }
    }

    fn tell_users(&mut self, used: RuleId, attribute: &Attribute) {
        let name = attribute.name.text.as_str();
        for (rule, occurrence) in self.uses[used].clone() {
            if self.equations.contains(&(occurrence, name)) {
                continue;
            }
            let site = self.scheme.occurrences[occurrence].site;
            if self.scheme.passes_through(self.scheme.rules[rule].head, occurrence) {
                let need = Need { rule, attribute: attribute.clone(), from: Some(used), site };
                self.compare_types(&need);
                self.add(need);
            } else {
                self.propagated(rule, name, Some(used), site);
            }
        }
    }

    /// Lets a rule need an attribute, if that declares itself.
    fn propagated(&mut self, rule: RuleId, name: &str, from: Option<RuleId>, site: Site) {
        let Some(attribute) = self.scheme.self_declaring.get(name).cloned() else { return };
        let need = Need { rule, attribute, from, site };
        if self.scheme.rules[rule].generic.is_some() { self.unless_passed.push_back(need) } else { self.add(need) }
    }

    fn add(&mut self, need: Need) {
        let rule = &self.scheme.rules[need.rule];
        let name = need.attribute.name.text.clone();
        let found = &mut self.found[need.rule];
        let inherited = rule.inherited.len() + found.len();
        if rule.has_attribute(&name) || found.contains_key(&name) || inherited > limits::ATTRIBUTES {
            return;
        }
        if inherited == limits::ATTRIBUTES {
            let error = Diagnostic::too_many(rule.name.span, "inherited attributes of one rule", limits::ATTRIBUTES);
            self.diagnostics.push(error.within(need.rule));
        }
        // A `pub` rule gets an error instead, which its users need not repeat.
        if rule.entry.is_none() {
            self.pending.push_back((need.rule, need.attribute.clone()));
        }
        found.insert(name, need);
    }

    /// Reports an instance that already has an attribute with another type.
    fn compare_types(&mut self, need: &Need) {
        let name = &need.attribute.name.text;
        let Some(known) = self.found[need.rule].get(name) else { return };
        let spelling = |rule: RuleId| self.scheme.rules[rule].name.text.clone();
        let source =
            |it: &Need| Source { symbol: spelling(it.from.unwrap_or(it.rule)), ty: spelling_of_type(&it.attribute.ty) };
        let sources = [source(known), source(need)];
        if without_elisions(&sources[0].ty) != without_elisions(&sources[1].ty)
            && self.clashes.insert((need.rule, name.clone()))
        {
            let problem =
                GenericProblem::DifferingTypes { instance: spelling(need.rule), attribute: name.clone(), sources };
            self.diagnostics.push(Diagnostic::error(need.site, problem).within(need.rule));
        }
    }

    /// The error for a `pub` rule that needs more than it declares, with the rules down to the cause.
    fn public_need(&self, need: &Need) -> Diagnostic {
        let (rules, name) = (&self.scheme.rules, &need.attribute.name.text);
        let mut last = need;
        let mut chain = Vec::new();
        let mut end = ChainEnd::Reads;
        while let Some(from) = last.from {
            chain.push(rules[from].name.text.clone());
            let Some(next) = self.found[from].get(name) else {
                end = ChainEnd::Declares;
                break;
            };
            last = next;
        }
        let Name { text, span } = &rules[need.rule].name;
        let ty = spelling_of_type(&need.attribute.ty);
        let problem = GenericProblem::PublicNeeds { rule: text.clone(), attribute: name.clone(), ty, chain, end };
        Diagnostic::error(*span, problem).and(last.site, Related::EndOfChain)
    }
}

/// `&'_ Env<'_>` is `&Env`.
fn without_elisions(ty: &str) -> String {
    ty.replace("<'_>", "").replace("'_, ", "").replace("&'_ ", "&")
}

/// Reports each mention of an attribute that declares itself, on a rule that does not need it.
pub fn check(scheme: &Scheme, namings: &Namings, diagnostics: &mut Diagnostics) {
    for (id, rule) in scheme.rules.iter() {
        let mut reported = Set::new();
        for alternative in rule.alternatives_and_catch().filter(|it| !it.repeats_another()) {
            for Naming { occurrence, attribute, site, .. } in &namings[&alternative.id] {
                if let Some(named) = scheme.rule_of(*occurrence)
                    && scheme.self_declaring.contains_key(attribute)
                    && !named.has_attribute(attribute)
                    && scheme.doubtful.get(&alternative.id).is_some_and(|it| it.contains(occurrence))
                    && reported.insert((*occurrence, attribute))
                {
                    let problem =
                        GenericProblem::NotNeeded { symbol: named.name.text.clone(), attribute: attribute.clone() };
                    diagnostics.push(Diagnostic::error(*site, problem).within(id));
                }
            }
        }
    }
}
