//! A file or an input, and messages that point into it.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use proc_macro2::{Span, TokenStream};
use sdt_core::diagnostics::{Diagnostic, Site};

use crate::console::Failure;

/// Bytes of source that a message still quotes.
const SNIPPET_BYTES: usize = 4_000;

pub struct Source {
    pub name: String,
    pub text: String,
    /// For a text grammar, what each of its spans stands for.
    anchors: Option<Vec<Range<usize>>>,
}

impl Source {
    pub fn new(name: &str, text: String) -> Self {
        Self { name: name.to_owned(), text, anchors: None }
    }

    /// Gives a span for each range. Only lexing makes spans, so they are those of a row of dummy words.
    pub fn anchor(&mut self, ranges: Vec<Range<usize>>) -> Vec<Span> {
        let dummies: TokenStream = "x ".repeat(ranges.len()).parse().unwrap_or_default();
        self.anchors = Some(ranges);
        dummies.into_iter().map(|dummy| dummy.span()).collect()
    }

    pub fn range(&self, site: impl Into<Site>) -> Range<usize> {
        let bytes = |span: Span| match &self.anchors {
            Some(anchors) => anchors.get(span.byte_range().start / 2).cloned().unwrap_or_default(),
            None => span.byte_range(),
        };
        let Site { first, last } = site.into();
        let (first, last) = (bytes(first), bytes(last));
        Some(first.start..first.end.max(last.end)).filter(|it| self.text.get(it.clone()).is_some()).unwrap_or_default()
    }

    /// The text of a site, in one line.
    pub fn excerpt(&self, site: Site) -> String {
        self.text[self.range(site)].split_whitespace().collect::<Vec<_>>().join(" ")
    }

    /// The line and column of an offset, both from 1.
    fn position(&self, offset: usize) -> (usize, usize) {
        let before = &self.text[..offset];
        (before.split('\n').count(), before.chars().rev().take_while(|&letter| letter != '\n').count() + 1)
    }

    /// `name:line:column`
    pub fn place(&self, site: impl Into<Site>) -> String {
        let site = site.into();
        let (line, column) = match self.anchors {
            Some(_) => self.position(self.range(site).start),
            None => (site.first.start().line, site.first.start().column + 1),
        };
        format!("{}:{line}:{column}", self.name)
    }

    pub fn fault(&self, range: Range<usize>, message: &str) -> Failure {
        Failure::Fault(self.message(Level::ERROR, range, message))
    }

    pub fn diagnostic(&self, diagnostic: &Diagnostic) -> String {
        let level = if diagnostic.is_error() { Level::ERROR } else { Level::WARNING };
        self.message(level, self.range(diagnostic.site), &diagnostic.message)
    }

    /// The first line of a message is its title, and the others stand under the snippet.
    fn message(&self, level: Level<'_>, range: Range<usize>, message: &str) -> String {
        let start = self.text[..range.start].rfind('\n').map_or(0, |at| at + 1);
        let end = self.text[range.end..].find('\n').map_or(self.text.len(), |at| range.end + at);
        let (line, column) = self.position(range.start);
        let (title, rest) = message.split_once('\n').unwrap_or((message, ""));
        let mut group = Group::with_title(level.primary_title(title));
        group = if end - start > SNIPPET_BYTES || start == end {
            group.element(Origin::path(&self.name).line(line).char_column(column))
        } else {
            let marked = AnnotationKind::Primary.span(range.start - start..range.end - start);
            group.element(Snippet::source(&self.text[start..end]).path(&self.name).line_start(line).annotation(marked))
        };
        group = group.elements(rest.lines().map(|line| match line.strip_prefix("help: ") {
            Some(help) => Level::HELP.message(help),
            None => Level::NOTE.no_name().message(line),
        }));
        Renderer::styled().render(&[group])
    }
}
