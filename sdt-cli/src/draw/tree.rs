//! Parse trees as text, DOT or SVG. None of them recurses.

use sdt_core::scheme::Symbol;
use sdt_core::support::Table;

use super::{Markup, cut, pixels};
use crate::bnf::Spelling;
use crate::console::{Console, Outcome};
use crate::interpret::{Mark, Tree};
use crate::limits::OUTLINE_DEPTH;

/// Characters of a token's text that are shown.
const TEXT_LENGTH: usize = 40;
/// Pixels between two trees.
const TREE_GAP: usize = 48;

/// The nodes of some trees in preorder, with an `ε` under each rule that has no children.
pub struct Drawing(Vec<Label>);

struct Label {
    text: String,
    is_rule: bool,
    mark: Option<Mark>,
    parent: Option<usize>,
    depth: usize,
    is_last_child: bool,
}

impl Drawing {
    /// `is_pattern` tells the tokens whose text is worth showing.
    pub fn new(trees: &[Tree], input: &str, spelling: &Spelling, is_pattern: impl Fn(Symbol) -> bool) -> Self {
        let mut labels = Vec::<Label>::new();
        let mut pending: Vec<_> = trees.iter().rev().map(|tree| (tree, Some(tree.root), None::<usize>, true)).collect();
        while let Some((tree, node, parent, is_last_child)) = pending.pop() {
            let (own, depth) = (Some(labels.len()), parent.map_or(0, |parent| labels[parent].depth + 1));
            let mut label = Label { text: "ε".to_owned(), is_rule: false, mark: None, parent, depth, is_last_child };
            if let Some(node) = node.map(|node| &tree.nodes[node]) {
                (label.is_rule, label.mark) = (matches!(node.symbol, Symbol::Rule(_)), node.mark);
                let (name, text) = (|| spelling.symbol(node.symbol), || cut(&input[node.range.clone()], TEXT_LENGTH));
                label.text = match node.mark {
                    Some(Mark::Dropped) => format!("{:?} (dropped)", text()),
                    Some(Mark::StandIn) => "error (inserted)".to_owned(),
                    Some(Mark::Inserted) => format!("{} (inserted)", name()),
                    None if is_pattern(node.symbol) => format!("{} {:?}", name(), text()),
                    None => name().to_owned(),
                };
                pending.extend(
                    node.children.iter().rev().enumerate().map(|(at, &child)| (tree, Some(child), own, at == 0)),
                );
                pending.extend((label.is_rule && node.children.is_empty()).then_some((tree, None, own, true)));
            }
            labels.push(label);
        }
        Self(labels)
    }

    pub fn outline(&self, console: &mut Console<'_>) -> Outcome {
        let mut rails = Vec::new();
        for Label { text, depth, is_last_child, .. } in &self.0 {
            rails.truncate(depth.saturating_sub(1));
            let (branch, rail) = if *is_last_child { ("└─ ", "   ") } else { ("├─ ", "│  ") };
            match *depth {
                0 => console.line(text)?,
                1..=OUTLINE_DEPTH => {
                    console.line(format_args!("{}{branch}{text}", rails.concat()))?;
                    rails.push(rail);
                }
                _ => console.line(format_args!("{}[{depth}] {text}", rails.concat()))?,
            }
        }
        Ok(())
    }

    pub fn dot(&self, console: &mut Console<'_>) -> Outcome {
        console.line("digraph tree {\n    ordering=out;\n    node [shape=plaintext];\n    edge [arrowhead=none];")?;
        for (index, label) in self.0.iter().enumerate() {
            // Graphviz reads HTML entities even in a plain string.
            let text = label.text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
            let shape = match label.mark {
                _ if label.is_rule => "",
                None => ", shape=box, style=rounded",
                Some(_) => ", shape=box, style=\"rounded,dashed\"",
            };
            console.line(format_args!("    n{index} [label=\"{text}\"{shape}];"))?;
            if let Some(parent) = label.parent {
                console.line(format_args!("    n{parent} -> n{index};"))?;
            }
        }
        console.line("}")
    }

    pub fn svg(&self, console: &mut Console<'_>) -> Outcome {
        const LEVEL: usize = 56;
        let (centres, width) = self.centres();
        let middle = |label: &Label| 24 + label.depth * LEVEL;
        let height = self.0.iter().map(middle).max().unwrap_or(0) + 24;
        console.line(format_args!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" font-family=\"monospace\" font-size=\"14\" text-anchor=\"middle\">\n\
             <rect width=\"100%\" height=\"100%\" fill=\"white\"/>"
        ))?;
        for (label, &x) in self.0.iter().zip(centres.values()) {
            let (y, half) = (middle(label), pixels(&label.text) / 2 + 8);
            if let Some(parent) = label.parent {
                let (from, top, bottom) = (centres[parent], y + 12 - LEVEL, y - 12);
                console.line(format_args!("<path d=\"M{from} {top}L{x} {bottom}\" stroke=\"#64748b\"/>"))?;
            }
            if !label.is_rule {
                let place = format!("x=\"{}\" y=\"{}\" width=\"{}\" height=\"24\"", x - half, y - 12, 2 * half);
                let paint = match label.mark {
                    None => r##"fill="#fef3c7" stroke="#b45309""##,
                    Some(Mark::Dropped) => r##"fill="#fee2e2" stroke="#b91c1c" stroke-dasharray="4 3""##,
                    Some(Mark::Inserted | Mark::StandIn) => {
                        r##"fill="#dcfce7" stroke="#15803d" stroke-dasharray="4 3""##
                    }
                };
                console.line(format_args!("<rect {place} rx=\"12\" {paint}/>"))?;
            }
            console.line(format_args!("<text x=\"{x}\" y=\"{}\">{}</text>", y + 5, Markup(&label.text)))?;
        }
        console.line("</svg>")
    }

    /// Where each node stands, and the width of all. Each subtree has a strip to itself.
    fn centres(&self) -> (Table<usize, usize>, usize) {
        let own: Table<usize, usize> = self.0.iter().map(|label| pixels(&label.text) + 28).collect();
        let mut below = own.map(|_| 0);
        for (index, label) in self.0.iter().enumerate().rev() {
            label.parent.into_iter().for_each(|parent| below[parent] += own[index].max(below[index]));
        }
        // Where the strip of each node's next child starts.
        let (mut free, mut centres, mut width) = (own.map(|_| 0), own.map(|_| 0), 0);
        for (index, label) in self.0.iter().enumerate() {
            if label.parent.is_none() && index > 0 {
                width += TREE_GAP;
            }
            let next = label.parent.map_or(&mut width, |parent| &mut free[parent]);
            let (left, strip) = (*next, own[index].max(below[index]));
            *next += strip;
            (free[index], centres[index]) = (left + (strip - below[index]) / 2, left + strip / 2);
        }
        (centres, width)
    }
}
