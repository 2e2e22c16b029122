//! C11 and Java 17 with the conflicts of their standards, beside tree-sitter and the release.
//!
//! Each of our runs is a new process, so it pays for learning the stretches that it then recalls.

use std::cell::RefCell;
use std::hint::black_box;
use std::path::{Path, PathBuf};

use marpa_runtime::__private::Parser;
use tree_sitter::Language;

use super::syntax_trees;
use crate::names::OURS;
use crate::release::command::Commands;
use crate::release::table::{self, Comparison, Times};
use crate::standards::peers::{self, Peer};
use crate::targets::{Bound, Targets};
use crate::worker::Work;
use crate::{Fallible, files};

const TREE_SITTER: &str = "tree-sitter";

/// A language whose grammar is beside this file.
pub struct Standard {
    pub name: &'static str,
    grammar: &'static str,
    pub start: &'static str,
    extensions: &'static [&'static str],
    peer: fn() -> Language,
}

pub const C: Standard = Standard {
    name: "C11",
    grammar: concat!(env!("CARGO_MANIFEST_DIR"), "/src/languages/c11.marpa"),
    start: "translation_unit",
    extensions: &["c", "i"],
    peer: || tree_sitter_c::LANGUAGE.into(),
};

pub const JAVA: Standard = Standard {
    name: "Java 17",
    grammar: concat!(env!("CARGO_MANIFEST_DIR"), "/src/languages/java17.marpa"),
    start: "CompilationUnit",
    extensions: &["java"],
    peer: || tree_sitter_java::LANGUAGE.into(),
};

impl Standard {
    pub fn grammar(&self) -> &'static Path {
        Path::new(self.grammar)
    }

    pub fn run(
        &self,
        folder: &Path,
        comparison: &Comparison,
        targets: &mut Targets,
    ) -> Fallible<()> {
        let (paths, texts) = self.inputs(folder)?;
        let (name, grammar, start) = (self.name, self.grammar(), self.start);
        table::print_heading(&format!("{name}, {} files", texts.len()));
        let mut row = |work: &str, entries| -> Fallible<()> {
            let title = format!("{name}, {work}");
            judge(&title, &table::run_row(&title, &texts, entries)?, targets);
            Ok(())
        };
        let (building, printing) =
            (self.peer(|_| ()), self.peer(|root| drop(black_box(root.to_sexp()))));
        let ours =
            |method| comparison.cold_workers(Work::Loaded { method, grammar, start }, &texts);
        row("check", ours("check"))?;
        row("tree", ours("tree").into_iter().chain([peers::enter(&building, &texts)]).collect())?;
        let mut entries =
            Commands::build(comparison)?.printing(grammar, start, &paths, &["--format", "sexp"]);
        entries.push(peers::enter(&printing, &texts));
        row("the command printing the trees", entries)?;
        println!();
        Ok(())
    }

    /// The files that both parsers accept, with their texts.
    pub fn inputs(&self, folder: &Path) -> Fallible<(Vec<PathBuf>, Vec<String>)> {
        let compiled = marpa_build::Grammar::from_file(self.grammar)?.compile(Some(self.start))?;
        let (tables, (_, peer_accepts)) = (compiled.tables(), self.peer(|_| ()));
        let (mut paths, mut texts) = (Vec::new(), Vec::new());
        for path in files::below(folder, self.extensions)? {
            let text = files::read(&path)?;
            if Parser::new(&tables, 0).check(&text).is_err() {
                eprintln!("leaving out {}, which {OURS} rejects", path.display());
            } else if !peer_accepts(&text) {
                eprintln!("leaving out {}, which {TREE_SITTER} rejects", path.display());
            } else {
                paths.push(path);
                texts.push(text);
            }
        }
        if paths.is_empty() {
            return Err(
                format!("there is no file of {} that both parsers accept", self.name).into()
            );
        }
        Ok((paths, texts))
    }

    fn peer(&self, use_root: fn(tree_sitter::Node<'_>)) -> Peer {
        let parser = RefCell::new(syntax_trees::parser((self.peer)()));
        let accepts = move |text: &str| {
            let tree = syntax_trees::without_errors(&mut parser.borrow_mut(), text);
            tree.map(|tree| use_root(tree.root_node())).is_some()
        };
        (TREE_SITTER, Box::new(accepts))
    }
}

fn judge(title: &str, times: &Times, targets: &mut Targets) {
    targets.no_slower_than_release(title, times);
    if let Some(ratio) = times.ratio(OURS, TREE_SITTER) {
        targets.add(format!("{title}: time ÷ {TREE_SITTER}"), Some(ratio), Bound::AtMost(0.5));
    }
}
