//! The edges of a file, in its order and with its node ids.

use std::fmt::Write;

use anyhow::Result;

pub(crate) struct Graph {
    objectives: usize,
    ends: Vec<[usize; 2]>,
    costs: Vec<f64>,
}

#[derive(Clone, Copy)]
pub(crate) struct Edge<'a> {
    pub(crate) ends: [usize; 2],
    pub(crate) costs: &'a [f64],
}

impl Graph {
    pub(crate) fn new(objectives: usize) -> Self {
        Self { objectives, ends: Vec::new(), costs: Vec::new() }
    }

    pub(crate) fn push(&mut self, ends: [usize; 2], costs: &[f64]) {
        assert_eq!(costs.len(), self.objectives);
        self.ends.push(ends);
        self.costs.extend(costs);
    }

    pub(crate) fn objectives(&self) -> usize {
        self.objectives
    }

    /// One more than the largest node id.
    pub(crate) fn node_bound(&self) -> usize {
        self.ends.iter().flatten().max().map_or(0, |largest| largest + 1)
    }

    pub(crate) fn edges(&self) -> impl Iterator<Item = Edge<'_>> {
        (0..self.ends.len()).map(|index| self.at(index))
    }

    /// The edge with this number, counted from 1.
    pub(crate) fn edge(&self, number: usize) -> Result<Edge<'_>> {
        Ok(self.at(super::index(number, 1, self.ends.len())?))
    }

    /// The graph as a table that the command reads.
    pub(crate) fn to_table(&self) -> Result<String> {
        let mut table = String::from("from,to");
        (1..=self.objectives).try_for_each(|objective| write!(table, ",cost{objective}"))?;
        for Edge { ends: [from, to], costs } in self.edges() {
            write!(table, "\n{from},{to}")?;
            costs.iter().try_for_each(|cost| write!(table, ",{cost}"))?;
        }
        Ok(table)
    }

    fn at(&self, index: usize) -> Edge<'_> {
        let costs = &self.costs[index * self.objectives..][..self.objectives];
        Edge { ends: self.ends[index], costs }
    }
}
