//! The inner loops of generated scanners. Long runs are read a word at a time.

const ONES: u64 = u64::from_le_bytes([0x01; 8]);
const HIGH_BITS: u64 = u64::from_le_bytes([0x80; 8]);

/// The byte at an offset, or at the end 0xFF, which occurs in no UTF-8.
#[inline(always)]
#[must_use]
pub fn byte_at(bytes: &[u8], at: usize) -> u8 {
    if at < bytes.len() { bytes[at] } else { 0xFF }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn word_at(bytes: &[u8], at: usize) -> Option<u64> {
    bytes.get(at..)?.first_chunk().copied().map(u64::from_le_bytes)
}

/// The offset after the bytes from `at` on that `belong`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn run(bytes: &[u8], mut at: usize, belong: impl Fn(u8) -> bool) -> usize {
    while at < bytes.len() && belong(bytes[at]) {
        at += 1;
    }
    at
}

/// Like [`run`], where spaces belong and may come many in a row, as in indentation.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn run_of_blanks(bytes: &[u8], mut at: usize, belong: impl Fn(u8) -> bool) -> usize {
    while at < bytes.len() && belong(bytes[at]) {
        at += 1;
        while let Some(word) = word_at(bytes, at) {
            let others = word ^ (ONES * u64::from(b' '));
            if others != 0 {
                at += others.trailing_zeros() as usize / 8;
                break;
            }
            at += 8;
        }
    }
    at
}

/// The offset of the first byte from `at` on that is less than `below` or one of `stops`, all of them ASCII.
#[cfg_attr(not(debug_assertions), inline(always))]
#[must_use]
pub fn run_until<const N: usize>(bytes: &[u8], mut at: usize, below: u8, stops: [u8; N]) -> usize {
    // The high bit of the first byte that is less than `bound`; later bits may be wrong.
    let less = |word: u64, bound: u8| word.wrapping_sub(ONES * u64::from(bound)) & !word & HIGH_BITS;
    while let Some(word) = word_at(bytes, at) {
        let found =
            stops.iter().fold(less(word, below), |found, &stop| found | less(word ^ (ONES * u64::from(stop)), 1));
        if found != 0 {
            return at + found.trailing_zeros() as usize / 8;
        }
        at += 8;
    }
    run(bytes, at, |byte| byte >= below && !stops.contains(&byte))
}

/// A word in ASCII lower case, or nothing if it does not fit the buffer.
#[inline]
pub fn lowercase<'a>(word: &[u8], buffer: &'a mut [u8]) -> &'a [u8] {
    let Some(lowered) = buffer.get_mut(..word.len()) else { return &[] };
    lowered.iter_mut().zip(word).for_each(|(lowered, byte)| *lowered = byte.to_ascii_lowercase());
    lowered
}
