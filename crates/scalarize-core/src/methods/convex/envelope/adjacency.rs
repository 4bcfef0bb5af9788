//! The edges that a cut crosses, found from the constraints that each vertex lies on.
//!
//! Two vertices are adjacent when no third lies on every constraint that they share. In a cone of
//! `objectives + 1` dimensions they then share at least `objectives − 1`. That count is taken for a
//! block of vertices at once, with one bit of each word for each vertex.

use std::cmp::{Ordering, Reverse};

const WORDS: usize = 4;
const BLOCK: usize = 64 * WORDS;
type Block = [u64; WORDS];

/// Which vertices lie on which constraints, as far as that matters to one cut.
pub(super) struct Incidence {
    least_shared: usize,
    constraints: usize,
    /// The vertices that share enough constraints with those outside: first those inside, then those
    /// on the boundary, then those outside. The tables go by places in this list.
    vertices: Vec<usize>,
    /// Whether a vertex lies on no more constraints than it has to. Those are then independent, and
    /// sharing enough of them is proof of an edge.
    is_simple: Vec<bool>,
    first_on_boundary: usize,
    first_outside: usize,
    /// For each vertex, a bit for each constraint.
    by_vertex: Vec<u64>,
    /// The same for each block of vertices, set if any of them lies on the constraint.
    by_block: Vec<u64>,
    /// For each block of vertices and each constraint, a bit for each vertex.
    by_constraint: Vec<Block>,
}

fn ones(words: &[u64]) -> impl Iterator<Item = usize> {
    words.iter().enumerate().flat_map(|(at, &word)| {
        let rest = |word: u64| Some(word).filter(|&word| word != 0);
        std::iter::successors(rest(word), move |word| rest(word & (word - 1)))
            .map(move |word| 64 * at + word.trailing_zeros() as usize)
    })
}

impl Incidence {
    /// `tight` has the constraints of every vertex, all below `constraints`. `sides` has the sign of
    /// its slack in the cut.
    pub(super) fn new(
        tight: &[&[u32]],
        constraints: usize,
        sides: &[Ordering],
        objectives: usize,
    ) -> Self {
        let mut is_used = vec![false; constraints];
        let outside = tight.iter().zip(sides).filter(|(_, side)| side.is_lt());
        outside.flat_map(|(own, _)| *own).for_each(|&c| is_used[c as usize] = true);
        // Few vertices lie on the newest constraints, so those come first and end a count early.
        let (mut bit_of, mut used) = (vec![0; constraints], 0_usize);
        for constraint in (0..constraints).rev() {
            bit_of[constraint] = used;
            used += usize::from(is_used[constraint]);
        }
        let (words, least_shared) = (used.div_ceil(64), objectives - 1);
        let (mut ids, mut sets) = (Vec::new(), Vec::new());
        for (id, own) in tight.iter().enumerate() {
            let own = own.iter().filter(|&&c| is_used[c as usize]);
            if own.clone().count() >= least_shared {
                let first = sets.len();
                sets.resize(first + words, 0_u64);
                own.map(|&c| bit_of[c as usize])
                    .for_each(|at| sets[first + at / 64] |= 1 << (at % 64));
                ids.push(id);
            }
        }
        // Sorting puts like vertices in one block, so that most blocks lack some constraints altogether.
        let mut sorted: Vec<_> = ids.into_iter().zip(sets.chunks_exact(words)).collect();
        sorted.sort_by_key(|&(id, set)| (Reverse(sides[id]), set[0].reverse_bits()));
        let blocks = sorted.len().div_ceil(BLOCK);
        let mut by_constraint = vec![[0; WORDS]; blocks * used];
        let mut by_block = vec![0; blocks * words];
        for (place, (_, set)) in sorted.iter().enumerate() {
            let block = place / BLOCK;
            for bit in ones(set) {
                by_constraint[block * used + bit][place % BLOCK / 64] |= 1 << (place % 64);
            }
            by_block[block * words..].iter_mut().zip(*set).for_each(|(any, word)| *any |= word);
        }
        Self {
            least_shared,
            constraints: used,
            vertices: sorted.iter().map(|&(id, _)| id).collect(),
            is_simple: sorted.iter().map(|&(id, _)| tight[id].len() == objectives).collect(),
            first_on_boundary: sorted.partition_point(|&(id, _)| sides[id].is_gt()),
            first_outside: sorted.partition_point(|&(id, _)| sides[id].is_ge()),
            by_vertex: sorted.iter().flat_map(|&(_, set)| set).copied().collect(),
            by_block,
            by_constraint,
        }
    }

    fn set(&self, place: usize) -> &[u64] {
        let words = self.constraints.div_ceil(64);
        &self.by_vertex[place * words..][..words]
    }

    /// The blocks, with their numbers, that lack at most `spare` of the constraints in `set`.
    fn blocks(
        &self,
        set: &[u64],
        spare: usize,
    ) -> impl DoubleEndedIterator<Item = (usize, &[Block])> {
        let lacks =
            move |any: &[u64]| set.iter().zip(any).map(|(s, a)| (s & !a).count_ones()).sum::<u32>();
        let unions = self.by_block.chunks_exact(set.len()).enumerate();
        (unions.filter(move |(_, any)| lacks(any) as usize <= spare))
            .map(|(at, _)| (at, &self.by_constraint[at * self.constraints..][..self.constraints]))
    }

    /// The places of the vertices inside that miss at most `spare` of the constraints of `from`. It counts
    /// in binary with `DIGITS` digits, from a start that makes one more miss overflow.
    fn near<const DIGITS: usize>(&self, from: usize, spare: usize) -> Vec<usize> {
        let (own, mut near): (Vec<_>, _) = (ones(self.set(from)).collect(), Vec::new());
        let start: [Block; DIGITS] =
            std::array::from_fn(|k| [((spare as u64 >> k) & 1).wrapping_sub(1); WORDS]);
        let blocks = self.blocks(self.set(from), spare);
        'blocks: for (at, block) in blocks.take_while(|(at, _)| at * BLOCK < self.first_on_boundary)
        {
            let (mut digits, mut within) = (start, [u64::MAX; WORDS]);
            for some in own.chunks(4) {
                for &constraint in some {
                    for word in 0..WORDS {
                        let mut carry = !block[constraint][word];
                        for digit in &mut digits {
                            (digit[word], carry) = (digit[word] ^ carry, digit[word] & carry);
                        }
                        within[word] &= !carry;
                    }
                }
                if within.iter().fold(0, |any, word| any | word) == 0 {
                    continue 'blocks;
                }
            }
            near.extend(ones(&within).map(|bit| at * BLOCK + bit));
        }
        near.retain(|&place| place < self.first_on_boundary);
        near
    }

    fn shared(&self, a: usize, b: usize) -> impl Iterator<Item = u64> {
        self.set(a).iter().zip(self.set(b)).map(|(a, b)| a & b)
    }

    /// A third vertex on all constraints that `a` and `b` share, and on many others of `a`.
    fn third(&self, a: usize, b: usize) -> Option<usize> {
        let set: Vec<_> = self.shared(a, b).collect();
        let shared: Vec<_> = ones(&set).collect();
        self.blocks(&set, 0).rev().find_map(|(at, block)| {
            let mut within = [u64::MAX; WORDS];
            for some in shared.chunks(4) {
                some.iter().for_each(|&c| (0..WORDS).for_each(|k| within[k] &= block[c][k]));
                (within.iter().fold(0, |any, word| any | word) != 0).then_some(())?;
            }
            let thirds = ones(&within)
                .map(|bit| at * BLOCK + bit)
                .filter(|&c| c != a && c != b && c < self.vertices.len());
            thirds.max_by_key(|&c| self.shared(a, c).map(u64::count_ones).sum::<u32>())
        })
    }

    /// For every `step`-th vertex outside, its edges to those inside.
    pub(super) fn edges(&self, step: usize) -> impl Iterator<Item = Vec<[usize; 2]>> {
        (self.first_outside..self.vertices.len()).step_by(step).map(|from| {
            let near = match ones(self.set(from)).count() - self.least_shared {
                spare @ ..4 => self.near::<2>(from, spare),
                spare @ ..16 => self.near::<4>(from, spare),
                spare @ ..256 => self.near::<8>(from, spare),
                _ => (0..self.first_on_boundary).collect(),
            };
            // A vertex that rules out one edge tends to rule out more.
            let (mut edges, mut thirds) = (Vec::new(), Vec::new());
            for to in near {
                let rules_out = |&third: &usize| {
                    third != to
                        && self.shared(from, to).zip(self.set(third)).all(|(s, t)| s & !t == 0)
                };
                if self.is_simple[from] || self.is_simple[to] {
                    edges.push([self.vertices[from], self.vertices[to]]);
                } else if let Some(at) = thirds.iter().position(rules_out) {
                    thirds.swap(at, at / 2);
                } else if let Some(third) = self.third(from, to) {
                    thirds.push(third);
                } else {
                    edges.push([self.vertices[from], self.vertices[to]]);
                }
            }
            edges
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn edges_are_those_of_the_definition() {
        let mut state = 1_u64;
        let mut below = |end: usize| {
            state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            (state >> 33) as usize % end
        };
        // These reach each number of digits, several blocks, and several words of constraints.
        for (count, constraints, own, objectives) in
            [(900, 20, 9, 8), (700, 30, 15, 11), (300, 90, 45, 27), (40, 600, 300, 30)]
        {
            let mut vertex = |_| {
                let mut tight: Vec<_> = (0..constraints as u32).collect();
                (own..constraints).for_each(|_| _ = tight.remove(below(tight.len())));
                (tight, below(3).cmp(&1))
            };
            let (tight, sides): (Vec<_>, Vec<_>) = (0..count).map(&mut vertex).unzip();
            let tight: Vec<_> = tight.iter().map(|own| &**own).collect();
            let lies_on = |id: usize, c: &u32| tight[id].binary_search(c).is_ok();
            let is_edge = |&[a, b]: &[usize; 2]| {
                let shared: Vec<_> = tight[a].iter().filter(|c| lies_on(b, c)).collect();
                let is_third = |id| id != a && id != b && shared.iter().all(|c| lies_on(id, c));
                shared.len() + 1 >= objectives && !(0..count).any(is_third)
            };
            let pairs = (0..count).flat_map(|a| (0..count).map(move |b| [a, b]));
            let crossed = pairs.filter(|&[a, b]| sides[a].is_lt() && sides[b].is_gt());
            let expected: Vec<_> = crossed.filter(is_edge).collect();
            let incidence = Incidence::new(&tight, constraints, &sides, objectives);
            let mut found: Vec<_> = incidence.edges(1).flatten().collect();
            found.sort_unstable();
            assert!(!found.is_empty() && found == expected, "{count} vertices");
        }
    }
}
