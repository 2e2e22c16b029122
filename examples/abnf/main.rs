//! Takes apart a text whose grammar is ABNF in two ways: by rule name from the tree, and through
//! typed actions in a grammar that includes it.
//!
//! `cargo run --example abnf -- 'NL-1012AB/2.5kg;fragile' 'fr-75001/300g'`

use std::error::Error;
use std::num::ParseFloatError;
use std::process::ExitCode;

use marpa_runtime::Node;

/// Every rule of an ABNF file is an entry point.
#[marpa_derive::grammar(file = "examples/abnf/parcel.abnf")]
mod parcel {}

/// Included rules give their text, and no skip falls inside them.
#[marpa_derive::grammar]
mod shipment {
    rules! {
        include "examples/abnf/parcel.abnf";
        skip " ";

        pub shipment = parcel+ % ",";
        parcel = _:destination "/" amount:amount unit:unit _:(";" note)* =>? grams;
    }
}

struct Weigh;

impl<'i> shipment::Actions<'i> for Weigh {
    type Error = ParseFloatError;
    type Parcel = f64;

    fn grams(&mut self, amount: &'i str, unit: &'i str) -> Result<f64, ParseFloatError> {
        Ok(amount.parse::<f64>()? * if unit == "kg" { 1000.0 } else { 1.0 })
    }
}

fn post_code(label: &str) -> Result<&str, marpa_runtime::Error> {
    let tree = parcel::LabelParser::new().tree(label)?;
    Ok(tree.find("post-code").map_or("", Node::text))
}

fn total_grams(labels: &str) -> Result<f64, marpa_runtime::Error<ParseFloatError>> {
    Ok(shipment::ShipmentParser::new().parse(labels, &mut Weigh)?.iter().sum())
}

fn describe(labels: &[String]) -> Result<(), Box<dyn Error>> {
    for label in labels {
        println!("to {}", post_code(label).map_err(|error| format!("{label}:{error}"))?);
    }
    println!("{} g in all", total_grams(&labels.join(", "))?);
    Ok(())
}

fn main() -> ExitCode {
    let labels: Vec<_> =
        std::env::args_os().skip(1).map(|label| label.to_string_lossy().into_owned()).collect();
    if labels.is_empty() {
        eprintln!("usage: abnf LABEL…, such as 'NL-1012AB/2.5kg;fragile'");
        return ExitCode::from(2);
    }
    if let Err(error) = describe(&labels) {
        eprintln!("{error}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

#[test]
fn takes_a_part_by_its_rule() {
    assert_eq!(post_code("NL-1012AB/2.5kg;FRAGILE;x-tall"), Ok("1012AB"));
    assert_eq!(post_code("NL-1012AB/2.5KG").unwrap_err().column(), 14);
}

#[test]
fn runs_actions_over_included_rules() {
    assert_eq!(total_grams("NL-1012AB/2.5kg;cold, fr-75001 / 300 g"), Ok(2800.0));
    assert!(total_grams("NL-1012 AB/1g").is_err());
}
