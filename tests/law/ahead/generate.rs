//! Gives a grammar random attributes and statements.

use fastrand::Rng;

use super::circularity::is_circular;
use super::definition::{
    Alternative, Definition, Kind, LENT, Occurrence, Place, Rule, Statement, Variable, occurrences,
};
use crate::grammars::{Grammar, HEAD, NUMBER, Sequence, Suffix, Symbol};
use crate::{percent, pick};

/// First each statement reads nothing. Then reads are added, as long as they close no cycle.
pub fn definition(rng: &mut Rng, mut grammar: Grammar) -> Definition {
    (grammar.trace, grammar.propagate) = (percent(rng, 25), rng.bool());
    for alternative in grammar.rules.iter_mut().flat_map(|rule| &mut rule.alternatives) {
        number_items(alternative, &mut 0);
    }
    let signature = |_| Rule {
        inherited: (0..=LENT).filter(|_| percent(rng, 70)).collect(),
        synthesized: rng.usize(1..=3),
        alternatives: Vec::new(),
    };
    let (mut rules, mut numbers): (Vec<_>, _) = (grammar.rules.iter().map(signature).collect(), 0);
    for (index, rule) in grammar.rules.iter().enumerate() {
        for sequence in &rule.alternatives {
            let is_where = percent(rng, 70);
            let writer = Writer {
                rng,
                rules: &rules,
                head: &rules[index],
                is_where,
                numbers: &mut numbers,
                written: Vec::new(),
            };
            let statements = writer.alternative(sequence);
            rules[index].alternatives.push(Alternative { is_where, statements });
        }
    }
    let mut definition = Definition { grammar, rules };
    for _ in 0..rng.u64(numbers / 2..3 * numbers / 2 + 1) {
        let denser = with_another_read(rng, &definition);
        let denser = with_another_read(rng, &denser);
        if !is_circular(&denser) {
            definition = denser;
        }
    }
    definition
}

fn number_items(sequence: &mut Sequence, last: &mut usize) {
    for item in &mut sequence.items {
        *last += 1;
        item.occurrence = *last;
        if let Symbol::Group(alternatives) = &mut item.symbol {
            alternatives.iter_mut().for_each(|alternative| number_items(alternative, last));
        }
    }
}

/// Writes the statements of one alternative, without reads but for those of copies.
struct Writer<'a> {
    rng: &'a mut Rng,
    rules: &'a [Rule],
    head: &'a Rule,
    is_where: bool,
    numbers: &'a mut u64,
    written: Vec<Statement>,
}

impl Writer<'_> {
    fn alternative(mut self, sequence: &Sequence) -> Vec<Statement> {
        let all = occurrences(sequence);
        for occurrence in &all {
            if !self.is_where && occurrence.path.is_empty() {
                self.extras(Place::Before(occurrence.item.occurrence));
            }
            self.equations(occurrence);
        }
        for index in 0..self.head.synthesized {
            self.extras(Place::End);
            let target = Variable::Synthesized(HEAD, index);
            let is_plain_rule = |it: &&Occurrence<'_>| {
                it.path.is_empty() && it.item.suffix == Suffix::Once && matches!(it.item.symbol, Symbol::Rule(_))
            };
            match all.iter().rfind(is_plain_rule).filter(|_| percent(self.rng, 15)) {
                Some(source) => {
                    self.add(Kind::Copy(target), Place::End, &[Variable::Synthesized(source.item.occurrence, 0)])
                }
                None => self.compute(target, Place::End),
            }
        }
        self.extras(Place::End);
        if self.is_where {
            // A side effect that waited for an equation below it would change places with the others.
            self.rng.shuffle(&mut self.written);
            self.written.sort_by_key(|statement| matches!(statement.kind, Kind::Effect { .. }));
        }
        self.written
    }

    fn add(&mut self, kind: Kind, place: Place, reads: &[Variable]) {
        *self.numbers += 1;
        self.written.push(Statement { number: *self.numbers, kind, place, reads: reads.to_vec() });
    }

    fn compute(&mut self, target: Variable, place: Place) {
        self.add(Kind::Compute(target), place, &[]);
        if !self.is_where && !matches!(place, Place::EndOf { .. }) && percent(self.rng, 25) {
            self.add(Kind::Update(target), place, &[]);
        }
    }

    fn local(&mut self, place: Place) -> Variable {
        let local = Variable::Local(*self.numbers + 1);
        self.compute(local, if self.is_where { Place::End } else { place });
        local
    }

    /// Statements that define no attribute.
    fn extras(&mut self, place: Place) {
        if percent(self.rng, 40) {
            self.local(place);
        }
        if percent(self.rng, 3) {
            self.add(Kind::Check, place, &[]);
        }
        if percent(self.rng, 35) {
            let names_context = self.rng.bool();
            self.add(Kind::Effect { names_context }, place, &[]);
        }
    }

    /// The inherited attributes of a rule, or the value of a group.
    fn equations(&mut self, occurrence: &Occurrence<'_>) {
        let at = occurrence.item.occurrence;
        let place = if self.is_where { Place::EachMatch(at) } else { Place::Before(occurrence.outermost()) };
        match &occurrence.item.symbol {
            Symbol::Rule(rule) => {
                for &index in &self.rules[*rule].inherited {
                    let target = Variable::Inherited(at, index);
                    if self.head.inherited.contains(&index) && percent(self.rng, if index == LENT { 60 } else { 25 }) {
                        self.add(Kind::Copy(target), place, &[Variable::Inherited(HEAD, index)]);
                    } else if index == LENT {
                        let local = self.local(place);
                        self.add(Kind::Copy(target), place, &[local]);
                    } else {
                        self.compute(target, place);
                    }
                }
            }
            Symbol::Group(alternatives) if self.rng.bool() => {
                for alternative in 0..alternatives.len() {
                    self.compute(Variable::Synthesized(at, 0), Place::EndOf { group: at, alternative });
                }
            }
            Symbol::Group(_) | Symbol::Token(_) => {}
        }
    }
}

/// The same definition, in which one statement reads one more of the variables that it may. That may close a cycle.
pub fn with_another_read(rng: &mut Rng, definition: &Definition) -> Definition {
    let (mut denser, rule) = (definition.clone(), rng.usize(..definition.rules.len()));
    let alternative = rng.usize(..definition.rules[rule].alternatives.len());
    let index = rng.usize(..definition.rules[rule].alternatives[alternative].statements.len());
    let readable = readable(definition, rule, alternative, index);
    let statement = &mut denser.rules[rule].alternatives[alternative].statements[index];
    // Attributes make the flows that matter, and a symbol's own results call for the most visits.
    let worth = |read: &Variable| match (statement.target(), *read) {
        (_, Variable::Text(_) | Variable::Span(_)) => 0,
        (Some(Variable::Inherited(symbol, _)), Variable::Synthesized(other, _)) if symbol == other => 2,
        _ => 1,
    };
    let read = (0..rng.usize(1..6)).map(|_| *pick(rng, &readable)).max_by_key(worth).unwrap();
    let is_placed_by_readers =
        matches!(statement.kind, Kind::Compute(Variable::Local(_))) && read == Variable::Span(HEAD);
    if !matches!(statement.kind, Kind::Copy(_)) && statement.target() != Some(read) && !is_placed_by_readers {
        statement.reads.push(read);
    }
    denser
}

fn readable(definition: &Definition, rule: usize, alternative: usize, index: usize) -> Vec<Variable> {
    let Alternative { is_where, statements } = &definition.rules[rule].alternatives[alternative];
    let (all, own) = (occurrences(&definition.grammar.rules[rule].alternatives[alternative]), &statements[index]);
    let reads_anything = *is_where && !matches!(own.place, Place::EndOf { .. });
    let has_ended = |occurrence: &Occurrence<'_>| match own.place {
        _ if reads_anything => true,
        Place::Before(next) | Place::EachMatch(next) => occurrence.outermost() < next,
        Place::EndOf { group, alternative } => {
            occurrence.outermost() < all[group - 1].outermost() || occurrence.path.contains(&(group, alternative))
        }
        Place::End => true,
    };
    let mut readable = vec![Variable::Span(HEAD)];
    readable.extend(definition.rules[rule].inherited.iter().map(|&it| Variable::Inherited(HEAD, it)));
    for occurrence in all.iter().filter(|it| has_ended(it)) {
        let at = occurrence.item.occurrence;
        readable.extend([Variable::Text(at), Variable::Span(at)]);
        let results = match occurrence.item.symbol {
            Symbol::Rule(rule) => definition.rules[rule].synthesized,
            Symbol::Token(token) => usize::from(token == NUMBER),
            Symbol::Group(_) => {
                usize::from(statements.iter().any(|it| it.target() == Some(Variable::Synthesized(at, 0))))
            }
        };
        readable.extend((0..results).map(|result| Variable::Synthesized(at, result)));
    }
    for (other, statement) in statements.iter().enumerate() {
        let is_local = |it: &Statement| matches!(it.target(), Some(Variable::Local(_)));
        // The inline actions before a group are all written before the values in it.
        let is_visible = match own.place {
            Place::EndOf { group, .. } => {
                !is_where && matches!(statement.place, Place::Before(it) if it <= all[group - 1].outermost())
            }
            _ => other < index || *is_where && !(is_local(own) && is_local(statement)),
        };
        match statement.target() {
            // The collector of a borrow could not be kept.
            Some(Variable::Inherited(_, LENT)) => {}
            Some(target @ Variable::Inherited(at, _)) if has_ended(&all[at - 1]) => readable.push(target),
            Some(target @ (Variable::Synthesized(HEAD, _) | Variable::Local(_))) if is_visible => readable.push(target),
            _ => {}
        }
    }
    readable
}
