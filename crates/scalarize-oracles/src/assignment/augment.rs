//! Shortest augmenting paths, in any kind of number.

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::ops::{Add, Sub};

/// A row's way to a column.
#[derive(Clone, Debug, Default)]
pub(super) struct Offer<T> {
    pub(super) column: u32,
    /// The place in the [`Layout`](super::layout::Layout).
    pub(super) place: u32,
    pub(super) cost: T,
}

/// The offers of a row that are worth a look.
#[derive(Clone, Debug, Default)]
pub(super) struct Shortlist<T> {
    pub(super) offers: Vec<Offer<T>>,
    /// If offers are left out: none has a cost less price below this. Prices only fall, so it
    /// stays true.
    pub(super) floor: Option<T>,
}

/// A matching that is cheapest among those of its rows, and the column prices that show it.
#[derive(Debug, Default)]
pub(super) struct Matcher<T> {
    pub(super) shortlists: Vec<Shortlist<T>>,
    pub(super) prices: Vec<T>,
    /// The offer that each row holds, once it is assigned.
    pub(super) held: Vec<Offer<T>>,
    pub(super) owners: Vec<Option<u32>>,
    labels: Vec<Option<Label<T>>>,
    labelled: Vec<u32>,
    queue: BinaryHeap<Event<T>>,
    /// The nearest column without an owner, and its distance.
    exit: Option<(u32, T)>,
}

#[derive(Clone, Debug)]
struct Label<T> {
    distance: T,
    row: u32,
    offer: Offer<T>,
    is_settled: bool,
}

#[derive(Debug)]
struct Event<T> {
    distance: T,
    step: Step,
}

#[derive(Clone, Copy, Debug)]
enum Step {
    Settle { column: u32 },
    Widen { row: u32 },
}

impl<T: PartialOrd> Ord for Event<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        if other.distance <= self.distance {
            if other.distance < self.distance { Ordering::Less } else { Ordering::Equal }
        } else {
            Ordering::Greater
        }
    }
}

impl<T: PartialOrd> PartialOrd for Event<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<T: PartialOrd> PartialEq for Event<T> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<T: PartialOrd> Eq for Event<T> {}

impl<T: Clone + Default + PartialOrd> Matcher<T>
where
    for<'a> &'a T: Add<Output = T> + Sub<Output = T>,
{
    /// Leaves no offers, no row assigned and all prices at 0.
    pub(super) fn reset(&mut self, rows: usize, columns: usize) {
        self.shortlists.resize_with(rows, Shortlist::default);
        for shortlist in &mut self.shortlists {
            shortlist.offers.clear();
            shortlist.floor = None;
        }
        refill(&mut self.held, rows);
        refill(&mut self.prices, columns);
        refill(&mut self.owners, columns);
        refill(&mut self.labels, columns);
        self.labelled.clear();
    }

    /// Assigns one more row, or returns `false` if that cannot be done. `widen` gets a row and the
    /// prices, and must lengthen the row's shortlist or complete it.
    pub(super) fn assign(
        &mut self,
        start: u32,
        mut widen: impl FnMut(usize, &[T], &mut Shortlist<T>),
    ) -> bool {
        self.queue.clear();
        self.scan(start, &T::default());
        while let Some(Event { distance, step }) = self.queue.pop() {
            if self.exit.as_ref().is_some_and(|(_, nearest)| *nearest <= distance) {
                break;
            }
            let row = match step {
                Step::Settle { column } => match &mut self.labels[column as usize] {
                    Some(label) if !label.is_settled => {
                        label.is_settled = true;
                        self.owners[column as usize].unwrap_or(start)
                    }
                    _ => continue,
                },
                Step::Widen { row } => {
                    widen(row as usize, &self.prices, &mut self.shortlists[row as usize]);
                    row
                }
            };
            let held = &self.held[row as usize];
            let base = match &self.labels[held.column as usize] {
                Some(label) if row != start => &label.distance - &self.reduced(held),
                _ => T::default(),
            };
            self.scan(row, &base);
        }
        let exit = self.exit.take();
        exit.map(|(column, distance)| self.augment(start, column, &distance)).is_some()
    }

    /// An offer's cost less its column's price.
    pub(super) fn reduced(&self, offer: &Offer<T>) -> T {
        &offer.cost - &self.prices[offer.column as usize]
    }

    fn scan(&mut self, row: u32, base: &T) {
        let Self { shortlists, prices, owners, labels, labelled, queue, exit, .. } = self;
        let Shortlist { offers, floor } = &shortlists[row as usize];
        for offer in offers {
            let column = offer.column;
            let distance = base + &(&offer.cost - &prices[column as usize]);
            if exit.as_ref().is_some_and(|(_, nearest)| *nearest <= distance) {
                continue;
            }
            let label = &mut labels[column as usize];
            match label {
                Some(old) if old.is_settled || old.distance <= distance => continue,
                Some(_) => {}
                None => labelled.push(column),
            }
            let offer = offer.clone();
            *label = Some(Label { distance: distance.clone(), row, offer, is_settled: false });
            match owners[column as usize] {
                Some(_) => queue.push(Event { distance, step: Step::Settle { column } }),
                None => *exit = Some((column, distance)),
            }
        }
        if let Some(distance) = floor.as_ref().map(|floor| base + floor)
            && exit.as_ref().is_none_or(|(_, nearest)| distance < *nearest)
        {
            queue.push(Event { distance, step: Step::Widen { row } });
        }
    }

    fn augment(&mut self, start: u32, mut column: u32, length: &T) {
        while let Some(Label { row, offer, .. }) = &self.labels[column as usize] {
            self.owners[column as usize] = Some(*row);
            column = std::mem::replace(&mut self.held[*row as usize], offer.clone()).column;
            if *row == start {
                break;
            }
        }
        for column in self.labelled.drain(..) {
            if let Some(label) = self.labels[column as usize].take()
                && label.distance < *length
            {
                let price = &mut self.prices[column as usize];
                *price = &*price - &(length - &label.distance);
            }
        }
    }
}

fn refill<T: Clone + Default>(values: &mut Vec<T>, length: usize) {
    values.clear();
    values.resize(length, T::default());
}
