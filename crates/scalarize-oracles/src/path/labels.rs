//! The state of one single-objective search.

use super::arcs::{Arcs, keep};
use super::queue::Queue;

#[derive(Clone, Copy)]
pub(super) struct Label {
    pub(super) distance: f64,
    /// The node that this one was reached from, and the arc used.
    pub(super) parent: u32,
    pub(super) arc: u32,
}

/// An arc, as the label that it would give to its head.
#[derive(Clone, Copy)]
pub(super) struct Step {
    pub(super) head: u32,
    pub(super) label: Label,
}

const UNREACHED: Label = Label { distance: f64::INFINITY, parent: u32::MAX, arc: u32::MAX };

/// A label for each node. Starting again costs only as much as the last search did.
pub(super) struct Labels {
    labels: Vec<Label>,
    reached: Vec<u32>,
    pub(super) queue: Queue,
}

impl Labels {
    pub(super) fn new(nodes: usize) -> Self {
        Self { labels: vec![UNREACHED; nodes], reached: Vec::new(), queue: Queue::new() }
    }

    /// Forgets the last search, and queues `root` under `key`. See [`Queue::reset`] for `width`.
    pub(super) fn start(&mut self, root: u32, key: f64, width: f64) {
        self.reached.drain(..).for_each(|node| self.labels[node as usize] = UNREACHED);
        self.queue.reset(key, width);
        self.set(root, Label { distance: 0.0, ..UNREACHED }, key);
    }

    #[inline]
    pub(super) fn distance(&self, node: u32) -> f64 {
        self.labels[node as usize].distance
    }

    /// Gives `node` a better label, and queues it under `key`.
    #[inline(always)]
    pub(super) fn set(&mut self, node: u32, label: Label, key: f64) {
        if std::mem::replace(&mut self.labels[node as usize], label).distance == f64::INFINITY {
            self.reached.push(node);
        }
        self.queue.push(key, node);
    }

    /// Runs a search until no key is below `limit`, which is asked afresh each time.
    /// `expand` gets batches of keys and nodes, perhaps outdated, and may break the search off.
    #[inline(always)]
    pub(super) fn search<E>(
        &mut self,
        limit: impl Fn(&Self) -> f64,
        mut expand: impl FnMut(&mut Self, &[(f64, u32)]) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut batch = Vec::new();
        loop {
            let limit = limit(self);
            if self.queue.take(&mut batch, limit) >= limit {
                return Ok(());
            }
            expand(self, &batch)?;
        }
    }

    /// The steps from `batch` that beat their head's label. A key is a distance plus `rest`.
    #[inline(always)]
    pub(super) fn improving<'s>(
        &self,
        arcs: &Arcs,
        weights: &[f64],
        batch: &[(f64, u32)],
        rest: impl Fn(u32) -> f64,
        steps: &'s mut Vec<Step>,
    ) -> &'s [Step] {
        let is_current = |key, node| key <= self.distance(node) + rest(node);
        let step = |_, parent, arc| Step {
            head: 0,
            label: Label { distance: self.distance(parent), parent, arc },
        };
        let steps = arcs.gather(batch, is_current, step, steps);
        for Step { head, label } in steps.iter_mut() {
            *head = arcs.head(label.arc);
            label.distance += arcs.weighted(label.arc, weights);
        }
        keep(steps, |step| step.label.distance < self.distance(step.head))
    }

    pub(super) fn reached(&self) -> &[u32] {
        &self.reached
    }

    /// The arcs on the way back from `node`, which was reached, to the root.
    pub(super) fn arcs_to_root(&self, node: u32) -> Vec<u32> {
        let label = |node: u32| Some(self.labels[node as usize]).filter(|l| l.arc != UNREACHED.arc);
        std::iter::successors(label(node), |last| label(last.parent)).map(|l| l.arc).collect()
    }
}
