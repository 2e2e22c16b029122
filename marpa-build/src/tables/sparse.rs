//! Packing a sparse table into one array by row displacement, after Tarjan and Yao, "Storing a
//! Sparse Table" (1979).
//!
//! Each row is shifted until its cells fall on free places. The cell in column `c` of a row is then
//! at the row's start plus `c`:
//!
//! ```text
//! row 0, start 0:   a . b
//! row 1, start 1:     c . d
//! array:            a c b d
//! ```
//!
//! A lookup of an absent cell may find that of another row. So the reader must either ask only for
//! cells that exist, or store the column in each cell.

use std::collections::HashMap;
use std::hash::Hash;

/// How far back from the end of the array a free place is sought. It bounds the time for each row.
const WINDOW: usize = 1 << 13;

/// A set of places in the array, with one bit for each. It grows as the array does.
#[derive(Default)]
struct Places(Vec<u64>);

impl Places {
    fn insert(&mut self, place: usize) {
        self.0.resize(self.0.len().max(place / 64 + 1), 0);
        self.0[place / 64] |= 1 << (place % 64);
    }

    /// The bits of the 64 places from `first` on, with that of `first` the lowest.
    fn window(&self, first: usize) -> u64 {
        let (words, index) = (self.0.as_slice(), first / 64);
        let word = |at: usize| if at < words.len() { words[at] as u128 } else { 0 };
        ((word(index + 1) << 64 | word(index)) >> (first % 64)) as u64
    }
}

/// Packs `rows`, each a list of columns with their values. Returns the start of each row, and the
/// array.
///
/// Only equal rows share a start. At least `width` cells follow every start, and unused ones hold
/// `filler`.
pub fn overlay<T: Copy + Eq + Hash>(
    rows: &[Vec<(usize, T)>],
    width: usize,
    filler: T,
) -> (Vec<u32>, Vec<T>) {
    let mut fullest_first: Vec<_> = (0..rows.len()).collect();
    fullest_first.sort_by_key(|&row| std::cmp::Reverse(rows[row].len()));
    let (mut cells, mut starts) = (Vec::new(), vec![0; rows.len()]);
    let (mut taken_cells, mut taken_starts) = (Places::default(), Places::default());
    let mut placed = HashMap::new();
    for row in fullest_first {
        starts[row] = *placed.entry(&rows[row]).or_insert_with(|| {
            let earliest = cells.len().saturating_sub(width + WINDOW);
            let start = first_fit(&rows[row], earliest, &taken_starts, &taken_cells);
            taken_starts.insert(start);
            cells.resize(cells.len().max(start + width), filler);
            for &(column, value) in &rows[row] {
                debug_assert!(column < width, "a row has only `width` columns");
                taken_cells.insert(start + column);
                cells[start + column] = value;
            }
            start
        }) as u32;
    }
    (starts, cells)
}

/// The first unused start, from `first` on, at which all the cells of `row` are free. It tries 64
/// starts at a time.
fn first_fit<T>(row: &[(usize, T)], mut first: usize, starts: &Places, cells: &Places) -> usize {
    loop {
        let mut blocked = starts.window(first);
        for &(column, _) in row {
            blocked |= cells.window(first + column);
            if blocked == u64::MAX {
                break;
            }
        }
        if blocked != u64::MAX {
            return first + blocked.trailing_ones() as usize;
        }
        first += 64;
    }
}
