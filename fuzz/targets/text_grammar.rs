//! The command's reader of text grammars, and one of the commands on each grammar that it reads.

#![no_main]

use std::{env, fs, io, process};

const COMMANDS: &[&[&str]] = &[
    &["check"],
    &["sets"],
    &["sets", "--json"],
    &["table"],
    &["table", "--format=latex"],
    &["sets", "--format=markdown"],
    &["transform"],
    &["trace", "id + id"],
    &["tree", "id + id"],
    &["tree", "a a b", "--all", "--derivation=rightmost"],
    &["expand", "--pseudo"],
    &["generate", "-n2", "--seed=1"],
    &["report"],
];

/// As many as leave no factor in common with the commands, so that the length of a text reaches every pair.
const FLAGS: &[&[&str]] = &[&[], &[], &["--ebnf"], &["--compact", "--token=id=[a-z]+"], &["--comments", "--ebnf"]];

libfuzzer_sys::fuzz_target!(|text: &[u8]| {
    let path = env::temp_dir().join(format!("sdt-fuzz-{}.txt", process::id()));
    fs::write(&path, text).unwrap();
    let command = COMMANDS[text.len() % COMMANDS.len()];
    let arguments =
        [&["sdt", command[0], path.to_str().unwrap()], &command[1..], FLAGS[text.len() % FLAGS.len()]].concat();
    let mut messages = Vec::new();
    let status = sdt_cli::run(arguments, &mut io::empty(), &mut io::sink(), &mut messages);
    assert!(status == 0 || !messages.is_empty(), "`{}` fails without a word", command[0]);
    fs::remove_file(&path).unwrap();
    // Otherwise every text that was ever read is kept, for its lines and columns.
    proc_macro2::extra::invalidate_current_thread_spans();
});
