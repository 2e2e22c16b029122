//! Rust names for the things of a grammar.

use std::collections::{BTreeMap, HashMap, HashSet};

use heck::{ToSnakeCase, ToUpperCamelCase};
use proc_macro2::{Ident, Span};

use crate::lower::bnf::{Bnf, Production};
use crate::resolve::{Grammar, Rule, RuleId};
use crate::source::{Diagnostic, Place};

/// Keywords that have no raw form.
const NEVER_NAMES: [&str; 5] = ["self", "Self", "super", "crate", "_"];

/// The names of one kind of item that rules give their names to. No two may be equal.
pub struct Namespace {
    /// What a message calls the item, before the name of its rule.
    item: &'static str,
    taken: HashMap<String, Place>,
}

impl Namespace {
    pub fn new(item: &'static str) -> Self {
        Self { item, taken: HashMap::new() }
    }

    /// `name` is what [`camel_case`] made of the rule's.
    pub fn claim(&mut self, rule: &Rule, name: Option<String>) -> Result<String, Diagnostic> {
        let name = name.ok_or_else(|| self.refusal(rule, "has no Rust name in CamelCase"))?;
        if let Some(&first) = self.taken.get(&name) {
            return Err(self
                .refusal(rule, &format!("would be a second `{name}`"))
                .related(first, "the first"));
        }
        self.taken.insert(name.clone(), rule.place);
        Ok(name)
    }

    pub fn refusal(&self, rule: &Rule, why: &str) -> Diagnostic {
        Diagnostic::error(rule.place, format!("{} `{}` {why}", self.item, rule.name))
            .help("rename the rule")
    }
}

/// Whether `text` can name something, if need be with `r#`.
pub fn is_name(text: &str) -> bool {
    let mut letters = text.chars();
    let starts_well = letters.next().is_some_and(|it| it == '_' || unicode_ident::is_xid_start(it));
    starts_well && letters.all(unicode_ident::is_xid_continue) && !NEVER_NAMES.contains(&text)
}

/// `name` passes [`is_name`].
pub fn identifier(name: &str, span: Span) -> Ident {
    let is_keyword = name == "gen" || syn::parse_str::<Ident>(name).is_err();
    if is_keyword { Ident::new_raw(name, span) } else { Ident::new(name, span) }
}

/// `None` if nothing is left that can be a name.
pub fn camel_case(name: &str, suffix: &str) -> Option<String> {
    Some(name.to_upper_camel_case() + suffix).filter(|camel| is_name(camel) && camel != suffix)
}

/// The suffix of each of `rules` that is one of several uses of a rule with parameters.
pub fn suffixes(grammar: &Grammar, rules: impl Iterator<Item = RuleId>) -> HashMap<RuleId, String> {
    let mut uses: BTreeMap<_, Vec<_>> = BTreeMap::new();
    let with_arguments = rules.filter(|&rule| !grammar.rules[rule].arguments.is_empty());
    with_arguments.for_each(|rule| uses.entry(grammar.rules[rule].place).or_default().push(rule));
    let mut suffixes = HashMap::new();
    for rules in uses.into_values().filter(|rules| rules.len() > 1) {
        let mut taken = HashSet::new();
        for (index, rule) in rules.into_iter().enumerate() {
            let plain = suffix(&grammar.rules[rule].arguments);
            suffixes.insert(
                rule,
                if taken.insert(plain.clone()) { plain } else { format!("{plain}_{}", index + 1) },
            );
        }
    }
    suffixes
}

/// What tells one use of a rule with parameters from another: `_expr_comma` for `<expr, ",">`.
fn suffix(arguments: &[String]) -> String {
    let word = |letter| match letter {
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
    let spell = |letter| {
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
    let mut taken: HashSet<_> = labels.collect();
    let mut names = Vec::new();
    for argument in &production.arguments {
        if let Some(label) = argument.label.as_ref().filter(|label| is_name(label)) {
            names.push(label.clone());
            continue;
        }
        let symbol_name =
            argument.part.map_or("span", |part| &bnf.symbols[production.parts[part].symbol].name);
        let word = symbol_name.split(|it| !unicode_ident::is_xid_continue(it)).next().unwrap_or("");
        let word = Some(word.to_snake_case())
            .filter(|it| is_name(it) && it != "r")
            .unwrap_or("value".to_owned());
        let mut numbered =
            std::iter::once(word.clone()).chain((2..).map(|number| format!("{word}_{number}")));
        names.extend(numbered.find(|name| taken.insert(name.clone())));
    }
    names
}
