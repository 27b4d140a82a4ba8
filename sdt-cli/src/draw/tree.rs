//! Parse trees as text, DOT or SVG. None of them recurses.

use sdt_core::scheme::Symbol;
use sdt_core::support::Table;

use super::{Markup, cut, pixels};
use crate::bnf::Spelling;
use crate::console::{Console, Outcome};
use crate::interpret::{Mark, Node, Tree};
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
    place: Place,
}

#[derive(Clone, Copy)]
struct Place {
    /// The index of the label above it.
    parent: Option<usize>,
    depth: usize,
    is_last_child: bool,
}

impl Drawing {
    /// `is_pattern` tells the tokens whose text is worth showing.
    pub fn new(trees: &[Tree], input: &str, spelling: &Spelling, is_pattern: impl Fn(Symbol) -> bool) -> Self {
        let text_of = |node: &Node| {
            let name = || spelling.symbol(node.symbol);
            let text = || cut(&input[node.range.clone()], TEXT_LENGTH);
            match node.mark {
                Some(Mark::Dropped) => format!("{:?} (dropped)", text()),
                Some(Mark::StandIn) => "error (inserted)".to_owned(),
                Some(Mark::Inserted) => format!("{} (inserted)", name()),
                None if is_pattern(node.symbol) => format!("{} {:?}", name(), text()),
                None => name().to_owned(),
            }
        };
        let mut labels = Vec::new();
        for tree in trees {
            let mut pending = vec![(tree.root, Place { parent: None, depth: 0, is_last_child: true })];
            while let Some((node, place)) = pending.pop() {
                let node = &tree.nodes[node];
                let is_rule = matches!(node.symbol, Symbol::Rule(_));
                let last_child = Place { parent: Some(labels.len()), depth: place.depth + 1, is_last_child: true };
                labels.push(Label { text: text_of(node), is_rule, mark: node.mark, place });
                if is_rule && node.children.is_empty() {
                    labels.push(Label { text: "ε".to_owned(), is_rule: false, mark: None, place: last_child });
                }
                for (from_the_end, &child) in node.children.iter().rev().enumerate() {
                    pending.push((child, Place { is_last_child: from_the_end == 0, ..last_child }));
                }
            }
        }
        Self(labels)
    }

    pub fn outline(&self, console: &mut Console<'_>) -> Outcome {
        let mut rails = Vec::new();
        for Label { text, place: Place { depth, is_last_child, .. }, .. } in &self.0 {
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
            if let Some(parent) = label.place.parent {
                console.line(format_args!("    n{parent} -> n{index};"))?;
            }
        }
        console.line("}")
    }

    pub fn svg(&self, console: &mut Console<'_>) -> Outcome {
        const LEVEL: usize = 56;
        let (centres, width) = self.centres();
        let middle = |label: &Label| 24 + label.place.depth * LEVEL;
        let height = self.0.iter().map(middle).max().unwrap_or(0) + 24;
        console.line(format_args!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" font-family=\"monospace\" font-size=\"14\" text-anchor=\"middle\">\n\
             <rect width=\"100%\" height=\"100%\" fill=\"white\"/>"
        ))?;
        for (label, &x) in self.0.iter().zip(centres.values()) {
            let (y, half) = (middle(label), pixels(&label.text) / 2 + 8);
            if let Some(parent) = label.place.parent {
                let from = centres[parent];
                let top = y + 12 - LEVEL;
                let bottom = y - 12;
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
        // The width of each label, and that of the strips of its children together.
        let own: Table<usize, usize> = self.0.iter().map(|label| pixels(&label.text) + 28).collect();
        let mut below = own.map(|_| 0);
        for (index, label) in self.0.iter().enumerate().rev() {
            if let Some(parent) = label.place.parent {
                below[parent] += own[index].max(below[index]);
            }
        }
        // Where the strip of each node's next child starts.
        let mut free = own.map(|_| 0);
        let mut centres = own.map(|_| 0);
        let mut width = 0;
        for (index, label) in self.0.iter().enumerate() {
            if label.place.parent.is_none() && index > 0 {
                width += TREE_GAP;
            }
            let next = label.place.parent.map_or(&mut width, |parent| &mut free[parent]);
            let (left, strip) = (*next, own[index].max(below[index]));
            *next += strip;
            (free[index], centres[index]) = (left + (strip - below[index]) / 2, left + strip / 2);
        }
        (centres, width)
    }
}
