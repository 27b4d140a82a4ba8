//! `sdt generate`

use fastrand::Rng;
use sdt_core::scheme::Symbol;

use super::input::{note_guard, note_scanning};
use crate::arguments::File;
use crate::console::{Console, Failure, Outcome};
use crate::interpret::{Interpreter, Scanner};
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
    let mut interpreter = parser.map(|parser| Interpreter::new(grammar.analysis.grammar(), parser));
    if interpreter.is_none() {
        console.note("the grammar derives these sentences, but has no parser: see `sdt check`");
    }
    let mut random = seed.map_or_else(Rng::new, Rng::with_seed);
    for _ in 0..count {
        // Precedence, `greedy`, modes and the longest match refuse some derivations, and long ones most often.
        let sentence = (0..limits::ATTEMPTS).find_map(|attempt| {
            let most = most_slack(grammar.scheme().rules.len()) * (limits::ATTEMPTS - attempt) / limits::ATTEMPTS;
            let slack = random.u32(..=most as u32);
            let derived = deriver.derive(Symbol::Rule(start), slack as usize, &mut random);
            // The empty sentence is the likeliest by far, and tells the least.
            if derived.is_empty() && attempt == 0 {
                return None;
            }
            let (text, mut tokens) = writer.write(&derived, &mut random)?;
            interpreter.as_mut().is_none_or(|it| it.parse(start, &mut tokens).is_ok()).then_some((text, tokens))
        });
        interpreter.iter().for_each(|interpreter| note_guard(&grammar, interpreter, console));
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

fn escaped(text: &str) -> String {
    let spell = |it: char| if fits_a_line(it) { it.to_string() } else { it.escape_default().to_string() };
    text.chars().map(spell).collect()
}
