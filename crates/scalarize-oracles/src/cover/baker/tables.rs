//! Exact vertex cover by dynamic programming over a tree decomposition.
//!
//! A vertex's *bag* is itself, as bit 0, and its scope in the order of elimination. A set bit is a
//! vertex in the cover. The first vertex of the scope is the parent, whose bag holds the scope.

use scalarize_core::OracleError;

use crate::shared::elimination::Elimination;

/// The most neighbours that a vertex may have when it goes. Its table then takes 16 MiB.
const MAX_WIDTH: usize = 20;
/// How many table entries are filled between two looks at the clock.
pub(super) const ENTRIES_BETWEEN_LOOKS: usize = 1 << 16;

#[derive(Clone, Copy, Debug, Default)]
struct Step {
    vertex: u32,
    parent: u32,
    /// The bits of the parent's bag that are this scope.
    in_parent: u32,
    /// The bits of the scope that an edge joins to the vertex.
    adjacent: u32,
    width: u8,
    parent_width: u8,
    is_leaf: bool,
    is_first_child: bool,
}

/// The steps in post-order. The largest subtree comes first, so O(log n) tables are live at once.
#[derive(Clone, Debug)]
pub(super) struct Decomposition {
    steps: Vec<Step>,
}

#[derive(Debug, Default)]
pub(super) struct Tables {
    /// The tables of the bags that have heard from some child.
    stack: Vec<f64>,
    /// The least price of a subtree, for each state of its scope.
    least: Vec<f64>,
    /// A bit for each step and state of its scope: whether the vertex is then taken.
    takes: Vec<u64>,
    /// The state of each vertex's bag in the best cover.
    states: Vec<u32>,
}

impl Decomposition {
    /// `None` if the tables do not fit in `budget`.
    pub(super) fn new(vertices: usize, edges: &[[u32; 2]], budget: &mut usize) -> Option<Self> {
        let affords = |width: usize| {
            budget.checked_sub(1_usize << width).map(|left| *budget = left).is_some()
        };
        let Elimination { order, scopes } = Elimination::new(vertices, edges, MAX_WIDTH, affords)?;
        let bit = |owner: u32, vertex: u32| {
            scopes[owner as usize].iter().position(|&v| v == vertex).map_or(0, |at| 1u32 << at)
        };
        let mut adjacent = vec![0; vertices];
        for &[a, b] in edges {
            adjacent[a as usize] |= bit(a, b);
            adjacent[b as usize] |= bit(b, a);
        }

        let (mut sizes, mut heaviest) = (vec![1; vertices], vec![None::<usize>; vertices]);
        for vertex in order.iter().map(|&vertex| vertex as usize) {
            if let Some(parent) = scopes[vertex].first().map(|&parent| parent as usize) {
                sizes[parent] += sizes[vertex];
                if heaviest[parent].is_none_or(|other| sizes[other] < sizes[vertex]) {
                    heaviest[parent] = Some(vertex);
                }
            }
        }
        // A subtree takes a range of steps. `free` is where a vertex's next light child begins.
        let (mut starts, mut free, mut next_root) = (vec![0; vertices], vec![0; vertices], 0);
        let mut steps = vec![Step::default(); vertices];
        for &vertex in order.iter().rev() {
            let (at, scope) = (vertex as usize, &scopes[vertex as usize]);
            let parent = scope.first().copied().unwrap_or(vertex);
            let is_first_child = heaviest[parent as usize] == Some(at);
            starts[at] = if is_first_child {
                starts[parent as usize]
            } else {
                let next =
                    if scope.is_empty() { &mut next_root } else { &mut free[parent as usize] };
                std::mem::replace(next, *next + sizes[at])
            };
            free[at] = starts[at] + heaviest[at].map_or(0, |child| sizes[child]);
            steps[starts[at] + sizes[at] - 1] = Step {
                vertex,
                parent,
                in_parent: scope.iter().fold(0, |mask, &v| mask | 1 | bit(parent, v) << 1),
                adjacent: adjacent[at],
                width: scope.len() as u8,
                parent_width: scopes[parent as usize].len() as u8,
                is_leaf: heaviest[at].is_none(),
                is_first_child,
            };
        }
        Some(Self { steps })
    }

    /// The least price of a cover.
    pub(super) fn solve(
        &self,
        price: impl Fn(usize) -> f64,
        tables: &mut Tables,
        should_stop: impl Fn() -> bool,
    ) -> Result<f64, OracleError> {
        let Tables { stack, least, takes, .. } = tables;
        stack.clear();
        takes.clear();
        let (mut total, mut unwatched) = (0.0, ENTRIES_BETWEEN_LOOKS);
        for step in &self.steps {
            if unwatched >= ENTRIES_BETWEEN_LOOKS {
                unwatched = 0;
                if should_stop() {
                    return Err(OracleError::Stopped);
                }
            }
            let (size, parent_size) = (2usize << step.width, 2usize << step.parent_width);
            unwatched += parent_size;
            if step.is_leaf {
                stack.resize(stack.len() + size, 0.0);
            }
            let (start, price) = (stack.len() - size, price(step.vertex as usize));
            least.clear();
            for (word, block) in stack[start..].as_chunks::<2>().0.chunks(64).enumerate() {
                let mut bits = 0;
                least.extend(block.iter().enumerate().map(|(bit, &[without, with])| {
                    let is_needed = !(64 * word + bit) as u32 & step.adjacent != 0;
                    let take = is_needed | (with + price < without);
                    bits |= u64::from(take) << bit;
                    if take { with + price } else { without }
                }));
                takes.push(bits);
            }
            stack.truncate(start);
            if step.width == 0 {
                total += least[0];
                continue;
            }
            if step.is_first_child {
                stack.resize(start + parent_size, 0.0);
            }
            let start = stack.len() - parent_size;
            add_to_bag(least, step.in_parent as usize, &mut stack[start..]);
        }
        Ok(total)
    }

    /// Reports each vertex of the cover that the last [`solve`](Self::solve) priced.
    pub(super) fn trace(&self, tables: &mut Tables, mut take: impl FnMut(usize)) {
        let Tables { takes, states, .. } = tables;
        states.resize(self.steps.len(), 0);
        let mut start = takes.len();
        for step in self.steps.iter().rev() {
            start -= (1usize << step.width).div_ceil(64);
            let above = states[step.parent as usize];
            let bits = (0..=step.parent_width).rev().filter(|bit| step.in_parent >> bit & 1 == 1);
            let state = bits.fold(0, |state, bit| state << 1 | above >> bit & 1);
            let is_taken = takes[start + state as usize / 64] >> (state % 64) & 1 == 1;
            states[step.vertex as usize] = state << 1 | u32::from(is_taken);
            if is_taken {
                take(step.vertex as usize);
            }
        }
    }
}

/// Adds to each entry of `bag` the entry of `child` that its bits in `mask` spell.
fn add_to_bag(child: &[f64], mask: usize, bag: &mut [f64]) {
    let next_subset = |subset: usize, of: usize| subset.wrapping_sub(of) & of;
    let run = 1 << mask.trailing_ones();
    let (high, others) = (mask & !(run - 1), (bag.len() - 1) & !mask);
    let mut rest = 0;
    for _ in 0..bag.len() / child.len() {
        let mut own = 0;
        for values in child.chunks_exact(run) {
            bag[rest | own..].iter_mut().zip(values).for_each(|(sum, value)| *sum += value);
            own = next_subset(own, high);
        }
        rest = next_subset(rest, others);
    }
}
