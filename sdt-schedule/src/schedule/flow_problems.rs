//! Finds the true cause of a fault that the flow check has met, and reports it once.

use super::{Dependencies, Scheduled};
use crate::diagnostics::{AttributeProblem, Diagnostic, Diagnostics, Related, Site};
use crate::scheme::code::{Kind, Slot, Statement, Use, Var};
use crate::scheme::{Item, Mention, OccurrenceId, Scheme, Sequence, Symbol};
use crate::support::Set;

pub struct Reporter<'a> {
    scheme: &'a Scheme,
    diagnostics: &'a mut Diagnostics,
    head: OccurrenceId,
    alternative: &'a Sequence,
    dependencies: &'a Dependencies,
    /// The occurrences of the alternative.
    body: Set<OccurrenceId>,
    /// Attributes with an equation that only comes after their symbol.
    late: Set<Var>,
    reported: Set<Var>,
    /// The occurrences that a faulty name may have meant.
    doubtful: Set<OccurrenceId>,
}

impl<'a> Reporter<'a> {
    pub fn new(
        Scheduled { body: alternative, dependencies, .. }: &'a Scheduled,
        head: OccurrenceId,
        scheme: &'a Scheme,
        diagnostics: &'a mut Diagnostics,
    ) -> Self {
        let (mut late, mut body) = (Set::new(), Set::new());
        alternative.visit(&mut |item| {
            body.extend(item.occurrence());
            if let Item::Statement(statement) = item {
                late.extend(statement.targets.iter().map(|it| it.var).filter(|var| body.contains(&var.occurrence)));
            }
        });
        let mut doubtful = scheme.doubtful.get(&alternative.id).cloned().unwrap_or_default();
        // Had its only symbol been known, the alternative might have copied the head's attributes from that.
        if let [Item::Symbol(Mention { symbol: Symbol::Token(token), .. })] = alternative.items[..]
            && scheme.tokens[token].stand_in
        {
            doubtful.insert(head);
        }
        Self { scheme, diagnostics, head, alternative, dependencies, body, late, reported: Set::new(), doubtful }
    }

    fn report(&mut self, var: Var, site: Site, problem: AttributeProblem) {
        self.push(var, Diagnostic::error(site, problem));
    }

    /// Each attribute gets one error at most, and none that may be the echo of a faulty name or declaration.
    fn push(&mut self, var: Var, diagnostic: Diagnostic) {
        if !self.doubtful.contains(&var.occurrence) && !self.is_declared_twice(var) && self.reported.insert(var) {
            self.diagnostics.push(diagnostic);
        }
    }

    fn is_declared_twice(&self, var: Var) -> bool {
        let declared = self.scheme.inherited(var.occurrence).iter().chain(self.scheme.synthesized(var.occurrence));
        declared.filter(|it| it.name.text == self.scheme.attribute_name(var)).count() > 1
    }

    fn name(&self, var: Var) -> String {
        self.scheme.var_name(var)
    }

    fn owner(&self, var: Var) -> String {
        self.scheme.occurrence_name(var.occurrence).to_owned()
    }

    /// An attribute is required, and no path to there defines it.
    pub fn missing(&mut self, var: Var) {
        let (attribute, symbol) = (self.name(var), self.owner(var));
        if var.occurrence == self.head {
            let (alternative, site) = (self.alternative.text.clone(), self.alternative.site);
            let is_only = self.scheme.synthesized(self.head).len() == 1;
            let is_token = matches!(self.scheme.occurrences[self.head].symbol, Some(Symbol::Token(_)));
            let problem = if is_token {
                AttributeProblem::MissingInToken { attribute, is_only }
            } else {
                AttributeProblem::MissingSynthesized { attribute, alternative, is_only }
            };
            self.report(var, site, problem);
        } else if self.late.contains(&var) {
            // There is an equation, so the fault is its position.
            if let Some(equation) = self.dependencies.equation(var) {
                self.late_equation(Use { var, site: equation.site, assigned: true }, &equation.reads);
            }
        } else if self.dependencies.equation(var).is_some() {
            self.not_on_every_path(var);
        } else if !self.head_lacks(var) {
            let name = self.scheme.attribute_name(var).to_owned();
            let head_has_it = self.scheme.inherited(self.head).iter().any(|own| own.name.text == name);
            let site = self.scheme.occurrences[var.occurrence].site;
            let stands_for = self.scheme.stands_for(var.occurrence);
            self.report(var, site, AttributeProblem::MissingInherited { symbol, name, head_has_it, stands_for });
        }
    }

    /// Whether the head has been reported for not declaring the attribute that it would have passed on.
    fn head_lacks(&self, var: Var) -> bool {
        let name = self.scheme.attribute_name(var);
        self.scheme.rule_of(self.head).is_some_and(|rule| rule.lacking.iter().any(|it| it.name.text == name))
    }

    pub fn not_on_every_path(&mut self, var: Var) {
        let site = self.dependencies.equation(var).map_or(self.alternative.site, |equation| equation.site);
        self.report(var, site, AttributeProblem::NotOnEveryPath { attribute: self.name(var) });
    }

    /// An equation stands behind the symbol that inherits its target.
    pub fn late(&mut self, target: Use, statement: &Statement) {
        self.late_equation(target, &statement.code.uses());
    }

    fn late_equation(&mut self, target: Use, reads: &[Use]) {
        // Moving the equation would not help if what it reads comes too late.
        let needs_more = |read: &&Use| {
            let Var { occurrence, slot, .. } = read.var;
            occurrence > target.var.occurrence
                || occurrence == target.var.occurrence && !matches!(slot, Slot::Inherited(_))
        };
        let problem = match reads.iter().find(needs_more) {
            Some(read) => self.illegal_dependency(target.var, read.var),
            None => {
                AttributeProblem::DefinedTooLate { attribute: self.name(target.var), symbol: self.owner(target.var) }
            }
        };
        self.report(target.var, target.site, problem);
    }

    fn illegal_dependency(&self, target: Var, read: Var) -> AttributeProblem {
        let defines = self.name(target);
        let reads = self.name(read);
        let symbol = self.owner(read);
        if read.occurrence == self.head {
            AttributeProblem::FromHeadsSynthesized { defines, reads, head: symbol }
        } else if read.occurrence == target.occurrence {
            AttributeProblem::FromOwnSynthesized { defines, reads, symbol }
        } else {
            AttributeProblem::RightToLeft { defines, reads, symbol }
        }
    }

    /// A statement reads what has no value yet.
    pub fn early(&mut self, read: Use, statement: &Statement) {
        let targets = || statement.targets.iter().map(|target| target.var);
        // An attribute that reads itself is an update with nothing to update, or a slip in a subscript.
        let mut others = targets().filter(|&target| target != read.var);
        if let Some(cycle) = others.find_map(|target| self.dependencies.cycle(target, read.var)) {
            let problem = AttributeProblem::Cycle { attributes: cycle.iter().map(|&var| self.name(var)).collect() };
            self.report(read.var, statement.site, problem);
            self.reported.extend(cycle);
            return;
        }
        // The inherited attribute that the statement runs for, if any.
        let inherited = match statement.kind {
            Kind::Let(needed_by) => needed_by,
            _ => targets().find(|var| var.occurrence != self.head && matches!(var.slot, Slot::Inherited(_))),
        };
        let is_defined_here = (read.var.occurrence == self.head) == matches!(read.var.slot, Slot::Synthesized(_))
            && !Slot::BUILT_IN.contains(&read.var.slot);
        let is_illegal = |target: &Var| {
            let is_sibling = read.var.occurrence == target.occurrence && is_defined_here;
            !is_sibling && (read.var.occurrence == self.head || read.var.occurrence >= target.occurrence)
        };
        let (attribute, symbol) = (self.name(read.var), self.owner(read.var));
        match inherited.filter(is_illegal) {
            Some(target) => self.report(target, read.site, self.illegal_dependency(target, read.var)),
            None if !is_defined_here => {
                self.report(read.var, read.site, AttributeProblem::ReadBeforeParsed { attribute, symbol })
            }
            None if read.assigned => self.report(read.var, read.site, AttributeProblem::NestedDefinition { attribute }),
            None => {
                let namesake = self.namesake(read.var);
                self.report(read.var, read.site, AttributeProblem::ReadBeforeDefined { attribute, namesake })
            }
        }
    }

    /// The same attribute of another occurrence of the same symbol, or of an instance with that as an argument.
    fn namesake(&self, var: Var) -> Option<String> {
        let symbol = |occurrence: OccurrenceId| self.scheme.occurrences[occurrence].symbol;
        let mut others = self.body.iter().chain([&self.head]).filter(|&&other| other != var.occurrence);
        if let Some(other) = others.find(|&&other| symbol(other) == symbol(var.occurrence)) {
            return Some(self.name(other.var(var.slot)));
        }
        let owner = self.owner(var);
        let &instance = self.body.iter().find(|&&other| self.scheme.has_argument(other, &owner))?;
        let mut results = self.scheme.results(instance).into_iter();
        results.find(|&it| self.scheme.attribute_name(it) == self.scheme.attribute_name(var)).map(|it| self.name(it))
    }

    pub fn twice(&mut self, target: Use) {
        let problem = AttributeProblem::DefinedTwice { attribute: self.name(target.var) };
        let mut diagnostic = Diagnostic::error(target.site, problem);
        if let Some(first) = self.dependencies.equation(target.var) {
            diagnostic = diagnostic.and(first.site, Related::FirstEquation);
        }
        self.push(target.var, diagnostic);
    }

    pub fn in_repetition(&mut self, target: Use) {
        let problem = AttributeProblem::DefinedInRepetition { attribute: self.name(target.var) };
        self.report(target.var, target.site, problem);
    }

    /// An equation defines what is for the caller, the callee or the input to give.
    pub fn wrong_side(&mut self, target: Use) {
        let (attribute, symbol) = (self.name(target.var), self.owner(target.var));
        let problem = match target.var.slot {
            Slot::Inherited(_) => AttributeProblem::DefinesHeadsInherited { attribute, head: symbol },
            Slot::Synthesized(_) => AttributeProblem::DefinesChildsSynthesized { attribute, symbol },
            _ => AttributeProblem::DefinesBuiltIn { attribute },
        };
        self.report(target.var, target.site, problem);
        // `L.a` for `L1.a`, or the reverse, also leaves the intended attribute without its equation.
        let symbol = self.scheme.occurrences[target.var.occurrence].symbol;
        let kin = self.scheme.occurrences.iter().filter(|(_, occurrence)| occurrence.symbol == symbol);
        self.reported.extend(kin.map(|(id, _)| id.var(target.var.slot)));
    }

    pub fn read_by_guard(&mut self, read: Use) {
        let problem =
            AttributeProblem::ReadByGuard { attribute: self.name(read.var), two_pass: self.scheme.options.two_pass };
        self.report(read.var, read.site, problem);
    }

    pub fn no_value(&mut self, read: Use, alternative: String) {
        let problem = AttributeProblem::GroupWithoutValue { label: self.owner(read.var), alternative };
        self.report(read.var, read.site, problem);
    }
}
