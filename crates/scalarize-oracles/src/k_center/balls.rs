//! Which centres may serve which points, if the radii are to lie in a box.

use scalarize_core::OracleError;

use crate::shared::formula::Geometry;

/// A set of points.
#[derive(Clone, Debug)]
pub(super) struct Bits(Box<[u64]>);

impl Bits {
    pub(super) fn none(points: usize) -> Self {
        Self(vec![0; points.div_ceil(64)].into())
    }

    pub(super) fn all(points: usize) -> Self {
        Self::of(points, 0..points)
    }

    pub(super) fn of(points: usize, members: impl IntoIterator<Item = usize>) -> Self {
        let mut set = Self::none(points);
        members.into_iter().for_each(|point| set.insert(point));
        set
    }

    #[inline]
    pub(super) fn insert(&mut self, point: usize) {
        self.0[point / 64] |= 1 << (point % 64);
    }

    #[inline]
    pub(super) fn remove(&mut self, point: usize) {
        self.0[point / 64] &= !(1 << (point % 64));
    }

    #[inline]
    pub(super) fn contains(&self, point: usize) -> bool {
        self.0[point / 64] >> (point % 64) & 1 == 1
    }

    pub(super) fn subtract(&mut self, other: &Self) {
        self.0.iter_mut().zip(&other.0).for_each(|(word, other)| *word &= !other);
    }

    pub(super) fn words(&self) -> usize {
        self.0.len()
    }

    #[inline]
    pub(super) fn iter(&self) -> impl Iterator<Item = usize> {
        self.among(self)
    }

    /// Its members that are also in `mask`, in ascending order.
    #[inline]
    pub(super) fn among(&self, mask: &Self) -> impl Iterator<Item = usize> {
        self.0.iter().zip(&mask.0).enumerate().flat_map(|(at, (word, mask))| {
            let mut left = word & mask;
            std::iter::from_fn(move || {
                let bit = (left != 0).then(|| left.trailing_zeros() as usize)?;
                left &= left - 1;
                Some(64 * at + bit)
            })
        })
    }

    #[inline]
    pub(super) fn count_among(&self, mask: &Self) -> usize {
        self.0.iter().zip(&mask.0).map(|(word, mask)| (word & mask).count_ones() as usize).sum()
    }

    /// Whether `other` has all its members that are in `mask`.
    #[inline]
    pub(super) fn is_within(&self, other: &Self, mask: &Self) -> bool {
        self.0
            .iter()
            .zip(&mask.0)
            .zip(&other.0)
            .all(|((word, mask), other)| word & mask & !other == 0)
    }
}

/// For each point, those nearer than the limits in every objective, which are positive. They are
/// both the points that it can serve and the centres that can serve it.
pub(super) fn balls(
    distances: &Geometry,
    limits: &[f64],
    should_stop: impl Fn() -> bool,
) -> Result<Vec<Bits>, OracleError> {
    let mut balls = vec![Bits::none(distances.cities()); distances.cities()];
    let (mut row, mut is_near) = (Vec::new(), Vec::new());
    for a in 0..distances.cities() {
        if a % 256 == 255 && should_stop() {
            return Err(OracleError::Stopped);
        }
        balls[a].insert(a);
        is_near.clear();
        is_near.resize(a, true);
        for (objective, limit) in limits.iter().enumerate() {
            distances.fill_below(objective, a, &mut row);
            is_near.iter_mut().zip(&row).for_each(|(is_near, length)| *is_near &= length < limit);
        }
        for b in (0..a).filter(|&b| is_near[b]) {
            balls[a].insert(b);
            balls[b].insert(a);
        }
    }
    Ok(balls)
}
