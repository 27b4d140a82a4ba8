//! The classes of characters that no pattern of a grammar tells apart. Automata read those, and not characters.

use std::collections::HashMap;
use std::rc::Rc;

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};
use sdt_core::lexer::Alphabet;

use super::pattern::Pattern;
use super::sets::{CharSet, without_surrogates};

pub struct Classes {
    /// The characters of each.
    pub characters: Vec<ClassUnicode>,
    /// A fragment's set stands in many patterns and may be large, so it is known by its address.
    of_set: HashMap<*const CharSet, Rc<[usize]>>,
}

impl Classes {
    /// Those of some patterns, which must outlive them, unless `work` runs out.
    pub fn new(patterns: &[Pattern], work: &mut usize) -> Option<Self> {
        // The ranges of each set, once for all that have the same.
        let mut distinct = Vec::new();
        let mut index_of_ranges = HashMap::new();
        let mut index_of_set = HashMap::new();
        for pattern in patterns {
            pattern.visit(&mut |part| {
                let Pattern::Set(set) = part else { return };
                index_of_set.entry(Rc::as_ptr(set)).or_insert_with(|| {
                    let ranges: Vec<_> = set.class.iter().map(|it| (it.start().into(), it.end().into())).collect();
                    *index_of_ranges.entry(ranges.clone()).or_insert_with(|| {
                        distinct.push(ranges);
                        distinct.len() - 1
                    })
                });
            });
        }
        let (alphabet, members) = Alphabet::new(&distinct, work)?;
        let characters = characters(&alphabet);
        // A class of nothing but surrogates is in no text.
        let has_characters = |class: &usize| !characters[*class].ranges().is_empty();
        let members: Vec<Rc<[usize]>> =
            members.into_iter().map(|it| it.into_iter().filter(has_characters).collect()).collect();
        let of_set = index_of_set.into_iter().map(|(set, index)| (set, members[index].clone())).collect();
        Some(Self { characters, of_set })
    }

    /// The classes that make up a set of those patterns.
    pub fn of(&self, set: &Rc<CharSet>) -> Rc<[usize]> {
        self.of_set[&Rc::as_ptr(set)].clone()
    }
}

fn characters(alphabet: &Alphabet) -> Vec<ClassUnicode> {
    let mut ranges = vec![Vec::new(); alphabet.size];
    for (at, &(start, class)) in alphabet.runs.iter().enumerate() {
        let end = alphabet.runs.get(at + 1).map_or(char::MAX.into(), |&(next, _)| next - 1);
        if let Some((first, last)) = without_surrogates(start, end) {
            ranges[class].push(ClassUnicodeRange::new(first, last));
        }
    }
    ranges.into_iter().map(ClassUnicode::new).collect()
}
