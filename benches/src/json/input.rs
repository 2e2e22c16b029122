//! The JSON documents: real ones from a folder, or else a seeded one.

use std::{fs, path::Path};

use fastrand::Rng;

use super::hand_written;
use crate::Fallible;

pub struct Document {
    pub name: String,
    pub text: String,
}

pub fn documents(folder: Option<&Path>) -> Fallible<Vec<Document>> {
    let Some(folder) = folder else {
        return Ok(vec![Document { name: "generated".to_owned(), text: generate(2_000_000) }]);
    };
    let mut documents = Vec::new();
    for entry in fs::read_dir(folder).map_err(|error| format!("{}: {error}", folder.display()))? {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().into_owned();
        if name.ends_with(".json") {
            let text =
                fs::read_to_string(entry.path()).map_err(|error| format!("{name}: {error}"))?;
            hand_written::parse(&text).ok_or_else(|| format!("{name} is not valid JSON"))?;
            documents.push(Document { name, text });
        }
    }
    if documents.is_empty() {
        return Err(format!("{} holds no .json file", folder.display()).into());
    }
    documents.sort_by(|a, b| a.name.cmp(&b.name));
    Ok(documents)
}

/// An array of nested records, at least `bytes` long.
pub fn generate(bytes: usize) -> String {
    let mut rng = Rng::with_seed(1);
    let mut text = format!("[{}", object(&mut rng, 1));
    while text.len() < bytes {
        text += ",\n";
        text += &object(&mut rng, 1);
    }
    text + "]"
}

fn value(rng: &mut Rng, depth: usize) -> String {
    match rng.u8(..if depth < 5 { 10 } else { 8 }) {
        0 => ["null", "true", "false"][rng.usize(..3)].to_owned(),
        1 | 2 => rng.i32(-1000..1_000_000).to_string(),
        3 => format!("{:.6}", rng.f64() * 360.0 - 180.0),
        4 => format!("{:.3e}", rng.f64()),
        5..8 => string(rng, 30),
        8 => object(rng, depth + 1),
        _ => {
            let items: Vec<String> = (0..rng.u8(..8)).map(|_| value(rng, depth + 1)).collect();
            format!("[{}]", items.join(", "))
        }
    }
}

fn object(rng: &mut Rng, depth: usize) -> String {
    let indent = "  ".repeat(depth);
    let members: Vec<String> = (0..rng.u8(..8))
        .map(|_| format!("\n{indent}{}: {}", string(rng, 12), value(rng, depth)))
        .collect();
    format!("{{{}}}", members.join(","))
}

fn string(rng: &mut Rng, longest: usize) -> String {
    let mut text = String::from('"');
    for _ in 0..rng.usize(1..=longest) {
        match rng.u8(..60) {
            0 => text += ["\\n", "\\\"", "\\u00e9", "é", "東"][rng.usize(..5)],
            _ => text.push(rng.lowercase()),
        }
    }
    text + "\""
}
