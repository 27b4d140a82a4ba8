//! Compares what a translator answers with what the reference says.

use std::collections::BTreeSet;

use crate::case::{Case, Errors};
use crate::coverage::Coverage;
use crate::faults::Faults;
use crate::grammars::{FIRST_CATCH, STRAY, spell};
use crate::reference::{Bnf, Chart, Translation, choices, walk};
use crate::witness;

/// An input with this many trees is not compared with them.
const MAX_TREES: usize = 40;
/// In the order in which a program calls them.
const ENTRY_POINTS: [&str; 3] = ["parse_a", "recover_a", "trace_a"];

/// Reports each kind of fault that a translator has, with the shortest input that shows it.
pub fn case(case: &Case, answers: &[String], coverage: &mut Coverage, faults: &mut Faults) {
    assert_eq!(answers.len(), case.inputs.len());
    let bnf = Bnf::new(&case.grammar);
    let mut reported = BTreeSet::new();
    for (tokens, line) in case.inputs.iter().zip(answers) {
        let mut judge = Judge { case, tokens, chart: Chart::new(&bnf, tokens), coverage, complaints: Vec::new() };
        judge.line(line);
        for Complaint { kind, entry_point, wanted, got } in judge.complaints {
            if reported.insert(kind) {
                let details = format!("input:  {entry_point}({:?})\nwanted: {wanted}\ngot:    {got}", spell(tokens));
                faults.add(kind, &case.written, &details);
            }
        }
    }
}

/// What one entry point did.
struct Answer {
    entry_point: &'static str,
    shown: Translation,
    lives_left: String,
    /// How far `recover_a` came.
    recovery: String,
}

impl Answer {
    fn read(entry_point: &'static str, text: &str) -> Self {
        let mut fields = text.split('\t');
        let [verdict, notes, alive, runs, lives_left, recovery] =
            std::array::from_fn(|_| fields.next().unwrap_or_default().to_owned());
        Self { entry_point, shown: Translation { verdict, notes, alive, runs }, lives_left, recovery }
    }

    fn has_value(&self) -> bool {
        self.shown.verdict.starts_with('"')
    }
}

struct Complaint {
    kind: &'static str,
    entry_point: &'static str,
    wanted: String,
    got: String,
}

/// Judges the answers to one input.
struct Judge<'a, 'g> {
    case: &'g Case,
    tokens: &'a [char],
    chart: Chart<'a, 'g>,
    coverage: &'a mut Coverage,
    complaints: Vec<Complaint>,
}

impl Judge<'_, '_> {
    fn complain(&mut self, kind: &'static str, answer: &Answer, wanted: &str, got: &str) {
        self.complaints.push(Complaint {
            kind,
            entry_point: answer.entry_point,
            wanted: wanted.into(),
            got: got.into(),
        });
    }

    fn compare(&mut self, kind: &'static str, answer: &Answer, wanted: &str, got: &str) {
        if wanted != got {
            self.complain(kind, answer, wanted, got);
        }
    }

    fn line(&mut self, line: &str) {
        let answers: Vec<_> =
            ENTRY_POINTS.into_iter().zip(line.split(" | ")).map(|(name, text)| Answer::read(name, text)).collect();
        let [parsed, recovered, ..] = &answers[..] else {
            return self.complain("a translator panics", &answers[0], "no panic from any entry point", line);
        };
        for answer in &answers {
            self.compare("an attribute is not dropped exactly once", answer, "0", &answer.lives_left);
            self.compare("the entry points disagree", answer, &parsed.shown.verdict, &answer.shown.verdict);
        }
        self.coverage.count([("a life before an error", !parsed.has_value() && parsed.shown.alive.contains('1'))]);
        self.sentence(&answers);
        self.repair(recovered);
    }

    fn sentence(&mut self, answers: &[Answer]) {
        let (grammar, parsed) = (&self.case.grammar, &answers[0]);
        let trees = self.chart.trees(MAX_TREES);
        if trees.len() == MAX_TREES && grammar.searches() && !grammar.has_guards() && !parsed.has_value() {
            return self.complain("a search refuses a sentence", parsed, "a value", &parsed.shown.verdict);
        }
        if trees.len() == MAX_TREES && (grammar.tiebreak.is_some() || grammar.has_guards()) {
            return;
        }
        let mut walks: Vec<_> =
            trees.iter().filter_map(|tree| Some((tree, walk(grammar, tree, self.tokens)?))).collect();
        self.coverage.count([
            ("a translation", parsed.has_value()),
            ("an ambiguity that a declaration settles", parsed.has_value() && walks.len() > 1),
            ("an ambiguity that a guard settles", parsed.has_value() && walks.len() < trees.len()),
            ("a sentence that a guard refuses", walks.is_empty() && !trees.is_empty()),
        ]);

        let takes_the_first = grammar.searches() && !grammar.has_late_guards();
        self.coverage.count([
            ("an ambiguity that a search settles", takes_the_first && walks.len() > 1),
            ("a guard that a search asks", takes_the_first && !walks.is_empty() && walks.len() < trees.len()),
        ]);
        if takes_the_first {
            walks.sort_by_cached_key(|(tree, _)| choices(grammar, tree));
            walks.truncate(1);
        }
        // `greedy` and `backtrack` choose among the trees and may leave none, as may a guard that a search cannot ask.
        let may_choose = grammar.tiebreak.is_some() && !takes_the_first;
        if walks.len() > 1 && !may_choose {
            return self.complain("an ambiguous grammar is accepted", parsed, "a compile error", &parsed.shown.verdict);
        }
        let closest = walks.iter().max_by_key(|(_, walk)| agreement(walk, &parsed.shown));
        if let Some((tree, _)) = closest.filter(|_| parsed.has_value() || !may_choose) {
            self.coverage.count(witness::features(grammar, tree, self.tokens));
        }
        match (closest, parsed.has_value()) {
            (Some((_, walk)), true) => answers.iter().for_each(|answer| self.translation(walk, answer)),
            (Some(_), false) if may_choose => self.error(parsed),
            (Some((_, walk)), false) => {
                let kind =
                    if grammar.rules[0].backtrack { "a trial refuses a sentence" } else { "a sentence is refused" };
                self.complain(kind, parsed, &walk.verdict, &parsed.shown.verdict);
            }
            (None, true) => self.complain("what is no sentence is accepted", parsed, "an error", &parsed.shown.verdict),
            (None, false) => self.error(parsed),
        }
    }

    fn translation(&mut self, wanted: &Translation, answer: &Answer) {
        let got = &answer.shown;
        if (&wanted.verdict, &wanted.notes) != (&got.verdict, &got.notes) {
            let [wanted, got] = [wanted, got].map(|it| format!("{} after {}", it.verdict, it.notes));
            return self.complain("a value or the order of actions is wrong", answer, &wanted, &got);
        }
        let [wanted_alive, alive] = [wanted, got].map(|it| format!("{} alive at {}", it.alive, it.notes));
        let is_early = counts(&got.alive) < counts(&wanted.alive);
        let kind = if is_early { "an attribute is dropped too early" } else { "an attribute is dropped too late" };
        self.compare(kind, answer, &wanted_alive, &alive);
        self.compare("a static in an action is not one static", answer, &wanted.runs, &got.runs);
    }

    fn error(&mut self, parsed: &Answer) {
        let Translation { verdict, notes, .. } = &parsed.shown;
        if self.case.grammar.two_pass {
            self.compare("two passes run an action on input with an error", parsed, "", notes);
        }
        let (place, expected) = self.exact_error();
        let is_exact = self.case.errors == Errors::Exact;
        let last_good = self.tokens[..self.chart.viable()].last();
        let is_looked_at = last_good.is_some_and(|token| self.case.grammar.none_operators().contains(token));
        let is_generous = self.case.errors == Errors::Generous && verdict.starts_with(&place) && !is_looked_at;
        self.coverage.count([
            ("an exact syntax error", is_exact && place.starts_with("Syntax")),
            ("an exact lexical error", is_exact && place.starts_with("Lexical")),
            ("an exact error under a search", is_exact && self.case.grammar.searches()),
            ("an error in a trial", is_generous && self.case.grammar.rules[0].backtrack),
            ("an error where a caller wants a `none` operator", is_generous && self.only_expects_none_operator()),
        ]);
        if is_exact {
            self.compare("an error is not exact", parsed, &format!("{place}{expected:?}"), verdict);
        } else if is_generous && !expected.iter().all(|token| verdict.contains(&format!("{token:?}"))) {
            self.complain("`expected` lacks a token that can come", parsed, &format!("at least {expected:?}"), verdict);
        }
    }

    /// Since no other operator can come, the one that can is not the expression's own.
    fn only_expects_none_operator(&self) -> bool {
        let operators = self.case.grammar.none_operators();
        let is_operator = |token: &Option<char>| token.is_some_and(|token| operators.contains(&token));
        let has_one_behind = self.tokens[..self.chart.viable()].iter().any(|token| operators.contains(token));
        has_one_behind && matches!(&Vec::from_iter(self.chart.expected())[..], [only] if is_operator(only))
    }

    /// Its kind and span as the driver prints them, and the tokens that could have come.
    fn exact_error(&self) -> (String, Vec<String>) {
        let name = |token: Option<char>| token.map_or("end of input".to_owned(), |it| self.case.grammar.spelling(it));
        let mut expected: Vec<_> = self.chart.expected().into_iter().map(name).collect();
        expected.sort();
        let (start, found) = (2 * self.chart.viable() + 1, self.tokens.get(self.chart.viable()));
        let kind = if found == Some(&STRAY) { "Lexical" } else { "Syntax" };
        (format!("{kind} {:?} ", start..start + usize::from(found.is_some())), expected)
    }

    fn repair(&mut self, recovered: &Answer) {
        let rule = self.case.repairs.get(self.tokens).copied();
        self.coverage.count(witness::repair_features(&self.case.grammar, rule));
        let Some(rule) = rule else { return };
        let numbers = recovered.shown.notes.split(' ').filter_map(|word| word.split_once('[')?.0.parse::<usize>().ok());
        let catches: Vec<_> = numbers.filter(|&number| number >= FIRST_CATCH).collect();
        let wanted = format!("errors: 1, value: true, caught by: [{}]", FIRST_CATCH + rule);
        let got = format!("{}, caught by: {catches:?}", recovered.recovery);
        self.compare("the innermost `error` alternative does not catch", recovered, &wanted, &got);
    }
}

fn counts(list: &str) -> Vec<i32> {
    serde_json::from_str(list).unwrap()
}

/// Orders the trees of an ambiguous input by how well they explain an answer.
fn agreement(walk: &Translation, shown: &Translation) -> [bool; 4] {
    [walk.notes == shown.notes, walk.verdict == shown.verdict, walk.runs == shown.runs, walk.alive == shown.alive]
}
