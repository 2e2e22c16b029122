//! What a grammar can ask of a gap: which skips it holds, and which facts are true of it.

use std::collections::HashMap;

use marpa_runtime::__private::{Fact, Facts, SkipSetId};

use crate::resolve::{Condition, GapTest, Grammar, Matcher, SkipId, TokenId, first_bytes};
use crate::source::{Diagnostic, Place};
use crate::util::{BitSet, IdVec};

/// What is asked of one gap.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Gap {
    pub skips: SkipSetId,
    pub facts: Facts,
}

/// The fact that the text after `skips` begins with one of `tokens`.
#[derive(Clone, PartialEq, Eq)]
pub struct Lookahead {
    pub skips: SkipSetId,
    pub tokens: Vec<TokenId>,
}

pub struct Gaps {
    /// Each distinct set of skips, sorted. The first is that of the `skip` declarations.
    pub skip_sets: IdVec<SkipSetId, Vec<SkipId>>,
    known_sets: HashMap<Vec<SkipId>, SkipSetId>,
    /// The facts from [`Fact::lookahead`]`(0)` on.
    pub lookaheads: Vec<Lookahead>,
    pub has_conditions: bool,
}

impl Gaps {
    pub fn new(grammar: &Grammar) -> Self {
        let (skip_sets, known_sets, lookaheads) = Default::default();
        let mut gaps = Self { skip_sets, known_sets, lookaheads, has_conditions: false };
        let declared = grammar.skips.ids().filter(|&id| grammar.skips[id].is_default);
        gaps.skip_set(&declared.collect::<Vec<_>>());
        gaps
    }

    pub fn skip_set(&mut self, skips: &[SkipId]) -> SkipSetId {
        let entry = self.known_sets.entry(skips.to_vec());
        *entry.or_insert_with(|| self.skip_sets.push(skips.to_vec()))
    }

    /// Whether the lexer has more to do in a gap than to pass the `skip` declarations.
    pub fn differ(&self, grammar: &Grammar) -> bool {
        grammar.indentation.is_some() || !self.is_uniform()
    }

    /// Whether some gap may hold `skip`. None does if only unreachable rules list it.
    pub fn may_hold(&self, skip: SkipId) -> bool {
        self.skip_sets.values().any(|skips| skips.contains(&skip))
    }

    /// Whether every gap is the same.
    pub fn is_uniform(&self) -> bool {
        self.skip_sets.len() == 1 && !self.has_conditions
    }

    /// What `condition` asks, in a rule that has `skips`.
    pub fn facts_of(
        &mut self,
        condition: &Condition,
        skips: SkipSetId,
        place: Place,
    ) -> Result<Facts, Diagnostic> {
        self.has_conditions = true;
        let (fact, is_true) = match condition {
            Condition::Gap(GapTest::Tight) => (Fact::TIGHT, true),
            Condition::Gap(GapTest::Spaced) => (Fact::TIGHT, false),
            Condition::Gap(GapTest::SameLine) => (Fact::LINE_END, false),
            Condition::Gap(GapTest::LineStart) => (Fact::LINE_START, true),
            Condition::Gap(GapTest::End) => (Fact::END, true),
            Condition::Next { is_wanted, tokens } => {
                let mut tokens = tokens.clone();
                tokens.sort_unstable();
                tokens.dedup();
                (self.lookahead(Lookahead { skips, tokens }, place)?, *is_wanted)
            }
        };
        Ok(Facts::NONE.with(fact, is_true))
    }

    fn lookahead(&mut self, lookahead: Lookahead, place: Place) -> Result<Fact, Diagnostic> {
        let index = self.lookaheads.iter().position(|it| *it == lookahead).unwrap_or_else(|| {
            self.lookaheads.push(lookahead);
            self.lookaheads.len() - 1
        });
        if index < Fact::LOOKAHEADS {
            return Ok(Fact::lookahead(index));
        }
        let message = format!(
            "the grammar passes the limit of {} different `@next` and `@not`",
            Fact::LOOKAHEADS
        );
        Err(Diagnostic::limit(place, message).help("let several of them list the same tokens"))
    }

    pub fn numbered_lookaheads(&self) -> impl Iterator<Item = (Fact, &Lookahead)> {
        self.lookaheads.iter().enumerate().map(|(index, it)| (Fact::lookahead(index), it))
    }
}

/// Works out which facts follow from others, and from the token after a gap. What it cannot tell is
/// left to the lexer, so it only saves rules and conflicts.
pub struct Inference<'a> {
    grammar: &'a Grammar,
    gaps: &'a Gaps,
    token_starts: IdVec<TokenId, BitSet>,
    skip_starts: IdVec<SkipId, BitSet>,
    /// For each lookahead, a bit for each other one that is then false.
    excluded: Vec<u64>,
}

impl<'a> Inference<'a> {
    pub fn new(grammar: &'a Grammar, gaps: &'a Gaps) -> Self {
        let token_starts = grammar.tokens.map(|token| token.matcher.first_bytes());
        let skip_starts = grammar.skips.map(|skip| first_bytes(&skip.pattern));
        let mut inference = Self { grammar, gaps, token_starts, skip_starts, excluded: Vec::new() };
        for own in &gaps.lookaheads {
            let is_excluded = |other: &Lookahead| {
                own.skips == other.skips
                    && own.tokens.iter().all(|&it| inference.rules_out(it, other))
            };
            let others = gaps.numbered_lookaheads().filter(|(_, other)| is_excluded(other));
            let bits = others.map(|(fact, _)| fact.bit()).sum();
            inference.excluded.push(bits);
        }
        inference
    }

    /// Whether no text that begins with `token` begins with one that `lookahead` looks for.
    fn rules_out(&self, token: TokenId, lookahead: &Lookahead) -> bool {
        let matcher = |token| &self.grammar.tokens[token].matcher;
        lookahead.tokens.iter().all(|&other| match (matcher(token), matcher(other)) {
            _ if self.grammar.outside_token.is_some() => token != other,
            (
                Matcher::Literal { text: a, any_case: false },
                Matcher::Literal { text: b, any_case: false },
            ) => !a.starts_with(b) && !b.starts_with(a),
            _ => !self.token_starts[token].meets(&self.token_starts[other]),
        })
    }

    /// Whether one of `skips` may match the start of `token`, or all of it.
    fn may_skip(&self, skips: SkipSetId, token: TokenId) -> bool {
        let declared = &self.grammar.tokens[token];
        let longest = match &declared.matcher {
            Matcher::Literal { text, any_case: false } if declared.extend.is_none() => text.len(),
            _ => usize::MAX,
        };
        self.gaps.skip_sets[skips].iter().any(|&skip| {
            let shortest = self.grammar.skips[skip].pattern.properties().minimum_len();
            shortest <= Some(longest) && self.skip_starts[skip].meets(&self.token_starts[token])
        })
    }

    /// Whether a gap that holds `skips` can begin with what `lookahead` looks for, or be read as more
    /// or less by its skips.
    fn may_look_into(&self, skips: SkipSetId, lookahead: &Lookahead) -> bool {
        let (own, theirs) = (&self.gaps.skip_sets[skips], &self.gaps.skip_sets[lookahead.skips]);
        let begins = |skip, token| self.skip_starts[skip].meets(&self.token_starts[token]);
        let may_begin = own.iter().any(|&skip| lookahead.tokens.iter().any(|&it| begins(skip, it)));
        skips != lookahead.skips && !own.is_empty() && (may_begin || !theirs.is_empty())
    }

    /// The facts of every gap that holds `skips` and has `token` after it.
    pub fn before_token(&self, skips: SkipSetId, token: TokenId) -> Facts {
        if !self.grammar.tokens[token].matcher.is_in_input() {
            return Facts::NONE;
        }
        let mut facts = self.of_skips(skips).with(Fact::END, false);
        for (fact, lookahead) in self.gaps.numbered_lookaheads() {
            if self.may_look_into(skips, lookahead) || self.may_skip(lookahead.skips, token) {
                continue;
            }
            if self.rules_out(token, lookahead) {
                facts = facts.with(fact, false);
            } else if lookahead.tokens.contains(&token) && skips == lookahead.skips {
                facts = facts.with(fact, true);
            }
        }
        facts
    }

    /// The facts of every last gap of an input, if it holds `skips`.
    pub fn at_end(&self, skips: SkipSetId) -> Facts {
        let mut facts = self.of_skips(skips).with(Fact::END, true).with(Fact::LINE_START, true);
        if self.grammar.outside_token.is_some() {
            facts = facts.with(Fact::TIGHT, true);
        }
        let lookaheads = self.gaps.numbered_lookaheads();
        let unseen = lookaheads.filter(|(_, it)| !self.may_look_into(skips, it));
        unseen.fold(facts, |facts, (fact, _)| facts.with(fact, false))
    }

    fn of_skips(&self, skips: SkipSetId) -> Facts {
        match self.gaps.skip_sets[skips].is_empty() && self.grammar.outside_token.is_none() {
            true => Facts::NONE.with(Fact::TIGHT, true).with(Fact::LINE_END, false),
            false => Facts::NONE,
        }
    }

    /// Whether one gap may have all of `facts`. The first of the input starts a line by itself.
    pub fn is_possible(&self, facts: Facts, may_be_first: bool) -> bool {
        let is = |fact, value| facts.get(fact) == Some(value);
        let stays_on_line = is(Fact::TIGHT, true) || is(Fact::LINE_END, false);
        let lookaheads = self.gaps.numbered_lookaheads().zip(&self.excluded);
        let mut seen = lookaheads.filter(|((fact, _), _)| is(*fact, true));
        !(is(Fact::LINE_END, true) && is(Fact::TIGHT, true)
            || is(Fact::LINE_START, false) && (is(Fact::LINE_END, true) || is(Fact::END, true))
            || is(Fact::LINE_START, true) && stays_on_line && is(Fact::END, false) && !may_be_first
            || seen.any(|(_, excluded)| facts.values & excluded != 0))
    }
}
