//! Second looks at a text that has been parsed, for notes and for trivia.

use super::PatternSet;
use super::scan::{Lexing, Scanner};
use crate::tables::{DEAD, PatternId, SkipSetId, SymbolId, Tables, TokenKind};
use crate::util::{Bits, Content, Limit};

impl PatternSet {
    /// Adds the skips of `set`, which are all of them in a grammar whose gaps are alike.
    pub(crate) fn insert_skips_of(&mut self, tables: &Tables<'_>, set: SkipSetId) {
        match tables.shape.has_gaps {
            true => _ = self.insert_all(tables.list(tables.skip_sets.get(set).skips)),
            false => self.insert_skips(tables),
        }
    }
}

impl Tables<'_> {
    /// What may be skipped before `token`.
    pub(crate) fn skips_before(&self, token: SymbolId) -> SkipSetId {
        if self.shape.has_gaps { self.terminals.get(token).skips } else { SkipSetId::DEFAULT }
    }
}

impl Scanner {
    /// The wanted pattern whose match at `start` is the longest that ends by `bound`, and where it
    /// ends. Of several, it is the first that was declared.
    pub fn best_match(
        &mut self,
        lexing: &mut Lexing<'_>,
        start: usize,
        bound: usize,
    ) -> Result<Option<(PatternId, usize)>, Limit> {
        let mut best: Option<(PatternId, usize)> = None;
        self.scan(lexing, start, |pattern, end, _| {
            let wins = |(other, far): (PatternId, usize)| (end, other) > (far, pattern);
            if end <= bound && best.is_none_or(wins) {
                best = Some((pattern, end));
            }
            Ok(())
        })?;
        Ok(best)
    }
}

/// Follows `patterns` from `start` as far as one of them can go. It gives that place, and the
/// pattern if it got beyond `error` but matches nothing that does.
pub(crate) fn follow_until_break(
    tables: &Tables<'_>,
    text: Content<'_>,
    start: usize,
    error: usize,
    mut patterns: PatternSet,
) -> (usize, Option<PatternId>) {
    let reach = |state| tables.list(tables.dfa_state(state).reach);
    let (mut state, mut at) = (tables.dfa_start(), start);
    loop {
        let next = tables.dfa_step_in(state, text, at);
        if next == DEAD || !patterns.meets(reach(next)) {
            break;
        }
        if at == error || at > error && next != state {
            for accept in tables.list(tables.dfa_state(next).accepts).iter() {
                if accept.extension > 0 && patterns.contains(accept.pattern) {
                    // The opening is there, so its function has found no end.
                    return (text.len(), Some(accept.pattern));
                }
                patterns.remove(accept.pattern);
            }
        }
        (state, at) = (next, at + 1);
    }
    let at = text.floor_char_boundary(at);
    let is_literal = |&it: &usize| {
        it < tables.shape.tokens as usize
            && tables.token_kinds.get(SymbolId(it as u32)) != TokenKind::PATTERN
    };
    let alive = patterns.members().filter(|&it| at > error && reach(state).has(it));
    (at, alive.min_by_key(is_literal).map(|it| PatternId(it as u32)))
}
