//! The envelope `w ↦ min w·y` of a growing set of points, by its vertices.
//!
//! It is the upper boundary of the cone `{(w, z): w >= 0, z <= w·y for each point y}`. Adding a
//! point cuts the cone with a halfspace (the double description method). Signs are decided in
//! floats where those suffice and in integers where not, so ties and coplanar points are exact.
//!
//! With many objectives, a poor order of the cuts makes far more vertices on the way than are left in
//! the end. So points wait for as long as there are other vertices to check, and then one is chosen.

mod adjacency;
mod exact;

use std::cmp::{Ordering, Reverse};
use std::collections::VecDeque;

use adjacency::Incidence;
use exact::{Halfspace, Ray};
use ordered_float::OrderedFloat;

use crate::TOLERANCE;
use crate::certificate::LinearForms;
use crate::point::{dot, magnitude};
use crate::stop::Stop;

/// How many vertices the waiting points are compared on.
const SAMPLE: usize = 512;
/// So many of the oldest waiting points are compared, and more as the vertices grow.
const ALWAYS_COMPARED: usize = 64;
/// A cut that removes so many vertices is worth one trial of another.
const CUT_OFF_PER_TRIAL: usize = 1024;
/// How many of the vertices that a cut removes a trial looks at.
const TRIAL_SAMPLE: usize = 128;

struct Vertex {
    ray: Ray,
    /// The constraints that it lies on, ascending: `j` for `wⱼ = 0`, and `p + i` for point i.
    tight: Vec<u32>,
}

pub(crate) struct Envelope {
    /// The points that have cut the cone.
    points: Vec<Vec<f64>>,
    /// The points that have yet to.
    waiting: VecDeque<(Vec<f64>, Halfspace)>,
    /// The weighted sums of both.
    sums: LinearForms,
    /// Oldest first.
    vertices: Vec<Vertex>,
    /// So many of them need no call.
    checked: usize,
}

impl Envelope {
    /// The envelope of one point. Its vertices, the axes, count as checked.
    pub(crate) fn new(point: &[f64]) -> Self {
        let (p, halfspace) = (point.len(), Halfspace::below(point));
        let vertex = |k: usize| {
            let ray = if k < p { halfspace.on_axis(k) } else { Ray::down(p) };
            let tight = (0..=p).filter(|&other| other != k).map(|other| other as u32).collect();
            Vertex { ray, tight }
        };
        let mut sums = LinearForms::new(p);
        sums.push(point.iter().copied(), 0.0);
        let vertices = (0..=p).map(vertex).collect();
        Self {
            points: vec![point.to_vec()],
            sums,
            vertices,
            checked: p + 1,
            waiting: VecDeque::new(),
        }
    }

    /// The weights of a vertex that has not been handed out, and that no waiting point cuts off.
    pub(crate) fn next_unchecked(&mut self) -> Option<Vec<f64>> {
        while let Some(Vertex { ray, .. }) = self.vertices.get(self.checked) {
            self.checked += 1;
            if !self.waiting.iter().any(|(_, halfspace)| halfspace.clearly_excludes(ray)) {
                return Some(ray.weights());
            }
        }
        None
    }

    /// Adds `point` if, at `weights`, it lowers the envelope by more than the share `gain` of its
    /// own sum.
    pub(crate) fn offer(&mut self, point: &[f64], weights: &[f64], gain: f64) {
        let lowered = self.sums.least(weights, 0, f64::NEG_INFINITY).0 - dot(weights, point);
        if lowered > gain.max(TOLERANCE / 2.0) * magnitude(weights, point) {
            self.sums.push(point.iter().copied(), 0.0);
            self.waiting.push_back((point.to_vec(), Halfspace::below(point)));
        }
    }

    /// Cuts the cone with one of the waiting points, and says whether there was one.
    pub(crate) fn cut_next(&mut self, stop: &Stop) -> bool {
        let next = self.choose(stop).and_then(|at| self.waiting.remove(at));
        next.map(|(point, halfspace)| self.cut(point, &halfspace, stop)).is_some()
    }

    /// The waiting point that cuts off the most vertices of a sample. Where that is costly, the one
    /// among the deepest cuts that makes the fewest vertices for each that it removes.
    fn choose(&self, stop: &Stop) -> Option<usize> {
        // With up to three objectives, the vertices are linear in the points whatever the order.
        if self.points[0].len() <= 3 || self.waiting.len() == 1 {
            return Some(0);
        }
        let count = self.vertices.len();
        let sample = self.vertices.iter().step_by(count.div_ceil(SAMPLE));
        let depth = |at: usize| {
            sample.clone().filter(|v| self.waiting[at].1.clearly_excludes(&v.ray)).count()
        };
        // The choice should take no longer than the cut.
        let compared = self.waiting.len().min(ALWAYS_COMPARED + 2 * count / SAMPLE);
        let mut ranked: Vec<_> = (0..compared).map(|at| (Reverse(depth(at)), at)).collect();
        ranked.sort_unstable();
        let trials = ranked.first()?.0.0 * count.div_ceil(SAMPLE) / CUT_OFF_PER_TRIAL;
        if trials < 2 {
            return Some(ranked[0].1);
        }
        let tried = ranked.iter().take(trials).take_while(|_| !stop.is_due()).map(|&(_, at)| at);
        tried.min_by_key(|&at| OrderedFloat(self.growth(&self.waiting[at].1))).or(Some(0))
    }

    /// About how many vertices a cut makes for each that it removes.
    fn growth(&self, halfspace: &Halfspace) -> f64 {
        let sides = self.sides(halfspace);
        let outside = sides.iter().filter(|side| side.is_lt()).count();
        if outside == 0 {
            return 0.0;
        }
        let step = outside.div_ceil(TRIAL_SAMPLE);
        let born: usize = self.incidence(&sides).edges(step).map(|edges| edges.len()).sum();
        born as f64 / outside.div_ceil(step) as f64
    }

    fn sides(&self, halfspace: &Halfspace) -> Vec<Ordering> {
        self.vertices.iter().map(|vertex| halfspace.side(&vertex.ray)).collect()
    }

    fn incidence(&self, sides: &[Ordering]) -> Incidence {
        let tight: Vec<_> = self.vertices.iter().map(|vertex| &*vertex.tight).collect();
        let p = self.points[0].len();
        Incidence::new(&tight, p + self.points.len(), sides, p)
    }

    /// Replaces the vertices above `point`, if there are any, by those where their edges reach it.
    /// If the run has to stop first, the cone stays as it was.
    fn cut(&mut self, point: Vec<f64>, halfspace: &Halfspace, stop: &Stop) {
        let constraint = point.len() + self.points.len();
        let sides = self.sides(halfspace);
        if !sides.contains(&Ordering::Less) {
            return;
        }
        let mut born = Vec::new();
        for edges in self.incidence(&sides).edges(1) {
            if stop.is_due() {
                return;
            }
            born.extend(edges.into_iter().map(|[gone, kept]| {
                let (gone, kept) = (&self.vertices[gone], &self.vertices[kept]);
                let shared = gone.tight.iter().filter(|c| kept.tight.binary_search(c).is_ok());
                let tight = shared.copied().chain([constraint as u32]).collect();
                let ray = halfspace.crossing(&gone.ray, &kept.ray);
                Vertex { ray, tight }
            }));
        }
        self.checked -= sides[..self.checked].iter().filter(|side| side.is_lt()).count();
        let mut sides = sides.into_iter();
        self.vertices.retain_mut(|vertex| {
            let side = sides.next();
            if side == Some(Ordering::Equal) {
                vertex.tight.push(constraint as u32);
            }
            side != Some(Ordering::Less)
        });
        self.vertices.append(&mut born);
        self.points.push(point);
    }

    /// The points that, for some weights, beat all others by more than the tolerance.
    pub(crate) fn extreme_points(&self) -> Vec<&[f64]> {
        let p = self.points[0].len();
        // Each facet's vertices, added up: relative to the point's own sum where that is not 0.
        let mut centres = vec![vec![0.0; p]; self.points.len()];
        let mut costless = centres.clone();
        for vertex in &self.vertices {
            let weights = vertex.ray.weights();
            for i in vertex.tight.iter().filter_map(|&c| (c as usize).checked_sub(p)) {
                let size = magnitude(&weights, &self.points[i]);
                let (sum, size) =
                    if size > 0.0 { (&mut centres[i], size) } else { (&mut costless[i], 1.0) };
                sum.iter_mut().zip(&weights).for_each(|(sum, w)| *sum += w / size);
            }
        }
        let mut kept = vec![true; self.points.len()];
        for (i, point) in self.points.iter().enumerate() {
            let beats = |other: &[f64]| {
                let lead = centres[i].iter().zip(other).zip(point).map(|((w, a), b)| w * (a - b));
                lead.sum::<f64>() > TOLERANCE / 4.0 || dot(&costless[i], other) > 0.0
            };
            kept[i] = self.points.iter().enumerate().all(|(k, y)| k == i || !kept[k] || beats(y));
        }
        self.points.iter().zip(kept).filter(|(_, kept)| *kept).map(|(point, _)| &**point).collect()
    }
}
