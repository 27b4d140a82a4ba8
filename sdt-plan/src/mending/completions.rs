//! Finds the cheapest text from each instruction to the end of its function, with which a repair closes what is open.
//!
//! This is Knuth's form of Dijkstra's algorithm: a call is only settled once its callee and what follows it are.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Insertable;
use crate::program::{Address, Onward, Program};
use crate::scheme::TokenId;
use crate::support::{Id, Table};

/// The cheapest text from an instruction on, which is not empty.
#[derive(Clone, Copy)]
pub struct Completion {
    /// The instruction.
    pub address: Address,
    /// What its tokens cost together.
    pub cost: u32,
    /// The first of them.
    pub first: TokenId,
}

/// A cost and the first token, which for no text is the end of input.
type Text = (u32, TokenId);

const EMPTY: Text = (0, TokenId::END);

fn price(symbol: &Insertable) -> u32 {
    match symbol {
        Insertable::StandIn => 2,
        Insertable::Literal(_) => 3,
        // It would cost the value.
        Insertable::Pattern => 1_000,
    }
}

fn joined(start: Text, rest: Text) -> Text {
    (start.0.saturating_add(rest.0), if start == EMPTY { rest.1 } else { start.1 })
}

/// Those of the addresses at which a way can rest, in order.
pub fn find(program: &Program, symbols: &Table<TokenId, Insertable>) -> Vec<Completion> {
    let (instructions, size) = (program.code.instructions(), program.code.size());
    let (mut users, mut is_resting_place) = (vec![Vec::new(); size], vec![false; size]);
    let mut pending = BinaryHeap::new();
    for &entry in program.entries.values() {
        is_resting_place[entry] = true;
    }
    for (address, onward) in &instructions {
        match *onward {
            Onward::Nowhere => pending.push(Reverse((EMPTY, *address))),
            Onward::Token(_, next) | Onward::Call(_, next) => is_resting_place[next] = true,
            Onward::OneOf(_) => {}
        }
        for next in onward.addresses() {
            users[next].push((*address, onward));
        }
    }
    let mut cheapest: Vec<Option<Text>> = vec![None; size];
    while let Some(Reverse((text, address))) = pending.pop() {
        if cheapest[address].is_some() {
            continue;
        }
        cheapest[address] = Some(text);
        for &(user, onward) in &users[address] {
            let offer = match *onward {
                Onward::Token(kind, _) => Some(joined((price(&symbols[TokenId::new(kind)]), TokenId::new(kind)), text)),
                Onward::Call(entry, next) => {
                    cheapest[entry].zip(cheapest[next]).map(|(start, rest)| joined(start, rest))
                }
                Onward::OneOf(_) | Onward::Nowhere => Some(text),
            };
            pending.extend(offer.map(|offer| Reverse((offer, user))));
        }
    }
    let mut completions = Vec::new();
    for address in (0..size).filter(|&address| is_resting_place[address]) {
        if let Some((cost, first)) = cheapest[address].filter(|&text| text != EMPTY) {
            completions.push(Completion { address, cost, first });
        }
    }
    completions
}
