//! `sdt trace`

use sdt_core::plan::naming::Naming;
use sdt_core::scheme::{RuleId, Symbol, TokenId};

use super::input::Input;
use crate::arguments::{Format, Parse};
use crate::bnf::Textbook;
use crate::bnf::trace::{Machine, Move, Reason};
use crate::console::{BOLD, Failure, Outcome, listing};
use crate::draw::derivation::{self, shortened};
use crate::draw::page::{Page, Row};
use crate::interpret::{Expected, Rejection, Scanner};
use crate::{limits, read};

/// The symbols of a stack or an input that a step shows.
const SHOWN: usize = 24;

pub fn run(parse: &Parse, page: &mut Page<'_, '_>) -> Outcome {
    let console = &mut *page.console;
    let grammar = read::grammar(&parse.file, console)?;
    let book = super::textbook(&grammar, page.format, console)?;
    let start = grammar.start()?;
    let mut input = Input::new(&parse.input, &grammar, Scanner::scan, console)?;
    // Only a conflicting cell or a token with a condition needs the macro's parser.
    let needs_parser =
        grammar.parser().is_some() && (!book.sets.is_ll1() || grammar.scheme().conditions().next().is_some());
    let translated = if needs_parser { input.parse(start, console).map(Some) } else { Ok(None) };
    let tree = translated.as_ref().ok().and_then(Option::as_ref);
    let mut machine = Machine::new(&book, start, &input.tokens.kinds, tree);
    let rows = vec![["stack", "input", "production"].map(str::to_owned).to_vec()];
    let mut record = Record { book: &book, input: &input, rows, forms: Vec::new() };
    let moves = record.run(&mut machine)?;
    page.table(&record.rows, usize::MAX)?;
    for note in moves.iter().filter_map(explanation) {
        page.console.note(note);
    }
    // The steps are shown even if the macro's parser rejects the input, but its error is the one that counts.
    if let Err(failure) = &translated {
        return Err(Failure::Fault(failure.to_string()));
    }
    match moves.last() {
        Some(Move::Reject(expected)) => {
            let expected = Expected::new(grammar.scheme(), &Naming::default(), expected, None);
            Err(input.reject(&Rejection::Unexpected(machine.position, expected)))
        }
        Some(Move::Stuck(rule, bodies)) => Err(record.stuck(*rule, bodies, machine.position)),
        _ => record.derivation(page),
    }
}

fn explanation(step: &Move) -> Option<&'static str> {
    match step {
        Move::Expand(.., Reason::Translator) => {
            Some("the grammar is not LL(1): at each `(conflict)` the trace takes what the macro's parser takes")
        }
        Move::Expand(.., Reason::Greedy) => {
            Some("the grammar is not LL(1): at each `(conflict)` the trace takes what starts with the coming token")
        }
        _ => None,
    }
}

struct Record<'a> {
    book: &'a Textbook<'a>,
    input: &'a Input<'a>,
    rows: Vec<Row>,
    /// The sentential forms of the leftmost derivation.
    forms: Vec<String>,
}

impl Record<'_> {
    /// Takes steps until the parser accepts or fails.
    fn run(&mut self, machine: &mut Machine<'_>) -> Outcome<Vec<Move>> {
        let mut moves = Vec::new();
        self.forms.push(self.form(machine));
        while moves.len() < limits::TRACE_STEPS {
            let (stack, input) = (self.stack(machine), self.rest(machine.position));
            let step = machine.step();
            self.rows.push(vec![stack, input, self.action(&step)]);
            moves.push(step);
            match moves.last() {
                Some(Move::Expand(..)) => self.forms.push(self.form(machine)),
                Some(Move::Match(_)) => {}
                _ => return Ok(moves),
            }
        }
        let limit = limits::TRACE_STEPS;
        Err(Failure::fault(format!("too many steps to trace: the limit is {limit}\nhelp: `sdt tree` takes long input")))
    }

    fn action(&self, step: &Move) -> String {
        match *step {
            Move::Expand(rule, body, Reason::Table) => self.book.production(rule, body),
            Move::Expand(rule, body, _) => format!("{}   (conflict)", self.book.production(rule, body)),
            Move::Match(token) => format!("match {}", self.book.spelling.tokens[token]),
            Move::Accept => "accept".to_owned(),
            Move::Reject(_) => "error".to_owned(),
            Move::Stuck(..) => "conflict".to_owned(),
        }
    }

    fn spelt(&self, symbols: impl Iterator<Item = Symbol>) -> impl Iterator<Item = &str> {
        symbols.map(|symbol| self.book.spelling.symbol(symbol))
    }

    fn stack(&self, machine: &Machine<'_>) -> String {
        let symbols = machine.stack.iter().rev().copied().chain([Symbol::Token(TokenId::END)]);
        shortened(self.spelt(symbols), SHOWN).join(" ")
    }

    fn rest(&self, position: usize) -> String {
        let kinds = &self.input.tokens.kinds;
        let mut rest = shortened(self.spelt(kinds[position..].iter().map(|&token| Symbol::Token(token))), SHOWN);
        // A character that starts no token hides what comes after it.
        if kinds.last() != Some(&TokenId::END) && rest.len() <= SHOWN {
            rest.push("…");
        }
        rest.join(" ")
    }

    fn form(&self, machine: &Machine<'_>) -> String {
        let matched = self.input.tokens.kinds[..machine.position].iter().rev().map(|&token| Symbol::Token(token));
        derivation::form(self.spelt(matched), self.spelt(machine.stack.iter().rev().copied()))
    }

    fn derivation(&self, page: &mut Page<'_, '_>) -> Outcome {
        const TITLE: &str = "leftmost derivation";
        let forms = self.forms.iter().enumerate();
        if page.format == Format::Text {
            let lines = forms.map(|(index, form)| derivation::line(index, form));
            return page.lines([format!("{BOLD}{TITLE}{BOLD:#}")].into_iter().chain(lines));
        }
        let rows = forms.map(|(index, form)| vec![if index == 0 { "" } else { "⇒" }.to_owned(), form.clone()]);
        page.table(&[vec![String::new(), TITLE.to_owned()]].into_iter().chain(rows).collect::<Vec<_>>(), usize::MAX)
    }

    fn stuck(&self, rule: RuleId, bodies: &[usize], position: usize) -> Failure {
        let productions: Vec<_> =
            bodies.iter().map(|&body| format!("`{}`", self.book.production(rule, body))).collect();
        let message = format!(
            "the grammar is not LL(1), and here the table has {}\n\
             help: `sdt check` explains the conflict, and `sdt transform` removes left recursion and common prefixes\n\
             help: `sdt tree --all --derivation leftmost` needs no table",
            listing(&productions, "and")
        );
        self.input.source.fault(self.input.tokens.ranges[position].clone(), &message)
    }
}
