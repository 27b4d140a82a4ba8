//! Choices: an expression for the number of the arm, and a `match` on that.

use proc_macro2::TokenStream;

use super::Emitter;
use super::convention::Form;
use super::literals::{number, pattern, token_pattern};
use super::steps::Body;
use crate::plan::network::NodeId;
use crate::plan::{Choice, Decided, Decision, Origin, choices};
use crate::scheme::{Precedence, RuleId, TokenId, TokenSet};
use crate::support::Map;
use crate::syntax::ast::Fixity;

fn tokens_of(cases: &[(TokenSet, Decision)]) -> TokenSet {
    cases.iter().fold(TokenSet::default(), |all, (tokens, _)| &all | tokens)
}

fn matching(kind: &TokenStream, cases: &[(TokenSet, TokenStream)], otherwise: &TokenStream) -> TokenStream {
    let (patterns, decisions): (Vec<_>, Vec<_>) = cases.iter().map(|(tokens, it)| (token_pattern(tokens), it)).unzip();
    code!(match #kind { #(#patterns => #decisions,)* _ => #otherwise })
}

impl<'a> Body<'_, 'a> {
    pub(super) fn choice(&mut self, choice: &'a Choice) -> TokenStream {
        let decided = (self.form != Form::Walk).then(|| &self.emitter.parser.decisions.choices[&choice.id]);
        let operators = self.operators(choice);
        self.leaders.extend(operators.iter().flat_map(|set| set.iter().map(|it| ((choice.id, it.arm), set[0].arm))));
        let mut arms = Vec::new();
        for (index, arm) in choice.arms.iter().enumerate() {
            match operators.iter().find(|set| set.iter().any(|operator| operator.arm == index)) {
                Some(set) if set[0].arm == index => {
                    arms.push((pattern(set.iter().map(|it| it.arm)), self.shared_arm(choice, set)))
                }
                Some(_) => {}
                None => {
                    let note = decided.filter(|it| it.empty_arms.contains(&index)).map(|it| self.note(choice, it));
                    let steps = self.steps(&arm.steps);
                    arms.push((pattern([index]), code!({ #note #steps })));
                }
            }
        }
        let mut selected = decided.map_or_else(|| code!(__p.tokens.arm()), |decided| self.select(choice, decided));
        if let Some((stray, decided)) = choice.stray.zip(decided).filter(|_| self.form != Form::Trial) {
            let fitting = self.fitting(self.emitter.parser.network.forks[&choice.id].stop, &decided.first);
            let (leave, arm, drops) = (number(choice.arms.len() - 1), number(stray.arm), stray.drops);
            selected = code!(match #selected { #leave if __p.strays(#fitting, #drops) => #arm, __arm => __arm });
            arms.extend((stray.arm == choice.arms.len()).then(|| (code!(#arm), code!({}))));
        }
        let last = arms.pop().map(|(_, code)| code);
        let (numbers, arms): (Vec<_>, Vec<_>) = arms.into_iter().unzip();
        code!({
            let __arm = #selected;
            match __arm { #(#numbers => #arms)* _ => #last }
        })
    }

    fn select(&mut self, choice: &'a Choice, decided: &'a Decided) -> TokenStream {
        let (cases, otherwise) = (self.cases(&decided.cases, choice), self.decision(&decided.otherwise, choice));
        let relevant = tokens_of(&decided.cases);
        let by_token = matching(&self.emitter.scanner.peek(&relevant), &cases, &otherwise);
        let table = self.table(choice).filter(|&(rule, _)| self.has_floor_of(rule) && !relevant.contains(TokenId::END));
        let Some((_, table)) = table.filter(|(_, table)| table.levels.len() < u8::MAX.into()) else { return by_token };
        // Most operands end at once. Finding that out by level spares a jump on the operator that is hard to predict.
        let rank = |token| table.level_after(token).map_or(u8::MAX, |level| level as u8 + 1);
        let scanner = &self.emitter.scanner;
        let Some(coming) = scanner.greatest_rank(|token| if relevant.contains(token) { rank(token) } else { 0 }) else {
            return by_token;
        };
        // Nor is that jump needed where all operators of a level share their arm.
        let level_of = |tokens: &TokenSet| {
            table.levels.iter().position(|(fixity, all)| *fixity != Fixity::Prefix && &(all & &relevant) == tokens)
        };
        let are_bytes = relevant.iter().all(|token| scanner.only_byte(token).is_some());
        let ranks: Option<Vec<_>> = cases
            .iter()
            .map(|(tokens, _)| level_of(tokens).filter(|_| are_bytes).map(|level| number(level + 1)))
            .collect();
        let decisions = cases.iter().map(|(_, decision)| decision);
        let selected =
            ranks.map_or(by_token, |ranks| code!(match __rank { #(#ranks => #decisions,)* _ => #otherwise }));
        code!(match #coming { __rank if __rank <= __floor => #otherwise, __rank => #selected })
    }

    /// The cases, with those merged that come to the same code.
    fn cases(&mut self, cases: &'a [(TokenSet, Decision)], choice: &'a Choice) -> Vec<(TokenSet, TokenStream)> {
        let mut merged: Map<String, (TokenSet, TokenStream)> = Map::new();
        for (tokens, decision) in cases {
            let decision = self.decision(decision, choice);
            merged.get_or_insert(decision.to_string(), (TokenSet::default(), decision)).0.absorb(tokens);
        }
        merged.into_iter().map(|(_, case)| case).collect()
    }

    fn decision(&mut self, decision: &'a Decision, choice: &'a Choice) -> TokenStream {
        match decision {
            Decision::Arm(arm) => quote::ToTokens::into_token_stream(number(
                self.leaders.get(&(choice.id, *arm)).copied().unwrap_or(*arm),
            )),
            Decision::Fail => {
                let first = self.emitter.tables.set(&self.emitter.parser.decisions.choices[&choice.id].first);
                self.stop(&code!(__p.expected(0, #first)))
            }
            Decision::Guard { arm, otherwise } => {
                let condition = choice.arms[*arm].guard.as_ref().map(|guard| self.guard(guard));
                let (arm, otherwise) = (number(*arm), self.decision(otherwise, choice));
                code!(if #condition { #arm } else { #otherwise })
            }
            Decision::Level { level, then, otherwise } => {
                let (tests, then, otherwise) =
                    (self.level_tests(choice, *level), self.decision(then, choice), self.decision(otherwise, choice));
                if tests.is_empty() { then } else { code!(if #(#tests)&&* { #then } else { #otherwise }) }
            }
            Decision::Peek { depth, cases, otherwise } => {
                let otherwise = otherwise.as_ref().map(|it| self.decision(it, choice)).unwrap_or_else(|| {
                    let tried = self.emitter.tables.set(&tokens_of(cases));
                    self.stop(&code!(__p.expected(#depth, #tried)))
                });
                matching(&code!(__p.peek_at(#depth)), &self.cases(cases, choice), &otherwise)
            }
            Decision::Tried { depth, tokens, then } => {
                let (tokens, then) = (self.emitter.tables.set(tokens), self.decision(then, choice));
                code!({ __p.tried(#depth, #tokens); #then })
            }
            Decision::Trial(arms) => self.trials(arms, choice),
        }
    }

    fn trials(&mut self, arms: &[usize], choice: &Choice) -> TokenStream {
        let (stop, turbofish) = (self.stop(&code!(__rt::Stop)), self.emitter.turbofish(Form::Trial));
        let floor = self.function.is_some_and(|id| self.emitter.takes_floor(Form::Trial, id)).then(|| code!(__floor));
        let forget = (self.form != Form::Trial).then(|| code!(__p.forget_past_trials();));
        let (names, arms) =
            (arms.iter().map(|&arm| Emitter::trial_name(choice, arm)), arms.iter().copied().map(number));
        code!({
            #forget
            #(if match #names #turbofish(__p, #floor) { __rt::Done(__fits) => __fits, __rt::Stopped(_) => #stop } { #arms } else)* { #stop }
        })
    }

    /// The precedence table that applies to a choice, with its rule.
    fn table(&self, choice: &Choice) -> Option<(RuleId, &'a Precedence)> {
        let Origin::Tails(rule) = choice.origin else { return None };
        Some((rule, self.emitter.scheme.rules[rule].precedence.as_ref()?))
    }

    /// Whether `__floor` is a level of this rule's table, which in a stage it need not be.
    fn has_floor_of(&self, rule: RuleId) -> bool {
        self.function.is_some_and(|id| self.emitter.parser.plan.functions[id].rule == rule)
    }

    /// The tokens with which a left-recursive rule can go on.
    fn tails(&self, rule: RuleId) -> TokenSet {
        let parser = self.emitter.parser;
        let own = parser
            .plan
            .functions
            .values()
            .filter(|function| function.rule == rule)
            .flat_map(|function| choices(&function.body));
        let tails = own.filter(|choice| choice.origin == Origin::Tails(rule));
        tails.fold(TokenSet::default(), |all, choice| &all | &parser.decisions.choices[&choice.id].first)
    }

    fn level_tests(&mut self, choice: &Choice, level: usize) -> Vec<TokenStream> {
        let Some((rule, table)) = self.table(choice) else { return Vec::new() };
        let mut tests = Vec::from_iter(self.has_floor_of(rule).then(|| code!(__floor <= #level)));
        if table.levels[level].0 == Fixity::None && self.form != Form::Trial {
            let tails = self.tails(rule);
            let bar = self.emitter.tables.bar_note(rule, table, &tails, level);
            tests.push(code!(!__p.is_noted(#bar)));
        }
        tests
    }

    /// Notes the tokens that an empty arm passes over, so that an error at this token can expect them too.
    fn note(&mut self, choice: &Choice, decided: &Decided) -> TokenStream {
        let note = match self.table(choice).filter(|&(rule, _)| self.has_floor_of(rule)) {
            Some((rule, table)) => {
                let first = self.emitter.tables.floor_notes(rule, table, &decided.first);
                code!(#first + __floor)
            }
            None if decided.first.is_empty() => return TokenStream::new(),
            None => quote::ToTokens::into_token_stream(self.emitter.tables.note(&decided.first)),
        };
        if self.form == Form::Trial { code!(__p.note_in_trial(#note);) } else { code!(__p.note(#note);) }
    }

    /// The barred operator is left for the callers to refuse, so that the error expects what they could take.
    pub(super) fn bar(&mut self, rule: RuleId, level: usize) -> TokenStream {
        let Some(table) = &self.emitter.scheme.rules[rule].precedence else { return TokenStream::new() };
        if self.form == Form::Trial {
            let (operators, nothing) =
                (token_pattern(&table.levels[level].1), self.emitter.tables.set(&TokenSet::default()));
            let stop = self.stop(&code!(__p.expected(0, #nothing)));
            return code!(if let #operators = __p.tokens.peek() { #stop });
        }
        let tails = self.tails(rule);
        let (first, bar) = (
            self.emitter.tables.floor_notes(rule, table, &tails),
            self.emitter.tables.bar_note(rule, table, &tails, level),
        );
        code!(__p.bar(#bar, #first..#first + #level + 1);)
    }

    /// An expression for the set of `also` and the tokens that can come at a node in this very call.
    pub(super) fn fitting(&mut self, node: NodeId, also: &TokenSet) -> TokenStream {
        let network = &self.emitter.parser.network;
        let own = self.emitter.tables.set(&(&network.first[node] | also));
        let is_open =
            network.nullable[node] && self.function.is_some_and(|id| self.emitter.takes_follow(self.form, id));
        if is_open { code!(__rt::union(__TABLES.sets[#own], __follow)) } else { code!(__TABLES.sets[#own]) }
    }

    /// The sets that tell recovery where this function's `error` alternative ends.
    pub(super) fn catch_sets(&mut self) -> Option<TokenStream> {
        let (id, parser) = (self.function?, self.emitter.parser);
        let rule = parser.plan.functions[id].rule;
        let closers = &self.emitter.scheme.rules[rule].catch.as_ref()?.closers;
        let follow = &parser.network.follow[id] | &self.tails(rule);
        let tables = &mut self.emitter.tables;
        let (end, set) = if closers.is_empty() {
            (code!(Before), tables.set(&follow))
        } else {
            (code!(Through), tables.set(closers))
        };
        let first = tables.set(&parser.network.first[parser.network.entries[id]]);
        Some(code!(#first, __rt::Resume::#end(#set)))
    }
}
