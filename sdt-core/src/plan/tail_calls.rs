//! Finds the right-recursive calls that can run as a loop.
//!
//! This only saves memory: the growing stack is what guarantees long lists. So it gives up wherever an inherited
//! attribute might borrow from the caller, or a `let` would be dropped early.

use proc_macro2::{TokenStream, TokenTree};

use super::{Call, Function, FunctionId, Step, visit};
use crate::scheme::code::{Kind, Statement, Var};
use crate::scheme::{OccurrenceId, Scheme};
use crate::support::Set;

const OWNED: &[&str] = &[
    "bool", "char", "u8", "u16", "u32", "u64", "u128", "usize", "i8", "i16", "i32", "i64", "i128", "isize", "f32",
    "f64", "String", "Vec", "VecDeque", "Option", "Box",
];

pub fn mark(id: FunctionId, function: &mut Function, scheme: &Scheme) {
    let mut statements = Vec::new();
    visit(&function.body, &mut |step| {
        statements.extend(if let Step::Statement(it, _) = step { Some(it.clone()) } else { None })
    });
    let rule = &scheme.rules[function.rule];
    if rule.cycle.is_empty() && rule.catch.is_none() && !statements.iter().any(|it| matches!(it.kind, Kind::Let(_))) {
        Finder { id, head: rule.head, statements, scheme }.steps(&mut function.body);
    }
}

struct Finder<'a> {
    id: FunctionId,
    head: OccurrenceId,
    statements: Vec<Statement>,
    scheme: &'a Scheme,
}

impl Finder<'_> {
    /// Looks at steps after which the function returns.
    fn steps(&self, steps: &mut [Step]) {
        let is_idle = |step: &Step| {
            matches!(step, Step::Node(_) | Step::Return(_))
                || matches!(step, Step::Statement(it, _) if it.as_copy().is_some())
        };
        let Some(last) = steps.iter().rposition(|step| !is_idle(step)) else { return };
        let (before, after) = steps.split_at_mut(last + 1);
        let copies =
            after.iter().filter_map(|step| if let Step::Statement(it, _) = step { it.as_copy() } else { None });
        let copies: Set<_> = copies.map(|(to, from)| (to.var, from.var)).collect();
        match &mut before[last] {
            Step::Call(call) => {
                call.loops = call.function == self.id && self.passes_up(call, &copies) && self.borrows_nothing(call)
            }
            step @ (Step::Choice(_) | Step::Block(_)) if copies.is_empty() => {
                step.blocks_mut().into_iter().for_each(|it| self.steps(it))
            }
            _ => {}
        }
    }

    fn passes_up(&self, call: &Call, copies: &Set<(Var, Var)>) -> bool {
        let expected = call
            .occurrence
            .into_iter()
            .flat_map(|callee| self.scheme.results(self.head).zip(self.scheme.results(callee)));
        expected.eq(copies.iter().copied())
    }

    fn borrows_nothing(&self, call: &Call) -> bool {
        call.occurrence.into_iter().flat_map(|callee| self.scheme.arguments(callee)).all(|var| {
            let passes_on = |it: &Statement| it.as_copy().is_some_and(|(_, from)| from.var == self.head.var(var.slot));
            let is_passed_on = self.statements.iter().filter(|it| it.defines(var) || it.reads(var)).all(passes_on);
            is_passed_on || self.scheme.declaration(var).is_some_and(|attribute| is_owned(attribute.ty.clone()))
        })
    }
}

fn is_owned(ty: TokenStream) -> bool {
    ty.into_iter().all(|tree| match tree {
        TokenTree::Group(group) => is_owned(group.stream()),
        TokenTree::Ident(word) => OWNED.iter().any(|owned| word == owned),
        TokenTree::Punct(mark) => "<>,;".contains(mark.as_char()),
        TokenTree::Literal(_) => true,
    })
}
