//! The `oberon0` example, on any text. Its modules look for one another in the root of the crate.

#[path = "../../examples/oberon0/c.rs"]
pub mod c;
#[path = "../../examples/oberon0/comments.rs"]
pub mod comments;
#[path = "../../examples/oberon0/grammar.rs"]
pub mod grammar;
#[path = "../../examples/oberon0/operators.rs"]
pub mod operators;
#[path = "../../examples/oberon0/procedures.rs"]
pub mod procedures;
#[path = "../../examples/oberon0/scopes.rs"]
pub mod scopes;
#[path = "../../examples/oberon0/types.rs"]
pub mod types;
#[path = "../../examples/oberon0/values.rs"]
pub mod values;

use crate::errors::check_recovery;

pub type Checked<T> = Result<T, String>;

/// Tells whether the input is accepted. Panics if parsing and recovering disagree.
pub fn check(input: &str) -> bool {
    let (mut output, mut recovered_output) = (c::Output::new(), c::Output::new());
    let parsed = grammar::Oberon::parse_module(input, &mut output);
    check_recovery(&parsed, &grammar::Oberon::recover_module(input, &mut recovered_output), input);
    assert!(parsed.is_err() || output.finish() == recovered_output.finish(), "{input:?}");
    parsed.is_ok()
}
