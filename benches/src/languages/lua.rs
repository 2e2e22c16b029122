//! Lua to a concrete syntax tree, with the grammar of the `lua` example.

use std::hint::black_box;
use std::path::Path;

use marpa_runtime::__private::Parser;
use marpa_runtime::{EntryPoint, Error, Tree};

use super::syntax_trees;
use crate::names::OURS;
use crate::race::Race;
use crate::targets::{Bound, Targets};
use crate::{Fallible, files};

#[path = "../../../examples/lua/brackets.rs"]
mod brackets;

#[marpa_derive::grammar(file = "../examples/lua/lua.marpa")]
mod grammar {
    use super::brackets::{bracket_comment_end, long_bracket_end};
}

const TREE_SITTER: &str = "tree-sitter-lua";

pub const PARSER: Parser<'static> = grammar::ChunkParser::PARSER;

fn tree(text: &str) -> Result<Tree<'_>, Error> {
    grammar::ChunkParser::new().tree(text)
}

/// The `.lua` files in `folder`, or else a generated program.
pub fn inputs(folder: Option<&Path>) -> Fallible<Vec<String>> {
    folder.map_or_else(|| Ok(vec![program(1_000_000)]), read_files)
}

pub fn run(folder: Option<&Path>, targets: &mut Targets) -> Fallible<()> {
    let files = inputs(folder)?;
    let mut tokens = 0;
    for text in &files {
        tokens += tree(text)?.root().descendants().filter(|node| node.is_token()).count();
    }
    let mut race = Race::new(format!("Lua to a tree, {} files", files.len()), tokens);
    race.enter(OURS, || files.iter().filter(|text| black_box(tree(text)).is_ok()).count());
    race.enter(TREE_SITTER, || {
        let mut parser = syntax_trees::parser(tree_sitter_lua::LANGUAGE);
        files.iter().filter_map(|text| syntax_trees::without_errors(&mut parser, text)).count()
    });
    let ratio = race.run().time_ratio(TREE_SITTER, &[OURS]);
    targets.add("Lua to a tree: times faster than tree-sitter-lua", ratio, Bound::AtLeast(3.0));
    Ok(())
}

fn read_files(folder: &Path) -> Fallible<Vec<String>> {
    let paths = files::below(folder, &["lua"])?;
    let files = paths.iter().map(|path| files::read(path)).collect::<Fallible<Vec<_>>>()?;
    if files.is_empty() {
        Err(format!("{} has no .lua file", folder.display()).into())
    } else {
        Ok(files)
    }
}

fn program(bytes: usize) -> String {
    let mut random = fastrand::Rng::with_seed(5);
    let mut text = String::new();
    while text.len() < bytes {
        let (name, number) = (format!("item_{}", random.u32(..500)), random.u32(..10_000));
        text += &match random.u8(..6) {
            0 => format!("local {name} = {{ size = {number}, 'a', [1.5] = not {name} }}\n"),
            1 => {
                format!("function {name}:grow(by, ...)\n  return self.size * by + #{{...}}\nend\n")
            }
            2 => format!(
                "if {name} and {name}.size >= {number} then print(\"big\") else {name} = nil end\n"
            ),
            3 => format!("for key, value in pairs({name}) do total[key] = value .. ',' end\n"),
            4 => format!("-- Step {number} of the list.\n{name}:grow(({number} + 1) // 2)\n"),
            _ => format!("while {name} < {number} do {name} = {name} + math.max(1, -step) end\n"),
        };
    }
    text
}
