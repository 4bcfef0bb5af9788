//! Set covers.

use anyhow::{Result, bail, ensure};

use super::{Point, Problem, Solution, index};

pub(crate) struct Cover {
    /// For each objective, the cost of each set.
    pub(crate) costs: Vec<Vec<f64>>,
    /// For each element, the sets that hold it, counted from 1.
    pub(crate) holders: Vec<Vec<usize>>,
}

impl Problem for Cover {
    fn subcommand(&self) -> &'static str {
        "set-cover"
    }

    /// Chvátal's bound for the greedy rule: the harmonic number of the largest set's size.
    fn sigma(&self) -> Option<f64> {
        let mut sizes = vec![0_u32; self.costs[0].len()];
        self.holders.iter().flatten().for_each(|set| sizes[set - 1] += 1);
        Some((1..=sizes.into_iter().max()?).map(|k| 1.0 / f64::from(k)).sum())
    }

    fn cost(&self, solution: &Solution) -> Result<Point> {
        let mut chosen = vec![false; self.costs[0].len()];
        for &set in &solution.sets {
            let index = index(set, 1, chosen.len())?;
            ensure!(!chosen[index], "it lists set {set} twice");
            chosen[index] = true;
        }
        let is_bare = |sets: &Vec<usize>| !sets.iter().any(|set| chosen[set - 1]);
        if let Some(element) = self.holders.iter().position(is_bare) {
            bail!("it leaves out element {}", element + 1);
        }
        let total = |costs: &Vec<f64>| solution.sets.iter().map(|set| costs[set - 1]).sum();
        Ok(self.costs.iter().map(total).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cover_holds_every_element() {
        let cover = Cover { costs: vec![vec![2.0, 3.0]], holders: vec![vec![1], vec![1, 2]] };
        let cost = |sets: &[usize]| {
            cover.cost(&Solution { sets: sets.into(), ..Solution::default() }).ok()
        };
        assert_eq!(cost(&[1, 2]), Some(vec![5.0]));
        assert_eq!([cost(&[2]), cost(&[1, 1]), cost(&[1, 3])], [None, None, None]);
        assert_eq!(cover.sigma(), Some(1.5));
    }
}
