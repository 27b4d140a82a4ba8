//! Turns the parser rules into rules of sdt. Under `#![search]`, most need only another spelling.

pub mod adjacent;
mod complements;
mod endings;
mod endless;
mod operators;

use std::collections::{BTreeSet, HashSet};

use super::g4::files::Grammar;
use super::g4::{self, Count, EOF, Item, Repeat, is_token_name};
use super::names::Names;
use super::output::{Alternative, Atom, Declaration, Element, Rule, Translator};
use super::scanner::Vocabulary;
use crate::console::Outcome;
use complements::Complements;

/// Stands for the type of a token that nothing gives. No grammar can name it.
const NOTHING: &str = " NOTHING";

/// Adds the rules. `starts` are the `pub` ones that the user has asked for.
pub fn convert(
    grammar: &Grammar,
    starts: &[String],
    vocabulary: Vocabulary,
    names: &mut Names,
    translator: &mut Translator,
) -> Outcome {
    let starts = endings::starts(grammar, starts)?;
    let last_rules = endings::last_rules(grammar);
    let defined = grammar.items.iter().filter_map(Item::parser_rule).map(|rule| rule.name.text.as_str()).collect();
    let mut converter = Converter {
        defined,
        vocabulary,
        names,
        complements: Complements::default(),
        helpers: Vec::new(),
        has_eof: false,
    };
    for (item, declarations) in grammar.items.iter().zip(&mut translator.declarations) {
        let Some(written) = item.parser_rule() else { continue };
        let is_last = last_rules.contains(written.name.text.as_str());
        let alternatives = converter.alternatives(&written.alternatives, Place { item, written, is_last })?;
        let mut rule = Rule::new(converter.names.of(&written.name.text), alternatives);
        rule.is_public = starts.contains(&written.name.text.as_str());
        converter.helpers.extend(operators::add_levels(&mut rule, written, converter.names));
        declarations.push(Declaration::Rule(rule));
        declarations.append(&mut converter.helpers);
    }
    converter.finish(translator);
    Ok(())
}

struct Converter<'a> {
    /// The names of the parser rules.
    defined: HashSet<&'a str>,
    vocabulary: Vocabulary,
    names: &'a mut Names,
    complements: Complements,
    /// What the current rule needs beside itself.
    helpers: Vec<Declaration>,
    /// Whether `EOF` stands where more could follow.
    has_eof: bool,
}

/// Where some text stands.
#[derive(Clone, Copy)]
struct Place<'a> {
    item: &'a Item,
    written: &'a g4::Rule,
    /// Whether only the end of input can follow it.
    is_last: bool,
}

impl Converter<'_> {
    fn alternatives(&mut self, written: &[g4::Alternative], place: Place<'_>) -> Outcome<Vec<Alternative>> {
        let mut alternatives = Vec::new();
        for alternative in written {
            if let Some(command) = alternative.commands.first() {
                return Err(place.item.fault(command.name.span, "only a lexer rule can have commands"));
            }
            // An entry point wants the end of input anyway.
            let kept = if place.is_last { endings::before_eof(&alternative.elements) } else { &alternative.elements };
            let mut elements = Vec::new();
            for (index, element) in kept.iter().enumerate() {
                let is_last =
                    place.is_last && index + 1 == alternative.elements.len() && endings::is_once_at_most(element);
                elements.push(self.element(element, Place { is_last, ..place })?);
            }
            alternatives.push(Alternative { start: alternative.start, opening: None, elements });
        }
        Ok(alternatives)
    }

    fn element(&mut self, written: &g4::Element, place: Place<'_>) -> Outcome<Element> {
        let atom = match &written.atom {
            g4::Atom::Group(inner) => Atom::Group(self.alternatives(inner, place)?),
            atom => Atom::Symbol(self.symbol(atom).map_err(|message| place.item.fault(written.span, &message))?),
        };
        let label = written.label.as_ref().map(|label| self.names.of(&label.text));
        let element = Element { span: written.span, label, atom, count: None };
        Ok(match written.repeat {
            Some(Repeat { count, is_lazy: true }) => self.lazy(element, count, &place.written.name.text),
            repeat => Element { count: repeat.map(|it| it.count), ..element },
        })
    }

    fn symbol(&mut self, atom: &g4::Atom) -> Result<String, String> {
        Ok(match atom {
            g4::Atom::Name(name) if name == EOF => {
                self.has_eof = true;
                EOF.to_owned()
            }
            g4::Atom::Name(name) if is_token_name(name) => self.vocabulary.by_name(name, self.names),
            g4::Atom::Name(name) if self.defined.contains(name.as_str()) => self.names.of(name),
            g4::Atom::Name(name) => return Err(format!("there is no rule `{name}`")),
            g4::Atom::Literal(quoted) => self.vocabulary.by_literal(&self.vocabulary.type_of(quoted)?, self.names),
            g4::Atom::Any => self.complements.rule_without(BTreeSet::new(), self.names),
            g4::Atom::Not(inner) => self.complements.rule_without(self.types(inner)?, self.names),
            _ => return Err("only a lexer rule can have ranges and sets of characters".to_owned()),
        })
    }

    /// The types of token that stand after a `~`.
    fn types(&self, atom: &g4::Atom) -> Result<BTreeSet<String>, String> {
        const NO_TOKENS: &str = "`~` takes only tokens";
        let mut types = BTreeSet::new();
        for member in atom.members().ok_or(NO_TOKENS)? {
            types.insert(match member {
                g4::Atom::Name(name) if is_token_name(name) => name.clone(),
                g4::Atom::Literal(quoted) => self.vocabulary.type_of(quoted)?,
                _ => return Err(NO_TOKENS.to_owned()),
            });
        }
        Ok(types)
    }

    /// A suffix prefers to go on, so a non-greedy one becomes a choice whose first alternative stops.
    fn lazy(&mut self, once: Element, count: Count, owner: &str) -> Element {
        let (span, stop) = (once.span, Alternative::default());
        if count == Count::Optional {
            return Element { span, ..Element::new(Atom::Group(vec![stop, Alternative::of(vec![once])]), None) };
        }
        let name = self.names.fresh(&format!("{owner}_lazy"));
        let again = Element::symbol(name.clone());
        let alternatives = match count {
            Count::Some => vec![Alternative::of(vec![once.clone()]), Alternative::of(vec![once, again])],
            _ => vec![stop, Alternative::of(vec![once, again])],
        };
        self.helpers.push(Declaration::Note(format!("`{}?`: as few as will do.", count.suffix())));
        self.helpers.push(Declaration::Rule(Rule::new(name.clone(), alternatives)));
        Element { span, ..Element::symbol(name) }
    }

    /// Adds what several rules share.
    fn finish(mut self, translator: &mut Translator) {
        // A lexer alone gets an entry point that takes any tokens.
        if self.defined.is_empty() {
            let any = Atom::Symbol(self.complements.rule_without(BTreeSet::new(), self.names));
            let all = Alternative::of(vec![Element::new(any, Some(Count::Any))]);
            translator.add_at_the_end([Declaration::Rule(Rule {
                is_public: true,
                ..Rule::new(self.names.fresh("tokens"), vec![all])
            })]);
        }
        if self.has_eof {
            let at_the_end =
                Alternative { opening: Some("if { next.text.is_empty() }".to_owned()), ..Alternative::default() };
            let note = Declaration::Note("Matches nothing, and only at the end of input.".to_owned());
            translator.add_at_the_end([note, Declaration::Rule(Rule::new(EOF.to_owned(), vec![at_the_end]))]);
        }
        translator.add_at_the_end(self.complements.rules(&mut self.vocabulary, self.names));
        endless::add_ways_out(translator, &mut || self.vocabulary.by_name(NOTHING, self.names));
        for (item, declaration) in self.vocabulary.declarations(translator) {
            match item {
                Some(item) => translator.declarations[item].push(declaration),
                None => translator.add_at_the_end([declaration]),
            }
        }
    }
}
