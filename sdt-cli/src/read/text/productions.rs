//! Groups the words of a file by the head that they follow.

use super::lines;
use super::remarks::Remarks;
use super::words::{Fault, Kind, Word};
use crate::arguments::Reading;

const NO_NAME: &str = "a rule's head must be a name, like `E'` or `<a name>`";

/// A head and its alternatives. One head may have several of these.
pub struct Production {
    pub head: Word,
    pub arrow: Word,
    /// The alternatives, with the bars between them.
    pub body: Vec<Word>,
}

impl Production {
    pub fn alternatives(&self) -> impl Iterator<Item = &[Word]> {
        self.body.split(|word| word.kind == Kind::Bar)
    }
}

/// The words of all bodies.
pub fn all_words(productions: &[Production]) -> impl Iterator<Item = &Word> {
    productions.iter().flat_map(|production| &production.body)
}

/// All alternatives, each with its head.
pub fn all_alternatives(productions: &[Production]) -> impl Iterator<Item = (&Word, &[Word])> {
    productions.iter().flat_map(|it| it.alternatives().map(move |alternative| (&it.head, alternative)))
}

/// There is at least one production, if there is a word.
pub fn group(mut words: Vec<Word>, flags: &Reading, remarks: &mut Remarks) -> Result<Vec<Production>, Fault> {
    drop_trailing_numbers(&mut words);
    let (mut productions, mut at) = (Vec::<Production>::new(), 0);
    while let Some(word) = words.get(at) {
        let is_alone = word.starts_line && !is_awaited(&words, at);
        let arrow = words.get(at + 1).filter(|next| next.kind == Kind::Arrow && (!next.starts_line || is_alone));
        match (arrow, productions.last_mut()) {
            (Some(arrow), last) if word.kind != Kind::Bar && word.kind != Kind::Arrow => {
                check_head(word, arrow, last.as_deref(), remarks)?;
                productions.push(Production { head: word.clone(), arrow: arrow.clone(), body: Vec::new() });
                at += 1;
            }
            (_, None) => return Err(no_head(word)),
            (_, Some(last)) => match word.kind {
                // The first alternative may have a bar too, on a line of its own.
                Kind::Bar if word.starts_line && words[at - 1].kind == Kind::Arrow => {}
                Kind::Bar => last.body.push(word.clone()),
                Kind::Arrow if word.starts_line => last.body.push(Word { kind: Kind::Bar, ..word.clone() }),
                Kind::Arrow => return Err(second_arrow(word)),
                _ if is_alone && (!flags.ebnf || has_arrow_on_line(&words[at..])) => return Err(no_head(word)),
                _ => last.body.push(word.clone()),
            },
        }
        at += 1;
    }
    Ok(productions)
}

/// Whether a bar or an arrow before a word still lacks its alternative.
fn is_awaited(words: &[Word], at: usize) -> bool {
    at > 0 && matches!(words[at - 1].kind, Kind::Bar | Kind::Arrow)
}

fn has_arrow_on_line(words: &[Word]) -> bool {
    words[1..].iter().take_while(|word| !word.starts_line).any(|word| word.kind == Kind::Arrow)
}

fn no_head(word: &Word) -> Fault {
    word.fault(
        "expected one name, then `->`, `→` or `::=`\n\
         help: start a line that goes on with `|` and a comment with `#`, and write a name with spaces as `<a name>`",
    )
}

fn second_arrow(arrow: &Word) -> Fault {
    let help = format!("give each rule a line of its own, or write `{:?}` for a token", arrow.text);
    arrow.fault(format!("a rule has only one arrow\nhelp: {help}"))
}

/// A head must be a name. In the middle of a line, it must also follow what can be all of the production `before`.
fn check_head(head: &Word, arrow: &Word, before: Option<&Production>, remarks: &mut Remarks) -> Result<(), Fault> {
    let is_name = head.kind == Kind::Angled || head.kind == Kind::Bare && !head.text.contains(['<', '|']);
    let before = match before {
        Some(before) if !head.starts_line => before,
        _ if is_name => return Ok(()),
        _ => return Err(head.fault(NO_NAME)),
    };
    // In `T -> int | T -> T` and `T -> ( T -> T )`, the arrow is meant to be a token.
    let is_whole = before.body.last().is_some_and(|last| last.kind != Kind::Bar && !last.touches(head));
    let is_near = before.body.last().is_some_and(|last| last.range.end + 1 == head.range.start);
    let is_enclosed = is_near && before.alternatives().last().is_some_and(has_open_bracket);
    let is_plain = head.kind == Kind::Angled || !head.text.contains(|it: char| "()[]{},;".contains(it));
    if !(is_name && is_plain && is_whole) || is_enclosed {
        return Err(second_arrow(arrow));
    }
    let help = format!("write `{:?}` where an arrow is a token", arrow.text);
    remarks.note_once("line", format!("`{}` starts a new rule in the middle of a line; {help}", head.shown()));
    Ok(())
}

fn has_open_bracket(words: &[Word]) -> bool {
    let count = |marks: [char; 3]| -> usize {
        words.iter().filter(|word| word.kind == Kind::Bare).map(|word| word.text.matches(marks).count()).sum()
    };
    count(['(', '[', '{']) > count([')', ']', '}'])
}

/// Drops the `(1)`, `(2)` and so on that end the lines of a file, if all have one.
fn drop_trailing_numbers(words: &mut Vec<Word>) {
    let is_number = |word: &Word| {
        word.kind == Kind::Bare && word.text.starts_with('(') && matches!(lines::number(&word.text), Some((_, "")))
    };
    let lines: Vec<_> = words.chunk_by(|_, next| !next.starts_line).collect();
    let is_numbered =
        |line: &&[Word]| matches!(line, [.., before, last] if before.kind != Kind::Arrow && is_number(last));
    if lines.len() > 1 && lines.iter().all(is_numbered) {
        *words = lines.iter().flat_map(|line| &line[..line.len() - 1]).cloned().collect();
    }
}
