//! Declares the tokens and rules, and looks up their names.

use proc_macro2::Span;

use super::{Lexeme, Lexicon, Occurrence, OccurrenceId, Rule, RuleId, Scheme, Source, Symbol, Token, TokenId, modes};
use crate::diagnostics::{AttributeProblem, Diagnostics, GrammarProblem};
use crate::limits;
use crate::support::{BitSet, Id, Map, Set, Table, nearest};
use crate::syntax::ast::{self, Ast, Attribute, Matcher, Name, Propagated, RESERVED, Role};

/// The declared names and the literals seen so far.
pub struct Symbols<'a> {
    ast: &'a Ast,
    names: Map<String, Symbol>,
    literals: Map<String, TokenId>,
    /// The declarations that still need their actions or bodies.
    pub tokens: Vec<(TokenId, &'a ast::Token)>,
    pub rules: Vec<(RuleId, &'a ast::Rule)>,
}

/// A scheme whose tokens have no actions and whose rules have no bodies yet, and its names.
pub fn declare<'a>(ast: &'a Ast, diagnostics: &mut Diagnostics) -> (Scheme, Symbols<'a>) {
    let source = match &ast.external {
        Some(ty) => Source::Extern { ty: ty.clone(), error: ast.external_error.clone(), patterns: Vec::new() },
        None => Source::Scanner(modes::empty_lexicon(ast, diagnostics)),
    };
    let mut scheme = Scheme {
        header: ast.header.clone(),
        options: ast.options.clone(),
        error_type: ast.error_type.clone(),
        tokens: Table::default(),
        source,
        rules: Table::default(),
        occurrences: Table::default(),
        propagated: ast.propagated.iter().map(|it| it.name.clone()).collect(),
        self_declaring: self_declaring(ast, diagnostics),
        is_whole: ast.unreadable.is_empty(),
        doubtful: Map::new(),
    };
    add_token(&mut scheme, "end of input".to_owned(), ast.header.name.span());
    let mut symbols = Symbols { ast, names: Map::new(), literals: Map::new(), tokens: Vec::new(), rules: Vec::new() };
    for token in &ast.tokens {
        symbols.declare_token(token, &mut scheme, diagnostics);
    }
    for rule in &ast.rules {
        symbols.declare_rule(rule, &mut scheme, diagnostics);
    }
    check_limits(ast, diagnostics);
    let context: Vec<_> = ast.header.context.iter().map(|(name, _)| Name::from(name)).collect();
    report_repeats(context.iter(), "context parameter", diagnostics);
    // The signatures are emitted in spite of errors, and rustc should not find this one again.
    let mut seen = Set::new();
    scheme.header.context.retain(|(name, _)| seen.insert(Name::from(name).text));
    check_backtracking(ast, diagnostics);
    report_repeats(ast.pieces.iter().map(|(name, _)| name), "pattern", diagnostics);
    (scheme, symbols)
}

fn check_limits(ast: &Ast, diagnostics: &mut Diagnostics) {
    if let Some(rule) = ast.rules.get(limits::RULES) {
        diagnostics.error(rule.name.span, GrammarProblem::TooMany { what: "rules", limit: limits::RULES });
    }
    let mut conditional = ast.tokens.iter().filter_map(|token| match &token.matcher {
        Matcher::Conditional(_, braces) => Some(braces.span()),
        Matcher::Text(_) | Matcher::Rust(_) => None,
    });
    if let Some(span) = conditional.nth(limits::CONDITIONS) {
        diagnostics.error(span, GrammarProblem::TooMany { what: "tokens with a condition", limit: limits::CONDITIONS });
    }
}

/// Reports each `#[backtrack]` in a grammar that searches or repairs.
fn check_backtracking(ast: &Ast, diagnostics: &mut Diagnostics) {
    let searches = ast.options.search || ast.rules.iter().any(|rule| rule.search.is_some());
    for span in ast.rules.iter().filter_map(|rule| rule.backtrack) {
        if searches {
            diagnostics.error(span, GrammarProblem::BacktrackBesideSearch);
        } else if ast.options.repair {
            diagnostics.error(span, GrammarProblem::BacktrackBesideRepair);
        }
    }
}

/// The attributes that `propagate` gives a type.
fn self_declaring(ast: &Ast, diagnostics: &mut Diagnostics) -> Map<String, Attribute> {
    let mut attributes = Map::new();
    for Propagated { name, ty } in &ast.propagated {
        let Some(ty) = ty else { continue };
        let text = name.text.clone();
        if attributes.contains_key(&text) {
            diagnostics.error(name.span, GrammarProblem::DeclaredTwice { what: "attribute", name: text });
            continue;
        }
        if ast.options.s_attributed {
            diagnostics.error(name.span, AttributeProblem::NotSAttributed { attribute: text.clone() });
        }
        attributes.insert(text, Attribute { name: name.clone(), ty: ty.clone(), arrow: None });
    }
    attributes
}

fn report_repeats<'a>(names: impl Iterator<Item = &'a Name>, what: &'static str, diagnostics: &mut Diagnostics) {
    let mut seen = Set::new();
    for name in names {
        if !seen.insert(&name.text) {
            diagnostics.error(name.span, GrammarProblem::DeclaredTwice { what, name: name.text.clone() });
        }
    }
}

fn add_token(scheme: &mut Scheme, spelling: String, span: Span) -> TokenId {
    scheme.tokens.push(Token::new(spelling, span))
}

fn add_literal(scheme: &mut Scheme, literal: &ast::Literal, span: Span) -> TokenId {
    let token = Token::new(format!("{:?}", literal.text), span);
    scheme.tokens.push(Token { literal: Some(literal.text.clone()), ..token })
}

pub fn add_head(scheme: &mut Scheme, name: &Name, symbol: Symbol) -> OccurrenceId {
    scheme.occurrences.push(Occurrence::new(Some(name.text.clone()), Some(symbol), name.span.into(), Vec::new()))
}

/// `ArgList`, `EXP` and `HTTPHeader` give `arg_list`, `exp` and `http_header`.
pub fn snake_case(name: &str) -> String {
    let letters: Vec<char> = name.chars().collect();
    let mut snake = String::new();
    for (at, letter) in letters.iter().enumerate() {
        if letter.is_uppercase() && at > 0 && letters[at - 1] != '_' {
            let ends_acronym = letters.get(at + 1).is_some_and(|next| next.is_lowercase());
            if !letters[at - 1].is_uppercase() || ends_acronym {
                snake.push('_');
            }
        }
        snake.extend(letter.to_lowercase());
    }
    snake
}

/// The `x` of a rule's `parse_x`, unless an earlier rule has taken that.
fn entry_name(name: &Name, scheme: &Scheme, diagnostics: &mut Diagnostics) -> Option<String> {
    let entry = snake_case(&name.text);
    if let Some(other) = scheme.rules.values().find(|rule| rule.entry.as_ref() == Some(&entry)) {
        let rules = [other.name.text.clone(), name.text.clone()];
        diagnostics.error(name.span, GrammarProblem::SameEntry { rules, entry });
        return None;
    }
    Some(entry)
}

impl<'a> Symbols<'a> {
    /// Whether the name can be declared.
    fn is_free(&self, name: &Name, diagnostics: &mut Diagnostics) -> bool {
        let text = name.text.clone();
        let problem = match self.names.get(&text) {
            _ if RESERVED.contains(&text.as_str()) => GrammarProblem::Reserved { name: text },
            Some(Symbol::Rule(_)) => GrammarProblem::SecondRule { name: text },
            Some(Symbol::Token(_)) => GrammarProblem::DeclaredTwice { what: "token", name: text },
            None => return true,
        };
        diagnostics.error(name.span, problem);
        false
    }

    fn declare_token(&mut self, declared: &'a ast::Token, scheme: &mut Scheme, diagnostics: &mut Diagnostics) {
        let token = match &declared.role {
            Role::Skip => None,
            Role::Literal(literal) => {
                let add = |_: &_| add_literal(scheme, literal, literal.span);
                Some(*self.literals.get_or_insert_with(self.ast.key(literal), add))
            }
            Role::Named(name) if self.is_free(name, diagnostics) => Some(self.declare_named(name, declared, scheme)),
            Role::Named(_) => return,
        };
        if let (Some(token), Some(text)) = (token, &declared.expected) {
            scheme.tokens[token].expected = Some(text.clone());
        }
        report_repeats(declared.synthesized.iter().map(|attribute| &attribute.name), "attribute", diagnostics);
        match (&mut scheme.source, &declared.matcher) {
            (Source::Extern { patterns, .. }, Matcher::Rust(pattern)) => {
                if let Some(token) = token {
                    patterns.push((token, pattern.clone()));
                }
            }
            (Source::Extern { .. }, Matcher::Text(literal)) => {
                diagnostics.error(literal.span, GrammarProblem::TwoScanners)
            }
            (Source::Scanner(lexicon), Matcher::Text(literal)) => {
                let scanning = &declared.scanning;
                let modes = modes::of_lexeme(lexicon, &scanning.modes);
                let effect = scanning.effect.as_ref().map(|effect| modes::effect(lexicon, effect, diagnostics));
                let scan = scanning.scan.clone();
                lexicon.lexemes.push(Lexeme { token, literal: literal.clone(), modes, effect, scan });
            }
            (Source::Scanner(_), Matcher::Rust(_)) | (_, Matcher::Conditional(..)) => {}
        }
    }

    fn declare_named(&mut self, name: &Name, declared: &'a ast::Token, scheme: &mut Scheme) -> TokenId {
        let token = match &declared.matcher {
            Matcher::Text(literal) if !literal.raw => {
                // A second name for one text is a token of its own, which can only win in other modes.
                let is_unnamed = |token: &TokenId| self.tokens.iter().all(|(named, _)| named != token);
                let known = self.literals.get(&self.ast.key(literal)).copied().filter(is_unnamed);
                let token = known.unwrap_or_else(|| add_literal(scheme, literal, name.span));
                self.literals.get_or_insert(self.ast.key(literal), token);
                token
            }
            _ => add_token(scheme, name.text.clone(), name.span),
        };
        scheme.tokens[token].synthesized.clone_from(&declared.synthesized);
        self.names.insert(name.text.clone(), Symbol::Token(token));
        self.tokens.push((token, declared));
        token
    }

    fn declare_rule(&mut self, declared: &'a ast::Rule, scheme: &mut Scheme, diagnostics: &mut Diagnostics) {
        let ast::Rule { name, inherited, synthesized, .. } = declared;
        if !self.is_free(name, diagnostics) {
            return;
        }
        let id = RuleId::new(scheme.rules.len());
        diagnostics.enter(Some(id));
        report_repeats(inherited.iter().chain(synthesized).map(|attribute| &attribute.name), "attribute", diagnostics);
        if scheme.options.s_attributed {
            for Attribute { name: own, .. } in inherited {
                let attribute = format!("{}.{}", name.text, own.text);
                diagnostics.error(own.span, AttributeProblem::NotSAttributed { attribute });
            }
        }
        diagnostics.enter(None);
        let entry = if declared.public { entry_name(name, scheme, diagnostics) } else { None };
        let symbol = Symbol::Rule(id);
        let text = declared.generic.as_ref().unwrap_or(&name.text).clone();
        let head = add_head(scheme, &Name { text, span: name.span }, symbol);
        scheme.rules.push(Rule {
            name: name.clone(),
            generic: declared.generic.clone(),
            docs: declared.docs.clone(),
            entry,
            head,
            inherited: inherited.clone(),
            lacking: Vec::new(),
            synthesized: synthesized.clone(),
            alternatives: Vec::new(),
            catch: None,
            greedy: Vec::new(),
            backtrack: declared.backtrack,
            search: declared.search,
            expected: declared.expected.clone(),
            precedence: None,
        });
        self.names.insert(name.text.clone(), symbol);
        self.rules.push((id, declared));
    }

    /// The longest declared name that leaves only digits.
    pub fn named(&self, name: &Name) -> Option<Symbol> {
        name.without_subscript(|name| self.names.get(name).copied())
    }

    /// The declared rule or token that a symbol names.
    pub fn declared(&self, symbol: &ast::Symbol) -> Option<Symbol> {
        match symbol {
            ast::Symbol::Name(name) => self.named(name),
            ast::Symbol::Filled(filled) => self.declared(filled.meant.as_ref()?),
            ast::Symbol::Literal(_) | ast::Symbol::Instance(..) => None,
        }
    }

    /// The symbol in a production. A new literal becomes a token, and an unknown name a stand-in.
    pub fn in_production(
        &mut self,
        symbol: &ast::Symbol,
        scheme: &mut Scheme,
        diagnostics: &mut Diagnostics,
    ) -> Symbol {
        match symbol {
            ast::Symbol::Filled(filled) => match &filled.meant {
                Some(meant) => self.in_production(meant, scheme, diagnostics),
                None => Symbol::Token(scheme.add_stand_in(symbol.to_string(), symbol.span())),
            },
            ast::Symbol::Name(name) | ast::Symbol::Instance(name, _) => self.named(name).unwrap_or_else(|| {
                self.report_unknown(name, diagnostics);
                let stand_in = Symbol::Token(scheme.add_stand_in(name.text.clone(), name.span));
                *self.names.get_or_insert(name.text.clone(), stand_in)
            }),
            ast::Symbol::Literal(literal) => Symbol::Token(self.literal_in_production(literal, scheme, diagnostics)),
        }
    }

    /// The token of a literal. One that nothing declares is in the mode `main`.
    fn literal_in_production(
        &mut self,
        literal: &ast::Literal,
        scheme: &mut Scheme,
        diagnostics: &mut Diagnostics,
    ) -> TokenId {
        let key = self.ast.key(literal);
        if let Some(&known) = self.literals.get(&key) {
            return known;
        }
        let token = add_literal(scheme, literal, literal.span);
        self.literals.insert(key, token);
        match &mut scheme.source {
            Source::Scanner(lexicon) => lexicon.lexemes.push(Lexeme {
                token: Some(token),
                literal: literal.clone(),
                modes: BitSet::of(Lexicon::main()),
                effect: None,
                scan: None,
            }),
            Source::Extern { .. } if self.ast.unreadable.iter().any(|word| word == "extern") => {}
            Source::Extern { .. } => {
                let spelling = scheme.tokens[token].spelling.clone();
                diagnostics.error(literal.span, GrammarProblem::NotInExtern { spelling });
            }
        }
        token
    }

    /// The token in a `precedence` table or `#[greedy]`, which must not add one to the scanner.
    pub fn in_declaration(&self, symbol: &ast::Symbol, diagnostics: &mut Diagnostics) -> Option<TokenId> {
        match symbol {
            ast::Symbol::Literal(literal) => {
                let token = self.literals.get(&self.ast.key(literal)).copied();
                if token.is_none() {
                    diagnostics.warn(literal.span, GrammarProblem::AbsentToken { spelling: symbol.to_string() });
                }
                token
            }
            ast::Symbol::Filled(filled) => self.in_declaration(filled.meant.as_ref()?, diagnostics),
            ast::Symbol::Name(name) | ast::Symbol::Instance(name, _) => {
                match self.names.get(&name.text) {
                    Some(&Symbol::Token(token)) => return Some(token),
                    Some(Symbol::Rule(_)) => {
                        diagnostics.error(name.span, GrammarProblem::NotAToken { name: name.text.clone() })
                    }
                    None => self.report_unknown(name, diagnostics),
                }
                None
            }
        }
    }

    /// Whether a token is declared with a condition, which the scheme may not have yet.
    pub fn is_conditional(&self, token: TokenId) -> bool {
        self.tokens.iter().any(|&(id, declared)| id == token && matches!(declared.matcher, Matcher::Conditional(..)))
    }

    /// Whether a token has just this name, or an item that could not be read may declare it.
    pub fn may_be_token(&self, name: &Name) -> bool {
        matches!(self.names.get(&name.text), Some(Symbol::Token(_)))
            || self.ast.unreadable.iter().any(|word| *word == name.text || word == "extern")
    }

    /// The declared name that is most like this one.
    pub fn nearest(&self, name: &str, diagnostics: &Diagnostics) -> Option<String> {
        // Guessing costs time for each declared name, and nobody reads the hundredth guess.
        if diagnostics.is_full() { None } else { nearest(name, self.names.keys().map(String::as_str)) }
    }

    /// The rule of a `precedence` table.
    pub fn rule(&self, name: &Name, diagnostics: &mut Diagnostics) -> Option<RuleId> {
        match self.names.get(&name.text) {
            Some(&Symbol::Rule(rule)) => return Some(rule),
            Some(Symbol::Token(_)) => {
                diagnostics.error(name.span, GrammarProblem::NotARule { name: name.text.clone() })
            }
            None => self.report_unknown(name, diagnostics),
        }
        None
    }

    fn report_unknown(&self, name: &Name, diagnostics: &mut Diagnostics) {
        if !self.ast.may_hide(name) {
            let nearest = self.nearest(name.stem(), diagnostics);
            diagnostics.error(name.span, GrammarProblem::UnknownSymbol { name: name.text.clone(), nearest });
        }
    }
}
