//! The readings of an English sentence, likeliest first. The weights are made up.
//!
//! `cargo run --example english -- 'time flies like an arrow'`

use std::process::ExitCode;

#[marpa_derive::grammar]
mod english {
    rules! {
        skip r"\s+";

        pub sentence = #[weight(0.9)] noun_phrase verb_phrase
                     | #[weight(0.1)] verb_phrase;

        noun_phrase = #[weight(0.3)] noun
                    | #[weight(0.4)] article noun
                    | #[weight(0.1)] noun noun
                    | #[weight(0.2)] noun_phrase prepositional_phrase;

        verb_phrase = #[weight(0.3)] verb
                    | #[weight(0.4)] verb noun_phrase
                    | #[weight(0.3)] verb_phrase prepositional_phrase;

        prepositional_phrase = preposition noun_phrase;

        article = #[weight(0.3)] "a" | #[weight(0.2)] "an" | #[weight(0.5)] "the";
        preposition = #[weight(0.4)] "like" | #[weight(0.6)] "with";
        verb = #[weight(0.1)] "time" | #[weight(0.5)] "flies" | #[weight(0.4)] "like";
        noun = #[weight(0.3)] "time" | #[weight(0.1)] "flies" | #[weight(0.2)] "arrow"
             | #[weight(0.2)] "fruit" | #[weight(0.2)] "banana";
    }
}

const MOST_SHOWN: usize = 10;

/// Lists each tree with its share of the total weight.
fn readings(sentence: &str) -> Result<Vec<(f64, String)>, marpa_runtime::Error> {
    let forest = english::SentenceParser::new().forest(sentence)?;
    let total = forest.log_total_weight();
    let trees = forest.trees().take(MOST_SHOWN);
    Ok(trees.map(|tree| ((tree.log_weight() - total).exp(), tree.to_string())).collect())
}

fn main() -> ExitCode {
    let sentence = std::env::args().nth(1);
    match readings(sentence.as_deref().unwrap_or("time flies like an arrow")) {
        Ok(readings) => {
            for (share, tree) in readings {
                println!("{:5.1}%  {tree}", share * 100.0);
            }
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}

#[test]
fn time_is_what_flies() {
    let readings = readings("time flies like an arrow").unwrap();
    assert_eq!(readings.len(), 4);
    assert!(readings[0].1.contains(r#"(verb "flies")"#), "{readings:?}");
    assert!(readings.is_sorted_by(|a, b| a.0 >= b.0));
    assert!((readings.iter().map(|it| it.0).sum::<f64>() - 1.0).abs() < 1e-6);
}

#[test]
fn fruit_flies_may_be_insects() {
    let tree = english::SentenceParser::new().tree("fruit flies like a banana").unwrap();
    let readings = readings("fruit flies like a banana").unwrap();
    assert_eq!(tree.to_string(), readings[0].1);
    assert!(readings.iter().any(|it| it.1.contains(r#"(noun "fruit") (noun "flies")"#)));
}
