//! One alternative as tasks: its statements, and the moments when attributes cross to and from its symbols.
//!
//! ```text
//! N = L where { L.scale = -L.len; N.val = L.val }
//!
//! place                tasks
//! L.scale = -L.len     the statement
//! L                    hand over L.scale; get L.len; get L.val
//! N.val = L.val        the statement
//! the end              give N.val
//! ```

use std::ops::Range;

use crate::schedule::{Export, Scheduled};
use crate::scheme::code::{Kind, Slot, Statement, Var, Written};
use crate::scheme::rust::{self, Binding};
use crate::scheme::{Branch, Count, Group, Item, Mention, OccurrenceId, RuleId, Scheme, Sequence, Symbol};
use crate::support::{Id, Map, Set, Table, id};

id! {
    /// A task of one alternative. Ids grow in the order of the places.
    TaskId
}

/// The tasks of one alternative, and what they need of one another.
pub struct Production<'a> {
    pub rule: RuleId,
    pub head: OccurrenceId,
    pub scheduled: &'a Scheduled,
    pub tasks: Table<TaskId, Task<'a>>,
    pub row: Row<'a>,
    /// The task at which each attribute of the head or of a rule in the body comes or goes.
    pub crossings: Map<Var, TaskId>,
    /// For each variable, the task that defines it and then those that update it.
    pub writers: Map<Variable, Vec<TaskId>>,
    /// For each variable, the other tasks that read it.
    pub readers: Map<Variable, Vec<TaskId>>,
    /// For each labelled group with a `.val`, the statements that give it: the last of each alternative.
    pub group_values: Map<Var, Vec<TaskId>>,
}

/// Something that is done once each time that its sequence is matched.
pub struct Task<'a> {
    pub work: Work<'a>,
    /// The groups around it.
    pub path: Vec<Branch>,
    /// How many inline actions start at or before it.
    pub action: usize,
    /// The names that it brings into scope: those of a `let`, or that of a `macro_rules!`.
    pub binds: Vec<Binding>,
    /// The variables that it reads, each with the writer whose value it must see.
    pub reads: Vec<(Variable, Option<TaskId>)>,
    /// The tasks that must be done before it.
    pub needs: Vec<TaskId>,
    /// The tasks that go with it if it runs ahead.
    pub companions: Vec<TaskId>,
}

#[derive(Clone, Copy)]
pub enum Work<'a> {
    /// The caller supplies an inherited attribute of the head.
    Receive(Var),
    Statement(&'a Statement),
    /// A rule in the body is handed an inherited attribute.
    Hand(Var),
    /// It gives back a synthesized one.
    Get(Var),
    /// The action of a token runs.
    Action(OccurrenceId),
    /// One match adds to a collector.
    Export(Export),
    /// All matches have added to it.
    Collect(Var),
    /// The caller gets a synthesized attribute of the head.
    Give(Var),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Variable {
    Attribute(Var),
    /// What a statement binds, by its index among the names that it does.
    Local(TaskId, usize),
}

/// The places of one sequence.
pub struct Row<'a> {
    pub sequence: &'a Sequence,
    pub places: Vec<Place<'a>>,
    pub tasks: Range<TaskId>,
}

/// An element of a row, or a task between its elements.
pub struct Place<'a> {
    /// None if the place is just one task.
    pub element: Option<Element<'a>>,
    /// All tasks in it.
    pub tasks: Range<TaskId>,
}

pub enum Element<'a> {
    Symbol(&'a Mention),
    /// With a row for each of its sequences.
    Group(&'a Group, Vec<Row<'a>>),
}

impl<'a> Production<'a> {
    /// Lists the tasks. They need nothing yet.
    pub fn new(rule: RuleId, scheduled: &'a Scheduled, scheme: &Scheme) -> Self {
        let head = scheme.rules[rule].head;
        let mut lister = Lister {
            scheme,
            exports: &scheduled.exports,
            tasks: Table::default(),
            crossings: Map::new(),
            path: Vec::new(),
            action: 0,
        };
        for var in scheme.arguments(head) {
            lister.crossing(var, Work::Receive);
        }
        let mut row = lister.row(&scheduled.body, None);
        for var in scheme.results(head) {
            let task = lister.crossing(var, Work::Give);
            row.places.push(lister.place(None, task));
        }
        row.tasks.end = lister.next();
        Self {
            rule,
            head,
            scheduled,
            tasks: lister.tasks,
            row,
            crossings: lister.crossings,
            writers: Map::new(),
            readers: Map::new(),
            group_values: Map::new(),
        }
    }

    pub fn statement(&self, task: TaskId) -> Option<&'a Statement> {
        if let Work::Statement(statement) = self.tasks[task].work { Some(statement) } else { None }
    }

    /// The `.val` of the innermost group around a statement, if the statement defines that or fails in its stead.
    pub fn group_value(&self, task: TaskId, scheme: &Scheme) -> Option<Var> {
        let statement = self.statement(task)?;
        let group = self.tasks[task].path.last()?.group;
        let value = group.var(Slot::Synthesized(0));
        let is_labelled = scheme.occurrences[group].name.is_some();
        (statement.defines(value) || is_labelled && statement.kind == Kind::Diverging).then_some(value)
    }

    /// What must run ahead if a task does.
    pub fn brings(&self, task: TaskId) -> Vec<TaskId> {
        [&self.tasks[task].needs[..], &self.tasks[task].companions].concat()
    }

    /// The task that gives a variable its first value. None does for `.text`, `.span` and `.gap`.
    pub fn definer(&self, variable: Variable) -> Option<TaskId> {
        let is_built_in = matches!(variable, Variable::Attribute(var) if var.is_measured());
        if is_built_in { None } else { self.writers.get(&variable)?.first().copied() }
    }

    /// Whether one of the writers of a variable changes a value that it already has.
    pub fn is_update(&self, writer: TaskId, variable: Variable) -> bool {
        let gives_a_group_its_value = |var| self.group_values.get(&var).is_some_and(|all| all.contains(&writer));
        self.definer(variable) != Some(writer)
            && !matches!(variable, Variable::Attribute(var) if gives_a_group_its_value(var))
    }

    /// The groups in whose matches a variable has a value of its own.
    pub fn home<'s>(&'s self, variable: Variable, scheme: &'s Scheme) -> &'s [Branch] {
        match (variable, self.definer(variable)) {
            (Variable::Local(binder, _), _) => &self.tasks[binder].path,
            // An equation before a group defines it for all matches.
            (Variable::Attribute(Var { slot: Slot::Inherited(_), outside: None, .. }), Some(definer)) => {
                &self.tasks[definer].path
            }
            (Variable::Attribute(var), _) => &scheme.occurrences[var.outside.unwrap_or(var.occurrence)].path,
        }
    }

    /// The attributes of which each match of a row has its own, and that something reads.
    pub fn locals(&self, row: &Row<'_>, branch: Branch, scheme: &Scheme) -> Vec<Var> {
        let mut locals = Set::new();
        for task in all_of(&row.tasks) {
            for &(variable, _) in &self.tasks[task].reads {
                let Variable::Attribute(var) = variable else { continue };
                let is_the_groups =
                    var == branch.group.var(var.slot) && scheme.occurrences[branch.group].count != Count::One;
                // A group that comes just once has no matches to tell apart.
                if is_the_groups
                    || self.home(variable, scheme).iter().rfind(|it| it.count != Count::One) == Some(&branch)
                {
                    locals.insert(var);
                }
            }
        }
        locals.into_iter().collect()
    }
}

impl Element<'_> {
    pub fn occurrence(&self) -> OccurrenceId {
        match self {
            Self::Symbol(mention) => mention.occurrence,
            Self::Group(group, _) => group.occurrence,
        }
    }

    /// Whether it holds no rule and no repetition.
    pub fn is_a_few_tokens(&self) -> bool {
        match self {
            Self::Symbol(mention) => matches!(mention.symbol, Symbol::Token(_)),
            Self::Group(group, rows) => {
                let mut inside = rows.iter().flat_map(|row| &row.places).filter_map(|place| place.element.as_ref());
                group.repeat.count() != Count::Many && inside.all(Self::is_a_few_tokens)
            }
        }
    }
}

impl Row<'_> {
    /// The index of the place that has a task of this row.
    pub fn place_of(&self, task: TaskId) -> usize {
        self.places.partition_point(|place| place.tasks.end <= task)
    }
}

/// The members of a set that lie in a range.
pub fn among<'s>(tasks: &'s Set<TaskId>, range: &Range<TaskId>) -> &'s [TaskId] {
    let all = tasks.iter().as_slice();
    &all[all.partition_point(|&task| task < range.start)..all.partition_point(|&task| task < range.end)]
}

/// All ids of a range.
pub fn all_of(range: &Range<TaskId>) -> Vec<TaskId> {
    (range.start.index()..range.end.index()).map(TaskId::new).collect()
}

fn bound_names(statement: &Statement) -> Vec<Binding> {
    match rust::defined_macro(&statement.code) {
        Some(name) => vec![Binding { name: name.clone(), is_mutable: false }],
        None if statement.is_let() => rust::bindings(&statement.code),
        None => Vec::new(),
    }
}

struct Lister<'a, 's> {
    scheme: &'s Scheme,
    exports: &'a [Export],
    tasks: Table<TaskId, Task<'a>>,
    crossings: Map<Var, TaskId>,
    path: Vec<Branch>,
    action: usize,
}

impl<'a> Lister<'a, '_> {
    fn next(&self) -> TaskId {
        TaskId::new(self.tasks.len())
    }

    fn add(&mut self, work: Work<'a>) -> TaskId {
        let (path, action) = (self.path.clone(), self.action);
        let binds = if let Work::Statement(statement) = work { bound_names(statement) } else { Vec::new() };
        self.tasks.push(Task {
            work,
            path,
            action,
            binds,
            reads: Vec::new(),
            needs: Vec::new(),
            companions: Vec::new(),
        })
    }

    fn crossing(&mut self, var: Var, work: fn(Var) -> Work<'a>) -> TaskId {
        let task = self.add(work(var));
        self.crossings.insert(var, task);
        task
    }

    /// The place of all tasks from `first` on.
    fn place(&self, element: Option<Element<'a>>, first: TaskId) -> Place<'a> {
        Place { element, tasks: first..self.next() }
    }

    /// The row of a sequence, which may be one match of a group.
    fn row(&mut self, sequence: &'a Sequence, match_of: Option<&Group>) -> Row<'a> {
        let (start, mut places) = (self.next(), Vec::new());
        for item in &sequence.items {
            let first = self.next();
            let element = match item {
                Item::Statement(statement) => {
                    self.action += usize::from(statement.written == Written::Inline && statement.position == 0);
                    self.add(Work::Statement(statement));
                    None
                }
                Item::Symbol(mention) => Some(self.symbol(mention)),
                Item::Group(group) => Some(self.group(group)),
            };
            places.push(self.place(element, first));
        }
        let suffixed = match_of.filter(|group| group.repeat.count() != Count::One).map(|group| group.occurrence);
        for export in self.exports {
            if export.is_made_after(&sequence.items) || Some(export.from.occurrence) == suffixed {
                let task = self.add(Work::Export(*export));
                places.push(self.place(None, task));
            }
        }
        Row { sequence, places, tasks: start..self.next() }
    }

    fn symbol(&mut self, mention: &'a Mention) -> Element<'a> {
        match mention.symbol {
            Symbol::Token(token) if self.scheme.tokens[token].action.is_some() => {
                self.add(Work::Action(mention.occurrence));
            }
            Symbol::Token(_) => {}
            Symbol::Rule(_) => {
                for var in self.scheme.arguments(mention.occurrence) {
                    self.crossing(var, Work::Hand);
                }
                for var in self.scheme.results(mention.occurrence) {
                    self.crossing(var, Work::Get);
                }
            }
        }
        Element::Symbol(mention)
    }

    fn group(&mut self, group: &'a Group) -> Element<'a> {
        let mut rows = Vec::new();
        for (branch, sequence) in group.branches().into_iter().zip(group.sequences()) {
            let match_of = if group.is_separator(branch) { None } else { Some(group) };
            self.path.push(branch);
            rows.push(self.row(sequence, match_of));
            self.path.pop();
        }
        for export in self.exports.iter().filter(|export| export.into.outside == Some(group.occurrence)) {
            self.add(Work::Collect(export.into));
        }
        Element::Group(group, rows)
    }
}
