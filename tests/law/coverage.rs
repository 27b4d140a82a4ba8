//! Proof that random cases reach what they are meant to test.

use std::collections::BTreeMap;

#[derive(Default)]
pub struct Coverage(BTreeMap<&'static str, usize>);

impl Coverage {
    /// Makes each feature required, and counts those that this case has.
    pub fn count(&mut self, features: impl IntoIterator<Item = (&'static str, bool)>) {
        for (feature, present) in features {
            *self.0.entry(feature).or_default() += usize::from(present);
        }
    }

    pub fn missing(&self) -> Vec<&'static str> {
        self.0.iter().filter(|(_, count)| **count == 0).map(|(feature, _)| *feature).collect()
    }

    pub fn assert_complete(&self) {
        println!("{:#?}", self.0);
        let missing = self.missing();
        assert!(!self.0.is_empty() && missing.is_empty(), "no case has {missing:?}");
    }
}
