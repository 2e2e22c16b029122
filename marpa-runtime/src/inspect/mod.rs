//! The inside of a parse, for `marpa show` and `marpa parse --profile`.

mod trace;

use alloc::vec::Vec;

pub use crate::bocage::{AndNode, Bocage, CauseKind, Event, LabelKind, NodeId, SetRange};
pub use crate::chart::{Chart, Completion, Context, Item, ItemKey, SetId, SourceKind};
pub use crate::engine::Means;
pub use trace::{Outcome, Stretch, trace};

use crate::bocage::OnlyTree;
use crate::chart::{Keep, Reader, Seed};
use crate::engine::{Halt, Keeps};
use crate::error::ErrorKind;
use crate::forest::{Forest, Graph};
use crate::lexer::{EditedText, Lexer, Position, Text};
use crate::parser::{Parser, settle_ways};
use crate::util::{Budget, Content, Limit};

/// The sets of `text` up to its end or its first syntax error, on the chart alone and with every item.
pub fn full_chart(parser: Parser<'_>, text: Content<'_>) -> Result<Chart, Limit> {
    let context = Context::without_stack(parser.tables);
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
    let (mut reader, seed) = (Reader::default(), Seed::Start(parser.entry().start));
    reader.chart.reset(0, 0, true);
    reader.keep = Keep::AllItems;
    reader.begin(context, seed, Position::first(start), lexer, budget)?;
    reader.read_to_end(context, &[], lexer, budget)?;
    Ok(reader.chart)
}

/// The bocage of `forest`, and its root from before any cycles were cut.
pub fn bocage<'a>(forest: &'a Forest<'_>) -> (&'a Bocage, Option<NodeId>) {
    let Graph { bocage, roots, .. } = &forest.graph;
    (bocage, roots.cyclic.unwrap_or(forest.graph.root()).node())
}

/// The events of the first reading of `forest`, within what its parse left of the limits.
pub fn first_events(forest: &Forest<'_>) -> Result<Vec<Event>, Limit> {
    let (Graph { tables, bocage, roots, budget, .. }, mut tree) =
        (&forest.graph, OnlyTree::default());
    tree.take_preferred(bocage, tables, &roots.causes, &mut budget.clone())?;
    Ok(tree.events().collect())
}
