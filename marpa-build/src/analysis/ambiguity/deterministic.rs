//! `#![deterministic]`, which makes each place that would leave the LR stack an error.
//!
//! The example for a conflict is the shortest input that reaches its state, then its token, and then
//! the shortest way to finish. For `e = e "+" e | "n";` those are `n+n`, `+` and `n`.

use std::collections::HashSet;

use marpa_runtime::__private::{LrStateId, SkipSetId, SymbolId};

use super::conflicts::{self, Conflict, Move, Row};
use super::paths::Paths;
use crate::analysis::shortest::{Length, Shortest};
use crate::analysis::spacing::{Spacing, spacings};
use crate::analysis::vocabulary::{Vocabulary, with_text_tokens};
use crate::automata::Lalr;
use crate::lower::bnf;
use crate::lower::chaf::Recursion;
use crate::resolve::{Grammar, RuleId, runs_actions};
use crate::source::{Diagnostic, Place};
use crate::tables::Compiled;
use crate::util::IdVec;

/// An example of more tokens than this would explain nothing, and is left out.
const LONGEST_EXAMPLE: Length = 500;
/// The most reductions that are tried before the token of a conflict is shifted.
const MOST_REDUCTIONS: usize = 1000;
const BROKEN: &str = "the grammar says `#![deterministic]`, but it would leave the LR stack";

/// Fails if the grammar has `#![deterministic]`, and a parse from `entries` can need the chart.
pub fn require_deterministic(grammar: &Grammar, entries: &[RuleId]) -> Result<(), Vec<Diagnostic>> {
    let Some(option) = grammar.deterministic else { return Ok(()) };
    let grammar = &*with_text_tokens(grammar);
    // Actions split some symbols in two, so these are the tables of the generated parser.
    let compiled = bnf::lower(grammar, entries, runs_actions(grammar))
        .and_then(|bnf| Compiled::new(grammar, bnf, 0))
        .map_err(|limit| vec![limit])?;
    let Compiled { chaf, qdfa, shape, .. } = &compiled;
    let examples = Examples::new(grammar, &compiled);
    let Some(lalr) = shape.machines.has_stack.then(|| Lalr::new(chaf, qdfa)).flatten() else {
        let reason = match Recursion::new(chaf).has_rule_in_itself {
            true => "a rule can derive itself, which `marpa check` shows without the option",
            false => "its LALR automaton would be too large",
        };
        let mistake = Diagnostic::error(option, format!("{BROKEN} on every input: {reason}"));
        let example = examples.text(vec![chaf.starts[0].entry]);
        let help = example.map(|example| format!("an example input is {example:?}"));
        return Err(vec![Diagnostic { help, ..mistake }]);
    };
    if shape.overlaps {
        let message = format!("{BROKEN} wherever its `lexer` option lets tokens overlap");
        return Err(vec![Diagnostic::error(option, message).help("leave out one of the options")]);
    }
    let rows = conflicts::rows(chaf, &lalr);
    let paths = Paths::new(chaf, &lalr, &examples.shortest);
    let mut conflicts = conflicts::conflicts(grammar, &compiled, &rows);
    conflicts.sort_by_key(|conflict| paths.distance[conflict.state]);
    let reporter = Reporter { grammar, examples, lalr: &lalr, rows, paths, option };
    // Many states have the same two alternatives in conflict. The nearest has the best example.
    let mut seen = HashSet::new();
    conflicts.retain(|conflict| seen.insert(reporter.places(conflict)));
    let mut mistakes: Vec<_> =
        conflicts.iter().map(|conflict| reporter.mistake(conflict)).collect();
    mistakes.sort_by_key(|mistake| mistake.place);
    if mistakes.is_empty() { Ok(()) } else { Err(mistakes) }
}

struct Reporter<'a> {
    grammar: &'a Grammar,
    examples: Examples<'a>,
    lalr: &'a Lalr,
    rows: IdVec<LrStateId, Row>,
    paths: Paths<'a>,
    option: Place,
}

impl Reporter<'_> {
    /// The places of the alternatives that the two moves belong to.
    fn places(&self, conflict: &Conflict) -> [Place; 2] {
        let chaf = &self.examples.compiled.chaf;
        conflict.moves.map(|it| match it {
            Move::Reduce(rule) => chaf.production(rule).place,
            Move::Shift(to) => {
                chaf.production(chaf.dotted[self.lalr.states[to].kernel[0]].rule).place
            }
            Move::Accept => self.option,
        })
    }

    fn mistake(&self, conflict: &Conflict) -> Diagnostic {
        let chaf = &self.examples.compiled.chaf;
        let one = std::slice::from_ref(conflict);
        let choice = &conflicts::chart_places(self.grammar, chaf, self.lalr, one)[0].description;
        let [first, second] = self.places(conflict);
        let mut mistake = Diagnostic::error(first, format!("{BROKEN} {choice}"));
        mistake.related.extend((second != first).then(|| (second, "the other choice".to_owned())));
        Diagnostic { help: self.example(conflict), ..mistake }
    }

    fn example(&self, conflict: &Conflict) -> Option<String> {
        let mut stack = self.paths.below(conflict.state);
        stack.push(conflict.state);
        let symbols = stack.iter().filter_map(|&it| self.paths.symbol_into(it)).collect();
        let before = self.examples.text(symbols)?;
        let whole = conflict.tokens.iter().find_map(|&tie| {
            let mut choices = conflict.moves.into_iter().zip(tie);
            Some((tie, choices.find_map(|(next, token)| self.rest(stack.clone(), next, token))?))
        });
        // A lookahead may belong to another way into the state. Then the example stops at the token.
        let (tie, mut rest) = whole.or(conflict.tokens.first().map(|&tie| (tie, vec![tie[0]])))?;
        rest.retain(|&symbol| symbol != self.examples.compiled.chaf.bnf.end_of_input());
        let input = self.examples.continued(before.clone(), rest, &tie)?;
        Some(match before.is_empty() {
            true => format!("an example input is {input:?}, where the choice comes at the start"),
            false => {
                format!("an example input is {input:?}, where the choice comes after {before:?}")
            }
        })
    }

    /// `token` and the symbols that then finish the input, if `stack` can take it after the move `next`.
    fn rest(
        &self,
        mut stack: Vec<LrStateId>,
        mut next: Move,
        token: SymbolId,
    ) -> Option<Vec<SymbolId>> {
        let chaf = &self.examples.compiled.chaf;
        for _ in 0..MOST_REDUCTIONS {
            match next {
                Move::Accept => return Some(Vec::new()),
                Move::Shift(state) => {
                    stack.push(state);
                    return Some([vec![token], self.paths.completion(&stack)?.1].concat());
                }
                Move::Reduce(rule) => {
                    let rule = &chaf.rules[rule];
                    stack.truncate(stack.len() - rule.rhs().count());
                    let state = self.lalr.goto(*stack.last()?, rule.lhs);
                    stack.push(state);
                    next = *self.rows[state].get(&token)?.first()?;
                }
            }
        }
        None
    }
}

/// Writes short inputs.
struct Examples<'a> {
    compiled: &'a Compiled,
    shortest: Shortest,
    vocabulary: Vocabulary,
    spacings: IdVec<SkipSetId, Spacing>,
}

impl<'a> Examples<'a> {
    fn new(grammar: &Grammar, compiled: &'a Compiled) -> Self {
        let vocabulary = Vocabulary::new(grammar, compiled);
        let shortest = Shortest::new(&compiled.chaf, |token| vocabulary.is_available[token]);
        Self { compiled, shortest, vocabulary, spacings: spacings(grammar, compiled) }
    }

    /// The shortest text of `symbols`, unless it is too long. A token without text shows its name.
    fn text(&self, symbols: Vec<SymbolId>) -> Option<String> {
        self.continued(String::new(), symbols, &[])
    }

    /// The same after `text`. The first token gets a text that all of `tie` match.
    fn continued(
        &self,
        mut text: String,
        symbols: Vec<SymbolId>,
        tie: &[SymbolId],
    ) -> Option<String> {
        if self.shortest.of_all(symbols.iter().copied()) > LONGEST_EXAMPLE {
            return None;
        }
        let (chaf, samples) = (&self.compiled.chaf, &self.vocabulary.samples);
        let is_tie = tie.first() != tie.last();
        let mut shared = samples
            .ids()
            .find(|&id| is_tie && tie.iter().all(|token| samples[id].tokens.contains(token)));
        for token in self.shortest.tokens(chaf, symbols) {
            let gap = chaf.bnf.terminals[token].gap;
            if !text.is_empty() {
                text += self.spacings[gap.skips].fitting(gap)[0];
            }
            text += match shared.take().or(self.vocabulary.sample_of[token]) {
                Some(sample) => &samples[sample].text,
                None => &chaf.bnf.symbols[token].name,
            };
        }
        Some(text)
    }
}
