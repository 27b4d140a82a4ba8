//! The inner loops of generated scanners. Long runs are read a word at a time.

const HIGH_BITS: u64 = u64::from_le_bytes([0x80; 8]);

/// The byte at an offset, or at the end 0xFF, which occurs in no UTF-8.
#[inline(always)]
#[must_use]
pub fn byte_at(bytes: &[u8], at: usize) -> u8 {
    if at < bytes.len() { bytes[at] } else { 0xFF }
}

/// The entry for a byte in a table with a row for each mode, or 0 in a mode that is none.
#[inline(always)]
#[must_use]
pub fn entry(table: &[u8], mode: u32, byte: u8) -> u8 {
    let row = mode as usize;
    if row < table.len() / 256 { table[row * 256 + usize::from(byte)] } else { 0 }
}

/// The offset after the bytes from `at` on that `belong`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn run(bytes: &[u8], mut at: usize, belong: impl Fn(u8) -> bool) -> usize {
    while at < bytes.len() && belong(bytes[at]) {
        at += 1;
    }
    at
}

/// Like [`run`], eight bytes at a time. `stops` sets a bit in the first byte that does not belong, and none before it.
#[cfg_attr(not(debug_assertions), inline(always))]
fn run_by_words(bytes: &[u8], mut at: usize, stops: impl Fn(u64) -> u64, belong: impl Fn(u8) -> bool) -> usize {
    let Some(mut rest) = bytes.get(at..) else { return at };
    while let Some((&word, after)) = rest.split_first_chunk() {
        let found = stops(u64::from_le_bytes(word));
        if found != 0 {
            return at + found.trailing_zeros() as usize / 8;
        }
        (at, rest) = (at + 8, after);
    }
    run(bytes, at, belong)
}

/// A word with this byte in each place.
#[inline(always)]
fn each(byte: u8) -> u64 {
    u64::from_le_bytes([byte; 8])
}

/// Like [`run`], where spaces belong and may come many in a row, as in indentation.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn run_of_blanks(bytes: &[u8], mut at: usize, belong: impl Fn(u8) -> bool) -> usize {
    while at < bytes.len() && belong(bytes[at]) {
        at = run_by_words(bytes, at + 1, |word| word ^ each(b' '), |byte| byte == b' ');
    }
    at
}

/// The offset of the first byte from `at` on that is less than `below` or one of `stops`, all of them ASCII.
#[cfg_attr(not(debug_assertions), inline(always))]
#[must_use]
pub fn run_until<const N: usize>(bytes: &[u8], at: usize, below: u8, stops: [u8; N]) -> usize {
    // Subtracting more than an ASCII byte holds sets its high bit. The borrow only spoils later bytes.
    let in_word = |word: u64| {
        let mut found = word.wrapping_sub(each(below));
        for stop in stops {
            found |= (word ^ each(stop)).wrapping_sub(each(1));
        }
        found & !word & HIGH_BITS
    };
    run_by_words(bytes, at, in_word, |byte| byte >= below && !stops.contains(&byte))
}

/// Like [`run`], for a run that is mostly long. All bytes beyond ASCII belong, and those that have an odd number of
/// `bounds` at or below them.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn run_of_text<const N: usize>(bytes: &[u8], at: usize, bounds: [u8; N], belong: impl Fn(u8) -> bool) -> usize {
    run_by_words(bytes, at, |word| !(within(word & !HIGH_BITS, bounds) | word) & HIGH_BITS, belong)
}

/// The same without the bytes beyond ASCII, for digits and names. Those are often short.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn run_of_ascii<const N: usize>(bytes: &[u8], at: usize, bounds: [u8; N], belong: impl Fn(u8) -> bool) -> usize {
    // The processor can guess where single bytes end, but must wait for the end in a word.
    if !belong(byte_at(bytes, at)) {
        return at;
    }
    if !belong(byte_at(bytes, at + 1)) {
        return at + 1;
    }
    run_by_words(bytes, at + 2, |word| (!within(word, bounds) | word) & HIGH_BITS, belong)
}

/// Sets the high bit of each byte that has an odd number of `bounds` at or below it, up to the first beyond ASCII.
#[cfg_attr(not(debug_assertions), inline(always))]
fn within<const N: usize>(word: u64, bounds: [u8; N]) -> u64 {
    let mut odd = 0;
    for bound in bounds {
        odd ^= word.wrapping_add(each(0x80 - bound));
    }
    odd
}

/// Whether a keyword has the first byte and the length of a word. `lengths` has a bit for each length modulo 8.
///
/// That spares most names a jump on their length, which is hard to predict.
#[inline(always)]
#[must_use]
pub fn may_be_keyword(word: &[u8], lengths: &[u8; 256]) -> bool {
    lengths[usize::from(byte_at(word, 0))] >> (word.len() % 8) & 1 == 1
}

/// A word in ASCII lower case, or nothing if it does not fit the buffer.
#[inline]
pub fn lowercase<'a>(word: &[u8], buffer: &'a mut [u8]) -> &'a [u8] {
    let Some(lowered) = buffer.get_mut(..word.len()) else { return &[] };
    for (lowered, byte) in lowered.iter_mut().zip(word) {
        *lowered = byte.to_ascii_lowercase();
    }
    lowered
}
