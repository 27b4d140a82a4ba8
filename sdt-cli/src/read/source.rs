//! A file or an input, and messages that point into it.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Element, Group, Level, Origin, Renderer, Snippet};
use proc_macro2::{Literal, Span, TokenStream, TokenTree};
use sdt_core::diagnostics::{Diagnostic, Message, Related, Site};
use sdt_core::scheme::code::Use;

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

    /// The bytes of a site. One that does not lie in this text gets `0..0`.
    pub fn range(&self, site: impl Into<Site>) -> Range<usize> {
        let bytes = |span: Span| match &self.anchors {
            // Each dummy takes two bytes.
            Some(anchors) => anchors.get(span.byte_range().start / 2).cloned().unwrap_or_default(),
            None => span.byte_range(),
        };
        let Site { first, last } = site.into();
        let (first, last) = (bytes(first), bytes(last));
        let range = first.start..first.end.max(last.end);
        if self.text.get(range.clone()).is_some() { range } else { 0..0 }
    }

    /// The text of a site, in one line.
    pub fn excerpt(&self, site: Site) -> String {
        self.text[self.range(site)].split_whitespace().collect::<Vec<_>>().join(" ")
    }

    /// The Rust of a site, with new text for the attributes that get a `name`. Its later lines lose the indentation of
    /// the first, and a line end inside a string becomes an escape, so that all may be indented anew.
    pub fn code(&self, site: Site, uses: &[Use], name: impl Fn(&Use) -> Option<String>) -> String {
        let range = self.range(site);
        let mut edits: Vec<_> = uses.iter().filter_map(|it| Some((self.range(it.site), name(it)?))).collect();
        if !self.text[range.clone()].contains('\n') {
            return edited(&self.text, range, edits);
        }
        let mut pending: Vec<_> =
            self.text[range.clone()].parse::<TokenStream>().unwrap_or_default().into_iter().collect();
        while let Some(tree) = pending.pop() {
            let place = range.start + tree.span().byte_range().start..range.start + tree.span().byte_range().end;
            match tree {
                TokenTree::Group(group) => pending.extend(group.stream()),
                TokenTree::Literal(literal) if literal.to_string().contains('\n') => {
                    edits.extend(in_one_line(literal).map(|text| (place, text)));
                }
                _ => {}
            }
        }
        edited(&self.text, range, edits).replace(&format!("\n{}", self.indent_at(site)), "\n")
    }

    /// The white space that starts the first line of a site.
    pub fn indent_at(&self, site: impl Into<Site>) -> &str {
        let before = &self.text[..self.range(site).start];
        let line = &before[before.rfind('\n').map_or(0, |at| at + 1)..];
        &line[..line.len() - line.trim_start().len()]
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

    pub fn fault(&self, range: Range<usize>, headline: &str) -> Failure {
        Failure::Fault(self.message(Level::ERROR, range, headline))
    }

    pub fn warning(&self, range: Range<usize>, headline: &str) -> String {
        self.message(Level::WARNING, range, headline)
    }

    fn message(&self, level: Level<'_>, range: Range<usize>, headline: &str) -> String {
        Renderer::styled().render(&[Group::with_title(level.primary_title(headline)).element(self.quote(range, &[]))])
    }

    pub fn diagnostic(&self, diagnostic: &Diagnostic, Message { headline, notes, helps }: Message) -> String {
        let level = if diagnostic.is_error() { Level::ERROR } else { Level::WARNING };
        let group = Group::with_title(level.primary_title(headline))
            .element(self.quote(self.range(diagnostic.site), &diagnostic.related))
            .elements(notes.into_iter().map(|note| Level::NOTE.no_name().message(note)))
            .elements(helps.into_iter().map(|help| Level::HELP.message(help)));
        Renderer::styled().render(&[group])
    }

    /// The lines of a range and of the places related to it, or only its position if those are too long or empty.
    fn quote(&self, range: Range<usize>, related: &[(Site, Related)]) -> Element<'_> {
        let mut labelled = Vec::new();
        let mut lines = self.lines_around(&range);
        for &(site, label) in related {
            let other = self.range(site);
            let both = self.lines_around(&(lines.start.min(other.start)..lines.end.max(other.end)));
            let is_apart = other.end <= range.start || range.end <= other.start;
            if is_apart && both.len() <= SNIPPET_BYTES {
                lines = both;
                labelled.push((other, label));
            }
        }
        if lines.len() > SNIPPET_BYTES || lines.is_empty() {
            let (line, column) = self.position(range.start);
            return Origin::path(&self.name).line(line).char_column(column).into();
        }
        let within = |range: Range<usize>| range.start - lines.start..range.end - lines.start;
        let labels =
            labelled.into_iter().map(|(at, label)| AnnotationKind::Context.span(within(at)).label(label.text()));
        Snippet::source(&self.text[lines.clone()])
            .path(&self.name)
            .line_start(self.position(lines.start).0)
            .annotation(AnnotationKind::Primary.span(within(range)))
            .annotations(labels)
            .into()
    }

    fn lines_around(&self, range: &Range<usize>) -> Range<usize> {
        let start = self.text[..range.start].rfind('\n').map_or(0, |at| at + 1);
        let end = self.text[range.end..].find('\n').map_or(self.text.len(), |at| range.end + at);
        start..end
    }
}

/// A range of a text, with some ranges inside it replaced. Of those that overlap, the first counts.
pub fn edited(text: &str, range: Range<usize>, mut edits: Vec<(Range<usize>, String)>) -> String {
    edits.sort_by_key(|(place, _)| place.start);
    let (mut result, mut at) = (String::new(), range.start);
    for (place, new) in edits {
        if at <= place.start && place.end <= range.end {
            result.extend([&text[at..place.start], &new]);
            at = place.end;
        }
    }
    result + &text[at..range.end]
}

/// A string with the same value, and with escapes for its line ends.
fn in_one_line(literal: Literal) -> Option<String> {
    match syn::Lit::new(literal) {
        syn::Lit::Str(text) => Some(Literal::string(&text.value()).to_string()),
        syn::Lit::ByteStr(bytes) => Some(Literal::byte_string(&bytes.value()).to_string()),
        syn::Lit::CStr(text) => Some(Literal::c_string(&text.value()).to_string()),
        _ => None,
    }
}
