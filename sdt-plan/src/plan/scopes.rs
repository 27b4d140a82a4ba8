//! Declares each variable as late and as deep as its mentions allow, so that it may borrow from the `let`s before it.

use super::{Attribute, Function, Step, Visit};
use crate::scheme::code::Var;
use crate::support::Map;

/// A step, by its index, then the index of a block in it, of a step in that, and so on.
type Path = Vec<usize>;

/// The step that each variable is declared before.
#[derive(Default)]
struct Homes {
    open: Map<Var, Path>,
    /// Those of earlier rounds over a group, each of which has its own variable for an attribute.
    ended: Vec<(Var, Path)>,
}

pub fn declare(function: &mut Function) {
    let mut homes = Homes::default();
    find_homes(&function.body, &mut Path::new(), &mut homes);
    let mut declarations: Map<Path, Vec<Var>> = Map::new();
    let given = function.given();
    for (var, home) in homes.ended.into_iter().chain(homes.open) {
        if !given.contains(&var) {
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

fn find_homes(steps: &[Step], path: &mut Path, homes: &mut Homes) {
    for (index, step) in steps.iter().enumerate() {
        path.push(index);
        if let Step::Visit(Visit::Local(var)) = step
            && let Some(home) = homes.open.remove(var)
        {
            homes.ended.push((*var, home));
        }
        for var in step.effects().variables() {
            mention(var, path, &mut homes.open);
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
