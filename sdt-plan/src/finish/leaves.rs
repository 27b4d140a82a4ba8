//! Finds the recursive rules that mostly do not recurse, such as a value that is a number, a string or a list of
//! values.
//!
//! An optimized build copies such a rule into its callers, so that a number costs no call. The copy only has the arms
//! that are leaves. In place of each other arm it calls the whole function, which decides again.
//!
//! ```text
//! Value = number | "[" Value1 ** "," "]"
//!
//! call Value   becomes   choice   number: match number   "[": call Value
//! ```

use crate::plan::{Attribute, Choice, ChoiceId, Decided, FunctionId, Plan, Selector, Step, calls};
use crate::support::{BitSet, Map};

/// The choice that a function starts with, and its arms that may recurse.
pub struct Branches {
    /// That choice.
    pub choice: ChoiceId,
    /// The arms that are no leaves.
    pub arms: BitSet<usize>,
}

/// The branches of a function and the steps of its copy, unless most arms are branches. `deep` has all functions that
/// may recurse.
pub fn split<'a>(
    plan: &'a Plan,
    function: FunctionId,
    deep: &BitSet<FunctionId>,
    decisions: &Map<ChoiceId, Decided>,
) -> Option<(Branches, Vec<&'a [Step]>)> {
    let body = &plan.functions[function].body;
    // The whole function starts over, so what stands before the choice must have no effect.
    let at =
        body.iter().position(|it| !matches!(it, Step::Attribute(Attribute::Declare(_) | Attribute::SetStart(_))))?;
    let Some(Choice { selector: Selector::Tokens(point), arms, recovery: None }) = body[at].choice() else {
        return None;
    };
    // The copy has all that follows the choice, and must not recurse there.
    if !calls(&body[at + 1..]).is_empty() || !is_cheap_to_repeat(&decisions[&point.id]) {
        return None;
    }
    let (mut branches, mut leaves) = (Branches { choice: point.id, arms: BitSet::default() }, Vec::new());
    for (index, arm) in arms.iter().enumerate() {
        if calls(&arm.steps).iter().any(|call| deep.contains(call.function)) {
            branches.arms.insert(index);
        } else {
            leaves.push(&arm.steps[..]);
        }
    }
    if branches.arms.is_empty() || leaves.len() < branches.arms.len() {
        return None;
    }
    leaves.push(&body[at + 1..]);
    Some((branches, leaves))
}

/// Whether a decision reads nothing but the coming token.
fn is_cheap_to_repeat(decided: &Decided) -> bool {
    decided.guards.is_empty() && decided.needs_one_token()
}
