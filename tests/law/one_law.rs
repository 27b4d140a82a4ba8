//! Random attributed grammars behave as the walk of their parse tree does.

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::case::Case;
use crate::coverage::Coverage;
use crate::faults::Faults;
use crate::grammars::features::features;
use crate::grammars::recipes::RECIPES;
use crate::grammars::{Grammar, shape, spell};
use crate::reference::{Bnf, Chart};
use crate::{batch, judge, rounds};

/// How often a recipe may fail for each grammar that it gives. If it gives too few, the coverage says so.
const ATTEMPTS: usize = 30;

#[test]
fn translators_do_what_a_walk_of_the_tree_does() {
    let mut coverage = Coverage::default();
    let mut faults = Faults::default();
    for mut rng in rounds() {
        let mut cases = Vec::new();
        for recipe in RECIPES {
            // With a generator of its own, a case stays the same when the macro changes its mind about another.
            let mut seeds = rng.fork();
            let attempts = (0..ATTEMPTS * recipe.count).map(|_| Case::new(&mut seeds.fork(), recipe, &mut faults));
            cases.extend(attempts.flatten().take(recipe.count));
        }
        let programs: Vec<_> = cases.iter().map(Case::program).collect();
        for (case, answers) in cases.iter().zip(batch::run("one-law", &programs)) {
            match answers {
                Ok(answers) => {
                    coverage.count(features(&case.written));
                    judge::case(case, &answers, &mut coverage, &mut faults);
                }
                Err(failure) => faults.add("a translator does not compile, or crashes", &case.written, &failure),
            }
        }
    }
    assert!(faults.is_empty(), "{}\nFeatures that no case has: {:?}", faults.publish(), coverage.missing());
    coverage.assert_complete();
}

#[test]
fn no_ambiguous_grammar_is_accepted() {
    let mut coverage = Coverage::default();
    for mut rng in rounds() {
        for _ in 0..60 {
            let mut grammar = shape::seedling(&mut rng);
            for _ in 0..15 {
                let candidate = shape::changed(&mut rng, &grammar);
                let (accepted, witness) = (candidate.is_accepted(), ambiguous_input(&mut rng, &candidate));
                coverage.count([("an accepted grammar", accepted), ("an ambiguous grammar", witness.is_some())]);
                if accepted {
                    assert_eq!(witness, None, "this input has two trees in\n{candidate}");
                    grammar = candidate;
                }
            }
        }
    }
    coverage.assert_complete();
}

fn ambiguous_input(rng: &mut Rng, grammar: &Grammar) -> Option<String> {
    let bnf = Bnf::new(grammar);
    let sentences: BTreeSet<_> = (0..20).filter_map(|_| bnf.sentence(rng, 7)).collect();
    sentences.iter().find(|tokens| Chart::new(&bnf, tokens).trees(2).len() > 1).map(|tokens| spell(tokens))
}
