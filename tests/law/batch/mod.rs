//! Compiles many translators as one crate and runs each on its inputs.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

pub struct Program {
    /// The body of the macro.
    pub grammar: String,
    /// An expression that turns `input` into a line of text, with the help of `driver.rs`.
    pub call: String,
    pub inputs: Vec<String>,
}

/// The line that a program gives for each of its inputs, or why it gives none.
pub type Answers = Result<Vec<String>, String>;

/// A program that does not compile, or that crashes, leaves the others their answers.
///
/// The crate stays on disk, to be looked at after a failure.
pub fn run(name: &str, programs: &[Program]) -> Vec<Answers> {
    let root = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    write_crate(&root, name, programs);
    let mut refused = BTreeMap::new();
    let executable = loop {
        write_main(&root, (0..programs.len()).filter(|index| !refused.contains_key(index)));
        match build(&root) {
            Ok(executable) => break executable,
            Err(errors) => refused.extend(errors),
        }
    };
    let answers = |index| match refused.remove(&index) {
        Some(error) => Err(error),
        None => execute(&executable, index),
    };
    (0..programs.len()).map(answers).collect()
}

/// An optimized translator is other code: it inlines operands and shares the calls of operators.
fn is_release() -> bool {
    crate::setting("SDT_LAW_RELEASE", u64::from(!cfg!(debug_assertions))) != 0
}

/// The executable, or the first error of each program that has one.
fn build(root: &Path) -> Result<PathBuf, BTreeMap<usize, String>> {
    let output = Command::new(env!("CARGO"))
        .args(["build", "--offline", "--quiet", "--message-format=json"])
        .args(is_release().then_some("--release"))
        // The dependencies are already built there.
        .arg("--target-dir")
        .arg(Path::new(env!("CARGO_TARGET_TMPDIR")).parent().unwrap())
        .current_dir(root)
        .output()
        .unwrap();
    let (mut errors, mut other_errors) = (BTreeMap::new(), String::new());
    for line in String::from_utf8(output.stdout).unwrap().lines() {
        let report: Value = serde_json::from_str(line).unwrap();
        if let Some(executable) = report["executable"].as_str() {
            return Ok(executable.into());
        }
        let message = &report["message"];
        if message["level"] == "error" {
            let text = message["rendered"].as_str().unwrap();
            match program_of(message) {
                Some(index) => {
                    errors.entry(index).or_insert_with(|| text.to_owned());
                }
                None => other_errors += text,
            }
        }
    }
    assert!(!errors.is_empty(), "in {}:\n{other_errors}{}", root.display(), String::from_utf8_lossy(&output.stderr));
    Err(errors)
}

fn program_of(message: &Value) -> Option<usize> {
    let file = Path::new(message["spans"][0]["file_name"].as_str()?);
    file.file_stem()?.to_str()?.strip_prefix("case")?.parse().ok()
}

fn execute(executable: &Path, index: usize) -> Answers {
    let output = Command::new(executable).arg(index.to_string()).output().unwrap();
    let lines: Vec<_> = String::from_utf8(output.stdout).unwrap().lines().map(str::to_owned).collect();
    if output.status.success() {
        return Ok(lines);
    }
    let stderr = String::from_utf8_lossy(&output.stderr);
    Err(format!("{} on input {} of case{index}.txt\n{stderr}", output.status, lines.len() + 1))
}

fn write_crate(root: &Path, name: &str, programs: &[Program]) {
    let project = Path::new(env!("CARGO_MANIFEST_DIR"));
    let sources = root.join("src");
    fs::create_dir_all(&sources).unwrap();
    fs::copy(project.join("Cargo.lock"), root.join("Cargo.lock")).unwrap();
    let manifest = format!(
        "[workspace]
         [package]
         name = {name:?}
         edition = '2024'
         [dependencies]
         sdt-grammar.path = {project:?}
         [profile.dev.package.{name}]
         debug = false
         incremental = false"
    );
    fs::write(root.join("Cargo.toml"), manifest).unwrap();

    for (index, Program { grammar, call, inputs }) in programs.iter().enumerate() {
        let case = format!(
            "use crate::{{driver::*, values::*}};\nsdt::translator! {{\n{grammar}}}\n\
             pub fn run() {{ answer(include_str!(\"case{index}.txt\"), |input| {call}) }}\n"
        );
        fs::write(sources.join(format!("case{index}.rs")), case).unwrap();
        fs::write(sources.join(format!("case{index}.txt")), inputs.join("\0")).unwrap();
    }
    fs::write(sources.join("driver.rs"), include_str!("driver.rs")).unwrap();
    fs::write(sources.join("values.rs"), include_str!("values.rs")).unwrap();
}

/// The executable runs the one program whose number it is given.
fn write_main(root: &Path, programs: impl Iterator<Item = usize>) {
    let (mut modules, mut arms) = (String::new(), String::new());
    for index in programs {
        writeln!(modules, "mod case{index};").unwrap();
        writeln!(arms, "\"{index}\" => case{index}::run(),").unwrap();
    }
    let main = format!(
        "#![allow(warnings)]\nmod driver;\nmod values;\n{modules}\
         fn main() {{\nmatch std::env::args().nth(1).unwrap().as_str() {{\n{arms}_ => unreachable!(),\n}}\n}}\n"
    );
    fs::write(root.join("src/main.rs"), main).unwrap();
}
