//! Plans a parser and explains its conflicts: [`plan`], [`explain`], [`mending`], [`program`], [`finish`].
//!
//! This is a part of `sdt-core`, and like that it promises nothing to other users.

pub mod explain;
pub mod finish;
pub mod mending;
pub mod plan;
pub mod program;

use sdt_schedule::{grammar, schedule, shape};
use sdt_scheme::{diagnostics, limits, scheme, support, syntax};
