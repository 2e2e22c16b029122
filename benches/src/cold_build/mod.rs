//! A debug build from nothing of a minimal crate that adds numbers. Downloads are not timed.

pub mod footprint;
mod lalrpop;
mod ours;
pub mod sip;
mod with_ast;

use std::path::Path;
use std::process::{self, Command};
use std::time::Instant;
use std::{env, fs};

use crate::Fallible;
use crate::names::*;
use crate::targets::{Bound, Targets};

const PACKAGE: &str =
    "[package]\nname = \"user\"\nversion = \"0.0.0\"\nedition = \"2024\"\n\n[workspace]\n\n";

struct UserCrate {
    /// The end of its `Cargo.toml`.
    dependencies: String,
    /// Each other file's path and text.
    files: &'static [(&'static str, &'static str)],
}

pub fn run(targets: &mut Targets) -> Fallible<()> {
    let crates = [
        (LALRPOP, lalrpop::user_crate()),
        (OURS, ours::user_crate()),
        ("Marpa with `#![ast]`", with_ast::user_crate()),
    ];
    println!("### Cold debug build of a minimal crate\n\n| Parser | Seconds |\n|---|--:|");
    let mut times: Vec<f64> = Vec::new();
    for (name, user) in crates {
        let folder = env::temp_dir().join(format!("marpa-cold-build-{}", process::id()));
        fs::create_dir(&folder)?;
        let seconds = build(&user, &folder);
        let lua_seconds = (name == OURS).then(|| add_lua(&folder));
        fs::remove_dir_all(&folder)?;
        let seconds = seconds?;
        if let Some(lua_seconds) = lua_seconds.transpose()? {
            let description = "Debug build of the whole Lua example on top of that: seconds";
            targets.add(description, Some(lua_seconds), Bound::Below(3.0));
        }
        println!("| {name} | {seconds:.1} |");
        times.push(seconds);
    }
    println!();
    let ratio = times.get(1).map(|ours| ours / times[0]);
    targets.add("Cold debug build of a minimal crate: time ÷ LALRPOP", ratio, Bound::Below(1.0));
    let ratio = times.get(2).map(|with_ast| with_ast / times[0]);
    targets.add("The same with `#![ast]`: time ÷ LALRPOP", ratio, Bound::Below(1.0));
    Ok(())
}

/// Builds the crate, checks that it works, and gives the seconds that the build took.
fn build(user: &UserCrate, folder: &Path) -> Fallible<f64> {
    fs::create_dir(folder.join("src"))?;
    fs::write(folder.join("Cargo.toml"), format!("{PACKAGE}{}", user.dependencies))?;
    for (path, text) in user.files {
        fs::write(folder.join(path), text)?;
    }
    cargo(folder, &["fetch"])?;
    let seconds = time_build(folder)?;
    assert_eq!(cargo(folder, &["run", "--offline", "--", "1 + 2 + 39"])?.trim(), "42");
    Ok(seconds)
}

/// The seconds that it takes to build the `lua` example in a crate whose dependencies are built.
fn add_lua(folder: &Path) -> Fallible<f64> {
    let copy = folder.join("examples/lua");
    fs::create_dir_all(&copy)?;
    for file in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/lua"))? {
        let file = file?;
        fs::copy(file.path(), copy.join(file.file_name()))?;
    }
    let start = Instant::now();
    cargo(folder, &["build", "--offline", "--example", "lua"])?;
    Ok(start.elapsed().as_secs_f64())
}

fn time_build(package: &Path) -> Fallible<f64> {
    let start = Instant::now();
    cargo(package, &["build", "--offline"])?;
    Ok(start.elapsed().as_secs_f64())
}

fn cargo(folder: &Path, arguments: &[&str]) -> Fallible<String> {
    let output = Command::new(env!("CARGO"))
        .args(arguments)
        .current_dir(folder)
        .env("CARGO_TARGET_DIR", folder.join("target"))
        // A compiler cache would make the build a warm one.
        .env("RUSTC_WRAPPER", "")
        .output()?;
    if !output.status.success() {
        return Err(String::from_utf8_lossy(&output.stderr).into());
    }
    Ok(String::from_utf8(output.stdout)?)
}
