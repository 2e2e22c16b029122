//! Reading on in every way at once, where readings can disagree on a gap.
//!
//! With `w = ALPHA *(" " ALPHA)` included, `skip " "` and `s = w+ % ","`, each space of `a b , c` may
//! be a token or a gap. So the chart gets a set for every place at which some token ends, and each
//! set looks for its own next tokens.
//!
//! Of the readings that reach the end, the one that reads the first byte on which they differ wins.
//! Within one node of the bocage that choice does not depend on the rest, so it is made children
//! first. The gaps of the winner are the lexer's plan, and with that every machine sees one
//! sequence of tokens.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::cmp::Ordering;

use super::Edit;
use super::editor::{Editor, SetPlace};
use super::ending::EndingSearch;
use crate::bocage::{AndNode, Bocage, Builder, Cause, CauseKind, ChartView, NodeId};
use crate::chart::{Context, LexemeId, PrefixSymbol, ScannedToken, SetId};
use crate::lexer::{Layout, Plan};
use crate::parser::Parser;
use crate::util::{Content, Extent, Limit, Offset};

impl<'t> Parser<'t> {
    /// The gaps of the winning reading of `text`.
    pub(crate) fn plan(self, text: Content<'t>) -> Result<Plan, Limit> {
        let mut editor = Editor::new(self, text);
        editor.seed(true)?;
        editor.plan()
    }
}

impl Editor<'_> {
    /// Reads from the newest set until no reading goes on, and calls `visit` with each set. Returns
    /// the sets at which the input is accepted.
    pub fn read_every_way(
        &mut self,
        mut visit: impl FnMut(&mut Self, SetId) -> Result<(), Limit>,
    ) -> Result<Vec<SetId>, Limit> {
        let mut arrivals: BTreeMap<(Offset, Layout), Vec<ScannedToken>> = BTreeMap::new();
        let (mut set, mut accepting) = (self.chart().last(), Vec::new());
        loop {
            visit(self, set)?;
            for candidate in self.candidates(set)? {
                if candidate.token == self.tables.shape.end_token() {
                    self.budget.push(&mut accepting, set)?;
                    continue;
                }
                let scanned = self.add_lexeme(set, candidate.token, candidate.extent)?;
                arrivals.entry((candidate.extent.end, candidate.layout)).or_default().push(scanned);
            }
            let Some(((_, layout), tokens)) = arrivals.pop_first() else { return Ok(accepting) };
            self.budget.read_tokens(1)?;
            set = self.add_set(&tokens, layout)?;
        }
    }

    /// The gaps of the winning reading, from the newest set to the end of the input or else to the
    /// furthest error.
    pub fn plan(&mut self) -> Result<Plan, Limit> {
        let mark = self.mark();
        let mut accepting = self.read_every_way(|_, _| Ok(()))?;
        let (from, is_accepted) = (self.chart().last(), !accepting.is_empty());
        let horizon = if is_accepted { Offset::MAX } else { self.place(from).resume };
        // A reading that is stuck is finished with invented tokens, so that it has a node.
        if !is_accepted && let Some(inserted) = EndingSearch::default().ending(self, usize::MAX)? {
            accepting.push(self.apply(&Edit { inserted, ..Edit::at(from) })?.0);
        }
        let gaps = self.winning_gaps(&accepting, is_accepted)?;
        self.take_back(mark);
        Ok(Plan { gaps, horizon })
    }

    fn winning_gaps(
        &mut self,
        accepting: &[SetId],
        has_last_gap: bool,
    ) -> Result<Vec<Extent>, Limit> {
        let tables = self.tables.without_preferences();
        let whole =
            |&end| PrefixSymbol { symbol: self.entry.symbol, origin: SetId(0), end, lexeme: None };
        let symbols: Vec<_> = accepting.iter().filter(|&&set| set != SetId(0)).map(whole).collect();
        let (mut bocage, mut builder, mut budget) =
            (Bocage::default(), Builder::for_any_root(), self.budget);
        let context = Context { tables: &tables, frames: &[] };
        let view = ChartView { chart: self.chart(), context, frame_nodes: &[] };
        builder.build(&mut bocage, view, &symbols, &mut budget)?;
        let order = bocage.post_order(&builder.roots.causes, &mut budget)?;
        let best = budget.filled(bocage.nodes.len(), 0)?;
        let mut judge = Judge { editor: self, bocage: &bocage, best, steps: 0 };
        for node in order {
            judge.choose(node);
            budget.spend(core::mem::take(&mut judge.steps))?;
        }
        let mut winner: Option<Vec<Piece>> = None;
        for (&root, symbol) in builder.roots.causes.iter().zip(&symbols) {
            let start = self.place(symbol.end).resume;
            let end = if has_last_gap { self.text.len() as Offset } else { start };
            let reading = Vec::from([Piece::Gap(Extent { start, end }), Piece::Cause(root)]);
            if winner
                .as_ref()
                .is_none_or(|old| judge.compare([reading.clone(), old.clone()]).is_gt())
            {
                winner = Some(reading);
            }
        }
        let all = Extent { start: self.place(SetId(0)).resume, end: self.text.len() as Offset };
        let mut pieces = winner.unwrap_or_else(|| Vec::from([Piece::Gap(all)]));
        let mut gaps = Vec::new();
        while let Some(gap) = judge.next_gap(&mut pieces) {
            budget.push(&mut gaps, gap)?;
        }
        Ok(gaps)
    }
}

/// A part of a reading. The parts are kept last first.
#[derive(Clone, Copy)]
enum Piece {
    Cause(Cause),
    Gap(Extent),
}

struct Judge<'a, 't> {
    editor: &'a Editor<'t>,
    bocage: &'a Bocage,
    /// For each node, the index of the and-node that wins.
    best: Vec<u32>,
    steps: u64,
}

impl Judge<'_, '_> {
    fn choose(&mut self, node: NodeId) {
        let (ands, mut best) = (self.bocage.ands(node), 0);
        for rival in 1..ands.len() {
            if self.compare([ands[rival], ands[best]].map(|and| pieces_of(and).collect())).is_gt() {
                best = rival;
            }
        }
        self.best[usize::from(node)] = best as u32;
    }

    /// Compares two readings of one span. The greater reads the first byte that only one skips.
    fn compare(&mut self, mut readings: [Vec<Piece>; 2]) -> Ordering {
        loop {
            let causes = readings.each_ref().map(|pieces| match pieces.last() {
                Some(&Piece::Cause(cause)) => Some(cause),
                _ => None,
            });
            if causes[0].is_some() && causes[0] == causes[1] {
                readings.iter_mut().for_each(|pieces| pieces.truncate(pieces.len() - 1));
                continue;
            }
            // The longer is opened first, since the other may be a part of it.
            let end =
                |cause: Option<Cause>| cause.map(|it| it.node().map(|it| self.bocage.sets(it).end));
            if causes != [None; 2] {
                self.open(&mut readings[usize::from(end(causes[1]) > end(causes[0]))]);
                continue;
            }
            if let Some(pieces) = readings
                .iter_mut()
                .find(|it| matches!(it.last(), Some(Piece::Gap(gap)) if gap.start == gap.end))
            {
                pieces.pop();
                continue;
            }
            match readings.each_mut().map(|pieces| self.next_gap(pieces)) {
                [Some(own), Some(other)] if (own.start, own.end) == (other.start, other.end) => {}
                [Some(own), Some(other)] => {
                    return own.start.cmp(&other.start).then(other.end.cmp(&own.end));
                }
                [own, other] => return other.is_some().cmp(&own.is_some()),
            }
        }
    }

    /// Takes the next gap that is not empty.
    fn next_gap(&mut self, pieces: &mut Vec<Piece>) -> Option<Extent> {
        loop {
            match *pieces.last()? {
                Piece::Cause(_) => self.open(pieces),
                Piece::Gap(gap) => {
                    pieces.pop();
                    if gap.start < gap.end {
                        return Some(gap);
                    }
                }
            }
        }
    }

    /// Replaces the next piece, a node or a token, by what it holds.
    fn open(&mut self, pieces: &mut Vec<Piece>) {
        self.steps += 1;
        let Some(Piece::Cause(cause)) = pieces.pop() else { return };
        match cause.kind() {
            CauseKind::Node(node) => {
                pieces.extend(pieces_of(
                    self.bocage.ands(node)[self.best[usize::from(node)] as usize],
                ));
            }
            CauseKind::Leaf(leaf) => {
                let lexeme = self.editor.chart().lexeme(LexemeId(leaf.0));
                let SetPlace { resume, .. } = self.editor.place(lexeme.origin);
                // A token without text shares the gap of the next.
                let gap = Extent { start: resume.min(lexeme.start), end: lexeme.start };
                pieces.extend((lexeme.start < lexeme.end).then_some(Piece::Gap(gap)));
            }
            CauseKind::Frame(_) => {}
        }
    }
}

fn pieces_of(and: AndNode) -> impl Iterator<Item = Piece> {
    and.parts().map(Piece::Cause)
}
