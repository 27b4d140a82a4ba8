//! Times builds of crates that it writes under the target directory.

use crate::crates::{self, Crate, SDT};
use anyhow::{Result, ensure};
use std::collections::BTreeSet;
use std::{fmt::Write, fs, num::NonZeroUsize, process::Command, time::Instant};

#[derive(Clone, Copy, PartialEq, clap::Subcommand)]
pub enum Kind {
    /// A small translator against a small logos lexer, with their dependencies.
    Clean,
    /// A grammar of 500 rules and keywords against one of 50, with nothing kept of the crate itself.
    Rebuild,
    /// Like `rebuild` with optimization, for rules that call one another and build strings.
    Release,
    /// Not a build, but a debug build of the macro's passes on 300 rules under `multi_pass`, against 30.
    Visits,
}

/// Prints a row for each kind of build, or for `only` one.
pub fn run(rounds: NonZeroUsize, only: Option<Kind>) -> Result<()> {
    println!("| build                          |      s | base s | ratio |");
    println!("| ------------------------------ | -----: | -----: | ----: |");
    let is_wanted = |kind| only.is_none_or(|only| only == kind);
    if is_wanted(Kind::Clean) {
        // Cargo keeps what it needs for incremental builds only of a dependency that is given by its path.
        for (name, setting) in [("by path", ""), ("as from git", "\n[profile.dev]\nincremental = false")] {
            let sdt = Crate::new("small-sdt", &format!("{SDT}{setting}"), include_str!("../small/sdt.rs"))?;
            let logos = Crate::new("small-logos", "logos = '0.16'", include_str!("../small/logos.rs"))?;
            compare(&format!("clean, {name}: sdt, logos"), &[sdt, logos], "dev", &["clean"], rounds)?;
        }
    }
    if is_wanted(Kind::Rebuild) {
        let large = Crate::new("rules-500", SDT, &grammar(500)?)?;
        let small = Crate::new("rules-50", SDT, &grammar(50)?)?;
        compare("rebuild: 500 rules against 50", &[large, small], "dev", &["clean", "--package", "timed"], rounds)?;
    }
    if is_wanted(Kind::Release) {
        let large = Crate::new("calling-500", SDT, &calling_grammar(500)?)?;
        let small = Crate::new("calling-50", SDT, &calling_grammar(50)?)?;
        let clean = ["clean", "--release", "--package", "timed"];
        compare("release: 500 rules against 50", &[large, small], "release", &clean, rounds)?;
    }
    if is_wanted(Kind::Visits) {
        time_the_order_of_visits(rounds)?;
    }
    Ok(())
}

/// `sdt check` runs all passes of the macro that come before the code is written.
fn time_the_order_of_visits(rounds: NonZeroUsize) -> Result<()> {
    let command = crates::command("dev")?;
    let mut best = [f64::INFINITY; 2];
    for (rules, best) in [300, 30].into_iter().zip(&mut best) {
        let file = command.with_file_name(format!("visits-{rules}.rs"));
        fs::write(&file, visiting_grammar(rules)?)?;
        for _ in 0..rounds.get() {
            let start = Instant::now();
            let output = Command::new(&command).arg("check").arg(&file).output()?;
            *best = best.min(start.elapsed().as_secs_f64());
            ensure!(output.status.success(), "sdt check refuses {}", file.display());
        }
    }
    print_row("visits: 300 rules against 30", best);
    Ok(())
}

/// Builds the two crates in turns, each time after the cargo command `clean`.
fn compare(name: &str, crates: &[Crate; 2], profile: &str, clean: &[&str], rounds: NonZeroUsize) -> Result<()> {
    // The first build fetches what is missing, and the run checks the result.
    crates.iter().try_for_each(|timed| timed.cargo(&["run", "--profile", profile]))?;
    let mut best = [f64::INFINITY; 2];
    for _ in 0..rounds.get() {
        for (timed, best) in crates.iter().zip(&mut best) {
            timed.cargo(clean)?;
            let start = Instant::now();
            timed.cargo(&["build", "--offline", "--profile", profile])?;
            *best = best.min(start.elapsed().as_secs_f64());
        }
    }
    print_row(name, best);
    Ok(())
}

fn print_row(name: &str, [seconds, base]: [f64; 2]) {
    println!("| {name:<30} | {seconds:6.2} | {base:6.2} | {:5.2} |", seconds / base);
}

/// A program whose grammar has `rules` kinds of statement, each a rule with a keyword of its own, and Unicode names.
fn grammar(rules: usize) -> Result<String> {
    let keywords = keywords(rules);
    let choices = (0..rules).map(|rule| format!("Stmt{rule}x")).collect::<Vec<_>>().join(" | ");
    let mut statements = String::new();
    let mut input = String::new();
    for (rule, keyword) in keywords.iter().enumerate() {
        writeln!(
            statements,
            r#"    Stmt{rule}x -> usize = "{keyword}" id ("=" Value)? ";" {{ Value.val.unwrap_or({rule}) }};"#
        )?;
        write!(input, "{keyword} {keyword}é = 名前; ")?;
    }
    Ok(format!(
        r#"sdt::translator! {{
    grammar Large;
    skip r"\s+";
    token id = r"[\p{{XID_Start}}_]\p{{XID_Continue}}*";
    pub Program -> usize = Stmt* {{ Stmt.val.iter().sum() }};
    Value -> usize = id {{ id.text.chars().count() }} | "{{" Program "}}" {{ Program.val }};
    Stmt -> usize = {choices};
{statements}}}

fn main() {{
    assert_eq!(Large::parse_program("{input}").unwrap(), 2 * {rules});
}}
"#
    ))
}

/// A program whose grammar has `rules` kinds of statement, each with expressions, a string to build, and another
/// inside.
fn calling_grammar(rules: usize) -> Result<String> {
    let keywords = Vec::from_iter(keywords(rules));
    let choices = (0..rules).map(|rule| format!("R{rule}x")).collect::<Vec<_>>().join(" | ");
    let mut rng = fastrand::Rng::with_seed(1);
    let mut statements = String::new();
    let mut inputs = Vec::new();
    for (rule, keyword) in keywords.iter().enumerate() {
        let (opening, inner) = (&keywords[rng.usize(..rules)], (rule * 7 + 1) % rules);
        writeln!(
            statements,
            r#"    R{rule}x -> String = "{keyword}" id E ** "," ("[" "{opening}" inner:R{inner}x "]")? {{
        format!("{{}}{{:?}}{{:?}}", id.text, E.val, inner.val)
    }};"#
        )?;
        inputs.push(format!("{keyword} x 1 + 2, 3 [{opening} {} y]", keywords[inner]));
    }
    let input = inputs.join("; ");
    Ok(format!(
        r#"sdt::translator! {{
    grammar Large;
    #![ignore_case]
    skip r"\s+";
    token id = r"[a-zA-Z_]\w*";
    token num -> i64 = r"[0-9]+" {{ num.text.parse()? }};
    precedence E {{ left "+" "-"; left "*" "/"; }}
    E -> i64
        = E1 "+" E2 {{ E1.val + E2.val }}
        | E1 "-" E2 {{ E1.val - E2.val }}
        | E1 "*" E2 {{ E1.val * E2.val }}
        | E1 "/" E2 {{ E1.val / E2.val }}
        | num
        | "(" E1 ")" {{ E1.val }};
    pub Program -> Vec<String> = Stmt ** ";" {{ Stmt.val }};
    Stmt -> String = {choices} | error {{ String::new() }};
{statements}}}

fn main() {{
    let statements = Large::parse_program(std::hint::black_box("{input}")).unwrap();
    assert_eq!(statements, vec![r"x[3, 3]Some('y[]None')".replace('\'', "\""); {rules}]);
}}
"#
    ))
}

/// A grammar whose rules all lead to one another, and are visited three times ahead, in several orders.
fn visiting_grammar(rules: usize) -> Result<String> {
    let mut text = String::new();
    for (rule, keyword) in keywords(rules).iter().enumerate() {
        let (next, far) = ((rule + 1) % rules, (rule * 7 + 3) % rules);
        writeln!(
            text,
            r#"    R{rule}x(names: &Vec<u32>, width: u32, offset: u32) -> (declared: Vec<u32>, len: u32, end: u32, val: u32)
        = "{keyword}" near:R{next}x "[" far:R{far}x* "]" where {{
            let all = [near.declared, far.declared.concat()].concat();
            near.width = R{rule}x.width + far.len.len() as u32;
            near.offset = R{rule}x.offset;
            far.width = near.len;
            far.offset = near.end;
            R{rule}x.declared = all;
            R{rule}x.len = near.len + far.len.iter().sum::<u32>();
            R{rule}x.end = far.end.last().copied().unwrap_or(near.end);
            R{rule}x.val = near.val + far.val.iter().sum::<u32>();
        }}
        | num where {{
            R{rule}x.declared = vec![num.val];
            R{rule}x.len = R{rule}x.names.len() as u32;
            R{rule}x.end = R{rule}x.width + R{rule}x.len;
            R{rule}x.val = R{rule}x.offset + num.val;
        }};"#
        )?;
    }
    Ok(format!(
        r#"sdt::translator! {{
    grammar Large;
    #![multi_pass]
    token num -> u32 = r"[0-9]" {{ num.text.parse()? }};
    propagate names;
    pub S -> u32 = R0x where {{ R0x.names = &R0x.declared; R0x.width = R0x.len; R0x.offset = R0x.end; S.val = R0x.val }};
{text}}}
"#
    ))
}

/// Different words of 3 to 9 letters.
fn keywords(count: usize) -> BTreeSet<String> {
    let mut rng = fastrand::Rng::with_seed(0x5eed);
    let mut words = BTreeSet::new();
    while words.len() < count {
        words.insert((0..rng.u32(3..=9)).map(|_| rng.lowercase()).collect());
    }
    words
}
