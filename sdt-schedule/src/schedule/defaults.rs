//! Spells out the short forms as equations.

use crate::diagnostics::{Diagnostics, GrammarProblem};
use crate::scheme::code::{Kind, Slot, Statement, Use, Var};
use crate::scheme::{Group, Item, OccurrenceId, Scheme, Sequence};
use crate::support::{Map, Set, nearest};
use crate::syntax::ast::Attribute;

/// Lets ending expressions define the head's only synthesized attribute, and the `.val` of labelled groups.
pub fn use_endings(sequence: &mut Sequence, head: OccurrenceId, scheme: &Scheme) {
    sequence.visit_sequences_mut(&mut |sequence| {
        for item in &mut sequence.items {
            if let Item::Group(group) = item
                && scheme.occurrences[group.occurrence].name.is_some()
                && valueless_alternative(group).is_none()
            {
                let value = group.occurrence.var(Slot::Synthesized(0));
                for alternative in &mut group.alternatives {
                    define_ending(alternative, &[value]);
                }
            }
        }
    });
    if scheme.synthesized(head).len() == 1 {
        define_by_ending(sequence, head, scheme);
    }
}

/// Lets the ending expression define all synthesized attributes of the head, if no equation defines any.
pub fn define_by_ending(sequence: &mut Sequence, head: OccurrenceId, scheme: &Scheme) {
    let vars = scheme.results(head);
    if !vars.is_empty() && !defined(sequence).iter().any(|var| vars.contains(var)) {
        define_ending(sequence, &vars);
    }
}

/// An alternative that keeps a labelled group from having a `.val`.
pub fn valueless_alternative(group: &Group) -> Option<&Sequence> {
    let value = group.occurrence.var(Slot::Synthesized(0));
    let has_value = |last: &Statement| matches!(last.kind, Kind::Ending | Kind::Diverging) || last.defines(value);
    group.alternatives.iter().find(|alternative| {
        let last = alternative.items.iter().rfind(|item| matches!(item, Item::Statement(_)));
        !matches!(last, Some(Item::Statement(last)) if has_value(last))
    })
}

fn define_ending(sequence: &mut Sequence, vars: &[Var]) {
    if let Some(Item::Statement(last)) = sequence.items.iter_mut().rfind(|item| matches!(item, Item::Statement(_)))
        && last.kind == Kind::Ending
    {
        last.kind = Kind::Equation;
        last.targets = vars.iter().map(|&var| Use { var, site: last.site, assigned: false }).collect();
    }
}

fn defined(sequence: &Sequence) -> Set<Var> {
    let mut defined = Set::new();
    for statement in sequence.statements() {
        defined.extend(statement.targets.iter().map(|target| target.var));
    }
    defined
}

/// The indices of the attributes in `to` that have a namesake in `from`, and of that namesake.
fn namesakes<'a>(to: &'a [Attribute], from: &'a [Attribute]) -> impl Iterator<Item = (usize, usize)> + 'a {
    let namesake = move |wanted: &Attribute| from.iter().position(|it| it.name.text == wanted.name.text);
    to.iter().enumerate().filter_map(move |(index, wanted)| Some((index, namesake(wanted)?)))
}

/// In an alternative that is one symbol, copies same-named attributes both ways.
pub fn copy_through(sequence: &mut Sequence, head: OccurrenceId, scheme: &Scheme) {
    // A parameter may have the group for its `val` behind it.
    let Some(Item::Symbol(mention)) = sequence.items.first() else { return };
    let (only, site) = (mention.occurrence, sequence.site);
    let down = namesakes(scheme.inherited(only), scheme.inherited(head))
        .map(|(to, from)| Statement::copy(only.var(Slot::Inherited(to)), head.var(Slot::Inherited(from)), site));
    let up = scheme.copied_up(only, head).into_iter().map(|(to, from)| Statement::copy(to, from, site));
    for (place, copy) in down.enumerate() {
        sequence.items.insert(place, Item::Statement(copy));
    }
    sequence.items.extend(up.map(Item::Statement));
}

/// Gives each attribute that is propagated or passes through, and has no equation, the head's, right before its symbol.
pub fn propagate(sequence: &mut Sequence, head: OccurrenceId, scheme: &Scheme) {
    let defined = defined(sequence);
    sequence.visit_sequences_mut(&mut |sequence| {
        for item in std::mem::take(&mut sequence.items) {
            if let Item::Symbol(mention) = &item {
                let (symbol, site) = (mention.occurrence, scheme.occurrences[mention.occurrence].site);
                for (to, from) in namesakes(scheme.inherited(symbol), scheme.inherited(head)) {
                    let (to, from) = (symbol.var(Slot::Inherited(to)), head.var(Slot::Inherited(from)));
                    let is_propagated = scheme.propagated.iter().any(|name| name.text == scheme.attribute_name(to));
                    if (is_propagated || scheme.passes_through(head, symbol)) && !defined.contains(&to) {
                        sequence.items.push(Item::Statement(Statement::copy(to, from, site)));
                    }
                }
                sort_copies(&mut sequence.items, symbol);
            }
            sequence.items.push(item);
        }
    });
}

/// Reports each name after `propagate` that no rule inherits.
pub fn check_propagated(scheme: &Scheme, diagnostics: &mut Diagnostics) {
    let mut inherited = Vec::new();
    for rule in scheme.rules.values() {
        inherited.extend(rule.inherited.iter().map(|it| it.name.text.as_str()));
    }
    for name in scheme.propagated.iter().filter(|name| !inherited.contains(&name.text.as_str())) {
        let nearest = nearest(&name.text, inherited.iter().copied());
        let problem = GrammarProblem::PropagatesNothing { name: name.text.clone(), nearest };
        // Beside errors a warning is dropped, yet a slip here is often their cause. With a type, it is their echo.
        if diagnostics.has_errors() && scheme.is_whole && !scheme.self_declaring.contains_key(&name.text) {
            diagnostics.error(name.span, problem)
        } else {
            diagnostics.warn(name.span, problem)
        }
    }
}

/// Orders the copies just before a symbol, so that alternatives share it whichever of them are written out.
fn sort_copies(items: &mut Vec<Item>, symbol: OccurrenceId) {
    let target = |item: &Item| {
        let Item::Statement(statement) = item else { return None };
        let (to, from) = statement.as_copy()?;
        (to.var.occurrence == symbol && from.var.occurrence != symbol).then_some(to.var)
    };
    let start = items.iter().rposition(|item| target(item).is_none()).map_or(0, |before| before + 1);
    // A map sorts them, which is less to compile than `sort_by_key`.
    let sorted: Map<_, _> = items.drain(start..).enumerate().map(|(at, item)| ((target(&item), at), item)).collect();
    items.extend(sorted.into_iter().map(|(_, item)| item));
}
