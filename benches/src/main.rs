//! Measures Marpa beside its peers and prints the results as Markdown.

mod ambiguous;
mod arithmetic;
mod cold_build;
mod gearley_driver;
mod growth;
mod heap;
mod json;
mod languages;
mod names;
mod peers;
mod race;
mod statements;
mod targets;

use std::{env, error::Error, path::PathBuf, process::ExitCode};

use growth::scaling;
use names::{HAND_WRITTEN, OURS};
use race::Results;
use targets::{Bound, Targets};

type Fallible<T> = Result<T, Box<dyn Error>>;

const WORKLOADS: [&str; 11] = [
    "json",
    "arithmetic",
    "statements",
    "small",
    "forest",
    "ambiguous",
    "memory",
    "scaling",
    "lua",
    "toml",
    COLD_BUILD,
];

/// Takes minutes, so it runs only when a filter asks for it.
const COLD_BUILD: &str = "cold-build";

#[derive(Default)]
struct Options {
    inputs: Option<PathBuf>,
    lua_files: Option<PathBuf>,
    toml_grammar: Option<PathBuf>,
    filters: Vec<String>,
}

impl Options {
    fn from_arguments(mut arguments: impl Iterator<Item = String>) -> Fallible<Self> {
        let mut options = Self::default();
        while let Some(argument) = arguments.next() {
            if argument == "--inputs" {
                options.inputs = Some(arguments.next().ok_or("--inputs needs a folder")?.into());
            } else if argument == "--lua-files" {
                options.lua_files =
                    Some(arguments.next().ok_or("--lua-files needs a folder")?.into());
            } else if argument == "--toml-grammar" {
                options.toml_grammar =
                    Some(arguments.next().ok_or("--toml-grammar needs a file")?.into());
            } else if WORKLOADS.iter().any(|workload| workload.starts_with(&argument)) {
                options.filters.push(argument);
            } else {
                return Err(format!(
                    "no workload starts with `{argument}`\n\
                     usage: marpa-benches [--inputs FOLDER] [--lua-files FOLDER] \
                     [--toml-grammar FILE] [FILTER…]\nworkloads: {}",
                    WORKLOADS.join(", ")
                )
                .into());
            }
        }
        Ok(options)
    }

    fn selects(&self, workload: &str) -> bool {
        if self.filters.is_empty() {
            return workload != COLD_BUILD;
        }
        self.filters.iter().any(|filter| workload.starts_with(filter))
    }
}

fn main() -> ExitCode {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let outcome: Fallible<()> = match arguments.as_slice() {
        [flag, case, size] if flag == scaling::ONE_RUN => scaling::run_once(case, size),
        _ => Options::from_arguments(arguments.into_iter()).and_then(|options| run(&options)),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}

fn run(options: &Options) -> Fallible<()> {
    let documents: Vec<json::input::Document> = json::input::documents(options.inputs.as_deref())?;
    let mut targets = Targets::default();

    let mut to_values: Vec<Results> = Vec::new();
    if options.selects("json") {
        to_values.extend(documents.iter().map(json::to_value));
    }
    if options.selects("arithmetic") {
        to_values.push(arithmetic::to_number());
    }
    judge_values(&to_values, &mut targets);

    if options.selects("statements") {
        statements::run(&mut targets);
    }
    if options.selects("small") {
        targets.faster_than_lalrpop_with_logos(&arithmetic::small_inputs());
    }
    if options.selects("forest") {
        for results in documents.iter().map(json::to_forest).chain([arithmetic::to_forest()]) {
            targets.faster_than_gearley(&results, 1.5);
        }
    }
    if options.selects("ambiguous") {
        ambiguous::run(&mut targets);
    }
    if options.selects("memory") {
        growth::memory::run(&mut targets);
    }
    if options.selects("scaling") {
        scaling::run(&mut targets)?;
    }
    if options.selects("lua") {
        languages::lua::run(options.lua_files.as_deref(), &mut targets)?;
    }
    if options.selects("toml") {
        match &options.toml_grammar {
            Some(grammar) => languages::toml::run(grammar, &mut targets)?,
            None => eprintln!("leaving out TOML: give --toml-grammar the path of toml.abnf"),
        }
    }
    if options.selects(COLD_BUILD) {
        cold_build::run(&mut targets)?;
    }
    print!("{targets}");
    Ok(())
}

/// The targets that JSON and arithmetic share.
fn judge_values(races: &[Results], targets: &mut Targets) {
    if races.is_empty() {
        return;
    }
    for results in races {
        let title: &str = &results.title;
        targets.faster_than_lalrpop_with_logos(results);
        let against_pest: Option<f64> = results.time_ratio(OURS, &[names::PEST]);
        targets.add(format!("{title}: time ÷ pest"), against_pest, Bound::Below(1.0));
        let bytes: Option<f64> =
            results.peak_bytes(OURS).map(|bytes| bytes / results.tokens as f64);
        targets.add(format!("{title}: heap bytes a token"), bytes, Bound::AtMost(100.0));
    }
    let product: Option<f64> =
        races.iter().map(|results| results.time_ratio(OURS, &[HAND_WRITTEN])).product();
    let mean: Option<f64> = product.map(|product| product.powf(1.0 / races.len() as f64));
    targets.add("Geometric mean of the above: time ÷ hand-written", mean, Bound::AtMost(2.0));
}
