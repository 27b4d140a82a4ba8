//! Writes one alternative anew, with inline actions and with the new rule at its end.
//!
//! It starts from the schedule, where a `where` block and the short forms are statements in place.

use std::collections::{BTreeMap, BTreeSet};

use sdt_core::scheme::code::{Kind, Slot, Statement, Use, Var, Written};
use sdt_core::scheme::{Group, Item, Mention, OccurrenceId, OptionalStart, Repeat, Scheme, Sequence, Symbol};
use sdt_core::syntax::ast::{self, Atom, Part, Suffix};
use sdt_core::syntax::spelling_of_type;

use super::layout::{self, Chunk};
use super::rule::Recursion;
use crate::read::Source;

pub struct Writer<'a> {
    recursion: &'a Recursion<'a>,
    scheme: &'a Scheme,
    source: &'a Source,
    body: &'a Sequence,
    /// The occurrence that a tail starts with, or that the base of `L1? Item` lacks.
    leading: Option<OccurrenceId>,
    /// How many items come up to the leading occurrence. A base has none.
    skipped: usize,
    /// What actions call the head, and the new rule at the end.
    head: String,
    rest: String,
    /// The symbols of the rule as they are written, by their offsets.
    symbols: BTreeMap<usize, &'a ast::Element>,
}

fn find_symbols<'a>(element: &'a ast::Element, source: &Source, found: &mut BTreeMap<usize, &'a ast::Element>) {
    match &element.atom {
        Atom::Symbol(symbol) => {
            found.insert(source.range(symbol.span()).start, element);
        }
        Atom::Group(alternatives) => {
            for inner in alternatives {
                find_symbols_in(inner, source, found);
            }
        }
    }
    if let Some(Suffix::Any(Some(separator)) | Suffix::Some(Some(separator))) = &element.suffix {
        find_symbols(&separator.element, source, found);
    }
}

fn find_symbols_in<'a>(written: &'a ast::Alternative, source: &Source, found: &mut BTreeMap<usize, &'a ast::Element>) {
    for part in &written.parts {
        if let Part::Element(element) = part {
            find_symbols(element, source, found);
        }
    }
}

impl<'a> Writer<'a> {
    pub fn new(recursion: &'a Recursion<'a>, body: &'a Sequence) -> Self {
        let (scheme, source) = (recursion.grammar.scheme(), &*recursion.grammar.source);
        let mut symbols = BTreeMap::new();
        for written in &recursion.written.alternatives {
            if source.range(written.site) == source.range(body.site) {
                find_symbols_in(written, source, &mut symbols);
            }
        }
        let mut writer = Self {
            recursion,
            scheme,
            source,
            body,
            leading: None,
            skipped: 0,
            head: recursion.written.name.text.clone(),
            rest: recursion.rest.clone(),
            symbols,
        };
        match (body.leading_rule(), &body.optional_start) {
            // A tail moves to the new rule, which is then both its head and its end.
            (Some((first, at)), _) if first == recursion.id => {
                writer.leading = body.first_element();
                writer.skipped = at + 1;
                writer.head = recursion.rest.clone();
                writer.rest = format!("{}1", recursion.rest);
            }
            (_, Some(OptionalStart::Absent(_, absent))) => writer.leading = Some(absent.occurrence),
            _ => {}
        }
        writer
    }

    pub fn chunks(&self) -> Vec<Chunk> {
        let rule = self.recursion.rule;
        let mut chunks = self.guard(self.body);
        let mut to_hand_on: BTreeSet<_> = self.recursion.handed_on.iter().copied().collect();
        let hand_on = |index: usize| {
            Chunk::Value(format!("{0}.{2} = {1}.{2}", self.rest, self.head, rule.inherited[index].name.text))
        };
        for item in &self.body.items[self.skipped..] {
            // Each level of the recursion had a copy of its own, so the next gets its before this one changes.
            let changed: Vec<_> = to_hand_on.iter().copied().filter(|&index| self.may_change(item, index)).collect();
            to_hand_on.retain(|index| !changed.contains(index));
            chunks.extend(changed.into_iter().map(hand_on));
            chunks.extend(self.item(item));
        }
        let is_declared = |&index: &usize| index < self.recursion.written.inherited.len();
        let is_implied = |&index: &usize| self.is_propagated(&rule.inherited[index].name.text);
        chunks.extend(to_hand_on.into_iter().filter(|it| is_declared(it) && !is_implied(it)).map(hand_on));
        if let Some(before) = &self.recursion.span_so_far {
            chunks.push(Chunk::Value(format!("{}.{before} = {}", self.rest, self.span())));
        }
        chunks.push(Chunk::Element(format!("{}{}", self.rest, self.recursion.parameters())));
        let result =
            |it: &ast::Attribute| Chunk::Value(format!("{0}.{2} = {1}.{2}", self.head, self.rest, it.name.text));
        chunks.extend(rule.synthesized.iter().map(result));
        chunks
    }

    fn is_propagated(&self, attribute: &str) -> bool {
        self.scheme.propagated.iter().any(|name| name.text == attribute)
    }

    /// Whether an item may move or assign an inherited attribute of the head. A copy does not, nor a use of a
    /// reference.
    fn may_change(&self, item: &Item, index: usize) -> bool {
        let is_reference = spelling_of_type(&self.recursion.rule.inherited[index].ty).starts_with('&');
        let is_it = |it: &Use| it.var.slot == Slot::Inherited(index) && self.is_own(it.var);
        let changes = |statement: &Statement| {
            let is_used = |read: &Use| is_it(read) && (read.assigned || !is_reference);
            statement.targets.iter().any(is_it)
                || statement.as_copy().is_none() && statement.code.uses().iter().any(is_used)
        };
        match item {
            Item::Symbol(_) => false,
            Item::Statement(statement) => changes(statement),
            Item::Group(group) => group.sequences().flat_map(Sequence::statements).any(changes),
        }
    }

    /// Whether an attribute is of the head or of the leading occurrence.
    fn is_own(&self, var: Var) -> bool {
        var.occurrence == self.recursion.rule.head || Some(var.occurrence) == self.leading
    }

    /// The span of the old head so far. In a tail it starts where the base did, unless that has matched nothing.
    fn span(&self) -> String {
        let head = &self.head;
        let before = match &self.recursion.span_so_far {
            Some(before) if self.skipped > 0 => before,
            _ => return format!("{head}.span"),
        };
        let mut start = format!("{head}.{before}.start");
        if self.recursion.is_nullable {
            start = format!("(if {head}.{before}.range().is_empty() {{ {head}.span.start }} else {{ {start} }})");
        }
        format!("sdt::Span::from({start}..{head}.span.end)")
    }

    /// What stands for an attribute of the head or of the leading occurrence.
    fn name(&self, var: Var) -> Option<String> {
        let (is_head, attribute) = (var.occurrence == self.recursion.rule.head, self.scheme.attribute_name(var));
        Some(match var.slot {
            _ if !self.is_own(var) => return None,
            _ if var.outside.is_some() => format!("leading_{attribute}"),
            Slot::Synthesized(index) if is_head => format!("{}.{}", self.rest, self.recursion.so_far[index]),
            Slot::Synthesized(index) => format!("{}.{}", self.head, self.recursion.so_far[index]),
            Slot::Span if is_head => self.span(),
            Slot::Span => format!("{}.{}", self.head, self.recursion.span_so_far.as_ref()?),
            _ => format!("{}.{attribute}", self.head),
        })
    }

    fn guard(&self, sequence: &Sequence) -> Vec<Chunk> {
        let Some(guard) = &sequence.guard else { return Vec::new() };
        let code = self.source.code(guard.span.into(), &guard.code.uses(), |it| self.name(it.var));
        vec![Chunk::Element(format!("if {code}"))]
    }

    fn item(&self, item: &Item) -> Option<Chunk> {
        match item {
            Item::Symbol(mention) => Some(Chunk::Element(self.symbol(mention))),
            Item::Group(group) => self.group(group).map(Chunk::Element),
            Item::Statement(statement) if statement.written == Written::Implied => self.implied(statement),
            Item::Statement(statement) => Some(self.statement(statement)),
        }
    }

    fn symbol(&self, mention: &Mention) -> String {
        let occurrence = &self.scheme.occurrences[mention.occurrence];
        let Some(element) = self.symbols.get(&self.source.range(occurrence.site).start) else { return String::new() };
        let text = element.atom.to_string();
        match &element.label {
            Some(label) => format!("{}:{text}", label.text),
            // The new actions name the head, so this occurrence needs another name. No action can have read it.
            None if mention.symbol == Symbol::Rule(self.recursion.id)
                && occurrence.name.as_ref() == Some(&self.head) =>
            {
                let is_free = |name: &String| self.scheme.occurrences.values().all(|it| it.name.as_ref() != Some(name));
                let name = (1..).map(|number| format!("{}{number}", self.head)).find(is_free);
                text.replacen(&self.head, &name.unwrap_or_default(), 1)
            }
            None => text,
        }
    }

    /// There is none for the group that the macro adds to hold the tuple of a parameter.
    fn group(&self, group: &Group) -> Option<String> {
        if matches!(&group.alternatives[0].items[..], [Item::Statement(only)] if only.written == Written::Implied) {
            return None;
        }
        let inner = |sequence: &Sequence| {
            let items = sequence.items.iter().filter_map(|item| self.item(item));
            self.guard(sequence).into_iter().chain(items).collect::<Vec<_>>()
        };
        let alternatives: Vec<_> = group.alternatives.iter().map(inner).collect();
        let is_one_symbol = group.alternatives[0].mentions().first().is_some_and(|it| self.is_suffixed_by(it, group));
        let mut text = match (&alternatives[..], &self.scheme.occurrences[group.occurrence].name) {
            ([only], _) if is_one_symbol && only.len() == 1 => layout::sequence(only),
            (all, label) => {
                let label = label.as_ref().map_or(String::new(), |label| format!("{label}:"));
                format!("{label}({})", all.iter().map(|it| layout::sequence(it)).collect::<Vec<_>>().join(" | "))
            }
        };
        let mark = match group.repeat {
            Repeat::Once => "",
            Repeat::Optional => "?",
            Repeat::Any => "*",
            Repeat::Some => "+",
        };
        match &group.separator {
            Some(separator) => {
                let trailing = if group.trailing { "?" } else { "" };
                text += &format!(" {mark}{mark} {}{trailing}", layout::sequence(&inner(separator)));
            }
            None => text += mark,
        }
        Some(text)
    }

    fn is_suffixed_by(&self, mention: &Mention, group: &Group) -> bool {
        let occurrence = &self.scheme.occurrences[mention.occurrence];
        occurrence.suffixed && occurrence.path.last().is_some_and(|branch| branch.group == group.occurrence)
    }

    fn statement(&self, statement: &Statement) -> Chunk {
        let is_ending = |target: &Use| self.source.range(target.site) == self.source.range(statement.site);
        let written_targets = statement.targets.iter().copied().filter(|target| !is_ending(target));
        let uses: Vec<_> = written_targets.chain(statement.code.uses()).collect();
        let text = self.source.code(statement.site, &uses, |it| self.name(it.var)).trim_end_matches(';').to_owned();
        // An ending expression defines the head's attribute, or else the value of its group.
        match statement.targets.first().filter(|target| is_ending(target)).and_then(|target| self.name(target.var)) {
            Some(target) => Chunk::Value(format!("{target} = {text}")),
            None if matches!(statement.kind, Kind::Equation | Kind::Diverging) => Chunk::Value(text),
            None => Chunk::Statement(text),
        }
    }

    /// A copy that a short form stood for, or the `Option` of `L1?`. What `propagate` implies, it still does.
    fn implied(&self, statement: &Statement) -> Option<Chunk> {
        let to = statement.targets.first()?.var;
        if to.outside.is_some() {
            let value = match (statement.code.uses().first(), to.slot) {
                (Some(read), _) => format!("Some({})", self.name(read.var)?),
                (None, Slot::Synthesized(index)) => format!("None::<{}>", self.recursion.type_of(index)),
                (None, _) => "None::<sdt::Span>".to_owned(),
            };
            return Some(Chunk::Statement(format!("#[allow(unused_mut)] let mut {} = {value}", self.name(to)?)));
        }
        let (from, attribute) = (statement.as_copy()?.1.var, self.scheme.attribute_name(to));
        let is_handed_down = matches!(to.slot, Slot::Inherited(_));
        if is_handed_down
            && (self.is_propagated(attribute) || self.scheme.passes_through(from.occurrence, to.occurrence))
        {
            return None;
        }
        let name = |var: Var| {
            self.name(var).unwrap_or_else(|| format!("{}.{attribute}", self.scheme.occurrence_name(var.occurrence)))
        };
        Some(Chunk::Value(format!("{} = {}", name(to), name(from))))
    }
}
