//! Random definitions whose attributes flow in any direction, against their evaluation on demand.

mod circularity;
mod definition;
mod demand;
mod generate;
mod print;

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::batch::{self, Program};
use crate::coverage::Coverage;
use crate::grammars::recipes::RECIPES;
use crate::grammars::{Grammar, Tiebreak, spell};
use crate::reference::{Bnf, Chart, Event, choices};
use crate::{errors, pick, rounds};
use definition::Definition;

/// How many definitions a round has.
const DEFINITIONS: usize = 60;
/// An input with this many trees is left out.
const MAX_TREES: usize = 40;

#[test]
fn visits_give_what_evaluation_on_demand_gives() {
    let mut coverage = Coverage::default();
    for mut rng in rounds() {
        let definitions: Vec<_> = (0..DEFINITIONS).map(|_| definition(&mut rng.fork())).collect();
        let cases: Vec<_> = definitions.iter().map(|definition| cases(&mut rng, definition)).collect();
        let program = |(definition, cases): (&Definition, &Vec<(String, String)>)| Program {
            grammar: definition.source("multi_pass"),
            call: definition.calls(),
            inputs: cases.iter().map(|(input, _)| input.clone()).collect(),
        };
        let programs: Vec<_> = definitions.iter().zip(&cases).map(program).collect();
        for ((Program { grammar, .. }, cases), answers) in
            programs.iter().zip(&cases).zip(batch::run("ahead", &programs))
        {
            let answers = answers.unwrap_or_else(|failure| panic!("{failure}\nin\n{grammar}"));
            coverage.count(features(grammar));
            for ((input, wanted), line) in cases.iter().zip(answers) {
                coverage.count([("a value", wanted.starts_with('[')), ("a failure", wanted.starts_with("refused"))]);
                for answer in line.split(" | ") {
                    let aspects =
                        ["the results", "the side effects", "the statements that run", "the values left over"];
                    for (aspect, (got, wanted)) in aspects.iter().zip(answer.split('\t').zip(wanted.split('\t'))) {
                        assert!(got == wanted, "{aspect} for {input:?} are {got}\nand not {wanted}\nin\n{grammar}");
                    }
                }
            }
        }
    }
    coverage.assert_complete();
}

#[test]
fn just_the_circular_definitions_are_refused() {
    let mut coverage = Coverage::default();
    for mut rng in rounds() {
        for _ in 0..DEFINITIONS / 2 {
            let definition = definition(&mut rng.fork());
            let source = definition.source("multi_pass");
            assert_eq!(errors(&source), [""; 0], "in\n{source}");
            let without_option = errors(&definition.source("two_pass"));
            coverage.count([("a flow that the option cures", !without_option.is_empty())]);
            assert!(
                without_option.iter().all(|error| error.contains("#![multi_pass]")),
                "{without_option:#?} in\n{source}"
            );
            for _ in 0..10 {
                let denser = generate::with_another_read(&mut rng, &definition);
                let (is_circular, source) = (circularity::is_circular(&denser), denser.source("multi_pass"));
                for (option, errors) in ["multi_pass", "two_pass"].map(|it| (it, errors(&denser.source(it)))) {
                    let cycle = errors.iter().find(|error| error.starts_with("circular"));
                    assert_eq!(cycle.is_some(), is_circular, "under {option}: {errors:#?} in\n{source}");
                    coverage.count([(
                        "a cycle through two rules",
                        cycle.is_some_and(|it| it.matches("\nin `").count() > 2),
                    )]);
                }
            }
        }
    }
    coverage.assert_complete();
}

/// A definition that is not circular, over a grammar in which the reference can tell the tree of each sentence.
fn definition(rng: &mut Rng) -> Definition {
    loop {
        let Some(grammar) = pick(rng, RECIPES).grow(rng).as_ref().map(Grammar::spelt_out) else { continue };
        let is_plain = matches!(grammar.tiebreak, None | Some(Tiebreak::Search)) && !grammar.has_guards();
        let grammar = Grammar { two_pass: true, ..grammar };
        if is_plain && (!grammar.searches() || grammar.has_clear_prefixes()) && grammar.is_accepted() {
            return generate::definition(rng, grammar);
        }
    }
}

/// Some sentences, each with the line that a translator must give.
fn cases(rng: &mut Rng, definition: &Definition) -> Vec<(String, String)> {
    let (grammar, mut cases) = (&definition.grammar, Vec::new());
    let bnf = Bnf::new(grammar);
    let sentences: BTreeSet<_> =
        (0..100).filter_map(|_| bnf.sentence(rng, if grammar.searches() { 8 } else { 14 })).collect();
    for tokens in sentences.iter().rev().take(30) {
        let trees: Vec<Vec<Event<'_>>> = Chart::new(&bnf, tokens).trees(MAX_TREES);
        if let Some(first) = trees.iter().min_by_key(|tree| choices(grammar, tree)).filter(|_| trees.len() < MAX_TREES)
        {
            cases.push((spell(tokens), demand::evaluate(definition, first, tokens)));
        }
    }
    cases
}

/// What the translator of a grammar does, as far as its code tells.
fn features(source: &str) -> Vec<(&'static str, bool)> {
    let (analysis, _) = sdt_core::read(source.parse().unwrap());
    let itineraries = analysis.unwrap().schedule.visits.itineraries;
    let has_visits = |count| itineraries.values().any(|it| it.visits.len() >= count);
    let orders = |rule| itineraries.values().filter(|it| it.rule == rule && it.visits.len() > 1).count();
    let code = sdt_core::expand(source.parse().unwrap()).to_string();
    let mut features = vec![
        ("an L-attributed definition", itineraries.is_empty()),
        ("two visits ahead", has_visits(3)),
        ("a rule with three orders", itineraries.values().any(|it| orders(it.rule) >= 3)),
    ];
    for (feature, sign) in [
        ("a value that is kept between visits", "outliving ("),
        ("a value that is kept between rounds", "pop_front"),
        ("a node that is skipped", "skip ()"),
        ("a step back", "go_to"),
        ("a reader that is overtaken", "thaw"),
        ("a hidden `let`", "shadow_unrelated"),
        ("a search", "Program"),
        ("a trace", "recall"),
    ] {
        features.push((feature, has_visits(2) && code.contains(sign)));
    }
    features
}
