//! How soon the language server and the playground answer an edit to the Lua grammar.

mod lsp;
mod playground;

use std::time::{Duration, Instant};

use marpa_build::Grammar;

use crate::Fallible;
use crate::race::best_turns;
use crate::release::{Version, export};
use crate::targets::{Bound, Targets};

pub fn run(targets: &mut Targets) -> Fallible<()> {
    let root = Version::today()?.root;
    let (marpa, lua) = (export::build_command(&root)?, root.join("examples/lua/lua.marpa"));
    let (mut server, mut page) =
        (lsp::LanguageServer::start(&marpa)?, playground::Playground::start(&marpa)?);
    let times = best_turns(&mut [
        Box::new(|| time(|| server.edit())),
        Box::new(|| time(|| Ok(Grammar::from_file(&lua)?))),
        Box::new(|| time(|| Ok(page.edit()?))),
        Box::new(|| time(|| Ok(Grammar::from_file(&lua)?.compile(None)?))),
    ])?;
    println!(
        "### An edit to the Lua grammar\n\n| Tool | ms | The compiler | Its ms |\n|---|--:|---|--:|"
    );
    // Each tool is compared with as much of the compiler as its answer needs.
    let rows = [("The language server", "reads it"), ("The playground", "builds its tables")];
    for ((tool, work), times) in rows.into_iter().zip(times.chunks(2)) {
        let [answer, load] = [times[0], times[1]].map(|time| time.as_secs_f64() * 1e3);
        println!("| {tool} | {answer:.2} | {work} | {load:.2} |");
        targets.add(
            format!("{tool}: time for an edit ÷ the compiler's"),
            Some(answer / load),
            Bound::AtMost(2.0),
        );
    }
    println!();
    Ok(())
}

fn time<V>(work: impl FnOnce() -> Fallible<V>) -> Fallible<Duration> {
    let start = Instant::now();
    work().map(|_| start.elapsed())
}
