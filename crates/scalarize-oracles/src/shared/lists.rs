//! Many short lists in one allocation, such as the adjacency lists of a graph.

use std::ops::Range;

use petgraph::graph::IndexType;

/// Where each owner's entries begin, in arrays that are sorted by owner.
///
/// `Ix` must hold the number of entries. Searches that wait on memory gain from `u32`.
#[derive(Clone, Debug)]
pub(crate) struct Starts<Ix>(Vec<Ix>);

impl<Ix: IndexType> Starts<Ix> {
    /// Counts the entries, given the owner of each.
    pub(crate) fn new(owners: usize, owner_of_each: impl Iterator<Item = usize>) -> Self {
        let mut starts = vec![Ix::new(0); owners + 1];
        owner_of_each.for_each(|owner| starts[owner + 1] = Ix::new(starts[owner + 1].index() + 1));
        let mut total = 0;
        for start in &mut starts {
            total += start.index();
            *start = Ix::new(total);
        }
        Self(starts)
    }

    /// Calls `store` with the place and value of each entry that was counted: a stable counting sort.
    pub(crate) fn distribute<T>(
        &mut self,
        entries: impl Iterator<Item = (usize, T)>,
        mut store: impl FnMut(usize, T),
    ) {
        // Each start serves as a cursor, which ends at the next owner's start.
        entries.for_each(|(owner, value)| {
            let place = self.0[owner].index();
            self.0[owner] = Ix::new(place + 1);
            store(place, value);
        });
        self.0.rotate_right(1);
        self.0[0] = Ix::new(0);
    }

    pub(crate) fn owners(&self) -> usize {
        self.0.len() - 1
    }

    pub(crate) fn entries(&self) -> usize {
        self.0[self.owners()].index()
    }

    #[inline]
    pub(crate) fn places(&self, owner: usize) -> Range<Ix> {
        self.0[owner]..self.0[owner + 1]
    }
}

/// A list of values for each owner, such as the arcs of each node.
#[derive(Clone, Debug)]
pub(crate) struct Lists<T> {
    starts: Starts<usize>,
    values: Vec<T>,
}

impl<T: Copy + Default> Lists<T> {
    /// Groups `(owner, value)` entries by owner, keeping their order.
    pub(crate) fn new(owners: usize, entries: impl Iterator<Item = (usize, T)> + Clone) -> Self {
        let mut starts = Starts::new(owners, entries.clone().map(|(owner, _)| owner));
        let mut values = vec![T::default(); starts.entries()];
        starts.distribute(entries, |place, value| values[place] = value);
        Self { starts, values }
    }

    pub(crate) fn owners(&self) -> usize {
        self.starts.owners()
    }

    pub(crate) fn entries(&self) -> usize {
        self.values.len()
    }

    #[inline]
    pub(crate) fn of(&self, owner: usize) -> &[T] {
        &self.values[self.starts.places(owner)]
    }

    /// A stable sort of each list.
    pub(crate) fn sort_each_by_key<Key: Ord>(&mut self, key: impl Fn(&T) -> Key) {
        for owner in 0..self.owners() {
            self.values[self.starts.places(owner)].sort_by_key(&key);
        }
    }
}

impl Lists<[u32; 2]> {
    /// The other end and the index of each edge at each vertex.
    pub(crate) fn incident(vertices: usize, edges: &[[u32; 2]]) -> Self {
        let both =
            |(&[a, b], edge): (&[u32; 2], u32)| [(a as usize, [b, edge]), (b as usize, [a, edge])];
        Self::new(vertices, edges.iter().zip(0..).flat_map(both))
    }
}
