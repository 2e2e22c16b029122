//! [`Grammar::check`], which looks for ambiguity in one entry point after another.

use std::collections::HashSet;

use super::Grammar;
use crate::analysis::{self, Finding, Report, Search};
use crate::source::{Error, Warning};
use crate::tables;

impl Grammar {
    /// Checks each entry point for ambiguity, as `marpa check` does.
    ///
    /// ```
    /// let grammar = marpa_build::Grammar::from_text(r#"sum = "1" || sum "+" sum;"#)?;
    /// let report = grammar.check()?;
    /// assert!(report.is_proved(), "{report}");
    /// # Ok::<(), marpa_build::Error>(())
    /// ```
    pub fn check(&self) -> Result<Report, Error> {
        self.check_with(None, Search::new())
    }

    /// Checks the rule `start`, or else each entry point, within the bounds of `search`.
    pub fn check_with(&self, start: Option<&str>, search: Search) -> Result<Report, Error> {
        let entries = self.start_rules(start)?;
        let grammar = analysis::with_text_tokens(&self.resolved);
        let mut warnings = self.warnings_for(start, &entries);
        let mut findings = Vec::new();
        // Each entry point needs an automaton of its own, except with `ambiguity(first)`. That
        // saves much time for ABNF, where every rule is an entry point.
        let batch = if grammar.takes_first { entries.len() } else { 1 };
        for entries in entries.chunks(batch) {
            let compiled =
                tables::compile(&grammar, entries, 0).map_err(|limit| self.error(&[limit]))?;
            warnings.extend(analysis::warnings(&grammar, &compiled));
            let verdict = analysis::verdict(&grammar, &compiled, search);
            findings.extend(entries.iter().map(|&it| Finding {
                rule: grammar.rule_text(it),
                verdict: verdict.clone(),
                choice_of_first: None,
            }));
        }
        if grammar.takes_first
            && let Some((rule, witness)) = analysis::choice_of_first(&grammar, &entries, search)
            && let Some(index) = entries.iter().position(|&entry| entry == rule)
        {
            findings[index].choice_of_first = Some(witness);
        }
        let mut seen = HashSet::new();
        warnings.retain(|warning| seen.insert((warning.place, warning.message.clone())));
        Ok(Report { findings, warnings: Warning::all(&self.sources, &warnings) })
    }
}
