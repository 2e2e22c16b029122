//! Generating random sentences of a grammar.
//!
//! Choosing rules purely at random seldom reaches the deep ones, and may never end. So, much as in
//! Purdom, "A Sentence Generator for Testing Parsers" (1972), each sentence has a *target*: a rule
//! that no earlier sentence has used. It takes the shortest path from the start to that rule. Any
//! tokens that its length leaves to spare are spent on random choices, and every other symbol takes
//! its shortest rule.
//!
//! With `list = item | list "," item; item = "x" | "(" list ")";` and the target
//! `item → "(" list ")"`, the path is `list → item` and then the target. With no tokens to spare,
//! the sentence is `(x)`.
//!
//! The runtime then parses the text, because tokens that the rules allow side by side may lex as
//! other tokens. A text that fails is dropped, and another is tried.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap, HashSet};

use marpa_runtime::__private::{Content, Fact, Facts, Parser, RuleId, SkipSetId, SymbolId};

use super::shortest::{INFINITE, Length, Shortest};
use super::spacing::{Spacing, spacings};
use super::vocabulary::Vocabulary;
use crate::automata::lexer::Distances;
use crate::lower::bnf::{Gap, Terminal};
use crate::lower::chaf::Chaf;
use crate::resolve::{Grammar, TokenId};
use crate::source::{Diagnostic, Place};
use crate::tables::Compiled;
use crate::util::{IdVec, Random};

/// The most tokens in a sentence, even if the caller allows more.
const LONGEST_SENTENCE: Length = 100_000;
/// How many texts are tried for one target before the next target is taken.
const TRIES_FOR_TARGET: usize = 24;
/// How many texts are tried for one sentence, over all targets.
const TRIES_FOR_SENTENCE: usize = 2000;
/// The most tokens in all the failed tries at one sentence together.
const WASTED_TOKENS: usize = 500_000;
/// How many random choices are allowed for each spare token. Choices need a bound of their own,
/// because unit rules use up no token and may form a cycle.
const CHOICES_FOR_TOKEN: usize = 32;
/// The most bytes of a token's text that are chosen freely.
const FREE_BYTES: usize = 8;

/// A use of a symbol: a rule, and the index of the symbol on its right-hand side.
type Use = (RuleId, usize);

/// A rule on the path to the target, with the index of the symbol at which the path goes on. The
/// target itself has no such index.
type Step = (RuleId, Option<usize>);

pub struct Generator {
    compiled: Compiled,
    spacings: IdVec<SkipSetId, Spacing>,
    /// The tokens `@newline`, `@indent` and `@dedent`, if the grammar has them.
    layout: Vec<TokenId>,
    shortest: Shortest,
    /// For each symbol, its use in the shortest sentence that has it.
    nearest_use: IdVec<SymbolId, Option<Use>>,
    /// The rules that are still to be targets. They are taken from the end.
    targets: Vec<RuleId>,
    /// Whether some sentence has used each rule.
    is_covered: IdVec<RuleId, bool>,
    /// Whether the empty input is in the language, and has not been returned yet.
    empty_is_due: bool,
    distances: HashMap<SymbolId, Distances>,
    random: Random,
    /// The last sentence that parsed. It is returned again if no new one can be found.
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
    /// How many more tokens than the shortest completion the sentence may still take.
    spare: Length,
    /// How many random choices are left.
    choices: usize,
}

impl Chooser<'_> {
    /// Chooses a rule for a symbol whose shortest rule is `best`. `waiting` other symbols are still
    /// to be expanded.
    fn choose(&mut self, best: RuleId, waiting: usize) -> RuleId {
        if self.choices == 0 {
            return best;
        }
        self.choices -= 1;
        let extra = |rule| self.shortest.extra(&self.chaf.rules[rule]);
        // Leave a share of the spare tokens for the waiting symbols, or the first symbol would take
        // them all.
        let share = 1 + self.random.below(waiting.min(3) + 1);
        let most = self.spare.div_ceil(share as Length);
        let mut fitting = self.chaf.rules_of[self.chaf.rules[best].lhs].clone();
        fitting.retain(|&rule| extra(rule) <= most);
        let [first, second] = [(); 2].map(|()| *self.random.choice(&fitting).unwrap_or(&best));
        // If no symbol is waiting, take the longer of two draws, so that the sentence does not end
        // too soon.
        let rule = if waiting == 0 && extra(second) > extra(first) { second } else { first };
        self.spare -= extra(rule);
        rule
    }
}

impl Generator {
    pub fn new(grammar: &Grammar, compiled: Compiled, seed: u64) -> Result<Self, Diagnostic> {
        let chaf = &compiled.chaf;
        let Vocabulary { is_available, .. } = Vocabulary::new(grammar, &compiled);
        // An `#[extend]` token is left out, because only the user's function knows how it ends.
        let shortest = Shortest::new(chaf, |token| {
            let declared = &grammar.tokens[chaf.bnf.terminals[token].token];
            is_available[token] && declared.extend.is_none()
        });
        let start = chaf.starts[0];
        let (nearest_use, mut targets) = reachable_rules(chaf, &shortest);
        if targets.is_empty() && start.empty_rule.is_none() {
            return Err(no_sentence(start.place, shortest.of_symbol[start.entry]));
        }
        let mut random = Random::new(seed);
        random.shuffle(&mut targets);
        // Precedence and CHAF make many rules of one alternative. One rule of each alternative is a
        // target first, so that the alternatives are covered early.
        let mut places = HashSet::new();
        let (first, others): (Vec<_>, Vec<_>) =
            targets.into_iter().partition(|&rule| places.insert(chaf.place(rule)));
        Ok(Self {
            spacings: spacings(grammar, &compiled),
            layout: grammar.indentation.iter().flat_map(|it| it.tokens).collect(),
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

    /// The next sentence. It is `None` only if no text that was tried has ever parsed.
    pub fn sentence(&mut self, max_tokens: Length) -> Option<String> {
        if self.empty_is_due && self.latest.is_some() {
            self.empty_is_due = false;
            return Some(self.last_gap().to_owned());
        }
        let (mut target, mut wasted) = (None, 0);
        for attempt in 0..TRIES_FOR_SENTENCE {
            let tries_at_target = attempt % TRIES_FOR_TARGET;
            if tries_at_target == 0 {
                target =
                    std::iter::from_fn(|| self.targets.pop()).find(|&rule| !self.is_covered[rule]);
            }
            // After failures, try shorter sentences, which have fewer places to lex wrongly.
            let most = max_tokens.min(LONGEST_SENTENCE) >> (tries_at_target / 4);
            let length = self.random.below(most as usize) as Length + 1;
            let Some(derivation) = self.derive(target, length) else { break };
            let text = self.spell(&derivation.tokens, attempt, None);
            if self.parses(&text) {
                derivation.rules.into_iter().for_each(|rule| self.is_covered[rule] = true);
                self.latest = Some(text);
                break;
            }
            wasted += derivation.tokens.len();
            if wasted > WASTED_TOKENS {
                break;
            }
        }
        self.latest
            .clone()
            .or(self.compiled.chaf.starts[0].empty_rule.map(|_| self.last_gap().to_owned()))
    }

    /// A sentence with the fewest tokens, in their plainest texts if those lex as they should.
    pub fn shortest_sentence(&mut self, grammar: &Grammar) -> Option<String> {
        if self.empty_is_due {
            return Some(self.last_gap().to_owned());
        }
        let tokens = self.derive(None, 0)?.tokens;
        let Vocabulary { samples, sample_of, .. } = Vocabulary::new(grammar, &self.compiled);
        // The shortest text of a token may also be another's, such as a keyword's.
        let unshared = sample_of.map(|sample| sample.map(|id| samples[id].text.as_str()));
        let mut shortest = sample_of.map(|_| None);
        for sample in samples.values().rev() {
            sample.tokens.iter().for_each(|&token| shortest[token] = Some(sample.text.as_str()));
        }
        let parsed = (0..TRIES_FOR_TARGET).find_map(|attempt| {
            let text = self.spell(&tokens, attempt, [&shortest, &unshared].get(attempt).copied());
            self.parses(&text).then_some(text)
        });
        // With indentation every input ends in `@newline`, so a part of a line never parses alone.
        parsed
            .or_else(|| (!self.layout.is_empty()).then(|| self.spell(&tokens, 0, Some(&unshared))))
    }

    fn parses(&self, text: &str) -> bool {
        let check = |input: Content<'_>| Parser::new(&self.compiled.tables(), 0).check(input);
        self.compiled.lexer.with_input(text, check).is_ok()
    }

    /// Makes a random derivation that uses the rule `target`. It has at most `length` tokens,
    /// unless using that rule takes more.
    fn derive(&mut self, target: Option<RuleId>, length: Length) -> Option<Derivation> {
        let Self { compiled: Compiled { chaf, .. }, shortest, nearest_use, random, .. } = self;
        // Follow the nearest uses from the target up to the start.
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
        // Each entry is a symbol still to be expanded, and whether it lies on the path to the
        // target.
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

    /// Chooses a text for each token, and joins them with separators. Every fourth attempt varies
    /// the separators. The texts are random, unless `texts` has them.
    fn spell(
        &mut self,
        tokens: &[SymbolId],
        attempt: usize,
        texts: Option<&IdVec<SymbolId, Option<&str>>>,
    ) -> String {
        let Compiled { chaf, lexer, .. } = &self.compiled;
        let mut text = String::new();
        // This is the depth of the open block, and whether a `@newline` is still to be written.
        let (mut depth, mut is_new_line) = (0_usize, false);
        for &token in tokens {
            let Terminal { token: written, gap, .. } = chaf.bnf.terminals[token];
            if let Some(kind) = self.layout.iter().position(|&it| it == written) {
                (depth, is_new_line) = (depth.saturating_add_signed([0, 1, -1][kind]), true);
                continue;
            }
            let spacing = &self.spacings[gap.skips];
            if std::mem::take(&mut is_new_line) {
                text.extend(
                    [&spacing.line_end, &spacing.indent.repeat(2 * depth)].map(String::as_str),
                );
            } else if !text.is_empty() || gap.facts.get(Fact::TIGHT) == Some(false) {
                let fitting = spacing.fitting(gap);
                text +=
                    fitting[self.random.below(if attempt % 4 == 3 { fitting.len() } else { 1 })];
            }
            if let Some(given) = texts.and_then(|texts| texts[token]) {
                text += given;
                continue;
            }
            let distances =
                self.distances.entry(token).or_insert_with(|| lexer.distances_to(&chaf.bnf, token));
            let free_bytes = self.random.below(FREE_BYTES + 1);
            text += &lexer.random_text(distances, free_bytes, &mut self.random);
        }
        text + self.last_gap()
    }

    /// The text after the last token. It is empty unless a condition needs it.
    fn last_gap(&self) -> &str {
        let Chaf { starts, bnf, .. } = &self.compiled.chaf;
        let facts = starts[0].facts.only(Fact::TIGHT.bit() | Fact::LINE_END.bit());
        let gap = Gap { skips: bnf.symbols[starts[0].entry].skips, facts };
        if facts.and(Facts::AT_CUT).is_some() {
            ""
        } else {
            self.spacings[gap.skips].fitting(gap)[0]
        }
    }
}

/// Returns the use of each symbol in the shortest sentence that has it, and the rules that some
/// sentence within [`LONGEST_SENTENCE`] uses.
fn reachable_rules(
    chaf: &Chaf,
    shortest: &Shortest,
) -> (IdVec<SymbolId, Option<Use>>, Vec<RuleId>) {
    let mut nearest_use = chaf.bnf.symbols.map(|_| None);
    let mut is_reached = chaf.bnf.symbols.map(|_| false);
    let mut rules = Vec::new();
    // This is Dijkstra's algorithm. The key of an entry is the number of tokens around its symbol.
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

/// The error for an entry point of which no sentence can be made.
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
