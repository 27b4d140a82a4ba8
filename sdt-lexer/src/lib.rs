//! Builds the automata of a scanner: [`lexer`].
//!
//! This is a part of `sdt-core`, and like that it promises nothing to other users.

pub mod lexer;

use sdt_scheme::{diagnostics, limits, scheme, support, syntax};
