//! A part of an automaton as nested blocks and loops, which is faster than a loop over a variable for the state.

use proc_macro2::TokenStream;

use super::mode::{Mode, WIDE_BYTES};
use super::runs;
use crate::emit::literals::{bytes, label, number, numbers};
use crate::lexer::StateId;
use crate::support::Map;
use crate::support::graph::{self, Edges};

/// The most states in one function, since each may add a level of nesting.
pub const MOST: usize = 48;

/// An expression for the longest match from `entry` on, unless a cycle has two ways in.
pub fn code(mode: &Mode<'_>, entry: StateId, reached: &[StateId], fall_back: TokenStream) -> Option<TokenStream> {
    let states = Writer { mode, fall_back, jumps: Map::new() }.region(entry, reached)?;
    Some(code!('scan: {
        let __bytes = __text.input().as_bytes();
        let mut __best = (__rt::INVALID, 0);
        #states
    }))
}

struct Writer<'m, 'a> {
    mode: &'m Mode<'a>,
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
    fn region(&mut self, entry: StateId, members: &[StateId]) -> Option<TokenStream> {
        let index = |state: StateId| members.iter().position(|&member| member == state);
        let inner = |state: &StateId| {
            Steps::new(self.mode, *state)
                .targets()
                .filter(|it| !self.jumps.contains_key(it))
                .filter_map(index)
                .collect()
        };
        let edges: Edges<usize> = members.iter().map(inner).collect();
        let mut parts = Vec::new();
        for component in graph::components(&edges) {
            let is_entered = |&at: &usize| {
                members[at] == entry || edges.iter().any(|(from, to)| !component.contains(&from) && to.contains(&at))
            };
            let [head] = component.iter().copied().filter(is_entered).collect::<Vec<_>>()[..] else { return None };
            let is_loop = component.len() > 1 || edges[head].contains(&head);
            parts.push((members[head], is_loop.then(|| component.iter().map(|&at| members[at]).collect::<Vec<_>>())));
        }
        for (head, _) in parts.iter().skip(1) {
            let block = label("to", *head);
            self.jumps.insert(*head, code!(break #block));
        }
        let mut code = None;
        for (head, cycle) in parts {
            let own = match cycle {
                Some(cycle) => {
                    let again = label("again", head);
                    self.jumps.insert(head, code!(continue #again));
                    let body = self.region(head, &cycle)?;
                    code!(#again: loop { #body })
                }
                None => self.state(head),
            };
            let block = label("to", head);
            code = Some(code.map_or_else(|| own.clone(), |before| code!(#block: { #before } #own)));
        }
        code
    }

    fn state(&self, state: StateId) -> TokenStream {
        let (automaton, steps) = (self.mode.automaton, Steps::new(self.mode, state));
        let run = (!steps.run.is_empty()).then(|| runs::run(&steps.run));
        let accepted =
            automaton.states[state].accept.map(|lexeme| self.mode.kind_path(lexeme)).map(|kind| code!((#kind, __at)));
        let may_lose = steps.targets().any(|next| automaton.states[next].accept.is_none());
        let (table, own) = (self.mode.table_name(), number(state));
        let keep = match &accepted {
            _ if !automaton.states[state].accept_before.is_empty() => {
                code!(__best = #table.accepted(#own, __text.input(), __at).unwrap_or(__best);)
            }
            Some(found) if may_lose => code!(__best = #found;),
            _ => TokenStream::new(),
        };
        let found = accepted.as_ref().unwrap_or(&self.fall_back);
        let (jumps, ascii): (Vec<_>, Vec<_>) =
            steps.ascii.into_iter().map(|(next, ascii)| (&self.jumps[&next], bytes(ascii))).unzip();
        let (wide_jumps, classes): (Vec<_>, Vec<_>) =
            steps.wide.into_iter().filter_map(|(next, classes)| Some((&self.jumps[&next?], numbers(classes)))).unzip();
        let wide_bytes = bytes(WIDE_BYTES);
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
}
