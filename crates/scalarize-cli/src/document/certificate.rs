//! The stored proof of a result's factor or gap.

use serde::{Deserialize, Serialize};

#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Certificate {
    pub(crate) cuts: Vec<Cut>,
    /// No feasible point is strictly better than one of these in every objective.
    #[serde(default)]
    pub(crate) boxes: Vec<Vec<Limit>>,
    pub(crate) non_negative: Option<NonNegative>,
    pub(crate) scales: Option<Vec<f64>>,
    pub(crate) bounds: Option<Vec<Bounds>>,
}

/// A bound on a weighted sum: from above where every objective is maximised, and otherwise from
/// below, with the maximised terms negated.
#[derive(Serialize, Deserialize)]
pub(crate) struct Cut {
    pub(crate) weights: Vec<f64>,
    #[serde(with = "extended")]
    pub(crate) bound: f64,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Limit(#[serde(with = "extended")] pub(crate) f64);

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum NonNegative {
    Declared,
    AxisCuts,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Bounds {
    #[serde(with = "extended")]
    pub(crate) lower: f64,
    #[serde(with = "extended")]
    pub(crate) upper: f64,
}

impl From<&scalarize::Certificate> for Certificate {
    fn from(proof: &scalarize::Certificate) -> Self {
        let cut =
            |cut: &scalarize::Cut| Cut { weights: cut.weights().to_vec(), bound: cut.bound() };
        let bounds = |of: &scalarize::Bounds| Bounds { lower: of.lower(), upper: of.upper() };
        Self {
            cuts: proof.cuts().iter().map(cut).collect(),
            boxes: proof.boxes().iter().map(|b| b.iter().copied().map(Limit).collect()).collect(),
            non_negative: proof.non_negative().and_then(|ground| match ground {
                scalarize::NonNegative::Declared => Some(NonNegative::Declared),
                scalarize::NonNegative::AxisCuts => Some(NonNegative::AxisCuts),
                _ => None,
            }),
            scales: proof.scales().map(<[f64]>::to_vec),
            bounds: proof.bounds().map(|all| all.iter().map(bounds).collect()),
        }
    }
}

/// A number that may be infinite, which JSON has no number for.
mod extended {
    use serde::de::Error;
    use serde::{Deserialize, Deserializer, Serializer};
    use serde_json::Value;

    pub(super) fn serialize<S: Serializer>(value: &f64, out: S) -> Result<S::Ok, S::Error> {
        if value.is_infinite() { out.collect_str(value) } else { out.serialize_f64(*value) }
    }

    pub(super) fn deserialize<'de, D: Deserializer<'de>>(input: D) -> Result<f64, D::Error> {
        let value = Value::deserialize(input)?;
        let number = match value.as_str() {
            Some("inf") => Some(f64::INFINITY),
            Some("-inf") => Some(f64::NEG_INFINITY),
            _ => value.as_f64(),
        };
        number.ok_or_else(|| D::Error::custom(format!("expected a number or \"inf\", not {value}")))
    }
}
