//! Exact tours by dynamic programming over a tree decomposition.
//!
//! A vertex's *bag* is its scope, and then itself. A table holds the cheapest choice among some
//! edges for each way to connect the bag and to give its vertices odd degrees.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::partition::{Basis, MAX_WIDTH, Partition};
use crate::shared::elimination::Elimination;

/// The most entries that are remembered, at 8 bytes each.
const MOST_ENTRIES: usize = 1 << 25;
/// What each edge adds to the limits on entries and on pairs.
const ALLOWANCE: usize = 1 << 9;
pub(super) const PAIRS_BETWEEN_LOOKS: usize = 1 << 16;

/// The greatest width, and the most pairs of entries that are combined.
#[derive(Clone, Copy)]
pub(super) struct Effort {
    width: usize,
    pairs: usize,
}

impl Effort {
    /// About as long as the ascent to a bound.
    pub(super) const SLIGHT: Self = Self { width: 5, pairs: 1 << 14 };
    /// A few seconds.
    pub(super) const FULL: Self = Self { width: MAX_WIDTH, pairs: 1 << 28 };
}

pub(super) enum Unsolved {
    TooLarge,
    Stopped,
}

pub(super) struct Edge {
    pub(super) id: usize,
    pub(super) ends: [u32; 2],
    pub(super) price: f64,
}

/// A choice of edges. Of m edges, 2e is edge e once, 2e + 1 is it twice, and 2m + i is union i.
type Choice = u32;
const NOTHING: Choice = Choice::MAX;

#[derive(Clone, Copy)]
struct Entry {
    blocks: Partition,
    /// A bit for each place of odd degree.
    odd: u16,
    price: f64,
    choice: Choice,
}

const EMPTY: Entry = Entry { blocks: Partition::SINGLETONS, odd: 0, price: 0.0, choice: NOTHING };

#[derive(Clone)]
struct Table {
    /// The vertex at each place.
    vertices: SmallVec<[u32; 4]>,
    entries: Vec<Entry>,
}

/// The vertex that leaves a bag, from its last place.
#[derive(Clone, Copy)]
struct Leaving {
    place: usize,
    is_odd: bool,
}

impl Leaving {
    /// Its degree must be right, and it must reach the scope unless it ends its component.
    #[inline]
    fn apply(self, blocks: Partition, odd: u16) -> Option<(Partition, u16)> {
        let Self { place, is_odd } = self;
        let fits = (odd >> place == 1) == is_odd && (place == 0 || blocks.first(place) != place);
        fits.then(|| (blocks.without(place), odd & !(1 << place)))
    }
}

struct Program<'s, S> {
    first_union: usize,
    unions: Vec<[Choice; 2]>,
    most_unions: usize,
    pairs_left: usize,
    unwatched: usize,
    should_stop: &'s S,
}

/// Sets `times` to the cheapest use of `edges` that connects each of their components, and gives
/// an odd degree to just the vertices with `is_odd`. Each component has an even number of those.
pub(super) fn solve(
    mut edges: Vec<Edge>,
    is_odd: &[bool],
    times: &mut [u8],
    effort: Effort,
    should_stop: &impl Fn() -> bool,
) -> Result<(), Unsolved> {
    edges.retain(|edge| edge.ends[0] != edge.ends[1]);
    edges.iter_mut().for_each(|edge| edge.ends.sort_unstable());
    edges.sort_by(|a, b| a.ends.cmp(&b.ends).then(a.price.total_cmp(&b.price)));
    edges.dedup_by_key(|edge| edge.ends);
    let ends: Vec<_> = edges.iter().map(|edge| edge.ends).collect();
    let Elimination { order, scopes } =
        Elimination::new(is_odd.len(), &ends, effort.width, |_| true).ok_or(Unsolved::TooLarge)?;

    let allowance = ALLOWANCE.saturating_mul(edges.len()).min(1 << 30);
    let mut program = Program {
        first_union: 2 * edges.len(),
        unions: Vec::new(),
        most_unions: MOST_ENTRIES + allowance,
        pairs_left: effort.pairs + allowance,
        unwatched: PAIRS_BETWEEN_LOOKS,
        should_stop,
    };
    // A table waits at the first of its vertices to go.
    let mut waiting = vec![Vec::new(); is_odd.len()];
    for (&Edge { ends: [a, b], price, .. }, index) in edges.iter().zip(0..) {
        let blocks = Partition::SINGLETONS.joined(0, 1);
        let once = Entry { blocks, odd: 0b11, price, choice: 2 * index };
        let twice = Entry { blocks, odd: 0, price: 2.0 * price, choice: 2 * index + 1 };
        let first = if scopes[a as usize].contains(&b) { a } else { b };
        let table = Table { vertices: [a, b][..].into(), entries: vec![EMPTY, once, twice] };
        waiting[first as usize].push(table);
    }
    let mut chosen = Vec::new();
    for vertex in order {
        let (scope, mut tables) =
            (&scopes[vertex as usize], std::mem::take(&mut waiting[vertex as usize]));
        tables.sort_by_key(|table| Reverse(table.entries.len()));
        let leaving = Leaving { place: scope.len(), is_odd: is_odd[vertex as usize] };
        let place = |v: &u32| scope.iter().position(|other| other == v).unwrap_or(scope.len());
        let mut entries = vec![EMPTY];
        for (index, table) in tables.iter().enumerate() {
            let places: SmallVec<[usize; MAX_WIDTH]> = table.vertices.iter().map(place).collect();
            let leaving = (index + 1 == tables.len()).then_some(leaving);
            entries = program.join(&entries, &table.entries, &places, leaving)?;
        }
        match scope.first() {
            Some(&parent) => {
                waiting[parent as usize].push(Table { vertices: scope[..].into(), entries })
            }
            None => chosen.extend(entries.iter().map(|entry| entry.choice)),
        }
    }
    while let Some(choice) = chosen.pop() {
        match (choice as usize).checked_sub(program.first_union) {
            _ if choice == NOTHING => {}
            Some(union) => chosen.extend(program.unions[union]),
            None => times[edges[choice as usize / 2].id] = 1 + (choice % 2) as u8,
        }
    }
    Ok(())
}

impl<S: Fn() -> bool> Program<'_, S> {
    /// Combines each entry of a bag with each of a table whose vertices are at `places` in it.
    fn join(
        &mut self,
        bag: &[Entry],
        table: &[Entry],
        places: &[usize],
        leaving: Option<Leaving>,
    ) -> Result<Vec<Entry>, Unsolved> {
        let pairs = bag.len().saturating_mul(table.len());
        self.pairs_left = self.pairs_left.checked_sub(pairs).ok_or(Unsolved::TooLarge)?;
        let expected = pairs.min(2 * (bag.len() + table.len()));
        let mut positions = FxHashMap::with_capacity_and_hasher(expected, Default::default());
        // Each entry, with the second half of its choice.
        let mut found: Vec<(Entry, Choice)> = Vec::with_capacity(expected);
        let mut links = Vec::with_capacity(places.len());
        for added in table {
            self.unwatched += bag.len();
            if self.unwatched >= PAIRS_BETWEEN_LOOKS {
                self.unwatched = 0;
                if (self.should_stop)() {
                    return Err(Unsolved::Stopped);
                }
            }
            links.clear();
            let mut added_odd = 0;
            for (own, &place) in places.iter().enumerate() {
                added_odd |= (added.odd >> own & 1) << place;
                let first = added.blocks.first(own);
                links.extend((first != own).then(|| (place, places[first])));
            }
            for entry in bag {
                let blocks = links.iter().fold(entry.blocks, |blocks, &(a, b)| blocks.joined(a, b));
                let state = (blocks, entry.odd ^ added_odd);
                let state = leaving.map_or(Some(state), |vertex| vertex.apply(state.0, state.1));
                let Some((blocks, odd)) = state else { continue };
                let price = entry.price + added.price;
                let both = (Entry { blocks, odd, price, choice: entry.choice }, added.choice);
                let position = *positions.entry((blocks, odd)).or_insert(found.len() as u32);
                match found.get_mut(position as usize) {
                    Some(known) if price < known.0.price => *known = both,
                    Some(_) => {}
                    None => found.push(both),
                }
            }
        }
        // Up to three places, next to no partition depends on others.
        if let Some(Leaving { place: width @ 4.., .. }) = leaving {
            found.sort_by(|(a, _), (b, _)| a.odd.cmp(&b.odd).then(a.price.total_cmp(&b.price)));
            let (mut basis, mut odd) = (Basis::default(), 0);
            found.retain(|(entry, _)| {
                if std::mem::replace(&mut odd, entry.odd) != entry.odd {
                    basis.clear();
                }
                basis.insert(entry.blocks, width)
            });
        }
        if self.unions.len() + found.len() > self.most_unions {
            return Err(Unsolved::TooLarge);
        }
        let unite = |(entry, added): &(Entry, Choice)| Entry {
            choice: self.unite(entry.choice, *added),
            ..*entry
        };
        Ok(found.iter().map(unite).collect())
    }

    fn unite(&mut self, a: Choice, b: Choice) -> Choice {
        if a == NOTHING || b == NOTHING {
            return a.min(b);
        }
        self.unions.push([a, b]);
        (self.first_union + self.unions.len() - 1) as Choice
    }
}
