//! Bounds the time that `regex-syntax` takes. It has no limit of its own, and large classes take it long.

use regex_syntax::ast::{self, Ast, ClassBracketed, ClassPerlKind, ClassSet, ClassSetItem};
use regex_syntax::hir::{Class, Hir, HirKind};

use super::pattern::Refusal;
use super::regex::{self, Flags};
use crate::limits;

const ALL_CHARACTERS: usize = char::MAX as usize + 1;
/// About how many characters have another case.
const CASED_CHARACTERS: usize = 3_000;
/// How much longer it takes to fold one of those.
const CASED_WEIGHT: usize = 28;

/// What is left for all the patterns of a grammar.
pub struct Budget {
    bytes: usize,
    classes: usize,
    folding: usize,
    is_spent: bool,
}

impl Budget {
    pub fn new() -> Self {
        Self {
            bytes: 10 * limits::PATTERN_BYTES,
            classes: limits::LARGE_CLASSES,
            folding: limits::FOLDING_WORK,
            is_spent: false,
        }
    }

    /// Reads a pattern whose pieces are filled in. Only the first that goes past the budget is blamed.
    pub fn parse(&mut self, pattern: &str) -> Result<Hir, Refusal> {
        if self.is_spent {
            return Err(Refusal::Echo);
        }
        let hir = self.pay_and_parse(pattern);
        self.is_spent = matches!(hir, Err(Refusal::TooLong));
        hir
    }

    fn pay_and_parse(&mut self, pattern: &str) -> Result<Hir, Refusal> {
        pay(&mut self.bytes, pattern.len())?;
        let ast = regex::parse(pattern, pattern, Flags::default())?.ast;
        for (node, flags) in regex::nodes(&ast, Flags::default()) {
            pay(&mut self.classes, large_classes(node))?;
            if flags.ignores_case {
                pay(&mut self.folding, folding_work(node))?;
            }
        }
        Ok(regex::translate(pattern, &ast)?)
    }
}

fn pay(left: &mut usize, price: usize) -> Result<(), Refusal> {
    *left = left.checked_sub(price).ok_or(Refusal::TooLong)?;
    Ok(())
}

/// How many classes with many ranges a node names: each `\p`, `\w`, `\W`, `\D` and `\S`.
fn large_classes(node: &Ast) -> usize {
    let is_large = |class: &ast::ClassPerl| class.negated || class.kind == ClassPerlKind::Word;
    let is_large_member = |member: &&ClassSetItem| match member {
        ClassSetItem::Perl(class) => is_large(class),
        other => matches!(other, ClassSetItem::Unicode(_)),
    };
    match node {
        Ast::ClassPerl(class) => usize::from(is_large(class)),
        Ast::ClassUnicode(_) => 1,
        Ast::ClassBracketed(class) => regex::all_members(&class.kind).into_iter().filter(is_large_member).count(),
        _ => 0,
    }
}

/// Under `(?i)`, each `\p` and each pair of square brackets is folded character by character, before it is negated.
fn folding_work(node: &Ast) -> usize {
    let mut folding = Folding { work: 0 };
    match node {
        Ast::ClassUnicode(class) => folding.property(class),
        Ast::ClassBracketed(class) => folding.bracketed(class),
        _ => 0,
    };
    folding.work
}

/// Its methods count the work to fold a class, and give at most how many characters that class has.
struct Folding {
    work: usize,
}

impl Folding {
    fn fold(&mut self, size: usize) {
        self.work = self.work.saturating_add(size + CASED_WEIGHT * size.min(CASED_CHARACTERS));
    }

    fn property(&mut self, class: &ast::ClassUnicode) -> usize {
        let size = size(&Ast::class_unicode(class.clone()));
        self.fold(if class.is_negated() { ALL_CHARACTERS - size } else { size });
        size
    }

    fn bracketed(&mut self, class: &ClassBracketed) -> usize {
        let size = self.set(&class.kind);
        if class.negated { ALL_CHARACTERS } else { size }
    }

    fn set(&mut self, set: &ClassSet) -> usize {
        let members = match set {
            ClassSet::BinaryOp(operation) => {
                return ALL_CHARACTERS.min(self.set(&operation.lhs) + self.set(&operation.rhs));
            }
            ClassSet::Item(_) => regex::members(set),
        };
        let mut size = 0;
        for member in &members {
            size = ALL_CHARACTERS.min(size + self.member(member));
        }
        let is_folded = |member: &&ClassSetItem| {
            matches!(member, ClassSetItem::Bracketed(_) | ClassSetItem::Unicode(_) | ClassSetItem::Ascii(_))
        };
        if !members.iter().all(is_folded) {
            self.fold(size);
        }
        size
    }

    fn member(&mut self, member: &ClassSetItem) -> usize {
        match member {
            ClassSetItem::Range(range) => range.end.c as usize - range.start.c as usize + 1,
            ClassSetItem::Ascii(class) if class.negated => ALL_CHARACTERS,
            ClassSetItem::Ascii(_) => 128,
            ClassSetItem::Perl(class) => size(&Ast::class_perl(class.clone())),
            ClassSetItem::Unicode(class) => self.property(class),
            ClassSetItem::Bracketed(class) => self.bracketed(class),
            ClassSetItem::Literal(_) | ClassSetItem::Empty(_) | ClassSetItem::Union(_) => 1,
        }
    }
}

/// The number of characters in a named class. An unknown name is reported when the whole pattern is translated.
fn size(class: &Ast) -> usize {
    match regex::translate("", class).as_ref().map(Hir::kind) {
        Ok(HirKind::Class(Class::Unicode(class))) => class.iter().map(|range| range.len()).sum(),
        _ => 1,
    }
}
