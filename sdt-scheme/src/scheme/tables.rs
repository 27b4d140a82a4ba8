//! Builds the `precedence` tables, and finds the level of each alternative with `#[level]`.

use super::symbols::Symbols;
use super::{Precedence, RuleId, Scheme, SequenceId, TokenSet};
use crate::diagnostics::{Diagnostic, Diagnostics, GrammarProblem};
use crate::support::{Map, nearest};
use crate::syntax::ast::{self, Ast, Fixity, Name};

/// A `#[level(name)]`.
pub struct NamedLevel {
    pub rule: RuleId,
    /// What its alternative has become: one, or two for optional left recursion.
    pub alternatives: Vec<SequenceId>,
    pub name: Name,
}

/// The names in a table that are no tokens, each with its level.
type Names<'a> = Vec<(&'a Name, usize)>;

/// Gives the rules their tables. Each name in a table must be among the `uses`, and each of those in its rule's table.
pub fn define(
    ast: &Ast,
    uses: &[NamedLevel],
    scheme: &mut Scheme,
    symbols: &Symbols<'_>,
    diagnostics: &mut Diagnostics,
) {
    let mut names: Map<RuleId, Names<'_>> = Map::new();
    for table in &ast.tables {
        let Some(rule) = symbols.rule(&table.rule, diagnostics) else { continue };
        diagnostics.enter(Some(rule));
        let (precedence, own) = read(table, symbols, diagnostics);
        diagnostics.enter(None);
        names.insert(rule, own);
        if scheme.rules[rule].precedence.replace(precedence).is_some() {
            let problem = GrammarProblem::DeclaredTwice { what: "precedence table", name: table.rule.text.clone() };
            diagnostics.blame(Some(rule));
            diagnostics.error(table.rule.span, problem);
            diagnostics.blame(None);
        }
    }
    assign_levels(ast, uses, &names, scheme, diagnostics);
    report_unused_levels(uses, &names, scheme, symbols, diagnostics);
}

/// Enters the alternatives with `#[level]` into the tables of their rules.
fn assign_levels(
    ast: &Ast,
    uses: &[NamedLevel],
    names: &Map<RuleId, Names<'_>>,
    scheme: &mut Scheme,
    diagnostics: &mut Diagnostics,
) {
    let mut misspelt = Vec::new();
    for NamedLevel { rule, alternatives, name } in uses {
        let known = names.get(rule).map_or(&[][..], Vec::as_slice);
        let written = &mut scheme.rules[*rule];
        if let Some(table) = &mut written.precedence
            && let Some(&(_, level)) = known.iter().find(|(it, _)| it.text == name.text)
        {
            table.named.extend(alternatives.iter().map(|&alternative| (alternative, level)));
        } else if ast.unreadable.iter().all(|word| word != "precedence") {
            let nearest = nearest(&name.text, known.iter().map(|(it, _)| it.text.as_str()));
            let rule_name = written.written_name().to_owned();
            let problem = GrammarProblem::UnknownLevel { name: name.text.clone(), rule: rule_name, nearest };
            diagnostics.blame(Some(*rule));
            diagnostics.error(name.span, problem);
            diagnostics.blame(None);
            misspelt.push(*rule);
        }
    }
    // Without its level, the alternative would get a second error from the table.
    for rule in misspelt {
        scheme.rules[rule].precedence = None;
    }
}

fn report_unused_levels(
    uses: &[NamedLevel],
    names: &Map<RuleId, Names<'_>>,
    scheme: &Scheme,
    symbols: &Symbols<'_>,
    diagnostics: &mut Diagnostics,
) {
    let faulty = diagnostics.faulty_rules();
    for (&rule, known) in names.iter() {
        // A rule with an error may lack the very alternative that uses a name, or have misspelt it.
        if faulty.contains(rule) || scheme.rules[rule].alternatives.is_empty() {
            continue;
        }
        for (name, _) in known {
            if !uses.iter().any(|it| it.rule == rule && it.name.text == name.text) {
                let nearest = symbols.nearest(&name.text, diagnostics).filter(|it| *it != name.text);
                let rule_name = scheme.rules[rule].written_name().to_owned();
                let problem = GrammarProblem::UnusedLevel { name: name.text.clone(), rule: rule_name, nearest };
                diagnostics.push(Diagnostic::error(name.span, problem).within(rule));
            }
        }
    }
}

fn read<'a>(
    table: &'a ast::Precedence,
    symbols: &Symbols<'_>,
    diagnostics: &mut Diagnostics,
) -> (Precedence, Names<'a>) {
    let expected = table.expected.clone();
    let mut precedence = Precedence { span: table.rule.span, levels: Vec::new(), named: Map::new(), expected };
    let mut names = Names::new();
    for (fixity, entries) in &table.levels {
        let mut tokens = TokenSet::default();
        for entry in entries {
            if let ast::Symbol::Name(name) = entry
                && !symbols.may_be_token(name)
            {
                if names.iter().any(|(known, _)| known.text == name.text) {
                    diagnostics
                        .error(name.span, GrammarProblem::DeclaredTwice { what: "level", name: name.text.clone() });
                }
                names.push((name, precedence.levels.len()));
            } else if let Some(token) = symbols.in_declaration(entry, diagnostics) {
                let level = if *fixity == Fixity::Prefix {
                    precedence.level_before(token)
                } else {
                    precedence.level_after(token)
                };
                match level {
                    Some(_) => diagnostics.error(entry.span(), GrammarProblem::TwoLevels { token: entry.to_string() }),
                    None => tokens.insert(token),
                }
            }
        }
        precedence.levels.push((*fixity, tokens));
    }
    (precedence, names)
}
