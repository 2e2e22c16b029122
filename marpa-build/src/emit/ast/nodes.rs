//! The types of the tree, with the names of their variants and fields.

use std::collections::{HashMap, HashSet};

use super::field_names::FieldNames;
use super::implied::ImpliedActions;
use crate::emit::docs::code;
use crate::emit::types::{Constructor, Method, MethodId, Type, TypeId, Types, camel_case};
use crate::lower::bnf::{Argument, Bnf, Build, Production};
use crate::resolve::{Grammar, RuleId};
use crate::source::Diagnostic;

/// The standard library has `Debug` and `PartialEq` for no longer tuple.
const LONGEST_TUPLE: usize = 12;

/// An enum, or a struct if it has one variant.
pub struct Node {
    pub id: TypeId,
    pub name: String,
    /// The rule that it is named after.
    pub rule: RuleId,
    pub variants: Vec<Variant>,
    /// Whether it has the lifetime `'i`.
    pub borrows: bool,
}

/// What one action builds.
pub struct Variant {
    pub name: String,
    pub method: MethodId,
    pub fields: Vec<Field>,
    /// The user's doc comments.
    pub docs: Vec<String>,
    /// Its alternatives, as Markdown.
    pub written: String,
}

pub struct Field {
    pub name: String,
    pub value: Type,
    /// Its item in the grammar.
    pub written: String,
}

/// Makes a node of each open type, or returns the mistakes in source order.
pub fn nodes(
    implied: &ImpliedActions,
    bnf: &Bnf,
    types: &Types,
) -> Result<Vec<Node>, Vec<Diagnostic>> {
    let grammar = &implied.grammar;
    let field_names = FieldNames::new(grammar, bnf);
    let mut namer = Namer { implied, bnf, field_names, mistakes: Vec::new() };
    let mut methods_of: HashMap<TypeId, Vec<_>> = HashMap::new();
    for (id, method) in types.methods.iter() {
        match method.result {
            Type::Open(result) => methods_of.entry(result).or_default().push((id, method)),
            Type::Known(..) => namer.mistakes.push(fixed_type(grammar, bnf, method)),
        }
    }
    let mut nodes = Vec::new();
    for open in &types.open {
        let variants = namer.variants(open.rule, &methods_of.remove(&open.id).unwrap_or_default());
        let borrows = variants.iter().flat_map(|it| &it.fields).any(|it| borrows(&it.value));
        let name = open.name.clone();
        nodes.push(Node { id: open.id, name, rule: open.rule, variants, borrows });
    }
    let mut mistakes = namer.mistakes;
    // A rule with parameters repeats its mistakes at each use.
    mistakes.sort_by(|a, b| (a.place, &a.message).cmp(&(b.place, &b.message)));
    mistakes.dedup_by_key(|mistake| mistake.place);
    if mistakes.is_empty() { Ok(nodes) } else { Err(mistakes) }
}

/// Whether a field of this type needs the lifetime `'i`.
fn borrows(value: &Type) -> bool {
    match value {
        Type::Open(_) | Type::Known(Constructor::Text | Constructor::List, _) => true,
        Type::Known(Constructor::Payload(text), _) => names_input_lifetime(text),
        Type::Known(_, arguments) => arguments.iter().any(borrows),
    }
}

/// Whether the text of a Rust type has the lifetime `'i`.
pub fn names_input_lifetime(rust_type: &str) -> bool {
    let mut after_each = rust_type.split("'i").skip(1);
    after_each.any(|rest| !rest.starts_with(unicode_ident::is_xid_continue))
}

fn has_long_tuple(value: &Type) -> bool {
    matches!(value, Type::Known(_, parts) if parts.len() > LONGEST_TUPLE || parts.iter().any(has_long_tuple))
}

/// The error for an action whose rule has been unified with text, a list or the like.
fn fixed_type(grammar: &Grammar, bnf: &Bnf, method: &Method) -> Diagnostic {
    let rule = grammar.rule_text(bnf.rule_of(&bnf.productions[method.productions[0]]));
    let message = format!(
        "`#![ast]` cannot make a node of `{rule}`: a group, a list or a shared action takes \
         either `{rule}` or a value that is no node"
    );
    Diagnostic::error(method.place, message)
        .help("move that choice to a rule of its own, or give the shared action two names")
}

struct Namer<'a> {
    implied: &'a ImpliedActions,
    bnf: &'a Bnf,
    field_names: FieldNames<'a>,
    mistakes: Vec<Diagnostic>,
}

impl<'a> Namer<'a> {
    /// The variants of the node that is named after `rule`.
    fn variants(&mut self, rule: RuleId, methods: &[(MethodId, &Method)]) -> Vec<Variant> {
        let mut uses: HashMap<&str, usize> = HashMap::new();
        methods.iter().for_each(|(_, method)| *uses.entry(self.word(method)).or_default() += 1);
        let mut taken = HashMap::new();
        let mut variants = Vec::new();
        for &(id, method) in methods {
            // The whole name of the method tells apart the rules, or the uses of one, in one type.
            let word = Some(self.word(method)).filter(|word| uses[word] == 1);
            let word = word.unwrap_or(&method.name);
            let name = camel_case(word, "");
            let refusal = |why: &str| {
                Diagnostic::error(method.place, format!("the variant for `{word}` {why}"))
                    .help("rename the action")
            };
            match &name {
                None if methods.len() > 1 => {
                    self.mistakes.push(refusal("has no Rust name in CamelCase"));
                }
                None => {}
                Some(name) => {
                    let first = taken.insert(name.clone(), method.place);
                    self.mistakes.extend(first.map(|first| {
                        refusal(&format!("would be a second `{name}`")).related(first, "the first")
                    }));
                }
            }
            let (docs, written) = self.description(rule, method);
            let (name, fields) = (name.unwrap_or_default(), self.fields(method));
            variants.push(Variant { name, method: id, fields, docs, written });
        }
        variants
    }

    /// The name of the action as it is written, or the word that an implied one stands for.
    fn word(&self, method: &Method) -> &'a str {
        let Build::Action(action) = &self.bnf.productions[method.productions[0]].build else {
            unreachable!("the productions of a method have an action")
        };
        self.implied.words.get(&action.name).unwrap_or(&action.name)
    }

    /// The doc comments of a method's alternatives, and their text. A rule with one alternative lends
    /// its own comment, unless that is on the node already.
    fn description(&self, node_rule: RuleId, method: &Method) -> (Vec<String>, String) {
        let grammar = &self.implied.grammar;
        let (mut docs, mut texts) = (Vec::new(), Vec::new());
        for production in method.productions.iter().map(|&id| &self.bnf.productions[id]) {
            let rule = self.bnf.rule_of(production);
            if rule != node_rule && grammar.rules[rule].alternatives.len() == 1 {
                docs.extend(grammar.rules[rule].docs.iter().cloned());
            }
            docs.extend(production.docs.iter().cloned());
            texts.push(code(
                format!("{} = {}", grammar.rule_text(rule), production.text).trim_end(),
            ));
        }
        (docs, texts.join(" or "))
    }

    fn fields(&mut self, method: &Method) -> Vec<Field> {
        let mut productions = method.productions.iter().map(|&id| &self.bnf.productions[id]);
        let first = productions.next().expect("a method has a production");
        let names = self.names(first);
        for other in productions {
            if let (Some(names), Some(others)) = (&names, self.names(other))
                && *names != others
            {
                let message = format!(
                    "the alternatives that share `{}` need the same labels: its fields are `{}` \
                     here, but `{}` before",
                    self.word(method),
                    others.join("`, `"),
                    names.join("`, `"),
                );
                let mistake = Diagnostic::error(other.place, message);
                self.mistakes.push(mistake.related(first.place, "first used here"));
            }
        }
        if method.parameters.iter().any(|(_, value)| has_long_tuple(value)) {
            let message = format!("a field here holds a tuple of more than {LONGEST_TUPLE} values");
            let help = "move those to a rule with an action, as in `=> name`";
            self.mistakes.push(Diagnostic::error(first.place, message).help(help));
        }
        let parts = names.into_iter().flatten().zip(&method.parameters).zip(&first.arguments);
        let field = |((name, (_, value)), argument): ((String, &(String, Type)), &Argument)| {
            Field { name, value: value.clone(), written: self.item_text(first, argument) }
        };
        parts.map(field).collect()
    }

    /// The names of the fields of `production`. Otherwise it reports the first that needs a label.
    fn names(&mut self, production: &Production) -> Option<Vec<String>> {
        let mut taken = HashSet::new();
        let mut names = Vec::new();
        for argument in &production.arguments {
            let item = self.item_text(production, argument);
            let message = match (self.field_names.of(production, argument), &argument.label) {
                (Some(name), _) if taken.insert(name.clone()) => {
                    names.push(name);
                    continue;
                }
                (Some(name), _) => format!("two fields of this node would be called `{name}`"),
                (None, Some(label)) => format!("a Rust field cannot be called `{label}`"),
                (None, None) => format!("the field for `{item}` has no name"),
            };
            let help = format!("give it a label, as in `name:{item}`");
            self.mistakes.push(Diagnostic::error(production.place, message).help(help));
            return None;
        }
        Some(names)
    }

    fn item_text(&self, production: &Production, argument: &Argument) -> String {
        match argument.part.map(|part| &self.bnf.symbols[production.parts[part].symbol]) {
            None => "@span".to_owned(),
            Some(symbol) if symbol.is_shown => self.implied.grammar.rule_text(symbol.rule),
            Some(symbol) => symbol.name.clone(),
        }
    }
}
