//! Sums of products, the only arithmetic that counting takes. Digits are in base 2⁶⁴, lowest first.

use alloc::vec::Vec;

use super::DIGITS_PER_STEP;
use crate::util::{Budget, Limit};

/// A running sum of products. The carry out of each row is put aside until the end, because whether
/// it ripples on is a branch that no processor can predict.
#[derive(Default)]
pub(super) struct Sum {
    digits: Vec<u64>,
    carries: Vec<u128>,
}

impl Sum {
    pub fn clear(&mut self) {
        self.digits.clear();
        self.carries.clear();
    }

    #[inline(always)]
    pub fn add_product(&mut self, a: &[u64], b: &[u64], budget: &mut Budget) -> Result<(), Limit> {
        budget.spend(a.len() as u64 * b.len() as u64 / DIGITS_PER_STEP)?;
        // The spare digit has room for the carries of fewer than 2⁶⁴ products.
        budget.extend_to(&mut self.digits, a.len() + b.len() + 1, 0)?;
        budget.extend_to(&mut self.carries, a.len() + b.len() + 1, 0)?;
        let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
        for (shift, &factor) in short.iter().enumerate() {
            let mut carry: u64 = 0;
            for (digit, &other) in self.digits[shift..shift + long.len()].iter_mut().zip(long) {
                (*digit, carry) = factor.carrying_mul_add(other, *digit, carry);
            }
            self.carries[shift + long.len()] += u128::from(carry);
        }
        Ok(())
    }

    pub fn finish(&mut self) -> &[u64] {
        let mut pending: u128 = 0;
        for (digit, carry) in self.digits.iter_mut().zip(&self.carries) {
            pending += u128::from(*digit) + carry;
            (*digit, pending) = (pending as u64, pending >> 64);
        }
        while self.digits.pop_if(|highest| *highest == 0).is_some() {}
        &self.digits
    }
}
