//! Races imported grammars against the Java parsers that ANTLR generates from the same files.

use crate::crates::{self, Crate, SDT};
use anyhow::{Context, Result, ensure};
use std::path::{Path, PathBuf};
use std::{cmp::Reverse, fs, process::Command, time::Instant};

#[derive(clap::Args)]
pub struct Arguments {
    /// ANTLR's complete jar. `java` and `javac` must be on the path.
    jar: PathBuf,
    /// A folder for each grammar, with its `.g4` files, its start rule in `start` and examples in `good/`.
    #[arg(required = true)]
    folders: Vec<PathBuf>,
    /// How many of them to take: those with the most bytes of examples.
    #[arg(short = 'n', long, default_value = "10")]
    count: usize,
    /// How long each Java parser runs; the best round counts. sdt runs a fifth as long.
    #[arg(short, long, default_value = "10")]
    seconds: f64,
}

struct Language {
    name: String,
    grammars: Vec<PathBuf>,
    start: String,
    examples: Vec<PathBuf>,
    bytes: u64,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let folders = arguments.folders.iter().filter(|folder| folder.is_dir());
    let mut languages = folders.map(|folder| Language::new(folder)).collect::<Result<Vec<_>>>()?;
    languages.sort_by_key(|language| Reverse(language.bytes));
    languages.truncate(arguments.count);
    let (command, jar) = (crates::command("release")?, arguments.jar.canonicalize()?);
    println!(
        "| grammar                  |   kB | sdt MB/s | ANTLR MB/s |  ratio | SLL MB/s |  ratio | debug build s |"
    );
    println!(
        "| ------------------------ | ---: | -------: | ---------: | -----: | -------: | -----: | ------------: |"
    );
    let mut logarithms = [0.0; 2];
    for language in &languages {
        let (translator, build) = language.translator(&command)?;
        let java = language.java_parser(&jar, &translator.0.join("java").join(&language.name))?;
        let mut own = Command::new(translator.0.join("target/release/timed"));
        let own = language.speed(own.arg((arguments.seconds / 5.0).to_string()))?;
        print!("| {:<24} | {:4} | {own:8.1} ", language.name, language.bytes / 1000);
        for ((mode, width), logarithms) in [("LL", 10), ("SLL", 8)].into_iter().zip(&mut logarithms) {
            let peer = language.speed(Command::new("java").args(&java).args([mode, &arguments.seconds.to_string()]))?;
            print!("| {peer:width$.2} | {:6.1} ", own / peer);
            *logarithms += (own / peer).ln();
        }
        println!("| {build:13.1} |");
    }
    let [plain, tuned] = logarithms.map(|sum| (sum / languages.len() as f64).exp());
    println!("\ngeometric mean of the ratios: {plain:.1}, and against SLL {tuned:.1}");
    Ok(())
}

impl Language {
    fn new(folder: &Path) -> Result<Self> {
        let name = folder.file_name().context("a folder has no name")?.to_string_lossy().into_owned();
        let (mut grammars, examples) = (files(folder)?, files(&folder.join("good"))?);
        grammars.retain(|file| file.extension().is_some_and(|it| it == "g4"));
        let start = fs::read_to_string(folder.join("start"))?.trim().to_owned();
        let bytes = examples.iter().map(|file| Ok(file.metadata()?.len())).sum::<Result<_>>()?;
        Ok(Self { name, grammars, start, examples, bytes })
    }

    /// Imports and builds it. Also gives the seconds of a debug build, once the library is there.
    fn translator(&self, command: &Path) -> Result<(Crate, f64)> {
        let mut import = Command::new(command);
        let imported = output(import.arg("import").args(&self.grammars).args(["--main", "--start", &self.start]))?;
        let (grammar, main) = imported.rsplit_once("fn main()").context("the import has no `main`")?;
        let parse = main.split_whitespace().find_map(|word| Some(word.split_once("(&input)")?.0));
        let (parse, timer) = (parse.context("that `main` parses nothing")?, include_str!("../antlr/timer.rs"));
        Crate::new("imported", SDT, "fn main() {}")?.cargo(&["build"])?;
        let translator = Crate::new("imported", SDT, &format!("{grammar}fn main() {{ time({parse}) }}\n{timer}"))?;
        translator.cargo(&["clean", "--package", "timed"])?;
        let start = Instant::now();
        translator.cargo(&["build"])?;
        let seconds = start.elapsed().as_secs_f64();
        translator.cargo(&["build", "--release"])?;
        Ok((translator, seconds))
    }

    /// Generates and compiles it in a folder, and gives the first arguments of `java` to time it.
    fn java_parser(&self, jar: &Path, folder: &Path) -> Result<Vec<String>> {
        let mut antlr = Command::new("java");
        antlr.arg("-jar").arg(jar).args(["-no-listener", "-Xexact-output-dir", "-o"]).arg(folder);
        output(antlr.args(&self.grammars))?;
        fs::write(folder.join("Timer.java"), include_str!("../antlr/Timer.java"))?;
        let mut sources = files(folder)?;
        sources.retain(|file| file.extension().is_some_and(|it| it == "java"));
        output(Command::new("javac").arg("-cp").arg(jar).args(&sources))?;
        let class = |base: &str| {
            let extends =
                |file: &&PathBuf| fs::read_to_string(file).is_ok_and(|it| it.contains(&format!("extends {base} ")));
            let name = sources.iter().find(extends).and_then(|file| file.file_stem());
            name.map(|it| it.to_string_lossy().into_owned()).with_context(|| format!("{} has no {base}", self.name))
        };
        let path = std::env::join_paths([jar, folder])?.to_string_lossy().into_owned();
        Ok(vec![
            "-Xss64m".into(),
            "-cp".into(),
            path,
            "Timer".into(),
            class("Lexer")?,
            class("Parser")?,
            self.start.clone(),
        ])
    }

    /// The MB/s that a timer reports for the examples.
    fn speed(&self, timer: &mut Command) -> Result<f64> {
        Ok(self.bytes as f64 / 1e6 / output(timer.args(&self.examples))?.trim().parse::<f64>()?)
    }
}

fn files(folder: &Path) -> Result<Vec<PathBuf>> {
    let entries = fs::read_dir(folder).with_context(|| format!("cannot read {}", folder.display()))?;
    let mut files = entries.map(|entry| Ok(entry?.path().canonicalize()?)).collect::<Result<Vec<_>>>()?;
    files.sort();
    Ok(files)
}

fn output(command: &mut Command) -> Result<String> {
    let output = command.output().with_context(|| format!("cannot run {}", command.get_program().display()))?;
    ensure!(output.status.success(), "{command:?} has failed:\n{}", String::from_utf8_lossy(&output.stderr));
    Ok(String::from_utf8(output.stdout)?)
}
