//! Centres in one metric, and the centre of each point.

use anyhow::{Result, ensure};

use super::{Point, Problem, Solution, index};

pub(crate) struct Centers {
    pub(crate) count: usize,
    pub(crate) distances: Vec<Vec<f64>>,
}

impl Problem for Centers {
    fn subcommand(&self) -> &'static str {
        "k-center"
    }

    fn sigma(&self) -> Option<f64> {
        Some(2.0)
    }

    fn cost(&self, solution: &Solution) -> Result<Point> {
        let place = |id: &String| index(id.parse()?, 1, self.distances.len());
        ensure!(solution.nodes.len() == self.count, "it has {} centres", solution.nodes.len());
        let (mut served, mut radius) = (vec![0; self.distances.len()], 0.0_f64);
        for [point, center] in &solution.assignment {
            ensure!(solution.nodes.contains(center), "{center} is no centre");
            served[place(point)?] += 1;
            radius = radius.max(self.distances[place(point)?][place(center)?]);
        }
        ensure!(served.iter().all(|&times| times == 1), "a point has no centre, or several");
        Ok(vec![radius])
    }
}
