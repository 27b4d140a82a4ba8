//! The `translator!` macro.
