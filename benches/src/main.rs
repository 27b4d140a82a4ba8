//! Measures sdt. Timings are compared only within one run, as ratios.

mod antlr;
mod build_time;
#[path = "../../examples/oberon0/comments.rs"]
mod comments;
mod contestants;
mod crates;
mod formats;
mod forward;
mod grammars;
mod growth;
mod inputs;
mod memory;
mod oberon0;
mod race;
mod repair;
mod searches;
mod speed;

use clap::{Args, Parser};
use std::{num::NonZeroUsize, path::PathBuf};

/// Measures sdt. Run it with `--release`, on an idle machine.
#[derive(Parser)]
enum Command {
    /// Races sdt against other libraries.
    Speed {
        #[command(flatten)]
        options: Options,
        /// JSON documents to race on, besides the generated inputs.
        files: Vec<PathBuf>,
    },
    /// Damages Oberon-0 programs by one token, and compares the errors and the time with those of `lrpar`.
    Repair {
        /// Valid programs, in place of the example's.
        files: Vec<PathBuf>,
    },
    /// Races imported grammars against the Java parsers that ANTLR generates from them.
    Antlr(antlr::Arguments),
    /// Measures the time and memory of each workload at two sizes, one ten times the other. Linux only.
    Growth(Options),
    /// Prints the megabytes that one workload of `growth` adds to this process.
    #[command(hide = true)]
    Peak { workload: String, size: usize },
    /// Gives the peak resident size of translating lists of a million items. Linux only.
    Memory {
        /// Translates just this list, in this process.
        #[command(subcommand)]
        list: Option<memory::List>,
    },
    /// Times builds of generated crates.
    Build {
        /// How often to time each build; the best time counts.
        #[arg(short, long, default_value = "3")]
        rounds: NonZeroUsize,
        /// Times just this kind of build.
        #[command(subcommand)]
        kind: Option<build_time::Kind>,
    },
}

#[derive(Args)]
struct Options {
    /// Runs only the workloads whose name contains this text. May be repeated.
    #[arg(short, long)]
    filter: Vec<String>,
    /// How often to time each contestant; the best time counts.
    #[arg(short, long, default_value = "25")]
    rounds: NonZeroUsize,
}

impl Options {
    fn selects(&self, workload: &str) -> bool {
        self.filter.is_empty() || self.filter.iter().any(|text| workload.contains(text))
    }

    /// The workloads that the filter lets through, of which there must be one.
    fn select<N: AsRef<str>, W>(&self, mut workloads: Vec<(N, W)>) -> anyhow::Result<Vec<(N, W)>> {
        let names = workloads.iter().map(|(name, _)| name.as_ref()).collect::<Vec<_>>().join(", ");
        workloads.retain(|(name, _)| self.selects(name.as_ref()));
        anyhow::ensure!(!workloads.is_empty(), "the filter matches none of the workloads: {names}");
        Ok(workloads)
    }
}

fn main() -> anyhow::Result<()> {
    match Command::parse() {
        Command::Speed { options, files } => speed::run(&options, &files),
        Command::Repair { files } => repair::run(&files),
        Command::Antlr(arguments) => antlr::run(&arguments),
        Command::Growth(options) => growth::run(&options),
        Command::Peak { workload, size } => growth::print_peak(&workload, size),
        Command::Memory { list: None } => memory::run(),
        Command::Memory { list: Some(list) } => memory::measure(list),
        Command::Build { rounds, kind } => build_time::run(rounds, kind),
    }
}
