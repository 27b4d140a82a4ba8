//! Finds the comment that is left after a rule.

use std::collections::BTreeSet;

use crate::read::text::lines::TRAILING;
use crate::read::text::names::Names;
use crate::read::text::productions::{Production, all_alternatives};
use crate::read::text::remarks::Remarks;
use crate::read::text::words::{Kind, Word};

/// These are operators so often that `--comments` keeps them.
const OTHER_MARKS: [&str; 2] = ["%", "--"];

/// A mark starts a comment if it stands far apart, or if it is followed by words that are found nowhere else.
pub fn find(productions: &[Production], names: &Names, remarks: &mut Remarks) {
    let is_trailing = |word: &Word| TRAILING.iter().any(|mark| word.text.starts_with(mark));
    let is_mark = |word: &Word| names.is_bare_token(word) && (is_trailing(word) || word.is_among(&OTHER_MARKS));
    let (mut symbols, mut suspects) = (BTreeSet::new(), Vec::new());
    for line in all_alternatives(productions).flat_map(|(_, words)| words.chunk_by(|_, next| !next.starts_line)) {
        let first = line.iter().position(is_mark).unwrap_or(line.len());
        symbols.extend(line[..first].iter().map(|word| word.text.as_str()));
        // In `E % T  // remainder`, the second mark is the one.
        let likely = line.iter().position(|word| is_mark(word) && is_trailing(word)).unwrap_or(first);
        if likely < line.len() {
            let is_far = likely > 0 && line[likely].range.start > line[likely - 1].range.end + 1;
            suspects.push((&line[likely..], is_far));
        }
    }
    let is_prose = |word: &&Word| {
        let text = word.text.trim_start_matches(['/', '#', '*']);
        let is_symbol = symbols.contains(text) || names.is_head(text) || ["id", "num"].contains(&text);
        let has_words = text.matches(char::is_alphabetic).count() > 1 || text.contains(char::is_numeric);
        word.kind != Kind::Quoted && !is_symbol && has_words
    };
    for (rest, is_far) in suspects {
        let (mark, prose) = (&rest[0], rest.iter().filter(is_prose).count());
        let cure = if is_trailing(mark) && (prose > 0 || is_far && rest.len() > 1) {
            "pass `--comments`"
        } else if prose > 1 || is_far && prose > 0 {
            "start it with `//` and pass `--comments`"
        } else {
            continue;
        };
        return remarks.warn(mark.fault(format!(
            "`{0}` and the rest of its line are read as symbols, but look like a comment\n\
             help: {cure}, or write `{0:?}` for a token",
            mark.text
        )));
    }
}
