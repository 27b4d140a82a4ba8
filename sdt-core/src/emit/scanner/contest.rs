//! The data from which an error tells that the found text also fits an expected token. No scan reads it.

use proc_macro2::{Literal, TokenStream};

use super::mode::Mode;
use super::table;
use crate::scheme::{Lexicon, Scheme, TokenSet};

/// Ends the text of a keyword. It occurs in no UTF-8.
const KEYWORD_END: u8 = 0xFF;

/// An expression of the runtime's `Contest`, which describes the layout.
pub fn contest(scheme: &Scheme, lexicon: &Lexicon, mode: &Mode<'_>) -> TokenStream {
    let (mut kinds, mut texts) = (Vec::new(), Vec::new());
    for &keyword in mode.automaton.keywords.values().flatten() {
        kinds.push(mode.kind(keyword));
        texts.extend_from_slice(lexicon.lexemes[keyword].literal.text.as_bytes());
        texts.push(KEYWORD_END);
    }
    let (kinds, texts) = (table::cells(&kinds), Literal::byte_string(&texts));
    let shadowed = mode.automaton.shadowed.iter().map(|states| table::rows(mode, states));
    let (winners, ignores_case) = (mode.table_name(), scheme.options.ignore_case);
    let literals: TokenSet = lexicon.lexemes.iter().filter(|it| !it.literal.raw).filter_map(|it| it.token).collect();
    let literals = literals.words().iter().copied().map(Literal::u64_unsuffixed);
    code!(__rt::Contest {
        winners: &#winners,
        shadowed: &[#(#shadowed),*],
        keyword_kinds: #kinds,
        keyword_texts: #texts,
        literals: &[#(#literals),*],
        ignores_case: #ignores_case,
    })
}
