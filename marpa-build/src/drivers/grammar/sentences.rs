//! [`Grammar::sentences`], and the iterator that it returns.

use std::fmt;

use super::Grammar;
use crate::analysis;
use crate::source::Error;
use crate::tables;

/// An endless iterator of texts in a grammar's language. It is empty only if no text that it tries
/// lexes back into the tokens that the rules need.
///
/// ```
/// let grammar = marpa_build::Grammar::from_text(r#"s = "a"+;"#)?;
/// let mut sentences = grammar.sentences(None, 7)?.max_tokens(3).take(20);
/// assert!(sentences.all(|sentence| (1..=3).contains(&sentence.len())));
/// # Ok::<(), marpa_build::Error>(())
/// ```
pub struct Sentences {
    generator: analysis::Generator,
    max_tokens: u32,
}

impl Sentences {
    /// The default of [`max_tokens`](Self::max_tokens).
    #[doc(hidden)]
    pub const MAX_TOKENS: u32 = 50;

    /// Sets the most tokens that a sentence may have. A sentence is longer only if it cannot reach
    /// some alternative otherwise. The default is 50.
    #[must_use]
    pub fn max_tokens(self, max_tokens: u32) -> Self {
        Self { max_tokens, ..self }
    }
}

impl Iterator for Sentences {
    type Item = String;

    fn next(&mut self) -> Option<String> {
        self.generator.sentence(self.max_tokens)
    }
}

impl fmt::Debug for Sentences {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Sentences").field("max_tokens", &self.max_tokens).finish_non_exhaustive()
    }
}

impl Grammar {
    /// Random sentences of the rule `start`, or of the first entry point, as `marpa generate`
    /// prints them. Each has been parsed back, and the first ones together use every alternative.
    ///
    /// No sentence has an `#[extend]` token. For an outside lexer they are the names of the tokens.
    /// Where the input is bytes, the character U+00NN stands for the byte NN.
    ///
    /// ```
    /// let grammar = marpa_build::Grammar::from_text(r#"list = r"[0-9]{1,4}"+ % ",";"#)?;
    /// for sentence in grammar.sentences(None, 7)?.take(100) {
    ///     assert!(sentence.split(',').all(|number| number.parse::<u16>().is_ok()));
    /// }
    /// # Ok::<(), marpa_build::Error>(())
    /// ```
    pub fn sentences(&self, start: Option<&str>, seed: u64) -> Result<Sentences, Error> {
        let entry = self.start_rule(start)?;
        let grammar = analysis::with_text_tokens(&self.resolved);
        let generator = tables::compile(&grammar, &[entry], 0)
            .and_then(|compiled| analysis::Generator::new(&grammar, compiled, seed))
            .map_err(|mistake| self.error(&[mistake]))?;
        Ok(Sentences { generator, max_tokens: Sentences::MAX_TOKENS })
    }
}
