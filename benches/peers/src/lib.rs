//! The benchmark's languages, parsed with other libraries, each written as its docs advise for speed.
//!
//! Each module also holds the values and actions that all contestants share, sdt among them. The crate does not
//! depend on sdt, so a change to the macro rebuilds no peer.

pub mod arithmetic;
pub mod json;
pub mod oberon0;
pub mod statements;
pub mod toml;
