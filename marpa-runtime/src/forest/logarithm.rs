//! Adding numbers that are held as logarithms. `core` has neither `exp` nor `ln`.

use core::f64::consts::LN_2;

const MANTISSA_BITS: u32 = 52;
const EXPONENT_BIAS: i64 = 1023;
/// Enough terms of either series for all the bits of an `f64`.
const TERMS: u8 = 20;

/// The logarithm of the sum of the numbers with these logarithms.
pub(super) fn sum(logarithms: impl Iterator<Item = f64> + Clone) -> f64 {
    let largest = logarithms.clone().fold(f64::MIN, f64::max);
    largest + ln(logarithms.map(|logarithm| exp(logarithm - largest)).sum())
}

/// For `x` of at most 0.
fn exp(x: f64) -> f64 {
    let halvings = (x / LN_2) as i64;
    if halvings <= -EXPONENT_BIAS {
        return 0.0;
    }
    let rest = x - halvings as f64 * LN_2;
    let series = (1..=TERMS).rev().fold(1.0, |sum, n| 1.0 + sum * rest / f64::from(n));
    series * f64::from_bits(((halvings + EXPONENT_BIAS) as u64) << MANTISSA_BITS)
}

/// For `x` of at least 1.
fn ln(x: f64) -> f64 {
    let doublings: u64 = (x.to_bits() >> MANTISSA_BITS) - EXPONENT_BIAS as u64;
    let mantissa = f64::from_bits(x.to_bits() - (doublings << MANTISSA_BITS));
    let z = (mantissa - 1.0) / (mantissa + 1.0);
    let series = (0..TERMS).rev().fold(0.0, |sum, n| sum * z * z + 1.0 / f64::from(2 * n + 1));
    2.0 * z * series + doublings as f64 * LN_2
}

#[cfg(test)]
mod tests {
    extern crate std;

    #[test]
    fn agrees_with_the_standard_library() {
        for step in 0..2000 {
            let logarithms = [0.0, -0.5 * f64::from(step), -0.001 * f64::from(step), -0.1];
            let wanted = logarithms.iter().map(|x| x.exp()).sum::<f64>().ln();
            let found = super::sum(logarithms.iter().map(|x| x - 1e4)) + 1e4;
            assert!((found - wanted).abs() < 1e-11, "{step}: {found} is not {wanted}");
        }
    }
}
