//! The bounds that keep the command quick on any input, beside the macro's. `docs/limits.md` lists them for users.

/// Bytes of a grammar's file, or of an input.
pub const FILE_BYTES: usize = 4 << 20;
/// Symbols in a text grammar, or in the result of `transform`. An empty alternative counts as one.
pub const SYMBOLS: usize = 100_000;
/// Words of a text grammar, with its heads, arrows and bars.
pub const WORDS: usize = 4 * SYMBOLS;
/// Steps to look for heads inside its words.
pub const NAME_STEPS: usize = 2_000_000;
/// Heads that a misspelt name is compared with.
pub const SPELLING_CANDIDATES: usize = 500;
/// Characters of one symbol of a text grammar.
pub const SYMBOL_LENGTH: usize = 256;
/// Productions times tokens.
pub const TABLE_CELLS: usize = 10_000_000;
/// Cells of a table that is drawn as a grid.
pub const GRID_CELLS: usize = 50_000;
/// Steps of a trace.
pub const TRACE_STEPS: usize = 10_000;
/// Steps of the interpreter on one input.
pub const PARSER_STEPS: usize = 50_000_000;
/// Steps to find all trees of one input, or one without the macro's parser.
pub const FOREST_STEPS: usize = 1_000_000;
/// Trees of one input that are shown.
pub const TREES: usize = 100;
/// Nodes of a parse tree, or of all that are shown.
pub const TREE_NODES: usize = 1_000_000;
/// Levels of a parse tree that are indented. Deeper nodes give their depth as a number.
pub const OUTLINE_DEPTH: usize = 60;
/// Symbols in the derivation of the shortest random sentence.
pub const SENTENCE_SYMBOLS: usize = 100_000;
/// Random derivations in a row that give no sentence.
pub const ATTEMPTS: usize = 200;
/// Symbols in the derivations that `check` tries from one start rule. One declaration gets at most a tenth.
pub const COST_SYMBOLS: usize = 1_000_000;
/// Start rules that it tries them from.
pub const COST_STARTS: usize = 8;
/// Nodes in the parsers that it builds, each without one declaration.
pub const COST_NODES: usize = 200_000;
/// Arrows in one dependency graph.
pub const ARROWS: usize = 1_000;
/// Diagnostics shown for one grammar.
pub const DIAGNOSTICS: usize = 100;
/// ANTLR grammars that import one another in a chain.
pub const IMPORT_DEPTH: usize = 64;
/// Lexer rules inside one another.
pub const FRAGMENT_DEPTH: usize = 64;
/// Uses of `~` in the parser rules of an ANTLR grammar. Each may list what all others leave out.
pub const COMPLEMENTS: usize = 500;
/// Unicode properties in its lexer rules.
pub const PROPERTIES: usize = sdt_core::limits::LARGE_CLASSES;
/// Parts of all lexer rules, with the rules that they use filled in.
pub const PATTERN_WORK: usize = 2_000_000;
/// Steps to build their automata, and to find out which of them wins a tie.
pub const AUTOMATON_WORK: usize = 10_000_000;
/// Rust tokens in one statement and in those around it, for `expand`. `syn` may recurse once for each.
pub const STATEMENT_TOKENS: usize = 5_000;
/// The stack, which leaves room for that recursion in a debug build. Only the part in use takes memory.
pub const STACK_BYTES: usize = 512 << 20;
