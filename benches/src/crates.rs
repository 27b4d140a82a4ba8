//! Crates that a benchmark writes under the target directory.

use anyhow::{Context, Result, ensure};
use std::path::{Path, PathBuf};
use std::{env, fs, process::Command};

const BENCHES: &str = env!("CARGO_MANIFEST_DIR");
pub const SDT: &str = concat!("sdt-grammar = { path = '", env!("CARGO_MANIFEST_DIR"), "/..' }");

pub struct Crate(pub PathBuf);

impl Crate {
    pub fn new(name: &str, dependency: &str, main: &str) -> Result<Self> {
        let root = env::current_exe()?.with_file_name("build-time").join(name);
        let manifest =
            format!("[workspace]\n[package]\nname = 'timed'\nedition = '2024'\n[dependencies]\n{dependency}\n");
        fs::create_dir_all(root.join("src"))?;
        fs::write(root.join("Cargo.toml"), manifest)?;
        fs::write(root.join("src/main.rs"), main)?;
        fs::copy(Path::new(BENCHES).join("Cargo.lock"), root.join("Cargo.lock"))?;
        Ok(Self(root))
    }

    pub fn cargo(&self, args: &[&str]) -> Result<()> {
        let mut cargo = Command::new(env!("CARGO"));
        // A shared target directory or a compiler cache would keep what must be built again.
        cargo.env("CARGO_TARGET_DIR", self.0.join("target")).env("RUSTC_WRAPPER", "");
        let output = cargo.args(args).current_dir(&self.0).output().context("cannot run cargo")?;
        let stderr = String::from_utf8_lossy(&output.stderr);
        ensure!(output.status.success(), "cargo {} failed in {}:\n{stderr}", args.join(" "), self.0.display());
        Ok(())
    }
}

/// Builds the `sdt` command with the profile `dev` or `release`, and gives its path.
pub fn command(profile: &str) -> Result<PathBuf> {
    let dependency = concat!("sdt-cli = { path = '", env!("CARGO_MANIFEST_DIR"), "/../sdt-cli' }");
    let command = Crate::new("command", dependency, "fn main() {}")?;
    command.cargo(&["build", "--package", "sdt-cli", "--bin", "sdt", "--profile", profile])?;
    Ok(command.0.join("target").join(if profile == "dev" { "debug" } else { profile }).join("sdt"))
}
