//! What a grammar costs a program, beside the release: the size of its module and of the program,
//! and the time of a debug build after an edit.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, process};

use super::{PACKAGE, cargo, ours, time_build};
use crate::Fallible;
use crate::languages::{conflicts, postgres};
use crate::release::{NO_SLOWER, Version, export};
use crate::targets::{Bound, Targets};

const ROUNDS: usize = 3;

const BUILD_SCRIPT: &str =
    "fn main() { marpa_build::Builder::new().process_file(\"src/postgres.marpa\").unwrap(); }";

/// A program whose own code is edited by changing the `0`.
const MAIN: &str = r#"marpa_runtime::marpa_mod!(postgres);

fn main() {
    postgres::StatementsParser::new().tree("select 0").unwrap();
}
"#;

pub fn run(corpus: &Path, versions: &[Version], targets: &mut Targets) -> Fallible<()> {
    let folder = env::temp_dir().join(format!("marpa-footprint-{}", process::id()));
    fs::create_dir(&folder)?;
    let outcome = measure(&postgres::grammar(corpus), versions, &folder, targets);
    fs::remove_dir_all(&folder)?;
    outcome
}

fn measure(
    postgres: &Path,
    versions: &[Version],
    folder: &Path,
    targets: &mut Targets,
) -> Fallible<()> {
    let names: Vec<_> = versions.iter().map(|version| version.name).collect();
    println!("### What a grammar costs a program\n\n| Figure | {} |", names.join(" | "));
    println!("|---|{}", "--:|".repeat(names.len()));
    let row = |title: &str, figures: Vec<f64>| {
        let cells: Vec<_> = figures.iter().map(|figure| format!("{figure:.3}")).collect();
        println!("| {title} | {} |", cells.join(" | "));
        (Some(figures[0]), figures.get(1).map(|release| figures[0] / release))
    };
    let of_each = |figure: &dyn Fn(&Version) -> Fallible<f64>| {
        versions.iter().map(figure).collect::<Fallible<Vec<_>>>()
    };

    for (name, grammar, most) in
        [("Java", conflicts::JAVA.grammar(), 2.0), ("PostgreSQL", postgres, 8.0)]
    {
        let title = format!("{name}'s module, MB");
        let (size, _) = row(&title, of_each(&|version| module_megabytes(version, grammar))?);
        targets.add(title, size, Bound::Below(most));
    }
    let (_, ratio) = row("The `calc` example, stripped, MB", of_each(&calc_megabytes)?);
    targets.add("The `calc` example, stripped: size ÷ the release", ratio, Bound::AtMost(1.0));

    let packages = |name: &str| -> Vec<PathBuf> {
        (0..versions.len()).map(|index| folder.join(format!("{name}-{index}"))).collect()
    };
    let title = "Cold debug build of a minimal crate";
    let (_, ratio) = row(&format!("{title}, s"), cold_seconds(versions, &packages("minimal"))?);
    targets.add(format!("{title}: time ÷ the release"), ratio, Bound::AtMost(NO_SLOWER));
    let title = "Debug build after an edit beside PostgreSQL's module";
    let (_, ratio) =
        row(&format!("{title}, s"), edit_seconds(postgres, versions, &packages("postgres"))?);
    targets.add(format!("{title}: time ÷ the release"), ratio, Bound::AtMost(NO_SLOWER));
    println!();
    Ok(())
}

fn module_megabytes(version: &Version, grammar: &Path) -> Fallible<f64> {
    let mut command = Command::new(export::build_command(&version.root)?);
    Ok(export::output(command.arg("compile").arg(grammar))?.len() as f64 / 1e6)
}

fn calc_megabytes(version: &Version) -> Fallible<f64> {
    Ok(fs::metadata(export::build_stripped_example(&version.root, "calc")?)?.len() as f64 / 1e6)
}

fn cold_seconds(versions: &[Version], packages: &[PathBuf]) -> Fallible<Vec<f64>> {
    for (version, package) in versions.iter().zip(packages) {
        create(package, &ours::dependencies(&version.root), ours::MAIN)?;
    }
    best_builds(packages, |package, _| cargo(package, &["clean", "--offline"]).map(drop))
}

fn edit_seconds(grammar: &Path, versions: &[Version], packages: &[PathBuf]) -> Fallible<Vec<f64>> {
    for (version, package) in versions.iter().zip(packages) {
        let root = version.root.display();
        let dependencies = format!(
            "[dependencies]\nmarpa-runtime = {{ path = '{root}/marpa-runtime' }}\n\
             [build-dependencies]\nmarpa-build = {{ path = '{root}/marpa-build' }}\n"
        );
        create(package, &dependencies, MAIN)?;
        fs::write(package.join("build.rs"), BUILD_SCRIPT)?;
        fs::write(package.join("src/postgres.marpa"), fs::read(grammar)?)?;
        cargo(package, &["run", "--offline"])?;
    }
    best_builds(packages, |package, round| {
        Ok(fs::write(package.join("src/main.rs"), MAIN.replace('0', &(round + 1).to_string()))?)
    })
}

fn create(package: &Path, dependencies: &str, main: &str) -> Fallible<()> {
    fs::create_dir_all(package.join("src"))?;
    fs::write(package.join("Cargo.toml"), format!("{PACKAGE}{dependencies}"))?;
    fs::write(package.join("src/main.rs"), main)?;
    cargo(package, &["fetch"]).map(drop)
}

/// The seconds of each package's best build. They take turns, and `prepare` gives each something to do.
fn best_builds(
    packages: &[PathBuf],
    prepare: impl Fn(&Path, usize) -> Fallible<()>,
) -> Fallible<Vec<f64>> {
    let mut seconds = vec![f64::INFINITY; packages.len()];
    for round in 0..ROUNDS {
        for (best, package) in seconds.iter_mut().zip(packages) {
            prepare(package, round)?;
            *best = best.min(time_build(package)?);
        }
    }
    Ok(seconds)
}
