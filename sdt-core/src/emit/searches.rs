//! The call of a search, the program that it runs, and the guards that it asks.

use proc_macro2::{Literal, TokenStream};

use super::convention::Asker;
use super::literals::number;
use super::{Emitter, signatures, user_code};
use crate::plan::ChoiceId;
use crate::program::Program;
use crate::scheme::Guard;

impl Emitter<'_> {
    /// The guards that a search can ask, with their numbers.
    fn early_guards(&self) -> Vec<(usize, &Guard)> {
        let all = self.translator.program.as_ref().map_or(&[][..], |program| &program.guards);
        all.iter().enumerate().filter(|(_, guard)| guard.can_run_ahead).collect()
    }

    pub(super) fn guard_asker(&self) -> Asker {
        self.asker("__guards", &Vec::from_iter(self.early_guards().into_iter().map(|(_, guard)| guard)))
    }

    /// An expression for the number of the arm.
    pub(super) fn search(&self, choice: ChoiceId, arms: &[usize], floor: &TokenStream) -> TokenStream {
        let Some(program) = &self.translator.program else { return TokenStream::new() };
        let fork = number(program.searches[&(choice, arms.to_vec())]);
        let kind = self.kind_reader();
        let guard = &self.guards.call;
        code!(__p.search(&__PROGRAM, #fork, #floor, __callers, &mut #kind, &mut |__p, __asked| #guard))
    }

    pub(super) fn search_items(&self) -> TokenStream {
        let Some(program) = self.translator.program.as_ref().map(program) else { return TokenStream::new() };
        let mut cases = TokenStream::new();
        for (id, guard) in self.early_guards() {
            let (id, holds) = (number(id), user_code::condition(guard, self.scheme, &mut |_| String::new()));
            cases.extend(code!(#id => __rt::Some(#holds),));
        }
        let (head, bounds) = (&self.guards.head, signatures::bounds(self.scheme));
        code! {
            static __PROGRAM: __rt::Program<'static> = #program;
            #head -> __rt::Option<__rt::bool> #bounds {
                match __asked { #cases _ => __rt::None }
            }
        }
    }
}

/// An expression of the runtime's `Program`.
pub fn program(Program { code, peek, .. }: &Program) -> TokenStream {
    let [words, rows] = code.bytes().map(|bytes| Literal::byte_string(&bytes));
    let (tokens, peek) = (number(code.tokens), number(*peek));
    code!(__rt::Program::new(#words, #rows, #tokens, #peek))
}
