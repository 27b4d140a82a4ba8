//! Choices that cannot be decided.

use std::fmt::{Display, Formatter, Result};

use super::message::{Message, code_listing};
use crate::syntax::ast::Fixity;

/// The most tokens of an input, or parts of a tree on either side of the choice, that are shown.
const SHOWN: usize = 40;

/// Two ways on that nothing tells apart. Tokens are given by their spellings.
#[derive(Clone, Debug)]
pub struct ConflictProblem {
    /// The rule that has the choice.
    pub rule: String,
    /// The two ways.
    pub sides: [Side; 2],
    /// The tokens that both can go on with.
    pub tokens: Vec<String>,
    /// Further tokens on which the choice is open for the same cause.
    pub other_tokens: Vec<String>,
    /// The elements that both alternatives start with.
    pub prefix: Option<String>,
    /// Whether their actions keep that prefix from being shared.
    pub actions_differ: bool,
    /// A shortest input that reaches the choice.
    pub reached_by: Option<Vec<String>>,
    /// Why it is open.
    pub cause: Cause,
    /// How each way goes on.
    pub trees: [Option<Vec<TreePart>>; 2],
    /// The sets of changes that each settle it.
    pub fixes: Vec<Vec<Fix>>,
    /// Whether the budget ran out before all fixes were tried.
    pub is_cut_short: bool,
}

/// One way on from a choice.
#[derive(Clone, Debug)]
pub enum Side {
    /// An alternative, as written.
    Alternative(String),
    /// An element with a suffix, or a left-recursive alternative.
    GoingOn(String),
    /// The way out of that.
    Stopping,
}

/// Why a choice is open.
#[derive(Clone, Debug)]
#[expect(missing_docs, reason = "the wording below documents each cause")]
pub enum Cause {
    Ambiguous { input: Vec<String> },
    Lookahead { input: Vec<String>, ends: bool, lookahead: usize },
    GaveUp,
}

/// A part of a parse tree that is written on one line.
#[derive(Clone, Debug, PartialEq)]
pub enum TreePart {
    /// A rule starts.
    Open(String),
    /// It ends.
    Close,
    /// A token.
    Token(String),
    /// The choice is made here.
    Choice,
}

/// A declaration to add.
#[derive(Clone, Debug)]
#[expect(missing_docs, reason = "the wording below documents each fix")]
pub enum Fix {
    TwoPass,
    Lookahead(usize),
    Greedy { rule: String, tokens: Vec<String> },
    Search { rule: String, beside_backtrack: bool },
    Precedence { rule: String, levels: Vec<(Fixity, Vec<String>)> },
}

impl ConflictProblem {
    pub(super) fn message(&self) -> Message {
        let Self { rule, sides: [a, b], tokens, .. } = self;
        let mut message =
            Message::new(format!("`{rule}` cannot choose between {a} and {b} on {}", token_listing(tokens, "or")));
        message.notes.extend(self.circumstances());
        message.notes.push(self.cause.to_string());
        message.notes.extend(self.examples());
        if self.is_cut_short && self.needs_a_search() {
            message.notes.push("the attempts to settle it without a search stopped at their limit".to_owned());
        }
        message.helps = self.helps();
        message
    }

    /// Where in the rule the choice is, and how the parser gets there.
    fn circumstances(&self) -> Vec<String> {
        let mut lines = Vec::new();
        if !self.other_tokens.is_empty() {
            lines.push(format!("the same choice is open on {}", token_listing(&self.other_tokens, "and")));
        }
        match &self.prefix {
            Some(prefix) if self.actions_differ => lines.push(format!(
                "both start with `{prefix}`, but under different actions: \
                 without `#![two_pass]` those run before it is known which alternative is taken"
            )),
            Some(prefix) => lines.push(format!("the choice comes after their shared prefix `{prefix}`")),
            None => {}
        }
        match self.reached_by.as_deref() {
            Some([]) => lines.push("the choice is reached at the start of the input".to_owned()),
            Some(input) => lines.push(format!("a shortest input that reaches the choice is `{}`", text(input))),
            None => {}
        }
        lines
    }

    /// A tree for each side, and what to see in them.
    fn examples(&self) -> Vec<String> {
        let label = |side: &Side| if let Side::GoingOn(_) = side { "going on".to_owned() } else { side.to_string() };
        let labels = self.sides.each_ref().map(|side| label(side) + ":");
        let width = labels.iter().map(|label| label.chars().count()).filter(|&width| width <= SHOWN).max().unwrap_or(0);
        let mut lines = Vec::new();
        for (label, tree) in labels.iter().zip(&self.trees) {
            if let Some(tree) = tree {
                lines.push(format!("  {label:width$} {}", bracketed(tree)));
            }
        }
        match (&self.cause, &self.trees) {
            (Cause::Ambiguous { .. }, [a, b]) if a == b => {
                lines.push(format!("they differ in which part of `{}` is taken at the •", self.rule));
            }
            (Cause::Lookahead { .. }, [Some(a), Some(b)]) if !tokens_before_choice(a).eq(tokens_before_choice(b)) => {
                lines.push(format!("`{}` decides by what comes after the •, whatever came before it", self.rule));
            }
            _ => {}
        }
        lines
    }

    fn needs_a_search(&self) -> bool {
        matches!(self.fixes.first().map(Vec::as_slice), Some([Fix::Search { .. }]))
    }

    fn helps(&self) -> Vec<String> {
        let is_ambiguous = matches!(self.cause, Cause::Ambiguous { .. });
        let rewrite = if is_ambiguous {
            "change the rules so that only one of these trees is left"
        } else {
            "change the rules so that the two differ sooner, or start with the same elements, which are then shared"
        };
        let mut helps = Vec::new();
        for fixes in &self.fixes {
            helps.push(fixes.iter().map(Fix::to_string).collect::<Vec<_>>().join("; also "));
        }
        // A search hides an ambiguity and costs time, where the other declarations say what is meant.
        if self.needs_a_search() {
            helps.push(rewrite.to_owned());
        }
        for help in helps.iter_mut().skip(1) {
            help.insert_str(0, "or ");
        }
        helps
    }
}

impl Display for Side {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::Alternative(text) => write!(f, "`{text}`"),
            Self::GoingOn(text) => write!(f, "going on with `{text}`"),
            Self::Stopping => f.write_str("stopping"),
        }
    }
}

impl Display for Cause {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::Ambiguous { input } if input.is_empty() => {
                f.write_str("the grammar is ambiguous: the empty text has two parse trees")
            }
            Self::Ambiguous { input } => write!(f, "the grammar is ambiguous: `{}` has two parse trees", text(input)),
            Self::Lookahead { input, .. } if input.is_empty() => f.write_str("after both, the input can end"),
            Self::Lookahead { input, ends: true, .. } => {
                write!(
                    f,
                    "both can go on with `{}` and the end of input, so no lookahead tells them apart",
                    text(input)
                )
            }
            Self::Lookahead { input, lookahead, .. } => {
                write!(
                    f,
                    "both can go on with `{}`, so a lookahead of {lookahead} does not tell them apart",
                    text(input)
                )
            }
            Self::GaveUp => f.write_str(
                "they can go on alike in so many ways that the search for a lookahead that tells them apart gave up",
            ),
        }
    }
}

impl Display for Fix {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::TwoPass => f.write_str("add `#![two_pass]`, which parses first and runs the actions afterwards"),
            Self::Lookahead(tokens) => write!(f, "add `#![lookahead = {tokens}]`, the least that tells them apart"),
            Self::Greedy { rule, tokens } => {
                write!(f, "put `#[greedy({})]` on `{rule}`, so that it goes on where it could stop", tokens.join(", "))
            }
            Self::Search { rule, beside_backtrack } => {
                let others = if *beside_backtrack { " and in place of each `backtrack`" } else { "" };
                write!(
                    f,
                    "put `#[search]` on `{rule}`{others}, so that it takes the first way with which the rest parses"
                )
            }
            Self::Precedence { rule, levels } => {
                write!(f, "declare how the operators group, loosest first, as in `precedence {rule} {{")?;
                for (fixity, tokens) in levels {
                    write!(f, " {} {};", format!("{fixity:?}").to_lowercase(), tokens.join(" "))?;
                }
                f.write_str(" }`")
            }
        }
    }
}

fn token_listing(tokens: &[String], conjunction: &str) -> String {
    code_listing(tokens, conjunction).replace("`end of input`", "the end of input")
}

/// Tokens as they would be typed: a literal keeps its quotes only if it would be unclear without them.
fn text(tokens: &[String]) -> String {
    let is_clear = |text: &&str| !text.contains([' ', '\\', '`']);
    let typed = |token: &String| {
        token.strip_prefix('"').and_then(|it| it.strip_suffix('"')).filter(is_clear).unwrap_or(token).to_owned()
    };
    let cut = (tokens.len() > SHOWN).then(|| "…".to_owned());
    tokens.iter().take(SHOWN).map(typed).chain(cut).collect::<Vec<_>>().join(" ")
}

fn tokens_before_choice(tree: &[TreePart]) -> impl Iterator<Item = &TreePart> {
    tree.iter().take_while(|part| **part != TreePart::Choice).filter(|part| matches!(part, TreePart::Token(_)))
}

/// A tree as `Rule[child child]`, cut to the parts around the choice.
fn bracketed(tree: &[TreePart]) -> String {
    let tree = without_chains(tree);
    let choice = tree.iter().position(|&part| *part == TreePart::Choice).unwrap_or(0);
    let (start, end) = (choice.saturating_sub(SHOWN), tree.len().min(choice + 2 * SHOWN));
    let mut text = String::from(if start > 0 { "…" } else { "" });
    for &part in &tree[start..end] {
        if *part != TreePart::Close && !text.is_empty() && !text.ends_with('[') {
            text.push(' ');
        }
        match part {
            TreePart::Open(rule) if rule.is_empty() => text.push('…'),
            TreePart::Open(rule) => text.extend([rule, "["]),
            TreePart::Close => text.push(']'),
            TreePart::Token(token) => text.push_str(token),
            TreePart::Choice => text.push('•'),
        }
    }
    text + if end < tree.len() { " …" } else { "" }
}

/// Of a long chain of rules that each hold only the next, keeps the first two and the last, around a nameless one.
fn without_chains(tree: &[TreePart]) -> Vec<&TreePart> {
    static GAP: TreePart = TreePart::Open(String::new());
    let (mut closes, mut opens) = (vec![0; tree.len() + 1], Vec::new());
    for (index, part) in tree.iter().enumerate() {
        match part {
            TreePart::Open(_) => opens.push(index),
            TreePart::Close => {
                if let Some(open) = opens.pop() {
                    closes[open] = index;
                }
            }
            _ => {}
        }
    }
    let is_link = |open: usize| closes[open + 1] > 0 && closes[open + 1] + 1 == closes[open];
    let is_inner = |open: usize| open >= 2 && (open - 2..=open).all(is_link);
    let mut parts: Vec<_> = tree.iter().map(Some).collect();
    for open in (0..tree.len()).filter(|&open| is_inner(open)) {
        (parts[open], parts[closes[open]]) = ((!is_inner(open - 1)).then_some(&GAP), None);
    }
    parts.into_iter().flatten().collect()
}
