//! Many linear forms, stored so that finding the least at one point vectorises.

const LANES: usize = 8;

/// The forms `x ↦ a·x + c`.
#[derive(Clone, Debug)]
pub(crate) struct LinearForms {
    dimension: usize,
    len: usize,
    /// For each group of `LANES` forms: their constants, then their coefficients in turn.
    groups: Vec<[f64; LANES]>,
}

impl LinearForms {
    pub(crate) fn new(dimension: usize) -> Self {
        Self { dimension, len: 0, groups: Vec::new() }
    }

    pub(crate) fn len(&self) -> usize {
        self.len
    }

    pub(crate) fn push(&mut self, coefficients: impl IntoIterator<Item = f64>, constant: f64) {
        let lane = self.len % LANES;
        if lane == 0 {
            self.groups.push([f64::INFINITY; LANES]);
            self.groups.resize(self.groups.len() + self.dimension, [0.0; LANES]);
        }
        let group = self.groups.len() - self.dimension - 1;
        let values = std::iter::once(constant).chain(coefficients);
        self.groups[group..].iter_mut().zip(values).for_each(|(row, value)| row[lane] = value);
        self.len += 1;
    }

    /// The least value at `x` of the forms from `first` on, and that form's place. It may look at
    /// a few earlier forms, and it stops at any value of `enough` or less.
    ///
    /// Coordinates may be +∞ if no coefficient is negative; 0·∞ counts as 0.
    pub(crate) fn least(&self, x: &[f64], first: usize, enough: f64) -> (f64, usize) {
        let mut best = (f64::INFINITY, 0);
        let groups = self.groups.chunks_exact(self.dimension + 1).enumerate().skip(first / LANES);
        // The newest forms are the likeliest to be enough.
        for (place, group) in groups.rev() {
            let mut values = group[0];
            for (row, &x) in group[1..].iter().zip(x) {
                if x.is_finite() {
                    (0..LANES).for_each(|k| values[k] += row[k] * x);
                } else {
                    (0..LANES).for_each(|k| values[k] += if row[k] > 0.0 { x } else { 0.0 });
                }
            }
            if values.iter().fold(false, |any, &value| any | (value < best.0)) {
                for (lane, &value) in values.iter().enumerate() {
                    if value < best.0 {
                        best = (value, place * LANES + lane);
                    }
                }
                if best.0 <= enough {
                    break;
                }
            }
        }
        best
    }
}
