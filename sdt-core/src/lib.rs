//! The grammar compiler.
