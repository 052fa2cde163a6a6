//! A function on the circle, given on a grid and linear between.

/// Values at the edges of a grid's cells, with the first repeated at the end.
#[derive(Debug, Clone, Default)]
pub(super) struct Ring {
    pub values: Vec<f32>,
    pub bits: u32,
}

impl Ring {
    pub fn reset(&mut self, bits: u32, value: f32) {
        self.bits = bits;
        self.values.clear();
        self.values.resize((1 << bits) + 1, value);
    }

    /// The cell that holds `angle`, and how far into it that lies.
    #[inline(always)]
    fn locate(&self, angle: u32) -> (usize, f32) {
        ((angle >> (32 - self.bits)) as usize, (angle << self.bits >> 8) as i32 as f32 / 16_777_216.0)
    }

    #[inline(always)]
    pub fn at(&self, angle: u32) -> f32 {
        let (cell, part) = self.locate(angle);
        let ends = &self.values[cell..cell + 2];
        ends[0] + part * (ends[1] - ends[0])
    }

    #[inline(always)]
    pub fn deposit(&mut self, angle: u32, amount: f32) {
        let (cell, part) = self.locate(angle);
        let ends = &mut self.values[cell..cell + 2];
        ends[0] += amount - amount * part;
        ends[1] += amount * part;
    }

    /// Fills `coarse` with the deposits that a grid of half as many cells would have received.
    #[inline(always)]
    pub fn coarsen_into(&self, coarse: &mut Self) {
        let pairs = self.values.as_chunks::<2>().0;
        coarse.reset(self.bits - 1, 0.0);
        coarse.values[0] = pairs[0][0] + 0.5 * (pairs[0][1] + pairs[pairs.len() - 1][1]);
        for ((sum, own), before) in coarse.values[1..].iter_mut().zip(&pairs[1..]).zip(pairs) {
            *sum = own[0] + 0.5 * (own[1] + before[1]);
        }
    }

    /// Fills `fine` with this function on a grid of twice as many cells.
    #[inline(always)]
    pub fn refine_into(&self, fine: &mut Self) {
        fine.reset(self.bits + 1, self.values[0]);
        let pairs = fine.values.as_chunks_mut::<2>().0;
        for ((pair, &own), &next) in pairs.iter_mut().zip(&self.values).zip(&self.values[1..]) {
            *pair = [own, 0.5 * (own + next)];
        }
    }
}
