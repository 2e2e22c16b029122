//! A sort for short or rare lists.
//!
//! Each use of the standard sort adds 8 KB to a program, and time to every build of this crate. This
//! heapsort adds a few hundred bytes, and is about three times slower.

use alloc::string::String;
use alloc::vec::Vec;

/// Sorts `items` by `key`. Equal ones may change places.
pub(crate) fn sort_by_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    let length = items.len();
    // The first turns build the heap, and each later one moves its greatest item behind it.
    for turn in (0..length + length / 2).rev() {
        let (mut parent, end) = (turn.saturating_sub(length), turn.min(length));
        if turn < length {
            items.swap(0, turn);
        }
        loop {
            let mut child = 2 * parent + 1;
            child += usize::from(child + 1 < end && key(&items[child]) < key(&items[child + 1]));
            if child >= end || key(&items[parent]) >= key(&items[child]) {
                break;
            }
            items.swap(parent, child);
            parent = child;
        }
    }
}

pub(crate) fn sort<T: Ord + Copy>(items: &mut [T]) {
    sort_by_key(items, |&item| item);
}

/// The first of each set of equal `words`, in their order.
pub(crate) fn without_repeats(mut words: Vec<String>) -> Vec<String> {
    let mut firsts: Vec<_> = (0..words.len()).collect();
    sort_by_key(&mut firsts, |&index| (&words[index], index));
    firsts.dedup_by_key(|index| &words[*index]);
    sort(&mut firsts);
    firsts.into_iter().map(|index| core::mem::take(&mut words[index])).collect()
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    #[test]
    fn the_first_of_equal_words_stays_in_its_place() {
        let words = "c a c b a d c".split(' ').map(Into::into).collect();
        assert_eq!(super::without_repeats(words), ["c", "a", "b", "d"]);
    }

    #[test]
    fn it_agrees_with_the_standard_sort() {
        for length in 0..6 {
            for digits in 0..6_u32.pow(length) {
                let mut own: Vec<_> =
                    (0..length).map(|place| digits / 6_u32.pow(place) % 6).collect();
                let mut expected = own.clone();
                super::sort(&mut own);
                expected.sort_unstable();
                assert_eq!(own, expected);
            }
        }
    }
}
