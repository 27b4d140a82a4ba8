//! The two stages of `regex-syntax`: what a pattern says, and what it means.

use regex_syntax::ast::parse::ParserBuilder;
use regex_syntax::ast::{self, Ast, ClassSet, ClassSetItem, ErrorKind, Flag, WithComments};
use regex_syntax::hir::translate::Translator;
use regex_syntax::hir::{Hir, HirKind};

use super::not_before;
use crate::diagnostics::PatternProblem;
use crate::limits;

/// The flags that matter before a pattern is translated.
#[derive(Clone, Copy, Default)]
pub struct Flags {
    /// `(?i)`
    pub ignores_case: bool,
    /// `(?x)`
    pub is_verbose: bool,
}

impl Flags {
    fn apply(&mut self, written: &ast::Flags) {
        self.ignores_case = written.flag_state(Flag::CaseInsensitive).unwrap_or(self.ignores_case);
        self.is_verbose = written.flag_state(Flag::IgnoreWhitespace).unwrap_or(self.is_verbose);
    }
}

/// Parses `pattern`, and quotes errors from `written`, which has the same offsets. The tree is shallow enough to
/// recurse over, and each `(?!c)` is [marked](not_before).
pub fn parse(pattern: &str, written: &str, flags: Flags) -> Result<WithComments, PatternProblem> {
    not_before::parse(pattern, |masked| parse_plain(masked, written, flags))
}

fn parse_plain(pattern: &str, written: &str, flags: Flags) -> Result<WithComments, PatternProblem> {
    // `regex-syntax` also counts the alternation and the sequence in each group, and the like in each class.
    let nest_limit = 4 * limits::PATTERN_DEPTH as u32;
    let mut parser = ParserBuilder::new().nest_limit(nest_limit).ignore_whitespace(flags.is_verbose).build();
    let parsed = parser.parse_with_comments(pattern).map_err(|error| match error.kind() {
        ErrorKind::UnsupportedLookAround => PatternProblem::LookAround,
        ErrorKind::NestLimitExceeded(_) => PatternProblem::TooDeep,
        kind => invalid(written, kind.to_string(), error.span()),
    })?;
    if depth(&parsed.ast) > limits::PATTERN_DEPTH { Err(PatternProblem::TooDeep) } else { Ok(parsed) }
}

pub fn translate(pattern: &str, ast: &Ast) -> Result<Hir, PatternProblem> {
    let translated = Translator::new().translate(pattern, ast);
    let hir = translated.map_err(|error| invalid(pattern, error.kind().to_string(), error.span()))?;
    if !hir.properties().look_set().is_empty() {
        return Err(PatternProblem::Anchor);
    }
    let forbidden = not_before::all(&hir);
    if !forbidden.iter().all(|it| not_before::is_one_character(it)) {
        Err(PatternProblem::NotOneCharacter)
    } else if !forbidden.is_empty() && is_lazy(&hir) {
        Err(PatternProblem::LazyAndLookAhead)
    } else {
        Ok(hir)
    }
}

fn invalid(pattern: &str, reason: String, span: &ast::Span) -> PatternProblem {
    let part = pattern.get(span.start.offset..span.end.offset).filter(|part| !part.is_empty()).unwrap_or(pattern);
    PatternProblem::Invalid { reason, part: part.chars().take(40).collect() }
}

/// An exact count leaves no choice, so `a{2}?` is `a{2}`.
pub fn is_lazy(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(it) if !it.greedy && it.max != Some(it.min))
        || hir.kind().subs().iter().any(is_lazy)
}

fn children(ast: &Ast) -> &[Ast] {
    match ast {
        Ast::Group(group) => std::slice::from_ref(&group.ast),
        Ast::Repetition(repetition) => std::slice::from_ref(&repetition.ast),
        Ast::Alternation(alternation) => &alternation.asts,
        Ast::Concat(concat) => &concat.asts,
        _ => &[],
    }
}

/// Every node from left to right, with the flags that hold where it starts.
pub fn nodes(ast: &Ast, mut flags: Flags) -> Vec<(&Ast, Flags)> {
    let mut nodes = Vec::new();
    collect_nodes(ast, &mut flags, &mut nodes);
    nodes
}

fn collect_nodes<'a>(ast: &'a Ast, flags: &mut Flags, nodes: &mut Vec<(&'a Ast, Flags)>) {
    nodes.push((ast, *flags));
    match ast {
        // It holds to the end of the enclosing group, through later alternatives too.
        Ast::Flags(set) => flags.apply(&set.flags),
        Ast::Group(group) => {
            let mut inner = *flags;
            if let Some(written) = group.flags() {
                inner.apply(written);
            }
            collect_nodes(&group.ast, &mut inner, nodes);
        }
        _ => {
            for child in children(ast) {
                collect_nodes(child, flags, nodes);
            }
        }
    }
}

/// The members of a class, on both sides of `&&`, `--` and `~~`. A class inside it is one member.
pub fn members(set: &ClassSet) -> Vec<&ClassSetItem> {
    let (mut members, mut pending) = (Vec::new(), vec![set]);
    while let Some(set) = pending.pop() {
        match set {
            ClassSet::BinaryOp(operation) => pending.extend([&*operation.rhs, &*operation.lhs]),
            ClassSet::Item(ClassSetItem::Union(union)) => members.extend(&union.items),
            ClassSet::Item(item) => members.push(item),
        }
    }
    members
}

/// The members of a class and of the classes inside it.
pub fn all_members(set: &ClassSet) -> Vec<&ClassSetItem> {
    let mut all = Vec::new();
    for member in members(set) {
        match member {
            ClassSetItem::Bracketed(class) => all.extend(all_members(&class.kind)),
            other => all.push(other),
        }
    }
    all
}

/// The most groups, classes and repetitions inside one another.
fn depth(ast: &Ast) -> usize {
    let mut deepest = 0;
    for child in children(ast) {
        deepest = deepest.max(depth(child));
    }
    match ast {
        Ast::Group(_) | Ast::Repetition(_) => deepest + 1,
        Ast::ClassBracketed(class) => class_depth(&class.kind),
        _ => deepest,
    }
}

fn class_depth(set: &ClassSet) -> usize {
    let mut deepest = 0;
    for member in members(set) {
        if let ClassSetItem::Bracketed(class) = member {
            deepest = deepest.max(class_depth(&class.kind));
        }
    }
    deepest + 1
}
