//! The syntax of Oberon-0, parsed with automatic repair and without actions.

#[cfg(feature = "grmtools")]
mod lrpar;

/// Gives the number of errors in a program.
pub type CountErrors = fn(&str) -> usize;

/// The peers by name.
pub const PEERS: &[(&str, CountErrors)] = &[
    #[cfg(feature = "grmtools")]
    ("lrpar", lrpar::count_errors),
];
