//! The arguments of a rule with parameters, and the scope that they make for its body.

use std::collections::HashMap;

use super::grammar::{self, Label};
use crate::syntax::{Alternative, Name, Repeat, Term, TermKind, count_operator};

/// How large a term is once its parameters are filled in. The limits on rules with parameters are
/// stated in these measures.
#[derive(Clone, Copy, Default)]
pub struct Size {
    /// The number of terms, counting those in arguments.
    pub terms: usize,
    /// The number of levels of nesting.
    pub height: usize,
}

/// The value of one parameter in one use of a rule.
pub struct Argument {
    pub term: grammar::Term,
    /// The argument as text. Equal arguments are spelled alike, so this tells whether two uses are
    /// the same.
    pub spelling: String,
    pub size: Size,
}

/// The parameters that a term can name, with their values.
pub struct Scope<'a> {
    pub parameters: &'a [Name],
    values: HashMap<&'a str, &'a Argument>,
}

impl<'a> Scope<'a> {
    pub fn new(parameters: &'a [Name], arguments: &'a [Argument]) -> Self {
        let names = parameters.iter().map(|parameter| parameter.text.as_str());
        Self { parameters, values: names.zip(arguments).collect() }
    }

    pub fn argument(&self, name: &Name) -> Option<&'a Argument> {
        self.values.get(name.text.as_str()).copied()
    }

    /// The size of several terms that stand side by side.
    pub fn size<'t>(&self, terms: impl IntoIterator<Item = &'t Term>) -> Size {
        let mut all = Size::default();
        for term in terms {
            let one = self.size_of_term(term);
            all = Size { terms: all.terms + one.terms, height: all.height.max(one.height) };
        }
        all
    }

    fn size_of_term(&self, term: &Term) -> Size {
        if let TermKind::Name(name, _) = &term.kind
            && let Some(argument) = self.argument(name)
        {
            return argument.size;
        }
        let inner = self.size(term.kind.children());
        Size { terms: inner.terms + 1, height: inner.height + usize::from(inner.terms > 0) }
    }

    /// Spells a term, with its parameters filled in.
    pub fn spell(&self, term: &Term) -> String {
        match &term.kind {
            TermKind::Name(name, arguments) => match self.argument(name) {
                Some(argument) => argument.spelling.clone(),
                None if arguments.is_empty() => name.text.clone(),
                None => {
                    let arguments: Vec<_> = arguments.iter().map(|term| self.spell(term)).collect();
                    format!("{}<{}>", name.text, arguments.join(", "))
                }
            },
            TermKind::Text(text) => text.spelling(),
            TermKind::Characters(characters) => characters.name.clone(),
            TermKind::Prose(_) | TermKind::Linked(_) => unreachable!("ABNF has no arguments"),
            TermKind::Span => "@span".to_owned(),
            TermKind::Gap(test) => test.spelling().to_owned(),
            TermKind::Next { is_wanted, tokens } => {
                let tokens: Vec<_> = tokens.iter().map(|term| self.spell(term)).collect();
                format!("@{}({})", if *is_wanted { "next" } else { "not" }, tokens.join(" | "))
            }
            TermKind::Layout(layout) => layout.spelling().to_owned(),
            TermKind::ErrorMarker => "!".to_owned(),
            TermKind::Group(alternatives) => {
                let all: Vec<_> = alternatives.iter().map(|one| self.alternative(one)).collect();
                format!("({})", all.join(" | "))
            }
            TermKind::Optional(term) => format!("{}?", self.spell(term)),
            TermKind::Repeat(repeat) => self.repeat(repeat),
        }
    }

    fn alternative(&self, alternative: &Alternative) -> String {
        let rank = (alternative.rank != 0).then(|| format!("#[rank({})]", alternative.rank));
        let weight = alternative.weight.map(|weight| format!("#[weight({weight})]"));
        let guard = alternative.guard.as_ref().map(|guard| format!("#[when({})]", guard.text));
        let items = alternative.items.iter().map(|item| match &item.label {
            Label::None => self.spell(&item.term),
            Label::Named(label) => format!("{label}:{}", self.spell(&item.term)),
            Label::Dropped => format!("_:{}", self.spell(&item.term)),
        });
        rank.into_iter().chain(weight).chain(guard).chain(items).collect::<Vec<_>>().join(" ")
    }

    fn repeat(&self, repeat: &Repeat) -> String {
        let term = self.spell(&repeat.term);
        let repeated = term + &count_operator(repeat.min, repeat.max);
        let Some(separator) = &repeat.separator else { return repeated };
        let operator = if repeat.may_trail { "%%" } else { "%" };
        let separator = self.spell(separator);
        // Without parentheses, an operator at the end of the separator would seem to apply to the
        // list.
        match separator.ends_with(['?', '*', '+', '}']) {
            true => format!("{repeated} {operator} ({separator})"),
            false => format!("{repeated} {operator} {separator}"),
        }
    }
}
