//! The command line.

use std::path::PathBuf;

use crate::Fallible;

const USAGE: &str = "\
usage: marpa-benches [OPTION…] [WORKLOAD…]
  --inputs FOLDER        JSON files, in place of a generated one
  --lua-files FOLDER     Lua files, in place of a generated one
  --python-files FOLDER  Python files at any depth, in place of a generated one
  --c-files FOLDER       preprocessed C files at any depth
  --java-files FOLDER    Java files at any depth
  --toml-grammar FILE    the published toml.abnf
  --corpus FOLDER        the standards' grammars and their inputs
  --release-commit REV   the commit to compare with
  --without-release      neither build nor run that commit
  --only-release         skip the tables that compare with other parser generators
  --rows TEXT            of the rows that run in workers, only those whose titles contain TEXT";

const WORKLOADS: [&str; 28] = [
    "json",
    "arithmetic",
    "statements",
    "ast",
    "loaded",
    "small",
    "forest",
    "ambiguous",
    "memory",
    "scaling",
    "features",
    "lua",
    "python",
    "toml",
    "c11",
    "java",
    "postgres",
    "rfc",
    "standards",
    "command",
    "runs",
    "spelling",
    "methods",
    "tricks",
    "editing",
    "cold-build",
    "sip-build",
    "footprint-build",
];

#[derive(Default)]
pub struct Options {
    pub inputs: Option<PathBuf>,
    pub lua_files: Option<PathBuf>,
    pub python_files: Option<PathBuf>,
    pub c_files: Option<PathBuf>,
    pub java_files: Option<PathBuf>,
    pub toml_grammar: Option<PathBuf>,
    pub corpus: Option<PathBuf>,
    pub release_commit: Option<String>,
    pub without_release: bool,
    pub only_release: bool,
    pub row_filter: String,
    workload_prefixes: Vec<String>,
}

impl Options {
    pub fn from_arguments(mut arguments: impl Iterator<Item = String>) -> Fallible<Self> {
        let mut options = Self::default();
        while let Some(argument) = arguments.next() {
            let mut value = || arguments.next().ok_or_else(|| format!("{argument} needs a value"));
            match argument.as_str() {
                "--inputs" => options.inputs = Some(value()?.into()),
                "--lua-files" => options.lua_files = Some(value()?.into()),
                "--python-files" => options.python_files = Some(value()?.into()),
                "--c-files" => options.c_files = Some(value()?.into()),
                "--java-files" => options.java_files = Some(value()?.into()),
                "--toml-grammar" => options.toml_grammar = Some(value()?.into()),
                "--corpus" => options.corpus = Some(value()?.into()),
                "--release-commit" => options.release_commit = Some(value()?),
                "--without-release" => options.without_release = true,
                "--only-release" => options.only_release = true,
                "--rows" => options.row_filter = value()?,
                prefix if WORKLOADS.iter().any(|workload| workload.starts_with(prefix)) => {
                    options.workload_prefixes.push(argument);
                }
                _ => {
                    let workloads = WORKLOADS.join(", ");
                    let problem = format!("no workload starts with `{argument}`");
                    return Err(format!("{problem}\n{USAGE}\nworkloads: {workloads}").into());
                }
            }
        }
        Ok(options)
    }

    /// The workloads that time a build take minutes, so they run only when they are named.
    pub fn selects(&self, workload: &str) -> bool {
        if self.workload_prefixes.is_empty() {
            return !workload.ends_with("-build");
        }
        self.workload_prefixes.iter().any(|prefix| workload.starts_with(prefix))
    }
}
