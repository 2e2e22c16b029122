//! Finding and describing the conflicts of the LALR(1) automaton.
//!
//! A state has a conflict if it has two moves for the same text. They may be moves for one token,
//! or for two tokens that tie. Without any conflict, no input has two readings.

use std::collections::{BTreeMap, BTreeSet};

use marpa_runtime::__private::{LrStateId, RuleId, SymbolId};

use super::report::ChartPlace;
use crate::automata::Lalr;
use crate::lower::bnf::{Inference, Terminal};
use crate::lower::chaf::Chaf;
use crate::resolve::Grammar;
use crate::tables::Compiled;
use crate::util::{Id, IdVec};

/// The most tokens that the description of a conflict names.
const NAMED_TOKENS: usize = 6;
/// The most moves for one text that are paired with each other. It bounds the number of conflicts.
const PAIRED_MOVES: usize = 24;

/// One thing that an LR parser can do next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Move {
    Reduce(RuleId),
    Shift(LrStateId),
    Accept,
}

impl Move {
    /// The rules that it ends or goes on with. To accept is in no rule that the user wrote.
    pub fn rules(self, chaf: &Chaf, lalr: &Lalr) -> Vec<RuleId> {
        match self {
            Self::Reduce(rule) => vec![rule],
            Self::Shift(to) => {
                lalr.states[to].kernel.iter().map(|&it| chaf.dotted[it].rule).collect()
            }
            Self::Accept => Vec::new(),
        }
    }

    /// Says what it does to `rule`, which is one of its own.
    pub fn in_words(self, grammar: &Grammar, chaf: &Chaf, rule: Option<RuleId>) -> String {
        let Some(text) = rule.map(|rule| &chaf.production(rule).text) else {
            return "finish".to_owned();
        };
        let verb = if matches!(self, Self::Reduce(_)) { "end" } else { "go on with" };
        format!("{verb} `{text}` in `{}`", rule_name(grammar, chaf, rule))
    }
}

/// The name of the written rule that `rule` comes from, or else that of the entry point.
fn rule_name(grammar: &Grammar, chaf: &Chaf, rule: Option<RuleId>) -> String {
    let entry = chaf.bnf.symbols[chaf.starts[0].entry].rule;
    grammar.rule_text(rule.map_or(entry, |rule| chaf.bnf.rule_of(chaf.production(rule))))
}

/// Names the first few of `tokens`, each once.
pub fn token_list(chaf: &Chaf, tokens: &BTreeSet<SymbolId>) -> String {
    let names = tokens.iter().map(|&token| chaf.bnf.symbols[token].name.as_str());
    let mut seen = BTreeSet::new();
    let mut names: Vec<_> = names.filter(|&name| seen.insert(name)).collect();
    if names.len() > NAMED_TOKENS {
        names.splice(NAMED_TOKENS.., ["…"]);
    }
    names.join(", ")
}

/// Two moves that one state has for the same text.
pub struct Conflict {
    pub state: LrStateId,
    pub moves: [Move; 2],
    /// The next tokens for which it arises. Each pair has the token of the first move and that of
    /// the second.
    pub tokens: BTreeSet<[SymbolId; 2]>,
}

/// The moves of a state, by token.
pub type Row = BTreeMap<SymbolId, Vec<Move>>;

/// Lists all the moves of each state, including those that conflict.
pub fn rows(chaf: &Chaf, lalr: &Lalr) -> IdVec<LrStateId, Row> {
    lalr.states.map(|state| {
        let shifts = state.shifts(chaf).iter();
        let mut row: Row = shifts.map(|&(token, to)| (token, vec![Move::Shift(to)])).collect();
        row.extend(state.accepts.then(|| (chaf.bnf.end_of_input(), vec![Move::Accept])));
        for (rule, lookahead) in &state.reductions {
            for token in lookahead.members().map(SymbolId::new) {
                row.entry(token).or_default().push(Move::Reduce(*rule));
            }
        }
        row
    })
}

/// Lists the conflicts of every state, one for each pair of moves.
pub fn conflicts(
    grammar: &Grammar,
    compiled: &Compiled,
    rows: &IdVec<LrStateId, Row>,
) -> Vec<Conflict> {
    let ties = compiled.lexer.possible_ties(&compiled.chaf.bnf);
    let Chaf { bnf, starts, .. } = &compiled.chaf;
    let inference = Inference::new(grammar, &bnf.gaps);
    // Two terminals do not tie if no gap is as both of them ask.
    let may_tie = |state: LrStateId, [first, second]: [SymbolId; 2]| {
        let facts = |token: SymbolId| {
            let Terminal { token, gap, .. } = bnf.terminals[token];
            gap.facts.and(inference.before_token(gap.skips, token))
        };
        first == second
            || (facts(first).zip(facts(second)).and_then(|(first, second)| first.and(second)))
                .is_some_and(|both| inference.is_possible(both, state.index() < starts.len()))
    };
    let mut all = Vec::new();
    for (state, row) in rows.iter() {
        let mut found: BTreeMap<[Move; 2], BTreeSet<[SymbolId; 2]>> = BTreeMap::new();
        let with_several_moves = row.iter().filter(|(_, moves)| moves.len() > 1);
        let alone = with_several_moves.map(|(token, _)| std::slice::from_ref(token));
        for tied in alone.chain(ties.iter().map(Vec::as_slice)) {
            let mut cell = Vec::new();
            for &token in tied {
                cell.extend(row.get(&token).into_iter().flatten().map(|&it| (it, token)));
            }
            cell.sort_unstable();
            cell.dedup_by_key(|(it, token)| (*it, bnf.gaps.has_conditions.then_some(*token)));
            cell.truncate(if bnf.gaps.has_conditions { usize::MAX } else { PAIRED_MOVES });
            for (index, first) in cell.iter().enumerate() {
                let rivals = cell[index + 1..]
                    .iter()
                    .filter(|it| it.0 != first.0 && may_tie(state, [first.1, it.1]));
                for second in rivals.take(PAIRED_MOVES) {
                    found.entry([first.0, second.0]).or_default().insert([first.1, second.1]);
                }
            }
        }
        all.extend(found.into_iter().map(|(moves, tokens)| Conflict { state, moves, tokens }));
    }
    all
}

/// Describes the conflicts in terms of the grammar's rules. Those with the same description are
/// merged.
pub fn chart_places(
    grammar: &Grammar,
    chaf: &Chaf,
    lalr: &Lalr,
    conflicts: &[Conflict],
) -> Vec<ChartPlace> {
    let describe = |it: Move| {
        let rule = it.rules(chaf, lalr).first().copied();
        (it.in_words(grammar, chaf, rule), rule_name(grammar, chaf, rule))
    };
    let mut joined: BTreeMap<[(String, String); 2], BTreeSet<SymbolId>> = BTreeMap::new();
    for conflict in conflicts {
        let tokens = conflict.tokens.iter().flatten();
        joined.entry(conflict.moves.map(describe)).or_default().extend(tokens);
    }
    let place = |([first, second], tokens): ([(String, String); 2], BTreeSet<SymbolId>)| {
        // One alternative may have been copied, and the copies have no names of their own.
        let rival = match first.0 == second.0 {
            true => "in two ways that differ in their gaps, levels or empty parts".to_owned(),
            false => format!("or {}", second.0),
        };
        let description = format!("before {}: {}, {rival}", token_list(chaf, &tokens), first.0);
        ChartPlace { rules: [first.1, second.1], description }
    };
    joined.into_iter().map(place).collect()
}
