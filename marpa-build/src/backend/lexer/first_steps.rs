//! Short cuts for the first byte of a token: white space, tokens of one byte, and strings.

use marpa_runtime::__private::{FirstStep, RunEnds, SKIP_OUTCOME};

use super::product::{Product, START};

/// One for each byte. `width` is that of a row of the DFA.
pub fn first_steps(product: &Product, outcomes: &[u32], width: usize) -> Vec<FirstStep> {
    let step = |state: usize, byte: u8| product.step(state, byte);
    // Skipping such a byte alone is the same as skipping the run that it starts.
    let is_blank = |byte: u8| {
        let state: usize = step(START, byte);
        let stays_blank = |next: u8| {
            step(state, next) == 0 || (step(state, next), step(START, next)) == (state, state)
        };
        byte.is_ascii() && outcomes[state] == SKIP_OUTCOME && (0..0x80).all(stays_blank)
    };
    let blanks: Vec<u8> = (0..=u8::MAX).filter(|&byte| is_blank(byte)).collect();
    let FirstStep(unknown) = unknown(outcomes);
    let first_step = |byte: u8| match step(START, byte) {
        _ if blanks.contains(&byte) => FirstStep::BLANK,
        // It may go on a run of white space, which the short cut has lost sight of.
        _ if blanks.iter().any(|&blank| step(step(START, blank), byte) != 0) => unknown,
        state
            if outcomes[state] != SKIP_OUTCOME
                && product.targets[state].iter().all(|&next| next == 0) =>
        {
            FirstStep::SETTLED | outcomes[state]
        }
        state if run_ends(product, byte).is_some() => FirstStep::OPENS_RUN | (state * width) as u32,
        state => (state * width) as u32,
    };
    (0..=u8::MAX).map(first_step).map(FirstStep).collect()
}

/// The bytes that leave the state after `first`, if beside control characters there are at most two.
pub fn run_ends(product: &Product, first: u8) -> Option<RunEnds> {
    let state: usize = product.step(START, first);
    let in_utf8 = (b' '..=0xBF).chain(0xC2..=0xF4);
    let ends: Vec<u8> =
        in_utf8.filter(|&byte| product.step(state, byte) != state).take(3).collect();
    let end = |index: usize| -> u8 { ends.get(index).copied().unwrap_or(0) };
    (state != 0 && ends.len() <= 2).then(|| RunEnds { one: end(0), other: end(1) })
}

/// For tokens that overlap, where the longest match is not the only one.
pub fn never_guessing(outcomes: &[u32]) -> Vec<FirstStep> {
    (0..=u8::MAX).map(|_| unknown(outcomes)).collect()
}

/// The step that leaves the matter to the exact scan, as the dead state does.
fn unknown(outcomes: &[u32]) -> FirstStep {
    FirstStep(FirstStep::SETTLED | outcomes[0])
}
