//! Tells a word from letters that are written together.

use super::words::run_of;

/// Words that grammars have as tokens.
const WORDS: &str = "add and array assign atom begin bool boolean break call case char character class cmd comma cond \
    const cos digit div do done dot double elif else end endif eof eq esac exp expr false fi float fn foo for fun func \
    function ge goto gt id ident identifier if in int integer is le let letter list lp lt minus mod mul name ne neg \
    nil not null num number od of op or other plus print proc program read real rec ref relop repeat return rp semi \
    sin skip stm stmt str string sub term then times to true type until val var void while with write";

/// Operators of several characters. A longer one comes before one that it starts with.
const OPERATORS: [&str; 16] =
    ["...", "..", ":=", "::", "==", "!=", "<=", ">=", "<>", "<-", "=>", "&&", "||", "++", "--", "**"];

/// Whether a text is a common token, in any case.
pub fn is_known(text: &str) -> bool {
    WORDS.split(' ').any(|word| word.eq_ignore_ascii_case(text))
}

pub fn operator_at(text: &str) -> Option<&'static str> {
    OPERATORS.into_iter().find(|operator| text.starts_with(operator))
}

/// Whether each character of a text comes right after the one before it in the alphabet, as in `lmn`.
pub fn is_ascending(text: &str) -> bool {
    text.chars().zip(text.chars().skip(1)).all(|(letter, next)| letter as u32 + 1 == next as u32)
}

/// Whether small letters are more likely a word than as many tokens. Courses take those from the ends of the alphabet.
pub fn looks_like_a_word(letters: &str, is_token: impl Fn(char) -> bool) -> bool {
    let is_unusual = |letter: char| ('i'..='t').contains(&letter) && !is_token(letter);
    is_known(letters) || letters.len() >= 3 && letters.contains(is_unusual) && !is_ascending(letters)
}

/// Whether a text starts with a word like `True`, of which a name of this length is only the capital.
pub fn is_capitalized_word(text: &str, name_length: usize) -> bool {
    if name_length > 1 || !text.starts_with(|letter: char| letter.is_ascii_uppercase()) {
        return false;
    }
    let small = &text[1..=run_of(&text[1..], |letter| letter.is_ascii_lowercase())];
    // In `EandT` and `SelseS`, the word starts after the capital.
    small.len() >= 2 && is_known(&text[..=small.len()]) || small.len() >= 4 && is_unknown_word(small)
}

fn is_unknown_word(letters: &str) -> bool {
    !is_known(letters) && looks_like_a_word(letters, |_| false)
}
