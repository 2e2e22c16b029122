//! Why a parse left the LR stack, in the words of the grammar. It is for `marpa parse --profile`.
//!
//! The runtime knows only an LR state and a class of tokens. Under `s = a "," "x" | b "," "y";` with
//! `a = "n"; b = "n";`, the state after `"n"` and the class of `","` become the choices "end `"n"` in
//! `a`" and "end `"n"` in `b`". Many states offer the same choices, and those share one exit.

use std::collections::{BTreeSet, HashMap};
use std::path::Path;

use marpa_runtime::__private::{ClassId, LrStateId, SymbolId, line_and_column};
use marpa_runtime::Span;

use super::conflicts::{self, Conflict, Move};
use super::{TOKENS_OVERLAP, why_no_stack};
use crate::automata::Lalr;
use crate::resolve::Grammar;
use crate::source::{Files, Place};
use crate::tables::Compiled;
use crate::util::{Id, IdVec, id};

id! {
    /// One reason for leaving the stack.
    ExitId
}

/// One reason for leaving the stack, in words.
pub struct StackExit<'a> {
    /// The tokens before which the conflict was met, or what else was the matter.
    pub reason: String,
    /// What the parser could have done there, in the order of the grammar.
    pub choices: Vec<Choice<'a>>,
}

/// One side of a conflict, and the alternative that it belongs to.
pub struct Choice<'a> {
    /// Such as "end `NAME` in `variable`".
    pub action: String,
    /// What messages call the alternative's file.
    pub file_name: &'a str,
    /// The path of that file.
    pub path: Option<&'a Path>,
    /// The bytes of the alternative.
    pub span: Span,
    /// The line and the column where it starts.
    pub position: (usize, usize),
}

/// The choices of an exit, each with its place. An exit that is no conflict has none.
type Choices = BTreeSet<(Place, String)>;

/// The exits that the parses with one set of tables have taken.
pub struct StackExits<'a> {
    grammar: &'a Grammar,
    sources: &'a Files,
    compiled: &'a Compiled,
    /// The automaton and its conflicts. Many parses never need them, so they are built on demand.
    conflicts: Option<(Lalr, Vec<Conflict>)>,
    /// The choices of each exit, and the tokens before which it was taken.
    exits: IdVec<ExitId, (Choices, BTreeSet<SymbolId>)>,
    by_choices: HashMap<Choices, ExitId>,
    by_cell: HashMap<(LrStateId, ClassId), ExitId>,
}

impl<'a> StackExits<'a> {
    pub(crate) fn new(grammar: &'a Grammar, sources: &'a Files, compiled: &'a Compiled) -> Self {
        let (conflicts, exits, by_choices, by_cell) = Default::default();
        Self { grammar, sources, compiled, conflicts, exits, by_choices, by_cell }
    }

    /// The exit of a stretch that began in `state`, before a token of `class`.
    pub fn find(&mut self, state: LrStateId, class: ClassId) -> ExitId {
        if let Some(&known) = self.by_cell.get(&(state, class)) {
            return known;
        }
        let (choices, tokens) = self.choices(state, class).unwrap_or_default();
        let add = |choices: &Choices| self.exits.push((choices.clone(), BTreeSet::new()));
        let exit = *self.by_choices.entry(choices).or_insert_with_key(add);
        self.exits[exit].1.extend(tokens);
        self.by_cell.insert((state, class), exit);
        exit
    }

    /// Puts `exit` into words.
    pub fn describe(&self, exit: ExitId) -> StackExit<'a> {
        let (choices, tokens) = &self.exits[exit];
        let Compiled { chaf, shape, .. } = self.compiled;
        let reason = match choices.len() {
            _ if !shape.machines.has_stack => {
                format!("there is no LR stack, because {}", why_no_stack(self.compiled))
            }
            0 if shape.overlaps => TOKENS_OVERLAP.to_owned(),
            0 => "the stack could not tell which token comes, or how far to reduce".to_owned(),
            // One alternative may have been copied, and the copies have no names of their own.
            1 => format!(
                "before {}, in ways that differ in their gaps, levels or empty parts",
                conflicts::token_list(chaf, tokens)
            ),
            _ => format!("before {}", conflicts::token_list(chaf, tokens)),
        };
        let choice = |(place, action): &(Place, String)| {
            let file = self.sources.file(place.source)?;
            Some(Choice {
                action: action.clone(),
                file_name: &file.name,
                path: file.path.as_deref(),
                span: place.range().into(),
                position: line_and_column(file.text.as_str(), place.range().start),
            })
        };
        StackExit { reason, choices: choices.iter().filter_map(choice).collect() }
    }

    /// The choices of `state` before `class`, and the tokens that they are for.
    fn choices(&mut self, state: LrStateId, class: ClassId) -> Option<(Choices, Vec<SymbolId>)> {
        let (grammar, compiled) = (self.grammar, self.compiled);
        let Compiled { chaf, lexer, qdfa, shape, .. } = compiled;
        if shape.machines.has_stack && self.conflicts.is_none() {
            let lalr = Lalr::new(chaf, qdfa)?;
            let all = conflicts::conflicts(grammar, compiled, &conflicts::rows(chaf, &lalr));
            self.conflicts = Some((lalr, all));
        }
        let (lalr, all) = self.conflicts.as_ref()?;
        let of_state = || all.iter().filter(|conflict| conflict.state == state);

        // The class is that of the token's text alone, so it says nothing of the gap before it.
        let token_of = |terminal: SymbolId| {
            (terminal != chaf.bnf.end_of_input()).then(|| chaf.bnf.terminals[terminal].token)
        };
        let in_class = lexer.classes.values().nth(class.index()).into_iter().flatten();
        let in_class: Vec<_> = in_class.map(|&terminal| token_of(terminal)).collect();
        let is_met = |tie: &[SymbolId; 2]| tie.iter().all(|&it| in_class.contains(&token_of(it)));
        let is_known = of_state().flat_map(|conflict| &conflict.tokens).any(is_met);

        let (mut moves, mut tokens) = (BTreeSet::new(), Vec::new());
        for conflict in of_state() {
            for tie in conflict.tokens.iter().filter(|tie| !is_known || is_met(tie)) {
                moves.extend(conflict.moves);
                tokens.extend(tie);
            }
        }
        let entry = &grammar.rules[chaf.bnf.symbols[chaf.starts[0].entry].rule];
        let mut choices = Choices::new();
        for next in moves {
            if next == Move::Accept {
                choices.insert((entry.place, next.in_words(grammar, chaf, None)));
            }
            let choice =
                |rule| (chaf.production(rule).place, next.in_words(grammar, chaf, Some(rule)));
            choices.extend(next.rules(chaf, lalr).into_iter().map(choice));
        }
        Some((choices, tokens))
    }
}
