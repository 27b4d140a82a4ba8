//! Tests and loops over a set of bytes.

use proc_macro2::{Literal, TokenStream};

use crate::emit::literals::{self, byte, number};

/// An expression for whether `__byte` is one of these, which are in order.
pub fn membership(bytes: &[usize]) -> TokenStream {
    match bytes {
        [] => code!(false),
        // One comparison rules out most bytes, where a table would cost a load.
        [first, .., last] | [first @ last] if *last < 64 || last - first + 1 == bytes.len() => {
            let ranges = literals::bytes(bytes.iter().copied());
            code!(::core::matches!(__byte, #ranges))
        }
        _ => {
            let flags = Literal::byte_string(&(0..256).map(|byte| u8::from(bytes.contains(&byte))).collect::<Vec<_>>());
            code!(#flags[__byte as __rt::usize] != 0)
        }
    }
}

/// The most single bytes that a word is searched for.
const MOST_STOPS: usize = 4;
/// The most places where a set of ASCII bytes may start or end, for a word to be tested quicker than its bytes.
const MOST_BOUNDS: usize = 8;

/// A statement that moves `__at` past a run of these bytes. They include all bytes beyond ASCII or none.
pub fn run(bytes: &[usize]) -> TokenStream {
    let stops: Vec<_> = (0..256).filter(|byte| !bytes.contains(byte)).collect();
    // All bytes below this one stop the run.
    let below = stops.iter().enumerate().take_while(|&(index, &stop)| index == stop).count();
    let others = &stops[below..];
    if others.len() <= MOST_STOPS && stops.iter().all(|&stop| stop < 0x80) {
        // The body of a string or comment: long, and ended by few bytes.
        let (below, others) = (number(below), others.iter().copied().map(byte));
        return code!(__at = __rt::run_until(__bytes, __at, #below, [#(#others),*]););
    }
    let differs_from_the_one_before = |&at: &usize| bytes.contains(&at) != (at > 0 && bytes.contains(&(at - 1)));
    let bounds = Vec::from_iter((0..0x80).filter(differs_from_the_one_before).map(byte));
    if bounds.len() <= MOST_BOUNDS {
        let run = if bytes.contains(&0x80) { code!(run_of_text) } else { code!(run_of_ascii) };
        let test = membership(bytes);
        return code!(__at = __rt::#run(__bytes, __at, [#(#bounds),*], |__byte| #test););
    }
    short_run(bytes)
}

/// The same, a byte at a time.
pub fn short_run(bytes: &[usize]) -> TokenStream {
    let test = membership(bytes);
    code!(__at = __rt::run(__bytes, __at, |__byte| #test);)
}
