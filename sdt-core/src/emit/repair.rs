//! What a translator with `#![repair]` needs to mend its input: the data of that parser, and its guards.

use proc_macro2::{Literal, TokenStream};

use super::convention::Asker;
use super::literals::number;
use super::{Emitter, actions, searches, signatures, tables, user_code};
use crate::mending::Insertable;
use crate::scheme::code::Piece;
use crate::scheme::{Guard, RuleId, rust};

impl Emitter<'_> {
    fn mending_guards(&self) -> &[Guard] {
        self.translator.mending.as_ref().map_or(&[], |(_, compiled)| &compiled.program.guards)
    }

    fn mending_asker(&self) -> Asker {
        let (guards, error) = (Vec::from_iter(self.mending_guards()), signatures::error_type(self.scheme));
        self.asker_on("__mending_guards", &guards, &code!(__rt::Asking<'input, #error>), &[])
    }

    /// Statements that replace the failure and the log of a first pass, which began at `__start`, by those of the
    /// mended input, if actions can run on that.
    pub(super) fn repair(&self, rule: RuleId) -> TokenStream {
        let Some((_, compiled)) = &self.translator.mending else { return TokenStream::new() };
        let entry = number(compiled.program.entries[rule.into()]);
        let kind = self.kind_reader();
        let guard = self.mending_asker().call;
        code! {
            if !__outcome.is_done() {
                let __mended = __p.repair((&__MENDING, #entry), __start, &mut #kind, &mut |__p, __asked| #guard);
                if let __rt::Some(__mended) = __mended {
                    (__outcome, __tree, __layout) = (__rt::Done(()), __mended.0, __rt::Some(__mended.1));
                }
            }
        }
    }

    pub(super) fn repair_items(&self) -> TokenStream {
        let Some((mending, compiled)) = &self.translator.mending else { return TokenStream::new() };
        let symbols = mending.symbols.values().map(|symbol| match symbol {
            Insertable::Literal(text) => code!(__rt::Symbol::Literal(#text)),
            Insertable::Pattern => code!(__rt::Symbol::Pattern),
            Insertable::StandIn => code!(__rt::Symbol::StandIn),
        });
        let completions = Literal::byte_string(&compiled.completion_bytes());
        let program = searches::program(&compiled.program);
        let names = tables::names(&code!(__TABLES.names.tokens), mending.naming());
        let nesting = number(compiled.nesting_limit.min(u32::MAX as usize));
        let guards = self.mending_guard_items();
        code! {
            static __MENDING: __rt::Mending<'static> = __rt::Mending {
                program: #program,
                names: #names,
                symbols: &[#(#symbols),*],
                completions: #completions,
                nesting: #nesting,
            };
            #guards
        }
    }

    /// Unlike a search, a repair also runs the guards that may leave with an error.
    fn mending_guard_items(&self) -> TokenStream {
        let mut cases = TokenStream::new();
        for (id, guard) in self.mending_guards().iter().enumerate() {
            let mut reads_next = false;
            guard.code.visit(&mut |piece| reads_next |= matches!(piece, Piece::Next(..)));
            let (id, holds) = (number(id), user_code::condition(guard, self.scheme, &mut |_| String::new()));
            let can_run = reads_next.then(|| code!(if __p.tokens.is_readable));
            cases.extend(code!(#id #can_run => __rt::Some(#holds),));
        }
        let macros = self.mending_guards().iter().any(|guard| rust::calls_a_macro(&guard.code)).then(actions::macros);
        let (head, bounds) = (self.mending_asker().head, signatures::bounds(self.scheme));
        let error = signatures::error_type(self.scheme);
        code! {
            #head -> __rt::Result<__rt::Outcome<__rt::Option<__rt::bool>>, #error> #bounds {
                __rt::Ok('rule: { #macros __rt::Done(match __asked { #cases _ => __rt::None }) })
            }
        }
    }
}
