//! `sdt generate`

use fastrand::Rng;
use sdt_core::scheme::{RuleId, Symbol};

use super::input::{note_guard, note_scanning};
use crate::arguments::File;
use crate::console::{Console, Failure, Outcome};
use crate::interpret::{Interpreter, Scanner, Tokens};
use crate::sentences::{Deriver, Writer, fits_a_line};
use crate::{limits, read};

/// The most symbols by which a derivation is longer than the shortest, in a grammar with this many rules.
fn most_slack(rules: usize) -> usize {
    (60 + 12 * rules).min(1_000)
}

pub fn run(file: &File, count: u64, seed: Option<u64>, console: &mut Console<'_>) -> Outcome {
    let grammar = read::grammar(file, console)?;
    // A text grammar has a language even if no parser can be made for it.
    let parser = if grammar.is_text() { grammar.parser() } else { Some(grammar.require_sound()?) };
    let start = grammar.start()?;
    let scanner = Scanner::new(&grammar).ok_or_else(|| grammar.failure())?;
    let writer = Writer::new(&grammar, &scanner);
    let deriver = Deriver::new(&grammar, start, &writer.plain_tokens())?;
    let interpreter = parser.map(|parser| Interpreter::new(grammar.analysis.grammar(), parser));
    if interpreter.is_none() {
        console.note("the grammar derives these sentences, but has no parser: see `sdt check`");
    }
    let random = seed.map_or_else(Rng::new, Rng::with_seed);
    let most_slack = most_slack(grammar.scheme().rules.len());
    let mut generator = Generator { start, most_slack, deriver, writer, interpreter, random };
    for _ in 0..count {
        let sentence = (0..limits::ATTEMPTS).find_map(|attempt| generator.sentence(attempt));
        if let Some(interpreter) = &generator.interpreter {
            note_guard(&grammar, interpreter, console);
        }
        let (text, tokens) = sentence.ok_or_else(|| {
            Failure::fault(format!("the scanner or parser refuses {} random derivations in a row", limits::ATTEMPTS))
        })?;
        note_scanning(&grammar, &tokens, console);
        let line = escaped(&text);
        if line != text {
            console.note("the grammar needs line ends or other control characters, which are printed as escapes");
        }
        console.line(line)?;
    }
    Ok(())
}

struct Generator<'a> {
    start: RuleId,
    most_slack: usize,
    deriver: Deriver,
    writer: Writer<'a>,
    /// Without one, every derivation counts as accepted.
    interpreter: Option<Interpreter<'a>>,
    random: Rng,
}

impl Generator<'_> {
    /// A random sentence and its tokens, unless it is refused.
    ///
    /// Precedence, `greedy`, modes and the longest match refuse some derivations, and long ones most often. So each
    /// attempt has less slack than the one before.
    fn sentence(&mut self, attempt: usize) -> Option<(String, Tokens)> {
        let most = self.most_slack * (limits::ATTEMPTS - attempt) / limits::ATTEMPTS;
        let slack = self.random.u32(..=most as u32);
        let derived = self.deriver.derive(Symbol::Rule(self.start), slack as usize, &mut self.random);
        // The empty sentence is the likeliest by far, and tells the least.
        if derived.is_empty() && attempt == 0 {
            return None;
        }
        let (text, mut tokens) = self.writer.write(&derived, &mut self.random)?;
        if let Some(interpreter) = &mut self.interpreter {
            interpreter.parse(self.start, &mut tokens).ok()?;
        }
        Some((text, tokens))
    }
}

fn escaped(text: &str) -> String {
    let spell = |it: char| if fits_a_line(it) { it.to_string() } else { it.escape_default().to_string() };
    text.chars().map(spell).collect()
}
