//! Exports a commit, and builds programs from it.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use crate::Fallible;

/// The benchmark's package is renamed in the copy, so that both programs fit in one target folder
/// and the peers are built once.
const COPY_NAME: &str = "marpa-benches-release";

/// The target folder that this program was built in.
pub fn target_folder() -> Fallible<PathBuf> {
    Ok(env::current_exe()?.ancestors().nth(2).ok_or("there is no target folder")?.to_owned())
}

/// Exports `commit` from `repository` unless an earlier run did, and returns its folder.
pub fn sources(repository: &Path, commit: &str) -> Fallible<PathBuf> {
    let git = || {
        let mut git = Command::new("git");
        git.current_dir(repository);
        git
    };
    let hash = output(git().args(["rev-parse", "--verify", &format!("{commit}^{{commit}}")]))
        .map_err(|error| format!("{error}\nfetch {commit}, or pass --without-release"))?;
    let folder = target_folder()?.join("exports").join(hash.trim());
    if !folder.exists() {
        // An interrupted export must not look like a finished one.
        let (partial, archive) = (folder.with_extension("partial"), folder.with_extension("tar"));
        fs::create_dir_all(&partial)?;
        output(git().args(["archive", hash.trim(), "--output"]).arg(&archive))?;
        output(Command::new("tar").arg("-xf").arg(&archive).current_dir(&partial))?;
        fs::remove_file(archive)?;
        fs::rename(partial, &folder)?;
    }
    Ok(folder)
}

/// Builds the benchmark of the repository `today` against the crates in `export`.
pub fn build_benchmark(today: &Path, export: &Path) -> Fallible<PathBuf> {
    let (source, copy) = (today.join("benches"), export.join("benches"));
    let mut files = read_package(&source)?;
    let manifest = fs::read_to_string(source.join("Cargo.toml"))?;
    let manifest = manifest.replacen("marpa-benches", COPY_NAME, 1);
    let manifest = manifest.replacen(r#"default = ["unreleased"]"#, "default = []", 1);
    files.insert("Cargo.toml".into(), manifest.into_bytes());
    // Copying unchanged files would make Cargo build them again.
    if read_package(&copy).ok().as_ref() != Some(&files) {
        fs::remove_dir_all(&copy)?;
        for (path, bytes) in files {
            let path = copy.join(path);
            fs::create_dir_all(path.parent().expect("a file is in a folder"))?;
            fs::write(path, bytes)?;
        }
        fs::copy(source.join("Cargo.lock"), copy.join("Cargo.lock"))?;
    }
    build(&copy, COPY_NAME, &target_folder()?)
}

/// Builds the `marpa` command from the sources in `root`.
pub fn build_command(root: &Path) -> Fallible<PathBuf> {
    build(&root.join("marpa-cli"), "marpa", &target_folder_of(root)?)
}

/// Builds an example from the sources in `root`, with Cargo's release profile and no symbols.
pub fn build_stripped_example(root: &Path, name: &str) -> Fallible<PathBuf> {
    let target = target_folder_of(root)?;
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["rustc", "--release", "--example", name, "--target-dir"]).arg(&target);
    output(cargo.args(["--", "-C", "strip=symbols"]).current_dir(root))?;
    Ok(target.join("release/examples").join(format!("{name}{}", env::consts::EXE_SUFFIX)))
}

/// Cargo cannot tell two copies of one workspace apart, so each needs its own target folder.
fn target_folder_of(root: &Path) -> Fallible<PathBuf> {
    Ok(target_folder()?.join("commands").join(root.file_name().unwrap_or_default()))
}

fn build(package: &Path, program: &str, target: &Path) -> Fallible<PathBuf> {
    let arguments = ["build", "--release", "--bin", program, "--target-dir"];
    output(Command::new(env!("CARGO")).args(arguments).arg(target).current_dir(package))?;
    Ok(target.join("release").join(format!("{program}{}", env::consts::EXE_SUFFIX)))
}

/// Reads the manifest and the sources of a package, by their paths within it.
fn read_package(package: &Path) -> Fallible<BTreeMap<PathBuf, Vec<u8>>> {
    let mut files = BTreeMap::new();
    let mut pending = Vec::from(["Cargo.toml", "build.rs", "src"].map(PathBuf::from));
    while let Some(path) = pending.pop() {
        let full_path = package.join(&path);
        if full_path.is_dir() {
            for entry in fs::read_dir(full_path)? {
                pending.push(path.join(entry?.file_name()));
            }
        } else {
            files.insert(path, fs::read(full_path)?);
        }
    }
    Ok(files)
}

/// Runs `command` and returns what it printed. Its messages go to our standard error.
pub fn output(command: &mut Command) -> Fallible<String> {
    let output = command.stderr(Stdio::inherit()).output();
    match output.map_err(|error| format!("cannot run {command:?}: {error}"))? {
        output if output.status.success() => Ok(String::from_utf8(output.stdout)?),
        _ => Err(format!("{command:?} failed").into()),
    }
}
