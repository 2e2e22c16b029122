//! What only a grammar in ABNF has: guesses about a text, and a plain form.

use super::Grammar;
use crate::resolve::{RuleId, rules_reached};
use crate::source::{Diagnostic, Error, Warning};
use crate::syntax::print_abnf;

impl Grammar {
    /// The rules that `start` needs, or else those of every entry point, as one file of ABNF. It
    /// also returns the warnings about them.
    #[doc(hidden)]
    pub fn to_abnf(&self, start: Option<&str>) -> Result<(String, Vec<Warning>), Error> {
        let starts = self.start_rules(start)?;
        let mut reached = rules_reached(&self.resolved, &starts);
        reached.sort_by_key(|&id| id != starts[0]);
        let notes_of = |id| {
            self.resolved.abnf_notes.get(&id).ok_or_else(|| {
                let rule = &self.resolved.rules[id];
                let message = format!("`{}` is not written in ABNF", rule.name);
                let help = "start from a rule that needs only ABNF, with `--start`";
                self.error(&[Diagnostic::error(rule.place, message).help(help)])
            })
        };
        let rules: Vec<_> = reached.into_iter().map(notes_of).collect::<Result<_, _>>()?;
        let warnings = self.warnings_for(start, &starts);
        Ok((print_abnf(&rules), Warning::all(&self.sources, &warnings)))
    }

    /// The rule `start`, or every entry point.
    pub(super) fn start_rules(&self, start: Option<&str>) -> Result<Vec<RuleId>, Error> {
        match start {
            Some(_) => Ok(vec![self.start_rule(start)?]),
            None => Ok(self.resolved.entries.clone()),
        }
    }

    /// The guesses that were made in reading the rules that `starts` need, and then the grammar's
    /// warnings. Those of an ABNF file are about its entry points, so a named start has none.
    pub(super) fn warnings_for(&self, start: Option<&str>, starts: &[RuleId]) -> Vec<Diagnostic> {
        let notes = &self.resolved.abnf_notes;
        let reached = rules_reached(&self.resolved, starts);
        let doubts = reached.iter().filter_map(|id| notes.get(id)).flat_map(|it| &it.doubts);
        let help = "if that is wrong, write the rule in a file for `--patch` or `#[patch]`";
        let mut warnings: Vec<_> = doubts.map(|doubt| doubt.clone().help(help)).collect();
        if start.is_none() || !notes.contains_key(&self.resolved.default_start) {
            warnings.extend(self.warnings.iter().cloned());
        }
        warnings
    }
}
