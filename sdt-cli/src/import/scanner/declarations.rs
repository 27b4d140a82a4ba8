//! Writes the lexemes as `token` and `skip`, and the fragments as `pattern`.

use std::collections::{HashMap, HashSet};

use super::commands::Fate;
use super::lexemes::{Form, Lexeme, Lexicon};
use super::meaning::Rules;
use super::more::{self, Opener};
use super::pattern::{Pattern, RuleId};
use super::regex::{Pieces, Regex};
use super::scan_functions;
use super::sets::CharSet;
use super::variants::Variants;
use super::vocabulary::{Maker, Vocabulary, name_of_type, used_types};
use crate::import::Warnings;
use crate::import::g4::files::Grammar;
use crate::import::g4::{EOF, ItemKind};
use crate::import::names::Names;
use crate::import::output::{Declaration, Lexical, Matcher, Translator};

/// The longest rule that a comment quotes in one line.
const QUOTE_WIDTH: usize = 100;

struct Writer<'a> {
    rules: &'a Rules<'a>,
    lexicon: &'a Lexicon,
    names: &'a mut Names,
    translator: &'a mut Translator,
    vocabulary: Vocabulary,
    pieces: Pieces,
    /// For each lexeme, the attributes of each of its declarations.
    attributes: Vec<Vec<String>>,
    /// Those that become tokens.
    openers: Vec<Opener>,
    /// How many declarations give each type.
    makers: HashMap<&'a str, usize>,
    /// The names of lexer rules that parser rules use as types, or that a token already has.
    claimed: HashSet<&'a str>,
    /// For each lexeme, its tokens.
    tokens: Vec<Vec<String>>,
    /// The literals that some token has.
    literals: HashSet<String>,
}

pub fn write(
    grammar: &Grammar,
    rules: &Rules<'_>,
    lexicon: &Lexicon,
    names: &mut Names,
    translator: &mut Translator,
    warnings: &mut Warnings,
) -> Vocabulary {
    let Variants { attributes, empty_modes } = Variants::new(lexicon, rules, warnings);
    let makers = count_makers(lexicon, &attributes);
    translator.ignores_case = should_ignore_case(lexicon);
    let mut writer = Writer {
        pieces: pieces(rules, lexicon, names),
        openers: more::openers(rules, lexicon, warnings),
        vocabulary: Vocabulary::default(),
        tokens: vec![Vec::new(); lexicon.lexemes.len()],
        literals: HashSet::new(),
        claimed: used_types(grammar, lexicon),
        rules,
        lexicon,
        names,
        translator,
        attributes,
        makers,
    };
    for (index, item) in grammar.items.iter().enumerate() {
        if let ItemKind::Tokens(declared) = &item.kind {
            for name in declared {
                writer.vocabulary.entry(&name.text).item = Some(index);
            }
        }
    }
    for rule in 0..rules.all.len() {
        writer.piece(rule);
    }
    for lexeme in 0..lexicon.lexemes.len() {
        writer.lexeme(lexeme);
    }
    writer.join_makers();
    for mode in empty_modes {
        writer.fill_mode(&mode);
    }
    if !writer.translator.scan_functions.is_empty() {
        writer.translator.scan_functions.push(scan_functions::MATCHER.trim_end().to_owned());
    }
    writer.vocabulary.literals.clone_from(&lexicon.literals);
    writer.vocabulary
}

fn count_makers<'a>(lexicon: &'a Lexicon, attributes: &[Vec<String>]) -> HashMap<&'a str, usize> {
    let mut makers = HashMap::new();
    for (lexeme, variants) in lexicon.lexemes.iter().zip(attributes) {
        if let Fate::Token(kind) = &lexeme.commands.fate {
            *makers.entry(kind.as_str()).or_default() += variants.len();
        }
    }
    makers
}

/// Whether more keywords can be literals with `#![ignore_case]` than without.
fn should_ignore_case(lexicon: &Lexicon) -> bool {
    let (mut with, mut without) = (0, 0);
    for text in lexicon.lexemes.iter().filter_map(|lexeme| lexeme.pattern.text()) {
        with += usize::from(!text.has_exact_case);
        without += usize::from(!text.has_either_case);
    }
    with > without
}

/// The rules that get a `pattern`: the fragments, and the tokens that others use and that are more than a text.
fn pieces(rules: &Rules<'_>, lexicon: &Lexicon, names: &Names) -> Pieces {
    let used: HashSet<RuleId> = rules.calls.values().flatten().copied().collect();
    let mut pieces = Pieces::new();
    for (id, (rule, pattern)) in rules.all.iter().zip(&lexicon.unfolded).enumerate() {
        if pattern.can_be_spelt() && (rule.written.is_fragment || used.contains(&id) && pattern.text().is_none()) {
            pieces.insert(id, names.of(rule.name()));
        }
    }
    pieces
}

impl Writer<'_> {
    /// Adds a declaration at a rule, or else before all others.
    fn add(&mut self, rule: Option<RuleId>, declaration: Declaration) {
        self.translator.declarations[rule.map_or(0, |rule| self.rules.all[rule].index)].push(declaration);
    }

    /// Adds a comment that ends in the rule as the original has it.
    fn quote(&mut self, rule: Option<RuleId>, reason: &str) {
        let Some(item) = rule.map(|rule| self.rules.all[rule].item) else { return };
        let lines: Vec<_> = item.source.text[item.span.range()].lines().collect();
        let one_line = lines.iter().map(|line| line.trim()).collect::<Vec<_>>().join(" ");
        let original = if one_line.len() <= QUOTE_WIDTH { one_line } else { lines.join("\n    ") };
        self.add(rule, Declaration::Note(format!("{reason}\n    {original}")));
    }

    fn piece(&mut self, id: RuleId) {
        let rule = &self.rules.all[id];
        self.vocabulary.entry(rule.name()).item = Some(rule.index);
        if let Some(name) = self.pieces.get(&id) {
            let head = format!("pattern {name} =");
            let regex = Regex::new(&self.lexicon.unfolded[id], &self.pieces);
            self.add(Some(id), Declaration::Lexical(Lexical { head, matcher: Matcher::Regex(regex), note: None }));
        } else if rule.written.is_fragment {
            self.quote(Some(id), "No pattern can say this alone, so it is part of the tokens that use it:");
        }
    }

    fn lexeme(&mut self, index: usize) {
        let lexeme = &self.lexicon.lexemes[index];
        if !lexeme.wins {
            let reason = match lexeme.loses_to.map(|winner| &self.lexicon.lexemes[winner].name) {
                Some(winner) => format!("Earlier tokens, such as {winner}, take all that this matches:"),
                None => "This matches no text:".to_owned(),
            };
            return self.quote(lexeme.rule, &reason);
        }
        if lexeme.form == Form::Rebuilt {
            self.quote(lexeme.rule, "The pattern has another form than its original, to mean the same:");
        }
        let mut scan = String::new();
        if let Some(nesting) = &lexeme.nesting {
            let name = self.names.fresh(&scan_functions::name(&lexeme.name));
            let function = scan_functions::function(&name, &lexeme.name, nesting, self.rules);
            self.translator.scan_functions.push(function);
            scan = format!("#[scan({name})] ");
        }
        let is_token =
            matches!(lexeme.commands.fate, Fate::Token(_)) || self.openers.iter().any(|it| it.lexeme == index);
        for attributes in self.attributes[index].clone() {
            let matcher = self.matcher(lexeme);
            let (head, note) = if is_token {
                let Some(name) = self.token(index, &matcher) else { continue };
                (format!("{attributes}{scan}token {name} ="), None)
            } else {
                (format!("{attributes}{scan}skip"), Some(lexeme.name.clone()))
            };
            self.add(lexeme.rule, Declaration::Lexical(Lexical { head, matcher, note }));
        }
    }

    /// Adds a token to a mode in which nothing wins.
    fn fill_mode(&mut self, mode: &str) {
        let head = format!("#[mode({mode})] token {} =", self.names.fresh(&format!("ANY_IN_{mode}")));
        let matcher = Matcher::Regex(Regex::new(&Pattern::set(CharSet::any()), &self.pieces));
        let note = Some("A mode needs a token. No rule takes this one.".to_owned());
        self.translator.add_at_the_end([Declaration::Lexical(Lexical { head, matcher, note })]);
    }

    fn matcher(&self, lexeme: &Lexeme) -> Matcher {
        // A literal would beat the earlier pattern that it has to lose to.
        if let (Some(text), None) = (lexeme.pattern.text(), lexeme.loses_to) {
            let has_other_case = if self.translator.ignores_case { text.has_exact_case } else { text.has_either_case };
            if !has_other_case {
                return Matcher::Text(text.letters);
            }
        }
        match lexeme.rule {
            Some(rule) if lexeme.form == Form::WholeRule && self.pieces.contains_key(&rule) => {
                Matcher::Regex(Regex::new(&Pattern::Piece(rule, Box::new(Pattern::EMPTY)), &self.pieces))
            }
            _ => Matcher::Regex(Regex::new(&lexeme.pattern, &self.pieces)),
        }
    }

    /// Enters a token into the vocabulary, and gives its name if it needs a declaration.
    fn token(&mut self, index: usize, matcher: &Matcher) -> Option<String> {
        let lexeme = &self.lexicon.lexemes[index];
        // In a rule, a literal means the first token that has its text.
        let mut literal = None;
        if let Matcher::Text(text) = matcher
            && self.literals.insert(if self.translator.ignores_case { text.to_ascii_lowercase() } else { text.clone() })
        {
            literal = Some(format!("{text:?}"));
        }
        let is_whole_type = self.is_whole_type(index);
        let is_plain_literal = lexeme.rule.is_none() && literal.is_some() && self.attributes[index] == [""];
        let name = if is_whole_type && is_plain_literal { None } else { Some(self.token_name(index)) };
        if is_whole_type {
            let entry = self.vocabulary.entry(&lexeme.name);
            (entry.name, entry.literal) = (name.clone(), literal.clone());
        }
        self.translator.add_token(literal.as_ref().or(name.as_ref())?);
        self.tokens[index].extend(name.clone().or(literal));
        name
    }

    /// That of its rule, unless a type or another token needs that.
    fn token_name(&mut self, index: usize) -> String {
        let original = self.lexicon.lexemes[index].name.as_str();
        let is_free = self.is_whole_type(index) || !self.makers.contains_key(original) && self.claimed.insert(original);
        let name = name_of_type(original, self.names);
        if is_free { name } else { self.names.fresh(&format!("{name}_TOKEN")) }
    }

    /// Whether a lexeme's one token is all that gives the type of its own name.
    fn is_whole_type(&self, index: usize) -> bool {
        let Lexeme { name, commands, .. } = &self.lexicon.lexemes[index];
        matches!(&commands.fate, Fate::Token(kind) if kind == name && self.makers[kind.as_str()] == 1)
            && !self.openers.iter().any(|opener| opener.endings.contains(&index))
    }

    /// Lists the types that arrive, and the tokens of those that are more than one.
    fn join_makers(&mut self) {
        let mut listed = HashSet::from([EOF]);
        for (index, lexeme) in self.lexicon.lexemes.iter().enumerate().filter(|(_, lexeme)| lexeme.wins) {
            let Fate::Token(kind) = &lexeme.commands.fate else { continue };
            if listed.insert(kind) {
                self.vocabulary.arriving.push(kind.clone());
            }
            if !self.is_whole_type(index) {
                let before = self.openers.iter().filter(|opener| opener.endings.contains(&index));
                let openers: Vec<_> = before.flat_map(|opener| self.tokens[opener.lexeme].clone()).collect();
                let makers = self.tokens[index].iter().map(|it| Maker { token: it.clone(), openers: openers.clone() });
                self.vocabulary.entry(kind).makers.extend(makers);
            }
        }
    }
}
