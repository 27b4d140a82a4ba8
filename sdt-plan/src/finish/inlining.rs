//! Chooses the calls that an optimized build replaces with the callee's code.

use super::leaves::{self, Branches};
use crate::plan::{CallId, ChoiceId, Control, Decided, Function, FunctionId, Input, Plan, Role, Step, calls, visit};
use crate::support::{BitSet, Map, Set, Table, graph};

/// How many tokens and calls the copies of one function may have.
const BUDGET: usize = 36;

/// How many one function may have with all that is copied into it. The optimizer's time grows faster than that number.
const LARGEST: usize = 150;

/// What is inlined. A function that neither set has is left to the optimizer.
pub struct Inlining {
    /// Functions that check no stack, and are small enough to copy into all their callers.
    pub always: BitSet<FunctionId>,
    /// Functions that would make a caller too large, as each statement of a language with hundreds does.
    pub never: BitSet<FunctionId>,
    /// The operands of a rule's tightest operators. With them inlined, it runs like one rule for each level.
    pub operands: BitSet<CallId>,
    /// The functions whose arms that do not recurse are copied into all their callers.
    pub with_leaves: Map<FunctionId, Branches>,
    /// What each function adds to its callers.
    sizes: Table<FunctionId, usize>,
}

impl Inlining {
    /// Chooses the functions, in a plan where those that are `checked` check the stack.
    pub(super) fn of_functions(plan: &Plan, checked: &BitSet<FunctionId>) -> Self {
        let callees = plan.callees();
        let callers = graph::reversed(&callees);
        let mut inlining = Self {
            always: BitSet::default(),
            never: BitSet::default(),
            operands: BitSet::default(),
            with_leaves: Map::new(),
            sizes: callees.map(|_| 1),
        };
        for function in graph::postorder(&callees, checked.iter()) {
            let Function { role, body, .. } = &plan.functions[function];
            let size = inlining.trimmed_size(body);
            if checked.contains(function) || !matches!(role, Role::Rule(_) | Role::Visit(_)) {
                continue;
            }
            let is_small = size * callers[function].len().saturating_sub(1).max(1) <= BUDGET;
            if is_small {
                inlining.always.insert(function);
            }
            // The optimizer also copies a function into its only caller.
            if is_small || callers[function].len() == 1 {
                inlining.sizes[function] = size;
            }
        }
        inlining.always = &inlining.always - &inlining.never;
        inlining
    }

    /// The size of a body, once its largest callees are kept out of it as far as need be.
    fn trimmed_size(&mut self, body: &[Step]) -> usize {
        let mut size = self.size(body);
        let by_size: Set<_> =
            calls(body).iter().map(|call| (self.sizes[call.function], call.id, call.function)).collect();
        for &(own, _, callee) in by_size.iter().rev() {
            if size <= LARGEST || own <= 1 {
                break;
            }
            self.never.insert(callee);
            self.sizes[callee] = 1;
            size -= own - 1;
        }
        size
    }

    /// The tokens and calls of some steps, with all that is copied into them.
    fn size(&self, steps: &[Step]) -> usize {
        let mut size = calls(steps).iter().map(|call| self.sizes[call.function]).sum();
        visit(steps, &mut |step| size += usize::from(matches!(step, Step::Input(Input::Match(_) | Input::Advance))));
        size
    }

    /// Chooses the functions whose leaves are copied, among those that check the stack.
    pub(super) fn add_leaves(&mut self, plan: &Plan, checked: &BitSet<FunctionId>, decisions: &Map<ChoiceId, Decided>) {
        let deep = graph::reachable(&graph::reversed(&plan.callees()), checked.iter());
        let mut places = plan.functions.map(|_| 0);
        for function in plan.functions.values() {
            for call in calls(&function.body) {
                places[call.function] += 1;
            }
        }
        for id in checked.iter() {
            let Some((branches, leaves)) = leaves::split(plan, id, &deep, decisions) else { continue };
            let size: usize = leaves.iter().map(|steps| self.size(steps)).sum();
            if size * places[id] <= BUDGET {
                self.with_leaves.insert(id, branches);
            }
        }
    }

    /// Chooses the operands.
    pub(super) fn add_operands(&mut self, plan: &Plan) {
        for (id, function) in plan.functions.iter() {
            let last = function.body.iter().rposition(|step| !step.blocks().is_empty());
            if let Some((base, [Step::Control(Control::Loop(tails)), ..])) = last.map(|at| function.body.split_at(at)) {
                self.add_operands_of(id, self.size(base), tails);
            }
        }
    }

    /// An operand's copy holds the base and the copies of all tighter operands, so their numbers multiply.
    fn add_operands_of(&mut self, function: FunctionId, mut size: usize, tails: &[Step]) {
        let mut by_floor: Map<usize, Vec<CallId>> = Map::new();
        for call in calls(tails).into_iter().filter(|call| call.function == function) {
            if let Some(floor @ 1..) = call.floor {
                by_floor.get_or_default(floor).push(call.id);
            }
        }
        for (_, operands) in by_floor.into_iter().rev() {
            size = size.max(1) * (1 + operands.len());
            if size > BUDGET {
                break;
            }
            for operand in operands {
                self.operands.insert(operand);
            }
        }
    }
}
