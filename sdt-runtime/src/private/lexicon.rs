//! What the macro generates of a scanner.

use super::contest::Contest;
use super::modes::{Effect, Mode};
use super::source::{Found, INVALID, Kind};
use super::text::Text;

/// The generated half of a scanner.
pub trait Lexicon: Sized {
    /// The kinds from this one up are skips.
    const FIRST_SKIP: Kind;
    /// The first mode.
    const START_MODE: Mode;
    /// How many modes may lie under the current one.
    const MODE_DEPTH: u32;
    /// Whether any decision looks past the coming token, or has trials. If none does, no scan is worth keeping.
    const LOOKS_AHEAD: bool;
    /// For each mode, the tokens that compete in it.
    const CONTESTS: &'static [Contest];

    /// The longest match at the current position.
    fn scan(text: &mut Text<'_, Self>) -> Found;

    /// What a match does to the stack of modes.
    fn effect(mode: Mode, kind: Kind) -> Option<Effect>;

    /// The offset after the blanks from `at` on: the bytes that are skipped whatever comes after them. If any is blank,
    /// so is the space.
    fn after_blanks(mode: Mode, bytes: &[u8], at: usize) -> usize;

    /// A quicker test that holds for every blank, and for few other bytes.
    fn may_be_blank(mode: Mode, byte: u8) -> bool;

    /// Whether any other skip can start with this byte.
    fn may_skip(mode: Mode, byte: u8) -> bool;

    /// Moves past one such skip, if one comes.
    fn skip(text: &mut Text<'_, Self>) -> bool;
}

/// A grammar with a scanner of its own.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is no grammar with a scanner of its own",
    label = "`sdt::tokens` needs the scanner that `translator!` generates",
    note = "a grammar with `extern` has none: ask its lexer for the tokens"
)]
pub trait Scanned {
    /// That scanner.
    type Lexicon: Lexicon;

    /// The spelling of each token.
    fn spellings() -> &'static [&'static str];
}

/// Stands in for the scanner of a grammar with an error, so that its users stay quiet.
pub struct NoLexicon;

impl Lexicon for NoLexicon {
    const FIRST_SKIP: Kind = 0;
    const START_MODE: Mode = 0;
    const MODE_DEPTH: u32 = 0;
    const LOOKS_AHEAD: bool = false;
    const CONTESTS: &'static [Contest] = &[];

    fn scan(text: &mut Text<'_, Self>) -> Found {
        text.fall_back(0, (INVALID, 0))
    }

    fn effect(_: Mode, _: Kind) -> Option<Effect> {
        None
    }

    fn after_blanks(_: Mode, _: &[u8], at: usize) -> usize {
        at
    }

    fn may_be_blank(_: Mode, _: u8) -> bool {
        false
    }

    fn may_skip(_: Mode, _: u8) -> bool {
        false
    }

    fn skip(_: &mut Text<'_, Self>) -> bool {
        false
    }
}
