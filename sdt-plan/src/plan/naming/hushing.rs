//! Lets the function of a named rule speak for all that it can start with.
//!
//! The choices inside a rule cannot know whether they stand at the start of a named one. So its function passes over
//! all that it can start with, and [hushes](Input::Hush) what is expected at that token until it ends.

use super::Naming;
use crate::plan::network::Network;
use crate::plan::{Control, Input, Passed, Plan, Step, visit_blocks_mut};

impl Naming {
    /// Adds the steps of the functions that hush.
    pub(in crate::plan) fn add_steps(&self, plan: &mut Plan, network: &Network) {
        for (&id, opening) in self.openings.iter() {
            let body = &mut plan.functions[id].body;
            if body.is_empty() {
                continue;
            }
            // One that must match a token never comes back to where it has hushed.
            if network.nullable[network.entries[id]] {
                visit_blocks_mut(body, &mut |steps| {
                    if let Some(Step::Control(Control::Return(_))) = steps.last() {
                        steps.insert(steps.len() - 1, Input::Unhush.into());
                    }
                });
            }
            let passed = Passed { by_floor: vec![opening.clone()], unchained: Vec::new() };
            first_steps(body).splice(..0, [Input::PassOver(passed).into(), Input::Hush.into()]);
        }
    }
}

/// The steps that a function starts parsing with. A trial may call one with stages for a later stage than its first.
fn first_steps(body: &mut Vec<Step>) -> &mut Vec<Step> {
    match body.iter().position(|step| matches!(step, Step::Control(Control::Stages(_)))) {
        Some(stages) => body[stages].blocks_mut().swap_remove(0),
        None => body,
    }
}
