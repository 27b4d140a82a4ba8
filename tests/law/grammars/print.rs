//! Writes a grammar as the body of the macro.

use std::fmt::{self, Display, Formatter, Write};

use super::{
    Attribute, Condition, FIRST_CATCH, Form, Grammar, HEAD, Item, NUMBER, Place, Rule, Sequence, Statement, Suffix,
    Symbol, Tiebreak, spell,
};

const INHERITED: [&str; 2] = ["i", "j"];
const PLAIN_NUMBER: &str = r#"token n -> (v: String) = r"[0-9]" { log.note(0, &[&n.span]) };"#;
const NUMBER_WITH_LIFE: &str =
    r#"token n -> (v: String, life: Life) = r"[0-9]" { n.v = log.note(0, &[&n.span]); n.life = Life::new(); };"#;

impl Display for Grammar {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "grammar G(log: &mut Log);\n{}", self.options())?;
        for (wanted, line) in [
            (self.two_pass, "#![two_pass]"),
            (self.repair, "#![repair]"),
            (self.propagate, "propagate i, j;"),
            (self.tokens().contains(&NUMBER), if self.has_lives { NUMBER_WITH_LIFE } else { PLAIN_NUMBER }),
        ] {
            if wanted {
                writeln!(f, "{line}")?;
            }
        }
        f.write_str(&self.syntax())
    }
}

impl Grammar {
    /// The options, but for the number of passes.
    pub fn options(&self) -> String {
        let mut options = joined(self.lookahead, "", |tokens| format!("#![lookahead = {tokens}]\n"));
        for (wanted, line) in [(self.searches(), "#![search]\n"), (self.trace, "#![trace]\n")] {
            if wanted {
                options += line;
            }
        }
        options
    }

    /// The rules, and the tokens that have no attributes.
    pub fn syntax(&self) -> String {
        let mut text = String::new();
        self.write_syntax(&mut text).unwrap();
        text
    }

    fn write_syntax(&self, f: &mut String) -> fmt::Result {
        writeln!(f, r#"skip r" +";"#)?;
        if let Some([base, twin]) = self.twins {
            writeln!(f, r#"token base = r"\x{:x}|\x{:x}";"#, u32::from(base), u32::from(twin))?;
            writeln!(f, r#"token twin = base if {{ next.text == "{twin}" }};"#)?;
        }
        for (index, rule) in self.rules.iter().enumerate() {
            write_table(f, self, index, rule)?;
            match self.tiebreak {
                Some(Tiebreak::Greedy(token)) => writeln!(f, "#[greedy({})]", self.spelling(token))?,
                Some(Tiebreak::Backtrack) => writeln!(f, "#[backtrack]")?,
                None if rule.backtrack => writeln!(f, "#[backtrack]")?,
                Some(Tiebreak::Search) | None => {}
            }
            if rule.is_named {
                writeln!(f, r#"#[expected("{}")]"#, rule_name(index))?;
            }
            write_rule(f, self, index, rule)?;
        }
        Ok(())
    }
}

pub fn rule_name(index: usize) -> char {
    ('A'..='Z').nth(index).unwrap()
}

fn joined<T>(parts: impl IntoIterator<Item = T>, separator: &str, text: impl FnMut(T) -> String) -> String {
    parts.into_iter().map(text).collect::<Vec<_>>().join(separator)
}

fn write_table(f: &mut String, grammar: &Grammar, index: usize, rule: &Rule) -> fmt::Result {
    if rule.levels.is_empty() {
        return Ok(());
    }
    let levels = joined(rule.levels.iter().enumerate(), " ", |(level, (fixity, tokens))| {
        let entries =
            if rule.names_levels { format!("l{level}") } else { joined(tokens, " ", |&it| grammar.spelling(it)) };
        format!("{fixity:?} {entries};").to_lowercase()
    });
    writeln!(f, "precedence {} {{ {levels} }}", rule_name(index))
}

fn write_rule(f: &mut String, grammar: &Grammar, index: usize, rule: &Rule) -> fmt::Result {
    let head = rule_name(index);
    let inherited = &INHERITED[..rule.inherited.unwrap_or(0)];
    write!(f, "{}{head}{}", if index == 0 { "pub " } else { "" }, rule.signature)?;
    if !inherited.is_empty() {
        write!(f, "({})", joined(inherited, ", ", |name| format!("{name}: String")))?;
    }
    if rule.inherited.is_some() {
        write!(f, " -> (v: String{})", if rule.has_life { ", life: Life" } else { "" })?;
    }
    let alternative = |alternative| {
        let level = rule.level_of(index, alternative).filter(|_| rule.names_levels);
        joined(level, "", |level| format!("#[level(l{level})] "))
            + &Printer { grammar, head, alternative }.sequence(alternative)
    };
    write!(f, "\n    = {}", joined(&rule.alternatives, "\n    | ", alternative))?;
    if let Some(closer) = rule.catch {
        let closer = joined(closer, "", |token| grammar.spelling(token) + " ");
        let reads = joined(inherited.iter().chain(&["text"]), ", ", |name| format!("&{head}.{name}"));
        let note = format!("log.note({}, &[{reads}])", FIRST_CATCH + index);
        let action = if rule.has_life { format!("{head}.v = {note}; {head}.life = Life::new();") } else { note };
        write!(f, "\n    | error {closer}{{ {action} }}")?;
    }
    writeln!(f, ";")
}

struct Printer<'a> {
    grammar: &'a Grammar,
    head: char,
    alternative: &'a Sequence,
}

impl Printer<'_> {
    fn sequence(&self, sequence: &Sequence) -> String {
        let mut words = Vec::from_iter(sequence.guard.map(|guard| format!("if {{ {} }}", self.condition(guard))));
        if sequence.items.is_empty() {
            words.push("()".to_owned());
        }
        if sequence.form == Form::Where {
            words.extend(sequence.items.iter().map(|item| self.item(item)));
            // Backwards, so that the macro has to place them.
            let equations = sequence.end.iter().chain(sequence.items.iter().rev().flat_map(|item| &item.before));
            words.extend(self.action(equations).map(|block| format!("where {block}")));
            return words.join(" ");
        }
        for item in &sequence.items {
            words.extend(self.action(&item.before));
            words.push(self.item(item));
        }
        words.extend(self.action(&sequence.end).map(|block| match sequence.form {
            Form::Short => block.replace(&format!("{}.v = ", self.head), "").replace("; }", " }"),
            _ => block,
        }));
        words.join(" ")
    }

    fn condition(&self, condition: Condition) -> String {
        match condition {
            Condition::Text(token) => format!("next.text != {:?}", spell(&[token]).trim()),
            Condition::Position(position) => format!("next.span.start / 2 % 3 != {position}"),
            Condition::LogLength(length) => format!("log.len() % 3 != {length}"),
            Condition::Sum { inherited, sum } => {
                format!("sum(&{}.{}) % 3 != {sum}", self.head, INHERITED[inherited])
            }
        }
    }

    fn item(&self, item: &Item) -> String {
        let label = if item.occurrence == HEAD { String::new() } else { format!("{}:", self.name(item.occurrence)) };
        let symbol = match &item.symbol {
            Symbol::Token(token) => label + &self.grammar.spelling(*token),
            Symbol::Rule(rule) if item.occurrence == HEAD => rule_name(*rule).to_string(),
            Symbol::Rule(_) => self.name(item.occurrence),
            Symbol::Group(inner) => format!("{label}({})", joined(inner, " | ", |sequence| self.sequence(sequence))),
        };
        match item.suffix {
            Suffix::Once => symbol,
            Suffix::Optional => format!("{symbol}?"),
            Suffix::Repeat { may_be_empty, separator, may_trail } => {
                let (sign, trail) = (if may_be_empty { '*' } else { '+' }, if may_trail { "?" } else { "" });
                match separator {
                    Some(token) => format!("{symbol} {sign}{sign} {}{trail}", self.grammar.spelling(token)),
                    None => format!("{symbol}{sign}"),
                }
            }
        }
    }

    fn action<'s>(&self, statements: impl IntoIterator<Item = &'s Statement>) -> Option<String> {
        let written: Vec<_> = statements.into_iter().filter_map(|statement| self.statement(statement)).collect();
        (!written.is_empty()).then(|| format!("{{ {} }}", written.join(" ")))
    }

    fn statement(&self, statement: &Statement) -> Option<String> {
        Some(match statement {
            Statement::Note { target, number, reads } => {
                let target = joined(*target, "", |place| format!("{} = ", self.place(place)));
                let reads = joined(reads, ", ", |read| format!("&{}", self.place(read.place)));
                format!("{target}log.note({number}, &[{reads}]);")
            }
            Statement::Copy { implied: true, .. } => return None,
            Statement::Copy { target, source, .. } => {
                format!("{} = {};", self.place(*target), self.place(source.place))
            }
            Statement::Update(attribute) => format!("{}.push('!');", self.place(Place(HEAD, *attribute))),
            Statement::Birth => format!("{}.life = Life::new();", self.head),
            Statement::CountRuns(number) => format!("{{ static S: Site = Site::new(); log.count({number}, &S); }};"),
            Statement::Rust(text) => text.clone(),
        })
    }

    fn place(&self, Place(occurrence, attribute): Place) -> String {
        let attribute = match attribute {
            Attribute::Inherited(n) => INHERITED[n],
            Attribute::Value => "v",
            Attribute::Text => "text",
            Attribute::Span => "span",
            Attribute::Gap => "gap",
        };
        format!("{}.{attribute}", self.name(occurrence))
    }

    fn name(&self, occurrence: usize) -> String {
        let mut items = self.alternative.nested().into_iter().flat_map(|sequence| &sequence.items);
        match items.find(|item| item.occurrence == occurrence).map(|item| &item.symbol) {
            None => self.head.to_string(),
            Some(Symbol::Rule(rule)) => format!("{}{occurrence}", rule_name(*rule)),
            Some(_) => format!("x{occurrence}"),
        }
    }
}
