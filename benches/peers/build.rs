//! Compiles the lalrpop grammars.

fn main() {
    #[cfg(feature = "all")]
    lalrpop::Configuration::new().use_cargo_dir_conventions().emit_rerun_directives(true).process().unwrap();
}
