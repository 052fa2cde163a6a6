//! A sparse matrix, stored row by row.

pub type Entry = (u32, f32);

#[derive(Debug, Clone, Default)]
pub struct SparseRows {
    ends: Vec<usize>,
    entries: Vec<Entry>,
    /// One more than the greatest column.
    pub width: usize,
}

impl<R: IntoIterator<Item = Entry>> FromIterator<R> for SparseRows {
    fn from_iter<I: IntoIterator<Item = R>>(rows: I) -> Self {
        let mut all = Self::default();
        for row in rows {
            all.entries.extend(row);
            all.ends.push(all.entries.len());
        }
        all.entries.shrink_to_fit();
        all.width = all.entries.iter().map(|entry| entry.0 as usize + 1).max().unwrap_or(0);
        all
    }
}

impl SparseRows {
    #[inline(always)]
    pub fn row(&self, row: u32) -> &[Entry] {
        let start = row.checked_sub(1).map_or(0, |previous| self.ends[previous as usize]);
        &self.entries[start..self.ends[row as usize]]
    }

    /// The product of two rows, whose columns must ascend.
    pub fn dot(&self, a: u32, b: u32) -> f32 {
        let (mut first, mut second, mut sum) = (self.row(a), self.row(b), 0.0);
        while let ([one, ..], [other, ..]) = (first, second) {
            sum += if one.0 == other.0 { one.1 * other.1 } else { 0.0 };
            (first, second) = (&first[usize::from(one.0 <= other.0)..], &second[usize::from(other.0 <= one.0)..]);
        }
        sum
    }

    /// The product of a row with a dense vector.
    #[inline(always)]
    pub fn times(&self, row: u32, vector: &[f32]) -> f32 {
        self.row(row).iter().map(|&(column, value)| value * vector[column as usize]).sum()
    }

    /// The sum of some rows, each times its factor.
    pub fn summed(&self, rows: impl Iterator<Item = Entry>) -> Vec<f32> {
        let mut sums = vec![0.0; self.width];
        for (row, factor) in rows {
            self.row(row).iter().for_each(|&(column, value)| sums[column as usize] += factor * value);
        }
        sums
    }

    /// The inverted index of `rows`: for each column, those of them that have it.
    pub fn transposed(&self, rows: &[u32]) -> Self {
        let mut next = vec![0; self.width];
        rows.iter().flat_map(|&row| self.row(row)).for_each(|entry| next[entry.0 as usize] += 1);
        let mut total = 0;
        for start in &mut next {
            (*start, total) = (total, total + *start);
        }
        let mut entries = vec![(0, 0.0); total];
        for &row in rows {
            for &(column, value) in self.row(row) {
                entries[next[column as usize]] = (row, value);
                next[column as usize] += 1;
            }
        }
        Self { ends: next, entries, width: self.ends.len() }
    }

    /// The matrices side by side, each of their rows scaled by `scale(matrix, row)`.
    pub fn joined(matrices: &[&Self], rows: usize, scale: impl Fn(usize, u32) -> f32) -> Self {
        let row = |row: u32| {
            let (mut entries, mut first) = (Vec::new(), 0);
            for (number, matrix) in matrices.iter().enumerate() {
                let scale = scale(number, row);
                let own = matrix.row(row).iter().filter(|_| scale > 0.0);
                entries.extend(own.map(|&(column, value)| (first + column, scale * value)));
                first += matrix.width as u32;
            }
            entries
        };
        (0..rows as u32).map(row).collect()
    }
}

/// Scales `row` to a length of 1.
pub fn normalised(mut row: Vec<Entry>) -> Vec<Entry> {
    let length = row.iter().map(|entry| entry.1 * entry.1).sum::<f32>().sqrt().max(1e-9);
    row.iter_mut().for_each(|entry| entry.1 /= length);
    row
}
