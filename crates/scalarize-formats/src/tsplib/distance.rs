//! TSPLIB's distance functions, with the rounding that its published optima assume.

/// The format fixes these two values; a better π gives other distances.
#[expect(clippy::approx_constant)]
const GEO_PI: f64 = 3.141592;
const EARTH_RADIUS_KM: f64 = 6378.388;

#[derive(Clone, Copy, Debug)]
pub(super) enum Metric {
    Euclidean(usize),
    Manhattan(usize),
    Maximum(usize),
    Ceiling,
    Geographic,
    PseudoEuclidean,
}

impl Metric {
    pub(super) fn named(name: &str) -> Option<Self> {
        Some(match name {
            "EUC_2D" => Self::Euclidean(2),
            "EUC_3D" => Self::Euclidean(3),
            "MAN_2D" => Self::Manhattan(2),
            "MAN_3D" => Self::Manhattan(3),
            "MAX_2D" => Self::Maximum(2),
            "MAX_3D" => Self::Maximum(3),
            "CEIL_2D" => Self::Ceiling,
            "GEO" => Self::Geographic,
            "ATT" => Self::PseudoEuclidean,
            _ => return None,
        })
    }

    pub(super) fn dimensions(self) -> usize {
        match self {
            Self::Euclidean(count) | Self::Manhattan(count) | Self::Maximum(count) => count,
            Self::Ceiling | Self::Geographic | Self::PseudoEuclidean => 2,
        }
    }

    /// Whether it keeps the triangle inequality among places with small whole coordinates.
    pub(super) fn is_metric(self) -> bool {
        !matches!(self, Self::Euclidean(_) | Self::Geographic)
    }

    /// Fills `out` with the distances from `from` to the first of `others`, which has a list for each axis.
    pub(super) fn row(self, from: [f64; 3], others: [&[f64]; 3], out: &mut [f64]) {
        #[inline(always)]
        fn each(others: [&[f64]; 3], out: &mut [f64], rule: impl Fn([f64; 3]) -> f64) {
            let places = others[0].iter().zip(others[1]).zip(others[2]);
            out.iter_mut()
                .zip(places)
                .for_each(|(length, ((&x, &y), &z))| *length = rule([x, y, z]));
        }
        let apart =
            |[x, y, z]: [f64; 3]| [(from[0] - x).abs(), (from[1] - y).abs(), (from[2] - z).abs()];
        let squared = |[x, y, z]: [f64; 3]| x * x + y * y + z * z;
        let (sum, most) = (|[x, y, z]: [f64; 3]| x + y + z, |[x, y, z]: [f64; 3]| x.max(y).max(z));
        match self {
            Self::Euclidean(_) => each(others, out, |to| round(squared(apart(to)).sqrt())),
            Self::Manhattan(_) => each(others, out, |to| round(sum(apart(to)))),
            Self::Maximum(_) => each(others, out, |to| round(most(apart(to)))),
            Self::Ceiling => each(others, out, |to| ceil(squared(apart(to)).sqrt())),
            Self::PseudoEuclidean => {
                each(others, out, |to| ceil((squared(apart(to)) / 10.0).sqrt()))
            }
            Self::Geographic => {
                each(others, out, |to| great_circle(from.map(radians), to.map(radians)))
            }
        }
    }
}

/// The nearest whole number to a length, with ties to even. Unlike `f64::round` it is no call into the C
/// library on plain x86-64, so a row can use vector instructions.
#[inline(always)]
fn nearest(length: f64) -> f64 {
    const WHOLE: f64 = (1_u64 << 52) as f64;
    if length < WHOLE { length + WHOLE - WHOLE } else { length }
}

#[inline(always)]
fn round(length: f64) -> f64 {
    let whole = nearest(length);
    whole + if length - whole == 0.5 { 1.0 } else { 0.0 }
}

#[inline(always)]
fn ceil(length: f64) -> f64 {
    let whole = nearest(length);
    whole + if whole < length { 1.0 } else { 0.0 }
}

/// From `degrees.minutes`.
fn radians(coordinate: f64) -> f64 {
    GEO_PI * (coordinate.trunc() + 5.0 * coordinate.fract() / 3.0) / 180.0
}

/// Between two places given as latitude and longitude.
fn great_circle(a: [f64; 3], b: [f64; 3]) -> f64 {
    let across = (a[1] - b[1]).cos();
    let cosine =
        0.5 * ((1.0 + across) * (a[0] - b[0]).cos() - (1.0 - across) * (a[0] + b[0]).cos());
    (EARTH_RADIUS_KM * cosine.clamp(-1.0, 1.0).acos() + 1.0).floor()
}
