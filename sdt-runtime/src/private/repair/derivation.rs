//! Follows the one way through mended tokens that a translator would take, on a stack of its own.

use alloc::vec;
use alloc::vec::Vec;

use super::super::log::Entry;
use super::super::machine::{Address, Choice, Depth, Fork, Reader, Search, Step, TokenBits, Way};
use super::super::source::Kind;
use super::{Guards, Mending, Piece};

/// Takes the tree.
pub trait Builder {
    /// The piece with this index has been matched.
    fn token(&mut self, piece: usize);

    /// The program writes to the log, after this many pieces.
    fn log(&mut self, _entry: Entry, _pieces: usize) {}

    /// A call starts.
    fn enter(&mut self) {}

    /// All that the innermost call has matched is a node of the rule with this number.
    fn node(&mut self, _rule: usize) {}

    /// It ends.
    fn leave(&mut self) {}
}

/// Why mended tokens have no tree after all.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Setback {
    /// They nest too deep.
    TooDeep,
    /// A search has given up, and taken a wrong way.
    TooAmbiguous,
    /// A guard has ended the translation, or changed its mind.
    Guard,
}

/// One call of a function.
#[derive(Clone, Copy, Default)]
struct Activation {
    floor: u32,
    /// Where its caller goes on.
    next: Address,
    /// Its first piece.
    start: usize,
    depth: Depth,
    /// How many of the callers are its own.
    callers: usize,
}

struct Input<'a, G> {
    kinds: &'a [Kind],
    pieces: &'a [Piece],
    guards: &'a mut G,
}

impl<G> Input<'_, G> {
    #[inline]
    fn piece(&self, index: usize) -> Piece {
        self.pieces[index.min(self.pieces.len() - 1)]
    }
}

impl<G: Guards> Reader for Input<'_, G> {
    #[inline]
    fn kind(&mut self, piece: usize) -> Kind {
        self.piece(piece).kind(self.kinds)
    }

    fn guard(&mut self, guard: usize, piece: usize) -> Option<bool> {
        self.guards.guess(guard, self.piece(piece))
    }

    fn confirm(&mut self, _: usize) -> Option<usize> {
        Some(0)
    }

    fn release(&mut self, _: usize) {}
}

/// What the program sees of the way.
struct Progress<'a, B> {
    /// The index of the coming piece, and its kind.
    position: usize,
    kind: Kind,
    call: Activation,
    forbidden: Vec<u32>,
    builder: &'a mut B,
}

impl<B: Builder> Way for Progress<'_, B> {
    #[inline(always)]
    fn kind(&mut self, _: usize) -> Kind {
        self.kind
    }

    #[inline(always)]
    fn floor(&self) -> u32 {
        self.call.floor
    }

    fn is_forbidden(&self, level: u32) -> bool {
        self.forbidden.contains(&level)
    }

    fn forbid(&mut self, level: u32) {
        if !self.is_forbidden(level) {
            self.forbidden.push(level);
        }
    }

    #[inline(always)]
    fn expected(&mut self, _: usize) -> Option<&mut TokenBits> {
        None
    }

    #[inline(always)]
    fn log(&mut self, entry: Entry) {
        self.builder.log(entry, self.position);
    }
}

/// Parses pieces that a [`Mender`](super::Mender) has brought to their end, from the function at an address.
///
/// # Errors
///
/// The setback, and the piece at which it stands.
pub fn derive(
    mending: &Mending<'_>,
    entry: Address,
    (kinds, pieces): (&[Kind], &[Piece]),
    guards: &mut impl Guards,
    builder: &mut impl Builder,
) -> Result<(), (Setback, Piece)> {
    let mut input = Input { kinds, pieces, guards };
    let call = Activation { callers: 1, ..Activation::default() };
    let way = Progress { position: 0, kind: input.kind(0), call, forbidden: Vec::new(), builder };
    Derivation {
        mending,
        input,
        way,
        outer: Vec::new(),
        callers: vec![(0, 0)],
        search: Search::default(),
        gave_up_at: None,
    }
    .run(entry)
}

struct Derivation<'a, G, B> {
    mending: &'a Mending<'a>,
    input: Input<'a, G>,
    way: Progress<'a, B>,
    /// The calls around the current one.
    outer: Vec<Activation>,
    /// For a search, where they go on and with which floors, unless they only return. The first wants the end of input.
    callers: Vec<(Address, u32)>,
    search: Search,
    /// The piece at which that has last given up.
    gave_up_at: Option<Piece>,
}

impl<G: Guards, B: Builder> Derivation<'_, G, B> {
    fn run(&mut self, mut address: Address) -> Result<(), (Setback, Piece)> {
        let program = &self.mending.program;
        loop {
            let (step, way) = (program.follow(&mut address, &mut self.way), &mut self.way);
            address = match step {
                Step::Accept => return Ok(()),
                Step::Token(next) => {
                    way.builder.token(way.position);
                    way.position += 1;
                    way.kind = self.input.kind(way.position);
                    way.forbidden.clear();
                    next
                }
                Step::Node(rule, next) => {
                    way.builder.node(rule);
                    next
                }
                Step::Round { next, .. } | Step::Named { next, .. } => next,
                Step::Call(call) => {
                    let depth = way.call.depth.inside(call.nest, way.position);
                    if depth.calls > self.mending.nesting {
                        return Err((Setback::TooDeep, self.input.piece(way.position)));
                    }
                    if !program.is_return(call.resume) {
                        self.callers.push((call.resume, way.call.floor));
                    }
                    let (start, callers) = (way.position, self.callers.len());
                    let callee = Activation { floor: call.floor, next: call.next, start, depth, callers };
                    self.outer.push(core::mem::replace(&mut way.call, callee));
                    way.builder.enter();
                    call.entry
                }
                Step::Return(_) => self.leave(),
                Step::Try(trial) => {
                    let (first, next) = (self.input.piece(way.call.start), self.input.piece(way.position));
                    match trial.guard.map_or(Ok(None), |guard| self.input.guards.ask(guard, first, next)) {
                        Ok(Some(true)) => trial.then,
                        Ok(Some(false)) => trial.otherwise,
                        Ok(None) => self.choose(trial.either),
                        Err(_) => return Err((Setback::Guard, next)),
                    }
                }
                Step::Fork(fork) => self.choose(fork),
                Step::Fail(_) => {
                    let refused = (Setback::Guard, self.input.piece(way.position));
                    return Err(self.gave_up_at.map_or(refused, |piece| (Setback::TooAmbiguous, piece)));
                }
            };
        }
    }

    /// Ends a call, and gives where to go on. After the start rule, that is the instruction that wants the end of
    /// input.
    fn leave(&mut self) -> Address {
        let Some(caller) = self.outer.pop() else { return 0 };
        self.callers.truncate(caller.callers);
        self.way.builder.leave();
        core::mem::replace(&mut self.way.call, caller).next
    }

    fn choose(&mut self, fork: Fork) -> Address {
        let Progress { position, call, forbidden, .. } = &self.way;
        let callers = &mut self.callers.iter().rev().copied();
        let choice = Choice { fork, token: *position, floor: call.floor, forbidden, callers };
        let verdict = self.search.choose(&self.mending.program, choice, &mut self.input);
        if verdict.gave_up {
            self.gave_up_at = Some(self.input.piece(*position));
        }
        verdict.address
    }
}
