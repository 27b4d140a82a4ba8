//! The INPUT of `trace` and `tree`.

use sdt_core::scheme::RuleId;

use crate::console::{Console, Outcome};
use crate::interpret::{Interpreter, Rejection, Scanner, Tokens, Tree};
use crate::read::{self, Grammar, Source};

pub struct Input<'a> {
    grammar: &'a Grammar,
    pub source: Source,
    pub tokens: Tokens,
}

impl<'a> Input<'a> {
    /// Reads and scans an input, and says what the tokens depend on.
    pub fn new(argument: &str, grammar: &'a Grammar, console: &mut Console<'_>) -> Outcome<Self> {
        let scanner = Scanner::new(grammar).ok_or_else(|| grammar.failure())?;
        let text =
            if argument == "-" { read::contents("the input", &mut *console.input)? } else { argument.to_owned() };
        let mut text = text.strip_prefix('\u{feff}').unwrap_or(&text);
        let mut tokens = scanner.scan(text);
        // `echo` ends its line, even for a grammar that knows no line ends.
        if let Some(stop) = tokens.ranges.last().map(|range| range.start)
            && argument == "-"
            && matches!(&text[stop..], "\n" | "\r\n")
        {
            text = &text[..stop];
            tokens = scanner.scan(text);
        }
        note_scanning(grammar, &tokens, console);
        Ok(Self { grammar, source: Source::new("input", text.to_owned()), tokens })
    }

    /// What the macro's parser makes of it.
    pub fn parse(&mut self, start: RuleId, console: &mut Console<'_>) -> Outcome<Tree> {
        let mut interpreter = Interpreter::new(self.grammar.analysis.grammar(), self.grammar.require_sound()?);
        let tree = interpreter.parse(start, &mut self.tokens);
        note_guard(self.grammar, &interpreter, console);
        tree.map_err(|rejection| self.reject(&rejection))
    }

    pub fn reject(&self, rejection: &Rejection) -> crate::console::Failure {
        rejection.failure(&self.source, &self.tokens)
    }
}

pub fn note_scanning(grammar: &Grammar, tokens: &Tokens, console: &mut Console<'_>) {
    for (token, condition) in grammar.scheme().conditions() {
        if tokens.kinds.iter().any(|&kind| kind == token || kind == condition.base) {
            let [token, base] = [token, condition.base].map(|it| &grammar.scheme().tokens[it].spelling);
            console.note(format!(
                "the condition of `{token}` is Rust and is not run: it counts as true where `{base}` would be an error"
            ));
        }
    }
    let Some(lexicon) = grammar.lexicon() else {
        return console.note("the `extern` lexer is Rust and is not run: tokens are their names, with spaces between");
    };
    for &lexeme in &tokens.scanned {
        let place = grammar.source.place(lexicon.lexemes[lexeme].literal.span);
        console.note(format!("the `#[scan]` at {place} is Rust and is not run: the match ends where its pattern does"));
    }
}

pub fn note_guard(grammar: &Grammar, interpreter: &Interpreter<'_>, console: &mut Console<'_>) {
    if let Some(guard) = interpreter.guard {
        let place = grammar.source.place(guard);
        console.note(format!(
            "the result depends on the guard at {place}; guards are not run, and count as true where their \
             alternative matches"
        ));
    }
}
