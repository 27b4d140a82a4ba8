//! Races sdt against the peers, once all have given the same result.

use crate::contestants::{
    ARITHMETIC, CHECKED_JSON, DECODED_JSON, FACTORED, JSON, LABELS, ONE_PASS, PATHS, REPAIR, SCOPES, STATEMENTS, TOML,
    TWO_PASS,
};
use crate::race::{Job, race};
use crate::{Options, inputs};
use anyhow::{Context, Result, ensure};
use peers::json::specialists::{CHECKERS, DECODERS};
use peers::{arithmetic, json, statements, toml};
use std::{fs, hint::black_box, num::NonZeroUsize, path::PathBuf};

const SIZE: usize = 4_000_000;
/// That of a large project. On megabytes, the peer would spend its time on fresh pages for its tokens.
const LOCK_FILE: usize = 300_000;
const SHORT: &str = "12 + 3 * (456 - 7)/8";

/// An input is parsed again and again until this many bytes are done, or the clock would outweigh a short one.
const FEWEST_BYTES: usize = 400_000;

enum Workload<'a> {
    /// A file, or else a generated document.
    Json(Task, Option<&'a PathBuf>),
    Toml,
    Arithmetic,
    Statements,
    Short,
    Paths,
    Scopes,
    Labels,
}

/// What to make of a JSON document.
#[derive(Clone, Copy)]
enum Task {
    /// A tree that borrows its strings, against the general libraries.
    Tree,
    /// Nothing, against the specialists.
    Check,
    /// A `serde_json::Value`, against the same.
    Decode,
}

/// Prints a table for each workload.
pub fn run(options: &Options, files: &[PathBuf]) -> Result<()> {
    let mut workloads = Vec::new();
    for (verb, task) in [("tree", Task::Tree), ("check", Task::Check), ("decode", Task::Decode)] {
        workloads.push((format!("{verb} json"), Workload::Json(task, None)));
        for path in files {
            let name = path.file_name().unwrap_or_default().display();
            workloads.push((format!("{verb} {name}"), Workload::Json(task, Some(path))));
        }
    }
    workloads.push(("toml".to_owned(), Workload::Toml));
    workloads.push(("arithmetic".to_owned(), Workload::Arithmetic));
    workloads.push(("statements".to_owned(), Workload::Statements));
    workloads.push(("short".to_owned(), Workload::Short));
    workloads.push(("paths".to_owned(), Workload::Paths));
    workloads.push(("scopes".to_owned(), Workload::Scopes));
    workloads.push(("labels".to_owned(), Workload::Labels));

    for (name, workload) in options.select(workloads)? {
        let rows = workload.run(options.rounds).with_context(|| format!("cannot race on {name}"))?;
        print(&name, &rows);
    }
    Ok(())
}

impl Workload<'_> {
    fn run(&self, rounds: NonZeroUsize) -> Result<Vec<Row>> {
        match self {
            Self::Json(task, None) => task.run(&inputs::json(SIZE), rounds),
            Self::Json(task, Some(path)) => task.run(fs::read_to_string(path)?.trim_start_matches('\u{feff}'), rounds),
            Self::Toml => Ok(Field::new(&inputs::lock_file(LOCK_FILE), TOML, toml::PEERS)?.run(rounds)),
            Self::Arithmetic => Ok(Field::new(&inputs::arithmetic(SIZE), ARITHMETIC, arithmetic::PEERS)?.run(rounds)),
            Self::Statements => Ok(Field::new(&inputs::statements(SIZE), STATEMENTS, statements::PEERS)?.run(rounds)),
            Self::Short => Ok(Field::new(SHORT, ARITHMETIC, arithmetic::FASTEST)?.run(rounds)),
            Self::Paths => Ok(Field::new(&inputs::paths(SIZE), PATHS, FACTORED)?.run(rounds)),
            Self::Scopes => Ok(Field::new(&inputs::scopes(SIZE), &SCOPES[..1], &SCOPES[1..])?.run(rounds)),
            Self::Labels => Ok(Field::new(&inputs::labels(SIZE), &LABELS[..1], &LABELS[1..])?.run(rounds)),
        }
    }
}

impl Task {
    fn run(self, input: &str, rounds: NonZeroUsize) -> Result<Vec<Row>> {
        match self {
            Self::Tree => race_for_a_tree(input, rounds),
            Self::Check => Ok(Field::new(input, CHECKED_JSON, CHECKERS)?.run(rounds)),
            Self::Decode => Ok(Field::new(input, DECODED_JSON, DECODERS)?.run(rounds)),
        }
    }
}

fn race_for_a_tree(input: &str, rounds: NonZeroUsize) -> Result<Vec<Row>> {
    let mut field = Field::new(input, JSON, json::PEERS)?;
    let tape = json::Tape::record(input);
    ensure!(Some(tape.build()) == JSON[0].1(input), "the tree from ready tokens differs");
    field.enter("limit: ready tokens", Role::Limit, move |_| tape.build());
    Ok(field.run(rounds))
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Ours,
    Peer,
    Limit,
}

struct Row {
    name: &'static str,
    role: Role,
    megabytes_a_second: f64,
}

/// The contestants on one input.
struct Field<'a> {
    input: &'a str,
    calls: usize,
    entries: Vec<(&'static str, Role)>,
    jobs: Vec<Job<'a>>,
}

impl<'a> Field<'a> {
    fn new<T: PartialEq, P>(
        input: &'a str,
        ours: &'a [(&'static str, P)],
        peers: &'a [(&'static str, P)],
    ) -> Result<Self>
    where
        P: Fn(&'a str) -> Option<T>,
    {
        // sdt is the judge, since it alone survives any nesting.
        let expected = ours[0].1(input).context("the input is not valid")?;
        let calls = FEWEST_BYTES.div_ceil(input.len());
        let mut field = Self { input, calls, entries: Vec::new(), jobs: Vec::new() };
        for (role, contestants) in [(Role::Ours, ours), (Role::Peer, peers)] {
            for (name, parse) in contestants {
                ensure!(parse(input).as_ref() == Some(&expected), "{name} and {} give different results", ours[0].0);
                field.enter(name, role, parse);
            }
        }
        Ok(field)
    }

    fn enter<T>(&mut self, name: &'static str, role: Role, parse: impl Fn(&'a str) -> T + 'a) {
        let Self { input, calls, .. } = *self;
        self.entries.push((name, role));
        self.jobs.push(Job::new(move || {
            for _ in 1..calls {
                black_box(parse(black_box(input)));
            }
            parse(black_box(input))
        }));
    }

    fn run(self, rounds: NonZeroUsize) -> Vec<Row> {
        let megabytes = (self.input.len() * self.calls) as f64 / 1e6;
        let row = |((name, role), seconds)| Row { name, role, megabytes_a_second: megabytes / seconds };
        self.entries.into_iter().zip(race(&self.jobs, rounds)).map(row).collect()
    }
}

fn print(workload: &str, rows: &[Row]) {
    let best = |wanted: &dyn Fn(&Row) -> bool| {
        rows.iter().filter(|row| wanted(row)).map(|row| row.megabytes_a_second).reduce(f64::max)
    };
    let fastest_peer = best(&|row| row.role == Role::Peer);
    let limit = best(&|row| row.role == Role::Limit);
    let one_pass = best(&|row| row.name == ONE_PASS);

    println!("| {workload:<24} |  MB/s | / fastest peer | / limit | / one pass |");
    println!("| ------------------------ | ----: | -------------: | ------: | ---------: |");
    for &Row { name, megabytes_a_second: speed, .. } in rows {
        let over = |base: Option<f64>| base.map(|base| format!("{:.2}", speed / base)).unwrap_or_default();
        let (peer, limit, one_pass) =
            (over(fastest_peer), over(limit), over(one_pass.filter(|_| [TWO_PASS, REPAIR].contains(&name))));
        println!("| {name:<24} | {speed:5.0} | {peer:>14} | {limit:>7} | {one_pass:>10} |");
    }
    println!();
}
