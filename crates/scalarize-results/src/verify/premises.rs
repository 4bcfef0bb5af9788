//! A stored result's points, cuts and boxes, checked for form, with maximised objectives negated.

use scalarize_core::Sense;

use super::boxes::Boxes;
use super::measure::has;
use super::scope::Scope;
use crate::document::{Cut, Document, NonNegative};
use crate::error::{Error, require};
use crate::text::{list, number};

/// A result cannot excuse itself with a looser tolerance than this.
const LOOSEST_TOLERANCE: f64 = 1e-9;
/// How far from the best solution of a cut a value may count towards its slack.
const NEAR_IN_SCALES: f64 = 1000.0;

/// All that a claim may be derived from.
pub(super) struct Premises<'a> {
    document: &'a Document,
    pub(super) points: Vec<Vec<f64>>,
    /// Each reads `w·y ≥ bound`, with a finite bound.
    pub(super) cuts: Vec<Cut>,
    pub(super) boxes: Option<Boxes>,
    pub(super) scope: Scope,
    pub(super) efficient: Vec<Vec<f64>>,
}

impl<'a> Premises<'a> {
    pub(super) fn new(document: &'a Document) -> Result<Self, Error> {
        let Document { tolerance, solutions, certificate, .. } = document;
        require!(
            (0.0..=LOOSEST_TOLERANCE).contains(tolerance),
            "its tolerance {tolerance:e} is not between 0 and {LOOSEST_TOLERANCE:e}"
        );
        // JSON has no other numbers, but a result need not have been stored.
        let mut numbers = (certificate.scales.iter().flatten().copied())
            .chain(document.guarantee.map(|guarantee| guarantee.sum));
        require!(numbers.all(f64::is_finite), "a scale or its guarantee is not finite");
        let mut premises = Self {
            document,
            points: Vec::new(),
            cuts: Vec::new(),
            boxes: None,
            scope: Scope::of(document),
            efficient: Vec::new(),
        };
        for entry in solutions {
            premises.points.push(premises.flipped(&entry.point));
        }
        for (Cut { weights, bound }, place) in certificate.cuts.iter().zip(1..) {
            require!(weights.iter().all(|&w| w >= 0.0), "cut {place} has a negative weight");
            require!(weights.iter().any(|&w| w > 0.0), "cut {place} has no positive weight");
            let bound = if premises.all(Sense::Max) { -bound } else { *bound };
            require!(bound < f64::INFINITY, "cut {place} rules out every point");
            premises
                .cuts
                .extend(bound.is_finite().then(|| Cut { weights: weights.clone(), bound }));
        }
        premises.efficient = certificate.efficient.iter().map(|y| premises.flipped(y)).collect();
        let mut boxes = Vec::new();
        for limits in &certificate.boxes {
            boxes.push(premises.flipped(&limits.iter().map(|limit| limit.0).collect::<Vec<_>>()));
        }
        premises.boxes = Boxes::new(&mut boxes, 0);
        Ok(premises)
    }

    pub(super) fn all(&self, sense: Sense) -> bool {
        self.document.senses.iter().all(|&each| each == sense)
    }

    /// Negates the maximised values, or negates them back.
    pub(super) fn flipped(&self, point: &[f64]) -> Vec<f64> {
        let flip = |(&value, &sense)| if sense == Sense::Max { 0.0 - value } else { value };
        point.iter().zip(&self.document.senses).map(flip).collect()
    }

    /// How far the tolerance lets a weighted sum of such values be off.
    fn slack(&self, weights: &[f64], values: &[f64]) -> f64 {
        let size: f64 = weights.iter().zip(values).map(|(w, y)| w * y.abs()).sum();
        2.0 * self.document.tolerance * size
    }

    /// A listed solution is feasible, so a cut that excludes one is false.
    pub(super) fn broken_cut(&self) -> Option<String> {
        self.cuts.iter().find_map(|Cut { weights, bound }| {
            let broken = self.points.iter().position(|point| {
                let sum: f64 = weights.iter().zip(point).map(|(w, y)| w * y).sum();
                sum < *bound && sum + self.slack(weights, point) < *bound
            })?;
            Some(format!(
                "solution {} breaks the cut with the weights ({})",
                broken + 1,
                list(weights)
            ))
        })
    }

    /// Likewise, a box that holds a listed solution is not empty.
    pub(super) fn broken_box(&self) -> Option<String> {
        let boxes = self.boxes.as_ref()?;
        self.points.iter().zip(1..).find_map(|(point, place)| {
            let is_inside = |(&y, &limit): (&f64, &f64)| y + self.slack(&[1.0], &[y]) < limit;
            let misses = |empty: &[f64]| f64::from(!point.iter().zip(empty).all(is_inside));
            let limits = list(&self.flipped(boxes.best(1.0, misses)?));
            Some(format!("solution {place} lies inside the box ({limits})"))
        })
    }

    /// Likewise, a list of the efficient points has one that is as good as each listed solution.
    pub(super) fn broken_list(&self) -> Option<String> {
        self.efficient.first()?;
        let is_covered = |x: &[f64]| {
            let covers =
                |y: &Vec<f64>| y.iter().zip(x).all(|(y, &x)| *y <= x + self.slack(&[1.0], &[x]));
            has(&self.efficient, x) || self.efficient.iter().any(covers)
        };
        let place = self.points.iter().position(|x| !is_covered(x))?;
        Some(format!("solution {} beats the list of efficient points", place + 1))
    }

    /// The cuts as a gap may read them: a gap near 0 has no size for a tolerance to be a share of.
    /// No gap moves a limit or the exact objective, so the scope takes back what the cuts gain there.
    pub(super) fn cuts_within_tolerance(&self, scales: &[f64]) -> (Vec<Cut>, Scope) {
        let largest = |j: usize| self.points.iter().map(|y| y[j].abs()).fold(0.0, f64::max);
        let size = |j| if self.scope.exact == Some(j) { 0.0 } else { largest(j) };
        let sizes: Vec<_> = (0..self.document.senses.len()).map(size).collect();
        let leeway = |(&size, &usual): (&f64, &f64)| usual.max(2.0 * self.slack(&[1.0], &[size]));
        let leeway = sizes.iter().zip(&self.scope.leeway).map(leeway).collect();
        let shifted = |Cut { weights, bound }: &Cut| {
            let sum = |y: &[f64]| weights.iter().zip(y).map(|(w, y)| w * y).sum::<f64>();
            let best = self.points.iter().min_by(|a, b| sum(a).total_cmp(&sum(b)));
            // A huge value far from the cut has no part in its rounding.
            let near = |j: usize| best.map_or(0.0, |y| y[j].abs()) + NEAR_IN_SCALES * scales[j];
            let sizes: Vec<_> =
                sizes.iter().enumerate().map(|(j, size)| size.min(near(j))).collect();
            Cut { weights: weights.clone(), bound: bound + self.slack(weights, &sizes) }
        };
        let cuts = self.cuts.iter().map(shifted).filter(|cut| cut.bound.is_finite()).collect();
        (cuts, Scope { leeway, ..self.scope.clone() })
    }

    /// Why a factor has no meaning here, if it has none.
    pub(super) fn bar_to_a_factor(&self) -> Option<String> {
        if !self.all(Sense::Min) && !self.all(Sense::Max) {
            return Some("a factor has no meaning where senses are mixed".into());
        }
        let points = self.document.solutions.iter().map(|entry| &entry.point);
        let mut values = points.chain(&self.document.certificate.efficient).flatten();
        if let Some(&value) = values.find(|&&value| value < 0.0) {
            return Some(format!(
                "a factor has no meaning with the negative value {}",
                number(value)
            ));
        }
        let has_axis_cut = |j: usize| {
            let is_on_axis =
                |cut: &Cut| cut.weights.iter().enumerate().all(|(k, &w)| k == j || w == 0.0);
            self.all(Sense::Min) && self.cuts.iter().any(|cut| cut.bound >= 0.0 && is_on_axis(cut))
        };
        match self.document.certificate.non_negative {
            None => Some("nothing shows that no feasible value is negative".into()),
            Some(NonNegative::Declared) => None,
            Some(NonNegative::AxisCuts) => {
                let names = &self.document.objectives;
                let open = (0..names.len()).find(|&j| !has_axis_cut(j))?;
                Some(format!("no cut shows that {:?} is never negative", names[open]))
            }
        }
    }
}
