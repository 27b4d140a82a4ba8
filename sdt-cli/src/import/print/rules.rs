//! Lays out a rule: on one line if it is short, and else with a line for each alternative.

use sdt_core::syntax::ast::Fixity;

use super::page::{Page, WIDTH};
use super::{INDENT, STEP};
use crate::import::output::{Alternative, Atom, Element, Rule};

/// The rule in one line, if it looks right so.
pub fn in_one_line(rule: &Rule, page: &Page<'_>) -> Option<String> {
    let line = format!("{} = {};", head(rule), flat_alternatives(&rule.alternatives));
    let is_simple =
        rule.alternatives.len() == 1 || rule.alternatives.iter().all(|it| it.elements.len() <= 2 && !has_group(it));
    let first_word = rule.alternatives.first().map_or(0, |it| it.start);
    let last_word = rule.alternatives.iter().map(last_word).max().unwrap_or(0);
    let is_plain = rule.levels.is_empty() && page.remarks_before(last_word).iter().all(|it| it.span.end <= first_word);
    (is_simple && is_plain && INDENT + line.len() <= WIDTH).then_some(line)
}

pub fn write(rule: &Rule, page: &mut Page<'_>) {
    if let Some(line) = in_one_line(rule, page) {
        page.flush_above(rule.alternatives.first().map_or(0, |it| it.start), INDENT);
        return page.line(INDENT, &line);
    }
    table(rule, page);
    page.line(INDENT, &head(rule));
    alternatives(&rule.alternatives, "=", INDENT + STEP, page);
    page.append(";");
}

fn head(rule: &Rule) -> String {
    format!("{}{}", if rule.is_public { "pub " } else { "" }, rule.name)
}

fn table(rule: &Rule, page: &mut Page<'_>) {
    let levels: Vec<_> = rule.levels.iter().map(|(fixity, name)| format!("{} {name};", keyword(*fixity))).collect();
    let line = format!("precedence {} {{ {} }}", rule.name, levels.join(" "));
    if INDENT + line.len() > WIDTH {
        page.line(INDENT, &format!("precedence {} {{", rule.name));
        for level in &levels {
            page.line(INDENT + STEP, level);
        }
        page.line(INDENT, "}");
    } else if !levels.is_empty() {
        page.line(INDENT, &line);
    }
}

fn keyword(fixity: Fixity) -> &'static str {
    match fixity {
        Fixity::Left => "left",
        Fixity::Right => "right",
        Fixity::None => "none",
        Fixity::Prefix => "prefix",
        Fixity::Postfix => "postfix",
    }
}

/// Writes each on a line of its own, the first after `opening`. A list of single symbols fills its lines.
fn alternatives(all: &[Alternative], opening: &str, indent: usize, page: &mut Page<'_>) {
    let is_list = all.len() > 8 && all.iter().all(|it| it.elements.len() == 1 && !has_group(it));
    for (index, alternative) in all.iter().enumerate() {
        let has_remarks = !page.remarks_before(alternative.start).is_empty();
        page.flush(alternative.start, indent);
        if index == 0 {
            page.line(indent, opening);
        } else if is_list && !has_remarks && page.fits(&format!("| {}", flat_alternative(alternative))) {
            page.word(indent, "|");
        } else {
            page.line(indent, "|");
        }
        if let Some(opening) = &alternative.opening {
            page.word(indent + 2, opening);
        }
        if alternative.elements.is_empty() {
            page.word(indent + 2, "()");
        }
        for inner in &alternative.elements {
            element(inner, indent + 2, page);
        }
    }
}

fn element(element: &Element, indent: usize, page: &mut Page<'_>) {
    page.flush(element.span.start, indent);
    let text = flat_element(element);
    match &element.atom {
        Atom::Group(inner) if indent + text.len() + 3 > WIDTH || !page.remarks_before(element.span.end).is_empty() => {
            let opening = format!("{}(", label(element));
            page.word(indent, &opening);
            alternatives(inner, "|", indent + 2, page);
            page.flush(element.span.end, indent + 2);
            page.line(indent, &format!("){}", suffix(element)));
        }
        _ => page.word(indent, &text),
    }
}

fn has_group(alternative: &Alternative) -> bool {
    alternative.elements.iter().any(|element| matches!(element.atom, Atom::Group(_)))
}

/// The offset in the original after which a remark can stand behind all of an alternative.
fn last_word(alternative: &Alternative) -> usize {
    alternative.elements.iter().map(|element| element.span.end).max().unwrap_or(alternative.start)
}

fn label(element: &Element) -> String {
    element.label.as_ref().map(|label| format!("{label}:")).unwrap_or_default()
}

fn suffix(element: &Element) -> &'static str {
    element.count.map_or("", |count| count.suffix())
}

fn flat_alternatives(all: &[Alternative]) -> String {
    all.iter().map(flat_alternative).collect::<Vec<_>>().join(" | ")
}

fn flat_alternative(alternative: &Alternative) -> String {
    let mut words = Vec::from_iter(alternative.opening.clone());
    words.extend(alternative.elements.iter().map(flat_element));
    if alternative.elements.is_empty() {
        words.push("()".to_owned());
    }
    words.join(" ")
}

fn flat_element(element: &Element) -> String {
    match &element.atom {
        Atom::Symbol(symbol) => format!("{}{symbol}{}", label(element), suffix(element)),
        Atom::Group(inner) => format!("{}({}){}", label(element), flat_alternatives(inner), suffix(element)),
    }
}
