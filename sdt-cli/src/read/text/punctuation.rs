//! The commas, semicolons and full stops that end a rule, and are no tokens.

use super::productions::{Production, all_words};
use super::remarks::Remarks;
use super::words::Kind;
use crate::arguments::Reading;

const SEPARATORS: [char; 2] = [',', ';'];

pub fn drop_all(productions: &mut [Production], flags: &Reading, remarks: &mut Remarks) {
    drop_from_a_sentence(productions, remarks);
    drop_separators(productions, remarks);
    drop_terminators(productions, flags, remarks);
    doubt_full_stop(productions, remarks);
}

impl Production {
    /// Drops the last character of the body, if it is this mark and not all of an alternative.
    fn drop_mark(&mut self, mark: char) {
        let is_alone = matches!(self.alternatives().last(), Some([only]) if only.text.len() == 1);
        if let Some(last) = self.body.pop_if(|last| last.kind == Kind::Bare && last.text.ends_with(mark) && !is_alone)
            && last.text.len() > 1
        {
            self.body.push(last.part(0..last.text.len() - 1));
        }
    }

    /// The character that the body ends in, if it is one of these and has no quotes.
    fn last_mark(&self, marks: &[char]) -> Option<char> {
        let last = self.body.last().filter(|last| last.kind == Kind::Bare)?;
        last.text.chars().next_back().filter(|mark| marks.contains(mark))
    }

    /// The `,` or `.` that the body ends in, with no space before it.
    fn attached_mark(&self) -> Option<char> {
        let mark = self.last_mark(&[',', '.'])?;
        let is_attached = match &self.body[..] {
            [.., last] if last.text.len() > 1 => !last.text[..last.text.len() - 1].ends_with(mark),
            [.., before, last] => before.kind != Kind::Bar && before.touches(last),
            _ => false,
        };
        is_attached.then_some(mark)
    }
}

fn drop_from_each(productions: &mut [Production], mark: char) {
    for production in productions {
        production.drop_mark(mark);
    }
}

/// Books on mathematics print their rules as one sentence: `S -> aSb,` and then `S -> ab.`
fn drop_from_a_sentence(productions: &mut [Production], remarks: &mut Remarks) {
    let commas: usize = all_words(productions).map(|word| word.text.matches(',').count()).sum();
    let [others @ .., last] = productions else { return };
    let final_mark = last.attached_mark();
    let is_a_token_too = commas > others.len() + usize::from(final_mark == Some(','));
    let is_list = others.len() > 1 || others.len() == 1 && final_mark == Some('.');
    if !is_list || is_a_token_too || !others.iter().all(|production| production.attached_mark() == Some(',')) {
        return;
    }
    drop_from_each(others, ',');
    if let Some(mark) = final_mark {
        last.drop_mark(mark);
    }
    remarks.note("a `,` or `.` that ends a rule is read as punctuation; put a space before it for a token".to_owned());
}

/// Drops the commas of `S -> a A, A -> b`, if every rule that shares its line with the next has one.
fn drop_separators(productions: &mut [Production], remarks: &mut Remarks) {
    let sharing: Vec<_> = (1..productions.len()).filter(|&next| !productions[next].head.starts_line).collect();
    let mark_before = |next: usize| productions[next - 1].last_mark(&SEPARATORS);
    let Some(mark) = sharing.first().and_then(|&next| mark_before(next)) else { return };
    if sharing.iter().all(|&next| mark_before(next) == Some(mark)) {
        drop_from_each(productions, mark);
        remarks.note(format!("a `{mark}` that ends a rule is read as a separator; write `\"{mark}\"` for a token"));
    }
}

/// Under `--ebnf`, drops the `;` or `.` that ends every rule.
fn drop_terminators(productions: &mut [Production], flags: &Reading, remarks: &mut Remarks) {
    let [first, _, ..] = &*productions else { return };
    let Some(mark) = first.last_mark(&[';', '.']) else { return };
    if productions.iter().any(|production| production.last_mark(&[mark]).is_none()) {
        return;
    }
    if flags.ebnf {
        drop_from_each(productions, mark);
        remarks.note(format!("the `{mark}` after each rule is read as its end; write `\"{mark}\"` for a token"));
    } else if let Some(last) = first.body.last() {
        let help = format!("pass `--ebnf` if it only ends the rule, or write `\"{mark}\"` for a token");
        remarks.warn(last.fault(format!("every rule ends in `{mark}`, which is read as a token\nhelp: {help}")));
    }
}

/// The only dot of a file, at its very end.
fn doubt_full_stop(productions: &[Production], remarks: &mut Remarks) {
    let Some(last) = productions.last().filter(|last| last.attached_mark() == Some('.')) else { return };
    if let [only] = all_words(productions).filter(|word| word.text.contains('.')).collect::<Vec<_>>()[..]
        && last.alternatives().count() > 1
    {
        let help = "remove it if it ends a sentence, or put a space before it";
        remarks.warn(only.fault(format!("this full stop is read as a part of the rule\nhelp: {help}")));
    }
}
