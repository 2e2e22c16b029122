//! Measures Marpa beside its peers and prints the results as Markdown.

mod ambiguous;
mod arithmetic;
mod ast;
mod cold_build;
mod files;
mod gearley_driver;
mod growth;
mod heap;
mod json;
mod languages;
mod loaded;
mod machines;
mod names;
mod options;
mod peers;
mod race;
mod release;
mod standards;
mod statements;
mod targets;
mod tools;
mod worker;

use std::{env, error::Error, process::ExitCode};

use growth::scaling;
use json::input::Document;
use languages::conflicts;
use names::{HAND_WRITTEN, OURS};
use options::Options;
use race::Results;
use release::Version;
use release::table::Comparison;
use standards::corpus;
use targets::{Bound, Targets, geometric_mean};

type Fallible<T> = Result<T, Box<dyn Error>>;

fn main() -> ExitCode {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let outcome = match arguments.as_slice() {
        [flag, case, size] if flag == scaling::ONE_RUN => scaling::run_once(case, size),
        [flag, work @ ..] if flag == worker::FLAG => worker::serve::run(work),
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
    let documents = json::input::documents(options.inputs.as_deref())?;
    let mut versions = vec![Version::today()?];
    if !options.without_release {
        versions
            .push(Version::release(options.release_commit.as_deref().unwrap_or(release::COMMIT))?);
    }
    let comparison = Comparison { versions, row_filter: options.row_filter.clone() };
    let mut targets = Targets::default();
    if !options.only_release {
        run_beside_peers(options, &documents, &mut targets)?;
    }
    if !options.without_release {
        release::rows::run(options, &documents, &comparison, &mut targets)?;
    }
    if options.selects("runs") {
        growth::runs::run(&comparison, &mut targets)?;
    }
    for (workload, language, folder) in
        [("c11", conflicts::C, &options.c_files), ("java", conflicts::JAVA, &options.java_files)]
    {
        match folder {
            _ if !options.selects(workload) => {}
            Some(folder) => language.run(folder, &comparison, &mut targets)?,
            None => eprintln!("leaving out {workload}: give a folder of its files"),
        }
    }
    run_standards(options, &comparison, &mut targets)?;
    if options.selects("spelling") {
        machines::spelling::run(options, &comparison, &mut targets)?;
    }
    if options.selects("methods") {
        machines::methods::run(options, &documents, &comparison, &mut targets)?;
    }
    #[cfg(feature = "unreleased")]
    if options.selects("tricks") {
        machines::tricks::run(options, &documents, &comparison, &mut targets)?;
    }
    print!("{targets}");
    Ok(())
}

fn run_beside_peers(
    options: &Options,
    documents: &[Document],
    targets: &mut Targets,
) -> Fallible<()> {
    let mut to_values: Vec<Results> = Vec::new();
    if options.selects("json") {
        to_values.extend(documents.iter().map(json::to_value));
    }
    if options.selects("arithmetic") {
        to_values.push(arithmetic::to_number());
    }
    judge_values(&to_values, targets);

    if options.selects("statements") {
        statements::run(targets);
    }
    if options.selects("ast") {
        ast::run(documents, targets);
    }
    if options.selects("loaded") {
        loaded::run(documents, targets)?;
    }
    if options.selects("small") {
        let results = arithmetic::small_inputs();
        let description = format!("{}: time ÷ {}", results.title, names::LALRPOP_ASCENT);
        targets.add(
            description,
            results.time_ratio(OURS, &[names::LALRPOP_ASCENT]),
            Bound::AtMost(0.7),
        );
    }
    if options.selects("forest") {
        for results in documents.iter().map(json::to_forest).chain([arithmetic::to_forest()]) {
            targets.faster_than_gearley(&results, 1.5);
        }
    }
    if options.selects("ambiguous") {
        ambiguous::run(targets);
    }
    if options.selects("memory") {
        growth::memory::run(targets);
    }
    if options.selects("scaling") {
        scaling::run("Time against input length", scaling::cases(), targets)?;
    }
    if options.selects("features") {
        scaling::run("Time against input length, by feature", growth::features::cases(), targets)?;
    }
    if options.selects("lua") {
        languages::lua::run(options.lua_files.as_deref(), targets)?;
    }
    if options.selects("python") {
        languages::python::run(options.python_files.as_deref(), targets)?;
    }
    if options.selects("toml") {
        match &options.toml_grammar {
            Some(grammar) => languages::toml::run(grammar, targets)?,
            None => eprintln!("leaving out TOML: give --toml-grammar the path of toml.abnf"),
        }
    }
    if options.selects("editing") {
        tools::run(targets)?;
    }
    if options.selects("cold-build") {
        cold_build::run(targets)?;
    }
    Ok(())
}

fn run_standards(
    options: &Options,
    comparison: &Comparison,
    targets: &mut Targets,
) -> Fallible<()> {
    let workloads = ["postgres", "rfc", "standards", "command", "sip-build", "footprint-build"];
    if !workloads.iter().any(|workload| options.selects(workload)) {
        return Ok(());
    }
    let Some(folder) = &options.corpus else {
        eprintln!("leaving out the standards' grammars: give --corpus their folder");
        return Ok(());
    };
    if options.selects("postgres") {
        languages::postgres::run(folder, comparison, targets)?;
    }
    if options.selects("rfc") {
        standards::rfc::run(folder, targets)?;
    }
    if options.selects("footprint-build") {
        cold_build::footprint::run(folder, &comparison.versions, targets)?;
    }
    let standards = corpus::load(folder)?;
    if options.selects("standards") {
        standards::run(&standards, comparison, targets)?;
    }
    if options.selects("command") {
        standards::command::run(&standards, comparison, targets)?;
    }
    if options.selects("sip-build") {
        cold_build::sip::run(&corpus::line_grammar(folder, "sip"), &comparison.versions, targets)?;
    }
    Ok(())
}

/// The targets that JSON and arithmetic share.
fn judge_values(races: &[Results], targets: &mut Targets) {
    if races.is_empty() {
        return;
    }
    for results in races {
        let title = &results.title;
        targets.faster_than_lalrpop_with_logos(results);
        let against_pest = results.time_ratio(OURS, &[names::PEST]);
        targets.add(format!("{title}: time ÷ pest"), against_pest, Bound::Below(1.0));
        let bytes = results.peak_bytes(OURS).map(|bytes| bytes / results.tokens as f64);
        targets.add(format!("{title}: heap bytes a token"), bytes, Bound::AtMost(100.0));
    }
    let ratios: Vec<_> = races.iter().map(|it| it.time_ratio(OURS, &[HAND_WRITTEN])).collect();
    let mean = geometric_mean(&ratios);
    targets.add("Geometric mean of the above: time ÷ hand-written", mean, Bound::AtMost(1.25));
}
