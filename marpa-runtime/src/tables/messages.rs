//! What the compiler works out for messages and for trivia. A parse that succeeds reads none of it.

use super::record::{List, ids, records};
use super::rows::{Name, RuleId, SymbolId};

ids! {
    /// What sort of text a token matches. A shortened list keeps the lower kinds.
    TokenKind(u8);
    /// The `#[describe]` of one symbol.
    DescriptionId(u32);
}

impl TokenKind {
    /// A closing bracket, a comma or a semicolon.
    pub const DELIMITER: Self = Self(0);
    pub const PATTERN: Self = Self(1);
    pub const PUNCTUATION: Self = Self(2);
    pub const KEYWORD: Self = Self(3);
    /// A character of ABNF.
    pub const CHARACTER: Self = Self(4);
}

/// The brackets that notes know. Each pair has the opening one first.
pub const BRACKETS: [[u8; 2]; 3] = [*b"()", *b"[]", *b"{}"];

records! {
    /// A symbol that leaves a bracket open, as `"${"` does, or closes one that it did not open.
    Bracket {
        symbol: SymbolId,
        /// An index into [`BRACKETS`].
        pair: u8,
        opens: bool,
        /// Whether some rule of the grammar can leave more brackets open or fewer, as it goes.
        is_irregular: bool,
    }

    /// A literal that is one word.
    Keyword {
        token: SymbolId,
        text: Name,
        any_case: bool,
    }

    /// A precedence level with `#[nonassoc]`.
    NonassocLevel {
        rules: List<RuleId>,
        /// The tokens that follow a left operand in those rules.
        operators: List<SymbolId>,
    }

    Description {
        words: Name,
        /// A bit for each token that the symbol can begin with.
        first_tokens: List<u32>,
        /// The other described symbols that it can begin with.
        inner: List<DescriptionId>,
    }

    SkipName {
        /// Its name, or else its literal or pattern as written.
        name: Name,
        is_named: bool,
    }
}

impl super::Tables<'_> {
    pub(crate) fn bracket(&self, symbol: SymbolId) -> Option<Bracket> {
        let index = self.brackets.partition_point(|row| row.symbol < symbol);
        let row = (index < self.brackets.len()).then(|| self.brackets.get(index));
        row.filter(|row| row.symbol == symbol)
    }
}

/// Whether `byte` can be part of a keyword.
pub fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii()
}
