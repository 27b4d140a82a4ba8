//! Shares the common prefixes of alternatives, and again among those that are left.
//!
//! ```text
//! S = a:X "+" { f(a.val) } | b:X "-" { g(b.val) }
//!
//! call X -> a.val; choice   "+": f(a.val)   "-": g(a.val)
//! ```

use super::renaming::{Names, Renaming};
use super::{Known, Lowering, learn};
use crate::plan::{Arm, Attribute, Origin, Step, Transfer, Way, builder};
use crate::schedule::Export;
use crate::scheme::code::Var;
use crate::scheme::{Count, Item, Mention, OccurrenceId, OptionalStart, Scheme, Sequence};
use crate::shape::Operand;
use crate::support::Map;

/// What the side tables say about the occurrences of some items. It is renamed along with them.
#[derive(Clone, Default)]
pub struct Facts {
    pub exports: Vec<Export>,
    pub operands: Map<OccurrenceId, Operand>,
}

impl Facts {
    pub fn operand(&self, mention: &Mention) -> Operand {
        self.operands.get(&mention.occurrence).cloned().unwrap_or_default()
    }

    /// Makes a shared element serve another alternative too.
    fn absorb(&mut self, other: &Self, element: &Known) {
        for export in other.exports.iter().filter(|export| element.contains(&export.from.occurrence)) {
            if !self.exports.contains(export) {
                self.exports.push(*export);
            }
        }
        for (occurrence, operand) in other.operands.iter().filter(|(occurrence, _)| element.contains(occurrence)) {
            let own = self.operands.get_or_insert(*occurrence, operand.clone());
            own.decided_by_level.absorb(&operand.decided_by_level);
        }
    }
}

/// What is left of an alternative.
pub struct Rest {
    pub sequence: Sequence,
    pub facts: Facts,
    /// The occurrences that only this alternative has.
    pub own: Known,
    /// The exports at its end.
    pub exports: Vec<Export>,
    /// What its shared groups have collected for readers outside the alternative.
    pub gathered: Vec<Export>,
    /// Its level, where levels have names. That is applied once its arm is known, so an arm has only one.
    pub level: Option<usize>,
    /// The steps after its last item.
    pub ending: Vec<Step>,
}

impl Rest {
    pub fn new(sequence: &Sequence, exports: &[Export], operands: &Map<OccurrenceId, Operand>) -> Self {
        let mut own = Known::new();
        sequence.visit(&mut |item| own.extend(item.occurrence()));
        if let Some(OptionalStart::Absent(_, start)) = &sequence.optional_start {
            own.insert(start.occurrence);
        }
        let operands = own.iter().filter_map(|&it| Some((it, operands.get(&it)?.clone()))).collect();
        let exports = exports.iter().filter(|export| own.contains(&export.from.occurrence));
        let (at_end, exports) = exports.partition(|export| export.is_made_after(&sequence.items));
        let (sequence, facts) = (sequence.clone(), Facts { exports, operands });
        Self { sequence, facts, own, exports: at_end, gathered: Vec::new(), level: None, ending: Vec::new() }
    }

    /// The first element, with the statements before it.
    pub fn unit(&self) -> &[Item] {
        let items = &self.sequence.items;
        items.iter().position(|item| item.occurrence().is_some()).map_or(&[], |at| &items[..=at])
    }

    /// Removes the unit, and gives its element.
    pub fn take_unit(&mut self) -> Option<OccurrenceId> {
        let length = self.unit().len();
        self.sequence.items.drain(..length).next_back()?.occurrence()
    }

    /// The names that would make the unit of `other` ours, if the two are the same but for those.
    fn names_for(&self, other: &Self, known: &Known) -> Option<Names> {
        let is_guarded = self.sequence.guard.is_some() || other.sequence.guard.is_some();
        if self.unit().is_empty() || is_guarded || self.level != other.level {
            return None;
        }
        Renaming::new(self, other, known).of_units()
    }

    /// A shared group matches before the alternative is known, so it cannot fill a collector that only one of them
    /// should. It fills one of its own, which that alternative passes on at its end.
    fn defer_exports(&mut self, group: OccurrenceId, within: &Known, scheme: &Scheme) {
        for export in &mut self.facts.exports {
            let leaves_group = export.into.outside.is_some_and(|outside| !within.contains(&outside));
            if within.contains(&export.from.occurrence) && leaves_group {
                let source = &scheme.occurrences[export.from.occurrence];
                let count = source.count_through(source.groups_apart_from(&scheme.occurrences[group].path));
                let own = Var { outside: Some(group), ..export.from };
                self.gathered.push(Export { from: own, ..*export });
                *export = Export { from: export.from, into: own, count: count.max(Count::Optional) };
            }
        }
    }
}

impl Lowering<'_, '_> {
    /// One arm for each set of alternatives that start alike.
    pub(super) fn arms(&mut self, rests: Vec<Rest>, known: &Known) -> Vec<Arm> {
        let mut arms = Vec::new();
        for mut cluster in self.clusters(rests, known) {
            let (is_shared, mut start) = (cluster.len() > 1, Vec::new());
            for rest in &mut cluster {
                let log = self.log;
                let id = rest.sequence.id;
                let end = &mut rest.ending;
                let (before, after) = if is_shared { log.around_shared(id) } else { log.around_alone(id) };
                start = before;
                *end = [after, std::mem::take(end)].concat();
            }
            arms.push(self.arm(cluster, start, known.clone()));
        }
        arms
    }

    /// Sorts alternatives by their units, and renames each to agree with the first of its cluster.
    fn clusters(&self, rests: Vec<Rest>, known: &Known) -> Vec<Vec<Rest>> {
        let mut clusters: Vec<Vec<Rest>> = Vec::new();
        'rests: for mut rest in rests {
            for cluster in clusters.iter_mut().rev() {
                if let Some(names) = cluster[0].names_for(&rest, known) {
                    rest.rename(&names);
                    cluster.push(rest);
                    continue 'rests;
                }
                if !self.may_overtake(&rest, &cluster[0]) {
                    break;
                }
            }
            clusters.push(vec![rest]);
        }
        clusters
    }

    /// Trials go in written order, so an alternative cannot move past one that may match the same text.
    fn may_overtake(&self, later: &Rest, earlier: &Rest) -> bool {
        let Some(sets) = self.sets else { return true };
        let (items, unit) = (&later.sequence.items, earlier.unit());
        let overlap = sets.can_be_empty(items)
            || sets.can_be_empty(unit)
            || sets.first_of(items).intersects(&sets.first_of(unit));
        earlier.sequence.guard.is_some() || !overlap
    }

    fn arm(&mut self, cluster: Vec<Rest>, start: Vec<Step>, mut known: Known) -> Arm {
        let Sequence { id, guard, site, .. } = &cluster[0].sequence;
        let mut arm = Arm { way: Way::Alternative(*id), site: *site, guard: guard.clone(), steps: start };
        self.depth += 1;
        if self.afford(cluster.iter().map(|rest| 1 + rest.sequence.items.len()).sum(), arm.site) {
            arm.steps.extend(self.follow(cluster, &mut known));
        }
        self.depth -= 1;
        arm
    }

    /// The steps of alternatives that start alike: what they share, and then a choice.
    fn follow(&mut self, mut cluster: Vec<Rest>, known: &mut Known) -> Vec<Step> {
        let mut steps = Vec::new();
        while cluster.len() > 1 {
            steps.extend(self.shared_unit(&mut cluster, known));
            let mut clusters = self.clusters(cluster, known);
            if clusters.len() > 1 {
                let arms = clusters.into_iter().map(|cluster| self.arm(cluster, Vec::new(), known.clone())).collect();
                steps.push(self.choice(Origin::Alternatives, arms));
                return steps;
            }
            cluster = clusters.pop().unwrap_or_default();
        }
        if let Some(Rest { sequence, facts, exports, gathered, ending, .. }) = cluster.pop() {
            steps.extend(self.items(&sequence.items, &facts, known));
            steps.extend(exports.iter().map(builder::export));
            steps.extend(gathered.into_iter().map(|export| Attribute::Gather(export, Transfer::Move).into()));
            steps.extend(ending);
        }
        steps
    }

    /// Takes the unit off each alternative, and gives its steps.
    fn shared_unit(&mut self, cluster: &mut [Rest], known: &mut Known) -> Vec<Step> {
        let unit = cluster[0].unit().to_vec();
        let (mut element, mut facts) = (Known::new(), Facts::default());
        if let Some(last) = unit.last() {
            learn(last, &mut element);
        }
        for rest in cluster {
            if let Some(Item::Group(group)) = unit.last() {
                rest.defer_exports(group.occurrence, &element, self.grammar.scheme);
            }
            facts.absorb(&rest.facts, &element);
            rest.take_unit();
        }
        self.items(&unit, &facts, known)
    }
}
