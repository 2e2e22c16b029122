//! Actions for the alternatives that have none, but must be nodes of the tree.
//!
//! An alternative without an action passes its value on, as it does without `#![ast]`. That cannot
//! work in two cases, and then the alternative gets an action that is named after what it holds:
//!
//! ```text
//! expr = NUMBER | expr "+" expr => add;       text cannot be an `Expr`: `NUMBER => number`
//! value = "null" | "[" items:value* "]";      they have no common type: `=> null`, `=> items`
//! ```
//!
//! An action changes the types of the rules above it, so the search goes on until nothing is left.

use std::collections::{BTreeMap, HashMap, HashSet};

use heck::ToSnakeCase;
use marpa_runtime::__private::SymbolId;

use super::field_names::FieldNames;
use crate::emit::types::{self, camel_case};
use crate::lower::bnf::{self, Bnf, Build, Production, Role};
use crate::resolve::{Action, Grammar, Matcher, RuleId};
use crate::source::Diagnostic;
use crate::util::{IdVec, graph};

/// A grammar with the actions that `#![ast]` adds.
pub struct ImpliedActions {
    pub grammar: Grammar,
    /// For each added action, such as `value_null`, the word that its variant is named after.
    pub words: HashMap<String, String>,
}

/// Alternatives by rule and index, each with one of its productions.
type Alternatives<'a> = BTreeMap<(RuleId, usize), &'a Production>;

impl ImpliedActions {
    pub fn new(written: &Grammar) -> Result<Self, Vec<Diagnostic>> {
        let mut implied = Self { grammar: written.clone(), words: HashMap::new() };
        loop {
            let grammar = &implied.grammar;
            let bnf = bnf::lower(grammar, &grammar.entries, true).map_err(|limit| vec![limit])?;
            let flow = Flow::new(grammar, &bnf);
            let mut nameless = flow.beside_nodes(written);
            if nameless.is_empty() {
                let Err(mistakes) = types::infer(grammar, &bnf) else { return Ok(implied) };
                nameless = flow.without_a_type(grammar, &mistakes);
                if nameless.is_empty() {
                    return Err(mistakes);
                }
            }
            implied.add(written, &bnf, &nameless)?;
        }
    }

    /// Gives an action to each of `nameless`.
    fn add(
        &mut self,
        written: &Grammar,
        bnf: &Bnf,
        nameless: &Alternatives<'_>,
    ) -> Result<(), Vec<Diagnostic>> {
        let mut field_names = FieldNames::new(written, bnf);
        // Rules that share an action would share a type, so no other rule may have the new name.
        let mut owners = HashMap::new();
        for rule in self.grammar.rules.values() {
            let actions = rule.alternatives.iter().filter_map(|it| it.action.as_ref());
            owners.extend(actions.map(|action| (action.name.clone(), rule.place)));
        }
        let mut mistakes = Vec::new();
        for (&(id, index), production) in nameless {
            let rule = &mut self.grammar.rules[id];
            let actions = rule.alternatives.iter().filter_map(|it| it.action.as_ref());
            let taken: HashSet<_> =
                actions.map(|it| self.words.get(&it.name).unwrap_or(&it.name)).collect();
            let mut words = words_for(written, bnf, production, &mut field_names);
            words.extend((rule.alternatives.len() == 1).then(|| "node".to_owned()));
            let is_free = |word: &String| camel_case(word, "").is_some() && !taken.contains(word);
            let Some(word) = words.into_iter().find(is_free) else {
                let message = "`#![ast]` finds no name for the node of this alternative";
                let help = "give it one, as in `=> name`";
                mistakes.push(Diagnostic::error(production.place, message).help(help));
                continue;
            };
            let mut name = format!("{}_{word}", rule.name);
            while *owners.entry(name.clone()).or_insert(rule.place) != rule.place {
                name.push('_');
            }
            self.words.insert(name.clone(), word);
            let action = Action { name, can_fail: false, place: production.place };
            rule.alternatives[index].action = Some(action);
        }
        mistakes.sort_by_key(|mistake| mistake.place);
        mistakes.dedup();
        if mistakes.is_empty() { Ok(()) } else { Err(mistakes) }
    }
}

/// The words that could name the node of `production`, the best first: its keywords, its operators,
/// and the names of its values.
fn words_for(
    grammar: &Grammar,
    bnf: &Bnf,
    production: &Production,
    field_names: &mut FieldNames<'_>,
) -> Vec<String> {
    let tokens = production.symbols().filter(|&symbol| bnf.is_token(symbol));
    let tokens = tokens.map(|symbol| &grammar.tokens[bnf.terminals[symbol].token]);
    let (mut words, mut operators) = (Vec::new(), Vec::new());
    for token in tokens {
        let text = match &token.matcher {
            Matcher::Literal { text, .. } => text,
            Matcher::Outside { payload: None, .. } => token.name.trim_matches('"'),
            Matcher::ErrorMarker => "error",
            _ => continue,
        };
        let signs: Option<Vec<_>> = text.chars().map(sign_name).collect();
        match signs {
            Some(signs) => operators.push(signs.join("_")),
            None => words.push(text.to_snake_case()),
        }
    }
    words.append(&mut operators);
    words.extend(production.arguments.iter().filter_map(|it| field_names.of(production, it)));
    words.extend(production.parts.is_empty().then(|| "empty".to_owned()));
    words
}

/// The name of a character of an operator. Brackets and separators say nothing about a node.
fn sign_name(sign: char) -> Option<&'static str> {
    Some(match sign {
        '+' => "plus",
        '-' => "minus",
        '*' => "star",
        '/' => "slash",
        '%' => "percent",
        '^' => "caret",
        '&' => "and",
        '|' => "or",
        '!' => "not",
        '~' => "tilde",
        '=' => "equals",
        '<' => "less",
        '>' => "greater",
        '.' => "dot",
        '?' => "question",
        _ => return None,
    })
}

/// Where values go unchanged from one symbol to another.
struct Flow<'a> {
    bnf: &'a Bnf,
    /// The alternatives without an action, of the rules that could have one.
    plain: Alternatives<'a>,
    /// Whether the value of each symbol can come from an action.
    gives_node: IdVec<SymbolId, bool>,
    /// A number that is the same for symbols that pass values to each other.
    circle: IdVec<SymbolId, usize>,
}

/// The symbol whose value `production` passes on unchanged.
fn passed_symbol(production: &Production) -> Option<SymbolId> {
    match (&production.build, production.arguments.as_slice()) {
        (Build::Pass, [only]) => only.part.map(|part| production.parts[part].symbol),
        _ => None,
    }
}

impl<'a> Flow<'a> {
    fn new(grammar: &Grammar, bnf: &'a Bnf) -> Self {
        let mut receivers = bnf.symbols.map(|_| Vec::new());
        // The precedence levels of a rule share one type.
        let mut first_of_rule = HashMap::new();
        for (id, symbol) in bnf.symbols.iter().filter(|(_, it)| it.is_shown && it.has_value) {
            let first = *first_of_rule.entry(symbol.rule).or_insert(id);
            receivers[first].push(id);
            receivers[id].push(first);
        }
        let (mut plain, mut with_action) = (Alternatives::new(), Vec::new());
        for production in bnf.productions.values() {
            if let Some(passed) = passed_symbol(production) {
                receivers[passed].push(production.lhs);
            }
            let lhs = &bnf.symbols[production.lhs];
            match (&production.build, production.role) {
                (Build::Action(_), _) => with_action.push(production.lhs),
                (Build::Pass | Build::Text, Role::Alternative(index))
                    if lhs.is_shown && !grammar.rules[lhs.rule].is_text =>
                {
                    plain.entry((lhs.rule, index as usize)).or_insert(production);
                }
                _ => {}
            }
        }
        let mut circle = bnf.symbols.map(|_| 0);
        for (number, symbols) in graph::components(&receivers).into_iter().enumerate() {
            symbols.into_iter().for_each(|symbol| circle[symbol] = number);
        }
        Self { bnf, plain, gives_node: graph::reachable(&receivers, with_action), circle }
    }

    /// The alternatives to name because their rule gives a node elsewhere.
    fn beside_nodes(&self, written: &Grammar) -> Alternatives<'a> {
        let is_misfit = |production: &Production| {
            self.gives_node[production.lhs]
                && !passed_symbol(production).is_some_and(|passed| self.gives_node[passed])
        };
        let has_action =
            |rule: RuleId| written.rules[rule].alternatives.iter().any(|it| it.action.is_some());
        let misfits = self.plain.iter().filter(|(_, production)| is_misfit(production));
        let (beside_actions, others): (Alternatives<'a>, Alternatives<'a>) =
            misfits.partition(|&(&(rule, _), _)| has_action(rule));
        // A rule with no action of its own becomes a new type, and does not add to another rule's.
        let mut all = self.of_rules(&others.into_keys().map(|(rule, _)| rule).collect());
        all.extend(beside_actions);
        all
    }

    /// The alternatives to name because `mistakes` say that their rule has no type.
    fn without_a_type(&self, grammar: &Grammar, mistakes: &[Diagnostic]) -> Alternatives<'a> {
        let places: HashSet<_> = mistakes.iter().map(|mistake| mistake.place).collect();
        let blamed = self.plain.values().filter(|production| {
            let rule = &grammar.rules[self.bnf.rule_of(production)];
            !self.gives_node[production.lhs]
                && (places.contains(&production.place) || places.contains(&rule.place))
        });
        self.of_rules(&blamed.map(|production| self.bnf.rule_of(production)).collect())
    }

    /// The alternatives of `rules`, but for those like `"(" expr ")"` that give the rule's own type.
    fn of_rules(&self, rules: &HashSet<RuleId>) -> Alternatives<'a> {
        let comes_back = |production: &Production| {
            passed_symbol(production)
                .is_some_and(|it| self.circle[it] == self.circle[production.lhs])
        };
        let chosen =
            self.plain.iter().filter(|((rule, _), it)| rules.contains(rule) && !comes_back(it));
        chosen.map(|(&key, &production)| (key, production)).collect()
    }
}
