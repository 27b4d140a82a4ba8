//! An expression means its abstract syntax tree.
//!
//! `1+1+...+1` is as deep as it is long, so the nodes are in an array: a tree of `Box`es would be dropped by recursion,
//! and overflow the stack.

use crate::meaning::{Fault, Meaning, Op};

#[derive(Default)]
pub struct Tree(Vec<Node>);

/// A place in a `Tree`.
#[derive(Clone, Copy)]
pub struct NodeId(usize);

enum Node {
    Number(i64),
    Apply(Op, NodeId, NodeId),
}

impl Meaning for Tree {
    type Value = NodeId;

    fn number(&mut self, number: i64) -> NodeId {
        self.add(Node::Number(number))
    }

    fn apply(&mut self, op: Op, left: NodeId, right: NodeId) -> Result<NodeId, Fault> {
        Ok(self.add(Node::Apply(op, left, right)))
    }
}

impl Tree {
    fn add(&mut self, node: Node) -> NodeId {
        self.0.push(node);
        NodeId(self.0.len() - 1)
    }

    /// The tree under `root` as a term, such as `Sub(9, 4)`.
    pub fn show(&self, root: NodeId) -> String {
        enum Step {
            Visit(NodeId),
            Write(&'static str),
        }
        let mut text = String::new();
        let mut steps = vec![Step::Visit(root)];
        while let Some(step) = steps.pop() {
            match step {
                Step::Write(piece) => text += piece,
                Step::Visit(node) => match self.0[node.0] {
                    Node::Number(number) => text += &number.to_string(),
                    Node::Apply(op, left, right) => {
                        text += &format!("{op:?}(");
                        steps.extend([Step::Write(")"), Step::Visit(right), Step::Write(", "), Step::Visit(left)]);
                    }
                },
            }
        }
        text
    }
}
