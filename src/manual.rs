//! Makes doctests of the Rust examples in the README and the manual.

macro_rules! pages {
    ($($name:ident = $path:literal,)*) => {
        $(#[doc = include_str!($path)] mod $name {})*
    };
}

pages! {
    readme = "../README.md",
    tutorial = "../docs/tutorial.md",
    attributes = "../docs/attributes.md",
    lexing = "../docs/lexing.md",
    errors = "../docs/errors.md",
    performance = "../docs/performance.md",
    limits = "../docs/limits.md",
    language = "../docs/language.md",
    conflicts = "../docs/conflicts.md",
    editor = "../docs/editor.md",
    cli = "../docs/cli.md",
    import = "../docs/import.md",
    architecture = "../docs/architecture.md",
}
