//! Every feature of the grammar language, in a crate that does not use `std`.

#![no_std]
#![deny(warnings)]
#![forbid(unsafe_code)]

extern crate alloc;

use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

/// This clashes with the handler of `std`, if any dependency links that.
#[cfg(feature = "panic-handler")]
#[panic_handler]
fn halt(_: &core::panic::PanicInfo) -> ! {
    loop {}
}

sdt::translator! {
    pub grammar Script<F>(print: &mut F) where F: FnMut(String);
    #![ignore_case]
    #![lookahead = 2]
    #![trace]

    skip r"\s+";
    #[scan(rest_of_comment)] skip r"/\*";
    pattern digit = r"[0-9]";
    token num -> i64 = r"(?&digit)+" { num.text.parse()? };
    token id = r"\p{XID_Start}+";
    #[push(quoted)] token "'";
    #[mode(quoted)] #[pop] token "'";
    #[mode(quoted)] token chars = r"[^']+";
    propagate unit;

    pub Program(unit: i64) = Statement*;

    #[greedy("else")]
    Statement(unit: i64)
        = "print" item:(E { format!("{}", E.val) } | "'" chars "'" { chars.text.into() }) ++ ","? ";" {
            print(item.val.join(" "));
        }
        | "if" E Statement1 ("else" Statement2)?
        | Label ":"
        | id ";" { report!(id.span, "no such procedure") }
        | "[" Pair "]"
        | error ";";
    Label = id;

    #[backtrack]
    Pair = Nest1 "=" Nest2 | Labels "!";
    Nest = "<" Nest1? ">";
    Labels = "<" (Labels1 | Label)? ">";

    precedence E { left "+"; left "/"; prefix "-"; }
    E(unit: i64) -> i64
        = E1 "+" E2 where { E.val = E1.val + E2.val }
        | E1 "/" E2 { if E2.val == 0 { fail!(E2.span, "division by zero") } E1.val / E2.val }
        | "-" E1 { -E1.val }
        | "(" E1 ")" { E1.val }
        | if { next.text == "unit" } id { E.unit }
        | num;
}

fn rest_of_comment(_: &str, rest: &str) -> Result<usize, &'static str> {
    rest.find("*/").map(|end| end + 2).ok_or("unclosed comment")
}

sdt::translator! {
    pub grammar Binary;
    #![two_pass]
    #![start_mode = digits]
    #[mode(digits)] token bit = r"[01]";

    pub Number(scale: u32) -> u64
        = Number1 bit where {
            Number1.scale = Number.scale + 1;
            Number.val = Number1.val + (u64::from(bit.text == "1") << Number.scale);
        }
        | () where { Number.val = 0 };
}

pub enum Token {
    Plus,
    Byte(u8),
}

sdt::translator! {
    pub grammar Bytes;
    #![s_attributed]
    type Error = core::convert::Infallible;
    extern Token { "+" = Token::Plus; byte -> u8 = Token::Byte(value) => value; }

    pub List -> Vec<u8> = byte "+" List1 { List1.val.push(byte.val); List1.val } | byte { vec![byte.val] };
}

sdt::translator! {
    pub grammar Recursion;
    #![max_depth = 50]

    pub Right -> usize = "x" Right1 { Right1.val + 1 } | () { 0 };
    pub Left = Left1 "x" | ();
    pub Nested = "(" Nested1? ")";
    // Only `syn`'s feature `full` reads this type, and nothing here turns that on.
    pub Array -> [u8; { let length = 1; length }] = "x" { [0] };
}

sdt::translator! {
    pub grammar Levels;
    #![two_pass]
    #![max_depth = 50]

    pub Odd -> usize = Even "x" { Even.val + 1 } | "x" { 1 };
    Even -> usize = Odd "x" { Odd.val + 1 };
    pub Catching = Catching1 "x" | "x" | error;
}

sdt::translator! {
    pub grammar Searching(types: &mut Vec<&'input str>);
    #![search]

    skip r"\s+";
    skip r"(?s)/\*.*?\*/";
    token id = r"[a-z]+(?!')";
    token type_name = id if { types.contains(&next.text) };
    precedence E { left shift; left apply; }

    pub Unit -> Vec<&str> = Unit1? Item ";" { let mut all = Unit1.val.unwrap_or_default(); all.push(Item.val); all };
    Item -> &str
        = "type" id { types.push(id.text); Item.gap }
        | E "=" E1 { "assignment" }
        | Names "!" { "call" }
        | type_name id { "variable" };
    Names = id+;
    E = #[level(shift)] E1 ">" ">" E2 | #[level(apply)] E1 E2 | id;
}

sdt::translator! {
    pub grammar Shares(out: &mut Vec<String>);
    #![multi_pass]
    #![trace]

    token num -> u32 = r"[0-9]" { num.text.parse()? };

    pub Total = List where { List.total = List.sum };
    List(total: u32) -> (sum: u32) = (num Share)* where {
        let unit = "%";
        List.sum = num.val.iter().sum::<u32>() * u32::from(!unit.is_empty());
        Share.text = format!("{}{unit}", 100 * num.val / List.total);
    };
    Share(text: String) = ";" { out.push(Share.text) };
}

sdt::translator! {
    pub grammar Repairing;
    #![repair]

    #[expected("a digit")] token digit = r"[0-9]";
    pub Digits -> String = "[" Item ++ "," "]" { Item.val.concat() };
    #[expected("an item")] Item -> &str = digit { digit.text } | error { "?" };
}
