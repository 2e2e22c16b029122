//! One DFA that runs the automata of all patterns side by side.

use std::collections::{BTreeMap, HashMap};

use marpa_runtime::__private::PatternId;

use super::automaton::{Automaton, PatternStateId};
use crate::limits;
use crate::util::graph::Edges;
use crate::util::{Id, IdVec, id};

id! {
    /// A state of the lexer's DFA.
    LexerStateId
}

/// The state from which nothing matches.
pub const DEAD: LexerStateId = LexerStateId(0);
pub const START: LexerStateId = LexerStateId(1);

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

/// The states that have been met so far.
struct StateSet {
    threads: IdVec<LexerStateId, Threads>,
    known: HashMap<Threads, LexerStateId>,
}

impl StateSet {
    /// Takes the threads of each column, and gives their states.
    fn row(&mut self, successors: &mut [Threads]) -> Vec<LexerStateId> {
        let mut row = vec![DEAD; successors.len()];
        let mut before = DEAD;
        for (target, threads) in row.iter_mut().zip(successors) {
            if threads.is_empty() {
                continue;
            }
            // Neighbours are mostly equal, and comparing costs less than hashing.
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
    /// Past the limit, gives the pattern with the most states.
    pub fn new(automata: &IdVec<PatternId, Automaton>) -> Result<Self, PatternId> {
        let columns = byte_runs(automata);
        let alive = automata.ids().filter(|&id| automata[id].states.len() > 0);
        let start: Threads = alive.map(|id| (id, PatternStateId::START)).collect();
        let mut found = StateSet {
            threads: IdVec::from_iter([Threads::new(), start.clone()]),
            known: HashMap::from([(start, START)]),
        };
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
            // Most repeats are neighbours, which leaves little to sort.
            live.dedup();
            live.retain(|&target| target != DEAD);
            live.sort_unstable();
            live.dedup();
            live
        })
    }

    fn with_equal_columns_joined(mut self) -> Self {
        // Columns are long and differ early, so comparing costs less than hashing.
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

/// Numbers the runs of bytes that no edge divides.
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
