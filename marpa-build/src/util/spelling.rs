//! Finds the name that a user probably meant.

/// A name of more bytes than this gets no suggestion, because a comparison costs the product of the
/// two lengths.
const LONGEST_NAME: usize = 100;

/// The name in `known` that is closest to `wanted`, ignoring case, if any is close. Of equally
/// close names it takes the first in alphabetical order.
pub fn nearest<'k>(wanted: &str, known: impl Iterator<Item = &'k str>) -> Option<&'k str> {
    if wanted.len() > LONGEST_NAME {
        return None;
    }
    let wanted = wanted.to_lowercase();
    let length = wanted.chars().count();
    let allowed = length / 3;
    known
        .filter(|name| name.chars().count().abs_diff(length) <= allowed)
        .map(|name| (strsim::osa_distance(&wanted, &name.to_lowercase()), name))
        .filter(|&(distance, _)| distance <= allowed)
        .min()
        .map(|(_, name)| name)
}
