//! Adds attributes and L-attributed actions to a grammar that has none.
//!
//! The action before an item is drawn from a hash of the items up to it, so that alternatives with a common prefix
//! get the same actions there, as one pass needs.

use std::hash::{DefaultHasher, Hash, Hasher};

use fastrand::Rng;

use super::{
    Attribute, Condition, Count, Form, Grammar, HEAD, Item, NUMBER, Place, Read, Sequence, Statement, Suffix, Symbol,
};
use crate::{percent, pick};

pub fn decorated(rng: &mut Rng, bare: &Grammar) -> Grammar {
    let mut grammar =
        Grammar { propagate: rng.bool(), trace: percent(rng, 15), has_lives: percent(rng, 70), ..bare.clone() };
    let inherited: Vec<_> = bare.rules.iter().map(|_| rng.usize(..=2)).collect();
    grammar.propagate &= inherited.contains(&2);
    let closers: Vec<_> = bare.tokens().into_iter().filter(|&token| token != NUMBER).collect();
    if closers.len() >= 2 && percent(rng, 25) {
        let mut twins = closers.clone();
        rng.shuffle(&mut twins);
        grammar.twins = Some([twins[0], twins[1]]);
    }
    let recovers = percent(rng, 40);
    let mut statics = percent(rng, 40).then_some(0);
    for (index, rule) in grammar.rules.iter_mut().enumerate() {
        rule.inherited = Some(inherited[index]);
        // The entry point gives only its value.
        rule.has_life = grammar.has_lives && index > 0 && percent(rng, 40);
        rule.catch = (recovers && rng.bool()).then(|| rng.choice(&closers).copied().filter(|_| rng.bool()));
        let (shared_seed, equations_only) = (rng.u64(..), percent(rng, 30));
        for alternative in &mut rule.alternatives {
            let seed = if percent(rng, if bare.two_pass { 70 } else { 15 }) { rng.u64(..) } else { shared_seed };
            let mut decorator = Decorator {
                inherited: &inherited,
                rule: index,
                two_pass: bare.two_pass,
                propagate: grammar.propagate,
                equations_only,
                has_life: rule.has_life,
                rng: Rng::with_seed(seed),
                last_occurrence: rng.usize(..3),
                readable: (0..inherited[index]).map(|n| of_head(Attribute::Inherited(n))).collect(),
            };
            decorator.alternative(alternative);
            // An optional start stands for two alternatives, each with its own statics.
            if let Some(statics) = &mut statics
                && !equations_only
                && !alternative.has_optional_start(index)
            {
                add_statics(rng, alternative, statics);
            }
        }
    }
    grammar
}

/// The grammar without its attributes, actions and `error` alternatives, in which a reader can see the syntax.
pub fn stripped(grammar: &Grammar) -> Grammar {
    let mut grammar = Grammar { propagate: false, has_lives: false, ..grammar.clone() };
    for rule in &mut grammar.rules {
        (rule.inherited, rule.catch) = (None, None);
        rule.alternatives.iter_mut().for_each(strip);
    }
    grammar
}

fn strip(sequence: &mut Sequence) {
    sequence.end.clear();
    for item in &mut sequence.items {
        item.before.clear();
        item.occurrence = HEAD;
        if let Symbol::Group(alternatives) = &mut item.symbol {
            alternatives.iter_mut().for_each(strip);
        }
    }
}

/// Each static is an action like no other, so no common prefix can merge two.
fn add_statics(rng: &mut Rng, sequence: &mut Sequence, statics: &mut usize) {
    for item in &mut sequence.items {
        if let Symbol::Group(alternatives) = &mut item.symbol {
            alternatives.iter_mut().for_each(|alternative| add_statics(rng, alternative, statics));
        }
    }
    // An action would turn off the short form that these stand for, or the loop of a tail call.
    let only_copies = matches!(sequence.end[..], [Statement::Copy { .. }]);
    if !only_copies && percent(rng, 60) {
        sequence.end.insert(0, Statement::CountRuns(*statics));
        *statics += 1;
    }
}

fn of_head(attribute: Attribute) -> Read {
    Read { place: Place(HEAD, attribute), count: Count::One, depth: 0 }
}

struct Decorator<'a> {
    /// How many attributes each rule inherits.
    inherited: &'a [usize],
    rule: usize,
    two_pass: bool,
    propagate: bool,
    /// Whether the actions are such that a `where` block can hold them.
    equations_only: bool,
    has_life: bool,
    rng: Rng,
    last_occurrence: usize,
    readable: Vec<Read>,
}

impl Decorator<'_> {
    fn alternative(&mut self, sequence: &mut Sequence) {
        let target = Place(HEAD, Attribute::Value);
        if let [item] = &mut sequence.items[..]
            && self.can_pass_through(item)
            && self.rng.bool()
        {
            item.occurrence = 1;
            item.before = self.copies(item, true);
            let source = Read { place: Place(1, Attribute::Value), count: Count::One, depth: 0 };
            return sequence.end.push(Statement::Copy { target, source, implied: true });
        }

        if !self.equations_only {
            self.readable.extend([Attribute::Text, Attribute::Span].map(of_head));
        }
        self.sequence(sequence, 0);
        if self.has_life {
            sequence.end.push(Statement::Birth);
        }
        if !self.readable.contains(&of_head(Attribute::Value)) {
            let equation = match sequence.items.last() {
                Some(last) if sequence.ends_with(self.rule) && sequence.end.is_empty() && self.rng.bool() => {
                    let source = Read { place: Place(last.occurrence, Attribute::Value), count: Count::One, depth: 0 };
                    Statement::Copy { target, source, implied: false }
                }
                _ => self.equation(target),
            };
            let is_plain = |item: &Item| item.suffix == Suffix::Once && !matches!(item.symbol, Symbol::Group(_));
            if self.equations_only && sequence.items.iter().all(is_plain) {
                sequence.form = Form::Where;
            } else if matches!(equation, Statement::Note { .. }) && !self.has_life && self.rng.bool() {
                sequence.form = Form::Short;
            }
            sequence.end.push(equation);
        }
    }

    fn can_pass_through(&self, item: &Item) -> bool {
        item.suffix == Suffix::Once
            && !self.has_life
            && has_value(&item.symbol)
            && self.inherited_by(&item.symbol) <= self.inherited[self.rule]
    }

    fn sequence(&mut self, sequence: &mut Sequence, depth: usize) {
        self.guard(sequence);
        let must_copy = !self.two_pass && depth == 0 && sequence.starts_with(self.rule);
        for (position, item) in sequence.items.iter_mut().enumerate() {
            let mut hasher = DefaultHasher::new();
            (self.rng.u64(..), &item).hash(&mut hasher);
            self.rng.seed(hasher.finish());
            self.last_occurrence += 1;
            item.occurrence = self.last_occurrence;
            item.before = if must_copy && position == 0 {
                self.copies(item, self.propagate)
            } else {
                [self.effects(depth), self.equations(item, depth)].concat()
            };
            self.matched(item, depth);
        }
        sequence.end = self.effects(depth);
    }

    /// Lets some guards read an inherited attribute instead of the context, now that there are attributes.
    fn guard(&self, sequence: &mut Sequence) {
        let attributes = self.inherited[self.rule];
        if let Some(Condition::LogLength(sum @ 1..)) = sequence.guard
            && attributes > 0
            && !self.two_pass
        {
            sequence.guard = Some(Condition::Sum { inherited: sum % attributes, sum });
        }
    }

    /// Decorates the inside of an item, and makes readable what it gives.
    fn matched(&mut self, item: &mut Item, depth: usize) {
        let count = match item.suffix {
            Suffix::Once => Count::One,
            Suffix::Optional => Count::Optional,
            Suffix::Repeat { .. } => Count::Many,
        };
        if let Symbol::Group(alternatives) = &mut item.symbol {
            let count = if alternatives.len() > 1 { count.max(Count::Optional) } else { count };
            let (outside, seed) = (self.readable.len(), self.rng.u64(..));
            let mut inside = Vec::new();
            for alternative in alternatives {
                self.rng.seed(seed);
                self.sequence(alternative, depth + 1);
                inside.extend(self.readable.drain(outside..));
            }
            inside.retain(|read| !matches!(read.place.1, Attribute::Inherited(_)));
            self.readable.extend(inside.into_iter().map(|read| Read { count: read.count.max(count), depth, ..read }));
        }
        let mut attributes = vec![*pick(&mut self.rng, &[Attribute::Text, Attribute::Span, Attribute::Gap])];
        attributes.extend(has_value(&item.symbol).then_some(Attribute::Value));
        let places = attributes.into_iter().map(|attribute| Place(item.occurrence, attribute));
        self.readable.extend(places.map(|place| Read { place, count, depth }));
    }

    /// Statements that no symbol needs.
    fn effects(&mut self, depth: usize) -> Vec<Statement> {
        let mut statements = Vec::new();
        let value = of_head(Attribute::Value);
        while !self.equations_only && percent(&mut self.rng, 35) {
            let of_the_head = |read: &Read| read.place.0 == HEAD && is_string(read);
            statements.push(match (self.rng.u8(..4), self.some_read(of_the_head)) {
                (0, _) if depth == 0 && !self.readable.contains(&value) => {
                    let equation = self.equation(value.place);
                    self.readable.push(value);
                    equation
                }
                (1, Some(read)) => Statement::Update(read.place.1),
                _ => self.note(None),
            });
        }
        statements
    }

    fn equations(&mut self, item: &Item, depth: usize) -> Vec<Statement> {
        if self.inherited_by(&item.symbol) <= self.inherited[self.rule] && percent(&mut self.rng, 30) {
            return self.copies(item, self.propagate);
        }
        let mut equations = Vec::new();
        for n in 0..self.inherited_by(&item.symbol) {
            let place = Place(item.occurrence, Attribute::Inherited(n));
            equations.push(self.equation(place));
            if item.suffix == Suffix::Once {
                self.readable.push(Read { place, count: Count::One, depth });
            }
        }
        equations
    }

    fn copies(&self, item: &Item, implied: bool) -> Vec<Statement> {
        let copy = |name| Statement::Copy { target: Place(item.occurrence, name), source: of_head(name), implied };
        (0..self.inherited_by(&item.symbol)).map(Attribute::Inherited).map(copy).collect()
    }

    fn equation(&mut self, target: Place) -> Statement {
        match self.some_read(is_string) {
            Some(source) if percent(&mut self.rng, 35) => Statement::Copy { target, source, implied: false },
            _ => self.note(Some(target)),
        }
    }

    fn note(&mut self, target: Option<Place>) -> Statement {
        let reads = (0..self.rng.u8(1..=4)).filter_map(|_| self.some_read(|_| true)).collect();
        Statement::Note { target, number: self.rng.u16(1..1000), reads }
    }

    fn some_read(&mut self, fits: impl Fn(&Read) -> bool) -> Option<Read> {
        self.rng.choice(self.readable.iter().copied().filter(fits).collect::<Vec<_>>())
    }

    fn inherited_by(&self, symbol: &Symbol) -> usize {
        if let Symbol::Rule(rule) = symbol { self.inherited[*rule] } else { 0 }
    }
}

fn has_value(symbol: &Symbol) -> bool {
    matches!(symbol, Symbol::Rule(_) | Symbol::Token(NUMBER))
}

fn is_string(read: &Read) -> bool {
    read.count == Count::One && matches!(read.place.1, Attribute::Inherited(_) | Attribute::Value)
}
