//! Finds what the scanner must match: a pattern for each lexer rule that means in sdt what the rule does in ANTLR.

use std::collections::HashMap;

use super::automaton::{Automaton, Dialect};
use super::classes::Classes;
use super::commands::{Commands, DEFAULT_MODE, Fate};
use super::meaning::{self, LexerRule, Rules};
use super::modes::ModeId;
use super::nesting::{self, Nesting};
use super::pattern::{Pattern, RuleId};
use super::{elimination, ties};
use crate::console::{Failure, Outcome};
use crate::import::Warnings;
use crate::import::g4::files::Grammar;
use crate::import::g4::{Atom, EOF, ItemKind, escapes};
use crate::limits;

/// The largest pattern whose empty match is taken out by rewriting it, which can square its size.
const REWRITTEN_SIZE: usize = 200;

/// All that competes for the input.
pub struct Lexicon {
    /// The names of the modes.
    pub modes: Vec<String>,
    /// In the order that settles ties.
    pub lexemes: Vec<Lexeme>,
    /// For each rule, its pattern with all calls filled in.
    pub unfolded: Vec<Pattern>,
    /// The type of the token that each literal of a parser rule stands for.
    pub literals: HashMap<Vec<u32>, String>,
}

/// A lexer rule, those of its alternatives that have the same commands, or a literal of a combined grammar.
pub struct Lexeme {
    pub rule: Option<RuleId>,
    /// The name of that rule, or the literal as it is written.
    pub name: String,
    pub mode: ModeId,
    pub commands: Commands,
    pub pattern: Pattern,
    pub form: Form,
    pub nesting: Option<Nesting>,
    /// Whether it wins on some text. Otherwise it becomes a comment.
    pub wins: bool,
    /// An earlier lexeme that takes some of its text.
    pub loses_to: Option<usize>,
}

/// How a lexeme's pattern relates to its rule.
#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    WholeRule,
    /// It is a part of the rule, or lacks the empty match.
    Adapted,
    /// It is made from an automaton.
    Rebuilt,
}

impl Lexeme {
    fn new(rule: Option<RuleId>, name: &str, mode: ModeId, commands: Commands, pattern: Pattern) -> Self {
        let (name, form) = (name.to_owned(), Form::WholeRule);
        Self { rule, name, mode, commands, pattern, form, nesting: None, wins: false, loses_to: None }
    }
}

impl Lexicon {
    pub fn new(grammar: &Grammar, rules: &Rules<'_>, warnings: &mut Warnings) -> Outcome<Self> {
        let (modes, mode_of_item) = modes(grammar);
        let mut lexicon = Self { modes, lexemes: Vec::new(), unfolded: Vec::new(), literals: named_literals(rules) };
        if grammar.is_combined {
            lexicon.add_literals(grammar)?;
        }
        let mut work = limits::PATTERN_WORK;
        for (id, rule) in rules.all.iter().enumerate() {
            lexicon.unfolded.push(rules.unfolded(id, &rule.pattern, &mut work).ok_or_else(|| too_large(rule))?);
            if !rule.written.is_fragment {
                lexicon.add_rule(id, mode_of_item[rule.index], rules, &mut work)?;
            }
        }
        lexicon.warn(rules, warnings);
        lexicon.compete().map_err(|culprit| match culprit {
            Some(rule) => too_large(&rules.all[rule]),
            None => grammar.items[0].fault(grammar.items[0].span, "the tokens of this grammar are too intricate"),
        })?;
        Ok(lexicon)
    }

    /// Warns of what a token of ANTLR can do, and none of sdt.
    fn warn(&self, rules: &Rules<'_>, warnings: &mut Warnings) {
        for Lexeme { rule, pattern, commands, .. } in &self.lexemes {
            if pattern.can_be_empty() && !commands.changes.is_empty() {
                let message = "no token of sdt is empty, so this one changes the mode only where it matches some text";
                rules.warn(*rule, message, warnings);
            }
            if matches!(&commands.fate, Fate::Token(kind) if kind == EOF) {
                rules.warn(*rule, "no token of sdt ends the input, so this one is an error where it comes", warnings);
            }
        }
    }

    /// Adds a token for each literal of a parser rule that no lexer rule names.
    fn add_literals(&mut self, grammar: &Grammar) -> Outcome {
        for item in &grammar.items {
            for element in item.parser_rule().map(|rule| rule.elements()).unwrap_or_default() {
                let Atom::Literal(quoted) = element.atom.without_not() else { continue };
                let fault = |message: String| item.fault(element.span, &message);
                let codes = escapes::literal(quoted).map_err(fault)?;
                if self.literals.contains_key(&codes) {
                    continue;
                }
                let pattern = meaning::literal(quoted, grammar.ignores_case).map_err(fault)?;
                self.lexemes.push(Lexeme::new(None, quoted, 0, Commands::none(quoted), pattern));
                self.literals.insert(codes, quoted.clone());
            }
        }
        Ok(())
    }

    /// Adds a lexeme for each run of alternatives that have the same commands.
    fn add_rule(&mut self, id: RuleId, mode: ModeId, rules: &Rules<'_>, work: &mut usize) -> Outcome {
        let rule = &rules.all[id];
        let mut runs = Vec::<(Commands, Vec<Pattern>)>::new();
        for (written, pattern) in rule.written.alternatives.iter().zip(&rule.alternatives) {
            let commands = Commands::read(rule.name(), &written.commands, rule.item, &self.modes)?;
            match runs.last_mut() {
                Some((same, patterns)) if *same == commands => patterns.push(pattern.clone()),
                _ => runs.push((commands, vec![pattern.clone()])),
            }
        }
        let form = if runs.len() == 1 { Form::WholeRule } else { Form::Adapted };
        for (commands, patterns) in runs {
            let written = meaning::either(patterns);
            let unfolded = rules.unfolded(id, &written, work).ok_or_else(|| too_large(rule))?;
            let mut lexeme = Lexeme { form, ..Lexeme::new(Some(id), rule.name(), mode, commands, unfolded) };
            if lexeme.pattern.has_call() {
                let (start, rest) =
                    nesting::split(written, &lexeme.pattern, rules, work).ok_or_else(|| too_large(rule))?;
                lexeme.pattern = start;
                lexeme.nesting = Some(rest);
                lexeme.form = Form::Adapted;
            }
            self.lexemes.push(lexeme);
        }
        Ok(())
    }

    /// Gives each lexeme a pattern that sdt takes, and finds out who wins. Fails with the rule to blame, if one is.
    fn compete(&mut self) -> Result<(), Option<RuleId>> {
        let mut work = limits::AUTOMATON_WORK;
        // The classes know each set by its address, so the sets must outlive them.
        let originals: Vec<_> = self.lexemes.iter().map(|lexeme| lexeme.pattern.clone()).collect();
        let classes = Classes::new(&originals, &mut work).ok_or(None)?;
        let mut automata = Vec::new();
        for lexeme in &mut self.lexemes {
            automata.push(adapt(lexeme, &classes, &mut work).ok_or(lexeme.rule)?);
        }
        for mode in 0..self.modes.len() {
            let members: Vec<_> = (0..self.lexemes.len()).filter(|&it| self.lexemes[it].mode == mode).collect();
            let ranked: Vec<_> = members.iter().map(|&member| &automata[member]).collect();
            for (&member, record) in members.iter().zip(ties::records(&ranked, &mut work).ok_or(None)?) {
                let lexeme = &mut self.lexemes[member];
                (lexeme.wins, lexeme.loses_to) = (record.wins, record.loses_to.map(|rank| members[rank]));
            }
        }
        Ok(())
    }
}

/// Changes the pattern of a lexeme as little as sdt needs, and gives its automaton.
fn adapt(lexeme: &mut Lexeme, classes: &Classes, work: &mut usize) -> Option<Automaton> {
    let meant = Automaton::new(&lexeme.pattern, Dialect::Antlr, classes, work)?;
    let was_lazy = lexeme.pattern.is_lazy();
    if lexeme.pattern.can_be_empty() && lexeme.pattern.size() <= REWRITTEN_SIZE {
        (lexeme.pattern, lexeme.form) = (lexeme.pattern.not_empty(), Form::Adapted);
    }
    let is_right = lexeme.pattern.can_be_spelt()
        && !lexeme.pattern.can_be_empty()
        && (!was_lazy || Automaton::new(&lexeme.pattern, Dialect::Sdt, classes, work)?.agrees_with(&meant));
    if !is_right {
        (lexeme.pattern, lexeme.form) = (elimination::pattern(&meant, classes, work)?, Form::Rebuilt);
    }
    Some(meant)
}

fn too_large(rule: &LexerRule<'_>) -> Failure {
    rule.item
        .fault(rule.written.name.span, "this lexer rule is too large or too intricate, with the rules that it uses")
}

/// The names of the modes, and the mode that each item stands in.
fn modes(grammar: &Grammar) -> (Vec<String>, Vec<ModeId>) {
    let mut names = vec![DEFAULT_MODE.to_owned()];
    let mut ids = HashMap::from([(DEFAULT_MODE, 0)]);
    let mut of_item = Vec::new();
    let mut current = 0;
    for item in &grammar.items {
        match &item.kind {
            ItemKind::Header { .. } => current = 0,
            ItemKind::Mode(name) => {
                current = *ids.entry(&name.text).or_insert_with(|| {
                    names.push(name.text.clone());
                    names.len() - 1
                });
            }
            _ => {}
        }
        of_item.push(current);
    }
    (names, of_item)
}

/// The literals that a lexer rule is just one of, each with the first such rule.
fn named_literals(rules: &Rules<'_>) -> HashMap<Vec<u32>, String> {
    let mut literals = HashMap::new();
    for rule in rules.all.iter().filter(|rule| !rule.written.is_fragment) {
        if let [only] = &rule.written.alternatives[..]
            && let [element] = &only.elements[..]
            && let (Atom::Literal(quoted), None) = (&element.atom, element.repeat)
            && let Ok(codes) = escapes::literal(quoted)
        {
            literals.entry(codes).or_insert_with(|| rule.name().to_owned());
        }
    }
    literals
}
