//! Gives a parameter of a generic rule its `val`, which is all that the argument synthesizes.
//!
//! Where that is one attribute, `val` is another name for it. Otherwise it is the value of an empty group right behind
//! the parameter, which later passes take like any other, and the attributes are the fields of that tuple:
//!
//! ```text
//! as written   X { X.a += 1; f(X.val) }
//! resolved     X whole:({ (X.a, X.b) }) { whole.val.0 += 1; f(whole.val) }
//! ```
//!
//! A collector needs a value of its own, so an attribute that is collected stays where it is, and the tuple has a
//! clone.

use proc_macro2::{Delimiter, Literal, Punct, Spacing, Span, TokenTree};
use quote::quote_spanned;

use super::code::{Code, Kind, Piece, Slot, Statement, Use, Var, Written};
use super::{
    Branch, Count, Form, Group, Item, Mention, Occurrence, OccurrenceId, Repeat, RuleId, Scheme, Sequence, SequenceId,
    Symbol,
};
use crate::support::{Id, Map};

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

/// What the actions of a rule want of the tuples of its parameters.
///
/// It goes by symbol and not by occurrence, so that alternatives with a common prefix get the same groups in it.
#[derive(Default)]
struct Wanted {
    tuples: Vec<Symbol>,
    /// The attributes that are needed beside the tuple.
    apart: Vec<Likeness>,
}

/// What an attribute has in common with its counterpart in another alternative.
#[derive(PartialEq)]
struct Likeness {
    symbol: Option<Symbol>,
    slot: Slot,
    groups_around: usize,
}

impl Likeness {
    fn of(var: Var, scheme: &Scheme) -> Self {
        let Occurrence { symbol, path, .. } = &scheme.occurrences[var.occurrence];
        Self { symbol: *symbol, slot: var.slot, groups_around: path.len() }
    }
}

/// Adds the groups to the alternatives of a rule. `sequences` counts the ids that have been given out.
pub fn define(rule: RuleId, scheme: &mut Scheme, sequences: &mut usize) {
    let mut alternatives = std::mem::take(&mut scheme.rules[rule].alternatives);
    let mut wanted = Wanted::default();
    for alternative in &alternatives {
        let parameters = parameters(alternative, scheme);
        wanted.find(alternative, &parameters, &mut Vec::new(), scheme);
    }
    for alternative in &mut alternatives {
        let by_copies = Wanted::by_copies(alternative, scheme.rules[rule].head, scheme);
        let fields = add_tuples(alternative, by_copies.as_ref().unwrap_or(&wanted), scheme, sequences);
        alternative.visit_sequences_mut(&mut |sequence| {
            for item in &mut sequence.items {
                if let Item::Statement(statement) = item {
                    name_fields(statement, &fields);
                }
            }
        });
    }
    scheme.rules[rule].alternatives = alternatives;
}

/// Puts a group behind each parameter whose tuple is wanted, and gives the attributes that have moved into those.
fn add_tuples(alternative: &mut Sequence, wanted: &Wanted, scheme: &Scheme, sequences: &mut usize) -> Fields {
    let mut fields = Fields::new();
    alternative.visit_sequences_mut(&mut |sequence| {
        for at in (0..sequence.items.len()).rev() {
            let Item::Symbol(mention) = &sequence.items[at] else { continue };
            let Some(value) = scheme.tuple_of(mention.occurrence) else { continue };
            let Some(parts) = wanted.parts(mention, scheme) else { continue };
            for (index, part) in parts.iter().enumerate().filter(|(_, part)| !part.is_cloned) {
                fields.insert(part.var, (value, index));
            }
            sequence.items.insert(at + 1, group(value, &parts, SequenceId::new(*sequences), scheme));
            *sequences += 1;
        }
    });
    fields
}

impl Scheme {
    /// The `val` of a parameter, if it is a tuple, which a group of its own holds.
    pub fn tuple_of(&self, parameter: OccurrenceId) -> Option<Var> {
        self.occurrences[parameter].whole.filter(|value| value.occurrence != parameter)
    }
}

/// The symbols of an alternative whose `val` is a tuple, by that.
fn parameters(alternative: &Sequence, scheme: &Scheme) -> Map<Var, Symbol> {
    alternative.mentions().into_iter().filter_map(|it| Some((scheme.tuple_of(it.occurrence)?, it.symbol))).collect()
}

/// An attribute that goes into a tuple.
struct Part {
    var: Var,
    is_cloned: bool,
}

impl Wanted {
    /// Notes what the statements of a sequence read, which stands in the groups of `path`.
    fn find(&mut self, sequence: &Sequence, parameters: &Map<Var, Symbol>, path: &mut Vec<Branch>, scheme: &Scheme) {
        for item in &sequence.items {
            match item {
                Item::Symbol(_) => {}
                Item::Statement(statement) => {
                    for Use { var, .. } in statement.code.uses() {
                        let read = &scheme.occurrences[var.occurrence];
                        let is_collected = read.count_through(read.groups_apart_from(path)) != Count::One;
                        if let Some(&symbol) = parameters.get(&var) {
                            add_once(&mut self.tuples, symbol);
                        } else if read.is_parameter && is_collected {
                            add_once(&mut self.apart, Likeness::of(var, scheme));
                        }
                    }
                }
                Item::Group(group) => {
                    for (branch, inner) in group.branches().into_iter().zip(group.sequences()) {
                        path.push(branch);
                        self.find(inner, parameters, path, scheme);
                        path.pop();
                    }
                }
            }
        }
    }

    /// What an alternative wants that is just one symbol, whose attributes are copied to the head.
    fn by_copies(alternative: &Sequence, head: OccurrenceId, scheme: &Scheme) -> Option<Self> {
        let (Form::OneElement, [Item::Symbol(only)]) = (alternative.form, &alternative.items[..]) else { return None };
        let mut wanted = Self::default();
        for (_, from) in scheme.copied_up(only.occurrence, head) {
            if from.occurrence == only.occurrence {
                wanted.apart.push(Likeness::of(from, scheme));
            } else {
                wanted.tuples.push(only.symbol);
            }
        }
        Some(wanted)
    }

    /// What goes into the tuple of a parameter, if that is wanted.
    fn parts(&self, parameter: &Mention, scheme: &Scheme) -> Option<Vec<Part>> {
        if !self.tuples.contains(&parameter.symbol) {
            return None;
        }
        let part = |var: Var| Part { var, is_cloned: self.apart.contains(&Likeness::of(var, scheme)) };
        Some(scheme.results(parameter.occurrence).into_iter().map(part).collect())
    }
}

fn add_once<T: PartialEq>(list: &mut Vec<T>, item: T) {
    if !list.contains(&item) {
        list.push(item);
    }
}

/// `({ value = (X.a, X.b) })`
fn group(value: Var, parts: &[Part], id: SequenceId, scheme: &Scheme) -> Item {
    let (site, mut pieces) = (scheme.occurrences[value.occurrence].site, Vec::new());
    let in_parentheses = |pieces| Piece::Group(Delimiter::Parenthesis, Span::mixed_site(), Code(pieces));
    for &Part { var, is_cloned } in parts {
        let read = Piece::Attribute(Use { var, site, assigned: false });
        if is_cloned {
            pieces.extend(Code::from(quote_spanned!(Span::mixed_site()=> ::core::clone::Clone::clone)).0);
            pieces.push(in_parentheses(vec![mark('&', site.first), read]));
        } else {
            pieces.push(read);
        }
        pieces.push(mark(',', site.last));
    }
    let equation = Statement { code: Code(vec![in_parentheses(pieces)]), ..Statement::copy(value, value, site) };
    let (items, text) = (vec![Item::Statement(equation)], "()".to_owned());
    let only = Sequence { id, guard: None, items, form: Form::Inline, optional_start: None, text: text.clone(), site };
    let (occurrence, alternatives) = (value.occurrence, vec![only]);
    Item::Group(Group { occurrence, alternatives, repeat: Repeat::Once, separator: None, trailing: false, text })
}

fn mark(mark: char, span: Span) -> Piece {
    let mut mark = Punct::new(mark, Spacing::Alone);
    mark.set_span(span);
    Piece::Leaf(mark.into())
}

/// For each attribute that has gone into a tuple, that tuple and its index there.
type Fields = Map<Var, (Var, usize)>;

/// Writes `X.val.0` for `X.a`.
fn name_fields(statement: &mut Statement, fields: &Fields) {
    // So far the only implied statements are those that make the tuples.
    if statement.written == Written::Implied {
        return;
    }
    // An equation for such an attribute is an update, and so a plain assignment to the field.
    if let [target] = statement.targets[..]
        && fields.contains_key(&target.var)
    {
        let end = statement.site.last;
        let value = std::mem::take(&mut statement.code.0);
        statement.code.0 =
            [vec![Piece::Attribute(target), mark('=', target.site.last)], value, vec![mark(';', end)]].concat();
        (statement.kind, statement.targets) = (Kind::Plain, Vec::new());
    }
    replace_reads(&mut statement.code, fields);
}

fn replace_reads(code: &mut Code, fields: &Fields) {
    for mut piece in std::mem::take(&mut code.0) {
        if let Piece::Group(_, _, inner) = &mut piece {
            replace_reads(inner, fields);
        } else if let Piece::Attribute(Use { var, site, .. }) = piece
            && let Some(&(value, index)) = fields.get(&var)
        {
            let mut index = Literal::usize_unsuffixed(index);
            index.set_span(site.last);
            code.0.extend([Piece::Attribute(Use { var: value, site, assigned: false }), mark('.', site.last)]);
            piece = Piece::Leaf(TokenTree::Literal(index));
        }
        code.0.push(piece);
    }
}
