//! One HTML page that needs no other file and runs no script.

mod dependencies;
mod graph;
mod rails;
mod tables;

use sdt_core::diagnostics::Site;
use sdt_core::schedule::Scheduled;
use sdt_core::scheme::code::{Kind, Statement, Written};
use sdt_core::scheme::{OptionalStart, RuleId};

use crate::bnf::Textbook;
use crate::draw::{Markup, cut};
use crate::limits;
use crate::read::Grammar;
use dependencies::Dependencies;

/// Characters of an equation that are shown under its graph.
const EQUATION_LENGTH: usize = 56;

/// Appends a formatted line to a `String`, which cannot fail.
macro_rules! put {
    ($page:expr, $($format:tt)*) => {{
        use std::fmt::Write;
        _ = writeln!($page, $($format)*);
    }};
}
use put;

pub fn page(file: &str, books: &[Textbook<'_>]) -> String {
    let mut page = String::from("<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n");
    put!(page, "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">");
    put!(page, "<title>{}</title>\n<style>\n{}</style>\n</head>\n<body>", Markup(file), include_str!("page.css"));
    for (index, book) in books.iter().enumerate() {
        Article { book, file, id: format!("g{index}"), page: &mut page }.write();
    }
    page + "</body>\n</html>\n"
}

/// The part of the page about one grammar.
struct Article<'a> {
    book: &'a Textbook<'a>,
    file: &'a str,
    /// What its anchors start with.
    id: String,
    page: &'a mut String,
}

impl Article<'_> {
    fn write(&mut self) {
        let grammar = self.book.grammar;
        let title = if grammar.is_text() { self.file.to_owned() } else { grammar.name() };
        put!(self.page, "<article>\n<header>\n<h1>{}</h1>", Markup(&title));
        put!(self.page, "<p>{}. {}</p>\n<nav>", grammar.summary(), Markup(&self.book.verdict()));
        let sections = [
            ("Diagnostics", Self::diagnostics as fn(&mut Self)),
            ("Rules", Self::rules),
            ("Sets", Self::sets),
            ("LL(1) table", Self::table),
            ("Conflicts", Self::conflicts),
        ];
        let has_diagnostics = !grammar.diagnostics.is_empty() || !grammar.remarks.is_empty();
        let sections = if has_diagnostics { &sections[..] } else { &sections[1..] };
        for (index, (title, _)) in sections.iter().enumerate() {
            put!(self.page, "<a href=\"#{}-s{index}\">{title}</a>", self.id);
        }
        put!(self.page, "</nav>\n</header>");
        for (index, (title, write)) in sections.iter().enumerate() {
            put!(self.page, "<h2 id=\"{}-s{index}\">{title}</h2>", self.id);
            write(self);
        }
        put!(self.page, "</article>");
    }

    fn diagnostics(&mut self) {
        let grammar = self.book.grammar;
        let messages = [&grammar.remarks[..], &[grammar.messages()]].concat().join("\n");
        let messages = anstream::adapter::strip_str(messages.trim_end()).to_string();
        put!(self.page, "<pre class=\"diagnostics\">{}</pre>", Markup(&messages));
    }

    fn rules(&mut self) {
        let scheme = self.book.grammar.scheme();
        if !self.book.grammar.is_text() {
            put!(self.page, "{}", include_str!("legend.html").trim_end());
        }
        put!(self.page, "<div class=\"rules\">");
        for rule in scheme.rules.ids() {
            self.rule(rule);
        }
        put!(self.page, "</div>");
    }

    fn rule(&mut self, id: RuleId) {
        let Textbook { grammar, spelling, .. } = self.book;
        let rule = &grammar.scheme().rules[id];
        put!(self.page, "<section class=\"rule\" id=\"{}\">\n<h3>", anchor(&self.id, id));
        put!(self.page, "{}", Markup(&spelling.rules[id]));
        for (class, attributes) in [("inherited", &rule.inherited), ("synthesized", &rule.synthesized)] {
            for attribute in attributes {
                put!(self.page, "<span class=\"{class}\">{}</span>", Markup(&attribute.to_string()));
            }
        }
        put!(self.page, "</h3>\n<div class=\"rails\">{}</div>", rails::diagram(&rule.alternatives, spelling, &self.id));
        let catch = rule.catch.iter().map(|catch| &catch.body).filter(|body| !body.statements().is_empty());
        // The graph of `L1? Item` is that of `L1 Item`.
        let written =
            rule.alternatives.iter().filter(|it| !matches!(it.optional_start, Some(OptionalStart::Absent(..))));
        let alternatives = written.chain(catch).map(|it| grammar.analysis.schedule.of(it));
        let figures: String = alternatives.filter_map(|alternative| self.figure(id, alternative)).collect();
        if !figures.is_empty() {
            put!(self.page, "<div class=\"graphs\">\n{figures}</div>");
        }
        put!(self.page, "</section>");
    }

    /// The dependency graph of a production, unless it has no attributes.
    fn figure(&self, rule: RuleId, scheduled: &Scheduled) -> Option<String> {
        let (grammar, alternative) = (self.book.grammar, &scheduled.body);
        let dependencies = Dependencies::new(grammar, rule, scheduled);
        if dependencies.as_ref().is_some_and(Dependencies::is_empty) {
            return None;
        }
        let body = if alternative.text == "()" { "ε" } else { &alternative.text };
        let head = &self.book.spelling.rules[rule];
        let mut figure = format!("<figure>\n<figcaption>{} → {}</figcaption>\n", Markup(head), Markup(body));
        match dependencies {
            Some(dependencies) => put!(figure, "{}", graph::svg(&dependencies, alternative, grammar.scheme())),
            None => put!(figure, "<p>This graph is left out: it has over {} arrows.</p>", limits::ARROWS),
        }
        for text in alternative.statements().into_iter().filter_map(|statement| equation(statement, grammar)) {
            put!(figure, "<p>{}</p>", Markup(&cut(&text, EQUATION_LENGTH)));
        }
        Some(figure + "</figure>\n")
    }
}

fn anchor(article: &str, rule: RuleId) -> String {
    format!("{article}-r{}", sdt_core::support::Id::index(rule))
}

/// An equation in full, also where it is implied or just an ending expression.
fn equation(statement: &Statement, grammar: &Grammar) -> Option<String> {
    let (scheme, pieces) = (grammar.scheme(), &statement.code.0);
    let targets: Vec<_> = statement.targets.iter().map(|target| scheme.var_name(target.var)).collect();
    let targets = if let [only] = &targets[..] { only.clone() } else { format!("({})", targets.join(", ")) };
    let value = match statement.as_copy() {
        Some((_, source)) => scheme.var_name(source.var),
        // This makes the tuple of a parameter's attributes.
        None if statement.written == Written::Implied => {
            let parts: Vec<_> = statement.code.uses().iter().map(|part| scheme.var_name(part.var)).collect();
            format!("({})", parts.join(", "))
        }
        None => grammar.source.excerpt(Site { first: pieces.first()?.site().first, last: pieces.last()?.site().last }),
    };
    let only_wraps = statement.targets.iter().any(|target| target.var.outside.is_some());
    (statement.kind == Kind::Equation && !only_wraps).then(|| format!("{targets} = {value}"))
}
