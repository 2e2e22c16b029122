//! One DFA that runs the automata of all patterns side by side.

use std::collections::HashMap;

use marpa_runtime::__private::PatternId;

use super::pattern::Automaton;
use crate::backend::limits;
use crate::ids::IdVec;

/// State 0 is dead, and state 1 is the start.
pub struct Product {
    /// The column of each byte.
    pub columns: [usize; 256],
    /// For each state, its target in each column.
    pub targets: Vec<Vec<usize>>,
    /// For each state, the patterns that end there.
    pub matches: Vec<Vec<PatternId>>,
}

pub const START: usize = 1;

/// The patterns that are still alive, each with the state of its own automaton.
type Threads = Vec<(PatternId, usize)>;

impl Product {
    pub fn step(&self, state: usize, byte: u8) -> usize {
        self.targets[state][self.columns[usize::from(byte)]]
    }

    /// Past the limit, gives the pattern with the most states.
    pub fn new(automata: &IdVec<PatternId, Automaton>) -> Result<Self, PatternId> {
        let columns: [usize; 256] = byte_runs(automata);
        let start: Threads = automata
            .iter()
            .filter(|(_, it)| !it.states.is_empty())
            .map(|(id, _)| (id, 0))
            .collect();
        let mut found: Vec<Threads> = vec![Threads::new(), start.clone()];
        let mut numbers: HashMap<Threads, usize> = HashMap::from([(start, START)]);
        let mut product = Self { columns, targets: Vec::new(), matches: Vec::new() };
        let mut successors: Vec<Threads> = vec![Threads::new(); columns[255] + 1];
        let mut thread_count: usize = 0;
        while let Some(threads) = found.get(product.targets.len()) {
            thread_count += threads.len();
            if found.len() > limits::LEXER_STATES || thread_count > 10 * limits::LEXER_STATES {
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
            let mut row: Vec<usize> = Vec::with_capacity(successors.len());
            for (column, threads) in successors.iter().enumerate() {
                row.push(match column.checked_sub(1) {
                    _ if threads.is_empty() => 0,
                    Some(before) if successors[before] == *threads => row[before],
                    _ => *numbers.entry(threads.clone()).or_insert_with(|| {
                        found.push(threads.clone());
                        found.len() - 1
                    }),
                });
            }
            product.targets.push(row);
            successors.iter_mut().for_each(Vec::clear);
        }
        Ok(product.with_equal_columns_joined())
    }

    fn with_equal_columns_joined(mut self) -> Self {
        let mut known: HashMap<Vec<usize>, usize> = HashMap::new();
        let mut kept: Vec<usize> = Vec::new();
        let renumber = |column: usize| {
            *known.entry(self.targets.iter().map(|row| row[column]).collect()).or_insert_with(
                || {
                    kept.push(column);
                    kept.len() - 1
                },
            )
        };
        let renumbered: Vec<usize> = (0..self.targets[0].len()).map(renumber).collect();
        self.columns = self.columns.map(|column| renumbered[column]);
        self.targets
            .iter_mut()
            .for_each(|row| *row = kept.iter().map(|&column| row[column]).collect());
        self
    }
}

/// Numbers the runs of bytes that no edge divides.
fn byte_runs(automata: &IdVec<PatternId, Automaton>) -> [usize; 256] {
    let mut starts_run: [bool; 257] = [false; 257];
    for edge in
        automata.values().flat_map(|automaton| &automaton.states).flat_map(|state| &state.edges)
    {
        starts_run[edge.first as usize] = true;
        starts_run[edge.last as usize + 1] = true;
    }
    let mut run: usize = 0;
    std::array::from_fn(|byte| {
        run += usize::from(byte > 0 && starts_run[byte]);
        run
    })
}
