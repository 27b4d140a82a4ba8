//! Tells the brackets and suffixes of EBNF from those of the language, in a file that is read without `--ebnf`.

use std::collections::BTreeSet;

use crate::read::text::names::Names;
use crate::read::text::productions::{Production, all_alternatives, all_words};
use crate::read::text::together::cut;
use crate::read::text::words::{CLOSERS, Kind, OPENERS, SUFFIXES, Word};

/// The first mark that is more likely a sign than a token.
pub fn sign_of_ebnf(productions: &[Production], names: &Names) -> Option<Word> {
    let is_quoted_bracket = |word: &Word| word.kind == Kind::Quoted && OPENERS.contains(&word.text.as_str());
    let judge = Judge {
        names,
        lists: lists(productions, names),
        quotes_brackets: all_words(productions).any(is_quoted_bracket),
    };
    let parts =
        |word: &Word| if names.is_bare_token(word) { cut(word, names, &mut Vec::new()) } else { vec![word.clone()] };
    productions.iter().find_map(|production| {
        let body: Vec<_> = production.body.iter().flat_map(parts).collect();
        let mut alternatives = body.split(|word| word.kind == Kind::Bar);
        let bracket = judge.bracket(&production.head, &body);
        bracket.or_else(|| alternatives.find_map(|words| judge.suffix(&production.head, words))).cloned()
    })
}

/// The rules that repeat or leave out something by themselves, so that EBNF has no need to.
fn lists<'a>(productions: &'a [Production], names: &Names) -> BTreeSet<&'a str> {
    let mut lists = BTreeSet::new();
    // `L -> X Rest` is one if `Rest` is, which is known in the second round.
    for _ in 0..2 {
        for (head, words) in all_alternatives(productions) {
            let is_head = |word: &Word| word.text == head.text;
            let is_list = match words {
                [only] => only.kind == Kind::Empty || names.is_rule(only) && lists.contains(only.text.as_str()),
                [first, last] if lists.contains(last.text.as_str()) && names.is_rule(first) => true,
                [first, last] | [first, _, last] => is_head(first) || is_head(last),
                _ => false,
            };
            if is_list {
                lists.insert(head.text.as_str());
            }
        }
    }
    lists
}

struct Judge<'a> {
    names: &'a Names,
    lists: BTreeSet<&'a str>,
    /// Whether some brackets have quotes, which the others would have too if they were tokens.
    quotes_brackets: bool,
}

impl Judge<'_> {
    fn bracket<'w>(&self, head: &Word, body: &'w [Word]) -> Option<&'w Word> {
        let (mut open, mut last_bar) = (Vec::new(), 0);
        for (at, word) in body.iter().enumerate() {
            if word.kind == Kind::Bar {
                last_bar = at;
            } else if word.is_among(&OPENERS) {
                open.push(at);
            } else if word.is_among(&CLOSERS)
                && let Some(start) = open.pop()
            {
                let inside = &body[start + 1..at];
                let is_sign = match last_bar > start {
                    // In `B -> ( | )`, each bracket is an alternative.
                    true => inside[0].kind != Kind::Bar && at > last_bar + 1,
                    false => body[start].text != "(" && !self.encloses(head, body[..start].last(), inside),
                };
                if is_sign {
                    return Some(&body[start]);
                }
            }
        }
        None
    }

    /// Whether `[ ]` or `{ }` around some words look like those of `id [ E ]` or `{ Statements }`.
    fn encloses(&self, head: &Word, before: Option<&Word>, inside: &[Word]) -> bool {
        let Some(first) = inside.first() else { return true };
        if self.quotes_brackets || before.is_some_and(|before| before.text == "(" || before.text == first.text) {
            return false;
        }
        if !self.names.is_rule(first) {
            return inside.len() == 1 && first.is_among(&["num", "number", "int", "integer"]);
        }
        inside.iter().any(|word| word.text == head.text || self.lists.contains(word.text.as_str()))
    }

    fn suffix<'w>(&self, head: &Word, words: &'w [Word]) -> Option<&'w Word> {
        // `R -> R*` and `S -> SS+` would make no sense in EBNF.
        if words.first().is_some_and(|first| first.text == head.text) {
            return None;
        }
        let is_operand = |word: &Word| word.is_among(&OPENERS) || word.text.starts_with(char::is_alphanumeric);
        let is_suffix = |&at: &usize| {
            let before = &words[at - 1];
            let mark = &words[at];
            let next = words.get(at + 1);
            let is_attached = before.touches(mark) && before.text.ends_with(char::is_alphanumeric);
            let follows_element = is_attached || self.names.is_rule(before) || before.is_among(&CLOSERS);
            let is_infix = next.is_some_and(|next| is_operand(next) && (mark.touches(next) || !before.touches(mark)));
            mark.is_among(&SUFFIXES) && follows_element && !is_infix
        };
        (1..words.len()).find(is_suffix).map(|at| &words[at])
    }
}
