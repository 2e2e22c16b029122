//! One DFA that runs the automata of all patterns side by side: the product construction.
//!
//! A state of the product lists the patterns that can still match, each with the state of its own
//! automaton. For `"if"` and `NAME = r"[a-z]+"`:
//!
//! ```text
//! after    can still match    matches here
//! (start)  "if", NAME
//! i        "if", NAME         NAME
//! if       "if", NAME         "if", NAME
//! ifs      NAME               NAME
//! ```
//!
//! A lexer generator usually keeps one winner for each state. This one keeps every match, because
//! the parser decides among them. Bytes that no state tells apart share a *column* of the table.

use std::collections::{BTreeMap, HashMap};

use marpa_runtime::__private::PatternId;

use super::automaton::{Automaton, PatternStateId};
use crate::limits;
use crate::util::graph::Edges;
use crate::util::{BitSet, Id, IdVec, id};

id! {
    /// A state of the lexer's DFA.
    LexerStateId
}

/// The state from which nothing matches.
pub const DEAD: LexerStateId = LexerStateId(0);
pub const START: LexerStateId = LexerStateId(1);

pub fn start_of_mode(index: usize) -> LexerStateId {
    LexerStateId::new(START.index() + 1 + index)
}

pub struct Product {
    /// The column of each byte.
    pub columns: [usize; 256],
    /// For each state, its target in each column.
    pub targets: IdVec<LexerStateId, Vec<LexerStateId>>,
    /// For each state, the patterns that end there.
    pub matches: IdVec<LexerStateId, Vec<PatternId>>,
}

/// The patterns that are still alive, each with the state of its own automaton.
type Threads = Vec<(PatternId, PatternStateId)>;

/// The states of the product that have been found so far.
struct StateSet {
    threads: IdVec<LexerStateId, Threads>,
    known: HashMap<Threads, LexerStateId>,
}

impl StateSet {
    /// Turns the threads that follow in each column into a row of states, and adds those that are
    /// new. It leaves `successors` empty, for reuse.
    fn row(&mut self, successors: &mut [Threads]) -> Vec<LexerStateId> {
        let mut row = vec![DEAD; successors.len()];
        let mut before = DEAD;
        for (target, threads) in row.iter_mut().zip(successors) {
            if threads.is_empty() {
                continue;
            }
            // Neighbouring columns mostly have the same target, and comparing costs less than
            // hashing.
            if self.threads[before] != *threads {
                let new = || self.threads.push(threads.clone());
                before = *self.known.entry(threads.clone()).or_insert_with(new);
            }
            *target = before;
            threads.clear();
        }
        row
    }
}

impl Product {
    /// Builds the product. The states after [`START`] start each of `modes`, with only its patterns.
    /// If it passes a limit, the error is the pattern with the most states.
    pub fn new(
        automata: &IdVec<PatternId, Automaton>,
        modes: &[&BitSet],
    ) -> Result<Self, PatternId> {
        let columns = byte_runs(automata);
        let alive = automata.ids().filter(|&id| automata[id].states.len() > 0);
        let start: Threads = alive.map(|id| (id, PatternStateId::START)).collect();
        let only =
            |mode: &&BitSet| start.iter().copied().filter(|it| mode.contains(it.0)).collect();
        let first = [Threads::new(), start.clone()].into_iter().chain(modes.iter().map(only));
        let mut found =
            StateSet { threads: first.collect(), known: HashMap::from([(start, START)]) };
        let mut product = Self { columns, targets: IdVec::default(), matches: IdVec::default() };
        let mut successors = vec![Threads::new(); columns[255] + 1];
        let mut thread_count = 0;
        while product.targets.len() < found.threads.len() {
            let threads = &found.threads[LexerStateId::new(product.targets.len())];
            thread_count += threads.len();
            if found.threads.len() > limits::LEXER_STATES || thread_count > limits::LEXER_THREADS {
                return Err(automata
                    .ids()
                    .max_by_key(|&id| automata[id].states.len())
                    .unwrap_or_default());
            }
            for &(pattern, state) in threads {
                for edge in &automata[pattern].states[state].edges {
                    for successor in
                        &mut successors[columns[edge.first as usize]..=columns[edge.last as usize]]
                    {
                        successor.push((pattern, edge.target));
                    }
                }
            }
            let ending =
                threads.iter().filter(|&&(pattern, state)| automata[pattern].states[state].accepts);
            product.matches.push(ending.map(|&(pattern, _)| pattern).collect());
            product.targets.push(found.row(&mut successors));
        }
        // Nothing leads back to the start of a mode, so only an empty match can end there.
        (0..modes.len()).for_each(|mode| product.matches[start_of_mode(mode)].clear());
        Ok(product.with_equal_columns_joined())
    }

    pub fn step(&self, state: LexerStateId, byte: u8) -> LexerStateId {
        self.targets[state][self.columns[usize::from(byte)]]
    }

    pub fn column_count(&self) -> usize {
        self.targets[DEAD].len()
    }

    /// For each state, the live states that it leads to, each once.
    pub fn successors(&self) -> Edges<LexerStateId> {
        self.targets.map(|row| {
            let mut live = row.clone();
            // Most duplicates are adjacent, so removing those first leaves little to sort.
            live.dedup();
            live.retain(|&target| target != DEAD);
            live.sort_unstable();
            live.dedup();
            live
        })
    }

    /// Merges the columns that have the same target in every state.
    fn with_equal_columns_joined(mut self) -> Self {
        // Columns are long and differ early, so an ordered map is faster than a hash map.
        let mut known = BTreeMap::new();
        let mut kept = Vec::new();
        let renumber = |column| {
            let targets: Vec<_> = self.targets.values().map(|row| row[column]).collect();
            *known.entry(targets).or_insert_with(|| {
                kept.push(column);
                kept.len() - 1
            })
        };
        let renumbered: Vec<_> = (0..self.column_count()).map(renumber).collect();
        self.columns = self.columns.map(|column| renumbered[column]);
        self.targets = self.targets.map(|row| kept.iter().map(|&column| row[column]).collect());
        self
    }
}

/// Gives each byte a column. Consecutive bytes share one unless some edge starts or ends between
/// them.
fn byte_runs(automata: &IdVec<PatternId, Automaton>) -> [usize; 256] {
    let mut starts_run = [false; 257];
    for edge in automata
        .values()
        .flat_map(|automaton| automaton.states.values())
        .flat_map(|state| &state.edges)
    {
        starts_run[edge.first as usize] = true;
        starts_run[edge.last as usize + 1] = true;
    }
    let mut run = 0;
    std::array::from_fn(|byte| {
        run += usize::from(byte > 0 && starts_run[byte]);
        run
    })
}
