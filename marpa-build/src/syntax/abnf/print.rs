//! Writing linked rules as one file of standard ABNF.
//!
//! Each rule keeps its text, with its comments. Only what one standard file cannot say is changed:
//! `|`, `#` lists, prose that names a rule, and a name that two of the rules have.

use std::collections::{HashMap, HashSet};

use super::lexemes::{Kind, lexemes, unwrapped};
use super::link::{Excerpt, LinkedId, Notes, SlotKind};

/// A list's element is written twice, so lists inside lists double the text. Past this many bytes
/// the `#` stays.
const LONGEST_ELEMENT: usize = 2_000;

type Lexemes<'l, 't> = &'l mut dyn Iterator<Item = (Kind, &'t str)>;

/// The text of `rules`, in their order. They must hold every rule that they use.
pub fn print_abnf(rules: &[&Notes]) -> String {
    let names = distinct_names(rules);
    let mut file = String::new();
    for (index, rule) in rules.iter().enumerate() {
        let name = &names[&rule.id];
        let is_implied = rule.kind == SlotKind::Core && *name == rule.name;
        if is_implied && index > 0 && rule.excerpts.len() == 1 {
            continue;
        }
        for doubt in &rule.doubts {
            file += &format!("; Note: {}.\n", doubt.message);
        }
        for excerpt in &rule.excerpts {
            Printer { excerpt, names: &names }.definition(name, &mut file);
        }
    }
    file
}

/// A name for each rule. Where several have one name, all but one get a number.
fn distinct_names(rules: &[&Notes]) -> HashMap<LinkedId, String> {
    let mut ranked: Vec<_> = rules.iter().enumerate().collect();
    ranked.sort_by_key(|&(index, rule)| (index > 0, !rule.is_in_top, rule.kind != SlotKind::Core));
    let wanted: HashSet<_> = rules.iter().map(|rule| rule.name.to_ascii_lowercase()).collect();
    let mut counts = HashMap::new();
    let name_of = |(_, rule): (usize, &&Notes)| {
        let key = rule.name.to_ascii_lowercase();
        let count = counts.entry(key.clone()).or_insert(0);
        *count += 1;
        while *count > 1 && wanted.contains(&format!("{key}-{count}")) {
            *count += 1;
        }
        (rule.id, if *count == 1 { rule.name.clone() } else { format!("{}-{count}", rule.name) })
    };
    ranked.into_iter().map(name_of).collect()
}

struct Printer<'p> {
    excerpt: &'p Excerpt,
    names: &'p HashMap<LinkedId, String>,
}

impl Printer<'_> {
    fn definition(&self, name: &str, file: &mut String) {
        let mut lexemes = lexemes(&self.excerpt.text);
        let mut margin = 0;
        for (kind, lexeme) in lexemes.by_ref() {
            match kind {
                Kind::Comment => file.extend([lexeme.trim_end(), "\n"]),
                Kind::Space => margin = lexeme.rsplit('\n').next().map_or(0, str::len),
                _ => break,
            }
        }
        let mut text = name.to_owned();
        while self.element(&mut lexemes, &mut text).is_some() {}
        for (index, line) in text.lines().map(str::trim_end).enumerate() {
            // A rule begins at the left margin, and its other lines must not.
            let words = line.trim_start();
            let indent = (line.len() - words.len()).saturating_sub(margin).max(1);
            if !words.is_empty() {
                file.extend([&" ".repeat(if index == 0 { 0 } else { indent }), words, "\n"]);
            }
        }
    }

    /// Writes one lexeme, or a whole group or list, and returns the kind of its first lexeme.
    fn element(&self, lexemes: Lexemes<'_, '_>, out: &mut String) -> Option<Kind> {
        let (kind, lexeme) = lexemes.next()?;
        let name_for = |written| self.excerpt.uses.get(&written).map(|id| &self.names[id]);
        match kind {
            Kind::Name => match name_for(lexeme.to_ascii_lowercase()) {
                Some(name) if !name.eq_ignore_ascii_case(lexeme) => *out += name,
                _ => *out += lexeme,
            },
            Kind::Prose => *out += name_for(unwrapped(lexeme)).unwrap_or(&unwrapped(lexeme)),
            Kind::Bar => out.push('/'),
            Kind::Open => {
                *out += lexeme;
                while self.element(lexemes, out).is_some_and(|kind| kind != Kind::Close) {}
            }
            Kind::Count => {
                let mut element = String::new();
                while self.element(lexemes, &mut element) == Some(Kind::Space) {}
                *out += &repeated(lexeme, element.trim_start());
            }
            _ => *out += lexeme,
        }
        Some(kind)
    }
}

fn repeated(count: &str, element: &str) -> String {
    const SPACES: &str = r#"*( " " / %x09 )"#;
    let Some((min, max)) = count.split_once('#').filter(|_| element.len() <= LONGEST_ELEMENT)
    else {
        return format!("{count}{element}");
    };
    let (min, max) = (min.parse().unwrap_or(0_u32), max.parse::<u32>().ok());
    let comma = format!(r#"( {SPACES} "," )"#);
    let separator = format!("1*{comma} {SPACES}");
    let more = format!(
        "{}*{}",
        if min > 1 { (min - 1).to_string() } else { String::new() },
        max.map(|max| max.saturating_sub(1).to_string()).unwrap_or_default()
    );
    let items = format!("[ {separator} ] {element}\n {more}( {separator} {element} )");
    match (min, max) {
        (_, Some(0)) => format!("*{comma}"),
        (0, _) => format!("( [ {items} ]\n *{comma} )"),
        _ => format!("( {items}\n *{comma} )"),
    }
}
