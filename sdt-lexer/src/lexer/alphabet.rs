//! Divides the characters into the classes that no pattern tells apart.

use super::nfa::Ranges;
use crate::support::Map;

/// The class of each character.
#[derive(Clone, Default)]
pub struct Alphabet {
    /// The first code point of each run of one class, in order, and that class.
    pub runs: Vec<(u32, usize)>,
    /// The number of classes.
    pub size: usize,
}

impl Alphabet {
    /// The coarsest classes of which each set is a union, and the classes of each set, unless `work` runs out.
    pub fn new(sets: &[Ranges], work: &mut usize) -> Option<(Self, Vec<Vec<usize>>)> {
        // A run starts at the end of ASCII, since generated code treats the two sides differently.
        let mut starts = vec![0, 0x80];
        for &(first, last) in sets.iter().flatten() {
            starts.extend_from_slice(&[first, last + 1]);
        }
        starts.sort_unstable();
        starts.dedup();
        starts.retain(|&start| start <= char::MAX.into());
        // For each run, the sets that hold it. Runs with the same sets are one class.
        let mut memberships = vec![Vec::new(); starts.len()];
        for (set, ranges) in sets.iter().enumerate() {
            for &(first, last) in ranges {
                let runs =
                    starts.partition_point(|&start| start < first)..starts.partition_point(|&start| start <= last);
                *work = work.checked_sub(runs.len())?;
                for membership in &mut memberships[runs] {
                    membership.push(set);
                }
            }
        }
        let (mut classes, mut members) = (Map::new(), vec![Vec::new(); sets.len()]);
        let mut runs = Vec::new();
        for (start, membership) in starts.into_iter().zip(memberships) {
            let fresh = classes.len();
            let class = *classes.get_or_insert_with(membership, |membership| {
                for &set in membership {
                    members[set].push(fresh);
                }
                fresh
            });
            runs.push((start, class));
        }
        Some((Self { runs, size: classes.len() }, members))
    }

    /// The class of a character.
    pub fn class(&self, letter: char) -> usize {
        self.class_of_code(letter.into())
    }

    fn class_of_code(&self, code: u32) -> usize {
        self.runs[self.runs.partition_point(|&(start, _)| start <= code) - 1].1
    }

    /// For each class of an alphabet that tells more characters apart, the class of this one that holds it.
    pub(super) fn classes_of(&self, finer: &Self) -> Vec<usize> {
        let mut classes = vec![0; finer.size];
        for &(start, class) in &finer.runs {
            classes[class] = self.class_of_code(start);
        }
        classes
    }

    /// The runs beyond ASCII.
    pub fn wide_runs(&self) -> &[(u32, usize)] {
        &self.runs[self.runs.partition_point(|&(start, _)| start < 0x80)..]
    }
}
