//! Spells ANTLR's Unicode properties for the `regex` crate. Most have the same name in both.

use super::sets::{Member, without_surrogates};

/// The names that only ANTLR or its Unicode library has, as [`loose`] spells them.
const OWN_NAMES: &[(&str, &str)] = &[
    ("emojipresentation=emojidefault", r"[\p{Emoji}&&\p{Emoji_Presentation}]"),
    ("emojipresentation=textdefault", r"[\p{Emoji}--\p{Emoji_Presentation}]"),
    ("emojipresentation=text", r"\P{Emoji}"),
    ("emojirk", r"[\p{Regional_Indicator}*\#0-9\u{A9}\u{AE}\u{2122}\u{3030}\u{303D}]"),
    ("emojinrk", r"[\p{Emoji}--\p{Regional_Indicator}*\#0-9\u{A9}\u{AE}\u{2122}\u{3030}\u{303D}]"),
    ("alnum", r"[\p{Alphabetic}\p{Nd}]"),
    ("blank", r"[\p{Zs}\t]"),
    ("graph", r"[^\p{White_Space}\p{Cc}\p{Cn}]"),
    ("print", r"[\p{Zs}[^\p{White_Space}\p{Cc}\p{Cn}]]"),
    ("xdigit", r"[\p{Nd}\p{Hex_Digit}]"),
    ("cs", NOTHING),
    ("surrogate", NOTHING),
    ("gc=cs", NOTHING),
    ("generalcategory=surrogate", NOTHING),
];

/// The short names of common blocks, with their full ones.
const BLOCKS: &[(&str, &str)] = &[
    ("ascii", "basiclatin"),
    ("latin1", "latin1supplement"),
    ("greek", "greekandcoptic"),
    ("cjk", "cjkunifiedideographs"),
    ("hangul", "hangulsyllables"),
];

/// A class without characters.
pub const NOTHING: &str = r"[^\x00-\u{10FFFF}]";

/// `\p{name}`, or `\P{name}`.
pub fn member(name: &str, is_negated: bool) -> Result<Member, String> {
    let unknown = || format!("the Unicode property `{name}` is not known here: write its characters as ranges");
    let class = class(name).ok_or_else(unknown)?;
    Ok(Member::Class(match class.strip_prefix(r"\p") {
        _ if !is_negated => class,
        Some(braces) => format!(r"\P{braces}"),
        None => format!("[^{class}]"),
    }))
}

fn class(name: &str) -> Option<String> {
    let key = loose(name);
    if let Some((_, class)) = OWN_NAMES.iter().find(|(own, _)| *own == key) {
        return Some((*class).to_owned());
    }
    // The name goes into a pattern, so it may hold nothing but a name.
    let is_plain = name.chars().all(|letter| letter.is_ascii_alphanumeric() || "_-=.".contains(letter));
    let same = format!(r"\p{{{name}}}");
    if is_plain && Member::Class(same.clone()).class().is_some() {
        return Some(same);
    }
    block(["block=", "blk=", "in"].iter().find_map(|prefix| key.strip_prefix(prefix))?)
}

/// The `regex` crate has no blocks, so one becomes its range.
fn block(key: &str) -> Option<String> {
    let key = BLOCKS.iter().find(|(short, _)| *short == key).map_or(key, |(_, full)| full);
    // Each block starts at a multiple of 16.
    let starts = ('\0'..=char::MAX).step_by(16);
    let mut blocks =
        starts.filter_map(|it| unicode_blocks::find_unicode_block(it).filter(|block| block.start() == it.into()));
    let found = blocks.find(|block| loose(block.name()) == key);
    let (first, last) = match found {
        Some(block) => without_surrogates(block.start(), block.end())?,
        None if key.ends_with("surrogates") => return Some(NOTHING.to_owned()),
        None => return None,
    };
    Some(format!(r"[\u{{{:X}}}-\u{{{:X}}}]", u32::from(first), u32::from(last)))
}

/// Unicode compares names without their case, blanks, hyphens and underscores.
fn loose(name: &str) -> String {
    name.replace([' ', '-', '_'], "").to_lowercase()
}
