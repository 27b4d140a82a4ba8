//! `sdt import`, on any file.

#![no_main]

use std::{env, fs, io, process};

libfuzzer_sys::fuzz_target!(|text: &[u8]| {
    let path = env::temp_dir().join(format!("sdt-fuzz-{}.g4", process::id()));
    fs::write(&path, text).unwrap();
    let (mut output, mut messages) = (Vec::new(), Vec::new());
    let status = sdt_cli::run(["sdt", "import", path.to_str().unwrap()], &mut io::empty(), &mut output, &mut messages);
    assert!(status == 0 || !messages.is_empty(), "it fails without a word");
    if status == 0 {
        // Nothing of the grammar may end the macro early, or stand beside it.
        let file: proc_macro2::TokenStream = String::from_utf8(output).unwrap().parse().unwrap();
        let trees: Vec<_> = file.into_iter().map(|tree| tree.to_string()).collect();
        assert_eq!(trees[..5].concat(), "sdt::translator!");
        assert!(trees.len() == 6 || trees[8] == "fn", "{trees:?}");
    }
    fs::remove_file(&path).unwrap();
    // Otherwise every text that was ever read is kept, for its lines and columns.
    proc_macro2::extra::invalidate_current_thread_spans();
});
