//! A position in a text, which the readers of the notation and of ABNF move forward.

#[derive(Clone)]
pub struct Scanner<'t> {
    pub text: &'t str,
    /// The number of bytes that have been read.
    pub offset: usize,
}

impl<'t> Scanner<'t> {
    pub fn new(text: &'t str) -> Self {
        Self { text, offset: 0 }
    }

    /// The text that has not been read yet.
    pub fn rest(&self) -> &'t str {
        &self.text[self.offset..]
    }

    /// Moves past the longest run of wanted characters, and returns it.
    pub fn take_while(&mut self, is_wanted: impl Fn(char) -> bool) -> &'t str {
        let rest = self.rest();
        let length = rest.find(|character| !is_wanted(character)).unwrap_or(rest.len());
        self.offset += length;
        &rest[..length]
    }
}
