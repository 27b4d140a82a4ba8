//! Writes a definition as the body of the macro.

use super::definition::{Alternative, Definition, INHERITED, Kind, LENT, Place, Statement, Variable, occurrences};
use crate::grammars::{self, Form, HEAD, Sequence, Symbol, rule_name};

const NUMBER: &str = r#"token n -> (s0: Value) = r"[0-9]" { value(0, &[&n.span]) };"#;

impl Definition {
    /// With `two_pass` or `multi_pass` as its option.
    pub fn source(&self, option: &str) -> String {
        let mut grammar = self.grammar.clone();
        for (index, (written, rule)) in grammar.rules.iter_mut().zip(&self.rules).enumerate() {
            let declared = |&at: &usize| format!("{}: {}Value", INHERITED[at], if at == LENT { "&" } else { "" });
            let inherited: Vec<_> = rule.inherited.iter().map(declared).collect();
            let synthesized: Vec<_> = (0..rule.synthesized).map(|at| format!("s{at}: Value")).collect();
            let inherited = if inherited.is_empty() { String::new() } else { format!("({})", inherited.join(", ")) };
            written.signature = format!("{inherited} -> ({})", synthesized.join(", "));
            for (sequence, alternative) in written.alternatives.iter_mut().zip(&rule.alternatives) {
                let printer = Printer { definition: self, rule: index, bare: &sequence.clone(), alternative };
                sequence.form = if alternative.is_where { Form::Where } else { Form::Inline };
                for statement in alternative.statements.iter().filter(|it| !printer.is_implied(it)) {
                    let place = if alternative.is_where && !matches!(statement.place, Place::EndOf { .. }) {
                        Place::End
                    } else {
                        statement.place
                    };
                    block(sequence, place).unwrap().push(grammars::Statement::Rust(printer.statement(statement)));
                }
            }
        }
        let has = |name: usize| self.rules.iter().any(|rule| rule.inherited.contains(&name));
        let propagated: Vec<_> =
            (0..=LENT).filter(|&it| has(it) && grammar.propagate).map(|it| INHERITED[it]).collect();
        let mut source = format!("grammar G(out: &mut Output);\n#![{option}]\n{}", grammar.options());
        if !propagated.is_empty() {
            source += &format!("propagate {};\n", propagated.join(", "));
        }
        if grammar.tokens().contains(&grammars::NUMBER) {
            source += &format!("{NUMBER}\n");
        }
        source + &grammar.syntax()
    }

    /// An expression that calls each entry point. The first rule inherits the digests 0, 1 and 2.
    pub fn calls(&self) -> String {
        let argument = |&at: &usize| format!(", {}Value::new({at})", if at == LENT { "&" } else { "" });
        let arguments: String = self.rules[0].inherited.iter().map(argument).collect();
        let results = ["a", "b", "c"][..self.rules[0].synthesized].join(", ");
        let mut calls = vec![format!("G::parse_a(input, out{arguments})")];
        if self.grammar.trace {
            calls.push(format!("G::trace_a(input, out{arguments}).0"));
        }
        let observed = |call: &String| format!("observed(|out| {call}, |({results})| vec![{results}]),");
        format!("[{}].join(\" | \")", calls.iter().map(observed).collect::<String>())
    }
}

/// The statements of a sequence at a place, if that is in it.
fn block(sequence: &mut Sequence, place: Place) -> Option<&mut Vec<grammars::Statement>> {
    if place == Place::End {
        return Some(&mut sequence.end);
    }
    for item in &mut sequence.items {
        if place == Place::Before(item.occurrence) {
            return Some(&mut item.before);
        }
        let Symbol::Group(alternatives) = &mut item.symbol else { continue };
        for (alternative, inner) in alternatives.iter_mut().enumerate() {
            let is_here = place == Place::EndOf { group: item.occurrence, alternative };
            if let Some(found) = block(inner, if is_here { Place::End } else { place }) {
                return Some(found);
            }
        }
    }
    None
}

struct Printer<'a> {
    definition: &'a Definition,
    rule: usize,
    bare: &'a Sequence,
    alternative: &'a Alternative,
}

impl Printer<'_> {
    /// Whether `propagate` stands for it.
    fn is_implied(&self, statement: &Statement) -> bool {
        let passes_on =
            matches!(statement.kind, Kind::Copy(_)) && matches!(statement.reads[..], [Variable::Inherited(..)]);
        passes_on && self.definition.grammar.propagate
    }

    fn statement(&self, statement @ Statement { number, kind, place, reads }: &Statement) -> String {
        let list: Vec<_> = reads.iter().map(|&read| format!("&{}", self.variable(read))).collect();
        let arguments = format!("({number}, &[{}])", list.join(", "));
        let target = statement.target().map(|target| self.variable(target)).unwrap_or_default();
        match kind {
            Kind::Compute(_) if matches!(place, Place::EndOf { .. }) => format!("value{arguments}"),
            Kind::Compute(Variable::Local(_)) => format!("let mut {target} = value{arguments};"),
            Kind::Compute(_) => format!("{target} = value{arguments};"),
            Kind::Copy(_) if matches!(reads[0], Variable::Local(_)) => format!("{target} = {};", list[0]),
            Kind::Copy(_) => format!("{target} = {};", self.variable(reads[0])),
            Kind::Update(_) => format!("{target}.update{arguments};"),
            Kind::Check => format!("check{arguments}?;"),
            Kind::Effect { names_context: true } => format!("out.effect{arguments};"),
            Kind::Effect { names_context: false } => format!("effect{arguments};"),
        }
    }

    fn variable(&self, variable: Variable) -> String {
        let symbol = |at: usize| occurrences(self.bare).get(at.wrapping_sub(1)).map(|it| it.item.symbol.clone());
        let name = |at| match symbol(at) {
            _ if at == HEAD => rule_name(self.rule).to_string(),
            Some(Symbol::Rule(rule)) => format!("{}{at}", rule_name(rule)),
            _ => format!("x{at}"),
        };
        match variable {
            Variable::Inherited(at, index) => format!("{}.{}", name(at), INHERITED[index]),
            Variable::Synthesized(at, _) if matches!(symbol(at), Some(Symbol::Group(_))) => format!("{}.val", name(at)),
            Variable::Synthesized(at, index) => format!("{}.s{index}", name(at)),
            Variable::Text(at) => format!("{}.text", name(at)),
            Variable::Span(at) => format!("{}.span", name(at)),
            Variable::Local(number) if self.may_be_hidden(number) => "shared".to_owned(),
            Variable::Local(number) => format!("local{number}"),
        }
    }

    /// Whether a `let` of an inline action is last read before the next one, so that both can have one name.
    fn may_be_hidden(&self, number: u64) -> bool {
        let (statements, local) = (&self.alternative.statements, Variable::Local(number));
        let is_next = |it: &Statement| matches!(it.kind, Kind::Compute(Variable::Local(_))) && it.number > number;
        let next = statements.iter().position(is_next).unwrap_or(statements.len());
        // A value in a group is listed before some statements that are written before the group.
        let is_early = |(at, it): (usize, &Statement)| at < next && !matches!(it.place, Place::EndOf { .. });
        !self.alternative.is_where
            && statements.iter().enumerate().filter(|(_, it)| it.reads.contains(&local)).all(is_early)
    }
}
