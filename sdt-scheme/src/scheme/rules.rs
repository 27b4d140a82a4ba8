//! Builds the bodies of rules and the actions of tokens.

use proc_macro2::Group as Braces;

use super::names::Naming;
use super::symbols::{Symbols, add_head};
use super::tables::{self, NamedLevel};
use super::{
    Branch, Catch, Condition, Count, Form, Group, Guard, Item, Mention, Occurrence, OccurrenceId, OptionalStart,
    Repeat, RuleId, Scheme, Sequence, SequenceId, Symbol, TokenId, TokenSet, guards, names, rust, wholes,
};
use crate::diagnostics::{Diagnostics, GrammarProblem, Site};
use crate::support::{Id, Map};
use crate::syntax::ast::{self, Alternative, Ast, Atom, Element, Matcher, Name, Part, Role, Suffix};

/// Each `X.a` in the actions of each alternative.
pub type Namings = Map<SequenceId, Vec<Naming>>;

/// Fills in all that [`declare`](super::symbols::declare) has left open.
pub fn define(ast: &Ast, scheme: &mut Scheme, symbols: &mut Symbols<'_>, diagnostics: &mut Diagnostics) -> Namings {
    let (tokens, rules) = (symbols.tokens.clone(), symbols.rules.clone());
    let mut builder = Builder {
        scheme,
        symbols,
        diagnostics,
        path: Vec::new(),
        sequences: 0,
        levels: Vec::new(),
        namings: Map::new(),
    };
    for (token, declared) in tokens {
        builder.token(token, declared);
    }
    for &(rule, declared) in &rules {
        builder.diagnostics.blame(Some(rule));
        builder.rule(rule, declared);
    }
    builder.diagnostics.blame(None);
    // These name literals, so they wait until the productions have introduced them all.
    for (rule, declared) in rules {
        builder.diagnostics.enter(Some(rule));
        for symbol in &declared.greedy {
            if let Some(token) = builder.symbols.in_declaration(symbol, builder.diagnostics) {
                builder.scheme.rules[rule].greedy.push((token, symbol.span()));
            }
        }
    }
    builder.diagnostics.enter(None);
    let Builder { levels, namings, .. } = builder;
    tables::define(ast, &levels, scheme, symbols, diagnostics);
    namings
}

struct Builder<'a, 'ast> {
    scheme: &'a mut Scheme,
    symbols: &'a mut Symbols<'ast>,
    diagnostics: &'a mut Diagnostics,
    /// The groups around what is being built.
    path: Vec<Branch>,
    /// How many sequences have been given an id.
    sequences: usize,
    /// The alternatives with `#[level]`.
    levels: Vec<NamedLevel>,
    namings: Namings,
}

fn action_items(action: &Braces) -> impl Iterator<Item = Item> + use<> {
    rust::statements(action.stream()).into_iter().map(Item::Statement)
}

fn is_error(part: &Part) -> bool {
    matches!(part, Part::Element(Element { atom: Atom::Symbol(ast::Symbol::Name(name)), label: None, suffix: None, .. })
        if name.text == "error")
}

impl Builder<'_, '_> {
    fn token(&mut self, token: TokenId, declared: &ast::Token) {
        let Role::Named(name) = &declared.role else { return };
        if let Matcher::Conditional(base, braces) = &declared.matcher {
            self.scheme.tokens[token].condition = self.condition(name, base, braces, &declared.scanning);
        }
        if declared.action.is_none() && declared.synthesized.is_empty() {
            return;
        }
        let head = add_head(self.scheme, name, Symbol::Token(token));
        let items = declared.action.as_ref().map_or_else(Vec::new, |action| action_items(action).collect());
        let mut body = self.new_sequence(items, name.text.clone(), name.span.into());
        self.resolve_names(&mut body, head);
        self.scheme.tokens[token].action = Some((head, body));
    }

    fn condition(
        &mut self,
        name: &Name,
        base: &ast::Symbol,
        braces: &Braces,
        scanning: &ast::Scanning,
    ) -> Option<Condition> {
        if !scanning.modes.is_empty() || scanning.effect.is_some() || scanning.scan.is_some() {
            self.diagnostics
                .error(name.span, GrammarProblem::ConditionScans { token: name.text.clone(), base: base.to_string() });
        }
        let guard = guards::condition(braces, self.scheme);
        for (parameter, ty) in self.scheme.context_read_by(&guard.code) {
            if self.scheme.options.two_pass && rust::is_mutable_reference(ty) {
                self.diagnostics
                    .error(guard.span, GrammarProblem::ConditionBeforeActions { parameter: parameter.to_string() });
            }
        }
        if let Symbol::Token(base) = self.symbols.in_production(base, self.scheme, self.diagnostics)
            && !self.symbols.is_conditional(base)
        {
            return Some(Condition { base, guard });
        }
        self.diagnostics.error(base.span(), GrammarProblem::NoBase { base: base.to_string() });
        None
    }

    fn rule(&mut self, rule: RuleId, declared: &ast::Rule) {
        let name = &declared.name;
        for alternative in &declared.alternatives {
            if !alternative.parts.first().is_some_and(is_error) {
                let sequences = match self.with_plain_start(rule, alternative) {
                    Some(plain) => self.with_and_without_start(rule, &plain),
                    None => vec![self.alternative(rule, alternative)],
                };
                if let Some(name) = &alternative.level {
                    let alternatives = sequences.iter().map(|sequence| sequence.id).collect();
                    self.levels.push(NamedLevel { rule, alternatives, name: name.clone() });
                }
                self.scheme.rules[rule].alternatives.extend(sequences);
            } else if self.scheme.rules[rule].catch.is_some() {
                self.diagnostics.error(alternative.site, GrammarProblem::SecondCatch { rule: name.text.clone() });
            } else {
                self.scheme.rules[rule].catch = Some(self.catch(rule, alternative));
            }
        }
        if declared.generic.is_some() {
            wholes::define(rule, self.scheme, &mut self.sequences);
        }
        let built = &self.scheme.rules[rule];
        if built.alternatives.is_empty() && built.catch.is_some() && !self.diagnostics.faulty_rules().contains(rule) {
            self.diagnostics.error(name.span, GrammarProblem::OnlyCatch { rule: name.text.clone() });
        }
    }

    /// `L1 Item`, if this is the `L1? Item` of a rule `L`.
    fn with_plain_start(&self, rule: RuleId, alternative: &Alternative) -> Option<Alternative> {
        let at = alternative.parts.iter().position(|part| matches!(part, Part::Element(_)))?;
        let Part::Element(first @ Element { atom: Atom::Symbol(symbol), suffix: Some(Suffix::Optional), .. }) =
            &alternative.parts[at]
        else {
            return None;
        };
        if self.symbols.declared(symbol) != Some(Symbol::Rule(rule)) {
            return None;
        }
        let mut plain = alternative.clone();
        plain.parts[at] = Part::Element(Element { suffix: None, ..first.clone() });
        Some(plain)
    }

    /// `L1 Item` and `Item`, each with occurrences of its own. In both, the attributes of `L1` are read as `Option`s.
    fn with_and_without_start(&mut self, rule: RuleId, plain: &Alternative) -> Vec<Sequence> {
        let mut with = self.alternative(rule, plain);
        // The second has just the faults of the first.
        let reported = std::mem::take(self.diagnostics);
        let mut without = self.alternative(rule, plain);
        *self.diagnostics = reported;
        if let (Some(present), Some((_, at))) = (with.first_element(), without.leading_rule())
            && let Item::Symbol(absent) = without.items.remove(at)
        {
            self.scheme.occurrences[present].count = Count::Optional;
            self.scheme.occurrences[absent.occurrence].count = Count::Optional;
            with.optional_start = Some(OptionalStart::Present(present));
            without.optional_start = Some(OptionalStart::Absent(at, absent));
            let mut rest = plain.clone();
            rest.parts.retain(|part| matches!(part, Part::Element(_)));
            rest.parts.remove(0);
            without.text = rest.to_string();
        }
        vec![with, without]
    }

    fn alternative(&mut self, rule: RuleId, alternative: &Alternative) -> Sequence {
        let mut sequence = self.sequence(alternative);
        if let Some(definitions) = &alternative.definitions {
            sequence.items.extend(action_items(definitions));
            sequence.form = Form::Where;
        } else if matches!(alternative.parts[..], [Part::Element(_)]) {
            sequence.form = Form::OneElement;
        }
        self.resolve_names(&mut sequence, self.scheme.rules[rule].head);
        sequence
    }

    fn resolve_names(&mut self, sequence: &mut Sequence, head: OccurrenceId) {
        let (namings, doubtful) = names::resolve(sequence, head, self.scheme, self.symbols, self.diagnostics);
        self.namings.insert(sequence.id, namings);
        if !doubtful.is_empty() {
            self.scheme.doubtful.insert(sequence.id, doubtful);
        }
    }

    fn new_sequence(&mut self, items: Vec<Item>, text: String, site: Site) -> Sequence {
        let id = SequenceId::new(self.sequences);
        self.sequences += 1;
        Sequence { id, guard: None, items, form: Form::Inline, optional_start: None, text, site }
    }

    /// An alternative that starts with `error`. One element may follow that: tokens without attributes, which close it.
    fn catch(&mut self, rule: RuleId, alternative: &Alternative) -> Catch {
        let mut actions = Alternative { parts: Vec::new(), guard: None, ..alternative.clone() };
        let mut closers = TokenSet::default();
        if let Some(guard) = &alternative.guard {
            self.diagnostics.error(guard.span(), GrammarProblem::MalformedCatch);
        } else if let Some(level) = &alternative.level {
            self.diagnostics.error(level.span, GrammarProblem::MalformedCatch);
        }
        for (index, part) in alternative.parts.iter().enumerate().skip(1) {
            let Part::Element(element) = part else {
                actions.parts.push(part.clone());
                continue;
            };
            let tokens = self.only_tokens(element);
            let is_bare = |token| self.scheme.tokens[token].synthesized.is_empty();
            match tokens {
                Some(tokens) if index == 1 && tokens.iter().all(is_bare) && !has_actions(element) => closers = tokens,
                _ => self.diagnostics.error(element.site, GrammarProblem::MalformedCatch),
            }
        }
        Catch { closers, body: Sequence { text: alternative.to_string(), ..self.alternative(rule, &actions) } }
    }

    /// The tokens of an element that is one token, or a group with one token in each alternative.
    fn only_tokens(&mut self, element: &Element) -> Option<TokenSet> {
        match (&element.atom, &element.suffix) {
            (_, Some(_)) => None,
            (Atom::Symbol(symbol), None) => match self.symbols.in_production(symbol, self.scheme, self.diagnostics) {
                Symbol::Token(token) => Some(TokenSet::of(token)),
                Symbol::Rule(_) => None,
            },
            (Atom::Group(alternatives), None) => {
                let mut tokens = TokenSet::default();
                for alternative in alternatives {
                    let mut elements = alternative.parts.iter().filter(|part| matches!(part, Part::Element(_)));
                    let (Some(Part::Element(only)), None) = (elements.next(), elements.next()) else { return None };
                    tokens.absorb(&self.only_tokens(only)?);
                }
                Some(tokens)
            }
        }
    }

    fn sequence(&mut self, alternative: &Alternative) -> Sequence {
        let mut items = Vec::new();
        for part in &alternative.parts {
            match part {
                Part::Element(element) => items.push(self.element(element)),
                Part::Action(action) => items.extend(action_items(action)),
            }
        }
        let guard = alternative.guard.as_ref().map(Guard::new);
        Sequence { guard, ..self.new_sequence(items, alternative.to_string(), alternative.site) }
    }

    fn occurrence(&mut self, name: Option<&Name>, symbol: Option<Symbol>, site: Site) -> OccurrenceId {
        let (name, path) = (name.map(|name| name.text.clone()), self.path.clone());
        self.scheme.occurrences.push(Occurrence::new(name, symbol, site, path))
    }

    fn mention(&mut self, label: Option<&Name>, written: &ast::Symbol) -> Mention {
        let symbol = if matches!(written, ast::Symbol::Name(name) if name.text == "error") {
            self.diagnostics.error(written.span(), GrammarProblem::MalformedCatch);
            Symbol::Token(self.scheme.add_stand_in(written.to_string(), written.span()))
        } else {
            self.symbols.in_production(written, self.scheme, self.diagnostics)
        };
        let occurrence = self.occurrence(label.or(written.name()), Some(symbol), written.span().into());
        if matches!(written, ast::Symbol::Filled(filled) if filled.is_parameter) {
            wholes::declare(occurrence, self.scheme);
        }
        Mention { symbol, occurrence }
    }

    /// A symbol with a suffix becomes a group of one alternative, so later passes know only groups that repeat.
    fn element(&mut self, element: &Element) -> Item {
        let Element { label, atom, suffix, site } = element;
        let (repeat, separator) = match (suffix, atom) {
            (None, Atom::Symbol(symbol)) => return Item::Symbol(self.mention(label.as_ref(), symbol)),
            (None, Atom::Group(_)) => (Repeat::Once, None),
            (Some(Suffix::Optional), _) => (Repeat::Optional, None),
            (Some(Suffix::Any(separator)), _) => (Repeat::Any, separator.as_ref()),
            (Some(Suffix::Some(separator)), _) => (Repeat::Some, separator.as_ref()),
        };
        // In `name:X*` the label names each `X`, and not the group.
        let (name, count) = match atom {
            Atom::Symbol(_) => (None, repeat.count()),
            Atom::Group(alternatives) => (label.as_ref(), repeat.count_among(alternatives.len())),
        };
        let occurrence = self.occurrence(name, None, *site);
        self.scheme.occurrences[occurrence].count = repeat.count();
        let branch = |alternative| Branch { group: occurrence, alternative, count };
        let alternatives: Vec<_> = match atom {
            Atom::Symbol(symbol) => {
                let mention = self.inside(branch(0), |builder| builder.mention(label.as_ref(), symbol));
                self.scheme.occurrences[mention.occurrence].suffixed = true;
                vec![self.new_sequence(vec![Item::Symbol(mention)], symbol.to_string(), *site)]
            }
            Atom::Group(alternatives) => {
                let build = |(index, it)| self.inside(branch(index), |builder| builder.sequence(it));
                alternatives.iter().enumerate().map(build).collect()
            }
        };
        let trailing = separator.is_some_and(|separator| separator.trailing);
        let separator = separator.map(|it| Box::new(self.separator(&it.element, branch(alternatives.len()))));
        Item::Group(Group { occurrence, alternatives, repeat, separator, trailing, text: element.to_string() })
    }

    fn separator(&mut self, element: &Element, branch: Branch) -> Sequence {
        if self.only_tokens(element).is_none() {
            self.diagnostics.error(element.site, GrammarProblem::SeparatorIsNoToken { separator: element.to_string() });
        }
        let item = self.inside(branch, |builder| builder.element(element));
        self.new_sequence(vec![item], element.to_string(), element.site)
    }

    fn inside<T>(&mut self, branch: Branch, build: impl FnOnce(&mut Self) -> T) -> T {
        self.path.push(branch);
        let built = build(self);
        self.path.pop();
        built
    }
}

fn has_actions(element: &Element) -> bool {
    let Atom::Group(alternatives) = &element.atom else { return false };
    let acts = |part: &Part| if let Part::Element(inner) = part { has_actions(inner) } else { true };
    alternatives.iter().any(|alternative| alternative.guard.is_some() || alternative.parts.iter().any(acts))
}
