//! Making Rust names from the names of rules, actions and labels.

use std::collections::{BTreeMap, HashMap, HashSet};

use heck::{ToSnakeCase, ToUpperCamelCase};
use proc_macro2::{Ident, Span};

use crate::lower::bnf::{Bnf, Production};
use crate::resolve::{Grammar, Rule, RuleId};
use crate::source::{Diagnostic, Place};

/// Keywords that have no raw form.
const NEVER_NAMES: [&str; 5] = ["self", "Self", "super", "crate", "_"];

/// The names taken by one kind of generated item, such as the parsers. Rules with different names
/// may have the same name in CamelCase, which is an error.
pub struct Namespace {
    /// How a message refers to such an item, in front of its rule's name: "the parser for".
    item: &'static str,
    taken: HashMap<String, Place>,
}

impl Namespace {
    pub fn new(item: &'static str) -> Self {
        Self { item, taken: HashMap::new() }
    }

    /// Takes `name`, which [`camel_case`] made from the name of `rule`. It fails if there is no
    /// name, or it is taken.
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

/// Makes an identifier, which is raw if `name` is a keyword. `name` must pass [`is_name`].
pub fn identifier(name: &str, span: Span) -> Ident {
    debug_assert!(is_name(name), "an invalid name has been reported before any code is written");
    let is_keyword = name == "gen" || syn::parse_str::<Ident>(name).is_err();
    if is_keyword { Ident::new_raw(name, span) } else { Ident::new(name, span) }
}

/// Converts `name` to CamelCase and appends `suffix`. Returns `None` if that gives no valid name.
pub fn camel_case(name: &str, suffix: &str) -> Option<String> {
    Some(name.to_upper_camel_case() + suffix).filter(|camel| is_name(camel) && camel != suffix)
}

/// Finds those of `rules` that are one of several instances of a rule with parameters, and gives
/// each a distinct suffix.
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

/// Spells arguments as part of a name: `_expr_comma` for `<expr, ",">`.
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

/// Names the parameters of an action's method. Each has its label, or else the name of its rule or
/// token, with a number if that is taken.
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
