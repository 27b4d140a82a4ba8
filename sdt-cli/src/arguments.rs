//! The command line. The documentation here is the text of `--help`.

use std::path::PathBuf;

use clap::{Args, Parser, ValueEnum};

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
        #[arg(long, conflicts_with = "format")]
        json: bool,
        #[command(flatten)]
        look: Look,
    },
    /// Give the LL(1) table, with conflicting cells marked
    Table {
        #[command(flatten)]
        file: File,
        #[command(flatten)]
        look: Look,
    },
    /// Give the grammar without left recursion and common prefixes, as a text grammar
    Transform {
        #[command(flatten)]
        file: File,
        /// Give the Rust file without direct left recursion instead, with its actions rewritten
        #[arg(long)]
        actions: bool,
    },
    /// Give the steps of the table-driven parser, then the leftmost derivation
    Trace {
        #[command(flatten)]
        parse: Parse,
        #[command(flatten)]
        look: Look,
    },
    /// Give the parse tree of the grammar as written
    Tree(TreeArguments),
    /// Give random sentences that the grammar accepts, one a line
    Generate {
        #[command(flatten)]
        file: File,
        /// How many
        #[arg(short = 'n', long, value_name = "N", default_value_t = 10)]
        count: u64,
        /// The same seed gives the same sentences [default: a random one]
        #[arg(long, value_name = "S")]
        seed: Option<u64>,
    },
    /// Give the generated Rust, formatted
    Expand {
        #[command(flatten)]
        file: File,
        /// Give the recursive-descent translator as pseudocode instead
        #[arg(long)]
        pseudo: bool,
    },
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
pub struct Look {
    /// How to write the tables
    #[arg(long, value_enum, default_value_t = Format::Text)]
    pub format: Format,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Format {
    Text,
    Markdown,
    Latex,
}

#[derive(Args)]
pub struct TreeArguments {
    #[command(flatten)]
    pub parse: Parse,
    /// Give each tree of an ambiguous input, up to 100, the smallest first
    #[arg(long)]
    pub all: bool,
    /// Print the derivation instead
    #[arg(long, value_enum, value_name = "ORDER", conflicts_with_all = ["dot", "svg"])]
    pub derivation: Option<Derivation>,
    /// Print a Graphviz graph
    #[arg(long, conflicts_with = "svg")]
    pub dot: bool,
    /// Print an SVG image
    #[arg(long)]
    pub svg: bool,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Derivation {
    Leftmost,
    Rightmost,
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
    /// Which rule to start from [default: the first head, or the `pub` rules]
    #[arg(long, value_name = "RULE")]
    pub start: Option<String>,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args, Default, PartialEq)]
pub struct Reading {
    /// Drop a `//` or `#` with the rest of its line, and `/* */`
    #[arg(long, help_heading = TEXT)]
    pub comments: bool,
    /// Read `{ }`, `[ ]`, `( | )`, `*`, `+` and `?` as EBNF
    #[arg(long, help_heading = TEXT)]
    pub ebnf: bool,
    /// Make every character a symbol, except in the name of a rule or of a `--token`
    #[arg(long, help_heading = TEXT)]
    pub compact: bool,
    /// Give a token a pattern, as in 'num=[0-9]+'; may be repeated
    #[arg(long = "token", value_name = "NAME=PATTERN", value_parser = pattern, help_heading = TEXT)]
    pub patterns: Vec<Pattern>,
}

const TEXT: &str = "Text grammars";

#[derive(Clone, PartialEq)]
pub struct Pattern {
    pub name: String,
    pub pattern: String,
}

fn pattern(argument: &str) -> Result<Pattern, &'static str> {
    let (name, pattern) = argument.split_once('=').ok_or("write a name, `=` and a pattern, as in 'num=[0-9]+'")?;
    let name = name.trim();
    let name = name.strip_prefix('<').and_then(|name| name.strip_suffix('>')).unwrap_or(name);
    // A space at the start would never match, since it is skipped between tokens.
    Ok(Pattern { name: name.to_owned(), pattern: pattern.trim_start().to_owned() })
}

#[derive(Args)]
pub struct Parse {
    #[command(flatten)]
    pub file: File,
    /// The text to parse, or `-` for standard input
    #[arg(allow_hyphen_values = true)]
    pub input: String,
}
