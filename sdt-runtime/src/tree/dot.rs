//! A tree in Graphviz's DOT language.

use alloc::string::{String, ToString};
use core::fmt::{self, Display, Formatter, Write};

use super::{Node, Tree};

const PREAMBLE: &str = r##"digraph {
    graph [ordering=out, nodesep=0.2, ranksep=0.5];
    node [shape=box, style="rounded,filled", fillcolor=white, color="#57606a", fontname=Helvetica, fontsize=12];
    node [width=0.35, height=0.3, margin="0.1,0.05"];
    edge [arrowhead=none, color="#57606a"];
"##;
const TOKEN_STYLE: &str = r##", style=filled, fillcolor="#eaeef2", color="#afb8c1""##;
const INHERITED_COLOR: &str = "#b35900";
const SYNTHESIZED_COLOR: &str = "#0550ae";

impl Tree {
    /// The tree as a Graphviz `digraph`, for `dot -Tsvg`. Inherited attributes are orange, synthesized ones blue.
    #[must_use]
    pub fn to_dot(&self) -> String {
        Dot(self).to_string()
    }
}

struct Dot<'t>(&'t Tree);

impl Display for Dot<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(PREAMBLE)?;
        for (node, _) in self.0.walk() {
            let style = if node.is_token() { TOKEN_STYLE } else { "" };
            writeln!(f, "    n{} [label=<{}>{style}];", node.index, Label(node))?;
            for child in node.children() {
                writeln!(f, "    n{} -> n{};", node.index, child.index)?;
            }
        }
        f.write_str("}\n")
    }
}

/// A node's HTML-like label: a table, because Graphviz spaces lines of mixed fonts unevenly.
struct Label<'t>(Node<'t>);

impl Display for Label<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(r#"<table border="0" cellspacing="0" cellpadding="1">"#)?;
        write!(f, "<tr><td><b>{}</b></td></tr>", Text(&self.0.title()))?;
        for attribute in self.0.attributes() {
            let color = if attribute.is_inherited() { INHERITED_COLOR } else { SYNTHESIZED_COLOR };
            write!(
                f,
                r#"<tr><td align="left"><font color="{color}">{}</font></td></tr>"#,
                Text(&attribute.to_string())
            )?;
        }
        f.write_str("</table>")
    }
}

/// Text that Graphviz reads neither as markup nor as an escape such as `\N`.
struct Text<'a>(&'a str);

impl Display for Text<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|c| match c {
            '&' => f.write_str("&amp;"),
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            '"' => f.write_str("&quot;"),
            '\\' => f.write_str(r"\\"),
            _ => f.write_char(c),
        })
    }
}
