//! PostgreSQL's grammar of 3,400 alternatives, beside the release and PostgreSQL's own parser.

use std::path::{Path, PathBuf};

use crate::release::table::{self, Comparison};
use crate::standards::peers::{self, Peer};
use crate::targets::Targets;
use crate::worker::Work;
use crate::{Fallible, files};

pub fn grammar(corpus: &Path) -> PathBuf {
    corpus.join("speed/postgres/postgres.marpa")
}

pub fn run(corpus: &Path, comparison: &Comparison, targets: &mut Targets) -> Fallible<()> {
    let grammar = &grammar(corpus);
    let texts = [files::read(&grammar.with_file_name("statements.sql"))?];
    let peer = own_parser();
    table::print_heading("PostgreSQL");
    for (method, is_first) in [("check", true), ("tree", true), ("check", false), ("tree", false)] {
        let work = Work::Loaded { method, grammar, start: "statements" };
        // The packed tables are searched at first, and the steps that were found are then remembered.
        let (mut entries, run) = match is_first {
            true => (comparison.cold_workers(work, &texts), "in a new process"),
            false => (comparison.warm_workers(work, &texts), "repeated"),
        };
        entries.extend(peer.iter().map(|peer| peers::enter(peer, &texts)));
        let title = format!("PostgreSQL, {method}, {run}");
        targets.no_slower_than_release(&title, &table::run_row(&title, &texts, entries)?);
    }
    println!();
    Ok(())
}

/// It builds PostgreSQL's raw parse tree of each statement, and returns only where they lie.
#[cfg(feature = "pg-query")]
fn own_parser() -> Option<Peer> {
    Some(("pg_query", Box::new(|text| pg_query::split_with_parser(text).is_ok())))
}

#[cfg(not(feature = "pg-query"))]
fn own_parser() -> Option<Peer> {
    eprintln!("leaving out PostgreSQL's own parser: build with `--features pg-query`");
    None
}
