//! What the quoted text and the sets of a grammar stand for.
//!
//! Characters are code points here, since ANTLR lets a grammar name the surrogates that no text holds.

/// One entry of a set.
pub enum Entry {
    Range(u32, u32),
    /// `\p{name}`, or `\P{name}` for its opposite.
    Property {
        name: String,
        is_negated: bool,
    },
}

/// The characters of `'text'`.
pub fn literal(quoted: &str) -> Result<Vec<u32>, String> {
    let (mut rest, mut codes) = (&quoted[1..quoted.len() - 1], Vec::<u32>::new());
    while !rest.is_empty() {
        let code = character(&mut rest)?;
        match (codes.last_mut(), code) {
            // Java writes a character beyond U+FFFF as two.
            (Some(high @ 0xD800..=0xDBFF), 0xDC00..=0xDFFF) => *high = 0x10000 + ((*high & 0x3FF) << 10 | code & 0x3FF),
            _ => codes.push(code),
        }
    }
    Ok(codes)
}

/// The one character of a literal in a range or under `~`.
pub fn only_character(quoted: &str) -> Result<u32, String> {
    match literal(quoted)?[..] {
        [only] => Ok(only),
        _ => Err("a literal in a range or under `~` must be one character".to_owned()),
    }
}

pub fn range(first: u32, last: u32) -> Result<Entry, String> {
    if first <= last { Ok(Entry::Range(first, last)) } else { Err("this range runs backwards".to_owned()) }
}

/// The entries of `[a-z_]`.
pub fn set(bracketed: &str) -> Result<Vec<Entry>, String> {
    let (mut rest, mut entries) = (&bracketed[1..bracketed.len() - 1], Vec::new());
    while !rest.is_empty() {
        if rest.starts_with("\\p") || rest.starts_with("\\P") {
            let (name, after) = braced(&rest[2..]).ok_or("`\\p` needs the name of a property in braces")?;
            entries.push(Entry::Property { name: name.to_owned(), is_negated: rest.starts_with("\\P") });
            rest = after;
            continue;
        }
        let first = character(&mut rest)?;
        let mut last = first;
        if rest.len() > 1 && rest.starts_with('-') {
            rest = &rest[1..];
            last = character(&mut rest)?;
        }
        entries.push(range(first, last)?);
    }
    Ok(entries)
}

/// What stands in the braces that a text starts with, and what follows them.
fn braced(text: &str) -> Option<(&str, &str)> {
    text.strip_prefix('{')?.split_once('}')
}

/// Takes one character or escape off the front of a text.
fn character(rest: &mut &str) -> Result<u32, String> {
    let mut letters = rest.chars();
    let first = letters.next().unwrap_or_default();
    let escaped = if first == '\\' { letters.next() } else { None };
    *rest = letters.as_str();
    Ok(match escaped {
        None => first.into(),
        Some('n') => '\n'.into(),
        Some('r') => '\r'.into(),
        Some('t') => '\t'.into(),
        Some('b') => 0x08,
        Some('f') => 0x0C,
        Some('u') => {
            const FORMS: &str = "`\\u` needs a code point, as in `\\u00E9` or `\\u{1F600}`";
            let (digits, after) = braced(rest).or_else(|| rest.split_at_checked(4)).ok_or(FORMS)?;
            *rest = after;
            u32::from_str_radix(digits, 16).ok().filter(|&code| code <= char::MAX.into()).ok_or(FORMS)?
        }
        Some(mark) if !mark.is_alphanumeric() => mark.into(),
        Some(letter) => return Err(format!("`\\{letter}` is no escape of ANTLR")),
    })
}
