//! The bounds that keep the compiler quick and its stack shallow on any input. `docs/limits.md` lists them for users.

/// Brackets of any kind inside one another, in actions too.
pub const BRACKET_DEPTH: usize = 256;
/// Groups inside one another.
pub const GROUP_DEPTH: usize = 32;
/// Symbols and groups in one alternative, those inside its groups included.
pub const ELEMENTS: usize = 1_000;
/// Choices inside one another once prefixes are shared, and tokens that one decision looks past.
pub const DECISION_DEPTH: usize = 128;
/// Rust tokens in one type, or in the header's generics and bounds.
pub const TYPE_TOKENS: usize = 256;
/// Brackets, references and operators among those. `syn` may recurse on each, with large frames.
pub const TYPE_NESTING: usize = 64;
/// Tokens and skips.
pub const TOKENS: usize = 10_000;
/// Tokens with a condition.
pub const CONDITIONS: usize = 1_000;
/// Modes of the scanner.
pub const MODES: usize = 256;
/// Rules.
pub const RULES: usize = 10_000;
/// Parameters of one generic rule.
pub const PARAMETERS: usize = 16;
/// Instances of all generic rules.
pub const INSTANCES: usize = 2_000;
/// Instances inside one another, as arguments.
pub const INSTANCE_DEPTH: usize = 32;
/// Bytes of an instance when it is spelt with its arguments.
pub const INSTANCE_SPELLING: usize = 2_000;
/// Rust tokens in the types of an instance, with those of its arguments filled in, or of one argument.
pub const INSTANCE_TYPE_TOKENS: usize = 1_000;
/// Rust tokens in all instances, if they were written out.
pub const INSTANCE_TOKENS: usize = 500_000;
/// The greatest `#![lookahead]`.
pub const LOOKAHEAD: usize = 16;
/// Steps of the parser, after repetitions and left recursion are spelt out.
pub const STEPS: usize = 500_000;
/// Parser states visited while looking for the lookahead of one decision.
pub const LOOKAHEAD_WORK: usize = 200_000;
/// Bytes of a pattern with its pieces filled in.
pub const PATTERN_BYTES: usize = 250_000;
/// States of the scanner's automaton.
pub const STATES: usize = 10_000;
/// Sets of characters that the scanner tells apart.
pub const CLASSES: usize = 2_000;
/// Steps taken to build the automata of all modes.
pub const AUTOMATON_WORK: usize = 4_000_000;
/// Groups, classes and repetitions inside one another in a pattern, with its pieces filled in as groups.
pub const PATTERN_DEPTH: usize = 250;
/// Large character classes in all patterns.
pub const LARGE_CLASSES: usize = 4_000;
/// Steps to fold the case of the classes in all patterns. The class of all characters takes 1,200,000.
pub const FOLDING_WORK: usize = 160_000_000;
/// Alternatives of one rule or group.
pub const ALTERNATIVES: usize = 2_000;
/// Guarded alternatives of one rule or group.
pub const GUARDS: usize = 128;
/// Inherited attributes of one symbol, synthesized ones, and context parameters.
pub const ATTRIBUTES: usize = 64;
/// Orders of visits that one rule needs.
pub const VISIT_ORDERS: usize = 256;
/// Steps taken to test a definition for circularity and to order its visits.
pub const VISIT_WORK: usize = 20_000_000;
/// Rules that are left-recursive through one another.
pub const CYCLE: usize = 64;
/// Errors that are reported.
pub const ERRORS: usize = 100;
/// Steps taken to find out which `#[expected]` stands for each token at each choice.
pub const NAMING_WORK: usize = 20_000_000;
/// Sets of tokens that some `#[expected]` stands for.
pub const NAMED_SETS: usize = 1_024;
