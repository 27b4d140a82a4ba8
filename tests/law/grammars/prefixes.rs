//! Tells which alternatives share a prefix, which decides the order in which a search tries them.

use super::{Grammar, HEAD, Item, Sequence, Statement, Suffix, Symbol};

/// What must be the same for two elements to be shared.
#[derive(Clone, Copy, PartialEq)]
enum Detail {
    Symbols,
    /// Also the statements that have a number.
    Notes,
    /// Also all others.
    Statements,
}

impl Grammar {
    /// Whether two alternatives that have shared all before these elements share them too.
    pub fn shares(&self, a: &Item, b: &Item) -> bool {
        are_alike(a, b, if self.two_pass { Detail::Symbols } else { Detail::Statements })
    }

    /// Whether that is beyond doubt. A copy that is written may be the same as one that is implied.
    pub fn has_clear_prefixes(&self) -> bool {
        let mut choices: Vec<&[Sequence]> = self.rules.iter().map(|rule| &rule.alternatives[..]).collect();
        choices.extend(
            self.items().filter_map(|item| if let Symbol::Group(it) = &item.symbol { Some(&it[..]) } else { None }),
        );
        let is_clear = |a: &Sequence, b: &Sequence| {
            let mut apart = a.items.iter().zip(&b.items).skip_while(|(a, b)| self.shares(a, b));
            apart.next().is_none_or(|(a, b)| !are_alike(a, b, Detail::Notes))
        };
        choices.into_iter().all(|all| all.iter().all(|a| all.iter().all(|b| is_clear(a, b))))
    }
}

fn are_alike(a: &Item, b: &Item, detail: Detail) -> bool {
    let symbols = match (&a.symbol, &b.symbol) {
        (Symbol::Group(a), Symbol::Group(b)) => {
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| are_same(a, b, detail))
        }
        // `X*` is `(X)*`.
        (Symbol::Group(group), _) if a.suffix != Suffix::Once => is_just(group, b, detail),
        (_, Symbol::Group(group)) if a.suffix != Suffix::Once => is_just(group, a, detail),
        (a, b) => a == b,
    };
    symbols && a.suffix == b.suffix && outline(&a.before, detail) == outline(&b.before, detail)
}

fn is_just(group: &[Sequence], item: &Item, detail: Detail) -> bool {
    matches!(group, [only] if are_same(only, &Sequence::of([item.symbol.clone()]), detail))
}

fn are_same(a: &Sequence, b: &Sequence, detail: Detail) -> bool {
    a.guard == b.guard
        && a.items.len() == b.items.len()
        && a.items.iter().zip(&b.items).all(|(a, b)| are_alike(a, b, detail))
        && outline(&a.end, detail) == outline(&b.end, detail)
}

/// Some statements, without the numbers of their occurrences.
fn outline(statements: &[Statement], detail: Detail) -> Vec<Statement> {
    let mut outline = Vec::new();
    for statement in statements {
        match (statement, detail) {
            (_, Detail::Symbols) => {}
            (&Statement::Note { number, .. }, _) => {
                outline.push(Statement::Note { target: None, number, reads: Vec::new() })
            }
            (Statement::CountRuns(_), _) => outline.push(statement.clone()),
            (_, Detail::Notes) => {}
            (&Statement::Copy { mut target, mut source, implied }, Detail::Statements) => {
                (target.0, source.place.0) = (usize::from(target.0 != HEAD), usize::from(source.place.0 != HEAD));
                outline.push(Statement::Copy { target, source, implied });
            }
            (_, Detail::Statements) => outline.push(statement.clone()),
        }
    }
    outline
}
