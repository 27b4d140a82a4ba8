//! Tests of the `sdt` command.

mod actions;
mod agreement;
mod commands;
mod costs;
mod courses;
mod expansions;
mod formats;
mod import;
mod instances;
mod limits;
mod notation;
mod package;
mod process;
mod pseudo;
mod repair;
mod styles;
mod support;
mod tables;
mod transform;
#[path = "../grammars/translators.rs"]
#[allow(dead_code, reason = "only the `trace_x` functions are called")]
mod translators;
mod trees;
