//! Rust names for the things of a grammar.

use std::collections::HashSet;

use heck::{ToSnakeCase, ToUpperCamelCase};
use proc_macro2::{Ident, Span};

use crate::backend::bnf::{Bnf, Production};

/// Keywords that have no raw form.
const NEVER_NAMES: [&str; 5] = ["self", "Self", "super", "crate", "_"];

/// Whether `text` can name something, if need be with `r#`.
pub fn is_name(text: &str) -> bool {
    let mut letters = text.chars();
    let starts_well: bool =
        letters.next().is_some_and(|it| it == '_' || unicode_ident::is_xid_start(it));
    starts_well && letters.all(unicode_ident::is_xid_continue) && !NEVER_NAMES.contains(&text)
}

/// `name` passes [`is_name`].
pub fn identifier(name: &str, span: Span) -> Ident {
    let is_keyword: bool = name == "gen" || syn::parse_str::<Ident>(name).is_err();
    if is_keyword { Ident::new_raw(name, span) } else { Ident::new(name, span) }
}

/// `None` if nothing is left that can be a name.
pub fn camel_case(name: &str, suffix: &str) -> Option<String> {
    Some(name.to_upper_camel_case() + suffix).filter(|camel| is_name(camel) && camel != suffix)
}

/// What tells one use of a rule with parameters from another: `_expr_comma` for `<expr, ",">`.
pub fn suffix(arguments: &[String]) -> String {
    let word = |letter: char| match letter {
        ',' => " comma ",
        ';' => " semicolon ",
        ':' => " colon ",
        '.' => " dot ",
        '+' => " plus ",
        '-' => " minus ",
        '*' => " star ",
        '/' => " slash ",
        '=' => " equals ",
        '|' => " bar ",
        '?' => " maybe ",
        _ => " ",
    };
    let spell = |letter: char| {
        if unicode_ident::is_xid_continue(letter) {
            letter.to_string()
        } else {
            word(letter).to_owned()
        }
    };
    let words = arguments
        .iter()
        .map(|argument| argument.chars().map(spell).collect::<String>().to_snake_case());
    words.filter(|words| !words.is_empty()).map(|words| format!("_{words}")).collect()
}

/// The labels, and for an argument without one the name of its rule or token.
pub fn parameter_names(bnf: &Bnf, production: &Production) -> Vec<String> {
    let labels = production.arguments.iter().filter_map(|argument| argument.label.clone());
    let mut taken: HashSet<String> = labels.collect();
    let mut names: Vec<String> = Vec::new();
    for argument in &production.arguments {
        if let Some(label) = argument.label.as_ref().filter(|label| is_name(label)) {
            names.push(label.clone());
            continue;
        }
        let written: &str =
            argument.part.map_or("span", |part| &bnf.symbols[production.parts[part].symbol].name);
        let word: &str =
            written.split(|it: char| !unicode_ident::is_xid_continue(it)).next().unwrap_or("");
        let word: String = Some(word.to_snake_case())
            .filter(|it| is_name(it) && it != "r")
            .unwrap_or("value".to_owned());
        let mut numbered =
            (1..).map(
                |number: usize| if number == 1 { word.clone() } else { format!("{word}_{number}") },
            );
        names.extend(numbered.find(|name| taken.insert(name.clone())));
    }
    names
}
