//! Fills in each `(?&name)` with the text of its piece, as a group.
//!
//! The flags around a reference reach into the piece. `(?x)` changes what is a comment, and so what is a reference, so
//! each piece is filled in twice: for use under that flag, and for use elsewhere.

use std::ops::Range;

use regex_syntax::ast::{Ast, ClassSetItem};

use super::cost::Budget;
use super::pattern::Refusal;
use super::regex::{self, Flags};
use crate::diagnostics::{Diagnostics, PatternProblem};
use crate::limits;
use crate::support::graph::{self, Edges};
use crate::support::{BitSet, Map, nearest};
use crate::syntax::ast::{Literal, Name};

const PLAIN: Flags = Flags { ignores_case: false, is_verbose: false };
const VERBOSE: Flags = Flags { ignores_case: false, is_verbose: true };

pub struct Pieces<'a> {
    declared: &'a [(Name, Literal)],
    indices: Map<&'a str, usize>,
    /// For each declaration, the piece, unless it is faulty.
    ready: Vec<Option<Piece>>,
    /// The pieces that some token or skip uses under `(?x)`.
    used_verbosely: BitSet<usize>,
}

struct Piece {
    plain: Filled,
    verbose: Result<Filled, Refusal>,
    /// A character that it matches, unless it is used under `(?x)`.
    lost_blank: Option<char>,
}

/// A pattern without references.
#[derive(Default)]
struct Filled {
    text: String,
    /// The pieces that stand in it under `(?x)`.
    verbose_pieces: BitSet<usize>,
}

impl<'a> Pieces<'a> {
    pub fn new(declared: &'a [(Name, Literal)], budget: &mut Budget, diagnostics: &mut Diagnostics) -> Self {
        let indices = declared.iter().enumerate().map(|(index, (name, _))| (name.text.as_str(), index)).collect();
        let ready = declared.iter().map(|_| None).collect();
        let mut pieces = Self { declared, indices, ready, used_verbosely: BitSet::default() };
        let uses: Edges<usize> = declared.iter().map(|(_, literal)| pieces.used_by(literal)).collect();
        // Each piece is filled in after those that it uses.
        for members in graph::components(&uses).into_iter().rev() {
            let index = members[0];
            let (name, literal) = &declared[index];
            let piece = if members.len() > 1 || uses[index].contains(&index) {
                Err(PatternProblem::RecursivePiece { name: name.text.clone() }.into())
            } else if literal.raw {
                pieces.raw_piece(name, &literal.text, budget)
            } else {
                Ok(exact_piece(&literal.text))
            };
            match piece {
                Ok(piece) => pieces.ready[index] = Some(piece),
                Err(refusal) => {
                    if let Some(problem) = refusal.problem(format!("the pattern `{}`", name.text)) {
                        diagnostics.error(literal.span, problem);
                    }
                }
            }
        }
        pieces
    }

    /// The pattern of a token or skip, with its pieces filled in.
    pub fn fill_token(&mut self, pattern: &str) -> Result<String, Refusal> {
        let filled = self.fill(&Reading::new(pattern, PLAIN)?)?;
        self.used_verbosely.absorb(&filled.verbose_pieces);
        Ok(filled.text)
    }

    pub fn warn_of_lost_blanks(&self, diagnostics: &mut Diagnostics) {
        for index in self.used_verbosely.iter() {
            if let Some(Piece { lost_blank: Some(blank), .. }) = self.ready[index] {
                let (name, literal) = &self.declared[index];
                diagnostics.warn(literal.span, PatternProblem::LostBlank { name: name.text.clone(), blank });
            }
        }
    }

    fn used_by(&self, literal: &Literal) -> Vec<usize> {
        let mut used = Vec::new();
        for flags in [PLAIN, VERBOSE] {
            if literal.raw
                && let Ok(reading) = Reading::new(&literal.text, flags)
            {
                used.extend(reading.references.iter().filter_map(|reference| self.indices.get(reference.name)));
            }
        }
        used
    }

    fn raw_piece(&self, name: &Name, pattern: &str, budget: &mut Budget) -> Result<Piece, Refusal> {
        let reading = Reading::new(pattern, PLAIN)?;
        let plain = self.fill(&reading)?;
        budget.parse(&plain.text)?;
        let Ok(verbose) = Reading::new(pattern, VERBOSE) else {
            let problem = PatternProblem::BrokenByVerbose { name: name.text.clone() };
            return Ok(Piece { plain, verbose: Err(problem.into()), lost_blank: None });
        };
        let lost = reading.blanks.iter().find(|(offset, _)| !verbose.blanks.contains_key(offset));
        Ok(Piece { plain, verbose: self.fill(&verbose), lost_blank: lost.map(|(_, &blank)| blank) })
    }

    fn fill(&self, reading: &Reading<'_>) -> Result<Filled, Refusal> {
        let (mut filled, mut copied) = (Filled::default(), 0);
        for Reference { range, name, is_verbose } in &reading.references {
            let Some(&index) = self.indices.get(name) else {
                let nearest = nearest(name, self.indices.keys().copied());
                return Err(PatternProblem::UnknownPiece { name: (*name).to_owned(), nearest }.into());
            };
            let piece = self.ready[index].as_ref().ok_or(Refusal::Echo)?;
            let mut inner = &piece.plain;
            if *is_verbose {
                inner = piece.verbose.as_ref().map_err(Refusal::clone)?;
                filled.verbose_pieces.insert(index);
            }
            filled.verbose_pieces.absorb(&inner.verbose_pieces);
            filled.text.extend([&reading.pattern[copied..range.start], "(?:", &inner.text, ")"]);
            copied = range.end;
            if filled.text.len() > limits::PATTERN_BYTES {
                return Err(Refusal::TooLong);
            }
        }
        filled.text.push_str(&reading.pattern[copied..]);
        if filled.text.len() > limits::PATTERN_BYTES {
            return Err(Refusal::TooLong);
        }
        // The comment would take the parenthesis that closes a piece, and all after it.
        if reading.ends_in_comment {
            filled.text.push('\n');
        }
        Ok(filled)
    }
}

fn exact_piece(text: &str) -> Piece {
    let escaped = regex_syntax::escape(text);
    let verbose = Filled { text: format!("(?-x){escaped}"), ..Filled::default() };
    Piece { plain: Filled { text: escaped, ..Filled::default() }, verbose: Ok(verbose), lost_blank: None }
}

/// What a pattern says under the flags around it.
struct Reading<'a> {
    pattern: &'a str,
    references: Vec<Reference<'a>>,
    /// The white space and `#` that it matches, by their offsets.
    blanks: Map<usize, char>,
    ends_in_comment: bool,
}

/// A `(?&name)` that is neither escaped nor in a class or comment.
struct Reference<'a> {
    range: Range<usize>,
    name: &'a str,
    is_verbose: bool,
}

impl<'a> Reading<'a> {
    fn new(pattern: &'a str, flags: Flags) -> Result<Self, Refusal> {
        if pattern.len() > limits::PATTERN_BYTES {
            return Err(Refusal::TooLong);
        }
        let parsed = regex::parse(&with_references_as_groups(pattern), pattern, flags)?;
        let (mut references, mut literals) = (Vec::new(), Vec::new());
        for (node, Flags { is_verbose, .. }) in regex::nodes(&parsed.ast, flags) {
            let range = node.span().start.offset..node.span().end.offset;
            match node {
                Ast::Group(_) => {
                    if let Some(name) = referenced_name(&pattern[range.clone()]) {
                        references.push(Reference { range, name, is_verbose });
                    }
                }
                Ast::Literal(literal) => literals.push(&**literal),
                Ast::ClassBracketed(class) => {
                    for member in regex::all_members(&class.kind) {
                        match member {
                            ClassSetItem::Literal(literal) => literals.push(literal),
                            ClassSetItem::Range(range) => literals.extend([&range.start, &range.end]),
                            _ => {}
                        }
                    }
                }
                _ => {}
            }
        }
        literals.retain(|literal| literal.c.is_whitespace() || literal.c == '#');
        let blanks = literals.iter().map(|literal| (literal.span.start.offset, literal.c)).collect();
        let ends_in_comment = parsed.comments.last().is_some_and(|comment| comment.span.end.offset == pattern.len());
        Ok(Self { pattern, references, blanks, ends_in_comment })
    }
}

/// Turns each `(?&name)` into `(?:name)`, so that `regex-syntax` itself tells which of them are groups.
fn with_references_as_groups(pattern: &str) -> String {
    let mut masked = pattern.to_owned();
    for (at, _) in pattern.match_indices("(?&") {
        if referenced_name(&pattern[at..]).is_some() {
            masked.replace_range(at..at + 3, "(?:");
        }
    }
    masked
}

/// The name in the `(?&name)` that a text starts with.
fn referenced_name(text: &str) -> Option<&str> {
    let rest = text.strip_prefix("(?&")?;
    let ends_name = |letter: char| letter.is_ascii_punctuation() && letter != '_' || letter.is_whitespace();
    let (name, after) = rest.split_at(rest.find(ends_name)?);
    after.starts_with(')').then_some(name)
}
