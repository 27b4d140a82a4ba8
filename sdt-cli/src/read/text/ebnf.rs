//! Under `--ebnf`, tells the brackets and suffixes that are signs from those that are tokens.
//!
//! Afterwards the brackets that are signs come in pairs, and a sign that is a suffix follows an element.

use sdt_core::limits::GROUP_DEPTH;

use super::names::Names;
use super::productions::{Production, all_words};
use super::remarks::Remarks;
use super::together::spaced;
use super::words::{CLOSERS, Fault, Kind, OPENERS, SUFFIXES, Word};

const QUOTE_IT: &str = "help: under `--ebnf`, put quotes around a bracket that is a token";

pub fn find_signs(productions: &mut [Production], names: &Names, remarks: &mut Remarks) -> Result<(), Fault> {
    let is_quoted_mark = |word: &Word| word.kind == Kind::Quoted && !word.text.contains(char::is_alphanumeric);
    let quotes_marks = all_words(productions).any(is_quoted_mark);
    let mut judge = Judge { names, quotes_marks, tokens: Vec::new(), signs: Vec::new() };
    for Production { body, .. } in productions {
        let pairs = pairs(body)?;
        judge.suffixes(body);
        for (open, close) in pairs {
            judge.parentheses(body, open, close);
        }
    }
    remarks.note_about(&judge.tokens, |places| {
        format!("read as tokens, and not as EBNF: the marks in {places}; a suffix touches its symbol, as in `A* B`")
    });
    remarks.note_about(&judge.signs, |places| format!("read as EBNF: the marks in {places}; quote them for tokens"));
    Ok(())
}

/// Makes signs of all brackets, and gives where each pair stands, the inner ones first.
fn pairs(body: &mut [Word]) -> Result<Vec<(usize, usize)>, Fault> {
    let (mut open, mut pairs) = (Vec::new(), Vec::new());
    for at in 0..body.len() {
        if body[at].is_among(&OPENERS) {
            if open.len() == GROUP_DEPTH / 2 {
                return Err(body[at].fault(format!("too many groups inside one another: the limit is {}", open.len())));
            }
            open.push(at);
        } else if let Some(sort) = CLOSERS.iter().position(|closer| body[at].is_among(&[closer])) {
            let start = open.pop().filter(|&start| body[start].text == OPENERS[sort]);
            let start = start.ok_or_else(|| body[at].fault(format!("this bracket closes nothing\n{QUOTE_IT}")))?;
            (body[start].kind, body[at].kind) = (Kind::Sign, Kind::Sign);
            pairs.push((start, at));
        }
    }
    match open.last() {
        Some(&start) => Err(body[start].fault(format!("this bracket is not closed\n{QUOTE_IT}"))),
        None => Ok(pairs),
    }
}

/// Many books tell a token from a sign only by its typeface, which a text file has lost.
struct Judge<'a> {
    names: &'a Names,
    /// Whether the file puts quotes around marks, so that those without are signs.
    quotes_marks: bool,
    /// The doubtful places that were read as tokens, and as signs.
    tokens: Vec<String>,
    signs: Vec<String>,
}

impl Judge<'_> {
    /// Makes a sign of each mark after an element, unless it looks like the operator in `E + T` or `E+T`.
    fn suffixes(&mut self, body: &mut [Word]) {
        for at in 1..body.len() {
            let (before, mark) = (&body[at - 1], &body[at]);
            if !mark.is_among(&SUFFIXES) || !(before.is_symbol() || before.is_among(&CLOSERS)) {
                continue;
            }
            let is_operand = |word: &&Word| {
                word.is_among(&OPENERS) || word.is_symbol() && word.text.starts_with(char::is_alphanumeric)
            };
            let operand = body.get(at + 1).filter(is_operand).filter(|next| mark.touches(next) == before.touches(mark));
            let mut is_infix = false;
            let may_be_infix = !self.quotes_marks && before.is_symbol() && mark.text != "?";
            if may_be_infix && let Some(next) = operand {
                is_infix = !before.touches(mark) || self.names.is_rule(before) && self.names.is_rule(next);
                let places = if is_infix { &mut self.tokens } else { &mut self.signs };
                places.push(spaced(&body[at - 1..=at + 1]));
            }
            if !is_infix {
                body[at].kind = Kind::Sign;
            }
        }
    }

    /// Parentheses without a bar or a suffix do nothing as signs. Around one element, as in `( E )`, they are tokens.
    fn parentheses(&mut self, body: &mut [Word], open: usize, close: usize) {
        let has_suffix = body.get(close + 1).is_some_and(|next| next.kind == Kind::Sign && next.is_among(&SUFFIXES));
        if body[open].text != "(" || has_suffix || self.quotes_marks {
            return;
        }
        let (mut depth, mut elements) = (0, 0);
        for word in &body[open + 1..close] {
            match word.kind {
                Kind::Bar if depth == 0 => return,
                Kind::Sign if word.is_among(&SUFFIXES) => {}
                _ if word.is_among(&OPENERS) => depth += 1,
                _ => {
                    depth -= usize::from(word.is_among(&CLOSERS));
                    elements += usize::from(depth == 0);
                }
            }
        }
        let place = spaced(&body[open..=close.min(open + 20)]);
        if elements > 1 {
            self.signs.push(place);
        } else {
            self.tokens.push(place);
            (body[open].kind, body[close].kind) = (Kind::Bare, Kind::Bare);
        }
    }
}
