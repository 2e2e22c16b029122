//! Takes HTTP header fields apart with `parts`, which needs no actions and builds no other nodes.
//!
//! `cargo run --example http -- 'Accept: text/html, */*;q=0.8' 'Cache-Control: max-age=60, private'`
//!
//! The text of an RFC works in place of this grammar: `#[grammar(file = "rfc3986.txt")]`.

use std::process::ExitCode;

use marpa_runtime::{Error, Node};

#[marpa_derive::grammar(file = "examples/http/headers.abnf")]
mod headers {}

/// The media types that an `Accept` field lists, the most wanted first.
fn preferences(field: &str) -> Result<Vec<&str>, Error> {
    let tree = headers::HeaderParser::new().parts(field, &["preference", "kind", "quality"])?;
    let quality = |item: Node<'_, '_>| {
        item.find("quality").and_then(|node| node.text().parse().ok()).unwrap_or(1.0_f32)
    };
    let mut items: Vec<_> = tree.root().children().collect();
    items.sort_by(|&a, &b| quality(b).total_cmp(&quality(a)));
    Ok(items.iter().filter_map(|item| item.find("kind")).map(Node::text).collect())
}

/// The name and the value of each setting in a field.
fn settings(field: &str) -> Result<Vec<(&str, Option<&str>)>, Error> {
    let tree = headers::HeaderParser::new().parts(field, &["setting", "name", "value"])?;
    let pairs = tree.root().children().filter_map(|setting| {
        Some((setting.find("name")?.text(), setting.find("value").map(Node::text)))
    });
    Ok(pairs.collect())
}

fn describe(field: &str) -> Result<(), Error> {
    for kind in preferences(field)? {
        println!("type {kind}");
    }
    for (name, value) in settings(field)? {
        println!("{name} is {}", value.unwrap_or("set"));
    }
    Ok(())
}

fn main() -> ExitCode {
    let fields: Vec<_> =
        std::env::args_os().skip(1).map(|field| field.to_string_lossy().into_owned()).collect();
    if fields.is_empty() {
        eprintln!("usage: http FIELD…, such as 'Accept: text/html, */*;q=0.8'");
        return ExitCode::from(2);
    }
    for field in &fields {
        if let Err(error) = describe(field) {
            eprintln!("{field}:{error}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

#[test]
fn orders_media_types_by_quality() {
    let field = "Accept: */*;q=0.8, text/html;level=1 ,, application/xml; q=0.9";
    assert_eq!(preferences(field), Ok(vec!["text/html", "application/xml", "*/*"]));
    assert_eq!(settings(field), Ok(vec![("level", Some("1"))]));
    assert_eq!(preferences("Accept: text").unwrap_err().column(), 13);
}

#[test]
fn a_comma_in_quotes_separates_nothing() {
    let found = settings(r#"cache-control: no-cache="Age, Via", private"#);
    assert_eq!(found, Ok(vec![("no-cache", Some(r#""Age, Via""#)), ("private", None)]));
}

#[test]
fn parts_are_the_whole_tree_without_its_other_nodes() {
    let (field, rules) = ("Content-Type: text/plain ;charset=utf-8; flowed ", ["name", "spaces"]);
    for parser in [headers::HeaderParser::new(), headers::HeaderParser::new().chart_only()] {
        let (whole, parts) = (parser.tree(field).unwrap(), parser.parts(field, &rules).unwrap());
        let wanted = whole.root().descendants().filter(|node| rules.contains(&node.name()));
        assert!(wanted.map(Node::span).eq(parts.root().children().map(Node::span)));
        let parts = parser.parts(field, &["kind"]).unwrap();
        assert_eq!(parts.to_string(), r#"(header (kind "text/plain"))"#);
        let error = parser.parts(field, &["knid"]).unwrap_err();
        assert_eq!(
            error.to_string(),
            "the grammar has no rule named `knid`; the nearest is `kind`"
        );
    }
}
