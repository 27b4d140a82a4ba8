//! What a lexer rule matches.

use std::rc::Rc;

use super::sets::CharSet;
use crate::import::g4::{Count, Repeat};

/// The index of a lexer rule.
pub type RuleId = usize;

#[derive(Clone)]
pub enum Pattern {
    Set(Rc<CharSet>),
    /// The end of input.
    End,
    Sequence(Vec<Pattern>),
    /// Without choices, it matches nothing.
    Choice(Vec<Pattern>),
    Repeat(Box<Pattern>, Repeat),
    /// Another rule. Once a pattern is unfolded, this is left only where a rule comes inside itself.
    Call(RuleId),
    /// Another rule, with what it matches.
    Piece(RuleId, Box<Pattern>),
}

/// A pattern that matches one text.
pub struct Text {
    pub letters: String,
    /// Whether it has an ASCII letter that matches in one case only, and one that matches in either.
    pub has_exact_case: bool,
    pub has_either_case: bool,
}

impl Pattern {
    pub const EMPTY: Self = Self::Sequence(Vec::new());
    pub const NOTHING: Self = Self::Choice(Vec::new());

    pub fn set(set: CharSet) -> Self {
        if set.class.ranges().is_empty() { Self::NOTHING } else { Self::Set(Rc::new(set)) }
    }

    pub fn sequence(parts: impl IntoIterator<Item = Self>) -> Self {
        let mut flat = Vec::new();
        for part in parts {
            match part {
                Self::Sequence(inner) => flat.extend(inner),
                _ if part.is_nothing() => return Self::NOTHING,
                _ => flat.push(part),
            }
        }
        if flat.len() == 1 { flat.remove(0) } else { Self::Sequence(flat) }
    }

    pub fn choice(choices: impl IntoIterator<Item = Self>) -> Self {
        let mut flat = Vec::new();
        for choice in choices {
            match choice {
                Self::Choice(inner) => flat.extend(inner),
                _ => flat.push(choice),
            }
        }
        if flat.len() == 1 { flat.remove(0) } else { Self::Choice(flat) }
    }

    pub fn repeated(self, repeat: Repeat) -> Self {
        match repeat.count {
            Count::Some if self.is_nothing() => self,
            _ if self.is_nothing() || self.is_empty() => Self::EMPTY,
            _ => Self::Repeat(Box::new(self), repeat),
        }
    }

    pub fn greedily(self, count: Count) -> Self {
        self.repeated(Repeat { count, is_lazy: false })
    }

    pub fn is_nothing(&self) -> bool {
        matches!(self, Self::Choice(choices) if choices.is_empty())
    }

    pub fn is_empty(&self) -> bool {
        matches!(self, Self::Sequence(parts) if parts.is_empty())
    }

    pub fn parts(&self) -> &[Self] {
        match self {
            Self::Set(_) | Self::End | Self::Call(_) => &[],
            Self::Sequence(parts) | Self::Choice(parts) => parts,
            Self::Repeat(inner, _) | Self::Piece(_, inner) => std::slice::from_ref(inner),
        }
    }

    /// Visits it and all inside it.
    pub fn visit<'a>(&'a self, visitor: &mut impl FnMut(&'a Self)) {
        visitor(self);
        for part in self.parts() {
            part.visit(visitor);
        }
    }

    pub fn size(&self) -> usize {
        1 + self.parts().iter().map(Self::size).sum::<usize>()
    }

    pub fn has(&self, holds: &dyn Fn(&Self) -> bool) -> bool {
        holds(self) || self.parts().iter().any(|part| part.has(holds))
    }

    pub fn is_lazy(&self) -> bool {
        self.has(&|part| matches!(part, Self::Repeat(_, repeat) if repeat.is_lazy))
    }

    pub fn has_end(&self) -> bool {
        self.has(&|part| matches!(part, Self::End))
    }

    pub fn has_call(&self) -> bool {
        self.has(&|part| matches!(part, Self::Call(_)))
    }

    /// Whether a pattern of sdt can have its form. There the end of input must come last, and nothing be lazy beside
    /// it.
    pub fn can_be_spelt(&self) -> bool {
        !self.has_call() && (!self.has_end() || self.ends_come_last() && !self.is_lazy())
    }

    fn ends_come_last(&self) -> bool {
        match self {
            Self::Sequence(parts) => {
                parts.split_last().is_none_or(|(last, most)| last.ends_come_last() && !most.iter().any(Self::has_end))
            }
            Self::Repeat(inner, _) => !inner.has_end(),
            _ => self.parts().iter().all(Self::ends_come_last),
        }
    }

    pub fn can_be_empty(&self) -> bool {
        match self {
            Self::Set(_) | Self::Call(_) => false,
            Self::Repeat(_, repeat) if repeat.count != Count::Some => true,
            Self::Choice(choices) => choices.iter().any(Self::can_be_empty),
            _ => self.parts().iter().all(Self::can_be_empty),
        }
    }

    /// The pattern less its empty match: `a*` gives `a+`, and `a? b?` gives `a b? | b`.
    pub fn not_empty(&self) -> Self {
        match self {
            _ if !self.can_be_empty() => self.clone(),
            Self::Set(_) | Self::Call(_) | Self::End => Self::NOTHING,
            Self::Choice(_) | Self::Piece(..) => Self::choice(self.parts().iter().map(Self::not_empty)),
            Self::Repeat(inner, Repeat { count: Count::Optional, .. }) => inner.not_empty(),
            Self::Repeat(inner, repeat) => inner.not_empty().repeated(Repeat { count: Count::Some, ..*repeat }),
            Self::Sequence(parts) => {
                let starting_at = |at: usize| Self::sequence([&[parts[at].not_empty()], &parts[at + 1..]].concat());
                Self::choice((0..parts.len()).map(starting_at))
            }
        }
    }

    /// Its text, if it has just one but for the case of ASCII letters.
    pub fn text(&self) -> Option<Text> {
        let mut text = Text { letters: String::new(), has_exact_case: false, has_either_case: false };
        self.add_letters(&mut text)?;
        (!text.letters.is_empty()).then_some(text)
    }

    fn add_letters(&self, text: &mut Text) -> Option<()> {
        match self {
            Self::Sequence(_) | Self::Piece(..) => return self.parts().iter().try_for_each(|it| it.add_letters(text)),
            Self::Set(set) => {
                if let Some(letter) = set.either_case() {
                    text.letters.push(letter);
                    text.has_either_case = true;
                } else {
                    let letter = set.only()?;
                    text.letters.push(letter);
                    text.has_exact_case |= letter.is_ascii_alphabetic();
                }
            }
            Self::End | Self::Choice(_) | Self::Repeat(..) | Self::Call(_) => return None,
        }
        Some(())
    }
}
