//! Reads a file or a stream within the limit on its size, and decodes it.

use std::io::Read;
use std::path::Path;

use crate::console::{Failure, Outcome};
use crate::limits;

pub fn open(path: &Path) -> Outcome<impl Read> {
    std::fs::File::open(path).map_err(|error| unreadable(&path.display().to_string(), &error))
}

/// All of a file or stream, unless it is too long.
pub fn bytes(name: &str, reader: impl Read) -> Outcome<Vec<u8>> {
    let mut bytes = Vec::new();
    reader.take(limits::FILE_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(|error| unreadable(name, &error))?;
    if bytes.len() > limits::FILE_BYTES {
        return Err(Failure::fault(format!("{name} is too large: the limit is {} MB", limits::FILE_BYTES >> 20)));
    }
    Ok(bytes)
}

/// The same, unless it is no text: UTF-8, or UTF-16 after a byte-order mark.
pub fn contents(name: &str, reader: impl Read) -> Outcome<String> {
    const SAVE_IT: &str = "help: save it with the encoding UTF-8";
    let bytes = bytes(name, reader)?;
    let unit = match bytes[..] {
        [0xff, 0xfe, ..] => u16::from_le_bytes,
        [0xfe, 0xff, ..] => u16::from_be_bytes,
        _ => {
            return String::from_utf8(bytes).map_err(|error| {
                let valid = &error.as_bytes()[..error.utf8_error().valid_up_to()];
                let line = valid.split(|&byte| byte == b'\n').count();
                Failure::fault(format!("line {line} of {name} is not UTF-8\n{SAVE_IT}"))
            });
        }
    };
    let (pairs, odd) = bytes.as_chunks();
    let units: Vec<_> = pairs.iter().copied().map(unit).collect();
    match String::from_utf16(&units) {
        Ok(text) if odd.is_empty() => Ok(text),
        _ => Err(Failure::fault(format!("{name} starts like UTF-16, but is not\n{SAVE_IT}"))),
    }
}

fn unreadable(name: &str, error: &std::io::Error) -> Failure {
    Failure::usage(format!("cannot read {name}: {error}"))
}

/// Drops what an editor adds unasked, as rustc does.
pub fn normalized(text: &str) -> String {
    text.strip_prefix('\u{feff}').unwrap_or(text).replace("\r\n", "\n")
}

/// The same, where a lone CR ends a line too.
pub fn with_plain_lines(text: &str) -> String {
    normalized(text).replace('\r', "\n")
}
