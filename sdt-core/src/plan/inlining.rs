//! Chooses the calls that an optimized build replaces with the callee's code.

use super::{CallId, FunctionId, Pass, Plan, Step, calls, visit};
use crate::support::{BitSet, Map, graph};

/// How many tokens and calls the copies of one function may have.
const BUDGET: usize = 36;

/// What is inlined.
#[derive(Default)]
pub struct Inlining {
    /// Functions that check no stack, and are small enough to copy into all their callers.
    pub functions: BitSet<FunctionId>,
    /// The operands of a rule's tightest operators. With them inlined, it runs like one rule for each level.
    pub operands: BitSet<CallId>,
}

impl Inlining {
    /// Chooses for a plan in which the functions `checked` check the stack.
    pub fn new(plan: &Plan, checked: &BitSet<FunctionId>) -> Self {
        let callees = plan.callees();
        let (callers, mut sizes, mut inlining) = (graph::reversed(&callees), callees.map(|_| 1), Self::default());
        for function in graph::postorder(&callees, checked.iter()) {
            let body = &plan.functions[function].body;
            let size = |steps: &[Step]| {
                let mut size = calls(steps).iter().map(|call| sizes[call.function]).sum::<usize>();
                visit(steps, &mut |step| size += usize::from(matches!(step, Step::Token(..))));
                size
            };
            if !checked.contains(function) && size(body) * callers[function].len().saturating_sub(1).max(1) <= BUDGET {
                sizes[function] = size(body);
                inlining.functions.insert(function);
            } else if let (Pass::Translate, [base @ .., Step::Loop(tails)]) = (plan.pass, &body[..]) {
                inlining.add_operands(function, size(base), tails);
            }
        }
        inlining
    }

    /// An operand's copy holds the base and the copies of all tighter operands, so their numbers multiply.
    fn add_operands(&mut self, function: FunctionId, mut size: usize, tails: &[Step]) {
        let mut by_floor: Map<usize, Vec<CallId>> = Map::new();
        for call in calls(tails).into_iter().filter(|call| call.function == function) {
            call.floor
                .into_iter()
                .filter(|&floor| floor > 0)
                .for_each(|floor| by_floor.get_or_default(floor).push(call.id));
        }
        for (_, operands) in by_floor.into_iter().rev() {
            size = size.max(1) * (1 + operands.len());
            if size > BUDGET {
                break;
            }
            operands.into_iter().for_each(|operand| self.operands.insert(operand));
        }
    }
}
