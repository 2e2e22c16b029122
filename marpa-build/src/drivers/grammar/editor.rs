//! What the language server asks of a grammar, beyond its [`Index`](crate::syntax::Index).

use std::time::Duration;

use super::Grammar;
use crate::analysis::{self, Finding, Search, Verdict};
use crate::resolve::{mistakes_reached, productive_rules};
use crate::source::{Diagnostic, Error, Place, Warning};
use crate::tables;

impl Grammar {
    /// The warnings of [`check`](Self::check), and one at each rule that it finds ambiguous. All the
    /// entry points together are searched for about `time`.
    #[doc(hidden)]
    pub fn check_as_warnings(&self, time: Duration) -> Result<Vec<Warning>, Error> {
        // What `first` chooses is no fault, so no time is spent on an example of it.
        let time = if self.resolved.takes_first { Duration::ZERO } else { time };
        let share = time / self.resolved.entries.len() as u32;
        let report = self.check_with(None, Search::new().max_time(share))?;
        let mut ambiguous = Vec::<Diagnostic>::new();
        for (Finding { verdict, .. }, &entry) in report.findings.iter().zip(&self.resolved.entries)
        {
            let Verdict::Ambiguous(witness) = verdict else { continue };
            let name = witness.ambiguity.rule();
            let place = self.resolved.rules[self.rule_named(name).unwrap_or(entry)].place;
            if ambiguous.iter().all(|earlier| earlier.place != place) {
                ambiguous.push(Diagnostic::warning(place, format!("`{name}` is {verdict}")));
            }
        }
        Ok([Warning::all(&self.sources, &ambiguous), report.warnings].concat())
    }

    /// A sentence with the fewest tokens, for the rule whose name is defined at `place`.
    #[doc(hidden)]
    pub fn shortest_sentence(&self, place: Place) -> Option<String> {
        let mut rules = self.resolved.rules.iter();
        let (id, _) = rules.find(|(_, rule)| rule.place == place && rule.arguments.is_empty())?;
        if !productive_rules(&self.resolved)[id]
            || !mistakes_reached(&self.resolved, &[id]).is_empty()
        {
            return None;
        }
        let grammar = analysis::with_text_tokens(&self.resolved);
        let compiled = tables::compile(&grammar, &[id], 0).ok()?;
        analysis::Generator::new(&grammar, compiled, 0).ok()?.shortest_sentence(&grammar)
    }
}
