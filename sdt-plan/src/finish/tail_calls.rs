//! Finds the right-recursive calls that can be a jump to the start of their function.
//!
//! A jump drops the caller's variables before the rest of the list is parsed, where a call drops them after it. That
//! must not show. It only saves memory, since the stack grows, so wherever it might show, the call stays.
//!
//! ```text
//! Sum(so_far: i64) -> i64 = num { Sum1.so_far = Sum.so_far + num.val } Sum1 { Sum1.val } | () { Sum.so_far }
//!
//! choice   num: Sum.so_far = Sum.so_far + num.val; start again   else: return Sum.so_far
//! ```

use proc_macro2::{Delimiter, TokenStream, TokenTree};

use crate::plan::{Attribute, Call, CallId, Control, Function, FunctionId, Input, Plan, Step, Transfer, visit};
use crate::scheme::code::{Kind, Piece, Slot, Statement, Var};
use crate::scheme::{Scheme, rust};
use crate::support::{Map, Set};

/// Types that borrow nothing, and whose drop nobody can watch.
const PLAIN_TYPES: &[&str] = &[
    "bool", "char", "u8", "u16", "u32", "u64", "u128", "usize", "i8", "i16", "i32", "i64", "i128", "isize", "f32",
    "f64", "String", "Vec", "VecDeque", "Option", "Box",
];

/// Macros that leave no variable behind when they stand as a statement.
const PLAIN_MACROS: &[&str] = &[
    "assert",
    "assert_eq",
    "assert_ne",
    "debug_assert",
    "debug_assert_eq",
    "debug_assert_ne",
    "dbg",
    "eprint",
    "eprintln",
    "print",
    "println",
    "write",
    "writeln",
    "report",
];

/// A call that may be a jump.
pub struct Restart {
    /// The variables that the caller may still own. It is a jump if none of their declared types needs to be dropped,
    /// which only rustc can tell.
    pub owned: Vec<Var>,
}

pub fn find(plan: &Plan, scheme: &Scheme) -> Map<CallId, Restart> {
    let mut restarts = Map::new();
    for (id, function) in plan.functions.iter() {
        let mut finder = Finder { id, function, scheme, restarts: &mut restarts };
        finder.steps(&function.body, Frame { in_scope: function.parameters.clone(), moved: Set::new() });
    }
    restarts
}

/// The variables of a function at some step.
#[derive(Clone)]
struct Frame {
    in_scope: Vec<Var>,
    /// Those that are sure to have no value.
    moved: Set<Var>,
}

struct Finder<'a> {
    id: FunctionId,
    function: &'a Function,
    scheme: &'a Scheme,
    restarts: &'a mut Map<CallId, Restart>,
}

impl Finder<'_> {
    /// Looks for calls among steps that end their function.
    fn steps(&mut self, steps: &[Step], mut frame: Frame) {
        for (at, step) in steps.iter().enumerate() {
            frame.moved.extend(moves(step));
            match step {
                Step::Input(Input::Call(call)) if call.function == self.id && passes_up(call, &steps[at + 1..]) => {
                    frame.moved.extend(call.results.iter().copied());
                    frame.in_scope.retain(|var| !frame.moved.contains(var));
                    return self.call(call, &frame.in_scope);
                }
                Step::Attribute(Attribute::Declare(var)) => frame.in_scope.push(*var),
                Step::Attribute(Attribute::Statement(statement)) if self.leaves_a_value(statement) => return,
                Step::Control(Control::Choice(_) | Control::Block(_)) if at + 1 == steps.len() => {
                    for block in step.blocks() {
                        self.steps(block, frame.clone());
                    }
                }
                Step::Attribute(_)
                | Step::Control(_)
                | Step::Input(_)
                | Step::Log(_)
                | Step::Trace(_)
                | Step::Visit(_) => {}
            }
            // A variable that has moved may get a new value, also inside a group.
            visit(std::slice::from_ref(step), &mut |inner| {
                for var in inner.effects().defines {
                    frame.moved.remove(&var);
                }
            });
        }
    }

    fn call(&mut self, call: &Call, owned: &[Var]) {
        let mut restart = Restart { owned: Vec::new() };
        for &var in owned.iter().filter(|&&var| !self.is_plain(var)) {
            // The value of a group has no declared type to ask rustc about, and `impl Trait` cannot be named.
            if self.scheme.declaration(var).is_none_or(|it| !rust::is_nameable(&it.ty)) {
                return;
            }
            restart.owned.push(var);
        }
        let mut arguments = call.arguments.iter().map(|argument| argument.var).zip(&self.function.parameters);
        if arguments.all(|(argument, &own)| self.is_plain(argument) || self.is_passed_on(argument, own)) {
            self.restarts.insert(call.id, restart);
        }
    }

    fn is_plain(&self, var: Var) -> bool {
        matches!(var.slot, Slot::Text | Slot::Span | Slot::Gap | Slot::Start | Slot::Skipped)
            || self.scheme.declaration(var).is_some_and(|attribute| is_plain_type(attribute.ty.clone()))
    }

    /// Whether an argument is just a parameter, so that it cannot borrow from the caller.
    fn is_passed_on(&self, argument: Var, parameter: Var) -> bool {
        let mut is_passed_on = true;
        visit(&self.function.body, &mut |step| {
            let effects = step.effects();
            let is_copy = matches!(step, Step::Attribute(Attribute::Equate(_, _, from)) if from.var == parameter);
            is_passed_on &= is_copy || !effects.defines.contains(&argument) && !effects.reads.contains(&argument);
        });
        is_passed_on
    }

    /// Whether a statement may leave a variable or a temporary that lives to the end of its alternative.
    fn leaves_a_value(&self, statement: &Statement) -> bool {
        let pieces = &statement.code.0;
        match statement.kind {
            Kind::Let(_) => true,
            // `X.a = &f()` keeps what `f` gives, as a `let` would.
            Kind::Equation => {
                let mut may_borrow = false;
                statement.code.visit(&mut |piece| may_borrow |= piece.is_punct('&') || piece.is_punct('!'));
                may_borrow && !statement.targets.iter().all(|target| self.is_plain(target.var))
            }
            Kind::Plain => {
                let path = pieces.iter().take_while(|piece| piece.ident().is_some() || piece.is_punct(':')).count();
                let is_macro = path > 0 && pieces.get(path).is_some_and(|piece| piece.is_punct('!'));
                let is_control = ["if", "match", "while", "for"].iter().any(|word| pieces[0].is_word(word));
                let is_fragment = matches!(pieces.first(), Some(Piece::Group(Delimiter::None, ..)));
                is_fragment
                    || is_macro && !is_control && !PLAIN_MACROS.iter().any(|name| pieces[path - 1].is_word(name))
            }
            Kind::Ending | Kind::Diverging => false,
        }
    }
}

fn moves(step: &Step) -> impl Iterator<Item = Var> {
    step.effects().hands_on.into_iter().filter(|&(_, transfer)| transfer == Transfer::Move).map(|(var, _)| var)
}

/// Whether the steps after a call only give its results as the function's own. A trace turns jumps off by itself.
fn passes_up(call: &Call, after: &[Step]) -> bool {
    let mut values = call.results.clone();
    for step in after {
        match step {
            Step::Attribute(Attribute::Declare(_)) | Step::Trace(_) => {}
            // A token has come before a call of the function itself, so nothing is left to end.
            Step::Input(Input::Unhush) => {}
            Step::Attribute(Attribute::Equate(to, _, from)) if from.transfer == Transfer::Move => {
                let Some(value) = values.iter_mut().find(|value| **value == from.var) else { return false };
                *value = *to;
            }
            Step::Control(Control::Return(results)) => return *results == values,
            Step::Attribute(_) | Step::Control(_) | Step::Input(_) | Step::Log(_) | Step::Visit(_) => return false,
        }
    }
    false
}

fn is_plain_type(ty: TokenStream) -> bool {
    ty.into_iter().all(|tree| match tree {
        TokenTree::Group(group) => is_plain_type(group.stream()),
        TokenTree::Ident(word) => PLAIN_TYPES.iter().any(|plain| word == plain),
        TokenTree::Punct(mark) => "<>,;".contains(mark.as_char()),
        TokenTree::Literal(_) => true,
    })
}
