//! The functions that scan in one mode.
//!
//! An *entry* is a state that a first character leads to. Each has a function that scans the rest.

use proc_macro2::{Ident, TokenStream};

use super::openings::{BYTES, END_BYTE, Opening};
use super::{states, table};
use crate::emit::literals::{byte, bytes, ident, numbers};
use crate::emit::names::Kinds;
use crate::lexer::{Automaton, State, StateId};
use crate::scheme::{Lexeme, Lexicon, ModeId, Scheme, TokenId, TokenSet};
use crate::support::graph::{self, Edges};
use crate::support::{BitSet, Id, Map, Set, Table};
use crate::syntax::ast::Effect;

/// The bytes that start a character beyond ASCII.
pub const WIDE_BYTES: std::ops::RangeInclusive<usize> = 0xC2..=0xF4;
/// How many states, over all functions of a mode, become code. The rest are read from a table.
const CODED_STATES: usize = 600;

pub struct Mode<'a> {
    pub id: ModeId,
    pub scheme: &'a Scheme,
    kinds: &'a Kinds,
    pub lexicon: &'a Lexicon,
    pub automaton: &'a Automaton,
    pub edges: Edges<StateId>,
    /// For each state, the lexemes that can still win, keywords aside.
    pub winners: Table<StateId, BitSet<usize>>,
}

impl<'a> Mode<'a> {
    pub fn new(
        scheme: &'a Scheme,
        kinds: &'a Kinds,
        lexicon: &'a Lexicon,
        id: ModeId,
        automaton: &'a Automaton,
    ) -> Self {
        let edges = automaton.edges();
        let mut winners = automaton.states.map(State::winners);
        graph::gather(&edges, &mut winners);
        Self { id, scheme, kinds, lexicon, automaton, edges, winners }
    }

    /// The number that the scanner gives for a lexeme. Those of skips come after those of tokens.
    pub fn kind(&self, lexeme: usize) -> usize {
        self.lexicon.lexemes[lexeme].token.map_or(self.scheme.tokens.len() + lexeme, Id::index)
    }

    /// The constant for the kind of a lexeme.
    pub fn kind_path(&self, lexeme: usize) -> TokenStream {
        self.kinds.path(self.kind(lexeme))
    }

    pub fn scan_name(&self) -> Ident {
        ident(&format!("__scan{}", self.id.index()))
    }

    fn rest_name(&self, entry: StateId) -> Ident {
        ident(&format!("__scan{}_from{}", self.id.index(), entry.index()))
    }

    pub fn table_name(&self) -> Ident {
        ident(&format!("__AUTOMATON{}", self.id.index()))
    }

    fn lexemes(&self) -> impl Iterator<Item = (usize, &'a Lexeme)> {
        self.lexicon.lexemes.iter().enumerate().filter(|(_, lexeme)| lexeme.modes.contains(self.id))
    }

    /// The lexemes that change the mode.
    pub fn effects(&self) -> impl Iterator<Item = (usize, Effect<ModeId>)> {
        self.lexemes().filter_map(|(index, lexeme)| Some((index, lexeme.effect?)))
    }

    /// The ASCII bytes, by the state that they lead to.
    pub fn ascii_steps(&self, state: StateId) -> Map<StateId, Vec<usize>> {
        let mut steps: Map<_, Vec<_>> = Map::new();
        for byte in 0..0x80_u8 {
            if let Some(next) = self.automaton.step(state, byte.into()) {
                steps.get_or_default(next).push(byte.into());
            }
        }
        steps
    }

    /// The classes beyond ASCII, by the state that they lead to.
    pub fn wide_steps(&self, state: StateId) -> Map<Option<StateId>, Vec<usize>> {
        let classes: Set<usize> = self.automaton.alphabet.wide_runs().iter().map(|&(_, class)| class).collect();
        let mut steps: Map<_, Vec<_>> = Map::new();
        for class in classes {
            steps.get_or_default(self.automaton.states[state].next[class]).push(class);
        }
        steps
    }

    /// Whether the characters that lead to `entry` can be skipped one by one, as those of `\s+` can.
    fn is_blank(&self, entry: StateId) -> bool {
        let (state, start) = (&self.automaton.states[entry], &self.automaton.states[StateId::START]);
        let is_plain_skip = |lexeme: usize| {
            matches!(self.lexicon.lexemes[lexeme], Lexeme { token: None, scan: None, effect: None, .. })
                && !self.automaton.keywords.contains_key(&lexeme)
        };
        let only_repeats = state
            .next
            .iter()
            .zip(&start.next)
            .all(|(next, first)| next.is_none() || *next == Some(entry) && next == first);
        state.accept.is_some_and(is_plain_skip) && only_repeats
    }

    /// What can start with each byte.
    pub fn openings(&self) -> Vec<Opening> {
        let mut lexemes: Vec<BitSet<usize>> = vec![BitSet::default(); BYTES];
        let mut entries = vec![None; BYTES];
        for (entry, bytes) in self.ascii_steps(StateId::START) {
            for byte in bytes {
                lexemes[byte] = self.winners[entry].clone();
                entries[byte] = Some(entry);
            }
        }
        // A first byte beyond ASCII does not tell the character, so it has all their lexemes and no entry.
        for entry in self.wide_steps(StateId::START).keys().flatten().copied() {
            for byte in WIDE_BYTES {
                lexemes[byte].absorb(&self.winners[entry]);
            }
        }
        for &keyword in self.automaton.keywords.values().flatten() {
            for first in self.first_bytes(keyword) {
                lexemes[usize::from(first)].insert(keyword);
            }
        }
        let mut openings = Vec::from_iter(lexemes.iter().zip(entries).map(|(own, entry)| self.opening(own, entry)));
        // The runtime takes spaces for blanks wherever there are any.
        if !openings[usize::from(b' ')].is_blank {
            for opening in &mut openings {
                opening.is_blank = false;
            }
        }
        openings[END_BYTE].tokens = TokenSet::of(TokenId::END);
        openings[END_BYTE].certain = Some(TokenId::END.index());
        openings
    }

    /// That of a byte with which these lexemes can start, and which leads to `entry` if it is a whole character.
    fn opening(&self, candidates: &BitSet<usize>, entry: Option<StateId>) -> Opening {
        let lexemes = || candidates.iter().map(|lexeme| &self.lexicon.lexemes[lexeme]);
        // Only the whole scanner calls a `#[scan]` function.
        let entry = if lexemes().any(|lexeme| lexeme.scan.is_some()) { None } else { entry };
        let accepted = entry.and_then(|entry| self.automaton.states[entry].accept);
        // A match that is accepted from its first byte on cannot fail, and without a rival it cannot lose.
        let certain = if candidates.len() == 1 { accepted } else { None };
        Opening {
            tokens: lexemes().filter_map(|lexeme| lexeme.token).collect(),
            may_skip: lexemes().any(|lexeme| lexeme.token.is_none()),
            is_blank: entry.is_some_and(|entry| self.is_blank(entry)),
            has_effect: lexemes().any(|lexeme| lexeme.effect.is_some()),
            certain: certain.map(|lexeme| self.kind(lexeme)),
            is_one_byte: entry.is_some_and(|entry| self.edges[entry].is_empty()),
            scan: entry.map(|entry| self.rest_name(entry)),
        }
    }

    /// All its items: the whole scanner, the function of each entry, those of the keywords, and the table.
    pub fn functions(&self) -> TokenStream {
        let (ascii, wide) = (self.ascii_steps(StateId::START), self.wide_steps(StateId::START));
        let entries: Set<_> = ascii.keys().chain(wide.keys().flatten()).copied().collect();
        let mut budget = CODED_STATES;
        let rests: TokenStream = entries.into_iter().map(|entry| self.rest(entry, &mut budget)).collect();
        let (names, first): (Vec<_>, Vec<_>) =
            ascii.into_iter().map(|(entry, first)| (self.rest_name(entry), bytes(first))).unzip();
        let (wide_names, classes): (Vec<_>, Vec<_>) =
            wide.into_iter().filter_map(|(entry, classes)| Some((self.rest_name(entry?), numbers(classes)))).unzip();
        let (hooked, hooks): (Vec<_>, Vec<_>) =
            self.lexemes().filter_map(|(index, it)| Some((self.kind_path(index), it.scan.as_ref()?))).unzip();
        let keywords = self.keyword_functions();
        let (name, table_name) = (self.scan_name(), self.table_name());
        let (table, end) = (table::automaton(self), byte(END_BYTE));
        code! {
            #[inline]
            fn #name(__text: &mut __Text<'_>) -> __rt::Found {
                let __start = __text.position;
                let __found = match __text.byte() {
                    #(#first => #names(__text, __start + 1),)*
                    #end => (__rt::END, __start),
                    _ => match #table_name.class_at(__text.input(), __start) {
                        #((#classes, __after) => #wide_names(__text, __after),)*
                        (_, __after) => (__rt::INVALID, __after),
                    },
                };
                match __found.0 { #(#hooked => __text.extend(__found, #hooks),)* _ => __found }
            }
            #rests
            #keywords
            static #table_name: __rt::Automaton = #table;
        }
    }

    /// The function that scans on from `entry`, after the first character.
    fn rest(&self, entry: StateId, budget: &mut usize) -> TokenStream {
        let (name, table) = (self.rest_name(entry), self.table_name());
        let reached = graph::postorder(&self.edges, [entry]);
        let may_overrun = self.may_overrun(entry, &reached);
        let fall_back = if may_overrun {
            code!(__text.fall_back_from(__at, __best, &#table))
        } else {
            code!(__text.fall_back(__at, __best))
        };
        let mut found = code!(__text.scan_by_table(&#table));
        if reached.len() <= states::MOST_STATES.min(*budget) {
            *budget -= reached.len();
            let coded = states::code(self, entry, &reached, fall_back);
            found = if may_overrun { code!(if __text.has_dead_ends_ahead() { #found } else { #coded }) } else { coded };
        }
        let body = self.with_keywords(entry, found);
        code!(#[inline] fn #name(__text: &mut __Text<'_>, mut __at: __rt::usize) -> __rt::Found { #body })
    }

    /// Whether a match can fail arbitrarily far ahead, and scanning then go on from before there.
    ///
    /// That takes a cycle of states that accept nothing, behind a place that the scanner would fall back to: a match,
    /// or under recovery the first character.
    fn may_overrun(&self, entry: StateId, reached: &[StateId]) -> bool {
        let states = &self.automaton.states;
        let recovers = self.scheme.options.repair || self.scheme.rules.values().any(|rule| rule.catch.is_some());
        let is_fallback = |&state: &StateId| !states[state].winners().is_empty() || recovers && state == entry;
        let mut index = Map::new();
        for state in graph::postorder(&self.edges, reached.iter().copied().filter(is_fallback)) {
            if states[state].accept.is_none() {
                index.insert(state, index.len());
            }
        }
        let mut idle: Edges<usize> = index.values().map(|_| Vec::new()).collect();
        for (&state, &own) in index.iter() {
            idle[own] = self.edges[state].iter().filter_map(|next| index.get(next).copied()).collect();
        }
        !graph::cycles(&idle).is_empty()
    }
}
