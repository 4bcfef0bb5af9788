//! 0/1 knapsacks.

use anyhow::{Result, ensure};

use super::{Point, Problem, Sense, Solution, index};

pub(crate) struct Knapsack {
    pub(crate) capacity: f64,
    pub(crate) weights: Vec<f64>,
    /// For each objective, the profit of each item.
    pub(crate) profits: Vec<Vec<f64>>,
}

impl Knapsack {
    pub(crate) fn to_table(&self) -> String {
        let names: String = (1..=self.profits.len()).map(|j| format!(",profit{j}")).collect();
        let rows = self.weights.iter().enumerate().map(|(item, weight)| {
            let profits: String = self.profits.iter().map(|of| format!(",{}", of[item])).collect();
            format!("{weight}{profits}\n")
        });
        format!("weight{names}\n{}", rows.collect::<String>())
    }
}

impl Problem for Knapsack {
    fn subcommand(&self) -> &'static str {
        "knapsack"
    }

    fn sense(&self) -> Sense {
        Sense::Max
    }

    fn sigma(&self) -> Option<f64> {
        Some(1.0)
    }

    fn cost(&self, solution: &Solution) -> Result<Point> {
        ensure!(solution.items.is_sorted_by(|a, b| a < b), "its items repeat or are out of order");
        let items = solution.items.iter().map(|&item| index(item, 1, self.weights.len()));
        let items = items.collect::<Result<Vec<_>>>()?;
        let total = |values: &Vec<f64>| items.iter().map(|&item| values[item]).sum::<f64>();
        ensure!(total(&self.weights) <= self.capacity, "it weighs {}", total(&self.weights));
        Ok(self.profits.iter().map(total).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_items_must_fit() {
        let knapsack =
            Knapsack { capacity: 4.0, weights: vec![2.0, 3.0], profits: vec![vec![5.0, 7.0]] };
        let cost = |items: &[usize]| {
            knapsack.cost(&Solution { items: items.into(), ..Solution::default() }).ok()
        };
        assert_eq!(cost(&[2]), Some(vec![7.0]));
        assert_eq!([cost(&[1, 2]), cost(&[1, 1]), cost(&[3])], [None, None, None]);
    }
}
