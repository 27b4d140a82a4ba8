//! Random edits of a grammar's tokens. Brackets stay balanced, as they are in all that rustc gives a macro.

use fastrand::Rng;
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

/// Small changes that often leave a grammar readable, so that they reach the later passes.
const SNIPPETS: &str = r#"
    [?] [*] [+] [|] [| ()] [** ","] [++ ","?] [x:] ["a"] [("a" | "b")] [{}] [{ f(); }] [if { true }] [| error ";"]
    [where {}] [pub] [#[backtrack]] [#[greedy("a")]] [#[pop]] [#[push(other)]] [#[mode(other)]] [#[scan(f)]]
    [#![two_pass]] [#![trace]] [#![ignore_case]] [#![lookahead = 6]] [-> u8] [(depth: u8)] [propagate depth;]
    [#![multi_pass]] [let mut x = 0;] [x += 1;] [fail!(x, x);]
    [<X>] [<"a">] [X] [Wrap<X> -> X = X;] [Wrap<Wrap<"a">>] [{ X.val }] [propagate depth: u8;]
    [#![search]] [#[search]] [#[level(shift)]] [left shift;] [token known = id if { true };] [if { next.gap == "" }]
"#;

/// Makes one edit. What it inserts is a snippet, or comes from `donor`.
pub fn mutate(grammar: TokenStream, donor: &TokenStream, rng: &mut Rng) -> TokenStream {
    let mut trees = Vec::from_iter(grammar);
    let range = some_range(trees.len(), rng);
    if let Some(TokenTree::Group(group)) = trees.get_mut(range.start)
        && rng.bool()
    {
        *group = Group::new(group.delimiter(), mutate(group.stream(), donor, rng));
        return trees.into_iter().collect();
    }
    let old = TokenStream::from_iter(trees[range.clone()].iter().cloned());
    let new = match rng.u8(..7) {
        0 => Vec::new(),
        1 => vec![old.clone(), old],
        2 => vec![TokenTree::from(Group::new(Delimiter::Parenthesis, old)).into()],
        3 => vec![excerpt(donor.clone(), rng)],
        4 => vec![excerpt(donor.clone(), rng), old],
        _ => vec![snippet(rng), old],
    };
    trees.splice(range, new.into_iter().flatten());
    trees.into_iter().collect()
}

fn some_range(length: usize, rng: &mut Rng) -> std::ops::Range<usize> {
    let start = rng.usize(..=length);
    start..length.min(start + if rng.bool() { 1 } else { rng.usize(1..12) })
}

fn excerpt(donor: TokenStream, rng: &mut Rng) -> TokenStream {
    let trees = Vec::from_iter(donor);
    match &trees[some_range(trees.len(), rng)] {
        [TokenTree::Group(group), ..] if rng.bool() => excerpt(group.stream(), rng),
        some => some.iter().cloned().collect(),
    }
}

fn snippet(rng: &mut Rng) -> TokenStream {
    match rng.choice(Vec::from_iter(SNIPPETS.parse::<TokenStream>().unwrap())) {
        Some(TokenTree::Group(brackets)) => brackets.stream(),
        _ => unreachable!("each snippet is in brackets"),
    }
}
