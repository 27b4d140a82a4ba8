//! The sets, the LL(1) table and the conflicts.

use sdt_core::scheme::{RuleId, TokenSet};

use super::{Article, anchor, put};
use crate::bnf::Textbook;
use crate::draw::Markup;
use crate::limits;
use crate::techniques::{Technique, techniques};

/// The most columns with which the cells of the table hold productions, and not their numbers.
const SPELT_OUT: usize = 10;

impl Article<'_> {
    fn name(&self, rule: RuleId) -> String {
        let target = anchor(&self.id, self.book.bnf.rules[rule].origin);
        format!("<a href=\"#{target}\">{}</a>", Markup(&self.book.spelling.rules[rule]))
    }

    /// A set, with the tokens that are `marked` in red.
    fn tokens(&self, tokens: &TokenSet, marked: &TokenSet) -> String {
        let token = |token| {
            let class = if marked.contains(token) { " class=\"bad\"" } else { "" };
            format!("<code{class}>{}</code>", Markup(&self.book.spelling.tokens[token]))
        };
        self.book.spelling.sorted(tokens).into_iter().map(token).collect::<Vec<_>>().join(" ")
    }

    fn body(&self, rule: RuleId, body: usize) -> String {
        format!("{} → {}", Markup(&self.book.spelling.rules[rule]), Markup(&self.book.body(rule, body)))
    }

    /// Each rule in order, with the number of its first production.
    fn numbered(&self) -> Vec<(RuleId, usize)> {
        let (bnf, mut next) = (&self.book.bnf, 1);
        let number = |rule| {
            let first = next;
            next += bnf.rules[rule].bodies.len();
            (rule, first)
        };
        bnf.order().into_iter().map(number).collect()
    }

    pub(super) fn sets(&mut self) {
        let Textbook { bnf, sets, .. } = self.book;
        let none = TokenSet::default();
        let notes: String = self.book.notes().iter().map(|note| format!("; {}", note.replace('`', ""))).collect();
        put!(self.page, "<p class=\"note\">$ is the end of input{}.</p>", Markup(&notes));
        put!(
            self.page,
            "<div class=\"sets\">\n<table>\n<tr><th>Rule</th><th>Nullable</th><th>FIRST</th><th>FOLLOW</th></tr>"
        );
        for rule in bnf.order() {
            let (name, nullable) = (self.name(rule), if sets.nullable[rule] { "yes" } else { "no" });
            let [first, follow] = [&sets.first[rule], &sets.follow[rule]].map(|set| self.tokens(set, &none));
            put!(self.page, "<tr><th>{name}</th><td>{nullable}</td><td>{first}</td><td>{follow}</td></tr>");
        }
        put!(self.page, "</table>\n<table>\n<tr><th></th><th>Production</th><th>Guide set</th></tr>");
        for (rule, first) in self.numbered() {
            for (body, guide) in sets.guides[rule].iter().enumerate() {
                let (text, guide) = (self.body(rule, body), self.tokens(guide, &sets.conflicts[rule]));
                put!(
                    self.page,
                    "<tr><th>{}</th><td class=\"production\">{text}</td><td>{guide}</td></tr>",
                    first + body
                );
            }
        }
        put!(self.page, "</table>\n</div>");
    }

    pub(super) fn table(&mut self) {
        let Textbook { bnf, sets, spelling, .. } = self.book;
        let columns = self.book.columns();
        if columns.len() * bnf.rules.len() > limits::GRID_CELLS {
            return put!(self.page, "<p>The table has too many cells to draw. The guide sets give its entries.</p>");
        }
        let is_dense = columns.len() > SPELT_OUT;
        if is_dense {
            put!(self.page, "<p class=\"note\">A cell holds the numbers of its productions.</p>");
        }
        let class = if is_dense { "ll1 dense" } else { "ll1" };
        put!(self.page, "<div class=\"scrolls\">\n<table class=\"{class}\">\n<tr><th></th>");
        for &token in &columns {
            put!(self.page, "<th><span>{}</span></th>", Markup(&spelling.tokens[token]));
        }
        put!(self.page, "</tr>");
        for (rule, first) in self.numbered() {
            let entry = |body: usize| match is_dense {
                true => format!("<div title=\"{}\">{}</div>", self.body(rule, body), first + body),
                false => format!("<div>{}</div>", self.body(rule, body)),
            };
            let cell = |&token| {
                let class = if sets.conflicts[rule].contains(token) { " class=\"conflict\"" } else { "" };
                format!("<td{class}>{}</td>", sets.cell(rule, token).into_iter().map(entry).collect::<String>())
            };
            let row = format!("<tr><th>{}</th>{}</tr>", self.name(rule), columns.iter().map(cell).collect::<String>());
            put!(self.page, "{row}");
        }
        put!(self.page, "</table>\n</div>");
    }

    pub(super) fn conflicts(&mut self) {
        let conflicts = self.book.conflicts();
        if conflicts.is_empty() {
            put!(self.page, "<p>No cell of the table holds more than one production.</p>");
        } else {
            put!(self.page, "<table>\n<tr><th>Rule</th><th>On</th><th>Productions</th></tr>");
            for (rule, bodies, tokens) in conflicts {
                let (name, tokens) = (self.name(rule), self.tokens(&tokens, &tokens));
                let bodies = bodies.iter().map(|&body| self.body(rule, body)).collect::<Vec<_>>().join("<br>");
                put!(self.page, "<tr><th>{name}</th><td>{tokens}</td><td class=\"production\">{bodies}</td></tr>");
            }
            put!(self.page, "</table>");
        }
        let techniques = techniques(self.book.grammar);
        if !techniques.is_empty() {
            put!(self.page, "<table>\n<tr><th>Rule</th><th>How the translator decides</th></tr>");
            for Technique { rule, what, .. } in techniques {
                let name = self.name(rule);
                put!(self.page, "<tr><th>{name}</th><td>{}</td></tr>", Markup(&what));
            }
            put!(self.page, "</table>");
        }
    }
}
