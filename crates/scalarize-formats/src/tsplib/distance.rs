//! TSPLIB's distance functions, with the rounding that its published optima assume.

/// The format fixes these two values; a better π gives other distances.
#[expect(clippy::approx_constant)]
const GEO_PI: f64 = 3.141592;
const EARTH_RADIUS_KM: f64 = 6378.388;

#[derive(Clone, Copy)]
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

    pub(super) fn between(self, a: [f64; 3], b: [f64; 3]) -> f64 {
        let [x, y, z] = [0, 1, 2].map(|axis| (a[axis] - b[axis]).abs());
        let squared = x * x + y * y + z * z;
        match self {
            Self::Euclidean(_) => squared.sqrt().round(),
            Self::Manhattan(_) => (x + y + z).round(),
            Self::Maximum(_) => x.max(y).max(z).round(),
            Self::Ceiling => squared.sqrt().ceil(),
            Self::PseudoEuclidean => (squared / 10.0).sqrt().ceil(),
            Self::Geographic => great_circle(a.map(radians), b.map(radians)),
        }
    }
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
