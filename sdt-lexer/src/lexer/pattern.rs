//! Reads patterns and literals as what they match.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};

use super::cost::Budget;
use super::not_before;
use super::pieces::Pieces;
use crate::diagnostics::{Diagnostics, PatternProblem};
use crate::scheme::{Lexicon, Scheme};

/// Why a pattern cannot be used.
#[derive(Clone)]
pub enum Refusal {
    Problem(PatternProblem),
    /// It is too long or too costly, which the message says with its name.
    TooLong,
    /// The fault is another pattern's, and has been reported there.
    Echo,
}

impl Refusal {
    pub fn problem(self, subject: String) -> Option<PatternProblem> {
        match self {
            Self::Problem(problem) => Some(problem),
            Self::TooLong => Some(PatternProblem::TooLong { subject }),
            Self::Echo => None,
        }
    }
}

impl From<PatternProblem> for Refusal {
    fn from(problem: PatternProblem) -> Self {
        Self::Problem(problem)
    }
}

/// The pattern of each lexeme, unless it is faulty.
pub fn parse_all(scheme: &Scheme, lexicon: &Lexicon, diagnostics: &mut Diagnostics) -> Vec<Option<Hir>> {
    let mut budget = Budget::new();
    let mut pieces = Pieces::new(&lexicon.pieces, &mut budget, diagnostics);
    let mut patterns = Vec::new();
    for (index, lexeme) in lexicon.lexemes.iter().enumerate() {
        let (literal, subject) = (&lexeme.literal, || super::subject(scheme, lexicon, index));
        let mut hir = if literal.raw {
            pieces.fill_token(&literal.text).and_then(|text| budget.parse(&text))
        } else if scheme.options.ignore_case {
            Ok(Hir::concat(literal.text.chars().map(either_case).collect()))
        } else {
            Ok(Hir::literal(literal.text.as_bytes()))
        };
        if hir.as_ref().is_ok_and(matches_empty) {
            hir = Err(PatternProblem::MatchesEmpty { subject: subject() }.into());
        }
        if let Err(refusal) = &hir
            && let Some(problem) = refusal.clone().problem(subject())
        {
            diagnostics.error(literal.span, problem);
        }
        patterns.push(hir.ok());
    }
    pieces.warn_of_lost_blanks(diagnostics);
    patterns
}

fn either_case(letter: char) -> Hir {
    let ranges = [letter.to_ascii_lowercase(), letter.to_ascii_uppercase()].map(|it| ClassUnicodeRange::new(it, it));
    Hir::class(Class::Unicode(ClassUnicode::new(ranges)))
}

fn matches_empty(hir: &Hir) -> bool {
    match hir.kind() {
        _ if not_before::forbidden(hir).is_some() => true,
        HirKind::Literal(_) | HirKind::Class(_) => false,
        HirKind::Repetition(repetition) if repetition.min == 0 => true,
        HirKind::Alternation(choices) => choices.iter().any(matches_empty),
        other => other.subs().iter().all(matches_empty),
    }
}
