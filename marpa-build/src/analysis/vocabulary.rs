//! The texts from which the analyses make their inputs: a sample for each set of tokens that tie,
//! and separators to put between them.

use std::borrow::Cow;

use marpa_runtime::__private::{SkipSetId, SymbolId};
use regex_syntax::hir::Hir;

use super::spacing::{Spacing, spacings};
use crate::automata::lexer::Sample;
use crate::lower::bnf::Terminal;
use crate::resolve::{Grammar, Matcher, Skip};
use crate::tables::Compiled;
use crate::util::{IdVec, id};

id! {
    /// A sample text, which stands for all the texts that the same tokens match.
    SampleId
}

pub struct Vocabulary {
    /// The samples that match some token that a rule uses.
    pub samples: IdVec<SampleId, Sample>,
    /// For each token, the sample that it shares with the fewest other tokens.
    pub sample_of: IdVec<SymbolId, Option<SampleId>>,
    /// Texts that the lexer skips, the best first, and last the empty text.
    pub separators: Vec<String>,
    /// The texts to try between any two tokens. There are several where that changes the readings.
    pub joints: Vec<String>,
    /// The terminals that an input can have: those with a sample, and those of indentation.
    pub is_available: IdVec<SymbolId, bool>,
}

impl Vocabulary {
    pub fn new(grammar: &Grammar, compiled: &Compiled) -> Self {
        let Compiled { chaf, lexer, shape, .. } = compiled;
        let is_used = chaf.used_symbols();
        let samples = lexer.samples(&chaf.bnf, false).into_iter();
        let samples: IdVec<SampleId, Sample> =
            samples.filter(|sample| sample.tokens.iter().any(|&token| is_used[token])).collect();
        let mut sample_of = chaf.bnf.terminals.map(|_| None);
        for (id, sample) in samples.iter() {
            for &token in &sample.tokens {
                if sample_of[token]
                    .is_none_or(|old| sample.tokens.len() < samples[old].tokens.len())
                {
                    sample_of[token] = Some(id);
                }
            }
        }
        let Spacing { separators, line_end, indent } =
            &spacings(grammar, compiled)[SkipSetId::DEFAULT];
        let mut joints = vec![separators[0].clone()];
        joints.extend((shape.overlaps || shape.has_characters || shape.has_gaps).then(String::new));
        joints.extend((shape.has_conditions || shape.has_indentation).then(|| line_end.clone()));
        joints.extend(shape.has_indentation.then(|| format!("{line_end}{indent}")));
        let is_layout = |it: &Terminal| matches!(grammar.tokens[it.token].matcher, Matcher::Layout);
        let is_available = chaf
            .bnf
            .terminals
            .iter()
            .map(|(id, it)| sample_of[id].is_some() || is_layout(it))
            .collect();
        Self { samples, sample_of, separators: separators.clone(), joints, is_available }
    }
}

/// Returns a grammar that reads text. If `grammar` has an outside lexer, that is a copy in which
/// each token matches its own name, and spaces are skipped.
pub fn with_text_tokens(grammar: &Grammar) -> Cow<'_, Grammar> {
    if grammar.outside_token.is_none() {
        return Cow::Borrowed(grammar);
    }
    let mut spelled = Grammar { outside_token: None, ..grammar.clone() };
    for id in grammar.tokens.ids() {
        let token = &mut spelled.tokens[id];
        if matches!(token.matcher, Matcher::Outside { .. }) {
            token.matcher = Matcher::Literal { text: token.name.clone(), any_case: false };
        }
    }
    let place = grammar.rules[grammar.entries[0]].place;
    spelled.skips.push(Skip::new(String::new(), Hir::literal(*b" "), place));
    Cow::Owned(spelled)
}
