//! Sets of characters, with how a pattern spells them.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};

use super::properties;
use crate::import::g4::escapes::Entry;

pub struct CharSet {
    /// What is written between its brackets.
    pub members: Vec<Member>,
    pub is_negated: bool,
    /// The characters that it matches.
    pub class: ClassUnicode,
}

#[derive(Clone, PartialEq)]
pub enum Member {
    Range(char, char),
    /// A class in the syntax of the `regex` crate, such as `\p{L}`.
    Class(String),
}

impl CharSet {
    /// The set of some entries. If it ignores case, the other case of each range is written out, since `(?i)` would add
    /// more than ANTLR does: a range that holds the Kelvin sign would match `k`.
    pub fn new(entries: &[Entry], ignores_case: bool) -> Result<Self, String> {
        let mut members = Vec::new();
        for entry in entries {
            match entry {
                Entry::Property { name, is_negated } => members.push(properties::member(name, *is_negated)?),
                &Entry::Range(first, last) => {
                    let Some((first, last)) = without_surrogates(first, last) else { continue };
                    members.push(Member::Range(first, last));
                    if ignores_case && let Some(other) = other_case(first, last) {
                        members.push(other);
                    }
                }
            }
        }
        Ok(Self::of_members(members))
    }

    pub fn of_members(all: Vec<Member>) -> Self {
        let (mut members, mut ranges) = (Vec::<Member>::new(), Vec::new());
        for member in all {
            // `[a-zA-Z]` would have each range twice, once the other case is added.
            if !members.iter().rev().take(8).any(|known| *known == member) {
                ranges.extend(member.class().unwrap_or_else(ClassUnicode::empty).iter());
                members.push(member);
            }
        }
        Self { members, is_negated: false, class: ClassUnicode::new(ranges) }
    }

    /// The set of just these characters, spelt by those that it lacks if it has the last of all.
    pub fn of_class(mut class: ClassUnicode) -> Self {
        let is_negated = class.ranges().last().is_some_and(|range| range.end() == char::MAX);
        if is_negated {
            class.negate();
        }
        let set = Self::of_members(class.iter().map(|range| Member::Range(range.start(), range.end())).collect());
        if is_negated { set.negated() } else { set }
    }

    pub fn any() -> Self {
        Self::of_members(Vec::new()).negated()
    }

    pub fn negated(mut self) -> Self {
        self.class.negate();
        Self { is_negated: !self.is_negated, ..self }
    }

    /// Its character, if it has just one.
    pub fn only(&self) -> Option<char> {
        match self.class.ranges() {
            [range] if range.start() == range.end() => Some(range.start()),
            _ => None,
        }
    }

    /// Its letter as it is written first, if it is just the two cases of an ASCII letter.
    pub fn either_case(&self) -> Option<char> {
        match self.members[..] {
            [Member::Range(one, end), Member::Range(other, other_end)] if !self.is_negated => {
                (one == end && other == other_end && one.eq_ignore_ascii_case(&other)).then_some(one)
            }
            _ => None,
        }
    }
}

impl Member {
    /// Its characters, unless the `regex` crate does not know it.
    pub fn class(&self) -> Option<ClassUnicode> {
        match self {
            &Self::Range(first, last) => Some(ClassUnicode::new([ClassUnicodeRange::new(first, last)])),
            Self::Class(text) => match regex_syntax::parse(text).ok()?.into_kind() {
                HirKind::Class(Class::Unicode(class)) => Some(class),
                HirKind::Literal(only) => {
                    let letter = str::from_utf8(&only.0).ok()?.chars().next()?;
                    Self::Range(letter, letter).class()
                }
                _ => Some(ClassUnicode::empty()),
            },
        }
    }
}

/// The first and the last character among a range of code points, if it has any.
pub fn without_surrogates(first: u32, last: u32) -> Option<(char, char)> {
    let (first, last) = (char::from_u32(first).unwrap_or('\u{E000}'), char::from_u32(last).unwrap_or('\u{D7FF}'));
    (first <= last).then_some((first, last))
}

/// The range in the other case. ANTLR adds one only if both ends have the same case, and keep their distance.
fn other_case(first: char, last: char) -> Option<Member> {
    let lower = [first, last].map(|letter| recased(letter, letter.to_lowercase()));
    let upper = [first, last].map(|letter| recased(letter, letter.to_uppercase()));
    let width = |[first, last]: [char; 2]| i64::from(u32::from(last)) - i64::from(u32::from(first));
    let [other_first, other_last] = if lower == [first, last] { upper } else { lower };
    let is_one_case = (lower[0] == first) == (lower[1] == last);
    let has_other = lower != upper && is_one_case && width(lower) == width(upper) && other_first <= other_last;
    has_other.then_some(Member::Range(other_first, other_last))
}

/// A letter such as `ß`, whose other case has several, stays as it is.
fn recased(letter: char, mut other: impl ExactSizeIterator<Item = char>) -> char {
    if other.len() == 1 { other.next().unwrap_or(letter) } else { letter }
}
