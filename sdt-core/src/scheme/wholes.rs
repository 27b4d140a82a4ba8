//! Gives a parameter of a generic rule its `val`, which is all that the argument synthesizes.
//!
//! Where that is one attribute, `val` is another name for it. Otherwise it is the value of an empty group right behind the
//! parameter, which later passes take like any other:
//!
//! ```text
//! as written   X* { f(X.val) }
//! resolved     (X whole:({ (X.a, X.b) }))* { f(whole.val) }
//! ```

use proc_macro2::{Delimiter, Punct, Spacing, Span};

use super::code::{Code, Piece, Slot, Statement, Use, Var};
use super::{Form, Group, Item, Occurrence, OccurrenceId, Repeat, RuleId, Scheme, Sequence, SequenceId, Symbol};
use crate::support::{Id, Set};

/// Makes an occurrence a parameter.
pub fn declare(parameter: OccurrenceId, scheme: &mut Scheme) {
    scheme.occurrences[parameter].is_parameter = true;
    let mut declared = scheme.inherited(parameter).iter().chain(scheme.synthesized(parameter));
    if declared.any(|attribute| attribute.name.text == "val") {
        return;
    }
    let mut holder = parameter;
    if scheme.synthesized(parameter).len() != 1 {
        let Occurrence { name, site, path, .. } = scheme.occurrences[parameter].clone();
        holder = scheme.occurrences.push(Occurrence::new(name, None, site, path));
    }
    scheme.occurrences[parameter].whole = Some(holder.var(Slot::Synthesized(0)));
}

/// Adds the groups to the alternatives of a rule. `sequences` counts the ids that have been given out.
pub fn define(rule: RuleId, scheme: &mut Scheme, sequences: &mut usize) {
    let mut alternatives = std::mem::take(&mut scheme.rules[rule].alternatives);
    let reads: Vec<_> = alternatives.iter().map(|it| read_by(it, scheme.rules[rule].head, scheme)).collect();
    // Alternatives that do not read the value get its group too, so that they still share a prefix with those that do.
    let mut read_whole: Vec<Symbol> = Vec::new();
    for (alternative, reads) in alternatives.iter().zip(&reads) {
        for mention in alternative.mentions() {
            if whole_group(mention.occurrence, scheme).is_some_and(|value| reads.contains(&value)) {
                read_whole.push(mention.symbol);
            }
        }
    }
    for (alternative, reads) in alternatives.iter_mut().zip(&reads) {
        alternative.visit_sequences_mut(&mut |sequence| {
            for at in (0..sequence.items.len()).rev() {
                let Item::Symbol(mention) = &sequence.items[at] else { continue };
                let Some(value) = whole_group(mention.occurrence, scheme) else { continue };
                let parts = scheme.results(mention.occurrence);
                let would_take_a_part = parts.iter().any(|part| reads.contains(part));
                if reads.contains(&value) || read_whole.contains(&mention.symbol) && !would_take_a_part {
                    sequence.items.insert(at + 1, group(value, &parts, SequenceId::new(*sequences), scheme));
                    *sequences += 1;
                }
            }
        });
    }
    scheme.rules[rule].alternatives = alternatives;
}

/// The `val` of a parameter, if it takes a group.
fn whole_group(parameter: OccurrenceId, scheme: &Scheme) -> Option<Var> {
    scheme.occurrences[parameter].whole.filter(|value| value.occurrence != parameter)
}

/// The attributes that an alternative reads, or copies to its head if it is just one symbol.
fn read_by(alternative: &Sequence, head: OccurrenceId, scheme: &Scheme) -> Set<Var> {
    if let (Form::OneElement, [Item::Symbol(only)]) = (alternative.form, &alternative.items[..]) {
        return scheme.copied_up(only.occurrence, head).into_iter().map(|(_, from)| from).collect();
    }
    let mut reads = Set::new();
    for statement in alternative.statements() {
        reads.extend(statement.code.uses().iter().map(|read| read.var));
    }
    reads
}

/// `({ value = (X.a, X.b) })`
fn group(value: Var, parts: &[Var], id: SequenceId, scheme: &Scheme) -> Item {
    let (site, mut pieces) = (scheme.occurrences[value.occurrence].site, Vec::new());
    for &var in parts {
        pieces.push(Piece::Attribute(Use { var, site, assigned: false }));
        pieces.push(Piece::Leaf(Punct::new(',', Spacing::Alone).into()));
    }
    let code = Code(vec![Piece::Group(Delimiter::Parenthesis, Span::mixed_site(), Code(pieces))]);
    let (items, text) =
        (vec![Item::Statement(Statement { code, ..Statement::copy(value, value, site) })], "()".to_owned());
    let only = Sequence { id, guard: None, items, form: Form::Inline, optional_start: None, text: text.clone(), site };
    let (occurrence, alternatives) = (value.occurrence, vec![only]);
    Item::Group(Group { occurrence, alternatives, repeat: Repeat::Once, separator: None, trailing: false, text })
}
