//! The links between Earley items, which the chart does not store, worked out again.

use std::collections::BTreeSet;
use std::fmt;

use marpa_runtime::__private::{StateId, SymbolId};
use marpa_runtime::inspect::{Chart, Completion, Context, Item, ItemKey, SetId, SourceKind};

use super::names::Names;

/// An Earley item as it is printed: `S5@6-7` is state 5, from earleme 6 to 7. The chart stores only
/// kernel states, but the view also shows the predictions of each as an item.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct ShownItem {
    number: usize,
    origin: SetId,
    end: SetId,
}

impl fmt::Display for ShownItem {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "S{}@{}-{}", self.number, self.origin.0, self.end.0)
    }
}

impl ShownItem {
    pub fn kernel(item: &Item, end: SetId) -> Self {
        Self { number: item.key.state.into(), origin: item.key.origin, end }
    }

    pub fn predictions_of(item: &Item, end: SetId, names: Names<'_>) -> Option<Self> {
        Some(Self { number: names.compiled.prediction_number(item.key.state)?, origin: end, end })
    }
}

/// One way in which an item was derived. Several items can play one part, as a dotted rule has
/// several states.
#[derive(Default)]
pub struct Link {
    pub predecessors: BTreeSet<ShownItem>,
    pub causes: BTreeSet<ShownItem>,
    pub token: Option<String>,
    /// The Leo item of the symbol that the predecessors and the causes finish.
    pub leo_item: Option<String>,
}

impl Link {
    /// The links of `item`, which is in `set`. The start item has none.
    pub fn all(chart: &Chart, item: &Item, set: SetId, names: Names<'_>) -> Vec<Self> {
        let finder = Finder { chart, set, names };
        chart.sources(item).filter_map(|source| finder.link(item.key, source.kind())).collect()
    }
}

impl fmt::Display for Link {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let any_of = |items: &BTreeSet<ShownItem>| {
            items.iter().map(ShownItem::to_string).collect::<Vec<String>>().join(" or ")
        };
        write!(out, "predecessor {}, ", any_of(&self.predecessors))?;
        match &self.token {
            Some(token) => write!(out, "token {token}")?,
            None => write!(out, "cause {}", any_of(&self.causes))?,
        }
        self.leo_item.iter().try_for_each(|leo_item| write!(out, ", through {leo_item}"))
    }
}

pub fn leo_name(symbol: SymbolId, set: SetId, names: Names<'_>) -> String {
    format!("Leo {}@{}", names.symbol(symbol), set.0)
}

/// Finds the items behind the sources of one set.
struct Finder<'a> {
    chart: &'a Chart,
    set: SetId,
    names: Names<'a>,
}

impl Finder<'_> {
    fn link(&self, key: ItemKey, source: SourceKind) -> Option<Link> {
        let Self { chart, names, .. } = *self;
        let symbol = names.tables.state_details.get(key.state).symbol;
        let moved_from =
            |origin| self.predecessors(Completion { origin, symbol }, key.origin, Some(key.state));
        Some(match source {
            SourceKind::Stack => return None,
            SourceKind::Token(lexeme) => {
                let lexeme = chart.lexeme(lexeme);
                let token =
                    Some(names.token(symbol, (lexeme.start as usize..lexeme.end as usize).into()));
                Link { predecessors: moved_from(lexeme.origin), token, ..Link::default() }
            }
            SourceKind::Completion(origin) => {
                let causes = self.causes(Completion { origin, symbol });
                Link { predecessors: moved_from(origin), causes, ..Link::default() }
            }
            SourceKind::Leo(bottom) => {
                let (over, context) =
                    (chart.leo_bottom(bottom), Context::without_stack(names.tables));
                let first = chart.unfold(context, over).next()?.completion;
                Link {
                    predecessors: self.predecessors(over, first.origin, None),
                    causes: self.causes(over),
                    token: None,
                    leo_item: Some(leo_name(first.symbol, first.origin, names)),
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
    ) -> BTreeSet<ShownItem> {
        let (tables, split) = (self.names.tables, over.origin);
        let state = |item: &Item| tables.states.get(item.key.state);
        let leads_there = |row| {
            let reached = tables.transition(row, over.symbol);
            reached.is_some_and(|state| target.is_none_or(|target| target == state))
        };
        let kernels = (self.chart.items_from(origin, split))
            .filter(|item| leads_there(state(item).row))
            .map(|item| ShownItem::kernel(item, split));
        let predictors = if origin == split { self.chart.items(split) } else { &[] };
        let predictions = (predictors.iter())
            .filter(|item| leads_there(tables.predicted_row(state(item), over.symbol)))
            .filter_map(|item| ShownItem::predictions_of(item, split, self.names));
        kernels.chain(predictions).collect()
    }

    /// The items of the set that finish `over`.
    fn causes(&self, over: Completion) -> BTreeSet<ShownItem> {
        let tables = self.names.tables;
        let finishes = |item: &&Item| {
            let mut symbols = tables.list(tables.states.get(item.key.state).completes).iter();
            symbols.any(|symbol| symbol == over.symbol)
        };
        let items = self.chart.items_from(over.origin, self.set);
        items.filter(finishes).map(|item| ShownItem::kernel(item, self.set)).collect()
    }
}
