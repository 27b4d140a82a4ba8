//! The functions that scan in one mode.

use proc_macro2::{Ident, Literal, TokenStream};

use super::openings::{BYTES, END_BYTE, Opening};
use super::{states, table};
use crate::emit::literals::{byte, bytes, ident, number, numbers};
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
    scheme: &'a Scheme,
    kinds: &'a Kinds,
    lexicon: &'a Lexicon,
    pub automaton: &'a Automaton,
    pub edges: Edges<StateId>,
    /// For each state, the lexemes that can still win, keywords aside.
    winners: Table<StateId, BitSet<usize>>,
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

    pub fn kind(&self, lexeme: usize) -> usize {
        super::kind(self.scheme, self.lexicon, lexeme)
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

    fn keyword_name(&self, host: usize) -> Ident {
        ident(&format!("__keyword{}_of{host}", self.id.index()))
    }

    pub fn table_name(&self) -> Ident {
        ident(&format!("__AUTOMATON{}", self.id.index()))
    }

    fn lexemes(&self) -> impl Iterator<Item = (usize, &'a Lexeme)> {
        self.lexicon.lexemes.iter().enumerate().filter(|(_, lexeme)| lexeme.modes.contains(self.id))
    }

    pub fn effects(&self) -> impl Iterator<Item = (Literal, TokenStream, Effect<ModeId>)> {
        self.lexemes().filter_map(|(index, lexeme)| Some((number(self.id), self.kind_path(index), lexeme.effect?)))
    }

    /// The state after each ASCII byte.
    pub fn ascii_steps(&self, state: StateId) -> Map<StateId, Vec<usize>> {
        let mut steps: Map<_, Vec<_>> = Map::new();
        for byte in 0..0x80_u8 {
            self.automaton
                .step(state, byte.into())
                .into_iter()
                .for_each(|next| steps.get_or_default(next).push(byte.into()));
        }
        steps
    }

    /// The classes beyond ASCII, by the state that they lead to.
    pub fn wide_steps(&self, state: StateId) -> Map<Option<StateId>, Vec<usize>> {
        let classes: Set<usize> = self.automaton.alphabet.wide_runs().iter().map(|&(_, class)| class).collect();
        let mut steps: Map<_, Vec<_>> = Map::new();
        classes
            .into_iter()
            .for_each(|class| steps.get_or_default(self.automaton.states[state].next[class]).push(class));
        steps
    }

    /// Whether a token is looked up after a pattern has won.
    pub fn has_keyword(&self, token: TokenId) -> bool {
        self.automaton.keywords.values().flatten().any(|&keyword| self.lexicon.lexemes[keyword].token == Some(token))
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
            bytes
                .into_iter()
                .for_each(|byte| (lexemes[byte], entries[byte]) = (self.winners[entry].clone(), Some(entry)));
        }
        for entry in self.wide_steps(StateId::START).keys().flatten().copied() {
            WIDE_BYTES.for_each(|byte| lexemes[byte].absorb(&self.winners[entry]));
        }
        for &keyword in self.automaton.keywords.values().flatten() {
            for first in self.first_bytes(keyword) {
                lexemes[usize::from(first)].insert(keyword);
            }
        }
        let mut openings = Vec::from_iter(lexemes.iter().zip(entries).map(|(own, entry)| self.opening(own, entry)));
        // The runtime takes spaces for blanks wherever there are any.
        if !openings[usize::from(b' ')].is_blank {
            openings.iter_mut().for_each(|opening| opening.is_blank = false);
        }
        openings[END_BYTE].tokens = TokenSet::of(TokenId::END);
        openings[END_BYTE].certain = Some(TokenId::END.index());
        openings
    }

    /// The bytes that a keyword can start with.
    fn first_bytes(&self, keyword: usize) -> [u8; 2] {
        let first = self.lexicon.lexemes[keyword].literal.text.bytes().next().unwrap_or_default();
        if self.scheme.options.ignore_case {
            [first.to_ascii_lowercase(), first.to_ascii_uppercase()]
        } else {
            [first; 2]
        }
    }

    fn opening(&self, candidates: &BitSet<usize>, entry: Option<StateId>) -> Opening {
        let lexemes = || candidates.iter().map(|lexeme| &self.lexicon.lexemes[lexeme]);
        // Only the whole scanner calls a `#[scan]` function.
        let entry = if lexemes().any(|lexeme| lexeme.scan.is_some()) { None } else { entry };
        let accepted = entry.and_then(|entry| self.automaton.states[entry].accept);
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
        let keywords = self.automaton.keywords.iter().map(|(&host, keywords)| self.keywords(host, keywords));
        let (name, table_name, table, end) =
            (self.scan_name(), self.table_name(), table::automaton(self), byte(END_BYTE));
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
            #(#keywords)*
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
        if reached.len() <= states::MOST.min(*budget) {
            *budget -= reached.len();
            let coded = states::code(self, entry, &reached, fall_back);
            found = if may_overrun { code!(if __text.has_dead_ends_ahead() { #found } else { #coded }) } else { coded };
        }
        let hosts: Vec<_> =
            self.automaton.keywords.keys().copied().filter(|&host| self.winners[entry].contains(host)).collect();
        let (kinds, lookups) =
            (hosts.iter().map(|&host| self.kind_path(host)), hosts.iter().map(|&host| self.keyword_name(host)));
        let with_keywords = code!(match #found {
            #((#kinds, __end) => (#lookups(__text.bytes_to(__end)), __end),)*
            __found => __found,
        });
        let body = if hosts.is_empty() { found } else { with_keywords };
        code!(#[inline] fn #name(__text: &mut __Text<'_>, mut __at: __rt::usize) -> __rt::Found { #body })
    }

    /// Whether a match can fail arbitrarily far ahead, and scanning then go on from before there.
    fn may_overrun(&self, entry: StateId, reached: &[StateId]) -> bool {
        let accepts = |state: &StateId| self.automaton.states[*state].accept.is_some();
        let may_accept = |state: &StateId| !self.automaton.states[*state].winners().is_empty();
        let recovers = self.scheme.options.repair || self.scheme.rules.values().any(|rule| rule.catch.is_some());
        let after_a_match = graph::postorder(
            &self.edges,
            reached.iter().copied().filter(|state| may_accept(state) || recovers && *state == entry),
        );
        let mut index = Map::new();
        for state in after_a_match {
            if !accepts(&state) {
                index.insert(state, index.len());
            }
        }
        let mut idle: Edges<usize> = index.values().map(|_| Vec::new()).collect();
        for (&state, &own) in index.iter() {
            idle[own] = self.edges[state].iter().filter_map(|next| index.get(next).copied()).collect();
        }
        !graph::cycles(&idle).is_empty()
    }

    /// The function that tells the keywords from the other matches of their pattern.
    fn keywords(&self, host: usize, keywords: &[usize]) -> TokenStream {
        let ignores_case = self.scheme.options.ignore_case;
        let text = |&keyword: &usize| &self.lexicon.lexemes[keyword].literal.text;
        let longest = number(keywords.iter().map(text).map(String::len).max().unwrap_or(0));
        let (mut texts, mut kinds, mut lengths) = (Vec::new(), Vec::new(), [0_u8; BYTES]);
        for keyword in keywords {
            let text = if ignores_case { text(keyword).to_ascii_lowercase() } else { text(keyword).clone() };
            for first in self.first_bytes(*keyword) {
                lengths[usize::from(first)] |= 1 << (text.len() % 8);
            }
            texts.push(Literal::byte_string(text.as_bytes()));
            kinds.push(self.kind_path(*keyword));
        }
        let lengths = Literal::byte_string(&lengths);
        let (name, host) = (self.keyword_name(host), self.kind_path(host));
        let word = if ignores_case { code!(__rt::lowercase(__word, &mut [0; #longest])) } else { code!(__word) };
        code! {
            #[inline]
            fn #name(__word: &[__rt::u8]) -> __rt::Kind {
                if !__rt::may_be_keyword(__word, #lengths) {
                    return #host;
                }
                match #word { #(#texts => #kinds,)* _ => #host }
            }
        }
    }
}
