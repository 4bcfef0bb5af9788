//! The solutions that an oracle can mix, and the mix that lies deepest below a corner.

use std::collections::BTreeMap;

use super::solver::Ticket;
use crate::certificate::Measure;
use crate::game::{Strategies, rough_strategies};
use crate::point::{covers, strictly_below};

struct Member {
    solution: Ticket,
    point: Vec<f64>,
}

/// Solutions by their group. One that a solution of another group dominates stays, since its mixes
/// need not be dominated.
#[derive(Default)]
pub(crate) struct Mixes(BTreeMap<u64, Vec<Member>>);

/// A mix that has not been made yet.
pub(crate) struct Recipe {
    /// Solutions with shares that add up to 1.
    pub(super) parts: Vec<(Ticket, f64)>,
    /// Its point, if the objectives are linear.
    pub(crate) point: Vec<f64>,
    /// The least by which that is below the corner in an objective, in the measure's units.
    pub(crate) depth: f64,
}

impl Mixes {
    pub(super) fn add(&mut self, group: u64, solution: Ticket, point: &[f64]) {
        let members = self.0.entry(group).or_default();
        if !members.iter().any(|member| covers(&member.point, point)) {
            members.retain(|member| !covers(point, &member.point));
            members.push(Member { solution, point: point.to_vec() });
        }
    }

    pub(super) fn solutions(&self) -> impl Iterator<Item = Ticket> {
        self.0.values().flatten().map(|member| member.solution)
    }

    /// Of the mixes that are strictly below `corner`, the one that is furthest from it.
    pub(crate) fn deepest(&self, corner: &[f64], measure: &Measure) -> Option<Recipe> {
        let units: Vec<_> = (corner.iter().enumerate())
            .filter_map(|(j, &value)| Some((j, measure.unit(j, value)?)))
            .collect();
        let offsets =
            |y: &[f64]| units.iter().map(|&(j, unit)| (y[j] - corner[j]) / unit).collect();
        let recipe = |members: &Vec<Member>| {
            let reaches = |j: usize| members.iter().any(|member| member.point[j] < corner[j]);
            if members.len() < 2 || units.is_empty() || !(0..corner.len()).all(reaches) {
                return None;
            }
            let payoffs: Vec<Vec<_>> = members.iter().map(|m| offsets(&m.point)).collect();
            let Strategies { mix, .. } = rough_strategies(&payoffs.concat(), units.len())?;
            let used = || members.iter().zip(&mix).filter(|(_, share)| **share > 0.0);
            let value = |j: usize| used().map(|(member, share)| share * member.point[j]).sum();
            let point: Vec<f64> = (0..corner.len()).map(value).collect();
            let parts = used().map(|(member, &share)| (member.solution, share)).collect();
            let depth = -measure.offset(&point, corner);
            strictly_below(&point, corner).then_some(Recipe { parts, point, depth })
        };
        self.0.values().filter_map(recipe).max_by(|a, b| a.depth.total_cmp(&b.depth))
    }
}
