//! The tree of a branch and bound: best node first, with a dive from each.

use std::collections::BTreeMap;
use std::rc::Rc;

use ordered_float::OrderedFloat;

use super::effort::{Effort, Spent};
use super::pseudocosts::Pseudocosts;
use super::relaxation::{Estimate, Exact, Relaxation};
use super::simplex::Basis;
use crate::model::Interval;
use crate::number::{Rational, binary, down, nearest, up};
use crate::system::{Kind, Linear, System};

/// Beyond this, doubles no longer hold every whole number.
const LARGEST_BRANCH: f64 = 9e15;
/// An estimate this near a whole number, for its size, may be whole.
const ROUNDING: f64 = 1e-12;
/// With more open nodes than this the search goes depth first, which needs no memory.
const MOST_NODES: usize = 200_000;
/// An integer with more values than this is branched on last: it follows from the others, mostly.
const MANY_VALUES: f64 = 1e4;
/// Open nodes keep their parents' bases up to this many rows in all.
const MOST_BASIC: usize = 4_000_000;

/// The best solution so far, which the search improves.
pub(crate) trait Incumbent {
    /// Solutions that cost this much or more are of no interest.
    fn cutoff(&self) -> Option<Rational>;
    /// Takes a feasible solution that costs less than the cutoff. That must not rise, as nodes have been
    /// closed by it.
    fn improve(&mut self, values: Vec<Rational>);
}

pub(crate) enum Ending {
    /// No solution costs less than the incumbent's cutoff. If it has none, there is no solution.
    Closed,
    /// No solution costs less than both that cutoff and this bound.
    Open(Option<Rational>),
    /// The relaxation is unbounded, and so is the system if it has a solution.
    Unbounded,
}

struct Node {
    /// The bounds that differ from the root's.
    bounds: Vec<(usize, Interval)>,
    /// No solution in it costs less.
    bound: f64,
    /// How it came from its parent.
    branch: Option<Branch>,
    /// Its parent's, unless it is visited right after that.
    basis: Option<Rc<Basis>>,
}

#[derive(Clone, Copy)]
struct Branch {
    at: usize,
    upwards: bool,
    /// How far the variable has to move, times its stiffness.
    distance: f64,
    parent_cost: f64,
}

/// A node to divide: a variable must be at most `floor`, or above it.
struct Split {
    at: usize,
    floor: f64,
    fraction: f64,
    cost: f64,
}

enum Verdict {
    Closed,
    Split(Split),
    /// It would have to be divided at a value that doubles cannot hold.
    Beyond,
    Unbounded,
}

struct Search<'a> {
    rows: usize,
    relaxation: Relaxation<'a>,
    objective: &'a Linear,
    incumbent: &'a mut dyn Incumbent,
    /// The incumbent's cutoff without the objective's constant, rounded up.
    cutoff: f64,
    integers: Vec<usize>,
    pseudocosts: Pseudocosts,
    /// Open nodes by their parent's cost, and then by age.
    queue: BTreeMap<(OrderedFloat<f64>, u64), Node>,
    queued: u64,
    stack: Vec<Node>,
}

/// Searches `system` for solutions that improve the incumbent.
pub(crate) fn minimise(
    system: &System,
    objective: &Linear,
    incumbent: &mut dyn Incumbent,
    effort: &mut Effort<'_>,
) -> Ending {
    let is_open =
        |&at: &usize| system.kinds[at] == Kind::Integer && system.ranges[at].only().is_none();
    let mut search = Search {
        rows: system.rows.len(),
        relaxation: Relaxation::new(system, &objective.terms),
        objective,
        incumbent,
        cutoff: f64::INFINITY,
        integers: (0..system.kinds.len()).filter(is_open).collect(),
        pseudocosts: Pseudocosts::new(system.kinds.len()),
        queue: BTreeMap::new(),
        queued: 0,
        stack: vec![Node {
            bounds: Vec::new(),
            bound: f64::NEG_INFINITY,
            branch: None,
            basis: None,
        }],
    };
    search.update_cutoff();
    search.run(effort)
}

impl Search<'_> {
    fn update_cutoff(&mut self) {
        let cutoff = self.incumbent.cutoff();
        self.cutoff =
            cutoff.map_or(f64::INFINITY, |cutoff| up(&(cutoff - &self.objective.constant)));
    }

    fn run(mut self, effort: &mut Effort<'_>) -> Ending {
        let (mut left_open, mut depth) = (f64::INFINITY, 0);
        loop {
            depth = if self.stack.is_empty() { 0 } else { depth + 1 };
            let queued = || self.queue.pop_first().map(|(_, node)| node);
            let Some(mut node) = self.stack.pop().or_else(queued) else { break };
            match self.visit(&mut node, effort) {
                Ok(Verdict::Closed) => {}
                // An integer without bounds could draw a dive on for ever.
                Ok(Verdict::Split(split)) => {
                    self.divide(&node, &split, depth < 20 + 2 * self.integers.len())
                }
                Ok(Verdict::Beyond) => left_open = left_open.min(node.bound),
                Ok(Verdict::Unbounded) => return Ending::Unbounded,
                Err(Spent) => {
                    self.stack.push(node);
                    break;
                }
            }
        }
        let open = self.stack.iter().chain(self.queue.values());
        match open.fold(left_open, |least, node| least.min(node.bound)) {
            bound if bound >= self.cutoff => Ending::Closed,
            bound => {
                Ending::Open(bound.is_finite().then(|| binary(bound) + &self.objective.constant))
            }
        }
    }

    fn visit(&mut self, node: &mut Node, effort: &mut Effort<'_>) -> Result<Verdict, Spent> {
        if node.bound >= self.cutoff {
            return Ok(Verdict::Closed);
        }
        effort.spend(300 + 10 * self.integers.len())?;
        for &at in &self.integers {
            self.relaxation.set_bounds(at, self.relaxation.widest[at]);
        }
        node.bounds.iter().for_each(|&(at, bounds)| self.relaxation.set_bounds(at, bounds));
        if let Some(basis) = node.basis.take() {
            self.relaxation.return_to(&basis);
        }
        match self.relaxation.estimate(self.cutoff, effort)? {
            Estimate::Infeasible => return Ok(Verdict::Closed),
            Estimate::Optimal { cost, bound } => {
                self.learn(node.branch, cost);
                node.bound = node.bound.max(bound);
                if node.bound >= self.cutoff {
                    return Ok(Verdict::Closed);
                }
                // The root needs a bound of its own, as the search may end at any time.
                if cost < self.cutoff
                    && node.bound.is_finite()
                    && let Some(split) = self.choose(self.fractional(), cost)
                {
                    self.exclude_costly_values(bound, split.at);
                    return Ok(Verdict::Split(split));
                }
            }
            Estimate::Unknown => {}
        }
        self.visit_exactly(node, effort)
    }

    fn visit_exactly(
        &mut self,
        node: &mut Node,
        effort: &mut Effort<'_>,
    ) -> Result<Verdict, Spent> {
        let values = match self.relaxation.solve_exactly(effort)? {
            Exact::Infeasible => return Ok(Verdict::Closed),
            Exact::Unbounded => return Ok(Verdict::Unbounded),
            Exact::Optimal(values) => values,
        };
        let cost = self.objective.at(&values);
        if self.incumbent.cutoff().is_some_and(|cutoff| cost >= cutoff) {
            return Ok(Verdict::Closed);
        }
        if self.integers.iter().all(|&at| values[at].is_int()) {
            self.incumbent.improve(values);
            self.update_cutoff();
            return Ok(Verdict::Closed);
        }
        let cost = down(&(cost - &self.objective.constant)).min(f64::MAX);
        node.bound = node.bound.max(cost);
        let fractional = self.integers.iter().filter(|&&at| !values[at].is_int()).map(|&at| {
            let floor = Rational::from(values[at].floor());
            (at, nearest(&floor), nearest(&(&values[at] - &floor)))
        });
        Ok(self.choose(fractional, cost).map_or(Verdict::Beyond, Verdict::Split))
    }

    /// The integers that the estimate has between two whole numbers: the lower, and the rest.
    fn fractional(&self) -> impl Iterator<Item = (usize, f64, f64)> {
        self.integers.iter().filter_map(|&at| {
            let value = self.relaxation.value(at);
            let is_whole = (value - value.round()).abs() <= ROUNDING * value.abs().max(1.0);
            (!is_whole).then(|| (at, value.floor(), value - value.floor()))
        })
    }

    fn learn(&mut self, branch: Option<Branch>, cost: f64) {
        if let Some(Branch { at, upwards, distance, parent_cost }) = branch {
            self.pseudocosts.learn(at, upwards, distance, cost - parent_cost);
        }
    }

    /// The variable whose two branches promise most.
    fn choose(
        &self,
        fractional: impl Iterator<Item = (usize, f64, f64)>,
        cost: f64,
    ) -> Option<Split> {
        let promise = |&(at, _, fraction): &(usize, f64, f64)| {
            let Interval { lower, upper } = self.relaxation.widest[at];
            let gain = |upwards, distance: f64| {
                (self.pseudocosts.gain(at, upwards, distance * self.relaxation.stiffness(at)))
                    .max(1e-9 * cost.abs().max(f64::MIN_POSITIVE.sqrt()))
            };
            let gains = OrderedFloat(gain(false, fraction) * gain(true, 1.0 - fraction));
            (upper - lower <= MANY_VALUES, gains, OrderedFloat(fraction * (1.0 - fraction)))
        };
        let (at, floor, fraction) =
            fractional.filter(|&(_, floor, _)| floor.abs() < LARGEST_BRANCH).max_by_key(promise)?;
        Some(Split { at, floor, fraction, cost })
    }

    /// Narrows each integer, but the one to `spare`, to the values that keep `bound` below the cutoff.
    fn exclude_costly_values(&mut self, bound: f64, spare: usize) {
        let room = (self.cutoff - bound) * (1.0 + 1e-9);
        for &at in self.integers.iter().filter(|&&at| at != spare && room.is_finite()) {
            let (Interval { lower, upper }, penalty) =
                (self.relaxation.bounds()[at], self.relaxation.penalty(at));
            let reach = (room / penalty.abs()).floor();
            if reach < upper - lower && lower.abs().max(upper.abs()) < LARGEST_BRANCH / 2.0 {
                let (lower, upper) =
                    if penalty > 0.0 { (lower, lower + reach) } else { (upper - reach, upper) };
                self.relaxation.set_bounds(at, Interval { lower, upper });
            }
        }
    }

    fn divide(&mut self, parent: &Node, split: &Split, may_dive: bool) {
        let &Split { at, floor, fraction, cost } = split;
        let Interval { lower, upper } = self.relaxation.bounds()[at];
        let has_room = (self.queue.len() + self.stack.len()) * self.rows < MOST_BASIC;
        let basis = has_room.then(|| Rc::new(self.relaxation.basis()));
        let stiffness = self.relaxation.stiffness(at);
        // The nearer side goes last, to be taken first.
        for (upwards, is_nearer) in [(fraction < 0.5, false), (fraction >= 0.5, true)] {
            let (bounds, distance) = match upwards {
                true => (Interval { lower: floor + 1.0, upper }, 1.0 - fraction),
                false => (Interval { lower, upper: floor }, fraction),
            };
            self.relaxation.set_bounds(at, bounds);
            let all = self.integers.iter().map(|&at| (at, self.relaxation.bounds()[at]));
            let node = Node {
                bounds: all.filter(|&(at, bounds)| bounds != self.relaxation.widest[at]).collect(),
                bound: parent.bound,
                branch: Some(Branch {
                    at,
                    upwards,
                    distance: distance * stiffness,
                    parent_cost: cost,
                }),
                basis: basis.clone().filter(|_| !(is_nearer && may_dive)),
            };
            if (is_nearer && may_dive) || self.queue.len() >= MOST_NODES {
                self.stack.push(node);
            } else {
                self.queue.insert((OrderedFloat(cost), self.queued), node);
                self.queued += 1;
            }
        }
    }
}
