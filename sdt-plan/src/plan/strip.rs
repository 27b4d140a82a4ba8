//! Takes the steps of one kind out of a plan.

use super::{Control, Function, Input, Plan, Role, Step, Trace, visit_blocks_mut};

impl Plan {
    /// The plan of a pass that writes no log.
    pub fn strip_log(&mut self) {
        self.strip(|step| matches!(step, Step::Log(_)));
    }

    /// The plan of a pass that reports no tree.
    pub(crate) fn strip_trace(&mut self) {
        self.strip(|step| matches!(step, Step::Trace(_)));
    }

    /// The plan of a pass that runs no actions, and so has no variables.
    pub(crate) fn strip_attributes(&mut self) {
        self.strip(|step| {
            matches!(step, Step::Attribute(_) | Step::Trace(Trace::Inherited(_) | Trace::Synthesized(_)))
        });
        for Function { role, parameters, results, body } in self.functions.values_mut() {
            parameters.clear();
            results.clear();
            if matches!(role, Role::Token(_) | Role::Alternative(_)) {
                body.clear();
            }
            visit_blocks_mut(body, &mut |steps| {
                for step in steps {
                    forget_values(step);
                }
            });
        }
    }

    fn strip(&mut self, is_stripped: impl Fn(&Step) -> bool) {
        for function in self.functions.values_mut() {
            visit_blocks_mut(&mut function.body, &mut |steps| steps.retain(|step| !is_stripped(step)));
        }
    }
}

fn forget_values(step: &mut Step) {
    if let Step::Input(Input::Call(call)) = step {
        call.arguments.clear();
        call.results.clear();
    } else if let Step::Control(Control::Return(results)) = step {
        results.clear();
    }
}
