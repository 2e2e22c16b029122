//! A grammar that is read at run time, beside the same grammar compiled in.

use std::time::Duration;

use marpa_build::Grammar;

use crate::Fallible;
use crate::ast::{json_tree, statement_tree};
use crate::json::input::Document;
use crate::race::best_times;
use crate::statements::{self, input::Lookahead};
use crate::targets::{Bound, Targets};

pub fn run(documents: &[Document], targets: &mut Targets) -> Fallible<()> {
    println!("### A grammar read at run time\n");
    println!("| Work | At run time, ms | Compiled in, ms |\n|---|--:|--:|");
    let mut record = |title: String, times: Vec<Duration>| {
        let [loaded, compiled] = [times[0], times[1]].map(|time| time.as_secs_f64() * 1e3);
        println!("| {title} | {loaded:.2} | {compiled:.2} |");
        let description = format!("{title}: read at run time ÷ compiled in");
        targets.add(description, Some(loaded / compiled), Bound::AtMost(1.3));
    };
    // The two generated parsers share no trait.
    macro_rules! compare {
        ($title:expr, $loaded:expr, $compiled:expr, $text:expr) => {
            let checks = best_times(&[&|| $loaded.check($text).unwrap(), &|| {
                $compiled.check($text).unwrap()
            }]);
            record(format!("`check` of {}", $title), checks);
            let trees =
                best_times(&[&|| $loaded.tree($text).unwrap(), &|| $compiled.tree($text).unwrap()]);
            record(format!("`tree` of {}", $title), trees);
        };
    }
    let loaded = load(include_str!("json/ours.marpa"), "value")?;
    for Document { name, text } in documents {
        compare!(format!("JSON, {name}"), loaded, json_tree::RootParser::new(), text);
    }
    let loaded = load(include_str!("statements/ours.marpa"), "block")?;
    let text = statements::input::program(statements::BYTES, Lookahead::One);
    compare!("statements, 2 MB", loaded, statement_tree::RootParser::new(), &text);
    println!();
    Ok(())
}

/// The parser for the same `root` rule as the compiled grammars have.
fn load(rules: &str, start: &str) -> Fallible<marpa_build::Parser> {
    Ok(Grammar::from_text(&format!("{rules}\npub root = {start};"))?.parser("root")?)
}
