//! The exact scan: at one place, which of the wanted tokens and the skips wins.

use alloc::vec::Vec;

use super::scan::{Lexing, Scanner};
use super::{Match, Position};
use crate::tables::{PatternId, SymbolId};
use crate::util::{Budget, Limit, Offset, sort};

impl Scanner {
    /// Gives the skip that wins at `start`, and its end. If none does, `matches` holds the tokens
    /// that win there, as the next ones after `from`.
    ///
    /// The longest match wins, and a token beats a skip of its length. Where tokens overlap, a skip
    /// beats every token, and no token beats another.
    pub(super) fn skip_or_tokens(
        &mut self,
        lexing: &mut Lexing<'_>,
        from: Position,
        start: Offset,
        matches: &mut Vec<Match>,
    ) -> Result<Option<(Offset, PatternId)>, Limit> {
        let tables = lexing.tables;
        let mut skip: Option<(Offset, PatternId)> = None;
        matches.clear();
        let note = |pattern: PatternId, end: usize, budget: &mut Budget| {
            let (token, end) = (SymbolId(pattern.0), end as Offset);
            if tables.is_token(token) {
                budget.push(matches, Match { start, after: from.moved_to(end), token })?;
            } else if skip
                .is_none_or(|(far, _)| end > far || end == far && tables.joins_lines(pattern))
            {
                skip = Some((end, pattern));
            }
            Ok(())
        };
        self.scan(lexing, start as usize, note)?;
        if matches.len() > 1 {
            sort(matches);
            matches.dedup();
        }
        if tables.shape.overlaps {
            return Ok(skip);
        }
        let token_end = matches.last().map_or(start, |longest| longest.after.at);
        matches.retain(|found| found.after.at == token_end);
        Ok(skip.filter(|&(end, _)| end > token_end))
    }
}
