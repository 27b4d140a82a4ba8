//! Turns the jobs of an alternative into operations, with the moves through the logged tree that lie between them.
//!
//! A visit skips each element at most once, and goes back to a mark, so its time is linear in what it passes.
//!
//! ```text
//! S = A B C where { A.size = C.size }
//!
//! mark 0;  skip A;  skip B;  C ahead;  A.size = C.size;  back to 0;  A in turn;  B in turn;  C in turn
//! ```

use super::lending::Lender;
use super::names::{self, SharedNames};
use super::order::{Job, JobWork};
use super::tasks::{Element, Row, TaskId, Variable, Work};
use super::timeline::Timeline;
use super::{Budget, Exhausted, Frozen, Match, Op, Script, Visit};
use crate::scheme::code::{Slot, Statement, Var};
use crate::scheme::{Count, Group, OccurrenceId, Symbol, rust};
use crate::support::{Map, Set};

/// What an alternative does in each of the visits of its head.
pub fn scripts(
    lender: Lender<'_, '_>,
    timeline: &Timeline<'_, '_>,
    jobs: &[Vec<Job>],
    visits: &[Visit],
    budget: &mut Budget,
) -> Result<Vec<Script>, Exhausted> {
    let production = lender.production;
    let mut frozen = Map::new();
    for task in production.tasks.ids() {
        // A copy or a plain borrow changes nothing.
        if production.statement(task).is_some_and(|it| it.as_copy().is_none() && !rust::is_plain_borrow(&it.code)) {
            frozen.insert(task, timeline.frozen(task, visits, budget)?);
        }
    }
    let names = SharedNames::new(production);
    let mut router = Router { lender, frozen, names, has_node: visits.len() > 1, marks: 0 };
    let mut scripts = Vec::new();
    for jobs in jobs {
        budget.spend(production.tasks.len())?;
        scripts.push(Script { ops: router.row(&production.row, jobs, None), earlier_name: None });
    }
    names::find_earlier(timeline, &mut scripts);
    Ok(scripts)
}

struct Router<'p, 'a> {
    lender: Lender<'p, 'a>,
    /// For each statement, the variables that it must not change.
    frozen: Map<TaskId, Vec<Frozen>>,
    names: SharedNames,
    /// Whether the log can tell where the head ends.
    has_node: bool,
    /// How many marks have been set.
    marks: usize,
}

/// The moves through one row so far. A position is the number of elements before it.
struct Route<'r, 'a> {
    elements: Vec<&'r Element<'a>>,
    position: usize,
    /// One for each position up to the furthest that has been reached step by step.
    marks: Vec<Var>,
    /// Whether it can get to its end in one step.
    has_known_end: bool,
    ops: Vec<Op>,
}

impl Router<'_, '_> {
    /// The operations of a row, from its start to its end. It may be one match of a group.
    fn row(&mut self, row: &Row<'_>, jobs: &[Job], match_of: Option<&Group>) -> Vec<Op> {
        let is_outermost = row.sequence.id == self.lender.production.row.sequence.id;
        let (mut elements, mut positions) = (Vec::new(), Vec::new());
        for place in &row.places {
            positions.push(elements.len());
            if let Some(element) = &place.element {
                elements.push(element);
            }
        }
        let has_known_end = is_outermost && self.has_node;
        let mut route = Route { elements, position: 0, marks: Vec::new(), has_known_end, ops: Vec::new() };
        self.mark(&mut route);
        // A group's own attributes are exported when its match is complete.
        let mut own_exports = Vec::new();
        for job in jobs {
            if let JobWork::Task(task) = job.work
                && let Work::Export(export) = self.lender.production.tasks[task].work
                && match_of.is_some_and(|group| group.occurrence == export.from.occurrence)
            {
                own_exports.push(Op::Export(export));
                continue;
            }
            let reads = self.lender.reads(row, job);
            self.measure(&mut route, &reads, row.places[job.place].element.as_ref());
            if is_outermost {
                self.names.before(&reads, &mut route.ops);
            }
            self.job(&mut route, job, positions[job.place]);
        }
        let end = route.elements.len();
        self.go_to(&mut route, end);
        if let Some(group) = match_of {
            route.ops.push(Op::EndMatch(group.occurrence));
        }
        [route.ops, own_exports].concat()
    }

    fn job(&mut self, route: &mut Route<'_, '_>, job: &Job, position: usize) {
        if let JobWork::Task(task) = job.work {
            return self.task(route, task, position);
        }
        self.go_to(route, position);
        let op = match (&job.work, route.elements[position]) {
            (&JobWork::Visit(index), Element::Symbol(mention)) => {
                Op::Visit { occurrence: mention.occurrence, itinerary: self.lender.callees[&mention.occurrence], index }
            }
            (&JobWork::Token { acts }, Element::Symbol(mention)) => {
                Op::Token { mention: (*mention).clone(), acts, is_in_turn: job.is_in_turn }
            }
            (JobWork::Round(jobs), Element::Group(group, rows)) => self.round(group, rows, jobs),
            _ => return,
        };
        self.pass(route, op);
    }

    fn task(&mut self, route: &mut Route<'_, '_>, task: TaskId, position: usize) {
        let production = self.lender.production;
        match production.tasks[task].work {
            Work::Export(export) => route.ops.push(Op::Export(export)),
            Work::Statement(statement) => {
                if needs_its_place(statement, production.head) {
                    self.go_to(route, position);
                }
                let frozen = self.frozen.remove(&task).unwrap_or_default();
                route.ops.push(Op::Statement { statement: statement.clone(), frozen });
                self.names.after(task, &mut route.ops);
            }
            Work::Receive(_) | Work::Hand(_) | Work::Get(_) | Work::Action(_) | Work::Collect(_) | Work::Give(_) => {}
        }
    }

    fn round(&mut self, group: &Group, rows: &[Row<'_>], jobs: &[Vec<Job>]) -> Op {
        let mut matches = Vec::new();
        for (branch, row) in group.branches().into_iter().zip(rows) {
            let match_of = if group.is_separator(branch) { None } else { Some(group) };
            let ops = self.row(row, jobs.get(branch.alternative).map_or(&[], Vec::as_slice), match_of);
            matches.push(Match { ops, locals: self.lender.production.locals(row, branch, self.lender.scheme) });
        }
        Op::Round { group: group.occurrence, matches }
    }

    /// Passes the elements whose `.text`, `.span` or `.gap` a job reads. A round passes those inside its `own` group.
    fn measure(&mut self, route: &mut Route<'_, '_>, reads: &Set<Variable>, own: Option<&Element<'_>>) {
        let scheme = self.lender.scheme;
        for &variable in reads {
            let Variable::Attribute(var) = variable else { continue };
            let around = &scheme.occurrences[var.occurrence];
            let is_inside = |element: &Element<'_>| around.path.iter().any(|it| it.group == element.occurrence());
            let is_itself = |element: &Element<'_>| element.occurrence() == var.occurrence;
            let is_in_own_round = |element: &Element<'_>| {
                is_inside(element) || is_itself(element) && around.symbol.is_none() && around.count != Count::One
            };
            if var.is_measured()
                && !own.is_some_and(is_in_own_round)
                && let Some(index) = route.elements.iter().position(|it| is_itself(it) || is_inside(it))
            {
                self.reach(route, index + 1);
            }
        }
    }

    fn go_to(&mut self, route: &mut Route<'_, '_>, position: usize) {
        if route.position == position {
            return;
        }
        // Jumping needs a record in the log, which costs more than a few tokens do.
        let is_far = || !route.elements[route.marks.len() - 1..].iter().all(|element| element.is_a_few_tokens());
        if route.has_known_end && position == route.elements.len() && is_far() {
            route.ops.push(Op::ToEnd);
            route.position = position;
        } else {
            self.reach(route, position);
            route.go_back(position);
        }
    }

    /// Skips the elements before a position that have not been passed yet.
    fn reach(&mut self, route: &mut Route<'_, '_>, position: usize) {
        while route.marks.len() <= position {
            route.go_back(route.marks.len() - 1);
            let op = match route.elements[route.position] {
                Element::Symbol(mention) => match mention.symbol {
                    Symbol::Rule(rule) => Op::Skip { occurrence: mention.occurrence, rule },
                    Symbol::Token(_) => Op::Token { mention: (*mention).clone(), acts: false, is_in_turn: false },
                },
                Element::Group(group, rows) => self.round(group, rows, &[]),
            };
            self.pass(route, op);
        }
    }

    /// Adds an operation that gets past the coming element.
    fn pass(&mut self, route: &mut Route<'_, '_>, op: Op) {
        route.ops.push(op);
        route.position += 1;
        if route.position == route.marks.len() {
            self.mark(route);
        }
    }

    fn mark(&mut self, route: &mut Route<'_, '_>) {
        let mark = self.lender.production.head.var(Slot::Mark(self.marks));
        self.marks += 1;
        route.marks.push(mark);
        route.ops.push(Op::Mark(mark));
    }
}

impl Route<'_, '_> {
    fn go_back(&mut self, position: usize) {
        if self.position != position {
            self.ops.push(Op::GoBack(self.marks[position]));
            self.position = position;
        }
    }
}

/// Whether a statement reads the text of its head so far, or may fail with that as the place of the error.
fn needs_its_place(statement: &Statement, head: OccurrenceId) -> bool {
    Slot::BUILT_IN.iter().any(|&slot| statement.reads(head.var(slot))) || rust::may_raise(&statement.code)
}
