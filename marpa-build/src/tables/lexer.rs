//! The lexer's tables, with short cuts for the first byte of a token: white space, tokens of one
//! byte, and strings.

use marpa_runtime::__private::{DFA_HEADER, DfaState, FirstStep, RunEnds, SKIP_OUTCOME};

use super::writer::Writer;
use crate::automata::lexer::{DEAD, Lexer, LexerStateId, Outcome, START, unknown_class};
use crate::lower::bnf::Bnf;
use crate::util::graph;
use crate::util::{BitSet, Id, IdVec};

/// Fills the place of a byte that opens no run, and of an end that a run lacks.
const NO_END: u8 = 0;

impl Lexer {
    pub fn write(&self, bnf: &Bnf, overlaps: bool, writer: &mut Writer) {
        self.write_dfa(writer);
        let unknown = FirstStep(FirstStep::SETTLED | unknown_class(bnf).0);
        let blanks: Vec<_> = (0..=u8::MAX).filter(|&byte| self.is_blank(byte)).collect();
        for byte in 0..=u8::MAX {
            // Where tokens overlap, the longest match is not the only one, so nothing is guessed.
            let step = if overlaps { None } else { self.first_step(byte, &blanks) };
            writer.sections.first_steps.push(step.unwrap_or(unknown));
            let ends = self.run_ends(byte);
            writer.sections.run_ends.push(ends.unwrap_or(RunEnds { one: NO_END, other: NO_END }));
        }
        writer.sections.classes =
            self.classes.values().map(|tokens| writer.list(tokens.iter().copied())).collect();
        let no_skip = bnf.terminals.ids().filter(|&id| bnf.terminals[id].forbids_skip);
        writer.sections.unbroken_tokens =
            BitSet::of(self.pattern_count, no_skip.map(Id::index)).words().to_vec();
    }

    fn write_dfa(&self, writer: &mut Writer) {
        let mut reach = self.accepted(|_| true);
        graph::union_reachable(&mut reach, &self.successors);
        let row_of: IdVec<LexerStateId, u32> =
            self.accepts.ids().map(|it| self.row_of(it)).collect();
        for (state, targets) in self.product.targets.iter() {
            let outcome = match self.outcomes[state] {
                Outcome::Skip => SKIP_OUTCOME,
                Outcome::Class(class) => class.0,
            };
            // The dead state needs no number, so the runtime finds the start's row in its place.
            let number = if state == DEAD { row_of[START] } else { state.index() as u32 };
            writer.sections.dfa.extend([outcome, number]);
            writer.sections.dfa.extend(targets.iter().map(|&target| row_of[target]));
            let row = DfaState {
                accepts: writer.list(self.accepts[state].iter().copied()),
                reach: writer.bits(&reach[state]),
            };
            writer.sections.dfa_states.push(row);
        }
        // The runtime reads every row as if it had a column for each byte.
        writer.sections.dfa.extend([0; 256]);
        writer.sections.byte_columns = self.product.columns.map(|column| column as u8).to_vec();
    }

    /// Where the row of `state` starts, which is how the runtime names it.
    fn row_of(&self, state: LexerStateId) -> u32 {
        (state.index() * (DFA_HEADER + self.product.column_count())) as u32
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

    /// `None` if only the exact scan can tell.
    fn first_step(&self, byte: u8, blanks: &[u8]) -> Option<FirstStep> {
        if blanks.contains(&byte) {
            return Some(FirstStep(FirstStep::BLANK));
        }
        // It may go on a run of white space, which the short cut has lost sight of.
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

    /// The bytes that leave the state after `first`, if beside control characters there are at most
    /// two.
    fn run_ends(&self, first: u8) -> Option<RunEnds> {
        let state = Some(self.product.step(START, first)).filter(|&it| it != DEAD)?;
        let in_utf8 = (b' '..=0xBF).chain(0xC2..=0xF4);
        let mut ends = in_utf8.filter(|&byte| self.product.step(state, byte) != state);
        let (one, other) = (ends.next().unwrap_or(NO_END), ends.next().unwrap_or(NO_END));
        ends.next().is_none().then_some(RunEnds { one, other })
    }
}
