use proptest::prelude::*;
use proptest::sample::select;
use scalarize_core::{Call, Oracle};
use scalarize_oracles::{InstanceError, Knapsack};

use crate::contract::{check, config, rows, subsets};

proptest! {
    #![proptest_config(config())]

    #[test]
    fn keeps_the_contract(
        rows in (1..=8usize).prop_flat_map(rows),
        sizes in prop::collection::vec(0..8u64, 8),
        capacity in 0..20u64,
        unit in select(vec![1, u64::MAX / 20]),
    ) {
        let items = sizes.iter().map(|size| size * unit).zip(&rows);
        let oracle = Knapsack::new(capacity * unit, items).unwrap();
        let fits = |items: &Vec<usize>| items.iter().map(|&i| sizes[i]).sum::<u64>() <= capacity;
        let feasible: Vec<_> = subsets(rows.len()).filter(fits).collect();
        check(&oracle, &rows, &feasible, |chosen| chosen.items().to_vec());
    }

    #[test]
    fn agrees_with_a_table_of_integers(
        items in prop::collection::vec((1..30usize, 0..6u32, 0..40u32), 1..50),
        capacity in 0..300usize,
        weights in select(vec![[1, 0], [0, 1], [1, 1], [7, 2]]),
    ) {
        let mut table = vec![[0; 3]; capacity + 1];
        for &(size, a, b) in &items {
            for room in (size..=capacity).rev() {
                let [sum, x, y] = table[room - size];
                table[room] = table[room].max([sum + weights[0] * a + weights[1] * b, x + a, y + b]);
            }
        }
        let items = items.iter().map(|&(size, a, b)| (size as u64, [a, b].map(f64::from)));
        let oracle = Knapsack::new(capacity as u64, items).unwrap();
        let answer = oracle.solve(&Call::new(&weights.map(f64::from)), &mut Default::default());
        prop_assert_eq!(&answer.as_ref().unwrap().point()[..2], &table[capacity].map(f64::from)[1..]);
    }
}

#[test]
fn refuses_a_negative_profit() {
    let error = Knapsack::new(1, [(1, [1.0, -2.0])]).err();
    assert_eq!(error, Some(InstanceError::NegativeCost { item: 0, objective: 1, value: -2.0 }));
}
