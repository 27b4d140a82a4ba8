//! Choices. One that the coming token settles is a single `match`. Any other first finds the number of its arm, so that
//! each arm is written once.

use proc_macro2::TokenStream;

use super::convention::{Arguments, Callee, Variant};
use super::literals::{number, numbers};
use super::operators::Operators;
use super::scanner::Coming;
use super::steps::Body;
use crate::plan::{Choice, Decided, Decision, Input, Level, Point, RecoveryArm, Selector, Step};
use crate::scheme::{TokenId, TokenSet};
use crate::support::Map;

/// A decision that is being written.
#[derive(Clone, Copy)]
struct Deciding<'o, 'a> {
    choice: &'a Choice,
    point: Point,
    decided: &'a Decided,
    operators: &'o Operators<'a>,
}

impl<'a> Body<'_, 'a> {
    pub(super) fn choice(&mut self, choice: &'a Choice) -> TokenStream {
        let operators = &self.operators(choice);
        let decisions = self.emitter.translator.decisions;
        let deciding = |point: Point| Deciding { choice, point, decided: &decisions[&point.id], operators };
        let mut selected = match choice.selector {
            Selector::Log => code!(__p.tokens.arm()),
            Selector::Node => code!(__node.arm),
            Selector::Tokens(point) if is_plain(deciding(point)) => return self.by_token(deciding(point)),
            Selector::Tokens(point) => {
                self.by_rank(deciding(point)).unwrap_or_else(|| self.select(None, deciding(point)))
            }
            Selector::Rounds { first, later } => self.select(Some(deciding(first)), deciding(later)),
        };
        if let Selector::Tokens(point) = choice.selector {
            selected = self.with_late_levels(selected, deciding(point));
        }
        if let Some(RecoveryArm { point, arm, drops }) = choice.recovery {
            let fitting = self.fitting(&self.own.pass.recovery.fitting[&point.id]);
            let leave = number(point.options - 1);
            let arm = number(arm);
            let kind = self.emitter.kind_reader();
            selected =
                code!(match #selected { #leave if __p.fits_nowhere(#fitting, #drops, #kind) => #arm, __arm => __arm });
        }
        let next_round = matches!(choice.selector, Selector::Rounds { .. }).then(|| code!(__first = false;));
        let leaders: Vec<_> = (0..choice.arms.len()).filter(|&arm| operators.leader(arm) == arm).collect();
        let mut bodies: Vec<_> = leaders.iter().map(|&arm| self.arm(choice, arm, operators)).collect();
        let last = bodies.pop();
        let patterns = leaders.iter().take(bodies.len()).map(|&it| numbers(operators.led_by(it)));
        code! {
            let __arm = #selected;
            #next_round
            match __arm { #(#patterns => { #bodies })* _ => { #last } }
        }
    }

    /// Applies the levels that are only known once the arm is.
    fn with_late_levels(&mut self, selected: TokenStream, deciding: Deciding<'_, 'a>) -> TokenStream {
        let mut cases = TokenStream::new();
        for (arm, level) in &deciding.decided.late_levels {
            let (arm, tests) = (number(*arm), level_tests(level));
            if !tests.is_empty() {
                let otherwise = self.decision(&deciding.decided.otherwise, deciding);
                cases.extend(code!(#arm if #(#tests)||* => #otherwise,));
            }
        }
        if cases.is_empty() { selected } else { code!(match #selected { #cases __arm => __arm }) }
    }

    fn arm(&mut self, choice: &'a Choice, arm: usize, operators: &Operators<'a>) -> TokenStream {
        let detour = self.unless_leaves(choice, &operators.led_by(arm));
        let steps = match operators.set_of(arm) {
            Some(set) => self.shared_arm(set),
            None => self.steps(&choice.arms[arm].steps),
        };
        code!(#detour #steps)
    }

    /// The whole of a plain choice.
    fn by_token(&mut self, deciding: Deciding<'_, 'a>) -> TokenStream {
        let Deciding { choice, decided, operators, .. } = deciding;
        let coming = self.emitter.scanner.coming(&decided.relevant());
        let mut cases = Vec::new();
        for (tokens, decision) in merged(deciding) {
            let Decision::Arm(arm) = decision else { continue };
            if let Some(token) = sure_token(&choice.arms[arm].steps, &tokens) {
                self.seen = self.emitter.scanner.consume(token, &coming);
            }
            let pattern = self.emitter.scanner.pattern(&tokens, &coming);
            let body = self.arm(choice, arm, operators);
            self.seen = None;
            cases.push(code!(#pattern => { #body }));
        }
        let otherwise = match decided.otherwise {
            Decision::Arm(arm) => self.arm(choice, arm, operators),
            _ => self.decision(&decided.otherwise, deciding),
        };
        let coming = self.emitter.with_conditions(&coming, &decided.relevant());
        code!(match #coming { #(#cases)* _ => { #otherwise } })
    }

    /// An expression for the number of the arm. Another decision may stand in for the first round of a loop.
    fn select(&mut self, first_round: Option<Deciding<'_, 'a>>, deciding: Deciding<'_, 'a>) -> TokenStream {
        let Deciding { choice, decided, .. } = deciding;
        let relevant = &decided.relevant() | &first_round.map(|first| first.decided.relevant()).unwrap_or_default();
        let coming = self.emitter.scanner.coming(&relevant);
        let otherwise = self.decision(&decided.otherwise, deciding);
        let mut cases = Vec::new();
        for level in decided.levels.iter().filter(|level| level.tokens.intersects(&relevant)) {
            let pattern = self.emitter.scanner.pattern(&(&level.tokens & &relevant), &coming);
            let tests = level_tests(level);
            if !tests.is_empty() {
                cases.push(code!(#pattern if #(#tests)||* => #otherwise,));
            }
        }
        // No token fits an empty alternative of a rule that nothing calls.
        for (arm, tokens) in decided.guards.iter().filter(|(_, tokens)| !tokens.is_empty()) {
            let Some(guard) = &choice.arms[*arm].guard else { continue };
            let refusal = self.refusal(&decided.left_by_guard(*arm, tokens), &coming);
            let (condition, arm) = (self.guard(guard), number(*arm));
            // rustc would copy the guard for each alternative of a pattern.
            let pattern = self.emitter.scanner.pattern(tokens, &coming);
            cases.push(code!(__coming if ::core::matches!(__coming, #pattern) && (#condition #refusal) => #arm,));
        }
        if let Some(first) = first_round {
            let otherwise = self.decision(&first.decided.otherwise, first);
            cases.extend([self.cases(first, &coming, &code!(if __first)), code!(_ if __first => #otherwise,)]);
        }
        cases.push(self.cases(deciding, &coming, &TokenStream::new()));
        let coming = self.emitter.with_conditions(&coming, &relevant);
        code!(match #coming { #(#cases)* _ => #otherwise })
    }

    /// What follows a guard's condition, to record that it has refused one of these tokens.
    fn refusal(&self, tokens: &TokenSet, coming: &Coming) -> TokenStream {
        if tokens.is_empty() {
            return code!(|| false);
        }
        let pattern = self.emitter.scanner.pattern(tokens, coming);
        code!(|| ::core::matches!(__coming, #pattern) && __p.refuse())
    }

    fn cases(&mut self, deciding: Deciding<'_, 'a>, coming: &Coming, condition: &TokenStream) -> TokenStream {
        let mut cases = TokenStream::new();
        for (tokens, decision) in merged(deciding) {
            let pattern = self.emitter.scanner.pattern(&tokens, coming);
            let decision = self.decision(&decision, deciding);
            cases.extend(code!(#pattern #condition => #decision,));
        }
        cases
    }

    /// Like `select`, for the operators of a rule with a floor, if their first bytes tell anything.
    ///
    /// The *rank* of an operator is its level plus one, and that of any other token 0. So a call takes no token whose
    /// rank is at most its floor.
    ///
    /// Most operands end at once. Finding that out from a table of levels spares a jump on the operator, which is hard
    /// to predict.
    fn by_rank(&mut self, deciding: Deciding<'_, 'a>) -> Option<TokenStream> {
        let (decided, relevant) = (deciding.decided, deciding.decided.relevant());
        let rank = |level: &Level| u8::try_from(level.highest_floor? + 1).ok();
        // The last rank is for the tokens without a level, and must be above every floor.
        let floors = decided.first.by_floor.len();
        if floors == 1 || floors >= u8::MAX.into() || relevant.contains(TokenId::END) {
            return None;
        }
        let rank_of =
            |token| if relevant.contains(token) { decided.level(token).and_then(rank).unwrap_or(u8::MAX) } else { 0 };
        let coming = self.emitter.scanner.greatest_rank(rank_of)?;
        let (otherwise, cases) = (self.decision(&decided.otherwise, deciding), merged(deciding));
        // Nor is that jump needed where each level is one case, and its operators are single bytes.
        let level_of = |tokens: &TokenSet| decided.levels.iter().find(|level| &(&level.tokens & &relevant) == tokens);
        let levels: Option<Vec<_>> = cases.iter().map(|(tokens, _)| level_of(tokens)).collect();
        let are_bytes = relevant.iter().all(|token| self.emitter.scanner.only_byte(token).is_some());
        let mut arms = TokenStream::new();
        match levels {
            Some(levels) if are_bytes && decided.guards.is_empty() => {
                for (level, (_, decision)) in levels.into_iter().zip(&cases) {
                    let (rank, decision) = (number(usize::from(rank(level)?)), self.decision(decision, deciding));
                    let test = level.unchained.map(number).map(|level| code!(if !__p.is_forbidden(#level)));
                    arms.extend(code!(#rank #test => #decision,));
                }
                arms.extend(code!(_ => #otherwise));
            }
            _ => arms.extend([code!(_ =>), self.select(None, deciding)]),
        }
        Some(code!(match #coming { __rank if __rank <= __floor => #otherwise, #arms }))
    }

    /// An expression for the number of the arm.
    fn decision(&mut self, decision: &Decision, deciding: Deciding<'_, 'a>) -> TokenStream {
        match decision {
            Decision::Arm(arm) => {
                let arm = number(deciding.operators.leader(*arm));
                code!(#arm)
            }
            Decision::Fail if deciding.decided.expected.unchained.is_empty() => {
                let first = self.emitter.tables.set(deciding.decided.expected.all());
                self.stop(&code!(__p.expected(0, #first)))
            }
            Decision::Fail => {
                let first = self.passed(&deciding.decided.expected);
                self.stop(&code!(__p.tried_operators(#first)))
            }
            Decision::FailAhead { depth, tokens } => {
                let (depth, tokens) = (number(*depth), self.emitter.tables.set(tokens));
                self.stop(&code!(__p.expected(#depth, #tokens)))
            }
            Decision::Peek { depth, cases, otherwise } => {
                let patterns: Vec<_> = cases.iter().map(|(tokens, _)| self.emitter.kinds.pattern(tokens)).collect();
                let decisions: Vec<_> = cases.iter().map(|(_, next)| self.decision(next, deciding)).collect();
                let depth = number(*depth);
                let otherwise = self.decision(otherwise, deciding);
                let kind = self.emitter.kind_reader();
                code!(match __p.peek_at(#depth, #kind) { #(#patterns => #decisions,)* _ => #otherwise })
            }
            Decision::Tried { depth, tokens, then } => {
                let depth = number(*depth);
                let tokens = self.emitter.tables.set(tokens);
                let then = self.decision(then, deciding);
                code!({ __p.tried(#depth, #tokens); #then })
            }
            Decision::Trial(arms) => self.trials(arms, deciding.point),
            Decision::Search(arms) => self.emitter.search(deciding.point.id, arms, &self.floor()),
        }
    }

    /// An expression for the first of some arms whose trial succeeds.
    fn trials(&mut self, arms: &[usize], point: Point) -> TokenStream {
        let (translator, stop) = (self.emitter.translator, self.stop(&code!(__rt::Stop)));
        let arguments = Arguments { floor: self.floor(), ..Arguments::default() };
        let Some(pass) = &translator.trials else { return stop };
        let calls = arms.iter().map(|&arm| {
            let trial = Callee { pass, id: translator.trial_functions[&(point.id, arm)] };
            let path = self.emitter.path(trial, Variant::Main, None);
            let passed = self.emitter.arguments(trial, &arguments);
            code!(#path #passed)
        });
        let arms = arms.iter().copied().map(number);
        code!(#(if match #calls { __rt::Done(__fits) => __fits, __rt::Stopped(_) => #stop } { #arms } else)* { #stop })
    }
}

/// Whether the coming token alone picks the arm, and each arm has one case.
fn is_plain(Deciding { choice, decided, operators, .. }: Deciding<'_, '_>) -> bool {
    let decisions = decided.cases.iter().map(|(_, decision)| decision).chain([&decided.otherwise]);
    let arms = decisions.filter(|decision| matches!(decision, Decision::Arm(_))).count();
    let shares_otherwise = matches!(decided.otherwise, Decision::Arm(arm) if operators.set_of(arm).is_some());
    let has_tests = decided.levels.iter().any(|level| !level_tests(level).is_empty())
        || !decided.late_levels.is_empty()
        || choice.recovery.is_some();
    decided.needs_one_token() && arms == choice.arms.len() && !has_tests && !shares_otherwise
}

/// The conditions under which a call may not take the operators of a level.
fn level_tests(level: &Level) -> Vec<TokenStream> {
    let mut tests = Vec::new();
    if let Some(highest) = level.highest_floor.map(number) {
        tests.push(code!(__floor > #highest));
    }
    if let Some(id) = level.unchained.map(number) {
        tests.push(code!(__p.is_forbidden(#id)));
    }
    tests
}

/// The cases, with those merged whose arms share their code.
fn merged(Deciding { decided, operators, .. }: Deciding<'_, '_>) -> Vec<(TokenSet, Decision)> {
    let mut cases: Map<Decision, TokenSet> = Map::new();
    for (tokens, decision) in &decided.cases {
        let decision =
            if let Decision::Arm(arm) = decision { Decision::Arm(operators.leader(*arm)) } else { decision.clone() };
        cases.get_or_default(decision).absorb(tokens);
    }
    cases.into_iter().map(|(decision, tokens)| (tokens, decision)).collect()
}

/// The token that an arm starts by matching, if the arm is taken on no other.
fn sure_token(steps: &[Step], tokens: &TokenSet) -> Option<TokenId> {
    match steps.iter().find(|step| step.parses())? {
        Step::Input(Input::Match(token)) if *tokens == TokenSet::of(*token) => Some(*token),
        _ => None,
    }
}
