//! Points and vertices as vectors of integers, so that the envelope's shape is decided exactly.

use std::borrow::Cow;
use std::cmp::Ordering;

use dashu_int::ops::{Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::Relaxed;

use crate::TOLERANCE;
use crate::check::Rational;
use crate::point::normalised;

/// How far a value may move to become a simple fraction.
const SNAP: f64 = TOLERANCE / 256.0;
/// A value this close to a decimal of 12 digits is that decimal, up to rounding.
const DECIMAL_ROUNDING: f64 = 1e-14;
/// Doubles hold all integers up to twice this.
const EXACT: f64 = (1_u64 << 52) as f64;

/// The fraction that `value` most likely stands for.
///
/// Reading 0.1 + 0.2 as 3/10 puts coplanar points back in one plane. Left a rounding error apart,
/// they would break each face into slivers, with a call for every sliver.
fn snapped(value: f64) -> Rational {
    let exactly = |value: f64| Rational::try_from(value).expect("answers are finite");
    let decimal = format!("{value:.11e}");
    if decimal
        .parse()
        .is_ok_and(|short: f64| (short - value).abs() <= DECIMAL_ROUNDING * value.abs())
        && let Some((digits, exponent)) = decimal.split_once('e')
        && let (Ok(digits), Ok(exponent)) =
            (digits.replace('.', "").parse::<i64>(), exponent.parse::<i32>())
    {
        let power = UBig::from(10_u8).pow((exponent - 11).unsigned_abs() as usize);
        let digits = Rational::from(digits);
        return if exponent >= 11 { digits * power } else { digits / power };
    }
    let reach = exactly(value) * exactly(SNAP);
    Rational::simplest_in(exactly(value) - &reach, exactly(value) + reach)
}

/// A vector of integers, of which only the direction matters.
struct Integers {
    /// The integers themselves if they are small, and otherwise about a positive multiple.
    floats: Box<[f64]>,
    large: Option<Box<[IBig]>>,
}

impl Integers {
    fn new(values: Vec<IBig>, roughly: impl FnOnce(&[IBig]) -> Box<[f64]>) -> Self {
        let small = |value| i64::try_from(value).ok().map(|v| v as f64).filter(|v| v.abs() < EXACT);
        match values.iter().map(small).collect() {
            Some(floats) => Self { floats, large: None },
            None => Self { floats: roughly(&values), large: Some(values.into()) },
        }
    }

    fn exact(&self) -> Cow<'_, [IBig]> {
        let small = || self.floats.iter().map(|&value| IBig::from(value as i64)).collect();
        self.large.as_deref().map_or_else(small, Cow::Borrowed)
    }
}

/// The inequality `z <= w·y` of a point y, as coefficients of (w, z) whose sum must not be negative.
pub(super) struct Halfspace(Integers);

impl Halfspace {
    pub(super) fn below(point: &[f64]) -> Self {
        let values: Vec<_> = point.iter().map(|&y| snapped(y)).chain([Rational::NEG_ONE]).collect();
        let lcm = |a: UBig, b: &UBig| b / (&a).gcd(b) * a;
        let common = values.iter().map(Rational::denominator).fold(UBig::ONE, lcm);
        let whole = values.iter().map(|v| v.numerator() * (&common / v.denominator())).collect();
        Self(Integers::new(whole, |_| point.iter().copied().chain([-1.0]).collect()))
    }

    fn slack(&self, ray: &[IBig]) -> IBig {
        self.0.exact().iter().zip(ray).map(|(a, b)| a * b).sum()
    }

    /// The slack in floats, the size of its terms, and whether it is exact.
    fn rough_slack(&self, ray: &Ray) -> (f64, f64, bool) {
        let terms = self.0.floats.iter().zip(&ray.0.floats).map(|(a, b)| a * b);
        let (slack, size) =
            terms.fold((0.0, 0.0), |(sum, size), term| (sum + term, size + term.abs()));
        (slack, size, size < EXACT && self.0.large.is_none() && ray.0.large.is_none())
    }

    /// Whether `ray` is outside by more than the tolerance.
    pub(super) fn clearly_excludes(&self, ray: &Ray) -> bool {
        let (slack, size, _) = self.rough_slack(ray);
        slack < -TOLERANCE * size && (TOLERANCE * size).is_normal()
    }

    /// The sign of the slack.
    pub(super) fn side(&self, ray: &Ray) -> Ordering {
        let (slack, size, is_exact) = self.rough_slack(ray);
        let doubt = TOLERANCE / 16.0 * size;
        if is_exact || (doubt.is_normal() && slack.abs() > doubt) {
            (slack + 0.0).total_cmp(&0.0)
        } else {
            self.slack(&ray.0.exact()).cmp(&IBig::ZERO)
        }
    }

    /// The ray on this halfspace's boundary whose weights are all on one objective.
    pub(super) fn on_axis(&self, objective: usize) -> Ray {
        let own = self.0.exact();
        let last = own.len() - 1;
        let mut ray = vec![IBig::ZERO; last + 1];
        (ray[objective], ray[last]) = (-&own[last], own[objective].clone());
        Ray::new(ray)
    }

    /// Where the edge from a ray outside to one inside meets the boundary.
    pub(super) fn crossing(&self, outside: &Ray, inside: &Ray) -> Ray {
        self.small_crossing(outside, inside).unwrap_or_else(|| {
            let (outside, inside) = (outside.0.exact(), inside.0.exact());
            let (deficit, surplus) = (-self.slack(&outside), self.slack(&inside));
            let sums = outside.iter().zip(&*inside).map(|(o, i)| o * &surplus + i * &deficit);
            let sums: Vec<IBig> = sums.collect();
            let sizes = sums.iter().filter(|sum| !sum.is_zero()).map(UnsignedAbs::unsigned_abs);
            let divisor = sizes.reduce(|a, b| a.gcd(b)).unwrap_or(UBig::ONE);
            Ray::new(sums.into_iter().map(|sum| sum / &divisor).collect())
        })
    }

    /// The same in doubles, if those round nothing.
    fn small_crossing(&self, outside: &Ray, inside: &Ray) -> Option<Ray> {
        let slack = |ray| Some(self.rough_slack(ray)).filter(|found| found.2).map(|found| found.0);
        let (deficit, surplus) = (-slack(outside)?, slack(inside)?);
        let (mut floats, mut divisor) = (outside.0.floats.clone(), 0_u64);
        for (value, inside) in floats.iter_mut().zip(&inside.0.floats) {
            (value.abs() * surplus + inside.abs() * deficit < EXACT).then_some(())?;
            *value = *value * surplus + inside * deficit;
            if divisor != 1 && *value != 0.0 {
                divisor = divisor.gcd(value.abs() as u64);
            }
        }
        floats.iter_mut().for_each(|value| *value /= divisor as f64);
        Some(Ray(Integers { floats, large: None }))
    }
}

/// Weights and a height (w, z), in any positive multiple.
pub(super) struct Ray(Integers);

impl Ray {
    fn new(values: Vec<IBig>) -> Self {
        Self(Integers::new(values, |values| {
            let total =
                values[..values.len() - 1].iter().sum::<IBig>().unsigned_abs().max(UBig::ONE);
            values
                .iter()
                .map(|v| Relaxed::from_parts(v.clone(), total.clone()).to_f64_fast())
                .collect()
        }))
    }

    /// Straight down from the envelope.
    pub(super) fn down(objectives: usize) -> Self {
        Self::new((0..=objectives).map(|j| -IBig::from(j == objectives)).collect())
    }

    /// The weights scaled to add up to 1, each to within a few rounding errors.
    pub(super) fn weights(&self) -> Vec<f64> {
        normalised(self.0.floats[..self.0.floats.len() - 1].to_vec())
    }
}
