//! The name of a field: its label, or else the name of its rule or token.

use std::collections::HashMap;

use heck::ToSnakeCase;
use marpa_runtime::__private::SymbolId;

use crate::emit::types::is_name;
use crate::lower::bnf::{Argument, Bnf, Build, Production};
use crate::resolve::Grammar;
use crate::util::IdVec;

pub struct FieldNames<'a> {
    grammar: &'a Grammar,
    bnf: &'a Bnf,
    productions_of: IdVec<SymbolId, Vec<&'a Production>>,
    /// The names found so far. A repetition with counts reaches its item in thousands of ways.
    known: HashMap<SymbolId, Option<String>>,
}

impl<'a> FieldNames<'a> {
    pub fn new(grammar: &'a Grammar, bnf: &'a Bnf) -> Self {
        let mut productions_of = bnf.symbols.map(|_| Vec::new());
        bnf.productions.values().for_each(|it| productions_of[it.lhs].push(it));
        Self { grammar, bnf, productions_of, known: HashMap::new() }
    }

    /// The name for an argument of `production`, if it has one that Rust allows.
    pub fn of(&mut self, production: &Production, argument: &Argument) -> Option<String> {
        let name = match (&argument.label, argument.part) {
            (Some(label), _) => label.clone(),
            (None, None) => "span".to_owned(),
            (None, Some(part)) => self.of_symbol(production.parts[part].symbol)?,
        };
        is_name(&name).then_some(name)
    }

    fn of_symbol(&mut self, id: SymbolId) -> Option<String> {
        let symbol = &self.bnf.symbols[id];
        if self.bnf.is_token(id) {
            let is_named = symbol.name.chars().all(unicode_ident::is_xid_continue);
            return is_named.then(|| symbol.name.to_snake_case());
        }
        if symbol.is_shown {
            return Some(self.grammar.rules[symbol.rule].name.to_snake_case());
        }
        if !self.known.contains_key(&id) {
            let name = self.of_contents(id);
            self.known.insert(id, name);
        }
        self.known[&id].clone()
    }

    /// The name of the one value in a group, an option or a list, if it is always the same.
    fn of_contents(&mut self, symbol: SymbolId) -> Option<String> {
        let mut names = Vec::new();
        for production in self.productions_of[symbol].clone() {
            match (&production.build, production.arguments.as_slice()) {
                (Build::Option | Build::NewList, []) => {}
                (Build::Push, [_, only]) | (_, [only]) => names.push(self.of(production, only)?),
                _ => return None,
            }
        }
        names.dedup();
        names.pop().filter(|_| names.is_empty())
    }
}
