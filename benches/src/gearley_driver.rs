//! Feeds tokens to gearley, with the lookahead hint that lets it skip useless completions.

use cfg::Symbol;
use gearley::forest::{Bocage, Forest, NullForest};
use gearley::{grammar::InternalGrammar, recognizer::Recognizer};

pub fn recognize(grammar: &InternalGrammar, tokens: impl Iterator<Item = Symbol>) {
    feed(Recognizer::new(grammar, NullForest), tokens, |_| ());
}

/// Builds the forest and frees it, as our contenders do.
pub fn build_forest(grammar: &InternalGrammar, tokens: impl Iterator<Item = Symbol>) {
    feed(Recognizer::new(grammar, Bocage::new(grammar)), tokens, |index| index as u32);
}

fn feed<F: Forest>(
    mut recognizer: Recognizer<'_, F>,
    tokens: impl Iterator<Item = Symbol>,
    leaf: impl Fn(usize) -> F::LeafValue,
) {
    let mut tokens = tokens.enumerate().peekable();
    while let Some((index, token)) = tokens.next() {
        recognizer.begin_earleme();
        recognizer.scan(token, leaf(index));
        recognizer.lookahead_hint(tokens.peek().map(|&(_, next)| next));
        assert!(recognizer.end_earleme(), "gearley refuses token {index}");
    }
    assert!(recognizer.is_finished(), "gearley finds the input incomplete");
}
