//! Writes instructions as words. `machine/program.rs` of the runtime reads them, and states what each does.

use crate::plan::Passed;
use crate::scheme::{TokenId, TokenSet};
use crate::support::{Id, Map};

/// The index of a word.
pub type Address = usize;

/// Stands for a number that an instruction does not have.
pub const NONE: usize = u32::MAX as usize;

/// The first word of an instruction.
#[derive(Clone, Copy, PartialEq)]
pub enum Operation {
    End,
    Token,
    Call,
    Return,
    Switch,
    Level,
    Try,
    Forbid,
    Round,
    Node,
    Fail,
    Expect,
    Name,
    Log,
    Fork,
}

/// Where an instruction can lead, whatever the guards and levels say.
pub enum Onward {
    /// It ends its function, or the input.
    Nowhere,
    /// Past a token of this kind, to an address.
    Token(usize, Address),
    /// Through the function at the first address, to the second.
    Call(Address, Address),
    /// To any of these.
    OneOf(Vec<Address>),
}

impl Onward {
    /// All its addresses.
    pub fn addresses(&self) -> Vec<Address> {
        match self {
            Self::Nowhere => Vec::new(),
            Self::Token(_, next) => vec![*next],
            Self::Call(entry, next) => vec![*entry, *next],
            Self::OneOf(addresses) => addresses.clone(),
        }
    }
}

/// The instructions of a program, with the data that they refer to.
pub struct Code {
    /// Instructions and sets of tokens. The instruction at 0 matches the end of input.
    words: Vec<u32>,
    /// The address of each, with its number of operands.
    instructions: Vec<(Address, Operation, usize)>,
    /// For a range of tokens, the case of a switch that each belongs to.
    rows: Vec<u16>,
    /// How many bits a set has: one for each token and each named group.
    pub tokens: usize,
    sets: Map<TokenSet, Address>,
    passed: Map<Passed, Address>,
    row_starts: Map<Vec<u16>, usize>,
}

impl Code {
    pub(super) fn new(tokens: usize) -> Self {
        let (words, instructions) = (vec![Operation::End as u32], vec![(0, Operation::End, 0)]);
        Self {
            words,
            instructions,
            rows: Vec::new(),
            tokens,
            sets: Map::new(),
            passed: Map::new(),
            row_starts: Map::new(),
        }
    }

    /// The words and the rows, little-endian.
    pub fn bytes(&self) -> [Vec<u8>; 2] {
        let words = self.words.iter().flat_map(|word| word.to_le_bytes()).collect();
        let rows = self.rows.iter().flat_map(|case| case.to_le_bytes()).collect();
        [words, rows]
    }

    /// Its number of words.
    pub(crate) fn size(&self) -> usize {
        self.words.len()
    }

    /// Each instruction, with where it can lead.
    pub(crate) fn instructions(&self) -> Vec<(Address, Onward)> {
        let mut all = Vec::new();
        for &(address, operation, count) in &self.instructions {
            let operands: Vec<_> = self.words[address + 1..][..count].iter().map(|&word| word as usize).collect();
            let onward = match operation {
                Operation::End | Operation::Return => Onward::Nowhere,
                Operation::Token => Onward::Token(operands[1], operands[0]),
                Operation::Call => Onward::Call(operands[0], operands[2]),
                Operation::Switch => Onward::OneOf(operands[5..].to_vec()),
                Operation::Level => Onward::OneOf(operands[2..].to_vec()),
                Operation::Try => Onward::OneOf(operands[4..6].to_vec()),
                Operation::Fork => Onward::OneOf(operands[1..].chunks(4).map(|arm| arm[1]).collect()),
                Operation::Fail => Onward::OneOf(Vec::new()),
                Operation::Forbid
                | Operation::Round
                | Operation::Node
                | Operation::Expect
                | Operation::Name
                | Operation::Log => Onward::OneOf(vec![operands[0]]),
            };
            all.push((address, onward));
        }
        all
    }

    pub(super) fn add(&mut self, operation: Operation, operands: &[usize]) -> Address {
        let address = self.data(&[operation as usize]);
        self.data(operands);
        self.instructions.push((address, operation, operands.len()));
        address
    }

    fn data(&mut self, words: &[usize]) -> Address {
        let address = self.words.len();
        for &word in words {
            self.words.push(word as u32);
        }
        address
    }

    /// Fills in the first operand of an instruction.
    pub(super) fn patch(&mut self, instruction: Address, operand: usize) {
        self.words[instruction + 1] = operand as u32;
    }

    /// The first instruction from an address on that does more than make a node or write to the log.
    pub(super) fn after_nodes(&self, mut address: Address) -> Address {
        while [Operation::Node as u32, Operation::Log as u32].contains(&self.words[address]) {
            address = self.words[address + 1] as Address;
        }
        address
    }

    /// A bit for each token.
    pub(super) fn set(&mut self, tokens: &TokenSet) -> Address {
        if let Some(&known) = self.sets.get(tokens) {
            return known;
        }
        let address = self.words.len();
        for index in 0..self.tokens.div_ceil(32) {
            self.words.push(tokens.words().get(index / 2).map_or(0, |word| (word >> (index % 2 * 32)) as u32));
        }
        *self.sets.get_or_insert(tokens.clone(), address)
    }

    /// The number of floors and of `none` levels, the set of each floor, and each of those levels with its set.
    pub(super) fn passed(&mut self, passed: &Passed) -> Address {
        if let Some(&known) = self.passed.get(passed) {
            return known;
        }
        let mut words = vec![passed.by_floor.len(), passed.unchained.len()];
        for tokens in &passed.by_floor {
            words.push(self.set(tokens));
        }
        for (level, tokens) in &passed.unchained {
            words.extend([level.index(), self.set(tokens)]);
        }
        let address = self.data(&words);
        *self.passed.get_or_insert(passed.clone(), address)
    }

    /// A jump by the token after `depth` others. `first` is what an error expects there.
    pub(super) fn switch(
        &mut self,
        depth: usize,
        first: Address,
        cases: &Map<TokenId, Address>,
        otherwise: Address,
    ) -> Address {
        let lowest = cases.keys().next().map_or(0, |token| token.index());
        let mut row = Vec::new();
        let mut targets = vec![otherwise];
        let mut numbers = Map::from_iter([(otherwise, 0)]);
        for (token, &target) in cases.iter() {
            row.resize(token.index() - lowest, 0);
            row.push(*numbers.get_or_insert_with(target, |_| {
                targets.push(target);
                targets.len() as u16 - 1
            }));
        }
        let length = row.len();
        let start = *self.row_starts.get_or_insert_with(row, |row| {
            self.rows.extend_from_slice(row);
            self.rows.len() - row.len()
        });
        self.add(Operation::Switch, &[&[depth, first, start, lowest, length], &targets[..]].concat())
    }
}
