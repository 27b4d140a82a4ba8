//! Orders the actions of a grammar, and finds its left recursion and its operators: [`schedule`], [`shape`].
//!
//! This is a part of `sdt-core`, and like that it promises nothing to other users.

pub mod grammar;
pub mod schedule;
pub mod shape;

use sdt_scheme::{diagnostics, limits, scheme, support, syntax};
