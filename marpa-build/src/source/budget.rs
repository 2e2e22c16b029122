//! Bounds on what a grammar may ask of the back end.

use super::diagnostic::{Diagnostic, Place};

/// What is left of one limit.
pub struct Budget {
    left: usize,
    limit: usize,
    what: &'static str,
}

impl Budget {
    pub fn new(limit: usize, what: &'static str) -> Self {
        Self { left: limit, limit, what }
    }

    pub fn spend(&mut self, amount: usize, place: Place) -> Result<(), Diagnostic> {
        self.left = self.left.checked_sub(amount).ok_or_else(|| {
            let message = format!("the grammar passes the limit of {} {}", self.limit, self.what);
            Diagnostic::limit(place, message).help("simplify this part, or split the grammar")
        })?;
        Ok(())
    }
}
