//! Prints the Earley sets, as text or as a graph.

use std::collections::BTreeSet;
use std::fmt;
use std::io::{self, Write};

use marpa_runtime::__private::{StateId, SymbolId};
use marpa_runtime::inspect::{
    Earleme, EarleySet, FullChart, Item, ItemName, LeoItem, Predecessor, Source,
};

use super::dot::{self, Label};
use super::names::Names;

/// An Earley item as it is printed: `S5@6-7` is state 5, from earleme 6 to 7. The chart stores only
/// kernel states, but the view also shows the predictions of each as an item.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct ShownItem {
    number: usize,
    origin: Earleme,
    end: Earleme,
}

impl fmt::Display for ShownItem {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "S{}@{}-{}", self.number, self.origin.0, self.end.0)
    }
}

impl ShownItem {
    fn kernel(ItemName { state, origin, end }: ItemName) -> Self {
        Self { number: state.0 as usize, origin, end }
    }

    fn predictions_of(ItemName { state, end, .. }: ItemName, names: Names<'_>) -> Option<Self> {
        Some(Self { number: names.compiled.prediction_number(state)?, origin: end, end })
    }
}

/// Lists the predicted items of `set`. Kernels that predict the same state share one item.
fn predictions(set: &EarleySet, names: Names<'_>) -> BTreeSet<ShownItem> {
    set.items.iter().filter_map(|item| ShownItem::predictions_of(item.name, names)).collect()
}

/// One way in which an item was derived, with its parts named for printing.
struct Link {
    predecessors: BTreeSet<ShownItem>,
    causes: BTreeSet<ShownItem>,
    token: Option<String>,
    leo_item: Option<String>,
}

impl Link {
    fn new(source: &Source, names: Names<'_>) -> Self {
        let (predecessors, causes, token, leo_item): (_, &[ItemName], _, _) = match source {
            Source::Token { predecessors, token, span } => {
                (predecessors, &[], Some(names.token(*token, *span)), None)
            }
            Source::Completion { predecessors, causes } => (predecessors, causes, None, None),
            Source::Leo { predecessors, causes, symbol, set } => {
                (predecessors, causes, None, Some(leo_name(*symbol, *set, names)))
            }
        };
        let shown = |predecessor: &Predecessor| match *predecessor {
            Predecessor::Kernel(item) => Some(ShownItem::kernel(item)),
            Predecessor::PredictionsOf(item) => ShownItem::predictions_of(item, names),
        };
        Self {
            predecessors: predecessors.iter().filter_map(shown).collect(),
            causes: causes.iter().copied().map(ShownItem::kernel).collect(),
            token,
            leo_item,
        }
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

fn leo_name(symbol: SymbolId, set: Earleme, names: Names<'_>) -> String {
    format!("Leo {}@{}", names.symbol(symbol), set.0)
}

fn leo_line(item: LeoItem, set: Earleme, names: Names<'_>) -> String {
    format!("{}: top S{}@{}", leo_name(item.symbol, set, names), item.state.0, item.origin.0)
}

/// The dotted rules of a kernel state.
fn dotted_rules(state: StateId, names: Names<'_>) -> Vec<String> {
    let dotted = names.tables.list(names.tables.state_details.get(state).dotted).iter();
    dotted.map(|dotted| names.compiled.dotted_rule(dotted)).collect()
}

/// Lists the dotted rules of `item`. The start item is shown as "start", because its dots are at
/// the beginning of their rules and the tables do not list those.
fn describe(item: &Item, names: Names<'_>) -> Vec<String> {
    match item.sources.is_empty() {
        true => vec!["start".to_owned()],
        false => dotted_rules(item.name.state, names),
    }
}

pub fn write_text(chart: &FullChart<'_>, names: Names<'_>, out: &mut impl Write) -> io::Result<()> {
    for set in chart.sets() {
        let predicted = predictions(&set, names);
        let count = set.items.len() + predicted.len();
        let noun = if count == 1 { "item" } else { "items" };
        writeln!(out, "Earley set {}, at byte {}: {count} {noun}", set.earleme.0, set.offset)?;
        for item in &set.items {
            let name = ShownItem::kernel(item.name).to_string();
            let next_line = format!("\n{}", " ".repeat(name.len() + 4));
            writeln!(out, "  {name}  {}", describe(item, names).join(&next_line))?;
            for source in &item.sources {
                writeln!(out, "      {}", Link::new(source, names))?;
            }
        }
        for item in predicted {
            writeln!(out, "  {item}  predictions")?;
        }
        for &item in &set.leo_items {
            writeln!(out, "  {}", leo_line(item, set.earleme, names))?;
        }
    }
    Ok(())
}

pub fn write_dot(chart: &FullChart<'_>, names: Names<'_>, out: &mut impl Write) -> io::Result<()> {
    let legend = "solid: from a predecessor    dashed: from a cause    dotted: predicts";
    dot::begin("chart", &format!("rankdir=LR, newrank=true, label={}", Label(legend)), out)?;
    for set in chart.sets() {
        write_cluster(&set, names, out)?;
        for item in &set.items {
            write_edges(item, names, out)?;
        }
    }
    writeln!(out, "}}")
}

fn write_cluster(set: &EarleySet, names: Names<'_>, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "  subgraph cluster_{} {{", set.earleme.0)?;
    writeln!(out, "    label=\"Earley set {}\"; color=gray;", set.earleme.0)?;
    for item in &set.items {
        let name = ShownItem::kernel(item.name);
        let label = format!("{name}\n{}", describe(item, names).join("\n"));
        writeln!(out, "    \"{name}\" [label={}];", Label(&label))?;
    }
    for name in predictions(set, names) {
        writeln!(out, "    \"{name}\" [label=\"{name}\\npredictions\", style=rounded];")?;
    }
    for &item in &set.leo_items {
        let name = leo_name(item.symbol, set.earleme, names);
        let label = leo_line(item, set.earleme, names);
        writeln!(out, "    {} [label={}, color=blue];", Label(&name), Label(&label))?;
    }
    writeln!(out, "  }}")
}

fn write_edges(item: &Item, names: Names<'_>, out: &mut impl Write) -> io::Result<()> {
    let name = ShownItem::kernel(item.name);
    for link in item.sources.iter().map(|source| Link::new(source, names)) {
        let token = Label(link.token.as_deref().unwrap_or(""));
        for predecessor in &link.predecessors {
            writeln!(out, "  \"{predecessor}\" -> \"{name}\" [label={token}];")?;
        }
        for cause in &link.causes {
            writeln!(out, "  \"{cause}\" -> \"{name}\" [style=dashed];")?;
        }
        if let Some(leo_item) = &link.leo_item {
            writeln!(out, "  {} -> \"{name}\" [color=blue];", Label(leo_item))?;
        }
    }
    match ShownItem::predictions_of(item.name, names) {
        Some(predicted) => writeln!(out, "  \"{name}\" -> \"{predicted}\" [style=dotted];"),
        None => Ok(()),
    }
}
