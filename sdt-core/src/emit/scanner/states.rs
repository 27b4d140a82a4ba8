//! A part of an automaton as nested blocks and loops, which is faster than a loop over a variable for the state. Only a
//! cycle with several ways in needs that.
//!
//! ```text
//! [0-9]+(\.[0-9]+)?      after a digit
//!
//! 'fraction: {
//!     'dot: { run of digits; best = here; match byte { '.' => break 'dot, _ => break 'scan here } }
//!     match byte { digit => break 'fraction, _ => break 'scan best }
//! }
//! run of digits; break 'scan here
//! ```

use proc_macro2::{Ident, TokenStream};

use super::mode::{Mode, WIDE_BYTES};
use super::runs;
use crate::emit::literals::{bytes, ident, label, number, numbers};
use crate::lexer::StateId;
use crate::support::graph::{self, Edges};
use crate::support::{Id, Map};

/// The most states in one function, since each may add a level of nesting.
pub const MOST_STATES: usize = 48;

/// An expression for the longest match from `entry` on.
pub fn code(mode: &Mode<'_>, entry: StateId, reached: &[StateId], fall_back: TokenStream) -> TokenStream {
    let states = Writer { mode, fall_back, jumps: Map::new() }.region(entry, reached);
    code!('scan: {
        let __bytes = __text.input().as_bytes();
        let mut __best = (__rt::INVALID, 0);
        #states
    })
}

/// States that all lead to one another.
enum Part {
    Single(StateId),
    /// A cycle with one way in.
    Loop {
        head: StateId,
        members: Vec<StateId>,
    },
    /// A cycle with several.
    Tangle(Vec<StateId>),
}

impl Part {
    /// The state that its labels are named after.
    fn first(&self) -> StateId {
        match self {
            Self::Single(head) | Self::Loop { head, .. } => *head,
            Self::Tangle(members) => members[0],
        }
    }
}

struct Writer<'m, 'a> {
    mode: &'m Mode<'a>,
    /// An expression for the result, where a match fails in a state that accepts nothing.
    fall_back: TokenStream,
    /// How to get to each state from the one being written.
    jumps: Map<StateId, TokenStream>,
}

/// The ways on from a state.
struct Steps {
    /// The bytes that keep it where it is.
    run: Vec<usize>,
    ascii: Map<StateId, Vec<usize>>,
    wide: Map<Option<StateId>, Vec<usize>>,
}

impl Steps {
    fn new(mode: &Mode<'_>, state: StateId) -> Self {
        let (mut ascii, mut wide) = (mode.ascii_steps(state), mode.wide_steps(state));
        // What ends a run need not be a match, and then each place in it may be the last that was.
        if !mode.automaton.states[state].accept_before.is_empty() {
            return Self { run: Vec::new(), ascii, wide };
        }
        let mut run = ascii.remove(&state).unwrap_or_default();
        // The input is valid UTF-8, so where every character stays, its bytes need no decoding.
        if wide.keys().eq([&Some(state)]) {
            run.extend(0x80..=0xFF);
            wide.clear();
        }
        Self { run, ascii, wide }
    }

    fn targets(&self) -> impl Iterator<Item = StateId> {
        self.ascii.keys().chain(self.wide.keys().flatten()).copied()
    }
}

impl Writer<'_, '_> {
    /// The states among `members`, entered at `entry`. A state that already has a jump is a loop's head, or outside.
    fn region(&mut self, entry: StateId, members: &[StateId]) -> TokenStream {
        let parts = self.parts(entry, members);
        // Each part stands behind a block that holds all before it, so leaving that block is the jump to it.
        for part in &parts[1..] {
            let block = label("to", part.first());
            self.set_jumps(part, &code!(break #block));
        }
        let mut code = self.part(&parts[0]);
        for part in &parts[1..] {
            let (block, own) = (label("to", part.first()), self.part(part));
            code = code!(#block: { #code } #own);
            if let Part::Tangle(members) = part {
                let state = state_variable(members);
                code = code!(let mut #state: __rt::usize; #code);
            }
        }
        code
    }

    /// The parts of a region, each before those that it leads to.
    fn parts(&self, entry: StateId, members: &[StateId]) -> Vec<Part> {
        let mut edges = Edges::<usize>::default();
        for &state in members {
            let targets = Vec::from_iter(Steps::new(self.mode, state).targets());
            let is_target = |&at: &usize| targets.contains(&members[at]) && !self.jumps.contains_key(&members[at]);
            edges.push((0..members.len()).filter(is_target).collect());
        }
        let mut parts = Vec::new();
        for component in graph::components(&edges) {
            let is_entered = |&at: &usize| {
                members[at] == entry || edges.iter().any(|(from, to)| !component.contains(&from) && to.contains(&at))
            };
            let own = component.iter().map(|&at| members[at]).collect();
            parts.push(match component.iter().copied().filter(is_entered).collect::<Vec<_>>()[..] {
                [head] if component.len() == 1 && !edges[head].contains(&head) => Part::Single(members[head]),
                [head] => Part::Loop { head: members[head], members: own },
                _ => Part::Tangle(own),
            });
        }
        parts
    }

    /// Notes how to get to each state by which a part can be entered.
    fn set_jumps(&mut self, part: &Part, jump: &TokenStream) {
        match part {
            Part::Single(head) | Part::Loop { head, .. } => self.jumps.insert(*head, jump.clone()),
            Part::Tangle(members) => {
                for &member in members {
                    let (state, own) = (state_variable(members), number(member));
                    self.jumps.insert(member, code!(#state = #own; #jump));
                }
            }
        }
    }

    fn part(&mut self, part: &Part) -> TokenStream {
        let again = label("again", part.first());
        let body = match part {
            Part::Single(state) => return self.state(*state),
            Part::Loop { head, members } => {
                self.set_jumps(part, &code!(continue #again));
                self.region(*head, members)
            }
            Part::Tangle(members) => {
                self.set_jumps(part, &code!(continue #again));
                let mut cases = TokenStream::new();
                for &member in &members[1..] {
                    let (own, code) = (number(member), self.state(member));
                    cases.extend(code!(#own => { #code }));
                }
                let (state, first) = (state_variable(members), self.state(members[0]));
                code!(match #state { #cases _ => { #first } })
            }
        };
        code!(#again: loop { #body })
    }

    /// Statements that pass the run of a state, and then jump to another state or leave `'scan`.
    fn state(&self, state: StateId) -> TokenStream {
        let steps = Steps::new(self.mode, state);
        let run = (!steps.run.is_empty()).then(|| self.run(state, &steps.run));
        let keep = self.keep(state, &steps);
        let found = self.accepted(state).unwrap_or_else(|| self.fall_back.clone());
        let (jumps, ascii): (Vec<_>, Vec<_>) =
            steps.ascii.into_iter().map(|(next, ascii)| (&self.jumps[&next], bytes(ascii))).unzip();
        let (wide_jumps, classes): (Vec<_>, Vec<_>) =
            steps.wide.into_iter().filter_map(|(next, classes)| Some((&self.jumps[&next?], numbers(classes)))).unzip();
        let (wide_bytes, table) = (bytes(WIDE_BYTES), self.mode.table_name());
        let wide = (!classes.is_empty()).then(|| {
            code!(#wide_bytes => match #table.class_at(__text.input(), __at) {
                #((#classes, __after) => { __at = __after; #wide_jumps })*
                _ => break 'scan #found,
            },)
        });
        if jumps.is_empty() && wide.is_none() {
            return code!(#run #keep break 'scan #found;);
        }
        code! {
            #run
            #keep
            match __rt::byte_at(__bytes, __at) {
                #(#ascii => { __at += 1; #jumps })*
                #wide
                _ => break 'scan #found,
            }
        }
    }

    /// A statement that passes the run of a state. The digits that start a token are mostly few, unlike those of a
    /// fraction, so reading them by words would not pay.
    fn run(&self, state: StateId, bytes: &[usize]) -> TokenStream {
        let are_digits = bytes.iter().all(|&byte| (usize::from(b'0')..=usize::from(b'9')).contains(&byte));
        let are_leading_digits = are_digits && self.mode.ascii_steps(StateId::START).contains_key(&state);
        if are_leading_digits { runs::short_run(bytes) } else { runs::run(bytes) }
    }

    /// An expression for the match that ends in a state, if one does whatever follows.
    fn accepted(&self, state: StateId) -> Option<TokenStream> {
        let kind = self.mode.kind_path(self.mode.automaton.states[state].accept?);
        Some(code!((#kind, __at)))
    }

    /// A statement that keeps the match of a state in `__best`, if the scanner may have to fall back to it.
    fn keep(&self, state: StateId, steps: &Steps) -> Option<TokenStream> {
        let states = &self.mode.automaton.states;
        if !states[state].accept_before.is_empty() {
            let (table, own) = (self.mode.table_name(), number(state));
            return Some(code!(__best = #table.accepted(#own, __text.input(), __at).unwrap_or(__best);));
        }
        let found = self.accepted(state)?;
        // A next state that accepts has a longer match, and keeps that itself.
        let may_lose = steps.targets().any(|next| states[next].accept.is_none());
        may_lose.then(|| code!(__best = #found;))
    }
}

/// The variable that tells where in a tangle the scanner is.
fn state_variable(members: &[StateId]) -> Ident {
    ident(&format!("__state{}", members[0].index()))
}
