//! Python to a concrete syntax tree, with the grammar of the `python` example.

use std::hint::black_box;
use std::path::Path;

use marpa_runtime::{Error, Tree};

use super::syntax_trees;
use crate::names::OURS;
use crate::race::Race;
use crate::targets::{Bound, Targets};
use crate::{Fallible, files};

#[marpa_derive::grammar(file = "../examples/python/python.marpa")]
mod grammar {}

pub const GRAMMAR: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/python/python.marpa");
const TREE_SITTER: &str = "tree-sitter-python";

/// The valid `.py` files in and below `folder`, or else a generated program.
pub fn inputs(folder: Option<&Path>) -> Fallible<Vec<String>> {
    let mut files = folder.map_or_else(|| Ok(vec![program(1_000_000)]), read_files)?;
    // A library's tests hold invalid files on purpose, and recovering from errors is other work.
    let (found, mut peer) = (files.len(), peer_parser());
    files.retain(|text| tree(text).is_ok());
    let accepted = files.len();
    files.retain(|text| peer_accepts(&mut peer, text));
    if files.len() < found {
        let (ours, theirs) = (found - accepted, accepted - files.len());
        eprintln!(
            "leaving out {ours} files that {OURS} rejects, and {theirs} that only its peer does"
        );
    }
    if files.is_empty() {
        return Err("there is no Python file that both parsers accept".into());
    }
    Ok(files)
}

pub fn run(folder: Option<&Path>, targets: &mut Targets) -> Fallible<()> {
    let files = inputs(folder)?;
    let mut tokens = 0;
    for text in &files {
        tokens += tree(text)?.root().descendants().filter(|node| node.is_token()).count();
    }
    let mut race = Race::new(format!("Python to a tree, {} files", files.len()), tokens);
    race.enter(OURS, || files.iter().filter(|text| black_box(tree(text)).is_ok()).count());
    race.enter(TREE_SITTER, || {
        let mut peer = peer_parser();
        files.iter().filter(|text| peer_accepts(&mut peer, text)).count()
    });
    let ratio = race.run().time_ratio(TREE_SITTER, &[OURS]);
    let description = format!("Python to a tree: times faster than {TREE_SITTER}");
    targets.add(description, ratio, Bound::AtLeast(2.0));
    Ok(())
}

pub fn tree(text: &str) -> Result<Tree<'_>, Error> {
    grammar::FileParser::new().tree(text)
}

fn peer_parser() -> tree_sitter::Parser {
    syntax_trees::parser(tree_sitter_python::LANGUAGE)
}

fn peer_accepts(parser: &mut tree_sitter::Parser, text: &str) -> bool {
    syntax_trees::without_errors(parser, text).is_some()
}

fn read_files(folder: &Path) -> Fallible<Vec<String>> {
    files::below(folder, &["py"])?.iter().map(|path| files::read(path)).collect()
}

fn program(bytes: usize) -> String {
    let mut random = fastrand::Rng::with_seed(6);
    let mut text = String::new();
    while text.len() < bytes {
        text += &format!("def step_{}(self, size: int = 0, *rest):\n", random.u32(..500));
        write_block(&mut text, 1, &mut random);
        text += "\n";
    }
    text
}

fn write_block(text: &mut String, depth: usize, random: &mut fastrand::Rng) {
    const DEEPEST: usize = 4;
    for _ in 0..random.u8(1..6) {
        let (name, number) = (format!("item_{}", random.u32(..500)), random.u32(..10_000));
        let line = match random.u8(..if depth < DEEPEST { 9 } else { 6 }) {
            0 => format!("{name} = {{'size': {number}, \"parts\": [1.5, not {name}]}}"),
            1 => format!("self.{name}.grow(({number} + 1) // 2,\n            by=size)"),
            2 => format!("total += sum(part * 2 for part in {name}[1:] if part)"),
            3 => format!("print(f\"{{{name}!r}} has {{size:>8}} parts\")  # Step {number}."),
            4 => format!("\"\"\"Returns the size of {name}, or else {number}.\"\"\""),
            5 => format!("return {name} if size else None"),
            6 => format!("if {name} is not None and len({name}) >= {number}:"),
            7 => format!("for key, value in {name}.items():"),
            _ => format!("with open({name}) as file:"),
        };
        *text += &format!("{}{line}\n", "    ".repeat(depth));
        if line.ends_with(':') {
            write_block(text, depth + 1, random);
        }
    }
}
