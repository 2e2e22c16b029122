//! Laying sparse rows over one another in a single array (Tarjan and Yao, 1979).

use std::collections::HashMap;
use std::hash::Hash;

use crate::util::BitSet;

/// How far back from the end a place is sought. It bounds the time for each row.
const WINDOW: usize = 1 << 13;

/// Gives where each row starts, and the cells. Rows start at the same place only if they are equal,
/// and every row has `width` cells after its start.
pub fn overlay<T: Copy + Eq + Hash>(
    rows: &[Vec<(usize, T)>],
    width: usize,
    filler: T,
) -> (Vec<u32>, Vec<T>) {
    let mut fullest_first: Vec<_> = (0..rows.len()).collect();
    fullest_first.sort_by_key(|&row| std::cmp::Reverse(rows[row].len()));
    let (mut cells, mut starts) = (Vec::new(), vec![0; rows.len()]);
    let (mut taken_cells, mut taken_starts) = (BitSet::default(), BitSet::default());
    let mut placed = HashMap::new();
    for row in fullest_first {
        starts[row] = *placed.entry(&rows[row]).or_insert_with(|| {
            let earliest = cells.len().saturating_sub(width + WINDOW);
            let start = first_fit(&rows[row], earliest, &taken_starts, &taken_cells);
            taken_starts.insert_growing(start);
            cells.resize(cells.len().max(start + width), filler);
            for &(column, value) in &rows[row] {
                taken_cells.insert_growing(start + column);
                cells[start + column] = value;
            }
            start
        }) as u32;
    }
    (starts, cells)
}

/// The first free start from `first` on at which the cells of `row` are free. It tries 64 at once.
fn first_fit<T>(row: &[(usize, T)], mut first: usize, starts: &BitSet, cells: &BitSet) -> usize {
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
