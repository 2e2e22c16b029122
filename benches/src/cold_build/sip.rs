//! The debug build of a crate that gives the SIP grammar to the macro, beside the release.

use std::path::Path;

use std::{env, fs, process};

use super::{PACKAGE, cargo, ours, time_build};
use crate::Fallible;
use crate::release::{NO_SLOWER, Version};
use crate::targets::{Bound, Targets};

const ROUNDS: usize = 3;

const MAIN: &str = r#"#[marpa_derive::grammar(file = "src/sip.abnf")]
mod sip {}

fn main() {
    sip::MessageStreamParser::new().check("SIP/2.0 200 OK\r\n\r\n").unwrap();
}
"#;

pub fn run(grammar: &Path, versions: &[Version], targets: &mut Targets) -> Fallible<()> {
    let folder = env::temp_dir().join(format!("marpa-sip-build-{}", process::id()));
    fs::create_dir(&folder)?;
    let seconds = measure(grammar, versions, &folder);
    fs::remove_dir_all(&folder)?;
    let seconds = seconds?;
    println!("### Debug build of a crate with the SIP grammar\n");
    println!("| Parser | Seconds from nothing | Seconds for the crate alone |\n|---|--:|--:|");
    for (version, [cold, alone]) in versions.iter().zip(&seconds) {
        println!("| {} | {cold:.1} | {alone:.2} |", version.name);
    }
    println!();
    for (index, kind) in ["from nothing", "the crate alone"].into_iter().enumerate() {
        let ratio = seconds.get(1).map(|release| seconds[0][index] / release[index]);
        let description = format!("Debug build with the SIP grammar, {kind}: time ÷ the release");
        targets.add(description, ratio, Bound::AtMost(NO_SLOWER));
    }
    Ok(())
}

/// For each version, the seconds of one build from nothing, and the best of those of the crate alone.
fn measure(grammar: &Path, versions: &[Version], folder: &Path) -> Fallible<Vec<[f64; 2]>> {
    let packages: Vec<_> =
        (0..versions.len()).map(|index| folder.join(index.to_string())).collect();
    let mut seconds = Vec::new();
    for (version, package) in versions.iter().zip(&packages) {
        let manifest = format!("{PACKAGE}{}", ours::dependencies(&version.root));
        fs::create_dir_all(package.join("src"))?;
        fs::write(package.join("Cargo.toml"), manifest)?;
        fs::write(package.join("src/main.rs"), MAIN)?;
        fs::write(package.join("src/sip.abnf"), fs::read(grammar)?)?;
        cargo(package, &["fetch"])?;
        seconds.push([time_build(package)?, f64::INFINITY]);
        cargo(package, &["run", "--offline"])?;
    }
    for _ in 0..ROUNDS {
        for ([_, best], package) in seconds.iter_mut().zip(&packages) {
            cargo(package, &["clean", "--offline", "--package", "user"])?;
            *best = best.min(time_build(package)?);
        }
    }
    Ok(seconds)
}
