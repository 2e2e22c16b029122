//! Counting work or size against one of the compiler's limits.

use super::diagnostic::{Diagnostic, Place};

/// The amount that is left before a limit is passed.
pub struct Budget {
    left: usize,
    limit: usize,
    /// What is being counted, in words that follow the number in the message.
    what: &'static str,
}

impl Budget {
    pub fn new(limit: usize, what: &'static str) -> Self {
        Self { left: limit, limit, what }
    }

    /// Takes `amount` from the budget. If too little is left, the error points at `place`.
    pub fn spend(&mut self, amount: usize, place: Place) -> Result<(), Diagnostic> {
        self.left = self.left.checked_sub(amount).ok_or_else(|| {
            let message = format!("the grammar passes the limit of {} {}", self.limit, self.what);
            Diagnostic::limit(place, message).help("simplify this part, or split the grammar")
        })?;
        Ok(())
    }
}
