//! From the syntax trees of a grammar's files to one resolved [`Grammar`].
//!
//! Every step goes on after a mistake, with a placeholder that causes no further message:
//!
//! 1. `options` merges the options of all files: the lexer, and the policy on ambiguity.
//! 2. `tokens` declares the named tokens and the skips, with `patterns` to compile them.
//! 3. `names` gives each name its one meaning, and `parts` then joins the tokens made of tokens.
//! 4. `validate` looks at each rule on its own: labels, parameters, actions and `@span`.
//! 5. `rules` resolves every term, and `instances` makes a rule for each use with arguments.
//! 6. `gaps` reports the misuse of conditions and of indentation.
//! 7. `usefulness` chooses the entry points, and finds what derives nothing or is never used.
//!    `missing` then finds those that reach an ABNF rule which no file supplies.
//!
//! `grammar` defines the result. `derives`, `mentions` and `display` answer questions about it, for
//! this pass and for later ones.

mod arguments;
mod bytes;
mod derives;
mod display;
mod gaps;
mod grammar;
mod instances;
mod mentions;
mod missing;
mod names;
mod options;
mod parts;
mod patterns;
mod rules;
mod rust;
#[cfg(test)]
mod tests;
mod tokens;
mod usefulness;
mod validate;

pub use derives::{Nullable, productive_rules};
pub use grammar::*;
pub use mentions::{Mentions, alternatives_within, runs_actions};
pub use missing::{mistakes_reached, rules_reached};
pub use patterns::first_bytes;
pub use usefulness::derives_nothing;

use crate::source::{Diagnostic, Place, Severity};
use crate::syntax::Loaded;
use crate::util::Id;

/// Returns the resolved grammar with its warnings, or else all its mistakes. Both lists are in
/// source order.
pub fn resolve(loaded: &Loaded) -> Result<(Grammar, Vec<Diagnostic>), Vec<Diagnostic>> {
    let mut diagnostics = loaded.diagnostics.clone();
    let options = options::merge(loaded, &mut diagnostics);
    let mut tokens = tokens::Tokens::new(loaded, &options);
    let mut declared = tokens.declare_all(loaded, &mut diagnostics);
    tokens.declare_skips(loaded, &mut declared, &mut diagnostics);
    let indentation = gaps::indentation(loaded, options.lexer, &mut tokens, &mut diagnostics);
    let names = names::Names::collect(loaded, &declared, &mut diagnostics);
    parts::join(&mut tokens, &names, &mut diagnostics);
    for rule in loaded.rules() {
        validate::rule(rule, options.has_outside_lexer, &mut diagnostics);
    }
    if options.has_outside_lexer {
        validate::refuse_abnf(loaded, &mut diagnostics);
    }
    let resolved = rules::resolve(&names, tokens, &mut diagnostics);
    // After a syntax error, a soft keyword that seems unused may be in the rule that was not read.
    if loaded.diagnostics.is_empty() {
        resolved.tokens.validate_soft_keywords(loaded, &mut diagnostics);
    }

    let top = loaded.top;
    let entries = usefulness::entries(&names, loaded);
    let notes = loaded.abnf.rules.iter().map(|(_, it)| (names.linked[&it.id], it.clone()));
    let mut grammar = Grammar {
        rules: resolved.rules,
        reads_bytes: options.reads_bytes,
        ast: options.ast,
        deterministic: options.deterministic,
        may_be_over_bytes: !loaded.abnf.rules.is_empty()
            && !resolved.tokens.has_wide_numbers
            && !options.reads_bytes,
        tokens: resolved.tokens.table,
        skips: resolved.tokens.skips,
        indentation,
        guards: resolved.guards,
        default_start: entries.first().copied().unwrap_or(RuleId::new(0)),
        entries,
        abnf_notes: notes.collect(),
        lexer: options.lexer,
        takes_first: options.takes_first,
        outside_token: options.outside_token,
    };
    if grammar.entries.is_empty() && diagnostics.is_empty() {
        let message = "the grammar has no rule to start from";
        let help = "add a rule without parameters, such as `greeting = \"hello\";`";
        diagnostics.push(Diagnostic::error(Place::new(top, 0..0), message).help(help));
    }
    validate::guards(&grammar, &mut diagnostics);
    gaps::validate(&grammar, loaded, &mut diagnostics);
    usefulness::report_useless(
        &mut grammar,
        loaded,
        &resolved.unused_definitions,
        &mut diagnostics,
    );
    missing::report(&mut grammar, loaded, &mut diagnostics);

    // A rule with parameters repeats its mistakes at each use, so equal messages are merged.
    diagnostics.sort_by(|a, b| (a.place, &a.message).cmp(&(b.place, &b.message)));
    diagnostics.dedup_by(|a, b| a.place == b.place && a.message == b.message);
    let (warnings, errors): (Vec<_>, Vec<_>) =
        diagnostics.into_iter().partition(|diagnostic| diagnostic.severity == Severity::Warning);
    if errors.is_empty() { Ok((grammar, warnings)) } else { Err(errors) }
}
