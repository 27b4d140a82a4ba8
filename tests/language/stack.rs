//! Long lists, deep nesting, large frames, panics, threads and coroutines.

use std::cell::Cell;
use std::hint::black_box;
use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::{fault, nested, on_a_small_stack, on_a_stack_of};

#[test]
fn max_depth_counts_brackets_however_many_rules_lie_between() {
    sdt::translator! {
        grammar G;
        #![max_depth = 5]
        pub Direct = "(" Direct ")" | "x";
        pub A = A "+" B | B;
        B = C ("*" B)?;
        C = D;
        D = "-" D | E;
        E = "(" A ** "," ")" | "x";
    }
    G::parse_direct(&nested("(", "x", ")", 5)).unwrap();
    G::parse_a(&nested("x+x*-(x,", "x", ")*x", 5)).unwrap();
    assert_eq!(fault(G::parse_direct(&nested("(", "x", ")", 50))), "too deep");
    assert_eq!(fault(G::parse_a(&nested("(", "x", ")", 50))), "too deep");
    assert_eq!(fault(G::parse_a(&"(".repeat(50))), "too deep");
    G::parse_a(&format!("{}x", "((x))+".repeat(500))).unwrap();
}

#[test]
fn lists_and_chains_of_operators_are_not_nesting() {
    sdt::translator! {
        grammar G;
        #![max_depth = 2]
        precedence E { left "+"; prefix "-"; right "^"; postfix "!"; }
        pub E -> u32 = E1 ("+" | "+" "#") E2 { E1.val + E2.val } | E1 "^" E2 { E1.val + E2.val } | "-" E1 { E1.val + 1 } | E1 "!" { E1.val + 1 }
            | "(" E1 ")" { E1.val } | "x" { 1 };
        pub Ping -> u32 = "a" Pong { Pong.val + 1 } | () { 0 };
        Pong -> u32 = "b" ("," Ping)? { Ping.val.unwrap_or(0) };
    }
    on_a_small_stack(|| {
        for (before, after) in [("x+", ""), ("x^", ""), ("-", ""), ("", "!"), ("(x)^", "")] {
            assert_eq!(G::parse_e(&nested(before, "x", after, 50_000)).unwrap(), 50_001, "{before}x{after}");
        }
        assert_eq!(G::parse_ping(&"ab,".repeat(50_000)).unwrap(), 50_000);
        assert_eq!(fault(G::parse_e(&nested("(", "x", ")", 20))), "too deep");
    });
}

#[test]
fn an_else_if_chain_is_not_nesting() {
    sdt::translator! {
        grammar G;
        #![max_depth = 5]
        pub S = "i" "{" S* "}" ("e" S)? | "x";
    }
    G::parse_s(&nested("i{x}e", "x", "", 5_000)).unwrap();
    assert_eq!(fault(G::parse_s(&nested("i{", "x", "}", 50))), "too deep");
}

#[test]
fn a_high_limit_needs_no_big_stack() {
    sdt::translator! {
        grammar G;
        #![max_depth = 100_000]
        pub S -> u32 = "(" S1 ")" { S1.val + 1 } | () { 0 };
    }
    on_a_small_stack(|| assert_eq!(G::parse_s(&nested("(", "", ")", 100_000)).unwrap(), 100_000));
}

#[test]
fn big_attributes_do_not_overflow_the_stack() {
    type Big = [u8; 32 << 10];
    sdt::translator! {
        grammar G;
        pub S -> u8 = { L.down = [0; 32 << 10] } L { L.val[0] };
        L(down: Big) -> Big = "x" { L.down[0] += 1; M.down = L.down } M { M.val } | () { L.down };
        M(down: Big) -> Big = "y" { L.down = M.down } L { L.val };
    }
    on_a_small_stack(|| assert_eq!(G::parse_s(&"xy".repeat(200)).unwrap(), 200));
}

#[test]
fn trials_are_limited_and_grow_the_stack_too() {
    sdt::translator! {
        grammar G;
        #[backtrack]
        pub S = A "a" | B "b";
        A = "(" A ")" | "x" A | ".";
        B = "(" B ")" | "x" B | ".";
    }
    on_a_small_stack(|| {
        G::parse_s(&format!("{}.b", "x".repeat(100_000))).unwrap();
        G::parse_s(&(nested("(", ".", ")", 1_000) + "b")).unwrap();
        assert_eq!(fault(G::parse_s(&(nested("(", ".", ")", 10_000) + "b"))), "too deep");
    });
}

/// Counts itself while it is alive.
struct Alive<'a>(&'a Cell<isize>);

impl<'a> Alive<'a> {
    fn new(count: &'a Cell<isize>) -> Self {
        count.set(count.get() + 1);
        Self(count)
    }
}

impl Drop for Alive<'_> {
    fn drop(&mut self) {
        self.0.set(self.0.get() - 1);
    }
}

#[test]
fn every_way_out_of_a_grown_stack_drops_each_attribute_once() {
    sdt::translator! {
        grammar G<'c>(count: &'c Cell<isize>);
        token x -> Alive<'c> = "x" { Alive::new(count) };
        pub L(down: Alive<'c>) -> Vec<Alive<'c>>
            = x+ "," { L1.down = Alive::new(count) } L1 { L1.val.extend(x.val); L1.val.push(L.down); L1.val }
            | "." { Vec::new() }
            | "?" { fail!(L.span, "no") }
            // Unlike `panic!`, this prints no backtrace of thousands of frames.
            | "!" { L.val = Vec::new(); if count.get() >= 60_000 { std::panic::resume_unwind(Box::new("thrown")) } };
    }
    on_a_small_stack(|| {
        let count = Cell::new(0);
        for (end, outcome) in [("!", Err("thrown")), (".", Ok(Some(60_000))), ("?", Ok(None)), (",", Ok(None))] {
            let input = "xx,".repeat(20_000) + end;
            let run = || G::parse_l(&input, &count, Alive::new(&count)).ok().map(|list| list.len());
            assert_eq!(
                catch_unwind(AssertUnwindSafe(run)).map_err(|thrown| *thrown.downcast::<&str>().unwrap()),
                outcome
            );
            assert_eq!(count.get(), 0, "after {end}");
        }
    });
}

sdt::translator! {
    grammar Quoting;
    #![max_depth = 10]
    token quoted = r"'[^']*'";
    pub S -> usize
        = "(" S1 ")" { S1.val + 1 }
        | "+" S1 { S1.val + 1 }
        | quoted { Quoting::parse_s(quoted.text.trim_matches('\''))? }
        | "x" { 0 };
}

#[test]
fn a_translator_may_run_in_its_own_action() {
    on_a_small_stack(|| {
        let around = |core: &str| nested("(", &nested("+", core, "", 10_000), ")", 10);
        assert_eq!(Quoting::parse_s(&around(&format!("'{}'", around("x")))).unwrap(), 20_020);
        assert!(fault(Quoting::parse_s("('+)')")).starts_with("action 1..5: 1:2: expected"));
    });
}

#[test]
fn translators_run_on_many_threads_at_once() {
    let start = std::sync::Barrier::new(8);
    std::thread::scope(|scope| {
        for thread in 0..8 {
            let start = &start;
            scope.spawn(move || {
                start.wait();
                for length in (0..20).map(|round| 1_000 * thread + round) {
                    assert_eq!(Quoting::parse_s(&nested("+", "x", "", length)).unwrap(), length);
                    assert_eq!(Quoting::parse_s(&"+".repeat(length)).unwrap_err().span().start, length);
                }
            });
        }
    });
}

#[test]
fn a_let_lives_until_its_alternative_ends() {
    sdt::translator! {
        grammar G(count: &Cell<isize>);
        #![max_depth = 5]
        pub Right -> isize = "x" { let _alive = Alive::new(count); } Right1 { Right1.val } | () { count.get() };
        pub Left -> Vec<isize>
            = Left1 "x" { let _alive = Alive::new(count); Left1.val.push(count.get()); Left1.val }
            | "y" { let _alive = Alive::new(count); vec![count.get()] };
        pub Shared -> isize = { let _alive = Alive::new(count); } "x" Count "a" { Count.val } | "x" "b" { count.get() };
        Count -> isize = { count.get() };
    }
    let count = Cell::new(0);
    assert_eq!(G::parse_right("xxx", &count).unwrap(), 3);
    assert_eq!(G::parse_left("yxx", &count).unwrap(), [1, 1, 1]);
    assert_eq!(["xa", "xb"].map(|input| G::parse_shared(input, &count).unwrap()), [1, 0]);
}

#[test]
fn a_right_recursive_list_may_borrow_from_each_level() {
    sdt::translator! {
        grammar G;
        token word -> String = r"[a-z]+" { word.text.into() };
        pub Last(before: &str) -> usize = word "," { Last1.before = &word.val } Last1 { Last1.val } | () { Last.before.len() };
        pub Temporary(before: &str) -> usize
            = "," { Temporary1.before = &format!("{}!", Temporary.before) } Temporary1 { Temporary1.val }
            | () { Temporary.before.len() };
    }
    assert_eq!(G::parse_last("a,bcd,", "").unwrap(), 3);
    assert_eq!(G::parse_temporary(",,", "").unwrap(), 2);
}

/// Uses this much stack.
#[inline(never)]
fn use_stack<const BYTES: usize>() {
    black_box(&mut [0_u8; BYTES]);
}

#[test]
fn actions_that_share_a_frame_do_not_overflow_the_stack() {
    sdt::translator! {
        grammar G;
        pub L -> usize = X L1 { L1.val + 1 } | () { 0 };
        X = "a" { black_box(&mut [0_u8; 40 << 10]); }
          | "b" { black_box(&mut [0_u8; 40 << 10]); }
          | "c" { black_box(&mut [0_u8; 40 << 10]); }
          | "d" { black_box(&mut [0_u8; 40 << 10]); };
    }
    on_a_stack_of(256 << 10, || assert_eq!(G::parse_l(&"a".repeat(20_000)).unwrap(), 20_000));
}

#[test]
fn a_large_value_of_a_group_does_not_overflow_the_stack() {
    sdt::translator! {
        grammar G;
        pub L -> usize = g:("a" { black_box([1_u8; 64 << 10]) }) L1 { L1.val + usize::from(g.val[7]) } | () { 0 };
    }
    // Each size puts the end of the stack at another place in a frame.
    for extra in (0..256 << 10).step_by(16 << 10) {
        on_a_stack_of((2 << 20) + extra, || assert_eq!(G::parse_l(&"a".repeat(300)).unwrap(), 300));
    }
}

#[test]
fn an_action_on_a_segment_has_megabytes_at_every_depth() {
    sdt::translator! {
        grammar G;
        pub S -> usize = "x" S1 { S1.val } | L;
        L -> usize = "y" { let held = [1_u8; 100 << 10]; black_box(&held); use_stack::<{ 7 << 20 }>(); } L1 {
            L1.val + usize::from(black_box(&held)[0])
        } | () { 0 };
    }
    // The `x` leave the caller's stack, and the `y` fill more than one segment.
    let input = "x".repeat(5_000) + &"y".repeat(200);
    on_a_stack_of(512 << 10, move || assert_eq!(G::parse_s(&input).unwrap(), 200));
}

#[test]
// An optimized check may not see the end of its own frame.
#[cfg(debug_assertions)]
fn a_frame_larger_than_the_first_segments_room_for_calls_finds_one_that_fits() {
    sdt::translator! {
        grammar G;
        pub L -> usize = "x" { black_box(&mut [0_u8; 9 << 20]); } L1 { L1.val + 1 } | () { 0 };
    }
    on_a_stack_of(32 << 20, || assert_eq!(G::parse_l("xxx").unwrap(), 3));
}

#[test]
fn an_action_has_96_kib_at_every_depth_of_a_thread_of_160() {
    sdt::translator! {
        grammar G;
        pub L -> usize = "x" { use_stack::<{ 96 << 10 }>(); } L1 { L1.val + 1 } | () { 0 };
    }
    on_a_stack_of(160 << 10, || assert_eq!(G::parse_l(&"x".repeat(10_000)).unwrap(), 10_000));
}

sdt::translator! {
    grammar Lists;
    pub Length -> usize = "x" Length1 { black_box(Length1.val) + 1 } | () { 0 };
}

#[test]
fn a_translator_runs_while_its_thread_ends() {
    struct Last;
    impl Drop for Last {
        fn drop(&mut self) {
            assert_eq!(Lists::parse_length(&"x".repeat(10_000)).unwrap(), 10_000);
        }
    }
    thread_local!(static LAST: Last = const { Last });
    on_a_small_stack(|| {
        // What is used first is dropped last.
        LAST.with(|_| {});
        Lists::parse_length(&"x".repeat(10_000)).unwrap();
    });
}

#[test]
fn translators_in_one_anothers_actions_share_a_segment() {
    sdt::translator! {
        grammar G(places: &mut Vec<usize>, levels: usize);
        pub L -> usize = "x" L1 { black_box(L1.val) + 1 } | () {
            places.push(std::ptr::from_ref(&levels).addr());
            if levels == 0 { 0 } else { G::parse_l(&"x".repeat(1_200), places, levels - 1)? }
        };
    }
    let mut places = Vec::new();
    assert_eq!(G::parse_l(&"x".repeat(1_200), &mut places, 2).unwrap(), 3_600);
    // Two segments would be further apart than what each keeps for actions.
    assert!(places.windows(2).all(|pair| pair[0].abs_diff(pair[1]) < 8 << 20), "{places:x?}");
}

#[cfg(all(feature = "std", unix, any(target_arch = "x86_64", target_arch = "aarch64")))]
mod coroutines {
    use std::hint::black_box;

    use corosensei::Coroutine;
    use corosensei::stack::DefaultStack;

    use super::{Lists, on_a_stack_of};

    #[test]
    fn a_translator_runs_on_a_coroutine_wherever_its_stack_lies() {
        // Systems hand out addresses in one direction, so one of these lies above the thread's stack and one below.
        let new_stack = || DefaultStack::new(64 << 10).unwrap();
        let before_the_thread = new_stack();
        on_a_stack_of(40 << 20, move || {
            for stack in [before_the_thread, new_stack()] {
                let mut coroutine =
                    Coroutine::<(), (), _>::with_stack(stack, |_, ()| Lists::parse_length(&"x".repeat(300_000)));
                assert_eq!(coroutine.resume(()).as_return().unwrap().unwrap(), 300_000);
            }
        });
    }

    #[test]
    fn coroutines_may_pause_in_actions_and_end_in_any_order() {
        sdt::translator! {
            grammar G(pause: &dyn Fn());
            pub L -> usize = "x" L1 { black_box(L1.val) + 1 } | () { pause(); 0 };
        }
        let start = || {
            let mut coroutine = Coroutine::<(), (), _>::new(|yielder, ()| {
                let pause = || {
                    yielder.suspend(());
                    assert_eq!(Lists::parse_length(&"x".repeat(20_000)).unwrap(), 20_000);
                };
                G::parse_l(&"x".repeat(10_000), &pause)
            });
            coroutine.resume(()).as_yield().unwrap();
            coroutine
        };
        for mut coroutine in [start(), start(), start()] {
            assert_eq!(coroutine.resume(()).as_return().unwrap().unwrap(), 10_000);
        }
    }
}

#[test]
fn rules_that_start_at_one_token_nest_once() {
    sdt::translator! {
        grammar G;
        #![max_depth = 10]
        pub A = B "."; B = C "."; C = D "."; D = E "."; E = F "."; F = H "."; H = I "."; I = J "."; J = K "."; K = L ".";
        L = "(" A ")" | "n";
    }
    let pairs = |count| nested("(", "n..........", ")..........", count);
    G::parse_a(&pairs(10)).unwrap();
    assert_eq!(fault(G::parse_a(&pairs(100))), "too deep");
}
