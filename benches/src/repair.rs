//! Damages Oberon-0 programs by one token, and counts how often that gives exactly one error.

use crate::oberon0::{Oberon, TOKENS};
use anyhow::{Context, Result, ensure};
use peers::oberon0::{CountErrors, PEERS};
use std::{fs, hint::black_box, path::PathBuf, time::Instant};

/// The program that is damaged if no file is given.
const SAMPLE: &str = include_str!("../../examples/oberon0/primes.ob");

const SDT: (&str, CountErrors) = ("sdt", |program| Oberon::recover_module(program).errors.len());

#[derive(Clone, Copy, Debug, PartialEq)]
enum Damage {
    Dropped,
    Inserted,
    Replaced,
}

/// How one contestant has fared on one program.
struct Attempt {
    damage: Damage,
    errors: usize,
    seconds: f64,
}

/// Prints a row for each contestant.
pub fn run(files: &[PathBuf]) -> Result<()> {
    let mut broken = Vec::new();
    let mut random = fastrand::Rng::with_seed(0);
    if files.is_empty() {
        broken.extend(damaged(SAMPLE, &mut random)?);
    }
    for file in files {
        let program = fs::read_to_string(file).with_context(|| format!("reading {}", file.display()))?;
        broken.extend(damaged(&program, &mut random).with_context(|| file.display().to_string())?);
    }
    println!("{} broken programs; the shares of them with exactly one error, and the time for each\n", broken.len());
    println!("| parser |    all | dropped | inserted | replaced | median ms | 99% ms | worst ms |");
    println!("| ------ | -----: | ------: | -------: | -------: | --------: | -----: | -------: |");
    for (name, count_errors) in [&SDT].into_iter().chain(PEERS) {
        ensure!(count_errors(&tokens(SAMPLE).join(" ")) == 0, "{name} rejects a valid program");
        let mut attempts = Vec::new();
        for (damage, program) in &broken {
            let start = Instant::now();
            let errors = black_box(count_errors(program));
            attempts.push(Attempt { damage: *damage, errors, seconds: start.elapsed().as_secs_f64() });
            ensure!(errors > 0, "{name} accepts {program}");
        }
        print_row(name, &mut attempts);
    }
    Ok(())
}

fn tokens(program: &str) -> Vec<&str> {
    let is_token = |token: &sdt::Token| token.kind != sdt::TokenKind::Skip;
    sdt::tokens::<Oberon>(program).filter(is_token).map(|token| &program[token.span.range()]).collect()
}

/// Each kind of damage at each token, where that breaks the program. New tokens are random.
fn damaged(program: &str, random: &mut fastrand::Rng) -> Result<Vec<(Damage, String)>> {
    Oberon::parse_module(program).map_err(|error| anyhow::anyhow!("{error}"))?;
    let (whole, others, mut broken) = (tokens(program), tokens(TOKENS), Vec::new());
    for at in 0..whole.len() {
        for damage in [Damage::Dropped, Damage::Inserted, Damage::Replaced] {
            let (mut tokens, other) = (whole.clone(), others[random.usize(..others.len())]);
            match damage {
                Damage::Dropped => {
                    tokens.remove(at);
                }
                Damage::Inserted => tokens.insert(at, other),
                Damage::Replaced => tokens[at] = other,
            }
            broken.push((damage, tokens.join(" ")));
        }
    }
    broken.retain(|(_, program)| Oberon::parse_module(program).is_err());
    Ok(broken)
}

fn print_row(name: &str, attempts: &mut [Attempt]) {
    let share = |damage: Option<Damage>| {
        let all = attempts.iter().filter(|attempt| damage.is_none_or(|damage| attempt.damage == damage));
        100.0 * all.clone().filter(|attempt| attempt.errors == 1).count() as f64 / all.count() as f64
    };
    let [all, dropped, inserted, replaced] =
        [None, Some(Damage::Dropped), Some(Damage::Inserted), Some(Damage::Replaced)].map(share);
    attempts.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
    let [median, most, worst] =
        [50, 99, 100].map(|percent| attempts[(attempts.len() - 1) * percent / 100].seconds * 1e3);
    print!("| {name:<6} | {all:5.1}% | {dropped:6.1}% | {inserted:7.1}% | {replaced:7.1}% |");
    println!(" {median:9.3} | {most:6.2} | {worst:8.2} |");
}
