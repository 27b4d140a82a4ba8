//! Compiles what the command prints, each file as a program of one package.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

/// The executable of each program, or the first error or warning that rustc has for it.
///
/// The package stays on disk, to be looked at after a failure.
pub fn build(package: &str, programs: &[String]) -> Vec<Result<PathBuf, String>> {
    let scratch = Path::new(env!("CARGO_TARGET_TMPDIR"));
    let name = |index: usize| format!("{package}-{index}");
    let root = write_package(&scratch.join(package), package);
    for (index, program) in programs.iter().enumerate() {
        fs::write(root.join(format!("src/bin/{}.rs", name(index))), program).unwrap();
    }
    let output = Command::new(env!("CARGO"))
        .args(["build", "--offline", "--quiet", "--keep-going", "--message-format=json"])
        // The dependencies are already built there.
        .arg("--target-dir")
        .arg(scratch.parent().unwrap())
        .current_dir(root)
        .output()
        .unwrap();
    let lines = String::from_utf8(output.stdout).unwrap();
    let reports: Vec<Value> = lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let result = |index| {
        // Messages come before the executable.
        let first = reports.iter().find(|report| report["target"]["name"] == name(index));
        let first = first.unwrap_or_else(|| panic!("{}", String::from_utf8_lossy(&output.stderr)));
        first["executable"]
            .as_str()
            .map(PathBuf::from)
            .ok_or_else(|| first["message"]["rendered"].as_str().unwrap().into())
    };
    (0..programs.len()).map(result).collect()
}

fn write_package(root: &Path, name: &str) -> PathBuf {
    let project = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    _ = fs::remove_dir_all(root);
    fs::create_dir_all(root.join("src/bin")).unwrap();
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
    root.to_owned()
}

/// The exit status of a program on some files, and what it has printed.
pub fn run(executable: &Path, files: &[&Path]) -> (Option<i32>, String) {
    let output = Command::new(executable).args(files).output().unwrap();
    (output.status.code(), String::from_utf8_lossy(&output.stderr).into_owned())
}
