//! Finds each `X.a` in the actions of one alternative, and which attribute it means.
//!
//! Afterwards a top-level assignment to attributes is an equation.

use proc_macro2::Delimiter;

use super::code::{Code, Kind, Piece, Slot, Statement, Use, Var};
use super::symbols::Symbols;
use super::{Item, OccurrenceId, Scheme, Sequence, Symbol, guards, rust};
use crate::diagnostics::{AttributeProblem, Diagnostics, Site, SyntaxProblem};
use crate::support::{Set, nearest};
use crate::syntax::ast::Name;

/// An `X.a` whose `X` is known, whether or not that has an `a`.
pub struct Naming {
    pub occurrence: OccurrenceId,
    pub attribute: String,
    pub site: Site,
    /// Whether it stands left of the `=` of an equation.
    pub is_target: bool,
}

/// Resolves the names. Gives them all, and the occurrences that a faulty one may have meant.
pub fn resolve(
    sequence: &mut Sequence,
    head: OccurrenceId,
    scheme: &Scheme,
    symbols: &Symbols<'_>,
    diagnostics: &mut Diagnostics,
) -> (Vec<Naming>, Set<OccurrenceId>) {
    let mut variables: Vec<_> = scheme.header.context.iter().map(|(name, _)| Name::from(name).text).collect();
    for statement in sequence.statements() {
        bare_words(&statement.code, &mut variables);
    }
    guards::read_all(sequence, head, scheme);
    let mut resolver = Resolver {
        scheme,
        symbols,
        diagnostics,
        head,
        variables,
        scopes: Vec::new(),
        namings: Vec::new(),
        doubtful: Set::new(),
        reported: Set::new(),
    };
    resolver.sequence(sequence);
    (resolver.namings, resolver.doubtful)
}

/// The words that no dot follows. If one of them has a dot elsewhere, it is a Rust variable there too.
pub fn bare_words(Code(pieces): &Code, words: &mut Vec<String>) {
    for (at, piece) in pieces.iter().enumerate() {
        if let Piece::Group(_, _, inner) = piece {
            bare_words(inner, words);
        } else if let Some(ident) = piece.ident()
            && !pieces.get(at + 1).is_some_and(|next| next.is_punct('.') || next.is_joint(':'))
        {
            words.push(Name::from(ident).text);
        }
    }
}

/// The occurrences of one sequence.
#[derive(Default)]
struct Scope {
    own: Vec<OccurrenceId>,
    in_groups: Vec<OccurrenceId>,
}

struct Resolver<'a, 'ast> {
    scheme: &'a Scheme,
    symbols: &'a Symbols<'ast>,
    diagnostics: &'a mut Diagnostics,
    head: OccurrenceId,
    /// The words that are Rust variables somewhere in the alternative, so that `word.field` is no mistake.
    variables: Vec<String>,
    /// One for each sequence around the current statement, outermost first.
    scopes: Vec<Scope>,
    namings: Vec<Naming>,
    doubtful: Set<OccurrenceId>,
    /// The faulty `X` and `X.a` that have had their error.
    reported: Set<String>,
}

impl Resolver<'_, '_> {
    fn sequence(&mut self, sequence: &mut Sequence) {
        let mut scope = Scope::default();
        sequence.visit(&mut |item| {
            let Some(id) = item.occurrence() else { return };
            let occurrence = &self.scheme.occurrences[id];
            let is_own = occurrence.path.len() - usize::from(occurrence.suffixed) == self.scopes.len();
            if is_own { scope.own.push(id) } else { scope.in_groups.push(id) }
        });
        self.scopes.push(scope);
        if let Some(guard) = &mut sequence.guard {
            self.code(&mut guard.code);
            guard.can_run_ahead &= guard.code.uses().is_empty();
        }
        for item in &mut sequence.items {
            match item {
                Item::Statement(statement) => self.statement(statement),
                Item::Group(group) => {
                    for inner in group.sequences_mut() {
                        self.sequence(inner);
                    }
                }
                Item::Symbol(_) => {}
            }
        }
        self.scopes.pop();
    }

    fn statement(&mut self, statement: &mut Statement) {
        let (first, assigned) = (self.namings.len(), count_targets(&statement.code));
        self.code(&mut statement.code);
        self.cut_at_a_missing_semicolon(&mut statement.code);
        for naming in self.namings[first..].iter_mut().take(assigned) {
            naming.is_target = true;
        }
        let changed = match statement.kind {
            Kind::Let(_) => rust::bound_variables(&statement.code),
            _ => rust::assigned_variable(&statement.code).into_iter().collect(),
        };
        for name in changed {
            if self.scheme.header.context.iter().any(|(parameter, _)| Name::from(parameter).text == name.text) {
                self.diagnostics.error(name.span, AttributeProblem::ChangesContext { name: name.text });
            }
        }
        let pieces = &mut statement.code.0;
        if let [left, rest @ ..] = &pieces[..]
            && rust::starts_assignment(rest)
            && let Some(targets) = targets(left)
        {
            pieces.drain(..2);
            pieces.pop_if(|last| last.is_punct(';'));
            (statement.kind, statement.targets) = (Kind::Equation, targets);
        }
    }

    /// Drops an equation that follows a statement without its `;`. That would seem to read all that the equation names.
    fn cut_at_a_missing_semicolon(&mut self, Code(pieces): &mut Code) {
        let starts_equation = |&at: &usize| {
            matches!(pieces[at], Piece::Attribute(Use { assigned: true, .. }))
                && rust::ends_in_an_operand(&pieces[..at])
        };
        let Some(at) = (1..pieces.len()).find(starts_equation) else { return };
        self.diagnostics.error(pieces[at - 1].site(), SyntaxProblem::MissingSemicolonInAction);
        for dropped in Code(pieces.split_off(at)).uses() {
            self.doubtful.insert(dropped.var.occurrence);
        }
    }

    fn code(&mut self, code: &mut Code) {
        replace_dotted(code, &mut |name, attribute, after| {
            let site = Site { first: name.span, last: attribute.span };
            let var = self.attribute(name, attribute, site)?;
            Some(Piece::Attribute(Use { var, site, assigned: rust::starts_assignment(after) }))
        });
    }

    fn is_named(&self, occurrence: OccurrenceId, name: &str) -> bool {
        self.scheme.occurrences[occurrence].name.as_deref() == Some(name)
    }

    /// The occurrences of the whole alternative that have a name, and then the head.
    fn visible(&self) -> Vec<OccurrenceId> {
        let mut visible = match self.scopes.first() {
            Some(body) => [&body.own[..], &body.in_groups].concat(),
            None => Vec::new(),
        };
        visible.push(self.head);
        visible.retain(|&id| self.scheme.occurrences[id].name.is_some());
        visible
    }

    /// The occurrences that a name may mean.
    ///
    /// Those that stand directly in a sequence around the statement come before those in its groups, and the innermost
    /// sequence first. Nothing hides the head, so any other occurrence of its name makes that ambiguous.
    fn candidates(&self, name: &str) -> Vec<OccurrenceId> {
        let named =
            |list: &[OccurrenceId]| list.iter().copied().filter(|&id| self.is_named(id, name)).collect::<Vec<_>>();
        if self.is_named(self.head, name) {
            return named(&self.visible());
        }
        let scopes = || self.scopes.iter().rev();
        let lists = scopes().map(|scope| &scope.own).chain(scopes().map(|scope| &scope.in_groups));
        lists.map(|list| named(list)).find(|found| !found.is_empty()).unwrap_or_default()
    }

    /// The variable of an `X.a`. There is none if that is faulty, or plain Rust.
    fn attribute(&mut self, name: &Name, attribute: &Name, site: Site) -> Option<Var> {
        let (problem, meant) = match self.candidates(&name.text)[..] {
            [] => self.absent(name, attribute)?,
            [occurrence] if self.is_stand_in(occurrence) => return None,
            [occurrence] => return self.attribute_of(occurrence, attribute, site),
            ref several => {
                let with_head = several.contains(&self.head);
                (AttributeProblem::AmbiguousName { name: name.text.clone(), with_head }, several.to_vec())
            }
        };
        self.doubtful.extend(meant);
        self.report_once(name.text.clone(), site, problem);
        None
    }

    /// The variable of an `X.a` whose `X` is known.
    fn attribute_of(&mut self, occurrence: OccurrenceId, attribute: &Name, site: Site) -> Option<Var> {
        let attribute = attribute.text.clone();
        self.namings.push(Naming { occurrence, attribute: attribute.clone(), site, is_target: false });
        let known = self.attributes(occurrence);
        if let Some((_, var)) = known.iter().find(|(own, _)| *own == attribute) {
            return Some(*var);
        }
        self.doubtful.insert(occurrence);
        if self.scheme.rule_of(occurrence).is_some() && self.scheme.self_declaring.contains_key(&attribute) {
            // Whether the rule needs the attribute is for `needs` to say, which sees all rules.
            return None;
        }
        let symbol = self.scheme.occurrence_name(occurrence).to_owned();
        let written = format!("{symbol}.{attribute}");
        if self.scheme.rule_of(occurrence).is_some() && self.scheme.propagated.iter().any(|it| it.text == attribute) {
            self.report_once(written, site, AttributeProblem::PropagatedWithoutType { symbol, attribute });
            return None;
        }
        let known: Vec<_> = known.into_iter().map(|(name, _)| name).collect();
        let for_the_asking = self.scheme.self_declaring.keys();
        let nearest = nearest(&attribute, known.iter().chain(for_the_asking).map(String::as_str));
        let stands_for = self.scheme.stands_for(occurrence);
        let problem = AttributeProblem::UnknownAttribute { symbol, attribute, nearest, known, stands_for };
        self.report_once(written, site, problem);
        None
    }

    fn report_once(&mut self, subject: String, site: Site, problem: AttributeProblem) {
        if self.reported.insert(subject) {
            self.diagnostics.error(site, problem);
        }
    }

    /// The problem with a name that no occurrence has, and those that it may have meant, unless it may well be Rust's.
    fn absent(&self, name: &Name, attribute: &Name) -> Option<(AttributeProblem, Vec<OccurrenceId>)> {
        // An unknown symbol in the body may be a slip for this very name.
        if self.variables.contains(&name.text) || self.visible().into_iter().any(|id| self.is_stand_in(id)) {
            return None;
        }
        // `gap` is a likely name for a field of the user's, so it proves nothing.
        let has_it = |&occurrence: &OccurrenceId| {
            self.attributes(occurrence).iter().any(|(own, var)| *own == attribute.text && var.slot != Slot::Gap)
        };
        let mut owners = self.visible();
        owners.retain(has_it);
        let symbol = self.symbols.named(name);
        let relative = owners
            .iter()
            .find(|&&id| id != self.head && symbol.is_some() && self.scheme.occurrences[id].symbol == symbol);
        if let Some(&relative) = relative
            && let bare = self.scheme.occurrence_name(relative).to_owned()
            && self.candidates(&bare).len() > 1
        {
            return Some((AttributeProblem::SubscriptOnlyInAction { name: name.text.clone(), bare }, owners));
        }
        if let Some(&instance) = owners.iter().find(|&&id| self.scheme.has_argument(id, &name.text)) {
            let instance = self.scheme.occurrence_name(instance).to_owned();
            return Some((AttributeProblem::NamesAnArgument { name: name.text.clone(), instance }, owners));
        }
        let names = owners.iter().map(|&id| self.scheme.occurrence_name(id));
        let nearest =
            relative.map(|&id| self.scheme.occurrence_name(id).to_owned()).or_else(|| nearest(&name.text, names));
        let is_declared = symbol.is_some_and(|symbol| self.has_attribute(symbol, &attribute.text));
        // Only a constant in capitals has fields without having been declared nearby.
        let looks_misspelt = nearest.is_some() && name.text.contains(char::is_lowercase);
        if !is_declared && !looks_misspelt {
            return None;
        }
        let present = self.visible().into_iter().map(|id| self.scheme.occurrence_name(id).to_owned()).collect();
        Some((AttributeProblem::UnknownOccurrence { name: name.text.clone(), nearest, present }, owners))
    }

    /// Whether a symbol has an attribute of this name, the built-in `gap` aside.
    fn has_attribute(&self, symbol: Symbol, name: &str) -> bool {
        let is_declared = match symbol {
            Symbol::Rule(rule) => self.scheme.rules[rule].has_attribute(name),
            Symbol::Token(token) => self.scheme.tokens[token].synthesized.iter().any(|own| own.name.text == name),
        };
        is_declared || matches!(name, "text" | "span")
    }

    fn is_stand_in(&self, occurrence: OccurrenceId) -> bool {
        let symbol = self.scheme.occurrences[occurrence].symbol;
        matches!(symbol, Some(Symbol::Token(token)) if self.scheme.tokens[token].stand_in)
    }

    /// The attributes by name. A declared one comes before the built-in one that it hides.
    fn attributes(&self, occurrence: OccurrenceId) -> Vec<(String, Var)> {
        let is_group = self.scheme.occurrences[occurrence].symbol.is_none();
        let inherited = (0..self.scheme.inherited(occurrence).len()).map(Slot::Inherited);
        let synthesized = (0..self.scheme.synthesized(occurrence).len() + usize::from(is_group)).map(Slot::Synthesized);
        let vars = inherited.chain(synthesized).chain(Slot::BUILT_IN).map(|slot| occurrence.var(slot));
        let whole = self.scheme.occurrences[occurrence].whole.map(|var| ("val".to_owned(), var));
        whole.into_iter().chain(vars.map(|var| (self.scheme.attribute_name(var).to_owned(), var))).collect()
    }
}

/// How many attributes a statement starts by assigning to, before any is resolved.
fn count_targets(Code(pieces): &Code) -> usize {
    match &pieces[..] {
        [Piece::Group(Delimiter::Parenthesis, _, Code(list)), rest @ ..] if rust::starts_assignment(rest) => {
            list.iter().filter(|piece| piece.is_punct('.')).count()
        }
        [_, dot, _, rest @ ..] if dot.is_punct('.') && rust::starts_assignment(rest) => 1,
        _ => 0,
    }
}

/// The attributes of `X.a` or `(X.a, X.b)`.
fn targets(left: &Piece) -> Option<Vec<Use>> {
    let target = |pieces: &[Piece]| if let [Piece::Attribute(it)] = pieces { Some(*it) } else { None };
    match left {
        Piece::Group(Delimiter::Parenthesis, _, Code(list)) if !list.is_empty() => {
            let list = if list[list.len() - 1].is_punct(',') { &list[..list.len() - 1] } else { list };
            list.split(|piece| piece.is_punct(',')).map(target).collect()
        }
        _ => target(std::slice::from_ref(left)).map(|only| vec![only]),
    }
}

/// Offers each `name.word` that is no field of something else and no method call for replacement.
pub fn replace_dotted(code: &mut Code, replace: &mut impl FnMut(&Name, &Name, &[Piece]) -> Option<Piece>) {
    let mut pieces = std::mem::take(&mut code.0).into_iter();
    while let Some(mut piece) = pieces.next() {
        if let Piece::Group(_, _, inner) = &mut piece {
            replace_dotted(inner, replace);
        } else if let [dot, word, after @ ..] = pieces.as_slice()
            && let (Some(name), Some(word)) = (piece.ident(), word.ident())
            && dot.is_punct('.')
            && !rust::is_member(&code.0)
            && !rust::starts_call(after)
            && let Some(replacement) = replace(&name.into(), &word.into(), after)
        {
            piece = replacement;
            pieces.nth(1);
        }
        code.0.push(piece);
    }
}
