//! Builds C with `cc`, and runs it.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{self, Command, Output};
use std::sync::atomic::{AtomicUsize, Ordering};

/// A C program, built in a directory of its own.
pub struct Executable(PathBuf);

impl Executable {
    #[track_caller]
    pub fn build(c: &str) -> Self {
        static BUILT: AtomicUsize = AtomicUsize::new(0);
        let name = format!("oberon0-{}-{}", process::id(), BUILT.fetch_add(1, Ordering::Relaxed));
        let built = Self(Path::new(env!("CARGO_TARGET_TMPDIR")).join(name));
        fs::create_dir_all(&built.0).unwrap();
        fs::write(built.0.join("main.c"), c).unwrap();
        let arguments = ["-std=c99", "-pedantic-errors", "main.c", "-o", "main"];
        let cc = Command::new("cc").args(arguments).current_dir(&built.0).output().expect("cc is installed");
        assert!(cc.status.success(), "{}\n{c}", String::from_utf8_lossy(&cc.stderr));
        built
    }

    pub fn run(&self, input: &str) -> Output {
        fs::write(self.0.join("input"), input).unwrap();
        Command::new(self.0.join("main")).stdin(File::open(self.0.join("input")).unwrap()).output().unwrap()
    }

    /// What a run that must succeed prints.
    #[track_caller]
    pub fn output(&self, input: &str) -> String {
        let output = self.run(input);
        assert!(output.status.success(), "{output:?}");
        String::from_utf8(output.stdout).unwrap()
    }
}

impl Drop for Executable {
    fn drop(&mut self) {
        // What is left behind does no harm.
        let _ = fs::remove_dir_all(&self.0);
    }
}
