//! A parser as plain data, which `program` of `sdt-plan` writes. An instruction is an operation and its operands.
//!
//! | operation | operands | does |
//! | --- | --- | --- |
//! | end | | matches the end of input |
//! | token | next, kind | matches a token |
//! | call | entry, floor, resume, sees forbidden, next, nest, is lazy | calls a function |
//! | return | follow | ends one |
//! | switch | depth, first, row, lowest, length, otherwise, cases | jumps by the token after `depth` others |
//! | level | highest floor, forbidden level, then, otherwise | asks whether precedence allows an operator |
//! | try | guard, start, after, expected, then, otherwise, either | asks a guard, or makes a trial |
//! | forbid | next, level | forbids a level at the coming token |
//! | round | next, resume | starts another round of a loop |
//! | node | next, rule | makes a node of all that the function has matched |
//! | fail | depth | fails at the token after `depth` others |
//! | expect | next, depth, set | notes tokens that could have come there |
//! | name | next, set, end | starts a rule with `#[expected]`, which has an end here if it can be empty |
//! | log | next, step, arm | writes to the log of the first pass |
//! | fork | count, arms | leaves a choice to the search |

use alloc::vec::Vec;

use super::super::log::Entry;
use super::super::source::{END, Kind};

/// The index of a word in a program.
pub type Address = u32;

/// Stands for an operand that an instruction does not have.
const NONE: u32 = u32::MAX;

const END_OF_INPUT: u32 = 0;
const TOKEN: u32 = 1;
const CALL: u32 = 2;
const RETURN: u32 = 3;
const SWITCH: u32 = 4;
const LEVEL: u32 = 5;
const TRY: u32 = 6;
const FORBID: u32 = 7;
const ROUND: u32 = 8;
const NODE: u32 = 9;
const FAIL: u32 = 10;
const EXPECT: u32 = 11;
const NAME: u32 = 12;
const LOG: u32 = 13;

/// The steps that a token earns a search or a repair, in the smallest program.
const WORK_PER_TOKEN: usize = 1_000;

/// The instructions of a parser. All numbers are little-endian.
#[derive(Clone, Copy)]
pub struct Program<'a> {
    /// Instructions, and sets with a bit for each token.
    words: &'a [[u8; 4]],
    /// For the tokens of a switch from its lowest on, the number of their case.
    rows: &'a [[u8; 2]],
    tokens: usize,
    /// The most tokens that a decision looks past.
    pub(super) peek: usize,
}

/// A set of tokens that grows as needed.
#[derive(Default)]
pub struct TokenBits(Vec<u64>);

/// What a program needs to know about the way that it follows.
pub trait Way {
    /// The kind that comes after `depth` more tokens.
    fn kind(&mut self, depth: usize) -> Kind;

    /// The loosest precedence level that its call may take.
    fn floor(&self) -> u32;

    /// Whether a level cannot come at the coming token.
    fn is_forbidden(&self, level: u32) -> bool;

    /// Makes that so.
    fn forbid(&mut self, level: u32);

    /// Where to note what could have come after `depth` more tokens, if that is of interest.
    fn expected(&mut self, depth: usize) -> Option<&mut TokenBits>;

    /// Writes to the log, if it keeps one.
    #[inline(always)]
    fn log(&mut self, _entry: Entry) {}
}

/// What a way comes to that it cannot do on its own.
#[derive(Clone, Copy)]
pub enum Step {
    /// The coming token has matched, and the way goes on here.
    Token(Address),
    /// It calls a function.
    Call(Call),
    /// Its function ends. That can only be right before a token of the set at this address.
    Return(Address),
    /// A guard or a trial decides.
    Try(Trial),
    /// A loop goes round again.
    Round {
        /// Where the round starts.
        next: Address,
        /// The return of the loop's function.
        resume: Address,
    },
    /// All that the function has matched is a node of this rule, and the way goes on there.
    Node(usize, Address),
    /// A rule with `#[expected]` starts where expectations are of interest, and has noted all that it can start with.
    Named {
        /// Where it goes on.
        next: Address,
        /// Its return, if it can be empty.
        end: Option<Address>,
    },
    /// A search decides.
    Fork(Fork),
    /// It fails at the token after this many others.
    Fail(usize),
    /// It has matched the whole input.
    Accept,
}

/// A call.
#[derive(Clone, Copy)]
pub struct Call {
    /// Where the callee starts.
    pub entry: Address,
    /// Its floor.
    pub floor: u32,
    /// Where the caller goes on.
    pub next: Address,
    /// A place that matches the same text as `next`. It is the caller's return if nothing more need be matched.
    pub resume: Address,
    /// Whether the callee can ask for the forbidden levels, or hand them back.
    pub sees_forbidden: bool,
    /// When it counts towards `max_depth`.
    pub nest: Nest,
    /// Whether the callee leads to a list that prefers to stop.
    pub is_lazy: bool,
}

/// When a call counts towards `max_depth`.
#[derive(Clone, Copy)]
pub enum Nest {
    /// Never.
    Never,
    /// Always.
    Always,
    /// Unless one around it has started at the same token.
    OncePerToken,
}

/// How deep a call nests.
#[derive(Clone, Copy, Default)]
pub struct Depth {
    /// How many of the calls in progress count.
    pub calls: usize,
    /// Where the innermost of them that counts once for each token started.
    counted_at: Option<usize>,
}

impl Depth {
    /// That of a call from here, at a token.
    #[inline]
    #[must_use]
    pub fn inside(self, nest: Nest, token: usize) -> Self {
        match nest {
            Nest::Always => Self { calls: self.calls + 1, ..self },
            Nest::OncePerToken if self.counted_at != Some(token) => {
                Self { calls: self.calls + 1, counted_at: Some(token) }
            }
            Nest::OncePerToken | Nest::Never => self,
        }
    }
}

/// An arm that is taken if a guard holds or a trial succeeds.
#[derive(Clone, Copy)]
pub struct Trial {
    /// The number of the guard, if it has one.
    pub guard: Option<usize>,
    /// The arm as a function of its own.
    pub start: Address,
    /// Where the parser would go on after that.
    pub after: Address,
    /// The set that an error expects there.
    pub expected: Address,
    /// Takes the arm.
    pub then: Address,
    /// Goes on deciding.
    pub otherwise: Address,
    /// Leaves it to a search, where a guard cannot be asked.
    pub either: Fork,
}

/// A choice for the search, by its address.
#[derive(Clone, Copy)]
pub struct Fork(pub Address);

/// One arm of a fork.
pub(in super::super) struct Arm {
    /// Its number in the translator's choice.
    pub number: usize,
    /// Where the parser takes it.
    pub taken: Address,
    /// Where a search for this very choice tries it. That finds out which arm is coming before it applies a level.
    pub first: Address,
    /// Where a search for another choice tries it.
    pub inner: Address,
}

impl TokenBits {
    /// Its bits, lowest first.
    #[must_use]
    pub fn words(&self) -> &[u64] {
        &self.0
    }

    /// Adds the word of a program's set that has this index.
    #[inline]
    fn add_word(&mut self, index: usize, bits: u32) {
        self.0.resize(self.0.len().max(index / 2 + 1), 0);
        self.0[index / 2] |= u64::from(bits) << (index % 2 * 32);
    }
}

impl<'a> Program<'a> {
    /// The program with these words and rows, for this many tokens, whose decisions look past at most `peek`.
    #[must_use]
    pub const fn new(words: &'a [u8], rows: &'a [u8], tokens: usize, peek: usize) -> Self {
        Self { words: words.as_chunks().0, rows: rows.as_chunks().0, tokens, peek }
    }

    /// The steps that a token earns. A larger program adds one for each eight of its words.
    #[inline]
    pub(in super::super) fn work_per_token(&self) -> usize {
        WORK_PER_TOKEN + self.words.len() / 8
    }

    #[inline(always)]
    fn word(&self, address: Address) -> u32 {
        u32::from_le_bytes(self.words[address as usize])
    }

    #[inline(always)]
    fn operands<const N: usize>(&self, instruction: Address) -> [u32; N] {
        let (words, mut operands) = (&self.words[instruction as usize + 1..][..N], [0; N]);
        for index in 0..N {
            operands[index] = u32::from_le_bytes(words[index]);
        }
        operands
    }

    /// Whether the set at an address has a token.
    #[inline]
    #[must_use]
    pub fn set_has(&self, set: Address, kind: Kind) -> bool {
        kind < self.tokens && self.word(set + kind as u32 / 32) >> (kind % 32) & 1 == 1
    }

    /// Whether the instruction at an address ends its function.
    #[inline]
    #[must_use]
    pub fn is_return(&self, address: Address) -> bool {
        self.word(address) == RETURN
    }

    /// Whether the function at an address matches just one token, if that is of this kind.
    #[inline(always)]
    pub(super) fn is_just(&self, mut entry: Address, kind: Kind) -> bool {
        if self.word(entry) == SWITCH && self.word(entry + 1) == 0 {
            entry = self.case(entry, kind);
        }
        self.word(entry) == TOKEN && self.word(entry + 2) as Kind == kind && self.is_return(self.word(entry + 1))
    }

    #[inline]
    pub(in super::super) fn arm_count(&self, Fork(address): Fork) -> u32 {
        self.word(address + 1)
    }

    #[inline]
    pub(in super::super) fn arm(&self, Fork(address): Fork, index: u32) -> Arm {
        let [number, taken, first, inner] = self.operands(address + 1 + 4 * index);
        Arm { number: number as usize, taken, first, inner }
    }

    /// Follows a way from `address` through its decisions, and leaves that at the instruction that it comes to.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn follow(&self, address: &mut Address, way: &mut impl Way) -> Step {
        loop {
            let here = *address;
            *address = match self.word(here) {
                END_OF_INPUT if Self::matches(END, way) => return Step::Accept,
                END_OF_INPUT => return Step::Fail(0),
                TOKEN => {
                    let [next, kind] = self.operands(here);
                    return if Self::matches(kind as Kind, way) { Step::Token(next) } else { Step::Fail(0) };
                }
                CALL => return Step::Call(self.call(here, way.floor())),
                RETURN => return Step::Return(self.word(here + 1)),
                SWITCH => self.switch(here, way),
                LEVEL => {
                    let [highest, level, then, otherwise] = self.operands(here);
                    if way.floor() <= highest && (level == NONE || !way.is_forbidden(level)) { then } else { otherwise }
                }
                TRY => {
                    let [guard, start, after, expected, then, otherwise, either] = self.operands(here);
                    let guard = if guard == NONE { None } else { Some(guard as usize) };
                    return Step::Try(Trial { guard, start, after, expected, then, otherwise, either: Fork(either) });
                }
                FORBID => {
                    way.forbid(self.word(here + 2));
                    self.word(here + 1)
                }
                ROUND => return Step::Round { next: self.word(here + 1), resume: self.word(here + 2) },
                NODE => return Step::Node(self.word(here + 2) as usize, self.word(here + 1)),
                FAIL => return Step::Fail(self.word(here + 1) as usize),
                EXPECT => {
                    let [next, depth, set] = self.operands(here);
                    self.expect(set, depth as usize, way);
                    next
                }
                LOG => {
                    let [next, step, arm] = self.operands(here);
                    way.log(Entry::new(step, arm));
                    next
                }
                NAME if way.expected(0).is_none() => self.word(here + 1),
                NAME => {
                    let [next, set, end] = self.operands(here);
                    self.expect(set, 0, way);
                    return Step::Named { next, end: (end != NONE).then_some(end) };
                }
                _ => return Step::Fork(Fork(here)),
            };
        }
    }

    #[inline(always)]
    fn matches(kind: Kind, way: &mut impl Way) -> bool {
        if let Some(expected) = way.expected(0) {
            expected.add_word(kind / 32, 1 << (kind % 32));
        }
        way.kind(0) == kind
    }

    #[inline(always)]
    fn call(&self, instruction: Address, own_floor: u32) -> Call {
        let [entry, floor, resume, sees_forbidden, next, nest, is_lazy] = self.operands(instruction);
        let nest = match nest {
            0 => Nest::Never,
            1 => Nest::Always,
            _ => Nest::OncePerToken,
        };
        Call {
            entry,
            floor: if floor == NONE { own_floor } else { floor },
            next,
            resume,
            sees_forbidden: sees_forbidden != 0,
            nest,
            is_lazy: is_lazy != 0,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn switch(&self, instruction: Address, way: &mut impl Way) -> Address {
        let [depth, first] = self.operands(instruction);
        if way.expected(0).is_some() && first != NONE {
            self.expect_first(first, way);
        }
        self.case(instruction, way.kind(depth as usize))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn case(&self, instruction: Address, kind: Kind) -> Address {
        let [_, _, row, lowest, length] = self.operands(instruction);
        let offset = kind.wrapping_sub(lowest as usize);
        let case = if offset < length as usize { u16::from_le_bytes(self.rows[row as usize + offset]) } else { 0 };
        self.word(instruction + 6 + u32::from(case))
    }

    /// Notes that the set at an address could have come after `depth` more tokens.
    pub fn expect(&self, set: Address, depth: usize, way: &mut impl Way) {
        if let Some(expected) = way.expected(depth) {
            for index in 0..self.tokens.div_ceil(32) {
                expected.add_word(index, self.word(set + index as u32));
            }
        }
    }

    /// Notes what the arms of a choice start with: the set for the way's floor, less its forbidden levels.
    #[cold]
    fn expect_first(&self, first: Address, way: &mut impl Way) {
        let (floors, levels) = (self.word(first), self.word(first + 1));
        let set = self.word(first + 2 + if way.floor() < floors { way.floor() } else { 0 });
        for index in 0..self.tokens.div_ceil(32) as u32 {
            let mut bits = self.word(set + index);
            for pair in (0..levels).map(|level| first + 2 + floors + 2 * level) {
                if way.is_forbidden(self.word(pair)) {
                    bits &= !self.word(self.word(pair + 1) + index);
                }
            }
            if let Some(expected) = way.expected(0) {
                expected.add_word(index as usize, bits);
            }
        }
    }
}
