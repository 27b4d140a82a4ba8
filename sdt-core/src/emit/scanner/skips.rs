//! The methods of the runtime's `Lexicon` that get past skips.
//!
//! A *blank* is a byte that is skipped whatever comes after it, so a run of those needs no automaton. Each other skip
//! is scanned like a token.

use proc_macro2::{Ident, TokenStream};

use super::openings::{BYTES, Leads, Opening, Openings};
use super::runs;
use crate::emit::literals::numbers;
use crate::support::Map;

pub fn methods(openings: &Openings) -> TokenStream {
    let (after_blanks, may_be_blank) = (after_blanks(openings), may_be_blank(openings));
    let may_skip = lead_test(openings, &starts_other_skip);
    let skip = skip(openings);
    code! {
        // Beside its callers, the optimizer sees that it changes nothing.
        #[inline(never)]
        fn after_blanks(__mode: __rt::Mode, __bytes: &[__rt::u8], __at: __rt::usize) -> __rt::usize { #after_blanks }
        #[inline(always)]
        fn may_be_blank(__mode: __rt::Mode, __byte: __rt::u8) -> __rt::bool { #may_be_blank }
        #[inline(always)]
        fn may_skip(__mode: __rt::Mode, __byte: __rt::u8) -> __rt::bool { #may_skip }
        fn skip(__text: &mut __Text<'_>) -> __rt::bool { #skip }
    }
}

fn starts_other_skip(opening: &Opening) -> bool {
    opening.may_skip && !opening.is_blank
}

/// The bytes of one mode whose openings are of some sort.
fn bytes_where(mode: &[Opening], holds: &dyn Fn(&Opening) -> bool) -> Vec<usize> {
    (0..BYTES).filter(|&byte| holds(&mode[byte])).collect()
}

/// An expression for whether the opening of `__mode` and `__byte` is of some sort.
fn lead_test(openings: &Openings, holds: &dyn Fn(&Opening) -> bool) -> TokenStream {
    if !openings.are_modal || !openings.by_lead.iter().any(holds) {
        return runs::membership(&bytes_where(&openings.by_lead, holds));
    }
    let flag = openings.table(&|opening| holds(opening).into(), &code!(__mode), &code!(__byte));
    code!(#flag != 0)
}

/// The body of `Lexicon::may_be_blank`.
fn may_be_blank(openings: &Openings) -> TokenStream {
    let (low, high) = openings.by_lead.split_at(usize::from(b' ') + 1);
    // One comparison will do, unless it would stop at tokens, such as line ends, or miss a blank.
    let all_are_low = low.iter().any(|it| it.is_blank) && !high.iter().any(|it| it.is_blank);
    if !openings.are_modal && all_are_low && low.iter().all(|it| it.tokens.is_empty()) {
        return code!(__byte <= b' ');
    }
    lead_test(openings, &|opening| opening.is_blank)
}

/// The body of `Lexicon::after_blanks`. Modes with the same blanks share their loop.
fn after_blanks(openings: &Openings) -> TokenStream {
    let mut modes_by_blanks: Map<Vec<usize>, Vec<usize>> = Map::new();
    for (mode, own) in openings.by_lead.chunks(BYTES).enumerate() {
        modes_by_blanks.get_or_default(bytes_where(own, &|opening| opening.is_blank)).push(mode);
    }
    let mut cases = TokenStream::new();
    for (blanks, modes) in modes_by_blanks {
        let (modes, is_blank) = (numbers(modes), runs::membership(&blanks));
        let run = code!(__rt::run_of_blanks(__bytes, __at, |__byte| #is_blank));
        if !openings.are_modal {
            return run;
        }
        cases.extend(code!(#modes => #run,));
    }
    code!(match __mode { #cases _ => __at })
}

/// The body of `Lexicon::skip`. Where the lead settles the skip and that changes no mode, it goes past the cache.
fn skip(openings: &Openings) -> TokenStream {
    let mut certain: Map<&Ident, Leads> = Map::new();
    for (lead, opening) in openings.by_lead.iter().enumerate() {
        if let Opening { certain: Some(_), has_effect: false, scan: Some(scan), .. } = opening
            && starts_other_skip(opening)
        {
            certain.get_or_default(scan).insert(lead);
        }
    }
    let mut cases = TokenStream::new();
    for (scan, leads) in certain {
        let leads = openings.pattern(&leads);
        cases.extend(code!(#leads => {
            let (_, __end) = #scan(__text, __text.position + 1);
            __text.skip_blanks_from(__end);
            true
        }));
    }
    let reader = openings.reader();
    code!(match __text.#reader { #cases _ => __text.pass_skip() })
}
