//! Scanners for random token sets, with modes and without, against the matches of the `regex` crate.

use std::cmp::Reverse;
use std::fmt::Write;

use fastrand::Rng;
use regex::Regex;

use crate::batch::{self, Program};
use crate::coverage::Coverage;
use crate::{errors, percent, pick, rounds};

/// The Kelvin sign is here because it is a `k` in Unicode's case folding, but not in ASCII's.
const CHARACTERS: &str = "aaabbbkAK\u{212a}01 \néÉ東😀";
const CLASSES: [&str; 13] = [
    "[ab]",
    "[a-z]",
    "[^a]",
    "[^b\\n]",
    "[0-9]",
    ".",
    "(?s:.)",
    "\\s",
    "\\d",
    "\\p{Lu}",
    "(?i:k)",
    "[é-東]",
    "[\\w&&[^a0]]",
];
/// Skips that the scanner gets past without its automaton, unless a token starts like them.
const BLANKS: [&str; 4] = [" +", "[ \\n]+", "\\n", "\\s+"];
const MODES: [&str; 3] = ["main", "second", "third"];

#[test]
fn the_longest_match_wins() {
    let mut coverage = Coverage::default();
    for mut rng in rounds() {
        let sets: Vec<_> = (0..45).map(|_| TokenSet::new(&mut rng)).collect();
        let programs: Vec<_> = sets.iter().map(|set| set.program(&mut rng)).collect();
        for ((set, program), answers) in sets.iter().zip(&programs).zip(batch::run("scanners", &programs)) {
            let answers = answers.unwrap_or_else(|failure| panic!("{failure}\nwith\n{}", program.grammar));
            for (input, answer) in program.inputs.iter().zip(answers) {
                assert_eq!(answer, set.scan(input, &mut coverage), "on {input:?} with\n{}", program.grammar);
            }
        }
    }
    coverage.assert_complete();
}

/// A pattern with some strings that it matches.
struct Pattern {
    text: String,
    samples: Vec<String>,
}

/// How the repetitions of a pattern are written.
#[derive(Clone, Copy)]
enum Repetitions {
    Greedy,
    OftenLazy,
}

impl Pattern {
    fn new(text: String, mut sample: impl FnMut() -> String) -> Self {
        Self { text, samples: (0..4).map(|_| sample()).collect() }
    }

    fn random(rng: &mut Rng, depth: usize, repetitions: Repetitions) -> Self {
        if depth == 0 {
            return Self::leaf(rng);
        }
        let [left, right] = [(); 2].map(|()| {
            let depth = rng.usize(..depth);
            Self::random(rng, depth, repetitions)
        });
        let (a, b) = (&left.text, &right.text);
        if percent(rng, 20) {
            let samples = [&left.samples[..], &right.samples].concat();
            return Self { text: format!("(?:{a}|{b})"), samples };
        }
        let (suffix, counts) = pick(rng, &[("", 1..2), ("?", 0..2), ("*", 0..9), ("+", 1..9), ("{2,3}", 2..4)]).clone();
        let is_lazy = matches!(repetitions, Repetitions::OftenLazy) && !suffix.is_empty() && percent(rng, 60);
        let suffix = if is_lazy { format!("{suffix}?") } else { suffix.to_owned() };
        // A repeated part that can be empty is where engines differ most.
        let a = if percent(rng, 15) {
            pick(rng, &[format!("{a}|"), format!("|{a}"), format!("(?:{a})*")]).clone()
        } else {
            a.clone()
        };
        let leads = rng.bool();
        let text = if leads { format!("(?:{a}){suffix}{b}") } else { format!("{b}(?:{a}){suffix}") };
        Self::new(text, || {
            let run: String = (0..rng.usize(counts.clone())).map(|_| pick(rng, &left.samples).as_str()).collect();
            let other = pick(rng, &right.samples);
            if leads { format!("{run}{other}") } else { format!("{other}{run}") }
        })
    }

    fn leaf(rng: &mut Rng) -> Self {
        if rng.bool() {
            let text = word(rng, 1);
            return Self { text: text.replace('\n', "\\n"), samples: vec![text] };
        }
        let text = pick(rng, &CLASSES).to_string();
        let class = Regex::new(&text).unwrap();
        Self { text, samples: CHARACTERS.chars().map(String::from).filter(|text| class.is_match(text)).collect() }
    }
}

fn word(rng: &mut Rng, length: usize) -> String {
    let characters: Vec<_> = CHARACTERS.chars().collect();
    (0..length).map(|_| *pick(rng, &characters)).collect()
}

struct Token {
    pattern: Pattern,
    matcher: Matcher,
    skipped: bool,
    /// Indices of [`MODES`].
    modes: Vec<usize>,
    effect: Option<Effect>,
}

#[derive(Clone, Copy)]
enum Effect {
    Push(usize),
    Switch(usize),
    Pop,
}

enum Matcher {
    Literal,
    /// Each alternative, anchored at both ends, with what may not follow it. The longest counts.
    Longest(Vec<(Regex, Option<Regex>)>),
    /// A lazy pattern, anchored at its start.
    Preferred(Regex),
}

impl Token {
    fn new((pattern, matcher): (Pattern, Matcher), skipped: bool) -> Self {
        Self { pattern, matcher, skipped, modes: vec![0], effect: None }
    }

    fn blanks(rng: &mut Rng) -> (Pattern, Matcher) {
        let text = pick(rng, &BLANKS).to_string();
        let whole = Regex::new(&format!("^(?:{text})$")).unwrap();
        let samples = [" ", "\n", "\n          ", "  \n"].map(String::from).to_vec();
        (Pattern { text, samples }, Matcher::Longest(vec![(whole, None)]))
    }

    fn attributes(&self) -> String {
        let modes: Vec<_> = self.modes.iter().map(|&mode| MODES[mode]).collect();
        let effect = match self.effect {
            Some(Effect::Push(mode)) => format!("#[push({})]", MODES[mode]),
            Some(Effect::Switch(mode)) => format!("#[switch({})]", MODES[mode]),
            Some(Effect::Pop) => "#[pop]".to_owned(),
            None => String::new(),
        };
        format!("#[mode({})] {effect} ", modes.join(", "))
    }

    fn is_literal(&self) -> bool {
        matches!(self.matcher, Matcher::Literal)
    }

    /// A pattern of one or two alternatives, which may say what may not follow them.
    fn greedy(rng: &mut Rng) -> (Pattern, Matcher) {
        let (mut texts, mut samples, mut alternatives) = (Vec::new(), Vec::new(), Vec::new());
        let looks_ahead = percent(rng, 35);
        for _ in 0..if looks_ahead { rng.usize(1..=2) } else { 1 } {
            let depth = rng.usize(..4);
            let pattern = Pattern::random(rng, depth, Repetitions::Greedy);
            let forbidden = (looks_ahead && percent(rng, 80)).then(|| Pattern::leaf(rng).text);
            texts.push(forbidden.as_ref().map_or(pattern.text.clone(), |it| format!("{}(?!{it})", pattern.text)));
            let whole = Regex::new(&format!("^(?:{})$", pattern.text)).unwrap();
            alternatives.push((whole, forbidden.map(|it| Regex::new(&format!("^{it}")).unwrap())));
            samples.extend(pattern.samples);
        }
        (Pattern { text: texts.join("|"), samples }, Matcher::Longest(alternatives))
    }

    fn lazy(rng: &mut Rng) -> (Pattern, Matcher) {
        loop {
            let pattern = Pattern::random(rng, 3, Repetitions::OftenLazy);
            if ["??", "*?", "+?", "}?"].iter().any(|lazy| pattern.text.contains(lazy)) {
                let regex = Regex::new(&format!("^(?:{})", pattern.text)).unwrap();
                return (pattern, Matcher::Preferred(regex));
            }
        }
    }

    /// Whether its pattern matches more of a text than it may take.
    fn is_held_back(&self, rest: &str, length: usize) -> bool {
        let longer = (length + 1..=rest.len()).filter_map(|end| rest.get(..end));
        match &self.matcher {
            Matcher::Literal => false,
            Matcher::Longest(all) => longer.into_iter().any(|text| all.iter().any(|(whole, _)| whole.is_match(text))),
            Matcher::Preferred(_) => self.pattern.samples.iter().any(|it| it.len() > length && rest.starts_with(it)),
        }
    }
}

struct TokenSet {
    tokens: Vec<Token>,
    ignore_case: bool,
}

impl TokenSet {
    fn new(rng: &mut Rng) -> Self {
        let mut set = Self { tokens: Vec::new(), ignore_case: percent(rng, 30) };
        let size = rng.usize(3..8);
        while set.tokens.len() < size {
            let (token, at) = (set.random_token(rng), rng.usize(..=set.tokens.len()));
            set.tokens.insert(at, token);
            if !errors(&set.source()).is_empty() {
                set.tokens.remove(at);
            }
        }
        if rng.bool() {
            set.add_modes(rng);
        }
        set
    }

    fn add_modes(&mut self, rng: &mut Rng) {
        loop {
            for token in &mut self.tokens {
                token.modes = (0..MODES.len()).filter(|_| percent(rng, 70)).collect();
                let mode = rng.usize(..MODES.len());
                if token.modes.is_empty() {
                    token.modes.push(mode);
                }
                let effect = *pick(rng, &[Effect::Push(mode), Effect::Switch(mode), Effect::Pop]);
                token.effect = percent(rng, 45).then_some(effect);
            }
            if errors(&self.source()).is_empty() {
                return;
            }
        }
    }

    fn random_token(&self, rng: &mut Rng) -> Token {
        if percent(rng, 35) {
            let length = rng.usize(1..4);
            let text = if !self.tokens.is_empty() && rng.bool() { self.sample(rng) } else { word(rng, length) };
            return Token::new((Pattern { samples: vec![text.clone()], text }, Matcher::Literal), false);
        }
        if percent(rng, 20) {
            return Token::new(Token::blanks(rng), true);
        }
        let pattern = if percent(rng, 25) { Token::lazy(rng) } else { Token::greedy(rng) };
        Token::new(pattern, percent(rng, 20))
    }

    fn sample(&self, rng: &mut Rng) -> String {
        let token = pick(rng, &self.tokens);
        pick(rng, &token.pattern.samples).clone()
    }

    fn source(&self) -> String {
        let mut source = format!("grammar G;\n{}\n", if self.ignore_case { "#![ignore_case]" } else { "" });
        let mut arms = String::new();
        for ((index, token), name) in self.tokens.iter().enumerate().zip('a'..) {
            let text = &token.pattern.text;
            source += &token.attributes();
            match token {
                Token { skipped: true, .. } => writeln!(source, "skip r\"{text}\";"),
                Token { matcher: Matcher::Literal, .. } => writeln!(source, "token {name} = {text:?};"),
                Token { .. } => writeln!(source, "token {name} = r\"{text}\";"),
            }
            .unwrap();
            if !token.skipped {
                write!(arms, "| {name} {{ ({index}, {name}.span.range()) }} ").unwrap();
            }
        }
        // No decision comes before the token that this one starts with.
        let first = self.tokens.iter().zip('a'..).find(|(token, _)| !token.skipped).map_or('S', |(_, name)| name);
        writeln!(source, "pub Started = {first} S;").unwrap();
        format!("{source}pub S -> Vec<(u8, std::ops::Range<usize>)> = all:({arms})* {{ all.val }};\n")
    }

    fn program(&self, rng: &mut Rng) -> Program {
        let call = r#"format!(
            "{:?} {}", G::parse_s(input).map_err(|error| error.span().range()), G::parse_started(input).is_ok()
        )"#
        .to_owned();
        Program { grammar: self.source(), call, inputs: (0..50).map(|_| self.input(rng)).collect() }
    }

    /// Whole tokens, tokens that break off just before their end, and noise.
    fn input(&self, rng: &mut Rng) -> String {
        let mut input = String::new();
        for _ in 0..rng.u8(..6) {
            let mut piece = self.sample(rng);
            match rng.u8(..10) {
                0..=2 => drop(piece.pop()),
                3 => piece.make_ascii_uppercase(),
                4 => piece = word(rng, 1),
                _ => {}
            }
            input += &piece;
        }
        input.chars().take(40).collect()
    }

    fn match_length(&self, token: &Token, rest: &str) -> Option<usize> {
        let (literal, mut ends) =
            (&token.pattern.text, (1..=rest.len()).rev().filter(|&end| rest.is_char_boundary(end)));
        match &token.matcher {
            Matcher::Literal => ends
                .find(|&end| rest[..end] == *literal || self.ignore_case && rest[..end].eq_ignore_ascii_case(literal)),
            Matcher::Longest(alternatives) => ends.find(|&end| {
                alternatives.iter().any(|(whole, forbidden)| {
                    whole.is_match(&rest[..end]) && !forbidden.as_ref().is_some_and(|it| it.is_match(&rest[end..]))
                })
            }),
            Matcher::Preferred(regex) => regex.find(rest).map(|found| found.end()),
        }
    }

    /// What the program must print.
    fn scan(&self, input: &str, coverage: &mut Coverage) -> String {
        let (mut found, mut at, mut mode, mut below) = (Vec::new(), 0, 0, Vec::new());
        while let Some(character) = input[at..].chars().next() {
            let rest = &input[at..];
            let mut matches: Vec<_> = (self.tokens.iter().enumerate())
                .filter(|(_, token)| token.modes.contains(&mode))
                .filter_map(|(index, token)| Some((self.match_length(token, rest)?, token, index)))
                .collect();
            matches.sort_by_key(|&(length, token, index)| (Reverse(length), !token.is_literal(), index));
            coverage.count([("a lexical error", matches.is_empty())]);
            let Some((&(length, winner, index), losers)) = matches.split_first() else {
                return format!("Err({:?}) false", at..at + character.len_utf8());
            };
            let tie = losers.iter().any(|loser| loser.0 == length);
            let (is_held_back, is_lazy) =
                (winner.is_held_back(rest, length), matches!(winner.matcher, Matcher::Preferred(_)));
            coverage.count([
                ("a lazy match that could be longer", is_held_back && is_lazy),
                ("a longer match that a character forbids", is_held_back && !is_lazy),
                ("a keyword that a pattern also matches", tie && winner.is_literal()),
                ("a tie between patterns", tie && !winner.is_literal()),
                ("a skip that beats a token", winner.skipped && losers.iter().any(|loser| !loser.1.skipped)),
                ("a token that beats a skip", !winner.skipped && losers.iter().any(|loser| loser.1.skipped)),
                ("a literal in another case", winner.is_literal() && rest[..length] != winner.pattern.text),
                ("a token beyond ASCII", !rest[..length].is_ascii()),
                ("a long fallback", self.reach(rest) > length + 5),
                ("a token in another mode", mode != 0 && !winner.skipped),
                ("a skip that changes the mode", winner.skipped && winner.effect.is_some()),
                ("a return to a mode", matches!(winner.effect, Some(Effect::Pop)) && !below.is_empty()),
                ("a long run of blanks", winner.skipped && length > 8 && rest[..length].trim().is_empty()),
            ]);
            match winner.effect {
                Some(Effect::Push(next)) => below.push(std::mem::replace(&mut mode, next)),
                Some(Effect::Switch(next)) => mode = next,
                Some(Effect::Pop) => mode = below.pop().unwrap_or(mode),
                None => {}
            }
            found.extend((!winner.skipped).then_some((index, at..at + length)));
            at += length;
        }
        let first = self.tokens.iter().position(|token| !token.skipped);
        format!("Ok({found:?}) {}", found.first().is_some_and(|(index, _)| Some(*index) == first))
    }

    /// How many bytes a scanner must read, at least, before it knows the longest match.
    fn reach(&self, rest: &str) -> usize {
        let common = |sample: &String| sample.bytes().zip(rest.bytes()).take_while(|(a, b)| a == b).count();
        self.tokens.iter().flat_map(|token| &token.pattern.samples).map(common).max().unwrap_or(0)
    }
}
