//! Runs the Oberon-0 compiler as a user would, and the C that it prints. Needs `cc`.

mod checks;
mod compiler;
mod corpus;
mod executable;
mod inputs;
mod programs;
mod recovery;
#[path = "../examples/run.rs"]
mod run;
