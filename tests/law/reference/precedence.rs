//! Says which alternatives a precedence table lets stand where.

use crate::grammars::{Fixity, Grammar, Sequence};

/// Where an operand stands, in levels of its rule's table. They count from 1.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Position {
    /// The loosest operator that it may hold.
    loosest: usize,
    /// The operator that comes after it, or 0.
    followed_by: usize,
}

/// The position of each item of an alternative, if precedence lets the alternative stand at `outer`.
pub fn positions(grammar: &Grammar, rule: usize, alternative: &Sequence, outer: Position) -> Option<Vec<Position>> {
    // An operator that has moved to a rule of its own means what it meant before.
    if alternative.leader().is_some_and(|leader| grammar.rules[leader].operators_of == Some(rule)) {
        return Some(vec![outer]);
    }
    let owner = grammar.table_owner(rule);
    let table = &grammar.rules[owner];
    let inner = |at| match table.closing_level(owner, alternative, at) {
        Some(closer) => Position { loosest: closer + 2, followed_by: 0 },
        None => Position::default(),
    };
    let mut positions: Vec<_> = (0..alternative.items.len()).map(inner).collect();
    let Some(index) = table.level_of(owner, alternative) else { return Some(positions) };

    let (level, fixity) = (index + 1, table.levels[index].0);
    if fixity == Fixity::None && outer.followed_by == level {
        return None;
    }
    if alternative.starts_with(owner) {
        if level < outer.loosest {
            return None;
        }
        positions[0] = Position { followed_by: level, ..outer };
    }
    if alternative.ends_with(owner) {
        // A tighter operator after this one would belong to its last operand.
        if outer.followed_by > level || outer.followed_by == level && fixity != Fixity::Left {
            return None;
        }
        *positions.last_mut()? = Position { loosest: level + usize::from(fixity != Fixity::Right), ..outer };
    }
    Some(positions)
}
