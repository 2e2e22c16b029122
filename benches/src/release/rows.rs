//! Repeats beside the release each row in which another workload times our parser.

use super::table::{self, Comparison};
use crate::growth::{features, scaling};
use crate::json::input::Document;
use crate::languages::{lua, python, toml};
use crate::options::Options;
use crate::statements::input::Lookahead;
use crate::targets::Targets;
use crate::worker::Work;
use crate::{Fallible, ambiguous, arithmetic, statements};

struct Row<'a> {
    title: String,
    work: Work<'a>,
    texts: Vec<String>,
}

pub fn run(
    options: &Options,
    documents: &[Document],
    comparison: &Comparison,
    targets: &mut Targets,
) -> Fallible<()> {
    let mut rows = rows(options, documents)?;
    rows.retain(|row| comparison.selects(&row.title));
    if rows.is_empty() {
        return Ok(());
    }
    table::print_heading("Beside the release");
    for Row { title, work, texts } in rows {
        let times = table::run_row(&title, &texts, comparison.warm_workers(work, &texts))?;
        targets.no_slower_than_release(&title, &times);
    }
    println!();
    Ok(())
}

fn rows<'a>(options: &'a Options, documents: &[Document]) -> Fallible<Vec<Row<'a>>> {
    let row = |title: &str, name, texts| Row {
        title: title.to_owned(),
        work: Work::Generated(name),
        texts,
    };
    let with_chart_alone = |title: &str,
                            [name, on_chart]: [&'static str; 2],
                            texts: Vec<String>| {
        [row(title, name, texts.clone()), row(&format!("{title}, chart alone"), on_chart, texts)]
    };
    let long_expression = || vec![arithmetic::input::long(arithmetic::LONG_BYTES)];
    let mut rows = Vec::new();
    if options.selects("json") {
        for Document { name, text } in documents {
            let title = format!("JSON, {name}");
            rows.extend(with_chart_alone(&title, ["json", "json-chart"], vec![text.clone()]));
        }
    }
    let names = ["arithmetic", "arithmetic-chart"];
    if options.selects("arithmetic") {
        rows.extend(with_chart_alone("Arithmetic", names, long_expression()));
    }
    if options.selects("small") {
        rows.extend(with_chart_alone("Short expressions", names, arithmetic::short_expressions()));
    }
    if options.selects("statements") {
        for (title, lookahead) in
            [("Statements", Lookahead::One), ("Statements with conflicts", Lookahead::SometimesTwo)]
        {
            let texts = vec![statements::input::program(statements::BYTES, lookahead)];
            rows.extend(with_chart_alone(title, ["statements", "statements-chart"], texts));
        }
    }
    if options.selects("forest") {
        for Document { name, text } in documents {
            rows.push(row(&format!("Forest of JSON, {name}"), "json-forest", vec![text.clone()]));
        }
        rows.push(row("Forest of arithmetic", "arithmetic-forest", long_expression()));
    }
    if options.selects("ambiguous") {
        rows.push(row("Worst case, check", "ambiguous-check", vec![ambiguous::input()]));
        rows.push(row("Worst case, forest and count", "ambiguous-count", vec![ambiguous::input()]));
    }
    if options.selects("scaling") {
        rows.extend(scaling::cases().map(|it| row(it.name, it.name, vec![(it.input)(it.size)])));
    }
    if options.selects("features") {
        rows.extend(features::cases().map(|it| row(it.name, it.name, vec![(it.input)(it.size)])));
    }
    if options.selects("lua") {
        let texts = lua::inputs(options.lua_files.as_deref())?;
        rows.push(Row {
            title: "Lua to a tree".to_owned(),
            work: Work::Lua { method: "tree" },
            texts,
        });
    }
    if options.selects("python") {
        let texts = python::inputs(options.python_files.as_deref())?;
        rows.push(row("Python to a tree", "python", texts));
    }
    if let Some(grammar) = options.toml_grammar.as_deref().filter(|_| options.selects("toml")) {
        let work = Work::Loaded { method: "check", grammar, start: "toml" };
        rows.push(Row {
            title: "TOML check".to_owned(),
            work,
            texts: vec![toml::document(toml::BYTES)],
        });
    }
    Ok(rows)
}
