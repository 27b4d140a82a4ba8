//! Reads patterns and literals as sets of strings.

use regex_syntax::ast::ErrorKind;
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};

use crate::diagnostics::{Diagnostics, PatternProblem};
use crate::limits;
use crate::scheme::{Lexeme, Lexicon, Scheme};
use crate::support::graph::{self, Edges};
use crate::support::{Map, nearest};

/// The pattern of each lexeme, unless it is faulty.
pub fn parse_all(scheme: &Scheme, lexicon: &Lexicon, diagnostics: &mut Diagnostics) -> Vec<Option<Hir>> {
    let mut budget = Budget { bytes: 10 * limits::PATTERN_BYTES, classes: limits::LARGE_CLASSES, is_spent: false };
    let pieces = pieces(lexicon, &mut budget, diagnostics);
    let parse_one = |(index, lexeme): (usize, &Lexeme)| {
        let (literal, subject) = (&lexeme.literal, || super::subject(scheme, lexicon, index));
        let hir = match literal.raw {
            true => fill(&literal.text, &pieces, subject).and_then(|text| budget.parse(&text, subject)),
            false if scheme.options.ignore_case => Ok(Hir::concat(literal.text.chars().map(either_case).collect())),
            false => Ok(Hir::literal(literal.text.as_bytes())),
        };
        let hir = hir.and_then(|hir| {
            if matches_empty(&hir) { Err(Some(PatternProblem::MatchesEmpty { subject: subject() })) } else { Ok(hir) }
        });
        hir.map_err(|problem| problem.map(|problem| diagnostics.error(literal.span, problem))).ok()
    };
    lexicon.lexemes.iter().enumerate().map(parse_one).collect()
}

/// What is left for reading patterns. `regex-syntax` has no limit of its own, and large classes take it long.
struct Budget {
    bytes: usize,
    classes: usize,
    is_spent: bool,
}

impl Budget {
    /// There is no problem to report if an earlier pattern has used up the budget.
    fn parse(&mut self, pattern: &str, subject: impl Fn() -> String) -> Result<Hir, Option<PatternProblem>> {
        let is_flag = |letter: &char| letter.is_ascii_alphabetic();
        let folds = pattern.split("(?").skip(1).any(|rest| rest.chars().take_while(is_flag).any(|flag| flag == 'i'));
        let named = pattern.split('\\').skip(1).filter(|rest| rest.starts_with(['w', 'W', 'p', 'P', 'S', 'D']));
        let is_far = |end: &&str| {
            ["\\x{", "\\u", "\\U"].iter().any(|it| end.starts_with(it)) || end.starts_with(|it: char| !it.is_ascii())
        };
        let classes = named.count() + pattern.split('-').skip(1).filter(|end| folds && is_far(end)).count();
        let price = classes * if folds { limits::FOLDED_CLASS } else { 1 };
        if self.is_spent || price > self.classes || pattern.len() > self.bytes {
            return Err(
                (!std::mem::replace(&mut self.is_spent, true)).then(|| PatternProblem::TooLong { subject: subject() })
            );
        }
        (self.classes, self.bytes) = (self.classes - price, self.bytes - pattern.len());
        parse(pattern).map_err(Some)
    }
}

fn either_case(letter: char) -> Hir {
    let ranges = [letter.to_ascii_lowercase(), letter.to_ascii_uppercase()].map(|it| ClassUnicodeRange::new(it, it));
    Hir::class(Class::Unicode(ClassUnicode::new(ranges)))
}

/// The text of each piece with its own pieces filled in, unless it is faulty.
type Pieces<'a> = Map<&'a str, Option<String>>;

fn pieces<'a>(lexicon: &'a Lexicon, budget: &mut Budget, diagnostics: &mut Diagnostics) -> Pieces<'a> {
    let declared = &lexicon.pieces;
    let indices: Map<&str, usize> =
        declared.iter().enumerate().map(|(index, (name, _))| (name.text.as_str(), index)).collect();
    let used = |text| references(text).into_iter().filter_map(|(_, name)| indices.get(name).copied()).collect();
    let uses: Edges<usize> =
        declared.iter().map(|(_, literal)| if literal.raw { used(&literal.text) } else { Vec::new() }).collect();
    let mut pieces: Pieces<'a> = indices.keys().map(|&name| (name, None)).collect();
    for members in graph::components(&uses).into_iter().rev() {
        let (name, literal) = &declared[members[0]];
        let text = if members.len() > 1 || uses[members[0]].contains(&members[0]) {
            Err(Some(PatternProblem::RecursivePiece { name: name.text.clone() }))
        } else if literal.raw {
            let subject = || format!("the pattern `{}`", name.text);
            fill(&literal.text, &pieces, subject).and_then(|text| budget.parse(&text, subject).map(|_| text))
        } else {
            Ok(regex_syntax::escape(&literal.text))
        };
        let text = text.map_err(|problem| problem.map(|problem| diagnostics.error(literal.span, problem)));
        pieces.insert(&name.text, text.ok());
    }
    pieces
}

/// The offset and name of each `(?&name)` that is not escaped or in a character class.
fn references(pattern: &str) -> Vec<(usize, &str)> {
    let (mut found, mut classes) = (Vec::new(), 0_usize);
    let mut letters = pattern.char_indices().peekable();
    while let Some((at, letter)) = letters.next() {
        match letter {
            '\\' => drop(letters.next()),
            '[' => {
                classes += 1;
                // A `]` that comes first is a member.
                letters.next_if(|&(_, letter)| letter == '^');
                letters.next_if(|&(_, letter)| letter == ']');
            }
            ']' => classes = classes.saturating_sub(1),
            '(' if classes == 0
                && found.last().is_none_or(|&(start, name): &(usize, &str)| start + name.len() + 3 < at) =>
            {
                let name = pattern[at..].strip_prefix("(?&").and_then(|rest| rest.split_once(')'));
                found.extend(name.map(|(name, _)| (at, name)));
            }
            _ => {}
        }
    }
    found
}

/// Fills in the pieces. There is no problem to report if the fault is a piece's own.
fn fill(pattern: &str, pieces: &Pieces<'_>, subject: impl Fn() -> String) -> Result<String, Option<PatternProblem>> {
    let (mut filled, mut copied) = (String::new(), 0);
    for (at, name) in references(pattern) {
        let unknown =
            || PatternProblem::UnknownPiece { name: name.to_owned(), nearest: nearest(name, pieces.keys().copied()) };
        let piece = pieces.get(name).ok_or_else(unknown)?.as_ref().ok_or(None)?;
        filled.extend([&pattern[copied..at], "(?:", piece, ")"]);
        copied = at + "(?&)".len() + name.len();
        if filled.len() > limits::PATTERN_BYTES {
            break;
        }
    }
    filled.push_str(&pattern[copied..]);
    if filled.len() > limits::PATTERN_BYTES {
        Err(Some(PatternProblem::TooLong { subject: subject() }))
    } else {
        Ok(filled)
    }
}

fn parse(pattern: &str) -> Result<Hir, PatternProblem> {
    let invalid = |reason: &dyn ToString, span: &regex_syntax::ast::Span| {
        let part = pattern.get(span.start.offset..span.end.offset).filter(|part| !part.is_empty()).unwrap_or(pattern);
        PatternProblem::Invalid { reason: reason.to_string(), part: part.chars().take(40).collect() }
    };
    let hir = regex_syntax::parse(pattern).map_err(|error| match &error {
        regex_syntax::Error::Parse(error) if *error.kind() == ErrorKind::UnsupportedLookAround => {
            PatternProblem::LookAround
        }
        regex_syntax::Error::Parse(error) => invalid(error.kind(), error.span()),
        regex_syntax::Error::Translate(error) => invalid(error.kind(), error.span()),
        other => PatternProblem::Invalid { reason: other.to_string(), part: pattern.to_owned() },
    })?;
    if !hir.properties().look_set().is_empty() {
        Err(PatternProblem::Anchor)
    } else if is_lazy(&hir) {
        Err(PatternProblem::Lazy)
    } else {
        Ok(hir)
    }
}

fn is_lazy(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(repetition) if !repetition.greedy) || hir.kind().subs().iter().any(is_lazy)
}

fn matches_empty(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Literal(_) | HirKind::Class(_) => false,
        HirKind::Repetition(repetition) if repetition.min == 0 => true,
        HirKind::Alternation(choices) => choices.iter().any(matches_empty),
        other => other.subs().iter().all(matches_empty),
    }
}
