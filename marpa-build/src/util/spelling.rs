//! Finds the name that a user probably meant.

/// Longer names are not compared: the cost is the product of the lengths.
const LONGEST_NAME: usize = 100;

/// The closest of `known` to `wanted`, case aside, if any is close. Ties go to the alphabet's first.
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
