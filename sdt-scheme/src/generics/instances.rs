//! Makes a rule of each instance that a plain rule leads to.

use proc_macro2::Span;

use super::names::{Meaning, Names};
use super::{types, visit_symbols};
use crate::diagnostics::{Diagnostic, Diagnostics, GenericProblem};
use crate::limits;
use crate::support::{BitSet, Map};
use crate::syntax::ast::{Attribute, Filled, Name, Precedence, Rule, Symbol};
use crate::syntax::{Ast, count};

/// A symbol without parameters in it.
#[derive(Clone)]
struct Argument {
    /// A literal, or the name of a token, a rule or an instance.
    symbol: Symbol,
    /// A spelling that is the same for all ways to write it.
    key: String,
    synthesized: Vec<Attribute>,
    /// How many instances stand inside one another in it.
    depth: usize,
    /// Which instance it is, if any.
    instance: Option<usize>,
}

/// A generic rule, by its index, with its arguments.
struct Instance {
    generic: usize,
    arguments: Vec<Argument>,
    /// The instance itself, as an argument of others.
    whole: Argument,
}

/// A rule as it is written, and what its parameters stand for.
#[derive(Clone, Copy)]
struct Scope<'a> {
    rule: &'a Rule,
    arguments: &'a [Argument],
}

struct Writer<'a> {
    names: &'a Names<'a>,
    /// The generic rules whose instances would grow without end. None is made of those.
    endless: &'a BitSet<usize>,
    instances: Vec<Instance>,
    /// The index of each instance, by its generic rule and the keys of its arguments.
    by_key: Map<(usize, Vec<String>), usize>,
    /// The instances that stand in a body, and not just as an argument, in the order in which they were met.
    wanted: Vec<usize>,
    is_wanted: BitSet<usize>,
    /// The generic rules that have been given arguments.
    used: BitSet<usize>,
    /// How many tokens the instances would have if they were written out.
    size: usize,
    /// The first limit that has been passed. No instance is made after that.
    exceeded: Option<Diagnostic>,
}

/// The grammar with its instances in the place of each generic rule.
pub fn write_out(names: &Names<'_>, endless: &BitSet<usize>, diagnostics: &mut Diagnostics) -> Ast {
    let ast = names.ast;
    let mut writer = Writer {
        names,
        endless,
        instances: Vec::new(),
        by_key: Map::new(),
        wanted: Vec::new(),
        is_wanted: BitSet::default(),
        used: BitSet::default(),
        size: 0,
        exceeded: None,
    };
    let mut expanded = Ast { rules: Vec::new(), tables: Vec::new(), ..ast.clone() };
    let mut tables: Map<usize, Vec<&Precedence>> = Map::new();
    for table in &ast.tables {
        match names.generic(&table.rule) {
            Some(generic) => tables.get_or_default(generic).push(table),
            None => expanded.tables.push(table.clone()),
        }
    }
    // For each rule as written, what takes its place.
    let mut made = vec![Vec::new(); ast.rules.len()];
    for (index, rule) in ast.rules.iter().enumerate() {
        // A rule that is declared after a generic one of its name has been reported.
        if rule.parameters.is_empty() && names.generic(&rule.name).is_none() {
            made[index].push(writer.with_body(Scope { rule, arguments: &[] }));
        }
    }
    // The body of one instance may want more.
    let mut next = 0;
    while let Some(&instance) = writer.wanted.get(next) {
        next += 1;
        let generic = writer.instances[instance].generic;
        let (rule, own_tables) = writer.instance(instance, tables.get(&generic).map_or(&[], Vec::as_slice));
        made[generic].push(rule);
        expanded.tables.extend(own_tables);
    }
    for (index, rule) in ast.rules.iter().enumerate() {
        if !rule.parameters.is_empty() && !writer.used.contains(index) {
            diagnostics.warn(rule.name.span, GenericProblem::Unused { rule: rule.name.text.clone() });
        }
    }
    if let Some(error) = writer.exceeded {
        diagnostics.absorb(vec![error]);
    }
    expanded.rules = made.into_iter().flatten().collect();
    expanded
}

impl Writer<'_> {
    /// The rule and the tables of an instance.
    fn instance(&mut self, instance: usize, tables: &[&Precedence]) -> (Rule, Vec<Precedence>) {
        let Instance { generic, arguments, whole } = &self.instances[instance];
        let written = &self.names.ast.rules[*generic];
        let arguments = arguments.clone();
        let spelling = whole.symbol.to_string();
        let scope = Scope { rule: written, arguments: &arguments };
        let mut rule = Rule {
            public: false,
            name: Name { text: spelling.clone(), span: written.name.span },
            parameters: Vec::new(),
            generic: Some(written.name.text.clone()),
            inherited: scope.attributes(&written.inherited),
            synthesized: scope.attributes(&written.synthesized),
            ..self.with_body(scope)
        };
        let mut tables: Vec<Precedence> = tables.iter().map(|&table| table.clone()).collect();
        let mut tokens: Vec<&mut Symbol> = rule.greedy.iter_mut().collect();
        for table in &mut tables {
            table.rule.text.clone_from(&spelling);
            tokens.extend(table.levels.iter_mut().flat_map(|(_, entries)| entries));
        }
        for token in tokens {
            if token.name().is_some_and(|name| written.parameters.iter().any(|it| it.text == name.text)) {
                self.fill(token, scope);
            }
        }
        (rule, tables)
    }

    /// A copy of a rule with its instances and parameters filled in.
    fn with_body(&mut self, scope: Scope<'_>) -> Rule {
        let mut rule = scope.rule.clone();
        visit_symbols(&mut rule.alternatives, &mut |symbol| self.fill(symbol, scope));
        rule
    }

    fn fill(&mut self, symbol: &mut Symbol, scope: Scope<'_>) {
        if self.names.is_left_to_scheme(symbol, scope.rule) {
            return;
        }
        let Some(written) = symbol.name().cloned() else { return };
        let meant = self.argument(symbol, scope).and_then(|argument| self.want(argument));
        let is_parameter = matches!(self.names.meaning(&written, scope.rule), Some(Meaning::Parameter(_)));
        *symbol = Symbol::Filled(Box::new(Filled { written, meant, is_parameter }));
    }

    /// The symbol of an argument, which gets a rule if it is an instance. There is none past a limit.
    fn want(&mut self, Argument { symbol, instance, .. }: Argument) -> Option<Symbol> {
        if let Some(instance) = instance
            && !self.is_wanted.contains(instance)
        {
            let written = &self.names.ast.rules[self.instances[instance].generic];
            self.size += count(written.body.clone(), |_| true);
            self.limit(self.size, limits::INSTANCE_TOKENS, "tokens in the instances of generic rules", symbol.span())?;
            self.is_wanted.insert(instance);
            self.wanted.push(instance);
        }
        Some(symbol)
    }

    /// Gives nothing once this limit or an earlier one has been passed.
    fn limit(&mut self, amount: usize, limit: usize, what: &'static str, span: Span) -> Option<()> {
        if amount > limit {
            self.exceeded.get_or_insert(Diagnostic::too_many(span, what, limit));
        }
        if self.exceeded.is_some() { None } else { Some(()) }
    }

    /// What a symbol stands for, unless it has an error.
    fn argument(&mut self, symbol: &Symbol, scope: Scope<'_>) -> Option<Argument> {
        let plain = |symbol: Symbol, key: String, synthesized: &[Attribute]| {
            Some(Argument { symbol, key, synthesized: synthesized.to_vec(), depth: 0, instance: None })
        };
        if let Symbol::Literal(literal) = symbol {
            let (key, synthesized) = self.names.literal(literal);
            return plain(symbol.clone(), key, synthesized);
        }
        let name = symbol.name()?;
        match (self.names.meaning(name, scope.rule)?, symbol.arguments()) {
            (Meaning::Parameter(index), []) => Some(scope.arguments[index].clone()),
            (Meaning::Plain(declared, synthesized), []) => plain(
                Symbol::Name(Name { text: declared.text.clone(), span: name.span }),
                declared.text.clone(),
                synthesized,
            ),
            (Meaning::Generic(generic), written) => {
                self.used.insert(generic);
                let mut arguments = Vec::new();
                for argument in written {
                    arguments.push(self.argument(argument, scope)?);
                }
                self.applied(generic, arguments, name.span)
            }
            (Meaning::Parameter(_) | Meaning::Plain(..), _) => None,
        }
    }

    /// The instance of a generic rule for some arguments, unless it has an error.
    fn applied(&mut self, generic: usize, arguments: Vec<Argument>, span: Span) -> Option<Argument> {
        let rule = &self.names.ast.rules[generic];
        if arguments.len() != rule.parameters.len() || self.endless.contains(generic) || self.exceeded.is_some() {
            return None;
        }
        let key = (generic, arguments.iter().map(|argument| argument.key.clone()).collect());
        if let Some(&known) = self.by_key.get(&key) {
            return Some(self.instances[known].whole.clone());
        }
        let symbols = arguments.iter().map(|argument| argument.symbol.clone()).collect();
        let text = Symbol::Instance(rule.name.clone(), symbols).to_string();
        let depth = 1 + arguments.iter().map(|argument| argument.depth).max().unwrap_or(0);
        let widest = arguments.iter().map(|argument| size_of_types(&argument.synthesized)).max().unwrap_or(0);
        self.limit(depth, limits::INSTANCE_DEPTH, "instances inside one another", span)?;
        self.limit(text.len(), limits::INSTANCE_SPELLING, "bytes in the spelling of an instance", span)?;
        self.limit(widest, limits::INSTANCE_TYPE_TOKENS, "tokens in the types of an argument", span)?;
        self.limit(self.instances.len() + 1, limits::INSTANCES, "instances of generic rules", span)?;
        let scope = Scope { rule, arguments: &arguments };
        let synthesized = scope.attributes(&rule.synthesized);
        let types = size_of_types(&scope.attributes(&rule.inherited)) + size_of_types(&synthesized);
        self.size += types;
        self.limit(types, limits::INSTANCE_TYPE_TOKENS, "tokens in the types of an instance", span)?;
        self.by_key.insert(key, self.instances.len());
        let symbol = Symbol::Name(Name { text: text.clone(), span });
        let whole = Argument { symbol, key: text, synthesized, depth, instance: Some(self.instances.len()) };
        self.instances.push(Instance { generic, arguments, whole: whole.clone() });
        Some(whole)
    }
}

fn size_of_types(attributes: &[Attribute]) -> usize {
    attributes.iter().map(|attribute| count(attribute.ty.clone(), |_| true)).sum()
}

impl Scope<'_> {
    /// Some attributes of the rule, with the types of the arguments in theirs.
    fn attributes(self, declared: &[Attribute]) -> Vec<Attribute> {
        let mut types = Map::new();
        for (parameter, argument) in self.rule.parameters.iter().zip(self.arguments) {
            types.insert(parameter.text.clone(), types::whole(&argument.synthesized, argument.symbol.span()));
        }
        declared.iter().map(|it| Attribute { ty: types::filled(&it.ty, &types), ..it.clone() }).collect()
    }
}
