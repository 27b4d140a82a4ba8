//! Tests of the `sdt` command.

mod agreement;
mod commands;
mod costs;
mod expansions;
mod formats;
mod import;
mod instances;
mod limits;
mod notation;
mod process;
mod repair;
mod support;
mod transform;
#[path = "../grammars/translators.rs"]
#[allow(dead_code, reason = "only the `trace_x` functions are called")]
mod translators;
