//! Says what the trial of an arm must match, for the arms that `#[backtrack]` decides between.

use super::naming::Naming;
use super::network::Network;
use super::{Choice, ChoiceId, Control, Decisions, Plan, Selector, Step, Way, choices, visit};
use crate::scheme::{RuleId, TokenSet};
use crate::support::Map;

/// The test of one arm.
pub struct Trial {
    /// The rule whose function has the choice.
    pub rule: RuleId,
    /// What must match. To leave the loop around the choice, or the function, is to have matched.
    pub steps: Vec<Step>,
    /// The tokens of which one must come then.
    pub follow: TokenSet,
    /// The same as an error expects them.
    pub expected: TokenSet,
}

pub fn find(
    plan: &Plan,
    network: &Network,
    decisions: &Decisions,
    naming: &mut Naming,
) -> Map<(ChoiceId, usize), Trial> {
    let mut trials = Map::new();
    for (rule, body) in plan.rules() {
        for choice in choices(body) {
            for point in choice.points() {
                for arm in decisions.choices[&point.id].tried_arms() {
                    let mut steps = choice.arms[arm].steps.clone();
                    let mut end = network.end_of_arm(point.id, &steps);
                    // Where there are trials, only a separator is such an arm. It tells nothing without the next match.
                    if let Way::Repeat(_) = choice.arms[arm].way {
                        steps.extend(next_match(body, choice));
                        end = network.forks[&point.id].split;
                    }
                    let (follow, ways) = (network.guide(end), naming.guide(network, end));
                    let expected = naming.spell(&follow, &ways);
                    trials.insert((point.id, arm), Trial { rule, steps, follow, expected });
                }
            }
        }
    }
    trials
}

/// The steps of a later round of the list that ends in the choice of a separator.
fn next_match(body: &[Step], separator: &Choice) -> Vec<Step> {
    let mut steps = Vec::new();
    visit(body, &mut |step| {
        if let Step::Control(Control::Loop(round)) = step
            && let Some((last, element)) = round.split_last()
            && last.choice().is_some_and(|choice| std::ptr::eq(choice, separator))
        {
            steps = element.to_vec();
        }
    });
    for step in &mut steps {
        if let Step::Control(Control::Choice(choice)) = step
            && let Selector::Rounds { later, .. } = choice.selector
        {
            choice.selector = Selector::Tokens(later);
            choice.arms.truncate(later.options);
        }
    }
    steps
}
