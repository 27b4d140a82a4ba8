//! What each step does to variables. Liveness, scopes, tail calls, the validator and `emit` all ask here.

use super::{Attribute, Call, Control, Input, Step, Trace, Transfer, Visit};
use crate::schedule::visits::{Frozen, Named};
use crate::scheme::code::{Slot, Var};

/// The variables that a step touches itself, without the steps inside it.
#[derive(Default)]
pub struct Effects {
    /// Those that it gives a value, after all reading.
    pub defines: Vec<Var>,
    /// Those that it reads in place. Where that is the user's code, only rustc knows whether they move.
    pub reads: Vec<Var>,
    /// Those whose values it hands on, in order.
    pub hands_on: Vec<(Var, Transfer)>,
    /// Whether it does nothing else, and nobody wrote it, so that it can go if nothing reads what it defines.
    pub is_optional: bool,
}

impl Effects {
    /// All of the variables.
    pub fn variables(&self) -> Vec<Var> {
        let handed_on = self.hands_on.iter().map(|&(var, _)| var);
        self.reads.iter().chain(&self.defines).copied().chain(handed_on).collect()
    }

    fn reading(reads: Vec<Var>) -> Self {
        Self { reads, ..Self::default() }
    }

    fn defining(var: Var) -> Self {
        Self { defines: vec![var], ..Self::default() }
    }

    fn of_call(call: &Call) -> Self {
        let hands_on = call.arguments.iter().map(|argument| (argument.var, argument.transfer)).collect();
        Self { defines: call.results.clone(), hands_on, ..Self::default() }
    }
}

impl Step {
    /// What it does to variables.
    pub fn effects(&self) -> Effects {
        match self {
            Self::Attribute(step) => step.effects(),
            Self::Visit(step) => step.effects(),
            Self::Input(Input::Call(call)) => Effects::of_call(call),
            Self::Input(
                Input::Match(_)
                | Input::Advance
                | Input::PassOver(_)
                | Input::PassOverOnTrial(_)
                | Input::Hush
                | Input::Unhush
                | Input::KeepKind(_)
                | Input::ForbidChaining(_)
                | Input::Recall(_)
                | Input::RecallRound(_),
            ) => Effects::default(),
            Self::Control(Control::Choice(choice)) => {
                let mut reads = Vec::new();
                for guard in choice.guards() {
                    reads.extend(guard.code.uses().iter().map(|read| read.var));
                }
                Effects::reading(reads)
            }
            Self::Control(Control::Return(results)) => Effects::reading(results.clone()),
            Self::Control(
                Control::Loop(_)
                | Control::Exit
                | Control::Block(_)
                | Control::Try(_)
                | Control::Stages(_)
                | Control::Goto(_),
            ) => Effects::default(),
            Self::Trace(Trace::Inherited(shown) | Trace::Synthesized(shown) | Trace::Keep(shown)) => {
                Effects::reading(shown.clone())
            }
            Self::Trace(
                Trace::Open(_)
                | Trace::BeginToken
                | Trace::EndToken(_)
                | Trace::Node(_)
                | Trace::Recall(_)
                | Trace::Unwind
                | Trace::Close,
            ) => Effects::default(),
            Self::Log(_) => Effects::default(),
        }
    }

    /// Sets how the variables of [`Effects::hands_on`] are handed on.
    pub(super) fn set_transfers(&mut self, transfers: &[Transfer]) {
        let places: Vec<&mut Transfer> = match self {
            Self::Input(Input::Call(call))
            | Self::Attribute(Attribute::Run(call))
            | Self::Visit(Visit::Resume(call)) => {
                call.arguments.iter_mut().map(|argument| &mut argument.transfer).collect()
            }
            Self::Attribute(Attribute::Equate(_, _, source) | Attribute::Copy(_, source)) => vec![&mut source.transfer],
            Self::Attribute(Attribute::Export(_, transfer) | Attribute::Gather(_, transfer)) => vec![transfer],
            Self::Visit(Visit::Enqueue(_, source)) => vec![&mut source.transfer],
            Self::Visit(Visit::Suspend { kept, .. }) => kept.iter_mut().map(|source| &mut source.transfer).collect(),
            _ => Vec::new(),
        };
        debug_assert_eq!(places.len(), transfers.len(), "each variable that is handed on has a transfer");
        for (place, &transfer) in places.into_iter().zip(transfers) {
            *place = transfer;
        }
    }
}

impl Attribute {
    fn effects(&self) -> Effects {
        match self {
            Self::Declare(_) | Self::TakeToken => Effects::default(),
            Self::Statement(statement) => Effects {
                defines: statement.targets.iter().map(|target| target.var).collect(),
                ..Effects::reading(statement.code.uses().iter().map(|read| read.var).collect())
            },
            Self::Equate(to, _, from) => {
                Effects { hands_on: vec![(from.var, from.transfer)], ..Effects::defining(*to) }
            }
            Self::Copy(to, from) => {
                Effects { hands_on: vec![(from.var, from.transfer)], is_optional: true, ..Effects::defining(*to) }
            }
            Self::SetStart(var) => Effects { is_optional: true, ..Effects::defining(*var) },
            Self::SetSpan(var) => {
                let mut reads = vec![var.occurrence.var(Slot::Start)];
                if var.slot == Slot::Gap {
                    reads.push(var.occurrence.var(Slot::Skipped));
                }
                Effects { reads, is_optional: true, ..Effects::defining(*var) }
            }
            Self::Collector(var, _) => Effects::defining(*var),
            Self::Export(export, transfer) | Self::Gather(export, transfer) => {
                Effects { hands_on: vec![(export.from, *transfer)], ..Effects::reading(vec![export.into]) }
            }
            Self::Unwrap(to, collector) => Effects { reads: vec![*collector], ..Effects::defining(*to) },
            Self::Run(call) => Effects::of_call(call),
        }
    }
}

impl Visit {
    fn effects(&self) -> Effects {
        match self {
            Self::Enter
            | Self::Leave
            | Self::Skip
            | Self::Local(_)
            | Self::Thaw(_)
            | Self::Alias(_)
            | Self::Unhide(_) => Effects::default(),
            Self::Mark(mark) => Effects { is_optional: true, ..Effects::defining(*mark) },
            Self::GoBack(mark) => Effects::reading(vec![*mark]),
            Self::Queue(queue) => Effects::defining(*queue),
            Self::Enqueue(queue, source) => {
                Effects { hands_on: vec![(source.var, source.transfer)], ..Effects::reading(vec![*queue]) }
            }
            Self::Dequeue(var, queue) => Effects { reads: vec![*queue], ..Effects::defining(*var) },
            Self::Freeze(frozen) => {
                let attribute = |it: &Frozen| if let Named::Attribute(var) = it.variable { Some(var) } else { None };
                Effects::reading(frozen.iter().filter_map(attribute).collect())
            }
            Self::Suspend { kept, .. } => {
                Effects { hands_on: kept.iter().map(|it| (it.var, it.transfer)).collect(), ..Effects::default() }
            }
            Self::Resume(call) => Effects::of_call(call),
        }
    }
}
