//! The macro neither panics nor hangs, whatever it is given. These are quick, seeded forms of what `fuzz/` does.

mod expansion;
mod limits;
mod mutation;
mod surprises;

use proc_macro2::{Group, TokenStream, TokenTree};

use expansion::checked_errors;

/// Between them, these files use every feature.
const SOURCES: &[&str] = &[
    include_str!("../../../.ci/consumer/lib.rs"),
    include_str!("../../../examples/assembler.rs"),
    include_str!("../../../examples/differences.rs"),
    include_str!("../../../examples/json.rs"),
    include_str!("../../../examples/template.rs"),
    include_str!("generic.rs"),
    include_str!("repairing.rs"),
];

fn real_grammars() -> Vec<TokenStream> {
    let grammars_of = |source: &&str| {
        let trees = Vec::from_iter(source.parse::<TokenStream>().unwrap());
        let grammars = Vec::from_iter(trees.windows(3).filter_map(|call| match call {
            [TokenTree::Ident(name), _, TokenTree::Group(body)] if name == "translator" => Some(body.stream()),
            _ => None,
        }));
        assert!(!grammars.is_empty(), "no grammar in: {source}");
        grammars
    };
    SOURCES.iter().flat_map(grammars_of).collect()
}

/// The tokens up to each point, with the open brackets closed as an editor closes them.
fn truncations(tokens: TokenStream) -> Vec<TokenStream> {
    let (mut all, mut typed) = (Vec::new(), TokenStream::new());
    for tree in tokens {
        all.push(typed.clone());
        if let TokenTree::Group(group) = &tree {
            let cut_groups = truncations(group.stream()).into_iter().map(|inner| Group::new(group.delimiter(), inner));
            all.extend(cut_groups.map(|cut| quote::quote!(#typed #cut)));
        }
        typed.extend([tree]);
    }
    all
}

#[test]
fn a_grammar_cut_inside_an_item_gets_an_error() {
    for grammar in real_grammars() {
        assert_eq!(checked_errors(&grammar), [""; 0]);
        for cut in truncations(grammar) {
            let errors = checked_errors(&cut);
            let may_be_whole = cut.to_string().ends_with([';', '}', ']']);
            assert!(may_be_whole || !errors.is_empty(), "no error for: {cut}");
        }
    }
}

/// `syn` reads more expressions with its feature `full`, which is on here. None of these is one even then.
#[test]
fn the_expressions_in_types_are_left_to_rustc() {
    for ty in ["[u8; let]", "K<{ let }>", "&[[u8; 1]; (let)]", "fn(#[doc = let] u8)"] {
        let grammar = format!("grammar G<T: A<{ty}> = {ty}>(a: {ty}) where {ty}: A<{ty}>; pub S(b: {ty}) = 'a';");
        assert_eq!(sdt_core::check(grammar.parse().unwrap()).len(), 0, "{grammar}");
    }
    assert_eq!(sdt_core::check("grammar G; pub S(a: [let; 1]) = 'a';".parse().unwrap()).len(), 1);
}

#[test]
fn an_edited_grammar_gets_an_error_or_expands_to_rust() {
    const ROUNDS: usize = 1_000;
    let (grammars, mut rng) = (real_grammars(), fastrand::Rng::with_seed(1));
    let (mut current, mut accepted) = (TokenStream::new(), 0);
    for round in 0..ROUNDS {
        if round % 40 == 0 {
            current = rng.choice(&grammars).unwrap().clone();
        }
        let edited = mutation::mutate(current.clone(), rng.choice(&grammars).unwrap(), &mut rng);
        // Accepted edits pile up, which leads away from the grammars that people wrote.
        if checked_errors(&edited).is_empty() {
            (current, accepted) = (edited, accepted + 1);
        }
    }
    assert!((ROUNDS / 20..ROUNDS * 19 / 20).contains(&accepted), "{accepted} accepted edits test only one outcome");
}
