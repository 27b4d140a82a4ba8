//! Under `#![repair]`, random grammars mend damaged sentences into sentences, and their errors have the right names.

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::batch::{self, Program};
use crate::case::{Case, Errors, damaged};
use crate::coverage::Coverage;
use crate::faults::Faults;
use crate::grammars::recipes::{RECIPES, Recipe};
use crate::grammars::{Condition, FIRST_CATCH, NUMBER, rule_name, spell};
use crate::reference::{Bnf, Chart};
use crate::{percent, rounds};

#[test]
fn a_repair_gives_a_sentence_and_its_translation() {
    let (mut coverage, mut faults) = (Coverage::default(), Faults::default());
    for mut rng in rounds() {
        let mut cases = Vec::new();
        for recipe in RECIPES {
            let (mut seeds, count) = (rng.fork(), recipe.count.div_ceil(5));
            cases.extend((0..5 * count).filter_map(|_| case(&mut seeds.fork(), recipe)).take(count));
        }
        let programs: Vec<_> = cases.iter().map(program).collect();
        for (case, answers) in cases.iter().zip(batch::run("repair", &programs)) {
            match answers {
                Ok(answers) => judge(case, &answers, &mut coverage, &mut faults),
                Err(failure) => faults.add("a translator does not compile, or crashes", &case.written, &failure),
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.publish());
    coverage.assert_complete();
}

/// A case of the one law with the option, some names and more damage, unless its grammar cannot have the option.
fn case(rng: &mut Rng, recipe: &Recipe) -> Option<Case> {
    let mut case = Case::new(rng, recipe, &mut Faults::default())?;
    (case.written.repair, case.written.two_pass) = (true, true);
    for (written, rule) in case.written.rules.iter_mut().zip(&mut case.grammar.rules) {
        written.is_named = percent(rng, 35);
        rule.is_named = written.is_named;
    }
    let mut worse: Vec<_> = case.inputs.iter().rev().take(12).cloned().collect();
    // Far apart, mistakes give several errors. Close together, they need more than a small repair.
    worse.extend(worse.clone().windows(3).map(<[_]>::concat));
    for _ in 0..6 {
        worse = damaged(rng, &case.grammar, &worse).into_iter().step_by(3).collect();
        case.inputs.extend(worse.iter().cloned());
    }
    case.written.is_accepted().then_some(case)
}

fn program(case: &Case) -> Program {
    let [parse, recover] =
        ["parse", "recover"].map(|it| format!("|text, log| G::{it}_a(text, log{})", case.arguments()));
    let inputs = case.inputs.iter().map(|tokens| spell(tokens)).collect();
    Program { grammar: case.written.to_string(), call: format!("repaired(input, {parse}, {recover})"), inputs }
}

/// What the driver says of one input. A field is empty where there is no such thing.
struct Answer<'a> {
    /// The span and the expected set of the first error, from `parse_a` and from `recover_a`.
    parse_error: &'a str,
    first_error: &'a str,
    errors: usize,
    /// The second error, and that of `parse_a` after the edits of the first.
    second_error: &'a str,
    error_after_one_repair: &'a str,
    /// The input after all edits, and what `parse_a` does on that.
    mended: &'a str,
    translation: &'a str,
    /// What `recover_a` has done: in the same form, and in full.
    recovered: &'a str,
    notes: &'a str,
}

impl<'a> Answer<'a> {
    fn read(line: &'a str) -> Option<Self> {
        let fields: [&str; 9] = Vec::from_iter(line.split('\t')).try_into().ok()?;
        let [parse_error, first_error, errors, second_error, error_after_one_repair, rest @ ..] = fields;
        let ([mended, translation, recovered, notes], errors) = (rest, errors.parse().ok()?);
        Some(Self {
            parse_error,
            first_error,
            errors,
            second_error,
            error_after_one_repair,
            mended,
            translation,
            recovered,
            notes,
        })
    }

    fn has_value(&self) -> bool {
        self.recovered.starts_with("Some")
    }

    fn notes(&self) -> impl Iterator<Item = (usize, &str)> {
        let starts = self.notes.match_indices('[').map(|(at, _)| self.notes.split_at(at));
        starts.filter_map(|(before, reads)| Some((before.rsplit(' ').next()?.parse().ok()?, reads)))
    }
}

/// Reports each kind of fault that a translator has, with the first input that shows it.
fn judge(case: &Case, answers: &[String], coverage: &mut Coverage, faults: &mut Faults) {
    assert_eq!(answers.len(), case.inputs.len());
    let (bnf, mut reported) = (Bnf::new(&case.grammar), BTreeSet::new());
    for (tokens, line) in case.inputs.iter().zip(answers) {
        let laws = match Answer::read(line) {
            Some(answer) => laws(case, &bnf, tokens, &answer, coverage),
            None => vec![("a translator panics", false)],
        };
        for (kind, _) in laws.into_iter().filter(|&(kind, holds)| !holds && reported.insert(kind)) {
            faults.add(kind, &case.written, &format!("input: {:?}\n{}", spell(tokens), line.replace('\t', "\n")));
        }
    }
}

/// Each fault, with whether the answer is free of it.
fn laws(
    case: &Case,
    bnf: &Bnf<'_>,
    tokens: &[char],
    answer: &Answer<'_>,
    coverage: &mut Coverage,
) -> Vec<(&'static str, bool)> {
    let (grammar, chart) = (&case.grammar, Chart::new(bnf, tokens));
    // Edits move the tokens behind them, and so change what such a guard says.
    let guards_a_place = grammar.sequences().iter().any(|it| matches!(it.guard, Some(Condition::Position(_))));
    let is_mended = answer.errors > 0 && !answer.mended.is_empty() && !guards_a_place;
    let mended: Vec<_> = answer.mended.replace('7', &NUMBER.to_string()).replace(' ', "").chars().collect();
    let is_exact = case.errors == Errors::Exact && answer.errors > 0;
    let has_second_error = is_exact && !answer.error_after_one_repair.is_empty();
    let is_one_edit_away = is_exact && is_one_edit_away(case, bnf, tokens, chart.viable());
    let names = expected_names(case, &chart).filter(|_| is_exact);
    let sees_no_text = |(statement, reads): (usize, &str)| {
        let numbers: Vec<_> =
            reads.split(|letter: char| !letter.is_ascii_digit()).filter(|it| !it.is_empty()).collect();
        statement == 0 && numbers[0] == numbers[1]
    };
    coverage.count([
        ("edits that give a sentence", is_mended),
        ("several errors with edits", is_mended && answer.errors > 1),
        ("edits under a search", is_mended && grammar.searches()),
        ("edits under guards", is_mended && grammar.has_guards()),
        ("a large repair", is_mended && answer.errors == 1 && tokens.len() > mended.len() + 6),
        ("a second error", has_second_error),
        ("a stand-in", answer.notes().any(|(statement, _)| statement >= FIRST_CATCH)),
        ("a made-up token", is_exact && !answer.has_value()),
        ("a name", names.iter().flatten().any(|name| name.starts_with(char::is_uppercase))),
    ]);
    vec![
        ("the first error is not that of `parse_x`", answer.first_error == answer.parse_error),
        ("the edits give no sentence", !is_mended || Chart::new(bnf, &mended).is_sentence()),
        (
            "the value is not that of the mended input",
            !is_mended || answer.has_value() && answer.recovered == answer.translation,
        ),
        ("actions run without a value", answer.has_value() || answer.notes.is_empty()),
        ("an action sees a made-up token", !answer.notes().any(sees_no_text)),
        ("a later error is not exact", !has_second_error || answer.second_error == answer.error_after_one_repair),
        ("one mistake gives several errors", !is_one_edit_away || answer.errors == 1),
        ("a name is wrong", names.is_none_or(|names| answer.parse_error.ends_with(&format!(" {names:?}")))),
    ]
}

/// Whether one token more or less, at the error or up to three before it, gives a sentence.
fn is_one_edit_away(case: &Case, bnf: &Bnf<'_>, tokens: &[char], error: usize) -> bool {
    let mut edited = Vec::new();
    for (before, rest) in (error.saturating_sub(3)..=error).map(|at| tokens.split_at(at)) {
        edited.extend(rest.get(1..).map(|rest| [before, rest].concat()));
        edited.extend(case.grammar.tokens().into_iter().map(|token| [before, &[token], rest].concat()));
    }
    // The reference is slow.
    tokens.len() < 10 && edited.iter().any(|tokens| Chart::new(bnf, tokens).is_sentence())
}

/// What the error should expect, unless a left-recursive cycle leaves open which rule is the outermost.
fn expected_names(case: &Case, chart: &Chart<'_, '_>) -> Option<Vec<String>> {
    let (grammar, mut names) = (&case.grammar, BTreeSet::new());
    for token in chart.expected() {
        let Some(token) = token else {
            names.insert("end of input".to_owned());
            continue;
        };
        let is_only_way =
            |&rule: &usize| grammar.rules[rule].is_named && !chart.starts_outside(&[rule]).0.contains(&token);
        let (_, outermost) = chart.starts_outside(&Vec::from_iter((0..grammar.rules.len()).filter(is_only_way)));
        names.insert(match Vec::from_iter(outermost)[..] {
            [] => grammar.spelling(token),
            [rule] => rule_name(rule).to_string(),
            _ => return None,
        });
    }
    Some(names.into_iter().collect())
}
