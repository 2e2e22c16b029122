//! Deciding whether some input has two readings.
//!
//! That is undecidable for context-free grammars in general, so there are three verdicts.
//!
//! - *Proved.* A grammar whose LALR(1) automaton has no conflict is unambiguous, as every LR(k)
//!   grammar is (Knuth, "On the Translation of Languages from Left to Right", 1965). `conflicts`
//!   also counts the choices that arise when two tokens match the same text.
//! - *Ambiguous.* Otherwise two searches propose inputs: `short_inputs` tries all short ones, and
//!   `from_conflict` builds longer ones around each conflict. `tester` runs the real parser on
//!   each, so a reported input is certainly ambiguous.
//! - *None found.* If both searches fail, the verdict lists the conflicts.
//!
//! `e = "n" || e "+" e;` has no conflict, and is proved. `e = e "+" e | "n";` has one, after
//! `e "+" e` and before `"+"`, and the search finds `n+n+n`.

mod conflicts;
mod deterministic;
mod from_conflict;
mod paths;
mod report;
mod short_inputs;
mod stack_exits;
mod tester;

use std::time::Instant;

use marpa_runtime::__private::{LrStateId, Parser};

pub use deterministic::require_deterministic;
pub use report::{ChartPlace, Finding, Proof, Report, Search, Unproved, Verdict, Witness};
pub use stack_exits::{Choice, ExitId, StackExit, StackExits};

use self::conflicts::{Conflict, Row};
use self::from_conflict::ConflictSearch;
use self::short_inputs::ShortInputSearch;
use self::tester::Tester;
use super::vocabulary::Vocabulary;
use crate::automata::Lalr;
use crate::lower::chaf::{Chaf, Recursion};
use crate::resolve::{Grammar, RuleId};
use crate::tables::{self, Compiled};
use crate::util::IdVec;

/// How many short inputs are tried before the search from the conflicts. After that search finds a
/// witness, as many again are tried in the hope of a shorter one.
const QUICK_PARSES: usize = 5000;
const TOKENS_OVERLAP: &str = "the `lexer` option lets tokens overlap";

/// Gives the verdict on the entry point of `compiled`. There must be only one, unless the grammar
/// has `#![ambiguity(first)]`.
pub fn verdict(grammar: &Grammar, compiled: &Compiled, search: Search) -> Verdict {
    match grammar.takes_first {
        true => Verdict::Proved(Proof::TakesFirst),
        false => examine(grammar, compiled, search, usize::MAX),
    }
}

/// An input on which `#![ambiguity(first)]` has to choose, if a short search from `entries` finds one.
pub fn choice_of_first(
    grammar: &Grammar,
    entries: &[RuleId],
    search: Search,
) -> Option<(RuleId, Witness)> {
    let grammar = Grammar { takes_first: false, ..grammar.clone() };
    // Every rule of an RFC is an entry point, so they all share the time of one search.
    let started = Instant::now();
    entries.iter().find_map(|&entry| {
        let time = search.time.checked_sub(started.elapsed())?;
        let compiled = tables::compile(&grammar, &[entry], 0).ok()?;
        match examine(&grammar, &compiled, search.max_time(time), QUICK_PARSES) {
            Verdict::Ambiguous(witness) => Some((entry, witness)),
            _ => None,
        }
    })
}

/// Tries the proof, and then the searches. The last search tries at most `last_parses` inputs.
fn examine(grammar: &Grammar, compiled: &Compiled, search: Search, last_parses: usize) -> Verdict {
    let Compiled { chaf, lexer, qdfa, shape, .. } = compiled;
    debug_assert_eq!(chaf.bnf.starts.len(), 1, "the searches know only one entry point");
    // Even where the parser cannot use the automaton, its conflicts are good places to look.
    let lalr = Lalr::new(chaf, qdfa).filter(|lalr| lalr.fits(lexer.classes.len()));
    let rows: IdVec<LrStateId, Row> =
        lalr.as_ref().map(|lalr| conflicts::rows(chaf, lalr)).unwrap_or_default();
    let conflicts = conflicts::conflicts(grammar, compiled, &rows);
    if shape.machines.has_stack && !shape.overlaps && lalr.is_some() && conflicts.is_empty() {
        return Verdict::Proved(Proof::Deterministic);
    }

    let tables = compiled.tables();
    let vocabulary = Vocabulary::new(grammar, compiled);
    let mut tester = Tester::new(Parser::new(&tables, 0), lexer, search.time);
    let mut short = ShortInputSearch::new(&vocabulary);
    short.search(search.tokens, QUICK_PARSES, &mut tester);
    if let (Some(lalr), None) = (&lalr, tester.witness_length()) {
        tester.time_limit = search.time / 3 * 2;
        ConflictSearch::new(chaf, lalr, &rows, &vocabulary).search(&conflicts, &mut tester);
        tester.time_limit = search.time;
    }
    let budget = tester.witness_length().map_or(last_parses, |_| QUICK_PARSES);
    short.search(search.tokens, budget, &mut tester);

    let time = tester.elapsed();
    if let Some(witness) = tester.into_witness() {
        return Verdict::Ambiguous(witness);
    }
    let chart_places = chart_places(grammar, compiled, lalr.as_ref(), &conflicts);
    Verdict::NoneFound(Unproved { tokens: short.finished_length, time, chart_places })
}

/// Describes the places where the parser leaves its stack for the chart.
fn chart_places(
    grammar: &Grammar,
    compiled: &Compiled,
    lalr: Option<&Lalr>,
    conflicts: &[Conflict],
) -> Vec<ChartPlace> {
    let Compiled { chaf, shape, .. } = compiled;
    let mut places = match lalr {
        Some(lalr) if shape.machines.has_stack => {
            conflicts::chart_places(grammar, chaf, lalr, conflicts)
        }
        _ => vec![in_entry(grammar, chaf, "all of", why_no_stack(compiled))],
    };
    if shape.machines.has_stack && shape.overlaps {
        places.push(in_entry(grammar, chaf, "wherever several tokens match in", TOKENS_OVERLAP));
    }
    places
}

fn why_no_stack(compiled: &Compiled) -> &'static str {
    match Recursion::new(&compiled.chaf).has_rule_in_itself {
        true => "the grammar has a cycle",
        false => "the LALR automaton would be too large",
    }
}

/// Describes a reason for using the chart that is not a conflict between two rules, and so is put
/// down to the entry point.
fn in_entry(grammar: &Grammar, chaf: &Chaf, extent: &str, reason: &str) -> ChartPlace {
    let entry = grammar.rule_text(chaf.bnf.symbols[chaf.starts[0].entry].rule);
    let description = format!("{extent} `{entry}`, because {reason}");
    ChartPlace { rules: [entry.clone(), entry], description }
}
