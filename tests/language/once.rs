//! An action is one piece of Rust, and an attribute lives as long as in a walk of the tree, whatever becomes of its
//! rule.

use std::cell::Cell;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use crate::on_a_small_stack;

/// Counts how often this very piece of code has run.
macro_rules! runs {
    () => {{
        static RUNS: AtomicU32 = AtomicU32::new(0);
        RUNS.fetch_add(1, Relaxed)
    }};
}

#[test]
fn a_static_in_a_guarded_list_is_one_static() {
    sdt::translator! {
        grammar G;
        pub Plus -> Vec<u32> = g:(if { true } "a" { runs!() })+ { g.val };
        pub Some -> Vec<u32> = g:(if { true } "a" { runs!() }) ++ ","? { g.val };
        pub Any -> Vec<u32> = g:(if { true } "a" { runs!() }) ** "," { g.val };
        pub Guard -> usize = a:(if { runs!() < 3 } "a")+ "a"* { a.text.len() };
    }
    assert_eq!(G::parse_plus("aaa").unwrap(), [0, 1, 2]);
    assert_eq!(G::parse_some("a,a,a,").unwrap(), [0, 1, 2]);
    assert_eq!(G::parse_any("a,a,a").unwrap(), [0, 1, 2]);
    assert_eq!(G::parse_guard("aaaaa").unwrap(), 3);
    assert!(G::parse_plus("").is_err() && G::parse_some("").is_err() && G::parse_any("a,").is_err());
}

#[test]
fn so_is_one_in_the_error_alternative_of_a_left_recursive_rule() {
    sdt::translator! {
        grammar G;
        pub L -> Vec<u32> = L1 "x" "y" { L1.val } | "a" "b" { vec![] } | error ";" { vec![runs!()] };
    }
    assert_eq!(G::recover_l("a;x;x;xy").value.unwrap(), [2]);
}

#[test]
fn and_one_in_a_cycle_with_two_ways_in() {
    sdt::translator! {
        grammar G;
        #![two_pass]
        pub A -> u32 = B "x" { runs!() } | "a" { 9 };
        pub B -> u32 = A "y" { A.val };
    }
    assert_eq!([G::parse_a("ayx").unwrap(), G::parse_b("ayxy").unwrap()], [0, 1]);
}

/// Counts as open until it is dropped.
#[derive(Debug)]
struct Scope<'a>(&'a Cell<u32>);

impl<'a> Scope<'a> {
    fn new(open: &'a Cell<u32>) -> Self {
        open.set(open.get() + 1);
        Self(open)
    }
}

impl Drop for Scope<'_> {
    fn drop(&mut self) {
        self.0.set(self.0.get() - 1);
    }
}

macro_rules! keep {
    ($value:expr) => {
        let _kept = $value;
    };
}

macro_rules! lists {
    ($name:ident $($option:tt)*) => {
        sdt::translator! {
            grammar $name<'a>(open: &'a Cell<u32>);
            $($option)*
            pub Symbol -> u32 = Open Symbol1 { Symbol1.val } | () { open.get() };
            pub Group -> u32 = g:("x" { Scope::new(open) }) { assert_ne!(g.val.0.get(), 0) } Group1 { Group1.val } | () { open.get() };
            pub Collected -> u32 = Open? "," { assert!(Open.val.is_some()) } Collected1 { Collected1.val } | () { open.get() };
            pub Macro -> u32 = "x" { keep!(Scope::new(open)); } Macro1 { Macro1.val } | () { open.get() };
            pub Borrowed -> u32 = { Reads.scope = &Scope::new(open) } Reads Borrowed1 { Borrowed1.val } | () { open.get() };
            pub Left -> (scope: Scope<'a>, seen: u32)
                = Left1 "x" { Left.scope = Scope::new(open); Left.seen = open.get() }
                | () { Left.scope = Scope::new(open); Left.seen = 0 };
            Open -> Scope<'a> = "x" { Scope::new(open) };
            Reads(scope: &Scope<'a>) = "x";
        }
    };
}

lists!(OnePass);
lists!(TwoPasses #![two_pass]);

#[test]
fn what_stands_before_a_tail_call_lives_until_the_list_ends() {
    let open = &Cell::new(0);
    let one = [OnePass::parse_symbol, OnePass::parse_group, OnePass::parse_macro, OnePass::parse_borrowed];
    let two = [TwoPasses::parse_symbol, TwoPasses::parse_group, TwoPasses::parse_macro, TwoPasses::parse_borrowed];
    for (index, parse) in one.into_iter().chain(two).enumerate() {
        assert_eq!((parse("xxx", open).unwrap(), open.get()), (3, 0), "list {index}");
    }
    assert_eq!(OnePass::parse_collected("x,x,", open).unwrap(), 2);
    assert_eq!(TwoPasses::parse_collected("x,x,", open).unwrap(), 2);
}

#[test]
fn the_results_of_a_level_live_until_the_next_ends() {
    let open = &Cell::new(0);
    assert_eq!(OnePass::parse_left("xxx", open).unwrap().1, 2);
    assert_eq!(TwoPasses::parse_left("xxx", open).unwrap().1, 2);
}

#[test]
fn a_tail_call_with_nothing_to_drop_is_a_jump() {
    #[derive(Clone, Copy)]
    struct Plain;
    sdt::translator! {
        grammar G(lowest: &mut usize, highest: &mut usize);
        pub List = Item { let _ = Item.val; } | "," Item Rest;
        Rest = Item { record(&Item.val, lowest, highest); } Rest1 | ();
        Item -> (Plain, u8) = "x" { (Plain, 0) };
    }
    fn record<T>(local: &T, lowest: &mut usize, highest: &mut usize) {
        let address = std::ptr::from_ref(local).addr();
        (*lowest, *highest) = (address.min(*lowest), address.max(*highest));
    }
    on_a_small_stack(|| {
        let (mut lowest, mut highest) = (usize::MAX, 0);
        G::parse_list(&format!(",{}", "x".repeat(1_000)), &mut lowest, &mut highest).unwrap();
        assert_eq!(lowest, highest);
    });
}
