//! Finds the itineraries that the entry points lead to.

use super::circularity::Summaries;
use super::lending::Lender;
use super::order::{Ordered, order};
use super::timeline::Timeline;
use super::{AttributeSet, Budget, Exhausted, Faults, Itinerary, ItineraryId, ProductionId, Productions, Visit, route};
use crate::limits;
use crate::scheme::code::Slot;
use crate::scheme::{OccurrenceId, RuleId, Scheme, SequenceId, Symbol};
use crate::support::{BitSet, Id, Map, Set, Table, graph};

/// An itinerary whose alternatives are ordered, but have no scripts yet.
pub struct Draft {
    rule: RuleId,
    /// The synthesized attributes that each visit ahead is asked for.
    pub requests: Vec<AttributeSet>,
    /// The first occurrence to ask for those, with the alternative that it stands in.
    pub asker: Option<(AlternativeId, OccurrenceId)>,
    pub callers: Set<ItineraryId>,
    /// None if it is a walk from left to right.
    pub alternatives: Vec<Alternative>,
}

/// An alternative in one itinerary of its rule.
#[derive(Clone, Copy)]
pub struct AlternativeId {
    pub itinerary: ItineraryId,
    pub index: usize,
}

/// An alternative, as one itinerary orders it.
pub struct Alternative {
    pub production: ProductionId,
    pub ordered: Ordered,
    /// The itinerary of each rule in its body.
    pub callees: Map<OccurrenceId, ItineraryId>,
}

pub struct Drafts<'p, 'a> {
    pub all: Table<ItineraryId, Draft>,
    /// Those of each rule.
    of_rule: Table<RuleId, Vec<ItineraryId>>,
    pub productions: &'p Productions<'a>,
    pub scheme: &'p Scheme,
}

impl<'p, 'a> Drafts<'p, 'a> {
    pub fn new(productions: &'p Productions<'a>, scheme: &'p Scheme, budget: &mut Budget) -> Result<Self, Exhausted> {
        let mut drafts = Self { all: Table::default(), of_rule: scheme.rules.map(|_| Vec::new()), productions, scheme };
        let mut alternatives = scheme.rules.map(|_| Vec::new());
        for (id, production) in productions.iter() {
            alternatives[production.rule].push(id);
        }
        let mut next = 0;
        // A rule that nothing reaches is still checked, by rustc too.
        let callers_first = graph::postorder(&scheme.calls(), scheme.rules.ids()).into_iter().rev();
        for rule in scheme.entry_points().chain(callers_first) {
            if scheme.rules[rule].entry.is_some() || drafts.of_rule[rule].is_empty() {
                drafts.find(rule, &[], None)?;
            }
            while next < drafts.all.len() {
                let id = ItineraryId::new(next);
                drafts.fill(id, &alternatives[drafts.all[id].rule], budget)?;
                next += 1;
            }
        }
        Ok(drafts)
    }

    pub fn alternative(&self, id: AlternativeId) -> &Alternative {
        &self.all[id.itinerary].alternatives[id.index]
    }

    /// The itinerary with these requests, which is added if it is new.
    fn find(
        &mut self,
        rule: RuleId,
        requests: &[AttributeSet],
        asker: Option<(AlternativeId, OccurrenceId)>,
    ) -> Result<ItineraryId, Exhausted> {
        if let Some(&known) = self.of_rule[rule].iter().find(|&&it| self.all[it].requests == requests) {
            return Ok(known);
        }
        if self.of_rule[rule].len() == limits::VISIT_ORDERS {
            return Err(Exhausted::Orders(rule));
        }
        let id = self.all.push(Draft {
            rule,
            requests: requests.to_vec(),
            asker,
            callers: Set::new(),
            alternatives: Vec::new(),
        });
        self.of_rule[rule].push(id);
        Ok(id)
    }

    /// Orders the alternatives for one itinerary, and finds those that this asks of the rules in them.
    fn fill(&mut self, id: ItineraryId, alternatives: &[ProductionId], budget: &mut Budget) -> Result<(), Exhausted> {
        let (productions, requests) = (self.productions, self.all[id].requests.clone());
        let is_a_walk = requests.is_empty() && alternatives.iter().all(|&it| productions[it].scheduled.is_l_attributed);
        for (index, &production) in alternatives.iter().enumerate() {
            let ordered = if is_a_walk {
                Ordered::default()
            } else {
                order(&productions[production], &requests, self.scheme, budget)?
            };
            let mut callees = Map::new();
            for mention in productions[production].scheduled.body.mentions() {
                let Symbol::Rule(rule) = mention.symbol else { continue };
                let asked = ordered.requests.get(&mention.occurrence).map_or(&[][..], Vec::as_slice);
                let asker = (AlternativeId { itinerary: id, index }, mention.occurrence);
                let callee = self.find(rule, asked, if asked.is_empty() { None } else { Some(asker) })?;
                self.all[callee].callers.insert(id);
                callees.insert(mention.occurrence, callee);
            }
            if !is_a_walk {
                self.all[id].alternatives.push(Alternative { production, ordered, callees });
            }
        }
        Ok(())
    }

    /// The itineraries without scripts. Each inherited attribute goes to the first visit that may need it.
    pub fn signatures(&self, summaries: &Summaries) -> Table<ItineraryId, Itinerary> {
        self.all.map(|Draft { rule, requests, .. }| {
            let written = &self.scheme.rules[*rule];
            let mut arguments: AttributeSet = (0..written.inherited.len()).collect();
            let mut results: AttributeSet = (0..written.synthesized.len()).collect();
            let mut visits = Vec::new();
            for gives in requests {
                let is_needed = |&argument: &usize| {
                    let argument = written.head.var(Slot::Inherited(argument));
                    gives.iter().any(|result| summaries.depends(written.head.var(Slot::Synthesized(result)), argument))
                };
                let takes: AttributeSet = arguments.iter().filter(is_needed).collect();
                (arguments, results) = (&arguments - &takes, &results - gives);
                visits.push(Visit { takes, gives: gives.clone(), scripts: Vec::new() });
            }
            visits.push(Visit { takes: arguments, gives: results, scripts: Vec::new() });
            Itinerary { rule: *rule, visits }
        })
    }

    /// Checks each alternative, and gives the visits their scripts. Gives the alternatives that keep a value.
    pub fn finish(
        &self,
        itineraries: &mut Table<ItineraryId, Itinerary>,
        faults: &mut Faults,
        budget: &mut Budget,
    ) -> Result<BitSet<SequenceId>, Exhausted> {
        let mut keeping = BitSet::default();
        for (id, draft) in self.all.iter() {
            for (index, alternative) in draft.alternatives.iter().enumerate() {
                let (production, jobs) = (&self.productions[alternative.production], &alternative.ordered.visits);
                let lender = Lender { production, callees: &alternative.callees, itineraries, scheme: self.scheme };
                let visits = &itineraries[id].visits;
                let timeline = Timeline::new(lender, jobs, visits);
                self.check(AlternativeId { itinerary: id, index }, &timeline, visits, faults, budget)?;
                let scripts = route::scripts(lender, &timeline, jobs, visits, budget)?;
                if timeline.keeps_a_value() || scripts.iter().any(|script| script.earlier_name.is_some()) {
                    keeping.insert(production.scheduled.body.id);
                }
                for (visit, script) in itineraries[id].visits.iter_mut().zip(scripts) {
                    visit.scripts.push(script);
                }
            }
        }
        self.blame_askers(faults);
        Ok(keeping)
    }
}
