//! Draws a dependency graph the way textbooks do.
//!
//! The head stands above its body. A symbol has its inherited attributes on its left and the others on its right.

use std::collections::BTreeMap;

use sdt_core::scheme::code::{Slot, Var};
use sdt_core::scheme::{OccurrenceId, Scheme, Sequence};

use super::dependencies::{Dependencies, Timing, Vertex};
use super::put;
use crate::draw::{Markup, cut, pixels};

/// Half the height of a box.
const HALF: i64 = 12;
/// From the middle of the upper row to that of the lower, in a narrow graph. A wide one needs more, or its arrows lie
/// flat.
const DROP: i64 = 64;
/// Between two symbols with their attributes.
const GAP: i64 = 22;
/// The width up to which a graph is narrow.
const NARROW: i64 = 400;
const ARROWHEAD: f64 = 9.0;

type Point = (i64, i64);

/// A symbol, an attribute or an effect.
struct Cell {
    label: String,
    tooltip: String,
    class: &'static str,
    vertex: Option<Vertex>,
    centre: Point,
    width: i64,
}

impl Cell {
    fn new(label: String, tooltip: String, class: &'static str, vertex: Option<Vertex>) -> Self {
        let width = pixels(&label) as i64 + if vertex.is_some() { 14 } else { 8 };
        Self { label, tooltip, class, vertex, centre: (0, 0), width }
    }

    fn attribute(var: Var, scheme: &Scheme) -> Self {
        let class = match var.slot {
            Slot::Inherited(_) => "inherited",
            Slot::Synthesized(_) => "synthesized",
            _ => "built-in",
        };
        Self::new(scheme.attribute_name(var).to_owned(), scheme.var_name(var), class, Some(Vertex::Attribute(var)))
    }

    fn draw(&self, svg: &mut String) {
        let Self { class, centre: (x, y), width, .. } = self;
        let left = x - width / 2;
        let top = y - HALF;
        let height = 2 * HALF;
        put!(svg, "<g class=\"{class}\"><title>{}</title>", Markup(&self.tooltip));
        put!(svg, "<rect x=\"{left}\" y=\"{top}\" width=\"{width}\" height=\"{height}\" rx=\"5\"/>");
        put!(svg, "<text x=\"{x}\" y=\"{}\">{}</text></g>", y + 5, Markup(&self.label));
    }
}

/// An occurrence between its attributes. A group shows only if it has some.
fn cluster(occurrence: OccurrenceId, graph: &Dependencies, scheme: &Scheme) -> Option<Vec<Cell>> {
    let own = graph.attributes.range(occurrence.var(Slot::Inherited(0))..).take_while(|it| it.occurrence == occurrence);
    let mut cells: Vec<_> = own.map(|&var| Cell::attribute(var, scheme)).collect();
    let written = &scheme.occurrences[occurrence];
    // The `val` of a parameter stands beside that, though a group may hold it.
    let holds_tuple_of = |other| scheme.tuple_of(other).is_some_and(|it| it.occurrence == occurrence);
    if let Some(tuple) = scheme.tuple_of(occurrence)
        && graph.attributes.contains(&tuple)
    {
        cells.push(Cell::attribute(tuple, scheme));
    }
    let name = match written.symbol {
        Some(symbol) => written.name.clone().unwrap_or_else(|| scheme.spelling(symbol).to_owned()),
        None if cells.is_empty() || graph.body.iter().any(|&it| holds_tuple_of(it)) => return None,
        None => format!("{}:(…)", scheme.occurrence_name(occurrence)),
    };
    let inherited = cells.iter().take_while(|cell| cell.class == "inherited").count();
    cells.insert(inherited, Cell::new(cut(&name, 32), name, "symbol", None));
    Some(cells)
}

/// Places clusters side by side at a height, and gives their width.
fn line_up(clusters: &mut [Vec<Cell>], left: i64, y: i64) -> i64 {
    let mut x = left;
    for cluster in clusters {
        for cell in cluster {
            cell.centre = (x + cell.width / 2, y);
            x += cell.width + 4;
        }
        x += GAP;
    }
    x - left - GAP
}

/// Halfway between the first and the last symbol of a row.
fn middle(clusters: &[Vec<Cell>]) -> i64 {
    let symbols = || clusters.iter().flatten().filter(|cell| cell.class == "symbol").map(|cell| cell.centre.0);
    (symbols().next().unwrap_or(0) + symbols().next_back().unwrap_or(0)) / 2
}

/// Gives each cell its place. Returns the width of the graph, and how far the lower row lies under the upper.
fn arrange(upper: &mut [Vec<Cell>], lower: &mut [Vec<Cell>]) -> (i64, i64) {
    let (above, below) = (line_up(upper, 0, 0), line_up(lower, 0, 0));
    // The head stands midway between its outermost children, unless that would widen a wide graph.
    let mut shift = middle(lower) - middle(upper);
    if above.max(below) >= NARROW {
        shift = shift.clamp((below - above).min(0), (below - above).max(0));
    }
    let (upper_left, lower_left) = (shift.max(0), (-shift).max(0));
    let width = (upper_left + above).max(lower_left + below);
    let drop = DROP + (width / 12).min(2 * DROP);
    line_up(upper, upper_left, 0);
    line_up(lower, lower_left, drop);
    (width, drop)
}

pub fn svg(graph: &Dependencies, alternative: &Sequence, scheme: &Scheme) -> String {
    let mut upper = Vec::from_iter(cluster(graph.head, graph, scheme));
    let mut lower: Vec<_> = graph.body.iter().filter_map(|&occurrence| cluster(occurrence, graph, scheme)).collect();
    if lower.is_empty() {
        let leaf = if alternative.text.starts_with("error") { &alternative.text } else { "ε" };
        lower.push(vec![Cell::new(leaf.to_owned(), leaf.to_owned(), "symbol", None)]);
    }
    // An effect is like a synthesized attribute of the head that has no value.
    upper.extend(graph.effects.iter().enumerate().map(|(index, (label, text))| {
        vec![Cell::new(label.clone(), text.clone(), "effect", Some(Vertex::Effect(index)))]
    }));
    let (width, drop) = arrange(&mut upper, &mut lower);
    let cells = || upper.iter().chain(&lower).flatten();

    let mut svg = String::new();
    let mut symbols = cells().filter(|cell| cell.class == "symbol").map(|cell| cell.centre.0);
    let head = symbols.next().unwrap_or(0);
    for x in symbols {
        put!(svg, "<path class=\"branch\" d=\"M{head} {HALF}L{x} {}\"/>", drop - HALF);
    }
    let curves = curves(graph, &cells().filter_map(|cell| Some((cell.vertex?, cell))).collect());
    for curve in &curves {
        curve.draw(&mut svg);
    }
    for cell in cells() {
        cell.draw(&mut svg);
    }
    let top = curves.iter().map(Curve::peak).fold(-HALF, i64::min) - 6;
    let height = curves.iter().map(Curve::peak).fold(drop + HALF, i64::max) + 6 - top;
    format!("<svg class=\"graph\" width=\"{0}\" viewBox=\"-6 {top} {0} {height}\">\n{svg}</svg>", width + 12)
}

/// One end of an arrow: a cell, and whether it is at the bottom of that.
type Port = (Vertex, bool);

fn curves(graph: &Dependencies, cells: &BTreeMap<Vertex, &Cell>) -> Vec<Curve> {
    // An arrow within a row goes round the outside, and one between the rows goes straight across.
    let port = |own: Vertex, other: Vertex| (own, cells[&other].centre.1 > 0);
    let arrows = graph.arrows.iter().map(|(&(from, to), &timing)| (Vertex::Attribute(from), to, timing));
    let arrows: Vec<_> = arrows.filter(|(from, to, _)| cells.contains_key(from) && cells.contains_key(to)).collect();
    // The ends at one port spread out, in an order in which they do not cross. Each is its rank in that order, the
    // index of its arrow, and 0 for the tail or 1 for the head.
    let mut ends = BTreeMap::<Port, Vec<(i64, usize, usize)>>::new();
    for (index, &(from, to, _)) in arrows.iter().enumerate() {
        for (end, (own, other)) in [(from, to), (to, from)].into_iter().enumerate() {
            let ((x, y), (other_x, other_y)) = (cells[&own].centre, cells[&other].centre);
            let order = if y == other_y { (other_x - x).signum() * i64::from(i32::MAX) - other_x } else { other_x };
            ends.entry(port(own, other)).or_default().push((order, index, end));
        }
    }
    let mut points = vec![[((0, 0), 0); 2]; arrows.len()];
    for ((vertex, is_below), mut sharers) in ends {
        let Cell { centre: (x, y), width, .. } = cells[&vertex];
        let count = sharers.len() as i64;
        let step = (width / count).min(14);
        let outward = if is_below { 1 } else { -1 };
        sharers.sort_unstable();
        for (place, (_, index, end)) in (0..).zip(sharers) {
            points[index][end] = ((x + (2 * place + 1 - count) * step / 2, y + outward * HALF), outward);
        }
    }
    let class = |&(_, to, timing): &(Vertex, Vertex, Timing)| match timing {
        Timing::InTime => cells[&to].class,
        Timing::Ahead => "ahead",
        Timing::Illegal => "illegal",
    };
    arrows.iter().zip(points).map(|(arrow, ends)| Curve::new(ends, class(arrow))).collect()
}

/// A cubic Bézier curve with an arrowhead.
struct Curve {
    points: [Point; 4],
    /// That of its target, unless its value is needed before its place.
    class: &'static str,
}

impl Curve {
    /// Each end comes with the direction, up or down, that leads away from its cell.
    fn new([(from, leaves), (to, enters)]: [(Point, i64); 2], class: &'static str) -> Self {
        let distance = to.0 - from.0;
        let reach = if from.1 == to.1 { 22 + 2 * distance.abs().isqrt() } else { (to.1 - from.1).abs() * 2 / 5 };
        let lean = if from.1 == to.1 { distance / 10 } else { distance / 8 };
        let handles = [(from.0 + lean, from.1 + leaves * reach), (to.0 - lean, to.1 + enters * reach)];
        Self { points: [from, handles[0], handles[1], to], class }
    }

    /// The height of its middle.
    fn peak(&self) -> i64 {
        let [a, b, c, d] = self.points.map(|(_, y)| y);
        (a + 3 * b + 3 * c + d) / 8
    }

    fn draw(&self, svg: &mut String) {
        let [(x0, y0), (x1, y1), (x2, y2), (x, y)] = self.points.map(|(x, y)| (x as f64, y as f64));
        let angle = (y - y2).atan2(x - x2);
        let back = |turn: f64, length: f64| {
            format!("{:.1} {:.1}", x - length * (angle + turn).cos(), y - length * (angle + turn).sin())
        };
        let stem = back(0.0, ARROWHEAD - 2.0);
        let left = back(0.4, ARROWHEAD);
        let right = back(-0.4, ARROWHEAD);
        let class = self.class;
        put!(svg, "<g class=\"arrow {class}\"><path fill=\"none\" d=\"M{x0} {y0}C{x1} {y1} {x2} {y2} {stem}\"/>");
        put!(svg, "<path stroke=\"none\" d=\"M{x} {y}L{left}L{right}Z\"/></g>");
    }
}
