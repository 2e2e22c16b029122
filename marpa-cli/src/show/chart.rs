//! Prints the Earley sets, as text or as a graph.

use std::collections::BTreeSet;
use std::io::{self, Write};

use marpa_runtime::__private::{StateId, SymbolId};
use marpa_runtime::inspect::{Chart, Context, Item, ItemKey, SetId, SourceKind};

use super::dot::{self, Label};
use super::links::{Link, ShownItem, leo_name};
use super::names::Names;

fn sets(chart: &Chart) -> impl Iterator<Item = SetId> {
    (0..=chart.last().0).map(SetId)
}

/// Lists the predicted items of `set`. Kernels that predict the same state share one item.
fn predictions(chart: &Chart, set: SetId, names: Names<'_>) -> BTreeSet<ShownItem> {
    chart.items(set).iter().filter_map(|it| ShownItem::predictions_of(it, set, names)).collect()
}

fn leo_line(symbol: SymbolId, top: ItemKey, set: SetId, names: Names<'_>) -> String {
    format!("{}: top S{}@{}", leo_name(symbol, set, names), top.state.0, top.origin.0)
}

/// The dotted rules of a kernel state.
fn dotted_rules(state: StateId, names: Names<'_>) -> Vec<String> {
    let dotted = names.tables.list(names.tables.state_details.get(state).dotted).iter();
    dotted.map(|dotted| names.compiled.dotted_rule(dotted)).collect()
}

/// Lists the dotted rules of `item`. The start item is shown as "start", because its dots are at
/// the beginning of their rules and the tables do not list those.
fn describe(item: &Item, names: Names<'_>) -> Vec<String> {
    match matches!(item.source.kind(), SourceKind::Stack) {
        true => vec!["start".to_owned()],
        false => dotted_rules(item.key.state, names),
    }
}

pub fn write_text(chart: &Chart, names: Names<'_>, out: &mut impl Write) -> io::Result<()> {
    for set in sets(chart) {
        let predicted = predictions(chart, set, names);
        let count = chart.items(set).len() + predicted.len();
        let noun = if count == 1 { "item" } else { "items" };
        let (offset, _) = chart.gap(Context::without_stack(names.tables), set);
        writeln!(out, "Earley set {}, at byte {offset}: {count} {noun}", set.0)?;
        for item in chart.items(set) {
            let name = ShownItem::kernel(item, set).to_string();
            let next_line = format!("\n{}", " ".repeat(name.len() + 4));
            writeln!(out, "  {name}  {}", describe(item, names).join(&next_line))?;
            for link in Link::all(chart, item, set, names) {
                writeln!(out, "      {link}")?;
            }
        }
        for item in predicted {
            writeln!(out, "  {item}  predictions")?;
        }
        for (symbol, top) in chart.leo_items(set) {
            writeln!(out, "  {}", leo_line(symbol, top, set, names))?;
        }
    }
    Ok(())
}

pub fn write_dot(chart: &Chart, names: Names<'_>, out: &mut impl Write) -> io::Result<()> {
    let legend = "solid: from a predecessor    dashed: from a cause    dotted: predicts";
    dot::begin("chart", &format!("rankdir=LR, newrank=true, label={}", Label(legend)), out)?;
    for set in sets(chart) {
        write_cluster(chart, set, names, out)?;
        for item in chart.items(set) {
            write_edges(chart, item, set, names, out)?;
        }
    }
    writeln!(out, "}}")
}

fn write_cluster(
    chart: &Chart,
    set: SetId,
    names: Names<'_>,
    out: &mut impl Write,
) -> io::Result<()> {
    writeln!(out, "  subgraph cluster_{} {{", set.0)?;
    writeln!(out, "    label=\"Earley set {}\"; color=gray;", set.0)?;
    for item in chart.items(set) {
        let name = ShownItem::kernel(item, set);
        let label = format!("{name}\n{}", describe(item, names).join("\n"));
        writeln!(out, "    \"{name}\" [label={}];", Label(&label))?;
    }
    for name in predictions(chart, set, names) {
        writeln!(out, "    \"{name}\" [label=\"{name}\\npredictions\", style=rounded];")?;
    }
    for (symbol, top) in chart.leo_items(set) {
        let name = leo_name(symbol, set, names);
        let label = leo_line(symbol, top, set, names);
        writeln!(out, "    {} [label={}, color=blue];", Label(&name), Label(&label))?;
    }
    writeln!(out, "  }}")
}

fn write_edges(
    chart: &Chart,
    item: &Item,
    set: SetId,
    names: Names<'_>,
    out: &mut impl Write,
) -> io::Result<()> {
    let name = ShownItem::kernel(item, set);
    for link in Link::all(chart, item, set, names) {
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
    match ShownItem::predictions_of(item, set, names) {
        Some(predicted) => writeln!(out, "  \"{name}\" -> \"{predicted}\" [style=dotted];"),
        None => Ok(()),
    }
}
