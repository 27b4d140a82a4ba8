//! The command line. The documentation here is the text of `--help`.

use std::path::PathBuf;

use clap::{Args, Parser};

/// See a grammar's sets, table, derivations and attribute flow without compiling it.
#[derive(Parser)]
#[command(name = "sdt", version)]
#[command(after_help = "Exit status: 0; 1 for a faulty grammar or rejected input; 2 for wrong use.")]
pub enum Command {
    /// Give the macro's diagnostics, the attribute class, and what each hard decision needed
    Check(File),
    /// Give nullable, FIRST and FOLLOW for each rule, and each alternative's guide set
    Sets {
        #[command(flatten)]
        file: File,
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
    /// Give the LL(1) table, with conflicting cells marked
    Table(File),
    /// Give the grammar without left recursion and common prefixes, as a text grammar
    Transform(File),
    /// Give the steps of the table-driven parser, then the leftmost derivation
    Trace(Parse),
    /// Give the parse tree of the grammar as written
    Tree {
        #[command(flatten)]
        parse: Parse,
        /// Print a Graphviz graph
        #[arg(long, conflicts_with = "svg")]
        dot: bool,
        /// Print an SVG image
        #[arg(long)]
        svg: bool,
    },
    /// Give random sentences that the grammar accepts, one a line
    Generate {
        #[command(flatten)]
        entry: StartRule,
        /// How many
        #[arg(short = 'n', long, value_name = "N", default_value_t = 10)]
        count: u64,
        /// The same seed gives the same sentences [default: a random one]
        #[arg(long, value_name = "S")]
        seed: Option<u64>,
    },
    /// Give the generated Rust, formatted
    Expand(File),
    /// Write one self-contained page: diagrams, sets, table, conflicts and attribute flow
    Report {
        #[command(flatten)]
        file: File,
        /// Where to write it [default: standard output]
        #[arg(short, long, value_name = "PAGE.html")]
        output: Option<PathBuf>,
    },
    /// Give a Rust file with a `translator!` that accepts what an ANTLR 4 grammar does
    Import(Import),
}

#[derive(Args)]
pub struct Import {
    /// A combined grammar, or a lexer and its parser
    #[arg(value_name = "FILE.g4", required = true)]
    pub files: Vec<PathBuf>,
    /// Which rule becomes `pub`; may be repeated [default: those that end in EOF, else the first]
    #[arg(long, value_name = "RULE")]
    pub start: Vec<String>,
    /// Add a `main` that parses each file in its arguments, and exits with 1 if any has an error
    #[arg(long)]
    pub main: bool,
}

#[derive(Args)]
pub struct File {
    /// A Rust file with `translator!` in it, or a text file with lines like `E -> E + T | T`
    #[arg(value_name = "FILE")]
    pub path: PathBuf,
    /// Which grammar of the file; NAME:LINE if two have one name
    #[arg(long, value_name = "NAME")]
    pub grammar: Option<String>,
}

#[derive(Args)]
pub struct StartRule {
    #[command(flatten)]
    pub file: File,
    /// Which `pub` rule to start from [default: the first]
    #[arg(long, value_name = "RULE")]
    pub start: Option<String>,
}

#[derive(Args)]
pub struct Parse {
    #[command(flatten)]
    pub entry: StartRule,
    /// The text to parse, or `-` for standard input
    #[arg(allow_hyphen_values = true)]
    pub input: String,
}
