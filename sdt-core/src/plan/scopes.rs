//! Declares each variable as late and as deep as its mentions allow, so that it may borrow from the `let`s before it.

use super::{Attribute, Function, Step};
use crate::scheme::code::Var;
use crate::support::Map;

/// A step, by its index, then the index of a block in it, of a step in that, and so on.
type Path = Vec<usize>;

pub fn declare(function: &mut Function) {
    // The step that each variable is declared before.
    let mut homes = Map::new();
    find_homes(&function.body, &mut Path::new(), &mut homes);
    let mut declarations: Map<Path, Vec<Var>> = Map::new();
    for (var, home) in homes {
        if !function.parameters.contains(&var) {
            declarations.get_or_default(home).push(var);
        }
    }
    insert(&mut function.body, &mut Path::new(), &declarations);
}

/// Moves the home of a variable out to the sequence that also holds `path`.
fn mention(var: Var, path: &[usize], homes: &mut Map<Var, Path>) {
    let home = homes.get_or_insert_with(var, |_| path.to_vec());
    let common = home.iter().zip(path).take_while(|(a, b)| a == b).count();
    home.truncate(if common.is_multiple_of(2) { common + 1 } else { common });
}

fn find_homes(steps: &[Step], path: &mut Path, homes: &mut Map<Var, Path>) {
    for (index, step) in steps.iter().enumerate() {
        path.push(index);
        for var in step.effects().variables() {
            mention(var, path, homes);
        }
        for (index, block) in step.blocks().into_iter().enumerate() {
            path.push(index);
            find_homes(block, path, homes);
            path.pop();
        }
        path.pop();
    }
}

fn insert(steps: &mut Vec<Step>, path: &mut Path, declarations: &Map<Path, Vec<Var>>) {
    for (index, mut step) in std::mem::take(steps).into_iter().enumerate() {
        path.push(index);
        for &var in declarations.get(path).into_iter().flatten() {
            steps.push(Attribute::Declare(var).into());
        }
        for (index, block) in step.blocks_mut().into_iter().enumerate() {
            path.push(index);
            insert(block, path, declarations);
            path.pop();
        }
        steps.push(step);
        path.pop();
    }
}
