//! The `sdt` command.

fn main() -> std::process::ExitCode {
    sdt_cli::main()
}
