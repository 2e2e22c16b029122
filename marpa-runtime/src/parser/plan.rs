//! Settling the gaps on which readings disagree.
//!
//! With `w = ALPHA *(" " ALPHA)` included, `skip " "` and `s = w+ % ","`, each space of `a b , c` may
//! be a token or a gap. Of the readings that reach the end, the one that reads the first byte on
//! which they differ wins.
//!
//! A parse is stuck at the first such gap, and other parses then settle them all. The first always
//! skips the least, and nothing can beat that reading if it gets to the end. If it does not, the
//! second follows every reading. Within one node of its bocage the choice does not depend on the
//! rest, so it is made children first. The gaps of the winner are the lexer's *plan*, with which the
//! stuck parse goes on.

use alloc::vec::Vec;
use core::cmp::Ordering;
use core::convert::Infallible;

use super::Parser;
use crate::bocage::{AndNode, Bocage, Builder, Cause, CauseKind, ChartView, NodeId};
use crate::chart::{Context, LexemeId, SetId};
use crate::engine::{Engine, Halt, Handover, Keeps, NoTree, Sink};
use crate::lexer::{EditedText, Input, Lexer, Ways};
use crate::stack::{Semantics, Units};
use crate::util::{Budget, Extent, Limit, Offset};

/// [`settle_ways`], which only a grammar whose gaps differ links.
pub(crate) type Planner = for<'t> fn(
    Parser<'t>,
    &mut Engine<'t>,
    EditedText<'_, '_>,
    Keeps,
) -> Result<(), Halt<Infallible>>;

/// Tells the lexer which ways to follow for a sink that `keeps` so much. If no reading is accepted,
/// or a verdict is all that was wanted, the parse that found that out takes the place of `stuck`.
pub(crate) fn settle_ways<'t>(
    parser: Parser<'t>,
    stuck: &mut Engine<'t>,
    mut input: EditedText<'_, '_>,
    keeps: Keeps,
) -> Result<(), Halt<Infallible>> {
    let (mut engine, mut verdict) = (parser.engine(input.start()), None);
    if !parser.tables.shape.overlaps {
        input.text.follow(Ways::LeastSkipping);
        verdict = Some(engine.run(&mut input, &mut NoTree))
            .filter(|it| !matches!(it, Err(Halt::Syntax(_))));
    }
    let verdict = verdict.unwrap_or_else(|| {
        input.text.follow(Ways::Every);
        // More text could save the readings that skip the least, even if these get less far.
        let has_broken_off = engine.has_broken_off;
        engine = parser.engine(input.start());
        engine.has_broken_off = has_broken_off;
        if keeps == Keeps::Verdict {
            return engine.run(&mut input, &mut NoTree);
        }
        let length = input.text().unwrap_or_default().len() as Offset;
        let mut winner = WinningGaps { gaps: Vec::new(), end: input.start(), length };
        engine.run(&mut input, &mut winner)?;
        winner.add(Extent { start: winner.end, end: length }, &mut engine.budget)?;
        input.text.follow(Ways::Planned(winner.gaps));
        Ok(())
    });
    if verdict.is_err() || keeps == Keeps::Verdict {
        *stuck = engine;
    }
    verdict
}

/// The sink that keeps the gaps of the winning reading.
struct WinningGaps {
    gaps: Vec<Extent>,
    /// The end of the last token, and the length of the text.
    end: Offset,
    length: Offset,
}

impl WinningGaps {
    fn add(&mut self, gap: Extent, budget: &mut Budget) -> Result<(), Limit> {
        budget.extend(&mut self.gaps, Some(gap).filter(|gap| gap.start < gap.end))
    }
}

impl Semantics<()> for WinningGaps {
    type Error = Infallible;
    const UNITS: Units = Units::OnlyWithEffect;
    const SEES_INSIDE_TEXT: bool = true;

    fn shift(&mut self, (): (), token: Extent, budget: &mut Budget) -> Result<(), Limit> {
        let gap = gap_before(token, core::mem::replace(&mut self.end, token.end));
        self.add(gap, budget)
    }
}

impl Sink<()> for WinningGaps {
    const KEEPS: Keeps = Keeps::Forest;

    fn take_stretch(
        &mut self,
        Handover { tables, chart, symbols, stack, .. }: Handover<'_>,
        _: impl FnMut(),
        budget: &mut Budget,
    ) -> Result<(), Halt<Infallible>> {
        let context = Context { tables: &tables.without_preferences(), frames: stack.live() };
        let view = ChartView { chart, context, frame_nodes: &[] };
        let (mut bocage, mut builder) = (Bocage::default(), Builder::default());
        let (mut winner, mut judge) = budget.lend(|budget| {
            builder.build(&mut bocage, view, symbols, budget)?;
            let judge = Judge::new(view, &bocage, &builder.roots.causes, budget)?;
            let pieces = builder.roots.causes.iter().rev().map(|&it| Piece::Cause(it));
            Ok::<_, Limit>((pieces.collect(), judge))
        })?;
        self.end = chart.gap(context, symbols[symbols.len() - 1].end).0;

        // Symbols with one origin are whole inputs that differ in their last gap.
        if symbols.len() > 1 && symbols[1].origin == SetId(0) {
            let mut rivals = builder.roots.causes.iter().zip(symbols).map(|(&root, symbol)| {
                let last_gap = Extent { start: chart.gap(context, symbol.end).0, end: self.length };
                Vec::from([Piece::Gap(last_gap), Piece::Cause(root)])
            });
            winner = rivals.next().unwrap_or_default();
            for rival in rivals {
                if judge.compare([rival.clone(), winner.clone()]).is_gt() {
                    winner = rival;
                }
                budget.spend(core::mem::take(&mut judge.steps))?;
            }
            self.end = self.length;
        }
        while let Some(gap) = judge.next_gap(&mut winner) {
            self.add(gap, budget)?;
        }
        Ok(())
    }
}

/// The gap between `previous_end` and `token`. A token without text shares the gap of the next.
fn gap_before(token: Extent, previous_end: Offset) -> Extent {
    let end = if token.start < token.end { token.start } else { previous_end };
    Extent { start: previous_end, end }
}

/// A part of a reading. The parts are kept last first.
#[derive(Clone, Copy)]
enum Piece {
    Cause(Cause),
    Gap(Extent),
}

/// Compares the readings of one stretch by their gaps.
struct Judge<'a> {
    view: ChartView<'a>,
    bocage: &'a Bocage,
    /// For each node, the index of the and-node that wins.
    best: Vec<u32>,
    steps: u64,
}

impl<'a> Judge<'a> {
    /// A judge that has chosen the winner of each node below `roots`.
    fn new(
        view: ChartView<'a>,
        bocage: &'a Bocage,
        roots: &[Cause],
        budget: &mut Budget,
    ) -> Result<Self, Limit> {
        let mut judge =
            Self { view, bocage, best: budget.filled(bocage.nodes.len(), 0)?, steps: 0 };
        for node in bocage.post_order(roots, budget)? {
            judge.choose(node);
            budget.spend(core::mem::take(&mut judge.steps))?;
        }
        Ok(judge)
    }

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
                let best = self.best[usize::from(node)] as usize;
                pieces.extend(pieces_of(self.bocage.ands(node)[best]));
            }
            CauseKind::Leaf(leaf) => {
                let ChartView { chart, context, .. } = self.view;
                let lexeme = chart.lexeme(LexemeId(leaf.0));
                let (previous_end, _) = chart.gap(context, lexeme.origin);
                pieces.push(Piece::Gap(gap_before(lexeme.extent(), previous_end)));
            }
            CauseKind::Frame(_) => {}
        }
    }
}

fn pieces_of(and: AndNode) -> impl Iterator<Item = Piece> {
    and.parts().map(Piece::Cause)
}
