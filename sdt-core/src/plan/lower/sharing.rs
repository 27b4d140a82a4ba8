//! Shares the common prefixes of alternatives, and again among those that are left.

use super::renaming::{self, Renaming};
use super::{Known, Lowering};
use crate::plan::{Arm, Entry, Origin, Pass, Step, Transfer};
use crate::scheme::Sequence;

/// What is left of an alternative.
pub struct Rest {
    pub sequence: Sequence,
    /// The occurrences that only this alternative has.
    own: Known,
    /// The steps after its last item.
    pub ending: Vec<Step>,
    /// Its number, if it is for its arm to log that.
    pub logged_as: Option<usize>,
}

impl Rest {
    /// How many items come up to the first element, that included.
    fn unit(&self) -> Option<usize> {
        self.sequence.items.iter().position(|item| item.occurrence().is_some()).map(|at| at + 1)
    }

    /// Gives `other` our names for the first element and the statements before it, if they are the same.
    fn adopt(&mut self, other: &mut Self, known: &Known) -> bool {
        let Some(unit) = self.unit().filter(|&unit| other.unit() == Some(unit)) else { return false };
        let mut renaming = Renaming::new(&self.own, &other.own, known);
        let is_guarded = self.sequence.guard.is_some() || other.sequence.guard.is_some();
        if is_guarded || !renaming.same_items(&self.sequence.items[..unit], &other.sequence.items[..unit]) {
            return false;
        }
        renaming::rename(&mut other.sequence, &renaming.finish());
        renaming::absorb(&mut self.sequence.items[unit - 1], &other.sequence.items[unit - 1]);
        true
    }
}

impl Lowering<'_> {
    /// An alternative as this pass sees it.
    pub(super) fn rest(&self, alternative: &Sequence, ending: Vec<Step>) -> Rest {
        let (mut sequence, mut own) = (alternative.clone(), Known::new());
        alternative.visit(&mut |item| own.extend(item.occurrence()));
        sequence.visit_sequences_mut(&mut |sequence| match self.pass {
            Pass::Translate => {}
            Pass::Walk => sequence.guard = None,
            Pass::Log => {
                sequence.items.retain(|item| item.occurrence().is_some());
                sequence.exports.clear();
            }
        });
        Rest { sequence, own, ending, logged_as: None }
    }

    /// One arm for each set of alternatives that start alike.
    pub(super) fn arms(&mut self, rests: Vec<Rest>, known: &Known) -> Vec<Arm> {
        self.clusters(rests, known).into_iter().map(|cluster| self.arm(cluster, known.clone())).collect()
    }

    fn clusters(&self, rests: Vec<Rest>, known: &Known) -> Vec<Vec<Rest>> {
        let mut clusters: Vec<Vec<Rest>> = Vec::new();
        'rests: for mut rest in rests {
            for cluster in clusters.iter_mut().rev().filter(|_| self.pass != Pass::Walk) {
                if cluster[0].adopt(&mut rest, known) {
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
        let Some(sets) = self.shared.sets.as_ref().filter(|_| self.backtracks()) else { return true };
        let unit = &earlier.sequence.items[..earlier.unit().unwrap_or(0)];
        let (later, earlier) = (&later.sequence, &earlier.sequence);
        let overlap = sets.can_be_empty(&later.items)
            || sets.can_be_empty(unit)
            || sets.first_of(&later.items).intersects(&sets.first_of(unit));
        earlier.guard.is_some() || !overlap
    }

    fn arm(&mut self, mut cluster: Vec<Rest>, mut known: Known) -> Arm {
        let Sequence { guard, text, site, .. } = &cluster[0].sequence;
        let mut arm = Arm { guard: guard.clone(), steps: Vec::new(), text: text.clone(), site: *site };
        self.depth += 1;
        if self.afford(cluster.iter().map(|rest| 1 + rest.sequence.items.len()).sum(), arm.site) {
            arm.steps.extend(self.announce(&mut cluster));
            self.follow(cluster, &mut known, &mut arm.steps);
        }
        self.depth -= 1;
        arm
    }

    /// Logs the alternative at once if it is known, and else where each one ends.
    fn announce(&self, cluster: &mut [Rest]) -> Option<Step> {
        if let [only] = cluster {
            return self.logging(Entry::Arm(only.logged_as.take()?));
        }
        for rest in cluster {
            rest.ending.extend(
                [Entry::Done(rest.logged_as.take()?), Entry::Close].into_iter().filter_map(|it| self.logging(it)),
            );
        }
        self.logging(Entry::Open)
    }

    fn follow(&mut self, mut cluster: Vec<Rest>, known: &mut Known, steps: &mut Vec<Step>) {
        while cluster.len() > 1 {
            let unit = cluster[0].unit().unwrap_or(0);
            let shared = cluster[0].sequence.items[..unit].to_vec();
            cluster.iter_mut().for_each(|rest| drop(rest.sequence.items.drain(..unit)));
            self.items(shared, known, steps);
            let mut clusters = self.clusters(cluster, known);
            if clusters.len() > 1 {
                let arms = clusters.into_iter().map(|cluster| self.arm(cluster, known.clone())).collect();
                return steps.push(self.choice(Origin::Alternatives, arms, None));
            }
            cluster = clusters.pop().unwrap_or_default();
        }
        for Rest { sequence, ending, .. } in cluster {
            self.items(sequence.items, known, steps);
            steps.extend(ending);
            steps.extend(sequence.exports.into_iter().map(|export| Step::Export(export, Transfer::Move)));
        }
    }
}
