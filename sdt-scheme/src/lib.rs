//! Reads a grammar and resolves its names: [`syntax`], [`generics`], [`scheme`]. The rest is shared by all passes.
//!
//! This is a part of `sdt-core`, and like that it promises nothing to other users.

pub mod diagnostics;
pub mod generics;
pub mod limits;
pub mod scheme;
pub mod support;
pub mod syntax;
