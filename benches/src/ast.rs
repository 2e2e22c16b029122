//! `#![ast]` beside the actions that build a boxed tree, from the same grammars.

use std::hint::black_box;
use std::time::Duration;

use marpa_runtime::Arena;

use crate::json::{self, input::Document};
use crate::race::{best_turns, time};
use crate::statements::{self, input::Lookahead};
use crate::targets::{Bound, Targets};

#[marpa_derive::grammar]
pub mod json_tree {
    rules! {
        #![ast]
        include "src/json/ours.marpa";
        pub root = value;
    }
}

#[marpa_derive::grammar]
pub mod statement_tree {
    rules! {
        #![ast]
        include "src/statements/ours.marpa";
        pub root = block;
    }
}

pub fn run(documents: &[Document], targets: &mut Targets) {
    println!("### Typed trees\n\n| Input | `ast`, ms | Boxed actions, ms |\n|---|--:|--:|");
    for Document { name, text } in documents {
        let in_arena = |arena: &Arena| {
            black_box(json_tree::RootParser::new().ast(text, arena).expect("valid JSON"));
        };
        compare(&format!("JSON, {name}"), in_arena, || time(|| json::ours::parse(text)), targets);
    }
    let text = statements::input::program(statements::BYTES, Lookahead::One);
    let in_arena = |arena: &Arena| {
        black_box(statement_tree::RootParser::new().ast(&text, arena).expect("a valid program"));
    };
    compare("Statements, 2 MB", in_arena, || time(|| statements::ours::parse(&text)), targets);
    println!();
}

/// Each run has a new arena. Freeing is left out on both sides, which favours the boxes.
fn compare(
    title: &str,
    in_arena: impl Fn(&Arena),
    boxed: impl Fn() -> Duration,
    targets: &mut Targets,
) {
    let filled_arena = || {
        let arena = Arena::new();
        in_arena(&arena);
        arena
    };
    let times = best_turns(&mut [Box::new(|| Ok(time(filled_arena))), Box::new(|| Ok(boxed()))])
        .expect("a run in this process cannot fail");
    let [ast, boxed] = [times[0], times[1]].map(|time| time.as_secs_f64() * 1e3);
    println!("| {title} | {ast:.2} | {boxed:.2} |");
    targets.add(format!("{title}: `ast` ÷ boxed actions"), Some(ast / boxed), Bound::AtMost(1.0));
}
