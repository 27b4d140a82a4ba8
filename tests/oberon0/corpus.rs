//! The programs of the LDTA 2011 tool challenge, from `examples/` of github.com/melt-umn/Oberon0.
//!
//! `SDT_CORPORA=DIRECTORY cargo test --test oberon0 -- --ignored`, with them in `oberon0` there.

use crate::compiler::{compile, errors};
use crate::executable::Executable;
use std::path::{Path, PathBuf};
use std::{env, fs};

/// The path and text of each program under `folder`, which holds a folder for each level of the language.
fn programs(folder: &str) -> Vec<(PathBuf, String)> {
    let corpora = PathBuf::from(env::var_os("SDT_CORPORA").expect("SDT_CORPORA names the directory of the corpora"));
    let entries = |directory: &Path| fs::read_dir(directory).unwrap().map(|entry| entry.unwrap().path());
    entries(&corpora.join("oberon0").join(folder))
        .flat_map(|level| entries(&level))
        .filter(|path| path.extension().is_some_and(|extension| extension == "ob"))
        .map(|path| (path.clone(), fs::read_to_string(path).unwrap()))
        .collect()
}

#[test]
#[ignore = "needs SDT_CORPORA"]
fn good_programs_compile_and_print_what_is_expected() {
    let programs = programs("positive");
    let mut compared = 0;
    for (path, source) in &programs {
        println!("{}", path.display());
        let executable = Executable::build(&compile(source));
        if let Ok(expected) = fs::read_to_string(path.with_extension("expected")) {
            assert_eq!(executable.output(""), expected);
            compared += 1;
        }
    }
    assert_eq!((programs.len(), compared), (27, 8));
}

#[test]
#[ignore = "needs SDT_CORPORA"]
fn syntax_errors_are_found() {
    let programs = programs("negative/parse_errors");
    for (path, source) in &programs {
        println!("{}", path.display());
        assert!(!errors(source).is_empty());
    }
    assert_eq!(programs.len(), 30);
}

#[test]
#[ignore = "needs SDT_CORPORA"]
fn name_and_type_errors_are_on_the_line_that_the_file_name_gives() {
    let programs = [programs("negative/name_errors"), programs("negative/type_errors")].concat();
    for (path, source) in &programs {
        let name = path.file_name().unwrap().to_str().unwrap();
        // This file is misnamed: line 8 holds no name.
        let line = if name == "8_non_local_var_proc.ob" { "10" } else { name.split('_').next().unwrap() };
        println!("{name}");
        let errors = errors(source);
        assert!(errors[0].starts_with(&format!("{line}:")), "{errors:?}");
    }
    assert_eq!(programs.len(), 57);
}
