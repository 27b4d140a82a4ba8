//! Grows rules that have a precedence table.

use fastrand::Rng;

use super::{Fixity, Grammar, Item, Rule, Sequence, Symbol};
use crate::{percent, pick};

pub const OPERATORS: [char; 6] = ['+', '-', '*', '^', '<', '!'];

/// Adds an operator of any kind to the rule at `index`.
pub fn add_any(rng: &mut Rng, rule: &mut Rule, index: usize) {
    use Fixity::{Left, None, Postfix, Prefix, Right};
    let fixity = *pick(rng, &[Left, Left, Right, None, Prefix, Postfix]);
    let operand = Symbol::Rule(index);
    let mut rest = Vec::new();
    if percent(rng, 25) {
        let closer = rng.choice(infix_tokens(rule)).filter(|_| rng.bool()).unwrap_or(':');
        rest.extend([operand.clone(), Symbol::Token(closer)]);
    }
    if fixity == None && percent(rng, 25) {
        rest.push(Symbol::Token('t'));
    } else if fixity != Postfix {
        rest.push(operand);
    }
    add(rng, rule, index, fixity, rest);
}

/// Adds an operator with `rest` after its token, and gives that token, unless all are taken.
pub fn add(rng: &mut Rng, rule: &mut Rule, index: usize, fixity: Fixity, rest: Vec<Symbol>) -> Option<char> {
    let is_prefix = fixity == Fixity::Prefix;
    let mut tokens = OPERATORS.to_vec();
    for (_, taken) in rule.levels.iter().filter(|level| (level.0 == Fixity::Prefix) == is_prefix) {
        tokens.retain(|token| !taken.contains(token));
    }
    rng.shuffle(&mut tokens);
    tokens.truncate(*pick(rng, &[1, 1, 1, 2]));
    let first = *tokens.first()?;
    let operator = match tokens[..] {
        [token] => Symbol::Token(token),
        _ => Symbol::Group(tokens.iter().map(|&token| Sequence::of([Symbol::Token(token)])).collect()),
    };

    let left = (!is_prefix).then_some(Symbol::Rule(index));
    let alternative = Sequence::of(left.into_iter().chain([operator]).chain(rest));
    rule.alternatives.insert(rng.usize(..=rule.alternatives.len()), alternative);
    match rule.levels.iter_mut().find(|level| level.0 == fixity) {
        Some(level) if percent(rng, 30) => level.1.extend(tokens),
        _ => rule.levels.insert(rng.usize(..=rule.levels.len()), (fixity, tokens)),
    }
    Some(first)
}

fn infix_tokens(rule: &Rule) -> Vec<char> {
    OPERATORS.into_iter().filter(|&token| rule.infix_level(token).is_some()).collect()
}

/// Moves operators that have only a left operand to a rule of their own, which makes the left recursion indirect.
///
/// `E = E "+" E | E "is" "t" | n` becomes `E = E "+" E | n | Is; Is = E "is" "t"`.
pub fn move_out(rng: &mut Rng, grammar: &mut Grammar, index: usize) {
    let part = grammar.rules.len();
    let rule = &mut grammar.rules[index];
    let moves = |alternative: &Sequence| {
        let operands = alternative.items.iter().filter(|item| item.symbol == Symbol::Rule(index));
        alternative.starts_with(index) && operands.count() == 1
    };
    let (moved, mut kept): (Vec<_>, Vec<_>) = rule.alternatives.iter().cloned().partition(moves);
    if !moved.is_empty() {
        kept.insert(rng.usize(..=kept.len()), Sequence::of([Symbol::Rule(part)]));
        rule.alternatives = kept;
        grammar.rules.push(Rule { alternatives: moved, operators_of: Some(index), ..Rule::default() });
    }
}

/// Writes the levels of a rule by name, unless that would free an inner operand from its closing token's level.
pub fn name_levels(rule: &mut Rule, index: usize) {
    let has_closer = |it: &Sequence| (1..it.items.len()).any(|at| rule.closing_level(index, it, at).is_some());
    rule.names_levels = !rule.alternatives.iter().any(has_closer);
}

/// Whether the contract says what every inner operand takes.
///
/// It does not where the token after one is tighter than a prefix operator. In `a between -b and c`, the inner operand
/// must stop at `and`, but `-` must extend over it.
pub fn are_specified(grammar: &Grammar) -> bool {
    grammar.rules.iter().enumerate().all(|(index, rule)| {
        let Some(loosest_prefix) = rule.levels.iter().position(|level| level.0 == Fixity::Prefix) else { return true };
        rule.alternatives.iter().all(|alternative| {
            let mut closers = (1..alternative.items.len()).filter_map(|at| rule.closing_level(index, alternative, at));
            closers.all(|level| level < loosest_prefix)
        })
    })
}

/// Levels are positions in the table.
impl Rule {
    pub fn infix_level(&self, token: char) -> Option<usize> {
        let is_infix = |fixity| !matches!(fixity, Fixity::Prefix | Fixity::Postfix);
        self.levels.iter().position(|(fixity, tokens)| is_infix(*fixity) && tokens.contains(&token))
    }

    /// The level of an alternative that has this rule, which is at `index`, at an edge.
    pub fn level_of(&self, index: usize, alternative: &Sequence) -> Option<usize> {
        let open_left = alternative.starts_with(index);
        if self.levels.is_empty() || !(open_left || alternative.ends_with(index)) {
            return None;
        }
        let operator = first_token(&alternative.items[usize::from(open_left)]);
        let fits =
            |(fixity, tokens): &(_, Vec<_>)| (*fixity != Fixity::Prefix) == open_left && tokens.contains(&operator);
        self.levels.iter().position(fits)
    }

    /// The level of the infix token after the item at `at`, if that item is an inner operand.
    pub fn closing_level(&self, index: usize, alternative: &Sequence, at: usize) -> Option<usize> {
        match (&alternative.items[at].symbol, &alternative.items.get(at + 1)?.symbol) {
            (Symbol::Rule(operand), Symbol::Token(token)) if at > 0 && *operand == index => self.infix_level(*token),
            _ => None,
        }
    }
}

impl Grammar {
    /// The index of the rule whose table governs the alternatives of `rule`.
    pub fn table_owner(&self, rule: usize) -> usize {
        self.rules[rule].operators_of.unwrap_or(rule)
    }

    /// Whether this operator and another of its level differ only in their token until their operand has been parsed.
    pub fn can_share_call(&self, index: usize, alternative: &Sequence) -> bool {
        let rule = &self.rules[index];
        let bare_level = |operator: &Sequence| {
            let is_binary = matches!(operator.items[..], [_, Item { symbol: Symbol::Token(_), .. }, _])
                && operator.starts_with(index)
                && operator.ends_with(index);
            let is_bare = operator.guard.is_none() && operator.items.iter().all(|item| item.before.is_empty());
            rule.level_of(index, operator).filter(|_| is_binary && is_bare)
        };
        let level = bare_level(alternative);
        level.is_some() && rule.alternatives.iter().filter(|other| bare_level(other) == level).count() > 1
    }

    pub fn none_operators(&self) -> Vec<char> {
        let levels = self.rules.iter().flat_map(|rule| &rule.levels);
        levels.filter(|level| level.0 == Fixity::None).flat_map(|level| level.1.clone()).collect()
    }

    /// The grammar in which the rules without a table have a new token in place of each `none` operator.
    pub fn with_callers_apart(&self) -> Self {
        let (mut grammar, operators) = (self.clone(), self.none_operators());
        let callers = grammar.rules.iter_mut().filter(|rule| rule.levels.is_empty() && rule.operators_of.is_none());
        for item in callers.flat_map(|rule| &mut rule.alternatives).flat_map(|alternative| &mut alternative.items) {
            if matches!(item.symbol, Symbol::Token(token) if operators.contains(&token)) {
                item.symbol = Symbol::Token('w');
            }
        }
        grammar
    }

    /// The tokens of the `none` level that an alternative of `rule` has, if it has one.
    pub fn barred_after(&self, rule: usize, alternative: &Sequence) -> &[char] {
        let owner = self.table_owner(rule);
        match self.rules[owner].level_of(owner, alternative).map(|level| &self.rules[owner].levels[level]) {
            Some((Fixity::None, tokens)) => tokens,
            _ => &[],
        }
    }
}

fn first_token(operator: &Item) -> char {
    match &operator.symbol {
        Symbol::Token(token) => *token,
        Symbol::Group(alternatives) => first_token(&alternatives[0].items[0]),
        Symbol::Rule(_) => unreachable!("an operator is a token or a group of tokens"),
    }
}
