//! The chart with nothing left out, and with the links that it does not store worked out again.

use alloc::vec::Vec;

use super::Earleme;
use crate::chart::{
    self, Chart, Completion, Context, ItemKey, Keep, Lexeme, Reader, Seed, SetId, SourceKind,
};
use crate::engine::{Halt, Keeps};
use crate::error::ErrorKind;
use crate::lexer::{EditedText, Lexer, Position, Text};
use crate::parser::{Parser, settle_ways};
use crate::tables::{StateId, SymbolId};
use crate::util::{Budget, Content, Limit, Span};

/// A kernel state between two earlemes.
#[derive(Clone, Copy, Debug)]
pub struct ItemName {
    pub state: StateId,
    pub origin: Earleme,
    pub end: Earleme,
}

/// The item that a source moved over one symbol.
#[derive(Clone, Copy, Debug)]
pub enum Predecessor {
    Kernel(ItemName),
    /// The predictions that this item implies.
    PredictionsOf(ItemName),
}

/// One way to reach an item. Several items can play one part, as a dotted rule has several states.
#[derive(Clone, Debug)]
pub enum Source {
    Token {
        predecessors: Vec<Predecessor>,
        token: SymbolId,
        span: Span,
    },
    Completion {
        predecessors: Vec<Predecessor>,
        causes: Vec<ItemName>,
    },
    /// The causes and predecessors finish `symbol` from `set`, whose Leo item names this item.
    Leo {
        predecessors: Vec<Predecessor>,
        causes: Vec<ItemName>,
        symbol: SymbolId,
        set: Earleme,
    },
}

#[derive(Clone, Debug)]
pub struct Item {
    pub name: ItemName,
    /// Empty for the start item.
    pub sources: Vec<Source>,
}

/// Completing `symbol` from this set leads up a chain whose top is `state` from `origin`.
#[derive(Clone, Copy, Debug)]
pub struct LeoItem {
    pub symbol: SymbolId,
    pub state: StateId,
    pub origin: Earleme,
}

#[derive(Clone, Debug)]
pub struct EarleySet {
    pub earleme: Earleme,
    /// The byte at which the tokens that lead here end.
    pub offset: usize,
    /// The kernel items. Their states imply the predictions.
    pub items: Vec<Item>,
    pub leo_items: Vec<LeoItem>,
}

/// The sets of a parse on the chart alone, with no lookahead filter.
pub struct FullChart<'t> {
    context: Context<'t>,
    chart: Chart,
}

impl<'t> FullChart<'t> {
    /// Reads `text` to its end, or up to its first syntax error.
    pub fn new<'i>(parser: Parser<'t>, text: impl Into<Content<'i>>) -> Result<Self, Limit> {
        let text = text.into();
        let context = Context { tables: parser.tables, frames: &[] };
        let (lexer, budget) = (&mut Text::new(text), &mut Budget::new(parser.limits));
        let parser = parser.begin::<(), ()>(lexer).map_err(|error| match error.kind() {
            &ErrorKind::Limit(limit) => limit,
            _ => unreachable!("only a limit stops a parse before it begins"),
        })?;
        let (start, input) = (lexer.start(), EditedText::new(lexer, &[]));
        if parser.tables.may_disagree()
            && let Err(Halt::Failed(failure)) =
                settle_ways(parser, &mut parser.engine(start), input, Keeps::Forest)
        {
            return Err(failure.into_limit());
        }
        let mut reader = Reader::default();
        reader.chart.reset(0, 0, true);
        reader.keep = Keep::AllItems;
        reader.begin(
            context,
            Seed::Start(parser.entry().start),
            Position::first(start),
            lexer,
            budget,
        )?;
        reader.read_to_end(context, &[], lexer, budget)?;
        Ok(Self { context, chart: reader.chart })
    }

    /// The sets in order. They are described one at a time, as that takes far more room.
    pub fn sets(&self) -> impl Iterator<Item = EarleySet> {
        (0..=self.chart.last().0).map(|set| self.set(SetId(set)))
    }

    fn set(&self, set: SetId) -> EarleySet {
        let item = |item: &chart::Item| Item {
            name: name(item.key, set),
            sources: self
                .chart
                .sources(item)
                .filter_map(|source| self.source(item.key, set, source.kind()))
                .collect(),
        };
        let leo_item = |(symbol, top): (SymbolId, ItemKey)| LeoItem {
            symbol,
            state: top.state,
            origin: top.origin.into(),
        };
        EarleySet {
            earleme: set.into(),
            offset: self.chart.gap(self.context, set).0 as usize,
            items: self.chart.items(set).iter().map(item).collect(),
            leo_items: self.chart.leo_items(set).map(leo_item).collect(),
        }
    }

    fn source(&self, key: ItemKey, set: SetId, source: SourceKind) -> Option<Source> {
        let symbol = self.context.tables.state_details.get(key.state).symbol;
        Some(match source {
            SourceKind::Stack => return None,
            SourceKind::Token(lexeme) => {
                let Lexeme { origin, start, end } = self.chart.lexeme(lexeme);
                Source::Token {
                    predecessors: self.predecessors(
                        Completion { origin, symbol },
                        key.origin,
                        Some(key.state),
                    ),
                    token: symbol,
                    span: Span::between(start, end),
                }
            }
            SourceKind::Completion(origin) => {
                let over = Completion { origin, symbol };
                Source::Completion {
                    predecessors: self.predecessors(over, key.origin, Some(key.state)),
                    causes: self.causes(over, set),
                }
            }
            SourceKind::Leo(bottom) => {
                let over = self.chart.leo_bottom(bottom);
                let first = self.chart.unfold(self.context, over).next()?.completion;
                Source::Leo {
                    predecessors: self.predecessors(over, first.origin, None),
                    causes: self.causes(over, set),
                    symbol: first.symbol,
                    set: first.origin.into(),
                }
            }
        })
    }

    /// What `over` moves to an item from `origin`, in the state `target` if one is given.
    fn predecessors(
        &self,
        over: Completion,
        origin: SetId,
        target: Option<StateId>,
    ) -> Vec<Predecessor> {
        let tables = self.context.tables;
        let split = over.origin;
        let leads_there = |row| {
            let reached = tables.transition(row, over.symbol);
            reached.is_some_and(|state| target.is_none_or(|target| target == state))
        };
        let mut found: Vec<Predecessor> = self
            .chart
            .items_from(origin, split)
            .filter(|item| leads_there(tables.states.get(item.key.state).row))
            .map(|item| Predecessor::Kernel(name(item.key, split)))
            .collect();
        if origin == split {
            let predictors = self.chart.items(split).iter();
            found.extend(
                predictors
                    .filter(|item| {
                        leads_there(
                            tables.predicted_row(tables.states.get(item.key.state), over.symbol),
                        )
                    })
                    .map(|item| Predecessor::PredictionsOf(name(item.key, split))),
            );
        }
        found
    }

    /// The items of `set` that finish `over`.
    fn causes(&self, over: Completion, set: SetId) -> Vec<ItemName> {
        let tables = self.context.tables;
        let finishes = |item: &&chart::Item| {
            let mut symbols = tables.list(tables.states.get(item.key.state).completes).iter();
            symbols.any(|symbol| symbol == over.symbol)
        };
        let items = self.chart.items_from(over.origin, set);
        items.filter(finishes).map(|item| name(item.key, set)).collect()
    }
}

fn name(key: ItemKey, set: SetId) -> ItemName {
    ItemName { state: key.state, origin: key.origin.into(), end: set.into() }
}
