//! The INPUT of `trace` and `tree`.

use sdt_core::scheme::RuleId;

use crate::console::{Console, Failure, Outcome};
use crate::interpret::{Interpreter, Rejection, Scanner, Tokens, Tree, repair};
use crate::read::{self, Grammar, Source};

pub struct Input<'a> {
    pub grammar: &'a Grammar,
    pub source: Source,
    pub tokens: Tokens,
}

impl<'a> Input<'a> {
    /// Reads and scans an input, and says what the tokens depend on.
    pub fn new(
        argument: &str,
        grammar: &'a Grammar,
        scan: fn(&Scanner<'a>, &str) -> Tokens,
        console: &mut Console<'_>,
    ) -> Outcome<Self> {
        let scanner = Scanner::new(grammar).ok_or_else(|| grammar.failure())?;
        let text =
            if argument == "-" { read::contents("the input", &mut *console.input)? } else { argument.to_owned() };
        let mut text = text.strip_prefix('\u{feff}').unwrap_or(&text);
        let mut tokens = scan(&scanner, text);
        // `echo` ends its line, even for a grammar that knows no line ends.
        let is_line_end = |rest: &str| argument == "-" && matches!(rest, "\n" | "\r\n");
        // A course writes the end marker, and `ε` for an empty input.
        let is_mark = |rest: &str| matches!(rest.trim_end(), "$" | "$$") || text.trim() == "ε";
        let is_stray = |&start: &usize| is_line_end(&text[start..]) || grammar.is_text() && is_mark(&text[start..]);
        let stray = tokens.bad_starts().find(is_stray);
        if let Some(stop) = stray {
            text = &text[..stop];
            tokens = scan(&scanner, text);
        }
        note_scanning(grammar, &tokens, console);
        Ok(Self { grammar, source: Source::new("input", text.to_owned()), tokens })
    }

    /// What the macro's parser makes of it.
    pub fn parse(&mut self, start: RuleId, console: &mut Console<'_>) -> Outcome<Tree> {
        self.interpret(start, console)?.map_err(|rejection| self.reject(&rejection))
    }

    /// The same, but under `#![repair]` it gives the tree of the mended input, and the errors to fail with after that.
    pub fn parse_or_repair(&mut self, start: RuleId, console: &mut Console<'_>) -> Outcome<(Tree, Outcome)> {
        let (first, mending) = match (self.interpret(start, console)?, &self.grammar.analysis.mending) {
            (Ok(tree), _) => return Ok((tree, Ok(()))),
            (Err(first @ Rejection::Unexpected(..)), Some(mending)) => (first, mending),
            (Err(rejection), _) => return Err(self.reject(&rejection)),
        };
        let (tree, mut errors) = repair(self.grammar.scheme(), mending, start, &self.tokens);
        // The repair parses a copy of the grammar. The first error is worded by the parser itself.
        errors.splice(..errors.len().min(1), [first]);
        let messages: Vec<_> = errors.iter().map(|error| self.reject(error).to_string()).collect();
        let failure = Failure::Fault(messages.join("\n\n"));
        match tree {
            Some(tree) => Ok((tree, Err(failure))),
            None => Err(failure),
        }
    }

    fn interpret(&mut self, start: RuleId, console: &mut Console<'_>) -> Outcome<Result<Tree, Rejection>> {
        let mut interpreter = Interpreter::new(self.grammar.analysis.grammar(), self.grammar.require_sound()?);
        let tree = interpreter.parse(start, &mut self.tokens);
        note_guard(self.grammar, &interpreter, console);
        Ok(tree)
    }

    pub fn reject(&self, rejection: &Rejection) -> Failure {
        let failure = rejection.failure(&self.source, &self.tokens);
        match self.missing_pattern(rejection) {
            Some(help) => Failure::Fault(format!("{failure}\nhelp: {help}")),
            None => failure,
        }
    }

    /// The cure for a `3` or an `x` where a text grammar has `num` or `id`.
    fn missing_pattern(&self, rejection: &Rejection) -> Option<String> {
        const NUMBERS: [&str; 5] = ["num", "number", "digit", "integer", "int"];
        const NAMES: [&str; 5] = ["id", "ident", "identifier", "name", "letter"];
        let Rejection::Unexpected(at, _) = *rejection else { return None };
        let found = self.source.text[self.tokens.ranges[at].clone()].chars().next()?;
        if !self.grammar.is_text() || at < self.tokens.kinds.len() || !found.is_ascii_alphanumeric() {
            return None;
        }
        let (likely, pattern) = match found.is_ascii_digit() {
            true => ([NUMBERS, NAMES].concat(), "[0-9]+"),
            false => (NAMES.to_vec(), "[a-zA-Z]+"),
        };
        let literals = || self.grammar.scheme().tokens.values().filter_map(|token| token.literal.as_deref());
        let name = likely.into_iter().find_map(|name| literals().find(|it| it.eq_ignore_ascii_case(name)))?;
        Some(format!("`{name}` matches just the text `{name}`; give it a pattern with `--token '{name}={pattern}'`"))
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
