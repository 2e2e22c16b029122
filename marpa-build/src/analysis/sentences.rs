//! Random sentences.
//!
//! A sentence aims at a rule that no earlier one has used, by the shortest way from the start, and
//! spends its spare tokens on random choices. The runtime then parses it, since tokens that the
//! rules allow side by side may lex as others.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap, HashSet};

use marpa_runtime::__private::{Parser, RuleId, SymbolId};

use super::shortest::{INFINITE, Length, Shortest};
use super::vocabulary::Vocabulary;
use crate::automata::lexer::Distances;
use crate::lower::chaf::Chaf;
use crate::resolve::Grammar;
use crate::source::{Diagnostic, Place};
use crate::tables::Compiled;
use crate::util::{IdVec, Random};

/// No sentence has more tokens, whatever was asked for.
const LONGEST_SENTENCE: Length = 100_000;
/// The tries at one aim, and at one sentence.
const TRIES_FOR_TARGET: usize = 24;
const TRIES_FOR_SENTENCE: usize = 2000;
/// The tokens that the failed tries at one sentence may have in all.
const WASTED_TOKENS: usize = 500_000;
/// The free choices for each spare token. Unit rules take no token, and may form cycles.
const CHOICES_FOR_TOKEN: usize = 32;
const FREE_BYTES: usize = 8;

/// A rule, and the index of one of its symbols.
type Use = (RuleId, usize);

/// A rule of a derivation, and which of its symbols leads on to the aim.
type Step = (RuleId, Option<usize>);

pub struct Generator {
    compiled: Compiled,
    separators: Vec<String>,
    shortest: Shortest,
    /// For each symbol, its use in the shortest sentence that has it.
    nearest_use: IdVec<SymbolId, Option<Use>>,
    /// The rules to aim at, the last first.
    targets: Vec<RuleId>,
    is_covered: IdVec<RuleId, bool>,
    empty_is_due: bool,
    distances: HashMap<SymbolId, Distances>,
    random: Random,
    latest: Option<String>,
}

/// A sentence as tokens, and the rules that it used.
#[derive(Default)]
struct Derivation {
    tokens: Vec<SymbolId>,
    rules: Vec<RuleId>,
}

/// Spends a sentence's spare tokens on random rules.
struct Chooser<'a> {
    chaf: &'a Chaf,
    shortest: &'a Shortest,
    random: &'a mut Random,
    spare: Length,
    choices: usize,
}

impl Chooser<'_> {
    /// A rule for the symbol whose shortest is `best`, when `waiting` other symbols are to come.
    fn choose(&mut self, best: RuleId, waiting: usize) -> RuleId {
        if self.choices == 0 {
            return best;
        }
        self.choices -= 1;
        let extra = |rule| self.shortest.extra(&self.chaf.rules[rule]);
        // The symbols to come keep a share, or the first would take all.
        let share = 1 + self.random.below(waiting.min(3) + 1);
        let most = self.spare.div_ceil(share as Length);
        let mut fitting = self.chaf.rules_of[self.chaf.rules[best].lhs].clone();
        fitting.retain(|&rule| extra(rule) <= most);
        let [first, second] = [(); 2].map(|()| *self.random.choice(&fitting).unwrap_or(&best));
        // With nothing else to come, the longer of two draws keeps the sentence going.
        let rule = if waiting == 0 && extra(second) > extra(first) { second } else { first };
        self.spare -= extra(rule);
        rule
    }
}

impl Generator {
    pub fn new(grammar: &Grammar, compiled: Compiled, seed: u64) -> Result<Self, Diagnostic> {
        let chaf = &compiled.chaf;
        let Vocabulary { sample_of, separators, .. } = Vocabulary::new(&compiled);
        // Only Rust knows how an `#[extend]` token ends.
        let shortest = Shortest::new(chaf, |token| {
            let declared = &grammar.tokens[chaf.bnf.terminals[token].token];
            sample_of[token].is_some() && declared.extend.is_none()
        });
        let start = chaf.starts[0];
        let (nearest_use, mut targets) = reachable_rules(chaf, &shortest);
        if targets.is_empty() && start.empty_rule.is_none() {
            return Err(no_sentence(start.place, shortest.of_symbol[start.entry]));
        }
        let mut random = Random::new(seed);
        random.shuffle(&mut targets);
        // Precedence and empty parts make many rules of one alternative. One of each goes first.
        let mut places = HashSet::new();
        let (first, others): (Vec<_>, Vec<_>) =
            targets.into_iter().partition(|&rule| places.insert(chaf.place(rule)));
        Ok(Self {
            separators,
            shortest,
            nearest_use,
            targets: [others, first].concat(),
            is_covered: chaf.rules.map(|_| false),
            empty_is_due: start.empty_rule.is_some(),
            distances: HashMap::new(),
            random,
            latest: None,
            compiled,
        })
    }

    /// `None` only if no sentence has ever lexed back.
    pub fn sentence(&mut self, max_tokens: Length) -> Option<String> {
        if self.empty_is_due && self.latest.is_some() {
            self.empty_is_due = false;
            return Some(String::new());
        }
        let (mut target, mut wasted) = (None, 0);
        for attempt in 0..TRIES_FOR_SENTENCE {
            let tries_at_target = attempt % TRIES_FOR_TARGET;
            if tries_at_target == 0 {
                target =
                    std::iter::from_fn(|| self.targets.pop()).find(|&rule| !self.is_covered[rule]);
            }
            // A shorter sentence has fewer places to go wrong.
            let most = max_tokens.min(LONGEST_SENTENCE) >> (tries_at_target / 4);
            let length = self.random.below(most as usize) as Length + 1;
            let Some(derivation) = self.derive(target, length) else { break };
            let text = self.spell(&derivation.tokens, attempt);
            if Parser::new(&self.compiled.tables(), 0).check(&text).is_ok() {
                derivation.rules.into_iter().for_each(|rule| self.is_covered[rule] = true);
                self.latest = Some(text);
                break;
            }
            wasted += derivation.tokens.len();
            if wasted > WASTED_TOKENS {
                break;
            }
        }
        self.latest.clone().or(self.compiled.chaf.starts[0].empty_rule.map(|_| String::new()))
    }

    /// At most `length` tokens, unless it takes more to use the rule `target` at all.
    fn derive(&mut self, target: Option<RuleId>, length: Length) -> Option<Derivation> {
        let Self { compiled: Compiled { chaf, .. }, shortest, nearest_use, random, .. } = self;
        // The rules from the aim up to the start, each with the place of the one before it.
        let up = |&(rule, _): &Step| {
            nearest_use[chaf.rules[rule].lhs].map(|(user, index)| (user, Some(index)))
        };
        let target = target.or(chaf.starts[0].rule)?;
        let mut path: Vec<_> = std::iter::successors(Some((target, None)), up).collect();
        let start = chaf.rules[path.last()?.0].lhs;
        let extras = path.iter().map(|&(rule, _)| shortest.extra(&chaf.rules[rule]));
        let least = extras.fold(shortest.of_symbol[start], Length::saturating_add);
        if least > LONGEST_SENTENCE {
            return None;
        }
        let spare = length.saturating_sub(least);
        let choices = CHOICES_FOR_TOKEN * (spare as usize + 2);
        let mut chooser = Chooser { chaf, shortest, random, spare, choices };
        let mut derivation = Derivation::default();
        // Each symbol that is still to come, and whether it lies on the way to the aim.
        let mut pending = vec![(start, true)];
        while let Some((symbol, is_on_path)) = pending.pop() {
            let Some(best) = shortest.best_rule[symbol] else {
                derivation.tokens.push(symbol);
                continue;
            };
            let base = pending.len();
            let (rule, next_on_path) =
                if is_on_path { path.pop()? } else { (chooser.choose(best, base), None) };
            derivation.rules.push(rule);
            for (index, symbol) in chaf.rules[rule].rhs().enumerate() {
                pending.push((symbol, next_on_path == Some(index)));
            }
            pending[base..].reverse();
        }
        Some(derivation)
    }

    fn spell(&mut self, tokens: &[SymbolId], attempt: usize) -> String {
        let Compiled { chaf, lexer, .. } = &self.compiled;
        let mut text = String::new();
        for &token in tokens {
            if !text.is_empty() && !chaf.bnf.terminals[token].forbids_skip {
                let tried = if attempt % 4 == 3 { self.separators.len() } else { 1 };
                text += &self.separators[self.random.below(tried)];
            }
            let distances =
                self.distances.entry(token).or_insert_with(|| lexer.distances_to(&chaf.bnf, token));
            let free_bytes = self.random.below(FREE_BYTES + 1);
            text += &lexer.random_text(distances, free_bytes, &mut self.random);
        }
        text
    }
}

/// The nearest use of each symbol, and the rules that some sentence within the limit uses.
fn reachable_rules(
    chaf: &Chaf,
    shortest: &Shortest,
) -> (IdVec<SymbolId, Option<Use>>, Vec<RuleId>) {
    let mut nearest_use = chaf.bnf.symbols.map(|_| None);
    let mut is_reached = chaf.bnf.symbols.map(|_| false);
    let mut rules = Vec::new();
    // Each entry has the number of tokens around its symbol.
    let mut pending: BinaryHeap<Reverse<(Length, SymbolId, Option<Use>)>> = BinaryHeap::new();
    pending.extend(chaf.starts[0].rule.map(|rule| Reverse((0, chaf.rules[rule].lhs, None))));
    while let Some(Reverse((around, symbol, used))) = pending.pop() {
        if std::mem::replace(&mut is_reached[symbol], true) {
            continue;
        }
        nearest_use[symbol] = used;
        for &rule in &chaf.rules_of[symbol] {
            let length = around.saturating_add(shortest.of_all(chaf.rules[rule].rhs()));
            if length <= LONGEST_SENTENCE {
                rules.push(rule);
                pending.extend(chaf.rules[rule].rhs().enumerate().map(|(index, inner)| {
                    Reverse((length - shortest.of_symbol[inner], inner, Some((rule, index))))
                }));
            }
        }
    }
    (nearest_use, rules)
}

fn no_sentence(place: Place, shortest: Length) -> Diagnostic {
    if shortest < INFINITE {
        let message =
            format!("the shortest sentence passes the limit of {LONGEST_SENTENCE} tokens");
        return Diagnostic::limit(place, message);
    }
    Diagnostic::error(place, "no sentence can be made for this rule").help(
        "each is far too long, or needs an `#[extend]` token, a `!` or a token that can never win",
    )
}
