//! The trees that hang off a network. A route has no reason to enter one, unless it ends there.

use fixedbitset::FixedBitSet;

use super::arcs::Arcs;

/// A busier node is kept without a look, so that a hub is not read again for each of its leaves.
const MOST_ARCS: usize = 16;

pub(super) struct DeadEnds {
    members: FixedBitSet,
    /// For each member, the neighbour on its only way out.
    exits: Vec<u32>,
}

impl DeadEnds {
    /// Takes away nodes with a single neighbour until none is left. Between them, `directions` hold
    /// each node's arcs in and out.
    pub(super) fn new(directions: &[&Arcs]) -> Self {
        let nodes = directions[0].nodes();
        let mut found = Self { members: FixedBitSet::with_capacity(nodes), exits: vec![0; nodes] };
        for mut node in 0..nodes as u32 {
            while !found.contains(node)
                && let Some(exit) = found.sole_neighbour(directions, node)
            {
                found.members.insert(node as usize);
                found.exits[node as usize] = exit;
                node = exit;
            }
        }
        found
    }

    fn sole_neighbour(&self, directions: &[&Arcs], node: u32) -> Option<u32> {
        let mut sole = None;
        for arcs in directions {
            let heads = Some(arcs.heads(node)).filter(|heads| heads.len() <= MOST_ARCS)?;
            for &next in heads.iter().filter(|&&next| next != node && !self.contains(next)) {
                if *sole.get_or_insert(next) != next {
                    return None;
                }
            }
        }
        sole
    }

    fn contains(&self, node: u32) -> bool {
        self.members.contains(node as usize)
    }

    pub(super) fn members(&self) -> &FixedBitSet {
        &self.members
    }

    /// The nodes from `node` to the first that is in no dead end.
    pub(super) fn way_out(&self, node: u32) -> impl Iterator<Item = u32> {
        let exit = |&node: &u32| self.contains(node).then(|| self.exits[node as usize]);
        std::iter::successors(Some(node), exit)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_branching_tail_is_a_dead_end_and_a_one_way_ring_is_not() {
        let ends = [[0, 1], [1, 2], [2, 0], [2, 3], [3, 2], [3, 4], [3, 4], [5, 3], [5, 5]];
        let arcs = ends.iter().zip(0..).map(|(&[tail, head], edge)| [tail, head, edge]);
        let (forward, _) = Arcs::new(6, arcs, |_| [1.0]).unwrap();
        let found = DeadEnds::new(&[&forward, &forward.reversed().unwrap()]);
        assert_eq!(found.members().ones().collect::<Vec<_>>(), [3, 4, 5]);
        assert_eq!(found.way_out(5).collect::<Vec<_>>(), [5, 3, 2]);
    }
}
