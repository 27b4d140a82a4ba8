//! Translates statements to three-address code. A condition has no value: it jumps to one of two inherited labels.
//!
//! ```text
//! $ cargo run --example three_address -- "if (x < 100 || x > 200 && x != y) x = 0;"
//!     if x < 100 goto L2
//!     goto L3
//! L3:
//!     if x > 200 goto L4
//!     goto L1
//! L4:
//!     if x != y goto L2
//!     goto L1
//! L2:
//!     x = 0
//! L1:
//! ```

mod code;
#[path = "../common/mod.rs"]
mod common;

use std::process::ExitCode;

use code::{Code, Fresh, Label};
use common::{Command, Operand};

sdt::translator! {
    grammar ThreeAddress(fresh: &mut Fresh);
    // In `B1 "||" B2`, the labels of `B1` depend on an operator that comes after it. So the input is parsed first, and
    // the equations run in a walk of its tree.
    #![two_pass]

    skip r"\s+";
    token id = r"[A-Za-z][A-Za-z0-9_]*";
    token num = r"[0-9]+";

    pub P -> (code: Code)
        = L  where { L.next = fresh.label(); P.code = L.code.label(L.next) }
        | () where { P.code = Code::new() };

    // `next` labels whatever runs after the statements.
    L(next: Label) -> (code: Code)
        = L1 S where { L1.next = fresh.label(); S.next = L.next; L.code = L1.code.label(L1.next).then(S.code) }
        | S;

    // An `else` belongs to the nearest `if`.
    #[greedy("else")]
    S(next: Label) -> (code: Code)
        = id "=" E ";" where { S.code = E.code.instruction(format!("{} = {}", id.text, E.addr)) }
        | "if" "(" B ")" S1 where {
            B.true = fresh.label();
            B.false = S.next;
            S1.next = S.next;
            S.code = B.code.label(B.true).then(S1.code);
        }
        | "if" "(" B ")" S1 "else" S2 where {
            B.true = fresh.label();
            B.false = fresh.label();
            S1.next = S.next;
            S2.next = S.next;
            S.code = B.code.label(B.true).then(S1.code).goto(S.next).label(B.false).then(S2.code);
        }
        | "while" "(" B ")" S1 where {
            let begin = fresh.label();
            B.true = fresh.label();
            B.false = S.next;
            S1.next = begin;
            S.code = Code::new().label(begin).then(B.code).label(B.true).then(S1.code).goto(begin);
        }
        | "{" L "}" where { L.next = S.next; S.code = L.code }
        | "{" "}"   where { S.code = Code::new() };

    precedence B { left "||"; left "&&"; prefix "!"; }

    // No fixed lookahead tells `(a + b) < c` from `(a + b < c)`, so the parser tries one and then the other.
    #[backtrack]
    B(true: Label, false: Label) -> (code: Code)
        = B1 "||" B2 where {
            B1.true = B.true;
            B1.false = fresh.label();
            B2.true = B.true;
            B2.false = B.false;
            B.code = B1.code.label(B1.false).then(B2.code);
        }
        | B1 "&&" B2 where {
            B1.true = fresh.label();
            B1.false = B.false;
            B2.true = B.true;
            B2.false = B.false;
            B.code = B1.code.label(B1.true).then(B2.code);
        }
        | "!" B1     where { B1.true = B.false; B1.false = B.true; B.code = B1.code }
        | "(" B1 ")" where { B1.true = B.true; B1.false = B.false; B.code = B1.code }
        | E1 rel:("<" | "<=" | ">" | ">=" | "==" | "!=") E2 where {
            let test = format!("if {} {} {} goto {}", E1.addr, rel.text, E2.addr, B.true);
            B.code = E1.code.then(E2.code).instruction(test).goto(B.false);
        }
        | "true"  where { B.code = Code::new().goto(B.true) }
        | "false" where { B.code = Code::new().goto(B.false) };

    precedence E { left "+" "-"; left "*" "/"; prefix "-"; }

    // `addr` is the variable, constant or temporary that holds the value once `code` has run.
    E -> (addr: String, code: Code)
        = E1 op:("+" | "-") E2 where {
            E.addr = fresh.temporary();
            E.code = E1.code.then(E2.code).instruction(format!("{} = {} {} {}", E.addr, E1.addr, op.text, E2.addr));
        }
        | E1 op:("*" | "/") E2 where {
            E.addr = fresh.temporary();
            E.code = E1.code.then(E2.code).instruction(format!("{} = {} {} {}", E.addr, E1.addr, op.text, E2.addr));
        }
        | "-" E1 where {
            E.addr = fresh.temporary();
            E.code = E1.code.instruction(format!("{} = - {}", E.addr, E1.addr));
        }
        | "(" E1 ")" where { E.addr = E1.addr; E.code = E1.code }
        | leaf:(id | num) where { E.addr = leaf.text.to_owned(); E.code = Code::new() };
}

fn main() -> ExitCode {
    let usage = "three_address ['while (a < b && !(a == 0)) a = a * 2;']";
    Command { usage, operand: Operand::Text, is_option: |_| false }.run(|input, out| {
        let code = ThreeAddress::parse_p(&input.text, &mut Fresh::default())?;
        Ok(write!(out, "{code}")?)
    })
}
