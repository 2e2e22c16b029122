//! The lexer's tables: the DFA, the classes of tokens, and short cuts for the first byte of a
//! token.
//!
//! The short cuts cover three common cases. A *blank* is a byte of white space that can be skipped
//! by itself. A *settled* byte, such as `,`, is a whole token. A byte that opens a *run*, such as
//! the quote of a string, leads to a state that loops on all but a few bytes, so the runtime can
//! search for those.

use marpa_runtime::__private::{DFA_HEADER, DfaState, FirstStep, LetterRun, RunEnds, SKIP_OUTCOME};

use super::writer::Writer;
use crate::automata::lexer::{DEAD, Lexer, LexerStateId, Outcome, START, unknown_class};
use crate::lower::bnf::Bnf;
use crate::util::graph;
use crate::util::{Id, IdVec};

/// The filler for an unused field of `RunEnds`.
const NO_END: u8 = 0;

fn pack(outcome: Outcome) -> u32 {
    match outcome {
        Outcome::Skip => SKIP_OUTCOME,
        Outcome::Class(class) => class.0,
    }
}

impl Lexer {
    /// Writes all the lexer's sections. It `never_guesses` where tokens may overlap, since the longest
    /// match is not the only one, and where indentation may come before any token.
    pub fn write(&self, bnf: &Bnf, never_guesses: bool, writer: &mut Writer) {
        self.write_dfa(bnf, writer);
        self.write_letters(bnf, writer);
        // The runtime reads every row as if it had a column for each byte.
        writer.sections.dfa.extend([0; 256]);
        let unknown = FirstStep(FirstStep::SETTLED | unknown_class(bnf).0);
        let blanks: Vec<_> = (0..=u8::MAX).filter(|&byte| self.is_blank(byte)).collect();
        for byte in 0..=u8::MAX {
            let step = if never_guesses || self.letters.is_some() && !byte.is_ascii() {
                None
            } else {
                self.first_step(byte, &blanks)
            };
            writer.sections.first_steps.push(step.unwrap_or(unknown));
            let ends = self.run_ends(byte);
            writer.sections.run_ends.push(ends.unwrap_or(RunEnds { one: NO_END, other: NO_END }));
        }
        writer.sections.classes =
            self.classes.values().map(|tokens| writer.list(tokens.iter().copied())).collect();
    }

    /// Writes a row for each state: its outcome, its number, and then its target in each column.
    fn write_dfa(&self, bnf: &Bnf, writer: &mut Writer) {
        let mut reach = self.accepted(|_| true);
        graph::union_reachable(&mut reach, &self.successors);
        let row_of: IdVec<LexerStateId, u32> =
            self.accepts.ids().map(|it| self.row_of(it)).collect();
        for (state, targets) in self.product.targets.iter() {
            let outcome = pack(self.outcomes[state]);
            // Nothing reads the dead state's number, so that cell tells the runtime where the start
            // state's row is.
            let number = if state == DEAD { row_of[START] } else { state.index() as u32 };
            writer.sections.dfa.extend([outcome, number]);
            writer.sections.dfa.extend(targets.iter().map(|&target| row_of[target]));
            writer.sections.dfa.extend(self.target_beyond_ascii(state));
            let row = DfaState {
                accepts: writer.list(self.accepts[state].iter().copied()),
                reach: writer.bits(&reach[state]),
                outcome_in_mode: match self.modes.len() {
                    0 => unknown_class(bnf).0,
                    _ => pack(self.outcomes_in_mode[state]),
                },
            };
            writer.sections.dfa_states.push(row);
        }
        writer.sections.byte_columns = self.product.columns.map(|column| column as u8).to_vec();
    }

    /// Writes the column of each letter. A guess does not look those up: it takes every byte beyond
    /// ASCII to one more column, which can lead to one more row, whose outcome is unknown.
    fn write_letters(&self, bnf: &Bnf, writer: &mut Writer) {
        let Some(letters) = &self.letters else { return };
        let column = |letter| self.product.columns[usize::from(letter)] as u8;
        let run = |&(first, letter): &(char, u8)| LetterRun {
            first: first.into(),
            column: column(letter),
        };
        writer.sections.letters = letters.runs.iter().map(run).collect();
        writer.sections.byte_columns[0x80..].fill(self.product.column_count() as u8);
        // That row borrows the details of a state in which nothing matches.
        writer.sections.dfa.extend([unknown_class(bnf).0, DEAD.index() as u32]);
        writer.sections.dfa.extend(vec![self.row_of(DEAD); self.product.column_count() + 1]);
    }

    /// The row to which a guess goes from `state` on a byte beyond ASCII, if there are letters.
    fn target_beyond_ascii(&self, state: LexerStateId) -> Option<u32> {
        let letters = self.letters.as_ref()?.all();
        let leads_to = |target: &LexerStateId| {
            letters.clone().all(|it| self.product.step(state, it) == *target)
        };
        Some(
            self.row_of(
                [DEAD, state]
                    .into_iter()
                    .find(leads_to)
                    .unwrap_or(LexerStateId::new(self.accepts.len())),
            ),
        )
    }

    /// The offset of the row of `state`, which the runtime uses as the state's name.
    pub fn row_of(&self, state: LexerStateId) -> u32 {
        (state.index()
            * (DFA_HEADER + self.product.column_count() + usize::from(self.letters.is_some())))
            as u32
    }

    /// Whether skipping `byte` alone is the same as skipping the run that it starts.
    fn is_blank(&self, byte: u8) -> bool {
        let state = self.product.step(START, byte);
        let stays_blank = |next| match self.product.step(state, next) {
            DEAD => true,
            target => target == state && self.product.step(START, next) == state,
        };
        byte.is_ascii() && self.outcomes[state] == Outcome::Skip && (0..0x80).all(stays_blank)
    }

    /// What the lexer does when a token starts with `byte`, or `None` if only the exact scan can
    /// tell.
    fn first_step(&self, byte: u8, blanks: &[u8]) -> Option<FirstStep> {
        if blanks.contains(&byte) {
            return Some(FirstStep(FirstStep::BLANK));
        }
        // This byte may continue a skip that began with blanks. The short cut has already passed
        // those, so only the exact scan can tell.
        if blanks
            .iter()
            .any(|&blank| self.product.step(self.product.step(START, blank), byte) != DEAD)
        {
            return None;
        }
        let state = self.product.step(START, byte);
        Some(FirstStep(match self.outcomes[state] {
            Outcome::Class(class) if self.successors[state].is_empty() => {
                FirstStep::SETTLED | class.0
            }
            _ if self.run_ends(byte).is_some() => FirstStep::OPENS_RUN | self.row_of(state),
            _ => self.row_of(state),
        }))
    }

    /// The bytes that leave the state that `first` leads to, if there are at most two. Control
    /// characters are not counted, because the runtime always stops at those.
    fn run_ends(&self, first: u8) -> Option<RunEnds> {
        let state = Some(self.product.step(START, first))
            .filter(|&it| it != DEAD && self.letters.is_none())?;
        let may_occur = |byte: &u8| self.reads_bytes || !matches!(byte, 0xC0 | 0xC1 | 0xF5..);
        let mut ends = (b' '..=u8::MAX)
            .filter(may_occur)
            .filter(|&byte| self.product.step(state, byte) != state);
        let (one, other) = (ends.next().unwrap_or(NO_END), ends.next().unwrap_or(NO_END));
        ends.next().is_none().then_some(RunEnds { one, other })
    }
}
